import KGroup.Layers.Patterns

/-!
# I1 and I2 end

Take membership and distance together as one entry. Every move of Init sets all entries to their formulas, or finds them
so: this is where I1 must write `dist`, or it could keep I2 from ever catching up. So the entries count like any other
distance, up to k + 1, however many false identifiers there are.
-/

namespace KGroup.Layers
open Grouping

variable {G : Network} {parent : Nat → Option Nat} {c c' : Config Vars} {k u j : Nat} {v : View Vars} {s : Vars}

/-- `dist[u]`, if `u` is in the domain. -/
def entry (s : Vars) (u : Nat) : Option Val := if u ∈ s.domain then some (s.array .dist u) else none

def dueEntry (k : Nat) (v : View Vars) (u : Nat) : Option Val := (below (k + 2) (Dist k v u)).map some

private theorem known_of_dist {d : Nat} (h : Dist k v u = some d) : u ∈ v.known := by
  simp only [Dist, Distance, beq_iff_eq, Option.some.injEq] at h
  split at h
  · simp [View.known, *]
  · obtain ⟨_, least, _⟩ := Val.add_eq_some.1 h
    obtain ⟨w, hw, _, e⟩ := leastOf_attained least
    exact List.mem_cons_of_mem _ (List.mem_append_right _ (List.mem_flatMap.2 ⟨w, hw, Vars.mem_of_get e⟩))

private theorem known_of_mem (h : u ∈ v.vars.domain) : u ∈ v.known := by simp [View.known, h]

private theorem inDomain_iff : InDomain k v u = true ↔ ∃ d, Dist k v u = some d ∧ d < k + 2 := by
  cases h : Dist k v u <;> simp [InDomain, h, Nat.lt_succ_iff]

private theorem entry_iff (clamp : Val → Val) (fits : ∀ d < k + 2, clamp (some d) = some d) : entry s u = dueEntry k v u ↔
    (u ∈ s.domain ↔ InDomain k v u = true) ∧ (u ∈ s.domain → s.get .dist u = clamp (Dist k v u)) := by
  rw [inDomain_iff, entry, dueEntry]
  by_cases hu : u ∈ s.domain <;> cases Dist k v u <;> simp [hu, below_some, Vars.get_of_mem]
  simp +contextual [fits]

private theorem clamp_fits (d : Nat) (h : d < k + 2) : Val.upTo (maxDistance k) (some d) = some d :=
  Val.upTo_eq_some.2 ⟨rfl, show d ≤ k + k + 1 by omega⟩

private theorem domain_iff : (∀ u ∈ v.known, decide (u ∈ v.vars.domain) = InDomain k v u) ↔
    ∀ u, u ∈ v.vars.domain ↔ InDomain k v u = true :=
  ⟨fun h u => ⟨fun hu => h u (known_of_mem hu) ▸ decide_eq_true hu, fun hu =>
      have ⟨_, hd, _⟩ := inDomain_iff.1 hu
      of_decide_eq_true ((h u (known_of_dist hd)).trans hu)⟩,
    fun h u _ => by simp [h u]⟩

theorem entries_iff_disabled : entry v.vars = dueEntry k v ↔ ∀ a ∈ (initActions k).take 2, a.enabled v = false := by
  simp only [funext_iff, entry_iff _ clamp_fits, forall_and, ← domain_iff]
  simp [initActions, Action.enabled, I1, I2]

theorem entries_iff_ok : entry v.vars = dueEntry k v ↔ okDomain k v = true ∧ okDist k v = true := by
  simp only [funext_iff, entry_iff id fun _ _ => rfl, forall_and, ← domain_iff]
  simp [okDomain, okDist]

theorem dist_of_entries (h : entry s = dueEntry k v) (u : Nat) : s.get .dist u = below (k + 2) (Dist k v u) := by
  have := congrArg Option.join (congrFun h u)
  cases due : below (k + 2) (Dist k v u) <;> simpa [entry, dueEntry, due, Vars.get, apply_ite Option.join] using this

private theorem entries_after_move (h : (grouping k).P v = some s) : entry s = dueEntry k v := by
  simp only [grouping, initActions] at h
  rw [firstOf_cons] at h
  split at h
  · cases h
    funext u
    refine (entry_iff _ clamp_fits).2 ⟨?_, fun hu => (Vars.get_of_mem hu).trans rfl⟩
    simp only [Action.run, List.mem_eraseDups, List.mem_filter, I1, and_iff_right_iff_imp, inDomain_iff]
    exact fun ⟨_, hd, _⟩ => known_of_dist hd
  rename_i first
  rw [firstOf_cons] at h
  split at h
  · cases h
    funext u
    exact (entry_iff _ clamp_fits).2 ⟨(domain_iff (v := v)).1 (by simpa [Action.enabled, I1] using first) u,
      fun hu => (Vars.get_of_mem hu).trans rfl⟩
  rename_i second
  have kept := kept_firstOf (n := 3) (by decide) (by simp [writes, Var.layer]) h
  rw [← entries_iff_disabled.2 (by simpa [initActions] using And.intro first second)]
  funext u
  rw [entry, entry, kept.domain, kept.array .dist (by decide)]

private theorem SameBelow.dist (h : SameBelow G .dist j c c') (v u : Nat) :
    below (j + 1) (Dist k (view G parent c' v) u) = below (j + 1) (Dist k (view G parent c v) u) := by
  have plain (v : View Vars) : Dist k v u = Distance k v u .dist every := by
    simp only [Dist, Distance, View.least]
    rw [leastOf_ext (Y := every) fun d => exists_congr fun w => and_congr_right fun _ =>
      and_congr_left fun e => by simp [Vars.mem_of_get e]]
  rw [plain, plain, h.distance (via := every) u fun _ => rfl]

/-- I1 and I2 are disabled for good after k + 2 rounds. -/
theorem domains_end (e : Execution G (alone G parent (grouping k).P)) :
    After e (k + 2) fun c => ∀ v ∈ G.nodes, entry (c v) = dueEntry k (view G parent c v) := by
  have recent {j t v} (rounds : e.Rounds (j + 1) 0 t) (hv : v ∈ G.nodes) :
      ∃ i, e.Rounds j 0 i ∧ entry (e.cfg t v) = dueEntry k (view G parent (e.cfg i) v) :=
    have ⟨m, first, round⟩ := rounds.last
    (refreshed entry (fun c => dueEntry k (view G parent c v)) round
      (fun i _ moves => entries_after_move (e.move i v moves).2)
      fun i _ off => entries_iff_disabled.2 fun a ha => (idle_iff hv).1 off a (List.mem_of_mem_take ha)).imp
      fun _ => And.imp_left first.later
  have counted (j) : ∀ t t', e.Rounds j 0 t → e.Rounds j 0 t' → SameBelow G .dist j (e.cfg t) (e.cfg t') := by
    induction j with
    | zero => simp [SameBelow]
    | succ j ih =>
      intro t t' rounds rounds' v hv u
      have ⟨i, early, h⟩ := recent rounds hv
      have ⟨i', early', h'⟩ := recent rounds' hv
      rw [dist_of_entries h, dist_of_entries h', below_comm, (ih i i' early early').dist, below_comm]
  intro t rounds v hv
  have ⟨i, early, h⟩ := recent rounds hv
  exact h.trans (funext fun u => congrArg (Option.map some) ((counted _ t i (rounds.fewer (by omega)) early).dist v u))

end KGroup.Layers
