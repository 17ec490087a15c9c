import KGroup.Basic.Paths
import KGroup.Basic.Rounds

/-!
# The lines of the spanning tree, in plain terms

`Turn` lists what can happen to a process that gets its turn, enabled or not. The rest of the proof of the tree reads
only `Turn` and `Step`, and counts rounds only by `sweep`.
-/

namespace KGroup.Spanning

/-- The state `s` of `v` is consistent with having `f` above it. -/
def Kin (v : Nat) (s f : Tree) : Prop :=
  f.leader ≤ s.leader ∧ s.leader < v ∧ (s.leader = f.leader → s.level = f.level + 1) ∧
    (s.status = .EB → f.status = .EB) ∧ (s.status = .EF → f.status ≠ .C) ∧ (s.status = .C → f.status ≠ .EF)

section Terms
variable (G : Network) (c : Config Tree) (v : Nat)

/-- `v` hangs from `f` in the forest of the election. -/
def Edge (f : Nat) : Prop := f ∈ G.nbrs v ∧ (c v).par = f ∧ Kin v (c v) (c f)

def Root : Prop := (c v).par = v ∧ (c v).leader = v ∧ (c v).level = 0 ∧ (c v).status = .C

def Normal : Prop := Root c v ∨ ∃ f, Edge G c v f

def Allowed : Prop := ∀ s ∈ G.nbrs v, (c s).par = v → (c s).status = .C → Kin s (c s) (c v)

/-- The guard of EB. -/
def Freezes : Prop := (c v).status = .C ∧ (¬ Normal G c v ∨ ∃ f, Edge G c v f ∧ (c f).status = .EB)

/-- The guard of EF. -/
def Confirms : Prop := (c v).status = .EB ∧ ∀ s, Edge G c s v → (c s).status = .EF

/-- The guard of R. -/
def Resets : Prop := (c v).status = .EF ∧ ¬ Normal G c v ∧ Allowed G c v

/-- The guard of J. -/
def Joins : Prop :=
  (c v).status = .C ∧ (∃ w ∈ G.nbrs v, (c w).status = .C ∧ (c w).leader < (c v).leader) ∧ Allowed G c v

def Idle : Prop := ¬ Freezes G c v ∧ ¬ Confirms G c v ∧ ¬ Resets G c v ∧ ¬ Joins G c v

def IsTrueDepth (d : Nat) : Prop :=
  d ≤ (c v).level ∧ (∀ w ∈ G.nbrs v, d ≤ (c w).depth + 1) ∧ (d = (c v).level ∨ ∃ w ∈ G.nbrs v, d = (c w).depth + 1)

def trueParent : Val := leastOf (G.nbrs v) (fun w => (c v).depth == (c w).depth + 1) some

inductive Turn : Tree → Prop
  | freeze : Freezes G c v → Turn { c v with status := .EB }
  | confirm : Confirms G c v → Turn { c v with status := .EF }
  | reset : Resets G c v → Turn { c v with par := v, leader := v, level := 0, status := .C }
  | join (w) : ¬ Freezes G c v → (c v).status = .C → Allowed G c v →
    w ∈ G.nbrs v → (c w).status = .C → (c w).leader < (c v).leader →
    (∀ u ∈ G.nbrs v, (c u).status = .C → (c w).leader ≤ (c u).leader) →
    Turn { c v with par := w, leader := (c w).leader, level := (c w).level + 1 }
  | idle (d) : Idle G c v → IsTrueDepth G c v d →
    Turn { c v with depth := d, parent := if (c v).depth = d then trueParent G c v else (c v).parent }

end Terms

