import KGroup.Composition

/-!
# Rounds and fairness

`e.Rounds r s t` only grows truer as the interval widens, so "after `r` rounds from `s`, and ever after" is just
`∀ t, e.Rounds r s t → Q t`. For a goal that need not last, `LeadsTo` says that it is met somewhere in the interval.
Fairness is needed only to know that rounds end at all.
-/

namespace KGroup.Execution
variable {σ : Type} {G : Network} {A : Algorithm σ} {e : Execution G A} {r q s t s' t' m v : Nat}

/-! ## Steps -/

theorem enabled_of_moves (h : e.moves t v) : Enabled G A (e.cfg t) v :=
  ⟨(e.move t v h).1, by simp [(e.move t v h).2]⟩

theorem step_cases (e : Execution G A) (t v : Nat) :
    e.cfg (t + 1) v = e.cfg t v ∨ v ∈ G.nodes ∧ A (e.cfg t) v = some (e.cfg (t + 1) v) :=
  (Classical.em (e.moves t v)).symm.imp (e.stay t v) (e.move t v)

/-- What every step from `s` to `t` keeps is kept. -/
theorem keeps {P : Nat → Prop} (le : s ≤ t) (start : P s) (step : ∀ i, s ≤ i → i < t → P i → P (i + 1)) : P t := by
  induction le with
  | refl => exact start
  | step le ih => exact step _ le (Nat.lt_succ_self _) (ih fun i a b => step i a (Nat.lt_succ_of_lt b))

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

theorem terminal_stays (h : Terminal G A (e.cfg s)) (le : s ≤ t) : e.cfg t = e.cfg s :=
  keeps (P := fun i => e.cfg i = e.cfg s) le rfl fun i _ _ same =>
    funext fun v => (e.stay i v fun moves => h v (same ▸ enabled_of_moves moves)).trans (congrFun same v)

theorem terminal_later (h : Terminal G A (e.cfg s)) (le : s ≤ t) : Terminal G A (e.cfg t) :=
  (terminal_stays h le).symm ▸ h

/-! ## Rounds -/

theorem Round.le (h : e.Round s t) : s ≤ t := h.1

theorem Round.mono (h : e.Round s t) (hs : s' ≤ s) (ht : t ≤ t') : e.Round s' t' :=
  ⟨by have := h.1; omega, fun v =>
    have ⟨i, a, b, c⟩ := h.2 v
    ⟨i, by omega, by omega, c.imp_left fun c => ⟨by omega, c.2⟩⟩⟩

/-- The usual way to use a round: `P` keeps `v` enabled and lasts until `Q`, which any move of `v` brings about. -/
theorem Round.ensures {P Q : Nat → Prop} (h : e.Round s t) (v : Nat) (start : P s)
    (enabled : ∀ i, s ≤ i → i ≤ t → P i → Enabled G A (e.cfg i) v)
    (lasts : ∀ i, s ≤ i → i < t → P i → ¬ e.moves i v → P (i + 1) ∨ Q (i + 1))
    (moves : ∀ i, s ≤ i → i < t → P i → e.moves i v → Q (i + 1)) : ∃ i, s ≤ i ∧ i ≤ t ∧ Q i := by
  refine Classical.byContradiction fun never => ?_
  have ⟨i, a, b, c⟩ := h.2 v
  have p : P i := keeps a start fun j a' b' p =>
    have no (q : Q (j + 1)) : False := never ⟨j + 1, by omega, by omega, q⟩
    (lasts j a' (by omega) p fun m => no (moves j a' (by omega) p m)).resolve_right no
  rcases c with ⟨lt, m⟩ | c
  · exact never ⟨i + 1, by omega, lt, moves i a lt p m⟩
  · exact c (enabled i a b p)

theorem Rounds.le (h : e.Rounds r s t) : s ≤ t := by
  induction r generalizing s with
  | zero => exact h
  | succ r ih => have ⟨_, a, b⟩ := h; exact Nat.le_trans a.1 (ih b)

theorem Rounds.mono (h : e.Rounds r s t) (hs : s' ≤ s) (ht : t ≤ t') : e.Rounds r s' t' := by
  induction r generalizing s s' with
  | zero => exact Nat.le_trans hs (Nat.le_trans h ht)
  | succ r ih => have ⟨m, a, b⟩ := h; exact ⟨m, a.mono hs (Nat.le_refl _), ih b (Nat.le_refl _)⟩

