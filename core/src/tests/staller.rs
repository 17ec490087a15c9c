use super::*;
use crate::{Action, Algorithm, View};

/// Every process passes its tokens to its first neighbour, one at a time, and process 0 eats
/// them. It finishes, which is its last action, only when it has no token in sight.
#[derive(Clone)]
struct Feed;

/// The tokens passed on or eaten, and whether the process has finished.
type Fed = (u8, bool);
const TOKENS: u8 = 10;

impl Algorithm for Feed {
    type State = Fed;
    fn labels(&self) -> Vec<String> {
        vec!["pass".into(), "finish".into()]
    }
    fn enabled(&self, v: View<Fed>) -> Option<Action> {
        let (passed, finished) = *v.state();
        let offered = v.neighbour(v.id() + 1).map_or(TOKENS, |next| next.0);
        (passed < offered).then_some(0).or((v.id() == 0 && !finished).then_some(1))
    }
    fn execute(&self, v: View<Fed>, action: Action, _: usize) -> Fed {
        (v.state().0 + u8::from(action == 0), v.state().1 || action == 1)
    }
}

/// The round in which process 0 finishes, every step checked against the daemon.
fn finishing_round(daemon: Daemon, dreaded: [bool; 2]) -> u64 {
    let (path, start) = (Network::new(4, [(0, 1), (1, 2), (2, 3)]).unwrap(), vec![(0, false); 4]);
    let mut run = Execution::new(Feed.incremental(), &path, start.clone());
    let mut staller = Staller::new(Feed.incremental(), &path, start, daemon, dreaded.into());
    let mut finished = None;
    while !run.is_terminal() {
        let mut step = Step::new();
        staller.choose(&run, &mut step);
        run.try_step(daemon, &step).unwrap();
        finished = finished.or(run.states()[0].1.then_some(run.counts().rounds));
    }
    assert_eq!(staller.ahead.states(), run.states());
    finished.unwrap()
}

#[test]
fn a_dreaded_action_waits_for_as_long_as_others_can_keep_its_process_busy() {
    for daemon in [Daemon::Central, Daemon::LocallyCentral, Daemon::Distributed] {
        assert_eq!(finishing_round(daemon, [false, false]), 1);
        assert_eq!(finishing_round(daemon, [false, true]), u64::from(TOKENS) + 1);
    }
    assert_eq!(finishing_round(Daemon::Synchronous, [false, true]), 1);
}
