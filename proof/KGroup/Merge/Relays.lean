import KGroup.Merge.NoError

/-!
# What Min and Nearest compute

A value is relayed only while `groupDC` falls, so it can be traced back to the member that it names, whatever junk
`groupDC` holds. Conversely, the least such member, or a nearest one, is relayed along shortest paths, provided that the
processes on them have an entry to hold it.
-/

namespace KGroup.Merge
open Grouping

variable {G : Network} {parent : Nat → Option Nat} {k : Nat} {c : Config Vars} {x : Arr} {i u v w y d : Nat}
variable {q : Nat → Bool}

def IsLeast (P : Nat → Prop) (y : Nat) : Prop := P y ∧ ∀ z, P z → y ≤ z

/-- In group `i`, the entry `x[u]` equals `formula`, which is Min or Nearest, of the test `q`. -/
def Gathers (G : Network) (parent : Nat → Option Nat) (c : Config Vars) (formula : View Vars → Val → Arr → Bool → Val)
    (x : Arr) (u i : Nat) (q : Nat → Bool) : Prop :=
  ∀ v, Member G c i v → u ∈ (c v).domain → (c v).get x (some u) = formula (view G parent c v) (some u) x (q v)

private theorem relays_iff : Relays k (view G parent c v) (some u) x ⟨w, c w⟩ = true ↔ label c w = label c v ∧
    ∃ e, (c w).get .groupDC ((c w).get x (some u)) = some e ∧
      (c v).get .groupDC ((c w).get x (some u)) = some (e + 1) := by
  simp [Relays, closer_iff]

private theorem Member.relay (hv : Member G c i v) (hw : w ∈ G.nbrs v)
    (h : Relays k (view G parent c v) (some u) x ⟨w, c w⟩ = true) : Member G c i w :=
  ⟨G.closed v w hw, (relays_iff.1 h).1.trans hv.2⟩

private theorem traced
    (h : ∀ v, Member G c i v → (c v).get x (some u) = some y → v = y ∧ q v = true ∨
      ∃ w ∈ G.nbrs v, Relays k (view G parent c v) (some u) x ⟨w, c w⟩ = true ∧ (c w).get x (some u) = some y)
    (hv : Member G c i v) (hy : (c v).get x (some u) = some y) : Member G c i y ∧ u ∈ (c y).domain ∧ q y = true := by
  generalize hd : ((c v).get .groupDC (some y)).toNat = d
  induction d using Nat.strongRecOn generalizing v with
  | _ d ih =>
    obtain ⟨rfl, hq⟩ | ⟨w, hw, relays, hwy⟩ := h v hv hy
    · exact ⟨hv, Vars.mem_of_get hy, hq⟩
    · obtain ⟨_, e, he, next⟩ := relays_iff.1 relays
      rw [hwy] at he next
      exact ih e (by simp [← hd, next]) (hv.relay hw relays) hwy (by simp [he])

theorem min_sound (h : Gathers G parent c (Grouping.Min k) x u i q) (hv : Member G c i v)
    (hy : (c v).get x (some u) = some y) : Member G c i y ∧ u ∈ (c y).domain ∧ q y = true := by
  refine traced (parent := parent) (k := k) (fun v hv hy => ?_) hv hy
  rw [h v hv (Vars.mem_of_get hy), Grouping.Min, view_least, view_id] at hy
  split at hy
  · obtain eq | eq := Val.min_eq_or .. <;> rw [eq] at hy
    · exact .inl ⟨Option.some.inj hy, ‹_›⟩
    · exact .inr (leastOf_attained hy)
  · exact .inr (leastOf_attained hy)

theorem nearest_sound (h : Gathers G parent c (Nearest k) x u i q) (hv : Member G c i v)
    (hy : (c v).get x (some u) = some y) : Member G c i y ∧ u ∈ (c y).domain ∧ q y = true := by
  refine traced (parent := parent) (k := k) (fun v hv hy => ?_) hv hy
  rw [h v hv (Vars.mem_of_get hy), Nearest, view_least, view_id] at hy
  split at hy
  · exact .inl ⟨Option.some.inj hy, ‹_›⟩
  · obtain ⟨w, hw, relays, hwy⟩ := leastOf_attained hy
    exact .inr ⟨w, hw, (Bool.and_eq_true_iff.1 relays).1, hwy⟩

