//! The search that any algorithm gets: every graph of each size, from every start or from a sample.

use kgroup_core::{Adversary, Fairness, Id, Network, Tactic, derive_seed, orders::unlabelled};
use kgroup_search::Options;

use crate::protocol::{Draw, PORTS, Planner, ROOT, Usual};
use crate::{Context, Coverage, Engine, Identity, Job, Protocol, Request, Result, Scope, Spec};
use crate::{Tally, Wording, bail, orders, plan::Graphs};

/// The row that searches every start, of an algorithm that has no other.
pub(super) const ALL_STARTS: &str = "all-starts";
const MAX_UNITS: u64 = 4096;
/// Sampled runs are shared out among the graphs of a size, but each gets at least a few.
const RUNS: (u64, u64) = (4_000, 4);

impl Planner for Protocol {
    fn jobs(&self, request: &Request) -> Result<Vec<Job>> {
        if request.deep || !request.parts.is_empty() {
            let option = if request.deep { "--deep" } else { "--part" };
            bail!("{option} does not apply to --algorithm {}", request.algorithm);
        }
        for network in &request.networks {
            self.build(&self.first_variant(&request.spec(), network), network)?;
        }
        let (probe, mut jobs) = (self.probe(&request.spec(), &request.networks)?, Vec::new());
        let request = Request { daemon: request.daemon.or(self.daemon), ..request.clone() };
        for n in request.sizes(usize::MAX, usize::MAX) {
            for piece in 0..probe.pieces.len() {
                let (protocol, request, claims) = (self.clone(), request.clone(), probe.claims());
                jobs.extend(Sweep { protocol, request, claims, piece }.job(n, &probe)?);
            }
        }
        Ok(jobs)
    }

    fn wording(&self, request: &Request, _: Option<&Identity>) -> Wording {
        let notes = [self.varied(request)].into_iter().chain(self.note_on_links()).collect();
        let mut wording = Wording { claims: self.claims.clone(), notes, ..Wording::default() };
        // The reason why there is no probe is given when the search is planned.
        if let Ok(probe) = self.probe(&request.spec(), &request.networks) {
            wording.include(probe.claims());
        }
        wording
    }
}

impl Protocol {
    fn varied(&self, request: &Request) -> String {
        let is_every_graph = request.given.is_none() && self.shape.line().is_none();
        let has_orders = request.every_id_order || is_every_graph;
        let ids = match self.reads_ids() {
            None => "A rule always sees its neighbours in order of identifier.",
            Some(false) => "The file reads no identifier, so their order does not matter.",
            _ if has_orders => "The file reads identifiers, so every order of them is tried.",
            _ => "The file reads identifiers.",
        };
        let ports = " It reads ports, so every numbering is tried.";
        ids.to_owned() + if self.reads_ports(&request.spec()) { ports } else { "" }
    }
}

/// The rows of one piece of an algorithm.
struct Sweep {
    protocol: Protocol,
    /// With the protocol's daemon, if the user named none.
    request: Request,
    /// Those of all pieces, which must be the same on every network.
    claims: Vec<&'static str>,
    piece: usize,
}

impl Sweep {
    /// The row at one size, if any of its claims is wanted.
    fn job(self, n: usize, probe: &crate::Instance) -> Result<Option<Job>> {
        let (request, piece) = (&self.request, &probe.pieces[self.piece]);
        let (space, mut claims) = (piece.space()?, piece.rules.claims());
        claims.retain(|claim| request.wants(claim));
        if claims.is_empty() {
            return Ok(None);
        }
        let ((graphs, coverage), is_listed) = (self.graphs(n)?, space.is_listed_at(n));
        let mut scope = Scope {
            part: space.part().unwrap_or(ALL_STARTS).into(),
            n,
            method: "state search".into(),
            graphs: coverage,
            starts: space.starts(),
            schedules: request.every_schedule(),
            bounds: self.assumptions(),
            claims: claims.iter().map(|&claim| claim.into()).collect(),
        };
        if let Some(most) = request.faults {
            if !is_listed {
                bail!("--faults needs every start listed, and at n = {n} they are only sampled");
            }
            scope.starts.of += &format!(" within {most} corrupted process(es) of a legitimate one");
        }
        if !is_listed {
            if request.fairness != Fairness::Weak || request.engine != Engine::Native {
                bail!(
                    "at n = {n} the starts of {} are only sampled, under fair schedules, so \
                     --fairness and --engine do not apply",
                    claims.join(", ")
                );
            }
            scope.part = space.part().map_or("sampled".into(), |part| format!("{part}/sampled"));
            scope.method = "simulation".into();
            scope.starts = Coverage::sampled("random starts");
            scope.schedules = request.sampled_schedules();
        }
        let chunk = (graphs.numbers() / MAX_UNITS).max(1);
        let seconds = graphs.numbers() as f64 * 4f64.powi(n as i32) * 1e-6;
        let runs = (!is_listed).then(|| (RUNS.0 / graphs.numbers()).max(RUNS.1));
        Ok(Some(Job::new(scope, graphs.units(chunk), seconds, move |unit, context| {
            let mut tally = Tally::default();
            for (number, graph) in graphs.unit(unit, chunk) {
                if !tally.is_over() && self.protocol.shape.admits(&graph) {
                    self.check((number, &graph), runs, context, &mut tally)?;
                    tally.graphs += u64::from(tally.cut.is_none());
                }
            }
            Ok(tally)
        })))
    }

