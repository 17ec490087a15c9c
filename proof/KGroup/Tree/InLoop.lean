import KGroup.Tree.Theorem

/-!
# The tree inside the loop

L1 outranks every other line, and no other line writes the tree. So the tree's variables make an execution of `bfs`
with at least as many rounds.
-/

namespace KGroup.Spanning
variable {σ : Type} {G : Network} {X : Parts σ} {c : Config (State σ)} {v r s t D : Nat}

theorem loop_runs_bfs {x : Tree} (h : bfs G (fun w => (c w).tree) v = some x) :
    loop G X c v = some { c v with tree := x } := by
  simp [loop, loopLine, h, Loop.lines, Loop.L1]

theorem loop_keeps_tree {x : State σ} (off : bfs G (fun w => (c w).tree) v = none) (h : loop G X c v = some x) :
    x.tree = (c v).tree := by
  simp only [loop, loopLine, off, Option.map_map, Option.map_eq_some_iff] at h
  obtain ⟨line, _, rfl⟩ := h
  dsimp only [Function.comp]
  split <;> rfl

def layer (e : Execution G (loop G X)) : Execution G (bfs G) where
  cfg t v := (e.cfg t v).tree
  moves t v := e.moves t v ∧ (bfs G (fun w => (e.cfg t w).tree) v).isSome
  move t v h := by
    have ⟨x, on⟩ := Option.isSome_iff_exists.1 h.2
    have ⟨mem, next⟩ := e.move t v h.1
    rw [loop_runs_bfs on] at next
    exact ⟨mem, by rw [on, ← Option.some.inj next]⟩
  stay t v h := by
    by_cases moves : e.moves t v
    · exact loop_keeps_tree (by simpa [moves] using h) (e.move t v moves).2
    · rw [e.stay t v moves]

theorem layer_rounds {e : Execution G (loop G X)} (h : e.Rounds r s t) : (layer e).Rounds r s t :=
  h.map fun _ _ _ _ round => ⟨round.1, fun v => (round.2 v).imp fun i ⟨a, b, served⟩ => by
    refine ⟨a, b, Classical.or_iff_not_imp_right.2 fun on => ?_⟩
    have ⟨mem, on⟩ := Classical.not_not.1 on
    have ⟨x, next⟩ := Option.isSome_iff_exists.1 on
    have ⟨lt, moves⟩ := served.resolve_right (· ⟨mem, by simp [loop_runs_bfs next]⟩)
    exact ⟨lt, moves, on⟩⟩

theorem tree_ends (e : Execution G (loop G X)) (hD : G.Diameter D) (h : e.Rounds (3 * G.n + 2 * D + 2) 0 t) :
    Terminal G (bfs G) fun v => (e.cfg t v).tree := bfs_ends (layer e) hD t (layer_rounds h)

theorem tree_stays {e : Execution G (loop G X)} (h : Terminal G (bfs G) fun v => (e.cfg s v).tree) (le : s ≤ t)
    (v : Nat) : (e.cfg t v).tree = (e.cfg s v).tree := congrFun (Execution.terminal_stays (e := layer e) h le) v

end KGroup.Spanning
