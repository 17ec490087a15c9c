import KGroup.Rules

/-!
# The model, and Theorem 2

The statements are in the last section, and the rest of the file defines their terms. The rules are in `Rules.lean`,
written over `Algebra.lean`. `Composition.lean` states Theorem 1, and `Claims.lean` names the proof of each statement.
-/

namespace KGroup

/-! ## Networks -/

/-- There is a path from `v` to `u` of at most `d` edges, all of whose processes are in `S`. -/
inductive Path (nbrs : Nat → List Nat) (S : Nat → Prop) : Nat → Nat → Nat → Prop
  | here {v d} : S v → Path nbrs S v v d
  | step {v w u d} : S v → w ∈ nbrs v → Path nbrs S w u d → Path nbrs S v u (d + 1)

/-- A connected undirected graph on two or more distinct identifiers. -/
structure Network where
  nodes : List Nat
  nbrs : Nat → List Nat
  distinct : nodes.Nodup
  two : 2 ≤ nodes.length
  closed : ∀ v w, w ∈ nbrs v → w ∈ nodes
  symm : ∀ v w, w ∈ nbrs v → v ∈ nbrs w
  irrefl : ∀ v, v ∉ nbrs v
  connected : ∀ v ∈ nodes, ∀ u ∈ nodes, ∃ d, Path nbrs (· ∈ nodes) v u d

def Network.n (G : Network) : Nat := G.nodes.length

/-- The subgraph that `S` induces has diameter at most `d`. -/
def Network.Within (G : Network) (S : Nat → Prop) (d : Nat) : Prop :=
  ∀ v u, S v → S u → Path G.nbrs S v u d

/-- The network has diameter at most `D`. -/
def Network.Diameter (G : Network) (D : Nat) : Prop := G.Within (· ∈ G.nodes) D

/-- `parent` is a BFS tree: `depth` is the distance from `root`, and a parent is one step nearer. -/
structure Network.BfsTree (G : Network) (parent : Nat → Option Nat) (root : Nat) (depth : Nat → Nat) : Prop where
  root_mem : root ∈ G.nodes
  root_top : parent root = none ∧ depth root = 0
  up : ∀ v ∈ G.nodes, v ≠ root → ∃ w ∈ G.nbrs v, parent v = some w ∧ depth v = depth w + 1
  shortest : ∀ v, ∀ w ∈ G.nbrs v, depth v ≤ depth w + 1

/-- Every label is a process, and equal labels form a group. Each has diameter at most `k`, and the union of any two
has not. -/
def Network.MinimalGrouping (G : Network) (k : Nat) (label : Nat → Nat) : Prop :=
  ∀ v ∈ G.nodes, label v ∈ G.nodes ∧ ∀ u ∈ G.nodes,
    G.Within (fun w => w ∈ G.nodes ∧ (label w = label v ∨ label w = label u)) k ↔ label v = label u

def Network.groupCount (G : Network) (label : Nat → Nat) : Nat := (G.nodes.map label).eraseDups.length

/-! ## Executions -/

/-- A state for each process. -/
abbrev Config (σ : Type) := Nat → σ

/-- The state that a process would move to, or `none` if it is not enabled. -/
abbrev Algorithm (σ : Type) := Config σ → Nat → Option σ

def Enabled {σ : Type} (G : Network) (A : Algorithm σ) (c : Config σ) (v : Nat) : Prop :=
  v ∈ G.nodes ∧ (A c v).isSome

def Terminal {σ : Type} (G : Network) (A : Algorithm σ) (c : Config σ) : Prop := ∀ v, ¬ Enabled G A c v

/-- An execution under the distributed daemon: at time `t`, any enabled processes move together, all reading
`cfg t`. A step may be empty, so an execution that ends just repeats its last configuration. -/
structure Execution {σ : Type} (G : Network) (A : Algorithm σ) where
  cfg : Nat → Config σ
  moves : Nat → Nat → Prop
  move : ∀ t v, moves t v → v ∈ G.nodes ∧ A (cfg t) v = some (cfg (t + 1) v)
  stay : ∀ t v, ¬ moves t v → cfg (t + 1) v = cfg t v

namespace Execution
variable {σ : Type} {G : Network} {A : Algorithm σ} (e : Execution G A)

/-- Weak fairness: no process stays enabled for ever without moving. -/
def Fair : Prop := ∀ v t, ∃ t', t ≤ t' ∧ (e.moves t' v ∨ ¬ Enabled G A (e.cfg t') v)

/-- The time from `s` to `t` holds a whole round: every process has moved, or has been seen disabled. -/
def Round (s t : Nat) : Prop :=
  s ≤ t ∧ ∀ v, ∃ i, s ≤ i ∧ i ≤ t ∧ (i < t ∧ e.moves i v ∨ ¬ Enabled G A (e.cfg i) v)

