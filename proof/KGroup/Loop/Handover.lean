import KGroup.Loop.Computing

/-!
# From one execution to the next

When the end of A or P is detected, colour 3 goes down the tree. If nothing is left to do, that is the end. Otherwise
colour 4 floods the network, each process copying as it takes it, and colour 0 comes up the tree. A process of colour 0
may run A at once, while others are yet to copy. But all its neighbours have copied, so it sees what it would see had
everyone copied together: its moves are a prefix of an execution of A from the copied configuration. Likewise a process
that is yet to copy, and has no neighbour of colour 4, sees the old configuration, in which it has nothing to do.
-/

namespace KGroup.Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X)

/-- The algorithm of mode `m` has ended in `old`, and A is to go on from `new`. -/
structure Handover (m : Mode) (old new : Config σ) : Prop where
  ended : Terminal G (alone G R.parent (X.inMode m)) old
  oldOk : X.NoError G R.parent old
  newOk : ∀ c, Reach G (alone G R.parent X.A) new c → X.NoError G R.parent c
  copies : new = if m = .A then X.copied G old else old

/-- Some process will take colour 4 of its own accord. -/
private def Unfinished (G : Network) (X : Parts σ) (m : Mode) (old : Config σ) : Prop :=
  ∃ v ∈ G.nodes, m = .P ∨ X.copyDiffers (old v) = true

/-- The variables as they would be if everyone had copied. -/
private def ahead (new : Config σ) (t : Nat) : Config σ :=
  fun v => if v ∈ G.nodes ∧ (R.cl t v = 2 ∨ R.cl t v = 3) then new v else R.vars t v

private structure Handing (m : Mode) (old new : Config σ) (t : Nat) : Prop where
  own : ∀ v ∈ G.nodes, (R.cl t v = 2 ∧ R.rst t v = false ∨ R.cl t v = 3) ∧ R.mode t v = m ∧ R.vars t v = old v ∨
    (R.cl t v = 4 ∨ R.cl t v = 0) ∧ R.mode t v = .A
  pair : ∀ p v, R.Child p v → (R.cl t p = 2 → R.cl t v = 2) ∧ (R.cl t v = 2 → R.cl t p = 2 ∨ R.cl t p = 3) ∧
    (R.cl t p = 0 → R.cl t v = 0)
  edge : ∀ v w, w ∈ G.nbrs v → R.cl t v = 0 → R.cl t w = 0 ∨ R.cl t w = 4
  reach : Reach G (alone G R.parent X.A) new (R.ahead new t)
  still : ¬ Unfinished G X m old → ∀ v ∈ G.nodes, (R.cl t v = 2 ∨ R.cl t v = 3) ∧ R.rst t v = false

variable {R} {m : Mode} {old new : Config σ} {s t v D : Nat}

private theorem Handing.colours (h : R.Handing m old new t) (mem : v ∈ G.nodes) :
    R.cl t v = 0 ∨ R.cl t v = 2 ∨ R.cl t v = 3 ∨ R.cl t v = 4 := by
  have := h.own v mem; grind

/-- With no colour 4 around, a process sees the old configuration or the new one. -/
private theorem Handing.sees (h : R.Handing m old new t) (mem : v ∈ G.nodes) (own : R.cl t v ≠ 4)
    (others : ∀ w ∈ G.nbrs v, R.cl t w ≠ 4) :
    R.cl t v = 0 ∧ R.mode t v = .A ∧ R.inner t v = view G R.parent (R.ahead new t) v ∨
      R.mode t v = m ∧ R.inner t v = view G R.parent old v := by
  have here := h.own v mem
  by_cases zero : R.cl t v = 0
  · refine .inl ⟨zero, by grind, view_congr (by simp [ahead, zero]) fun w nbr => ?_⟩
    simp [ahead, (h.edge v w nbr zero).resolve_right (others w nbr)]
  · refine .inr ⟨by grind, view_congr (by grind) fun w nbr => ?_⟩
    have := h.own w (G.closed _ _ nbr); have := h.edge w v (G.symm _ _ nbr); have := others w nbr
    grind

