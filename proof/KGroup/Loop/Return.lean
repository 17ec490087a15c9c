import KGroup.Basic.Projection
import KGroup.Loop.Falling
import KGroup.Loop.Waiting

/-!
# The root returns to colour 0 (Lemmas 5 and 1)

While the network waits at colour 3, nothing outranks L7, so each round of the loop is a round of A. That lasts for at
most R_A rounds. If every move of A leaves something to copy, as when each output has a copy, it lasts for one round,
and the bounds are the paper's O(D). Lemma 1 follows the root through its colours.
-/

namespace KGroup

/-- A move of A from a state with nothing to copy leaves something to copy. -/
def Parts.MovesShow {σ : Type} (X : Parts σ) : Prop :=
  ∀ v x, X.A v = some x → X.copyDiffers v.vars = false → X.copyDiffers x = true

namespace Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X) {L : Config σ → Prop} {D TP RA LA s t m a i : Nat}

private theorem waiting_step (i : Nat) (h : R.Waiting i) :
    Step G (alone G R.parent X.A) (R.vars i) (R.vars (i + 1)) := fun v => by
  obtain same | ⟨hv, l, -, guard, effect⟩ := R.stays_or_ran i v
  · exact .inl same.2.2.2
  refine R.vars_step fun _ => ⟨h.mode v hv, ?_⟩
  rcases h.guard hv guard with rfl | rfl | rfl <;> simp [effect.1, h.three v hv]

private theorem waiting_served (s t : Nat) (round : R.e.Rounds 1 s t) (h : ∀ i, s ≤ i → i ≤ t → R.Waiting i) (v : Nat) :
    Served G (alone G R.parent X.A) R.vars s t v := by
  have ⟨i, si, it, served⟩ := (rounds_one.1 round).2 v
  refine ⟨i, si, it, Classical.or_iff_not_imp_right.2 fun on => ?_⟩
  have ⟨hv, on⟩ := Classical.not_not.1 on
  have due := (h i si it).guard_a hv on
  have ⟨lt, moves⟩ := served.resolve_right (· ((R.enabled_iff i v).2 ⟨hv, _, due⟩))
  obtain ⟨l, le, guard, effect⟩ := R.ran_of_due (k := 9) moves (R.due .l7 due)
  rcases (h i si it).guard hv guard with rfl | rfl | rfl <;> try exact absurd le (by decide)
  obtain ⟨x, eq⟩ : ∃ x, X.A (R.inner i v) = some x := Option.isSome_iff_exists.1 on
  exact ⟨lt, hv, eq.trans (by simp [effect.2.2.2, eq])⟩

/-- A ends within `a` rounds of `s` if the network waits all that time. -/
private def Drains (s a : Nat) : Prop := R.Waiting s → R.e.After R.Waiting s a R.EndedA

private theorem drains_of_shows (shows : X.MovesShow) : R.Drains s 1 := by
  intro _ t round h v on
  have still {i} (si : s ≤ i) (it : i < t) (v : Nat) (hv : v ∈ G.nodes) :
      alone G R.parent X.A (R.vars i) v ≠ some (R.vars (i + 1) v) := fun runs => by
    simpa [(h (i + 1) (by omega) it).copied v hv] using shows _ _ runs ((h i si (by omega)).copied v hv)
  obtain ⟨i, si, it, ⟨lt, hv, runs⟩ | off⟩ := R.waiting_served s t round h v
  · exact still si lt v hv runs
  have same : R.vars t = R.vars i := keeps (P := (R.vars · = R.vars i)) it rfl fun j _ jt same =>
    (funext fun w => (R.waiting_step j (h j (by omega) (by omega)) w).resolve_right fun ⟨hw, runs⟩ =>
      still (by omega) jt w hw runs).trans same
  exact off (same ▸ on)

private theorem drains_as_alone (fair : R.e.Fair) (s : Nat) :
    ∃ f : Execution G (alone G R.parent X.A), f.cfg 0 = R.vars s ∧ f.Fair ∧ ∀ a, f.EndsWithin a → R.Drains s a :=
  have ⟨f, fairer, start, _, ends⟩ := project fair R.vars R.Waiting s 1 R.waiting_step R.waiting_served
  ⟨f, start, fairer, fun a bound _ => (ends a bound).mono⟩

private theorem drains_of_bound (fair : R.e.Fair) (needs : X.Requirements G R.parent L TP RA LA) : R.Drains s RA := by
  intro waiting
  have ⟨f, start, fairer, drains⟩ := R.drains_as_alone fair s
  have converges := needs.loopConvergence _ waiting.noError
  cases LA with
  | zero => exact converges.elim
  | succ _ => have ⟨_, le, ends, _⟩ := converges f start fairer; exact drains RA (ends.mono le) waiting

private theorem drains_in_the_end (fair : R.e.Fair) (needs : X.RequirementsUntimed G R.parent L) (s : Nat) :
    ∃ a, R.Drains s a := by
  by_cases waiting : R.Waiting s
  · have ⟨f, start, fairer, drains⟩ := R.drains_as_alone fair s
    have ⟨ends, _⟩ := needs.loopConvergence _ waiting.noError
    exact (ends f start fairer).imp fun a ended => drains a (endsWithin_of_terminal ended)
  · exact ⟨0, (absurd · waiting)⟩

/-- The goal of Lemma 5. -/
def PastThree (i : Nat) : Prop := R.cl i R.root = 0 ∨ R.cl i R.root = 4 ∨ R.Final i

