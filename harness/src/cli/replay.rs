//! `replay`

use std::ops::Range;
use std::path::{Path, PathBuf};

use serde_json::{Value as Json, json};

use super::options::Budget;
use crate::links::{LinkOptions, Links, converted};
use crate::output::{self, check_destinations, plain};
use crate::replay::{Account, Replay, Replayed, mended};
use crate::{Error, Exit, Result, bail, case::Case, limits::Limits, protocol::Registry};

/// Runs the start of a case under repaired rules, with a seed and perhaps a limit on the rounds.
pub type Repair = fn(&Registry, &Case, u64, Option<u64>) -> Result<Replay>;

const LARGE_TRACE: u64 = 20 << 20;

#[derive(clap::Args)]
pub(super) struct Args {
    /// Regression files
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Run the same start under the repaired rules, to its end
    #[arg(long, group = "other_rules")]
    repaired: bool,
    /// Run the same start under the rules in this file
    #[arg(long, value_name = "FILE.rules", group = "other_rules")]
    algorithm: Option<String>,
    #[command(flatten)]
    links: LinkOptions,
    /// Under other rules, the seed of the daemon that takes over from the file's schedule [default: 1]
    #[arg(long, value_name = "S", requires = "other_rules")]
    seed: Option<u64>,
    /// Under other rules, give up after this many rounds [default: just past the bound on rounds]
    #[arg(long, value_name = "R", requires = "other_rules")]
    max_rounds: Option<u64>,
    /// Also write the execution of one file as an offline page
    #[arg(long, value_name = "FILE")]
    html: Option<PathBuf>,
    /// Also write it in the Informal Trace Format of Apalache and Quint
    #[arg(long, value_name = "FILE")]
    itf: Option<PathBuf>,
    /// With --itf, give every record every field, as Apalache needs; an option is then a list
    #[arg(long, requires = "itf")]
    itf_uniform: bool,
    /// Show only from after step FROM to after step TO: 400..450, 400.. or ..50. All are still judged
    #[arg(long, value_name = "FROM..TO", value_parser = range)]
    steps: Option<Range<usize>>,
    /// Print only the verdict of each file
    #[arg(long, conflicts_with = "json")]
    brief: bool,
    /// Print one JSON object instead of text
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    budget: Budget,
}

fn range(text: &str) -> std::result::Result<Range<usize>, &'static str> {
    let end = |text: &str, open| if text.is_empty() { Some(open) } else { text.parse().ok() };
    match text.split_once("..").and_then(|(from, to)| Some(end(from, 0)?..end(to, usize::MAX)?)) {
        Some(range) if range.start <= range.end => Ok(range),
        _ => Err("expected a rising range of steps, such as 400..450, 400.. or ..50"),
    }
}

pub(super) fn run(args: Args, registry: &Registry, repair: Option<Repair>) -> Result<Exit> {
    if args.repaired && repair.is_none() {
        bail!("--repaired does not apply: this program knows no repairs");
    } else if args.steps.is_some() && !args.shows_steps() {
        bail!("--steps chooses what the text, --html and --itf show, and none is asked for");
    }
    let (limits, repair) = (&args.budget.begin(), repair.filter(|_| args.repaired));
    let replay = |path| args.replay(path, registry, repair, limits).map_err(plain);
    if let [path] = &args.files[..] {
        let (exit, report) = replay(path).map_err(Error::new)?;
        return if args.json { output::print_json(&report).map(|()| exit) } else { Ok(exit) };
    } else if args.html.is_some() || args.itf.is_some() {
        bail!("--html and --itf show one file, and {} were given", args.files.len());
    }

    // One bad file does not keep the others from being replayed.
    let (mut exits, mut reports) = (Vec::new(), Vec::new());
    for path in &args.files {
        let replayed = replay(path).inspect_err(|why| output::notice(format!("error: {why}")));
        exits.extend(replayed.iter().map(|(exit, _)| *exit));
        let failure = |why| json!({ "file": path.to_string_lossy(), "error": why });
        reports.push(replayed.map_or_else(failure, |(_, report)| report));
    }
    if args.json {
        let reproduced = exits.contains(&Exit::Violated);
        output::print_json(&json!({ "reproduced": reproduced, "files": reports }))?;
    }
    if exits.len() < reports.len() {
        bail!("{} of {} files could not be replayed", reports.len() - exits.len(), reports.len());
    }
    Ok(Exit::gravest(exits))
}

