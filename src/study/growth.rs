//! Judging a bound by how the longest runs grow, which no choice of constant can hide.

use kgroup_harness::engine::worst::{Effort, MAX_PROCESSES, MAX_STEPS, Measure, Search};
use kgroup_harness::{Exit, Result, bail, cli::Chosen, engine::Start};
use kgroup_harness::{family::Family, limits::Limits, output::count};
use kgroup_model::{Daemon, grouping::Switches};
use kgroup_properties::{Violation, catalog::Name};
use serde::Serialize;

use crate::{params, run::diameter};

/// A ratio that tends to its limit from below rises a little. One with a factor √n too many rises
/// by up to 1.41 as n doubles.
pub(crate) const TOLERATED_RISE: f64 = 1.15;

/// A claim, and the expression inside its O(.) as a function of n, D and k.
type Bound = (&'static str, &'static str, fn(f64, f64, f64) -> f64);
const BOUNDS: [Bound; 2] = [
    (Name::Lemma7.text(), "D", |_, d, _| d),
    (Name::RoundBound.text(), "n + (n/k + 1)(D + k)", |n, d, k| n + (n / k + 1.0) * (d + k)),
];

/// How k depends on n. √n is made odd, since with an even k the first groups of a path cannot merge.
type Line = (&'static str, fn(usize) -> usize);
const LINES: [Line; 3] = [("1", |_| 1), ("√n", |n| n.isqrt() | 1), ("n/2", |n| n / 2)];

/// The longest run found at one size.
#[derive(Serialize)]
struct Point {
    n: usize,
    k: u32,
    rounds: u64,
    ratio: f64,
    /// Whether the run breaks a claim outright.
    violated: bool,
}

/// One bound on one family, along one line.
#[derive(Serialize)]
struct Series {
    claim: &'static str,
    bound: &'static str,
    family: String,
    k: &'static str,
    points: Vec<Point>,
    /// Rounds over bound at the last size, against the greatest before it. That a size happens to
    /// need few iterations thus raises no alarm at the next.
    rise: Option<f64>,
    verdict: &'static str,
}

/// Every bound along every line.
#[derive(Serialize)]
pub(crate) struct Growth {
    verdict: &'static str,
    seed: u64,
    as_printed: Switches,
    tolerated_rise: f64,
    growth: Vec<Series>,
}

impl Growth {
    /// Sets the adversaries of `explore worst` on each size, from the clean start.
    pub(crate) fn measure(
        chosen: &Chosen,
        families: &[Family],
        sizes: &[usize],
        seed: u64,
        limits: &Limits,
    ) -> Result<(Self, Exit)> {
        let doubles = sizes.windows(2).all(|pair| pair[0].checked_mul(2) == Some(pair[1]));
        if sizes.len() < 3 || !doubles || sizes.iter().any(|&n| n > MAX_PROCESSES) {
            bail!(
                "--growth needs three or more sizes up to {MAX_PROCESSES}, each twice the one before, \
                 as in --n 16,32,64"
            );
        }
        let as_printed = params::printed(&chosen.given);
        // The constants are proved for the repaired rules. The paper promises only growth.
        let counts = |how: &Violation| as_printed.is_empty() || !matches!(how, Violation::Late(_));
        let longest = |family: Family, (claim, _, bound): Bound, n, k: u32| {
            let (network, spec) =
                (&family.network(n, seed)?, chosen.given.clone().with(params::K, k));
            let search = Search {
                network,
                claim: Some(claim),
                daemon: Daemon::Distributed,
                measure: Measure::Rounds,
                start: Start::Clean,
                seed,
                effort: Effort::AdversariesOnly,
                max_steps: MAX_STEPS,
                limits,
            };
            let found =
                match chosen.protocol.build(&spec, network)?.piece(claim).tools()?.worst(search)? {
                    Some(it) if it.tried.cut.is_none() && it.ended || it.violation.is_some() => it,
                    None if limits.halt().is_none() => {
                        bail!("no run came to meet the premise of {claim}")
                    }
                    _ => return Ok(None),
                };
            let (rounds, violated) = (found.counts.rounds, found.violation.iter().any(counts));
            let ratio = rounds as f64 / bound(n as f64, diameter(network).into(), k.into());
            Ok(Some(Point { n, k, rounds, ratio, violated }))
        };
        let (mut growth, mut gravest) = (Vec::new(), Exit::Held);
        for (&family, of @ (claim, bound, _)) in
            families.iter().flat_map(|f| BOUNDS.map(|b| (f, b)))
        {
            for (k, line) in LINES {
                let begun = sizes.iter().take_while(|_| limits.halt().is_none());
                let points =
                    begun.map_while(|&n| longest(family, of, n, line(n) as u32).transpose());
                let points = points.collect::<Result<Vec<_>>>()?;
                let greatest =
                    points.iter().take(sizes.len() - 1).map(|it| it.ratio).fold(0.0, f64::max);
                let rise = points.get(sizes.len() - 1).map(|last| last.ratio / greatest);
                let exit = match rise {
                    _ if points.iter().any(|point| point.violated) => Exit::Violated,
                    Some(rise) if rise > TOLERATED_RISE => Exit::Violated,
                    Some(_) => Exit::Held,
                    None => Exit::Incomplete,
                };
                let (family, verdict) = (family.to_string(), exit.verdict());
                growth.push(Series { claim, bound, family, k, points, rise, verdict });
                gravest = Exit::gravest([gravest, exit]);
            }
        }
        let verdict = gravest.verdict();
        Ok((Self { verdict, seed, as_printed, tolerated_rise: TOLERATED_RISE, growth }, gravest))
    }
}

impl std::fmt::Display for Growth {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        for Series { claim, bound, family, k, points, rise, verdict } in &self.growth {
            writeln!(f, "{claim}, {family}, k = {k}: rounds, and rounds / ({bound})")?;
            for &Point { n, rounds, ratio, violated, .. } in points {
                let mark = if violated { "  breaks a claim" } else { "" };
                writeln!(f, "  n = {n:<4} {:>9} {ratio:>8.2}{mark}", count(rounds))?;
            }
            let end = rise.map_or("not finished".into(), |rise| {
                format!("{verdict}: the last ratio is {rise:.2} times the greatest before it")
            });
            writeln!(f, "  {end}\n")?;
        }
        let rules = match self.as_printed {
            printed if printed.is_empty() => "the repaired rules".into(),
            printed => format!("{printed} as printed"),
        };
        write!(f, "{}: sampled under {rules}, seed {}; ", self.verdict, self.seed)?;
        writeln!(f, "a ratio may rise {TOLERATED_RISE} times at the last doubling")
    }
}
