import KGroup.Basic.Rounds

/-!
# Steps between configurations

A sequence of configurations, each one step from the last, is an execution. So a step can be put in front of an
execution, and what holds of all executions from a configuration holds of those from any that it reaches.
-/

namespace KGroup
variable {σ : Type} {G : Network} {A : Algorithm σ} {c d : Config σ}

/-- Some enabled processes move, or none. -/
def Step (G : Network) (A : Algorithm σ) (c d : Config σ) : Prop :=
  ∀ v, d v = c v ∨ v ∈ G.nodes ∧ A c v = some (d v)

inductive Reach (G : Network) (A : Algorithm σ) (c : Config σ) : Config σ → Prop
  | refl : Reach G A c c
  | step {d d'} : Reach G A c d → Step G A d d' → Reach G A c d'

theorem Step.refl : Step G A c c := fun _ => .inl rfl

theorem Step.eq_of_terminal (h : Step G A c d) (ended : Terminal G A c) : d = c :=
  funext fun v => (h v).resolve_right fun ⟨mem, moves⟩ => ended v ⟨mem, by simp [moves]⟩

theorem Reach.trans {d' : Config σ} (a : Reach G A c d) (b : Reach G A d d') : Reach G A c d' := by
  induction b with
  | refl => exact a
  | step _ step ih => exact ih.step step

theorem Reach.eq_of_terminal (h : Reach G A c d) (ended : Terminal G A c) : d = c := by
  induction h with
  | refl => rfl
  | step _ step ih => subst ih; exact step.eq_of_terminal ended

namespace Execution

def ofSteps (f : Nat → Config σ) (steps : ∀ t, Step G A (f t) (f (t + 1))) : Execution G A where
  cfg := f
  moves t v := v ∈ G.nodes ∧ A (f t) v = some (f (t + 1) v)
  move _ _ := id
  stay t v := (steps t v).resolve_right

theorem reach (e : Execution G A) : ∀ t, Reach G A (e.cfg 0) (e.cfg t)
  | 0 => .refl
  | t + 1 => (e.reach t).step (e.step_cases t)

/-- One step from `c`, and then `e`. -/
def cons (e : Execution G A) (c : Config σ) (step : Step G A c (e.cfg 0)) : Execution G A where
  cfg | 0 => c | t + 1 => e.cfg t
  moves | 0, v => v ∈ G.nodes ∧ A c v = some (e.cfg 0 v) | t + 1, v => e.moves t v
  move | 0, _ => id | t + 1, v => e.move t v
  stay | 0, v => (step v).resolve_right | t + 1, v => e.stay t v

variable {e : Execution G A} {r s t : Nat}

theorem Fair.cons (fair : e.Fair) (step : Step G A c (e.cfg 0)) : (e.cons c step).Fair := fun v t =>
  have ⟨i, le, served⟩ := fair v t
  ⟨i + 1, by omega, served⟩

theorem Rounds.cons (h : e.Rounds r s t) (step : Step G A c (e.cfg 0)) : (e.cons c step).Rounds r (s + 1) (t + 1) := by
  induction r generalizing s with
  | zero => exact Nat.succ_le_succ h
  | succ r ih =>
    have ⟨m, first, rest⟩ := h
    refine ⟨m + 1, ⟨Nat.succ_le_succ first.1, fun v => ?_⟩, ih rest⟩
    have ⟨i, a, b, served⟩ := first.2 v
    exact ⟨i + 1, by omega, by omega, served.imp_left fun h => ⟨by omega, h.2⟩⟩

theorem EndsWithin.of_cons {step : Step G A c (e.cfg 0)} (h : (e.cons c step).EndsWithin r) : e.EndsWithin r :=
  fun t rounds => h (t + 1) ((rounds.cons step).earlier (Nat.zero_le _))

/-- A fair execution from a configuration that `c` reaches is the rest of one from `c`. -/
theorem Fair.rest_of (fair : e.Fair) (h : Reach G A c (e.cfg 0)) : ∃ f : Execution G A, f.cfg 0 = c ∧ f.Fair ∧
    (∀ t, ∃ u, f.cfg u = e.cfg t) ∧ ∀ r, f.EndsWithin r → e.EndsWithin r := by
  generalize start : e.cfg 0 = d at h
  induction h generalizing e with
  | refl => exact ⟨e, start, fair, fun t => ⟨t, rfl⟩, fun _ => id⟩
  | step _ step ih =>
    subst start
    have ⟨f, start, fair, rest, ends⟩ := ih (fair.cons step) rfl
    exact ⟨f, start, fair, fun t => rest (t + 1), fun r h => (ends r h).of_cons⟩

/-- A round that takes no time is one of an execution that is over, so time bounds rounds. -/
theorem endsWithin_of_terminal (ended : Terminal G A (e.cfg r)) : e.EndsWithin r := by
  have long (q t : Nat) (rounds : e.Rounds q 0 t) : q ≤ t ∨ Terminal G A (e.cfg t) := by
    induction q generalizing t with
    | zero => exact .inl (Nat.zero_le t)
    | succ q ih =>
      have ⟨m, first, last⟩ := rounds.last
      refine (ih m first).elim (fun le => ?_) fun h => .inr (terminal_later h last.1)
      refine (Nat.lt_or_ge m t).imp (by omega) fun ge v => ?_
      obtain ⟨i, a, b, ⟨_, _⟩ | idle⟩ := last.2 v
      · omega
      · rwa [show t = i by omega]
  exact fun t rounds => (long r t rounds).elim (terminal_later ended) id

end Execution
end KGroup
