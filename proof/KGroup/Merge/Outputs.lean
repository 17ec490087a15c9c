import KGroup.Merge.Stamps

/-!
# What M8 to M13 compute

Two groups that target each other have no old stamp, so `stampD` is ⊥ exactly if they are mergeable. Hence all their
members agree that they merge. A group merges with at most one other, so the new groups are old groups or mergeable pairs,
and have diameter at most k. The remaining arrays follow from the meanings of Share and of the distance equations.
-/

namespace KGroup.Merge
open Grouping

variable {G : Network} {parent : Nat → Option Nat} {k : Nat} {c : Config Vars} {i j m u v w d : Nat}

/-- The label that the copy will give to `v`. -/
def newLabel (c : Config Vars) (v : Nat) : Nat := (c v).scalar .group

def NewMember (G : Network) (c : Config Vars) (i v : Nat) : Prop := v ∈ G.nodes ∧ newLabel c v = i

/-- Two near groups end with valid stamps against each other. -/
def WillStamp (G : Network) (k : Nat) (c : Config Vars) (i j : Nat) : Prop :=
  (Stamped c i j ∨ Refuted G k c i j) ∧ ¬ Merges G k c i ∧ ¬ Merges G k c j

theorem MergesWith.unique (h : MergesWith G k c i j) (h' : MergesWith G k c i m) : j = m := h.1.unique h'.1

variable (f : Finished G parent k c)
include f

theorem merging_iff (hv : Member G c i v) : Merging k (view G parent c v) = true ↔ Merges G k c i := by
  have target {j} := target_iff (j := j) f.ok f.border f.far hv
  have given {j} (t : Targets G k c i j) : Merging k (view G parent c v) = true ↔ MergesWith G k c i j := by
    have back := target_meaning (j := i) f.ok f.border f.far f.target hv.1 (t.near.knows_leader f.ok hv)
    rw [(t.near.symm.isGroup f.ok).2] at back
    have unset : (c v).get .stampD (some j) = none ↔ Mergeable G k c i j := by
      have := (stampD_set f hv).trans (marked_iff f.ok t.near)
      have := t.1.2
      unfold Refuted at *; grind
    simp only [Merging, target.2 t, view_vars, scalar_groupC, hv.2, Bool.and_eq_true, beq_iff_eq, unset,
      eq_comm (a := some i), back, MergesWith, t, true_and]
  refine ⟨fun h => ?_, fun ⟨_, h⟩ => (given h.1).2 h⟩
  cases t : Target k (view G parent c v) with
  | none => simp [Merging, t] at h
  | some j => exact ⟨j, (given (target.1 t)).1 h⟩

theorem group_meaning (hv : Member G c i v) :
    (∀ j, MergesWith G k c i j → newLabel c v = min i j) ∧ (¬ Merges G k c i → newLabel c v = i) := by
  rw [newLabel, f.group v hv.1, M8, Grouping.Group]
  refine ⟨fun j h => ?_, fun h => ?_⟩
  · simp [(merging_iff f hv).2 ⟨j, h⟩, (target_iff f.ok f.border f.far hv).2 h.1, hv.2]
  · simp [mt (merging_iff f hv).1 h, hv.2]

/-- The new label is the old one or that of the partner. -/
theorem newLabel_cases (hv : Member G c i v) : newLabel c v = i ∨ MergesWith G k c i (newLabel c v) := by
  by_cases h : Merges G k c i
  · obtain ⟨j, h⟩ := h
    rw [(group_meaning f hv).1 j h, Nat.min_def]
    split
    · exact .inl rfl
    · exact .inr h
  · exact .inl ((group_meaning f hv).2 h)

theorem newLabel_eq_iff (hv : Member G c i v) (hw : Member G c j w) :
    newLabel c v = newLabel c w ↔ i = j ∨ MergesWith G k c i j := by
  constructor
  · intro same
    obtain a | a := newLabel_cases f hv <;> obtain b | b := newLabel_cases f hw <;> rw [same] at a
    · exact .inl (a.symm.trans b)
    · exact .inr (a ▸ b.symm)
    · exact .inr (b ▸ a)
    · exact .inl (a.symm.unique b.symm)
  · rintro (rfl | h)
    · by_cases h : Merges G k c i
      · obtain ⟨j, h⟩ := h
        rw [(group_meaning f hv).1 j h, (group_meaning f hw).1 j h]
      · rw [(group_meaning f hv).2 h, (group_meaning f hw).2 h]
    · rw [(group_meaning f hv).1 j h, (group_meaning f hw).1 i h.symm, Nat.min_comm]

/-- A label whose group does not merge names the same processes as before. -/
theorem newLabel_kept (idle : ¬ Merges G k c i) (hv : v ∈ G.nodes) : newLabel c v = i ↔ label c v = i :=
  ⟨fun h => (newLabel_cases f (.self hv)).elim (·.symm.trans h) fun m => (idle ⟨_, h ▸ m.symm⟩).elim,
    fun h => (group_meaning f ⟨hv, h⟩).2 idle⟩

theorem newLabel_leads (hv : v ∈ G.nodes) : NewMember G c (newLabel c v) (newLabel c v) := by
  have cases := newLabel_cases f (.self hv)
  have leader : IsGroup G c (newLabel c v) :=
    cases.elim (fun h => h ▸ isGroup_label f.ok hv) (·.1.near.symm.isGroup f.ok)
  exact ⟨leader.1, ((newLabel_eq_iff f (.self hv) leader).2 (cases.imp_left Eq.symm)).symm⟩

theorem newGroup_within (m : Nat) : G.Within (NewMember G c m) k := by
  intro v u hv hu
  have joins {j w} (hw : Member G c j w) (h : label c v = j ∨ MergesWith G k c (label c v) j) : NewMember G c m w :=
    ⟨hw.1, ((newLabel_eq_iff f (.self hv.1) hw).2 h).symm.trans hv.2⟩
  obtain same | h := (newLabel_eq_iff f (.self hv.1) (.self hu.1)).1 (hv.2.trans hu.2.symm)
  · exact (group_within f.ok _ v u (.self hv.1) ⟨hu.1, same.symm⟩).subset fun _ hw => joins hw (.inl rfl)
  · exact (h.2.2 v u (.inl (.self hv.1)) (.inr (.self hu.1))).subset fun _ hw =>
      hw.elim (joins · (.inl rfl)) (joins · (.inr h))

theorem NewMember.knows (hv : NewMember G c m v) (hu : NewMember G c m u) : u ∈ (c v).domain :=
  domain_of_path f.ok ((newGroup_within f m v u hv hu).subset fun _ => And.left)

theorem groups_meaning (hv : v ∈ G.nodes) (known : u ∈ (c v).domain) :
    (c v).get .groups (some u) = some (newLabel c u) :=
  share_meaning f.ok (fun v => some (newLabel c v)) f.groups hv known

/-- The distance within the new group, and so ⊥ for anything but a member. -/
theorem groupD_meaning (hv : NewMember G c m v) :
    (c v).get .groupD (some u) = some d ↔ Apart G.nbrs (NewMember G c m) v u d := by
  have equation {v} (hv : NewMember G c m v) (known : u ∈ (c v).domain) : (c v).get .groupD (some u) =
      Val.upTo (some (k + k + 1)) (toward G (NewMember G c m) (fun w => (c w).get .groupD (some u)) u v) :=
    (f.groupD v hv.1 u known).trans <| congrArg (Val.upTo (some (k + k + 1))) <|
      distance_eq _ fun w hw _ => by simp [NewMember, G.closed v w hw, ← hv.2, newLabel]
  by_cases hu : NewMember G c m u
  · exact (Solves.of_upTo fun _ hw => equation hw (hw.knows f hu)).exact
      ((newGroup_within f m v u hv hu).mono (by omega))
  · refine ⟨fun set => ?_, fun a => (hu a.path.last).elim⟩
    have descends : Descends G (NewMember G c m) (u = ·) fun w => (c w).get .groupD (some u) :=
      descends_of_toward fun _ _ hw hd => (Val.upTo_eq_some.1 ((equation hw (Vars.mem_of_get hd)).symm.trans hd)).1
    obtain ⟨_, rfl, _, p⟩ := descends.path hv set
    exact (hu p.last).elim

theorem merging_meaning (hv : v ∈ G.nodes) (known : u ∈ (c v).domain) :
    (c v).is .merging (some u) = true ↔ Merges G k c (label c u) := by
  rw [shareFlag_meaning f.ok (fun v => Merging k (view G parent c v)) f.merging hv known]
  exact merging_iff f (.self (node_of_domain f.ok hv known))

/-- For any identifier, whether or not it labels a near group. -/
theorem stampON_iff (hv : Member G c i v) :
    (c v).is .stampON (some u) = true ↔ Marked G k c i u ∧ ¬ Merges G k c i ∧ ¬ Merges G k c (label c u) := by
  by_cases known : u ∈ (c v).domain
  · rw [f.stampON v hv.1 u known, ← stampD_set f hv, ← merging_iff f hv, ← merging_meaning f hv.1 known]
    simp [M12, and_assoc, Option.isSome_iff_ne_none]
  · exact ⟨fun h => (known (Vars.mem_of_is h)).elim, fun h => (known (h.1.knows f.ok hv)).elim⟩

theorem stampON_meaning (near : Near G k c i j) (hv : Member G c i v) :
    (c v).is .stampON (some j) = true ↔ WillStamp G k c i j := by
  rw [stampON_iff f hv, marked_iff f.ok near, (near.symm.isGroup f.ok).2, WillStamp]

theorem prior_meaning (hv : v ∈ G.nodes) (known : u ∈ (c v).domain) : (c v).is .prior (some u) = true ↔
    Merges G k c (label c u) ∨ IsPrior c u ∧ ∃ j, Near G k c (label c u) j ∧ ¬ WillStamp G k c (label c u) j := by
  have hu : Member G c (label c u) u := .self (node_of_domain f.ok hv known)
  have saturated : Saturated k (view G parent c u) = true ↔
      ∀ j, Near G k c (label c u) j → WillStamp G k c (label c u) j := by
    simp only [Saturated, View.allIds_iff, view_vars, scalar_groupC, every_eq, forall_const]
    refine forall_congr' fun j => ?_
    have near := near_meaning (j := j) f.ok f.border f.far hu
    have stamp (h : Near G k c (label c u) j) := And.intro (h.knows_leader f.ok hu) (stampON_meaning f h hu)
    grind
  rw [shareFlag_meaning f.ok (fun v => Prior k (view G parent c v)) f.prior hv known]
  simp only [Prior, Bool.or_eq_true, Bool.and_eq_true, merging_iff f hu, Bool.not_eq_true', ← Bool.not_eq_true,
    saturated, Classical.not_forall, exists_prop, view_vars, view_id, IsPrior]

end KGroup.Merge
