import KGroup.Tree.Theorem

/-!
# The hypotheses can be met

An edge is a network. The synchronous execution, in which every enabled process moves, is fair. And running `bfs`
in that way ends in a BFS tree.
-/

namespace KGroup

def Network.edge : Network where
  nodes := [0, 1]
  nbrs v := if v = 0 then [1] else if v = 1 then [0] else []
  distinct := by decide
  two := by decide
  closed := by grind
  symm := by grind
  irrefl := by grind
  connected v hv u hu := if same : v = u then ⟨0, same ▸ .here hv⟩ else ⟨1, .edge hv hu (by grind)⟩

def Execution.synchronous {σ : Type} (G : Network) (A : Algorithm σ) (c : Config σ) : Execution G A :=
  let cfg t := Nat.repeat (fun c v => if v ∈ G.nodes then (A c v).getD (c v) else c v) t c
  { cfg
    moves t := Enabled G A (cfg t)
    move t v h := by
      have ⟨x, next⟩ := Option.isSome_iff_exists.1 h.2
      exact ⟨h.1, show _ = some (ite ..) by rw [if_pos h.1, next]; rfl⟩
    stay t v h := show ite .. = _ by
      split
      · have : A (cfg t) v = none := by simpa [Enabled, *] using h
        rw [this]; rfl
      · rfl }

theorem Execution.exists_fair {σ : Type} {G : Network} (A : Algorithm σ) (c : Config σ) :
    ∃ e : Execution G A, e.cfg 0 = c ∧ e.Fair :=
  ⟨synchronous G A c, rfl, fun _ t => ⟨t, Nat.le_refl t, Classical.em _⟩⟩

theorem Network.exists_bfsTree (G : Network) : ∃ parent root depth, G.BfsTree parent root depth :=
  have ⟨e, _, fair⟩ := Execution.exists_fair (G := G) (bfs G) fun _ => ⟨0, 0, 0, .C, 0, none⟩
  have ⟨_, hD⟩ := G.exists_diameter
  have ⟨_, terminal⟩ := (Spanning.bfs_ends e hD).ends fair
  have ⟨root, tree⟩ := Spanning.bfs_tree terminal
  ⟨_, root, _, tree⟩

theorem hypotheses_can_be_met : HypothesesCanBeMet :=
  ⟨⟨.edge⟩, fun G => ⟨G.exists_diameter, G.exists_bfsTree, fun _ => Execution.exists_fair⟩⟩

end KGroup
