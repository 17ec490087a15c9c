import KGroup.Tree.Existence
import KGroup.Tree.Space

/-!
# Which theorem proves which claim

Each entry has the name under which `explore claims` lists the claim. `scripts/check-proof.sh` derives `proved.json`
from this table.
-/

namespace KGroup

structure Claim where
  name : String
  /-- A definition of `Statement.lean`, or `_` for a lemma that is stated where it is proved. -/
  statement : Prop
  proof : statement
  /-- False if the claim has a bound on rounds that is not proved. -/
  whole : Bool := true
  assumes : List String := []

def claims : List Claim := [
  { name := "spanning-tree", statement := TreeTheorem, proof := Spanning.tree_theorem }
]

end KGroup
