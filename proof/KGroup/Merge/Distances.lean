import KGroup.Basic.Paths

/-!
# Solutions of the distance equations

`dist`, `groupD`, `mergeD` and `stampD` all say "0 at the source, else one more than the least among the neighbours in a
set". Following the values down gives a path to the source, so no value is too small. Following a shortest path up shows
that none is too large, as far as the range reaches.
-/

namespace KGroup.Merge

open Classical in
/-- One more than the least value among the neighbours of `v` in `S`. -/
noncomputable def hop (G : Network) (S : Nat → Prop) (D : Nat → Val) (v : Nat) : Val :=
  Val.add (leastOf (G.nbrs v) (fun w => S w) D) (some 1)

/-- The right side of the equation for the distance to `z`. -/
noncomputable def toward (G : Network) (S : Nat → Prop) (D : Nat → Val) (z v : Nat) : Val :=
  if z = v then some 0 else hop G S D v

/-- Each value is 0 at a source, or comes from a neighbour. -/
def Descends (G : Network) (S Source : Nat → Prop) (D : Nat → Val) : Prop :=
  ∀ v d, S v → D v = some d → d = 0 ∧ Source v ∨ hop G S D v = some d

/-- `D` solves the equations for the distance to `z` within `S`, but may hold ⊥ in place of a value above `B`. -/
structure Solves (G : Network) (S : Nat → Prop) (z B : Nat) (D : Nat → Val) : Prop where
  sound : ∀ v d, S v → D v = some d → toward G S D z v = some d
  complete : ∀ v d, S v → toward G S D z v = some d → d ≤ B → D v = some d

variable {G : Network} {S Source : Nat → Prop} {D : Nat → Val} {v w z d e B : Nat}

theorem hop_attained (h : hop G S D v = some d) : ∃ w ∈ G.nbrs v, S w ∧ ∃ e, D w = some e ∧ d = e + 1 := by
  obtain ⟨e, he, rfl⟩ := Val.add_eq_some.1 h
  obtain ⟨w, hw, hS, hD⟩ := leastOf_attained he
  exact ⟨w, hw, by simpa using hS, e, hD, rfl⟩

theorem hop_le (hw : w ∈ G.nbrs v) (hS : S w) (hD : D w = some e) : ∃ d, hop G S D v = some d ∧ d ≤ e + 1 := by
  classical
  obtain ⟨d, hd, le⟩ := leastOf_le_some (X := fun w => S w) hw (by simpa using hS) hD
  exact ⟨d + 1, by simp [hop, hd], by omega⟩

/-- How to recognise a `hop`. -/
theorem hop_eq {α : Type} {l : List α} {X : α → Bool} {f : α → Val}
    (h : ∀ d, (∃ a ∈ l, X a = true ∧ f a = some d) ↔ ∃ w ∈ G.nbrs v, S w ∧ D w = some d) :
    Val.add (leastOf l X f) (some 1) = hop G S D v :=
  congrArg (Val.add · _) (leastOf_ext (by simpa using h))

theorem Descends.path (h : Descends G S Source D) (hv : S v) (hD : D v = some d) :
    ∃ z, Source z ∧ D z = some 0 ∧ Path G.nbrs S v z d := by
  induction d using Nat.strongRecOn generalizing v with
  | _ d ih =>
    obtain ⟨rfl, source⟩ | next := h v d hv hD
    · exact ⟨v, source, hD, .here hv⟩
    · obtain ⟨w, hw, hS, e, he, rfl⟩ := hop_attained next
      obtain ⟨z, source, zero, p⟩ := ih e (by omega) hS he
      exact ⟨z, source, zero, .step hv hw p⟩

/-- Every smaller value occurs too. -/
theorem Descends.attains (h : Descends G S Source D) (hv : S v) (hD : D v = some d) (le : e ≤ d) :
    ∃ w, S w ∧ D w = some e := by
  induction d using Nat.strongRecOn generalizing v with
  | _ d ih =>
    by_cases eq : e = d
    · exact ⟨v, hv, eq ▸ hD⟩
    obtain ⟨rfl, _⟩ | next := h v d hv hD
    · omega
    · obtain ⟨w, _, hS, e, he, rfl⟩ := hop_attained next
      exact ih e (by omega) hS he (by omega)

theorem descends_of_toward (h : ∀ v d, S v → D v = some d → toward G S D z v = some d) : Descends G S (z = ·) D := by
  intro v d hv hD
  have := h v d hv hD
  unfold toward at this
  split at this <;> simp_all

namespace Solves

theorem of_upTo (h : ∀ v, S v → D v = Val.upTo (some B) (toward G S D z v)) : Solves G S z B D :=
  ⟨fun v _ hv hD => (Val.upTo_eq_some.1 (h v hv ▸ hD)).1, fun v _ hv hD le => h v hv ▸ Val.upTo_eq_some.2 ⟨hD, le⟩⟩

theorem of_eq (h : ∀ v, S v → D v = toward G S D z v) : Solves G S z B D :=
  ⟨fun v _ hv hD => h v hv ▸ hD, fun v _ hv hD _ => h v hv ▸ hD⟩

theorem path (h : Solves G S z B D) (hv : S v) (hD : D v = some d) : Path G.nbrs S v z d := by
  obtain ⟨_, rfl, _, p⟩ := (descends_of_toward h.sound).path hv hD
  exact p

theorem of_apart (h : Solves G S z B D) (a : Apart G.nbrs S v z d) (le : d ≤ B) : D v = some d := by
  induction d generalizing v with
  | zero => exact h.complete v 0 a.path.first (by simp [toward, a.eq_of_zero]) le
  | succ d ih =>
    obtain ⟨w, hw, b⟩ := a.closer
    obtain ⟨e, he, small⟩ := hop_le hw b.path.first (ih b (by omega))
    have hD := h.complete v e a.path.first (by simp [toward, a.ne.symm, he]) (by omega)
    rw [hD, Nat.le_antisymm small (a.least e (h.path a.path.first hD))]

/-- Within the range, the solution is the distance. -/
theorem exact (h : Solves G S z B D) (p : Path G.nbrs S v z B) : D v = some d ↔ Apart G.nbrs S v z d := by
  obtain ⟨e, le, a⟩ := p.apart
  rw [h.of_apart a le]
  exact ⟨fun eq => Option.some.inj eq ▸ a, fun b => congrArg some (a.unique b)⟩

end Solves

/-- If `u` is more than `k` away, something on the way is exactly `k + 1` away. -/
theorem beyond {nbrs : Nat → List Nat} {u k : Nat} (p : Path nbrs S v u d) (far : ¬ Path nbrs S v u k) :
    ∃ w, Apart nbrs S w u (k + 1) := by
  obtain ⟨e, _, a⟩ := p.apart
  obtain ⟨w, _, b⟩ := a.between (e := k + 1) (Nat.lt_of_not_le fun le => far (a.path.mono le))
  exact ⟨w, b⟩

theorem apart_succ {nbrs : Nat → List Nat} {u k : Nat} :
    Apart nbrs S v u (k + 1) ↔ Path nbrs S v u (k + 1) ∧ ¬ Path nbrs S v u k :=
  ⟨fun a => ⟨a.path, fun p => Nat.not_succ_le_self k (a.least k p)⟩,
    fun ⟨p, far⟩ => ⟨p, fun _ q => Nat.lt_of_not_le fun le => far (q.mono le)⟩⟩

end KGroup.Merge
