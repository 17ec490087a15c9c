//! The loop as tables.
//!
//! A process has one of 20 *control states*: its colour, mode and flag. Given that, each quantifier
//! in a guard asks whether some neighbour is a witness, and few such *facts* matter. So one table
//! gives the facts that a neighbour witnesses, and another leads from the facts to a decision tree
//! over the costly questions, such as E(v).

use super::{Program, World, evaluate};
use crate::{
    BOTTOM, Value,
    algebra::{Field, Fold, Line, Op, Question, Term},
};

pub const CONTROL_STATES: usize = 20;
/// A neighbour has a control state, may be the parent, and may be a child. This is rounded up to a power of 2.
pub const NEIGHBOURS: usize = 128;

/// A process of this control state, with one neighbour of this kind.
struct Pair(usize, usize);

impl World for Pair {
    fn neighbours(&self) -> usize {
        1
    }

    fn id(&self, process: usize) -> Value {
        process as Value
    }

    fn field(&self, process: usize, x: Field) -> Value {
        let control = [self.0, self.1 / 4][process] as Value;
        match x {
            Field::Colour => control / 4,
            Field::Mode => control / 2 % 2,
            Field::Reset => control % 2,
            _ if self.1 >> process & 1 == 1 => 1 - process as Value,
            _ => BOTTOM,
        }
    }
}

/// Whether a term reads only control states, and the tree only to tell parent and children.
fn reads_controls(term: Term, neighbour: bool) -> bool {
    let is_tree_edge = |pair: &[Term]| {
        (pair[0].op, pair[1].op) == (Op::Field(Field::Parent), Op::Id)
            && pair[0].args != pair[1].args
    };
    match term.op {
        Op::Eq if neighbour && is_tree_edge(&term.args) => true,
        Op::Field(Field::Colour | Field::Mode | Field::Reset) => true,
        Op::Field(_) | Op::Id | Op::K | Op::Scalar(_) | Op::Get => false,
        Op::Fold(_) | Op::Repair(_) | Op::Ask(_) => false,
        _ => term.args.iter().all(|&arg| reads_controls(arg, neighbour)),
    }
}

/// A guard, for one control state.
#[derive(Clone)]
enum Guard {
    Known(bool),
    Fact(usize),
    Ask(Question),
    Not(Box<Guard>),
    And(Box<[Guard; 2]>),
}

impl Guard {
    /// `facts` gains, for each new fact, the set of neighbours that witness it.
    fn of(term: Term, control: usize, facts: &mut Vec<u128>) -> Self {
        let args = &term.args;
        match term.op {
            _ if reads_controls(term, false) => {
                Self::Known(evaluate(term, &Pair(control, 0), &[]) != 0)
            }
            Op::Ask(question) => Self::Ask(question),
            Op::Not => Self::of(args[0], control, facts).negated(true),
            Op::And | Op::Or | Op::Implies => {
                let (or, before) = (term.op != Op::And, facts.len());
                let a = Self::of(args[0], control, facts).negated(term.op == Op::Or);
                let b = Self::of(args[1], control, facts).negated(or);
                if matches!((&a, &b), (Self::Known(false), _) | (_, Self::Known(false))) {
                    facts.truncate(before);
                    return Self::Known(or);
                }
                Self::And(Box::new([a, b])).negated(or)
            }
            Op::Fold(fold @ (Fold::All | Fold::Any)) if reads_controls(args[2], true) => {
                let all = fold == Fold::All;
                let is_witness = |&w: &usize| (evaluate(term, &Pair(control, w), &[]) != 0) != all;
                let witnesses = (0..4 * CONTROL_STATES).filter(is_witness).map(|w| 1 << w).sum();
                if !facts.contains(&witnesses) {
                    facts.push(witnesses);
                }
                Self::Fact(facts.iter().take_while(|&&other| other != witnesses).count())
                    .negated(all)
            }
            op => panic!(
                "a guard of the loop may join, by ∧, ∨, ⇒ and ¬, its questions and ∀ and ∃ over \
                 colours, modes and flags; this one has {op:?} over something else"
            ),
        }
    }

    fn negated(self, really: bool) -> Self {
        match self {
            _ if !really => self,
            Self::Known(truth) => Self::Known(!truth),
            _ => Self::Not(Box::new(self)),
        }
    }

