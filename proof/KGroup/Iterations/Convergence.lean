import KGroup.Iterations.Potential
import KGroup.Layers.Heads
import KGroup.Layers.MergeEnds
import KGroup.Merge.Goal

/-!
# Lemma 22: the iterations reach Cgoal

The potential is at most 3 for each group, and there are at most 2n/k + 1 of them. It falls every two iterations while
some group has a candidate. After that only copying is left, and takes two more. Merge does not change what the
potential reads, so it is measured where each execution of Merge ends.
-/

namespace KGroup.Iterations
open Merge Layers Execution

section
variable (G : Network) (parent : Nat → Option Nat) (k : Nat)

/-- Merge has ended without error. -/
structure Over (c : Config Vars) : Prop where
  ok : (grouping k).NoError G parent c
  done : Terminal G (alone G parent (grouping k).A) c

/-- After the copy of `c`, the next execution of Merge can end in `d`. -/
inductive Next (c : Config Vars) : Config Vars → Prop
  | intro (e : Execution G (alone G parent (grouping k).A)) (t : Nat) (start : e.cfg 0 = (grouping k).copied G c)
    (done : Terminal G (alone G parent (grouping k).A) (e.cfg t)) : Next c (e.cfg t)

/-- At most `l` further executions reach Cgoal. -/
private def Finishes : Nat → Config Vars → Prop
  | 0, c => (grouping k).Goal G parent c
  | l + 1, c => (grouping k).Goal G parent c ∨ ∀ d, Next G parent k c d → Finishes l d

end

variable {G : Network} {parent : Nat → Option Nat} {k l root : Nat} {depth : Nat → Nat} {c d : Config Vars}

private theorem noError_later (e : Execution G (alone G parent (grouping k).A))
    (ok : (grouping k).NoError G parent (e.cfg 0)) (t : Nat) : (grouping k).NoError G parent (e.cfg t) :=
  fun v mem => (errorIgnoresA e t v mem).trans (ok v mem)

theorem Over.coherent (h : Over G parent k c) : Coherent G k c := ⟨fun _ => isGroup_label h.ok, Candidate.symm h.ok⟩

theorem Over.next (h : Over G parent k c) : Next G parent k c d → Over G parent k d
  | ⟨e, t, start, done⟩ => ⟨noError_later e (start ▸ lemma_16 h.ok h.done) t, done⟩

theorem Next.keeps : Next G parent k c d → ∀ v, Kept 21 ((grouping k).copied G c v) (d v)
  | ⟨e, t, start, _⟩ => start ▸ merge_keeps e t

theorem Over.iterates (h : Over G parent k c) (next : Next G parent k c d) : Iteration G k c d := by
  have labels v : label d v = label ((grouping k).copied G c) v := (next.keeps v).scalar _ (by decide)
  have flags x (input : (Var.flags x).layer < 21) v u : (d v).is x u = ((grouping k).copied G c v).is x u := by
    unfold Vars.is; rw [(next.keeps v).domain, (next.keeps v).flags x input]
  have ⟨_, _, _, _, _⟩ := iteration h.ok h.done
  constructor <;> simp only [Stamped, IsPrior, labels, flags .stampONC (by decide), flags .priorC (by decide)] <;>
    assumption

/-- The potential never rises, and falls within two iterations if some group has a candidate. -/
theorem potential_course (h : Over G parent k c) (first : Next G parent k c d) : potential G k d ≤ potential G k c ∧
    ∀ d', Next G parent k d d' → (∃ i j, Candidate G k c i j) → potential G k d' < potential G k c :=
  have h' := h.next first
  ⟨potential_never_rises h.coherent (h.iterates first) h'.coherent, fun _ second =>
    potential_falls h.coherent (h.iterates first) h'.coherent (h'.next second).coherent (h'.iterates second)⟩

private theorem finishes_of_goal (goal : (grouping k).Goal G parent c) : ∀ l, Finishes G parent k l c
  | 0 => goal
  | _ + 1 => .inl goal

private theorem Over.finishes (h : Over G parent k c) (p : Nat) (le : potential G k c ≤ p + 1) :
    Finishes G parent k (2 * p) c := by
  induction p generalizing c with
  | zero => have := two_le_potential h.coherent; omega
  | succ p ih =>
    refine .inr fun d first => .inr fun d' second => ?_
    have h' := h.next first
    by_cases busy : ∃ i j, Candidate G k c i j
    · exact ih (h'.next second) (by have := (potential_course h first).2 _ second busy; omega)
    · have goal := tail h.ok h.done h'.ok h'.done (fun i j h => busy ⟨i, j, h⟩) first.keeps
      obtain ⟨e, t, start, _⟩ := second
      rw [← start] at goal
      exact finishes_of_goal ((terminal_stays goal.2.2 (Nat.zero_le t)).symm ▸ goal) _

private theorem converges {first : Nat} (ok : (grouping k).NoError G parent c)
    (ends : ∀ e : Execution G (alone G parent (grouping k).A), e.cfg 0 = c →
      e.EndsWithin first ∧ ∀ t, Over G parent k (e.cfg t) → Finishes G parent k l (e.cfg t)) :
    (grouping k).Converges G parent (l + 1) (first + l * (22 * k + 28)) c := by
  induction l generalizing c first with
  | zero =>
    exact fun e start _ => ⟨first, by omega, (ends e start).1, fun t done =>
      .inl ((ends e start).2 t ⟨noError_later e (start ▸ ok) t, done⟩)⟩
  | succ l ih =>
    refine fun e start _ => ⟨first, by omega, (ends e start).1, fun t done => ?_⟩
    have over : Over G parent k (e.cfg t) := ⟨noError_later e (start ▸ ok) t, done⟩
    refine Or.imp_right (fun rest => ?_) ((ends e start).2 t over)
    have ok := lemma_16 over.ok done
    rw [Nat.add_sub_cancel_left, Nat.succ_mul l, Nat.add_comm (l * _)]
    exact ih ok fun f start =>
      ⟨lemma_17 f (start ▸ ok) (start ▸ inRange_copied done), fun t over => rest _ ⟨f, t, start, over.done⟩⟩

theorem few_groups (tree : G.BfsTree parent root depth) (positive : 1 ≤ k) (ok : (grouping k).NoError G parent c) :
    G.groupCount (label c) ≤ 2 * G.n / k + 1 := by
  rw [← Nat.add_div_right _ positive, Nat.le_div_iff_mul_le positive, Nat.mul_comm]
  exact lemma_13 tree ok

/-- From any configuration without error, at most 6(2n/k) + 5 executions of Merge reach Cgoal, in O(n + k) rounds. -/
theorem lemma_22 (tree : G.BfsTree parent root depth) (positive : 1 ≤ k) (ok : (grouping k).NoError G parent c) :
    (grouping k).Converges G parent (6 * (2 * G.n / k) + 5)
      (4 * G.n + 14 * k + 20 + (6 * (2 * G.n / k) + 4) * (22 * k + 28)) c := by
  refine converges ok fun e start => ⟨lemma_17_any e (start ▸ ok), fun t over => ?_⟩
  have := few_groups tree positive over.ok
  have := potential_le (G := G) (k := k) (c := e.cfg t)
  rw [show 6 * (2 * G.n / k) + 4 = 2 * (3 * (2 * G.n / k) + 2) by omega]
  exact over.finishes _ (by omega)

end KGroup.Iterations
