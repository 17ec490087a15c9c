//! Rust code for one expanded formula.
//!
//! In the code, `v` is the process's view and `p` has k and the switches. One variable, the `lane`,
//! takes 16 values at once, and what depends on it is a vector. With sparse tables these are the
//! identifiers of `block`, which the process itself keeps at `here`.

use std::collections::HashMap;

use kgroup_rules::{
    algebra::{Field, Op, Sort, Term},
    variable::{BOTTOM, DOMAIN, Variable},
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Target {
    Tree,
    Dense,
    Sparse,
}

/// With more operations than this, a part is skipped when its value is not needed.
const WORTH_A_BRANCH: usize = 24;

pub struct Writer {
    pub target: Target,
    pub lane: Option<Term>,
    /// The folds over the domain that depend on no variable. Each becomes a function.
    pub shared: Vec<Term>,
    /// The sets that sparse tables gather from the domain: an element, its test, and its key.
    pub gathered: Vec<[Term; 3]>,
    /// The tests by which sparse tables sift the neighbours: a neighbour, and its test.
    pub sifted: Vec<[Term; 2]>,
    code: String,
    /// The Rust variables in scope.
    known: HashMap<Term, String>,
    count: usize,
}

pub fn variable(x: Variable) -> String {
    format!("Variable::at({})", x.index())
}

fn size(term: Term) -> usize {
    let own = if term.binds().is_some() { 8 } else { usize::from(!term.args.is_empty()) };
    own + term.args.iter().map(|&arg| size(arg)).sum::<usize>()
}

impl Writer {
    pub fn new(target: Target) -> Self {
        let (shared, gathered, sifted, code, known, count) = Default::default();
        Self { target, lane: None, shared, gathered, sifted, code, known, count }
    }

    /// A Rust block that ends in the expression that `inside` returns.
    pub fn block(&mut self, inside: impl FnOnce(&mut Self) -> String) -> String {
        let (code, known) = (std::mem::take(&mut self.code), self.known.clone());
        let result = inside(self);
        self.known = known;
        format!("{{\n{}{result}\n}}", std::mem::replace(&mut self.code, code))
    }

    /// As [`Self::block`], with `lane` as the variable that takes all values at once.
    pub fn across(&mut self, lane: Term, inside: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.lane.replace(lane);
        let block = self.block(|writer| {
            let block = if writer.target == Target::Sparse { "block" } else { "" };
            writer.bind(lane, &format!("Lanes::identifiers({block})"));
            inside(writer)
        });
        self.lane = outer;
        block
    }

    /// Names the value of a variable, and forgets what was computed from an earlier one.
    pub fn bind(&mut self, variable: Term, name: &str) {
        self.known.retain(|term, _| !term.mentions(variable));
        self.known.insert(variable, name.into());
    }

    pub fn fresh(&mut self) -> String {
        self.count += 1;
        format!("t{}", self.count)
    }

    pub fn varies(&self, term: Term) -> bool {
        self.lane.is_some_and(|lane| term.mentions(lane))
    }

    /// The Rust variable that holds `term`, which is computed here if it is not yet in scope.
    pub fn value(&mut self, term: Term) -> String {
        if let Some(name) = self.known.get(&term) {
            return name.clone();
        }
        let expression = self.expression(term);
        let name = self.fresh();
        self.code += &format!("let {name} = {expression};\n");
        self.known.insert(term, name.clone());
        name
    }

    /// `term` as a vector, whether or not it depends on the lane.
    pub fn lanes(&mut self, term: Term) -> String {
        match (self.value(term), term.sort()) {
            (name, _) if self.varies(term) => name,
            (name, Sort::Bool) => format!("Mask::all({name})"),
            (name, _) => format!("Lanes::all({name})"),
        }
    }

    /// Vectors cost less than a mispredicted branch, but a read of sparse tables costs more.
    fn is_cheap(&self, term: Term) -> bool {
        match self.target {
            _ if self.known.contains_key(&term) => true,
            Target::Dense => size(term) <= WORTH_A_BRANCH,
            _ if term.op == Op::Not => self.is_cheap(term.args[0]),
            _ => !term.has(&|part| matches!(part.op, Op::Get | Op::Fold(_))),
        }
    }

    pub fn lanes_lazily(&mut self, term: Term) -> String {
        self.block(|writer| writer.lanes(term))
    }

    /// The pair of identifier and state of v or of a neighbour.
    fn process(&mut self, term: Term) -> String {
        if term.op == Op::Me { "(v.id(), v.state())".into() } else { self.value(term) }
    }

    fn field(&mut self, x: Field, process: Term) -> String {
        let state = format!("AsRef::<TreeState>::as_ref({}.1)", self.process(process));
        match x {
            Field::Parent => format!("{state}.parent.unwrap_or(BOTTOM)"),
            Field::Colour | Field::Mode | Field::Reset => panic!("the tree cannot read {x:?}"),
            _ => format!("{state}.{} as Value", x.name()),
        }
    }

    /// Where the sparse tables of `process` keep the block of `lane`.
    fn place(&mut self, process: Term, lane: Term) -> String {
        if process.op == Op::Me {
            return "here".into();
        }
        // No expanded formula has this operation, so it is free to serve as a key.
        let key = Term::new(Op::Member, [lane, process]);
        if !self.known.contains_key(&key) {
            let (name, process) = (self.fresh(), self.process(process));
            self.code += &format!("let {name} = {process}.1.vars.tables.place(block);\n");
            self.known.insert(key, name);
        }
        self.known[&key].clone()
    }

    /// An entry of an array: one, each lane's own, or for each lane the one that it names.
    fn read(&mut self, term: Term) -> String {
        let (x, index) = (variable(term.array()), term.args[2]);
        let vars = format!("{}.1.vars", self.process(term.args[0]));
        let (is_sparse, varies) = (self.target == Target::Sparse, self.varies(term));
        if self.lane == Some(index) {
            let place = is_sparse.then(|| format!(", {}", self.place(term.args[0], index)));
            return format!("{vars}.tables.array({x}{})", place.unwrap_or_default());
        }
        let u = self.value(index);
        match (is_sparse, varies) {
            (true, true) => format!("seen.look_each(&{vars}, {x}, {u})"),
            (true, false) => format!("seen.look(&{vars}, {x}, {u})"),
            (false, true) => format!("{vars}.tables.array({x}).at({u})"),
            (false, false) => format!("{vars}.get({x}, {u})"),
        }
    }

    /// Whether `term` says that the lane is outside a domain, which sparse tables hold as a mask.
    fn is_unknown(&self, term: Term) -> bool {
        let [read, blank] = term.args[..] else { return false };
        (self.target, term.op, read.op) == (Target::Sparse, Op::Eq, Op::Get)
            && (read.array(), blank.op) == (DOMAIN, Op::Number(BOTTOM))
            && self.lane == Some(read.args[2])
    }

    /// An argument of `term`, as a vector if `term` is one.
    fn operand(&mut self, term: Term, at: usize) -> String {
        if self.varies(term) { self.lanes(term.args[at]) } else { self.value(term.args[at]) }
    }

    /// Likewise, in a block that computes it only when it is reached.
    fn lazily(&mut self, term: Term, at: usize) -> String {
        self.block(|writer| writer.operand(term, at))
    }

    fn expression(&mut self, term: Term) -> String {
        let (args, varies) = (&term.args, self.varies(term));
        if self.is_unknown(term) {
            return format!("!{}.domain", self.place(args[0].args[0], args[0].args[2]));
        }
        let mut arg = |at: usize| self.operand(term, at);
        match term.op {
            Op::Number(number) | Op::Named(_, number) => format!("{number}u32"),
            Op::Truth(truth) => truth.to_string(),
            Op::K => "p.k".into(),
            Op::Eq if varies && args[0].sort() == Sort::Bool => {
                format!("{0} & {1} | !({0} | {1})", arg(0), arg(1))
            }
            Op::Add | Op::Min | Op::Max | Op::Eq | Op::Lt | Op::Le if varies => {
                let method = format!("{:?}", term.op).to_lowercase();
                format!("{}.lanes_{method}({})", arg(0), arg(1))
            }
            Op::Add => format!("{}.saturating_add({})", arg(0), arg(1)),
            Op::Min => format!("{}.min({})", arg(0), arg(1)),
            Op::Max => format!("{}.max({})", arg(0), arg(1)),
            Op::Eq => format!("{} == {}", arg(0), arg(1)),
            Op::Lt => format!("{} < {}", arg(0), arg(1)),
            Op::Le => format!("{} <= {}", arg(0), arg(1)),
            Op::Sub | Op::Div | Op::Mod => {
                let (function, a, b) = (function(term.op), arg(0), arg(1));
                if varies {
                    format!("{a}.zip({b}, {function})")
                } else {
                    format!("{function}({a}, {b})")
                }
            }
            Op::Not => format!("!{}", arg(0)),
            Op::And | Op::Or | Op::Implies => self.connective(term),
            Op::If => self.choice(term),
            Op::Repair(switch) => {
                let (printed, repaired) = (self.lazily(term, 0), self.lazily(term, 1));
                format!("if p.printed.contains(Switch::{switch:?}) {printed} else {repaired}")
            }
            Op::Id => format!("{}.0", self.process(args[0])),
            Op::Scalar(x) => format!("{}.1.vars.scalar({})", self.process(args[0]), variable(x)),
            Op::Field(x) => self.field(x, args[0]),
            Op::Get => self.read(term),
            Op::Fold(fold) => self.fold(fold, term),
            op => panic!("{op:?} has no place in this rule"),
        }
    }

    /// ∧, ∨ or ⇒, which skips a costly second operand where the first decides.
    fn connective(&mut self, term: Term) -> String {
        let negation = if term.op == Op::Implies { "!" } else { "" };
        let first = format!("{negation}{}", self.operand(term, 0));
        let (sign, open) = if term.op == Op::And { ('&', "") } else { ('|', "!") };
        if self.is_cheap(term.args[1]) {
            return format!("{first} {sign} {}", self.operand(term, 1));
        }
        let second = self.lazily(term, 1);
        if self.varies(term) {
            format!("if ({open}{first}).any() {{ {first} {sign} {second} }} else {{ {first} }}")
        } else {
            format!("{first} {sign}{sign} {second}")
        }
    }

    /// A conditional, which branches only if that skips something costly.
    fn choice(&mut self, term: Term) -> String {
        let (args, varies) = (&term.args, self.varies(term));
        if varies && term.sort() == Sort::Bool {
            let then = Term::new(Op::And, [args[0], args[1]]);
            let otherwise = Term::new(Op::And, [Term::new(Op::Not, [args[0]]), args[2]]);
            return format!("{} | {}", self.lanes(then), self.lanes(otherwise));
        }
        let test = self.operand(term, 0);
        match (varies, self.is_cheap(args[1])) {
            (true, true) => {
                format!("{test}.pick({}, {})", self.lanes(args[1]), self.lanes(args[2]))
            }
            (true, false) => {
                let (otherwise, then) = (self.lanes(args[2]), self.lazily(term, 1));
                format!(
                    "if {test}.any() {{ {test}.pick({then}, {otherwise}) }} else {{ {otherwise} }}"
                )
            }
            (false, true) if self.is_cheap(args[2]) => {
                let (then, otherwise) = (self.value(args[1]), self.value(args[2]));
                format!("std::hint::select_unpredictable({test}, {then}, {otherwise})")
            }
            _ => format!("if {test} {} else {}", self.lazily(term, 1), self.lazily(term, 2)),
        }
    }
}

fn function(op: Op) -> &'static str {
    match op {
        Op::Sub => "kgroup_rules::arithmetic::sub",
        Op::Div => "kgroup_rules::arithmetic::div",
        _ => "kgroup_rules::arithmetic::modulo",
    }
}