variable (hD : G.Diameter D)
include hD

private theorem leaves_three (safety : X.Safety G R.parent L) (start : R.cl s R.root = 3)
    (first : R.e.Rounds (2 * D) s m) (drains : R.Drains m a) (rest : R.e.Rounds (a + 4 * D + 4) m t) :
    ∃ i, s ≤ i ∧ i ≤ t ∧ R.PastThree i := Classical.byContradiction fun no => by
  have never : R.e.During s t 0 0 (¬ R.PastThree ·) := fun i x y q => no ⟨i, x, y, q⟩
  have three := never.keeps (Q := (R.cl · R.root = 3)) start fun i _ no _ => by
    have := R.cl_step i R.root; have := mt Or.inl no; have := mt (Or.inr ∘ Or.inl) no; omega
  have known := (never.and (R.waiting_of_three hD safety three)).shift first
  have ended : R.e.During m t a (2 * D + 2) fun i => R.Waiting i ∧ R.EndedA i := fun i x y =>
    have waiting j (mj : m ≤ j) (ji : j ≤ i) := (known j mj (y.earlier ji)).2
    ⟨waiting i x.le (Nat.le_refl i), drains (waiting m (Nat.le_refl m) x.le) i x waiting⟩
  exact ((known.and (R.final_of_ended hD ended)).imp fun i x => x.1.1 (.inr (.inr x.2))).absurd rest

private theorem from_three (safety : X.Safety G R.parent L) (drains : ∀ s, R.Drains s a) :
    R.e.LeadsTo (R.cl · R.root = 3) R.PastThree (a + 6 * D + 4) := fun _ _ start rounds =>
  have ⟨m, first, rest⟩ := rounds.cut (2 * D) (a + 4 * D + 4)
  R.leaves_three hD safety start first (drains m) rest

theorem lemma_5 (safety : X.Safety G R.parent L) (shows : X.MovesShow) :
    R.e.LeadsTo (R.cl · R.root = 3) R.PastThree (6 * D + 5) :=
  (R.from_three hD safety fun _ => R.drains_of_shows shows).mono (by omega)

theorem lemma_5_general (fair : R.e.Fair) (needs : X.Requirements G R.parent L TP RA LA) :
    R.e.LeadsTo (R.cl · R.root = 3) R.PastThree (RA + 6 * D + 4) :=
  R.from_three hD needs.toSafety fun _ => R.drains_of_bound fair needs

private theorem from_four : R.e.LeadsTo (R.cl · R.root = 4) (R.cl · R.root = 0) (4 * D + (D + 1)) :=
  (R.lemma_6 hD).trans (.or (.of_imp fun _ => id) (R.lemma_7 hD))

private theorem to_three :
    R.e.LeadsTo (fun _ => True) (fun i => R.cl i R.root = 0 ∨ R.cl i R.root = 3) (6 * D + 2 + 2) := by
  refine .imp (.or ((R.lemma_2 hD).trans (.or (.of_imp fun _ => .inl) R.lemma_3)) (.or (R.lemma_3.mono (by omega))
    (.or (((R.from_four hD).imp (fun _ => id) fun _ => .inl).mono (by omega)) (.of_imp fun _ => id)))) ?_ fun _ => id
  intro i _
  have := R.cl_le i R.tree.root_mem
  omega

private theorem from_past_three :
    R.e.LeadsTo R.PastThree (fun i => R.cl i R.root = 0 ∨ R.Final i) (4 * D + (D + 1)) :=
  .or (.of_imp fun _ => .inl) (.or ((R.from_four hD).imp (fun _ => id) fun _ => .inl) (.of_imp fun _ => .inr))

private theorem returns (five : R.e.LeadsTo (R.cl · R.root = 3) R.PastThree a) :
    R.e.LeadsTo (fun _ => True) (fun i => R.cl i R.root = 0 ∨ R.Final i) (a + 11 * D + 5) :=
  (((R.to_three hD).trans (.or (.of_imp fun _ => .inl) five)).trans (R.from_past_three hD)).mono (by omega)

theorem lemma_1 (safety : X.Safety G R.parent L) (shows : X.MovesShow) :
    R.e.LeadsTo (fun _ => True) (fun i => R.cl i R.root = 0 ∨ R.Final i) (17 * D + 10) :=
  (R.returns hD (R.lemma_5 hD safety shows)).mono (by omega)

theorem lemma_1_general (fair : R.e.Fair) (needs : X.Requirements G R.parent L TP RA LA) :
    R.e.LeadsTo (fun _ => True) (fun i => R.cl i R.root = 0 ∨ R.Final i) (RA + 17 * D + 9) :=
  (R.returns hD (R.lemma_5_general hD fair needs)).mono (by omega)

theorem lemma_1_ends (fair : R.e.Fair) (needs : X.RequirementsUntimed G R.parent L) :
    ∃ i, R.cl i R.root = 0 ∨ R.Final i := by
  obtain ⟨s, -, zero | three⟩ := (R.to_three hD).eventually (s := 0) fair trivial
  · exact ⟨s, .inl zero⟩
  have ⟨m, first⟩ := fair.rounds (2 * D) s
  have ⟨a, drains⟩ := R.drains_in_the_end fair needs m
  have ⟨t, rest⟩ := fair.rounds (a + 4 * D + 4) m
  have ⟨i, _, _, past⟩ := R.leaves_three hD needs.toSafety three first drains rest
  exact ((R.from_past_three hD).eventually fair past).imp fun _ => And.right

end Loop.Run
end KGroup