private theorem Handing.quiet (h : R.Handing m old new t) (over : R.Handover m old new) (mem : v ∈ G.nodes) :
    ¬ R.Guard t v .l2 ∧ ¬ R.Guard t v .l3 ∧ ¬ R.Guard t v .l4 ∧ ¬ R.Guard t v .l5 ∧ ¬ R.Guard t v .l6 ∧
      ¬ R.Guard t v .l8 ∧ ¬ R.Guard t v .l9 := by
  have here := h.own v mem
  refine ⟨by simp only [Guard]; grind, fun ⟨_, p, child, zero⟩ => ?_, fun ⟨_, p, child, zero⟩ => ?_,
    fun ⟨_, error, own, others⟩ => ?_, fun ⟨_, _, w, nbr, _⟩ => ?_, fun ⟨enabled, mode, own, others⟩ => ?_,
    fun ⟨w, child, illegal⟩ => ?_⟩
  · have := (h.pair p v child).2.2 zero; omega
  · have := (h.pair p v child).2.2 zero; omega
  · obtain ⟨_, _, sees⟩ | ⟨_, sees⟩ := h.sees mem own others
    · simp [sees, over.newOk _ h.reach v mem] at error
    · simp [sees, over.oldOk v mem] at error
  · have := h.own w (G.closed _ _ nbr); have := h.edge v w nbr; grind
  · obtain ⟨_, a, _⟩ | ⟨rfl, sees⟩ := h.sees mem own fun w nbr => (others w nbr).2
    · simp [a] at mode
    · exact over.ended v ⟨mem, by rwa [mode, alone, ← sees]⟩
  · have := h.colours mem; have := h.colours child.child_mem
    have := h.pair v w child; have := h.edge w v child.nbr'
    unfold Illegal at illegal; omega

/-- It is the turn of `v` to take its next colour. -/
private def Turn (R : Run G X) (t v : Nat) : Prop :=
  R.cl t v = 2 ∨ R.Guard t v .l14 ∨ R.Guard t v .l15 ∨ R.Guard t v .l16

