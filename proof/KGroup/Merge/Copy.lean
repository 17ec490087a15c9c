import KGroup.Layers.Reads
import KGroup.Merge.Outputs

/-!
# Lemmas 16 and 18 to 20: the copy makes no error

After the copy, each clause of E reads an output of Merge, whose meaning is known. A stamp stays valid only if neither
group merges, so its clauses speak of the same processes as before. `iteration` sums up the new groups, stamps and priors.
-/

namespace KGroup.Merge
open Grouping Layers

variable {G : Network} {parent : Nat → Option Nat} {k : Nat} {c : Config Vars} {i u v : Nat}

/-- The copy at every identifier, which no process can tell from `copied`. -/
def copyAll (c : Config Vars) : Config Vars := fun v => (c v).copy

theorem copied_node (hv : v ∈ G.nodes) : (grouping k).copied G c v = (c v).copy := if_pos hv

theorem view_copied (hv : v ∈ G.nodes) : view G parent ((grouping k).copied G c) v = view G parent (copyAll c) v :=
  view_congr (copied_node hv) fun w hw => copied_node (G.closed v w hw)

private theorem agree_copy : Agree 5 c (copyAll c) := fun _ => Kept.same
  ⟨rfl, fun x h => by cases x <;> first | rfl | exact absurd h (by decide),
    fun x h => by cases x <;> first | rfl | exact absurd h (by decide),
    fun x h => by cases x <;> first | rfl | exact absurd h (by decide)⟩

section
variable (f : Finished G parent k c) (hv : v ∈ G.nodes)
include f hv

private theorem groups_of_member (hu : NewMember G c (newLabel c v) u) :
    (c v).get .groups (some u) = some (newLabel c v) := by
  rw [groups_meaning f hv (NewMember.knows f ⟨hv, rfl⟩ hu), hu.2]

