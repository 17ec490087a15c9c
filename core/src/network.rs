//! Connected graphs whose processes carry identifiers.

use std::{
    hash::{Hash, Hasher},
    sync::Arc,
};

use crate::wiring::Wiring;

/// An identifier. Rules only compare identifiers, so only their order matters.
pub type Id = u32;

/// Why a list of edges is not a network.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum NetworkError {
    /// Fewer than two processes.
    #[error("a network needs at least 2 processes, and this one has {0}")]
    TooSmall(usize),
    /// A self-loop, or an end that is no process.
    #[error("the edge {0}-{1} does not join two different processes of the network")]
    BadEdge(usize, usize),
    /// This process cannot be reached from the first.
    #[error("the network is not connected: no path leads from the first process to process {0}")]
    Disconnected(usize),
    /// The identifiers are out of order or out of range.
    #[error("identifiers must be one per process, strictly increasing and below the universe")]
    BadIdentifiers,
    /// The order does not list every process once, each adjacent to the next.
    #[error("the order along a ring or path must list every process once, each next to the last")]
    BadOrder,
}

/// A connected undirected graph on the processes `0..n`, numbered in order of identifier.
///
/// Identifiers lie in `0..universe`. One that no process carries is a false identifier. Clones
/// share their tables.
///
/// ```
/// let path = kgroup_core::Network::new(3, [(0, 1), (1, 2)])?;
/// assert_eq!(path.diameter(), 2);
/// let spaced = path.with_ids(vec![0, 2, 3], 4)?;
/// assert_eq!(spaced.false_ids().collect::<Vec<_>>(), [1]);
/// # Ok::<(), kgroup_core::NetworkError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Network {
    ids: Arc<[Id]>,
    universe: Id,
    offsets: Arc<[usize]>,
    adjacency: Arc<[usize]>,
    /// `adjacency` with each neighbour's identifier beside it, as views read it.
    links: Arc<[(Id, u32)]>,
    /// The place of each process along a ring or path; empty if that is its number.
    places: Arc<[usize]>,
    pub(crate) wiring: Option<Arc<Wiring>>,
}

/// Saved searches are named by this hash, so a network in the usual order keeps the released one.
impl Hash for Network {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.ids, self.universe, &self.offsets, &self.adjacency, &self.links).hash(state);
        self.places.iter().for_each(|place| place.hash(state));
        self.wiring.iter().for_each(|wiring| wiring.hash(state));
    }
}

