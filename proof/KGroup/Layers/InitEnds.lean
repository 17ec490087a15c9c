import KGroup.Layers.Domains
import KGroup.Layers.Heads
import KGroup.Tree.Existence

/-!
# Lemma 12: Init ends without error

After I1 and I2, `height` settles up the tree and `initGroup` down it, which is where D enters the bound. Where Init
ends, each process is within k/2 of its head. So the members of a group know each other, and `groupDC` is their distance.
-/

namespace KGroup.Layers
open Grouping Merge

variable {G : Network} {parent : Nat → Option Nat} {depth : Nat → Nat} {c c' : Config Vars} {k root D v : Nat}

section Rounds
variable (tree : G.BfsTree parent root depth) (hD : G.Diameter D)
include tree hD

private theorem height_settles : Settles G parent (.scalar .height (I3 k)) c D := by
  refine settles_by_rank (fun v _ => D - depth v) (fun _ _ _ => Nat.sub_le ..) fun c c' _ _ v _ u lower => ?_
  simp only [formula, I3, height_eq]
  rw [greatestOf_congr (fun _ _ => rfl) fun w hw child => ?_]
  have node := G.closed v w hw
  have := (tree.depth_child node (eq_of_beq child)).2
  have := tree.depth_le hD node
  rw [show height c' w = height c w from Option.some.inj (lower w hw (by omega))]

private theorem initGroup_settles : Settles G parent (.scalar .initGroup (I4 k)) c D := by
  refine settles_by_rank (fun v _ => depth v) (fun _ hv _ => tree.depth_le hD hv)
    fun c c' _ (h : Agree 4 c c') v hv u lower => ?_
  simp only [formula, I4]
  cases child : parent v with
  | none => rw [initGroup_root child, initGroup_root child]
  | some p =>
    have ⟨hp, _⟩ := tree.depth_child hv child
    rw [initGroup_child child hp, initGroup_child child hp, show height c' v = height c v from h.scalar v _ (by decide),
      show head c' p = head c p from Option.some.inj (lower p hp (by omega))]

private theorem init_layered :
    ∃ r, r = 2 * D + 3 * k + 9 ∧ Layered G parent (Measured G parent k) 3 ((initActions k).drop 2) r := by
  refine ⟨_, ?_,
    .cons _ rfl (fun _ _ => height_settles tree hD) <| .cons _ rfl (fun _ _ => initGroup_settles tree hD) <|
    .cons 0 rfl (fun c _ => ?groupC) <| .cons (k + 1) rfl (fun c h => ?groupsC) <|
    .cons (k + k + 1) rfl (fun c _ => ?groupDC) <| .cons 0 rfl (fun c _ => ?stampONC) <|
    .cons 0 rfl (fun c _ => ?priorC) .nil⟩
  case groupC => exact settles_at_once fun c c' (h : Agree 5 c c') v u => by reads h using formula, I5, InitGroup
  case groupsC =>
    exact settles_share _ (fun _ hv _ _ e => ((h.1.1.1.dist_meaning hv).1 e).2) (by decide) fun _ _ h v => by
      reads h using I6
  case groupDC => exact settles_distance _ fun _ _ h v w => by reads h using I7
  case stampONC => exact settles_at_once fun c c' h v u => by reads h using formula, I8
  case priorC => exact settles_at_once fun c c' h v u => by reads h using formula, I9
  omega

theorem init_ends (e : Execution G (alone G parent (grouping k).P)) : e.EndsWithin (2 * D + 4 * k + 11) := by
  obtain ⟨_, rfl, layered⟩ := init_layered tree hD (k := k)
  refine (layered.ends (e := e) (before := (initActions k).take 2) (q := k + 2) (by decide) rfl
    fun t rounds => ?_).mono (by omega)
  have due := domains_end e t rounds
  exact ⟨fun v hv => entries_iff_ok.1 (due v hv), fun a ha v hv => entries_iff_disabled.1 (due v hv) a ha⟩

end Rounds

/-- No action of Init is enabled. -/
private structure Initial (G : Network) (parent : Nat → Option Nat) (k : Nat) (c : Config Vars) : Prop where
  measured : Measured G parent k c
  headed : Headed G parent k c
  label : ∀ v ∈ G.nodes, label c v = head c v
  groups : Holds G parent c .groupsC (I6 k)
  groupD : Holds G parent c .groupDC fun v u => Val.upTo (maxDistance k) (I7 k v u)
  stamps : ∀ v ∈ G.nodes, ∀ u, (c v).is .stampONC (some u) = false
  prior : ∀ v ∈ G.nodes, ∀ u, (c v).is .priorC (some u) = false

private theorem initial (done : Terminal G (alone G parent (grouping k).P) c) : Initial G parent k c := by
  have quiet := terminal_iff.1 done
  have measured : Measured G parent k c := fun v hv =>
    entries_iff_ok.1 (entries_iff_disabled.2 fun a ha => quiet a (List.mem_of_mem_take ha) v hv)
  simp only [initActions, List.forall_mem_cons] at quiet
  obtain ⟨_, _, i3, i4, i5, i6, i7, i8, i9, _⟩ := quiet
  have unset {x} (h : FlagsHold G parent c x fun _ _ => false) v (hv : v ∈ G.nodes) u : (c v).is x (some u) = false :=
    Decidable.byCases (h v hv u) Vars.is_of_not_mem
  have set {x χ v z} (h : Quiet G parent (.scalar x χ) c) (hv : v ∈ G.nodes) (e : χ (view G parent c v) = some z) :
      some ((c v).scalar x) = χ (view G parent c v) := by
    have := scalar_disabled.1 (h v hv)
    rw [e] at this ⊢
    exact congrArg some this
  exact ⟨measured, fun v hv => ⟨height_some.elim fun _ h => set i3 hv h.2, initGroup_some.elim fun _ h => set i4 hv h.2⟩,
    fun v hv => (scalar_disabled.1 (i5 v hv)).trans (scalar_disabled.1 (i4 v hv)).symm,
    holds_iff.1 i6, holds_iff.1 i7, unset (flagsHold_iff.1 i8), unset (flagsHold_iff.1 i9)⟩

/-- Where Init ends, the groups are the initial groups, no stamp is valid and nobody is prior. -/
theorem init_meaning (done : Terminal G (alone G parent (grouping k).P) c) (hv : v ∈ G.nodes) :
    label c v = head c v ∧ ∀ u, (c v).is .stampONC (some u) = false ∧ (c v).is .priorC (some u) = false :=
  have h := initial done
  ⟨h.label v hv, fun u => ⟨h.stamps v hv u, h.prior v hv u⟩⟩

theorem init_noError (tree : G.BfsTree parent root depth) (done : Terminal G (alone G parent (grouping k).P) c) :
    (grouping k).NoError G parent c := by
  have h := initial done
  have toHead {i v} (hv : Member G c i v) : Path G.nbrs (Member G c i) v i (k / 2) := by
    have path := (h.headed.to_head tree hv.1).2
    rw [← h.label v hv.1, hv.2] at path
    exact (path.subset fun w hw => ⟨hw.1, (h.label w hw.1).trans hw.2⟩).mono (Nat.sub_le ..)
  have within {i v u} (hv : Member G c i v) (hu : Member G c i u) : Path G.nbrs (Member G c i) v u k :=
    ((toHead hv).trans (toHead hu).symm).mono (by omega)
  have knows {i v u} (hv : Member G c i v) (hu : Member G c i u) : u ∈ (c v).domain :=
    (h.measured.domain_meaning hv.1).2 (((within hv hu).subset fun _ => And.left).mono (Nat.le_succ k))
  have groups {v u} (hv : v ∈ G.nodes) (hu : u ∈ (c v).domain) : (c v).get .groupsC (some u) = some (label c u) :=
    h.measured.share_meaning (fun v => some (label c v)) h.groups hv hu
  have equation {i v} u (hv : Member G c i v) :
      Distance k (view G parent c v) (some u) .groupDC (S_v k (view G parent c v)) =
        toward G (Member G c i) (fun w => (c w).get .groupDC (some u)) u v :=
    distance_eq (Member G c i) fun w hw _ => by simp [Member, G.closed v w hw, hv.2]
  refine fun v hv => clauses_iff.2 ⟨(h.measured v hv).1, (h.measured v hv).2, beq_iff_eq.2 (h.headed v hv).1,
    beq_iff_eq.2 (h.headed v hv).2, fun w hw same => ?_, h.groups v hv, ?_, fun u e => ?_,
    fun u on => absurd (h.stamps v hv u ▸ on : false = true) nofun,
    fun u _ w hw _ => by rw [h.prior v hv, h.prior w (G.closed v w hw)]⟩
  · rw [h.label v hv, h.label w (G.closed v w hw)]; exact same
  · have leader := (toHead (.self hv)).last
    exact (groups hv (knows (.self hv) leader)).trans (congrArg some leader.2)
  · have known := Vars.mem_of_get e
    have hu : Member G c (label c v) u :=
      ⟨((h.measured.domain_meaning hv).1 known).last, Option.some.inj ((groups hv known).symm.trans e)⟩
    have solves : Solves G (Member G c (label c v)) u (k + k + 1) fun w => (c w).get .groupDC (some u) :=
      .of_upTo fun w hw => (h.groupD w hw.1 u (knows hw hu)).trans (congrArg _ (equation u hw))
    obtain ⟨d, le, apart⟩ := (within (.self hv) hu).apart
    have stored := solves.of_apart apart (by omega)
    rw [equation u (.self hv), solves.sound v d (.self hv) stored, stored]
    exact ⟨rfl, fun e => by cases e; omega, nofun⟩

/-- Init ends within 2D + 4k + 11 rounds, and only without error. -/
theorem lemma_12 (tree : G.BfsTree parent root depth) (hD : G.Diameter D)
    (e : Execution G (alone G parent (grouping k).P)) : e.EndsWithin (2 * D + 4 * k + 11) ∧
      ∀ t, Terminal G (alone G parent (grouping k).P) (e.cfg t) → (grouping k).NoError G parent (e.cfg t) :=
  ⟨init_ends tree hD e, fun _ => init_noError tree⟩

/-- The network and its tree determine everything that Init writes. -/
theorem init_unique (tree : G.BfsTree parent root depth) (done : Terminal G (alone G parent (grouping k).P) c)
    (done' : Terminal G (alone G parent (grouping k).P) c') : ∀ v ∈ G.nodes, Same 10 (c v) (c' v) := by
  have ⟨_, hD⟩ := G.exists_diameter
  have ⟨_, _, layered⟩ := init_layered tree hD (k := k)
  have m := (initial done).measured
  have m' := (initial done').measured
  refine layered.unique (by decide) m (fun v hv => Same.succ (x := .array .dist) ⟨fun u => ?_, fun x lt => ?_⟩ ?_)
    fun a ha => ⟨terminal_iff.1 done a (List.mem_of_mem_drop ha), terminal_iff.1 done' a (List.mem_of_mem_drop ha)⟩
  · rw [m.domain_meaning hv, m'.domain_meaning hv]
  · rcases x with x | x | x <;> cases x <;> exact absurd lt (by decide)
  · exact funext fun u => Option.ext fun d => (m'.dist_meaning hv).trans (m.dist_meaning hv).symm

end KGroup.Layers
