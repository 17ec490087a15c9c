//! The rules along one execution: guards are evaluated again only if what they read has moved.

use kgroup_core::{Action, Algorithm, Incremental, Odds, View, checked_odds};

use super::{Instance, State};

pub(super) struct Cached(pub(super) Instance);

/// A variable of a process, as a member of a set in which many share each bit.
#[inline]
pub(super) fn bit(process: usize, variable: usize) -> u64 {
    1u64.rotate_left((process + 29 * variable) as u32)
}

impl Incremental for Cached {
    type State = State;
    /// The enabled action, and the variables that were read to find it.
    type Memo = Option<(Option<Action>, u64)>;
    /// The variables that may change, and the mover's next state.
    type Update = (u64, State);

    #[inline]
    fn guard(&self, v: View<State>, memo: &mut Self::Memo) -> Option<Action> {
        let evaluate = || {
            self.0
                .at(v, |at| Ok((at.choice(None)?.map(|choice| self.0.action(choice)), at.visited)))
        };
        memo.get_or_insert_with(evaluate).0
    }

    fn choices(&self, v: View<State>, action: Action) -> usize {
        self.0.at(v, |at| at.count_outcomes(self.0.choice(action)))
    }

    fn draws(&self, v: View<State>, action: Action) -> Option<Odds> {
        self.0.is_randomized().then(|| checked_odds(&self.0, v, action))
    }

    fn prepare(
        &self,
        v: View<State>,
        _: &mut Self::Memo,
        action: Action,
        outcome: usize,
    ) -> Self::Update {
        let (now, next) = (v.state(), self.0.execute(v, action, outcome));
        let has_new_entries = now.entries != next.entries;
        let changed = self.0.world.layout.iter().enumerate().filter(|(_, field)| {
            has_new_entries || now.cells[field.cell] != next.cells[field.cell]
        });
        (changed.fold(0, |all, (x, _)| all | bit(v.process(), x)), next)
    }

    #[inline]
    fn apply(&self, state: &mut State, (_, next): &Self::Update) {
        state.clone_from(next);
    }

    #[inline]
    fn invalidate(&self, memo: &mut Self::Memo, &(changed, _): &Self::Update, own: bool) {
        memo.take_if(|&mut (_, read)| own || read & changed != 0);
    }
}
