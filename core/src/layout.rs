//! Where to draw each process: pivot MDS, refined by sparse stress majorization.
//!
//! Time and memory grow as the pivots times the size of the graph. In a small graph every process
//! is a pivot, and this is ordinary stress majorization.

use rand::Rng;

use crate::{Network, seeded};

type Point = [f64; 2];

const PIVOTS: usize = 48;
/// Roughly how many distance terms the refinement may evaluate.
const EFFORT: usize = 60_000_000;

/// A point for every process, with edges about 1 long. The same graph gives the same points.
pub fn places(network: &Network) -> Vec<Point> {
    let pivots = pivots(network);
    let mut points = project(&pivots);
    let length = |(p, q): (usize, usize)| distance(points[p], points[q]);
    let edges = network.edges().count();
    let unit = (network.edges().map(length).sum::<f64>() / edges as f64).max(f64::MIN_POSITIVE);
    // Processes that are equally far from every pivot coincide, and no force would part them.
    let mut rng = seeded(0);
    points.iter_mut().flatten().for_each(|x| *x = *x / unit + rng.random_range(-0.1..0.1));
    let sweeps = EFFORT / (network.n() * pivots.len() + 4 * edges);
    for _ in 0..sweeps.clamp(8, 400) {
        relax(network, &pivots, &mut points, &mut rng);
    }
    points
}

struct Pivot {
    process: usize,
    distances: Vec<u32>,
    /// How many of the processes that it stands for lie within each distance of it.
    within: Vec<f64>,
}

/// Each pivot is as far as can be from the earlier ones.
fn pivots(network: &Network) -> Vec<Pivot> {
    let mut nearest = vec![(u32::MAX, 0); network.n()];
    let mut pivots = Vec::new();
    for index in 0..PIVOTS.min(network.n()) {
        let process = (0..network.n()).rev().max_by_key(|&p| nearest[p].0).unwrap_or(0);
        let distances = network.distances(process);
        nearest.iter_mut().zip(&distances).for_each(|(best, &d)| *best = (d, index).min(*best));
        pivots.push(Pivot { process, distances, within: Vec::new() });
    }
    for (d, index) in nearest {
        let within = &mut pivots[index].within;
        within.resize(within.len().max(d as usize + 1), 0.0);
        within[d as usize] += 1.0;
    }
    for Pivot { within, .. } in &mut pivots {
        (1..within.len()).for_each(|d| within[d] += within[d - 1]);
    }
    pivots
}

/// The two main axes of the doubly centred squared distances.
fn project(pivots: &[Pivot]) -> Vec<Point> {
    let centred = |pivot: &Pivot| {
        let squares = pivot.distances.iter().map(|&d| f64::from(d).powi(2));
        let mean = squares.clone().sum::<f64>() / pivot.distances.len() as f64;
        squares.map(|square| square - mean).collect()
    };
    let mut rows: Vec<Vec<f64>> = pivots.iter().map(centred).collect();
    let n = rows[0].len();
    for p in 0..n {
        let mean = rows.iter().map(|row| row[p]).sum::<f64>() / rows.len() as f64;
        rows.iter_mut().for_each(|row| row[p] -= mean);
    }
    let gram: Vec<Vec<f64>> =
        rows.iter().map(|a| rows.iter().map(|b| dot(a, b)).collect()).collect();
    let first = main_axis(&gram, &vec![0.0; gram.len()], 1);
    let second = main_axis(&gram, &first, 2);
    let along = |axis: &[f64], p: usize| rows.iter().zip(axis).map(|(row, w)| row[p] * w).sum();
    (0..n).map(|p| [along(&first, p), along(&second, p)]).collect()
}

/// The dominant eigenvector at right angles to `other`, by power iteration.
fn main_axis(matrix: &[Vec<f64>], other: &[f64], seed: u64) -> Vec<f64> {
    let mut rng = seeded(seed);
    let mut axis: Vec<f64> = other.iter().map(|_| rng.random_range(-1.0..1.0)).collect();
    for _ in 0..100 {
        axis = matrix.iter().map(|row| dot(row, &axis)).collect();
        let overlap = dot(&axis, other);
        axis.iter_mut().zip(other).for_each(|(x, y)| *x -= overlap * y);
        let norm = dot(&axis, &axis).sqrt().max(f64::MIN_POSITIVE);
        axis.iter_mut().for_each(|x| *x /= norm);
    }
    axis
}

/// Moves each process to the weighted mean of where its distances would have it.
fn relax(network: &Network, pivots: &[Pivot], points: &mut [Point], rng: &mut impl Rng) {
    for p in 0..network.n() {
        let (mut sum, mut total) = ([0.0; 2], 0.0);
        let mut keep = |q: usize, wanted: f64, count: f64| {
            let weight = count / (wanted * wanted);
            let stretch = wanted / distance(points[p], points[q]).max(1e-9);
            for (axis, sum) in sum.iter_mut().enumerate() {
                *sum += weight * (points[q][axis] + stretch * (points[p][axis] - points[q][axis]));
            }
            total += weight;
        };
        for &q in network.neighbours(p) {
            keep(q, 1.0, 1.0);
            // The pivots are too few to spread out the neighbours of a hub.
            if pivots.len() < network.n() {
                let beyond = network.neighbours(q);
                let r = beyond[rng.random_range(0..beyond.len())];
                if r != p && !network.adjacent(p, r) {
                    keep(r, 2.0, 1.0);
                }
            }
        }
        for Pivot { process, distances, within } in pivots {
            if let d @ 2.. = distances[p] {
                keep(*process, d.into(), within[(d as usize / 2).min(within.len() - 1)]);
            }
        }
        points[p] = sum.map(|x| x / total);
    }
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

fn distance(a: Point, b: Point) -> f64 {
    ((a[0] - b[0]).powi(2) + (a[1] - b[1]).powi(2)).sqrt()
}