    fn graphs(&self, n: usize) -> Result<(Graphs, Coverage)> {
        let Self { protocol, request, .. } = self;
        let (all, words) = (request.graphs(n), protocol.shape.words());
        // A root or ports that the user gives name processes, as identifiers do.
        let names_processes = [ROOT, PORTS].iter().any(|name| request.spec().value(name).is_some());
        Ok(if request.given.is_some() {
            (all.clone(), all.coverage())
        } else if let Some(line) = protocol.shape.line() {
            let mut networks = vec![line.network(n, 0)?];
            if request.every_id_order {
                networks = orders::every_order(&networks[0], protocol.has_sense())?;
            }
            let among = words.map_or(String::new(), |words| format!(", if among {words}"));
            (Graphs::Given(networks.into()), Coverage::only(format!("the {line}{among}")))
        } else if protocol.reads_ids() == Some(false) && !names_processes {
            let of =
                format!("all {}, one of each shape", words.unwrap_or("connected graphs".into()));
            (Graphs::Given(unlabelled(n).into()), Coverage::all(of))
        } else {
            let some = words.map(|words| Coverage::all(format!("all labelled {words}")));
            (all.clone(), some.unwrap_or(all.coverage()))
        })
    }

    fn assumptions(&self) -> String {
        let (Protocol { params, false_ids, .. }, given) = (&self.protocol, self.request.spec());
        let open = params.iter().filter(|param| given.value(param.name).is_none());
        let usual = open.filter_map(|param| match &param.usual {
            Usual::Each(_, words) => Some(words.clone()),
            Usual::Formula(formula) => Some(format!("{} = {formula}", param.name)),
            _ => None,
        });
        let ids =
            (*false_ids > 0).then(|| format!("{false_ids} false identifier(s), in every place"));
        crate::output::joined(usual.chain(ids), "; ")
    }

    /// Each value of the parameters, with each numbering of the ports.
    fn variants(&self, network: &Network) -> Result<Box<dyn Iterator<Item = Spec>>> {
        let specs = self.protocol.variants(&self.request.spec(), network).into_iter();
        if !self.protocol.reads_ports(&self.request.spec()) {
            return Ok(Box::new(specs));
        }
        let all = orders::every_numbering(network)?;
        let numberings = (0..all.count().unwrap_or(u64::MAX)).map(move |rank| all.get(rank));
        let numbered = move |ports| specs.clone().map(move |spec| spec.with(PORTS, &ports));
        Ok(Box::new(numberings.flat_map(numbered)))
    }

    /// One graph, with each placing of the false identifiers and each variant: a search of each, or
    /// else so many sampled `runs`.
    fn check(
        &self,
        (number, graph): (u64, &Network),
        runs: Option<u64>,
        context: &Context,
        tally: &mut Tally,
    ) -> Result<()> {
        let (Self { protocol, request, .. }, mut run) = (self, 0);
        let (universe, daemons) = ((graph.n() + protocol.false_ids) as Id, request.daemons());
        let options = Options { daemon: request.search_daemon(), ..context.search_options() };
        for ids in choices(graph.n(), universe) {
            let bare = &graph.clone().with_ids(ids, universe)?;
            let network = &protocol.wired(bare);
            for spec in self.variants(bare)? {
                let instance = protocol.build(&spec, network)?;
                if instance.claims() != self.claims {
                    bail!("{} must have the same claims on every network", spec.name);
                }
                let space = instance.pieces[self.piece].space()?;
                for _ in 0..runs.unwrap_or(1) {
                    if tally.must_stop(&context.limits) {
                        return Ok(());
                    } else if runs.is_some() {
                        let seed = derive_seed(request.seed, &[graph.n() as u64, number, run]);
                        let daemon = daemons[run as usize % daemons.len()];
                        let scheduler =
                            Adversary::new(daemon, Tactic::Random, derive_seed(seed, &[1]));
                        let draw = Draw { request, daemon, scheduler, seed, reported: seed };
                        space.sample(network, draw, tally)?;
                    } else {
                        #[cfg(feature = "language")]
                        if crate::rules_file::symbolic::search(
                            &spec, network, context, &options, tally,
                        )? {
                            continue;
                        }
                        space.search(network, context, &options, tally)?;
                    }
                    tally.name_algorithm(&spec);
                    run += 1;
                }
            }
        }
        Ok(())
    }
}

/// Every rising list of `n` identifiers below `universe`.
fn choices(n: usize, universe: Id) -> Vec<Vec<Id>> {
    let Some(fewer) = n.checked_sub(1) else { return vec![Vec::new()] };
    let ending = |last| choices(fewer, last).into_iter().map(move |ids| [ids, vec![last]].concat());
    (fewer as Id..universe).flat_map(ending).collect()
}
