import KGroup.Merge.Relays

/-!
# Members agree on their candidates and their target

Once M1 and M2 are disabled, `border[u]` is set and `far[u]` is not exactly when group `u` is near. A member that knows
`u` and is k + 1 from no member of that group is within k of all of them, so its neighbours know `u` too: this is why
Nearest loses no far member. Cand and Target are then functions of the group, and candidacy is symmetric.
-/

namespace KGroup.Merge
open Grouping

variable {G : Network} {parent : Nat → Option Nat} {k : Nat} {c : Config Vars} {i j u v w : Nat}
variable (ok : (grouping k).NoError G parent c)
include ok

theorem stampOK (hv : Member G c i v) (h : Stamped c v u) : StampOK G parent k c v u := (clauses_of ok hv.1).stamps u h

theorem stamped_agreed (hv : Member G c i v) (hw : Member G c i w) (h : Stamped c v u) : Stamped c w u :=
  hv.spread ok (P := (Stamped c · u)) hw h fun _ b ha hb e h => (stampOK ok ha h).within b e (hb.2.trans ha.2.symm)

theorem stamped_leader (hv : Member G c i v) : Stamped c v u ↔ Stamped c i u :=
  ⟨stamped_agreed ok hv (hv.isGroup ok), stamped_agreed ok (hv.isGroup ok) hv⟩

theorem Stamped.symm (h : Stamped c i j) (adjacent : Adjacent G c i j) : Stamped c j i := by
  obtain ⟨a, b, ha, hb, e⟩ := adjacent
  exact (stamped_leader ok hb).1 (ha.2 ▸ (stampOK ok ha ((stamped_leader ok ha).2 h)).across b e hb.2)

theorem Candidate.symm (h : Candidate G k c i j) : Candidate G k c j i :=
  ⟨h.1.symm, fun s => h.2 (s.symm ok h.1.adjacent.symm)⟩

/-- The test of M2 and of M5. -/
theorem anyMember_iff {x : Arr} {d : Nat} (hv : v ∈ G.nodes) :
    (view G parent c v).anyIds (g_v k (view G parent c v) (some j)) (fun w => (c v).get x w == some d) = true ↔
      ∃ w, Member G c j w ∧ (c v).get x (some w) = some d := by
  simp only [View.anyIds_iff, g_v_iff, groupsC_meaning ok hv, view_vars, beq_iff_eq]
  exact exists_congr fun w => ⟨fun h => ⟨h.2.1.2, h.2.2⟩, fun h => have m := Vars.mem_of_get h.2; ⟨m, ⟨m, h.1⟩, h.2⟩⟩

theorem border_meaning (border : Holds G parent c .border (M1 k)) (hv : Member G c i v) :
    ((c v).get .border (some j) ≠ none → Adjacent G c i j) ∧ (Near G k c i j → (c v).get .border (some j) ≠ none) := by
  have gathers : Gathers G parent c (Nearest k) .border j i _ := fun v hv known => border v hv.1 j known
  constructor
  · intro set
    obtain ⟨y, hy⟩ := Option.ne_none_iff_exists'.1 set
    obtain ⟨member, _, test⟩ := nearest_sound gathers hv hy
    obtain ⟨w, hw, eq⟩ : ∃ w ∈ G.nbrs y, label c w = j := by simpa using test
    exact ⟨y, w, member, ⟨G.closed y w hw, eq⟩, hw⟩
  · intro near unset
    obtain ⟨a, b, ha, hb, e⟩ := near.adjacent
    exact (nearest_none ok gathers (fun _ _ _ hw _ _ _ => near.knows_leader ok hw) hv (near.knows_leader ok hv) unset
      ha).2 (by simpa using ⟨b, e, hb.2⟩)

