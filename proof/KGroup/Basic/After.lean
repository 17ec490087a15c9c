import KGroup.Basic.Rounds

/-!
# Progress during a phase

A phase lasts while a condition `W` holds. Its progress is a chain of lasting facts, each of which one process brings
about by its next move, and so within a round.
-/

namespace KGroup.Execution
variable {σ : Type} {G : Network} {A : Algorithm σ}

/-- From `r` rounds after `s` on, `P` holds, for as long as `W` has held since `s`. -/
def After (e : Execution G A) (W : Nat → Prop) (s r : Nat) (P : Nat → Prop) : Prop :=
  ∀ t, e.Rounds r s t → (∀ i, s ≤ i → i ≤ t → W i) → P t

namespace After
variable {e : Execution G A} {W K Q : Nat → Prop} {s r q : Nat}

theorem mono (h : e.After W s r K) (le : r ≤ q := by omega) : e.After W s q K := fun t rounds => h t (rounds.fewer le)

theorem and (a : e.After W s r K) (b : e.After W s r Q) : e.After W s r fun t => K t ∧ Q t :=
  fun t rounds phase => ⟨a t rounds phase, b t rounds phase⟩

theorem all {S : Nat → Prop} {P : Nat → Nat → Prop} (h : ∀ v, S v → e.After W s r (P · v)) :
    e.After W s r fun t => ∀ v, S v → P t v :=
  fun t rounds phase v mem => h v mem t rounds phase

/-- Given `K`, the fact `Q` lasts, and until it holds `v` is enabled and any move of `v` brings it about. -/
theorem step (known : e.After W s r K) (v : Nat) (lasts : ∀ t, W t → K t → Q t → Q (t + 1))
    (enabled : ∀ t, W t → K t → ¬ Q t → Enabled G A (e.cfg t) v)
    (moves : ∀ t, W t → K t → ¬ Q t → e.moves t v → Q (t + 1)) : e.After W s (r + 1) Q := by
  intro t rounds phase
  have ⟨m, first, last⟩ := rounds.last
  have w (i : Nat) (a : m ≤ i) (b : i ≤ t) : W i := phase i (Nat.le_trans first.le a) b
  have k (i : Nat) (a : m ≤ i) (b : i ≤ t) : K i := known i (first.later a) fun j c d => phase j c (by omega)
  have kept (i : Nat) (a : m ≤ i) (b : i ≤ t) (goal : Q i) : Q t :=
    keeps b goal fun j c d => lasts j (w j (by omega) (by omega)) (k j (by omega) (by omega))
  have ⟨i, a, b, served⟩ := last.2 v
  by_cases goal : Q i
  · exact kept i a b goal
  · have ⟨lt, moved⟩ := served.resolve_right fun idle => idle (enabled i (w i a b) (k i a b) goal)
    exact kept (i + 1) (by omega) lt (moves i (w i a b) (k i a b) goal moved)

end After

/-- Either `P` fails throughout an interval, or it holds there for a first time. -/
theorem first_or_never (P : Nat → Prop) (s t : Nat) :
    (∃ f, s ≤ f ∧ f ≤ t ∧ P f ∧ ∀ i, s ≤ i → i < f → ¬ P i) ∨ ∀ i, s ≤ i → i ≤ t → ¬ P i := by
  refine Classical.or_iff_not_imp_left.2 fun none i => ?_
  induction i using Nat.strongRecOn with
  | _ i ih => exact fun a b p => none ⟨i, a, b, p, fun j c d => ih j d c (by omega)⟩

/-- What fails at `s` and holds at `t` fails for a last time. -/
theorem last_failure {P : Nat → Prop} {s t : Nat} (le : s ≤ t) (start : ¬ P s) (stop : P t) :
    ∃ f, s ≤ f ∧ f < t ∧ ¬ P f ∧ ∀ i, f < i → i ≤ t → P i := by
  induction le with
  | refl => exact absurd stop start
  | @step t le ih =>
    have le : s ≤ t := le
    by_cases p : P t
    · have ⟨f, _⟩ := ih p
      exact ⟨f, by grind⟩
    · exact ⟨t, by grind⟩

/-- What every step from `s` to `t` keeps backwards holds at the start. -/
theorem keeps_back {P : Nat → Prop} {s t : Nat} (le : s ≤ t) (stop : P t)
    (step : ∀ i, s ≤ i → i < t → P (i + 1) → P i) : P s :=
  Classical.byContradiction fun start => keeps (P := (¬ P ·)) le start (fun i a b no p => no (step i a b p)) stop

end KGroup.Execution
