import KGroup.Basic.Depth
import KGroup.Basic.During
import KGroup.Loop.Lines

/-!
# Single steps of the waves

What one step can do to a colour, a mode or a flag; which local states cannot last; and induction over the tree, which
takes at most D levels. These are the only places where Lemmas 1 to 7 and 9 go through the lines one by one.
-/

namespace KGroup.Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X) {p v w D s t a b : Nat} {P : Nat → Prop}

/-- A line of rank at most `k` is enabled at `v`. -/
def Due (k i v : Nat) : Prop := ∃ l : Rule, l.rank ≤ k ∧ R.Guard i v l

/-- `v` runs a line of rank at most `k`. -/
def Ran (k i v : Nat) : Prop := ∃ l : Rule, l.rank ≤ k ∧ R.Guard i v l ∧ R.Effect i v l

theorem due {k i : Nat} (l : Rule) (g : R.Guard i v l) (le : l.rank ≤ k := by decide) : R.Due k i v := ⟨l, le, g⟩

theorem ran_of_due {k i : Nat} (moves : R.e.moves i v) : R.Due k i v → R.Ran k i v := fun ⟨j, le, due⟩ =>
  have ⟨l, guard, first, effect⟩ := R.move moves
  ⟨l, Nat.le_trans (Nat.not_lt.1 fun lt => first j lt due) le, guard, effect⟩

theorem stays_or_ran (i v : Nat) :
    R.Becomes i v (R.cl i v) (R.mode i v) (R.rst i v) (R.vars i v) ∨ v ∈ G.nodes ∧ R.Ran 14 i v := by
  by_cases moves : R.e.moves i v
  · have ⟨l, guard, _, effect⟩ := R.move moves
    exact .inr ⟨(R.e.move i v moves).1, l, by cases l <;> decide, guard, effect⟩
  · exact .inl (R.stay moves)

/-- Try each line that `h : R.Ran k i v` allows. -/
macro "each_line " h:term : tactic => `(tactic| (
  obtain ⟨l, le, guard, effect⟩ := $h
  cases l <;> first
    | exact absurd le (by decide)
    | (clear le; simp only [Guard, Effect, Becomes, Illegal] at guard effect; grind)))

/-- Try each thing that `v` may do in step `i`. -/
macro "each_step " R:term:max i:term:max v:term:max : tactic => `(tactic| (
  obtain same | ⟨_, ran⟩ := stays_or_ran $R $i $v
  · simp only [Becomes] at same; grind
  each_line ran))

/-! ## One step -/

/-- A colour falls to 0 or rises by one. -/
theorem cl_step (i v : Nat) :
    R.cl (i + 1) v = R.cl i v ∨ R.cl (i + 1) v = 0 ∨ R.cl (i + 1) v = R.cl i v + 1 ∧ R.cl i v ≤ 3 := by
  each_step R i v

variable {R}

/-- What a rise asks of the parent. -/
theorem Child.lower (c : R.Child p v) (i : Nat) : R.cl (i + 1) v = R.cl i v ∨ R.cl (i + 1) v = 0 ∨
    R.cl (i + 1) v = R.cl i v + 1 ∧ (R.cl i v ≤ 1 ∧ R.cl i p = 1 ∨ R.cl i v = 2 ∧ R.cl i p = 3 ∨ R.cl i v = 3) := by
  each_step R i v

/-- What a rise asks of a child. -/
theorem Child.upper (c : R.Child v w) (i : Nat) : R.cl (i + 1) v = R.cl i v ∨ R.cl (i + 1) v = 0 ∨
    R.cl (i + 1) v = R.cl i v + 1 ∧
      (R.cl i v = 0 ∧ R.cl i w = 0 ∨ (R.cl i v = 1 ∨ R.cl i v = 2) ∧ R.cl i w = 2 ∨ R.cl i v = 3 ∧ R.cl i w ≠ 2) := by
  each_step R i v

