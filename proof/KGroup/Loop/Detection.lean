import KGroup.Basic.Paths
import KGroup.Loop.Steps

/-!
# Lemma 8: colour 2 at the root detects termination

Start when the root leaves colour 0 for the last time. A process is *calm* if it has no flag and a colour up to 2. It
becomes calm only under a parent that is not. So, from the root down, each process is calm from the start until it
takes colour 2 by L13, which shows that no line of A or P is enabled at it. Now go forward in time: while everyone is
calm, no mode or variable changes, so a process that has run L13 has nothing to raise a flag for, and stays calm.
-/

namespace KGroup

/-- The algorithm that runs in a mode. -/
def Parts.inMode {σ : Type} (X : Parts σ) : Mode → View σ → Option σ
  | .A => X.A
  | .P => X.P

namespace Loop.Run
open Execution
variable {σ : Type} {G : Network} {X : Parts σ} (R : Run G X) {s t v : Nat}

def Calm (t v : Nat) : Prop := R.rst t v = false ∧ R.cl t v ≤ 2

/-- None of L5 to L8, which change the mode or the variables, is enabled. -/
def Idle (t v : Nat) : Prop := ¬ R.Guard t v .l5 ∧ ¬ R.Guard t v .l6 ∧ ¬ R.Guard t v .l7 ∧ ¬ R.Guard t v .l8

/-- Everyone has colour 2, no flag and the mode `m`, whose algorithm has ended. -/
structure Detected (m : Mode) (t : Nat) : Prop where
  all : ∀ v ∈ G.nodes, R.cl t v = 2 ∧ R.rst t v = false ∧ R.mode t v = m
  ended : Terminal G (alone G R.parent (X.inMode m)) (R.vars t)
  noError : m = .A → X.NoError G R.parent (R.vars t)

/-- What L13 leaves behind. -/
private def Finished (t v : Nat) : Prop := R.Idle t v ∧ (R.cl t v = 2 → ∀ w, R.Child v w → R.cl t w = 2)

private theorem colour_step (t v : Nat) : R.cl (t + 1) v = R.cl t v ∨ R.cl (t + 1) v = 0 ∨
    R.cl (t + 1) v = R.cl t v + 1 ∧ (R.cl t v = 0 → R.rst t v = false ∧ ∀ w, R.Child v w → R.cl t w = 0) := by
  each_step R t v

private theorem takes_two (before : R.cl t v ≠ 2) (after : R.cl (t + 1) v = 2) :
    R.cl t v = 1 ∧ R.Calm t v ∧ R.Calm (t + 1) v ∧ R.Idle t v ∧ ∀ w, R.Child v w → R.cl t w = 2 := by
  have moves : R.e.moves t v := Classical.byContradiction fun h => before ((R.stay h).1 ▸ after)
  obtain ⟨l, guard, first, effect⟩ := R.move moves
  cases l <;> simp only [Guard, Effect, Becomes] at guard effect <;> try omega
  have calm : R.rst t v = false := by simpa [Guard, guard.1] using first .l2 (by decide)
  exact ⟨guard.1, ⟨calm, by omega⟩, ⟨effect.2.2.1 ▸ calm, by omega⟩,
    ⟨first _ (by decide), first _ (by decide), first _ (by decide), first _ (by decide)⟩, guard.2.2⟩

private theorem calm_back {p : Nat} (child : R.Child p v) (parent : R.Calm t p) (h : R.Calm (t + 1) v) :
    R.Calm t v := by
  unfold Calm at *
  each_step R t v

private theorem calm_back_at_one (one : R.cl t v = 1) (stays : R.cl (t + 1) v ≠ 0) (h : R.Calm (t + 1) v) :
    R.Calm t v := by
  unfold Calm at *
  by_cases moves : R.e.moves t v
  · obtain ⟨l, guard, first, effect⟩ := R.move moves
    have reset := first .l2
    cases l <;> simp only [Guard, Effect, Becomes, Rule.rank] at guard effect reset <;> clear first <;> grind
  · obtain ⟨_, _, _, _⟩ := R.stay moves
    grind

private theorem calm_step (before : R.Calm t v) (after : R.Calm (t + 1) v) :
    R.mode (t + 1) v = R.mode t v ∧ R.vars (t + 1) v = R.vars t v ∧
      (R.cl t v = 2 → R.cl (t + 1) v = 2 ∨ ∃ p, R.Child p v ∧ R.cl t p = 0) := by
  unfold Calm at *
  each_step R t v

