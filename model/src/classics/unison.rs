//! Synchronous unison with a bounded clock.

use crate::{Action, Algorithm, Finite, Network, View};

/// Each clock becomes one more than the least clock in sight. A process whose clock would keep
/// its value is not enabled.
#[derive(Clone, Copy, Debug)]
pub struct Unison {
    /// The period of the clocks.
    pub modulus: u32,
}

impl Unison {
    fn next(self, v: View<u32>) -> u32 {
        (v.neighbours().fold(*v.state(), |least, w| least.min(*w.1)) + 1) % self.modulus
    }
}

impl Algorithm for Unison {
    type State = u32;

    fn labels(&self) -> Vec<String> {
        vec!["tick".into()]
    }

    fn enabled(&self, v: View<u32>) -> Option<Action> {
        (self.next(v) != *v.state()).then_some(0)
    }

    fn execute(&self, v: View<u32>, _: Action, _: usize) -> u32 {
        self.next(v)
    }
}

impl Finite for Unison {
    fn states(&self, _: &Network, _: usize) -> Vec<u32> {
        (0..self.modulus).collect()
    }
}
