import KGroup.Loop.Detection

/-!
# From the end of A or P to colour 2 at the root

Once A or P has ended, and while the colours are at most 2, only the lines for flags and waves can run. A process is
*clean* if it has no flag, and will raise none by L9. One whose children are clean becomes so in four rounds and stays
so: it takes colour 0, its parent takes colour 0 and then the flag, and it drops its own. When all are clean, colour 1
goes down in two rounds a level, as a child may first have to give up a stale colour, and colour 2 comes up in one.
-/

namespace KGroup.Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X) {s t v r D : Nat}

/-- A wave from the leaves that takes `q` rounds a level. -/
theorem wave_up {W : Nat → Prop} {Q : Nat → Nat → Prop} (diameter : G.Diameter D) (q : Nat)
    (level : ∀ v ∈ G.nodes, ∀ a, r ≤ a → R.e.After W s a (fun t => ∀ w, R.Child v w → Q t w) →
      R.e.After W s (a + q) (Q · v)) : R.e.After W s (r + q * (D + 1)) fun t => ∀ v ∈ G.nodes, Q t v :=
  .all (R.stages_up diameter (F := fun j v => R.e.After W s (r + q * j) (Q · v)) fun j v mem below =>
    (level v mem (r + q * j) (by omega) (.all below)).mono (by grind))

/-- A wave from the root that takes `q` rounds a level. -/
theorem wave_down {W : Nat → Prop} {Q : Nat → Nat → Prop} (diameter : G.Diameter D) (q : Nat)
    (level : ∀ v ∈ G.nodes, ∀ a, r ≤ a → R.e.After W s a (fun t => ∀ p, R.Child p v → Q t p) →
      R.e.After W s (a + q) (Q · v)) : R.e.After W s (r + q * (D + 1)) fun t => ∀ v ∈ G.nodes, Q t v := by
  suffices ∀ h, ∀ v ∈ G.nodes, R.depth v < h → R.e.After W s (r + q * h) (Q · v) from
    .all fun v mem => this _ v mem (by have := R.tree.depth_le diameter mem; omega)
  intro h
  induction h with
  | zero => intro v mem _; omega
  | succ h ih =>
    refine fun v mem _ => (level v mem (r + q * h) (by omega) (.all fun p child => ?_)).mono (by grind)
    exact ih p child.parent_mem (by have := child.depth; omega)

theorem enabled_by (mem : v ∈ G.nodes) (l : Rule) (guard : R.Guard t v l) : Enabled G (loop G X) (R.e.cfg t) v :=
  (R.enabled_iff t v).2 ⟨mem, l, guard⟩

/-- A or P has ended, and the root is yet to hear of it. -/
def Resting (t : Nat) : Prop := (∀ v ∈ G.nodes, R.cl t v ≤ 2 ∧ R.Idle t v) ∧ R.cl t R.root ≠ 2

/-- L9 is enabled. -/
private def Ahead (t v : Nat) : Prop := R.cl t v = 2 ∧ ∃ w, R.Child v w ∧ R.cl t w ≠ 2

private def Clean (t v : Nat) : Prop := R.rst t v = false ∧ ¬ R.Ahead t v

variable {R}

private theorem Resting.illegal (rest : R.Resting t) (mem : v ∈ G.nodes) : R.Guard t v .l9 ↔ R.Ahead t v := by
  have := (rest.1 v mem).1
  have := fun w (child : R.Child v w) => (rest.1 w child.child_mem).1
  simp only [Guard, Illegal, Ahead]; grind

