import KGroup.Layers.Patterns
import KGroup.Merge.NoError

/-!
# Min and Nearest

An identifier is relayed only in the direction in which its `groupDC` rises. So one that has no source dies out, in as
many updates as such a chain can be long. E does not constrain `groupDC` at a non-member, so only the range, or else the
number of processes, bounds that.

After that, Nearest settles one distance in each update. Min brings the least source to everyone in k more updates,
provided that the whole group takes part. Without that proviso it can need a number of updates linear in n.
-/

namespace KGroup.Layers
open Grouping Merge

variable {G : Network} {parent : Nat → Option Nat} {base c c' : Config Vars} {k B n u v w z : Nat} {x : Arr} {q : Bool}

/-- `v` is one step further from `z` than `w` is, by `groupDC`. -/
def Rises (c : Config Vars) (z w v : Nat) : Prop :=
  ∃ e, (c w).get .groupDC (some z) = some e ∧ (c v).get .groupDC (some z) = some (e + 1)

/-- No chain along which `groupDC` rises has more than `B` processes. -/
def ShortChains (G : Network) (B : Nat) (c : Config Vars) : Prop :=
  ∃ rank : (v z : Nat) → Nat, ∀ v ∈ G.nodes, ∀ z, rank v z < B ∧ ∀ w ∈ G.nodes, Rises c z w v → rank w z < rank v z

theorem AtMost.shortChains (h : AtMost G .groupDC B c) : ShortChains G (B + 1) c :=
  ⟨_, fun v hv z => ⟨Nat.lt_succ_of_le (h.toNat v hv z), fun w _ ⟨e, a, b⟩ => by simp [a, b]⟩⟩

theorem shortChains_always : ShortChains G G.n c := by
  refine ⟨fun v z => G.nodes.countP fun w => ((c w).get .groupDC z).toNat < ((c v).get .groupDC z).toNat,
    fun v hv z => ⟨?_, fun w hw ⟨e, a, b⟩ => countP_lt (by simp [a, b]; omega) hw (by simp) (by simp [a, b])⟩⟩
  exact Nat.lt_of_lt_of_le (countP_lt (q := fun _ => true) (fun _ _ _ => rfl) hv (by simp) rfl) List.countP_le_length

theorem Agree.label (h : Agree 8 c c') : label c' = label c := funext fun w => h.scalar w _ (by decide)

theorem Agree.rises (h : Agree 8 c c') : Rises c' = Rises c := by
  funext z w v; simp (disch := decide) only [Rises, h.get]

theorem ShortChains.congr (short : ShortChains G B c) (h : Agree 8 c c') : ShortChains G B c' := by
  rwa [ShortChains, h.rises]

/-- A neighbour in the group offers `z` in `x[u]`. The group and its distances are read in `base`. -/
def Heard (G : Network) (base c : Config Vars) (x : Arr) (v u z : Nat) : Prop :=
  ∃ w ∈ G.nbrs v, label base w = label base v ∧ Rises base z w v ∧ (c w).get x (some u) = some z

theorem heard_iff (h : Agree 8 base c) : Heard G base c x v u z ↔
    ∃ w ∈ G.nbrs v, Relays k (view G parent c v) u x ⟨w, c w⟩ = true ∧ (c w).get x (some u) = some z := by
  simp only [Heard, ← h.label, ← h.rises, Relays, Bool.and_eq_true, S_v_iff, closer_iff, ← and_assoc]
  exact exists_congr fun w => and_congr_left fun hz => by rw [hz]; rfl

/-- What Min returns, it has heard or is itself, and it returns nothing greater than those. -/
theorem min_spec (h : Agree 8 base c) :
    (Grouping.Min k (view G parent c v) u x q = some z → q ∧ z = v ∨ Heard G base c x v u z) ∧
    (q ∧ z = v ∨ Heard G base c x v u z → Val.le (Grouping.Min k (view G parent c v) u x q) (some z)) := by
  simp only [heard_iff (k := k) (parent := parent) h, Grouping.Min, view_least, view_id]
  generalize hl : leastOf (G.nbrs v) _ _ = least
  have attained (e : least = some z) := leastOf_attained (hl.trans e)
  have lower (w) (hw : w ∈ G.nbrs v) (relays : Relays k (view G parent c v) u x ⟨w, c w⟩ = true) :
      Val.le least ((c w).get x (some u)) := hl ▸ leastOf_le (f := fun w => (c w).get x (some u)) hw relays
  cases q
  · exact ⟨fun e => .inr (attained e), fun | .inr ⟨w, hw, r, e⟩ => e ▸ lower w hw r⟩
  · refine ⟨fun e => ?_, ?_⟩
    · exact (Val.min_eq_or (some v) least).imp (fun m => ⟨rfl, Option.some.inj (e.symm.trans m)⟩)
        fun m => attained (m.symm.trans e)
    · rintro (⟨_, rfl⟩ | ⟨w, hw, r, e⟩)
      · exact Val.min_le_left
      · exact Val.le_trans Val.min_le_right (e ▸ lower w hw r)

theorem nearest_heard (h : Agree 8 base c) (e : Nearest k (view G parent c v) u x false = some z) :
    Heard G base c x v u z := by
  simp only [Nearest, Bool.false_eq_true, if_false, view_least] at e
  obtain ⟨w, hw, relays, e⟩ := leastOf_attained e
  exact (heard_iff h).2 ⟨w, hw, (Bool.and_eq_true_iff.1 relays).1, e⟩

/-- Nearest returns the first of what it has heard, by distance and then by identifier. -/
theorem nearest_first {d : Nat} (h : Agree 8 base c) (heard : Heard G base c x v u z)
    (hd : (base v).get .groupDC (some z) = some d) : ∃ z' d', Nearest k (view G parent c v) u x false = some z' ∧
      (base v).get .groupDC (some z') = some d' ∧ d' ≤ d ∧ (d' = d → z' ≤ z) := by
  obtain ⟨w, hw, relays, hz⟩ := (heard_iff (k := k) (parent := parent) h).1 heard
  simp only [Nearest, Bool.false_eq_true, if_false, view_least, view_vars, h.get v .groupDC (by decide)]
  obtain ⟨d', least, le⟩ := leastOf_le_some (X := fun w => Relays k (view G parent c v) u x ⟨w, c w⟩)
    (f := fun w => (base v).get .groupDC ((c w).get x (some u))) hw relays (hz ▸ hd)
  obtain ⟨y, hy, relays', far⟩ := leastOf_attained least
  rw [least]
  generalize hl : leastOf (G.nbrs v) _ (fun w => (c w).get x (some u)) = first
  cases first with
  | none => rw [leastOf_eq_none.1 hl y hy (by simp [relays', far])] at far; cases far
  | some z' =>
    have ⟨⟨_, _, chosen, e⟩, lower⟩ := leastOf_eq_some.1 hl
    exact ⟨z', d', rfl, by simpa [e] using (Bool.and_eq_true_iff.1 chosen).2, le,
      fun same => lower w hw (by simp [relays, hz, hd, same]) z hz⟩

/-- After `B` updates every value is `Good`, if a value is `Good` or else relayed, and relaying keeps it so. -/
theorem founded {χ : View Vars → Val → Val} (Good : (v u z : Nat) → Prop) (short : ShortChains G B base)
    (origin : ∀ c, Agree (Var.array x).layer base c → ∀ v ∈ G.nodes, ∀ u ∈ (base v).domain, ∀ z,
      χ (view G parent c v) u = some z → Good v u z ∨ Heard G base c x v u z)
    (relayed : ∀ v ∈ G.nodes, ∀ u ∈ (base v).domain, ∀ w ∈ G.nbrs v, label base w = label base v →
      u ∈ (base w).domain → ∀ z, Good w u z → Good v u z)
    (d : Derived G parent (.array x χ) base B c) (hv : v ∈ G.nodes)
    (e : formula (.array x χ) (view G parent c v) u = some z) : Good v u z := by
  obtain ⟨rank, rises⟩ := short
  rw [← Nat.zero_add B] at d
  refine (Derived.climb (fun j v u a => ∀ z, a = some z → Good v u z ∨ j ≤ rank v z)
    (fun _ _ _ _ _ => .inr (Nat.zero_le _)) ?_ d v hv u z e).resolve_right (by have := (rises v hv z).1; omega)
  intro j c d old v hv u z e
  rw [formula_array d.agree, Option.ite_none_right_eq_some] at e
  obtain good | ⟨w, hw, same, up, hz⟩ := origin c d.agree v hv u e.1 z e.2
  · exact .inl good
  · have := (rises v hv z).2 w (G.closed v w hw) up
    exact (old w (G.closed v w hw) u z hz).imp
      (relayed v hv u e.1 w hw same ((d.agree.mem w u).1 (Vars.mem_of_get hz)) z) (by omega)

section
variable (ok : (grouping k).NoError G parent base) (short : ShortChains G B base) (late : 8 ≤ (Var.array x).layer)
include ok

private theorem member_distance (hv : v ∈ G.nodes) (hz : Member G base (label base v) z) :
    ∃ d, d ≤ k ∧ Apart G.nbrs (Member G base (label base v)) v z d := (group_within ok _ v z (.self hv) hz).apart

include short late

theorem settles_nearest (q : View Vars → Val → Bool)
    (fixed : ∀ c c', Agree (Var.array x).layer c c' → ∀ v u, q (view G parent c' v) u = q (view G parent c v) u) :
    Settles G parent (.array x fun v u => Nearest k v u x (q v u)) base (B + k) := by
  let a : Action := .array x fun v u => Nearest k v u x (q v u)
  have member {c v u z} (d : Derived G parent a base (B + k) c) (hv : v ∈ G.nodes)
      (e : formula a (view G parent c v) u = some z) : Member G base (label base v) z := by
    refine founded (fun v _ z => Member G base (label base v) z) short (fun c h v hv u _ z e => ?_)
      (fun _ _ _ _ _ _ same _ _ good => same ▸ good) (d.mono (Nat.le_add_right B k)) hv e
    cases hq : q (view G parent c v) u <;> simp only [hq] at e
    · exact .inr (nearest_heard (h.mono late) e)
    · cases e; exact .inl (.self hv)
  have step {j c c' v u z d} (h : Agree (Var.array x).layer base c) (h' : Agree (Var.array x).layer base c')
      (old : ∀ w ∈ G.nodes, ∀ z d, (base w).get .groupDC (some z) = some d → d < j →
        ((c w).get x (some u) = some z ↔ (c' w).get x (some u) = some z))
      (hd : (base v).get .groupDC (some z) = some d) (lt : d < j + 1)
      (e : formula a (view G parent c v) u = some z) : formula a (view G parent c' v) u = some z := by
    rw [formula_array h, fixed _ _ h, Option.ite_none_right_eq_some] at e
    rw [formula_array h', fixed _ _ h', if_pos e.1]
    replace e := e.2
    have heard {z d} (hd : (base v).get .groupDC (some z) = some d) (lt : d < j + 1) :
        Heard G base c x v u z ↔ Heard G base c' x v u z :=
      exists_congr fun w => and_congr_right fun hw => and_congr_right fun _ => and_congr_right fun ⟨e, a, b⟩ =>
        old w (G.closed v w hw) z e a (by cases hd.symm.trans b; omega)
    cases hq : q (view G parent base v) u <;> rw [hq] at e
    · obtain ⟨z', d', e', hd', le, first⟩ :=
        nearest_first (k := k) (parent := parent) (h'.mono late) ((heard hd lt).1 (nearest_heard (h.mono late) e)) hd
      obtain ⟨_, _, again, hd'', ge, last⟩ := nearest_first (k := k) (parent := parent) (h.mono late)
        ((heard hd' (by omega)).2 (nearest_heard (h'.mono late) e')) hd'
      cases e.symm.trans again
      cases hd.symm.trans hd''
      rw [e', Nat.le_antisymm (first (by omega)) (last (by omega))]
    · exact e
  intro c c' d d' v hv u
  have same := Derived.compare
    (fun j v _ a b => ∀ z d, (base v).get .groupDC (some z) = some d → d < j → (a = some z ↔ b = some z)) nofun
    (fun j c c' d d' old v _ u z e hd lt => ⟨step d.agree d'.agree (fun w hw => old w hw u) hd lt,
      step d'.agree d.agree (fun w hw z d a b => (old w hw u z d a b).symm) hd lt⟩) d d' v hv u
  refine Option.ext fun z => ?_
  by_cases hz : Member G base (label base v) z
  · obtain ⟨e, le, apart⟩ := member_distance ok hv hz
    exact (same z e ((groupDC_meaning ok (.self hv) hz).2 apart) (by omega)).symm
  · exact iff_of_false (hz ∘ member d' hv) (hz ∘ member d hv)

/-- Where `on` holds, the formula is Min, and elsewhere a constant. Whole groups are `on`, and know `u` if there is a
source. -/
theorem settles_min {χ : View Vars → Val → Val} (on q : (v u : Nat) → Bool) (off : (v u : Nat) → Val)
    (form : ∀ c, Agree (Var.array x).layer base c → ∀ v u : Nat,
      χ (view G parent c v) u = if on v u then Grouping.Min k (view G parent c v) u x (q v u) else off v u)
    (whole : ∀ v ∈ G.nodes, ∀ u ∈ (base v).domain, on v u → ∀ w, Member G base (label base v) w →
      on w u ∧ (q v u → u ∈ (base w).domain)) : Settles G parent (.array x χ) base (B + k) := by
  let Source (v u z : Nat) := Member G base (label base v) z ∧ u ∈ (base z).domain ∧ on z u ∧ q z u
  have value {c v u} (h : Agree (Var.array x).layer base c) (hu : u ∈ (base v).domain) (active : on v u) :
      formula (.array x χ) (view G parent c v) u = Grouping.Min k (view G parent c v) u x (q v u) := by
    rw [formula_array h, if_pos hu, form c h, if_pos active]
  have source {c v u z} (d : Derived G parent (.array x χ) base B c) (hv : v ∈ G.nodes)
      (e : formula (.array x χ) (view G parent c v) u = some z) : on v u → Source v u z := by
    refine founded (fun v u z => on v u → Source v u z) short (fun c h v hv u hu z e => ?_)
      (fun v hv u hu w hw same _ z good active => ?_) d hv e
    · by_cases active : on v u
      · rw [form c h, if_pos active] at e
        exact ((min_spec (h.mono late)).1 e).imp_left fun ⟨hq, e⟩ _ =>
          e.symm ▸ (⟨.self hv, hu, active, hq⟩ : Source v u v)
      · exact .inl (absurd · active)
    · have := good (whole v hv u hu active w ⟨G.closed v w hw, same⟩).1
      exact ⟨same ▸ this.1, this.2⟩
  have spreads {c} (d : Derived G parent (.array x χ) base (B + k) c) := Derived.climb
    (fun j v u a => ∀ z e, Source v u z → (∀ y, Source v u y → z ≤ y) →
      Apart G.nbrs (Member G base (label base v)) v z e → e < j → a = some z) nofun (by
    intro j c d old v hv u z e hz first apart lt
    have ⟨active, knows⟩ := whole z hz.1.1 u hz.2.1 hz.2.2.1 v ⟨hv, hz.1.2.symm⟩
    have offered : q v u ∧ z = v ∨ Heard G base c x v u z := by
      cases e with
      | zero => cases apart.eq_of_zero; exact .inl ⟨hz.2.2.2, rfl⟩
      | succ e =>
        obtain ⟨w, hw, closer⟩ := apart.closer
        have member := closer.path.first
        refine .inr ⟨w, hw, member.2, ⟨e, (groupDC_meaning ok member hz.1).2 closer,
          (groupDC_meaning ok (.self hv) hz.1).2 apart⟩, ?_⟩
        have := old w member.1 u z e
        simp only [Source, member.2] at this
        exact this hz first closer (by omega)
    obtain ⟨y, hy, le⟩ := Val.le_some.1 ((min_spec (k := k) (parent := parent) (d.agree.mono late)).2 offered)
    rw [← value d.agree (knows hz.2.2.2) active] at hy
    rw [hy, Nat.le_antisymm le (first y (source d hv hy active))]) d
  intro c c' d d' v hv u
  by_cases active : on v u
  · by_cases some : ∃ z, Source v u z
    · obtain ⟨z, hz, first⟩ := exists_least some
      obtain ⟨e, le, apart⟩ := member_distance ok hv hz.1
      rw [spreads d v hv u z e hz first apart (by omega), spreads d' v hv u z e hz first apart (by omega)]
    · exact Option.ext fun z => iff_of_false (fun e => some ⟨z, source (d'.mono (Nat.le_add_right B k)) hv e active⟩)
        fun e => some ⟨z, source (d.mono (Nat.le_add_right B k)) hv e active⟩
  · rw [formula_array d.agree, formula_array d'.agree, form c d.agree, form c' d'.agree, if_neg active, if_neg active]

end

end KGroup.Layers
