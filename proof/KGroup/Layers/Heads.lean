import KGroup.Basic.Depth
import KGroup.Merge.NoError

/-!
# The initial groups, and Lemma 13

A head is the root or a process of height k/2. Anyone else follows its parent, which is higher, so it is within k/2 of
its head. Under a head of height k/2 there is a follower of each smaller height, so at most n/(k/2 + 1) heads are not
the root. Without error, a group is a union of initial groups.
-/

namespace KGroup.Layers
open Grouping Merge

variable {G : Network} {parent : Nat → Option Nat} {depth : Nat → Nat} {c : Config Vars} {k root v w j D : Nat}

def height (c : Config Vars) (v : Nat) : Nat := (c v).scalar .height
def head (c : Config Vars) (v : Nat) : Nat := (c v).scalar .initGroup

theorem height_eq : Height k (view G parent c v) =
    greatestOf (G.nbrs v) (parent · == some v) fun w => some ((height c w + 1) % (k / 2 + 1)) := by
  unfold Height
  split
  next leaf =>
    obtain ⟨m, hm, _, rfl | ⟨w, hw, child, _⟩⟩ :=
      greatestOf_spec (G.nbrs v) (parent · == some v) fun w => (height c w + 1) % (k / 2 + 1)
    · exact hm.symm
    · cases view_any_false.1 (Bool.not_eq_true' _ ▸ leaf) w hw (by simp [hw, child])
  next => exact view_greatest.trans (greatestOf_congr (fun w hw => by simp [hw]) fun _ _ _ => rfl)

theorem height_some : ∃ m, m ≤ k / 2 ∧ Height k (view G parent c v) = some m := by
  obtain ⟨m, hm, _, attained⟩ :=
    greatestOf_spec (G.nbrs v) (parent · == some v) fun w => (height c w + 1) % (k / 2 + 1)
  refine ⟨m, ?_, height_eq.trans hm⟩
  obtain rfl | ⟨_, _, _, rfl⟩ := attained
  · exact Nat.zero_le _
  · exact Nat.le_of_lt_succ (Nat.mod_lt _ (Nat.succ_pos _))

theorem initGroup_root (h : parent v = none) : InitGroup k (view G parent c v) = some v := by simp [InitGroup, h]

theorem initGroup_child (h : parent v = some w) (hw : w ∈ G.nbrs v) :
    InitGroup k (view G parent c v) = some (if height c v = k / 2 then v else head c w) := by
  have least : leastOf (G.nbrs v) (w == ·) (fun w => some ((c w).scalar .initGroup)) = some (head c w) :=
    leastOf_eq_some.2 ⟨⟨w, hw, beq_self_eq_true w, rfl⟩, by simp +contextual [head]⟩
  have found : ¬ ∀ y ∈ G.nbrs v, ¬ w = y := fun no => no w hw rfl
  simp [InitGroup, h, found, least, height]
  exact (apply_ite some ..).symm

/-- Whatever the parents are, InitGroup is the own identifier or a neighbour's `initGroup`. -/
theorem initGroup_some : ∃ z, (z = v ∨ ∃ w ∈ G.nbrs v, z = head c w) ∧ InitGroup k (view G parent c v) = some z := by
  by_cases child : ∃ w ∈ G.nbrs v, parent v = some w
  · obtain ⟨w, hw, child⟩ := child
    exact ⟨_, by grind, initGroup_child child hw⟩
  · exact ⟨v, .inl rfl, if_pos (by simpa using .inl (by simpa using child))⟩

/-- `height` and `initGroup` equal their formulas. -/
def Headed (G : Network) (parent : Nat → Option Nat) (k : Nat) (c : Config Vars) : Prop := ∀ v ∈ G.nodes,
  some (height c v) = Height k (view G parent c v) ∧ some (head c v) = InitGroup k (view G parent c v)

namespace Headed
variable (h : Headed G parent k c)
include h

private theorem heights (hv : v ∈ G.nodes) :
    (∀ w ∈ G.nbrs v, parent w = some v → (height c w + 1) % (k / 2 + 1) ≤ height c v) ∧
    (height c v = 0 ∨ ∃ w ∈ G.nbrs v, parent w = some v ∧ (height c w + 1) % (k / 2 + 1) = height c v) := by
  obtain ⟨m, hm, spec⟩ := greatestOf_spec (G.nbrs v) (parent · == some v) fun w => (height c w + 1) % (k / 2 + 1)
  cases (h v hv).1.trans (height_eq.trans hm)
  simpa using spec

theorem height_le (hv : v ∈ G.nodes) : height c v ≤ k / 2 := by
  obtain ⟨_, le, e⟩ := height_some (G := G) (parent := parent) (c := c) (k := k) (v := v)
  exact Option.some.inj ((h v hv).1.trans e) ▸ le

/-- A child of height k/2 heads a group of its own, and does not count. -/
theorem height_meaning (hv : v ∈ G.nodes) :
    (∀ w ∈ G.nbrs v, parent w = some v → height c w < k / 2 → height c w + 1 ≤ height c v) ∧
    (height c v = 0 ∨ ∃ w ∈ G.nbrs v, parent w = some v ∧ height c w < k / 2 ∧ height c w + 1 = height c v) := by
  have ⟨above, attained⟩ := h.heights hv
  refine ⟨fun w hw child low => Nat.mod_eq_of_lt (Nat.add_lt_add_right low 1) ▸ above w hw child, ?_⟩
  obtain zero | ⟨w, hw, child, next⟩ := attained
  · exact .inl zero
  obtain low | top := Nat.lt_or_eq_of_le (h.height_le (G.closed v w hw))
  · exact .inr ⟨w, hw, child, low, (Nat.mod_eq_of_lt (Nat.succ_lt_succ low)).symm.trans next⟩
  · exact .inl (by rw [← next, top, Nat.mod_self])

private theorem lower_child (hv : v ∈ G.nodes) (e : height c v = j + 1) :
    ∃ w ∈ G.nodes, height c w = j ∧ head c w = head c v := by
  obtain ⟨w, hw, child, low, next⟩ := (h.height_meaning hv).2.resolve_left (by omega)
  have node := G.closed v w hw
  exact ⟨w, node, by omega, by simpa [initGroup_child child (G.symm v w hw), Nat.ne_of_lt low] using (h w node).2⟩

private theorem lower (hv : v ∈ G.nodes) (le : j ≤ height c v) : ∃ w ∈ G.nodes, height c w = j ∧ head c w = head c v := by
  obtain ⟨d, e⟩ := Nat.exists_eq_add_of_le le
  induction d generalizing v with
  | zero => exact ⟨v, hv, e, rfl⟩
  | succ d ih =>
    obtain ⟨w, hw, e, same⟩ := h.lower_child hv e
    exact same ▸ ih hw (by simp [e]) e

variable (tree : G.BfsTree parent root depth)
include tree

private theorem heads_or_follows (hv : v ∈ G.nodes) : head c v = v ∧ (v = root ∨ height c v = k / 2) ∨
    ∃ p ∈ G.nbrs v, head c v = head c p ∧ height c v < height c p := by
  have e := (h v hv).2
  by_cases top : v = root
  · exact .inl ⟨Option.some.inj (e.trans (initGroup_root (top ▸ tree.root_top.1))), .inl top⟩
  obtain ⟨p, hp, child, _⟩ := tree.up v hv top
  rw [initGroup_child child hp, Option.some.injEq] at e
  split at e
  · exact .inl ⟨e, .inr ‹_›⟩
  · exact .inr ⟨p, hp, e,
      (h.height_meaning (G.closed v p hp)).1 v (G.symm v p hp) child (by have := h.height_le hv; omega)⟩

/-- A process reaches its head through its initial group. -/
theorem to_head (hv : v ∈ G.nodes) : (head c v = root ∨ height c (head c v) = k / 2) ∧
    Path G.nbrs (fun w => w ∈ G.nodes ∧ head c w = head c v) v (head c v) (k / 2 - height c v) := by
  generalize hd : k / 2 - height c v = d
  induction d using Nat.strongRecOn generalizing v with
  | _ d ih =>
    obtain ⟨own, top⟩ | ⟨p, hp, same, higher⟩ := h.heads_or_follows tree hv
    · rw [own]; exact ⟨top, .here ⟨hv, own⟩⟩
    · have node := G.closed v p hp
      have := h.height_le node
      have ⟨top, path⟩ := ih _ (by omega) node rfl
      rw [same]
      exact ⟨top, (Path.step ⟨hv, same⟩ hp path).mono (by omega)⟩

/-- Distinct heads other than the root have disjoint sets of k/2 + 1 followers. -/
theorem few_heads {heads : List Nat} (distinct : heads.Nodup)
    (are : ∀ z ∈ heads, z ≠ root ∧ ∃ v ∈ G.nodes, head c v = z) : heads.length * (k / 2 + 1) ≤ G.n := by
  let pairs := heads.flatMap fun z => (List.range (k / 2 + 1)).map (z, ·)
  have nodup : pairs.Nodup := List.pairwise_flatMap.2
    ⟨fun z _ => List.pairwise_map.2 (List.nodup_range.imp (by simp)), distinct.imp (by simp +contextual)⟩
  have subset : pairs ⊆ G.nodes.map fun w => (head c w, height c w) := by
    intro pair mem
    obtain ⟨z, hz, mem⟩ := List.mem_flatMap.1 mem
    obtain ⟨j, hj, rfl⟩ := List.mem_map.1 mem
    obtain ⟨ne, v, hv, rfl⟩ := are z hz
    have ⟨top, path⟩ := h.to_head tree hv
    obtain ⟨w, hw, low, same⟩ :=
      h.lower (j := j) path.last.1 (top.resolve_left ne ▸ Nat.le_of_lt_succ (List.mem_range.1 hj))
    exact List.mem_map.2 ⟨w, hw, by rw [low, same, path.last.2]⟩
  simpa [pairs, Network.n, List.map_const'] using nodup.length_le_of_subset subset

end Headed

theorem nodup_eraseDups : ∀ l : List Nat, l.eraseDups.Nodup
  | [] => .nil
  | a :: l => by
    rw [List.eraseDups_cons]
    exact List.nodup_cons.2 ⟨by simp, nodup_eraseDups _⟩
  termination_by l => l.length
  decreasing_by exact Nat.lt_succ_of_le (List.length_filter_le ..)

theorem headed (ok : (grouping k).NoError G parent c) : Headed G parent k c := fun _ hv =>
  ⟨eq_of_beq (clauses_of ok hv).height, eq_of_beq (clauses_of ok hv).initGroup⟩

theorem height_meaning (ok : (grouping k).NoError G parent c) (hv : v ∈ G.nodes) :
    (∀ w ∈ G.nbrs v, parent w = some v → height c w < k / 2 → height c w + 1 ≤ height c v) ∧
    (height c v = 0 ∨ ∃ w ∈ G.nbrs v, parent w = some v ∧ height c w < k / 2 ∧ height c w + 1 = height c v) :=
  (headed ok).height_meaning hv

theorem initGroup_meaning (tree : G.BfsTree parent root depth) (ok : (grouping k).NoError G parent c) :
    head c root = root ∧
    ∀ v ∈ G.nodes, ∀ p, parent v = some p → head c v = if height c v = k / 2 then v else head c p :=
  ⟨Option.some.inj ((headed ok root tree.root_mem).2.trans (initGroup_root tree.root_top.1)), fun v hv _ child =>
    Option.some.inj ((headed ok v hv).2.trans (initGroup_child child (tree.depth_child hv child).1))⟩

/-- Without error there are at most 2n/k + 1 groups. -/
theorem lemma_13 (tree : G.BfsTree parent root depth) (ok : (grouping k).NoError G parent c) :
    k * G.groupCount (fun v => (c v).scalar .groupC) ≤ 2 * G.n + k := by
  have h := headed ok
  let heads := ((G.nodes.map (head c)).filter (· ≠ root)).eraseDups
  have few := h.few_heads tree (heads := heads) (nodup_eraseDups _) fun z hz => by simpa [heads, and_comm] using hz
  have covered : (G.nodes.map (label c)).eraseDups ⊆ (root :: heads).map (label c) := by
    intro i hi
    obtain ⟨v, hv, rfl⟩ := List.mem_map.1 (List.mem_eraseDups.1 hi)
    refine List.mem_map.2 ⟨head c v, ?_, (h.to_head tree hv).2.spread (P := (label c (head c v) = label c ·)) rfl
      fun a b ha hb e same => same.trans ((clauses_of ok ha.1).group b e (hb.2.trans ha.2.symm))⟩
    by_cases top : head c v = root
    · simp [top]
    · exact List.mem_cons_of_mem _ (by simpa [heads, top] using ⟨v, hv, rfl⟩)
  have count := (nodup_eraseDups _).length_le_of_subset covered
  rw [List.length_map, List.length_cons] at count
  calc k * G.groupCount (label c) ≤ k * heads.length + k := Nat.mul_le_mul_left k count
    _ ≤ 2 * (k / 2 + 1) * heads.length + k := Nat.add_le_add_right (Nat.mul_le_mul_right _ (by omega)) k
    _ ≤ 2 * G.n + k := by rw [Nat.mul_assoc, Nat.mul_comm _ heads.length]; omega

end KGroup.Layers
