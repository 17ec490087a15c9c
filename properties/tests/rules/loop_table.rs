//! L1 to L16 against Table 1 of the paper, in every state of a small neighbourhood.
//!
//! The loop tolerates the loss of many a conjunct, so no claim can show that the rules are the
//! paper's. The table below is a second reading of it, with plain quantifiers and no shared terms.

use std::collections::BTreeSet;

use kgroup_model::{
    Action, Algorithm, Network, Starts, View,
    composition::{
        Component, ErrorPredicate, Local, Loop, LoopState,
        Mode::{A, P},
        Priority, Variables,
    },
    tree::{self, TreeState},
};
use serde::{Deserialize, Serialize};

use super::path;

/// One bit for each question that the loop asks of A, E and P. A move clears its own bit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
struct Answers(u8);

const ERROR: u8 = 1;
const A_ENABLED: u8 = 2;
const P_ENABLED: u8 = 4;
const COPY_DIFFERS: u8 = 8;

impl Answers {
    fn has(self, bit: u8) -> bool {
        self.0 & bit != 0
    }

    fn without(self, bit: u8) -> Self {
        Self(self.0 & !bit)
    }
}

impl Variables for Answers {
    fn copied(&self) -> Self {
        self.without(COPY_DIFFERS)
    }
}

/// An A, E or P that answers with this bit.
#[derive(Clone)]
struct Ask(u8);

impl ErrorPredicate for Ask {
    type Vars = Answers;

    fn holds(&self, v: Local<Answers>, _: &mut ()) -> bool {
        v.vars().has(self.0)
    }
}

impl Component for Ask {
    type Vars = Answers;

    fn labels(&self) -> Vec<String> {
        vec!["move".into()]
    }

    fn enabled(&self, v: Local<Answers>, memo: &mut ()) -> Option<Action> {
        self.holds(v, memo).then_some(0)
    }

    fn execute(&self, v: Local<Answers>, _: &mut (), _: Action) -> Answers {
        v.vars().without(self.0)
    }
}

type State = LoopState<Answers>;

const ILLEGAL_PAIRS: [(u8, u8); 10] =
    [(1, 3), (1, 4), (2, 0), (2, 1), (2, 3), (2, 4), (3, 0), (3, 1), (4, 1), (4, 2)];

