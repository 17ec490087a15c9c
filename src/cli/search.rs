//! `explore` without a subcommand.

use std::{num::NonZero, path::PathBuf, time::Duration};

use kgroup_formats::ReadOptions;
use kgroup_model::{
    Daemon, Fairness, Network, UnknownName,
    grouping::{Dense, Storage, Switches},
};
use kgroup_properties::{catalog, grouping::WHOLE};

use super::input;
use crate::{
    check::{self, Engine, Report, Request, Settings, Shard},
    error::{Exit, Result, bail},
    family::Family,
    output, parts,
};

const DEFAULT_N: usize = 4;
/// Beyond this there are more labelled graphs than any cluster will get through.
const MAX_ENUMERATED: usize = 8;
/// Searches keep whole configurations; `explore run` is the command for larger networks.
const MAX_GIVEN: usize = 60;
pub(super) const MAX_THREADS: i64 = 4096;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Check all sizes up to N; with --family, the one network of size N [default: 4]
    #[arg(long, conflicts_with = "graph")]
    n: Option<usize>,
    /// Leave out the sizes below this
    #[arg(long, value_name = "N", conflicts_with_all = ["graph", "family"])]
    from: Option<usize>,
    /// Check only this diameter bound, instead of 1 to n
    #[arg(long)]
    k: Option<u32>,
    /// Take each part to a greater size, and sample more
    #[arg(long)]
    deep: bool,
    /// Check only these claims; `explore claims` lists them
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', value_parser = claim_name)]
    claim: Vec<String>,
    /// Run only these parts of the proof
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    #[arg(value_parser = clap::builder::PossibleValuesParser::new(parts::names()))]
    part: Vec<String>,
    /// Undo these repairs to the paper; `explore errata` lists them
    #[arg(long, value_name = "NAME,...|all")]
    as_printed: Vec<Switches>,
    /// Check the graphs in this file, or on standard input with -, instead of all graphs
    #[arg(long, value_name = "FILE", conflicts_with = "family")]
    graph: Option<PathBuf>,
    /// With --graph, keep only the largest component of each graph
    #[arg(long, requires = "graph")]
    largest_component: bool,
    #[command(flatten)]
    reading: ReadOptions,
    /// Check one network of this shape instead of all graphs
    #[arg(long, requires = "n")]
    family: Option<Family>,
    /// synchronous, central, locally-central or distributed [default: sample all four, and search
    /// the distributed one, which includes the others]
    #[arg(long)]
    daemon: Option<Daemon>,
    /// weak or none
    #[arg(long, default_value = "weak")]
    fairness: Fairness,
    /// k-grouping, dijkstra-k-state, dijkstra-3-state, hsu-huang or unison
    #[arg(long, value_name = "NAME", default_value = WHOLE)]
    algorithm: String,
    /// K of dijkstra-k-state, or the period of unison
    #[arg(long, value_name = "M")]
    modulus: Option<u32>,
    /// The checker for state searches
    #[arg(long, default_value = "native")]
    engine: Engine,
    /// With another algorithm, save time and memory by not working out the worst rounds
    #[arg(long)]
    skip_rounds: bool,
    /// The seed of everything random
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// [default: one for each core]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
    /// Stop after this long and report what was finished: 90, 30s, 5m, 2h
    #[arg(long, value_name = "T", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Stop a state search at this much memory: 500M, 4G [default: a safe share of the machine]
    #[arg(long, value_name = "M", value_parser = bytes)]
    memory_limit: Option<u64>,
    /// Do share I of M, counted from 1; `explore merge` joins the --json reports
    #[arg(long, value_name = "I/M")]
    shard: Option<Shard>,
    /// Go on from where the same command was stopped
    #[arg(long)]
    resume: bool,
    /// The folder for counterexamples and checkpoints
    #[arg(long, value_name = "DIR", default_value = "regressions")]
    out: PathBuf,
    /// Print the thread time of each row on standard error
    #[arg(long)]
    timings: bool,
    /// Print the whole ledger instead of a summary
    #[arg(long)]
    verbose: bool,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

pub(super) fn claim_name(name: &str) -> std::result::Result<String, UnknownName> {
    let unknown = || UnknownName::new("claim", name, catalog::ALL.iter().map(|claim| claim.name));
    catalog::find(name).map(|claim| claim.name.into()).ok_or_else(unknown)
}

/// A time such as `5m`; a bare number is seconds.
pub(super) fn duration(text: &str) -> std::result::Result<Duration, String> {
    let seconds = text.parse().ok().and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
    let parsed = seconds.or_else(|| humantime::parse_duration(text).ok());
    parsed.ok_or_else(|| "expected a time such as 90, 30s, 5m or 2h".into())
}