/-- A move is one of L2, L3 and L9, or else one of L10 to L13. -/
private theorem Resting.move (rest : R.Resting t) (moves : R.e.moves t v) :
    R.cl (t + 1) v = 0 ∧ R.cl t v ≠ 0 ∧ (R.rst t v = true ∧ R.rst (t + 1) v = true ∨
      R.Guard t v .l3 ∧ R.rst (t + 1) v = R.rst t v ∨ R.Ahead t v ∧ R.rst (t + 1) v = true) ∨
    (R.rst t v = true → R.cl t v = 0) ∧ ¬ R.Guard t v .l3 ∧ ¬ R.Ahead t v ∧
      (R.Guard t v .l10 ∧ R.cl (t + 1) v = R.cl t v ∧ R.rst (t + 1) v = true ∨
       ¬ R.Guard t v .l10 ∧ R.rst (t + 1) v = false ∧
        (R.Guard t v .l11 ∧ R.cl (t + 1) v = R.cl t v ∨ R.rst t v = false ∧ R.cl t v = 0 ∧ R.cl (t + 1) v = 1 ∨
         R.Guard t v .l13 ∧ R.cl (t + 1) v = 2)) := by
  have mem := (R.e.move t v moves).1
  have ⟨low, _, _, _, _⟩ := rest.1 v mem
  obtain ⟨l, guard, first, effect⟩ := R.move moves
  have late (h : 5 < l.rank) : (R.rst t v = true → R.cl t v = 0) ∧ ¬ R.Guard t v .l3 ∧ ¬ R.Ahead t v := by
    have reset := first .l2 (Nat.lt_of_le_of_lt (by decide) h)
    exact ⟨by simp only [Guard] at reset; grind, first .l3 (Nat.lt_of_le_of_lt (by decide) h),
      mt (rest.illegal mem).2 (first .l9 h)⟩
  cases l
  case l2 => exact .inl ⟨effect.1, guard.1, .inl ⟨guard.2.2.2, effect.2.2.1.trans guard.2.2.2⟩⟩
  case l3 => exact .inl ⟨effect.1, by have := guard.1; omega, .inr (.inl ⟨guard, effect.2.2.1⟩)⟩
  case l9 =>
    have ahead := (rest.illegal mem).1 guard
    exact .inl ⟨effect.1, by have := ahead.1; omega, .inr (.inr ⟨ahead, effect.2.2.1⟩)⟩
  case l10 => have ⟨a, b, c⟩ := late (by decide); exact .inr ⟨a, b, c, .inl ⟨guard, effect.1, effect.2.2.1⟩⟩
  case l11 =>
    have ⟨a, b, c⟩ := late (by decide)
    exact .inr ⟨a, b, c, .inr ⟨first _ (by decide), effect.2.2.1, .inl ⟨guard, effect.1⟩⟩⟩
  case l12 =>
    have ⟨a, b, c⟩ := late (by decide)
    have zero : R.cl t v = 0 := guard.1.resolve_right fun two => by
      have ⟨p, child⟩ := R.has_parent mem fun eq => rest.2 (eq ▸ two)
      have := guard.2.1 p child; have := (rest.1 p child.parent_mem).1; omega
    exact .inr ⟨a, b, c, .inr ⟨first _ (by decide), effect.2.2.1.trans guard.2.2.2,
      .inr (.inl ⟨guard.2.2.2, zero, by have := effect.1; omega⟩)⟩⟩
  case l13 =>
    have ⟨a, b, c⟩ := late (by decide)
    exact .inr ⟨a, b, c, .inr ⟨first _ (by decide), by have := effect.2.2.1; have := guard.1; grind,
      .inr (.inr ⟨guard, effect.1⟩)⟩⟩
  all_goals first | contradiction | (have := guard.1; omega)

