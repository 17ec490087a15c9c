//! The last lines of a report: what limits its results, and its verdict.

use super::{ClaimStatus::*, Row, SearchReport, line::Line, summary::listed};
use crate::Engine;
use crate::output::{count, distinct, hanging, joined};

/// `title: list.`, unless the list is empty.
fn sentence((title, list): (&str, String)) -> Option<String> {
    (!list.is_empty()).then(|| format!("{title}: {list}."))
}

impl SearchReport {
    /// What is proved and assumed, or why the proof says nothing here.
    pub(super) fn proof(&self, lines: &[Line]) -> Option<String> {
        let proved = match self.wording.proof.as_ref()? {
            Ok(proved) => proved,
            Err(why) => return Some(format!("The proof for all n does not apply: {why}.")),
        };
        let entry = |line: &Line| proved.iter().find(|entry| entry.name == line.name);
        let is_partial = |it: &&Line| it.verdict != Violated && entry(it).is_some_and(|e| !e.whole);
        let is_all = self.request.claims.is_empty() && self.not_checked().is_empty();
        let whole = match is_all && lines.iter().all(|line| line.proved) {
            true => format!("all {} claims. {}", lines.len(), self.wording.theorem),
            false => listed(lines.iter().filter(|line| line.proved)),
        };
        let assumed = lines.iter().filter_map(entry).flat_map(|entry| &entry.assumes);
        let lists = [
            ("Proved for all n", whole),
            ("Proved but for the bound on rounds", listed(lines.iter().filter(is_partial))),
            ("The proof assumes", distinct(assumed.map(String::as_str)).join("; ")),
        ];
        Some(joined(lists.into_iter().filter_map(sentence), " ")).filter(|said| !said.is_empty())
    }

    pub(super) fn conclusion(&self, lines: &[Line], verbose: bool) -> String {
        let mut notes = Vec::from_iter(self.proof(lines).filter(|_| verbose));
        notes.extend(self.unlisted().map(|state| {
            format!("The rules reach a state that is not among the listed starts: {state}. Nothing is known of starts with it; list it too.")
        }));
        notes.extend(self.wording.one_order_note().into_iter().chain(self.wording.notes.clone()));
        let with = |verdict| lines.iter().filter(move |line| line.verdict == verdict);
        let refused = joined(with(Refused).map(|line| line.name), ", ");
        let unmet = listed(with(PremiseUnmet).filter(|_| verbose));
        let lists = [
            ("stateright sees no cycles and counts no rounds, so it cannot decide", refused),
            ("The premise was never met, so nothing is known about", unmet),
            ("Not checked with these options", self.unchecked_in_words(verbose)),
        ];
        notes.extend(lists.into_iter().filter_map(sentence));
        let mut claims = self.rows.iter().flat_map(|row| &row.tally.claims);
        let undecided = claims.find_map(|(name, claim)| Some((name, claim.undecided.as_ref()?)));
        notes.extend(undecided.map(|(name, why)| format!("{name} is undecided: {why}.")));
        notes.extend(self.symbolic_in_words().into_iter().chain(self.shards_in_words()));
        notes.extend(self.rows.iter().find_map(|row| row.tally.cut.as_ref()).map(|why| {
            format!("Cut short: {why}. With --resume the same command keeps what it finished.")
        }));
        if !verbose {
            let advice = if self.verdict() == Holds { self.wording.advice } else { "" };
            notes.push(format!("--verbose says exactly what each check covers. {advice}"));
        }
        let is_proved = lines.iter().all(|line| line.proved);
        let verdict = match (self.verdict(), self.evidence_in_words(lines)) {
            (Holds, _) if !self.whole => {
                "holds in this share, which settles nothing by itself".into()
            }
            (Holds, how) if is_proved => format!("holds; proved for all n. In this run: {how}"),
            (Holds, how) => format!("holds; {how}"),
            (verdict, _) => verdict.word().into(),
        };
        format!("{}Verdict: {verdict}\n", joined(notes.iter().map(|note| hanging("", 2, note)), ""))
    }

    fn symbolic_in_words(&self) -> Option<String> {
        let size = |row: &Row| {
            let digits = row.tally.configurations.as_ref()?.as_bytes();
            let number = joined(digits.rchunks(3).rev().map(String::from_utf8_lossy), ",");
            Some(format!("{number} configurations at n = {}", row.scope.n))
        };
        let sizes = joined(self.rows.iter().filter_map(size), "; ");
        let why = match self.request.engine {
            Engine::Symbolic => "The",
            _ => "This search is too large for the explicit engine, so the",
        };
        let undecided = "Worst cases are not decided: it counts no steps or rounds.";
        (!sizes.is_empty()).then(|| format!("{why} symbolic engine took {sizes}. {undecided}"))
    }

    /// What kind of evidence there is for claims that hold.
    fn evidence_in_words(&self, lines: &[Line]) -> String {
        let basic = lines.iter().filter(|line| line.made_of.is_empty() && line.verdict == Holds);
        let Some((breadth, n)) = basic.clone().filter_map(Line::searched).min() else {
            return "only sampled, which can miss a violation".into();
        };
        if basic.clone().any(|line| line.searched().is_none_or(|(other, _)| other != breadth)) {
            return "not every claim was searched exhaustively".into();
        }
        let limits = [
            (self.unlisted().is_some(), ", from the listed starts only"),
            (basic.clone().any(|line| line.starts.is_some()), ", where the premises are met"),
            (self.wording.has_one_id_order, ", in one order of identifiers"),
        ];
        let mut words = format!("{} {}", breadth.in_words(), self.size_in_words(n));
        words.extend(limits.map(|(applies, limit)| if applies { limit } else { "" }));
        let beyond = basic.filter_map(|line| line.sampled_to).max().filter(|&most| most > n);
        words.extend(beyond.map(|n| format!(", and only sampled {}", self.size_in_words(n))));
        words
    }

    fn unchecked_in_words(&self, verbose: bool) -> String {
        const NAMED: usize = 4;
        match &self.not_checked()[..] {
            names if verbose || names.len() <= NAMED => names.join(", "),
            names => format!("{} and {} more", names[..NAMED].join(", "), names.len() - NAMED),
        }
    }

    fn shards_in_words(&self) -> Option<String> {
        const NAMED: usize = 20;
        let (missing, of) = (self.missing_shards(), self.shard_count);
        if !self.whole {
            let sum =
                |units: fn(&Row) -> u64| self.rows.iter().map(units).fold(0, u64::saturating_add);
            let [own, all] = [sum(|row| row.units_planned), sum(|row| row.units)].map(count);
            return Some(format!(
                "This is only shard {} of {of}, a share of {own} of the {all} units of work. Join \
                 the --json reports with `{} merge`.",
                self.shards[0], self.wording.command
            ));
        }
        let named = joined(missing.iter().take(NAMED), ", ");
        let more = if missing.len() > NAMED { ", ..." } else { "" };
        (!missing.is_empty()).then(|| format!("Missing shards, of {of}: {named}{more}."))
    }
}
