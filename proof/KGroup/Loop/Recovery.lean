import KGroup.Loop.Detection
import KGroup.Loop.Rising

/-!
# From a root of colour 0 to Safe_A or Safe_P (Lemma 9)

If the root takes colour 2, the configuration was safe when it last had colour 0, by the proof of Lemma 8. Otherwise
colours 3 and 4 vanish from the root down, at three rounds a level. Then either everyone has mode A and no error, which
lasts, or mode P appears in two rounds and spreads at two rounds an edge. By Lemma 2 the root returns to colour 0.
-/

namespace KGroup.Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X) {L : Config σ → Prop} {p v D s t a b : Nat}

private theorem low_below (c : R.Child p v) (h : R.e.During s t a b (R.cl · p ≤ 2)) :
    R.e.During s t (a + 3) b (R.cl · v ≤ 2) := by
  have legal := During.all (C := fun k => k = 1 ∨ k = 2) fun k _ =>
    h.settles (Q := fun i => R.cl i p = k → R.cl i v ≤ 2) (R.urgent_brief c.parent_mem k)
      (fun i _ _ => ⟨by omega, R.due .l9 ⟨v, c, by have := R.cl_le i c.child_mem; unfold Illegal; omega⟩⟩)
      fun i _ _ => by have := c.lower i; have := c.upper i; omega
  exact (h.and legal).settles c.zero_brief (fun i x _ => by have := x.2 (R.cl i p); have := x.1; omega)
    fun i x _ => by have := c.lower i; have := x.1; omega

private def AllLow (i : Nat) : Prop := ∀ v ∈ G.nodes, R.cl i v ≤ 2

private def AllA (i : Nat) : Prop := ∀ v ∈ G.nodes, R.mode i v = .A

variable {R} in
private theorem AllLow.ne {i : Nat} (h : R.AllLow i) (hv : v ∈ G.nodes) : R.cl i v ≠ 4 := by have := h v hv; omega

/-- Only a fall to colour 0 outranks L5 and L6. -/
private theorem switch_brief (hv : v ∈ G.nodes) : R.e.Brief 2 fun i => R.mode i v = .A ∧ R.Due 4 i v :=
  R.brief hv 4 (fun c _ _ => if c = 0 then 0 else 1) (fun _ => And.right) fun i _ ⟨_, _⟩ ran => by each_line ran

private theorem error_noticed (safety : X.Safety G R.parent L) (h : R.e.During s t a b R.AllLow) :
    R.e.During s t (a + 2) b fun i => ∀ v ∈ G.nodes, R.AllA i → X.E (R.inner i v) = false :=
  .all fun v hv => h.settles (R.switch_brief hv)
    (fun i x no =>
      have ⟨all, error⟩ := Classical.not_imp.1 no
      ⟨all v hv, R.due .l5 ⟨all v hv, by simpa using error, x.ne hv, fun w hw => x.ne (G.closed v w hw)⟩⟩)
    fun i _ y before after =>
      have all : R.AllA i := fun w hw => R.modeA_of_not fun p => by simpa [after w hw] using R.modeP_stays (y.ne hw) p
      (R.error_same safety (fun w hw => ⟨all w hw, y.ne hw⟩) hv).trans (before all)

private theorem a_lasts (safety : X.Safety G R.parent L) (h : R.e.During s t 0 b R.AllLow)
    (start : R.AllA s ∧ X.NoError G R.parent (R.vars s)) :
    R.e.During s t 0 b fun i => R.AllA i ∧ X.NoError G R.parent (R.vars i) :=
  h.keeps start fun _ _ y ⟨all, ok⟩ =>
    ⟨fun v hv => R.modeA_stays (ok v hv) (fun w hw => all w (G.closed v w hw)) (all v hv),
      fun v hv => (R.error_same safety (fun w hw => ⟨all w hw, y.ne hw⟩) hv).trans (ok v hv)⟩

private theorem p_spreads {u d : Nat} (h : R.e.During s t 0 b R.AllLow) (path : Path G.nbrs (· ∈ G.nodes) v u d)
    (start : R.mode s u = .P) : R.e.During s t (2 * d) b (R.mode · v = .P) := by
  induction path with
  | here hv => exact (h.keeps (Q := (R.mode · _ = .P)) start fun _ _ y => R.modeP_stays (y.ne hv)).mono
  | step hv nbr _ ih =>
    exact (h.and (ih start)).settles (R.switch_brief hv)
      (fun i x no => ⟨R.modeA_of_not no, R.due .l6 ⟨R.modeA_of_not no, x.1.ne hv, _, nbr, x.2⟩⟩)
      fun _ _ y => R.modeP_stays (y.1.ne hv)

theorem lemma_9 (hD : G.Diameter D) (safety : X.Safety G R.parent L) :
    R.e.LeadsTo (R.cl · R.root = 0) (fun i => R.SafeA i ∨ R.SafeP i) (11 * D + 4) := by
  refine leadsTo_of_absurd fun s t start rounds never => ?_
  have notTwo : R.e.During s t 0 0 (R.cl · R.root ≠ 2) := fun i si it two =>
    have ⟨j, sj, ji, safe⟩ := R.lemma_8_safe si start two
    never j sj (Nat.le_trans ji it) safe
  have root := notTwo.keeps (Q := (R.cl · R.root ≤ 1)) (by omega) fun i _ _ => by have := R.cl_step i R.root; omega
  have low : R.e.During s t (3 * D) 0 R.AllLow := (R.during_down hD root (fun v i => R.cl i v ≤ 2) 3 0 (by omega)
    fun p v a b c h => R.low_below c (h.imp fun _ => And.right)).mono
  have ⟨m, first, rest⟩ := rounds.cut (3 * D + 2) (2 * D + (6 * D + 2))
  have noticed := R.error_noticed safety low m first rest.le
  have low := (low.mono (a' := 3 * D + 2) (b' := 0)).shift first
  have modes : R.e.During m t (2 * D) 0 fun i =>
      R.AllA i ∧ X.NoError G R.parent (R.vars i) ∨ ∀ v ∈ G.nodes, R.mode i v = .P := by
    by_cases some : ∃ u ∈ G.nodes, R.mode m u = .P
    · have ⟨u, hu, p⟩ := some
      exact (During.all fun v hv => R.p_spreads low (hD v u hv hu) p).imp fun _ => .inr
    · have all : R.AllA m := fun u hu => R.modeA_of_not fun p => some ⟨u, hu, p⟩
      exact ((R.a_lasts safety low ⟨all, fun v hv => noticed v hv all⟩).imp fun _ => .inl).mono
  have known := ((((never.and root).mono (a' := 3 * D + 2) (b' := 0)).shift first).and low).and modes
  have ⟨n, second, rest⟩ := rest.split
  refine R.one_brief hD n t rest ((known.shift second).imp fun i ⟨⟨⟨never, _⟩, low⟩, modes⟩ => ?_)
  have : R.cl i R.root ≠ 0 := fun zero => never (modes.imp (⟨⟨zero, low⟩, ·⟩) (⟨⟨zero, low⟩, ·⟩))
  omega

end KGroup.Loop.Run
