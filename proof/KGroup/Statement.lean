import KGroup.Rules

/-!
# The model, and what is proved about it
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

/-- `root` has the least identifier. -/
def Network.First (G : Network) (root : Nat) : Prop := root ∈ G.nodes ∧ ∀ v ∈ G.nodes, root ≤ v

/-- `parent` is a BFS tree: `depth` is the distance from `root`, and a parent is one step nearer. -/
structure Network.BfsTree (G : Network) (parent : Nat → Option Nat) (root : Nat) (depth : Nat → Nat) : Prop where
  root_mem : root ∈ G.nodes
  root_top : parent root = none ∧ depth root = 0
  up : ∀ v ∈ G.nodes, v ≠ root → ∃ w ∈ G.nbrs v, parent v = some w ∧ depth v = depth w + 1
  shortest : ∀ v, ∀ w ∈ G.nbrs v, depth v ≤ depth w + 1

/-- Equal labels form a group. Each has diameter at most `k`, and the union of any two has not. -/
def Network.MinimalGrouping (G : Network) (k : Nat) (label : Nat → Nat) : Prop :=
  ∀ v ∈ G.nodes, ∀ u ∈ G.nodes,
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

/-- A or P by itself, on a fixed tree. -/
def alone {σ : Type} (G : Network) (parent : Nat → Option Nat) (X : View σ → Option σ) : Algorithm σ :=
  fun c v => X (view G parent c v)

/-- The spanning tree by itself. -/
def bfs (G : Network) : Algorithm Tree :=
  fun c v => ((Bfs.lines (view G (fun _ => none) c v)).find? (·.guard)).map (·.next)

/-- From any configuration, the spanning tree ends within 3n + 2D + 2 rounds. It ends only in the BFS tree of the
least identifier, in which each process has the least parent that it can have. -/
def TreeTheorem : Prop := ∀ G : Network,
  (∀ D, G.Diameter D → ∀ e : Execution G (bfs G), e.EndsWithin (3 * G.n + 2 * D + 2)) ∧
  ∀ c, Terminal G (bfs G) c → ∃ root, G.First root ∧ G.BfsTree (fun v => (c v).parent) root (fun v => (c v).depth) ∧
    ∀ v p, (c v).parent = some p → ∀ w ∈ G.nbrs v, (c v).depth = (c w).depth + 1 → p ≤ w

/-- No theorem here is empty: there are networks, each has a diameter and a BFS tree, and every configuration of every
algorithm starts a fair execution. -/
def HypothesesCanBeMet : Prop := Nonempty Network ∧ ∀ G : Network,
  (∃ D, G.Diameter D) ∧ (∃ parent root depth, G.BfsTree parent root depth) ∧
  ∀ (σ : Type) (A : Algorithm σ) c, ∃ e : Execution G A, e.cfg 0 = c ∧ e.Fair

/-- The tree's variables hold only identifiers in `Id`, and numbers up to `L`. -/
def Tree.Fits (Id : Nat → Prop) (L : Nat) (s : Tree) : Prop :=
  Id s.leader ∧ Id s.par ∧ (∀ p, s.parent = some p → Id p) ∧ s.level ≤ L ∧ s.depth ≤ L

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

/-! ## What Theorem 1 asks of A, E and P (Section 3.1) -/

namespace Parts
variable {σ : Type} (X : Parts σ) (G : Network) (parent : Nat → Option Nat)

def NoError (c : Config σ) : Prop := ∀ v ∈ G.nodes, X.E (view G parent c v) = false

def copied (c : Config σ) : Config σ := fun v => if v ∈ G.nodes then X.copy (c v) else c v

/-- Cgoal. -/
def Goal (c : Config σ) : Prop :=
  X.NoError G parent c ∧ (∀ v ∈ G.nodes, X.copyDiffers (c v) = false) ∧ Terminal G (alone G parent X.A) c

/-- From `c`, A and the copy in turn reach Cgoal within `l` executions of A and `r` rounds in all. -/
def Converges : (l r : Nat) → Config σ → Prop
  | 0, _, _ => False
  | l + 1, r, c => ∀ e : Execution G (alone G parent X.A), e.cfg 0 = c → e.Fair →
    ∃ first ≤ r, e.EndsWithin first ∧ ∀ t, Terminal G (alone G parent X.A) (e.cfg t) →
      X.Goal G parent (e.cfg t) ∨ Converges l (r - first) (X.copied G (e.cfg t))

