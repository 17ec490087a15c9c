import KGroup.Tree.Cleaning

/-!
# The election ends within 3n + D rounds

Once all trees are normal, no leader is less than the least identifier, whose process is a root. In each round it
wins the processes that are one step further away.
-/

namespace KGroup.Spanning
variable {G : Network} {c : Config Tree} {v root D t : Nat} {e : Execution G (bfs G)}

theorem exists_first (G : Network) : ∃ root, G.First root :=
  exists_least (List.exists_mem_of_length_pos (Nat.lt_of_lt_of_le (by omega) G.two))

theorem Clean.normal (h : Clean G c) (mem : v ∈ G.nodes) : Normal G c v := normal_of_clean (h.2 v mem) (h.1 v mem)

theorem Clean.le_leader (h : Clean G c) (first : G.First root) : ∀ v ∈ G.nodes, root ≤ (c v).leader :=
  downwards G c fun v mem ih => by
    rcases h.normal mem with top | ⟨f, edge⟩
    · exact top.2.1.symm ▸ first.2 v mem
    · exact Nat.le_trans (ih f edge) edge.2.2.1

theorem Clean.first_root (h : Clean G c) (first : G.First root) : Root c root :=
  (h.normal first.1).resolve_right fun ⟨_, edge⟩ => Nat.not_le.2 edge.2.2.2.1 (h.le_leader first root first.1)

/-- The end of the election. -/
def Elected (G : Network) (root : Nat) (c : Config Tree) : Prop := Clean G c ∧ ∀ v ∈ G.nodes, (c v).leader = root

theorem elected (first : G.First root) (hD : G.Diameter D) (rounds : e.Rounds (3 * G.n + D) 0 t) :
    Elected G root (e.cfg t) := by
  have ⟨s, before, rest⟩ := rounds.split
  have always i (le : s ≤ i) := clean (before.later le)
  refine ⟨always t rest.le, fun v mem => Nat.le_antisymm ?_ ((always t rest.le).le_leader first v mem)⟩
  refine sweep (Clean G) (fun r c v => Path G.nbrs (· ∈ G.nodes) v root r → (c v).leader ≤ root) rest always
    (fun c h v mem p => (Path.zero_iff.1 p).2 ▸ (h.normal mem).leader_le) ?_ v mem (hD v root mem first.1)
  rintro r c c' h st all v mem (turn | ⟨same, was⟩) p
  case inr => exact same ▸ was p
  have clean := h.2 v mem
  rcases (Path.succ_iff.1 p).2 with rfl | ⟨w, nbr, p⟩
  · have := (st.clean clean).2
    have := (h.normal mem).leader_le
    omega
  have won := all w p.first p
  have other := h.2 w p.first
  generalize c' v = x at turn
  cases turn with
  | freeze freezes => exact absurd freezes (h.1 v mem)
  | confirm x => simp [x.1] at clean
  | reset x => simp [x.1] at clean
  | join _ _ _ _ _ _ _ least => exact Nat.le_trans (least w nbr other) won
  | idle _ idle =>
    exact Nat.le_of_not_lt fun lt => idle.2.2.2 ⟨clean, ⟨w, nbr, other, Nat.lt_of_le_of_lt won lt⟩, h.1.allowed v⟩

theorem Elected.idle (h : Elected G root c) (mem : v ∈ G.nodes) : Idle G c v := by
  have clean := h.1.2 v mem
  refine ⟨h.1.1 v mem, by simp [Confirms, clean], by simp [Resets, clean], fun ⟨_, ⟨w, nbr, _, lt⟩, _⟩ => ?_⟩
  simp [h.2 v mem, h.2 w (G.closed v w nbr)] at lt

/-- A level is the length of a path to the leader. -/
theorem Elected.path (h : Elected G root c) : ∀ v ∈ G.nodes, Path G.nbrs (· ∈ G.nodes) v root (c v).level :=
  downwards G c fun v mem ih => by
    rcases h.1.normal mem with top | ⟨f, edge⟩
    · exact (top.2.1.symm.trans (h.2 v mem)) ▸ .here mem
    · rw [edge.2.2.2.2.1 (by rw [h.2 v mem, h.2 f edge.upper])]
      exact .step mem edge.1 (ih f edge)

end KGroup.Spanning