variable (ok : (grouping k).NoError G parent c)
include ok

private theorem relays_of_closer (a : Apart G.nbrs (Member G c i) v y (d + 1)) (b : Apart G.nbrs (Member G c i) w y d)
    (hy : (c w).get x (some u) = some y) : Relays k (view G parent c v) (some u) x ⟨w, c w⟩ = true :=
  relays_iff.2 ⟨b.path.first.2.trans a.path.first.2.symm, d,
    hy ▸ (groupDC_meaning ok b.path.first b.path.last).2 b, hy ▸ (groupDC_meaning ok a.path.first a.path.last).2 a⟩

/-- If all members know `u`, they all hold the least member that passes the test. -/
private theorem min_spreads (h : Gathers G parent c (Grouping.Min k) x u i q) (known : ∀ v, Member G c i v → u ∈ (c v).domain)
    (passes : ∃ y, Member G c i y ∧ q y = true) :
    ∃ y, Member G c i y ∧ q y = true ∧ (∀ z, Member G c i z → q z = true → y ≤ z) ∧
      ∀ v, Member G c i v → (c v).get x (some u) = some y := by
  obtain ⟨y, ⟨hy, hq⟩, least⟩ := exists_least passes
  refine ⟨y, hy, hq, fun z a b => least z ⟨a, b⟩, fun v hv => ?_⟩
  have enough {v} (hv : Member G c i v) (le : Val.le ((c v).get x (some u)) (some y) = true) :
      (c v).get x (some u) = some y := by
    obtain ⟨z, hz, le⟩ := Val.le_some.1 le
    have t := min_sound h hv hz
    rw [hz, Nat.le_antisymm le (least z ⟨t.1, t.2.2⟩)]
  obtain ⟨d, -, a⟩ := (group_within ok i v y hv hy).apart
  induction d generalizing v with
  | zero =>
    obtain rfl := a.eq_of_zero
    exact enough hv (by simp [h v hv (known v hv), Grouping.Min, hq, Val.min_le_left])
  | succ d ih =>
    obtain ⟨w, hw, b⟩ := a.closer
    have hwy := ih w b.path.first b
    have le := leastOf_le (X := fun w => Relays k (view G parent c v) (some u) x ⟨w, c w⟩)
      (f := fun w => (c w).get x (some u)) hw (relays_of_closer ok a b hwy)
    rw [hwy] at le
    apply enough hv
    rw [h v hv (known v hv), Grouping.Min, view_least]
    split
    · exact Val.le_trans Val.min_le_right le
    · exact le

/-- Min holds the least member with `P`, if the test decides `P` and such a member makes `u` known to all. -/
theorem min_meaning {P : Nat → Prop} (h : Gathers G parent c (Grouping.Min k) x u i q)
    (test : ∀ y, Member G c i y → u ∈ (c y).domain → (q y = true ↔ P y))
    (known : ∀ y, Member G c i y → P y → ∀ v, Member G c i v → u ∈ (c v).domain) (hv : Member G c i v) :
    (c v).get x (some u) = some y ↔ IsLeast (fun y => Member G c i y ∧ P y) y := by
  have spreads {y} (hy : Member G c i y) (p : P y) :
      ∃ z, IsLeast (fun y => Member G c i y ∧ P y) z ∧ (c v).get x (some u) = some z := by
    have known := known y hy p
    have test {y} (hy : Member G c i y) := test y hy (known y hy)
    obtain ⟨z, hz, hq, least, all⟩ := min_spreads ok h known ⟨y, hy, (test hy).2 p⟩
    exact ⟨z, ⟨⟨hz, (test hz).1 hq⟩, fun m hm => least m hm.1 ((test hm.1).2 hm.2)⟩, all v hv⟩
  refine ⟨fun set => ?_, fun least => ?_⟩
  · obtain ⟨hy, ky, hq⟩ := min_sound h hv set
    obtain ⟨z, least, hz⟩ := spreads hy ((test y hy ky).1 hq)
    exact Option.some.inj (hz.symm.trans set) ▸ least
  · obtain ⟨z, least', hz⟩ := spreads least.1.1 least.1.2
    rw [hz, Nat.le_antisymm (least'.2 y least.1) (least.2 z least'.1)]