const PRINTED: [usize; 15] = [2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const REPAIRED: [usize; 15] = [2, 3, 4, 5, 6, 9, 14, 15, 16, 7, 8, 10, 11, 12, 13];

/// The first of L2 to L16 in this order that is enabled, and the state it leads to.
fn table(view: View<State>, order: [usize; 15]) -> Option<(&'static str, State)> {
    let v = view.state();
    let near = || view.neighbours().map(|(_, u)| u);
    let closed = || near().chain([v]);
    let par = || v.tree.parent.and_then(|id| view.neighbour(id)).into_iter();
    let chi = || near().filter(|u| u.tree.parent == Some(view.id()));
    let (c, m, r, x) = (v.colour, v.mode, v.reset, v.vars);
    let top_down = par().all(|u| u.colour == c + 1) && chi().all(|u| u.colour == c);
    let bottom_up = par().all(|u| u.colour == c) && chi().all(|u| u.colour == (c + 1) % 5);
    let may_run = |mode| closed().all(|u| u.mode == mode && u.colour != 4);
    let shift = x.has(COPY_DIFFERS) || near().any(|u| u.colour == 4);

    #[rustfmt::skip]
    let lines = [
        ("L2", ![0, 3, 4].contains(&c) && r, (0, m, r, x)),
        ("L3", [1, 2].contains(&c) && par().any(|u| u.colour == 0), (0, m, r, x)),
        ("L4", [3, 4].contains(&c) && par().any(|u| u.colour == 0), (0, m, true, x)),
        ("L5", m == A && x.has(ERROR) && closed().all(|u| u.colour != 4), (c, P, true, x)),
        ("L6", m == A && c != 4 && near().any(|u| u.mode == P), (c, P, true, x)),
        ("L7:move", x.has(A_ENABLED) && may_run(A), (c, m, true, x.without(A_ENABLED))),
        ("L8:move", x.has(P_ENABLED) && may_run(P), (c, m, true, x.without(P_ENABLED))),
        ("L9", chi().any(|u| ILLEGAL_PAIRS.contains(&(c, u.colour))), (0, m, true, x)),
        ("L10", !r && chi().any(|u| u.reset), (c, m, true, x)),
        ("L11", r && par().all(|u| u.reset) && chi().all(|u| !u.reset), (c, m, false, x)),
        ("L12", [0, 2].contains(&c) && top_down && !r, (c + 1, m, r, x)),
        ("L13", c == 1 && bottom_up, (2, m, r, x)),
        ("L14", c == 3 && m == A && chi().all(|u| u.colour != 2) && shift, (4, m, r, x.copied())),
        ("L15", c == 3 && m == P && chi().all(|u| u.colour != 2), (4, A, r, x)),
        ("L16", c == 4 && bottom_up && near().all(|u| [0, 4].contains(&u.colour)), (0, m, r, x)),
    ];
    let (label, _, (colour, mode, reset, vars)) =
        order.map(|l| lines[l - 2]).into_iter().find(|line| line.1)?;
    Some((label, State { tree: v.tree, colour, mode, reset, vars }))
}

/// Every colour, mode and flag, with each of the first `answers` sets of answers.
fn states(tree: TreeState, answers: u8) -> Vec<State> {
    let state = |i: u16| {
        let (mode, reset) = (if i & 1 == 0 { A } else { P }, i & 2 != 0);
        State { tree, colour: (i / 4 % 5) as u8, mode, reset, vars: Answers((i / 20) as u8) }
    };
    (0..20 * u16::from(answers)).map(state).collect()
}

/// Every state of `p` and its neighbours on this tree.
fn around(network: &Network, trees: &[TreeState], p: usize) -> Starts<State> {
    let choices = |q: usize| match q {
        _ if q == p => states(trees[q], 16),
        _ if network.adjacent(p, q) => states(trees[q], 1),
        _ => vec![State::clean(trees[q], Answers(0))],
    };
    Starts::Product((0..network.n()).map(choices).collect())
}

fn algorithm() -> Loop<Ask, Ask, Ask> {
    Loop::new(Ask(A_ENABLED), Ask(ERROR), Ask(P_ENABLED))
}

#[test]
fn l2_to_l16_are_those_of_table_1() {
    assert_follows_table(algorithm().with_priority(Priority::Printed), PRINTED);
}

#[test]
fn the_repair_changes_only_their_order() {
    assert_follows_table(algorithm(), REPAIRED);
}

fn assert_follows_table(algorithm: Loop<Ask, Ask, Ask>, order: [usize; 15]) {
    // Process 0 is a root with two children, 1 has a parent, a child and a third neighbour, 2 has
    // no child, and 3 has only a parent.
    let network = &Network::new(4, [(0, 1), (0, 2), (1, 2), (1, 3)]).unwrap();
    let trees = tree::built(network);
    let (labels, mut fired) = (algorithm.labels(), BTreeSet::new());
    for p in 0..network.n() {
        for states in around(network, &trees, p).iter() {
            let v = View::new(network, &states, p);
            let step = |action: Action| (labels[action].as_str(), algorithm.execute(v, action, 0));
            let action = algorithm.enabled(v);
            assert_eq!(action.map(step), table(v, order), "process {p} in {states:?}");
            fired.extend(action);
        }
    }
    assert_eq!(fired.len(), 15);
}

#[test]
fn l1_outranks_every_other_line_and_changes_only_the_tree() {
    let (algorithm, network) = (algorithm(), &path(2));
    let (built, labels) = (tree::built(network), algorithm.labels());
    for states in around(network, &[built[0], TreeState { parent: None, ..built[1] }], 1).iter() {
        let v = View::new(network, &states, 1);
        let action = algorithm.enabled(v).unwrap();
        assert_eq!(labels[action], "L1:parent");
        assert_eq!(algorithm.execute(v, action, 0), State { tree: built[1], ..states[1] });
    }
}