/-- A process takes its next colour, or else deals with a flag or runs A. -/
private theorem Handing.step (h : R.Handing m old new t) (over : R.Handover m old new) (root : R.cl t R.root ≠ 0)
    (v : Nat) :
    R.cl t v = 2 ∧ (∀ p, R.Child p v → R.cl t p = 3) ∧ (∀ w, R.Child v w → R.cl t w = 2) ∧
      R.Becomes t v 3 (R.mode t v) (R.rst t v) (R.vars t v) ∨
    R.cl t v = 3 ∧ (∀ w, R.Child v w → R.cl t w ≠ 2) ∧ Unfinished G X m old ∧ v ∈ G.nodes ∧
      R.Becomes t v 4 .A (R.rst t v) (new v) ∨
    R.Guard t v .l16 ∧ R.Becomes t v 0 (R.mode t v) (R.rst t v) (R.vars t v) ∨
    R.cl (t + 1) v = R.cl t v ∧ R.mode (t + 1) v = R.mode t v ∧
      (R.e.moves t v → ¬ R.Turn t v ∧ Unfinished G X m old) ∧ (¬ R.e.moves t v → R.rst (t + 1) v = R.rst t v) ∧
      (R.vars (t + 1) v = R.vars t v ∨
        v ∈ G.nodes ∧ R.cl t v = 0 ∧ alone G R.parent X.A (R.ahead new t) v = some (R.vars (t + 1) v)) := by
  by_cases moves : ¬ R.e.moves t v
  · have ⟨a, b, c, d⟩ := R.stay moves
    exact .inr (.inr (.inr ⟨a, b, (absurd · moves), fun _ => c, .inl d⟩))
  replace moves := Classical.not_not.1 moves
  have mem := (R.e.move t v moves).1
  have ⟨_, _, _, _, _, _, _⟩ := h.quiet over mem
  have here := h.own v mem
  have unfinished {w} (mem : w ∈ G.nodes) (sign : R.cl t w = 4 ∨ R.cl t w = 0 ∨ R.rst t w = true) :
      Unfinished G X m old := Classical.not_not.1 fun no => by have := h.still no w mem; clear here; grind
  obtain ⟨l, guard, first, effect⟩ := R.move moves
  have late (rank : 8 < l.rank) (two : R.cl t v ≠ 2) : ¬ R.Turn t v := by
    rintro (due | due | due | due)
    · exact two due
    all_goals exact first _ (Nat.lt_of_le_of_lt (by decide) rank) due
  cases l
  case l12 =>
    have two : R.cl t v = 2 := guard.1.resolve_left fun zero => by
      have ⟨p, child⟩ := R.has_parent mem fun eq => root (eq ▸ zero)
      have := guard.2.1 p child; have := h.colours child.parent_mem; omega
    simp only [Guard, Effect, two] at guard effect
    exact .inl ⟨two, guard.2.1, guard.2.2.1, effect⟩
  case l13 => have := h.colours mem; have := guard.1; omega
  case l14 =>
    have ⟨three, children, mode, cause⟩ := guard
    obtain ⟨_, same, vars⟩ := here.resolve_right fun h => by omega
    refine .inr (.inl ⟨three, children, ?_, mem, ?_⟩)
    · exact cause.elim (fun differs => ⟨v, mem, .inr (vars ▸ differs)⟩)
        fun ⟨w, nbr, four⟩ => unfinished (G.closed _ _ nbr) (.inl four)
    · simpa [Effect, over.copies, ← same, mode, Parts.copied, mem, vars] using effect
  case l15 =>
    have ⟨three, children, mode⟩ := guard
    obtain ⟨_, same, vars⟩ := here.resolve_right fun h => by omega
    refine .inr (.inl ⟨three, children, ⟨v, mem, .inl (same.symm.trans mode)⟩, mem, ?_⟩)
    simpa [Effect, over.copies, ← same, mode, vars] using effect
  case l16 => exact .inr (.inr (.inl ⟨guard, effect⟩))
  case l7 =>
    have ⟨enabled, mode, own, others⟩ := guard
    obtain ⟨zero, _, sees⟩ | ⟨rfl, sees⟩ := h.sees mem own fun w nbr => (others w nbr).2
    · obtain ⟨x, eq⟩ := Option.isSome_iff_exists.1 enabled
      exact .inr (.inr (.inr ⟨effect.1, effect.2.1,
        fun _ => ⟨late (by decide) (by omega), unfinished mem (.inr (.inl zero))⟩, (absurd moves ·),
        .inr ⟨mem, zero, by simp [alone, ← sees, effect.2.2.2, eq]⟩⟩))
    · exact (over.ended v ⟨mem, by rwa [mode, alone, ← sees]⟩).elim
  case l10 =>
    have ⟨_, w, child, flag⟩ := guard
    have : R.cl t v ≠ 2 := fun two => by
      have := (h.pair v w child).1 two; have := h.own w child.child_mem; clear here late first unfinished; grind
    exact .inr (.inr (.inr ⟨effect.1, effect.2.1,
      fun _ => ⟨late (by decide) this, unfinished child.child_mem (.inr (.inr flag))⟩, (absurd moves ·),
      .inl effect.2.2.2⟩))
  case l11 =>
    have : R.cl t v ≠ 2 := by have := guard.1; clear late first unfinished; grind
    exact .inr (.inr (.inr ⟨effect.1, effect.2.1,
      fun _ => ⟨late (by decide) this, unfinished mem (.inr (.inr guard.1))⟩, (absurd moves ·), .inl effect.2.2.2⟩))
  all_goals contradiction

