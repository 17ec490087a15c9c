//! All that is fixed once a program has its network: parameters, places and types.

use std::sync::{Arc, OnceLock};

use kgroup_core::Network;
use serde::{Deserialize, Serialize};

use super::{
    NONE,
    code::{Code, compile},
    evaluator::Evaluator,
    memo::Memo,
    numbers,
    state::{Coding, Field, Form, Layout, cells, code_of},
};
use crate::{
    Error, Program, Shape,
    error::{fail, suggest},
    typed::{self, Expr, Place, Size, Sort, Type},
};

/// What an [`Instance`](super::Instance) needs beside its network. The order along a ring or a path
/// is the network's own, and its first process is the root.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Setting {
    /// Values by name, such as `5` or `1/3` for a parameter, or `true` for a variant.
    pub params: Vec<(String, String)>,
    /// The root of a `network any` or a `network tree`. The default is process 0.
    pub root: Option<usize>,
    /// Each process's neighbours, in the order of its ports. The default is increasing order.
    pub ports: Option<Vec<Vec<usize>>>,
}

pub(super) struct World {
    pub(super) program: Arc<Program>,
    pub(super) network: Network,
    pub(super) root: usize,
    pub(super) ports: Option<Vec<Vec<usize>>>,
    /// On a ring or a path, each process's predecessor and successor.
    pub(super) line: Vec<[i64; 2]>,
    pub(super) params: Vec<i64>,
    pub(super) symbols: Vec<i64>,
    /// By variable.
    pub(super) layout: Layout,
    pub(super) keeps_entries: Vec<bool>,
    /// For each variable whose type is a range, its ends at each process.
    pub(super) ranges: Vec<Vec<(i64, i64)>>,
    /// By layer, its rules in the order in which they are tried.
    pub(super) orders: Vec<Vec<usize>>,
    pub(super) memo: Memo,
    code: Vec<Code>,
    sizes: [OnceLock<i64>; 4],
    distances: OnceLock<Vec<OnceLock<Vec<u32>>>>,
}

impl World {
    pub(super) fn new(
        program: &Arc<Program>,
        network: &Network,
        setting: &Setting,
    ) -> Result<Self, Error> {
        check(program, network, setting).map_err(Error::plain)?;
        let (mut root, mut line) = (setting.root.unwrap_or(0), Vec::new());
        if program.network.is_line() {
            (root, line) = orient(program.network, network).map_err(Error::plain)?;
        }
        let symbols = Vec::from_iter(program.symbols.iter().map(|symbol| code_of(symbol)));
        let layout = layout(program);
        let mut world = Self {
            code: compile(program, &layout, &symbols),
            program: program.clone(),
            network: network.clone(),
            root,
            ports: setting.ports.clone(),
            line,
            params: Vec::new(),
            symbols,
            layout,
            keeps_entries: Vec::new(),
            ranges: Vec::new(),
            orders: Vec::new(),
            sizes: Default::default(),
            distances: OnceLock::new(),
            memo: Memo::new(program),
        };
        for param in &program.params {
            let value = match setting.params.iter().rfind(|given| given.0 == param.name) {
                Some((name, text)) => read_param(name, program[param.default].ty, text)?,
                None => world.constant(param.default)?,
            };
            world.params.push(value);
        }
        for variable in &program.variables {
            let keeps = if let typed::Values::Ids(keeps) = variable.values { keeps } else { None };
            world.keeps_entries.push(world.holds(keeps)?);
            world.ranges.push(world.ranges_of(variable)?);
        }
        for layer in &program.layers {
            world.orders.push(match &layer.priority {
                Some(priority) if !world.holds(priority.unless)? => priority.order.clone(),
                _ => (0..layer.rules.len()).collect(),
            });
        }
        Ok(world)
    }

    /// The value of an expression that reads no state.
    pub(super) fn constant(&self, expr: Expr) -> Result<i64, Error> {
        self.attempt(&[], None, |evaluator| evaluator.defined(expr))
    }

    fn holds(&self, condition: Option<Expr>) -> Result<bool, Error> {
        Ok(condition.map(|condition| self.constant(condition)).transpose()? == Some(1))
    }

    fn ranges_of(&self, variable: &typed::Variable) -> Result<Vec<(i64, i64)>, Error> {
        let typed::Values::Range(first, last) = variable.values else { return Ok(Vec::new()) };
        let ends = |at: &mut Evaluator| {
            let (low, high) = (at.defined(first)?, last.map_or(Ok(NONE), |last| at.defined(last))?);
            if low <= high {
                return Ok((low, high));
            }
            let message = format!("`{}` has no value: its type is {low} .. {high}", variable.name);
            fail(variable.span, message, "put the lower end first; both ends are included")
        };
        (0..self.network.n()).map(|process| self.attempt(&[], Some(process), ends)).collect()
    }

