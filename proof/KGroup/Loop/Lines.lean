import KGroup.Composition

/-!
# The lines of the loop on a finished tree

Once the tree is terminal, L1 is never enabled and no other line writes to the tree, so it stays as it is. This file
restates the other lines over such a run, in plain terms: `Guard` and `Effect` say what each asks and does, `move` that
a moving process runs its enabled line of least rank, and `enabled_iff` when it is enabled.
-/

namespace KGroup.Loop

/-- An execution of the loop that starts on a finished BFS tree. -/
structure Run {σ : Type} (G : Network) (X : Parts σ) where
  e : Execution G (loop G X)
  parent : Nat → Option Nat
  root : Nat
  depth : Nat → Nat
  tree : G.BfsTree parent root depth
  silent : Terminal G (bfs G) fun v => (e.cfg 0 v).tree
  parent_eq : parent = fun v => (e.cfg 0 v).tree.parent
  colours : ∀ v ∈ G.nodes, (e.cfg 0 v).wave.cl ≤ 4

/-- L2 to L16, from the highest priority to the lowest. -/
inductive Rule | l2 | l3 | l4 | l5 | l6 | l9 | l14 | l15 | l16 | l7 | l8 | l10 | l11 | l12 | l13

def Rule.rank : Rule → Nat
  | .l2 => 0 | .l3 => 1 | .l4 => 2 | .l5 => 3 | .l6 => 4 | .l9 => 5 | .l14 => 6 | .l15 => 7 | .l16 => 8
  | .l7 => 9 | .l8 => 10 | .l10 => 11 | .l11 => 12 | .l12 => 13 | .l13 => 14

/-- The colours of a parent and a child that L9 rejects. -/
def Illegal (p c : Nat) : Prop :=
  p = 1 ∧ (c = 3 ∨ c = 4) ∨ p = 2 ∧ (c = 0 ∨ c = 1 ∨ c = 3 ∨ c = 4) ∨ p = 3 ∧ (c = 0 ∨ c = 1) ∨ p = 4 ∧ (c = 1 ∨ c = 2)

namespace Run
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X)

def cl (t v : Nat) : Nat := (R.e.cfg t v).wave.cl
def mode (t v : Nat) : Mode := (R.e.cfg t v).wave.mode
def rst (t v : Nat) : Bool := (R.e.cfg t v).wave.rst
def vars (t : Nat) : Config σ := fun v => (R.e.cfg t v).vars

/-- What A, E and P see at `v`. -/
def inner (t v : Nat) : View σ := view G R.parent (R.vars t) v

/-- `w` is a child of `v`. -/
def Child (v w : Nat) : Prop := w ∈ G.nbrs v ∧ R.parent w = some v

