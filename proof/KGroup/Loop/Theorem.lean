import KGroup.Loop.Iteration
import KGroup.Loop.Recovery
import KGroup.Loop.Return
import KGroup.Tree.InLoop

/-!
# Theorem 1

L1 outranks every other line, so the tree ends as it would alone. From then on the root returns to colour 0 (Lemma 1),
the configuration becomes safe (Lemma 9), P runs if it must (Lemma 10), and A is repeated until Cfinal (Lemma 11).
-/

namespace KGroup.Loop
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} {L : Config σ → Prop} {D TP RA LA i : Nat}

theorem Run.Final.ended {R : Run G X} (h : R.Final i) (safety : X.Safety G R.parent L) : X.Ended G L (R.e.cfg i) where
  terminal := h.terminal
  tree := ⟨R.root, R.depth, R.parent_at i ▸ R.tree⟩
  goal := R.parent_at i ▸ h.1
  waves v hv := by obtain ⟨cl, mode, rst⟩ := h.2 v hv; rw [← cl, ← mode, ← rst]; rfl
  legitimate := safety.correctness _ h.1

/-- Theorem 1 on a finished tree. -/
theorem Run.reaches_final (R : Run G X) (fair : R.e.Fair) (hD : G.Diameter D)
    (needs : X.Requirements G R.parent L TP RA LA) :
    R.e.LeadsTo (fun _ => True) R.Final (2 * TP + 3 * RA + 10 * (LA * (D + 1)) + 38 * D + 23) := by
  have fromSafe := (LeadsTo.or (.of_imp fun _ => id) (R.lemma_10 fair hD needs)).trans (R.lemma_11 fair hD needs)
  have fromZero := (R.lemma_9 hD needs.toSafety).trans fromSafe
  exact ((R.lemma_1_general hD fair needs).trans (fromZero.or (.of_imp fun _ => id))).mono (by omega)

theorem Run.ends (R : Run G X) (fair : R.e.Fair) (hD : G.Diameter D) (needs : X.RequirementsUntimed G R.parent L) :
    ∃ i, R.Final i := by
  obtain ⟨i, zero | final⟩ := R.lemma_1_ends hD fair needs
  · have ⟨j, _, safe⟩ := (R.lemma_9 hD needs.toSafety).eventually fair zero
    have ⟨k, safe⟩ : ∃ k, R.SafeA k :=
      safe.elim (⟨j, ·⟩) fun safe => (R.lemma_10_ends fair hD needs safe).imp fun _ => And.right
    exact (R.lemma_11_ends fair hD needs safe).imp fun _ => And.right
  · exact ⟨i, final⟩

/-- Once the tree has had its rounds, the rest of an execution is a run on a finished tree. -/
theorem exists_run {m : Nat} (e : Execution G (loop G X)) (colours : ∀ v ∈ G.nodes, (e.cfg 0 v).wave.cl ≤ 4)
    (hD : G.Diameter D) (rounds : e.Rounds (3 * G.n + 2 * D + 2) 0 m) : ∃ R : Run G X, R.e = e.suffix m :=
  have silent := Spanning.tree_ends e hD rounds
  have ⟨root, tree⟩ := Spanning.bfs_tree silent
  ⟨⟨e.suffix m, _, root, _, tree, silent, rfl, fun v hv => colour_le e (colours v hv) m⟩, rfl⟩

theorem theorem_1 : Theorem1 := by
  intro σ G X L D TP RA LA hD needs e fair colours t rounds
  have ⟨m, first, rest⟩ := rounds.cut (3 * G.n + 2 * D + 2) (2 * TP + 3 * RA + 10 * (LA * (D + 1)) + 38 * D + 23)
  have ⟨R, eq⟩ := exists_run e colours hD first
  have needs := needs _ _ _ R.tree
  obtain ⟨d, rfl⟩ := Nat.exists_eq_add_of_le rest.le
  have ⟨i, _, le, final⟩ := R.reaches_final (eq ▸ fair.suffix m) hD needs 0 d trivial (eq ▸ rounds_suffix.2 rest)
  have ended := terminal_stays final.terminal le ▸ final.ended needs.toSafety
  rwa [eq] at ended

theorem theorem_1_untimed : Theorem1Untimed := by
  intro σ G X L needs e fair colours
  have ⟨D, hD⟩ := G.exists_diameter
  have ⟨m, first⟩ := fair.rounds (3 * G.n + 2 * D + 2) 0
  have ⟨R, eq⟩ := exists_run e colours hD first
  have needs := needs _ _ _ R.tree
  have ⟨i, final⟩ := R.ends (eq ▸ fair.suffix m) hD needs
  have ended := final.ended needs.toSafety
  rw [eq] at ended
  exact ⟨m + i, ended⟩

end KGroup.Loop
