//! `serve`

use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::{path::PathBuf, thread, time::Duration};

use kgroup_core::{Daemon, Network};
use kgroup_formats::ReadOptions;
use serde_json::json;
use stateright::Model;

use super::{choice::Chosen, input};
use crate::error::{Error, Exit, Result, bail};
use crate::output::{self, plain};
use crate::protocol::{Setting, Shape, Usual};
use crate::{case::Case, engine::Start, family::Family, limits::Limits, picture, replay::Explorer};

/// The Explorer lists every step that the daemon may take, and there can be 2^n - 1.
const MAX_N: usize = 8;
const RANDOM_STARTS: u64 = 4;

#[derive(clap::Args)]
pub(super) struct Args {
    /// The number of processes
    #[arg(long, default_value_t = 3, conflicts_with = "graph")]
    n: usize,
    /// The shape of the network [default: path, or the only one that the algorithm takes]
    #[arg(long, conflicts_with = "graph")]
    family: Option<Family>,
    /// Take the network from this file, or from standard input with -
    #[arg(long, value_name = "FILE")]
    graph: Option<PathBuf>,
    #[command(flatten)]
    reading: ReadOptions,

    /// synchronous, central, locally-central or distributed [default: the algorithm's, or the last]
    #[arg(long)]
    daemon: Option<Daemon>,

    /// Offer only starts of this kind [default: the clean one and four random ones]
    #[arg(long)]
    start: Option<Start>,
    /// The seed of the first random start, or of a random network [default: 1]
    #[arg(long, value_name = "S")]
    seed: Option<u64>,
    /// Take the start, the algorithm, the network and the daemon from a regression file
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["n", "family", "graph", "start", "seed", "algorithm", "param", "links"])]
    from: Option<PathBuf>,
    /// Show stateright's own page
    #[arg(long)]
    stateright: bool,
    /// The port on 127.0.0.1; 0 picks a free one
    #[arg(long, default_value_t = 3000)]
    port: u16,
}

pub(super) fn run(args: Args, chosen: &Chosen) -> Result<Exit> {
    let (seed, case) = (args.seed.unwrap_or(1), args.case(chosen)?);
    let (protocol, network, spec) = match &case {
        Some(case) => (chosen.registry.of(case)?, case.network.clone(), case.algorithm.clone()),
        None => {
            let network = args.network(&chosen.protocol.shape, seed)?;
            (chosen.protocol, chosen.protocol.wired(&network), chosen.on(&network))
        }
    };
    let usual = case.as_ref().map(|case| case.daemon).or(protocol.daemon);
    let daemon = args.daemon.or(usual).unwrap_or(Daemon::Distributed);
    let (instance, claim) =
        (protocol.build(&spec, &network)?, case.as_ref().map_or("", Case::claim));
    let mut left_out = instance.claims();
    let piece = instance.piece(claim);
    let (tools, clean) = (piece.tools()?, ("clean".into(), piece.rules.clean(&network)));
    let seeds = (0..RANDOM_STARTS).map(|number| seed.wrapping_add(number));
    let random = seeds.map(|seed| (format!("random (seed {seed})"), tools.random(&network, seed)));
    let (names, starts): (Vec<String>, Vec<_>) = match (&case, args.start) {
        (Some(case), _) => (vec!["the file's".into()], vec![case.start.clone()]),
        (_, Some(Start::Clean)) => [clean].into_iter().unzip(),
        (_, Some(Start::Random)) => random.unzip(),
        (_, None) => [clean].into_iter().chain(random).unzip(),
    };
    // Far more can follow from a random start, so a search takes those only when they are all.
    let searched = if args.start == Some(Start::Random) { starts.len() } else { 1 };
    let at = Setting { network: &network, spec: &spec };
    let explorer = Explorer::new(protocol, &at, claim, daemon, &starts, searched)?;

    let mut limits = "The search checks safety only: it sees no cycles.".to_owned();
    if searched < starts.len() {
        limits += " It begins at the clean start; with --start random, at the random ones.";
    }
    left_out.retain(|claim| !explorer.checks(claim));
    if !left_out.is_empty() {
        limits += &format!(" It does not check: {}.", left_out.join(", "));
    }
    let edges = network.bare().edges().map(|(p, q)| format!("{}-{}", network.id(p), network.id(q)));
    let (edges, mut facts) = (Vec::from_iter(edges).join(" "), spec.facts());
    facts.push(("network".into(), format!("{} processes, edges {edges}", network.bare().n())));
    facts.push(("daemon".into(), daemon.to_string()));
    if let Some(goal) = explorer.goal() {
        facts.push(("legitimate".into(), format!("in the goal of {goal}, and breaking no claim")));
    }
    let ids = picture::ids(&network);
    let data = json!({
        "facts": facts, "ids": ids, "starts": names, "searched": searched, "limits": limits
    });
    let page = (!args.stateright).then(|| picture::explorer_page(&spec.name, &network, data));
    let (name, starts) = (plain(&spec.name), names.join(", "));
    let about = format!("{name} on edges {edges}, {daemon} daemon, seed {seed}. Starts: {starts}.");
    listen(explorer, page, args.port, &format!("{about}\n{limits}"))
}

