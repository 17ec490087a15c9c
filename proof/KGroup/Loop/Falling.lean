import KGroup.Loop.Rising

/-!
# Colour 4 does not last (Lemmas 6 and 7)

Under a parent of colour 0 or 4, a process takes one of those colours in four rounds: two for a parent of colour 4 to
reject it or for its own children to leave colour 2, and two to move. Then colour 0 climbs a level in every round,
because L16 outranks A, P and the flags.
-/

namespace KGroup.Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X) {p v D s t a b : Nat}

/-- R₄ ∩ C{0,4}. -/
def Closing (i : Nat) : Prop := R.cl i R.root = 4 ∧ ∀ v ∈ G.nodes, R.cl i v = 0 ∨ R.cl i v = 4

private theorem follows (c : R.Child p v) (h : R.e.During s t a b fun i => R.cl i p = 0 ∨ R.cl i p = 4) :
    R.e.During s t (a + 4) b fun i => R.cl i v = 0 ∨ R.cl i v = 4 := by
  have children := R.no_child_two (p := v) h fun i _ _ => by have := c.lower i; omega
  have legal := h.settles (Q := fun i => R.cl i p = 4 → R.cl i v ≠ 1 ∧ R.cl i v ≠ 2) (R.urgent_brief c.parent_mem 4)
    (fun i _ _ => ⟨by omega, R.due .l9 ⟨v, c, .inr (.inr (.inr (by omega)))⟩⟩)
    fun i _ _ => by have := c.lower i; have := R.cl_step i p; omega
  have gone := During.all (C := fun k => k = 1 ∨ k = 2 ∨ k = 3) fun k _ =>
    ((h.and legal).and children).settles (Q := (R.cl · v ≠ k)) (R.urgent_brief c.child_mem k)
      (fun i ⟨⟨above, _⟩, children⟩ _ => ⟨by omega, above.elim (fun zero => (c.due_of_zero zero (by omega)).mono)
        fun four => R.due_of_four (by omega) (fun w cw => children w cw (by omega)) c.nbr' four⟩)
      fun i x _ => by have := x.1.1; have := c.lower i; omega
  exact gone.imp fun i x => by have := x (R.cl i v); have := R.cl_le i c.child_mem; omega

theorem lemma_6 (hD : G.Diameter D) :
    R.e.LeadsTo (R.cl · R.root = 4) (fun i => R.cl i R.root = 0 ∨ R.Closing i) (4 * D) := by
  refine leadsTo_of_absurd fun s t start rounds never => ?_
  have four := never.keeps (Q := (R.cl · R.root = 4)) start fun i _ no _ => by
    have := R.cl_step i R.root; have := mt Or.inl no; omega
  have all := R.during_down hD four (fun v i => R.cl i v = 0 ∨ R.cl i v = 4) 4 0 (fun _ => .inr)
    fun p v a b c h => R.follows c (h.imp fun _ => And.right)
  exact ((never.and (four.and all)).imp fun i x => x.1 (.inr x.2)).absurd rounds

private theorem closing_step (i : Nat) (h : R.Closing i) : R.Closing (i + 1) ∨ R.cl (i + 1) R.root = 0 := by
  have root : R.cl (i + 1) R.root = 4 ∨ R.cl (i + 1) R.root = 0 := by have := R.cl_step i R.root; have := h.1; omega
  refine root.imp_left fun four => ⟨four, R.down (.inr four) fun p v c _ => ?_⟩
  have := h.2 p c.parent_mem; have := h.2 v c.child_mem; have := c.lower i; omega

theorem lemma_7 (hD : G.Diameter D) : R.e.LeadsTo R.Closing (R.cl · R.root = 0) (D + 1) := by
  refine Brief.leadsTo (fun s t rounds h => ?_) R.closing_step
  have zero := R.during_up hD h (fun v i => R.cl i v = 0) fun v hv a h => by
    have brief : R.e.Brief 1 fun i => R.cl i v = 4 ∧ R.Due 8 i v :=
      R.brief_one hv 8 (fun _ => And.right) fun i b b' ran => (ran.urgent (b'.1.trans b.1.symm)).1 b.1
    refine h.settles brief (fun i ⟨⟨_, all⟩, children⟩ no => ?_)
      fun i _ y => by have := y.1.2 v hv; have := R.cl_step i v; omega
    have four := (all v hv).resolve_left no
    refine ⟨four, Classical.byContradiction fun idle => idle (R.due .l16 ⟨four, fun p c => ?_, children, ?_⟩)⟩
    · exact (all p c.parent_mem).resolve_left fun zero => idle (c.due_of_zero zero no).mono
    · exact fun w hw => all w (G.closed v w hw)
  exact ((h.and zero).imp fun i x => by have := x.2 _ R.tree.root_mem; have := x.1.1; omega).absurd rounds

end KGroup.Loop.Run
