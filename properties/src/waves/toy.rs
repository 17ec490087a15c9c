//! The least A, E and P that take the loop through all of its actions.
//!
//! A does a chore, and the copy marks it settled. E objects to an unsettled process beside a
//! settled one, which is just what a copy wave makes on its way. P unsettles everybody.

use kgroup_model::composition::{Component, ErrorPredicate, Local, Loop, Priority, Variables};
use kgroup_model::{Action, grouping::Switches, tree, tree::TreeState};
use serde::{Deserialize, Serialize};

use super::{Costs, Lemmas};
use crate::prelude::*;

/// The name of the toy with [`Work::Count`].
pub const COUNTING: &str = "waves";
/// The name of the toy with [`Work::Spin`].
pub const SPINNING: &str = "spinning-waves";

/// The toy's variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Chore {
    /// A's output: 0 once the chore is done.
    pub left: u8,
    /// The copy of "the chore is done".
    pub settled: bool,
}

impl Variables for Chore {
    fn copied(&self) -> Self {
        Self { settled: self.left == 0, ..*self }
    }
}

/// How A does the chore.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Work {
    /// Count down from at most this number, children first; a leaf waits for its parent.
    Count(u8),
    /// Finish after the parent, and until then pass a bit back and forth with the leaves below.
    Spin,
}

/// The toy's A, which also carries what its claims need.
#[derive(Clone, Copy, Debug)]
pub struct Toy {
    /// How the chore is done.
    pub work: Work,
    /// The process that Lemma 4 speaks of, if that lemma is wanted.
    pub watched: Option<usize>,
    /// The repairs that are undone.
    pub as_printed: Switches,
}

/// The toy's E.
#[derive(Clone, Copy, Debug)]
pub struct LeftBehind;

/// The toy's P.
#[derive(Clone, Copy, Debug)]
pub struct Unsettle;

/// The whole toy.
pub type ToyLoop = Loop<Toy, LeftBehind, Unsettle>;

impl Toy {
    /// The toy with the repaired loop.
    pub fn new(work: Work) -> Self {
        Self { work, watched: None, as_printed: Switches::default() }
    }

    pub(crate) fn of(spec: &Spec) -> Result<Self, String> {
        let work = match u8::try_from(spec.modulus.unwrap_or(2).wrapping_sub(1)) {
            _ if spec.name == SPINNING => Work::Spin,
            Ok(most @ 1..) => Work::Count(most),
            _ => return Err(format!("{COUNTING} needs a modulus from 2 to 256")),
        };
        Ok(Self { work, watched: spec.watched, as_printed: spec.as_printed })
    }

    /// The loop around this A.
    pub fn algorithm(self) -> ToyLoop {
        Loop::new(self, LeftBehind, Unsettle).with_priority(self.as_printed.priority())
    }

    /// What A and P cost. The greatest count falls everywhere within D + 1 rounds, and the copy
    /// sees nothing of a count until it is 0.
    pub fn costs(self, network: &Network) -> Costs {
        let sweep = u64::from(network.diameter()) + 1;
        let base = if let Work::Count(most) = self.work { u64::from(most) * sweep } else { sweep };
        let stall = if self.work == Work::Count(1) { 1 } else { base };
        Costs { init: 1, base, iterations: 2, stall }
    }

    /// Every colour, mode, flag and chore, on the finished tree.
    pub fn all_starts(self, network: &Network) -> Starts<LoopState<Chore>> {
        Starts::Product(tree::built(network).into_iter().map(|tree| self.states(tree)).collect())
    }

    /// Fifty starts with all the work still to do and no flag: any one mode, any colour at the root,
    /// and any one colour everywhere else.
    pub fn painted_starts(self, network: &Network) -> Starts<LoopState<Chore>> {
        let mut starts = Vec::new();
        for ((colour, mode), root) in colours_and_modes().flat_map(|c| (0..5).map(move |r| (c, r)))
        {
            let mut start = self.algorithm().clean(network);
            start.iter_mut().for_each(|state| (state.colour, state.mode) = (colour, mode));
            start[0].colour = root;
            starts.push(start);
        }
        Starts::List(starts)
    }

    fn most(self) -> u8 {
        if let Work::Count(most) = self.work { most } else { 2 }
    }

    fn states(self, tree: TreeState) -> Vec<LoopState<Chore>> {
        let open = (0..=self.most()).map(|left| Chore { left, settled: false });
        let mut states = Vec::new();
        for vars in open.chain([Chore { left: 0, settled: true }]) {
            for (colour, mode) in colours_and_modes() {
                let flagged = |reset| LoopState { tree, colour, mode, reset, vars };
                states.extend([false, true].map(flagged));
            }
        }
        states
    }