private theorem Handing.colour (h : R.Handing m old new t) (over : R.Handover m old new) (root : R.cl t R.root ≠ 0)
    (v : Nat) : R.cl t v = 2 ∧ R.cl (t + 1) v = 3 ∧ (∀ p, R.Child p v → R.cl t p = 3) ∨
      R.cl t v = 3 ∧ R.cl (t + 1) v = 4 ∧ (∀ w, R.Child v w → R.cl t w ≠ 2) ∨
      R.cl t v = 4 ∧ R.cl (t + 1) v = 0 ∧ (∀ w, R.Child v w → R.cl t w = 0) ∧
        (∀ w ∈ G.nbrs v, R.cl t w = 0 ∨ R.cl t w = 4) ∨
      R.cl (t + 1) v = R.cl t v ∧ (R.e.moves t v → ¬ R.Turn t v) := by
  obtain a | a | a | a := h.step over root v
  · exact .inl ⟨a.1, a.2.2.2.1, a.2.1⟩
  · exact .inr (.inl ⟨a.1, a.2.2.2.2.1, a.2.1⟩)
  · exact .inr (.inr (.inl ⟨a.1.1, a.2.1, a.1.2.2⟩))
  · exact .inr (.inr (.inr ⟨a.1, fun moves => (a.2.2.1 moves).1⟩))

private theorem Handing.next (h : R.Handing m old new t) (over : R.Handover m old new) (root : R.cl t R.root ≠ 0) :
    R.Handing m old new (t + 1) := by
  refine ⟨fun v mem => ?_, fun p v child => ?_, fun v w nbr => ?_, h.reach.step fun v => ?_, fun no v mem => ?_⟩
  · have step := h.step over root v
    have := h.own v mem
    simp only [Becomes, Guard, Turn] at step; grind
  · have := h.pair p v child; have := h.colour over root p; have := h.colour over root v; grind
  · have := h.edge v w nbr; have := h.colour over root w; have := h.colour over root v; grind
  · obtain ⟨two, _, _, a, _, _, b⟩ | ⟨three, _, _, mem, a, _, _, b⟩ | ⟨⟨four, _⟩, a, _, _, b⟩ |
      ⟨a, _, _, _, b | ⟨mem, zero, b⟩⟩ := h.step over root v
    · exact .inl (by simp [ahead, two, a, b])
    · exact .inl (by simp [ahead, three, mem, a, b])
    · exact .inl (by simp [ahead, four, a, b])
    · exact .inl (by simp [ahead, a, b])
    · exact .inr ⟨mem, by rw [b]; simp [ahead, a, zero]⟩
  · have step := h.step over root v
    have := h.still no v mem
    simp only [Becomes, Guard] at step; grind

section Progress
variable (over : R.Handover m old new) (diameter : G.Diameter D)
include over diameter

private def Phase (R : Run G X) (m : Mode) (old new : Config σ) (t : Nat) : Prop :=
  R.Handing m old new t ∧ R.cl t R.root ≠ 0

private theorem threes : R.e.After (R.Phase m old new) s (0 + 1 * (D + 1)) fun t => ∀ v ∈ G.nodes, R.cl t v ≠ 2 := by
  refine R.wave_down diameter 1 fun v mem a _ above => above.step v
    (fun t ⟨h, root⟩ _ _ => by have := h.colour over root v; grind) (fun t ⟨h, _⟩ above two => ?_)
    fun t ⟨h, root⟩ _ two _ => by have step := h.colour over root v; unfold Turn at step; grind
  replace two := Classical.not_not.1 two
  refine R.enabled_by mem .l12 ⟨.inr two, fun p child => ?_, fun w child => ?_, by have := h.own v mem; grind⟩
  · have := h.pair p v child; have := above p child; omega
  · have := h.pair v w child; omega

