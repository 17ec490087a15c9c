/-!
# What the rules are written over

The variables of a process, what it can see of its neighbours, and the few operations that the generated
`Rules.lean` uses. A process is named by its identifier.
-/

namespace KGroup

/-- A number, an identifier, or ⊥ (`none`). ⊥ is greater than every number, and arithmetic on it gives ⊥. -/
abbrev Val := Option Nat

namespace Val

def lift (f : Nat → Nat → Nat) : Val → Val → Val
  | some a, some b => some (f a b)
  | _, _ => none

def add := lift (· + ·)
def sub := lift (· - ·)
def div := lift (· / ·)
def mod := lift (· % ·)

def le : Val → Val → Bool
  | _, none => true
  | none, some _ => false
  | some a, some b => a ≤ b

def lt (a b : Val) : Bool := !le b a
def min (a b : Val) : Val := if le a b then a else b
def max (a b : Val) : Val := if le a b then b else a

/-- The paper's f: a value above the range is stored as ⊥. -/
def upTo (limit a : Val) : Val := if le a limit then a else none

/-- For a variable that cannot hold ⊥. -/
def toNat (a : Val) : Nat := a.getD 0

end Val

/-- The least `f a` with `a ∈ l` and `X a`; min ∅ = ⊥. -/
def leastOf {α : Type} (l : List α) (X : α → Bool) (f : α → Val) : Val :=
  l.foldr (fun a rest => if X a then Val.min (f a) rest else rest) none

/-- The greatest; max ∅ = 0. -/
def greatestOf {α : Type} (l : List α) (X : α → Bool) (f : α → Val) : Val :=
  l.foldr (fun a rest => if X a then Val.max (f a) rest else rest) (some 0)

/-- A set is given by its test. -/
def every {α : Type} (_ : α) : Bool := true
def either {α : Type} (X Y : α → Bool) (a : α) : Bool := X a || Y a

/-! ## What a process sees -/

structure Peer (σ : Type) where
  id : Nat
  vars : σ

/-- A process, its neighbours, and which of them are its parent and children in the BFS tree. -/
structure View (σ : Type) extends Peer σ where
  nbrs : List (Peer σ)
  parent : Option Nat
  children : List Nat

namespace View
variable {σ : Type} (v : View σ)

def isParent (w : Peer σ) : Bool := v.parent == some w.id
def isChild (w : Peer σ) : Bool := v.children.contains w.id

def least (X : Peer σ → Bool) (f : Peer σ → Val) : Val := leastOf v.nbrs X f
def greatest (X : Peer σ → Bool) (f : Peer σ → Val) : Val := greatestOf v.nbrs X f
def all (X p : Peer σ → Bool) : Bool := v.nbrs.all fun w => !X w || p w
def any (X p : Peer σ → Bool) : Bool := v.nbrs.any fun w => X w && p w

end View

/-! ## The tree and the loop -/

inductive Status | C | EB | EF
  deriving DecidableEq

structure Tree where
  leader : Nat
  par : Nat
  level : Nat
  status : Status
  depth : Nat
  parent : Option Nat
  deriving DecidableEq

inductive Mode | A | P
  deriving DecidableEq

structure Wave where
  cl : Nat
  mode : Mode
  rst : Bool
  deriving DecidableEq

/-- What the loop asks of the algorithms inside it, at one process. -/
structure Inside where
  bfsEnabled : Bool
  error : Bool
  aEnabled : Bool
  pEnabled : Bool
  copyDiffers : Bool

inductive Runs | nothing | bfs | a | p | copy
  deriving DecidableEq

/-- A guarded action: when `guard` holds, take the values `next` and carry out `runs`. -/
structure Line (σ : Type) where
  label : String
  guard : Bool
  next : σ
  runs : Runs

/-! ## Init and Merge (Table 2). A name that ends in `C` is a copying variable. -/

inductive Scalar | height | initGroup | group | groupC
  deriving DecidableEq

inductive Arr
  | dist | border | far | target | mergeD | stamp1 | stampD | stamp2 | groups | groupD
  | borderC | farC | targetC | mergeDC | stamp1C | stampDC | stamp2C | groupsC | groupDC
  deriving DecidableEq

inductive Flags | merging | stampON | prior | mergingC | stampONC | priorC
  deriving DecidableEq

structure Vars where
  domain : List Nat
  scalar : Scalar → Nat
  array : Arr → Nat → Val
  flags : Flags → Nat → Bool

namespace Vars

