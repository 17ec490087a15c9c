import KGroup.Basic.Projection
import KGroup.Loop.Settling

/-!
# From a safe configuration to the detected end of A or P

Until the root has colour 2, nobody takes colour 3 or another mode, and the variables make steps of the one algorithm.
Only L2, L3 and L9 can keep a process from running it, and each leaves colour 0, at which none of them is enabled. So
two rounds of the loop hold a round of that algorithm. When it has ended, the root takes colour 2, and by Lemma 8 not
before.
-/

namespace KGroup
open Execution
variable {σ : Type} {G : Network} {X : Parts σ}

theorem Parts.Safety.reach {parent : Nat → Option Nat} {Legitimate : Config σ → Prop} {c d : Config σ}
    (safety : X.Safety G parent Legitimate) (h : Reach G (alone G parent X.A) c d) (ok : X.NoError G parent c) :
    X.NoError G parent d := by
  induction h with
  | refl => exact ok
  | @step d d' _ step ih =>
    let e := cons (ofSteps (fun _ => d') fun _ => .refl) d step
    exact fun v mem => (safety.errorIgnoresA e 1 v mem).trans (ih v mem)

namespace Loop.Run
variable (R : Run G X) {Legitimate : Config σ → Prop} {m : Mode} {s t v D : Nat}

/-- Everyone runs the algorithm of mode `m`. -/
structure Working (m : Mode) (t : Nat) : Prop where
  all : ∀ v ∈ G.nodes, R.cl t v ≤ 2 ∧ R.mode t v = m
  noError : m = .A → X.NoError G R.parent (R.vars t)

private def Computing (m : Mode) (t : Nat) : Prop := R.Working m t ∧ R.cl t R.root ≠ 2

variable {R}

theorem SafeA.working (h : R.SafeA t) : R.Working .A t := ⟨fun v mem => ⟨h.1.2 v mem, h.2.1 v mem⟩, fun _ => h.2.2⟩

theorem SafeP.working (h : R.SafeP t) : R.Working .P t := ⟨fun v mem => ⟨h.1.2 v mem, h.2 v mem⟩, nofun⟩

private def lineOf : Mode → Rule
  | .A => .l7
  | .P => .l8

private theorem Working.guards (h : R.Working m t) (mem : v ∈ G.nodes) :
    ¬ R.Guard t v .l5 ∧ ¬ R.Guard t v .l6 ∧ (R.Guard t v .l7 ↔ m = .A ∧ (X.A (R.inner t v)).isSome) ∧
      (R.Guard t v .l8 ↔ m = .P ∧ (X.P (R.inner t v)).isSome) := by
  have own := h.all v mem
  have others w (nbr : w ∈ G.nbrs v) := h.all w (G.closed _ _ nbr)
  have ok (a : m = .A) : X.E (R.inner t v) = false := h.noError a v mem
  simp only [Guard]
  refine ⟨?_, ?_, ?_, ?_⟩ <;> grind

private theorem Working.guard (h : R.Working m t) (enabled : Enabled G (alone G R.parent (X.inMode m)) (R.vars t) v) :
    R.Guard t v (lineOf m) := by
  cases m
  · exact (h.guards enabled.1).2.2.1.2 ⟨rfl, enabled.2⟩
  · exact (h.guards enabled.1).2.2.2.2 ⟨rfl, enabled.2⟩

private theorem Computing.move (h : R.Computing m t) (moves : R.e.moves t v) :
    R.cl (t + 1) v ≤ 2 ∧ R.mode (t + 1) v = m ∧ (X.inMode m (R.inner t v) = some (R.vars (t + 1) v) ∨
      R.vars (t + 1) v = R.vars t v ∧ (R.Guard t v (lineOf m) → R.cl t v ≠ 0 ∧ R.cl (t + 1) v = 0)) := by
  have mem := (R.e.move t v moves).1
  have ⟨low, mode⟩ := h.1.all v mem
  have ⟨_, _, a, p⟩ := h.1.guards mem
  obtain ⟨l, guard, first, effect⟩ := R.move moves
  have late (rank : 10 < l.rank) : ¬ R.Guard t v (lineOf m) :=
    first _ (Nat.lt_of_le_of_lt (by cases m <;> decide) rank)
  cases l
  case l7 =>
    obtain ⟨rfl, enabled⟩ := a.1 guard
    obtain ⟨x, eq⟩ := Option.isSome_iff_exists.1 enabled
    exact ⟨effect.1 ▸ low, effect.2.1.trans mode, .inl (by simp [Parts.inMode, effect.2.2.2, eq])⟩
  case l8 =>
    obtain ⟨rfl, enabled⟩ := p.1 guard
    obtain ⟨x, eq⟩ := Option.isSome_iff_exists.1 enabled
    exact ⟨effect.1 ▸ low, effect.2.1.trans mode, .inl (by simp [Parts.inMode, effect.2.2.2, eq])⟩
  case l12 =>
    have : R.cl t v ≠ 2 := fun two => by
      have ⟨p, child⟩ := R.has_parent mem fun eq => h.2 (eq ▸ two)
      have := guard.2.1 p child; have := (h.1.all p child.parent_mem).1; omega
    exact ⟨by have := effect.1; omega, effect.2.1.trans mode, .inr ⟨effect.2.2.2, (absurd · (late (by decide)))⟩⟩
  case l10 | l11 | l13 =>
    exact ⟨by have := effect.1; omega, effect.2.1.trans mode, .inr ⟨effect.2.2.2, (absurd · (late (by decide)))⟩⟩
  case l2 | l3 =>
    exact ⟨by have := effect.1; omega, effect.2.1.trans mode,
      .inr ⟨effect.2.2.2, fun _ => ⟨by have := guard.1; omega, effect.1⟩⟩⟩
  case l9 =>
    have ⟨w, _, illegal⟩ := guard
    exact ⟨by have := effect.1; omega, effect.2.1.trans mode,
      .inr ⟨effect.2.2.2, fun _ => ⟨by unfold Illegal at illegal; omega, effect.1⟩⟩⟩
  all_goals first | contradiction | (have := guard.1; omega)

private theorem Computing.step (h : R.Computing m t) :
    Step G (alone G R.parent (X.inMode m)) (R.vars t) (R.vars (t + 1)) := fun v => by
  by_cases moves : R.e.moves t v
  · exact (h.move moves).2.2.symm.imp (·.1) (⟨(R.e.move t v moves).1, ·⟩)
  · exact .inl (R.stay moves).2.2.2

private theorem Computing.next (safety : X.Safety G R.parent Legitimate) (h : R.Computing m t) :
    R.Working m (t + 1) := by
  refine ⟨fun v mem => ?_, by rintro rfl; exact safety.reach (.step .refl h.step) (h.1.noError rfl)⟩
  by_cases moves : R.e.moves t v
  · exact ⟨(h.move moves).1, (h.move moves).2.1⟩
  · rw [(R.stay moves).1, (R.stay moves).2.1]; exact h.1.all v mem

private theorem served (rounds : R.e.Rounds 2 s t) (phase : ∀ i, s ≤ i → i ≤ t → R.Computing m i) (v : Nat) :
    Served G (alone G R.parent (X.inMode m)) R.vars s t v := by
  refine Classical.byContradiction fun never => ?_
  have enabled i (a : s ≤ i) (b : i ≤ t) : Enabled G (alone G R.parent (X.inMode m)) (R.vars i) v :=
    Classical.not_not.1 fun h => never ⟨i, a, b, .inr h⟩
  have resets i (a : s ≤ i) (b : i < t) (moves : R.e.moves i v) : R.cl i v ≠ 0 ∧ R.cl (i + 1) v = 0 :=
    have enabled := enabled i a (by omega)
    have h := phase i a (by omega)
    ((h.move moves).2.2.resolve_left fun runs => never ⟨i, a, by omega, .inl ⟨b, enabled.1, runs⟩⟩).2
      (h.1.guard enabled)
  have moves {a b} (round : R.e.Round a b) (sa : s ≤ a) (bt : b ≤ t) : ∃ i, a ≤ i ∧ i < b ∧ R.e.moves i v := by
    have ⟨i, c, d, h⟩ := round.2 v
    have enabled := enabled i (by omega) (by omega)
    exact ⟨i, c, h.resolve_right (· (R.enabled_by enabled.1 _ ((phase i (by omega) (by omega)).1.guard enabled)))⟩
  have ⟨u, first, second⟩ := rounds
  have ⟨i, _, _, once⟩ := moves first (Nat.le_refl s) (Rounds.le second)
  have ⟨j, _, _, twice⟩ := moves (rounds_one.1 second) first.1 (Nat.le_refl t)
  refine (resets j (by omega) (by omega) twice).1 ?_
  refine keeps (P := (R.cl · v = 0)) (s := i + 1) (by omega) (resets i ‹_› (by omega) once).2 fun a _ _ zero => ?_
  exact (R.stay fun moves => (resets a (by omega) (by omega) moves).1 zero).1.trans zero

private theorem Computing.resting (h : R.Computing m t)
    (ended : Terminal G (alone G R.parent (X.inMode m)) (R.vars t)) : R.Resting t := by
  refine ⟨fun v mem => ⟨(h.1.all v mem).1, ?_⟩, h.2⟩
  have ⟨l5, l6, a, p⟩ := h.1.guards mem
  refine ⟨l5, l6, fun guard => ?_, fun guard => ?_⟩
  · obtain ⟨rfl, enabled⟩ := a.1 guard; exact ended v ⟨mem, enabled⟩
  · obtain ⟨rfl, enabled⟩ := p.1 guard; exact ended v ⟨mem, enabled⟩

/-- The loop runs a fair execution of A or P, at half speed or better, and then detects its end. -/
theorem Working.detects (start : R.Working m s) (zero : R.cl s R.root = 0) (fair : R.e.Fair)
    (safety : X.Safety G R.parent Legitimate) (diameter : G.Diameter D) :
    ∃ f : Execution G (alone G R.parent (X.inMode m)), f.cfg 0 = R.vars s ∧ f.Fair ∧
      ∀ r t, f.EndsWithin r → R.e.Rounds (2 * r + 7 * (D + 1)) s t →
        ∃ i, s ≤ i ∧ i ≤ t ∧ R.Detected m i ∧ f.cfg (i - s) = R.vars i := by
  have ⟨f, fairer, first, same, ends⟩ :=
    project fair R.vars (R.Computing m) s 2 (fun _ => Computing.step) fun _ _ => served
  have working t (le : s ≤ t) (before : ∀ i, s ≤ i → i < t → R.cl i R.root ≠ 2) : R.Working m t :=
    keeps le start fun i a b h => Computing.next safety ⟨h, before i a b⟩
  refine ⟨f, first, fairer, fun r t bound rounds => ?_⟩
  obtain ⟨i, a, b, two, before⟩ | never := first_or_never (R.cl · R.root = 2) s t
  · refine ⟨i, a, b, ?_, same i a fun j c d => ⟨working j c fun u c _ => before u c (by omega), before j c d⟩⟩
    exact ((working i a before).all _ R.tree.root_mem).2 ▸ R.lemma_8 a zero two before
  · have phase i (a : s ≤ i) (b : i ≤ t) : R.Computing m i :=
      ⟨working i a fun j c _ => never j c (by omega), never i a b⟩
    have ⟨u, computed, rest⟩ := rounds.split
    refine (R.resting_ends diameter t rest fun i a b => ?_).elim
    exact (phase i (Nat.le_trans computed.le a) b).resting
      (ends r bound i (computed.later a) fun j c _ => phase j c (by omega))

end Loop.Run
end KGroup