impl Network {
    /// The network in which process `p` has identifier `p`. Repeated edges count once.
    pub fn new(
        n: usize,
        edges: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<Self, NetworkError> {
        if n < 2 {
            return Err(NetworkError::TooSmall(n));
        }
        let universe = Id::try_from(n).map_err(|_| NetworkError::BadIdentifiers)?;
        let (edges, mut ends) = (Vec::from_iter(edges), vec![0; n]);
        for &(p, q) in &edges {
            if p == q || p >= n || q >= n {
                return Err(NetworkError::BadEdge(p, q));
            }
            (ends[p], ends[q]) = (ends[p] + 1, ends[q] + 1);
        }
        // Each process gets its own stretch of `arcs`, which fills from its start to its end.
        ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
        let mut arcs = vec![0; 2 * edges.len()];
        for (p, q) in edges.into_iter().flat_map(|(p, q)| [(p, q), (q, p)]) {
            (arcs[ends[p]], ends[p]) = (q as Id, ends[p] + 1);
        }
        // Each stretch is sorted, and moves up over the repeated arcs that were dropped before it.
        let (mut start, mut kept) = (0, 0);
        for end in &mut ends {
            arcs[start..*end].sort_unstable();
            let first = kept;
            for at in start..*end {
                if kept == first || arcs[kept - 1] != arcs[at] {
                    (arcs[kept], kept) = (arcs[at], kept + 1);
                }
            }
            start = std::mem::replace(end, kept);
        }
        let network = Self {
            ids: (0..universe).collect(),
            universe,
            offsets: [0].into_iter().chain(ends).collect(),
            adjacency: arcs[..kept].iter().map(|&q| q as usize).collect(),
            links: arcs[..kept].iter().map(|&q| (q, q)).collect(),
            places: Arc::default(),
            wiring: None,
        };
        match network.distances(0).iter().position(|&d| d == u32::MAX) {
            Some(p) => Err(NetworkError::Disconnected(p)),
            None => Ok(network),
        }
    }

    /// The same graph with other identifiers, which leave room for false ones.
    pub fn with_ids(self, ids: Vec<Id>, universe: Id) -> Result<Self, NetworkError> {
        let fits = ids.len() == self.n() && ids.iter().all(|&id| id < universe);
        if !fits || !ids.is_sorted_by(|a, b| a < b) {
            return Err(NetworkError::BadIdentifiers);
        }
        let links = self.links.iter().map(|&(_, q)| (ids[q as usize], q)).collect();
        Ok(Self { ids: ids.into(), universe, links, ..self })
    }

    /// The same ring or path, on which the processes follow each other in this `order`, whatever
    /// their identifiers. [`ring`](crate::ring) tells left from right by it.
    pub fn oriented(mut self, order: &[usize]) -> Result<Self, NetworkError> {
        let mut places = Vec::from_iter(0..order.len());
        places.sort_by_key(|&place| order[place]);
        let lists_all = places.iter().map(|&place| order[place]).eq(0..self.n());
        if !lists_all || !order.windows(2).all(|pair| self.adjacent(pair[0], pair[1])) {
            return Err(NetworkError::BadOrder);
        }
        self.places = if order.is_sorted() { Arc::default() } else { places.into() };
        Ok(self)
    }

    /// The processes in order along a ring or path: by identifier, unless it was
    /// [`oriented`](Self::oriented).
    pub fn along(&self) -> Vec<usize> {
        let mut order = Vec::from_iter(0..self.n());
        order.sort_by_key(|&p| self.place(p));
        order
    }

    #[inline]
    pub(crate) fn is_oriented(&self) -> bool {
        !self.places.is_empty()
    }

    /// Where `p` stands in [`Self::along`].
    #[inline]
    pub(crate) fn place(&self, p: usize) -> usize {
        self.places.get(p).copied().unwrap_or(p)
    }

    /// The number of processes.
    #[inline]
    pub fn n(&self) -> usize {
        self.ids.len()
    }

    /// The identifier of process `p`.
    #[inline]
    pub fn id(&self, p: usize) -> Id {
        self.ids[p]
    }

    /// The identifiers of all processes, in increasing order.
    pub fn ids(&self) -> &[Id] {
        &self.ids
    }

    /// The process that carries `id`, or `None` for a false identifier.
    #[inline]
    pub fn process(&self, id: Id) -> Option<usize> {
        if self.universe as usize == self.n() {
            return (id < self.universe).then_some(id as usize);
        }
        self.ids.binary_search(&id).ok()
    }

    /// One more than the greatest identifier that a variable may hold.
    pub fn universe(&self) -> Id {
        self.universe
    }

    /// The identifiers that no process carries.
    pub fn false_ids(&self) -> impl Iterator<Item = Id> {
        (0..self.universe).filter(|&id| self.process(id).is_none())
    }

    /// The neighbours of `p`, in increasing order.
    #[inline]
    pub fn neighbours(&self, p: usize) -> &[usize] {
        &self.adjacency[self.offsets[p]..self.offsets[p + 1]]
    }

    #[inline]
    pub(crate) fn links(&self, p: usize) -> &[(Id, u32)] {
        &self.links[self.offsets[p]..self.offsets[p + 1]]
    }

    /// Whether an edge joins `p` and `q`.
    pub fn adjacent(&self, p: usize, q: usize) -> bool {
        self.neighbours(p).binary_search(&q).is_ok()
    }

    /// Each edge once, smaller end first, in increasing order.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.n()).flat_map(move |p| {
            let later = self.neighbours(p).iter().filter(move |&&q| p < q);
            later.map(move |&q| (p, q))
        })
    }

    /// The distance from `source` to every process, in O(n + m).
    pub fn distances(&self, source: usize) -> Vec<u32> {
        let mut distances = vec![0; self.n()];
        self.search(source, &mut distances, &mut Vec::with_capacity(self.n()));
        distances
    }

    /// The diameter D, in O(nm).
    pub fn diameter(&self) -> u32 {
        let (mut distances, mut queue) = (vec![0; self.n()], Vec::with_capacity(self.n()));
        (0..self.n()).map(|p| self.search(p, &mut distances, &mut queue)).max().unwrap_or(0)
    }

    /// Fills `distances` by a breadth-first search, and returns the greatest.
    fn search(&self, source: usize, distances: &mut [u32], queue: &mut Vec<usize>) -> u32 {
        distances.fill(u32::MAX);
        distances[source] = 0;
        queue.clear();
        queue.push(source);
        let mut done = 0;
        while done < queue.len() && queue.len() < distances.len() {
            let p = queue[done];
            done += 1;
            for &q in self.neighbours(p) {
                if distances[q] == u32::MAX {
                    distances[q] = distances[p] + 1;
                    queue.push(q);
                }
            }
        }
        distances[queue[queue.len() - 1]]
    }
}
