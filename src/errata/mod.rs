//! Each defect of the paper, shown by replaying its witnesses as printed and as repaired.

mod effect;
mod series;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use effect::{require_effect, restates, statement};

use std::{fmt, path::Path};

use kgroup_harness::replay::{Replay, Replayed};
use kgroup_harness::{Error, Exit, Result, output, protocol::Registry};
use kgroup_model::grouping::{Switch, Switches};
use serde::Serialize;
use serde_json::{Value as Json, json};

use crate::{params, repaired};
use series::{Measured, runs};
use table::{Cost, ERRATA, Erratum, Witness, witnesses};

/// The seed of the daemon that takes over where a witness's schedule no longer fits.
const SEED: u64 = 1;

/// What is wrong with the paper where `switch` undoes a repair, in a sentence.
pub(crate) fn defect(switch: Switch) -> Option<String> {
    let erratum = ERRATA.iter().find(|erratum| erratum.name == switch)?;
    Some(format!("The defect {switch}: {}", erratum.as_printed))
}

/// One witness, run as printed and as repaired.
#[derive(Serialize)]
struct Replays {
    file: &'static str,
    claim: String,
    nodes: usize,
    k: Option<u32>,
    undone: Switches,
    steps: usize,
    fails_as_printed: bool,
    holds_repaired: bool,
    as_printed: String,
    repaired: String,
    #[serde(skip)]
    summary: String,
}

impl Replays {
    fn of(registry: &Registry, (file, text): Witness) -> Result<Self> {
        let case = registry.parse(text)?;
        let repaired = repaired::replay(registry, &case, SEED, None)?;
        Self::new(file, &Replay::of(registry.of(&case)?, case)?, &repaired)
    }

    fn new(file: &'static str, printed: &Replay, repaired: &Replay) -> Result<Self> {
        let (case, claim) = (&printed.case, printed.case.claim());
        Ok(Self {
            file,
            claim: claim.into(),
            nodes: case.network.n(),
            k: case.algorithm.get(params::K)?,
            undone: params::printed(&case.algorithm),
            steps: case.length(),
            fails_as_printed: matches!(printed.verdict, Replayed::Violated(..)),
            holds_repaired: matches!(repaired.verdict, Replayed::Unbroken | Replayed::Vacuous),
            as_printed: match &printed.verdict {
                Replayed::Violated(how, _) => format!("{claim} fails: {how}"),
                _ => format!("UNEXPECTED. {printed}"),
            },
            repaired: match repaired.verdict {
                Replayed::Unbroken if repaired.case.claim() != claim => {
                    format!(
                        "{claim} no longer admits this start, and a run from it ends legitimate"
                    )
                }
                Replayed::Unbroken if repaired.terminal => format!("{claim} holds from this start"),
                Replayed::Unbroken => format!("these steps do not break {claim}"),
                Replayed::Vacuous => format!("{claim} no longer admits this case"),
                _ => format!("UNEXPECTED. {repaired}"),
            },
            summary: case.summary(),
        })
    }

    /// Which repairs the witness undoes, in words.
    fn rules(&self) -> String {
        let kept =
            Switches::from_iter(Switch::ALL.iter().copied().filter(|&s| !self.undone.contains(s)));
        match self.undone.iter().count() {
            1 => "only this repair is undone".into(),
            _ if kept.is_empty() => "the paper's: every repair is undone".into(),
            _ => format!("the paper's: every repair is undone but {kept}"),
        }
    }
}

/// An erratum with its evidence.
#[derive(Serialize)]
struct Entry {
    #[serde(flatten)]
    erratum: &'static Erratum,
    confirmed: bool,
    witnesses: Vec<Replays>,
    growth: Option<Measured>,
}

