import KGroup.Layers.Reads
import KGroup.Merge.Formulas

/-!
# Layers that follow a rank, and layers that count

If an entry depends only on entries of lower rank, each update settles one more rank. Share is like that, by `dist`.
A distance has no fixed rank, but its values below j + 1 depend only on the values below j. So each update settles one
more value, up to the greatest that is stored.
-/

namespace KGroup.Layers
open Grouping

variable {G : Network} {parent : Nat → Option Nat} {a : Action} {base c c' : Config Vars} {k b j v : Nat} {x : Arr}

theorem Derived.agrees {i : Nat} (h : Derived G parent a base i c) (h' : Derived G parent a base j c') :
    Agree (writes a).layer c c' := h.agree.symm.trans h'.agree

theorem formula_array {χ : View Vars → Val → Val} {n u : Nat} (h : Agree n base c) :
    formula (.array x χ) (view G parent c v) u = if u ∈ (base v).domain then χ (view G parent c v) u else none := by
  simp only [formula, view_vars, h.mem]

/-- A formula that does not read its own variable. -/
theorem settles_at_once (h : ∀ c c', Agree (writes a).layer c c' →
    ∀ v u, formula a (view G parent c' v) u = formula a (view G parent c v) u) : Settles G parent a base 0 :=
  fun c c' d d' v _ => h c c' (d.agrees d') v

theorem settles_by_rank (rank : (v u : Nat) → Nat) (bounded : ∀ v ∈ G.nodes, ∀ u, rank v u ≤ b)
    (h : ∀ c c', Agree (writes a).layer base c → Agree (writes a).layer c c' → ∀ v ∈ G.nodes, ∀ u,
      (∀ w ∈ G.nbrs v, rank w u < rank v u → (writes a).read (c' w) u = (writes a).read (c w) u) →
      formula a (view G parent c' v) u = formula a (view G parent c v) u) : Settles G parent a base b := by
  intro c c' d d' v hv u
  rw [← Nat.zero_add b] at d d'
  refine Derived.compare (fun j v u x y => rank v u < j → y = x) nofun ?_ d d' v hv u
    (Nat.lt_succ_of_le (bounded v hv u))
  exact fun j c c' d d' lower v hv u lt =>
    h c c' d.agree (d.agrees d') v hv u fun w hw _ => lower w (G.closed v w hw) u (by omega)

/-! ## Share -/

/-- The distances in `x` are at most `b`. -/
def AtMost (G : Network) (x : Arr) (b : Nat) (c : Config Vars) : Prop :=
  ∀ v ∈ G.nodes, ∀ u d, (c v).get x (some u) = some d → d ≤ b

theorem AtMost.toNat (h : AtMost G x b c) (v : Nat) (hv : v ∈ G.nodes) (u : Nat) : ((c v).get x (some u)).toNat ≤ b := by
  cases hd : (c v).get x (some u) with
  | none => exact Nat.zero_le b
  | some d => exact h v hv u d hd

private theorem towards_rank {u w : Nat} (h : Agree 3 base c) (towards : Towards k (view G parent c v) u ⟨w, c w⟩) :
    ((base w).get .dist u).toNat < ((base v).get .dist u).toNat := by
  obtain ⟨e, hw, hv⟩ := Merge.closer_iff.1 towards
  rw [h.get _ _ (by decide)] at hw hv
  simp [hw, hv]

private theorem towards_same {u w : Nat} (h : Agree 3 c c') :
    Towards k (view G parent c' v) u ⟨w, c' w⟩ = Towards k (view G parent c v) u ⟨w, c w⟩ := by reads h using Towards

theorem settles_share (f : View Vars → Val) (near : AtMost G .dist b base) (late : 3 ≤ (Var.array x).layer)
    (fixed : ∀ c c', Agree (Var.array x).layer c c' → ∀ v, f (view G parent c' v) = f (view G parent c v)) :
    Settles G parent (.array x fun v u => Share k v u x (f v)) base b := by
  refine settles_by_rank _ near.toNat fun c c' h h' v _ u lower => ?_
  simp only [formula, Share, view_vars, view_id, view_least, h'.mem, fixed c c' h', towards_same (h'.mono late)]
  congr 2
  exact leastOf_congr (fun _ _ => rfl) fun w hw towards => lower w hw (towards_rank (h.mono late) towards)

theorem settles_shareFlag {x : Flags} (f : View Vars → Bool) (near : AtMost G .dist b base)
    (late : 3 ≤ (Var.flags x).layer)
    (fixed : ∀ c c', Agree (Var.flags x).layer c c' → ∀ v, f (view G parent c' v) = f (view G parent c v)) :
    Settles G parent (.flags x fun v u => ShareFlag k v u x (f v)) base b := by
  refine settles_by_rank _ near.toNat fun c c' h h' v _ u lower => ?_
  have all : (view G parent c' v).all (Towards k (view G parent c' v) u) (·.vars.is x u) =
      (view G parent c v).all (Towards k (view G parent c v) u) (·.vars.is x u) := by
    rw [Bool.eq_iff_iff]
    simp only [view_all, towards_same (h'.mono late)]
    exact forall_congr' fun w => forall_congr' fun hw => forall_congr' fun towards =>
      Bool.eq_iff_iff.1 (ofFlag_inj.1 (lower w hw (towards_rank (h.mono late) towards)))
  simp only [formula, ShareFlag, view_vars, view_id, any_eq, all, h'.mem, fixed c c' h', towards_same (h'.mono late)]
  rfl

/-! ## Distances -/

/-- The value if it is below `j`, and otherwise ⊥. -/
def below (j : Nat) (a : Val) : Val := a.filter (· < j)

@[simp] theorem below_none : below j none = none := rfl
theorem below_some {d : Nat} : below j (some d) = if d < j then some d else none := by simp [below, Option.filter]
@[simp] theorem below_zero {a : Val} : below 0 a = none := by cases a <;> simp [below_some]

theorem below_succ {a : Val} : below (j + 1) (Val.add a (some 1)) = Val.add (below j a) (some 1) := by
  cases a <;> simp [below_some]; split <;> rfl

theorem below_min {a b : Val} : below j (Val.min a b) = Val.min (below j a) (below j b) := by
  cases a <;> cases b <;> simp [below_some]
  repeat' split
  all_goals simp <;> omega

theorem below_leastOf {α : Type} {l : List α} {X : α → Bool} {f : α → Val} :
    below j (leastOf l X f) = leastOf l X fun a => below j (f a) := by
  induction l with
  | nil => rfl
  | cons a l ih => simp only [leastOf_cons]; split <;> simp only [below_min, ih]

theorem upTo_eq_below {a : Val} : Val.upTo (some b) a = below (b + 1) a := by
  cases a <;> simp [Val.upTo_some, below_some, Nat.lt_succ_iff]

theorem below_comm {a : Val} : below j (below b a) = below b (below j a) := by
  simp only [below, Option.filter_filter, Bool.and_comm]

@[simp] theorem below_below {a : Val} : below j (below j a) = below j a := by
  simp only [below, Option.filter_filter, Bool.and_self]

/-- The two configurations have the same values below `j` in `x`. -/
def SameBelow (G : Network) (x : Arr) (j : Nat) (c c' : Config Vars) : Prop :=
  ∀ w ∈ G.nodes, ∀ u, below j ((c' w).get x (some u)) = below j ((c w).get x (some u))

theorem SameBelow.least {via via' : Peer Vars → Bool} (h : SameBelow G x j c c') (u : Nat)
    (same : ∀ w, via' ⟨w, c' w⟩ = via ⟨w, c w⟩) :
    below j ((view G parent c' v).least via' (·.vars.get x u)) =
      below j ((view G parent c v).least via (·.vars.get x u)) := by
  simp only [view_least, below_leastOf]
  exact leastOf_congr (fun w _ => same w) fun w hw _ => h w (G.closed v w hw) u

theorem SameBelow.distance {via via' : Peer Vars → Bool} (h : SameBelow G x j c c') (u : Nat)
    (same : ∀ w, via' ⟨w, c' w⟩ = via ⟨w, c w⟩) :
    below (j + 1) (Distance k (view G parent c' v) u x via') = below (j + 1) (Distance k (view G parent c v) u x via) := by
  simp only [Distance, apply_ite (below (j + 1)), below_succ, h.least u same]
  rfl

theorem settles_by_counting (χ : View Vars → Val → Val)
    (h : ∀ j c c', Agree (Var.array x).layer c c' → SameBelow G x j c c' → ∀ v u : Nat,
      below (j + 1) (χ (view G parent c' v) u) = below (j + 1) (χ (view G parent c v) u)) :
    Settles G parent (.array x fun v u => Val.upTo (maxDistance k) (χ v u)) base (k + k + 1) := by
  intro c c' d d' v hv u
  rw [← Nat.zero_add (k + k + 1)] at d d'
  have same := Derived.compare (fun j _ _ x y => below j y = below j x) (by simp) ?_ d d' v hv u
  · simpa only [formula, Merge.maxDistance_eq, upTo_eq_below, apply_ite (below _), below_below, below_none] using same
  · intro j c c' d d' lower v _ u
    simp only [formula_array d.agree, formula_array d'.agree, Merge.maxDistance_eq, upTo_eq_below,
      apply_ite (below _), below_comm (j := j + 1), h j c c' (d.agrees d') lower]

/-- The distance through a set of neighbours that earlier layers fix. -/
theorem settles_distance (via : View Vars → Peer Vars → Bool) (fixed : ∀ c c', Agree (Var.array x).layer c c' →
    ∀ v w, via (view G parent c' v) ⟨w, c' w⟩ = via (view G parent c v) ⟨w, c w⟩) :
    Settles G parent (.array x fun v u => Val.upTo (maxDistance k) (Distance k v u x (via v))) base (k + k + 1) :=
  settles_by_counting _ fun _ c c' h lower v u => lower.distance u (fixed c c' h v)

end KGroup.Layers
