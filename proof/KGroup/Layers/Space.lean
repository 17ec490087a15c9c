import KGroup.Layers.Heads
import KGroup.Layers.Layering
import KGroup.Loop.Lines
import KGroup.Tree.Space

/-!
# What bounds the variables of Init and Merge

A distance is cut off at 2k + 1 and a height is a remainder. Every other formula only picks an identifier that the
process or a neighbour has, and so does I1. A new entry starts blank, and a copy has the range of its original.
-/

namespace KGroup.Layers
open Grouping

variable {G : Network} {parent : Nat → Option Nat} {c : Config Vars} {I L k b v : Nat} {a a' : Val} {s : Vars}

private theorem least_le {α : Type} {l : List α} {X : α → Bool} {f : α → Val} (h : ∀ a ∈ l, (f a).toNat ≤ b) :
    (leastOf l X f).toNat ≤ b := by
  cases e : leastOf l X f with
  | none => exact Nat.zero_le b
  | some m => have ⟨a, ha, _, e⟩ := leastOf_attained e; exact e ▸ h a ha

private theorem min_le (h : a.toNat ≤ b) (h' : a'.toNat ≤ b) : (Val.min a a').toNat ≤ b :=
  (Val.min_eq_or a a').elim (·.symm ▸ h) (·.symm ▸ h')

private theorem ite_le {p : Prop} [Decidable p] (h : a.toNat ≤ b) (h' : a'.toNat ≤ b) :
    Val.toNat (if p then a else a') ≤ b := by split <;> assumption

private theorem cut_le : (Val.upTo (maxDistance k) a).toNat ≤ 2 * k + 1 := by
  cases e : Val.upTo (maxDistance k) a with
  | none => exact Nat.zero_le _
  | some d => exact Nat.two_mul k ▸ (Val.upTo_eq_some.1 e).2

/-- The formula of an action is in the range of its variable. -/
private def Ranged (I k : Nat) (v : View Vars) : Action → Prop
  | .domain blanks writes _ dist => blanks = true ∧ writes = true ∧ ∀ u, (dist v u).toNat ≤ 2 * k + 1
  | .scalar x χ => (χ v).toNat ≤ if x = .height then k / 2 else I
  | .array x χ => ∀ u, (χ v u).toNat ≤ if x ∈ distanceArrays then 2 * k + 1 else I
  | .flags _ _ => True

private theorem ranged (fits : ∀ w ∈ G.nodes, (c w).Fits I k) (hv : v ∈ G.nodes) (own : v ≤ I) :
    ∀ a ∈ initActions k ++ mergeActions k, Ranged I k (view G parent c v) a := by
  have heard {x X u} (id : x ∉ distanceArrays) : ((view G parent c v).least X (·.vars.get x u)).toNat ≤ I :=
    view_least ▸ least_le fun w hw => by simpa only [id, if_false] using (fits w (G.closed v w hw)).array x u
  have share {x f u} (id : x ∉ distanceArrays) (h : Val.toNat f ≤ I) : (Share k (view G parent c v) u x f).toNat ≤ I :=
    ite_le h (heard id)
  have nearest {x q u} (id : x ∉ distanceArrays) : (Nearest k (view G parent c v) u x q).toNat ≤ I :=
    ite_le own (heard id)
  have least {x q u} (id : x ∉ distanceArrays) : (Grouping.Min k (view G parent c v) u x q).toNat ≤ I :=
    ite_le (min_le own (heard id)) (heard id)
  have target : (Target k (view G parent c v)).toNat ≤ I :=
    ite_le (least_le (fits v hv).domain.2) (least_le (fits v hv).domain.2)
  have height : (Height k (view G parent c v)).toNat ≤ k / 2 := height_some.elim fun _ h => h.2 ▸ h.1
  have head : (InitGroup k (view G parent c v)).toNat ≤ I := by
    obtain ⟨_, rfl | ⟨w, hw, rfl⟩, e⟩ := initGroup_some (G := G) (parent := parent) (c := c) (k := k) (v := v) <;> rw [e]
    · exact own
    · exact (fits w (G.closed v w hw)).scalar .initGroup
  have label : (c v).scalar .groupC ≤ I := (fits v hv).scalar .groupC
  simp only [initActions, mergeActions, List.cons_append, List.nil_append, List.forall_mem_cons]
  exact ⟨⟨rfl, rfl, fun _ => cut_le⟩, fun _ => cut_le, height, head, head, fun _ => share (by decide) label,
    fun _ => cut_le, trivial, trivial,
    fun _ => nearest (by decide), fun _ => nearest (by decide), fun _ => share (by decide) target, fun _ => cut_le,
    fun u => ite_le (least (by decide)) (ite_le ((fits v hv).array .stamp1C u) (Nat.zero_le _)), fun _ => cut_le,
    fun _ => least (by decide), ite_le (min_le label target) label,
    fun _ => share (by decide) ((fits v hv).scalar .group), fun _ => cut_le, trivial, trivial, trivial, nofun⟩

private theorem run_domain {v : View Vars} (a : Action) : (a.run v).domain ⊆ v.known := by
  cases a <;> intro u <;> simp +contextual [Action.run, View.known]

private theorem array_iff {x : Arr} : (∀ u, (s.get x u).toNat ≤ b) ↔ ∀ u ∈ s.domain, (s.array x u).toNat ≤ b :=
  ⟨fun h u hu => Vars.get_of_mem hu ▸ h u, fun
    | _, none => Nat.zero_le b
    | h, some u => by by_cases hu : u ∈ s.domain <;> simp [Vars.get, hu, h u]⟩

private theorem run_fits {v : View Vars} {a : Action} (fits : v.vars.Fits I k) (ids : ∀ u ∈ v.known, u ≤ I)
    (h : Ranged I k v a) : (a.run v).Fits I k := by
  have small u hu := ids u (run_domain a (v := v) hu)
  cases a with
  | domain =>
    obtain ⟨rfl, rfl, h⟩ := h
    refine ⟨⟨nodup_eraseDups _, small⟩, fits.scalar, fun x => array_iff.2 fun u _ => ?_⟩
    by_cases dist : x = .dist
    · subst dist; exact h u
    · simpa [Action.run, dist, Vars.get] using fits.array x u
  | scalar x => exact ⟨fits.domain, fun y => by by_cases e : y = x <;> simp_all [Action.run, Ranged, fits.scalar], fits.array⟩
  | array x =>
    refine ⟨fits.domain, fits.scalar, fun y => array_iff.2 fun u hu => ?_⟩
    by_cases e : y = x <;> simp only [Action.run, e, if_true, if_false]
    · exact h u
    · exact array_iff.1 (fits.array y) u hu
  | flags => exact ⟨fits.domain, fits.scalar, fits.array⟩

private theorem copy_fits (fits : s.Fits I k) : s.copy.Fits I k :=
  ⟨fits.domain, fun x => by cases x <;> exact fits.scalar _, fun x u => by
    have := fits.array (x.original.getD x) u
    cases x <;> exact this⟩

private theorem loop_vars {c : Config (State Vars)} {s : State Vars} (h : loop G (grouping k) c v = some s) :
    s.vars = (c v).vars ∨ s.vars = (c v).vars.copy ∨ ∃ a ∈ initActions k ++ mergeActions k,
      s.vars = a.run (view G (fun w => (c w).tree.parent) (fun w => (c w).vars) v) := by
  have runs (actions) (v : View Vars) :
      (firstOf actions v).getD v.vars = v.vars ∨ ∃ a ∈ actions, (firstOf actions v).getD v.vars = a.run v := by
    cases e : firstOf actions v with
    | none => exact .inl rfl
    | some s => exact .inr (firstOf_run e)
  simp only [loop, loopLine, Option.map_map, Option.map_eq_some_iff] at h
  obtain ⟨line, -, rfl⟩ := h
  dsimp only [Function.comp]
  split
  · exact .inl rfl
  · exact .inl rfl
  · exact (runs _ (view G _ (fun w => (c w).vars) v)).imp_right fun ⟨a, ha, e⟩ => .inr ⟨a, List.mem_append_right _ ha, e⟩
  · exact (runs _ (view G _ (fun w => (c w).vars) v)).imp_right fun ⟨a, ha, e⟩ => .inr ⟨a, List.mem_append_left _ ha, e⟩
  · exact .inr (.inl rfl)

private theorem vars_space (e : Execution G (loop G (grouping k)))
    (start : ∀ v ∈ G.nodes, v ≤ I ∧ (e.cfg 0 v).vars.Fits I k) (t : Nat) :
    ∀ v ∈ G.nodes, (e.cfg t v).vars.Fits I k ∧ (e.cfg t v).vars.domain ⊆ named G (e.cfg 0) := by
  have mem {u} : u ∈ named G (e.cfg 0) ↔ u ∈ G.nodes ∨ ∃ v ∈ G.nodes, u ∈ (e.cfg 0 v).vars.domain := by simp [named]
  have small u (hu : u ∈ named G (e.cfg 0)) : u ≤ I :=
    (mem.1 hu).elim (start u · |>.1) fun ⟨v, hv, hu⟩ => (start v hv).2.domain.2 u hu
  induction t with
  | zero => exact fun v hv => ⟨(start v hv).2, fun u hu => mem.2 (.inr ⟨v, hv, hu⟩)⟩
  | succ t ih =>
    intro v hv
    obtain same | ⟨_, moves⟩ := e.step_cases t v
    · exact same ▸ ih v hv
    obtain next | next | ⟨a, ha, next⟩ := loop_vars moves <;> rw [next]
    · exact ih v hv
    · exact (ih v hv).imp_left copy_fits
    have known : (view G (fun w => (e.cfg t w).tree.parent) (fun w => (e.cfg t w).vars) v).known ⊆ named G (e.cfg 0) := by
      intro u hu
      obtain rfl | hu | ⟨w, hw, hu⟩ := view_known.1 hu
      · exact mem.2 (.inl hv)
      · exact (ih v hv).2 hu
      · exact (ih w (G.closed v w hw)).2 hu
    exact ⟨run_fits (ih v hv).1 (fun u hu => small u (known hu))
      (ranged (fun w hw => (ih w hw).1) hv (start v hv).1 a ha), (run_domain a).trans known⟩

private theorem width_le {m n : Nat} (h : m ≤ n) : width m ≤ width n :=
  Nat.succ_le_succ ((Nat.le_log2 (Nat.succ_ne_zero n)).2
    (Nat.le_trans (Nat.log2_self_le (Nat.succ_ne_zero m)) (Nat.succ_le_succ h)))

private theorem sum_le_mul {α : Type} {l : List α} {f : α → Nat} (h : ∀ a ∈ l, f a ≤ b) : (l.map f).sum ≤ l.length * b := by
  induction l with
  | nil => simp
  | cons a l ih =>
    rw [List.forall_mem_cons] at h
    have := ih h.2
    simp only [List.map_cons, List.sum_cons, List.length_cons, Nat.succ_mul]; omega

theorem bits_le {s : State Vars} {entries : Nat} (fits : s.Fits I L k) (few : s.vars.domain.length ≤ entries) :
    s.bits ≤ bitBound entries I L k := by
  obtain ⟨t, _, s⟩ := s
  obtain ⟨⟨leader, par, parent, level, depth⟩, _, fits⟩ := fits
  dsimp only at *
  have entry (u) (hu : u ∈ s.domain) :
      6 + ((u :: (distanceArrays ++ identifierArrays).map fun x => (s.get x u).toNat).map width).sum ≤
        6 + 13 * width I + 7 * width (2 * k + 1) := by
    have distances : _ ≤ 7 * width (2 * k + 1) := sum_le_mul (l := distanceArrays)
      (f := fun x => width (s.get x u).toNat) fun x hx => width_le (by simpa only [hx, if_true] using fits.array x u)
    have ids : _ ≤ 12 * width I := sum_le_mul (l := identifierArrays) (f := fun x => width (s.get x u).toNat)
      fun x hx => width_le (by
        simpa only [(by decide : ∀ x ∈ identifierArrays, x ∉ distanceArrays) x hx, if_false] using fits.array x u)
    have := width_le (fits.domain.2 u hu)
    simp only [List.map_cons, List.sum_cons, List.map_append, List.sum_append, List.map_map, Function.comp_def]
    omega
  have all := Nat.le_trans (sum_le_mul entry) (Nat.mul_le_mul_right _ few)
  have parent : t.parent.getD 0 ≤ I := by cases e : t.parent <;> simp [e] at parent ⊢ <;> exact parent
  have := And.intro (width_le leader) (And.intro (width_le par) (width_le parent))
  have := And.intro (width_le level) (width_le depth)
  have scalars := fun x => width_le (fits.scalar x)
  have := And.intro (And.intro (scalars .height) (scalars .initGroup)) (And.intro (scalars .group) (scalars .groupC))
  simp only [reduceCtorEq, if_true, if_false] at this
  simp only [State.bits, bitBound, List.map_cons, List.map_nil, List.sum_cons, List.sum_nil] at all ⊢
  omega

theorem space : Space := by
  intro G k I L e start t v hv
  have ⟨vars, known⟩ := vars_space e (fun v hv => (start v hv).imp_right (·.2.2)) t v hv
  have fits : (e.cfg t v).Fits I (L + G.n * (G.n + 2)) k :=
    ⟨Spanning.tree_space e (fun v hv => (start v hv).1) (fun v hv => (start v hv).2.1) t v hv,
      Loop.colour_le e (start v hv).2.2.1 t, vars⟩
  exact ⟨fits, known, bits_le fits (vars.domain.1.length_le_of_subset known)⟩

end KGroup.Layers
