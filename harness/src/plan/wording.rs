//! What a report needs to know of an algorithm to put its rows into words. None of it is stored.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use crate::output::hanging;

/// The claims of one algorithm, and plain words for the rows that check them.
#[derive(Clone, Debug, Default)]
pub struct Wording {
    /// The command that users type.
    pub command: String,
    /// Which rules were checked, in a sentence or two.
    pub rules: String,
    pub claims: Vec<ClaimText>,
    /// Whether identifiers were tried in one order only, although the rules can read them.
    pub has_one_id_order: bool,
    /// Sentences on what else was and was not varied.
    pub notes: Vec<String>,
    pub part_notes: &'static [PartNote],
    pub gaps: &'static [Gap],
    /// `None` if the algorithm has no proof, and an error if its proof does not apply.
    pub proof: Option<Result<Vec<Proved>, String>>,
    /// What the proof shows, in a sentence for a newcomer.
    pub theorem: &'static str,
    /// What to try after a search that holds.
    pub advice: &'static str,
    /// A row, besides the general one, that searches all that a network can reach.
    pub whole_space: &'static str,
    /// Whether a search may hold although small graphs never meet the premise of some claim.
    pub has_rare_premises: bool,
}

/// A named claim.
#[derive(Clone, Debug, Default, Serialize)]
pub struct ClaimText {
    pub name: Cow<'static, str>,
    /// Where it was published.
    pub source: &'static str,
    pub statement: &'static str,
    /// The parts of a search that check it.
    pub checked_by: &'static str,
    /// If it is just the sum of other claims, those.
    pub made_of: &'static [&'static str],
    /// The heading under which the summary lists it.
    #[serde(skip)]
    pub topic: &'static str,
    /// Whether it is checked in a corrected form.
    #[serde(skip)]
    pub corrected: bool,
    /// Rows that each check a piece of it, and so exhaust it only together.
    #[serde(skip)]
    pub pieces: &'static [&'static str],
}

/// From which of a claim's starts some rows search, in rising order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Breadth {
    /// They are drawn at random.
    Sampled,
    /// The rows run a stand-in for the algorithm.
    Toy,
    OneStart,
    SomeStarts,
    AllStarts,
}

impl Breadth {
    /// What was done to a claim.
    pub(crate) fn in_words(self) -> &'static str {
        match self {
            Self::Sampled => "sampled",
            Self::Toy => "searched on a toy algorithm",
            Self::OneStart => "searched from one start",
            Self::SomeStarts => "searched in part",
            Self::AllStarts => "searched exhaustively",
        }
    }
}

/// Plain words for the rows of a part. One that names a single row sets it apart from its part.
#[derive(Debug, Deserialize)]
pub struct PartNote {
    pub name: &'static str,
    pub breadth: Breadth,
    pub words: &'static str,
}

/// What the rows of a part, sampled or not, cover of a claim that they check less than all of.
#[derive(Debug, Deserialize)]
pub struct Gap {
    pub claim: &'static str,
    pub part: &'static str,
    pub sampled: bool,
    pub covers: &'static str,
}

/// A claim with a machine-checked proof for every size.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Proved {
    pub name: String,
    /// False if its bound on rounds is not proved.
    pub whole: bool,
    pub assumes: Vec<String>,
}

impl ClaimText {
    /// Its name, and where it is from.
    pub fn title(&self) -> String {
        match self.source {
            "" => self.name.to_string(),
            source => format!("{} ({source})", self.name),
        }
    }
}

impl Wording {
    pub fn claim(&self, name: &str) -> Option<&ClaimText> {
        self.claims.iter().find(|claim| claim.name == name)
    }

    /// The first lines of a report: `lead`, the `facts`, and the rules.
    pub(crate) fn heading(&self, lead: &str, facts: &[String]) -> String {
        let rules = (!self.rules.is_empty()).then(|| hanging("Rules: ", 2, &self.rules));
        hanging(lead, 2, &facts.join(", ")) + &rules.unwrap_or_default()
    }

    /// The value of the JSON key `ids`.
    pub(crate) fn ids(&self) -> &'static str {
        if self.has_one_id_order { "one-order" } else { "all" }
    }

    /// The sentence that warns of a single order of identifiers, if there was only one.
    pub(crate) fn one_order_note(&self) -> Option<String> {
        let note = "Only one order of the identifiers was tried; --ids all tries others too.";
        self.has_one_id_order.then(|| note.into())
    }

    /// Whether a claim whose premise nothing met keeps the verdict from being "holds".
    pub(crate) fn needs_every_premise(&self, named: &[String]) -> bool {
        !self.has_rare_premises || !named.is_empty()
    }

    /// Adds those of `names` that it does not list yet, with nothing said about them.
    pub fn include<'a>(&mut self, names: impl IntoIterator<Item = &'a str>) {
        for name in names {
            let claim = ClaimText { name: name.to_owned().into(), ..ClaimText::default() };
            self.claims.extend(self.claim(name).is_none().then_some(claim));
        }
    }

    /// Whether checking `whole` involves checking `part`.
    pub fn involves(&self, whole: &str, part: &str) -> bool {
        let pieces = self.claim(whole).map_or(&[][..], |claim| claim.made_of);
        whole == part || pieces.iter().any(|piece| self.involves(piece, part))
    }

    /// The name under which rows count together: that of their part, unless they are set apart.
    pub(crate) fn family<'a>(&self, row: &'a str) -> &'a str {
        let is_apart = self.part_notes.iter().any(|part_note| part_note.name == row);
        if is_apart { row } else { row.split('/').next().unwrap_or_default() }
    }

    pub(crate) fn part_note(&self, family: &str, sampled: bool) -> Option<&'static PartNote> {
        let fits = |g: &&PartNote| g.name == family && (g.breadth == Breadth::Sampled) == sampled;
        self.part_notes.iter().find(fits)
    }

    /// What `family` covers of `claim`, if that is not all of it.
    pub(crate) fn gap(&self, claim: &str, family: &str, sampled: bool) -> Option<&'static str> {
        let fits = |gap: &&Gap| (gap.claim, gap.part, gap.sampled) == (claim, family, sampled);
        Some(self.gaps.iter().find(fits)?.covers)
    }

    /// The entries of the proof, if it applies.
    pub(crate) fn proved(&self) -> &[Proved] {
        self.proof.as_ref().and_then(|proof| proof.as_deref().ok()).unwrap_or_default()
    }
}