private theorem fours (unfinished : Unfinished G X m old) :
    R.e.After (R.Phase m old new) s (2 * (D + 1)) fun t => ∀ v ∈ G.nodes, R.cl t v = 4 ∨ R.cl t v = 0 := by
  have joins {v a} (mem : v ∈ G.nodes) (le : D + 1 ≤ a) (cause : R.e.After (R.Phase m old new) s a fun t =>
      (m = .P ∨ X.copyDiffers (old v) = true) ∨ ∃ w ∈ G.nbrs v, R.cl t w = 4 ∨ R.cl t w = 0) :
      R.e.After (R.Phase m old new) s (a + 1) fun t => R.cl t v = 4 ∨ R.cl t v = 0 := by
    have due t (h : R.Handing m old new t) (past : ∀ v ∈ G.nodes, R.cl t v ≠ 2)
        (cause : (m = .P ∨ X.copyDiffers (old v) = true) ∨ ∃ w ∈ G.nbrs v, R.cl t w = 4 ∨ R.cl t w = 0)
        (waits : ¬ (R.cl t v = 4 ∨ R.cl t v = 0)) : R.Guard t v .l14 ∨ R.Guard t v .l15 := by
      have ⟨colour, mode, vars⟩ := (h.own v mem).resolve_right (waits ·.1)
      have three := colour.resolve_left (past v mem ·.1)
      have children w (child : R.Child v w) := past w child.child_mem
      cases m
      · refine .inl ⟨three, children, mode, cause.imp (by simp [vars]) fun ⟨w, nbr, _⟩ => ⟨w, nbr, ?_⟩⟩
        have := h.edge w v (G.symm _ _ nbr); omega
      · exact .inr ⟨three, children, mode⟩
    refine (((threes over diameter).mono (q := a)).and cause).step v
      (fun t ⟨h, root⟩ _ _ => by have := h.colour over root v; clear due; grind)
      (fun t ⟨h, _⟩ k waits => (due t h k.1 k.2 waits).elim (R.enabled_by mem _) (R.enabled_by mem _))
      fun t ⟨h, root⟩ k waits _ => ?_
    have : R.Turn t v := .inr ((due t h k.1 k.2 waits).imp_right .inl)
    have := k.1 v mem; have := h.colour over root v; clear due k; grind
  have ⟨u, source, cause⟩ := unfinished
  have floods {v w d} (path : Path G.nbrs (· ∈ G.nodes) v w d) (eq : w = u) :
      R.e.After (R.Phase m old new) s (D + 1 + d + 1) fun t => R.cl t v = 4 ∨ R.cl t v = 0 := by
    induction path with
    | here mem => exact joins mem (by omega) fun _ _ _ => .inl (eq ▸ cause)
    | step mem nbr _ ih => exact joins mem (by omega) fun t rounds phase => .inr ⟨_, nbr, ih eq t rounds phase⟩
  exact .all fun v mem => (floods (diameter v u mem source) rfl).mono

private theorem zeros (unfinished : Unfinished G X m old) :
    R.e.After (R.Phase m old new) s (2 * (D + 1) + 1 * (D + 1)) fun t => ∀ v ∈ G.nodes, R.cl t v = 0 := by
  refine R.wave_up diameter 1 fun v mem a le below => ?_
  have due t (h : R.Handing m old new t) (copied : ∀ v ∈ G.nodes, R.cl t v = 4 ∨ R.cl t v = 0)
      (below : ∀ w, R.Child v w → R.cl t w = 0) (waits : R.cl t v ≠ 0) : R.Guard t v .l16 :=
    ⟨(copied v mem).resolve_right waits,
      fun p child => (copied p child.parent_mem).resolve_right (mt (h.pair p v child).2.2 waits), below,
      fun w nbr => (copied w (G.closed _ _ nbr)).symm⟩
  refine (((fours over diameter unfinished).mono le).and below).step v
    (fun t ⟨h, root⟩ _ _ => by have := h.colour over root v; clear due; grind)
    (fun t ⟨h, _⟩ k waits => R.enabled_by mem _ (due t h k.1 k.2 waits)) fun t ⟨h, root⟩ k waits _ => ?_
  have guard := due t h k.1 k.2 waits
  have : R.Turn t v := .inr (.inr (.inr guard))
  have := guard.1; have := h.colour over root v; clear due k; grind

