import KGroup.Basic.Rounds

/-!
# What holds during a stretch of an execution

Lemmas 1 to 9 are proved by contradiction: suppose that the root keeps its colour from `s` to `t`, and learn more and
more about the time between. `Brief k B` says that `B` cannot last for `k` rounds. If `B` cannot arise, it is thus gone
`k` rounds after the start (`settles`). If it cannot vanish, it is absent until `k` rounds before the end (`already`).

`After` says the same of every stretch in which a phase lasts, for arguments that do not fix its end.
-/

namespace KGroup.Execution
variable {σ : Type} {G : Network} {A : Algorithm σ}

/-- `Q` holds at all times that are at least `a` rounds after `s` and `b` rounds before `t`. -/
def During (e : Execution G A) (s t a b : Nat) (Q : Nat → Prop) : Prop :=
  ∀ i, e.Rounds a s i → e.Rounds b i t → Q i

/-- `B` never lasts for `k` rounds. -/
def Brief (e : Execution G A) (k : Nat) (B : Nat → Prop) : Prop := ∀ s t, e.Rounds k s t → ¬ e.During s t 0 0 B

variable {e : Execution G A} {s t m a b a' b' k r : Nat} {P Q B : Nat → Prop}

namespace During

theorem mono (h : e.During s t a b P) (ha : a ≤ a' := by omega) (hb : b ≤ b' := by omega) : e.During s t a' b' P :=
  fun i x y => h i (x.fewer ha) (y.fewer hb)

theorem imp (h : e.During s t a b P) (f : ∀ i, P i → Q i) : e.During s t a b Q := fun i x y => f i (h i x y)

/-- Add to what is known, on a narrower stretch. -/
theorem and (h : e.During s t a b P) (h' : e.During s t a' b' Q) (ha : a ≤ a' := by omega) (hb : b ≤ b' := by omega) :
    e.During s t a' b' fun i => P i ∧ Q i := fun i x y => ⟨h.mono ha hb i x y, h' i x y⟩

theorem all {C : Nat → Prop} {Q : Nat → Nat → Prop} (h : ∀ v, C v → e.During s t a b (Q v)) :
    e.During s t a b fun i => ∀ v, C v → Q v i := fun i x y v c => h v c i x y

theorem shift (h : e.During s t a b P) (first : e.Rounds a s m) : e.During m t 0 b P :=
  fun i x y => h i (first.later x) y

theorem keeps (h : e.During s t 0 b P) (start : Q s) (keep : ∀ i, P i → P (i + 1) → Q i → Q (i + 1)) :
    e.During s t 0 b Q := fun _ x y =>
  Execution.keeps x start fun j sj ji =>
    keep j (h j sj (y.earlier (Nat.le_of_lt ji))) (h (j + 1) (Nat.le_succ_of_le sj) (y.earlier ji))

theorem absurd (h : e.During s t a b fun _ => False) (rounds : e.Rounds r s t) (le : a + b ≤ r := by omega) : False :=
  have ⟨m, x, y⟩ := rounds.cut a b le
  h m x y

theorem settles (h : e.During s t a b P) (brief : e.Brief k B) (bad : ∀ i, P i → ¬ Q i → B i)
    (keep : ∀ i, P i → P (i + 1) → Q i → Q (i + 1)) : e.During s t (a + k) b Q := by
  intro i x y
  have ⟨m, first, rest⟩ := x.split
  refine Classical.byContradiction fun no => brief m i rest fun j mj ji => ?_
  exact bad j (h j (first.later mj) (y.earlier ji)) fun q => no ((h.shift (first.later mj)).keeps q keep i ji y)

theorem already (h : e.During s t a b P) (brief : e.Brief k B) (bad : ∀ i, P i → ¬ Q i → B i)
    (keep : ∀ i, P i → P (i + 1) → Q (i + 1) → Q i) : e.During s t a (b + k) Q := by
  intro i x y
  have ⟨m, first, rest⟩ := y.cut k b
  refine Classical.byContradiction fun no => brief i m first fun j ij jm => ?_
  exact bad j (h j (x.later ij) (rest.earlier jm))
    ((h.shift x).keeps (Q := (¬ Q ·)) no (fun i p p' => mt (keep i p p')) j ij (rest.earlier jm))

end During

