import KGroup.Loop.Handover

/-!
# Lemmas 10 and 11: from a safe configuration to the end

An execution of A or P that takes `r` rounds alone takes at most `2r` in the loop. Its end is detected in 7(D + 1) more,
and the next execution has begun after another 3(D + 1). An execution that merely ends does so within some number of
rounds, so the same argument serves where A and P have no bounds.
-/

namespace KGroup.Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X) {Legitimate : Config σ → Prop} {s D TP RA LA : Nat}
variable (fair : R.e.Fair) (diameter : G.Diameter D)
include fair diameter

private theorem initializes (safety : X.Safety G R.parent Legitimate) (safe : R.SafeP s) :
    ∃ f : Execution G (alone G R.parent X.P), f.Fair ∧ ∀ r t, f.EndsWithin r →
      (∀ j, Terminal G (alone G R.parent X.P) (f.cfg j) → X.NoError G R.parent (f.cfg j)) →
      R.e.Rounds (2 * r + 10 * (D + 1)) s t → ∃ i, s ≤ i ∧ i ≤ t ∧ R.SafeA i := by
  have ⟨f, _, fairer, detects⟩ := safe.working.detects safe.1.1 fair safety diameter
  refine ⟨f, fairer, fun r t ends clears rounds => ?_⟩
  have ⟨u, first, rest⟩ := rounds.cut (2 * r + 7 * (D + 1)) (3 * (D + 1))
  have ⟨i, a, b, detected, same⟩ := detects r u ends first
  have ok : X.NoError G R.parent (R.vars i) := same ▸ clears _ (same ▸ detected.ended)
  have over : R.Handover .P (R.vars i) (R.vars i) := ⟨detected.ended, ok, fun _ h => safety.reach h ok, rfl⟩
  have ⟨j, c, d, next⟩ := detected.hands_over over diameter rfl (rest.earlier b)
  exact ⟨j, by omega, d, (next.resolve_left (nomatch ·.1)).2.1⟩

/-- One iteration, of which some steps may have been made since `c`. -/
private theorem iterates {c : Config σ} (safety : X.Safety G R.parent Legitimate) (safe : R.SafeA s)
    (begun : Reach G (alone G R.parent X.A) c (R.vars s)) :
    ∃ f : Execution G (alone G R.parent X.A), f.cfg 0 = c ∧ f.Fair ∧ ∀ r t, f.EndsWithin r →
      R.e.Rounds (2 * r + 10 * (D + 1)) s t → ∃ i, s ≤ i ∧ i ≤ t ∧ (R.Final i ∨
        ∃ j, Terminal G (alone G R.parent X.A) (f.cfg j) ∧ ¬ X.Goal G R.parent (f.cfg j) ∧ R.SafeA i ∧
          Reach G (alone G R.parent X.A) (X.copied G (f.cfg j)) (R.vars i)) := by
  have ⟨g, start, fairer, detects⟩ := safe.working.detects safe.1.1 fair safety diameter
  have ⟨f, start, fairer, contains, bounds⟩ := fairer.rest_of (start ▸ begun)
  refine ⟨f, start, fairer, fun r t ends rounds => ?_⟩
  have ⟨u, first, rest⟩ := rounds.cut (2 * r + 7 * (D + 1)) (3 * (D + 1))
  have ⟨i, a, b, detected, same⟩ := detects r u (bounds r ends) first
  have ok := detected.noError rfl
  have over : R.Handover .A (R.vars i) (X.copied G (R.vars i)) :=
    ⟨detected.ended, ok, fun _ h => safety.reach h (safety.shiftableConvergence _ ok detected.ended), rfl⟩
  have ⟨n, c, d, next⟩ := detected.hands_over over diameter rfl (rest.earlier b)
  have ⟨j, eq⟩ := contains (i - s)
  refine ⟨n, by omega, d, next.imp (·.2) fun h => ⟨j, ?_⟩⟩
  exact eq.trans same ▸ ⟨detected.ended, h.1 rfl, h.2⟩