/-- Without a flag, a colour falls only under a parent of colour 0 or 4. -/
theorem Child.falls (c : R.Child p v) {i : Nat} (before : R.rst i v = false) (after : R.rst (i + 1) v = false) :
    R.cl (i + 1) v = 0 → R.cl i v = 0 ∨ R.cl i p = 0 ∨ R.cl i p = 4 := by
  have := @Child.unique _ _ _ R p v
  each_step R i v

theorem Child.flag_waits (c : R.Child p v) {i : Nat} (h : R.rst i p = false) :
    R.rst (i + 1) v = false → R.rst i v = false := by
  each_step R i v

variable (R)

theorem flag_resets {i : Nat} (h : R.cl i v = 1 ∨ R.cl i v = 2) (flag : R.rst i v = true) :
    R.cl (i + 1) v = 0 ∨ R.rst (i + 1) v = true := by
  by_cases moves : R.e.moves i v
  · each_line R.ran_of_due (k := 0) moves (R.due .l2 ⟨by omega, by omega, by omega, flag⟩)
  · exact .inr ((R.stay moves).2.2.1.trans flag)

theorem modeP_stays {i : Nat} (h : R.cl (i + 1) v ≠ 4) : R.mode i v = .P → R.mode (i + 1) v = .P := by
  each_step R i v

theorem modeA_stays {i : Nat} (own : X.E (R.inner i v) = false) (others : ∀ w ∈ G.nbrs v, R.mode i w = .A) :
    R.mode i v = .A → R.mode (i + 1) v = .A := by
  each_step R i v

theorem modeA_of_not {i : Nat} (h : ¬ R.mode i v = .P) : R.mode i v = .A := by
  cases m : R.mode i v <;> simp_all

/-- In mode A and short of colour 4, only A writes to the variables. -/
theorem vars_step {i : Nat} (h : v ∈ G.nodes → R.mode i v = .A ∧ R.cl (i + 1) v ≠ 4) :
    R.vars (i + 1) v = R.vars i v ∨ v ∈ G.nodes ∧ X.A (R.inner i v) = some (R.vars (i + 1) v) := by
  have : ∀ o : Option σ, o.isSome → o = some (o.getD (R.vars i v)) := by rintro (_ | _) <;> simp
  have := this (X.A (R.inner i v))
  each_step R i v

theorem error_same {L : Config σ → Prop} (safety : X.Safety G R.parent L) {i : Nat}
    (h : ∀ v ∈ G.nodes, R.mode i v = .A ∧ R.cl (i + 1) v ≠ 4) (hv : v ∈ G.nodes) :
    X.E (R.inner (i + 1) v) = X.E (R.inner i v) :=
  safety.errorIgnoresA
    { cfg := fun | 0 => R.vars i | _ + 1 => R.vars (i + 1)
      moves := fun t v => t = 0 ∧ R.vars (i + 1) v ≠ R.vars i v
      move := by rintro _ v ⟨rfl, ne⟩; exact (R.vars_step (h v)).resolve_left ne
      stay := by rintro (_ | t) v no; exact Classical.byContradiction fun ne => no ⟨rfl, ne⟩; rfl } 1 v hv

/-- The lines that outrank A and P change the colour, but for one change of mode. -/
theorem Ran.urgent {R : Run G X} {i : Nat} (ran : R.Ran 8 i v) (same : R.cl (i + 1) v = R.cl i v) :
    R.cl i v ≠ 4 ∧ R.mode i v = .A ∧ R.mode (i + 1) v = .P := by
  each_line ran

/-! ## What cannot last -/

/-- While `B` holds, a line of rank at most `k` is due at `v`, and each such line lowers `μ`. -/
theorem brief {B : Nat → Prop} {n : Nat} (hv : v ∈ G.nodes) (k : Nat) (μ : Nat → Mode → Bool → Nat)
    (due : ∀ i, B i → R.Due k i v)
    (falls : ∀ i, B i → B (i + 1) → R.Ran k i v →
      μ (R.cl (i + 1) v) (R.mode (i + 1) v) (R.rst (i + 1) v) < μ (R.cl i v) (R.mode i v) (R.rst i v))
    (below : ∀ c m r, μ c m r < n := by grind) : R.e.Brief n B :=
  brief_of_measure v (fun x => μ x.wave.cl x.wave.mode x.wave.rst)
    (fun i b => (R.enabled_iff i v).2 ⟨hv, (due i b).imp fun _ => And.right⟩) (fun _ _ => below _ _ _)
    fun i b b' moves => falls i b b' (R.ran_of_due moves (due i b))

