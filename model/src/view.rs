//! All that a process may read.

use crate::{Id, Network};

/// One process's window on a configuration: its identifier, its state, and those of its
/// neighbours. It gives no way to reach anything else, or to learn n.
pub struct View<'a, S> {
    network: &'a Network,
    states: &'a [S],
    process: usize,
}

impl<S> Clone for View<'_, S> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<S> Copy for View<'_, S> {}

impl<'a, S> View<'a, S> {
    /// What `process` sees of `states`, which holds one state per process of `network`.
    #[inline]
    pub fn new(network: &'a Network, states: &'a [S], process: usize) -> Self {
        Self { network, states, process }
    }

    /// The process's identifier.
    #[inline]
    pub fn id(self) -> Id {
        self.network.id(self.process)
    }

    /// The process's own state.
    #[inline]
    pub fn state(self) -> &'a S {
        &self.states[self.process]
    }

    /// The identifier and state of each neighbour, in order of identifier.
    #[inline]
    pub fn neighbours(self) -> impl ExactSizeIterator<Item = (Id, &'a S)> + Clone {
        let neighbours = self.network.neighbours(self.process).iter();
        neighbours.map(move |&q| (self.network.id(q), &self.states[q]))
    }

    /// The state of the neighbour with this identifier, if there is one.
    #[inline]
    pub fn neighbour(self, id: Id) -> Option<&'a S> {
        self.neighbours().find(|w| w.0 == id).map(|w| w.1)
    }
}
