//! A file of rules, parsed and typed.

use std::{
    collections::{BTreeSet, HashSet},
    sync::Arc,
};

use kgroup_core::{Daemon, Fairness, Network};

use crate::{
    Error, Notation, check,
    error::Mistake,
    print,
    source::{Source, Span},
    syntax::{self, Declaration},
    typed::{Claim, Expr, Fold, Layer, Macro, Node, Op, Param, Rule, Sort, Type, Values, Variable},
};

/// A file of rules that has passed every check that needs no network.
#[derive(Debug, Default)]
pub struct Program {
    /// The name after `algorithm`.
    pub name: String,
    /// The graphs that it is for.
    pub network: Shape,
    /// The daemon that it asks for.
    pub daemon: Option<Daemon>,
    /// The fairness that it asks for.
    pub fairness: Option<Fairness>,
    /// How many identifiers that no process carries a start may hold.
    pub false_ids: u32,
    /// What a search has to vary.
    pub reads: Reads,
    /// Whether a rule uses `random` or `coin`.
    pub draws: bool,
    /// Each variable that a rule reads of a neighbour: of `pred`, of `succ`, or of any of them.
    pub(crate) heard: Vec<(usize, crate::typed::Place)>,
    /// Its parameters and variants.
    pub params: Vec<Param>,
    /// Its claims.
    pub claims: Vec<Claim>,
    #[doc(hidden)]
    pub none_is_greatest: bool,
    #[doc(hidden)]
    pub symbols: Vec<String>,
    #[doc(hidden)]
    pub variables: Vec<Variable>,
    #[doc(hidden)]
    pub macros: Vec<Macro>,
    /// The first holds the algorithm's own rules.
    #[doc(hidden)]
    pub layers: Vec<Layer>,
    pub(crate) nodes: Vec<Node>,
    /// The folds that stand inside a generator, and use none of its variables.
    pub(crate) invariants: HashSet<Expr>,
    pub(crate) source: Source,
    pub(crate) syntax: Vec<Declaration>,
}

impl Program {
    /// Reads the contents of a file. Errors call it `file`.
    pub fn parse(file: &str, bytes: &[u8]) -> Result<Arc<Self>, Error> {
        let source = Source::decode(file, bytes)?;
        let syntax = syntax::parse(&source.text).map_err(|mistake| source.error(&mistake))?;
        let mut program = Self { source, ..Self::default() };
        check::check(&syntax, &mut program).map_err(|mistake| program.source.error(&mistake))?;
        Ok(Arc::new(Self { syntax, ..program }))
    }

    /// The file's text, as UTF-8 with `\n` for line ends. It parses to the same program.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    /// The file as a paper would print it.
    pub fn print(&self, notation: Notation) -> String {
        print::print(self, notation)
    }

    /// The label and the text of each action. `L:M` is the rule M of the layer that the rule L runs.
    pub fn actions(&self) -> Vec<(String, String)> {
        let (text, mut actions) = (|rule: &Rule| self.source.quote(rule.span), Vec::new());
        for rule in &self.layers[0].rules {
            let inner = rule.runs.iter().flat_map(|&layer| &self.layers[layer].rules);
            actions.push((rule.name.clone(), text(rule)));
            actions.extend(inner.map(|one| (format!("{}:{}", rule.name, one.name), text(one))));
        }
        actions
    }

    /// The name and the text of each claim.
    pub fn statements(&self) -> Vec<(&'static str, String)> {
        let statement = |claim: &Claim| {
            let mut lines = self.text()[claim.span.start..].split_inclusive('\n');
            let first = lines.next().unwrap_or_default().len();
            let more: usize =
                lines.take_while(|line| line.starts_with([' ', '\t'])).map(str::len).sum();
            (claim.name, self.quote(Span { end: claim.span.start + first + more, ..claim.span }))
        };
        self.claims.iter().map(statement).collect()
    }

    /// What the file says that is allowed, and yet is seldom meant.
    pub fn warnings(&self) -> Vec<String> {
        let counts_truths = |node: &&Node| match node.op {
            Op::Fold { fold: Fold::Count, items, .. } => self[items].ty == Type::Many(Sort::Bool),
            _ => false,
        };
        let lines = BTreeSet::from_iter(
            self.nodes.iter().filter(counts_truths).map(|node| self.source.line(node.span)),
        );
        let advice = "`count` counts false items too; to count true ones, write `count(w for w in ... if CONDITION)`";
        lines.into_iter().map(|line| format!("{}, line {line}: {advice}", self.name)).collect()
    }

    /// The text at `span`, on one line.
    #[doc(hidden)]
    pub fn quote(&self, span: Span) -> String {
        self.source.quote(span)
    }

    /// The variables whose values are identifiers, each with whether its type is `neighbour`. An
    /// array is among them by its entries; its keys are always identifiers.
    pub fn identifier_variables(&self) -> Vec<(&str, bool)> {
        let listed = self.variables.iter().filter_map(|variable| match variable.values {
            Values::Neighbour => Some((variable.name.as_str(), true)),
            Values::Id | Values::Ids(_) => Some((variable.name.as_str(), false)),
            _ => None,
        });
        listed.collect()
    }

    /// For a translator that cannot take what stands at `span`.
    #[doc(hidden)]
    pub fn error(&self, span: Span, message: &str, help: &str) -> Error {
        self.source.error(&Mistake::new(span, message, help))
    }
}

/// What the rules, types and claims of a file read of a process's place.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reads {
    /// `id`, or a variable that holds identifiers.
    pub id: bool,
    /// `port`.
    pub port: bool,
    /// `is_root`.
    pub root: bool,
    /// `pred` or `succ`.
    pub orientation: bool,
}

/// The graphs that a file is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shape {
    /// Every connected graph.
    #[default]
    Any,
    /// Cycles, of 3 or more processes.
    Ring,
    /// Paths.
    Path,
    /// Trees.
    Tree,
}

impl Shape {
    pub(crate) const ALL: [Self; 4] = [Self::Any, Self::Ring, Self::Path, Self::Tree];

    /// The word after `network`.
    pub fn name(self) -> &'static str {
        ["any", "ring", "path", "tree"][self as usize]
    }

    /// Whether `network` has this shape.
    pub fn admits(self, network: &Network) -> bool {
        let mut degrees = (0..network.n()).map(|p| network.neighbours(p).len());
        let is_tree = network.edges().count() + 1 == network.n();
        match self {
            Self::Any => true,
            Self::Ring => degrees.all(|degree| degree == 2),
            Self::Path => is_tree && degrees.all(|degree| degree <= 2),
            Self::Tree => is_tree,
        }
    }

    /// Whether its processes have a predecessor and a successor.
    pub(crate) fn is_line(self) -> bool {
        matches!(self, Self::Ring | Self::Path)
    }
}
