import KGroup.Tree.Lines

/-!
# The forest of the election, and what one step does to it

Along an edge the pair (leader, level) falls, so the edges form a forest. An edge breaks only when its upper end
resets, and then its lower end has status EF. So no step makes an abnormal process of status C or EB.
-/

namespace KGroup.Spanning
variable {G : Network} {c c' : Config Tree} {v f : Nat}

theorem status_cases (s : Status) : s = .C ∨ s = .EB ∨ s = .EF := by cases s <;> simp

/-- How many processes come before `v` in the order of (leader, level). -/
def rank (G : Network) (c : Config Tree) (v : Nat) : Nat :=
  G.nodes.countP fun u => (c u).leader < (c v).leader ∨ (c u).leader = (c v).leader ∧ (c u).level < (c v).level

theorem rank_lt (mem : v ∈ G.nodes) : rank G c v < G.n := by
  have : rank G c v < G.nodes.countP fun _ => true := countP_lt (by simp) mem (by simp) rfl
  simpa [Network.n] using this

theorem Edge.upper (h : Edge G c v f) : f ∈ G.nodes := G.closed v f h.1
theorem Edge.lower (h : Edge G c v f) : v ∈ G.nodes := G.mem_of_nbr h.1

/-- The rank may be taken at any time at which both ends had the leaders and levels that they have now. -/
theorem Edge.rank_lt (h : Edge G c v f) (c' : Config Tree)
    (hv : (c v).leader = (c' v).leader ∧ (c v).level = (c' v).level := by exact ⟨rfl, rfl⟩)
    (hf : (c f).leader = (c' f).leader ∧ (c f).level = (c' f).level := by exact ⟨rfl, rfl⟩) :
    rank G c' f < rank G c' v := by
  have ⟨a, _, b, _⟩ := h.2.2
  exact countP_lt (by simp only [decide_eq_true_eq]; omega) h.upper (by simp) (by simp only [decide_eq_true_eq]; omega)

/-- Induction from the roots down. -/
theorem downwards (G : Network) (c : Config Tree) {P : Nat → Prop}
    (h : ∀ v ∈ G.nodes, (∀ f, Edge G c v f → P f) → P v) (v : Nat) (mem : v ∈ G.nodes) : P v :=
  h v mem fun f edge => downwards G c h f edge.upper
termination_by rank G c v
decreasing_by exact edge.rank_lt c

theorem normal_of_clean (clean : (c v).status = .C) (calm : ¬ Freezes G c v) : Normal G c v :=
  Classical.byContradiction fun h => calm ⟨clean, .inl h⟩

theorem Normal.leader_le (h : Normal G c v) : (c v).leader ≤ v := by
  rcases h with h | ⟨_, h⟩
  · exact Nat.le_of_eq h.2.1
  · exact Nat.le_of_lt h.2.2.2.1

theorem Edge.father_frozen (h : Edge G c v f) (freezes : Freezes G c v) : (c f).status = .EB := by
  rcases freezes.2 with no | ⟨g, edge, frozen⟩
  · exact absurd (.inr ⟨f, h⟩) no
  · rwa [← h.2.1, edge.2.1]

/-- What a step may do to the variables of the election at one process, with only what the forest depends on. -/
theorem Step.cases (st : Step G c c') (v : Nat) :
    (c' v).par = (c v).par ∧ (c' v).leader = (c v).leader ∧ (c' v).level = (c v).level ∧
      ((c' v).status = (c v).status ∨ Freezes G c v ∧ (c' v).status = .EB ∨ Confirms G c v ∧ (c' v).status = .EF) ∨
    Resets G c v ∧ Root c' v ∨
    ¬ Freezes G c v ∧ (c v).status = .C ∧ (c' v).status = .C ∧ (c' v).leader < (c v).leader ∧
      ∃ w ∈ G.nbrs v, (c w).status = .C ∧ (c' v).par = w ∧ (c' v).leader = (c w).leader ∧
        (c' v).level = (c w).level + 1 := by
  rcases st v with h | h
  · simp [h]
  · unfold Root
    generalize c' v = s at h
    cases h <;> grind

/-- An edge lasts, unless its lower end joins another tree or its upper end resets. -/
theorem Step.edge (st : Step G c c') (h : Edge G c v f) :
    Edge G c' v f ∨ Resets G c f ∨ (c v).status = .C ∧ (c' v).status = .C ∧ ¬ Freezes G c v := by
  have normal : Normal G c v := .inr ⟨f, h⟩
  have frozen := h.father_frozen
  have waits (x : Confirms G c f) := x.2 v h
  have own := st.cases v
  have above := st.cases f
  have (u) (x : Freezes G c u) := x.1
  have (u) (x : Confirms G c u) := x.1
  have (x : Resets G c v) := x.2.1
  unfold Edge Kin at h ⊢
  grind

/-- Below a process of status EB, whoever has not confirmed holds on, and holds it back. -/
theorem Step.edge_frozen (st : Step G c c') (h : Edge G c v f) (frozen : (c f).status = .EB)
    (open_ : (c v).status ≠ .EF) : Edge G c' v f ∧ (c' f).status = .EB := by
  have (x : Resets G c f) := x.1
  have (x : Confirms G c f) := x.2 v h
  have (x : (c v).status = .C) : Freezes G c v := ⟨x, .inr ⟨f, h, frozen⟩⟩
  have := st.edge h
  have := st.cases f
  grind

theorem Step.clean (st : Step G c c') (h : (c v).status = .C) : (c' v).status ≠ .EF ∧
    ((c' v).leader < (c v).leader ∨ (c' v).leader = (c v).leader ∧ (c' v).level = (c v).level) := by
  have (x : Resets G c v) := x.1
  have (x : Confirms G c v) := x.1
  have := st.cases v
  grind

theorem Step.freezes (st : Step G c c') (before : (c v).status ≠ .EB) (after : (c' v).status = .EB) :
    Freezes G c v := by
  have := st.cases v
  grind [Root]

theorem Step.normal (st : Step G c c') (alive : (c' v).status ≠ .EF) (h : Normal G c v ∨ (c v).status = .EF) :
    Normal G c' v := by
  rcases st.cases v with ⟨par, leader, level, status⟩ | ⟨_, root⟩ | ⟨calm, clean, _, _, w, mem, other, _⟩
  · have (x : Freezes G c v) := x.1
    have was : (c v).status ≠ .EF := by grind
    rcases h.resolve_right was with root | ⟨f, edge⟩
    · have (x : Freezes G c v) : False := x.2.elim (· (.inl root)) fun ⟨f, e, _⟩ => G.ne_of_nbr e.1 (e.2.1 ▸ root.1)
      exact .inl (by grind [Root])
    · refine .inr ⟨f, ?_⟩
      have (x : Resets G c f) := x.1
      have := st.edge edge
      have := st.clean (v := f)
      have (x : (c v).status = .C) (y : (c f).status = .EB) : Freezes G c v := ⟨x, .inr ⟨f, edge, y⟩⟩
      have := status_cases (c f).status
      have := status_cases (c v).status
      grind [Edge, Kin]
  · exact .inl root
  · have := (normal_of_clean clean calm).leader_le
    have := st.clean other
    exact .inr ⟨w, by grind [Edge, Kin]⟩

/-- The freeze starts nowhere anew: it only moves down an edge. -/
theorem Step.freezes_back (st : Step G c c') (h : Freezes G c' v) :
    c' v = c v ∧ ¬ Turn G c v (c' v) ∧ Freezes G c v ∨ ∃ f, Edge G c' v f ∧ Freezes G c f ∧ (c' f).status = .EB := by
  have clean := h.1
  by_cases was : Freezes G c v
  · have still : ¬ Turn G c v (c' v) := fun turn => by
      have := was.1
      generalize c' v = s at turn clean
      cases turn <;> simp_all [Resets, Idle]
    exact .inl ⟨(st v).resolve_right still, still, was⟩
  have own := st.cases v
  have normal : Normal G c' v := st.normal (by simp [clean]) <| by
    have (x : Resets G c v) := x.1
    have := normal_of_clean (G := G) (c := c) (v := v)
    grind
  have ⟨f, edge, frozen⟩ := h.2.resolve_left (· normal)
  refine .inr ⟨f, edge, st.freezes (fun before => ?_) frozen, frozen⟩
  have := G.irrefl v
  have ⟨mem, par, _⟩ := edge
  have ⟨par, clean⟩ : (c v).par = f ∧ (c v).status = .C := by grind [Root]
  rcases normal_of_clean clean was with root | ⟨g, old⟩
  · exact G.ne_of_nbr mem (par ▸ root.1)
  · exact was ⟨clean, .inr ⟨g, old, by rwa [← old.2.1, par]⟩⟩

end KGroup.Spanning
