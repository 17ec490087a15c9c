import KGroup.Merge.Distances
import KGroup.Merge.Groups

/-!
# The formulas of E and Merge, in plain terms

E is false at a process when `Clauses` holds there. Merge is terminal when every variable equals its formula, which is
`Settled`. Two groups keep one distance between them in two entries, each under the label of the other; `ViaBoth` is a
`hop` over their union.
-/

namespace KGroup.Merge
open Grouping

variable {G : Network} {parent : Nat → Option Nat} {k : Nat} {c : Config Vars} {x : Arr} {i j u v w y : Nat}

@[scoped simp] theorem scalar_groupC : (c v).scalar .groupC = label c v := rfl

@[scoped simp] theorem N_v_iff {u : Val} :
    N_v k (view G parent c v) u ⟨w, c w⟩ = true ↔ some (label c w) = u := by simp [N_v]

@[scoped simp] theorem S_v_iff : S_v k (view G parent c v) ⟨w, c w⟩ = true ↔ label c w = label c v := by simp [S_v]

@[scoped simp] theorem g_v_iff {u w : Val} : g_v k (view G parent c v) u w = true ↔ (c v).get .groupsC w = u := by
  simp [g_v]

theorem maxDistance_eq : maxDistance k = some (k + k + 1) := rfl

theorem closer_iff {u : Val} : Closer k (view G parent c v) ⟨w, c w⟩ u x = true ↔
    ∃ e, (c w).get x u = some e ∧ (c v).get x u = some (e + 1) := by
  simp only [Closer, view_vars]
  cases (c w).get x u <;> cases (c v).get x u <;> simp

theorem distance_eq {via : Peer Vars → Bool} (S : Nat → Prop)
    (h : ∀ w ∈ G.nbrs v, u ∈ (c w).domain → (via ⟨w, c w⟩ = true ↔ S w)) :
    Distance k (view G parent c v) (some u) x via = toward G S (fun w => (c w).get x (some u)) u v := by
  simp only [Distance, toward, view_id, view_least, beq_iff_eq, Option.some.injEq]
  congr 1
  exact hop_eq fun d => exists_congr fun w => and_congr_right fun hw =>
    and_congr_left fun hd => h w hw (Vars.mem_of_get hd)

/-! ## Two groups -/

/-- The processes that a stamp of `i` against `j` reaches. -/
def Span (G : Network) (c : Config Vars) (i j v : Nat) : Prop := Member G c i v ∨ Adjacent G c i j ∧ Member G c j v

/-- Of the labels `i` and `j`, the one that `v` does not have. -/
def other (c : Config Vars) (i j v : Nat) : Nat := if label c v = i then j else i

theorem other_left (h : Member G c i v) : other c i j v = j := if_pos h.2

theorem other_right (h : Member G c j v) : other c i j v = i := by have := h.2; unfold other; split <;> omega

theorem Span.node (h : Span G c i j v) : v ∈ G.nodes := h.elim (·.1) (·.2.1)

theorem Adjacent.span (h : Adjacent G c i j) : Span G c i j = InBoth G c i j := by funext v; simp [Span, InBoth, h]

/-- A neighbour is in the span when it is in the same group or in the other. -/
theorem Span.nbr (h : Span G c i j v) (hw : w ∈ G.nbrs v) :
    Span G c i j w ↔ label c w = label c v ∨ label c w = other c i j v := by
  have node := G.closed v w hw
  obtain h | ⟨adjacent, h⟩ := h
  · rw [other_left h, h.2]
    exact ⟨Or.imp (·.2) (·.2.2), Or.imp (⟨node, ·⟩) fun e => ⟨⟨v, w, h, ⟨node, e⟩, hw⟩, node, e⟩⟩
  · rw [other_right h, h.2, Or.comm]
    exact ⟨Or.imp (·.2) (·.2.2), Or.imp (⟨node, ·⟩) fun e => ⟨adjacent, node, e⟩⟩