theorem far_meaning (far : Holds G parent c .far (M2 k)) (hv : Member G c i v) (hj : IsGroup G c j)
    (known : j ∈ (c v).domain) : (c v).get .far (some j) = none ↔
      ∀ a b, Member G c i a → Member G c j b → Path G.nbrs (· ∈ G.nodes) a b k := by
  let q v := (view G parent c v).anyIds (g_v k (view G parent c v) (some j)) fun w => (c v).get .dist w == some (k + 1)
  have gathers : Gathers G parent c (Nearest k) .far j i q := fun v hv known => far v hv.1 j known
  have test {a} (ha : Member G c i a) : q a = true ↔ ∃ b, Member G c j b ∧ Apart G.nbrs (· ∈ G.nodes) a b (k + 1) := by
    simp only [q, anyMember_iff ok ha.1, dist_meaning ok ha.1, Nat.le_refl, and_true]
  have close {a b} (ha : Member G c i a) (known : j ∈ (c a).domain) (fails : q a ≠ true) (hb : Member G c j b) :
      Path G.nbrs (· ∈ G.nodes) a b k := by
    have shorter {b} (hb : Member G c j b) (p : Path G.nbrs (· ∈ G.nodes) a b (k + 1)) :
        Path G.nbrs (· ∈ G.nodes) a b k :=
      Classical.byContradiction fun no => fails ((test ha).2 ⟨b, hb, apart_succ.2 ⟨p, no⟩⟩)
    exact Member.spread ok (P := fun b => Path G.nbrs (· ∈ G.nodes) a b k) hj hb
      (shorter hj ((domain_meaning ok ha.1).1 known)) fun _ _ _ hb e p => shorter hb (p.snoc hb.1 e)
  constructor
  · intro unset a b ha hb
    have fenced : Fenced G c j i q := fun v w hv hw e known fails =>
      (domain_meaning ok hw.1).2 (.step hw.1 (G.symm v w e) (close hv known fails hj))
    have ⟨known, fails⟩ := nearest_none ok gathers fenced hv known unset ha
    exact close ha known fails hb
  · refine fun all => Option.eq_none_iff_forall_ne_some.2 fun a set => ?_
    obtain ⟨ha, _, passes⟩ := nearest_sound gathers hv set
    obtain ⟨b, hb, apart⟩ := (test ha).1 passes
    exact (apart_succ.1 apart).2 (all a b ha hb)

variable (border : Holds G parent c .border (M1 k)) (far : Holds G parent c .far (M2 k))
include border far

theorem near_meaning (hv : Member G c i v) :
    (j ≠ i ∧ (c v).get .border (some j) ≠ none) ∧ (c v).get .far (some j) = none ↔ Near G k c i j := by
  constructor
  · rintro ⟨⟨ne, set⟩, unset⟩
    have adjacent := (border_meaning ok border hv).1 set
    have ⟨_, _, _, hb, _⟩ := adjacent
    obtain ⟨y, hy⟩ := Option.ne_none_iff_exists'.1 set
    exact ⟨ne.symm, adjacent, (far_meaning ok far hv (hb.isGroup ok) (Vars.mem_of_get hy)).1 unset⟩
  · exact fun near => ⟨⟨near.ne.symm, (border_meaning ok border hv).2 near⟩,
      (far_meaning ok far hv (near.symm.isGroup ok) (near.knows_leader ok hv)).2 near.close⟩

theorem cand_meaning (hv : Member G c i v) : Cand k (view G parent c v) (some j) = true ↔ Candidate G k c i j := by
  rw [Candidate, ← near_meaning ok border far hv, ← stamped_leader ok hv]
  simp [Cand, Stamped, hv.2, Option.isSome_iff_ne_none]

theorem cand_agreed (hv : Member G c i v) (hw : Member G c i w) :
    Cand k (view G parent c v) (some j) = Cand k (view G parent c w) (some j) := by
  rw [Bool.eq_iff_iff, cand_meaning ok border far hv, cand_meaning ok border far hw]

