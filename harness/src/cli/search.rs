//! The command without a subcommand, and `merge`.

use std::{collections::BTreeSet, path::PathBuf};

use clap::{ArgMatches, Command, FromArgMatches, builder::PossibleValuesParser};
use kgroup_core::{Daemon, Fairness, Network};
use kgroup_formats::ReadOptions;

use super::{Campaign, Chosen, input};
use crate::check::{self, SearchReport, Settings};
use crate::orders::{Ids, every_order};
use crate::{Engine, Exit, Family, Registry, Request, Result, bail, guarded, output, plan::Shard};

/// What hooks call this command.
pub(super) const NAME: &str = "search";
const DEFAULT_N: usize = 4;
/// Beyond this there are more labelled graphs than any cluster will get through.
const MAX_ENUMERATED: usize = 8;
/// Searches keep whole configurations.
const MAX_GIVEN: usize = 60;

const GRAPHS: &str = "The graphs";
const WORK: &str = "What is checked";
const RUNNING: &str = "Running and output";

#[derive(clap::Args)]
pub(super) struct Args {
    /// Every graph of every size up to N; but with --family, one network of size N [default: 4]
    #[arg(long, conflicts_with = "graph", help_heading = GRAPHS)]
    pub(super) n: Option<usize>,
    /// Leave out the sizes below this
    #[arg(long, value_name = "N", conflicts_with_all = ["graph", "family"], help_heading = GRAPHS)]
    pub(super) from: Option<usize>,
    /// Check one network of this shape instead of all graphs
    #[arg(long, requires = "n", help_heading = GRAPHS)]
    pub(super) family: Option<Family>,
    /// Check the graphs in this file, or on standard input with -, instead of all graphs
    #[arg(long, value_name = "FILE", conflicts_with = "family", help_heading = GRAPHS)]
    pub(super) graph: Option<PathBuf>,
    /// The orders of identifiers to try with --family or --graph, or on an algorithm's ring or path
    /// [default: all if a .rules file reads them and there is no --graph, or else built]
    #[arg(long, value_name = "ORDER", help_heading = GRAPHS)]
    ids: Option<Ids>,
    /// With --graph, keep only the largest component of each graph
    #[arg(long, requires = "graph", help_heading = GRAPHS)]
    largest_component: bool,
    /// Check only these claims; the subcommand `claims` lists them
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', help_heading = WORK)]
    claim: Vec<String>,
    /// Run only these parts of the search
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', help_heading = WORK)]
    part: Vec<String>,
    /// Take each part to a greater size, and sample more
    #[arg(long, help_heading = WORK)]
    deep: bool,
    /// synchronous, central, locally-central or distributed [default: the algorithm's own, or else
    /// sample all four and search the last, which includes the others]
    #[arg(long, help_heading = WORK)]
    daemon: Option<Daemon>,
    /// weak or none [default: the algorithm's own, or else weak]
    #[arg(long, help_heading = WORK)]
    fairness: Option<Fairness>,
    /// Start only where at most F corrupted processes keep a configuration from being legitimate
    #[arg(long, value_name = "F", help_heading = WORK)]
    faults: Option<usize>,
    /// The checker for state searches [default: native, or symbolic if the search is too large]
    #[arg(long, help_heading = WORK)]
    engine: Option<Engine>,
    /// Save time and memory by not working out the worst rounds
    #[arg(long, help_heading = WORK)]
    skip_rounds: bool,
    /// Do share I of M, counted from 1; the subcommand `merge` joins the --json reports
    #[arg(long, value_name = "I/M", help_heading = RUNNING)]
    shard: Option<Shard>,
    /// Go on from where the same command was stopped
    #[arg(long, help_heading = RUNNING)]
    resume: bool,
    /// The folder for counterexamples and checkpoints
    #[arg(long, value_name = "DIR", default_value = output::REGRESSIONS, help_heading = RUNNING)]
    out: PathBuf,
    /// Print the thread time of each row on standard error
    #[arg(long, help_heading = RUNNING)]
    timings: bool,
    /// Print the whole ledger instead of a summary
    #[arg(long, help_heading = RUNNING)]
    verbose: bool,
    #[command(flatten, next_help_heading = RUNNING)]
    pub(super) campaign: Campaign,
    #[command(flatten)]
    reading: ReadOptions,
}

#[derive(clap::Args)]
pub(super) struct MergeArgs {
    /// The reports, one for each shard
    #[arg(required = true, value_name = "REPORT")]
    reports: Vec<PathBuf>,
    /// Print the whole ledger instead of a summary
    #[arg(long)]
    verbose: bool,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
}

/// Adds the options, and hides those that no algorithm of the program takes.
pub(super) fn define(registry: &Registry, command: Command) -> Command {
    let command = <Args as clap::Args>::augment_args(command);
    let planners = registry.protocols.iter().filter_map(|protocol| protocol.hooks.planner.as_ref());
    match Vec::from_iter(planners.flat_map(|planner| planner.parts())) {
        parts if parts.is_empty() => {
            command.mut_arg("part", |arg| arg.hide(true)).mut_arg("deep", |arg| arg.hide(true))
        }
        parts => command.mut_arg("part", |arg| arg.value_parser(PossibleValuesParser::new(parts))),
    }
}

/// If it `prints` its report, the checkpoint is kept until that has succeeded.
pub(super) fn search(
    registry: &Registry,
    matches: &ArgMatches,
    prints: bool,
) -> Result<SearchReport> {
    let args = Args::from_arg_matches(matches)?;
    let chosen = Chosen::read(registry, NAME, matches)?;
    let request = args.routed(&chosen, args.request(&chosen)?)?;
    if let Some(n) = args.family.and(args.n) {
        output::notice(format!("note: with --family, --n {n} is that one size, not all up to it"));
    }
    let settings = args.settings()?;
    let print =
        |it: &_| if prints { publish(it, args.campaign.json, args.verbose) } else { Ok(()) };
    guarded(|| check::search(registry, request, &settings, print))
}