def Guard (t v : Nat) : Rule → Prop
  | .l2 => R.cl t v ≠ 0 ∧ R.cl t v ≠ 3 ∧ R.cl t v ≠ 4 ∧ R.rst t v = true
  | .l3 => (R.cl t v = 1 ∨ R.cl t v = 2) ∧ ∃ p, R.Child p v ∧ R.cl t p = 0
  | .l4 => (R.cl t v = 3 ∨ R.cl t v = 4) ∧ ∃ p, R.Child p v ∧ R.cl t p = 0
  | .l5 => R.mode t v = .A ∧ X.E (R.inner t v) = true ∧ R.cl t v ≠ 4 ∧ ∀ w ∈ G.nbrs v, R.cl t w ≠ 4
  | .l6 => R.mode t v = .A ∧ R.cl t v ≠ 4 ∧ ∃ w ∈ G.nbrs v, R.mode t w = .P
  | .l9 => ∃ w, R.Child v w ∧ Illegal (R.cl t v) (R.cl t w)
  | .l14 => R.cl t v = 3 ∧ (∀ w, R.Child v w → R.cl t w ≠ 2) ∧ R.mode t v = .A ∧
      (X.copyDiffers (R.vars t v) = true ∨ ∃ w ∈ G.nbrs v, R.cl t w = 4)
  | .l15 => R.cl t v = 3 ∧ (∀ w, R.Child v w → R.cl t w ≠ 2) ∧ R.mode t v = .P
  | .l16 => R.cl t v = 4 ∧ (∀ p, R.Child p v → R.cl t p = 4) ∧ (∀ w, R.Child v w → R.cl t w = 0) ∧
      ∀ w ∈ G.nbrs v, R.cl t w = 0 ∨ R.cl t w = 4
  | .l7 => (X.A (R.inner t v)).isSome = true ∧ R.mode t v = .A ∧ R.cl t v ≠ 4 ∧
      ∀ w ∈ G.nbrs v, R.mode t w = .A ∧ R.cl t w ≠ 4
  | .l8 => (X.P (R.inner t v)).isSome = true ∧ R.mode t v = .P ∧ R.cl t v ≠ 4 ∧
      ∀ w ∈ G.nbrs v, R.mode t w = .P ∧ R.cl t w ≠ 4
  | .l10 => R.rst t v = false ∧ ∃ w, R.Child v w ∧ R.rst t w = true
  | .l11 => R.rst t v = true ∧ (∀ p, R.Child p v → R.rst t p = true) ∧ ∀ w, R.Child v w → R.rst t w = false
  | .l12 => (R.cl t v = 0 ∨ R.cl t v = 2) ∧ (∀ p, R.Child p v → R.cl t p = R.cl t v + 1) ∧
      (∀ w, R.Child v w → R.cl t w = R.cl t v) ∧ R.rst t v = false
  | .l13 => R.cl t v = 1 ∧ (∀ p, R.Child p v → R.cl t p = 1) ∧ ∀ w, R.Child v w → R.cl t w = 2

/-- The colour, mode, flag and variables of `v` after step `t`. -/
def Becomes (t v c : Nat) (m : Mode) (r : Bool) (x : σ) : Prop :=
  R.cl (t + 1) v = c ∧ R.mode (t + 1) v = m ∧ R.rst (t + 1) v = r ∧ R.vars (t + 1) v = x

def Effect (t v : Nat) : Rule → Prop
  | .l2 | .l3 | .l16 => R.Becomes t v 0 (R.mode t v) (R.rst t v) (R.vars t v)
  | .l4 | .l9 => R.Becomes t v 0 (R.mode t v) true (R.vars t v)
  | .l5 | .l6 => R.Becomes t v (R.cl t v) .P true (R.vars t v)
  | .l14 => R.Becomes t v 4 (R.mode t v) (R.rst t v) (X.copy (R.vars t v))
  | .l15 => R.Becomes t v 4 .A (R.rst t v) (R.vars t v)
  | .l7 => R.Becomes t v (R.cl t v) (R.mode t v) true ((X.A (R.inner t v)).getD (R.vars t v))
  | .l8 => R.Becomes t v (R.cl t v) (R.mode t v) true ((X.P (R.inner t v)).getD (R.vars t v))
  | .l10 => R.Becomes t v (R.cl t v) (R.mode t v) true (R.vars t v)
  | .l11 => R.Becomes t v (R.cl t v) (R.mode t v) false (R.vars t v)
  | .l12 => R.Becomes t v (R.cl t v + 1) (R.mode t v) (R.rst t v) (R.vars t v)
  | .l13 => R.Becomes t v 2 (R.mode t v) (R.rst t v) (R.vars t v)

/-- R₀ ∩ C{0,1,2}. -/
def Low (t : Nat) : Prop := R.cl t R.root = 0 ∧ ∀ v ∈ G.nodes, R.cl t v ≤ 2

def SafeP (t : Nat) : Prop := R.Low t ∧ ∀ v ∈ G.nodes, R.mode t v = .P

def SafeA (t : Nat) : Prop := R.Low t ∧ (∀ v ∈ G.nodes, R.mode t v = .A) ∧ X.NoError G R.parent (R.vars t)

/-- Cfinal. -/
def Final (t : Nat) : Prop :=
  X.Goal G R.parent (R.vars t) ∧ ∀ v ∈ G.nodes, R.cl t v = 3 ∧ R.mode t v = .A ∧ R.rst t v = false

end Run

/-! ## From the generated lines -/

