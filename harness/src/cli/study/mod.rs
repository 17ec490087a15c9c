//! `study`

mod trials;

use std::path::{Path, PathBuf};

use kgroup_core::Daemon;
use serde_json::{Value as Json, json};

use super::{choice::Chosen, options::Campaign, ranges::Sizes, run::StartFile};
use crate::family::{Family, Order};
use crate::output::{self, check_destinations, count, field, shell_word};
use crate::study::{MEASURES, Row, Summary, Trial};
use crate::{Exit, Result, case::Spec, engine::Start};

#[derive(clap::Args)]
pub struct StudyArgs {
    /// The shapes of the networks [default: all that the algorithm takes, but star and clique]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    pub family: Vec<Family>,
    /// Their sizes, as a list or a range such as 4..9 [default: 12,24,48,96]
    #[arg(long, value_name = "N,...")]
    pub n: Vec<Sizes>,
    /// Any of synchronous, central, locally-central and distributed [default: the algorithm's, or
    /// the first and the last]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    daemon: Vec<Daemon>,
    /// The initial configurations
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', default_value = "random")]
    #[arg(conflicts_with = "start_from")]
    start: Vec<Start>,
    #[command(flatten)]
    origin: StartFile,
    /// The orders of identifiers [default: built, unless the algorithm adds shuffled]
    #[arg(long, value_name = "ORDER,...", value_delimiter = ',')]
    pub ids: Vec<Order>,
    /// Seeds for each combination [default: 30, unless the algorithm asks for fewer]
    #[arg(long, value_parser = clap::value_parser!(u32).range(1..))]
    pub samples: Option<u32>,
    /// Run to the goal of this claim [default: the first that has one]
    #[arg(long, value_name = "NAME")]
    claim: Option<String>,
    /// Give a run up after this many rounds [default: the claim's bound, or else 4n² + 50]
    #[arg(long, value_name = "R")]
    max_rounds: Option<u64>,
    /// The folder for the tables and the plots
    #[arg(long, value_name = "DIR", default_value = "study")]
    out: PathBuf,
    #[command(flatten)]
    pub campaign: Campaign,
}

/// What is made of the rows of a study.
pub struct Digest {
    /// One for each file that was announced.
    pub files: Vec<Vec<u8>>,
    pub text: String,
    /// For each bound, the run that came highest in proportion to it.
    pub greatest: Json,
}

/// The command that repeats a trial.
pub type Repeat<'a> = &'a dyn Fn(&Trial) -> String;

impl StudyArgs {
    /// The study that any algorithm gets.
    pub fn run(self, chosen: &Chosen) -> Result<Exit> {
        let plots = MEASURES.map(|measure| format!("{measure}.svg"));
        let names = [&["summary.csv".into()], &plots[..]].concat();
        self.conduct(chosen, &chosen.each, "reached the goal", &names, |rows, _| {
            let summary = Summary::of(rows);
            let mut files = vec![output::csv(summary.lines(true))?];
            files.extend(MEASURES.map(|measure| summary.svg(measure).into()));
            let key = "The interval from low to high holds the true mean with 95% confidence.";
            let text = format!("\n{}{key}\n", output::aligned(&summary.lines(false)));
            Ok(Digest { files, text, greatest: json!({}) })
        })
    }

    /// Makes the runs, and writes runs.csv and the files of these `names`. `ended` says what a run
    /// that held did.
    pub fn conduct(
        &self,
        chosen: &Chosen,
        specs: &[Spec],
        ended: &str,
        names: &[String],
        digest: fn(&[Row], Repeat) -> Result<Digest>,
    ) -> Result<Exit> {
        let names = [&["runs.csv".into()], names].concat();
        let mut paths = Vec::from_iter(names.iter().map(|name| self.out.join(name)));
        let input = self.origin.start_from.as_deref();
        check_destinations(&Vec::from_iter(paths.iter().map(PathBuf::as_path)), input)?;
        let (rows, planned) = self.measure(chosen.protocol, specs)?;
        let repeat = |trial: &Trial| self.command(chosen, trial);

        let failed = Vec::from_iter(rows.iter().filter(|row| row.exit != Exit::Held));
        let unbegun = (rows.len() < planned).then_some(Exit::Incomplete);
        let exit = Exit::gravest(failed.iter().map(|row| row.exit).chain(unbegun));
        let (seed, passed) = (self.campaign.seed, rows.len() - failed.len());
        let mut report = json!({
            "verdict": exit.verdict(),
            "seed": seed,
            "planned": planned,
            "legitimate": passed,
            "failed": Vec::from_iter(failed.iter().map(|row| repeat(&row.trial))),
            "greatest": {},
            "summary": Summary::of(&rows).0,
        });
        let [passed, planned] = [passed, planned].map(|runs| count(runs as u64));
        let verdict = exit.verdict();
        let mut text =
            format!("{verdict}: {passed} of {planned} sampled runs {ended}, seed {seed}\n");
        for row in failed {
            text += &format!("{}: {}\n", row.exit.verdict(), repeat(&row.trial));
        }
        if rows.is_empty() {
            // An earlier campaign's files are not given up for nothing.
            paths.clear();
        } else {
            let digest = digest(&rows, &repeat)?;
            let files = [Row::csv(&rows)?].into_iter().chain(digest.files);
            paths
                .iter()
                .zip(files)
                .try_for_each(|(to, file)| output::write_atomically(to, file))?;
            report["greatest"] = digest.greatest;
            let (plots, tables): (Vec<_>, Vec<_>) =
                names.into_iter().partition(|name| name.ends_with(".svg"));
            let (tables, plots, out) = (tables.join(", "), plots.len(), self.out.display());
            text += &format!("{}\nwrote {tables} and {plots} plots to {out}\n", digest.text);
        }
        report["files"] = paths.iter().map(|path| path.to_string_lossy()).collect();
        if self.campaign.json { output::print_json(&report) } else { output::print(text) }?;
        Ok(exit)
    }

    fn command(&self, chosen: &Chosen, trial: &Trial) -> String {
        let mut words = Vec::new();
        if chosen.is_named {
            words.extend(["--algorithm".into(), chosen.word.clone()]);
        }
        for (name, value) in trial.options() {
            let param = chosen.protocol.params.iter().find(|param| param.name == name);
            words.extend(match (param.map(|param| param.flag), &self.origin.start_from) {
                (Some(None), _) => ["--param".into(), format!("{name}={}", field(&value))],
                (_, Some(file)) if name == "start" => {
                    ["--start-from".into(), file.display().to_string()]
                }
                _ => [format!("--{name}"), field(&value)],
            });
        }
        words.extend(self.claim.iter().map(|claim| format!("--claim={claim}")));
        words.extend(self.max_rounds.map(|rounds| format!("--max-rounds={rounds}")));
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "-=_./".contains(c);
        for word in words.iter_mut().filter(|word| !word.chars().all(is_plain)) {
            *word = shell_word(Path::new(word));
        }
        format!("{} run {}", chosen.registry.command, words.join(" "))
    }
}
