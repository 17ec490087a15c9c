import KGroup.Tree.Forest

/-!
# The abnormal trees are gone after 3n rounds

Three waves cross them, each within n rounds. The freeze goes down: after r rounds, whoever has yet to freeze has r
edges above it. From then on nobody freezes, and the frozen keep their leaders and levels, so their ranks at that time
order the other two waves: the confirmation goes up, and the resets go down.
-/

namespace KGroup.Spanning
variable {G : Network} {c c' : Config Tree} {v f r s t : Nat} {e : Execution G (bfs G)}

/-- There are `r` edges above `v`. -/
def Deep (G : Network) (c : Config Tree) : Nat → Nat → Prop
  | 0, _ => True
  | r + 1, v => ∃ f, Edge G c v f ∧ Deep G c r f

theorem Deep.le_rank (h : Deep G c r v) : r ≤ rank G c v := by
  induction r generalizing v with
  | zero => omega
  | succ r ih => have ⟨f, edge, deep⟩ := h; have := ih deep; have := edge.rank_lt c; omega

theorem Step.deep (st : Step G c c') (h : Deep G c r v) (frozen : Freezes G c v ∨ (c v).status = .EB) :
    Deep G c' r v := by
  induction r generalizing v with
  | zero => trivial
  | succ r ih =>
    have ⟨f, edge, deep⟩ := h
    have above : (c f).status = .EB := frozen.elim edge.father_frozen edge.2.2.2.2.2.1
    have open_ : (c v).status ≠ .EF := frozen.elim (by simp [·.1]) (by simp [·])
    exact ⟨f, (st.edge_frozen edge above open_).1, ih deep (.inr above)⟩

/-- Nobody is about to freeze. -/
def Calm (G : Network) (c : Config Tree) : Prop := ∀ v ∈ G.nodes, ¬ Freezes G c v

theorem calm (rounds : e.Rounds G.n s t) : Calm G (e.cfg t) := fun v mem freezes => by
  refine Nat.not_le.2 (rank_lt mem) (Deep.le_rank <| sweep (fun _ => True)
    (fun r c v => Freezes G c v → Deep G c r v) rounds (by simp) (by simp [Deep]) ?_ v mem freezes)
  intro r c c' _ st all v _ own freezes
  rcases st.freezes_back freezes with ⟨_, still, was⟩ | ⟨f, edge, was, _⟩
  · exact st.deep ((own.resolve_left still).2 was) (.inl was)
  · exact ⟨f, edge, st.deep (all f edge.upper was) (.inl was)⟩

/-- Nobody is about to freeze, and the frozen have the leaders and levels that they had in `c₀`. -/
def Thawing (G : Network) (c₀ c : Config Tree) : Prop :=
  Calm G c ∧ ∀ v ∈ G.nodes, (c v).status ≠ .C → (c v).leader = (c₀ v).leader ∧ (c v).level = (c₀ v).level

theorem thawing (rounds : e.Rounds G.n 0 s) (le : s ≤ t) : Thawing G (e.cfg s) (e.cfg t) := by
  refine Execution.keeps (P := fun i => Thawing G (e.cfg s) (e.cfg i)) le ⟨calm rounds, by simp⟩ ?_
  refine fun i le _ h => ⟨calm (rounds.later (by omega)), fun v mem => ?_⟩
  have := h.1 v mem
  have := h.2 v mem
  have := (step e i).cases v
  grind [Root, Confirms]

theorem Thawing.rank_lt {c₀ : Config Tree} (h : Thawing G c₀ c) (edge : Edge G c v f) (frozen : (c v).status ≠ .C) :
    (c f).status ≠ .C ∧ rank G c₀ f < rank G c₀ v := by
  have above : (c f).status ≠ .C := by have := status_cases (c v).status; grind [Edge, Kin]
  exact ⟨above, edge.rank_lt c₀ (h.2 v edge.lower frozen) (h.2 f edge.upper above)⟩

theorem confirmed {m : Nat} (first : e.Rounds G.n 0 s) (le : s ≤ m) (rounds : e.Rounds G.n m t) :
    ∀ v ∈ G.nodes, (e.cfg t v).status ≠ .EB := fun v mem frozen => by
  suffices rank G (e.cfg s) v + G.n < G.n by omega
  refine sweep (Thawing G (e.cfg s)) (fun r c v => (c v).status = .EB → rank G (e.cfg s) v + r < G.n) rounds
    (fun _ h => thawing first (by omega)) (fun _ _ _ mem _ => rank_lt mem) ?_ v mem frozen
  rintro r c c' h st all v mem (turn | ⟨same, was⟩) frozen
  case inr => exact was (same ▸ frozen)
  have calm := h.1 v mem
  have ⟨was, waits⟩ : (c v).status = .EB ∧ ¬ Confirms G c v := by
    generalize c' v = x at turn frozen
    cases turn <;> simp_all [Idle]
  have ⟨u, edge, open_⟩ : ∃ u, Edge G c u v ∧ (c u).status ≠ .EF := by simpa [Confirms, was] using waits
  have below : (c u).status ≠ .C := fun clean => h.1 u edge.lower ⟨clean, .inr ⟨v, edge, was⟩⟩
  have := all u edge.lower (by have := status_cases (c u).status; grind)
  have := (h.rank_lt edge below).2
  omega

theorem Calm.allowed (h : Calm G c) (v : Nat) : Allowed G c v := fun u mem par clean => by
  rcases normal_of_clean clean (h u (G.closed v u mem)) with root | ⟨f, _, same, kin⟩
  · exact absurd (root.1.symm.trans par) (G.ne_of_nbr mem)
  · rwa [← par, same]

/-- Everybody has status C and is normal. -/
def Clean (G : Network) (c : Config Tree) : Prop := Calm G c ∧ ∀ v ∈ G.nodes, (c v).status = .C

theorem clean (rounds : e.Rounds (3 * G.n) 0 t) : Clean G (e.cfg t) := by
  have ⟨s, first, rest⟩ := rounds.cut G.n (G.n + G.n)
  have ⟨m, second, third⟩ := rest.split
  refine ⟨calm third, fun v mem => Classical.byContradiction fun frozen => ?_⟩
  refine Nat.not_le.2 (rank_lt (c := e.cfg s) mem) <|
    sweep (fun c => Thawing G (e.cfg s) c ∧ ∀ v ∈ G.nodes, (c v).status ≠ .EB)
      (fun r c v => (c v).status ≠ .C → r ≤ rank G (e.cfg s) v) third
      (fun _ h => ⟨thawing first (Nat.le_trans second.le h), confirmed first (Nat.le_refl s) (second.later h)⟩)
      (by simp) ?_ v mem frozen
  rintro r c c' ⟨h, done⟩ st all v mem (turn | ⟨same, was⟩) frozen
  case inr => exact was (same ▸ frozen)
  have calm := h.1 v mem
  have done := done v mem
  have ⟨was, waits⟩ : (c v).status ≠ .C ∧ ¬ Resets G c v := by
    generalize c' v = x at turn frozen
    cases turn <;> simp_all [Idle, Confirms]
  have normal : Normal G c v := Classical.byContradiction fun no =>
    waits ⟨by have := status_cases (c v).status; grind, no, h.1.allowed v⟩
  have ⟨f, edge⟩ := normal.resolve_left fun root => was root.2.2.2
  have ⟨above, lt⟩ := h.rank_lt edge was
  have := all f edge.upper above
  omega

end KGroup.Spanning