private theorem stamp_survives (on : (c v).is .stampON (some u) = true) : StampOK G parent k (copyAll c) v u := by
  have own : Member G c (label c v) v := .self hv
  obtain ⟨marked, idle, idle'⟩ := (stampON_iff f own).1 on
  have idle'' : ¬ Merges G k c u := fun ⟨j, h⟩ => idle' (by rw [(h.1.near.isGroup f.ok).2]; exact ⟨j, h⟩)
  have kept : newLabel c v = label c v := (group_meaning f own).2 idle
  have within {w} (hw : w ∈ G.nbrs v) : newLabel c w = newLabel c v ↔ label c w = label c v := by
    rw [kept, newLabel_kept f idle (G.closed v w hw)]
  have across {w} (hw : w ∈ G.nbrs v) := newLabel_kept f idle'' (G.closed v w hw)
  have ours {w} (hw : w ∈ G.nbrs v) (h : newLabel c w = newLabel c v) : Member G c (label c v) w :=
    ⟨G.closed v w hw, (within hw).1 h⟩
  have theirs {w} (hw : w ∈ G.nbrs v) (h : newLabel c w = u) : Member G c u w ∧ Adjacent G c (label c v) u :=
    have member : Member G c u w := ⟨G.closed v w hw, (across hw).1 h⟩
    ⟨member, v, w, own, member, hw⟩
  have member {x : Val} (h : ∀ z, x = some z → Member G c (label c v) z) :
      x = none ∨ (c v).get .groups x = some (newLabel c v) := by
    cases x with
    | none => exact .inl rfl
    | some z =>
      exact .inr (groups_of_member f hv ⟨(h z rfl).1, (newLabel_eq_iff f (h z rfl) own).2 (.inl rfl)⟩)
  have single {z} (h : (c v).get .stamp1 (some u) = some z) := ((stamp1_meaning f own).1 h).own_stamp2 f own
  have set := (stampD_set f own).2 marked
  have ⟨z, finder⟩ := marked
  constructor
  case within => exact fun w hw h => (stampON_iff f (ours hw h)).2 ⟨marked, idle, idle'⟩
  case across =>
    intro w hw h
    show (c w).is .stampON (some (newLabel c v)) = true
    rw [kept, stampON_iff f (theirs hw h).1, (own.isGroup f.ok).2]
    exact ⟨marked.symm (theirs hw h).2, idle'', idle⟩
  case either =>
    exact finder.imp (fun h => Option.ne_none_iff_exists'.2 ⟨z, (stamp1_meaning f own).2 h⟩)
      fun h => Finder.other_stamp2 (c := c) f h.2 h.1.symm own
  case single =>
    show (c v).get .stamp1 (some u) = none ∨ _
    cases h : (c v).get .stamp1 (some u) with
    | none => exact .inl rfl
    | some _ => exact .inr (single h)
  case set => exact set
  case partner =>
    refine finder.symm.imp (fun h => Finder.other_stamp2 (c := c) f h.2 h.1.symm own) fun finder w hw h => ?_
    show (c w).get .stamp2 (some (newLabel c v)) ≠ none
    rw [kept]; exact finder.other_stamp2 f (theirs hw h).2 (theirs hw h).1
  case agree =>
    exact fun w hw h => ⟨Option.ext fun _ => (stamp1_meaning f own).trans (stamp1_meaning f (ours hw h)).symm,
      Option.ext fun _ => (stamp2_meaning f own).trans (stamp2_meaning f (ours hw h)).symm⟩
  case found => exact Decidable.not_or_of_imp fun h => ((stamp2_meaning f own).1 h).1.2
  case members =>
    exact ⟨member fun _ h => ((stamp1_meaning f own).1 h).member, member fun _ h => ((stamp2_meaning f own).1 h).1.1⟩
  case chain =>
    obtain ⟨d, hd⟩ := Option.ne_none_iff_exists'.1 set
    have value := (Val.upTo_eq_some.1 ((stampD_equation f hv (Vars.mem_of_get hd)).symm.trans hd)).1
    split at value <;> rename_i named
    · exact .inl ⟨⟨named, single named⟩, hd.trans value.symm⟩
    · refine .inr ((hd.trans value.symm).trans ?_)
      simp only [ViaBoth, view_least]
      congr 2 <;> refine leastOf_congr (fun w hw => ?_) fun w _ _ => ?_
      · rw [Bool.eq_iff_iff, S_v_iff, S_v_iff]; exact (within hw).symm
      · rfl
      · rw [Bool.eq_iff_iff, N_v_iff, N_v_iff, Option.some.injEq, Option.some.injEq]; exact (across hw).symm
      · exact congrArg (fun i => (c w).get .stampD (some i)) kept.symm

theorem clauses_copy : Clauses G parent k (copyAll c) v := by
  have old := clauses_of f.ok hv
  have same := agree_copy (c := c)
  constructor
  case domain => refine Eq.trans ?_ old.domain; reads same using okDomain, InDomain, Dist
  case dist => refine Eq.trans ?_ old.dist; reads same using okDist, Dist
  case height => refine Eq.trans ?_ old.height; reads same using okHeight, Height
  case initGroup => refine Eq.trans ?_ old.initGroup; reads same using okInitGroup, InitGroup
  case group =>
    exact fun w hw h => (newLabel_eq_iff f (.self (G.closed v w hw)) (.self hv)).2 (.inl (old.group w hw h))
  case groups =>
    refine fun u known => (f.groups v hv u known).trans ?_
    simp only [M9, Share, view_least]; rfl
  case leader => exact (groups_of_member f hv (newLabel_leads f hv) :)
  case groupD =>
    intro u (h : (c v).get .groups (some u) = some (newLabel c v))
    have known := Vars.mem_of_get h
    have own : NewMember G c (newLabel c v) v := ⟨hv, rfl⟩
    obtain ⟨d, le, a⟩ := (newGroup_within f _ v u own
      ⟨node_of_domain f.ok hv known, Option.some.inj ((groups_meaning f hv known).symm.trans h)⟩).apart
    have hd := (groupD_meaning f own).2 a
    have value := (Val.upTo_eq_some.1 ((f.groupD v hv u known).symm.trans hd)).1
    rw [show (copyAll c v).get .groupDC (some u) = some d from hd]
    refine ⟨value.symm.trans ?_, by simp; omega, nofun⟩
    simp only [M10, Distance, view_least]; rfl
  case stamps => exact fun _ => stamp_survives f hv
  case prior =>
    exact fun u known w hw known' => Bool.eq_iff_iff.2 <|
      (prior_meaning f hv known).trans (prior_meaning f (G.closed v w hw) known').symm

end

variable (ok : (grouping k).NoError G parent c) (done : Terminal G (alone G parent (grouping k).A) c)
include ok done

theorem finished : Finished G parent k c := ⟨settled_iff.1 done, ok⟩

theorem lemma_16 : (grouping k).NoError G parent ((grouping k).copied G c) := fun v hv => by
  rw [view_copied hv]; exact clauses_iff.2 (clauses_copy (finished ok done) hv)

private theorem clause_copied (hv : v ∈ G.nodes) :
    ∀ clause ∈ clauses k (view G parent ((grouping k).copied G c) v), clause.2 = true := fun clause mem => by
  simpa using List.any_eq_false.1 (lemma_16 ok done v hv) clause mem

/-- GrpsOK holds after the copy. -/
theorem lemma_18 (hv : v ∈ G.nodes) : ∀ clause ∈ [okGroupsShared, okGroupsLeader],
    clause k (view G parent ((grouping k).copied G c) v) = true := by
  have all := clause_copied ok done hv
  simp only [clauses, List.forall_mem_cons] at all ⊢
  simp only [all, List.not_mem_nil, false_imp_iff, implies_true, and_self]

/-- GrpDistOK holds after the copy. -/
theorem lemma_19 (hv : v ∈ G.nodes) : ∀ clause ∈ [okGroupDistance, okGroupDiameter, okGroupConnected],
    clause k (view G parent ((grouping k).copied G c) v) = true := by
  have all := clause_copied ok done hv
  simp only [clauses, List.forall_mem_cons] at all ⊢
  simp only [all, List.not_mem_nil, false_imp_iff, implies_true, and_self]

/-- Every valid stamp passes StampOK after the copy. -/
theorem lemma_20 (hv : v ∈ G.nodes) (valid : Stamped ((grouping k).copied G c) v u) :
    StampOK G parent k ((grouping k).copied G c) v u := (clauses_of (lemma_16 ok done) hv).stamps u valid

theorem iteration : Iteration G k c ((grouping k).copied G c) := by
  have f := finished ok done
  have labels {v} (hv : v ∈ G.nodes) : label ((grouping k).copied G c) v = newLabel c v := by
    rw [label, copied_node hv]; rfl
  have stamps {i j} (hi : IsGroup G c i) :
      Stamped ((grouping k).copied G c) i j ↔ (c i).is .stampON (some j) = true := by
    rw [Stamped, copied_node hi.1]; rfl
  have near {i j} (h : Near G k c i j) := (stamps (h.isGroup ok)).trans (stampON_meaning f h (h.isGroup ok))
  refine ⟨fun i j v h hv => (labels hv.1).trans ((group_meaning f hv).1 j h),
    fun i v h hv => (labels hv.1).trans ((group_meaning f hv).2 h), fun i j hi hj h => ?_,
    fun i j h a b => (near h).trans (and_iff_left ⟨a, b⟩), fun i hi => ?_⟩
  · have := ((stampON_iff f hi).1 ((stamps hi).1 h)).2
    rwa [hj.2] at this
  · have prior := prior_meaning f hi.1 (Member.knows ok hi hi)
    rw [hi.2] at prior
    rw [exists_congr fun j => and_congr_right fun h : Near G k c i j => not_congr (near h), ← prior, IsPrior,
      copied_node hi.1]
    rfl

end KGroup.Merge
