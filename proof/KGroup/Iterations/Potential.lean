import KGroup.Iterations.Counting
import KGroup.Merge.Groups

/-!
# The potential of Lemma 22

A group counts 2, and 1 more if it is prior or black. A merge turns at least 4 into 3. Without a merge no group becomes
prior, and none becomes black, since a group gives up being prior only when it is nobody's candidate any more.

Suppose that some group has a candidate, and that two iterations make no merge. Take the first such group, in the order
in which targets are chosen. All its candidates target it, so after one iteration only mergeable ones are left. If one
were left, the group would still be first, and would merge with its target. So it is now neither prior nor black.
-/

namespace KGroup.Iterations
open Merge Network

section
variable (G : Network) (k : Nat) (c : Config Vars)

/-- The group is prior, or else black: it has a candidate that is not prior either. -/
def PriorOrBlack (i : Nat) : Prop := IsGroup G c i ∧ (IsPrior c i ∨ ∃ j, Candidate G k c i j ∧ ¬ IsPrior c j)

/-- 2 · groups + prior groups + black groups. -/
noncomputable def potential : Nat := 2 * G.count (IsGroup G c) + G.count (PriorOrBlack G k c)

/-- The two things that the potential needs of a configuration without error. -/
structure Coherent : Prop where
  leader : ∀ v ∈ G.nodes, IsGroup G c (label c v)
  symm : ∀ {i j}, Candidate G k c i j → Candidate G k c j i

/-- The group merges, and lends its label to the union. -/
private def Absorbs (i : Nat) : Prop := ∃ j, MergesWith G k c i j ∧ i < j

end

