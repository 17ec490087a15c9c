import KGroup.Basic.Rounds
import KGroup.Layers.Variables

/-!
# The layering lemma

Once the earlier actions are disabled for good, their variables stand still, and the next action has top priority. So
in every round each process either runs it or is seen with it disabled: either way its variable is the formula of a
recent configuration. `Derived` keeps just that much of an execution. If all configurations that are derived `b` times
give the same formula, the action is disabled for good after `b + 1` rounds. A fixpoint is derived any number of times,
so the same fact makes it unique.
-/

namespace KGroup.Layers

section After
variable {σ β : Type} {G : Network} {A : Algorithm σ} {e : Execution G A} {r q m t v : Nat} {P Q : Config σ → Prop}

/-- `P` holds after `r` rounds, and ever after. -/
def After (e : Execution G A) (r : Nat) (P : Config σ → Prop) : Prop := ∀ t, e.Rounds r 0 t → P (e.cfg t)

theorem After.imp (h : After e r P) (le : r ≤ q) (imp : ∀ c, P c → Q c) : After e q Q :=
  fun t rounds => imp _ (h t (rounds.fewer le))

/-- If `own` equals `next` whenever `v` moves or is disabled, then after a round it is a recent value of `next`. -/
theorem refreshed (own : σ → β) (next : Config σ → β) (round : e.Round m t)
    (moved : ∀ i, m ≤ i → e.moves i v → own (e.cfg (i + 1) v) = next (e.cfg i))
    (idle : ∀ i, m ≤ i → ¬ Enabled G A (e.cfg i) v → own (e.cfg i v) = next (e.cfg i)) :
    ∃ i, m ≤ i ∧ own (e.cfg t v) = next (e.cfg i) := by
  let Fresh t := ∃ i, m ≤ i ∧ own (e.cfg t v) = next (e.cfg i)
  have lasts (s) (start : m ≤ s) (le : s ≤ t) (h : Fresh s) : Fresh t :=
    Execution.keeps le h fun i si _ ⟨j, mj, same⟩ =>
      (Classical.em (e.moves i v)).elim (fun h => ⟨i, by omega, moved i (by omega) h⟩)
        fun h => ⟨j, mj, (e.stay i v h).symm ▸ same⟩
  obtain ⟨i, mi, it, ⟨lt, moves⟩ | off⟩ := round.2 v
  · exact lasts (i + 1) (by omega) lt ⟨i, mi, moved i mi moves⟩
  · exact lasts i mi it ⟨i, mi, idle i mi off⟩

end After

section Definitions
variable (G : Network) (parent : Nat → Option Nat)

def Quiet (a : Action) (c : Config Vars) : Prop := ∀ v ∈ G.nodes, a.enabled (view G parent c v) = false