def Step (G : Network) (c c' : Config Tree) : Prop := ∀ v, c' v = c v ∨ Turn G c v (c' v)

variable {G : Network} {c : Config Tree} {v : Nat}

section Generated
local notation "seen" => view G (fun _ => none) c v

private theorem kin_iff {V : View Tree} {s f : Peer Tree} : Bfs.Kin V s f = true ↔ Kin s.id s.vars f.vars := by
  simp [Bfs.Kin, Kin]; grind

private theorem abnormal_iff : Bfs.Abnormal seen = true ↔ ¬ Normal G c v := by
  have := G.irrefl v
  have kin w := kin_iff (V := seen) (s := ⟨v, c v⟩) (f := ⟨w, c w⟩)
  unfold Bfs.Abnormal
  split <;> rename_i h <;> simp [Bfs.Father] at h <;> simp [Bfs.Father, Normal, Root, Edge] <;> grind

private theorem allowed_iff : Bfs.Allowed seen = true ↔ Allowed G c v := by
  simp [Bfs.Allowed, Bfs.Sons, Allowed, kin_iff]; grind

private theorem freezes_iff : (Bfs.EB seen).guard = true ↔ Freezes G c v := by
  have := G.irrefl v
  simp [Bfs.EB, abnormal_iff, Bfs.Father, Freezes, Normal, Root, Edge]; grind

private theorem confirms_iff : (Bfs.EF seen).guard = true ↔ Confirms G c v := by
  have := G.symm
  simp only [Bfs.EF, Bool.and_eq_true, view_all, Bool.or_eq_true, Bool.not_eq_true', ← Bool.not_eq_true, kin_iff]
  simp [Bfs.Sons, Confirms, Edge]; grind

private theorem resets_iff : (Bfs.R seen).guard = true ↔ Resets G c v := by
  simp [Bfs.R, abnormal_iff, allowed_iff, Resets, and_assoc]

private theorem best_of_lt (h : Val.lt (Bfs.BestLeader seen) (some (c v).leader) = true) :
    ∃ w ∈ G.nbrs v, (c w).status = .C ∧ (c w).leader < (c v).leader ∧
      (∀ u ∈ G.nbrs v, (c u).status = .C → (c w).leader ≤ (c u).leader) ∧
      (Bfs.J seen).next = { c v with par := w, leader := (c w).leader, level := (c w).level + 1 } := by
  cases hl : Bfs.BestLeader seen with
  | none => simp [hl] at h
  | some x =>
    have spec := hl
    simp [Bfs.BestLeader, leastOf_eq_some] at spec
    cases hb : Bfs.Best seen with
    | none => simp [Bfs.Best, hl, leastOf_eq_none] at hb; grind
    | some w =>
      have ⟨mem, clean, best⟩ : w ∈ G.nbrs v ∧ (c w).status = .C ∧ (c w).leader = x := by
        simp [Bfs.Best, hl, leastOf_eq_some] at hb; grind
      have level : leastOf (G.nbrs v) (· == w) (fun u => some (c u).level) = some (c w).level := by
        simp [leastOf_eq_some]; grind
      exact ⟨w, mem, clean, by simpa [hl, best] using h, by grind, by simp [Bfs.J, hl, hb, level, best]⟩

private theorem joins_iff : (Bfs.J seen).guard = true ↔ Joins G c v := by
  have : Val.lt (Bfs.BestLeader seen) (some (c v).leader) = true ↔
      ∃ w ∈ G.nbrs v, (c w).status = .C ∧ (c w).leader < (c v).leader := by
    refine ⟨fun h => (best_of_lt h).imp fun _ h => ⟨h.1, h.2.1, h.2.2.1⟩, fun ⟨w, mem, clean, lt⟩ => ?_⟩
    cases hl : Bfs.BestLeader seen with
    | none => simp [Bfs.BestLeader, leastOf_eq_none] at hl; grind
    | some x => simp [Bfs.BestLeader, leastOf_eq_some] at hl ⊢; grind
  simp [Bfs.J, this, allowed_iff, Joins, and_assoc]

private theorem trueDepth_eq (G : Network) (c : Config Tree) (v : Nat) :
    ∃ d, Bfs.TrueDepth (view G (fun _ => none) c v) = some d ∧ IsTrueDepth G c v d := by
  simp only [Bfs.TrueDepth, view_least, view_vars, Val.add_some, every_eq]
  cases h : leastOf (G.nbrs v) (fun _ => true) fun w => some ((c w).depth + 1) with
  | none => simp [leastOf_eq_none] at h; simp [IsTrueDepth, h]
  | some x => simp [leastOf_eq_some] at h; simp [IsTrueDepth]; grind

private theorem trueParent_eq : Bfs.TrueParent seen = trueParent G c v := by simp [Bfs.TrueParent, trueParent]

open Classical in
private theorem bfs_eq {d : Nat} (h : Bfs.TrueDepth seen = some d) : bfs G c v =
    if Freezes G c v then some { c v with status := .EB }
    else if Confirms G c v then some { c v with status := .EF }
    else if Resets G c v then some { c v with par := v, leader := v, level := 0, status := .C }
    else if Joins G c v then some (Bfs.J seen).next
    else if (c v).depth ≠ d then some { c v with depth := d }
    else if (c v).parent ≠ trueParent G c v then some { c v with parent := trueParent G c v }
    else none := by
  have first (l : Line Tree) (ls) : ((l :: ls).find? (·.guard)).map (·.next) =
      if l.guard = true then some l.next else (ls.find? (·.guard)).map (·.next) := by
    cases h : l.guard <;> simp [h]
  simp only [bfs, Bfs.lines, first, freezes_iff, confirms_iff, resets_iff, joins_iff]
  simp [Bfs.EB, Bfs.EF, Bfs.R, Bfs.depth, Bfs.parent, h, trueParent_eq]

theorem turn (G : Network) (c : Config Tree) (v : Nat) : Turn G c v ((bfs G c v).getD (c v)) := by
  have ⟨d, eq, depth⟩ := trueDepth_eq G c v
  rw [bfs_eq eq]
  split; exact .freeze ‹_›
  split; exact .confirm ‹_›
  split; exact .reset ‹_›
  split
  · rename_i joins
    have guard := joins_iff.2 joins
    simp only [Bfs.J, Bool.and_eq_true] at guard
    have ⟨w, mem, clean, lt, least, next⟩ := best_of_lt guard.1.2
    exact next ▸ .join w ‹_› joins.1 joins.2.2 mem clean lt least
  have idle := Turn.idle d ⟨‹_›, ‹_›, ‹_›, ‹_›⟩ depth
  by_cases same : (c v).depth = d
  · subst same
    by_cases same : (c v).parent = trueParent G c v
    · simpa [← same] using idle
    · simpa [same] using idle
  · simpa [same] using idle

theorem disabled (idle : Idle G c v) (depth : ∀ d, IsTrueDepth G c v d → (c v).depth = d)
    (parent : (c v).parent = trueParent G c v) : bfs G c v = none := by
  have ⟨d, eq, h⟩ := trueDepth_eq G c v
  simp [bfs_eq eq, idle.1, idle.2.1, idle.2.2.1, idle.2.2.2, depth d h, parent]

end Generated

variable {e : Execution G (bfs G)} {r s t : Nat}

theorem turn_of_moves (h : e.moves t v) : Turn G (e.cfg t) v (e.cfg (t + 1) v) := by
  simpa [(e.move t v h).2] using turn G (e.cfg t) v

theorem step (e : Execution G (bfs G)) (t : Nat) : Step G (e.cfg t) (e.cfg (t + 1)) := fun v =>
  (Classical.em (e.moves t v)).symm.imp (e.stay t v) turn_of_moves

/-- If `Q r` everywhere lets a turn bring about `Q (r + 1)`, and no step undo it, then `r` rounds give `Q r`. -/
theorem sweep (I : Config Tree → Prop) (Q : Nat → Config Tree → Nat → Prop) (rounds : e.Rounds r s t)
    (always : ∀ i, s ≤ i → I (e.cfg i)) (zero : ∀ c, I c → ∀ v ∈ G.nodes, Q 0 c v)
    (next : ∀ r c c', I c → Step G c c' → (∀ u ∈ G.nodes, Q r c u) →
      ∀ v ∈ G.nodes, Turn G c v (c' v) ∨ c' v = c v ∧ Q (r + 1) c v → Q (r + 1) c' v) :
    ∀ v ∈ G.nodes, Q r (e.cfg t) v := by
  induction r generalizing t with
  | zero => exact zero _ (always t rounds)
  | succ r ih =>
    intro v mem
    have ⟨m, before, round⟩ := rounds.last
    have next i (le : m ≤ i) c' st :=
      next r (e.cfg i) c' (always i (Nat.le_trans before.le le)) st (ih (before.later le)) v mem
    have lasts {i} (a : m ≤ i) (b : i ≤ t) (q : Q (r + 1) (e.cfg i) v) : Q (r + 1) (e.cfg t) v :=
      Execution.keeps (P := fun i => Q (r + 1) (e.cfg i) v) b q fun j le _ q =>
        next j (by omega) _ (step e j) ((step e j v).symm.imp_right (⟨·, q⟩))
    obtain ⟨i, a, b, ⟨lt, moves⟩ | off⟩ := round.2 v
    · exact lasts (by omega) lt (next i a _ (step e i) (.inl (turn_of_moves moves)))
    · have off : bfs G (e.cfg i) v = none := by simpa [Enabled, mem] using off
      exact lasts a b (next i a _ (fun _ => .inl rfl) (.inl (by simpa [off] using turn G (e.cfg i) v)))

end KGroup.Spanning
