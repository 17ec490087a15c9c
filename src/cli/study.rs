//! `explore study`, which measures k-grouping against the paper's bounds.

use kgroup_harness::cli::{Chosen, Sizes, StudyArgs};
use kgroup_harness::family::{Family, Order};
use kgroup_harness::{Exit, Result, bail, output};
use kgroup_properties::grouping::WHOLE;

use crate::params::{self, K};
use crate::study::{FIGURES, Growth, digest};

#[derive(clap::Args)]
pub(super) struct Args {
    /// For k-grouping, instead judge the bounds on rounds by their growth under adversaries as n
    /// doubles [default: paths of 16, 32 and 64]
    #[arg(long, conflicts_with_all = ["k", "daemon", "start", "start_from", "ids", "samples", "out"])]
    #[arg(conflicts_with_all = ["algorithm", "claim", "max_rounds"])]
    growth: bool,
    #[command(flatten)]
    study: StudyArgs,
}

pub(super) fn run(Args { growth, mut study }: Args, chosen: &Chosen) -> Result<Exit> {
    if chosen.given.name != WHOLE {
        return study.run(chosen);
    } else if growth {
        return judge_growth(&study, chosen);
    } else if !params::printed(&chosen.given).is_empty() {
        bail!("a study takes --as-printed only with --growth");
    }
    let usual = [1, 2, 4, 16, 64].map(|k| chosen.given.clone().with(K, k));
    let each = if chosen.given.value(K).is_some() { &chosen.each[..] } else { &usual };
    if study.ids.is_empty() {
        study.ids = vec![Order::Built, Order::Shuffled];
    }
    study.samples.get_or_insert(1);
    let plots = FIGURES.map(|(name, ..)| format!("{name}.svg"));
    study.conduct(chosen, each, "ended silent and legitimate", &plots, digest)
}

fn judge_growth(study: &StudyArgs, chosen: &Chosen) -> Result<Exit> {
    let StudyArgs { family, n, campaign, .. } = study;
    super::rule_switches(&[params::printed(&chosen.given)])?;
    let families = if family.is_empty() { &[Family::Path] } else { &family[..] };
    let sizes = if n.is_empty() { vec![16, 32, 64] } else { Sizes::all(n) };
    let (growth, exit) =
        Growth::measure(chosen, families, &sizes, campaign.seed, &campaign.begin()?)?;
    if campaign.json { output::print_json(&growth) } else { output::print(&growth) }?;
    Ok(exit)
}
