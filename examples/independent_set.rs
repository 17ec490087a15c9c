//! A second instance of loop composition: a maximal independent set, one greedy step an iteration.
//!
//! `cargo run --example independent_set` checks the paper's requirements and then the whole loop.

use std::process::ExitCode;

use kgroup_harness::{
    Instance,
    model::composition::{Component, ErrorPredicate, Local, Loop, LoopState, Variables},
    prelude::*,
    properties::waves::Costs,
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Place {
    Open,
    In,
    Out,
}

/// `next` is the output of A, and `now` is its copying variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Vars {
    pub now: Place,
    next: Place,
}

impl Variables for Vars {
    fn copied(&self) -> Self {
        Self { now: self.next, next: self.next }
    }
}

pub fn beside_a_member(v: Local<Vars>) -> bool {
    v.neighbours().any(|(_, u)| u.now == Place::In)
}

/// An open process leaves if a neighbour is in, and joins if no lesser neighbour is open.
pub fn greedy(v: Local<Vars>) -> Place {
    let waits = v.neighbours().any(|(id, u)| id < v.id() && u.now == Place::Open);
    match v.vars().now {
        Place::Open if beside_a_member(v) => Place::Out,
        Place::Open if !waits => Place::In,
        place => place,
    }
}

/// A: work out the next place by some rule.
#[derive(Clone)]
struct Decide(fn(Local<Vars>) -> Place);

impl Component for Decide {
    type Vars = Vars;

    fn labels(&self) -> Vec<String> {
        vec!["decide".into()]
    }

    fn enabled(&self, v: Local<Vars>, _: &mut ()) -> Option<Action> {
        (v.vars().next != self.0(v)).then_some(0)
    }

    fn execute(&self, v: Local<Vars>, _: &mut (), _: Action) -> Vars {
        Vars { next: self.0(v), ..*v.vars() }
    }
}

/// E: two members touch, or a process is out for no reason.
#[derive(Clone)]
struct Conflict;

impl ErrorPredicate for Conflict {
    type Vars = Vars;

    fn holds(&self, v: Local<Vars>, _: &mut ()) -> bool {
        v.vars().now == if beside_a_member(v) { Place::In } else { Place::Out }
    }
}

/// P: start over.
#[derive(Clone)]
struct Reopen;

impl Component for Reopen {
    type Vars = Vars;

    fn labels(&self) -> Vec<String> {
        vec!["reopen".into()]
    }

    fn enabled(&self, v: Local<Vars>, _: &mut ()) -> Option<Action> {
        (v.vars().now != Place::Open).then_some(0)
    }

    fn execute(&self, v: Local<Vars>, _: &mut (), _: Action) -> Vars {
        Vars { now: Place::Open, ..*v.vars() }
    }
}

type State = LoopState<Vars>;

/// The specification: a process is in exactly if no neighbour is.
fn legitimate(network: &Network, states: &[State]) -> Result<(), String> {
    let is_in = |p: usize| states[p].vars.now == Place::In;
    match (0..network.n()).find(|&p| is_in(p) == network.neighbours(p).iter().any(|&q| is_in(q))) {
        Some(p) => Err(format!("the set is not independent, or not maximal, at process {p}")),
        None => Ok(()),
    }
}

/// Every iteration but the last decides a process, and takes one round.
fn costs(network: &Network) -> Costs {
    let iterations = network.n() as u64 + 1;
    Costs { init: 1, base: iterations, iterations, stall: 2 }
}

pub fn independent_set(rule: fn(Local<Vars>) -> Place) -> Protocol {
    Protocol::new("independent-set", move |at| {
        let places = [Place::Open, Place::In, Place::Out];
        let values = |_| places.map(|now| places.map(|next| Vars { now, next })).concat();
        let whole = Loop::new(Decide(rule), Conflict, Reopen);
        Instance::composed(at, whole, values, costs, legitimate)
    })
    .pointer("tree.parent")
}

fn main() -> ExitCode {
    independent_set(greedy).main()
}
