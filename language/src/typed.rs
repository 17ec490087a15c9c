//! The typed tree, from which the evaluator and every translator work. It may change in any release.
//!
//! Names are resolved and macros expanded. An expression is an index into its [`Program`].

use std::cmp::Ordering;

use crate::Program;
pub use crate::source::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Expr(pub(crate) u32);

#[derive(Debug)]
pub struct Node {
    pub op: Op,
    pub ty: Type,
    pub span: Span,
}

impl std::ops::Index<Expr> for Program {
    type Output = Node;

    #[inline]
    fn index(&self, expr: Expr) -> &Node {
        &self.nodes[expr.0 as usize]
    }
}

impl Program {
    /// Every expression. Those in a macro come once for each use of it.
    pub fn expressions(&self) -> impl Iterator<Item = Expr> + use<> {
        (0..self.nodes.len() as u32).map(Expr)
    }

    /// What `expr` stands for, past macros, their arguments and labels.
    #[inline]
    pub fn bare(&self, mut expr: Expr) -> Expr {
        while let Op::Macro { body: inner, .. } | Op::Argument(_, inner) | Op::Label(_, inner) =
            self[expr].op
        {
            expr = inner;
        }
        expr
    }

    /// If `items` is a generator over `V` inside no other, so that a process's share in it depends
    /// only on states: its further clauses, and its item.
    pub(crate) fn shares(&self, items: Expr) -> Option<(&[Clause], Expr)> {
        let Op::Generator { clauses, item, distinct: false } = &self[self.bare(items)].op else {
            return None;
        };
        let [Clause::For { slot: 0, items, .. }, rest @ ..] = &clauses[..] else { return None };
        matches!(self[*items].op, Op::Everyone).then_some((rest, *item))
    }
}

impl Op {
    /// Whether the daemon or chance picks its value.
    pub(crate) fn is_pick(&self) -> bool {
        matches!(self, Self::Choose(_) | Self::Random(_) | Self::Coin(_))
    }
}

/// A value of any sort may be `none` as well. Where that matters, it is found out on evaluation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    One(Sort),
    /// A set, a range or a generator.
    Many(Sort),
    /// The name of a variable, on its way through a macro.
    Variable(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sort {
    Int,
    Fraction,
    Bool,
    /// A bit for each of the program's symbols that it may be.
    Symbol(u128),
    Process(Reach),
    Id,
    /// Only `none`, or the items of `{}`.
    None,
}

/// How far a process may be from the one that runs the rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Reach {
    Own,
    Near,
    Far,
}

