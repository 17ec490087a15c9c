import KGroup.Layers.Relays
import KGroup.Merge.Target

/-!
# Lemma 17: Merge ends

Each of the thirteen actions is a layer of one of the known kinds. The two that use Min need the whole group to know the
index. A group has a source of `stamp1` or `stamp2` only against a group that is near or already stamped, so it does.
-/

namespace KGroup.Layers
open Grouping Merge

variable {G : Network} {parent : Nat → Option Nat} {c c' : Config Vars} {k B i j u v w z d : Nat}

theorem Agree.noError (h : Agree 21 c c') (ok : (grouping k).NoError G parent c) : (grouping k).NoError G parent c' :=
  fun v hv => (h.error v).trans (ok v hv)

section
variable (ok : (grouping k).NoError G parent c)
include ok

private theorem near : AtMost G .dist (k + 1) c := fun _ hv _ _ h => ((dist_meaning ok hv).1 h).2

variable (border : Holds G parent c .border (M1 k)) (far : Holds G parent c .far (M2 k))
variable (target : Holds G parent c .target (M3 k))
include border far target

private theorem detector_whole (hv : Member G c i v) (hw : Member G c i w) (h : Detector k (view G parent c v) u) :
    Detector k (view G parent c w) u ∧ u ∈ (c w).domain :=
  have meaning := (detector_meaning ok border far target hv).1 h
  ⟨(detector_meaning ok border far target hw).2 meaning, meaning.2.1.near.symm.knows ok hw (.self meaning.1)⟩

/-- If either side of a span has a `stamp1` against the other, the whole group knows the other. -/
private theorem known_of_stamp1 (hw : Member G c i w) (hz : Span G c i j z)
    (h : Stamp1 k (view G parent c z) (other c i j z) = some d) : j ∈ (c w).domain := by
  have cause : Detector k (view G parent c z) (other c i j z) ∨ Stamped c z (other c i j z) := by
    unfold Stamp1 at h
    split at h
    · exact .inl ‹_›
    · exact .inr (Option.ite_none_right_eq_some.1 h).1
  obtain hz | ⟨⟨a, b, ha, hb, e⟩, hz⟩ := hz
  · rw [other_left hz] at cause
    exact cause.elim (fun h => (detector_whole ok border far target hz hw h).2)
      fun h => Vars.mem_of_is (stamped_agreed ok hz hw h)
  · rw [other_right hz] at cause
    obtain h | h := cause
    · have near := ((detector_meaning ok border far target hz).1 h).2.1.near
      rw [(hw.isGroup ok).2] at near
      exact near.knows_leader ok hw
    · have back := ((clauses_of ok hb.1).stamps i (stamped_agreed ok hz hb h)).across a (G.symm a b e) ha.2
      exact hb.2 ▸ Vars.mem_of_is (stamped_agreed ok ha hw back)

private theorem known_of_stampDist (stampD : Holds G parent c .stampD fun v u => Val.upTo (maxDistance k) (M6 k v u))
    (hw : Member G c i w) (hz : Span G c i j z) (h : StampDist k (view G parent c z) (other c i j z) = some d) :
    j ∈ (c w).domain := by
  induction d using Nat.strongRecOn generalizing z with
  | _ d ih =>
    unfold StampDist at h
    split at h
    next source => exact known_of_stamp1 ok border far target hw hz (eq_of_beq source).symm
    next =>
      obtain ⟨y, _, hy, e, he, rfl⟩ := hop_attained (viaBoth_eq hz ▸ h)
      exact ih e (Nat.lt_succ_self e) hy
        (Val.upTo_eq_some.1 ((stampD y hy.node _ (Vars.mem_of_get he)).symm.trans he)).1

variable (short : ShortChains G B c)
include short

private theorem stamp1_settles : Settles G parent (.array .stamp1 (M5 k)) c (B + k) :=
  settles_min ok short (by decide) (fun v u => Detector k (view G parent c v) u)
    (fun v u => (view G parent c v).anyIds (g_v k (view G parent c v) u) ((c v).get .mergeD · == some (k + 1)))
    (fun v u => if (c v).is .stampONC u then (c v).get .stamp1C u else none)
    (fun _ h v u => by reads h using M5, Stamp1, h.mono.detector)
    fun _ hv _ _ on _ hw => (detector_whole ok border far target (.self hv) hw on).imp_right fun h _ => h

private theorem stamp2_settles (stampD : Holds G parent c .stampD fun v u => Val.upTo (maxDistance k) (M6 k v u)) :
    Settles G parent (.array .stamp2 (M7 k)) c (B + k) :=
  settles_min ok short (by decide) (fun _ _ => true) (fun v u => StampDist k (view G parent c v) u == some (k + 1))
    (fun _ _ => none) (fun _ h v u => by rw [M7, Agree.stampDist h]; rfl)
    fun v hv _ _ _ _ hw => ⟨rfl, fun h => known_of_stampDist ok border far target stampD hw (.inl (.self hv))
      (by rw [other_left (.self hv)]; exact eq_of_beq h)⟩

end

private theorem mergeD_settles :
    Settles G parent (.array .mergeD fun v u => Val.upTo (maxDistance k) (M4 k v u)) c (k + k + 1) := by
  refine settles_by_counting _ fun j c c' h lower v u => ?_
  simp only [M4, MergeDist, apply_ite (below (j + 1))]
  exact ite_congr (by reads h using M4) (fun _ => lower.distance u fun w => by reads h using h.mono.target)
    fun _ => lower.distance u fun w => by reads h using M4

private theorem stampD_settles :
    Settles G parent (.array .stampD fun v u => Val.upTo (maxDistance k) (M6 k v u)) c (k + k + 1) := by
  refine settles_by_counting _ fun j c c' h lower v u => ?_
  rw [M6, M6, StampDist, StampDist, apply_ite (below _), apply_ite (below _)]
  refine ite_congr (by rw [Agree.stamp1 h]; rfl) (fun _ => rfl) fun _ => ?_
  have within := lower.least (parent := parent) (v := v) (via := S_v k (view G parent c v))
    (via' := S_v k (view G parent c' v)) u fun w => by reads h using M6
  have across := lower.least (parent := parent) (v := v) (via := N_v k (view G parent c v) u)
    (via' := N_v k (view G parent c' v) u) ((c v).scalar .groupC) fun w => by reads h using M6
  simp only [ViaBoth, below_succ, below_min, view_vars, h.scalar v .groupC (by decide), within, across]

