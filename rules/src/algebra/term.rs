//! Formulas as trees. Equal trees are one object, so a term is cheap to copy and to compare.

use std::{
    collections::HashSet,
    hash::{Hash, Hasher},
    sync::{
        LazyLock, Mutex,
        atomic::{AtomicU32, Ordering},
    },
};

use crate::{Switch, Value, Variable, names::with_names};

/// What a term stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sort {
    /// A number, an identifier or ⊥.
    Num,
    Bool,
    Process,
    /// A set of neighbours.
    Processes,
    /// A subset of the domain.
    Ids,
    /// The name of an array of numbers.
    Array,
    /// The name of an array of flags.
    Flags,
}

with_names! {
    /// A variable of the tree or of the loop.
    #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
    pub enum Field as "field" {
        Leader = "leader",
        Par = "par",
        Level = "level",
        Status = "status",
        Depth = "depth",
        Parent = "parent",
        Colour = "cl",
        Mode = "mode",
        Reset = "rst",
    }
}

/// What the loop may ask of the algorithms inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Question {
    BfsEnabled,
    Error,
    AEnabled,
    PEnabled,
    CopyDiffers,
}

/// How the values over a set are combined. ⊥ is the greatest number; min ∅ = ⊥ and max ∅ = 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fold {
    Least,
    Greatest,
    All,
    Any,
}

