import KGroup.Layers.Layering

/-!
# What the rules read

Each formula reads only its own layer and earlier ones, and E reads no layer of Merge. Every proof here unfolds a rule
and replaces each variable that it reads, which succeeds only if the layer of that variable is low enough.
-/

namespace KGroup.Layers
open Grouping

variable {G : Network} {parent : Nat → Option Nat} {k n : Nat} {c c' : Config Vars}

theorem any_eq {X p : Peer Vars → Bool} {v : Nat} :
    (view G parent c v).any X p = (G.nbrs v).any fun w => X ⟨w, c w⟩ && p ⟨w, c w⟩ := List.any_map

theorem all_eq {X p : Peer Vars → Bool} {v : Nat} :
    (view G parent c v).all X p = (G.nbrs v).all fun w => !X ⟨w, c w⟩ || p ⟨w, c w⟩ := List.all_map

theorem members_eq {v : View Vars} {u : Val} : g_v k v u = fun w => v.vars.get .groupsC w == u := rfl

/-- Unfolds the given rules and the macros, and rewrites what they read with `h : Agree n c c'`. -/
macro "reads " h:term " using " rules:Lean.Parser.Tactic.simpLemma,* : tactic => `(tactic|
  simp (disch := decide) only [view_id, view_vars, view_least, view_greatest, view_isParent, view_isChild, any_eq,
    all_eq, either_eq, members_eq, Distance, Closer, Towards, Share, ShareFlag, N_v, S_v, Relays, Grouping.Min, Nearest,
    ViaBoth, Agree.mem $h, Agree.knows $h, Agree.scalar $h, Agree.get $h, Agree.is $h, Agree.anyIds $h, Agree.allIds $h,
    Agree.allKnown $h, Agree.leastIds $h, $rules,*] <;> rfl)

namespace Agree

theorem dist (h : Agree 3 c c') (v : Nat) (u : Val) :
    Dist k (view G parent c' v) u = Dist k (view G parent c v) u := by reads h using Dist

theorem target (h : Agree 23 c c') (v : Nat) : Target k (view G parent c' v) = Target k (view G parent c v) := by
  have : Cand k (view G parent c' v) = Cand k (view G parent c v) := funext fun u => by reads h using Cand
  reads h using Target, this

theorem detector (h : Agree 24 c c') (v : Nat) (u : Val) :
    Detector k (view G parent c' v) u = Detector k (view G parent c v) u := by reads h using Detector, h.mono.target

theorem stamp1 (h : Agree 26 c c') (v : Nat) (u : Val) :
    Stamp1 k (view G parent c' v) u = Stamp1 k (view G parent c v) u := by reads h using Stamp1, h.mono.detector

theorem stampDist (h : Agree 27 c c') (v : Nat) (u : Val) :
    StampDist k (view G parent c' v) u = StampDist k (view G parent c v) u := by reads h using StampDist, h.mono.stamp1

theorem merging (h : Agree 27 c c') (v : Nat) : Merging k (view G parent c' v) = Merging k (view G parent c v) := by
  reads h using Merging, h.mono.target

theorem prior (h : Agree 33 c c') (v : Nat) : Prior k (view G parent c' v) = Prior k (view G parent c v) := by
  reads h using Prior, Saturated, h.mono.merging

/-- E reads no output of Merge. -/
theorem error (h : Agree 21 c c') (v : Nat) :
    (grouping k).E (view G parent c' v) = (grouping k).E (view G parent c v) := by
  refine congrArg (List.any · _) (?_ : clauses k _ = clauses k _)
  reads h using clauses, okDomain, okDist, okHeight, okInitGroup, okGroup, okGroupsShared, okGroupsLeader,
    okGroupDistance, okGroupDiameter, okGroupConnected, okStampWithin, okStampAcross, okStampSome, okStampSingle,
    okStampDistanceSet, okStampPartner, okStampAgree, okStampFound, okStampMembers, okStampChain, okPrior, InDomain,
    Dist, Height, InitGroup, s1, s2, sD

end Agree

/-- Each action reads only its own layer and earlier ones, with I1 and I2 as one layer. -/
theorem layering (v : Nat) : (Agree 3 c c' → ∀ u, I1 k (view G parent c' v) u = I1 k (view G parent c v) u) ∧
    ∀ a ∈ initActions k ++ mergeActions k, Agree ((writes a).layer + 1) c c' →
      ∀ u, formula a (view G parent c' v) u = formula a (view G parent c v) u := by
  refine ⟨fun h u => by simp only [I1, InDomain, h.dist], ?_⟩
  simp only [initActions, mergeActions, List.cons_append, List.nil_append, List.forall_mem_cons, writes, Var.layer,
    formula, List.not_mem_nil, false_imp_iff, implies_true, and_true, true_and]
  and_intros <;> intro h u
  · reads h using I2, Dist
  · reads h using I3, Height
  · reads h using I4, InitGroup
  · reads h using I5, InitGroup
  · reads h using I6
  · reads h using I7
  · reads h using I8
  · reads h using I9
  · reads h using M1
  · reads h using M2
  · reads h using M3, h.mono.target
  · reads h using M4, MergeDist, h.mono.target
  · reads h using M5, h.stamp1
  · reads h using M6, h.stampDist
  · reads h using M7, h.mono.stampDist
  · reads h using M8, Group, h.mono.merging, h.mono.target
  · reads h using M9
  · reads h using M10
  · reads h using M11, h.mono.merging
  · reads h using M12, h.mono.merging
  · reads h using M13, h.mono.prior

/-- The labels follow the layers, so Init reads no output of Merge either. -/
theorem layers_in_order : (initActions k ++ mergeActions k).map (fun a => (writes a).layer) =
    2 :: List.range' 2 8 ++ List.range' 21 13 := rfl

theorem merge_late : ∀ a ∈ mergeActions k, 21 ≤ (writes a).layer :=
  List.forall_mem_map (f := fun a => (writes a).layer).1 (by decide : ∀ n ∈ List.range' 21 13, 21 ≤ n)

/-- A move of Merge changes only outputs of Merge. -/
theorem merge_step_keeps {v : View Vars} {s : Vars} (h : (grouping k).A v = some s) : Kept 21 v.vars s :=
  kept_firstOf (by decide) merge_late h

theorem merge_keeps (e : Execution G (alone G parent (grouping k).A)) (t v : Nat) :
    Kept 21 (e.cfg 0 v) (e.cfg t v) := by
  induction t with
  | zero => exact .refl
  | succ t ih => exact (e.step_cases t v).elim (·.symm ▸ ih) fun h => ih.trans (merge_step_keeps h.2)

theorem errorIgnoresA (e : Execution G (alone G parent (grouping k).A)) (t v : Nat) (_ : v ∈ G.nodes) :
    (grouping k).E (view G parent (e.cfg t) v) = (grouping k).E (view G parent (e.cfg 0) v) :=
  Agree.error (fun w => (merge_keeps e t w).same) v

end KGroup.Layers
