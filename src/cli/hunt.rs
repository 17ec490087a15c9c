//! `hunt`

use kgroup_harness::{Exit, Result, case::Spec, cli::Sampling, plan::Request, protocol::Registry};
use kgroup_model::grouping::Switches;
use kgroup_properties::grouping::WHOLE;

use crate::{hunt, params::AS_PRINTED};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Undo these repairs to the paper; `explore errata` lists them
    #[arg(long, value_name = "NAME,...|all")]
    as_printed: Vec<Switches>,
    #[command(flatten)]
    sampling: Sampling,
}

pub(super) fn run(args: Args, registry: &Registry) -> Result<Exit> {
    let spec = Spec::new(WHOLE).with(AS_PRINTED, super::switches(&args.as_printed));
    args.sampling.run(registry, Request::new(&spec), &hunt::plan)
}
