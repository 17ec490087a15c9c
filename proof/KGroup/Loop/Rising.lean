import KGroup.Loop.Steps

/-!
# Colours 1 and 2 do not last (Lemmas 2 to 4)

A flag climbs a level in three rounds and then resets a root of colour 1. So while the root keeps that colour there is
no flag, but for the last 3D + 1 rounds. Without flags, colour 1 goes down a level in two rounds, one of which clears
the children, and colour 2 comes back up a level in one.
-/

namespace KGroup.Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X) {p v D s t a b : Nat}

def Flagless (i : Nat) : Prop := ∀ v ∈ G.nodes, R.rst i v = false

/-- Before it takes up the flag of a child, a parent may go from colour 3 to 4 and to 0. -/
private theorem climb_brief (c : R.Child p v) : R.e.Brief 3 fun i => R.rst i p = false ∧ R.rst i v = true :=
  R.brief c.parent_mem 11 (fun c _ _ => if c = 0 then 0 else if c = 3 then 2 else 1)
    (fun _ b => R.due .l10 ⟨b.1, v, c, b.2⟩) fun i ⟨_, _⟩ ⟨_, _⟩ ran => by each_line ran

private theorem flagless_of_one (hD : G.Diameter D) (h : R.e.During s t 0 0 (R.cl · R.root = 1)) :
    R.e.During s t 0 (1 + 3 * D) R.Flagless := by
  have reset : R.e.Brief 1 fun i => R.cl i R.root = 1 ∧ R.rst i R.root = true :=
    R.brief_one R.tree.root_mem 0 (fun _ b => R.due .l2 ⟨by omega, by omega, by omega, b.2⟩)
      fun i _ ⟨_, _⟩ ran => by each_line ran
  have root := h.already (Q := (R.rst · R.root = false)) reset (by grind) fun i one _ => by
    have := R.flag_resets (.inl one); grind
  refine (R.during_down hD root (fun v i => R.rst i v = false) 0 3 (fun _ => id) fun p v a b c h => ?_).mono
  exact h.already (R.climb_brief c) (by grind) fun i x _ => c.flag_waits x.2

/-- `v` has joined the wave of colour 1. -/
private def Joined (v i : Nat) : Prop := (R.cl i v = 1 ∨ R.cl i v = 2) ∧ ∀ p, R.Child p v → R.cl i p ≤ R.cl i v

private theorem joins (c : R.Child p v)
    (h : R.e.During s t a b fun i => R.Flagless i ∧ (R.cl i p = 1 ∨ R.cl i p = 2)) :
    R.e.During s t (a + 2) b (R.Joined v) := by
  have hv := c.child_mem
  have falls {i} (x : R.Flagless i) (y : R.Flagless (i + 1)) := c.falls (x v hv) (y v hv)
  have legal := During.all (C := fun _ => True) fun k _ =>
    h.settles (Q := fun i => ¬ (R.cl i p = k ∧ Illegal k (R.cl i v))) (R.flagless_brief c.parent_mem k)
      (fun i x no => have ⟨e, bad⟩ := Classical.not_not.1 no; ⟨e, x.1 p c.parent_mem, R.due .l9 ⟨v, c, e ▸ bad⟩⟩)
      fun i x y => by have := falls x.1 y.1; have := c.lower i; have := c.upper i; grind (splits := 40) [Illegal]
  have cleared := During.all (C := R.Child v) fun w cw =>
    h.settles (Q := fun i => R.cl i v = 0 → R.cl i w = 0) cw.zero_brief (by omega)
      fun i x y => by have := falls x.1 y.1; have := cw.lower i; omega
  have known := ((h.and (legal.imp fun i x => x (R.cl i p) trivial)).and cleared).imp
    (Q := fun i => R.Flagless i ∧ (R.cl i p = 1 ∧ R.cl i v ≤ 2 ∨ R.cl i p = 2 ∧ R.cl i v = 2) ∧
      ∀ w, R.Child v w → R.cl i v = 0 → R.cl i w = 0)
    fun i ⟨⟨x, legal⟩, cleared⟩ => ⟨x.1, by have := R.cl_le i hv; grind [Illegal], cleared⟩
  have risen := known.settles (Q := (R.cl · v ≠ 0)) (R.flagless_brief hv 0)
    (fun i ⟨flags, _, cleared⟩ zero => ⟨by omega, flags v hv, R.due .l12
      ⟨by omega, fun q cq => by rw [c.unique cq]; omega, fun w cw => by have := cleared w cw; omega, flags v hv⟩⟩)
    fun i x y => by have := falls x.1 y.1; have := x.2.1; omega
  exact (known.and risen).imp fun i ⟨⟨_, _, _⟩, _⟩ => ⟨by omega, fun q cq => by rw [c.unique cq]; omega⟩