/-- The same without bounds: every fair execution of A ends, and no sequence of them avoids Cgoal for ever. -/
inductive ConvergesUntimed : Config σ → Prop
  | intro {c}
    (ends : ∀ e : Execution G (alone G parent X.A), e.cfg 0 = c → e.Fair →
      ∃ t, Terminal G (alone G parent X.A) (e.cfg t))
    (next : ∀ e : Execution G (alone G parent X.A), e.cfg 0 = c → e.Fair → ∀ t,
      Terminal G (alone G parent X.A) (e.cfg t) → ¬ X.Goal G parent (e.cfg t) →
      ConvergesUntimed (X.copied G (e.cfg t))) : ConvergesUntimed c

/-- The requirements that do not ask for anything to end. -/
structure Safety (Legitimate : Config σ → Prop) : Prop where
  /-- E reads no output of A. -/
  errorIgnoresA : ∀ e : Execution G (alone G parent X.A), ∀ t, ∀ v ∈ G.nodes,
    X.E (view G parent (e.cfg t) v) = X.E (view G parent (e.cfg 0) v)
  shiftableConvergence : ∀ c, X.NoError G parent c → Terminal G (alone G parent X.A) c →
    X.NoError G parent (X.copied G c)
  correctness : ∀ c, X.Goal G parent c → Legitimate c

/-- The paper's requirements, with its bounds T_P, R_A and L_A. -/
structure Requirements (Legitimate : Config σ → Prop) (TP RA LA : Nat) : Prop
    extends X.Safety G parent Legitimate where
  initialization : ∀ e : Execution G (alone G parent X.P), e.Fair →
    e.EndsWithin TP ∧ ∀ t, Terminal G (alone G parent X.P) (e.cfg t) → X.NoError G parent (e.cfg t)
  loopConvergence : ∀ c, X.NoError G parent c → X.Converges G parent LA RA c

/-- The paper's requirements without the bounds. -/
structure RequirementsUntimed (Legitimate : Config σ → Prop) : Prop extends X.Safety G parent Legitimate where
  initialization : ∀ e : Execution G (alone G parent X.P), e.Fair →
    ∃ t, Terminal G (alone G parent X.P) (e.cfg t) ∧ X.NoError G parent (e.cfg t)
  loopConvergence : ∀ c, X.NoError G parent c → X.ConvergesUntimed G parent c

end Parts

/-! ## Theorem 1 -/

/-- The loop has ended in Cfinal: on a BFS tree, in Cgoal, and with colour 3, mode A and no flag everywhere. -/
structure Parts.Ended {σ : Type} (X : Parts σ) (G : Network) (Legitimate : Config σ → Prop) (c : Config (State σ)) :
    Prop where
  terminal : Terminal G (loop G X) c
  tree : ∃ root depth, G.BfsTree (fun v => (c v).tree.parent) root depth
  goal : X.Goal G (fun v => (c v).tree.parent) fun v => (c v).vars
  waves : ∀ v ∈ G.nodes, (c v).wave = ⟨3, .A, false⟩
  legitimate : Legitimate fun v => (c v).vars

/-- If A, E and P meet the requirements on every BFS tree, every fair execution of the loop ends, from any
configuration whose colours are in range, within O(n + T_P + R_A + L_A D) rounds. -/
def Theorem1 : Prop := ∀ (σ : Type) (G : Network) (X : Parts σ) Legitimate (D TP RA LA : Nat), G.Diameter D →
  (∀ parent root depth, G.BfsTree parent root depth → X.Requirements G parent Legitimate TP RA LA) →
  ∀ e : Execution G (loop G X), e.Fair → (∀ v ∈ G.nodes, (e.cfg 0 v).wave.cl ≤ 4) →
    ∀ t, e.Rounds (3 * G.n + 2 * TP + 3 * RA + 10 * (LA * (D + 1)) + 40 * D + 25) 0 t → X.Ended G Legitimate (e.cfg t)

/-- The loop also ends if the requirements are met without bounds. -/
def Theorem1Untimed : Prop := ∀ (σ : Type) (G : Network) (X : Parts σ) Legitimate,
  (∀ parent root depth, G.BfsTree parent root depth → X.RequirementsUntimed G parent Legitimate) →
  ∀ e : Execution G (loop G X), e.Fair → (∀ v ∈ G.nodes, (e.cfg 0 v).wave.cl ≤ 4) →
    ∃ t, X.Ended G Legitimate (e.cfg t)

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

end KGroup