theorem Span.other_across (h : Span G c i j v) (e : label c w = other c i j v) : other c i j w = label c v := by
  have : label c v = i ∨ label c v = j := h.imp (·.2) (·.2.2)
  unfold other at *; grind

theorem other_within (e : label c w = label c v) : other c i j w = other c i j v := by simp [other, e]

theorem leastOf_append {α : Type} (l l' : List α) (X : α → Bool) (f : α → Val) :
    Val.min (leastOf l X f) (leastOf l' X f) = leastOf (l ++ l') X f := by
  induction l with
  | nil => simp
  | cons a l ih =>
    rw [List.cons_append, leastOf_cons, leastOf_cons, ← ih]
    split
    · cases f a <;> cases leastOf l X f <;> cases leastOf l' X f <;> simp
    · rfl

theorem viaBoth_eq (h : Span G c i j v) : ViaBoth k (view G parent c v) (some (other c i j v)) x =
    hop G (Span G c i j) (fun w => (c w).get x (some (other c i j w))) v := by
  let D w := (c w).get x (some (other c i j w))
  let among (m : Nat) := (G.nbrs v).filter (label c · = m)
  have within : (view G parent c v).least (S_v k (view G parent c v)) (·.vars.get x (some (other c i j v))) =
      leastOf (among (label c v)) every D := by
    rw [view_least]; exact leastOf_ext fun d => exists_congr fun w => by simp [among, D]; grind [other_within]
  have across : (view G parent c v).least (N_v k (view G parent c v) (some (other c i j v)))
      (·.vars.get x (some (label c v))) = leastOf (among (other c i j v)) every D := by
    have := @h.other_across
    rw [view_least]; exact leastOf_ext fun d => exists_congr fun w => by simp [among, D]; grind
  rw [ViaBoth, view_vars, scalar_groupC, within, across, leastOf_append]
  exact hop_eq fun d => exists_congr fun w => by have := h.nbr (w := w); simp [among, D]; grind

/-! ## E -/

/-- StampOK(v, u). -/
structure StampOK (G : Network) (parent : Nat → Option Nat) (k : Nat) (c : Config Vars) (v u : Nat) : Prop where
  within : ∀ w ∈ G.nbrs v, label c w = label c v → Stamped c w u
  across : ∀ w ∈ G.nbrs v, label c w = u → Stamped c w (label c v)
  either : (c v).get .stamp1C u ≠ none ∨ (c v).get .stamp2C u ≠ none
  single : (c v).get .stamp1C u = none ∨ (c v).get .stamp2C u = none
  set : (c v).get .stampDC u ≠ none
  partner : (c v).get .stamp2C u ≠ none ∨ ∀ w ∈ G.nbrs v, label c w = u → (c w).get .stamp2C (label c v) ≠ none
  agree : ∀ w ∈ G.nbrs v, label c w = label c v →
    (c v).get .stamp1C u = (c w).get .stamp1C u ∧ (c v).get .stamp2C u = (c w).get .stamp2C u
  found : (c v).get .stamp2C u ≠ some v ∨ (c v).get .stampDC u = some (k + 1)
  members : ((c v).get .stamp1C u = none ∨ (c v).get .groupsC ((c v).get .stamp1C u) = label c v) ∧
    ((c v).get .stamp2C u = none ∨ (c v).get .groupsC ((c v).get .stamp2C u) = label c v)
  chain : ((c v).get .stamp1C u = v ∧ (c v).get .stamp2C u = none) ∧ (c v).get .stampDC u = some 0 ∨
    (c v).get .stampDC u = ViaBoth k (view G parent c v) u .stampDC

/-- ¬E(v). -/
structure Clauses (G : Network) (parent : Nat → Option Nat) (k : Nat) (c : Config Vars) (v : Nat) : Prop where
  domain : okDomain k (view G parent c v) = true
  dist : okDist k (view G parent c v) = true
  height : okHeight k (view G parent c v) = true
  initGroup : okInitGroup k (view G parent c v) = true
  group : ∀ w ∈ G.nbrs v, (c w).scalar .initGroup = (c v).scalar .initGroup → label c w = label c v
  groups : ∀ u ∈ (c v).domain, (c v).get .groupsC (some u) = Share k (view G parent c v) u .groupsC (label c v)
  leader : (c v).get .groupsC (label c v) = label c v
  groupD : ∀ u : Nat, (c v).get .groupsC u = label c v →
    (c v).get .groupDC u = Distance k (view G parent c v) u .groupDC (S_v k (view G parent c v)) ∧
    (c v).get .groupDC u ≠ some (k + 1) ∧ (c v).get .groupDC u ≠ none
  stamps : ∀ u, Stamped c v u → StampOK G parent k c v u
  prior : ∀ u ∈ (c v).domain, ∀ w ∈ G.nbrs v, u ∈ (c w).domain → (c v).is .priorC (some u) = (c w).is .priorC (some u)

private theorem knows_and {s : Vars} {a : Val} : s.knows a = true ∧ s.get x a = some y ↔ s.get x a = some y :=
  and_iff_right_of_imp fun h => by
    cases a with
    | none => cases h
    | some _ => simpa using Vars.mem_of_get h

private theorem forall_get {s : Vars} {P : Nat → Prop} :
    (∀ u ∈ s.domain, s.get x (some u) = some y → P u) ↔ ∀ u, s.get x (some u) = some y → P u :=
  ⟨fun h u hu => h u (Vars.mem_of_get hu) hu, fun h u _ => h u⟩

private theorem forall_is {s : Vars} {x : Flags} {P : Nat → Prop} :
    (∀ u ∈ s.domain, s.is x (some u) = true → P u) ↔ ∀ u, s.is x (some u) = true → P u :=
  ⟨fun h u hu => h u (Vars.mem_of_is hu) hu, fun h u _ => h u⟩

theorem clauses_iff : (grouping k).E (view G parent c v) = false ↔ Clauses G parent k c v := by
  simp only [grouping, clauses, List.any_cons, List.any_nil, Bool.or_eq_false_iff, Bool.not_eq_false', and_true,
    okGroup, okGroupsShared, okGroupsLeader, okGroupDistance, okGroupDiameter, okGroupConnected, okStampWithin,
    okStampAcross, okStampSome, okStampSingle, okStampDistanceSet, okStampPartner, okStampAgree, okStampFound,
    okStampMembers, okStampChain, okPrior, s1, s2, sD, View.allIds_iff, view_all, view_vars, view_id, scalar_groupC,
    S_v_iff, N_v_iff, g_v_iff, every_eq, Bool.or_eq_true, Bool.and_eq_true, Bool.not_not, Bool.not_eq_true',
    beq_iff_eq, beq_eq_false_iff_ne, Option.some.injEq, forall_const, knows_and, forall_get, forall_is, Val.add_some]
  simp only [Vars.knows_some, decide_eq_true_eq, ne_eq, Option.some.injEq]
  constructor
  · rintro ⟨a1, a2, a3, a4, group, groups, leader, d1, d2, d3, b1, b2, b3, b4, b5, b6, b7, b8, b9, b10, prior⟩
    exact ⟨a1, a2, a3, a4, fun w hw => (group w hw).neg_resolve_left, groups, leader,
      fun u h => ⟨d1 u h, d1 u h ▸ d2 u h, d1 u h ▸ d3 u h⟩,
      fun u h => ⟨b1 u h, b2 u h, b3 u h, b4 u h, b5 u h, b6 u h, b7 u h, b8 u h, b9 u h, b10 u h⟩, prior⟩
  · intro h
    have s := h.stamps
    have d := h.groupD
    exact ⟨h.domain, h.dist, h.height, h.initGroup, fun w hw => Decidable.not_or_of_imp (h.group w hw), h.groups,
      h.leader, fun u h => (d u h).1, fun u h => (d u h).1 ▸ (d u h).2.1, fun u h => (d u h).1 ▸ (d u h).2.2,
      (s · · |>.within), (s · · |>.across), (s · · |>.either), (s · · |>.single), (s · · |>.set),
      (s · · |>.partner), (s · · |>.agree), (s · · |>.found), (s · · |>.members), (s · · |>.chain), h.prior⟩

theorem clauses_of (ok : (grouping k).NoError G parent c) (hv : v ∈ G.nodes) : Clauses G parent k c v :=
  clauses_iff.1 (ok v hv)

/-! ## Merge -/

/-- The array `x` equals its formula everywhere, so that its action is disabled. -/
def Holds (G : Network) (parent : Nat → Option Nat) (c : Config Vars) (x : Arr) (χ : View Vars → Val → Val) : Prop :=
  ∀ v ∈ G.nodes, ∀ u ∈ (c v).domain, (c v).get x (some u) = χ (view G parent c v) (some u)

def FlagsHold (G : Network) (parent : Nat → Option Nat) (c : Config Vars) (x : Flags)
    (χ : View Vars → Val → Bool) : Prop :=
  ∀ v ∈ G.nodes, ∀ u ∈ (c v).domain, (c v).is x (some u) = χ (view G parent c v) (some u)

theorem holds_iff {χ : View Vars → Val → Val} :
    (∀ v ∈ G.nodes, (Action.array x χ).enabled (view G parent c v) = false) ↔ Holds G parent c x χ := by
  simp [Action.enabled, Holds]

theorem flagsHold_iff {x : Flags} {χ : View Vars → Val → Bool} :
    (∀ v ∈ G.nodes, (Action.flags x χ).enabled (view G parent c v) = false) ↔ FlagsHold G parent c x χ := by
  simp [Action.enabled, FlagsHold]

/-- No action of Merge is enabled. -/
structure Settled (G : Network) (parent : Nat → Option Nat) (k : Nat) (c : Config Vars) : Prop where
  border : Holds G parent c .border (M1 k)
  far : Holds G parent c .far (M2 k)
  target : Holds G parent c .target (M3 k)
  mergeD : Holds G parent c .mergeD fun v u => Val.upTo (maxDistance k) (M4 k v u)
  stamp1 : Holds G parent c .stamp1 (M5 k)
  stampD : Holds G parent c .stampD fun v u => Val.upTo (maxDistance k) (M6 k v u)
  stamp2 : Holds G parent c .stamp2 (M7 k)
  group : ∀ v ∈ G.nodes, (c v).scalar .group = (M8 k (view G parent c v)).toNat
  groups : Holds G parent c .groups (M9 k)
  groupD : Holds G parent c .groupD fun v u => Val.upTo (maxDistance k) (M10 k v u)
  merging : FlagsHold G parent c .merging (M11 k)
  stampON : FlagsHold G parent c .stampON (M12 k)
  prior : FlagsHold G parent c .prior (M13 k)

theorem settled_iff : Terminal G (alone G parent (grouping k).A) c ↔ Settled G parent k c := by
  have : Terminal G (alone G parent (grouping k).A) c ↔
      ∀ a ∈ mergeActions k, ∀ v ∈ G.nodes, a.enabled (view G parent c v) = false := by
    simp [Terminal, Enabled, alone, grouping, firstOf]
    exact ⟨fun h a ha v hv => h v hv a ha, fun h v hv a ha => h a ha v hv⟩
  simp only [this, mergeActions, List.forall_mem_cons, holds_iff, flagsHold_iff]
  simp only [Action.enabled, bne_eq_false_iff_eq, view_vars]
  exact ⟨fun ⟨a, b, c, d, e, f, g, h, i, j, k, l, m, _⟩ => ⟨a, b, c, d, e, f, g, h, i, j, k, l, m⟩,
    fun ⟨a, b, c, d, e, f, g, h, i, j, k, l, m⟩ => ⟨a, b, c, d, e, f, g, h, i, j, k, l, m, nofun⟩⟩

end KGroup.Merge