    /// The next value of `left`, if A is enabled.
    fn next(self, v: Local<Chore>) -> Option<u8> {
        let left = Some(v.vars().left).filter(|&left| left > 0)?;
        let above = v.parent().map_or(0, |parent| parent.left);
        let mut below = v.children().map(|child| child.left);
        let is_leaf = v.children().next().is_none();
        match self.work {
            Work::Count(_) if is_leaf => (above <= left).then_some(left - 1),
            Work::Count(_) => below.all(|l| l < left).then_some(left - 1),
            Work::Spin if above == 0 => Some(0),
            Work::Spin if is_leaf => (above != left).then_some(above),
            Work::Spin => below.all(|l| l == left).then_some(3 - left),
        }
    }
}

/// Those of these switches that change the order of the loop's lines.
pub(super) fn reordering(printed: Switches) -> Switches {
    let reorders = |&switch: &_| Switches::from(switch).priority() == Priority::Printed;
    printed.iter().filter(reorders).collect()
}

fn colours_and_modes() -> impl Iterator<Item = (u8, Mode)> {
    (0..5).flat_map(|colour| [(colour, Mode::P), (colour, Mode::A)])
}

impl Component for Toy {
    type Vars = Chore;

    fn labels(&self) -> Vec<String> {
        vec!["work".into()]
    }

    fn enabled(&self, v: Local<Chore>, _: &mut ()) -> Option<Action> {
        self.next(v).map(|_| 0)
    }

    fn execute(&self, v: Local<Chore>, _: &mut (), _: Action) -> Chore {
        Chore { left: self.next(v).unwrap_or(v.vars().left), ..*v.vars() }
    }
}

impl ErrorPredicate for LeftBehind {
    type Vars = Chore;

    fn holds(&self, v: Local<Chore>, _: &mut ()) -> bool {
        !v.vars().settled && v.neighbours().any(|(_, u)| u.settled)
    }
}

impl Component for Unsettle {
    type Vars = Chore;

    fn labels(&self) -> Vec<String> {
        vec!["unsettle".into()]
    }

    fn enabled(&self, v: Local<Chore>, _: &mut ()) -> Option<Action> {
        v.vars().settled.then_some(0)
    }

    fn execute(&self, v: Local<Chore>, _: &mut (), _: Action) -> Chore {
        Chore { settled: false, ..*v.vars() }
    }
}

impl Chore {
    /// The toy's legitimacy: every chore is settled.
    pub fn all_settled(network: &Network, states: &[LoopState<Self>]) -> Result<(), String> {
        let open = states.iter().position(|state| !state.vars.settled);
        open.map_or(Ok(()), |p| Err(format!("process {} is not settled", network.id(p))))
    }
}

impl Subject for ToyLoop {
    fn spec(&self) -> Spec {
        let Toy { work, watched, as_printed } = self.base().0;
        let (name, modulus) = match work {
            Work::Count(most) => (COUNTING, Some(u32::from(most) + 1)),
            Work::Spin => (SPINNING, None),
        };
        Spec { modulus, watched, as_printed: reordering(as_printed), ..Spec::new(name) }
    }

    fn properties(&self) -> Vec<Property<Self::State>> {
        let toy = self.base().0;
        let lemmas =
            Lemmas::new(self, move |network| toy.costs(network)).under(toy.as_printed.priority());
        let mut all = lemmas.lemmas();
        all.extend(toy.watched.map(|v| lemmas.lemma_4(v)));
        all.push(lemmas.theorem_1(Chore::all_settled));
        all
    }

    fn clean(&self, network: &Network) -> Vec<Self::State> {
        let vars = Chore { left: self.base().0.most(), settled: false };
        tree::built(network).into_iter().map(|tree| LoopState::clean(tree, vars)).collect()
    }

    fn random(&self, network: &Network, rng: &mut Rng) -> Vec<Self::State> {
        let draw = |p| {
            let mut states = self.base().0.states(crate::tree::random_state(network, p, rng));
            states.swap_remove(rng.random_range(0..states.len()))
        };
        (0..network.n()).map(draw).collect()
    }

    fn validate(&self, network: &Network, states: &[Self::State]) -> Result<(), String> {
        states.iter().enumerate().try_for_each(|(p, state)| {
            crate::tree::validate(network, p, &state.tree)?;
            let known = self.base().0.states(state.tree).contains(state);
            let id = network.id(p);
            known.then_some(()).ok_or(format!("process {id}: {:?} is out of range", state.vars))
        })
    }
}