/-- The test must hold wherever the members that know `u` end. -/
def Fenced (G : Network) (c : Config Vars) (u i : Nat) (q : Nat → Bool) : Prop :=
  ∀ v w, Member G c i v → Member G c i w → w ∈ G.nbrs v → u ∈ (c v).domain → q v ≠ true → u ∈ (c w).domain

/-- Nearest holds a member that passes the test, and no other is nearer. -/
theorem nearest_meaning (h : Gathers G parent c (Nearest k) x u i q) (fenced : Fenced G c u i q)
    (known : u ∈ (c v).domain) (hq : q y = true) (p : Path G.nbrs (Member G c i) v y d) :
    ∃ z, (c v).get x (some u) = some z ∧ Path G.nbrs (Member G c i) v z d := by
  have own {v d} (hv : Member G c i v) (known : u ∈ (c v).domain) (hq : q v = true) :
      ∃ z, (c v).get x (some u) = some z ∧ Path G.nbrs (Member G c i) v z d :=
    ⟨v, by simp [h v hv known, Nearest, hq], .here hv⟩
  induction d generalizing v y with
  | zero => exact own p.first known ((Path.zero_iff.1 p).2 ▸ hq)
  | succ d ih =>
    have hv := p.first
    by_cases self : q v = true
    · exact own hv known self
    by_cases nearer : ∃ y, q y = true ∧ Path G.nbrs (Member G c i) v y d
    · obtain ⟨y, hq, p⟩ := nearer
      obtain ⟨z, hz, p⟩ := ih known hq p
      exact ⟨z, hz, p.mono (by omega)⟩
    obtain ⟨w, hw, p⟩ := (Path.succ_iff.1 p).2.resolve_left fun eq => self (eq ▸ hq)
    obtain ⟨z, hz, p⟩ := ih (fenced v w hv p.first hw known self) hq p
    have a := apart_succ.2 ⟨.step hv hw p, fun p' => nearer ⟨z, (nearest_sound h p.first hz).2.2, p'⟩⟩
    have relays := relays_of_closer ok a ⟨p, fun e p => Nat.le_of_succ_le_succ (a.least _ (.step hv hw p))⟩ hz
    obtain ⟨m, hm, le⟩ := leastOf_le_some (X := fun w => Relays k (view G parent c v) (some u) x ⟨w, c w⟩)
      (f := fun w => (c v).get .groupDC ((c w).get x (some u))) hw relays
      (hz ▸ (groupDC_meaning ok hv p.last).2 a)
    have equation := h v hv known
    simp only [Nearest, if_neg self, view_least, view_vars, hm] at equation
    cases value : (c v).get x (some u) with
    | none =>
      obtain ⟨w, hw, relays, best⟩ := leastOf_attained hm
      rw [leastOf_eq_none.1 (equation.symm.trans value) w hw (by simp [relays, best])] at best
      cases best
    | some z =>
      obtain ⟨w, _, best, hz⟩ := leastOf_attained (equation.symm.trans value)
      simp only [hz, Bool.and_eq_true, beq_iff_eq] at best
      exact ⟨z, rfl, ((groupDC_meaning ok hv (nearest_sound h hv value).1).1 best.2).path.mono le⟩

/-- Nearest is ⊥ only if every member knows `u` and fails the test. -/
theorem nearest_none (h : Gathers G parent c (Nearest k) x u i q) (fenced : Fenced G c u i q) (hv : Member G c i v)
    (known : u ∈ (c v).domain) (unset : (c v).get x (some u) = none) (hy : Member G c i y) :
    u ∈ (c y).domain ∧ q y ≠ true := by
  have fails {y} (hy : Member G c i y) : q y ≠ true := fun hq => by
    simpa [unset] using nearest_meaning ok h fenced known hq (group_within ok i v y hv hy)
  exact ⟨hv.spread ok (P := fun y => u ∈ (c y).domain) hy known fun a b ha hb e ka => fenced a b ha hb e ka (fails ha),
    fails hy⟩

end KGroup.Merge