private def Rule.line (i : Inside) (v : View Wave) : Rule → Line Wave
  | .l2 => L2 i v | .l3 => L3 i v | .l4 => L4 i v | .l5 => L5 i v | .l6 => L6 i v | .l9 => L9 i v
  | .l14 => L14 i v | .l15 => L15 i v | .l16 => L16 i v | .l7 => L7 i v | .l8 => L8 i v
  | .l10 => L10 i v | .l11 => L11 i v | .l12 => L12 i v | .l13 => L13 i v

private def order : List Rule := [.l2, .l3, .l4, .l5, .l6, .l9, .l14, .l15, .l16, .l7, .l8, .l10, .l11, .l12, .l13]

private theorem mem_order (l : Rule) : l ∈ order := by cases l <;> simp [order]

private theorem first_of_order {p : Rule → Bool} {l : Rule} (h : order.find? p = some l) (k : Rule)
    (hk : k.rank < l.rank) : p k = false := by
  obtain ⟨-, as, bs, eq, h⟩ := List.find?_eq_some_iff_append.1 h
  have sorted : order.Pairwise (·.rank < ·.rank) := by decide
  have mem := mem_order k
  rw [eq] at sorted mem
  simp only [List.pairwise_append, List.pairwise_cons, List.mem_append, List.mem_cons] at sorted mem
  rcases mem with m | rfl | m
  · simpa using h k m
  · omega
  · have := sorted.2.1.1 k m; omega

private theorem lines_eq (i : Inside) (v : View Wave) : lines i v = L1 i v :: order.map (·.line i v) := rfl

private theorem find_lines (i : Inside) (v : View Wave) (h : i.bfsEnabled = false) :
    (lines i v).find? (·.guard) = (order.find? fun l => (l.line i v).guard).map (·.line i v) := by
  rw [lines_eq, List.find?_cons_of_neg (by simp [L1, h]), List.find?_map]; rfl

/-- L1 outranks the other lines, and none of them writes to the tree. -/
theorem tree_of_move {σ : Type} {G : Network} {X : Parts σ} {c : Config (State σ)} {v : Nat} {s : State σ}
    (h : loop G X c v = some s) : s.tree = (bfs G (fun w => (c w).tree) v).getD (c v).tree := by
  simp only [loop, loopLine, Option.map_map, Option.map_eq_some_iff] at h
  obtain ⟨line, found, rfl⟩ := h
  cases hb : bfs G (fun w => (c w).tree) v
  · simp only [Function.comp]; split <;> rfl
  · simp only [hb, lines, L1, Option.isSome_some, List.find?_cons_of_pos, Option.some.injEq] at found
    subst found; rfl

theorem isSome_of_tree {σ : Type} {G : Network} (X : Parts σ) {c : Config (State σ)} {v : Nat}
    (h : (bfs G (fun w => (c w).tree) v).isSome) : (loop G X c v).isSome := by
  simp only [loop, loopLine, Option.isSome_map, List.find?_isSome]
  exact ⟨_, List.mem_cons_self, h⟩

theorem colour_of_move {σ : Type} {G : Network} {X : Parts σ} {c : Config (State σ)} {v : Nat} {s : State σ}
    (h : loop G X c v = some s) (le : (c v).wave.cl ≤ 4) : s.wave.cl ≤ 4 := by
  simp only [loop, loopLine, Option.map_map, Option.map_eq_some_iff] at h
  obtain ⟨line, found, rfl⟩ := h
  suffices line.next.cl ≤ 4 by simp only [Function.comp]; split <;> exact this
  have guard := List.find?_some found
  have mem := List.mem_of_find?_eq_some found
  rw [lines_eq, List.mem_cons, List.mem_map] at mem
  obtain rfl | ⟨l, -, rfl⟩ := mem
  · exact le
  cases l
  case l12 => simp [Rule.line, L12, view, Val.add, Val.lift, Val.toNat] at guard ⊢; omega
  all_goals first | exact le | exact Nat.le_of_ble_eq_true rfl

