import KGroup.Basic.During
import KGroup.Basic.Reach
import KGroup.Tree.Existence

/-!
# One algorithm running inside another

While a phase `W` of an execution lasts, let part of the state make steps of an algorithm `A`, and let any `q` rounds
serve every process of `A`. Those steps begin a fair execution of `A`: if the phase ends, any fair execution continues
them. So a bound on the rounds of `A` holds within the phase, times `q`.
-/

namespace KGroup
variable {σ τ : Type} {G : Network} {A : Algorithm σ} {B : Algorithm τ}

/-- Between times `s` and `t` of the sequence `x`, the process `v` makes a move of `A` or is disabled. -/
def Served (G : Network) (A : Algorithm σ) (x : Nat → Config σ) (s t v : Nat) : Prop :=
  ∃ i, s ≤ i ∧ i ≤ t ∧ (i < t ∧ v ∈ G.nodes ∧ A (x i) v = some (x (i + 1) v) ∨ ¬ Enabled G A (x i) v)

namespace Execution

/-- Finitely many steps begin a fair execution. -/
theorem extend (n : Nat) (x : Nat → Config σ) (steps : ∀ i < n, Step G A (x i) (x (i + 1))) :
    ∃ f : Execution G A, f.Fair ∧ ∀ i ≤ n, f.cfg i = x i := by
  induction n generalizing x with
  | zero =>
    have ⟨f, start, fair⟩ := exists_fair (G := G) A (x 0)
    exact ⟨f, fair, fun i le => Nat.le_zero.1 le ▸ start⟩
  | succ n ih =>
    have ⟨f, fair, same⟩ := ih (fun i => x (i + 1)) fun i _ => steps (i + 1) (by omega)
    have step : Step G A (x 0) (f.cfg 0) := same 0 (Nat.zero_le n) ▸ steps 0 (by omega)
    exact ⟨f.cons _ step, fair.cons step, fun | 0, _ => rfl | i + 1, _ => same i (by omega)⟩

theorem project {e : Execution G B} (fair : e.Fair) (x : Nat → Config σ) (W : Nat → Prop) (s q : Nat)
    (steps : ∀ t, W t → Step G A (x t) (x (t + 1)))
    (served : ∀ a b, e.Rounds q a b → (∀ i, a ≤ i → i ≤ b → W i) → ∀ v, Served G A x a b v) :
    ∃ f : Execution G A, f.Fair ∧ f.cfg 0 = x s ∧
      (∀ t, s ≤ t → (∀ i, s ≤ i → i < t → W i) → f.cfg (t - s) = x t) ∧
      ∀ r, f.EndsWithin r → e.After W s (q * r) fun t => Terminal G A (x t) := by
  have round (y : Nat → Config σ) (stepped : ∀ t, Step G A (y t) (y (t + 1))) a b (rounds : e.Rounds q (s + a) (s + b))
      (phase : ∀ i, s ≤ i → i ≤ s + b → W i) (same : ∀ i ≤ b, y i = x (s + i)) : (ofSteps y stepped).Round a b := by
    refine ⟨by have := rounds.le; omega, fun v => ?_⟩
    have ⟨j, c, d, h⟩ := served _ _ rounds (fun i _ => phase i (by omega)) v
    obtain ⟨i, rfl⟩ : ∃ i, j = s + i := ⟨j - s, by omega⟩
    refine ⟨i, by omega, by omega, h.imp (fun h => ⟨by omega, ?_⟩) fun h => ?_⟩
    · simpa only [ofSteps, same i (by omega), same (i + 1) (by omega), Nat.add_assoc] using h.2
    · simpa only [ofSteps, same i (by omega)] using h
  obtain ⟨y, stepped, fairer, same⟩ : ∃ y stepped, (ofSteps (G := G) (A := A) y stepped).Fair ∧
      ∀ t, (∀ i, s ≤ i → i < s + t → W i) → y t = x (s + t) := by
    by_cases ever : ∀ i, s ≤ i → W i
    · refine ⟨fun t => x (s + t), fun t => steps _ (ever _ (by omega)), fair_of_rounds fun a => ?_, fun _ _ => rfl⟩
      have ⟨t, rounds⟩ := fair.rounds q (s + a)
      exact ⟨t, round _ _ a t (rounds.later (by omega)) (fun i le _ => ever i le) fun _ _ => rfl⟩
    · obtain ⟨t, le, over⟩ : ∃ t, s ≤ t ∧ ¬ W t := by simpa using ever
      have ⟨u, _, _, over, first⟩ := (first_or_never (¬ W ·) s t).resolve_right (· t le (Nat.le_refl t) over)
      have ⟨f, fair, same⟩ := extend (G := G) (A := A) (u - s) (fun t => x (s + t)) fun i _ =>
        steps _ (Classical.not_not.1 (first _ (by omega) (by omega)))
      refine ⟨f.cfg, f.step_cases, fun v t => (fair v t).imp fun i h => ⟨h.1, h.2.imp_left (f.move i v)⟩, ?_⟩
      exact fun t phase => same t (Nat.le_of_not_lt fun _ => over (phase u ‹_› (by omega)))
  have rounds r b (rounds : e.Rounds (q * r) s (s + b)) (phase : ∀ i, s ≤ i → i ≤ s + b → W i) :
      (ofSteps y stepped).Rounds r 0 b := by
    induction r generalizing b with
    | zero => exact Nat.zero_le b
    | succ r ih =>
      have ⟨m, first, last⟩ := Rounds.split (r := q * r) (q := q) rounds
      obtain ⟨a, rfl⟩ := Nat.exists_eq_add_of_le first.le
      have := last.le
      exact (ih a first fun i c _ => phase i c (by omega)).snoc
        (round y stepped a b last phase fun i _ => same i fun j c _ => phase j c (by omega))
  refine ⟨_, fairer, same 0 (by omega), fun t le phase => ?_, fun r ends t many phase => ?_⟩
  · obtain ⟨b, rfl⟩ := Nat.exists_eq_add_of_le le
    rw [Nat.add_sub_cancel_left]
    exact same b phase
  · obtain ⟨b, rfl⟩ := Nat.exists_eq_add_of_le many.le
    show Terminal G A (x (s + b))
    exact same b (fun i c _ => phase i c (by omega)) ▸ ends b (rounds r b many phase)

end Execution
end KGroup