    #[inline]
    pub(super) fn code(&self, expr: Expr) -> &Code {
        &self.code[expr.0 as usize]
    }

    pub(super) fn size(&self, size: Size) -> i64 {
        let network = &self.network;
        let degrees = (0..network.n()).map(|p| network.neighbours(p).len());
        *self.sizes[size as usize].get_or_init(|| match size {
            Size::Processes => network.n() as i64,
            Size::Edges => network.edges().count() as i64,
            Size::Diameter => network.diameter().into(),
            Size::MaxDegree => degrees.max().unwrap_or(0) as i64,
        })
    }

    #[inline]
    pub(super) fn place(&self, process: usize, place: Place) -> i64 {
        match place {
            Place::Degree | Place::Neighbours => self.network.neighbours(process).len() as i64,
            Place::IsRoot => (process == self.root).into(),
            Place::Id => self.network.id(process).into(),
            Place::Pred => self.line[process][0],
            Place::Succ => self.line[process][1],
        }
    }

    pub(super) fn port(&self, from: usize, to: usize) -> Option<i64> {
        let ports = self.ports.as_ref().map_or(self.network.neighbours(from), |all| &all[from]);
        ports.iter().position(|&neighbour| neighbour == to).map(|port| port as i64)
    }

    pub(super) fn distance(&self, p: usize, q: usize) -> i64 {
        let rows = self.distances.get_or_init(|| vec![OnceLock::new(); self.network.n()]);
        rows[p].get_or_init(|| self.network.distances(p))[q].into()
    }
}

fn check(program: &Program, network: &Network, setting: &Setting) -> Result<(), String> {
    let (name, shape, n) = (&program.name, program.network.name(), network.n());
    if !program.network.admits(network) {
        let least = if program.network == Shape::Ring { ", of 3 or more processes" } else { "" };
        return Err(format!("{name} is for a {shape}{least}, and this network is not one"));
    }
    let params = || program.params.iter().map(|param| param.name.as_str());
    if let Some((given, _)) = setting.params.iter().find(|given| params().all(|p| p != given.0)) {
        let help = suggest(given, params());
        return Err(format!("{name} has no parameter `{}`; {help}", given.escape_debug()));
    }
    if let Some(root) = setting.root.filter(|&root| root >= n) {
        return Err(format!("the root is process {root}, but there are only {n} processes"));
    }
    let lists_neighbours = |(p, ports): (usize, &Vec<usize>)| {
        let mut sorted = ports.clone();
        sorted.sort_unstable();
        sorted == network.neighbours(p)
    };
    match &setting.ports {
        Some(ports) if ports.len() != n || !ports.iter().enumerate().all(lists_neighbours) => {
            Err("the ports must list the neighbours of every process, each once".into())
        }
        _ => Ok(()),
    }
}

/// The first process, and each one's predecessor and successor.
fn orient(shape: Shape, network: &Network) -> Result<(usize, Vec<[i64; 2]>), String> {
    let (along, mut line) = (network.along(), vec![[NONE; 2]; network.n()]);
    let successors = along.iter().cycle().skip(1);
    for (&p, &q) in along.iter().zip(successors).take(network.edges().count()) {
        if !network.adjacent(p, q) {
            return Err(format!(
                "process {q} follows {p} along the {}, but is no neighbour",
                shape.name()
            ));
        }
        (line[p][1], line[q][0]) = (q as i64, p as i64);
    }
    Ok((along[0], line))
}

fn read_param(name: &str, ty: Type, text: &str) -> Result<i64, Error> {
    let (value, wanted) = match ty {
        Type::One(Sort::Bool) => (text.parse::<bool>().ok().map(i64::from), "true or false"),
        Type::One(Sort::Fraction) => {
            (numbers::parse(Sort::Fraction, text), "a number such as 1/3 or 0.25")
        }
        _ => (numbers::parse(Sort::Int, text), "a whole number, as it is in the file"),
    };
    value.ok_or_else(|| Error::plain(format!("`{name}` must be {wanted}, and {text:?} is not")))
}

fn layout(program: &Program) -> Layout {
    let cells = cells(program.variables.iter().map(|variable| &variable.name));
    let field = |(variable, cell): (&typed::Variable, usize)| {
        let form = if variable.keys.is_some() { Form::Array } else { Form::One };
        let (form, coding) = match &variable.values {
            typed::Values::Ids(_) => (Form::Set, Coding::Bool),
            typed::Values::Bool => (form, Coding::Bool),
            typed::Values::Symbols(own) => {
                (form, Coding::Symbols(own.iter().map(|&at| program.symbols[at].clone()).collect()))
            }
            _ => (form, Coding::Number),
        };
        Field { name: variable.name.clone(), cell, form, coding }
    };
    Arc::new(program.variables.iter().zip(cells).map(field).collect())
}