/-- The time from `s` to `t` holds at least `r` whole rounds. -/
def Rounds : Nat → Nat → Nat → Prop
  | 0, s, t => s ≤ t
  | r + 1, s, t => ∃ m, e.Round s m ∧ Rounds r m t

/-- The execution is over once it has had `r` rounds. -/
def EndsWithin (r : Nat) : Prop := ∀ t, e.Rounds r 0 t → Terminal G A (e.cfg t)

end Execution

/-! ## The loop (Table 1) -/

/-- What `v` sees of `c`, given everyone's parent. -/
def view {σ : Type} (G : Network) (parent : Nat → Option Nat) (c : Config σ) (v : Nat) : View σ where
  id := v
  vars := c v
  nbrs := (G.nbrs v).map fun w => ⟨w, c w⟩
  parent := parent v
  children := (G.nbrs v).filter fun w => parent w == some v

/-- A, E and P, over variables of any type, with the copy of the outputs of A. -/
structure Parts (σ : Type) where
  A : View σ → Option σ
  E : View σ → Bool
  P : View σ → Option σ
  copy : σ → σ
  copyDiffers : σ → Bool

/-- The spanning tree by itself. -/
def bfs (G : Network) : Algorithm Tree :=
  fun c v => ((Bfs.lines (view G (fun _ => none) c v)).find? (·.guard)).map (·.next)

structure State (σ : Type) where
  tree : Tree
  wave : Wave
  vars : σ

/-- The line of the loop that `v` would run, with the state that results. -/
def loopLine {σ : Type} (G : Network) (X : Parts σ) (c : Config (State σ)) (v : Nat) : Option (String × State σ) :=
  let parent w := (c w).tree.parent
  let inner := view G parent (fun w => (c w).vars) v
  let tree := bfs G (fun w => (c w).tree) v
  let inside : Inside :=
    ⟨tree.isSome, X.E inner, (X.A inner).isSome, (X.P inner).isSome, X.copyDiffers (c v).vars⟩
  ((Loop.lines inside (view G parent (fun w => (c w).wave) v)).find? (·.guard)).map fun line =>
    let s := { c v with wave := line.next }
    (line.label, match line.runs with
      | .nothing => s
      | .bfs => { s with tree := tree.getD s.tree }
      | .a => { s with vars := (X.A inner).getD s.vars }
      | .p => { s with vars := (X.P inner).getD s.vars }
      | .copy => { s with vars := X.copy s.vars })

/-- Loop(A, E, P). -/
def loop {σ : Type} (G : Network) (X : Parts σ) : Algorithm (State σ) :=
  fun c v => (loopLine G X c v).map (·.2)

/-! ## k-grouping (Tables 3 to 7) -/

/-- The enabled action with the lowest label. -/
def firstOf (actions : List Action) (v : View Vars) : Option Vars :=
  (actions.find? (·.enabled v)).map (·.run v)

/-- Merge, E and Init. -/
def grouping (k : Nat) : Parts Vars where
  A := firstOf (Grouping.mergeActions k)
  E v := (Grouping.clauses k v).any (!·.2)
  P := firstOf (Grouping.initActions k)
  copy := Vars.copy
  copyDiffers := Vars.copyDiffers

/-- The output of a process. -/
def groupOf (c : Config (State Vars)) (v : Nat) : Nat := (c v).vars.scalar .group

/-- Every colour is one of the five. Nothing else is asked of a configuration, except by the bound on space. -/
def Coloured (G : Network) (c : Config (State Vars)) : Prop := ∀ v ∈ G.nodes, (c v).wave.cl ≤ 4

/-! ## Ranges and bits -/

/-- The tree's variables hold only identifiers in `Id`, and numbers up to `L`. -/
def Tree.Fits (Id : Nat → Prop) (L : Nat) (s : Tree) : Prop :=
  Id s.leader ∧ Id s.par ∧ (∀ p, s.parent = some p → Id p) ∧ s.level ≤ L ∧ s.depth ≤ L

/-- The seven arrays of distances. The other twelve hold identifiers. -/
def distanceArrays : List Arr := [.dist, .mergeD, .stampD, .groupD, .mergeDC, .stampDC, .groupDC]

def identifierArrays : List Arr :=
  [.border, .far, .target, .stamp1, .stamp2, .groups, .borderC, .farC, .targetC, .stamp1C, .stamp2C, .groupsC]

/-- Identifiers are at most `I`, a height at most k/2, and distances at most 2k + 1. ⊥ always fits. -/
structure Vars.Fits (I k : Nat) (s : Vars) : Prop where
  domain : s.domain.Nodup ∧ ∀ u ∈ s.domain, u ≤ I
  scalar : ∀ x, s.scalar x ≤ if x = .height then k / 2 else I
  array : ∀ x u, (s.get x u).toNat ≤ if x ∈ distanceArrays then 2 * k + 1 else I