theorem colour_le {σ : Type} {G : Network} {X : Parts σ} (e : Execution G (loop G X)) {v : Nat}
    (h : (e.cfg 0 v).wave.cl ≤ 4) (t : Nat) : (e.cfg t v).wave.cl ≤ 4 := by
  induction t with
  | zero => exact h
  | succ t ih =>
    by_cases m : e.moves t v
    · exact colour_of_move (e.move t v m).2 ih
    · rwa [e.stay t v m]

namespace Run
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X)

theorem cl_le (t : Nat) {v : Nat} (hv : v ∈ G.nodes) : R.cl t v ≤ 4 := colour_le R.e (R.colours v hv) t

private theorem bfs_none {v : Nat} (hv : v ∈ G.nodes) : bfs G (fun w => (R.e.cfg 0 w).tree) v = none := by
  simpa [Enabled, hv] using R.silent v

theorem tree_fixed (t : Nat) : (fun v => (R.e.cfg t v).tree) = fun v => (R.e.cfg 0 v).tree := by
  induction t with
  | zero => rfl
  | succ t ih =>
    funext v
    by_cases m : R.e.moves t v
    · rw [tree_of_move (R.e.move t v m).2, ih, R.bfs_none (R.e.move t v m).1]; exact congrFun ih v
    · rw [R.e.stay t v m]; exact congrFun ih v

theorem parent_at (t : Nat) : (fun v => (R.e.cfg t v).tree.parent) = R.parent := by
  rw [R.parent_eq]; funext v; rw [congrFun (R.tree_fixed t) v]

private def lineAt (t v : Nat) (l : Rule) : Line Wave :=
  l.line ⟨false, X.E (R.inner t v), (X.A (R.inner t v)).isSome, (X.P (R.inner t v)).isSome, X.copyDiffers (R.vars t v)⟩
    (view G R.parent (fun w => (R.e.cfg t w).wave) v)

private theorem loop_eq (t : Nat) {v : Nat} (hv : v ∈ G.nodes) :
    loop G X (R.e.cfg t) v = (order.find? fun l => (R.lineAt t v l).guard).map fun l =>
      ⟨(R.e.cfg t v).tree, (R.lineAt t v l).next, match (R.lineAt t v l).runs with
        | .a => (X.A (R.inner t v)).getD (R.vars t v)
        | .p => (X.P (R.inner t v)).getD (R.vars t v)
        | .copy => X.copy (R.vars t v)
        | _ => R.vars t v⟩ := by
  simp only [loop, loopLine, R.parent_at, R.tree_fixed t, R.bfs_none hv]
  rw [find_lines _ _ rfl, Option.map_map, Option.map_map]
  congr 1; funext l; cases l <;> rfl

section
variable {τ : Type} (c : Config τ) (v : Nat) (p : Peer τ → Bool)

private theorem any_every : (view G R.parent c v).any every p ↔ ∃ w ∈ G.nbrs v, p ⟨w, c w⟩ := by
  simp [View.any, view, every]
private theorem all_every : (view G R.parent c v).all every p ↔ ∀ w ∈ G.nbrs v, p ⟨w, c w⟩ := by
  simp [View.all, view, every]
private theorem any_child :
    (view G R.parent c v).any (view G R.parent c v).isChild p ↔ ∃ w, R.Child v w ∧ p ⟨w, c w⟩ := by
  simp [View.any, View.isChild, view, Child]; grind
private theorem all_child :
    (view G R.parent c v).all (view G R.parent c v).isChild p ↔ ∀ w, R.Child v w → p ⟨w, c w⟩ := by
  simp [View.all, View.isChild, view, Child]; grind
private theorem any_parent :
    (view G R.parent c v).any (view G R.parent c v).isParent p ↔ ∃ w, R.Child w v ∧ p ⟨w, c w⟩ := by
  have := G.symm; simp [View.any, View.isParent, view, Child]; grind
private theorem all_parent :
    (view G R.parent c v).all (view G R.parent c v).isParent p ↔ ∀ w, R.Child w v → p ⟨w, c w⟩ := by
  have := G.symm; simp [View.all, View.isParent, view, Child]; grind
private theorem own : (view G R.parent c v).vars = c v := rfl

end