/// The root of a term. The comments give the arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    Number(Value),
    /// A status or a mode, with its code.
    Named(&'static str, Value),
    Truth(bool),
    K,
    /// The process v that evaluates the formula.
    Me,
    /// The u of `x[u] ← χ(v, u)`.
    Entry,
    /// A parameter or a bound variable.
    Var(u32, Sort),
    Array(Variable),
    Ask(Question),
    /// (process)
    Id,
    /// (process)
    Scalar(Variable),
    /// (process)
    Field(Field),
    /// (process, array, index)
    Get,
    /// (process, array, index): the entry is neither ⊥ nor false.
    Is,
    Add,
    /// Stops at 0.
    Sub,
    Div,
    Mod,
    Min,
    Max,
    Eq,
    Lt,
    Le,
    Not,
    And,
    Or,
    Implies,
    /// (condition, then, otherwise)
    If,
    /// (as printed, as repaired)
    Repair(Switch),
    Neighbours,
    Parent,
    Children,
    Domain,
    /// (set, bound variable, test)
    Filter,
    Union,
    /// (element, set)
    Member,
    /// (set, bound variable, body)
    Fold(Fold),
    Call(&'static Definition),
}

/// A named function, such as Target(v).
#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Definition {
    pub name: &'static str,
    pub parameters: Vec<(&'static str, Term)>,
    pub body: Term,
}

#[derive(Debug, PartialEq, Eq, Hash)]
pub struct Node {
    pub op: Op,
    pub args: Vec<Term>,
    /// Bit i is set if the variable numbered i is free. The entry u counts as number 0.
    pub free: u16,
}

#[derive(Clone, Copy, Debug)]
pub struct Term(&'static Node);

impl Term {
    /// The variables of an expanded term are numbered up to this.
    pub const LAST_NUMBERED: u32 = 15;

    pub fn new(op: Op, args: impl Into<Vec<Term>>) -> Self {
        static NODES: LazyLock<Mutex<HashSet<&'static Node>>> = LazyLock::new(Mutex::default);
        let args: Vec<Term> = args.into();
        let free = match op {
            Op::Entry => 1,
            Op::Var(number @ ..=Self::LAST_NUMBERED, _) => 1 << number,
            Op::Filter | Op::Fold(_) => args[0].free | args[2].free & !args[1].free,
            _ => args.iter().fold(0, |free, arg| free | arg.free),
        };
        let node = Node { op, args, free };
        let mut nodes = NODES.lock().expect("nothing panics under this lock");
        Self(nodes.get(&node).copied().unwrap_or_else(|| {
            let node = &*Box::leak(Box::new(node));
            nodes.insert(node);
            node
        }))
    }

    /// A variable that occurs nowhere else.
    pub fn fresh(sort: Sort) -> Self {
        static NEXT: AtomicU32 = AtomicU32::new(1 << 16);
        Op::Var(NEXT.fetch_add(1, Ordering::Relaxed), sort).into()
    }

    /// `v.x` or `v.x[u]`, at the entry u.
    pub fn own(x: Variable) -> Self {
        let entry = [Op::Me, Op::Array(x), Op::Entry].map(Self::from);
        match x.kind() {
            _ if !x.is_array() => Self::new(Op::Scalar(x), &entry[..1]),
            crate::Kind::Flag => Self::new(Op::Is, entry),
            _ => Self::new(Op::Get, entry),
        }
    }

    pub fn sort(self) -> Sort {
        use Op::*;
        match self.op {
            Var(_, sort) => sort,
            Me => Sort::Process,
            Array(x) if x.kind() == crate::Kind::Flag => Sort::Flags,
            Array(_) => Sort::Array,
            Truth(_) | Ask(_) | Is | Eq | Lt | Le | Not | And | Or | Implies | Member => Sort::Bool,
            Field(self::Field::Reset) | Fold(self::Fold::All | self::Fold::Any) => Sort::Bool,
            Neighbours | Parent | Children => Sort::Processes,
            Domain => Sort::Ids,
            Filter | Union | Repair(_) => self.args[0].sort(),
            If => self.args[1].sort(),
            Call(definition) => definition.body.sort(),
            _ => Sort::Num,
        }
    }

    /// The array that an expanded [`Op::Get`] reads.
    pub fn array(self) -> Variable {
        let Op::Array(x) = self.args[1].op else { panic!("the term is not expanded") };
        x
    }

    /// The variable that this term binds in its last argument.
    pub fn binds(self) -> Option<Term> {
        matches!(self.op, Op::Filter | Op::Fold(_)).then(|| self.args[1])
    }

    /// The same root over other arguments.
    pub fn map(self, change: impl FnMut(Term) -> Term) -> Self {
        Self::new(self.op, self.args.iter().copied().map(change).collect::<Vec<_>>())
    }

    /// Whether `test` holds of this term or of one inside it. It does not look into definitions.
    pub fn has(self, test: &impl Fn(Term) -> bool) -> bool {
        test(self) || self.args.iter().any(|arg| arg.has(test))
    }

    /// Whether `variable` occurs free.
    pub fn mentions(self, variable: Term) -> bool {
        match self.binds() {
            _ if variable.free != 0 => self.free & variable.free != 0,
            Some(bound) if bound == variable => self.args[0].mentions(variable),
            _ => self == variable || self.args.iter().any(|arg| arg.mentions(variable)),
        }
    }

    /// With `value` wherever `variable` is free.
    pub fn with(self, variable: Term, value: Term) -> Self {
        match self.binds() {
            _ if self == variable => value,
            _ if !self.mentions(variable) => self,
            Some(bound) if bound == variable => {
                Self::new(self.op, [self.args[0].with(variable, value), bound, self.args[2]])
            }
            _ => self.map(|arg| arg.with(variable, value)),
        }
    }

    /// The operands of a chain of `op`, such as the conjuncts of a conjunction.
    pub fn operands(self, op: Op) -> Vec<Term> {
        if self.op == op {
            self.args.iter().flat_map(|arg| arg.operands(op)).collect()
        } else {
            vec![self]
        }
    }
}

impl From<Op> for Term {
    fn from(op: Op) -> Self {
        Self::new(op, [])
    }
}

impl std::ops::Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        self.0
    }
}

impl PartialEq for Term {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self.0, other.0)
    }
}

impl Eq for Term {}

impl Hash for Term {
    fn hash<H: Hasher>(&self, state: &mut H) {
        std::ptr::hash(self.0, state);
    }
}
