use super::*;
use crate::{Action, Algorithm, Network, View};

/// Every process is always enabled, and counts its moves.
#[derive(Clone)]
struct Busy;

impl Algorithm for Busy {
    type State = usize;
    fn labels(&self) -> Vec<String> {
        vec!["count".into()]
    }
    fn enabled(&self, _: View<usize>) -> Option<Action> {
        Some(0)
    }
    fn execute(&self, v: View<usize>, _: Action, _: usize) -> usize {
        v.state() + 1
    }
}

/// The moves of each process in ten rounds, every step checked against the daemon.
fn moves(daemon: Daemon, tactic: Tactic) -> Vec<usize> {
    let path = Network::new(4, [(0, 1), (1, 2), (2, 3)]).unwrap();
    let mut run = Execution::new(Busy.incremental(), &path, vec![0; 4]);
    let mut adversary = Adversary::new(daemon, tactic, 5);
    while !(run.between_rounds() && run.counts().rounds == 10) {
        let mut step = Step::new();
        adversary.choose(&run, &mut step);
        run.try_step(daemon, &step).unwrap();
        assert!(run.counts().steps <= 10 * (PATIENCE as u64 + 1) * 4, "a round does not end");
    }
    run.into_states()
}

#[test]
fn every_tactic_obeys_every_daemon_and_is_fair() {
    for (daemon, tactic) in
        Daemon::ALL.into_iter().flat_map(|d| Tactic::ALL.iter().map(move |&t| (d, t)))
    {
        assert!(moves(daemon, tactic).iter().all(|&count| count >= 10));
    }
}

#[test]
fn a_starved_process_moves_only_once_a_round() {
    let mut counts = moves(Daemon::Distributed, Tactic::Starve);
    counts.sort_unstable();
    assert!(counts[0] == 10 && counts[1] > 100, "{counts:?}");
}