theorem lemma_10 (needs : X.Requirements G R.parent Legitimate TP RA LA) :
    R.e.LeadsTo R.SafeP R.SafeA (2 * TP + 10 * (D + 1)) := fun _ t safe =>
  have ⟨f, fairer, runs⟩ := R.initializes fair diameter needs.toSafety safe
  runs TP t (needs.initialization f fairer).1 (needs.initialization f fairer).2

theorem lemma_11 (needs : X.Requirements G R.parent Legitimate TP RA LA) :
    R.e.LeadsTo R.SafeA R.Final (2 * RA + 10 * (LA * (D + 1))) := by
  suffices ∀ l r c, X.Converges G R.parent l r c → R.e.LeadsTo
      (fun s => R.SafeA s ∧ Reach G (alone G R.parent X.A) c (R.vars s)) R.Final (2 * r + 10 * (l * (D + 1))) from
    fun s t safe => this LA RA _ (needs.loopConvergence _ safe.2.2) s t ⟨safe, .refl⟩
  intro l
  induction l with
  | zero => exact fun _ _ => False.elim
  | succ l ih =>
    intro r c converges s t ⟨safe, begun⟩ rounds
    have ⟨f, start, fairer, runs⟩ := R.iterates fair diameter needs.toSafety safe begun
    have ⟨q, le, ends, next⟩ := converges f start fairer
    rw [Nat.succ_mul l] at rounds
    have ⟨u, first, rest⟩ := rounds.cut (2 * q + 10 * (D + 1)) (2 * (r - q) + 10 * (l * (D + 1)))
    obtain ⟨i, a, b, final | ⟨j, ended, short, again⟩⟩ := runs q u ends first
    · exact ⟨i, a, Nat.le_trans b rest.le, final⟩
    · exact (ih _ _ ((next j ended).resolve_left short) i t again (rest.earlier b)).imp
        fun _ h => ⟨Nat.le_trans a h.1, h.2⟩

theorem lemma_10_ends (needs : X.RequirementsUntimed G R.parent Legitimate) (safe : R.SafeP s) :
    ∃ t, s ≤ t ∧ R.SafeA t := by
  have ⟨f, fairer, runs⟩ := R.initializes fair diameter needs.toSafety safe
  have ⟨r, ended, ok⟩ := needs.initialization f fairer
  have ⟨t, rounds⟩ := fair.rounds (2 * r + 10 * (D + 1)) s
  refine (runs r t (endsWithin_of_terminal ended) (fun j also => ?_) rounds).imp fun _ h => ⟨h.1, h.2.2⟩
  rwa [← terminal_stays also (Nat.le_max_left j r), terminal_stays ended (Nat.le_max_right j r)]

theorem lemma_11_ends (needs : X.RequirementsUntimed G R.parent Legitimate) (safe : R.SafeA s) :
    ∃ t, s ≤ t ∧ R.Final t := by
  obtain ⟨c, converges, begun⟩ : ∃ c, X.ConvergesUntimed G R.parent c ∧ Reach G (alone G R.parent X.A) c (R.vars s) :=
    ⟨_, needs.loopConvergence _ safe.2.2, .refl⟩
  induction converges generalizing s with
  | intro ends _ ih =>
    have ⟨f, start, fairer, runs⟩ := R.iterates fair diameter needs.toSafety safe begun
    have ⟨r, ended⟩ := ends f start fairer
    have ⟨t, rounds⟩ := fair.rounds (2 * r + 10 * (D + 1)) s
    obtain ⟨i, a, _, final | ⟨j, ended, short, safe, begun⟩⟩ := runs r t (endsWithin_of_terminal ended) rounds
    · exact ⟨i, a, final⟩
    · exact (ih f start fairer j ended short safe begun).imp fun _ h => ⟨Nat.le_trans a h.1, h.2⟩

end KGroup.Loop.Run