theorem brief_one {B : Nat → Prop} (hv : v ∈ G.nodes) (k : Nat) (due : ∀ i, B i → R.Due k i v)
    (ends : ∀ i, B i → B (i + 1) → ¬ R.Ran k i v) : R.e.Brief 1 B :=
  R.brief hv k (fun _ _ _ => 0) due fun i b b' ran => (ends i b b' ran).elim

theorem urgent_brief (hv : v ∈ G.nodes) (c : Nat) : R.e.Brief 2 fun i => R.cl i v = c ∧ R.Due 8 i v :=
  R.brief hv 8 (fun _ m _ => if m = .A then 1 else 0) (fun _ => And.right) fun i b b' ran => by
    simp [ran.urgent (b'.1.trans b.1.symm)]

theorem urgent_brief_in_mode (hv : v ∈ G.nodes) (c : Nat) (m : Mode) :
    R.e.Brief 1 fun i => R.cl i v = c ∧ R.mode i v = m ∧ R.Due 8 i v :=
  R.brief_one hv 8 (fun _ b => b.2.2) fun i b b' ran => by have := ran.urgent (b'.1.trans b.1.symm); grind

/-- A move that raises no flag changes the colour. -/
theorem flagless_brief (hv : v ∈ G.nodes) (c : Nat) :
    R.e.Brief 1 fun i => R.cl i v = c ∧ R.rst i v = false ∧ R.Due 14 i v :=
  R.brief_one hv 14 (fun _ b => b.2.2) fun i ⟨_, _, _⟩ ⟨_, _, _⟩ ran => by each_line ran

theorem Child.due_of_zero {R : Run G X} (c : R.Child p v) {i : Nat} (zero : R.cl i p = 0) (h : R.cl i v ≠ 0) :
    R.Due 2 i v := by
  have := R.cl_le i c.child_mem
  by_cases low : R.cl i v ≤ 2
  · exact R.due .l3 ⟨by omega, p, c, zero⟩
  · exact R.due .l4 ⟨by omega, p, c, zero⟩

theorem Child.zero_brief {R : Run G X} (c : R.Child p v) : R.e.Brief 1 fun i => R.cl i p = 0 ∧ R.cl i v ≠ 0 :=
  R.brief_one c.child_mem 2 (fun _ b => c.due_of_zero b.1 b.2) fun i _ ⟨_, _⟩ ran => by each_line ran

/-- The core of Lemmas 3 and 4: the first move changes the colour or raises a flag, and then L2 is due. -/
theorem two_brief (hv : v ∈ G.nodes) :
    R.e.Brief 2 fun i => R.cl i v = 2 ∧ ∀ p, R.Child p v → R.cl i p = 0 ∨ R.cl i p = 3 := by
  refine brief_of_measure v (fun x => if x.wave.rst then 0 else 1) (fun i ⟨two, above⟩ => ?_) (by grind) ?_
  · refine (R.enabled_iff i v).2 ⟨hv, Classical.byContradiction fun no => no ⟨.l12, .inr two, ?_, ?_, ?_⟩⟩
    · exact fun p c => two ▸ (above p c).resolve_left fun zero => no ⟨.l3, .inr two, p, c, zero⟩
    · refine fun w c => Classical.byContradiction fun _ => no ⟨.l9, w, c, ?_⟩
      have := R.cl_le i c.child_mem
      unfold Illegal; omega
    · exact Bool.eq_false_iff.2 fun flag => no ⟨.l2, by omega, by omega, by omega, flag⟩
  · rintro i ⟨two, -⟩ ⟨two', -⟩ moves
    have ⟨l, guard, first, effect⟩ := R.move moves
    have ran : R.Ran 14 i v := ⟨l, by cases l <;> decide, guard, effect⟩
    have before : R.rst i v = false := Bool.eq_false_iff.2 fun flag => by
      each_line R.ran_of_due (k := 0) moves (R.due .l2 ⟨by omega, by omega, by omega, flag⟩)
    have after : R.rst (i + 1) v = true := by clear first guard effect; each_line ran
    simp [show (R.e.cfg i v).wave.rst = false from before, show (R.e.cfg (i + 1) v).wave.rst = true from after]

/-- At colour 3 with no child of colour 2, a neighbour of colour 4 makes L14 or L15 due. -/
theorem due_of_four {i : Nat} (three : R.cl i v = 3) (children : ∀ w, R.Child v w → R.cl i w ≠ 2)
    (hw : w ∈ G.nbrs v) (four : R.cl i w = 4) : R.Due 8 i v := by
  cases m : R.mode i v
  · exact R.due .l14 ⟨three, children, m, .inr ⟨w, hw, four⟩⟩
  · exact R.due .l15 ⟨three, children, m⟩

theorem Due.mono {R : Run G X} {i j k : Nat} (h : R.Due j i v) (le : j ≤ k := by decide) : R.Due k i v :=
  h.imp fun _ h => ⟨Nat.le_trans h.1 le, h.2⟩

/-! ## Through the tree -/

/-- What passes from all the children to their parent in one stage holds everywhere after D + 1 stages. -/
theorem stages_up (hD : G.Diameter D) {F : (stage v : Nat) → Prop}
    (step : ∀ j, ∀ v ∈ G.nodes, (∀ w, R.Child v w → F j w) → F (j + 1) v) : ∀ v ∈ G.nodes, F (D + 1) v := by
  suffices ∀ j, ∀ v ∈ G.nodes, D < R.depth v + j → F j v from fun v hv => this _ v hv (by omega)
  intro j
  induction j with
  | zero => intro v hv _; have := R.tree.depth_le hD hv; omega
  | succ j ih => exact fun v hv _ => step j v hv fun w c => ih w c.child_mem (by have := c.depth; omega)

/-- `Q` holds at the root, and passes to a child at the cost of `x` rounds at the start and `y` at the end. -/
theorem during_down (hD : G.Diameter D) (h : R.e.During s t a b P) (Q : Nat → Nat → Prop) (x y : Nat)
    (root : ∀ i, P i → Q R.root i)
    (step : ∀ p v a b, R.Child p v → R.e.During s t a b (fun i => P i ∧ Q p i) → R.e.During s t (a + x) (b + y) (Q v)) :
    R.e.During s t (a + x * D) (b + y * D) fun i => ∀ v ∈ G.nodes, Q v i := by
  have levels := R.down (Q := fun v => R.e.During s t (a + x * R.depth v) (b + y * R.depth v) (Q v))
    (h.imp root).mono fun p v c ih => by
      simpa only [c.depth, Nat.mul_succ, Nat.add_assoc] using step p v _ _ c (h.and ih)
  refine .all fun v hv => ?_
  have le := R.tree.depth_le hD hv
  exact (levels v hv).mono (Nat.add_le_add_left (Nat.mul_le_mul_left x le) a)
    (Nat.add_le_add_left (Nat.mul_le_mul_left y le) b)

/-- `Q` passes from all the children to their parent in a round. -/
theorem during_up (hD : G.Diameter D) (h : R.e.During s t a b P) (Q : Nat → Nat → Prop)
    (step : ∀ v ∈ G.nodes, ∀ a, R.e.During s t a b (fun i => P i ∧ ∀ w, R.Child v w → Q w i) →
      R.e.During s t (a + 1) b (Q v)) :
    R.e.During s t (a + D + 1) b fun i => ∀ v ∈ G.nodes, Q v i :=
  .all (R.stages_up hD (F := fun j v => R.e.During s t (a + j) b (Q v)) fun j v hv below =>
    step v hv (a + j) (h.and (.all below)))

end KGroup.Loop.Run