private theorem stays_calm (calm : ∀ w ∈ G.nodes, R.Calm t w) (root : R.cl t R.root ≠ 2) (mem : v ∈ G.nodes)
    (h : R.Finished t v) : R.Calm (t + 1) v := by
  have own := calm v mem
  have children w (child : R.Child v w) := calm w child.child_mem
  have parent : R.cl t v = 2 → ∃ p, R.Child p v ∧ R.cl t p ≤ 2 := fun two =>
    (R.has_parent mem (by grind)).imp fun p child => ⟨child, (calm p child.parent_mem).2⟩
  obtain ⟨⟨_, _, _, _⟩, two⟩ := h
  clear calm
  unfold Calm at *
  by_cases moves : R.e.moves t v
  · obtain ⟨l, guard, -, effect⟩ := R.move moves
    cases l <;> first | contradiction | (simp only [Guard, Effect, Becomes, Illegal] at guard effect; grind)
  · obtain ⟨_, _, _, _⟩ := R.stay moves
    grind

private theorem finished_next (before : ∀ w ∈ G.nodes, R.Calm t w) (after : ∀ w ∈ G.nodes, R.Calm (t + 1) w)
    (mem : v ∈ G.nodes) (h : R.Finished t v ∨ R.cl t v ≠ 2 ∧ R.cl (t + 1) v = 2) : R.Finished (t + 1) v := by
  have step w (mem : w ∈ G.nodes) := R.calm_step (before w mem) (after w mem)
  have idle : R.Idle t v := h.elim (·.1) fun h => (R.takes_two h.1 h.2).2.2.2.1
  constructor
  · have inner : R.inner (t + 1) v = R.inner t v :=
      view_congr (step v mem).2.1 fun w nbr => (step w (G.closed _ _ nbr)).2.1
    have around w (mem : w ∈ G.nodes) : R.mode (t + 1) w = R.mode t w ∧ R.cl t w ≠ 4 :=
      ⟨(step w mem).1, by have := (before w mem).2; omega⟩
    have own := around v mem
    have others w (nbr : w ∈ G.nbrs v) := around w (G.closed _ _ nbr)
    simp only [Idle, Guard, inner] at idle ⊢
    clear step around before after h
    refine ⟨mt ?_ idle.1, mt ?_ idle.2.1, mt ?_ idle.2.2.1, mt ?_ idle.2.2.2⟩ <;> clear idle <;> grind
  · intro two w child
    have : R.cl t v ≠ 0 ∧ R.cl t w = 2 := by
      by_cases was : R.cl t v = 2
      · exact ⟨by omega, (h.resolve_right (·.1 was)).2 was w child⟩
      · have h := R.takes_two was two
        exact ⟨by omega, h.2.2.2.2 w child⟩
    exact ((step w child.child_mem).2.2 this.2).resolve_right fun ⟨p, c, zero⟩ => this.1 (child.unique c ▸ zero)

/-- `v` has colour 0 at some time from `s` on, takes colour 2 at the later step `f`, and is calm until then. -/
private structure Joins (s f v : Nat) : Prop where
  zero : ∃ i, s ≤ i ∧ i ≤ f ∧ R.cl i v = 0
  before : R.cl f v ≠ 2
  after : R.cl (f + 1) v = 2
  calm : ∀ i, s ≤ i → i ≤ f → R.Calm i v

private theorem child_joins {f p : Nat} (h : R.Joins s f p) (child : R.Child p v) : ∃ g < f, R.Joins s g v := by
  have ⟨i, si, fi, zero⟩ := h.zero
  have ⟨one, _, _, _, children⟩ := R.takes_two h.before h.after
  have ⟨j, ij, jf, was, now⟩ := last_failure (P := (R.cl · p ≠ 0)) fi (by simpa) (by omega)
  have low : R.cl j v = 0 := by have := R.colour_step j p; have := now (j + 1) (by omega) jf; grind
  have ⟨g, jg, gf, before, after⟩ := last_failure (P := (R.cl · v = 2)) (Nat.le_of_lt jf) (by omega) (children v child)
  have after := after (g + 1) (by omega) gf
  refine ⟨g, gf, ⟨j, by omega, jg, low⟩, before, after, fun a sa ag => ?_⟩
  exact keeps_back (P := (R.Calm · v)) ag (R.takes_two before after).2.1 fun b _ _ =>
    R.calm_back child (h.calm b (by omega) (by omega))