impl Args {
    fn shows_steps(&self) -> bool {
        !self.json && !self.brief || self.html.is_some() || self.itf.is_some()
    }

    /// Replays one file, writes its page and prints its text.
    fn replay(
        &self,
        path: &Path,
        registry: &Registry,
        repair: Option<Repair>,
        limits: &Limits,
    ) -> Result<(Exit, Json)> {
        let outputs = [&self.html, &self.itf].into_iter().flatten().map(PathBuf::as_path);
        check_destinations(&Vec::from_iter(outputs), Some(path))?;
        let case = registry.load(path)?;
        let (claim, name) = (case.claim.clone(), plain(path.display()));
        let (seed, rounds) = (self.seed.unwrap_or(1), self.max_rounds);
        let own = registry.of(&case)?;
        let links = self.links.given()?.unwrap_or(own.links());
        let replay = match (repair, &self.algorithm) {
            (Some(_), _) if links != Links::Shared || case.network.is_wired() => {
                bail!("--repaired takes only an execution over shared states")
            }
            (Some(repair), _) => repair(registry, &case, seed, rounds),
            (_, None) if links == own.links() => Replay::of(own, case),
            (_, file) => {
                let rules = file.as_ref().map_or(Ok(own.shared()), |file| registry.file(file))?;
                let protocol = registry.linked(rules, links)?;
                let case = if links == own.links() { case } else { converted(protocol, &case)? };
                let daemon = rules.daemon.filter(|_| file.is_some()).unwrap_or(case.daemon);
                mended(protocol, &Case { daemon, ..case }, seed, rounds)
            }
        };
        let replay = replay.map_err(|error| Error::new(format!("{name}: {error}")))?;
        let protocol = registry.of(&replay.case)?;
        let mut exit = replay.exit();
        if self.shows_steps() {
            let shown = self.steps.clone().unwrap_or(0..usize::MAX);
            let account = Account::of(protocol, &replay, shown, limits)?;
            if let Err(error) = self.show(path, &account) {
                let cut = account.cut.get().ok_or(error)?;
                let advice = "--steps shows less";
                output::notice(format!(
                    "{name}: the output stopped when {cut}; {advice}. {replay}"
                ));
                exit = Exit::Incomplete;
            }
        }
        if self.brief {
            output::print(format_args!("{name}: {replay}\n"))?;
        }
        Ok((exit, report(path, claim, &replay)))
    }

    fn show(&self, path: &Path, account: &Account) -> Result<()> {
        if let Some(trace) = &self.itf {
            output::stream_atomically(trace, |out| account.itf(out, self.itf_uniform))?;
            let is_large = trace.metadata().is_ok_and(|file| file.len() > LARGE_TRACE);
            let advice =
                if is_large { ", which is large for a viewer; --steps writes a part" } else { "" };
            output::notice(format!("wrote {}{advice}", plain(trace.display())));
        }
        if let Some(page) = &self.html {
            let title = path.file_name().unwrap_or_default().to_string_lossy();
            output::write_atomically(page, account.page(&title)?)?;
            output::notice(format!("wrote {}", plain(page.display())));
        }
        if !self.json && !self.brief {
            output::print(format_args!("{}\n", plain(path.display())))?;
            account.print()?;
            output::print(if self.files.len() > 1 { "\n" } else { "" })?;
        }
        Ok(())
    }
}

fn report(path: &Path, claim: Option<String>, replay: &Replay) -> Json {
    let Replay { case, counts, verdict, .. } = replay;
    let (word, violation) = match verdict {
        Replayed::Violated(how, _) => ("violated", Some(how.to_string())),
        Replayed::Unbroken => ("not-violated", None),
        Replayed::Vacuous => ("premise-not-met", None),
        Replayed::Undecided(_) => ("undecided", None),
        Replayed::Recording => ("no-claim", None),
    };
    json!({
        "file": path.to_string_lossy(),
        "reproduced": violation.is_some(),
        "claim": claim,
        "nodes": case.network.bare().n(),
        "steps": counts.steps,
        "cycle": case.cycle.len(),
        "moves": counts.moves,
        "rounds": counts.rounds,
        "terminal": replay.terminal,
        "algorithm": case.algorithm,
        "judged": case.claim,
        "verdict": word,
        "violation": violation,
        "violation_step": if let Replayed::Violated(_, step) = verdict { Some(step) } else { None },
        "seed": case.seed,
        "remarks": replay.remarks,
    })
}