/-- The earlier layers are as in `base`, and the variable of `a` is the result of `j` or more updates. -/
def Derived (a : Action) (base : Config Vars) : Nat → Config Vars → Prop
  | 0, c => Agree (writes a).layer base c
  | j + 1, c => Agree (writes a).layer base c ∧
    ∀ v ∈ G.nodes, ∃ c', Derived a base j c' ∧ (writes a).read (c v) = formula a (view G parent c' v)

/-- After `b` updates, the formula of `a` no longer depends on where its variable started. -/
def Settles (a : Action) (base : Config Vars) (b : Nat) : Prop :=
  ∀ c c', Derived G parent a base b c → Derived G parent a base b c' →
    ∀ v ∈ G.nodes, ∀ u, formula a (view G parent c' v) u = formula a (view G parent c v) u

/-- The actions write the layers from `n` on. Each settles if `I` holds and those before it are disabled. -/
inductive Layered : (I : Config Vars → Prop) → (n : Nat) → List Action → (rounds : Nat) → Prop
  | nil {I n} : Layered I n [] 0
  | cons {I n a rest r} (b : Nat) : (writes a).layer = n → (∀ c, I c → Settles G parent a c b) →
    Layered (fun c => I c ∧ Quiet G parent a c) (n + 1) rest r → Layered I n (a :: rest) (b + 1 + r)

end Definitions

variable {G : Network} {parent : Nat → Option Nat} {a : Action} {actions before rest : List Action}
variable {base c c' : Config Vars} {I : Config Vars → Prop} {n i j b r q : Nat}

theorem firstOf_eq_none {v : View Vars} : firstOf actions v = none ↔ ∀ a ∈ actions, a.enabled v = false := by
  simp [firstOf]

theorem firstOf_cons {v : View Vars} :
    firstOf (a :: rest) v = if a.enabled v then some (a.run v) else firstOf rest v := by
  cases h : a.enabled v <;> simp [firstOf, h]

theorem firstOf_skip {v : View Vars} (h : ∀ a ∈ before, a.enabled v = false) :
    firstOf (before ++ rest) v = firstOf rest v := by
  induction before with
  | nil => rfl
  | cons a _ ih => rw [List.forall_mem_cons] at h; simp [firstOf_cons, h.1, ih h.2]

theorem firstOf_run {v : View Vars} {s : Vars} (h : firstOf actions v = some s) : ∃ a ∈ actions, s = a.run v :=
  have ⟨a, found, run⟩ := Option.map_eq_some_iff.1 h
  ⟨a, List.mem_of_find?_eq_some found, run.symm⟩

theorem kept_firstOf {v : View Vars} {s : Vars} (two : 2 < n) (late : ∀ a ∈ actions, n ≤ (writes a).layer)
    (h : firstOf actions v = some s) : Kept n v.vars s :=
  have ⟨a, mem, run⟩ := firstOf_run h
  run ▸ kept_run two (late a mem)

theorem idle_iff {v : Nat} (hv : v ∈ G.nodes) : ¬ Enabled G (alone G parent (firstOf actions)) c v ↔
    ∀ a ∈ actions, a.enabled (view G parent c v) = false := by simp [Enabled, alone, hv, firstOf_eq_none]

theorem terminal_iff : Terminal G (alone G parent (firstOf actions)) c ↔ ∀ a ∈ actions, Quiet G parent a c :=
  ⟨fun h a ha v hv => (idle_iff hv).1 (h v) a ha, fun h v on => (idle_iff on.1).2 (fun a ha => h a ha v on.1) on⟩

namespace Derived

theorem agree (h : Derived G parent a base j c) : Agree (writes a).layer base c := by
  cases j with
  | zero => exact h
  | succ => exact h.1

theorem mono (h : Derived G parent a base j c) (le : i ≤ j) : Derived G parent a base i c := by
  induction i generalizing j c with
  | zero => exact h.agree
  | succ i ih =>
    obtain ⟨j, rfl⟩ : ∃ j', j = j' + 1 := ⟨j - 1, by omega⟩
    exact ⟨h.1, fun v hv => (h.2 v hv).imp fun _ d => ⟨ih d.1 (by omega), d.2⟩⟩

theorem of_quiet (two : 2 < (writes a).layer) (same : Agree (writes a).layer base c) (h : Quiet G parent a c) :
    ∀ j, Derived G parent a base j c
  | 0 => same
  | j + 1 => ⟨same, fun v hv => ⟨c, of_quiet two same h j, (disabled_iff two).1 (h v hv)⟩⟩

/-- Induction on the updates after the first `i`, for a relation between the entries of two configurations. -/
theorem compare (R : (j v u : Nat) → Val → Val → Prop) (start : ∀ v u x y, R 0 v u x y)
    (step : ∀ j c c', Derived G parent a base i c → Derived G parent a base i c' →
      (∀ w ∈ G.nodes, ∀ u, R j w u ((writes a).read (c w) u) ((writes a).read (c' w) u)) →
      ∀ v ∈ G.nodes, ∀ u, R (j + 1) v u (formula a (view G parent c v) u) (formula a (view G parent c' v) u))
    (h : Derived G parent a base (i + j) c) (h' : Derived G parent a base (i + j) c') :
    ∀ v ∈ G.nodes, ∀ u, R (j + 1) v u (formula a (view G parent c v) u) (formula a (view G parent c' v) u) := by
  induction j generalizing c c' with
  | zero => exact step 0 c c' h h' fun _ _ _ => start ..
  | succ j ih =>
    refine step _ c c' (h.mono (by omega)) (h'.mono (by omega)) fun w hw u => ?_
    have ⟨_, d, read⟩ := h.2 w hw
    have ⟨_, d', read'⟩ := h'.2 w hw
    exact read ▸ read' ▸ ih d d' w hw u

/-- The same for a property of the entries of one. -/
theorem climb (P : (j v u : Nat) → Val → Prop) (start : ∀ v u x, P 0 v u x)
    (step : ∀ j c, Derived G parent a base i c → (∀ w ∈ G.nodes, ∀ u, P j w u ((writes a).read (c w) u)) →
      ∀ v ∈ G.nodes, ∀ u, P (j + 1) v u (formula a (view G parent c v) u))
    (h : Derived G parent a base (i + j) c) : ∀ v ∈ G.nodes, ∀ u, P (j + 1) v u (formula a (view G parent c v) u) :=
  compare (fun j v u x _ => P j v u x) (fun _ _ _ _ => start ..) (fun j c _ d _ => step j c d) h h

end Derived

/-- One layer. -/
theorem Settles.quiet {e : Execution G (alone G parent (firstOf actions))} (split : actions = before ++ a :: rest)
    (two : 2 < (writes a).layer) (late : ∀ x ∈ rest, (writes a).layer < (writes x).layer)
    (h : After e q fun c => Settles G parent a c b ∧ ∀ x ∈ before, Quiet G parent x c) :
    After e (q + (b + 1)) (Quiet G parent a) := by
  intro t rounds
  have ⟨s, start, rounds⟩ := rounds.split
  have move (i v) (le : s ≤ i) (moves : e.moves i v) :
      firstOf (a :: rest) (view G parent (e.cfg i) v) = some (e.cfg (i + 1) v) := by
    have ⟨hv, run⟩ := e.move i v moves
    rw [← firstOf_skip fun x hx => (h i (start.later le)).2 x hx v hv, ← split]; exact run
  have still (i) (le : s ≤ i) : Agree (writes a).layer (e.cfg s) (e.cfg i) := fun v => Kept.same <|
    Execution.keeps (P := fun i => Kept _ (e.cfg s v) (e.cfg i v)) le .refl fun i le _ kept =>
      (Classical.em (e.moves i v)).elim
        (fun moves => kept.trans <| kept_firstOf two
          (List.forall_mem_cons.2 ⟨Nat.le_refl _, fun x hx => Nat.le_of_lt (late x hx)⟩) (move i v le moves))
        fun stays => (e.stay i v stays).symm ▸ kept
  have derived (j) : ∀ t, e.Rounds j s t → Derived G parent a (e.cfg s) j (e.cfg t) := by
    induction j with
    | zero => exact still
    | succ j ih =>
      refine fun t rounds => ⟨still t rounds.le, fun v hv => ?_⟩
      have ⟨m, first, round⟩ := rounds.last
      refine (refreshed (v := v) (writes a).read (fun c => formula a (view G parent c v)) round
        (fun i le moves => ?_) fun i _ off => ?_).elim fun i fresh => ⟨_, ih i (first.later fresh.1), fresh.2⟩
      · have run := move i v (Nat.le_trans first.le le) moves
        rw [firstOf_cons] at run
        split at run
        next => exact Option.some.inj run ▸ read_run two
        next off =>
          exact ((kept_firstOf (Nat.lt_succ_of_lt two) late run).same.read _ (Nat.lt_succ_self _)).trans
            ((disabled_iff two).1 (Bool.eq_false_iff.2 off))
      · exact (disabled_iff two).1 ((idle_iff hv).1 off a (by simp [split]))
  intro v hv
  have last := derived _ t rounds
  have ⟨c, d, read⟩ := last.2 v hv
  exact (disabled_iff two).2 (read.trans (funext ((h s start).1 _ _ (last.mono (Nat.le_succ b)) d v hv)))

namespace Layered

theorem late (h : Layered G parent I n rest r) : ∀ a ∈ rest, n ≤ (writes a).layer := by
  induction h with
  | nil => nofun
  | cons _ layer _ _ ih => exact List.forall_mem_cons.2 ⟨by omega, fun a ha => Nat.le_of_succ_le (ih a ha)⟩

/-- The rounds of the layers add up. -/
theorem ends {e : Execution G (alone G parent (firstOf actions))} (h : Layered G parent I n rest r) (two : 2 < n)
    (split : actions = before ++ rest) (start : After e q fun c => I c ∧ ∀ a ∈ before, Quiet G parent a c) :
    e.EndsWithin (q + r) := by
  induction h generalizing before q with
  | nil => exact fun t rounds => terminal_iff.2 (by simpa [split] using (start t rounds).2)
  | @cons I n a rest r b layer settles later ih =>
    subst layer
    have quiet := Settles.quiet split two later.late (start.imp (Nat.le_refl _) fun c h => ⟨settles c h.1, h.2⟩)
    rw [← Nat.add_assoc]
    refine ih (before := before ++ [a]) (by omega) (by simp [split]) fun t rounds => ?_
    have old := start t (rounds.fewer (by omega))
    exact ⟨⟨old.1, quiet t rounds⟩, List.forall_mem_append.2 ⟨old.2, List.forall_mem_singleton.2 (quiet t rounds)⟩⟩

private theorem agree (h : Layered G parent I n rest r) (two : 2 < n) (inv : I c) (same : Agree n c c')
    (outside : ∀ v, v ∉ G.nodes → c' v = c v) (quiet : ∀ a ∈ rest, Quiet G parent a c ∧ Quiet G parent a c') :
    Agree (n + rest.length) c c' := by
  induction h with
  | nil => exact same
  | @cons I n a rest r b layer settles _ ih =>
    subst layer
    have ⟨⟨here, there⟩, later⟩ := List.forall_mem_cons.1 quiet
    rw [List.length_cons, Nat.add_comm rest.length, ← Nat.add_assoc]
    refine ih (by omega) ⟨inv, here⟩ (fun v => (same v).succ ?_) later
    by_cases hv : v ∈ G.nodes
    · have := funext (settles c inv c c' (.of_quiet two .refl here b) (.of_quiet two same there b) v hv)
      exact ((disabled_iff two).1 (there v hv)).trans (this.trans ((disabled_iff two).1 (here v hv)).symm)
    · rw [outside v hv]

/-- The layers have one fixpoint. -/
theorem unique (h : Layered G parent I n rest r) (two : 2 < n) (inv : I c) (same : ∀ v ∈ G.nodes, Same n (c v) (c' v))
    (quiet : ∀ a ∈ rest, Quiet G parent a c ∧ Quiet G parent a c') :
    ∀ v ∈ G.nodes, Same (n + rest.length) (c v) (c' v) := by
  let patched : Config Vars := fun v => if v ∈ G.nodes then c' v else c v
  have inside {v} (hv : v ∈ G.nodes) : patched v = c' v := if_pos hv
  have outside (v) (hv : v ∉ G.nodes) : patched v = c v := if_neg hv
  refine fun v hv => inside hv ▸ h.agree two inv (fun v => ?_) outside (fun a ha => ⟨(quiet a ha).1, fun v hv => ?_⟩) v
  · by_cases hv : v ∈ G.nodes
    · rw [inside hv]; exact same v hv
    · rw [outside v hv]; exact Kept.refl.same
  · rw [view_congr (inside hv) fun w hw => inside (G.closed v w hw)]; exact (quiet a ha).2 v hv

end Layered

end KGroup.Layers
