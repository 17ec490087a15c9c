//! L1 to L16, as in Table 1 of the paper, in either order of [`Priority`].

use super::{
    Component, ErrorPredicate, Local, Loop, LoopState, Mode, Priority, Store,
    line::Line::{self, *},
    seen::{Colours, Seen, colours},
    state::{Inner, Memo, Update},
};
use crate::{Action, View, tree};

/// IllegalPair: for each colour, the colours that a child of it must not have.
const ILLEGAL_BELOW: [Colours; 5] =
    [colours(&[]), colours(&[3, 4]), colours(&[0, 1, 3, 4]), colours(&[0, 1]), colours(&[1, 2])];

/// The first of these guards that holds. Evaluating them all is faster than branching on each.
#[inline(always)]
fn first<const N: usize>(guards: [(Line, bool); N]) -> Option<(Line, Action)> {
    let held = guards.iter().rev().fold(0u32, |held, &(_, holds)| held << 1 | u32::from(holds));
    Some((*guards.map(|(line, _)| line).get(held.trailing_zeros() as usize)?, 0))
}

impl<V, A, E, P> Loop<A, E, P>
where
    V: Store,
    A: Component<Vars = V>,
    E: ErrorPredicate<Vars = V>,
    P: Component<Vars = V>,
{
    /// The guards, with the inner action for L1, L7 and L8. The costly conjunct of each comes last.
    #[inline]
    pub(super) fn first_enabled(
        &self,
        v: View<LoopState<V>>,
        memo: &mut Memo<V>,
    ) -> Option<(Line, Action)> {
        if !memo.tree_quiet {
            match tree::next(v) {
                Some((action, _)) => return Some((L1, action)),
                None => memo.tree_quiet = true,
            }
        }
        let &LoopState { colour, mode, reset, .. } = v.state();
        let [parent, children, neighbours] = Seen::around(v);
        let (local, memo) = (Local::new(v), &mut memo.vars);
        let is = |these: &[u8]| colours(these).contains(colour);
        let (mode_a, mode_p) = (mode == Mode::A, mode == Mode::P);
        let no_four = !is(&[4]) & !neighbours.any_colour(&[4]);
        let top_down = parent.all_colour(&[colour + 1]) & children.all_colour(&[colour]);
        let bottom_up = |next| parent.all_colour(&[colour]) & children.all_colour(&[next]);

        let repair = first([
            (L2, is(&[1, 2]) & reset),
            (L3, is(&[1, 2]) & parent.any_colour(&[0])),
            (L4, is(&[3, 4]) & parent.any_colour(&[0])),
        ]);
        if repair.is_some() {
            return repair;
        }
        if mode_a & no_four && self.error.holds(local, memo) {
            return Some((L5, 0));
        }
        if mode_a & !is(&[4]) & neighbours.any_mode(Mode::P) {
            return Some((L6, 0));
        }
        let told = is(&[3]) & !children.any_colour(&[2]);
        let illegal = children.any_of(ILLEGAL_BELOW[usize::from(colour)]);
        let wave = first([
            (L9, illegal),
            (L14, told & mode_a && (neighbours.any_colour(&[4]) || V::copy_differs(local, memo))),
            (L15, told & mode_p),
            (L16, is(&[4]) & bottom_up(0) & neighbours.all_colour(&[0, 4])),
        ]);
        if wave.is_some() && self.priority == Priority::Repaired {
            return wave;
        }
        if mode_a & !neighbours.any_mode(Mode::P) & no_four
            && let Some(action) = self.base.enabled(local, memo)
        {
            return Some((L7, action));
        }
        if mode_p & !neighbours.any_mode(Mode::A) & no_four
            && let Some(action) = self.init.enabled(local, memo)
        {
            return Some((L8, action));
        }
        first([
            (L9, illegal),
            (L10, !reset & children.any_reset(true)),
            (L11, reset & !parent.any_reset(false) & !children.any_reset(true)),
            (L12, is(&[0, 2]) & top_down & !reset),
            (L13, is(&[1]) & bottom_up(2)),
        ])
        .or(wave)
    }

    /// The statements.
    #[inline]
    pub(super) fn effect(
        &self,
        v: View<LoopState<V>>,
        memo: &mut Memo<V>,
        (line, action): (Line, Action),
    ) -> Update<V> {
        let &LoopState { colour, mode, reset, .. } = v.state();
        let (local, memo) = (Local::new(v), &mut memo.vars);
        let (colour, mode, reset) = match line {
            L1 => (colour, mode, reset),
            L2 | L3 | L16 => (0, mode, reset),
            L4 | L9 => (0, mode, true),
            L5 | L6 => (colour, Mode::P, true),
            L7 | L8 | L10 => (colour, mode, true),
            L11 => (colour, mode, false),
            L12 => (colour + 1, mode, reset),
            L13 => (2, mode, reset),
            L14 => (4, mode, reset),
            L15 => (4, Mode::A, reset),
        };
        let inner = match line {
            L1 => tree::next(v).map_or(Inner::Unchanged, |(_, tree)| Inner::Tree(tree)),
            L7 => Inner::Vars(self.base.execute(local, memo, action)),
            L8 => Inner::Vars(self.init.execute(local, memo, action)),
            L14 => Inner::Vars(V::copy(local, memo)),
            _ => Inner::Unchanged,
        };
        Update { colour, mode, reset, inner }
    }
}
