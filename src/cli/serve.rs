//! `explore serve`.

use std::{
    net::{Ipv4Addr, TcpListener, TcpStream},
    path::PathBuf,
    thread,
    time::Duration,
};

use clap::builder::PossibleValuesParser;
use kgroup_formats::ReadOptions;
use kgroup_model::{Daemon, Network, grouping::Switches};
use kgroup_properties::{
    Spec,
    classics::{HSU_HUANG, K_STATE, THREE_STATE, UNISON},
    grouping::WHOLE,
};
use stateright::Model;

use super::input;
use crate::{
    defaults,
    error::{Error, Exit, Result, bail},
    family::Family,
    output,
    replay::{Explorer, plain},
    run::Start,
};

/// The Explorer lists every step that the daemon may take, and there can be 2^n - 1.
const MAX_N: usize = 8;
/// In the matching the daemon also picks whom each mover points at.
const MAX_MATCHING_STEPS: usize = 5_000;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The number of processes
    #[arg(long, default_value_t = 3, conflicts_with = "graph")]
    n: usize,
    /// The shape of the network [default: path, or ring for Dijkstra's algorithms]
    #[arg(long, conflicts_with = "graph")]
    family: Option<Family>,
    /// Take the network from this file, or from standard input with -
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,
    /// The diameter bound [default: 1]
    #[arg(long)]
    k: Option<u32>,
    /// The rules to explore
    #[arg(long, value_name = "NAME", default_value = WHOLE)]
    #[arg(value_parser = PossibleValuesParser::new([WHOLE, K_STATE, THREE_STATE, HSU_HUANG, UNISON]))]
    algorithm: String,
    /// K of dijkstra-k-state, or the period of unison [default: n, or 2D - 1]
    #[arg(long, value_name = "M")]
    modulus: Option<u32>,
    /// synchronous, central, locally-central or distributed [default: distributed, or synchronous
    /// for unison]
    #[arg(long)]
    daemon: Option<Daemon>,
    /// Undo these repairs to the paper; `explore errata` lists them
    #[arg(long, value_name = "NAME,...|all")]
    as_printed: Vec<Switches>,
    /// The initial configuration
    #[arg(long, default_value = "clean")]
    start: Start,
    /// The seed of a random start or network [default: 1]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// The port on 127.0.0.1; 0 picks a free one
    #[arg(long, default_value_t = 3000)]
    port: u16,
}

pub(super) fn run(args: Args) -> Result<Exit> {
    let seed = args.seed.unwrap_or(1);
    let network = args.network(seed)?;
    let spec = args.spec(&network)?;
    let daemon = args.daemon.unwrap_or(defaults::daemon(&spec.name));
    let choices: usize = (0..network.n()).map(|p| network.neighbours(p).len() + 1).product();
    if spec.name == HSU_HUANG && daemon != Daemon::Central && choices > MAX_MATCHING_STEPS {
        bail!("{HSU_HUANG} has too many steps to list on this network; use --daemon central");
    }
    let random = (args.start == Start::Random).then_some(seed);
    let explorer = Explorer::new(&spec, &network, daemon, random)?;

    // stateright panics if it cannot listen, so the port is tried first.
    let probe = TcpListener::bind((Ipv4Addr::LOCALHOST, args.port)).and_then(|l| l.local_addr());
    let address = probe.map_err(|error| {
        let port = args.port;
        Error::new(format!("cannot listen on 127.0.0.1:{port}: {error}; choose another --port"))
    })?;
    let server = thread::spawn(move || drop(explorer.checker().serve(address)));
    while !server.is_finished() && TcpStream::connect(address).is_err() {
        thread::sleep(Duration::from_millis(5));
    }
    let edges = Vec::from_iter(network.edges().map(|(p, q)| format!("{p}-{q}"))).join(" ");
    let start = if random.is_some() { "a random" } else { "the clean" };
    output::notice(format!(
        "{} on edges {edges}, from {start} start, {daemon} daemon, seed {seed}.\n\
         The Explorer checks safety only: it sees no cycles. Stop it with Ctrl-C.",
        spec.name
    ));
    output::print(format_args!("http://{address}\n"))?;
    server.join().map_err(|_| Error::new(format!("the server on {address} has stopped")))?;
    Ok(Exit::Held)
}

impl Args {
    fn network(&self, seed: u64) -> Result<Network> {
        let fits = |n: usize| match n {
            2..=MAX_N => Ok(()),
            _ => bail!("the Explorer takes networks of 2 to {MAX_N} processes, not {n}"),
        };
        let Some(path) = &self.graph else {
            if self.reading != ReadOptions::default() {
                bail!("the options for reading a file apply only with --graph");
            }
            fits(self.n)?;
            let on_ring = [K_STATE, THREE_STATE].contains(&self.algorithm.as_str());
            let usual = if on_ring { Family::Ring } else { Family::Path };
            return self.family.unwrap_or(usual).network(self.n, seed);
        };
        let file = input::read(path, &self.reading)?;
        if file.graph_count() > 1 {
            bail!("the file holds {} graphs, and the Explorer shows one", file.graph_count());
        }
        let (graph, names) = (file.first(), file.first().names());
        graph.require_connected()?;
        fits(names.len())?;
        for (p, name) in names.iter().enumerate().filter(|(p, name)| p.to_string() != **name) {
            output::notice(format!("process {p} is {}", plain(name)));
        }
        Ok(Network::new(names.len(), graph.edges().iter().copied())?)
    }

    fn spec(&self, network: &Network) -> Result<Spec> {
        let mut spec = Spec::new(&self.algorithm);
        spec.k = (spec.name == WHOLE).then_some(self.k.unwrap_or(1));
        spec.as_printed = super::rule_switches(&self.as_printed)?;
        spec.modulus =
            defaults::modulus(&spec.name, network).map(|usual| self.modulus.unwrap_or(usual));
        for (option, given, used) in [
            ("--k", self.k.is_some(), spec.k),
            ("--as-printed", !self.as_printed.is_empty(), spec.k),
            ("--modulus", self.modulus.is_some(), spec.modulus),
        ] {
            if given && used.is_none() {
                bail!("{option} does not apply to --algorithm {}", spec.name);
            }
        }
        let drawn = matches!(
            self.family,
            Some(Family::Tree | Family::Random | Family::UnitDisk | Family::ScaleFree)
        );
        if self.seed.is_some() && self.start == Start::Clean && !drawn {
            bail!("--seed applies only with --start random or a random --family");
        }
        Ok(spec)
    }
}