theorem cand_symmetric (hv : Member G c i v) (hw : Member G c j w) :
    Cand k (view G parent c v) (some j) = Cand k (view G parent c w) (some i) := by
  rw [Bool.eq_iff_iff, cand_meaning ok border far hv, cand_meaning ok border far hw]
  exact ⟨(·.symm ok), (·.symm ok)⟩

theorem target_iff (hv : Member G c i v) : Target k (view G parent c v) = some j ↔ Targets G k c i j := by
  have cand {j} := cand_meaning (j := j) ok border far hv
  have known {j} (h : Candidate G k c i j) := h.1.knows_leader ok hv
  have prior {j} (h : Candidate G k c i j) := priorC_meaning ok hv.1 (known h)
  unfold Target
  split <;> rename_i exists_prior <;>
    simp only [View.anyIds_iff, view_vars, Bool.and_eq_true, cand, and_true] at exists_prior <;>
    simp only [View.leastIds, view_vars, leastOf_eq_some, Bool.and_eq_true, cand, Option.some.injEq, forall_eq',
      Targets, Before]
  · obtain ⟨p, _, hp, isPrior⟩ := exists_prior
    constructor
    · rintro ⟨⟨_, _, ⟨hj, pj⟩, rfl⟩, least⟩
      have pj := (prior hj).1 pj
      exact ⟨hj, fun m hm => ⟨fun _ => pj, fun pm => least m (known hm) ⟨hm, (prior hm).2 (pm pj)⟩⟩⟩
    · rintro ⟨hj, first⟩
      exact ⟨⟨j, known hj, ⟨hj, (prior hj).2 ((first p hp).1 ((prior hp).1 isPrior))⟩, rfl⟩,
        fun m _ hm => (first m hm.1).2 fun _ => (prior hm.1).1 hm.2⟩
  · have plain {m} (hm : Candidate G k c i m) : ¬ IsPrior c m := fun p => exists_prior ⟨m, known hm, hm, (prior hm).2 p⟩
    constructor
    · rintro ⟨⟨_, _, hj, rfl⟩, least⟩
      exact ⟨hj, fun m hm => ⟨fun p => (plain hm p).elim, fun _ => least m (known hm) hm⟩⟩
    · exact fun ⟨hj, first⟩ => ⟨⟨j, known hj, hj, rfl⟩, fun m _ hm => (first m hm).2 fun p => (plain hj p).elim⟩

variable (target : Holds G parent c .target (M3 k))
include target

/-- `target[u]` is the target of the group of `u`, whether or not `u` leads it. -/
theorem target_meaning (hv : v ∈ G.nodes) (known : u ∈ (c v).domain) :
    (c v).get .target (some u) = some j ↔ Targets G k c (label c u) j := by
  rw [share_meaning ok (fun v => Target k (view G parent c v)) target hv known,
    target_iff ok border far (.self (node_of_domain ok hv known))]

theorem target_agreed (hv : Member G c i v) (hw : Member G c i w) :
    (c v).get .target (some v) = (c w).get .target (some w) :=
  Option.ext fun _ => by
    rw [target_meaning ok border far target hv.1 (hv.knows ok hv),
      target_meaning ok border far target hw.1 (hw.knows ok hw), hv.2, hw.2]

theorem detector_meaning (hv : Member G c i v) :
    Detector k (view G parent c v) (some u) = true ↔ Detects G k c i u := by
  have targeted : (c v).get .target (some u) = some i ↔ u ∈ G.nodes ∧ Targets G k c (label c u) i := by
    refine ⟨fun h => ?_, fun ⟨hu, h⟩ => ?_⟩
    · have known := Vars.mem_of_get h
      exact ⟨node_of_domain ok hv.1 known, (target_meaning ok border far target hv.1 known).1 h⟩
    · exact (target_meaning ok border far target hv.1 (h.near.symm.knows ok hv (.self hu))).2 h
  rw [Detects, ← and_assoc, ← targeted, ← target_iff ok border far hv]
  simp [Detector, hv.2, eq_comm (a := some i)]

end KGroup.Merge