theorem one_brief (hD : G.Diameter D) : R.e.Brief (6 * D + 2) (R.cl · R.root = 1) := by
  intro s t rounds h
  have h := h.and (R.flagless_of_one hD h)
  have joined := R.during_down hD h R.Joined 2 0 (fun i x => ⟨.inl x.1, fun _ c => (c.ne_root rfl).elim⟩)
    fun p v a b c h => R.joins c (h.imp fun i x => ⟨x.1.2, x.2.1⟩)
  have h := h.and joined
  have two := R.during_up hD h (fun v i => R.cl i v = 2) fun v hv a h =>
    h.settles (R.flagless_brief hv 1)
      (fun i ⟨⟨⟨_, flags⟩, joined⟩, children⟩ no =>
        have one := (joined v hv).1.resolve_right no
        ⟨one, flags v hv, R.due .l13 ⟨one, fun p c => by
          have := (joined v hv).2 p c; have := (joined p c.parent_mem).1; omega, children⟩⟩)
      fun i _ y => by have := (y.1.2 v hv).1; have := R.cl_step i v; omega
  exact ((h.and two).imp fun i x => by have := x.2 _ R.tree.root_mem; have := x.1.1.1; omega).absurd rounds

theorem lemma_2 (hD : G.Diameter D) :
    R.e.LeadsTo (R.cl · R.root = 1) (fun i => R.cl i R.root = 0 ∨ R.cl i R.root = 2) (6 * D + 2) :=
  (R.one_brief hD).leadsTo fun i _ => by have := R.cl_step i R.root; omega

theorem lemma_3 : R.e.LeadsTo (R.cl · R.root = 2) (fun i => R.cl i R.root = 0 ∨ R.cl i R.root = 3) 2 := by
  refine ((R.two_brief R.tree.root_mem).leadsTo fun i b => ?_).imp
    (fun _ two => ⟨two, fun _ c => (c.ne_root rfl).elim⟩) fun _ => id
  have : R.cl (i + 1) R.root = 2 ∨ R.cl (i + 1) R.root = 0 ∨ R.cl (i + 1) R.root = 3 := by
    have := R.cl_step i R.root; omega
  exact this.imp_left fun two => ⟨two, fun _ c => (c.ne_root rfl).elim⟩

theorem lemma_4 (c : R.Child p v) :
    R.e.LeadsTo (fun i => R.cl i p = 3 ∧ R.cl i v = 2) (fun i => R.cl i v = 0 ∨ R.cl i v = 3) 2 := by
  refine ((R.two_brief c.child_mem).leadsTo fun i b => ?_).imp
    (fun _ x => ⟨x.2, fun _ cq => c.unique cq ▸ .inr x.1⟩) fun _ => id
  have : R.cl (i + 1) v = 2 ∨ R.cl (i + 1) v = 0 ∨ R.cl (i + 1) v = 3 := by have := R.cl_step i v; omega
  exact this.imp_left fun two => ⟨two, fun q cq => by have := b.2 q cq; have := cq.upper i; omega⟩

/-- Lemma 4 for a parent that does not come back to colour 3. -/
theorem no_child_two {P : Nat → Prop} (h : R.e.During s t a b P)
    (old : ∀ i, P i → P (i + 1) → R.cl (i + 1) p = 3 → R.cl i p = 3) :
    R.e.During s t (a + 2) b fun i => ∀ v, R.Child p v → R.cl i p = 3 → R.cl i v ≠ 2 :=
  .all fun v c => h.settles (R.two_brief c.child_mem)
    (fun i _ no => ⟨by omega, fun q cq => by rw [c.unique cq]; omega⟩)
    fun i x y => by have := old i x y; have := c.lower i; omega

end KGroup.Loop.Run
