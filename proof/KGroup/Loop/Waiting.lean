import KGroup.Loop.Rising

/-!
# A root that keeps colour 3 (the core of Lemma 5)

A child of colour 2 moves on in two rounds, and one of colour 0, 1 or 4 makes its parent leave colour 3 in two more. So
everyone has colour 3, but for 2D rounds at either end. Mode P, an error or something to copy would end that too: the
network *waits*, and only A and the flags move. Once A has ended, the flags first reach the root and then clear from
the leaves up, in D + 1 rounds each, which leaves Cfinal.
-/

namespace KGroup.Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X) {L : Config σ → Prop} {p v D s t a b i : Nat}

/-- Cfinal, except that A may be enabled and flags may be up. -/
structure Waiting (i : Nat) : Prop where
  three : ∀ v ∈ G.nodes, R.cl i v = 3
  mode : ∀ v ∈ G.nodes, R.mode i v = .A
  copied : ∀ v ∈ G.nodes, X.copyDiffers (R.vars i v) = false
  noError : X.NoError G R.parent (R.vars i)

def EndedA (i : Nat) : Prop := Terminal G (alone G R.parent X.A) (R.vars i)

private theorem three_below (c : R.Child p v) (h : R.e.During s t a b (R.cl · p = 3)) :
    R.e.During s t (a + 2) (b + 2) (R.cl · v = 3) := by
  refine (h.and (R.no_child_two (p := p) h fun _ three _ _ => three)).already (R.urgent_brief c.parent_mem 3)
    (fun i ⟨three, children⟩ _ => ⟨three, ?_⟩) fun i x _ => by have := x.2 v c x.1; have := c.lower i; omega
  have := children v c three
  have := R.cl_le i c.child_mem
  by_cases four : R.cl i v = 4
  · exact R.due_of_four three (fun w cw => children w cw three) c.nbr four
  · exact R.due .l9 ⟨v, c, .inr (.inr (.inl (by omega)))⟩

private theorem no_two (all : ∀ v ∈ G.nodes, R.cl i v = 3) (w : Nat) (c : R.Child v w) : R.cl i w ≠ 2 := by
  have := all w c.child_mem; omega

private theorem waiting_of_threes (safety : X.Safety G R.parent L)
    (h : R.e.During s t a b fun i => ∀ v ∈ G.nodes, R.cl i v = 3) : R.e.During s t a (b + 2) R.Waiting := by
  have h := h.and <| During.all (C := (· ∈ G.nodes)) fun v hv =>
    h.already (Q := (R.mode · v ≠ .P)) (R.urgent_brief_in_mode hv 3 .P)
      (fun i x no => have p := Classical.not_not.1 no; ⟨x v hv, p, R.due .l15 ⟨x v hv, R.no_two x, p⟩⟩)
      fun i _ y => mt (R.modeP_stays (by have := y v hv; omega))
  have h := h.imp (Q := fun i => (∀ v ∈ G.nodes, R.cl i v = 3) ∧ ∀ v ∈ G.nodes, R.mode i v = .A)
    fun i x => ⟨x.1, fun v hv => R.modeA_of_not (x.2 v hv)⟩
  have copied := During.all (C := (· ∈ G.nodes)) fun v hv =>
    have due i (x : (∀ v ∈ G.nodes, R.cl i v = 3) ∧ ∀ v ∈ G.nodes, R.mode i v = .A)
        (no : ¬ X.copyDiffers (R.vars i v) = false) : R.Due 8 i v :=
      R.due .l14 ⟨x.1 v hv, R.no_two x.1, x.2 v hv, .inl (by simpa using no)⟩
    h.already (Q := fun i => X.copyDiffers (R.vars i v) = false) (R.urgent_brief_in_mode hv 3 .A)
      (fun i x no => ⟨x.1 v hv, x.2 v hv, due i x no⟩) fun i x y after => Classical.byContradiction fun no => by
        refine no ((R.stay fun moves => ?_).2.2.2 ▸ after)
        have := ((R.ran_of_due moves (due i x no)).urgent ((y.1 v hv).trans (x.1 v hv).symm)).2.2
        simp [y.2 v hv] at this
  have noError := During.all (C := (· ∈ G.nodes)) fun v hv =>
    h.already (Q := fun i => X.E (R.inner i v) = false) (R.urgent_brief_in_mode hv 3 .A)
      (fun i x no => ⟨x.1 v hv, x.2 v hv, R.due .l5 ⟨x.2 v hv, by simpa using no, by simp [x.1 v hv],
        fun w hw => by simp [x.1 w (G.closed v w hw)]⟩⟩)
      fun i x y => (R.error_same safety (fun w hw => ⟨x.2 w hw, by simp [y.1 w hw]⟩) hv).symm.trans
  exact ((h.and copied).and noError).imp fun i x => ⟨x.1.1.1, x.1.1.2, x.1.2, x.2⟩

theorem waiting_of_three (hD : G.Diameter D) (safety : X.Safety G R.parent L)
    (h : R.e.During s t 0 0 (R.cl · R.root = 3)) : R.e.During s t (2 * D) (2 * D + 2) R.Waiting :=
  (R.waiting_of_threes safety (R.during_down hD h (fun v i => R.cl i v = 3) 2 2 (fun _ => id)
    fun _ _ _ _ c h => R.three_below c (h.imp fun _ => And.right))).mono

variable {R}

