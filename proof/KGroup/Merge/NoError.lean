import KGroup.Merge.Measured

/-!
# Domains and groups where there is no error

A domain is the ball of radius k + 1. Inside a group, `groupDC` descends to its source without passing k + 1. So each
member is joined to the leader, and the diameter is at most k. Nothing is known of `groupDC` at an identifier that is
not a member.
-/

namespace KGroup.Merge
open Grouping

variable {G : Network} {parent : Nat → Option Nat} {k : Nat} {c : Config Vars} {i j u v w d : Nat}
variable (ok : (grouping k).NoError G parent c)
include ok

theorem measured : Measured G parent k c := fun _ hv => ⟨(clauses_of ok hv).domain, (clauses_of ok hv).dist⟩

theorem dist_meaning (hv : v ∈ G.nodes) :
    (c v).get .dist (some u) = some d ↔ Apart G.nbrs (· ∈ G.nodes) v u d ∧ d ≤ k + 1 := (measured ok).dist_meaning hv

theorem domain_meaning (hv : v ∈ G.nodes) : u ∈ (c v).domain ↔ Path G.nbrs (· ∈ G.nodes) v u (k + 1) :=
  (measured ok).domain_meaning hv

theorem node_of_domain (hv : v ∈ G.nodes) (hu : u ∈ (c v).domain) : u ∈ G.nodes := ((domain_meaning ok hv).1 hu).last

theorem domain_of_path (p : Path G.nbrs (· ∈ G.nodes) v u k) : u ∈ (c v).domain :=
  (domain_meaning ok p.first).2 (p.mono (Nat.le_succ k))

theorem share_meaning {x : Arr} (f : Nat → Val)
    (h : ∀ v ∈ G.nodes, ∀ u ∈ (c v).domain, (c v).get x (some u) = Share k (view G parent c v) (some u) x (f v))
    (hv : v ∈ G.nodes) (hu : u ∈ (c v).domain) : (c v).get x (some u) = f u := (measured ok).share_meaning f h hv hu

theorem shareFlag_meaning {x : Flags} (f : Nat → Bool)
    (h : ∀ v ∈ G.nodes, ∀ u ∈ (c v).domain, (c v).is x (some u) = ShareFlag k (view G parent c v) (some u) x (f v))
    (hv : v ∈ G.nodes) (hu : u ∈ (c v).domain) : (c v).is x (some u) = f u := by
  refine (measured ok).outwards (P := fun v => (c v).is x (some u) = f u) hv hu fun v hv hu some all => ?_
  rw [h v hv u hu, ShareFlag]
  by_cases eq : u = v
  · simp [eq]
  · simp only [view_id, beq_iff_eq, Option.some.injEq, eq, if_false]
    obtain ⟨w, hw, towards⟩ := some eq
    rw [Bool.eq_iff_iff, Bool.and_eq_true, view_any, view_all]
    exact ⟨fun h => all w hw towards ▸ h.2 w hw towards,
      fun h => ⟨⟨w, hw, towards, rfl⟩, fun w hw t => (all w hw t).trans h⟩⟩

theorem priorC_meaning (hv : v ∈ G.nodes) (hu : u ∈ (c v).domain) : (c v).is .priorC (some u) = true ↔ IsPrior c u := by
  refine (measured ok).outwards (P := fun v => (c v).is .priorC (some u) = true ↔ IsPrior c u) hv hu fun v hv hu some all => ?_
  by_cases eq : u = v
  · rw [eq, IsPrior]
  · obtain ⟨w, hw, towards⟩ := some eq
    obtain ⟨e, he, _⟩ := closer_iff.1 towards
    rw [(clauses_of ok hv).prior u hu w hw (Vars.mem_of_get he), all w hw towards]

theorem groupsC_of_domain (hv : v ∈ G.nodes) (hu : u ∈ (c v).domain) : (c v).get .groupsC (some u) = some (label c u) :=
  share_meaning ok (fun v => some (label c v)) (fun _ hv => (clauses_of ok hv).groups) hv hu

theorem groupsC_meaning (hv : v ∈ G.nodes) :
    (c v).get .groupsC (some u) = some i ↔ u ∈ (c v).domain ∧ Member G c i u := by
  refine ⟨fun h => ?_, fun h => h.2.2 ▸ groupsC_of_domain ok hv h.1⟩
  have hu := Vars.mem_of_get h
  exact ⟨hu, node_of_domain ok hv hu, Option.some.inj (groupsC_of_domain ok hv hu ▸ h)⟩

/-- A group contains its leader. -/
theorem Member.isGroup (h : Member G c i v) : IsGroup G c i :=
  h.2 ▸ ((groupsC_meaning ok h.1).1 (clauses_of ok h.1).leader).2

theorem isGroup_label (hv : v ∈ G.nodes) : IsGroup G c (label c v) := (Member.self hv).isGroup ok

private theorem groupDC_equation (hv : Member G c i v) (hu : Member G c i u) (known : u ∈ (c v).domain) :
    (c v).get .groupDC (some u) = toward G (Member G c i) (fun w => (c w).get .groupDC (some u)) u v ∧
      (c v).get .groupDC (some u) ≠ some (k + 1) ∧ (c v).get .groupDC (some u) ≠ none := by
  have := (clauses_of ok hv.1).groupD u (hv.2 ▸ (groupsC_meaning ok hv.1).2 ⟨known, hu⟩)
  rwa [distance_eq (Member G c i) fun w hw _ => by simp [Member, G.closed v w hw, hv.2]] at this