impl Entry {
    fn new(erratum: &'static Erratum, witnesses: Vec<Replays>, growth: Option<Measured>) -> Self {
        let confirmed = !witnesses.is_empty()
            && witnesses.iter().all(|it| it.fails_as_printed && it.holds_repaired)
            && growth.as_ref().is_none_or(|growth| growth.confirmed);
        Self { erratum, confirmed, witnesses, growth }
    }
}

impl fmt::Display for Entry {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Erratum { name, as_printed, repair, .. } = self.erratum;
        writeln!(f, "{name}\n  defect   {as_printed}\n  repair   {repair}")?;
        for witness @ Replays { file, summary, as_printed, repaired, .. } in &self.witnesses {
            writeln!(f, "  witness  {file}: {summary}\n    rules       {}", witness.rules())?;
            writeln!(f, "    as printed  {as_printed}\n    repaired    {repaired}")?;
        }
        let Some(growth) = &self.growth else { return Ok(()) };
        let [sizes, printed, repaired] =
            [growth.sizes, growth.rounds_as_printed, growth.rounds_repaired]
                .map(|numbers| numbers.map(output::count).join("; "));
        let alarm = if growth.confirmed { "" } else { "UNEXPECTED. " };
        writeln!(f, "  growth   {alarm}{} = {sizes}", growth.runs)?;
        writeln!(f, "    as printed  {printed} rounds, against {}", growth.printed_bound)?;
        match printed == repaired {
            true => writeln!(f, "    repaired    the same, as only the bound changes"),
            false => writeln!(f, "    repaired    {repaired} rounds"),
        }
    }
}

/// Some errata, the costliest first.
pub(crate) struct Errata(Vec<Entry>);

impl Errata {
    /// Replays the witnesses of these errata, or of all if none is named.
    pub(crate) fn check(registry: &Registry, named: &[Switch]) -> Result<Self> {
        let replays = |witness @ (file, _)| {
            Replays::of(registry, witness)
                .map_err(|why| Error::new(format!("witness {file}: {why}")))
        };
        let entry = |erratum: &'static Erratum| {
            let Erratum { name, ref series, .. } = *erratum;
            let growth = series.as_ref().map(|series| series.measure(runs(name), name));
            Ok(Entry::new(erratum, witnesses(name).map(replays).collect::<Result<_>>()?, growth))
        };
        let wanted = |erratum: &&Erratum| named.is_empty() || named.contains(&erratum.name);
        ERRATA.iter().filter(wanted).map(entry).collect::<Result<_>>().map(Self)
    }

    /// Writes every witness into `folder`, for those who have no checkout.
    pub(crate) fn export(&self, folder: &Path) -> Result<()> {
        let mut all = self.0.iter().flat_map(|entry| witnesses(entry.erratum.name));
        all.try_for_each(|(file, text)| output::write_atomically(&folder.join(file), text))
    }

    pub(crate) fn exit(&self) -> Exit {
        if self.0.iter().all(|entry| entry.confirmed) { Exit::Held } else { Exit::Violated }
    }

    /// The object that `--json` prints.
    pub(crate) fn to_json(&self) -> Json {
        json!({ "verdict": self.exit().verdict(), "seed": SEED, "errata": self.0 })
    }
}

impl fmt::Display for Errata {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for alike in self.0.chunk_by(|a, b| a.erratum.cost == b.erratum.cost) {
            let title = match alike[0].erratum.cost {
                Cost::FalseTheorem => "A theorem is false, and the rules must change",
                Cost::FalseLemma => "A lemma or a step of a proof is false",
                Cost::Clarification => "Misprints and clarifications",
            };
            writeln!(f, "{title}\n{}\n", "=".repeat(title.len()))?;
            alike.iter().try_for_each(|entry| writeln!(f, "{entry}"))?;
        }
        let confirmed = self.0.iter().filter(|entry| entry.confirmed).count();
        writeln!(f, "{confirmed} of {} errata confirmed (seed {SEED}).", self.0.len())?;
        writeln!(f, "`explore errata --out DIR` writes the witnesses for `explore replay`.")
    }
}