private theorem root_joins (le : s ≤ t) (zero : R.cl s v = 0) (two : R.cl t v = 2)
    (first : ∀ i, s ≤ i → i < t → R.cl i v ≠ 2) : ∃ j, s ≤ j ∧ R.cl j v = 0 ∧ ∃ f < t, R.Joins j f v := by
  have ⟨j, sj, jt, was, since⟩ := last_failure (P := (R.cl · v ≠ 0)) le (by simpa) (by omega)
  obtain ⟨f, rfl⟩ : ∃ f, t = f + 1 := ⟨t - 1, by omega⟩
  have before := first f (by omega) (by omega)
  have low (i : Nat) (a : j ≤ i) (b : i ≤ f) : R.cl i v ≤ 1 :=
    keeps (P := (R.cl · v ≤ 1)) a (by omega) fun i _ _ _ => by
      have := R.colour_step i v; have := first (i + 1) (by omega) (by omega); omega
  refine ⟨j, sj, by omega, f, by omega, ⟨j, by omega, by omega, by omega⟩, before, two, fun a ja af => ?_⟩
  refine keeps_back (P := (R.Calm · v)) af (R.takes_two before two).2.1 fun i _ _ calm => ?_
  have stays := since (i + 1) (by omega) (by omega)
  have := low i (by omega) (by omega)
  by_cases one : R.cl i v = 1
  · exact R.calm_back_at_one one stays calm
  · have := R.colour_step i v
    exact ⟨by grind, by omega⟩

private theorem detected_of_idle (all : ∀ v ∈ G.nodes, R.cl t v = 2 ∧ R.rst t v = false)
    (idle : ∀ v ∈ G.nodes, R.Idle t v) : R.Detected (R.mode t R.root) t := by
  have own v (mem : v ∈ G.nodes) : R.cl t v ≠ 4 := by have := all v mem; omega
  have others v w (nbr : w ∈ G.nbrs v) := own w (G.closed _ _ nbr)
  have spreads v w (nbr : w ∈ G.nbrs v) (a : R.mode t v = .A) (p : R.mode t w = .P) : False :=
    (idle v (G.mem_of_nbr nbr)).2.1 ⟨a, own v (G.mem_of_nbr nbr), w, nbr, p⟩
  have same : ∀ v ∈ G.nodes, R.mode t v = R.mode t R.root := R.down rfl fun p v child ih => by
    have := spreads p v child.nbr
    have := spreads v p child.nbr'
    rw [← ih]
    cases hp : R.mode t p <;> cases hv : R.mode t v <;> grind
  refine ⟨fun v mem => ⟨(all v mem).1, (all v mem).2, same v mem⟩, fun v ⟨mem, enabled⟩ => ?_, fun a v mem => ?_⟩
  · have around w (nbr : w ∈ G.nbrs v) := And.intro (same w (G.closed _ _ nbr)) (others v w nbr)
    have here := same v mem
    generalize R.mode t R.root = m at enabled around here
    cases m
    · exact (idle v mem).2.2.1 ⟨enabled, here, own v mem, around⟩
    · exact (idle v mem).2.2.2 ⟨enabled, here, own v mem, around⟩
  · exact Bool.eq_false_iff.2 fun error => (idle v mem).1 ⟨(same v mem).trans a, error, own v mem, others v⟩