def knows (s : Vars) : Val → Bool
  | some u => s.domain.contains u
  | none => false

/-- `x[u]`, which is ⊥ outside the domain. -/
def get (s : Vars) (x : Arr) : Val → Val
  | some u => if s.domain.contains u then s.array x u else none
  | none => none

/-- `x[u]`, which is false outside the domain. -/
def is (s : Vars) (x : Flags) : Val → Bool
  | some u => s.domain.contains u && s.flags x u
  | none => false

end Vars

/-- The output of Merge that a variable copies. -/
def Arr.original : Arr → Option Arr
  | borderC => border | farC => far | targetC => target | mergeDC => mergeD | stamp1C => stamp1
  | stampDC => stampD | stamp2C => stamp2 | groupsC => groups | groupDC => groupD
  | _ => none

def Flags.original : Flags → Option Flags
  | mergingC => merging | stampONC => stampON | priorC => prior
  | _ => none

/-- x̄ ← x for every output x of Merge. -/
def Vars.copy (s : Vars) : Vars where
  domain := s.domain
  scalar x := s.scalar (if x = .groupC then .group else x)
  array x := s.array (x.original.getD x)
  flags x := s.flags (x.original.getD x)

/-- x̄ ≠ x for some output x of Merge. -/
def Vars.copyDiffers (s : Vars) : Bool :=
  s.scalar .groupC != s.scalar .group || s.domain.any fun u =>
    [Arr.borderC, .farC, .targetC, .mergeDC, .stamp1C, .stampDC, .stamp2C, .groupsC, .groupDC].any
      (fun x => s.array x u != s.copy.array x u) ||
    [Flags.mergingC, .stampONC, .priorC].any fun x => s.flags x u != s.copy.flags x u

namespace View
variable (v : View Vars)

def leastIds (X : Val → Bool) (f : Val → Val) : Val :=
  leastOf v.vars.domain (fun u => X (some u)) fun u => f (some u)
def greatestIds (X : Val → Bool) (f : Val → Val) : Val :=
  greatestOf v.vars.domain (fun u => X (some u)) fun u => f (some u)
def allIds (X p : Val → Bool) : Bool := v.vars.domain.all fun u => !X (some u) || p (some u)
def anyIds (X p : Val → Bool) : Bool := v.vars.domain.any fun u => X (some u) && p (some u)

/-- The process, and every identifier in its domain or in a neighbour's. -/
def known : List Nat := v.id :: v.vars.domain ++ v.nbrs.flatMap (·.vars.domain)
def allKnown (p : Val → Bool) : Bool := v.known.all fun u => p (some u)

end View

/-- `x ← χ`, for each kind of variable. -/
inductive Action
  | domain (blanks writesDist : Bool) (χ : View Vars → Val → Bool) (dist : View Vars → Val → Val)
  | scalar (x : Scalar) (χ : View Vars → Val)
  | array (x : Arr) (χ : View Vars → Val → Val)
  | flags (x : Flags) (χ : View Vars → Val → Bool)

/-- An action is enabled when its variable differs from its formula. -/
def Action.enabled (v : View Vars) : Action → Bool
  | .domain _ _ χ _ => v.known.any fun u => v.vars.knows (some u) != χ v (some u)
  | .scalar x χ => v.vars.scalar x != (χ v).toNat
  | .array x χ => v.vars.domain.any fun u => v.vars.get x (some u) != χ v (some u)
  | .flags x χ => v.vars.domain.any fun u => v.vars.is x (some u) != χ v (some u)

/-- With `blanks`, an identifier enters the domain with ⊥ and false in every array.
With `writesDist`, the same move assigns `dist`. -/
def Action.run (v : View Vars) : Action → Vars
  | .domain blanks writesDist χ dist =>
    let kept u := !blanks || v.vars.domain.contains u
    { domain := (v.known.filter fun u => χ v (some u)).eraseDups
      scalar := v.vars.scalar
      array := fun x u => if writesDist && x = .dist then dist v (some u) else if kept u then v.vars.array x u else none
      flags := fun x u => kept u && v.vars.flags x u }
  | .scalar x χ => { v.vars with scalar := fun y => if y = x then (χ v).toNat else v.vars.scalar y }
  | .array x χ => { v.vars with array := fun y u => if y = x then χ v (some u) else v.vars.array y u }
  | .flags x χ => { v.vars with flags := fun y u => if y = x then χ v (some u) else v.vars.flags y u }

end KGroup
