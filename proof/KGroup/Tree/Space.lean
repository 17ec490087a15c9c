import KGroup.Tree.InLoop

/-!
# What bounds the variables of the tree

Identifiers are only copied, and a depth is at most a level. A level grows by one with each process that joins its
leader, and a process can join the same leader again only after a reset. Between two resets of a process, some abnormal
process of status C or EB has ceased to be one, and no step makes such a process. So there are at most n + 2 joins for
each process and leader, and no level exceeds the greatest initial one by more than n (n + 2).
-/

namespace KGroup.Spanning
open Classical
variable {G : Network} {c c' : Config Tree} {v x L : Nat} {Id : Nat → Prop}

/-- `v` can start a freeze, or has started one that is not over. -/
def Source (G : Network) (c : Config Tree) (v : Nat) : Prop := (c v).status ≠ .EF ∧ ¬ Normal G c v

noncomputable def sources (G : Network) (c : Config Tree) : Nat := G.nodes.countP fun v => Source G c v

/-- `v` cannot reset before some source is gone. -/
inductive Held (G : Network) (c : Config Tree) : Nat → Prop
  | alive {v : Nat} : (c v).status ≠ .EF → Held G c v
  | under {v f : Nat} : Edge G c v f → Held G c f → Held G c v

theorem Held.not_resets (h : Held G c v) : ¬ Resets G c v := fun resets => by
  cases h with
  | alive alive => exact alive resets.1
  | under edge => exact resets.2.1 (.inr ⟨_, edge⟩)

theorem Step.source (st : Step G c c') (h : Source G c' v) : Source G c v :=
  ⟨fun dead => h.2 (st.normal h.1 (.inr dead)), fun normal => h.2 (st.normal h.1 (.inl normal))⟩

theorem Step.sources_le (st : Step G c c') : sources G c' ≤ sources G c :=
  List.countP_mono_left (by simpa using fun _ _ => st.source)

theorem Step.held (st : Step G c c') (same : sources G c ≤ sources G c') (h : Held G c v) (mem : v ∈ G.nodes) :
    Held G c' v := by
  induction h with
  | @alive v alive =>
    refine byCases (p := (c' v).status = .EF) (fun dead => ?_) .alive
    have frozen : (c v).status = .EB := by have := status_cases (c v).status; have := st.clean (v := v); grind
    have normal : Normal G c v := byContradiction fun no => Nat.not_lt.2 same <|
      countP_lt (by simpa using fun _ _ => st.source) mem (by simp [Source, dead]) (by simp [Source, alive, no])
    have ⟨f, edge⟩ := normal.resolve_left (by simp [Root, frozen])
    have ⟨edge, above⟩ := st.edge_frozen edge (edge.2.2.2.2.2.1 frozen) alive
    exact .under edge (.alive (by simp [above]))
  | under edge held ih =>
    rcases st.edge edge with kept | resets | ⟨_, clean, _⟩
    · exact .under kept (ih edge.upper)
    · exact absurd resets held.not_resets
    · exact .alive (by simp [clean])

/-- At most how often `v` will yet join the leader `x`. -/
noncomputable def joins (G : Network) (c : Config Tree) (x v : Nat) : Nat :=
  sources G c + (if Held G c v then 0 else 1) + if x < (c v).leader then 1 else 0

theorem Step.joins_le (st : Step G c c') (mem : v ∈ G.nodes) : joins G c' x v ≤ joins G c x v ∧
    ((c' v).leader ≤ x → x < (c v).leader → joins G c' x v < joins G c x v) := by
  have := st.sources_le
  have := fun same h => st.held same h mem
  have : (c' v).leader ≤ (c v).leader ∨ ¬ Held G c v ∧ Held G c' v := by
    rcases st.cases v with h | ⟨resets, root⟩ | h
    · omega
    · exact .inr ⟨(·.not_resets resets), .alive (by simp [root.2.2.2])⟩
    · omega
  unfold joins
  grind

noncomputable def allJoins (G : Network) (c : Config Tree) (x : Nat) : Nat := (G.nodes.map (joins G c x)).sum

theorem sum_le {l : List Nat} {f g : Nat → Nat} (le : ∀ a ∈ l, f a ≤ g a) :
    (l.map f).sum ≤ (l.map g).sum ∧ ∀ a ∈ l, f a < g a → (l.map f).sum < (l.map g).sum := by
  induction l with
  | nil => simp
  | cons a l ih => simp only [List.map_cons, List.sum_cons]; grind

theorem allJoins_le : allJoins G c x ≤ G.n * (G.n + 2) := by
  have : sources G c ≤ G.n := List.countP_le_length
  have := (sum_le (l := G.nodes) (f := joins G c x) (g := fun _ => G.n + 2) fun v _ => by unfold joins; grind).1
  simpa [allJoins, List.map_const', Network.n] using this

theorem level_le (e : Execution G (bfs G)) (start : ∀ v ∈ G.nodes, (e.cfg 0 v).level ≤ L) (t : Nat) :
    ∀ v ∈ G.nodes, (e.cfg t v).level + allJoins G (e.cfg t) (e.cfg t v).leader ≤ L + G.n * (G.n + 2) := by
  induction t with
  | zero => exact fun v mem => Nat.add_le_add (start v mem) allJoins_le
  | succ t ih =>
    intro v mem
    have st := step e t
    have falls x := sum_le fun u (mem : u ∈ G.nodes) => (st.joins_le (x := x) mem).1
    rcases st.cases v with ⟨_, leader, level, _⟩ | ⟨_, root⟩ | ⟨_, _, _, lt, w, nbr, _, _, leader, level⟩
    · rw [leader, level]; exact Nat.le_trans (Nat.add_le_add_left (falls _).1 _) (ih v mem)
    · rw [root.2.2.1]; exact Nat.add_le_add (Nat.zero_le L) allJoins_le
    · have : allJoins G (e.cfg (t + 1)) (e.cfg t w).leader < allJoins G (e.cfg t) (e.cfg t w).leader :=
        (falls _).2 v mem ((st.joins_le mem).2 (by omega) (by omega))
      have := ih w (G.closed v w nbr)
      rw [leader]; omega

theorem bfs_space (e : Execution G (bfs G)) (ids : ∀ v ∈ G.nodes, Id v) (start : ∀ v ∈ G.nodes, (e.cfg 0 v).Fits Id L)
    (t : Nat) : ∀ v ∈ G.nodes, (e.cfg t v).Fits Id (L + G.n * (G.n + 2)) := by
  induction t with
  | zero => intro v mem; have := start v mem; grind [Tree.Fits]
  | succ t ih =>
    intro v mem
    have level := Nat.le_trans (Nat.le_add_right ..) (level_le e (fun v mem => (start v mem).2.2.2.1) (t + 1) v mem)
    have ⟨leader, par, parent, old, depth⟩ := ih v mem
    rcases step e t v with same | turn
    · exact same ▸ ih v mem
    generalize e.cfg (t + 1) v = x at turn level
    cases turn with
    | freeze | confirm => exact ⟨leader, par, parent, level, depth⟩
    | reset => exact ⟨ids v mem, ids v mem, parent, level, depth⟩
    | join w _ _ _ nbr => exact ⟨(ih w (G.closed v w nbr)).1, ids w (G.closed v w nbr), parent, level, depth⟩
    | idle d _ h =>
      refine ⟨leader, par, fun p eq => ?_, level, Nat.le_trans h.1 old⟩
      dsimp only at eq
      split at eq
      · obtain ⟨w, nbr, _, ⟨⟩⟩ := leastOf_attained eq
        exact ids _ (G.closed v _ nbr)
      · exact parent p eq

theorem tree_space {σ : Type} {X : Parts σ} (e : Execution G (loop G X)) (ids : ∀ v ∈ G.nodes, Id v)
    (start : ∀ v ∈ G.nodes, (e.cfg 0 v).tree.Fits Id L) (t : Nat) :
    ∀ v ∈ G.nodes, (e.cfg t v).tree.Fits Id (L + G.n * (G.n + 2)) := bfs_space (layer e) ids start t

end KGroup.Spanning
