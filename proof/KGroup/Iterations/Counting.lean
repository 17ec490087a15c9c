import KGroup.Statement

/-!
# Counting processes

How many processes have a property, and how such numbers compare.
-/

namespace KGroup.Network
variable {G : Network} {P Q R : Nat → Prop}

open Classical in
noncomputable def count (G : Network) (P : Nat → Prop) : Nat := G.nodes.countP (P ·)

theorem count_pos {v : Nat} (mem : v ∈ G.nodes) (h : P v) : 0 < G.count P :=
  List.countP_pos_iff.2 ⟨v, mem, by simpa⟩

theorem count_add_le (left : ∀ v, P v → R v) (right : ∀ v, Q v → R v ∧ ¬ P v) : G.count P + G.count Q ≤ G.count R := by
  unfold count
  induction G.nodes with
  | nil => simp
  | cons v l ih => have := left v; have := right v; simp only [List.countP_cons]; grind

theorem count_le_add (h : ∀ v, R v → P v ∨ Q v) : G.count R ≤ G.count P + G.count Q := by
  unfold count
  induction G.nodes with
  | nil => simp
  | cons v l ih => have := h v; simp only [List.countP_cons]; grind

theorem count_mono (h : ∀ v, P v → Q v) : G.count P ≤ G.count Q :=
  List.countP_mono_left fun v _ => by simpa using h v

private theorem length_le (F : Nat → Nat → Prop) (injective : ∀ a b x, F a x → F b x → a = b) {l m : List Nat}
    (distinct : l.Nodup) (maps : ∀ a ∈ l, ∃ x ∈ m, F a x) : l.length ≤ m.length := by
  induction l generalizing m with
  | nil => simp
  | cons a l ih =>
    have ⟨x, mem, image⟩ := maps a List.mem_cons_self
    have ⟨fresh, distinct⟩ := List.nodup_cons.1 distinct
    have := ih (m := m.erase x) distinct fun b rest =>
      have ⟨y, mem, other⟩ := maps b (List.mem_cons_of_mem a rest)
      ⟨y, (List.mem_erase_of_ne fun eq : y = x => fresh (injective b a x (eq ▸ other) image ▸ rest)).2 mem, other⟩
    have := List.length_pos_of_mem mem
    grind

/-- Each process with `P` has a partner of its own in `m`. -/
theorem count_le_length {m : List Nat} (F : Nat → Nat → Prop) (injective : ∀ a b x, F a x → F b x → a = b)
    (maps : ∀ a, P a → ∃ x ∈ m, F a x) : G.count P ≤ m.length := by
  rw [count, List.countP_eq_length_filter]
  exact length_le F injective (G.distinct.filter _) fun a mem => maps a (by simpa using (List.mem_filter.1 mem).2)

theorem count_le_count (F : Nat → Nat → Prop) (injective : ∀ a b x, F a x → F b x → a = b)
    (maps : ∀ a, P a → ∃ x ∈ G.nodes, Q x ∧ F a x) : G.count P ≤ G.count Q := by
  rw [count.eq_1 G Q, List.countP_eq_length_filter]
  exact count_le_length F injective fun a p => (maps a p).imp fun x h => ⟨by simp [h.1, h.2.1], h.2.2⟩

end KGroup.Network