private theorem path_of_known (hv : Member G c i v) (hu : Member G c i u) (known : u ∈ (c v).domain) :
    Path G.nbrs (Member G c i) v u k := by
  have descends : Descends G (Member G c i) (u = ·) fun w => (c w).get .groupDC (some u) :=
    descends_of_toward fun w d hw hd => (groupDC_equation ok hw hu (Vars.mem_of_get hd)).1 ▸ hd
  obtain ⟨d, hd⟩ := Option.ne_none_iff_exists'.1 (groupDC_equation ok hv hu known).2.2
  obtain ⟨_, rfl, _, p⟩ := descends.path hv hd
  refine p.mono (Nat.le_of_not_lt fun lt => ?_)
  obtain ⟨w, hw, he⟩ := descends.attains hv hd lt
  exact (groupDC_equation ok hw hu (Vars.mem_of_get he)).2.1 he

/-- A group is connected, with diameter at most `k`. -/
theorem group_within (i : Nat) : G.Within (Member G c i) k := by
  intro v u hv hu
  have toLeader {v} (h : Member G c i v) : Path G.nbrs (Member G c i) v i k :=
    path_of_known ok h (h.isGroup ok) (h.2 ▸ Vars.mem_of_get (clauses_of ok h.1).leader)
  refine Classical.byContradiction fun far => ?_
  obtain ⟨w, a⟩ := beyond ((toLeader hv).trans (toLeader hu).symm) far
  have hw := a.path.first
  exact (apart_succ.1 a).2 (path_of_known ok hw hu ((domain_meaning ok hw.1).2 (a.path.subset fun _ => And.left)))

theorem Member.knows (hv : Member G c i v) (hu : Member G c i u) : u ∈ (c v).domain :=
  domain_of_path ok ((group_within ok i v u hv hu).subset fun _ => And.left)

theorem groupDC_meaning (hv : Member G c i v) (hu : Member G c i u) :
    (c v).get .groupDC (some u) = some d ↔ Apart G.nbrs (Member G c i) v u d :=
  (Solves.of_eq fun _ hw => (groupDC_equation ok hw hu (hw.knows ok hu)).1).exact (group_within ok i v u hv hu)

/-- What neighbours in a group pass on, all its members have. -/
theorem Member.spread {P : Nat → Prop} (hv : Member G c i v) (hw : Member G c i w) (start : P v)
    (step : ∀ a b, Member G c i a → Member G c i b → b ∈ G.nbrs a → P a → P b) : P w :=
  (group_within ok i w v hw hv).spread start fun a b ha hb e => step b a hb ha (G.symm a b e)

/-- The union of adjacent groups has diameter at most 2k + 1. -/
theorem Span.path (hv : Span G c i j v) (hu : Member G c i u) : Path G.nbrs (Span G c i j) v u (k + k + 1) := by
  have left {a} (ha : Member G c i a) : Path G.nbrs (Span G c i j) a u k :=
    (group_within ok i a u ha hu).subset fun _ => .inl
  obtain hv | ⟨adjacent, hv⟩ := hv
  · exact (left hv).mono (by omega)
  · have ⟨a, b, ha, hb, e⟩ := adjacent
    have right : Path G.nbrs (Span G c i j) v b k := (group_within ok j v b hv hb).subset fun _ h => .inr ⟨adjacent, h⟩
    exact right.trans (.step right.last (G.symm a b e) (left ha))

theorem Near.isGroup (h : Near G k c i j) : IsGroup G c i :=
  have ⟨_, _, ha, _⟩ := h.adjacent; ha.isGroup ok

theorem Near.knows (h : Near G k c i j) (hv : Member G c i v) (hu : Member G c j u) : u ∈ (c v).domain :=
  domain_of_path ok (h.close v u hv hu)

theorem Near.knows_leader (h : Near G k c i j) (hv : Member G c i v) : j ∈ (c v).domain :=
  h.knows ok hv (h.symm.isGroup ok)

/-- Adjacent groups cannot merge exactly when a member of one is k + 1 from a member of the other. -/
theorem not_mergeable_iff (adjacent : Adjacent G c i j) : ¬ Mergeable G k c i j ↔
    ∃ v u, Member G c i v ∧ Member G c j u ∧ Apart G.nbrs (InBoth G c i j) v u (k + 1) := by
  refine ⟨fun no => Classical.byContradiction fun none => no ?_,
    fun ⟨v, u, hv, hu, a⟩ m => (apart_succ.1 a).2 (m v u (.inl hv) (.inr hu))⟩
  have right {v u} (hv : InBoth G c i j v) (hu : Member G c j u) : Path G.nbrs (InBoth G c i j) v u k := by
    refine Classical.byContradiction fun far => ?_
    have p := Span.path ok (j := i) (v := v) (by rw [adjacent.symm.span]; exact hv.symm) hu
    rw [adjacent.symm.span, inBoth_comm] at p
    obtain ⟨w, a⟩ := beyond p far
    obtain hw | hw := a.path.first
    · exact none ⟨w, u, hw, hu, a⟩
    · exact (apart_succ.1 a).2 ((group_within ok j w u hw hu).subset fun _ => .inr)
  rintro v u hv (hu | hu)
  · obtain hv | hv := hv
    · exact (group_within ok i v u hv hu).subset fun _ => .inl
    · exact (right (.inl hu) hv).symm
  · exact right hv hu

end KGroup.Merge