theorem Waiting.guard (h : R.Waiting i) (hv : v ∈ G.nodes) {l : Rule} (guard : R.Guard i v l) :
    l = .l7 ∨ l = .l10 ∨ l = .l11 := by
  have := h.three v hv; have := h.mode v hv; have := h.copied v hv
  have : X.E (R.inner i v) = false := h.noError v hv
  have others w (hw : w ∈ G.nbrs v) := And.intro (h.three w (G.closed v w hw)) (h.mode w (G.closed v w hw))
  have parent p (c : R.Child p v) := h.three p c.parent_mem
  have children w (c : R.Child v w) := h.three w c.child_mem
  clear h
  cases l <;> simp only [Guard, Illegal] at guard <;> grind

theorem Waiting.guard_a (h : R.Waiting i) (hv : v ∈ G.nodes) (enabled : (X.A (R.inner i v)).isSome) :
    R.Guard i v .l7 :=
  ⟨enabled, h.mode v hv, by simp [h.three v hv], fun w hw =>
    ⟨h.mode w (G.closed v w hw), by simp [h.three w (G.closed v w hw)]⟩⟩

theorem Waiting.flags_only (h : R.Waiting i) (ended : R.EndedA i) (hv : v ∈ G.nodes) {l : Rule}
    (guard : R.Guard i v l) : l = .l10 ∨ l = .l11 :=
  (h.guard hv guard).resolve_left fun e => by subst e; exact ended v ⟨hv, guard.1⟩

private theorem flag_ran {k : Nat} (h : R.Waiting i ∧ R.EndedA i) (hv : v ∈ G.nodes) (ran : R.Ran k i v) :
    R.Guard i v .l10 ∧ R.rst (i + 1) v = true ∨ R.Guard i v .l11 ∧ R.rst (i + 1) v = false := by
  obtain ⟨l, -, guard, effect⟩ := ran
  rcases h.1.flags_only h.2 hv guard with rfl | rfl
  · exact .inl ⟨guard, effect.2.2.1⟩
  · exact .inr ⟨guard, effect.2.2.1⟩

/-- A flag goes up only by L10, and down only when no child has one. -/
private theorem flag_step (h : R.Waiting i ∧ R.EndedA i) (v : Nat) :
    (¬ R.Guard i v .l10 → R.rst i v = false → R.rst (i + 1) v = false) ∧
      (R.rst i v = true → R.rst (i + 1) v = false → ∀ w, R.Child v w → R.rst i w = false) := by
  obtain same | ⟨hv, ran⟩ := R.stays_or_ran i v
  · simp [same.2.2.1]; grind
  · have := flag_ran h hv ran; clear h; simp only [Guard] at *; grind

variable (R)

private theorem flag_brief (hv : v ∈ G.nodes) (r : Bool) :
    R.e.Brief 1 fun i => (R.Waiting i ∧ R.EndedA i) ∧ R.rst i v = r ∧ R.Due 14 i v :=
  R.brief_one hv 14 (fun _ b => b.2.2) fun i ⟨h, before, _⟩ ⟨_, after, _⟩ ran => by
    rcases flag_ran h hv ran with ⟨guard, _⟩ | ⟨guard, _⟩ <;> have := guard.1 <;> grind

theorem final_of_ended (hD : G.Diameter D) (h : R.e.During s t a b fun i => R.Waiting i ∧ R.EndedA i) :
    R.e.During s t (a + 2 * D + 2) b R.Final := by
  have h := h.and <| R.during_up hD h (fun v i => ¬ R.Guard i v .l10) fun v hv a h =>
    h.settles (R.flag_brief hv false) (fun i x no => have g := Classical.not_not.1 no; ⟨x.1, g.1, R.due .l10 g⟩)
      fun i x _ before ⟨down, w, c, up⟩ => by
        have was : R.rst i w = true := by have := (flag_step x.1 w).1 (x.2 w c); grind
        have := (flag_step x.1 v).2
        exact before ⟨by grind, w, c, was⟩
  have cleared := R.during_up hD h (fun v i => R.rst i v = false) fun v hv a h =>
    h.settles (R.flag_brief hv true)
      (fun i x no => have up : R.rst i v = true := by simpa using no
        ⟨x.1.1, up, R.due .l11 ⟨up, fun p c => Classical.byContradiction fun down =>
          x.1.2 p c.parent_mem ⟨by simpa using down, v, c, up⟩, x.2⟩⟩)
      fun i x _ => (flag_step x.1.1 v).1 (x.1.2 v hv)
  exact ((h.and cleared).imp fun i ⟨⟨⟨w, ended⟩, _⟩, flags⟩ =>
    ⟨⟨w.noError, w.copied, ended⟩, fun v hv => ⟨w.three v hv, w.mode v hv, flags v hv⟩⟩).mono

theorem Final.terminal {R : Run G X} (h : R.Final i) : Terminal G (loop G X) (R.e.cfg i) := fun v enabled => by
  have ⟨hv, l, guard⟩ := (R.enabled_iff i v).1 enabled
  have waiting : R.Waiting i := ⟨fun v hv => (h.2 v hv).1, fun v hv => (h.2 v hv).2.1, h.1.2.1, h.1.1⟩
  rcases waiting.flags_only h.1.2.2 hv guard with rfl | rfl
  · have ⟨_, w, c, up⟩ := guard
    simp [(h.2 w c.child_mem).2.2] at up
  · simpa [(h.2 v hv).2.2] using guard.1

end KGroup.Loop.Run