/-- Every variable is in its range. The tree's `level` and `depth` are at most `L`. -/
def State.Fits (I L k : Nat) (s : State Vars) : Prop := s.tree.Fits (· ≤ I) L ∧ s.wave.cl ≤ 4 ∧ s.vars.Fits I k

/-- The bits of a field that holds ⊥ or a number up to `m`. -/
def width (m : Nat) : Nat := (m + 1).log2 + 1

/-- The bits that a state fills. Status, colour, mode and reset flag take 7, and each entry has 6 flags. -/
def State.bits : State Vars → Nat
  | ⟨t, _, s⟩ =>
    let fields (l : List Nat) := (l.map width).sum
    7 + fields [t.leader, t.par, t.parent.getD 0, t.level, t.depth] +
      fields ([.height, .initGroup, .group, .groupC].map s.scalar) +
      (s.domain.map fun u => 6 + fields (u :: (distanceArrays ++ identifierArrays).map fun x => (s.get x u).toNat)).sum

/-- O(entries · log(I + L + k)). -/
def bitBound (entries I L k : Nat) : Nat :=
  7 + 6 * width I + 2 * width L + width (k / 2) + entries * (6 + 13 * width I + 7 * width (2 * k + 1))

/-- The processes and the false identifiers in their domains: the paper's n + n_false. -/
def named (G : Network) (c : Config (State Vars)) : List Nat :=
  (G.nodes ++ G.nodes.flatMap fun v => (c v).vars.domain).eraseDups

/-! ## THEOREM 2 -/

/-- O(nD/k + n + k), as D can be taken below n. Division rounds down. -/
def roundBound (n D k : Nat) : Nat := (2 * n / k + 1) * (60 * D + 400 * k + 600) + 15 * n + 34 * D

def Silence : Prop := ∀ (G : Network) k, 1 ≤ k → ∀ e : Execution G (loop G (grouping k)),
  Coloured G (e.cfg 0) → e.Fair → ∃ t, Terminal G (loop G (grouping k)) (e.cfg t)

def RoundBound : Prop := ∀ (G : Network) k D, 1 ≤ k → G.Diameter D → ∀ e : Execution G (loop G (grouping k)),
  Coloured G (e.cfg 0) → e.Fair → e.EndsWithin (roundBound G.n D k)

def Legitimacy : Prop := ∀ (G : Network) k, 1 ≤ k → ∀ c,
  Coloured G c → Terminal G (loop G (grouping k)) c → G.MinimalGrouping k (groupOf c)

def GroupCount : Prop := ∀ (G : Network) k, 1 ≤ k → ∀ c,
  Coloured G c → Terminal G (loop G (grouping k)) c → G.groupCount (groupOf c) ≤ 2 * G.n / k + 1

/-- The four together. The rounds do pass, and from then on the algorithm is silent, in few and minimal groups. -/
def Theorem2 : Prop := ∀ (G : Network) k D, 1 ≤ k → G.Diameter D → ∀ e : Execution G (loop G (grouping k)),
  Coloured G (e.cfg 0) → e.Fair →
    (∃ t, e.Rounds (roundBound G.n D k) 0 t) ∧ ∀ t, e.Rounds (roundBound G.n D k) 0 t →
      Terminal G (loop G (grouping k)) (e.cfg t) ∧ G.MinimalGrouping k (groupOf (e.cfg t)) ∧
        G.groupCount (groupOf (e.cfg t)) ≤ 2 * G.n / k + 1

/-- Variables that start in their ranges stay there, except that levels can grow by n(n + 2), and no identifier enters a
domain from nowhere. -/
def Space : Prop := ∀ (G : Network) k I L (e : Execution G (loop G (grouping k))),
  (∀ v ∈ G.nodes, v ≤ I ∧ (e.cfg 0 v).Fits I L k) → ∀ t, ∀ v ∈ G.nodes,
    (e.cfg t v).Fits I (L + G.n * (G.n + 2)) k ∧ (e.cfg t v).vars.domain ⊆ named G (e.cfg 0) ∧
      (e.cfg t v).bits ≤ bitBound (named G (e.cfg 0)).length I (L + G.n * (G.n + 2)) k

/-- No theorem here is empty: there are networks, each has a diameter and a BFS tree, and every configuration of every
algorithm starts a fair execution. -/
def HypothesesCanBeMet : Prop := Nonempty Network ∧ ∀ G : Network,
  (∃ D, G.Diameter D) ∧ (∃ parent root depth, G.BfsTree parent root depth) ∧
  ∀ (σ : Type) (A : Algorithm σ) c, ∃ e : Execution G A, e.cfg 0 = c ∧ e.Fair

end KGroup
