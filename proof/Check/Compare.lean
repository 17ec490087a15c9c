import Check.Words

/-!
# The Lean rules against the Rust rules, step by step

Reads the lines that `properties/examples/steps.rs` prints, and works out every move and every broken clause of E from
the definitions that the theorems are about. Fails at the first difference, or if an action or a clause never occurred.
-/

open KGroup KGroup.Check

def numbered (letter : String) (actions : List Action) : List String :=
  (List.range actions.length).map fun i => s!"{letter}{i + 1}"

def firstLabel (letter : String) (actions : List Action) (v : View Vars) : String :=
  s!"{letter}{actions.findIdx (·.enabled v) + 1}"

/-- Every action of the loop, as in `L7:M3`, and every clause of E. -/
def everything : List String :=
  let blank := readState ("".pushn '0' 13)
  let alone {σ : Type} (s : σ) : View σ := ⟨⟨0, s⟩, [], none, []⟩
  (Grouping.clauses 1 (alone blank.vars)).map (·.1) ++
  (Loop.lines ⟨false, false, false, false, false⟩ (alone blank.wave)).flatMap fun line =>
    let under (labels : List String) := labels.map (s!"{line.label}:{·}")
    match line.runs with
    | .bfs => under ((Bfs.lines (alone blank.tree)).map (·.label))
    | .a => under (numbered "M" (Grouping.mergeActions 1))
    | .p => under (numbered "I" (Grouping.initActions 1))
    | _ => [line.label]

/-- The last four words for `v`, and the actions and clauses that occur in them. -/
def answer (G : Network) (k : Nat) (c : Config (State Vars)) (v : Nat) : List String × List String :=
  let X := grouping k
  let parent w := (c w).tree.parent
  let vars w := (c w).vars
  let inner := view G parent vars v
  let init := (alone G parent X.P vars v).map fun next =>
    (firstLabel "I" (Grouping.initActions k) inner, { c v with vars := next })
  let merge := (alone G parent X.A vars v).map fun next =>
    (firstLabel "M" (Grouping.mergeActions k) inner, { c v with vars := next })
  let whole := (loopLine G X c v).map fun (label, next) =>
    let within : Option String := match label with
      | "L1" => ((Bfs.lines (view G (fun _ => none) (fun w => (c w).tree) v)).find? (·.guard)).map (·.label)
      | "L7" => merge.map Prod.fst
      | "L8" => init.map Prod.fst
      | _ => none
    (within.elim label (s!"{label}:{·}"), next)
  let broken := (((Grouping.clauses k inner).filter (!·.2)).map (·.1)).mergeSort
  let moves := [whole, init, merge].map (·.elim "-" fun (label, next) => s!"{label}={writeState next}")
  (moves ++ [if broken.isEmpty then "-" else ",".intercalate broken], (whole.map (·.1)).toList ++ broken)

/-- What occurs in a configuration on which both sides agree. -/
def compareLine (line : String) : Except String (List String) := do
  let words := (line.trimAsciiEnd.copy.splitOn " ").toArray
  let #[some k] := decode words[0]! | throw "the line does not begin with k"
  unless words.size % 6 == 1 do throw "a process does not have six words"
  let processes := (List.range' 1 (words.size / 6) 6).map fun i => (words.extract i (i + 6)).toList
  let some G := readNetwork (processes.map fun own => (decode own[0]!).toList.map Val.toNat)
    | throw "this is no connected graph on two or more processes"
  let states := G.nodes.zip (processes.map (readState ·[1]!))
  let outside := readState ("".pushn '0' 13)
  let c v := (states.lookup v).getD outside
  (G.nodes.zip processes).flatMapM fun (v, own) => do
    unless writeState (c v) == own[1]! do throw s!"the state of process {v} is malformed"
    let (ours, occurring) := answer G k c v
    for (what, lean, rust) in ["the loop", "Init", "Merge", "E"].zip (ours.zip (own.drop 2)) do
      unless lean == rust do throw s!"{what} differs at process {v}\n  Lean: {lean}\n  Rust: {rust}"
    return occurring

def fail (why : String) : IO UInt32 := IO.eprintln s!"error: {why}" *> pure 1

def main (arguments : List String) : IO UInt32 := do
  let [some fewest] := arguments.map String.toNat? | fail "usage: compare FEWEST_CONFIGURATIONS < LINES"
  let input ← IO.getStdin
  let mut count := 0
  let mut times := Array.replicate everything.length 0
  repeat
    let line ← input.getLine
    if line.isEmpty then break
    count := count + 1
    match compareLine line with
    | .error why => return ← fail s!"configuration {count}: {why}\n{line}"
    | .ok occurring => for name in occurring do times := times.modify (everything.idxOf name) (· + 1)
  if count < fewest then return ← fail s!"there were {count} configurations, and {fewest} are needed"
  let tally := (everything.zip times.toList).mergeSort (·.2 ≤ ·.2)
  let missing := (tally.filter (·.2 == 0)).map (·.1)
  unless missing.isEmpty do return ← fail s!"these never occurred: {", ".intercalate missing}"
  let rarest := (tally.take 3).map fun (name, times) => s!"{name} {times} times"
  IO.println s!"Lean and Rust agree on {count} configurations, with all {tally.length} actions and clauses."
  IO.println s!"The rarest: {", ".intercalate rarest}."
  return 0
