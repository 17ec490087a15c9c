//! A second instance of loop composition: a maximal independent set, one greedy step an iteration.
//!
//! `cargo run --example independent_set` checks the paper's requirements and then the whole loop.

use std::process::ExitCode;

use kgroup::{
    model::{
        Action, Algorithm, Network, Starts,
        composition::{Component, ErrorPredicate, Local, Loop, LoopState, Mode, Variables},
        tree,
    },
    properties::{
        Property, graphs, requirements,
        waves::{Costs, Lemmas},
    },
    search::{Options, Verdict, search},
};
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
enum Place {
    Open,
    In,
    Out,
}

/// `next` is the output of A, and `now` is its copying variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Vars {
    now: Place,
    next: Place,
}

impl Variables for Vars {
    fn copied(&self) -> Self {
        Self { now: self.next, next: self.next }
    }
}

fn beside_a_member(v: Local<Vars>) -> bool {
    v.neighbours().any(|(_, u)| u.now == Place::In)
}

/// An open process leaves if a neighbour is in, and joins if no lesser neighbour is open.
fn greedy(v: Local<Vars>) -> Place {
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

/// Every value of the variables with each of these colours, modes and flags, on the finished tree.
fn starts(network: &Network, waves: &[(u8, Mode, bool)]) -> Starts<State> {
    let places = [Place::Open, Place::In, Place::Out];
    let values = places.map(|now| places.map(|next| Vars { now, next })).concat();
    let states = |tree| {
        let with = |&(colour, mode, reset)| {
            values.iter().map(move |&vars| LoopState { tree, colour, mode, reset, vars })
        };
        waves.iter().flat_map(with).collect()
    };
    Starts::Product(tree::built(network).into_iter().map(states).collect())
}

/// Decides one claim on every labelled connected graph of up to `n` processes.
fn check(
    algorithm: &impl Algorithm<State = State>,
    claim: Property<State>,
    n: usize,
    waves: &[(u8, Mode, bool)],
) -> Result<(), String> {
    let (name, claims, mut met) = (claim.name(), [claim], 0);
    for network in (2..=n).flat_map(graphs::connected) {
        let starts = starts(&network, waves);
        let outcome = search(algorithm, &network, &starts, &claims, &Options::default());
        let finding = outcome.map_err(|error| error.to_string())?.findings.remove(0);
        let edges: Vec<_> = network.edges().collect();
        match finding.verdict {
            Verdict::Holds => met += finding.starts,
            Verdict::Violated(trace, why) => {
                return Err(format!("{name} fails on {edges:?}: {why}\n{trace:?}"));
            }
            other => return Err(format!("{name} is undecided on {edges:?}: {other:?}")),
        }
    }
    if met == 0 {
        return Err(format!("{name}: no start meets the premise"));
    }
    println!("{name:<22} holds up to n = {n}, from {met} starts");
    Ok(())
}

fn verify(base: Decide) -> Result<(), String> {
    let whole = Loop::new(base, Conflict, Reopen);
    let (base, init, quiet) = (whole.base(), whole.init(), [(0, Mode::A, false)]);
    let iterations = |network: &Network| costs(network).iterations;
    check(&init, requirements::initialization(&whole), 4, &quiet)?;
    check(&base, requirements::shiftable_convergence(&whole), 4, &quiet)?;
    check(&base, requirements::loop_convergence(&whole, iterations), 4, &quiet)?;
    check(&base, requirements::correctness(&whole, legitimate), 4, &quiet)?;

    let theorem = Lemmas::new(&whole, costs).theorem_1(legitimate);
    let flags = |colour, mode| [(colour, mode, false), (colour, mode, true)];
    let any: Vec<_> =
        (0..5).flat_map(|c| [flags(c, Mode::A), flags(c, Mode::P)].concat()).collect();
    check(&whole, theorem.clone().named("theorem-1, any wave"), 2, &any)?;
    check(&whole, theorem.named("theorem-1, colour 0"), 3, &quiet)
}

fn main() -> ExitCode {
    verify(Decide(greedy)).map_or_else(
        |failure| {
            eprintln!("{failure}");
            ExitCode::FAILURE
        },
        |()| ExitCode::SUCCESS,
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_greedy_rule_meets_every_requirement_and_the_loop_stabilizes() {
        assert_eq!(verify(Decide(greedy)), Ok(()));
    }

    #[test]
    fn each_broken_rule_fails_the_requirement_that_it_breaks() {
        let hasty = |v: Local<Vars>| if beside_a_member(v) { Place::Out } else { Place::In };
        let fickle = |v: Local<Vars>| if beside_a_member(v) { Place::Open } else { v.vars().now };
        let restless = |v: Local<Vars>| match v.vars().now {
            Place::Out => Place::Open,
            _ => greedy(v),
        };
        for (rule, claim) in [
            (Decide(hasty), "shiftable-convergence fails"),
            (Decide(restless), "loop-convergence fails"),
            (Decide(fickle), "correctness fails"),
        ] {
            let failure = verify(rule).unwrap_err();
            assert!(failure.starts_with(claim), "{failure}");
        }
    }

    #[test]
    fn the_manual_quotes_this_file() {
        let page = include_str!("../docs/own-algorithm.md");
        let excerpts: Vec<_> = page.split("```rust,ignore").skip(1).collect();
        assert!(!excerpts.is_empty());
        for line in excerpts.iter().flat_map(|rest| rest.lines().take_while(|&l| l != "```")) {
            assert!(include_str!("independent_set.rs").contains(line.trim()), "{line}");
        }
    }
}