variable {G : Network} {k : Nat} {c c' c'' : Config Vars} {i j : Nat}

theorem Coherent.isGroup (ok : Coherent G k c) (near : Near G k c i j) : IsGroup G c i :=
  have ⟨a, _, ⟨mem, eq⟩, _⟩ := near.adjacent
  eq ▸ ok.leader a mem

theorem two_le_potential (ok : Coherent G k c) : 2 ≤ potential G k c := by
  have ⟨v, mem⟩ := List.exists_mem_of_length_pos (Nat.lt_of_lt_of_le (by decide) G.two)
  have := count_pos (ok.leader v mem).1 (ok.leader v mem)
  unfold potential; omega

theorem potential_le : potential G k c ≤ 3 * G.groupCount (label c) := by
  have : G.count (PriorOrBlack G k c) ≤ G.count (IsGroup G c) := count_mono fun _ => And.left
  have : G.count (IsGroup G c) ≤ G.groupCount (label c) :=
    count_le_length Eq (fun _ _ _ a b => a.trans b.symm) fun i h =>
      ⟨i, List.mem_eraseDups.2 (List.mem_map.2 ⟨i, h⟩), rfl⟩
  unfold potential; omega

section
variable (ok : Coherent G k c) (step : Iteration G k c c')
include ok step

private theorem was_group (group : IsGroup G c' i) : IsGroup G c i ∧ (Absorbs G k c i ∨ ¬ Merges G k c i) := by
  by_cases merges : Merges G k c (label c i)
  · have ⟨j, h⟩ := merges
    have := group.2.symm.trans (step.merged _ j i h (.self group.1))
    have := h.1.near.ne
    have := (ok.isGroup h.1.near.symm).2
    have own : label c i = i := by grind
    exact ⟨⟨group.1, own⟩, .inl ⟨j, own ▸ h, by omega⟩⟩
  · have own := (step.kept _ i merges (.self group.1)).symm.trans group.2
    exact ⟨⟨group.1, own⟩, .inr (own ▸ merges)⟩

omit ok in
private theorem members (alone : ¬ Merges G k c i) : Member G c' i = Member G c i := by
  refine funext fun v => propext ⟨fun ⟨mem, eq⟩ => ⟨mem, ?_⟩, fun h => ⟨h.1, step.kept i v alone h⟩⟩
  by_cases merges : Merges G k c (label c v)
  · have ⟨j, h⟩ := merges
    have := step.merged _ j v h (.self mem)
    obtain rfl | rfl : i = label c v ∨ i = j := by omega
    · rfl
    · exact (alone ⟨_, h.symm⟩).elim
  · exact (step.kept _ v merges (.self mem)).symm.trans eq

omit ok in
private theorem near_iff (hi : ¬ Merges G k c i) (hj : ¬ Merges G k c j) : Near G k c' i j ↔ Near G k c i j := by
  constructor <;> refine fun ⟨ne, adjacent, close⟩ => ⟨ne, ?_, ?_⟩ <;>
    simp only [Adjacent, members step hi, members step hj] at adjacent close ⊢ <;> assumption

omit ok in
private theorem was_candidate (hi : ¬ Merges G k c i) (hj : ¬ Merges G k c j) (h : Candidate G k c' i j) :
    Candidate G k c i j ∧ ¬ Refuted G k c i j :=
  have near := (near_iff step hi hj).1 h.1
  have no := not_or.1 (mt (step.stamped i j near hi hj).2 h.2)
  ⟨⟨near, no.1⟩, no.2⟩

/-- A group that keeps a candidate stays prior, or not prior. -/
private theorem prior_iff (hi : ¬ Merges G k c i) (hj : ¬ Merges G k c j) (h : Candidate G k c' i j) :
    IsPrior c' i ↔ IsPrior c i := by
  have near := (near_iff step hi hj).1 h.1
  rw [step.prior i (ok.isGroup near)]
  exact ⟨fun p => (p.resolve_left hi).1, fun p => .inr ⟨p, j, near, h.2⟩⟩

private theorem was_priorOrBlack (ok' : Coherent G k c') (h : PriorOrBlack G k c' i) :
    PriorOrBlack G k c i ∨ Absorbs G k c i := by
  have ⟨group, absorbs⟩ := was_group ok step h.1
  refine absorbs.symm.imp_left fun hi => ⟨group, h.2.imp (fun p => (((step.prior i group).1 p).resolve_left hi).1) ?_⟩
  intro ⟨j, candidate, plain⟩
  have hj : ¬ Merges G k c j := fun merges =>
    plain ((step.prior j (was_group ok step (ok'.isGroup candidate.1.symm)).1).2 (.inl merges))
  exact ⟨j, (was_candidate step hi hj candidate).1, mt (prior_iff ok step hj hi (ok'.symm candidate)).2 plain⟩

/-- Each merge lowers the potential. -/
private theorem potential_merges (ok' : Coherent G k c') :
    potential G k c' + G.count (Absorbs G k c) ≤ potential G k c := by
  let Absorbed j := ∃ i, MergesWith G k c j i ∧ i < j
  have : G.count (IsGroup G c') + G.count Absorbed ≤ G.count (IsGroup G c) :=
    count_add_le (fun _ h => (was_group ok step h).1) fun j ⟨i, h, _⟩ =>
      have group := ok.isGroup h.1.near
      ⟨group, fun still => by have := step.merged j i j h group; have := still.2; omega⟩
  have : G.count (Absorbs G k c) ≤ G.count Absorbed :=
    count_le_count (MergesWith G k c) (fun _ _ _ a b => a.2.1.unique b.2.1) fun i ⟨j, h, lt⟩ =>
      ⟨j, (ok.isGroup h.1.near.symm).1, ⟨i, h.symm, lt⟩, h⟩
  have : G.count (PriorOrBlack G k c') ≤ G.count (PriorOrBlack G k c) + G.count (Absorbs G k c) :=
    count_le_add fun _ => was_priorOrBlack ok step ok'
  unfold potential; omega

theorem potential_never_rises (ok' : Coherent G k c') : potential G k c' ≤ potential G k c :=
  Nat.le_trans (Nat.le_add_right _ _) (potential_merges ok step ok')

private theorem no_merge (ok' : Coherent G k c') (same : potential G k c ≤ potential G k c') (i : Nat) :
    ¬ Merges G k c i := by
  have absorbs {i j} (h : MergesWith G k c i j) : ¬ i < j := fun lt => by
    have := count_pos (P := Absorbs G k c) (ok.isGroup h.1.near).1 ⟨j, h, lt⟩
    have := potential_merges ok step ok'
    omega
  intro ⟨j, h⟩
  have := absorbs h; have := absorbs h.symm; have := h.1.near.ne
  omega

theorem potential_falls (ok' : Coherent G k c') (ok'' : Coherent G k c'') (step' : Iteration G k c' c'')
    (busy : ∃ i j, Candidate G k c i j) : potential G k c'' < potential G k c := by
  refine Nat.lt_of_not_le fun same => ?_
  have := potential_never_rises ok step ok'
  have := potential_never_rises ok' step' ok''
  have alone := no_merge ok step ok' (by omega)
  have ⟨j, ⟨i, candidate⟩, first⟩ := exists_first c busy
  have was {a b} := was_candidate (i := a) (j := b) step (alone a) (alone b)
  have saturated a : ¬ Candidate G k c' j a := fun h => by
    have ⟨b, targets⟩ := h.targets
    have ⟨old, stands⟩ := was targets.1
    have mergeable : Mergeable G k c j b := Classical.not_not.1 fun no =>
      stands ⟨.inr ⟨ok.symm old, fun m h => first m ⟨b, ok.symm h⟩⟩, no⟩
    refine no_merge ok' step' ok'' (by omega) j ⟨b, targets, ⟨ok'.symm targets.1, fun m other => ?_⟩, ?_⟩
    · simpa only [Before, prior_iff ok step (alone _) (alone _) h,
        prior_iff ok step (alone _) (alone _) (ok'.symm other)] using first m ⟨b, (was (ok'.symm other)).1⟩
    · unfold Mergeable InBoth at mergeable ⊢
      rwa [members step (alone j), members step (alone b)]
  have group := ok.isGroup candidate.1
  have before : PriorOrBlack G k c j :=
    ⟨group, Classical.or_iff_not_imp_left.2 fun plain => ⟨i, candidate, mt (first i ⟨j, ok.symm candidate⟩).1 plain⟩⟩
  have after : ¬ PriorOrBlack G k c' j := by
    rintro ⟨_, prior | ⟨a, h, _⟩⟩
    · have ⟨_, a, near, unstamped⟩ := ((step.prior j group).1 prior).resolve_left (alone j)
      exact saturated a ⟨(near_iff step (alone j) (alone a)).2 near, unstamped⟩
    · exact saturated a h
  have : G.count (PriorOrBlack G k c') + G.count (· = j) ≤ G.count (PriorOrBlack G k c) :=
    count_add_le (fun a h => (was_priorOrBlack ok step ok' h).resolve_right fun ⟨b, h, _⟩ => alone a ⟨b, h⟩)
      fun _ eq => eq ▸ ⟨before, after⟩
  have := count_pos (P := (· = j)) group.1 rfl
  have : G.count (IsGroup G c') ≤ G.count (IsGroup G c) := count_mono fun _ h => (was_group ok step h).1
  unfold potential at *; omega

end
end KGroup.Iterations
