//! The colours, modes and flags that occur in a set of processes.

use std::hint::select_unpredictable;

use super::{LoopState, Mode};
use crate::{Id, View};

const COLOURS: u16 = 0b11111;
const MODES: u32 = 5;
const FLAGS: u32 = 7;

/// A set of colours.
#[derive(Clone, Copy)]
pub(super) struct Colours(u16);

#[inline(always)]
pub(super) const fn colours(these: &[u8]) -> Colours {
    let (mut set, mut at) = (0, 0);
    while at < these.len() {
        set |= 1 << these[at];
        at += 1;
    }
    Colours(set)
}

impl Colours {
    #[inline]
    pub(super) fn contains(self, colour: u8) -> bool {
        self.0 >> colour & 1 != 0
    }
}

/// One bit for each value that occurs, so that a quantifier over the set is a single test.
#[derive(Clone, Copy, Default)]
pub(super) struct Seen(u16);

impl Seen {
    #[inline]
    fn of<V>(state: &LoopState<V>) -> u16 {
        1 << state.colour | 1 << (MODES + state.mode as u32) | 1 << (FLAGS + state.reset as u32)
    }

    /// Par(v), Chi(v) and N(v), in one pass.
    #[inline]
    pub(super) fn around<V>(v: View<LoopState<V>>) -> [Self; 3] {
        let (id, own_parent) = (v.id(), v.state().tree.parent.unwrap_or(Id::MAX));
        let [mut parent, mut children, mut neighbours] = [0; 3];
        for (u, state) in v.neighbours() {
            let seen = Self::of(state);
            parent |= select_unpredictable(u == own_parent, seen, 0);
            children |= select_unpredictable(state.tree.parent.unwrap_or(Id::MAX) == id, seen, 0);
            neighbours |= seen;
        }
        [Self(parent), Self(children), Self(neighbours)]
    }

    /// Some process has one of these colours.
    #[inline]
    pub(super) fn any_of(self, colours: Colours) -> bool {
        self.0 & colours.0 != 0
    }

    /// Some process has one of these colours.
    #[inline]
    pub(super) fn any_colour(self, these: &[u8]) -> bool {
        self.any_of(colours(these))
    }

    /// Every process has one of these colours.
    #[inline]
    pub(super) fn all_colour(self, these: &[u8]) -> bool {
        self.0 & COLOURS & !colours(these).0 == 0
    }

    /// Some process has this mode.
    #[inline]
    pub(super) fn any_mode(self, mode: Mode) -> bool {
        self.0 & 1 << (MODES + mode as u32) != 0
    }

    /// Some process's reset flag has this value.
    #[inline]
    pub(super) fn any_reset(self, reset: bool) -> bool {
        self.0 & 1 << (FLAGS + reset as u32) != 0
    }
}