/-- Within 3(D + 1) rounds of a detected end, the loop is over, or A has begun anew. -/
theorem Detected.hands_over (start : R.Detected m s) (eq : R.vars s = old) (rounds : R.e.Rounds (3 * (D + 1)) s t) :
    ∃ i, s ≤ i ∧ i ≤ t ∧ (m = .A ∧ R.Final i ∨
      (m = .A → ¬ X.Goal G R.parent old) ∧ R.SafeA i ∧ Reach G (alone G R.parent X.A) new (R.vars i)) := by
  have outside {i v} (out : v ∉ G.nodes) (le : s ≤ i) : R.vars i v = old v :=
    keeps (P := (R.vars · v = old v)) le (congrFun eq v) fun _ _ _ => (R.vars_outside out).trans
  have first : R.Handing m old new s := by
    have two v mem := (start.all v mem).1
    have : R.ahead new s = new := funext fun v => by
      by_cases mem : v ∈ G.nodes
      · simp [ahead, mem, two v mem]
      · rw [over.copies]; split <;> simp [ahead, mem, Parts.copied, eq]
    refine ⟨fun v mem => ?_, fun p v child => ?_, fun v w nbr => ?_, by rw [this]; exact .refl, fun _ v mem => ?_⟩
    · exact .inl ⟨.inl ⟨two v mem, (start.all v mem).2.1⟩, (start.all v mem).2.2, congrFun eq v⟩
    · have := two p child.parent_mem; have := two v child.child_mem; omega
    · have := two v (G.mem_of_nbr nbr); omega
    · exact ⟨.inl (two v mem), (start.all v mem).2.1⟩
  have handing u (le : s ≤ u) (before : ∀ i, s ≤ i → i < u → R.cl i R.root ≠ 0) : R.Handing m old new u :=
    keeps le first fun i a b h => h.next over (before i a b)
  obtain ⟨i, a, b, zero, before⟩ | never := first_or_never (R.cl · R.root = 0) s t
  · have h := handing i a before
    have all : ∀ v ∈ G.nodes, R.cl i v = 0 := R.down zero fun p v child => (h.pair p v child).2.2
    have same : R.ahead new i = R.vars i := funext fun v => by
      by_cases mem : v ∈ G.nodes <;> simp [ahead, mem, all v]
    refine ⟨i, a, b, .inr ⟨fun a goal => ?_, ⟨⟨zero, fun v mem => by simp [all v mem]⟩, fun v mem => ?_,
      over.newOk _ (same ▸ h.reach)⟩, same ▸ h.reach⟩⟩
    · have := (h.still (fun ⟨v, mem, cause⟩ => by simp [a, goal.2.1 v mem] at cause) _ R.tree.root_mem).1
      omega
    · exact ((h.own v mem).resolve_left fun own => by simp [all v mem] at own).2
  have phase i (a : s ≤ i) (b : i ≤ t) : R.Phase m old new i :=
    ⟨handing i a fun j c _ => never j c (by omega), never i a b⟩
  have ⟨h, root⟩ := phase t rounds.le (Nat.le_refl t)
  have finished : ¬ Unfinished G X m old := fun unfinished =>
    root (zeros over diameter unfinished t (rounds.fewer (by omega)) phase _ R.tree.root_mem)
  obtain rfl : m = .A := by
    cases m
    · rfl
    · exact (finished ⟨_, R.tree.root_mem, .inl rfl⟩).elim
  have all v (mem : v ∈ G.nodes) : (R.cl t v = 3 ∧ R.mode t v = .A ∧ R.rst t v = false) ∧ R.vars t v = old v := by
    have := threes over diameter t (rounds.fewer (by omega)) phase v mem
    have := h.still finished v mem; have := h.own v mem
    clear outside handing never phase; grind
  have same : R.vars t = old := funext fun v =>
    if mem : v ∈ G.nodes then (all v mem).2 else outside mem rounds.le
  refine ⟨t, rounds.le, Nat.le_refl t, .inl ⟨rfl, ?_, fun v mem => (all v mem).1⟩⟩
  exact same ▸ ⟨over.oldOk, fun v mem => Bool.eq_false_iff.2 fun differs => finished ⟨v, mem, .inr differs⟩, over.ended⟩

end Progress
end KGroup.Loop.Run
