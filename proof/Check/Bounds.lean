import KGroup.Claims

/-!
# The bounds that are checked against those that are proved

Reads the lines of bounds that `properties/examples/bounds.rs` prints, and fails if one differs from its theorem's.
-/

open KGroup

def initRounds (D k : Nat) : Nat := 2 * D + 4 * k + 11
def groups (n k : Nat) : Nat := 2 * n / k + 1
def mergeRounds (k : Nat) : Nat := 22 * k + 28
def iterations (n k : Nat) : Nat := 6 * (2 * n / k) + 5

section
variable {G : Network} {parent : Nat → Option Nat} {depth : Nat → Nat} {root D k : Nat} {c : Config Vars}
variable (tree : G.BfsTree parent root depth) (diameter : G.Diameter D) (positive : 1 ≤ k)

example (e : Execution G (alone G parent (grouping k).P)) : e.EndsWithin (initRounds D k) :=
  (Layers.lemma_12 tree diameter e).1

example (ok : (grouping k).NoError G parent c) : G.groupCount (Merge.label c) ≤ groups G.n k :=
  Iterations.few_groups tree positive ok

example (e : Execution G (alone G parent (grouping k).A)) (ok : (grouping k).NoError G parent (e.cfg 0))
    (range : Layers.InRange G k (e.cfg 0)) : e.EndsWithin (mergeRounds k) := Layers.lemma_17 e ok range

example (ok : (grouping k).NoError G parent c) : ∃ r, (grouping k).Converges G parent (iterations G.n k) r c :=
  ⟨_, Iterations.lemma_22 tree positive ok⟩

end

def main : IO Unit := do
  let lines ← (← IO.getStdin).lines
  if lines.isEmpty then throw (.userError "there are no bounds to compare")
  for line in lines do
    let n :: D :: k :: I :: checked := (line.splitOn " ").filterMap String.toNat?
      | throw (.userError s!"the line '{line}' is malformed")
    let proved := [initRounds D k, groups n k, mergeRounds k, iterations n k, roundBound n D k,
      bitBound n I (n + n * (n + 2)) k]
    unless checked == proved do
      throw (.userError s!"for n = {n}, D = {D} and k = {k}, Rust checks the bounds {checked}, and Lean proves {proved}")
  IO.println s!"Lean and Rust agree on the bounds for {lines.size} networks."
