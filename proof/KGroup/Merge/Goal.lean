import KGroup.Merge.Copy

/-!
# Lemma 21, and the last iterations

The first group that has a candidate is targeted by its target, so the two merge or get stamps. In Cgoal nothing changes,
so no group has a candidate: near groups hold stamps, which are true by Lemma 14.

Once no group has a candidate, an iteration keeps the groups and the finders, and leaves nobody prior. So the next one
writes what it reads, and after its copy Merge has nothing to do.
-/

namespace KGroup.Merge
open Grouping Layers

variable {G : Network} {parent : Nat → Option Nat} {k : Nat} {c d : Config Vars} {i j u v z : Nat}

private theorem goal_unchanged (h : (grouping k).Goal G parent c) (hv : v ∈ G.nodes) :
    newLabel c v = label c v ∧ ∀ u, (c v).is .stampON (some u) = true → Stamped c v u := by
  have ⟨labels, entries⟩ := Bool.or_eq_false_iff.1 (h.2.1 v hv)
  refine ⟨(bne_eq_false_iff_eq.1 labels).symm, fun u on => ?_⟩
  have known := Vars.mem_of_is on
  have flags := (Bool.or_eq_false_iff.1 (Bool.eq_false_iff.2 (List.any_eq_false.1 entries u known))).2
  have same : (c v).flags .stampONC u = (c v).copy.flags .stampONC u := by
    simpa using List.any_eq_false.1 flags .stampONC (by simp)
  rw [Vars.is_of_mem known] at on
  rw [Stamped, Vars.is_of_mem known]; exact same.trans on

theorem goal_no_candidate (h : (grouping k).Goal G parent c) : ¬ Candidate G k c i j := by
  intro candidate
  have ok := h.1
  have f := finished ok h.2.2
  have idle {i} : ¬ Merges G k c i := fun ⟨j, m⟩ => by
    have hi := m.1.near.isGroup ok
    have hj := m.1.near.symm.isGroup ok
    have same := (newLabel_eq_iff f hi hj).2 (.inr m)
    rw [(goal_unchanged h hi.1).1, (goal_unchanged h hj.1).1, hi.2, hj.2] at same
    exact m.1.near.ne same
  obtain ⟨i, ⟨_, candidate⟩, first⟩ := exists_first c (P := fun i => ∃ j, Candidate G k c i j) ⟨i, j, candidate⟩
  obtain ⟨j, t⟩ := candidate.targets
  have back : Targets G k c j i := ⟨t.1.symm ok, fun m hm => first m ⟨j, hm.symm ok⟩⟩
  have hi := t.near.isGroup ok
  exact t.1.2 <| (goal_unchanged h hi.1).2 j <|
    (stampON_meaning f t.near hi).2 ⟨.inr ⟨.inl t, fun m => idle ⟨j, t, back, m⟩⟩, idle, idle⟩

theorem lemma_21 (h : (grouping k).Goal G parent c) : G.MinimalGrouping k fun v => (c v).scalar .group := by
  have same {v} (hv : v ∈ G.nodes) : (c v).scalar .group = label c v := (goal_unchanged h hv).1
  refine fun v hv => ⟨(newLabel_leads (finished h.1 h.2.2) hv).1, fun u hu => ?_⟩
  have union : (fun w => w ∈ G.nodes ∧ ((c w).scalar .group = label c v ∨ (c w).scalar .group = label c u)) =
      InBoth G c (label c v) (label c u) := funext fun w => by
    by_cases hw : w ∈ G.nodes
    · simp [InBoth, Member, hw, same hw]
    · simp [InBoth, Member, hw]
  simp only [same hv, same hu, union]
  have hi := isGroup_label h.1 hv
  have hj := isGroup_label h.1 hu
  refine ⟨fun m : Mergeable G k c _ _ => Classical.byContradiction fun ne => ?_, fun eq a b ha hb => ?_⟩
  · exact goal_no_candidate h ⟨m.near ne hi hj, fun stamped => lemma_14 h.1 hi hj ne stamped m⟩
  · rw [eq] at ha hb ⊢
    exact (group_within h.1 _ a b (ha.elim id id) (hb.elim id id)).subset fun _ => .inl

/-! ## Without candidates -/