#[derive(Debug)]
pub enum Op {
    Number(i64),
    Truth(bool),
    None,
    Symbol(usize),
    Param(usize),
    Size(Size),
    /// `v`
    Me,
    /// The variable in this slot. Slots are numbered by depth, from the outermost binder.
    Bound(usize),
    /// `V`
    Everyone,
    Variable(usize),
    /// A variable of a process, other than an array.
    Read(Expr, usize),
    /// `array` is an [`Op::Variable`], perhaps as the argument of a macro.
    Entry {
        process: Expr,
        array: Expr,
        key: Expr,
    },
    Place(Expr, Place),
    Port(Expr, Expr),
    Distance(Expr, Expr),
    /// Whether a rule of this layer is enabled at the process.
    Enabled(Expr, usize),
    Not(Expr),
    Logic(Connective, Expr, Expr),
    /// Both operands have one sort.
    Arithmetic(Arithmetic, Expr, Expr),
    Abs(Expr),
    ToFraction(Expr),
    /// A chain such as `a < b <= c`, whose operands have one sort.
    Compare(Expr, Vec<(Relation, Expr)>),
    Member(Expr, Expr),
    If {
        condition: Expr,
        then: Expr,
        otherwise: Expr,
    },
    Range {
        start: Expr,
        end: Expr,
        step: Expr,
    },
    Set(Vec<Expr>),
    Union(Expr, Expr),
    Generator {
        clauses: Vec<Clause>,
        item: Expr,
        distinct: bool,
    },
    Fold {
        fold: Fold,
        items: Expr,
        default: Option<Expr>,
    },
    Choose(Expr),
    Random(Expr),
    Coin(Expr),
    /// An argument that chooses or draws, and so is evaluated once.
    Let {
        slot: usize,
        value: Expr,
        body: Expr,
    },
    /// It means `body`, in which each use of an argument is an [`Op::Argument`].
    Macro {
        index: usize,
        args: Vec<Expr>,
        body: Expr,
    },
    Argument(usize, Expr),
    Label(String, Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Processes,
    Edges,
    Diameter,
    MaxDegree,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    Neighbours,
    Degree,
    IsRoot,
    Id,
    Pred,
    Succ,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    Min,
    Max,
    Sum,
    Count,
    Any,
    All,
}

#[derive(Debug)]
pub enum Clause {
    For { slot: usize, name: String, items: Expr },
    If(Expr),
}

/// A parameter, or a variant, which is a parameter that is true or false.
#[derive(Debug)]
pub struct Param {
    pub name: String,
    pub default: Expr,
}

#[derive(Debug)]
pub struct Macro {
    pub name: String,
    pub parameters: Vec<String>,
}

#[derive(Debug)]
pub struct Variable {
    pub name: String,
    pub span: Span,
    pub type_span: Span,
    pub values: Values,
    pub or_none: bool,
    /// A number outside the range is stored as `none`.
    pub else_none: bool,
    /// For an array, the variable that holds its keys.
    pub keys: Option<usize>,
}

#[derive(Debug)]
pub enum Values {
    Range(Expr, Option<Expr>),
    Bool,
    Symbols(Vec<usize>),
    Neighbour,
    Id,
    /// With the condition under which arrays keep entries outside the set.
    Ids(Option<Expr>),
}

#[derive(Debug, Default)]
pub struct Layer {
    pub name: String,
    pub rules: Vec<Rule>,
    pub priority: Option<Priority>,
}

#[derive(Debug)]
pub struct Priority {
    /// Places in [`Layer::rules`], from the highest priority to the lowest.
    pub order: Vec<usize>,
    /// If this holds, the order is that of the file.
    pub unless: Option<Expr>,
}

#[derive(Debug)]
pub struct Rule {
    pub name: String,
    pub span: Span,
    /// Without one, the rule is enabled when it would change something.
    pub guard: Option<Expr>,
    pub runs: Option<usize>,
    /// Each variable with its value. For an array, slot 0 holds the key.
    pub assignments: Vec<(usize, Expr)>,
    /// Whether an assignment chooses or draws.
    pub(crate) picks: bool,
}

/// A claim of a file.
#[derive(Debug)]
pub struct Claim {
    pub name: &'static str,
    pub span: Span,
    pub goal: Goal,
    pub closed: bool,
    pub ensuring: Vec<Expr>,
    pub assuming: Vec<Expr>,
    pub until: Vec<Expr>,
    pub within: Vec<(Expr, Unit)>,
}

#[derive(Clone, Copy, Debug)]
pub enum Goal {
    Terminates,
    Reaches(Expr),
    Stabilizes(Expr),
    Always(Expr),
    /// Slot 0 holds the process.
    Recurs(Expr),
    Decreases(Expr),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Connective {
    And,
    Or,
    Implies,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Quotient,
    Remainder,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Relation {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Relation {
    pub(crate) fn is_order(self) -> bool {
        !matches!(self, Self::Equal | Self::Unequal)
    }

    #[inline]
    pub(crate) fn holds(self, order: Ordering) -> bool {
        match self {
            Self::Equal => order.is_eq(),
            Self::Unequal => order.is_ne(),
            Self::Less => order.is_lt(),
            Self::AtMost => order.is_le(),
            Self::Greater => order.is_gt(),
            Self::AtLeast => order.is_ge(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Rounds,
    Steps,
    Moves,
}

impl Unit {
    pub(crate) fn name(self) -> &'static str {
        ["rounds", "steps", "moves"][self as usize]
    }
}