pub(super) fn merge(args: MergeArgs, registry: &Registry) -> Result<Exit> {
    let report = SearchReport::merge(registry, &args.reports)?;
    publish(&report, args.json, args.verbose).map(|()| report.exit())
}

fn publish(report: &SearchReport, json: bool, verbose: bool) -> Result<()> {
    match (json, verbose) {
        (true, _) => output::print_json(&report.to_json()),
        (_, true) => output::print(report),
        _ => output::print(report.summary()),
    }
}

impl Args {
    pub(super) fn settings(&self) -> Result<Settings> {
        let Self { resume, timings, .. } = *self;
        let (limits, shard) = (self.campaign.begin()?.into(), self.shard.unwrap_or(Shard::WHOLE));
        Ok(Settings { limits, shard, resume, out: self.out.clone(), timings })
    }

    pub(super) fn request(&self, chosen: &Chosen) -> Result<Request> {
        let (Chosen { registry, protocol, .. }, name) = (chosen, &chosen.given.name);
        if self.faults.is_some() && protocol.under.is_some() {
            bail!("--faults applies only with --links shared");
        } else if self.faults.is_some() && protocol.hooks.planner.is_some() {
            bail!("--faults does not apply to {name}; `run --corrupt` samples faults");
        } else if let Some(n @ ..2) = self.n {
            bail!("--n {n} is too small: a network has at least 2 processes");
        }
        let (given, networks) = self.networks()?.unzip();
        let mut networks: Vec<Network> = networks.unwrap_or_default();
        let is_line = protocol.shape.line().is_some();
        // The labelled graphs of a size include every order already.
        let usual = protocol.reads_ids() == Some(true) && self.graph.is_none();
        let is_asked = self.ids.map_or(usual, |ids| ids == Ids::All);
        let every_id_order = is_asked && (is_line || given.is_some());
        if every_id_order {
            let orders = networks.iter().map(|network| every_order(network, protocol.has_sense()));
            networks = orders.collect::<Result<Vec<_>>>()?.concat();
        }
        let n = networks.iter().map(Network::n).max().or(self.n).unwrap_or(DEFAULT_N);
        let from = self.from.unwrap_or(2);
        if is_line {
            fits(n)?;
        } else if given.is_none() && n > MAX_ENUMERATED {
            bail!(
                "--n {n} has too many graphs to enumerate; the limit is {MAX_ENUMERATED}. Check chosen \
                 networks with --family or --graph, or random ones with `{} fuzz`",
                registry.command
            );
        }
        if !(2..=n).contains(&from) {
            bail!("--from must be between 2 and --n");
        }
        let mut request = Request {
            n,
            from,
            deep: self.deep,
            parts: Vec::from_iter(BTreeSet::from_iter(self.part.clone())),
            daemon: self.daemon,
            fairness: self.fairness.or(protocol.fairness).unwrap_or(Fairness::Weak),
            faults: self.faults,
            engine: self.engine.unwrap_or(Engine::Native),
            skip_rounds: self.skip_rounds,
            seed: self.campaign.seed,
            given,
            every_id_order,
            networks,
            ..Request::new(&chosen.given)
        };
        let wording = registry.wording(protocol, &request, None);
        let unknown = self.claim.iter().find(|name| wording.claim(name).is_none());
        // With no claims at all the algorithm could not be built, and planning will say why.
        if let Some(claim) = unknown.filter(|_| !wording.claims.is_empty()).map(output::plain) {
            let known = output::joined(wording.claims.iter().map(|claim| &claim.name), ", ");
            bail!("nothing checks the claim {claim}: {name} has {known}");
        }
        request.narrow(&self.claim, &wording);
        Ok(request)
    }

    /// `request` for the engine that suits it.
    #[cfg_attr(not(feature = "language"), expect(unused_mut, unused_variables))]
    pub(super) fn routed(&self, chosen: &Chosen, mut request: Request) -> Result<Request> {
        #[cfg(feature = "language")]
        crate::rules_file::symbolic::route(chosen, self.engine, &mut request)?;
        Ok(request)
    }

    /// The networks of `--graph` or `--family`, and a name that changes when they do.
    fn networks(&self) -> Result<Option<(String, Vec<Network>)>> {
        let file = input::read_if_named(self.graph.as_deref(), &self.reading)?;
        if let (Some(family), Some(n)) = (self.family, self.n) {
            fits(n)?;
            let network = family.network(n, self.campaign.seed)?;
            return Ok(Some((format!("the {family} of size {n}"), vec![network])));
        }
        let Some(file) = file else { return Ok(None) };
        let mut networks = Vec::new();
        for (number, graph) in (1..).zip(file.graphs()) {
            let graph = if self.largest_component { graph.largest_component() } else { graph };
            let network = input::network(&graph).and_then(|it| fits(it.n()).map(|()| it));
            match (network, file.graph_count()) {
                (Err(why), all @ 2..) => bail!("graph {number} of {all}: {why}"),
                (network, _) => networks.push(network?),
            }
        }
        let edges: Vec<Vec<_>> = networks.iter().map(|network| network.edges().collect()).collect();
        let digest = output::digest(serde_json::to_string(&edges)?);
        Ok(Some((format!("{} given graph(s), digest {digest}", networks.len()), networks)))
    }
}

fn fits(n: usize) -> Result<()> {
    if n > MAX_GIVEN {
        let advice = "--help lists the commands for larger ones";
        bail!("a search takes networks of up to {MAX_GIVEN} processes, not {n}; {advice}");
    }
    Ok(())
}