private theorem guard_iff (t v : Nat) (l : Rule) : (R.lineAt t v l).guard ↔ R.Guard t v l := by
  cases l <;>
  simp only [lineAt, Rule.line, L2, L3, L4, L5, L6, L7, L8, L9, L10, L11, L12, L13, L14, L15, L16, Up_OK, Down_OK,
    Illegal_Pair, Illegal, Guard, cl, mode, rst, any_every, all_every, any_child, all_child, any_parent, all_parent,
    own, Bool.and_eq_true, Bool.or_eq_true, Bool.not_eq_true', Bool.or_eq_false_iff, beq_iff_eq, beq_eq_false_iff_ne,
    Option.some.injEq, ne_eq, Val.add, Val.mod, Val.lift, and_assoc, or_assoc] <;>
  exact and_congr_right fun h => by rw [h]

theorem enabled_iff (t v : Nat) : Enabled G (loop G X) (R.e.cfg t) v ↔ v ∈ G.nodes ∧ ∃ l, R.Guard t v l :=
  and_congr_right fun hv => by simp [R.loop_eq t hv, mem_order, guard_iff]

/-- A process that moves runs its enabled line of least rank. -/
theorem move {t v : Nat} (h : R.e.moves t v) :
    ∃ l, R.Guard t v l ∧ (∀ k : Rule, k.rank < l.rank → ¬ R.Guard t v k) ∧ R.Effect t v l := by
  obtain ⟨hv, h⟩ := R.e.move t v h
  rw [R.loop_eq t hv] at h
  obtain ⟨l, found, eq⟩ := Option.map_eq_some_iff.1 h
  refine ⟨l, (R.guard_iff t v l).1 (List.find?_some (p := fun l => (R.lineAt t v l).guard) found), fun k hk => ?_, ?_⟩
  · simp [← guard_iff, first_of_order found k hk]
  · cases l <;> simp only [Effect, Becomes, cl, mode, rst, vars, ← eq] <;> exact ⟨rfl, rfl, rfl, rfl⟩

theorem stay {t v : Nat} (h : ¬ R.e.moves t v) : R.Becomes t v (R.cl t v) (R.mode t v) (R.rst t v) (R.vars t v) := by
  simp [Becomes, cl, mode, rst, vars, R.e.stay t v h]

/-! ## The tree -/

variable {R} {v w : Nat}

theorem Child.nbr (h : R.Child v w) : w ∈ G.nbrs v := h.1
theorem Child.nbr' (h : R.Child v w) : v ∈ G.nbrs w := G.symm _ _ h.1
theorem Child.child_mem (h : R.Child v w) : w ∈ G.nodes := G.closed _ _ h.nbr
theorem Child.parent_mem (h : R.Child v w) : v ∈ G.nodes := G.closed _ _ h.nbr'
theorem Child.unique {u : Nat} (h : R.Child v w) (h' : R.Child u w) : u = v := Option.some.inj (h'.2.symm.trans h.2)

theorem Child.ne_root (h : R.Child v w) : w ≠ R.root := by
  rintro rfl; simpa [R.tree.root_top.1] using h.2

theorem Child.depth (h : R.Child v w) : R.depth w = R.depth v + 1 := by
  obtain ⟨u, -, hp, hd⟩ := R.tree.up w h.child_mem h.ne_root
  rwa [Option.some.inj (h.2.symm.trans hp)]

variable (R)

theorem has_parent (hv : v ∈ G.nodes) (h : v ≠ R.root) : ∃ p, R.Child p v :=
  let ⟨p, hn, hp, _⟩ := R.tree.up v hv h
  ⟨p, G.symm _ _ hn, hp⟩

/-- Induction from the root down. -/
theorem down {Q : Nat → Prop} (root : Q R.root) (step : ∀ p v, R.Child p v → Q p → Q v) : ∀ v ∈ G.nodes, Q v := by
  intro v hv
  induction hd : R.depth v using Nat.strongRecOn generalizing v with
  | _ d ih =>
    by_cases h : v = R.root
    · exact h ▸ root
    · obtain ⟨p, c⟩ := R.has_parent hv h
      exact step p v c (ih _ (by have := c.depth; omega) p c.parent_mem rfl)

end Run
end KGroup.Loop
