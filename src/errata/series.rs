//! Executions of growing size. No single run refutes an O(.), but a series that outgrows it does.

use kgroup_model::grouping::{DIST, Grouping, L, Sparse, State, Switch, Switches};
use kgroup_model::{Algorithm, Daemon, Execution, Network, Staller};
use kgroup_properties::requirements::Composed;
use serde::{Deserialize, Serialize};

use crate::study::TOLERATED_RISE;

/// Each is twice the one before.
const SIZES: [u64; 3] = [16, 32, 64];
/// Far more than any of these runs takes.
const MAX_ROUNDS: u64 = 100_000;

/// By what factor a bound grows as the size doubles. A constant one may even fall.
#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Order {
    Constant = 1,
    Linear = 2,
}

impl Order {
    /// A run that was given up is covered by no bound.
    fn covers(self, [.., before, last]: [u64; 3]) -> bool {
        last < MAX_ROUNDS && last as f64 <= (before * self as u64) as f64 * TOLERATED_RISE
    }
}

/// One execution for each size.
#[derive(Deserialize)]
pub(super) struct Series {
    /// What is counted. The sizes follow it.
    runs: String,
    /// The paper's bound on these runs.
    printed_bound: String,
    printed: Order,
    corrected: Order,
}

#[derive(Serialize)]
pub(super) struct Measured {
    pub(super) runs: &'static str,
    pub(super) sizes: [u64; 3],
    pub(super) printed_bound: &'static str,
    pub(super) rounds_as_printed: [u64; 3],
    pub(super) rounds_repaired: [u64; 3],
    /// Whether the runs outgrow the paper's bound as printed, and not the corrected one as repaired.
    pub(super) confirmed: bool,
}

impl Series {
    /// The `rounds` with the repair of `undone` undone, and with every repair.
    pub(super) fn measure(&'static self, rounds: Rounds, undone: Switch) -> Measured {
        let under = |printed| SIZES.map(|size| rounds(size as usize, printed));
        let (rounds_as_printed, rounds_repaired) =
            (under(undone.into()), under(Switches::default()));
        let Self { runs, printed_bound, printed, corrected } = self;
        let confirmed = !printed.covers(rounds_as_printed) && corrected.covers(rounds_repaired);
        Measured {
            runs,
            sizes: SIZES,
            printed_bound,
            rounds_as_printed,
            rounds_repaired,
            confirmed,
        }
    }
}

/// The length of the run of a size, with some repairs undone.
type Rounds = fn(usize, Switches) -> u64;

/// Those that show `defect`.
pub(super) fn runs(defect: Switch) -> Rounds {
    match defect {
        Switch::StalledWave => stalled_wave,
        Switch::BusyWave => busy_wave,
        Switch::LargeKRounds => large_k,
        Switch::InitRounds => deep_tree,
        Switch::StarvedDistance => starved_distance,
        Switch::BorderChain => border_chain,
        _ => unreachable!("{defect} has a series and no runs"),
    }
}

fn stalled_wave(n: usize, printed: Switches) -> u64 {
    let (rules, network) = (rules(n / 2, printed), &path(n));
    let (algorithm, start, daemon) = (rules.algorithm(), rules.clean(network), Daemon::Distributed);
    let dreaded = algorithm.labels().iter().map(|label| label == "L16").collect();
    let mut staller =
        Staller::new(algorithm.incremental(), network, start.clone(), daemon, dreaded);
    let mut run = Execution::new(algorithm.incremental(), network, start);
    if run.finish(&mut staller, MAX_ROUNDS) { run.counts().rounds } else { MAX_ROUNDS }
}

fn busy_wave(k: usize, printed: Switches) -> u64 {
    let (rules, network, mut start) = haunted_edge(k, printed);
    start.iter_mut().for_each(|state| state.colour = 3);
    until(&rules.algorithm(), &network, start, |states| states[0].colour != 3).0
}

fn large_k(k: usize, printed: Switches) -> u64 {
    let (rules, network, start) = haunted_edge(k, printed);
    until(&rules.algorithm(), &network, start, |_| false).0
}

fn deep_tree(n: usize, printed: Switches) -> u64 {
    let (rules, network) = (rules(2, printed), &path(n));
    until(&rules.init(), network, rules.clean(network), |_| false).0
}

/// In each round one more process announces itself, and those behind it spend their turn on I1.
fn starved_distance(n: usize, printed: Switches) -> u64 {
    let pairs = (0..n).flat_map(|p| (0..p).map(move |q| (q, p)));
    let (rules, network) = (rules(1, printed), &Network::new(n, pairs).expect("a clique"));
    let mut run = Execution::new(rules.init().incremental(), network, rules.clean(network));
    for p in (0..n).cycle().take(n * MAX_ROUNDS as usize) {
        match run.action(p) {
            Some(_) => run.step(&[p.into()]),
            None if run.is_terminal() => break,
            None => {}
        }
    }
    run.counts().rounds
}

/// A path of members, each joined to their leader 0 and to process 1 of another group. The leader
/// is too far from that group's leader to know it, so `border` can spread only along the path.
pub(super) fn border_chain(n: usize, printed: Switches) -> u64 {
    let fan = (5..n).flat_map(|p| [(0, p), (1, p)]).chain((6..n).map(|p| (p - 1, p)));
    let edges = fan.chain([(1, 2), (1, 3), (2, 3), (2, 4)]);
    let (rules, network) = (rules(2, printed), &Network::new(n, edges).expect("connected"));
    let (_, mut states) = until(&rules.init(), network, rules.clean(network), |_| false);
    states[1..5].iter_mut().for_each(|state| state.vars.set_scalar(L, 4));
    // I6 and I7 compute the tables that follow from the partition.
    let (_, states) = until(&rules.only(5..7), network, states, |_| false);
    debug_assert!(rules.algorithm().error_free(network, &states));
    until(&rules.merge(), network, states, |_| false).0
}

fn rules(k: usize, printed: Switches) -> Grouping<Sparse> {
    Grouping::new(k as u32, printed).expect("k is small")
}

fn path(n: usize) -> Network {
    Network::new(n, (1..n).map(|p| (p - 1, p))).expect("a path")
}

/// The clean start of one edge, but both ends hold the false identifier 2 at distance 0.
fn haunted_edge(k: usize, printed: Switches) -> (Grouping<Sparse>, Network, Vec<State<Sparse>>) {
    let (rules, network) = (rules(k, printed), path(2).with_ids(vec![0, 1], 3).expect("in order"));
    let mut start = rules.clean(&network);
    for state in &mut start {
        state.vars.set_member(2, true);
        state.vars.set(DIST, 2, 0);
    }
    (rules, network, start)
}

/// The rounds and the end of the synchronous execution, which stops early at `goal`.
fn until<A: Algorithm>(
    algorithm: &A,
    network: &Network,
    start: Vec<A::State>,
    goal: fn(&[A::State]) -> bool,
) -> (u64, Vec<A::State>) {
    let mut run = Execution::new(algorithm.incremental(), network, start);
    let mut scheduler = Daemon::Synchronous.scheduler(0);
    while !goal(run.states())
        && run.counts().rounds < MAX_ROUNDS
        && run.advance(&mut scheduler).is_some()
    {}
    (run.counts().rounds, run.into_states())
}