theorem Rounds.later (h : e.Rounds r s t) (ht : t ≤ t') : e.Rounds r s t' := h.mono (Nat.le_refl _) ht

theorem Rounds.earlier (h : e.Rounds r s t) (hs : s' ≤ s) : e.Rounds r s' t := h.mono hs (Nat.le_refl _)

theorem Rounds.join (a : e.Rounds r s m) (b : e.Rounds q m t) : e.Rounds (r + q) s t := by
  induction r generalizing s with
  | zero => rw [Nat.zero_add]; exact b.earlier a
  | succ r ih => have ⟨i, first, rest⟩ := a; rw [Nat.succ_add]; exact ⟨i, first, ih rest⟩

theorem Rounds.split (h : e.Rounds (r + q) s t) : ∃ m, e.Rounds r s m ∧ e.Rounds q m t := by
  induction r generalizing s with
  | zero => exact ⟨s, Nat.le_refl s, by rwa [Nat.zero_add] at h⟩
  | succ r ih =>
    rw [Nat.succ_add] at h
    have ⟨i, first, rest⟩ := h
    have ⟨m, a, b⟩ := ih rest
    exact ⟨m, ⟨i, first, a⟩, b⟩

theorem Rounds.fewer (h : e.Rounds r s t) (le : q ≤ r) : e.Rounds q s t := by
  obtain ⟨d, rfl⟩ := Nat.exists_eq_add_of_le le
  have ⟨_, a, b⟩ := h.split
  exact a.later b.le

/-- `split`, leaving the arithmetic to `omega`. -/
theorem Rounds.cut {total : Nat} (h : e.Rounds total s t) (r q : Nat) (le : r + q ≤ total := by omega) :
    ∃ m, e.Rounds r s m ∧ e.Rounds q m t := (h.fewer le).split

theorem rounds_one : e.Rounds 1 s t ↔ e.Round s t :=
  ⟨fun ⟨_, a, b⟩ => a.mono (Nat.le_refl _) b, fun h => ⟨t, h, Nat.le_refl t⟩⟩

theorem Rounds.last (h : e.Rounds (r + 1) s t) : ∃ m, e.Rounds r s m ∧ e.Round m t :=
  have ⟨m, a, b⟩ := h.split
  ⟨m, a, rounds_one.1 b⟩

theorem Rounds.snoc (a : e.Rounds r s m) (b : e.Round m t) : e.Rounds (r + 1) s t := a.join (rounds_one.2 b)

/-- Once the execution is over, rounds take no time. -/
theorem rounds_of_terminal (h : Terminal G A (e.cfg s)) : ∀ r, e.Rounds r s s
  | 0 => Nat.le_refl s
  | r + 1 => ⟨s, ⟨Nat.le_refl s, fun v => ⟨s, Nat.le_refl s, Nat.le_refl s, .inr (h v)⟩⟩, rounds_of_terminal h r⟩

theorem EndsWithin.mono (h : e.EndsWithin r) (le : r ≤ q) : e.EndsWithin q := fun t rounds => h t (rounds.fewer le)

/-! ## Fairness -/

theorem Fair.round (fair : e.Fair) (s : Nat) : ∃ t, e.Round s t := by
  have served (l : List Nat) :
      ∃ t, s ≤ t ∧ ∀ v ∈ l, ∃ i, s ≤ i ∧ i < t ∧ (e.moves i v ∨ ¬ Enabled G A (e.cfg i) v) := by
    induction l with
    | nil => exact ⟨s, Nat.le_refl s, nofun⟩
    | cons w l ih =>
      have ⟨t, le, rest⟩ := ih
      have ⟨j, a, b⟩ := fair w s
      refine ⟨t + j + 1, by omega, List.forall_mem_cons.2 ⟨⟨j, a, by omega, b⟩, fun v mem => ?_⟩⟩
      have ⟨i, a, b, c⟩ := rest v mem
      exact ⟨i, a, by omega, c⟩
  have ⟨t, le, all⟩ := served G.nodes
  refine ⟨t, le, fun v => ?_⟩
  by_cases mem : v ∈ G.nodes
  · have ⟨i, a, b, c⟩ := all v mem
    exact ⟨i, a, by omega, c.imp_left (⟨b, ·⟩)⟩
  · exact ⟨s, Nat.le_refl s, le, .inr fun h => mem h.1⟩

theorem Fair.rounds (fair : e.Fair) : ∀ r s, ∃ t, e.Rounds r s t
  | 0, s => ⟨s, Nat.le_refl s⟩
  | r + 1, s =>
    have ⟨m, a⟩ := fair.round s
    have ⟨t, b⟩ := fair.rounds r m
    ⟨t, m, a, b⟩

theorem fair_of_rounds (h : ∀ s, ∃ t, e.Round s t) : e.Fair := fun v s =>
  have ⟨_, round⟩ := h s
  have ⟨i, a, _, c⟩ := round.2 v
  ⟨i, a, c.imp_left (·.2)⟩

theorem EndsWithin.ends (h : e.EndsWithin r) (fair : e.Fair) : ∃ t, Terminal G A (e.cfg t) :=
  (fair.rounds r 0).imp h

/-! ## Suffixes -/

/-- The execution from time `m` on. -/
def suffix (e : Execution G A) (m : Nat) : Execution G A where
  cfg t := e.cfg (m + t)
  moves t := e.moves (m + t)
  move t := e.move (m + t)
  stay t := e.stay (m + t)

@[simp] theorem suffix_cfg : (e.suffix m).cfg t = e.cfg (m + t) := rfl
@[simp] theorem suffix_moves : (e.suffix m).moves t = e.moves (m + t) := rfl

theorem round_suffix : (e.suffix m).Round s t ↔ e.Round (m + s) (m + t) := by
  refine ⟨fun h => ⟨by have := h.1; omega, fun v => ?_⟩, fun h => ⟨by have := h.1; omega, fun v => ?_⟩⟩
  · have ⟨i, a, b, c⟩ := h.2 v
    exact ⟨m + i, by omega, by omega, c.imp_left fun c => ⟨by omega, c.2⟩⟩
  · have ⟨j, a, b, c⟩ := h.2 v
    obtain ⟨i, rfl⟩ : ∃ i, j = m + i := ⟨j - m, by omega⟩
    exact ⟨i, by omega, by omega, c.imp_left fun c => ⟨by omega, c.2⟩⟩

theorem rounds_suffix : (e.suffix m).Rounds r s t ↔ e.Rounds r (m + s) (m + t) := by
  induction r generalizing s with
  | zero => exact Nat.add_le_add_iff_left.symm
  | succ r ih =>
    refine ⟨fun ⟨i, a, b⟩ => ⟨m + i, round_suffix.1 a, ih.1 b⟩, fun ⟨j, a, b⟩ => ?_⟩
    obtain ⟨i, rfl⟩ : ∃ i, j = m + i := ⟨j - m, by have := a.1; omega⟩
    exact ⟨i, round_suffix.2 a, ih.2 b⟩

theorem Fair.suffix (fair : e.Fair) (m : Nat) : (e.suffix m).Fair := fun v t => by
  have ⟨j, a, b⟩ := fair v (m + t)
  obtain ⟨i, rfl⟩ : ∃ i, j = m + i := ⟨j - m, by omega⟩
  exact ⟨i, by omega, b⟩

theorem EndsWithin.of_suffix (h : (e.suffix s).EndsWithin r) (rounds : e.Rounds r s t) : Terminal G A (e.cfg t) := by
  obtain ⟨d, rfl⟩ := Nat.exists_eq_add_of_le rounds.le
  exact h d (rounds_suffix.2 rounds)

/-- Rounds carry over to another execution on the same clock, such as a layer of this one. -/
theorem Rounds.map {τ : Type} {B : Algorithm τ} {f : Execution G B} (h : e.Rounds r s t)
    (round : ∀ a b, s ≤ a → b ≤ t → e.Round a b → f.Round a b) : f.Rounds r s t := by
  induction r generalizing s with
  | zero => exact h
  | succ r ih =>
    have ⟨m, a, b⟩ := h
    exact ⟨m, round s m (Nat.le_refl s) b.le a, ih b fun x y le => round x y (Nat.le_trans a.1 le)⟩

/-! ## Leading to a goal -/

/-- From any time at which `P` holds, `Q` comes to hold within `r` rounds. -/
def LeadsTo (e : Execution G A) (P Q : Nat → Prop) (r : Nat) : Prop :=
  ∀ s t, P s → e.Rounds r s t → ∃ i, s ≤ i ∧ i ≤ t ∧ Q i

namespace LeadsTo
variable {P Q R P' Q' : Nat → Prop}

theorem of_imp (h : ∀ t, P t → Q t) : e.LeadsTo P Q r := fun s _ p rounds => ⟨s, Nat.le_refl s, rounds.le, h s p⟩

theorem of_round (h : ∀ s t, P s → e.Round s t → ∃ i, s ≤ i ∧ i ≤ t ∧ Q i) : e.LeadsTo P Q 1 :=
  fun s t p rounds => h s t p (rounds_one.1 rounds)

theorem mono (h : e.LeadsTo P Q r) (le : r ≤ q) : e.LeadsTo P Q q := fun s t p rounds => h s t p (rounds.fewer le)

theorem imp (h : e.LeadsTo P Q r) (before : ∀ t, P' t → P t) (after : ∀ t, Q t → Q' t) : e.LeadsTo P' Q' r :=
  fun s t p rounds => (h s t (before s p) rounds).imp fun i ⟨a, b, c⟩ => ⟨a, b, after i c⟩

/-- Reach the goal and keep the rounds that are left. -/
theorem spend (h : e.LeadsTo P Q r) (p : P s) (rounds : e.Rounds (r + q) s t) : ∃ i, s ≤ i ∧ Q i ∧ e.Rounds q i t :=
  have ⟨m, first, rest⟩ := rounds.split
  have ⟨i, a, b, c⟩ := h s m p first
  ⟨i, a, c, rest.earlier b⟩

theorem trans (a : e.LeadsTo P Q r) (b : e.LeadsTo Q R q) : e.LeadsTo P R (r + q) := fun _ t p rounds =>
  have ⟨i, le, goal, rest⟩ := a.spend p rounds
  (b i t goal rest).imp fun _ h => ⟨Nat.le_trans le h.1, h.2⟩

theorem or (a : e.LeadsTo P R r) (b : e.LeadsTo Q R r) : e.LeadsTo (fun t => P t ∨ Q t) R r :=
  fun s t p => p.elim (a s t) (b s t)

/-- Climb down a ladder of `n` rungs, each in `r` rounds. -/
theorem ladder {P : Nat → Nat → Prop} (n : Nat) (rung : ∀ j < n, e.LeadsTo (P (j + 1)) (P j) r) :
    e.LeadsTo (P n) (P 0) (n * r) := by
  induction n with
  | zero => exact of_imp fun _ => id
  | succ n ih =>
    rw [Nat.succ_mul, Nat.add_comm (n * r)]
    exact (rung n (Nat.lt_succ_self n)).trans (ih fun j lt => rung j (Nat.lt_succ_of_lt lt))

/-- A measure below `n` that falls every `r` rounds until `Q`. -/
theorem measure (μ : Nat → Nat) (falls : ∀ j, e.LeadsTo (fun t => P t ∧ μ t = j) (fun t => Q t ∨ P t ∧ μ t < j) r)
    (n : Nat) : e.LeadsTo (fun t => P t ∧ μ t < n) Q (n * r) := by
  refine (ladder (P := fun j t => Q t ∨ P t ∧ μ t < j) n fun j _ => or (of_imp fun _ => .inl) ?_).imp
    (fun _ => .inr) fun _ h => h.resolve_right fun h => Nat.not_lt_zero _ h.2
  intro s t p rounds
  have ⟨i, a, b, c⟩ := falls (μ s) s t ⟨p.1, rfl⟩ rounds
  exact ⟨i, a, b, c.imp_right fun c => ⟨c.1, by omega⟩⟩

/-- A goal that lasts holds at the end. -/
theorem stable (h : e.LeadsTo P Q r) (lasts : ∀ i, Q i → Q (i + 1)) (p : P s) (rounds : e.Rounds r s t) : Q t :=
  have ⟨_, _, le, goal⟩ := h s t p rounds
  keeps le goal fun i _ _ => lasts i

theorem eventually (h : e.LeadsTo P Q r) (fair : e.Fair) (p : P s) : ∃ i, s ≤ i ∧ Q i :=
  have ⟨t, rounds⟩ := fair.rounds r s
  (h s t p rounds).imp fun _ h => ⟨h.1, h.2.2⟩

end LeadsTo

end KGroup.Execution
