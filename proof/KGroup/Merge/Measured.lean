import KGroup.Merge.Formulas

/-!
# Domains are balls

Where the first two clauses of E hold, `dist` solves the distance equations up to k + 1. So a domain is the true ball of
that radius, and Share carries a value to all of it.
-/

namespace KGroup.Merge
open Grouping

/-- `domain` and `dist` equal their formulas. -/
def Measured (G : Network) (parent : Nat → Option Nat) (k : Nat) (c : Config Vars) : Prop :=
  ∀ v ∈ G.nodes, okDomain k (view G parent c v) = true ∧ okDist k (view G parent c v) = true

namespace Measured
variable {G : Network} {parent : Nat → Option Nat} {k : Nat} {c : Config Vars} {u v d : Nat}
variable (ok : Measured G parent k c)
include ok

private theorem dist_equation (hv : v ∈ G.nodes) :
    (c v).get .dist (some u) = Val.upTo (some (k + 1)) (Dist k (view G parent c v) (some u)) ∧
      (u ∈ (c v).domain → (c v).get .dist (some u) ≠ none) := by
  have domain := (ok v hv).1
  have dist := (ok v hv).2
  simp only [okDomain, okDist, View.allKnown_iff, View.allIds_iff, view_known, view_vars, beq_iff_eq] at domain dist
  have inDomain : decide (u ∈ (c v).domain) = InDomain k (view G parent c v) (some u) := by
    by_cases known : u = v ∨ u ∈ (c v).domain ∨ ∃ w ∈ G.nbrs v, u ∈ (c w).domain
    · simpa using domain u known
    · simp only [not_or, not_exists, not_and] at known
      have : Dist k (view G parent c v) (some u) = none := by
        simpa [Dist, Distance, known.1, leastOf_eq_none] using fun w hw h => absurd h (known.2.2 w hw)
      simp [InDomain, this, known.2.1]
  unfold InDomain at inDomain
  by_cases hu : u ∈ (c v).domain
  · rw [dist u hu rfl]
    cases h : Dist k (view G parent c v) (some u) <;> simp [h, hu] at inDomain
    simp [Val.upTo_some, inDomain]
  · rw [Vars.get_of_not_mem hu]
    cases h : Dist k (view G parent c v) (some u) <;> simp [h, hu] at inDomain
    · simp [hu]
    · simpa [Val.upTo_some, hu] using inDomain

theorem dist_meaning (hv : v ∈ G.nodes) :
    (c v).get .dist (some u) = some d ↔ Apart G.nbrs (· ∈ G.nodes) v u d ∧ d ≤ k + 1 := by
  have solves : Solves G (· ∈ G.nodes) u (k + 1) fun v => (c v).get .dist (some u) :=
    .of_upTo fun v hv => (dist_equation ok hv).1.trans <|
      congrArg _ (distance_eq _ fun w hw hu => by simp [hu, G.closed v w hw])
  refine ⟨fun h => ?_, fun h => solves.of_apart h.1 h.2⟩
  have le := (Val.upTo_eq_some.1 ((dist_equation ok hv).1 ▸ h)).2
  exact ⟨(solves.exact ((solves.path hv h).mono le)).1 h, le⟩

/-- A domain holds the processes within k + 1, and no false identifier. -/
theorem domain_meaning (hv : v ∈ G.nodes) : u ∈ (c v).domain ↔ Path G.nbrs (· ∈ G.nodes) v u (k + 1) := by
  constructor
  · intro hu
    obtain ⟨d, hd⟩ := Option.ne_none_iff_exists'.1 ((dist_equation ok hv).2 hu)
    have ⟨a, le⟩ := (dist_meaning ok hv).1 hd
    exact a.path.mono le
  · intro p
    obtain ⟨d, le, a⟩ := p.apart
    exact Vars.mem_of_get ((dist_meaning ok hv).2 ⟨a, le⟩)

/-- Induction from `u` outwards, over the processes that know it. -/
theorem outwards {P : Nat → Prop} (hv : v ∈ G.nodes) (hu : u ∈ (c v).domain)
    (step : ∀ v ∈ G.nodes, u ∈ (c v).domain →
      (u ≠ v → ∃ w ∈ G.nbrs v, Towards k (view G parent c v) (some u) ⟨w, c w⟩ = true) →
      (∀ w ∈ G.nbrs v, Towards k (view G parent c v) (some u) ⟨w, c w⟩ = true → P w) → P v) : P v := by
  obtain ⟨d, hd⟩ := Option.ne_none_iff_exists'.1 ((dist_equation ok hv).2 hu)
  induction d using Nat.strongRecOn generalizing v with
  | _ d ih =>
    refine step v hv hu (fun ne => ?_) fun w hw towards => ?_
    · have ⟨a, le⟩ := (dist_meaning ok hv).1 hd
      cases d with
      | zero => exact absurd a.eq_of_zero.symm ne
      | succ d =>
        obtain ⟨w, hw, b⟩ := a.closer
        exact ⟨w, hw, closer_iff.2 ⟨d, (dist_meaning ok b.path.first).2 ⟨b, by omega⟩, hd⟩⟩
    · obtain ⟨e, he, next⟩ := closer_iff.1 towards
      exact ih e (by grind) (G.closed v w hw) (Vars.mem_of_get he) he

/-- Share gives the value of `u` to everyone who knows `u`. -/
theorem share_meaning {x : Arr} (f : Nat → Val)
    (h : ∀ v ∈ G.nodes, ∀ u ∈ (c v).domain, (c v).get x (some u) = Share k (view G parent c v) (some u) x (f v))
    (hv : v ∈ G.nodes) (hu : u ∈ (c v).domain) : (c v).get x (some u) = f u := by
  refine outwards ok (P := fun v => (c v).get x (some u) = f u) hv hu fun v hv hu some all => ?_
  rw [h v hv u hu, Share]
  by_cases eq : u = v
  · simp [eq]
  · simp only [view_id, beq_iff_eq, Option.some.injEq, eq, if_false, view_least]
    obtain ⟨w, hw, towards⟩ := some eq
    cases hf : f u with
    | none => exact leastOf_eq_none.2 fun w hw t => hf ▸ all w hw t
    | some m => exact leastOf_eq_some.2 ⟨⟨w, hw, towards, hf ▸ all w hw towards⟩, by grind⟩

end Measured
end KGroup.Merge