/-- Proves a fact about step `t` at `v` from `Resting.move`. -/
local macro "resting " R:term:max rest:term:max t:term:max v:term:max : tactic => `(tactic| (
  by_cases moves : ($R).e.moves $t $v
  · have step := Resting.move $rest moves
    simp only [Guard] at step
    grind
  · obtain ⟨_, -, _, -⟩ := Run.stay $R moves
    grind))

private theorem Resting.keeps_two (rest : R.Resting t) {p : Nat} (child : R.Child p v) (clean : R.Clean t v)
    (two : R.cl t v = 2) (parent : R.cl t p ≠ 0) : R.cl (t + 1) v = 2 := by
  have unique := @Child.unique _ _ _ R p v
  obtain ⟨_, _⟩ := clean
  resting R rest t v

/-- Above clean children, `v` takes colour 0 if it is not clean. -/
private theorem clean_level {a : Nat} (mem : v ∈ G.nodes)
    (below : R.e.After R.Resting s a fun t => ∀ w, R.Child v w → R.Clean t w) :
    R.e.After R.Resting s (a + 4) (R.Clean · v) := by
  have level t (rest : R.Resting t) (below : ∀ w, R.Child v w → R.Clean t w)
      (h : ¬ R.Ahead t v ∧ (R.rst t v = true → R.cl t v = 0) ∨ R.e.moves t v) :
      ¬ R.Ahead (t + 1) v ∧ (R.rst (t + 1) v = true → R.cl (t + 1) v = 0) := by
    have flags w child := (below w child).1
    constructor
    · intro ⟨two, w, child, behind⟩
      have : R.cl t v ≠ 0 ∧ R.cl t w = 2 := by
        have : R.cl t v = 2 → R.cl t w ≠ 2 → R.Ahead t v := fun a b => ⟨a, w, child, b⟩
        resting R rest t v
      exact behind (rest.keeps_two child (below w child) this.2 this.1)
    · resting R rest t v
  have zero := below.step v (Q := fun t => ¬ R.Ahead t v ∧ (R.rst t v = true → R.cl t v = 0))
    (fun t rest below h => level t rest below (.inl h))
    (fun t rest _ h => by
      by_cases ahead : R.Ahead t v
      · exact R.enabled_by mem .l9 ((rest.illegal mem).2 ahead)
      · exact R.enabled_by mem .l2 (by have := (rest.1 v mem).1; simp only [Guard]; grind))
    fun t rest below _ moves => level t rest below (.inr moves)
  have known := below.mono.and zero
  have unflagged t (rest : R.Resting t) (below : ∀ w, R.Child v w → R.Clean t w) (level : ¬ R.Ahead t v)
      (h : R.rst t v = false) : R.rst (t + 1) v = false := by
    have flags w child := (below w child).1
    resting R rest t v
  have passed : R.e.After R.Resting s (a + 3) fun t => ∀ p, R.Child p v → R.rst t v = true → R.rst t p = true := by
    refine .all fun p child => ?_
    have enabled t (flag : R.rst t v = true) (h : R.rst t p = false) :=
      R.enabled_by child.parent_mem .l10 ⟨h, v, child, flag⟩
    have reset := known.step p (Q := fun t => R.rst t v = true → R.cl t p = 0 ∨ R.rst t p = true)
      (fun t rest k h => by have := unflagged t rest k.1 k.2.1; clear unflagged level enabled k; resting R rest t p)
      (fun t _ _ h => enabled t (by grind) (by grind))
      fun t rest _ h moves => by clear unflagged level enabled; resting R rest t p
    exact (known.mono.and reset).step p
      (fun t rest ⟨k, _⟩ h => by
        have := unflagged t rest k.1 k.2.1; clear unflagged level enabled k; resting R rest t p)
      (fun t _ _ h => enabled t (by grind) (by grind))
      fun t rest ⟨_, k⟩ h moves => by clear unflagged level enabled; resting R rest t p
  have dropped := (known.mono.and passed).step v (Q := (R.rst · v = false))
    (fun t rest k => unflagged t rest k.1.1 k.1.2.1)
    (fun t _ k h => R.enabled_by mem .l11
      ⟨by simpa using h, fun p child => k.2 p child (by simpa using h), fun w child => (k.1.1 w child).1⟩)
    fun t rest ⟨⟨_, _, _⟩, _⟩ h moves => by clear unflagged level; resting R rest t v
  exact dropped.and fun t rounds phase => (zero.mono (q := a + 4) (by omega) t rounds phase).1

/-- Among clean processes, a move is L3, L12 or L13. -/
private theorem Resting.wave (rest : R.Resting t) (clean : ∀ v ∈ G.nodes, R.Clean t v) (v : Nat) :
    ¬ R.e.moves t v ∧ R.cl (t + 1) v = R.cl t v ∨ R.Guard t v .l3 ∧ R.cl (t + 1) v = 0 ∨
      ¬ R.Guard t v .l3 ∧ R.cl t v ≤ 1 ∧ R.cl (t + 1) v = R.cl t v + 1 := by
  by_cases moves : R.e.moves t v
  · obtain ⟨_, _⟩ := clean v (R.e.move t v moves).1
    have flags w (child : R.Child v w) := (clean w child.child_mem).1
    have step := rest.move moves
    have : ¬ R.Guard t v .l10 ∧ ¬ R.Guard t v .l11 ∧ (R.Guard t v .l13 → R.cl t v = 1) := by
      clear step; simp only [Guard]; grind
    grind
  · exact .inl ⟨moves, (R.stay moves).1⟩

private theorem Resting.not_zero (rest : R.Resting t) (clean : ∀ v ∈ G.nodes, R.Clean t v)
    (above : ∀ p, R.Child p v → R.cl t p ≠ 0) :
    R.cl t v ≤ R.cl (t + 1) v ∧ (R.cl t v = 2 → R.cl (t + 1) v = 2) ∧
      (R.e.moves t v → R.cl (t + 1) v = R.cl t v + 1) := by
  have : ¬ R.Guard t v .l3 := fun ⟨_, p, child, zero⟩ => above p child zero
  have := rest.wave clean v
  grind

private theorem one_level {a : Nat} (mem : v ∈ G.nodes)
    (clean : R.e.After R.Resting s a fun t => ∀ v ∈ G.nodes, R.Clean t v)
    (above : R.e.After R.Resting s a fun t => ∀ p, R.Child p v → R.cl t p ≠ 0) :
    R.e.After R.Resting s (a + 2) (R.cl · v ≠ 0) := by
  have known := clean.and above
  have ready : R.e.After R.Resting s (a + 1) fun t => ∀ w, R.Child v w → R.cl t v = 0 → R.cl t w = 0 := by
    refine .all fun w child => ?_
    have stale t (rest : R.Resting t) (zero : R.cl t v = 0) (h : R.cl t w ≠ 0) : R.Guard t w .l3 :=
      ⟨by have := (rest.1 w child.child_mem).1; omega, v, child, zero⟩
    refine known.step w (fun t rest k h zero => ?_)
      (fun t rest _ h => R.enabled_by child.child_mem _ (stale t rest (by omega) (by omega)))
      fun t rest k h moves _ => ?_
    · have was : R.cl t v = 0 := by have := (rest.not_zero k.1 k.2).1; omega
      have low := h was
      by_cases moves : R.e.moves t w
      · obtain ⟨l, guard, -, effect⟩ := R.move moves
        cases l
        case l12 => have := guard.2.1 v child; omega
        all_goals first | exact effect.1 | exact effect.1.trans low | (have := guard.1; omega)
      · exact (R.stay moves).1.trans low
    · have := stale t rest (by omega) (by omega)
      have := rest.wave k.1 w
      clear stale k; grind
  refine (known.mono.and ready).step v (fun t rest k h => by have := (rest.not_zero k.1.1 k.1.2).1; omega)
    (fun t rest ⟨⟨clean, above⟩, ready⟩ h => ?_)
    fun t rest k _ moves => by have := (rest.not_zero k.1.1 k.1.2).2.2 moves; omega
  have zero : R.cl t v = 0 := by omega
  refine R.enabled_by mem .l12
    ⟨.inl zero, fun p child => ?_, fun w child => (ready w child zero).trans zero.symm, (clean v mem).1⟩
  have := above p child
  have := (rest.1 p child.parent_mem).1
  have : R.cl t p ≠ 2 := fun two => (clean p child.parent_mem).2 ⟨two, v, child, by omega⟩
  omega

variable (R)

/-- The root hears of the end of A or P within 7(D + 1) rounds. -/
theorem resting_ends (diameter : G.Diameter D) : R.e.After R.Resting s (7 * (D + 1)) fun _ => False := by
  have clean := R.wave_up (s := s) (r := 0) diameter 4 fun v mem a _ => clean_level mem
  have ones := R.wave_down (r := 0 + 4 * (D + 1)) (Q := fun t v => R.cl t v ≠ 0) diameter 2
    fun v mem a le => one_level mem (clean.mono le)
  have twos := R.wave_up (W := R.Resting) (s := s) (r := 6 * (D + 1)) (Q := fun t v => R.cl t v = 2) diameter 1
    fun v mem a le below => by
      refine ((clean.mono.and ones.mono).and below).step v (fun t rest k => ?_) (fun t rest k h => ?_)
        fun t rest k h moves => ?_
      all_goals
        have step := rest.not_zero (v := v) k.1.1 fun p child => k.1.2 p child.parent_mem
        have := k.1.2 v mem
        have := (rest.1 v mem).1
      · exact step.2.1
      · refine R.enabled_by mem .l13 ⟨by omega, fun p child => ?_, k.2⟩
        have := k.1.2 p child.parent_mem
        have := (rest.1 p child.parent_mem).1
        have : R.cl t p ≠ 2 := fun two => (k.1.1 p child.parent_mem).2 ⟨two, v, child, h⟩
        omega
      · have := step.2.2 moves; omega
  exact fun t rounds phase =>
    (phase t rounds.le (Nat.le_refl t)).2 (twos t (rounds.fewer (by omega)) phase _ R.tree.root_mem)

end KGroup.Loop.Run