/-- The two differ only in copies that Merge does not read. -/
private structure Alike (s s' : Vars) : Prop where
  domain : s'.domain = s.domain
  scalar : ∀ x, s'.scalar x = s.scalar x
  get : ∀ x, x ∉ [Arr.borderC, .farC, .targetC, .mergeDC, .stampDC, .stamp2C] → ∀ u, s'.get x u = s.get x u
  is : ∀ x, x ≠ .mergingC → ∀ u, s'.is x u = s.is x u

private theorem Settled.alike (s : Settled G parent k c) (h : ∀ v, Alike (c v) (d v)) : Settled G parent k d := by
  have domain v := (h v).domain
  have scalar v := (h v).scalar
  have get v := (h v).get
  have is v := (h v).is
  have knows v u : (d v).knows u = (c v).knows u := by unfold Vars.knows; rw [domain]
  have target v : Target k (view G parent d v) = Target k (view G parent c v) := by
    simp (disch := decide) only [Target, Cand, View.anyIds, View.leastIds, view_vars, domain, scalar, get, is] <;> rfl
  have ⟨s1, s2, s3, s4, s5, s6, s7, s8, s9, s10, s11, s12, s13⟩ := s
  refine ⟨cast ?_ s1, cast ?_ s2, cast ?_ s3, cast ?_ s4, cast ?_ s5, cast ?_ s6, cast ?_ s7, cast ?_ s8, cast ?_ s9,
    cast ?_ s10, cast ?_ s11, cast ?_ s12, cast ?_ s13⟩ <;>
  simp (disch := decide) only [Holds, FlagsHold, M1, M2, M3, M4, M5, M6, M7, M8, M9, M10, M11, M12, M13, Distance, Closer,
    Towards, Share, ShareFlag, N_v, S_v, g_v, Relays, Grouping.Min, Nearest, ViaBoth, MergeDist, Detector, Stamp1,
    StampDist, Merging, Grouping.Group, Saturated, Prior, View.anyIds, View.allIds, view_id, view_vars, view_least,
    any_eq, all_eq, either_eq, target, knows, domain, scalar, get, is] <;> rfl

section
variable (f : Finished G parent k c) (calm : ∀ i j, ¬ Candidate G k c i j)
include calm

private theorem calm_idle : ¬ Merges G k c i := fun ⟨j, h⟩ => calm i j h.1.1

private theorem calm_finder : Finder G k c i j z ↔ OldFinder G c i j z := by
  have : ¬ Detects G k c i j := fun h => calm _ _ h.2.1.1
  simp [Finder, this]

private theorem calm_willStamp (near : Near G k c i j) : WillStamp G k c i j :=
  ⟨.inl (Classical.byContradiction fun h => calm i j ⟨near, h⟩), calm_idle calm, calm_idle calm⟩

include f

private theorem calm_label (hv : v ∈ G.nodes) : newLabel c v = label c v :=
  (group_meaning f (.self hv)).2 (calm_idle calm)

private theorem calm_stampON (hv : Member G c i v) : (c v).is .stampON (some u) = true ↔ Marked G k c i u :=
  (stampON_iff f hv).trans (and_iff_left ⟨calm_idle calm, calm_idle calm⟩)

private theorem calm_prior (hv : v ∈ G.nodes) : (c v).is .prior (some u) = false :=
  Bool.eq_false_iff.2 fun h => ((prior_meaning f hv (Vars.mem_of_is h)).1 h).elim (calm_idle calm)
    fun ⟨_, _, near, no⟩ => no (calm_willStamp calm near)

end

/-- If no group has a candidate, the next iteration changes nothing that Merge reads. -/
private theorem calm_next (f : Finished G parent k c) (f' : Finished G parent k d) (calm : ∀ i j, ¬ Candidate G k c i j)
    (next : ∀ v ∈ G.nodes, Kept 21 (c v).copy (d v)) (hv : v ∈ G.nodes) : Alike (d v) (d v).copy := by
  have get {v} (hv : v ∈ G.nodes) x (low : (Var.array x).layer < 21) u : (d v).get x u = (c v).copy.get x u := by
    unfold Vars.get; rw [(next v hv).domain, (next v hv).array x low]
  have is {v} (hv : v ∈ G.nodes) x (low : (Var.flags x).layer < 21) u : (d v).is x u = (c v).copy.is x u := by
    unfold Vars.is; rw [(next v hv).domain, (next v hv).flags x low]
  have copied {v} (hv : v ∈ G.nodes) : label d v = newLabel c v := (next v hv).scalar .groupC (by decide)
  have members : Member G d = Member G c := funext fun _ => funext fun _ => propext <|
    and_congr_right fun hv => by rw [copied hv, calm_label f calm hv]
  have adjacent : Adjacent G d = Adjacent G c := by unfold Adjacent; rw [members]
  have stamped {i j} (hi : IsGroup G c i) : Stamped d i j ↔ Marked G k c i j := by
    rw [Stamped, is hi.1 _ (by decide)]; exact calm_stampON f calm hi
  have calm' i j : ¬ Candidate G k d i j := fun ⟨⟨ne, edge, close⟩, free⟩ => by
    have near : Near G k c i j := ⟨ne, adjacent ▸ edge, members ▸ close⟩
    exact free ((stamped (near.isGroup f.ok)).2 ((marked_iff f.ok near).2 (calm_willStamp calm near).1))
  have finder i j z : Finder G k d i j z ↔ Finder G k c i j z := by
    have named (hi : IsGroup G c i) : (d i).get .stamp1C (some j) = some z ↔ Finder G k c i j z := by
      rw [get hi.1 _ (by decide)]; exact stamp1_meaning f hi
    refine (calm_finder calm').trans ⟨fun h => (named (Member.isGroup f.ok (members ▸ h.member))).1 h.named, fun h => ?_⟩
    have hi := h.member.isGroup f.ok
    exact ⟨members ▸ h.member, (stamped hi).2 ⟨z, .inl h⟩, (named hi).2 h⟩
  have labels {v} (hv : v ∈ G.nodes) : newLabel d v = newLabel c v := (calm_label f' calm' hv).trans (copied hv)
  have own : Member G c (label c v) v := .self hv
  have own' : Member G d (label c v) v := members ▸ own
  have groups u : (d v).get .groups (some u) = (c v).get .groups (some u) := by
    by_cases known : u ∈ (d v).domain
    · have known' : u ∈ (c v).copy.domain := (next v hv).domain ▸ known
      rw [groups_meaning f' hv known, groups_meaning f hv known', labels (node_of_domain f'.ok hv known)]
    · rw [Vars.get_of_not_mem known, Vars.get_of_not_mem (s := c v) (by rwa [(next v hv).domain] at known)]
  have groupD u : (d v).get .groupD (some u) = (c v).get .groupD (some u) := Option.ext fun _ => by
    have : NewMember G d = NewMember G c := funext fun _ => funext fun _ => propext <|
      and_congr_right fun hv => by rw [labels hv]
    rw [groupD_meaning f' ⟨hv, labels hv⟩, groupD_meaning f ⟨hv, rfl⟩, this]
  have stamp1 u : (d v).get .stamp1 (some u) = (c v).get .stamp1 (some u) := Option.ext fun _ => by
    rw [stamp1_meaning f' own', stamp1_meaning f own, finder]
  have stampON u : (d v).is .stampON (some u) = (c v).is .stampON (some u) := by
    rw [Bool.eq_iff_iff, calm_stampON f' calm' own', calm_stampON f calm own]
    simp only [Marked, finder, adjacent]
  refine ⟨rfl, fun x => ?_, fun x read u => ?_, fun x read u => ?_⟩
  · cases x
    case groupC => exact calm_label f' calm' hv
    all_goals rfl
  · obtain _ | u := u
    · rfl
    cases x
    case groupsC => exact (groups u).trans (get hv .groupsC (by decide) (some u)).symm
    case groupDC => exact (groupD u).trans (get hv .groupDC (by decide) (some u)).symm
    case stamp1C => exact (stamp1 u).trans (get hv .stamp1C (by decide) (some u)).symm
    all_goals first | rfl | exact absurd (by decide) read
  · obtain _ | u := u
    · rfl
    cases x
    case stampONC => exact (stampON u).trans (is hv .stampONC (by decide) (some u)).symm
    case priorC =>
      exact (calm_prior f' calm' hv).trans ((is hv .priorC (by decide) (some u)).trans (calm_prior f calm hv)).symm
    all_goals first | rfl | exact absurd rfl read

/-- If no group has a candidate, the copy after the next execution of Merge is in Cgoal. -/
theorem tail (ok : (grouping k).NoError G parent c) (done : Terminal G (alone G parent (grouping k).A) c)
    (ok' : (grouping k).NoError G parent d) (done' : Terminal G (alone G parent (grouping k).A) d)
    (calm : ∀ i j, ¬ Candidate G k c i j) (next : ∀ v, Kept 21 ((grouping k).copied G c v) (d v)) :
    (grouping k).Goal G parent ((grouping k).copied G d) := by
  refine ⟨lemma_16 ok' done', fun v hv => ?_, settled_iff.2 ((settled_iff.1 done').alike fun v => ?_)⟩
  · rw [copied_node hv]
    simp [grouping, Vars.copyDiffers, Vars.copy, Arr.original, Flags.original]
  · by_cases hv : v ∈ G.nodes
    · rw [copied_node hv]
      exact calm_next (finished ok done) (finished ok' done') calm
        (fun v hv => copied_node (k := k) (c := c) hv ▸ next v) hv
    · rw [show (grouping k).copied G d v = d v from if_neg hv]
      exact ⟨rfl, fun _ => rfl, fun _ _ _ => rfl, fun _ _ _ => rfl⟩

end KGroup.Merge