/// A size such as `4G`, in powers of 1024; a bare number is bytes.
pub(super) fn bytes(text: &str) -> std::result::Result<u64, String> {
    let parsed = parse_size::Config::new().with_binary().parse_size(text);
    parsed.map_err(|_| "expected a size such as 500M or 4G".into())
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let request = args.request()?;
    let cores = std::thread::available_parallelism().map_or(1, NonZero::get);
    let settings = Settings {
        threads: args.threads.map_or(cores, usize::from),
        time_limit: args.time_limit,
        memory_limit: args.memory_limit.unwrap_or_else(kgroup_search::default_memory_limit),
        shard: args.shard.unwrap_or(Shard::WHOLE),
        resume: args.resume,
        out: args.out,
        timings: args.timings,
    };
    Ok(check::search(request, &settings, |report| publish(report, args.json, args.verbose))?.exit())
}

pub(super) fn publish(report: &Report, json: bool, verbose: bool) -> Result<()> {
    match (json, verbose) {
        (true, _) => output::print_json(&report.to_json()),
        (_, true) => output::print(report),
        _ => output::print(report.summary()),
    }
}

impl Args {
    fn request(&self) -> Result<Request> {
        self.refuse_what_does_not_apply()?;
        let (given, networks) = self.networks()?.unzip();
        let networks: Vec<Network> = networks.unwrap_or_default();
        let n = networks.iter().map(Network::n).max().or(self.n).unwrap_or(DEFAULT_N);
        let from = self.from.unwrap_or(2);
        if given.is_none() && n > MAX_ENUMERATED {
            bail!(
                "--n {n} has too many graphs to enumerate; the limit is {MAX_ENUMERATED}. Check chosen \
                 networks with --family or --graph, or random ones with `explore fuzz`"
            );
        } else if !(2..=n).contains(&from) {
            bail!("--from must be between 2 and --n");
        }
        let sorted = |names: &[String]| {
            Vec::from_iter(std::collections::BTreeSet::from_iter(names.to_vec()))
        };
        Ok(Request {
            algorithm: self.algorithm.clone(),
            modulus: self.modulus,
            n,
            from,
            k: self.k,
            deep: self.deep,
            claims: sorted(&self.claim),
            parts: sorted(&self.part),
            as_printed: super::switches(&self.as_printed),
            daemon: self.daemon,
            fairness: self.fairness,
            engine: self.engine,
            skip_rounds: self.skip_rounds,
            seed: self.seed,
            given,
            networks,
        })
    }

    fn refuse_what_does_not_apply(&self) -> Result<()> {
        if let Some(n @ ..2) = self.n {
            bail!("--n {n} is too small: a network has at least 2 processes");
        } else if self.k.is_some_and(|k| !(1..=Dense::MAX_K).contains(&k)) {
            bail!("--k must be between 1 and {} in a search", Dense::MAX_K);
        } else if self.graph.is_none() && self.reading != ReadOptions::default() {
            bail!("the options for reading a file apply only with --graph");
        }
        let grouping = self.algorithm == WHOLE;
        let options = [
            ("--k", self.k.is_some() && !grouping),
            ("--deep", self.deep && !grouping),
            ("--part", !self.part.is_empty() && !grouping),
            ("--as-printed", !self.as_printed.is_empty() && !grouping),
            ("--modulus", self.modulus.is_some() && grouping),
            ("--skip-rounds", self.skip_rounds && grouping),
        ];
        match options.iter().find(|(_, misplaced)| *misplaced) {
            Some((option, _)) => bail!("{option} does not apply to --algorithm {}", self.algorithm),
            None => Ok(()),
        }
    }

    /// The networks of `--graph` or `--family`, and a name that changes when they do.
    fn networks(&self) -> Result<Option<(String, Vec<Network>)>> {
        let fits = |n: usize| match n {
            ..=MAX_GIVEN => Ok(()),
            _ => bail!(
                "a search takes networks of up to {MAX_GIVEN} processes, not {n}; use `explore run`"
            ),
        };
        if let (Some(family), Some(n)) = (self.family, self.n) {
            fits(n)?;
            return Ok(Some((
                format!("the {family} of size {n}"),
                vec![family.network(n, self.seed)?],
            )));
        }
        let Some(path) = &self.graph else { return Ok(None) };
        let file = input::read(path, &self.reading)?;
        let mut networks = Vec::new();
        for (number, graph) in (1..).zip(file.graphs()) {
            let graph = if self.largest_component { graph.largest_component() } else { graph };
            let network = || -> Result<Network> {
                graph.require_connected()?;
                fits(graph.names().len())?;
                Ok(Network::new(graph.names().len(), graph.edges().iter().copied())?)
            };
            match (network(), file.graph_count()) {
                (Err(why), all @ 2..) => bail!("graph {number} of {all}: {why}"),
                (network, _) => networks.push(network?),
            }
        }
        let edges: Vec<Vec<_>> = networks.iter().map(|network| network.edges().collect()).collect();
        let digest = output::digest(serde_json::to_string(&edges)?);
        Ok(Some((format!("{} given graph(s), digest {digest}", networks.len()), networks)))
    }
}