/-- The rounds of Merge, if chains in `groupDC` have at most `B` processes. -/
theorem merge_layered : ∃ r, r = 4 * B + 14 * k + 20 ∧
    Layered G parent (fun c => (grouping k).NoError G parent c ∧ ShortChains G B c) 21 (mergeActions k) r := by
  refine ⟨_, ?_,
    .cons (B + k) rfl (fun c h => ?border) <| .cons (B + k) rfl (fun c h => ?far) <|
    .cons (k + 1) rfl (fun c h => ?target) <| .cons _ rfl (fun _ _ => mergeD_settles) <|
    .cons (B + k) rfl (fun c h => ?stamp1) <| .cons _ rfl (fun _ _ => stampD_settles) <|
    .cons (B + k) rfl (fun c h => ?stamp2) <| .cons 0 rfl (fun c _ => ?group) <|
    .cons (k + 1) rfl (fun c h => ?groups) <| .cons (k + k + 1) rfl (fun c _ => ?groupD) <|
    .cons (k + 1) rfl (fun c h => ?merging) <| .cons 0 rfl (fun c _ => ?stampON) <|
    .cons (k + 1) rfl (fun c h => ?prior) .nil⟩
  case border => exact settles_nearest h.1 h.2 (by decide) _ fun _ _ h v u => by reads h using M1
  case far => exact settles_nearest h.1.1 h.1.2 (by decide) _ fun _ _ h v u => by reads h using M2
  case target => exact settles_share _ (near h.1.1.1) (by decide) fun _ _ => Agree.target
  case stamp1 =>
    obtain ⟨⟨⟨⟨⟨ok, short⟩, m1⟩, m2⟩, m3⟩, _⟩ := h
    exact stamp1_settles ok (holds_iff.1 m1) (holds_iff.1 m2) (holds_iff.1 m3) short
  case stamp2 =>
    obtain ⟨⟨⟨⟨⟨⟨⟨ok, short⟩, m1⟩, m2⟩, m3⟩, _⟩, _⟩, m6⟩ := h
    exact stamp2_settles ok (holds_iff.1 m1) (holds_iff.1 m2) (holds_iff.1 m3) short (holds_iff.1 m6)
  case group =>
    exact settles_at_once fun c c' (h : Agree 28 c c') v u => by
      reads h using formula, M8, Group, h.mono.merging, h.mono.target
  case groups =>
    exact settles_share _ (near (parent := parent) (by simp only [h])) (by decide) fun _ _ h v => by reads h using M9
  case groupD => exact settles_distance _ fun _ _ h v w => by reads h using M10
  case merging =>
    exact settles_shareFlag _ (near (parent := parent) (by simp only [h])) (by decide) fun _ _ h => h.mono.merging
  case stampON =>
    exact settles_at_once fun c c' (h : Agree 32 c c') v u => by reads h using formula, M12, h.mono.merging
  case prior => exact settles_shareFlag _ (near (parent := parent) (by simp only [h])) (by decide) fun _ _ => Agree.prior
  omega

