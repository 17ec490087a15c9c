//! `table`

use std::path::PathBuf;

use clap::{Arg, builder::Resettable};
use kgroup_core::Daemon;
use serde_json::{Map, Value as Json, json};

use super::{choice::Chosen, ranges::Sizes, search};
use crate::output::{self, check_destinations};
use crate::table::{Row, Table};
use crate::{Exit, Protocol, Result, check, error::guarded, family::Family, plan::Request};

const HEADING: &str = "The table";

/// Hides the options of a search that each row fills in, or that make no sense for a table.
fn retired(arg: Arg) -> Arg {
    if !["n", "family", "daemon", "from", "shard", "verbose"].contains(&arg.get_id().as_str()) {
        return arg;
    }
    let long = format!("one-{}", arg.get_id()).leak();
    arg.long(&*long).hide(true).requires(Resettable::Reset)
}

#[derive(clap::Args)]
#[group(id = "table")]
#[command(mut_args = retired)]
pub(super) struct Args {
    /// The sizes, as a list or a range such as 4..6; each --param may be one too
    #[arg(long = "n", value_name = "N,...", help_heading = HEADING)]
    #[arg(required_unless_present = "graph", conflicts_with = "graph")]
    sizes: Vec<Sizes>,
    /// The shapes of the networks [default: every graph that the algorithm takes]
    #[arg(long = "family", value_name = "NAME,...", value_delimiter = ',', help_heading = HEADING)]
    #[arg(conflicts_with = "graph")]
    families: Vec<Family>,
    /// Any of synchronous, central, locally-central and distributed [default: the algorithm's, or the last]
    #[arg(long = "daemon", value_name = "NAME,...", value_delimiter = ',', help_heading = HEADING)]
    daemons: Vec<Daemon>,
    /// Write the table for a spreadsheet
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    csv: Option<PathBuf>,
    /// Write it as a LaTeX tabular
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    latex: Option<PathBuf>,
    /// Plot the cost against n, or where the claims hold
    #[arg(long, value_name = "FILE", help_heading = HEADING)]
    svg: Option<PathBuf>,
    #[command(flatten)]
    search: search::Args,
}

/// The values of an option, or `None` once if it was not given.
fn each<T: Copy>(values: &[T]) -> Vec<Option<T>> {
    if values.is_empty() { vec![None] } else { values.iter().copied().map(Some).collect() }
}

/// The parameters of a row, with their defaults if it has one graph. A fraction becomes a number.
fn numbers(protocol: &Protocol, family: Option<Family>, request: &Request) -> Map<String, Json> {
    let (spec, family) = (request.spec(), family.or(protocol.shape.line()));
    let mut all = spec.settings();
    if let Some(network) = family.and_then(|family| family.network(request.n, request.seed).ok()) {
        if let [only] = &protocol.variants(&spec, &network)[..] {
            all.extend(only.settings());
        }
        let worked_out = protocol.hooks.params_in_force.iter().flat_map(|of| of(&spec, &network));
        all.extend(worked_out.map(|(name, text)| (name, text.parse().unwrap_or(json!(text)))));
    }
    for value in all.values_mut() {
        let quotient = |(a, b): (&str, &str)| Some(a.parse::<f64>().ok()? / b.parse::<f64>().ok()?);
        if let Some(number) = value.as_str().and_then(|text| quotient(text.split_once('/')?)) {
            *value = json!(number);
        }
    }
    all
}

pub(super) fn run(mut args: Args, chosen: &Chosen) -> Result<Exit> {
    let files = [&args.csv, &args.latex, &args.svg].into_iter().flatten().map(PathBuf::as_path);
    check_destinations(&Vec::from_iter(files), args.search.graph.as_deref())?;
    let (settings, mut table) = (args.search.settings()?, Table(Vec::new()));
    let requests = args.requests(chosen)?;
    // An error in one row does not throw the earlier ones away.
    let outcome = requests.into_iter().try_for_each(|(family, request)| {
        let (n, params) = (request.n, numbers(chosen.protocol, family, &request));
        let daemon = request.daemon.or(chosen.protocol.daemon).unwrap_or(Daemon::Distributed);
        let mut asked = Map::from_iter(family.map(|it| ("family".into(), json!(it.to_string()))));
        asked.extend(request.spec().settings());
        asked.insert("daemon".into(), json!(daemon));
        asked.extend(request.faults.map(|faults| ("faults".into(), json!(faults))));
        let (exit, mut keys) = match settings.limits.halt() {
            Some(cut) => {
                (Exit::Incomplete, json!({ "verdict": "incomplete", "cut_short": cut.why() }))
            }
            None => {
                let own = Chosen { given: request.spec(), ..chosen.clone() };
                let request = args.search.routed(&own, request)?;
                let report =
                    guarded(|| check::search(chosen.registry, request, &settings, |_| Ok(())))?;
                (report.exit(), report.to_json())
            }
        };
        (keys["n"], keys["params"], keys["daemon"]) = (json!(n), json!(params), json!(daemon));
        keys["family"] = json!(asked.get("family"));
        table.0.push(Row::new(n, asked, exit, keys));
        Ok(())
    });
    let exit =
        Exit::gravest([table.exit(), outcome.as_ref().map_or(Exit::Incomplete, |()| Exit::Held)]);
    if !table.0.is_empty() {
        args.publish(&table, exit, chosen)?;
    }
    outcome.map(|()| exit)
}

impl Args {
    fn requests(&mut self, chosen: &Chosen) -> Result<Vec<(Option<Family>, Request)>> {
        let (search, mut all) = (&mut self.search, Vec::new());
        for family in each(&self.families) {
            for n in each(&Sizes::all(&self.sizes)) {
                (search.family, search.n, search.from) = (family, n, n);
                let request = search.request(chosen)?;
                for spec in &chosen.each {
                    for daemon in each(&self.daemons) {
                        let params = Request::new(spec).params;
                        all.push((family, Request { params, daemon, ..request.clone() }));
                    }
                }
            }
        }
        Ok(all)
    }

    fn publish(&self, table: &Table, exit: Exit, chosen: &Chosen) -> Result<()> {
        if self.search.campaign.json {
            output::print_json(&json!({
                "format": "kgroup-table",
                "version": 1,
                "verdict": exit.verdict(),
                "algorithm": chosen.given.name,
                "conjectures": table.conjectures(),
                "rows": Vec::from_iter(table.0.iter().map(|row| &row.keys)),
            }))?;
        } else {
            output::print(table.text(&chosen.given.name, &chosen.registry.command))?;
        }
        let files = [
            (&self.csv, output::csv(table.lines(false))?),
            (&self.latex, output::latex(&table.lines(true)).into()),
            (&self.svg, table.svg().into()),
        ];
        files.iter().try_for_each(|(path, file)| {
            path.iter().try_for_each(|path| output::write_atomically(path, file))
        })
    }
}