/-- `B` keeps `v` enabled, and each move of `v` lowers a measure below `k`. -/
theorem brief_of_measure (v : Nat) (μ : σ → Nat) (enabled : ∀ i, B i → Enabled G A (e.cfg i) v)
    (below : ∀ i, B i → μ (e.cfg i v) < k)
    (falls : ∀ i, B i → B (i + 1) → e.moves i v → μ (e.cfg (i + 1) v) < μ (e.cfg i v)) : e.Brief k B := by
  suffices ∀ k s t, e.Rounds k s t → e.During s t 0 0 B → k ≤ μ (e.cfg s v) from fun s t rounds h =>
    Nat.not_lt.2 (this k s t rounds h) (below s (h s (Nat.le_refl s) rounds.le))
  intro k
  induction k with
  | zero => intros; omega
  | succ k ih =>
    intro s t ⟨m, round, rest⟩ h
    have mt := rest.le
    obtain ⟨i, si, im, ⟨lt, moves⟩ | no⟩ := round.2 v
    · have it : i + 1 ≤ t := by omega
      have before : μ (e.cfg i v) ≤ μ (e.cfg s v) :=
        h.keeps (Q := fun j => μ (e.cfg j v) ≤ μ (e.cfg s v)) (Nat.le_refl _) (fun j p p' le => by
          by_cases moves : e.moves j v
          · have := falls j p p' moves; omega
          · rwa [e.stay j v moves]) i si (Nat.le_of_lt it)
      have := falls i (h i si (Nat.le_of_lt it)) (h (i + 1) (Nat.le_succ_of_le si) it) moves
      have := ih (i + 1) t (rest.earlier lt) (h.shift (Nat.le_succ_of_le si))
      omega
    · exact (no (enabled i (h i si (Nat.le_trans im mt)))).elim

/-- `B` lasts until `Q`, and cannot last long. -/
theorem Brief.leadsTo (brief : e.Brief k B) (until_ : ∀ i, B i → B (i + 1) ∨ Q (i + 1)) : e.LeadsTo B Q k := by
  refine fun s t start rounds => Classical.byContradiction fun never => brief s t rounds ?_
  have no : e.During s t 0 0 (¬ Q ·) := fun i x y q => never ⟨i, x, y, q⟩
  exact no.keeps start fun i _ no b => (until_ i b).resolve_right no

theorem leadsTo_of_absurd (h : ∀ s t, P s → e.Rounds k s t → ¬ e.During s t 0 0 (¬ Q ·)) : e.LeadsTo P Q k :=
  fun s t start rounds => Classical.byContradiction fun never =>
    h s t start rounds fun i x y q => never ⟨i, x, y, q⟩

/-- From `r` rounds after `s` on, `P` holds, for as long as `W` has held since `s`. -/
def After (e : Execution G A) (W : Nat → Prop) (s r : Nat) (P : Nat → Prop) : Prop :=
  ∀ t, e.Rounds r s t → (∀ i, s ≤ i → i ≤ t → W i) → P t

namespace After
variable {W K : Nat → Prop} {q : Nat}

theorem mono (h : e.After W s r K) (le : r ≤ q := by omega) : e.After W s q K := fun t rounds => h t (rounds.fewer le)

theorem and (a : e.After W s r K) (b : e.After W s r Q) : e.After W s r fun t => K t ∧ Q t :=
  fun t rounds phase => ⟨a t rounds phase, b t rounds phase⟩

theorem all {S : Nat → Prop} {P : Nat → Nat → Prop} (h : ∀ v, S v → e.After W s r (P · v)) :
    e.After W s r fun t => ∀ v, S v → P t v :=
  fun t rounds phase v mem => h v mem t rounds phase

/-- Given `K`, the fact `Q` lasts, and until it holds `v` is enabled and any move of `v` brings it about. -/
theorem step (known : e.After W s r K) (v : Nat) (lasts : ∀ t, W t → K t → Q t → Q (t + 1))
    (enabled : ∀ t, W t → K t → ¬ Q t → Enabled G A (e.cfg t) v)
    (moves : ∀ t, W t → K t → ¬ Q t → e.moves t v → Q (t + 1)) : e.After W s (r + 1) Q := by
  intro t rounds phase
  have both : e.During s t r 0 fun i => W i ∧ K i := fun i x (y : i ≤ t) =>
    ⟨phase i x.le y, known i x fun j a b => phase j a (Nat.le_trans b y)⟩
  have brief : e.Brief 1 fun i => (W i ∧ K i) ∧ ¬ Q i :=
    brief_of_measure v (fun _ => 0) (fun i h => enabled i h.1.1 h.1.2 h.2) (fun _ _ => Nat.one_pos)
      fun i h h' moved => absurd (moves i h.1.1 h.1.2 h.2 moved) h'.2
  exact both.settles brief (fun _ => And.intro) (fun i h _ => lasts i h.1 h.2) t rounds (Nat.le_refl t)

end After

end KGroup.Execution
