//! `export`

use kgroup_core::Daemon;

use crate::{Exit, Result, bail, cli::Chosen, cli::Input, output};

#[derive(Clone, Copy, clap::ValueEnum)]
enum Target {
    /// The language of PRISM, which Storm reads too
    Prism,
}

#[derive(clap::Args)]
pub(super) struct Args {
    /// The language to print it in
    #[arg(long, value_name = "LANGUAGE")]
    to: Target,
    /// central or synchronous [default: the algorithm's]
    #[arg(long)]
    daemon: Option<Daemon>,
    /// The seed of a random family or order of identifiers
    #[arg(long, default_value_t = 1)]
    seed: u64,
    #[command(flatten)]
    input: Input,
}

pub(super) fn run(args: Args, chosen: &Chosen) -> Result<Exit> {
    let Args { to: Target::Prism, daemon, seed, mut input } = args;
    let chosen = chosen.as_file()?;
    if chosen.given.value("links").is_some() {
        bail!("the export takes only shared memory, and no --links");
    }
    let program = super::program(&chosen.given)?;
    input.family = input.family.or(super::line(&program));
    let network = &input.topology(seed)?.network;
    if program.false_ids > 0 {
        bail!("the export takes no false identifiers");
    }
    let daemon = daemon.or(program.daemon).unwrap_or(Daemon::Distributed);
    let model = super::instance(&chosen.on(network), network)?.to_prism(daemon)?;
    output::print(format_args!("// The {daemon} daemon, and seed {seed}.\n{model}"))?;
    Ok(Exit::Held)
}