/// Serves until Ctrl-C, or until a search has taken the memory.
fn listen(explorer: Explorer, page: Option<String>, port: u16, about: &str) -> Result<Exit> {
    // stateright panics if it cannot listen, so the port is tried first.
    let probe = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).and_then(|l| l.local_addr());
    let address = probe.map_err(|error| {
        Error::new(format!("cannot listen on 127.0.0.1:{port}: {error}; choose another --port"))
    })?;
    // stateright serves the page in the working folder's ui/, if there is one, in place of its own.
    let (limits, folder) = (Limits::new(None, None), tempfile::tempdir()?);
    page.map_or(Ok(()), |page| {
        output::write_atomically(&folder.path().join("ui/index.htm"), page)
    })?;
    std::env::set_current_dir(&folder)?;
    let server = thread::spawn(move || drop(explorer.checker().serve(address)));
    while !server.is_finished() && TcpStream::connect(address).is_err() {
        thread::sleep(Duration::from_millis(5));
    }
    output::notice(format!("{about}\nStop it with Ctrl-C."));
    output::print(format_args!("http://{address}\n"))?;
    let mut watch = limits.watch();
    while !server.is_finished() {
        if let Some(cut) = watch.poll(String::new) {
            output::notice(format!("The server stopped when {cut}."));
            return Ok(Exit::Incomplete);
        }
        thread::sleep(Duration::from_millis(50));
    }
    bail!("the server on {address} has stopped")
}

fn fits(n: usize) -> Result<()> {
    match n {
        2..=MAX_N => Ok(()),
        _ => bail!("the Explorer takes networks of 2 to {MAX_N} processes, not {n}"),
    }
}

impl Args {
    /// The file that `--from` names.
    fn case(&self, chosen: &Chosen) -> Result<Option<Case>> {
        let Some(path) = &self.from else { return Ok(None) };
        for param in &chosen.protocol.params {
            let given = chosen.given.value(param.name);
            let is_usual = matches!(&param.usual, Usual::Value(usual) if given == Some(usual));
            if let Some((long, _)) = param.flag.filter(|_| given.is_some() && !is_usual) {
                bail!("--{long} does not apply with --from: the file gives the parameters");
            }
        }
        let case = chosen.registry.load(path)?;
        fits(case.network.bare().n()).map(|()| Some(case))
    }

    fn network(&self, shape: &Shape, seed: u64) -> Result<Network> {
        let drawn = [Family::Tree, Family::Random, Family::UnitDisk, Family::ScaleFree];
        let drawn = self.family.is_some_and(|family| drawn.contains(&family));
        if self.seed.is_some() && self.start != Some(Start::Random) && !drawn {
            bail!("--seed applies only with --start random or a random --family");
        }
        let Some(file) = input::read_if_named(self.graph.as_deref(), &self.reading)? else {
            fits(self.n)?;
            let usual = shape.line().unwrap_or(Family::Path);
            return self.family.unwrap_or(usual).network(self.n, seed);
        };
        if file.graph_count() > 1 {
            bail!("the file holds {} graphs, and the Explorer shows one", file.graph_count());
        }
        let (graph, names) = (file.first(), file.first().names());

        fits(names.len())?;
        for (p, name) in names.iter().enumerate().filter(|(p, name)| p.to_string() != **name) {
            output::notice(format!("process {p} is {}", plain(name)));
        }
        input::network(graph)
    }
}
