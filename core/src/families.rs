//! Connected graphs of any size, most of them drawn at random.

use rand::{Rng as _, seq::SliceRandom};

use crate::{Network, Rng, orders::relabelled};

type Edges = Vec<(usize, usize)>;

/// The network on `n` processes, at least 2, that these edges connect.
pub fn joined(n: usize, edges: &mut dyn Iterator<Item = (usize, usize)>) -> Network {
    Network::new(n, edges).expect("the edges include a spanning tree")
}

/// The same graph with its processes in random order.
pub fn shuffled(
    n: usize,
    edges: &mut dyn Iterator<Item = (usize, usize)>,
    rng: &mut Rng,
) -> Network {
    let mut order = Vec::from_iter(0..n);
    order.shuffle(rng);
    relabelled(edges, &order)
}

/// As square as possible, numbered row by row.
pub fn grid(n: usize) -> Network {
    let width = (n - 1).isqrt() + 1;
    let across = (1..n).filter(|p| p % width != 0).map(|p| (p - 1, p));
    joined(n, &mut across.chain((width..n).map(|p| (p - width, p))))
}

/// Aldous's construction of a uniform labelled tree.
pub fn tree(n: usize, rng: &mut Rng) -> Network {
    let edges: Edges = (1..n).map(|p| (rng.random_range(0..n).min(p - 1), p)).collect();
    shuffled(n, &mut edges.into_iter(), rng)
}

/// A tree and about `n` more edges.
pub fn random(n: usize, rng: &mut Rng) -> Network {
    let tree = tree(n, rng);
    let pairs = (0..n).map(|_| (rng.random_range(0..n), rng.random_range(0..n)));
    joined(n, &mut tree.edges().chain(pairs.filter(|(p, q)| p != q)))
}

/// Points in a square, linked within a radius that grows until it connects them.
pub fn unit_disk(n: usize, rng: &mut Rng) -> Network {
    let points: Vec<[f64; 2]> = (0..n).map(|_| rng.random()).collect();
    let radii = std::iter::successors(Some(1.0 / (n as f64).sqrt()), |radius| Some(radius * 1.1));
    let mut graphs = radii.filter_map(|radius| pairs_within(&points, radius));
    let edges = graphs.find(|edges| connects(n, edges)).expect("a radius of 2 links every pair");
    joined(n, &mut edges.into_iter())
}

/// By union-find, which costs far less than building the network.
fn connects(n: usize, edges: &Edges) -> bool {
    let mut parent = Vec::from_iter(0..n);
    for &(p, q) in edges {
        let [p, q] = [p, q].map(|mut at| {
            while parent[at] != at {
                (parent[at], at) = (parent[parent[at]], parent[parent[at]]);
            }
            at
        });
        parent[p.max(q)] = p.min(q);
    }
    (1..n).all(|p| parent[p] != p)
}

/// `None` as soon as a point is found that has no other within reach.
fn pairs_within(points: &[[f64; 2]], radius: f64) -> Option<Edges> {
    // Square cells, row by row, with an empty border.
    let side = (1.0 / radius) as usize + 3;
    let cell = |[x, y]: [f64; 2]| ((y / radius) as usize + 1) * side + (x / radius) as usize + 1;
    let mut starts = vec![0; side * side + 1];
    points.iter().for_each(|&point| starts[cell(point)] += 1);
    (1..starts.len()).for_each(|at| starts[at] += starts[at - 1]);
    let (mut sorted, mut edges) = (vec![(0, [0.0; 2]); points.len()], Edges::new());
    for (p, &point) in points.iter().enumerate() {
        starts[cell(point)] -= 1;
        sorted[starts[cell(point)]] = (p, point);
    }
    for &(p, [x, y]) in &sorted {
        let rows = [cell([x, y]) - side, cell([x, y]), cell([x, y]) + side];
        let around = rows.into_iter().flat_map(|at| &sorted[starts[at - 1]..starts[at + 2]]);
        let is_near = |[u, v]: [f64; 2]| (u - x) * (u - x) + (v - y) * (v - y) <= radius * radius;
        let mut near = around.filter(|&&(q, point)| q != p && is_near(point)).peekable();
        near.peek()?;
        edges.extend(near.filter(|&&(q, _)| q < p).map(|&(q, _)| (q, p)));
    }
    Some(edges)
}

/// Preferential attachment, with two links for each newcomer.
pub fn scale_free(n: usize, rng: &mut Rng) -> Network {
    let mut edges = vec![(0, 1)];
    for p in 2..n {
        // An end of a random edge is a process drawn in proportion to its degree.
        let mut ends = std::iter::repeat_with(|| {
            let (a, b) = edges[rng.random_range(0..edges.len())];
            if rng.random() { a } else { b }
        });
        let first = ends.next().expect("endless");
        let second = ends.find(|&q| q != first).expect("endless");
        edges.extend([(first, p), (second, p)]);
    }
    joined(n, &mut edges.into_iter())
}