    /// Whether it holds, or else the first question that is open.
    fn holds(&self, facts: usize, answers: &[(Question, bool)]) -> Result<bool, Question> {
        match self {
            Self::Known(truth) => Ok(*truth),
            Self::Fact(at) => Ok(facts >> at & 1 == 1),
            Self::Ask(asked) => answers.iter().find(|a| a.0 == *asked).map(|a| a.1).ok_or(*asked),
            Self::Not(inner) => inner.holds(facts, answers).map(|truth| !truth),
            Self::And(both) => match both[0].holds(facts, answers) {
                Ok(false) => Ok(false),
                Ok(true) => both[1].holds(facts, answers),
                open => both[1].holds(facts, answers).ok().filter(|&b| !b).map_or(open, Ok),
            },
        }
    }
}

#[derive(Debug, PartialEq)]
pub enum Decision {
    Idle,
    Run(usize),
    Ask(Question, usize, usize),
}

/// The place in `decisions` of the tree that finds the first of the `guards` to hold.
fn decide(
    guards: &[(usize, &Guard)],
    facts: usize,
    answers: &[(Question, bool)],
    decisions: &mut Vec<Decision>,
) -> usize {
    let results = guards.iter().map(|&(line, guard)| (line, guard.holds(facts, answers)));
    let decision = match results.enumerate().find(|(_, (_, holds))| *holds != Ok(false)) {
        None => Decision::Idle,
        Some((_, (line, Ok(_)))) => Decision::Run(line),
        Some((at, (_, Err(question)))) => {
            let [yes, no] = [true, false].map(|answer| {
                decide(&guards[at..], facts, &[answers, &[(question, answer)]].concat(), decisions)
            });
            Decision::Ask(question, yes, no)
        }
    };
    decisions.iter().position(|other| *other == decision).unwrap_or_else(|| {
        decisions.push(decision);
        decisions.len() - 1
    })
}

/// The control state that a line leaves, if it finds this one.
pub fn next_control(line: &Line, control: usize) -> Value {
    let pair = Pair(control, 0);
    let value = |x: Field| match line.assignments.iter().rfind(|assignment| assignment.0 == x) {
        Some(&(_, value)) if reads_controls(value, false) => evaluate(value, &pair, &[]),
        Some(_) => {
            panic!("{}: a statement of the loop may read only its own control state", line.label)
        }
        None => pair.field(0, x),
    };
    // A line need not keep the colour in range where it is not enabled.
    value(Field::Colour) % 5 * 4 + value(Field::Mode) * 2 + value(Field::Reset)
}

pub struct Tables {
    /// By control state and kind of neighbour, the facts that it witnesses.
    pub witnessed: Vec<Vec<u128>>,
    /// By control state, where its part of `roots` begins.
    pub offsets: Vec<usize>,
    /// By facts, priority and whether BFS is enabled, a place in `decisions`.
    pub roots: Vec<[[usize; 2]; 2]>,
    pub decisions: Vec<Decision>,
}

pub fn derive(program: &Program) -> Tables {
    let (lines, printed) = (&program.lines, Vec::from_iter(0..program.lines.len()));
    let (mut witnessed, mut offsets, mut roots) = (Vec::new(), Vec::new(), Vec::new());
    let mut decisions = Vec::new();
    for control in 0..CONTROL_STATES {
        let mut facts = Vec::new();
        let guards: Vec<_> =
            lines.iter().map(|l| Guard::of(l.guard, control, &mut facts)).collect();
        assert!(facts.len() <= 14, "the loop's guards have too many different quantifiers");
        let by = |w: usize| facts.iter().rev().fold(0, |bits, fact| bits << 1 | fact >> w & 1);
        witnessed.push((0..NEIGHBOURS).map(by).collect::<Vec<_>>());
        offsets.push(roots.len());
        let ranked = [&program.priority, &printed]
            .map(|order| order.iter().map(|&line| (line, &guards[line])).collect::<Vec<_>>());
        roots.extend((0..1 << facts.len()).map(|facts| {
            ranked.each_ref().map(|guards| {
                let tree = |busy| [(Question::BfsEnabled, busy)];
                [false, true].map(|busy| decide(guards, facts, &tree(busy), &mut decisions))
            })
        }));
    }
    Tables { witnessed, offsets, roots, decisions }
}