variable (e : Execution G (alone G parent (grouping k).A))

theorem merge_ends (ok : (grouping k).NoError G parent (e.cfg 0)) (short : ShortChains G B (e.cfg 0)) :
    e.EndsWithin (4 * B + 14 * k + 20) := by
  obtain ⟨_, rfl, layered⟩ := merge_layered (G := G) (parent := parent) (k := k) (B := B)
  refine (layered.ends (e := e) (before := []) (q := 0) (by decide) rfl fun t _ => ?_).mono (by omega)
  have same : Agree 21 (e.cfg 0) (e.cfg t) := fun v => (merge_keeps e t v).same
  exact ⟨⟨same.noError ok, short.congr same.mono⟩, nofun⟩

/-- `groupDC` is within the range of a distance. -/
def InRange (G : Network) (k : Nat) (c : Config Vars) : Prop := AtMost G .groupDC (2 * k + 1) c

theorem lemma_17 (ok : (grouping k).NoError G parent (e.cfg 0)) (range : InRange G k (e.cfg 0)) :
    e.EndsWithin (22 * k + 28) := (merge_ends e ok (AtMost.shortChains range)).mono (by omega)

/-- Lemma 17 with any numbers at all in `groupDC`. -/
theorem lemma_17_any (ok : (grouping k).NoError G parent (e.cfg 0)) : e.EndsWithin (4 * G.n + 14 * k + 20) :=
  merge_ends e ok shortChains_always

/-- From the second iteration on, `groupDC` is within its range. -/
theorem inRange_copied (done : Terminal G (alone G parent (grouping k).A) c) :
    InRange G k ((grouping k).copied G c) := by
  intro v hv u d h
  rw [Parts.copied, if_pos hv] at h
  have h : (c v).get .groupD (some u) = some d := h
  exact Nat.two_mul k ▸ (Val.upTo_eq_some.1 (((settled_iff.1 done).groupD v hv u (Vars.mem_of_get h)).symm.trans h)).2

/-- Without error, the inputs of Merge determine its outputs. -/
theorem merge_unique (ok : (grouping k).NoError G parent c) (inputs : ∀ v ∈ G.nodes, Same 21 (c v) (c' v))
    (done : Terminal G (alone G parent (grouping k).A) c) (done' : Terminal G (alone G parent (grouping k).A) c') :
    ∀ v ∈ G.nodes, Same 34 (c v) (c' v) :=
  have ⟨_, _, layered⟩ := merge_layered (G := G) (parent := parent) (k := k) (B := G.n)
  layered.unique (by decide) ⟨ok, shortChains_always⟩ inputs fun a ha =>
    ⟨terminal_iff.1 done a ha, terminal_iff.1 done' a ha⟩

end KGroup.Layers
