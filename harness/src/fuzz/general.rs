//! The campaign of `fuzz`, and the cases that any algorithm gets in it: a random graph, start,
//! daemon and way of scheduling.

use kgroup_core::{Network, Rng, derive_seed, graphs::with_false_ids, orders, seeded, strategies};
use rand::{Rng as _, seq::IndexedRandom, seq::SliceRandom};

use crate::plan::{Batch, Campaign, Findings, Kind, Table};
use crate::{Limits, Protocol, Request, Result, bail, protocol::Draw, protocol::PORTS};

const KIND: Kind = Kind { format: "kgroup-fuzz", verb: "Fuzzing", noun: "fuzzing", select: None };
/// Batches grow from the first size to the second, since a broken algorithm is slow to run.
const BATCH: (u64, u64) = (64, 8192);
/// The first batch has graphs up to this size, and each next batch allows one node more, so that a
/// defect tends to show on a small graph first.
const FIRST_N: usize = 3;
const CHUNK: u64 = 16;
/// So many graphs are drawn in search of one that the algorithm is meant for.
const TRIES: usize = 10_000;

/// So many `cases`, from small graphs to those of size `n`. `run` is given the most processes and
/// the number of its case.
pub fn growing(
    (n, cases): (usize, u64),
    claims: Vec<&'static str>,
    tables: Vec<Table>,
    run: impl Fn(&Request, &Limits, usize, u64, &mut Findings) -> Result<()> + Clone + Sync + 'static,
) -> Campaign {
    let (mut done, mut size) = (0, BATCH.0);
    let batches = (FIRST_N..).map_while(move |most| {
        // A short campaign still spends half its cases on the whole range of sizes.
        let (most, end) = if most < n && done < cases / 2 { (most, cases / 2) } else { (n, cases) };
        let (numbers, run) = (done + 1..end.min(done + size) + 1, run.clone());
        (done, size) = (numbers.end - 1, BATCH.1.min(2 * size));
        (!numbers.is_empty()).then(|| Batch {
            title: String::new(),
            numbers,
            chunk: CHUNK,
            run: Box::new(move |request, limits, number, into| {
                run(request, limits, most, number, into)
            }),
        })
    });
    Campaign { kind: KIND, claims, tables, n, cases, batches: Box::new(batches) }
}

pub(crate) fn general(protocol: &Protocol, request: &Request, cases: u64) -> Result<Campaign> {
    let (probe, protocol) = (protocol.probe(&request.spec(), &[])?, protocol.clone());
    let rows = probe.pieces[0].rules.labels();
    let tables = vec![Table { key: "actions", title: "Moves, by action", rows }];
    Ok(growing(
        (request.n, cases),
        probe.claims(),
        tables,
        move |request, _, n, number, findings| protocol.run_case(request, n, number, findings),
    ))
}

impl Protocol {
    fn draw_graph(&self, request: &Request, n: usize, rng: &mut Rng) -> Result<Network> {
        let mut draw = || {
            let Some(line) = self.shape.line() else {
                return Some(strategies::draw_graph(2..=n, rng.random()));
            };
            let walk = Vec::from_iter(0..rng.random_range(2..=n));
            let mut order = walk.clone();
            if request.every_id_order {
                order.shuffle(rng);
            }
            Some(orders::renamed(&line.network(walk.len(), 0).ok()?, &order, Some(&walk)))
        };
        match (0..TRIES).filter_map(|_| draw()).find(|graph| self.shape.admits(graph)) {
            Some(graph) => Ok(graph),
            None => {
                bail!("none of {TRIES} random graphs of up to {n} processes suits {}", self.name)
            }
        }
    }

    fn run_case(
        &self,
        request: &Request,
        n: usize,
        number: u64,
        into: &mut Findings,
    ) -> Result<()> {
        let rng = &mut seeded(derive_seed(request.seed, &[number]));
        // The early cases are small, and an algorithm may be meant for no graph of their size.
        let graph = self.draw_graph(request, n, rng);
        let graph = graph.or_else(|_| self.draw_graph(request, request.n, rng))?;
        let network = &with_false_ids(&graph, rng.random_range(0..=self.false_ids), rng);
        let variants = self.variants(&request.spec(), network);
        let mut spec = variants.choose(rng).expect("there is at least one").clone();
        if self.reads_ports(&spec) {
            let mut ports = Vec::from_iter((0..graph.n()).map(|p| network.neighbours(p).to_vec()));
            ports.iter_mut().for_each(|neighbours| neighbours.shuffle(rng));
            spec = spec.with(PORTS, ports);
        }
        let (mut schedule, wired) = (strategies::draw_schedule(rng.random()), &self.wired(network));
        schedule.daemon = request.daemon.or(self.daemon).unwrap_or(schedule.daemon);
        for piece in self.build(&spec, network)?.pieces {
            if piece.rules.claims().iter().any(|claim| request.wants(claim)) {
                let (daemon, scheduler, seed) =
                    (schedule.daemon, schedule.scheduler(), rng.random());
                let draw = Draw { request, daemon, scheduler, seed, reported: request.seed };
                let moves = piece.space()?.sample(wired, draw, &mut into.tally)?;
                for (label, moves) in piece.rules.labels().iter().zip(moves) {
                    into.count("actions", label, moves);
                }
            }
        }
        into.tally.name_algorithm(&spec);
        into.close(number, network.n());
        Ok(())
    }
}