private theorem detects (le : s ≤ t) (zero : R.cl s R.root = 0) (two : R.cl t R.root = 2)
    (first : ∀ i, s ≤ i → i < t → R.cl i R.root ≠ 2) : R.Detected (R.mode t R.root) t ∧
      ∃ j, s ≤ j ∧ j ≤ t ∧ R.cl j R.root = 0 ∧ ∀ i, j ≤ i → i ≤ t → ∀ v ∈ G.nodes, R.Calm i v := by
  have ⟨j, sj, start, root⟩ := R.root_joins le zero two first
  have joins : ∀ v ∈ G.nodes, ∃ f < t, R.Joins j f v := R.down root fun p v child ⟨f, lt, h⟩ =>
    (R.child_joins h child).imp fun g h => ⟨by omega, h.2⟩
  have starts {f v} (h : R.Joins j f v) : j ≤ f := have ⟨_, _, _, _⟩ := h.zero; by omega
  have jt : j ≤ t := have ⟨_, _, h⟩ := root; by have := starts h; omega
  have always u (ju : j ≤ u) (ut : u ≤ t) :
      (∀ v ∈ G.nodes, R.Calm u v) ∧ ∀ v ∈ G.nodes, ∀ f < u, R.Joins j f v → R.Finished u v := by
    refine keeps (P := fun i => (∀ v ∈ G.nodes, R.Calm i v) ∧ ∀ v ∈ G.nodes, ∀ f < i, R.Joins j f v → R.Finished i v)
      ju ⟨fun v mem => ?_, fun v _ f _ h => by have := starts h; omega⟩ fun i ji it ⟨calm, finished⟩ => ?_
    · have ⟨f, _, h⟩ := joins v mem
      exact h.calm j (Nat.le_refl j) (starts h)
    have next v (mem : v ∈ G.nodes) : R.Calm (i + 1) v := by
      have ⟨f, _, h⟩ := joins v mem
      rcases Nat.lt_trichotomy f i with lt | rfl | gt
      · exact R.stays_calm calm (first i (by omega) (by omega)) mem (finished v mem f lt h)
      · exact (R.takes_two h.before h.after).2.2.1
      · exact h.calm _ (by omega) gt
    refine ⟨next, fun v mem f lt h => R.finished_next calm next mem ?_⟩
    exact (Nat.lt_succ_iff_lt_or_eq.1 lt).imp (finished v mem f · h) fun (eq : f = i) => eq ▸ ⟨h.before, h.after⟩
  have ⟨calm, finished⟩ := always t jt (Nat.le_refl t)
  have finished v (mem : v ∈ G.nodes) := have ⟨f, lt, h⟩ := joins v mem; finished v mem f lt h
  have twos : ∀ v ∈ G.nodes, R.cl t v = 2 := R.down two fun p v child h => (finished p child.parent_mem).2 h v child
  exact ⟨R.detected_of_idle (fun v mem => ⟨twos v mem, (calm v mem).1⟩) fun v mem => (finished v mem).1,
    j, sj, jt, start, fun i a b => (always i a b).1⟩

/-- When a root of colour 0 first has colour 2, the algorithm that everyone runs has ended. -/
theorem lemma_8 (le : s ≤ t) (zero : R.cl s R.root = 0) (two : R.cl t R.root = 2)
    (first : ∀ i, s ≤ i → i < t → R.cl i R.root ≠ 2) : R.Detected (R.mode t R.root) t :=
  (R.detects le zero two first).1

theorem vars_outside (out : v ∉ G.nodes) : R.vars (t + 1) v = R.vars t v :=
  (R.stay fun moves => out (R.e.move t v moves).1).2.2.2

/-- The configuration was safe when the root last had colour 0. -/
theorem lemma_8_safe (le : s ≤ t) (zero : R.cl s R.root = 0) (two : R.cl t R.root = 2) :
    ∃ j, s ≤ j ∧ j ≤ t ∧ (R.SafeA j ∨ R.SafeP j) := by
  have ⟨u, su, ut, two, first⟩ := (first_or_never (R.cl · R.root = 2) s t).resolve_right (· t le (Nat.le_refl t) two)
  have ⟨detected, j, sj, ju, start, calm⟩ := R.detects su zero two first
  have low : R.Low j := ⟨start, fun v mem => (calm j (Nat.le_refl j) ju v mem).2⟩
  have same v : R.vars u v = R.vars j v ∧ (v ∈ G.nodes → R.mode u v = R.mode j v) := by
    refine keeps (P := fun i => R.vars i v = R.vars j v ∧ (v ∈ G.nodes → R.mode i v = R.mode j v)) ju
      ⟨rfl, fun _ => rfl⟩ fun i a b ih => ?_
    by_cases mem : v ∈ G.nodes
    · have step := R.calm_step (calm i a (by omega) v mem) (calm (i + 1) (by omega) b v mem)
      exact ⟨step.2.1.trans ih.1, fun _ => step.1.trans (ih.2 mem)⟩
    · exact ⟨(R.vars_outside mem).trans ih.1, (absurd · mem)⟩
  have modes v (mem : v ∈ G.nodes) := ((same v).2 mem).symm.trans (detected.all v mem).2.2
  refine ⟨j, sj, by omega, ?_⟩
  generalize R.mode u R.root = m at detected modes
  cases m
  · exact .inl ⟨low, modes, funext (fun v => (same v).1) ▸ detected.noError rfl⟩
  · exact .inr ⟨low, modes⟩

end Loop.Run
end KGroup
