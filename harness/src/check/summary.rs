//! A report in a screenful: what failed, or what was exhausted and what only sampled.

use std::collections::{BTreeMap, BTreeSet};

use super::{ClaimStatus::Holds, Row, SearchReport, line::Line, line::Reach};
use crate::output::{count, counted, distinct, hanging, joined, replay_command};
use crate::{Engine, Request, plan::wording::Breadth};

/// So many names with one ending are counted, and not listed.
const MANY: usize = 10;
/// The failures that get a line each, after the first.
const MAX_LISTED: usize = 10;

impl SearchReport {
    /// What failed, what is proved, and what this run checked.
    pub fn summary(&self) -> String {
        let lines = self.lines();
        let mut text = self.failure_list() + &self.heading() + "\n";
        text.extend(self.proof(&lines).map(|proof| hanging("", 2, &proof) + "\n"));
        text += &self.graphs_in_words();
        for topic in distinct(lines.iter().map(|line| line.claim.topic)) {
            let mut own = Vec::from_iter(lines.iter().filter(|line| line.claim.topic == topic));
            text += &self.verdicts(topic, &own);
            own.retain(|line| line.made_of.is_empty());
            match topic {
                _ if !self.whole => {}
                "" => text += &(self.coverage(&own) + &figures(own)),
                _ => text += &self.coverage_in_numbers(&own),
            }
        }
        text + "\n" + &self.conclusion(&lines, false)
    }

    fn failure_list(&self) -> String {
        let Some((first, others)) = self.failures.split_first() else { return String::new() };
        let mut text = first.kept.tell(&first.place(), &self.wording.command);
        for other in others.iter().take(MAX_LISTED) {
            let replay = replay_command(&self.wording.command, other.kept.file.as_deref());
            text += &format!("{}: {replay}\n", other.kept.title(&other.place()));
        }
        if others.len() > MAX_LISTED {
            text += &format!("{} more claims are violated.\n", others.len() - MAX_LISTED);
        }
        text + "\n"
    }

    pub(super) fn heading(&self) -> String {
        let request @ Request { n, from, fairness, seed, .. } = &self.request;
        let graphs = match &request.given {
            Some(given) => format!("on {given}"),
            None if from == n => format!("n = {n}"),
            None => format!("n = {from} to {n}"),
        };
        let mut facts =
            [vec![request.algorithm.clone(), graphs], request.spec().in_words()].concat();
        let faults = request.faults.map(|most| counted(most as u64, "fault"));
        facts.extend(faults.map(|faults| format!("after at most {faults}")));
        if request.engine == Engine::Stateright {
            facts.push("by stateright (64-bit fingerprints)".into());
        }
        facts.push(format!("fairness {fairness}, seed {seed}"));
        self.wording.heading("", &facts)
    }

    pub(super) fn graphs_in_words(&self) -> String {
        let graphs = self.graphs().into_iter().map(|(n, all)| format!("{} at n = {n}", count(all)));
        let early = if self.failures.is_empty() { "" } else { " (a violation ends its row)" };
        match joined(graphs, "; ") {
            none if none.is_empty() => none,
            graphs => hanging("Graphs checked in this run: ", 2, &(graphs + early)),
        }
    }

    pub(super) fn size_in_words(&self, n: usize) -> String {
        match self.request.from {
            from if self.request.given.is_some() || (from == n && n > 2) => format!("at n = {n}"),
            2 => format!("to n = {n}"),
            from => format!("at n = {from} to {n}"),
        }
    }

    /// The claims of a topic are only counted where they hold.
    fn verdicts(&self, topic: &str, lines: &[&Line]) -> String {
        let verdicts = BTreeSet::from_iter(lines.iter().map(|line| line.verdict));
        let lists = verdicts.into_iter().rev().map(|verdict| {
            let is_open = verdict == Holds && !self.whole;
            let word = if is_open { "no violation in this share" } else { verdict.word() };
            let own = lines.iter().filter(|line| line.verdict == verdict).copied();
            match own.clone().count() {
                many @ 2.. if verdict == Holds && !topic.is_empty() => {
                    format!("{word}: {many} claims")
                }
                _ => format!("{word}: {}", listed(own)),
            }
        });
        let title = if topic.is_empty() { "Claims" } else { topic };
        hanging(&format!("{title} - "), 4, &joined(lists, "; "))
    }

    /// How many of the claims each kind of evidence took at least how far.
    fn coverage_in_numbers(&self, lines: &[&Line]) -> String {
        let mut kinds = BTreeMap::<Breadth, (u64, usize)>::new();
        for line in lines {
            let sampled = line.sampled_to.map(|n| (Breadth::Sampled, n));
            for (breadth, n) in line.searched().into_iter().chain(sampled) {
                let (claims, least) = kinds.entry(breadth).or_insert((0, n));
                (*claims, *least) = (*claims + 1, n.min(*least));
            }
        }
        let words = kinds.iter().rev().map(|(breadth, &(claims, n))| {
            format!("{claims} {} {}", breadth.in_words(), self.size_in_words(n))
        });
        if kinds.is_empty() { String::new() } else { hanging("  ", 2, &joined(words, "; ")) }
    }

    /// A line for each part that finished some size, the broadest first.
    fn coverage(&self, lines: &[&Line]) -> String {
        let mut reaches = distinct(lines.iter().flat_map(|line| &line.reaches));
        reaches.sort_by_key(|reach| std::cmp::Reverse(reach.breadth));
        let describe = |reach @ &Reach { family, breadth, n }: &Reach| {
            let of_part = |row: &&Row| self.wording.family(&row.scope.part) == family;
            let row = self.rows.iter().filter(of_part).rfind(|row| Some(row.scope.n) == n)?;
            let claims = lines.iter().filter(|line| line.reaches.contains(reach)).copied();
            let mut words = row.in_words(claims.clone().any(|line| line.starts.is_some()));
            if claims.clone().count() < lines.len() {
                words = format!("{}: {words}", listed(claims));
            }
            let label = match breadth {
                Breadth::AllStarts => "exhausted",
                Breadth::Sampled => "sampled",
                _ => "in part",
            };
            Some(hanging(&format!("  {label:<9} {}  ", self.size_in_words(n?)), 22, &words))
        };
        reaches.into_iter().filter_map(describe).collect()
    }
}

impl Row {
    fn in_words(&self, has_premise: bool) -> String {
        let Self { scope, tally, .. } = self;
        let premise = if has_premise { ", where the claim's premise is met" } else { "" };
        let mut words = vec![format!("{}, from {}{premise}", scope.schedules.of, scope.starts.of)];
        words.push(format!("on {}", scope.graphs.of));
        words.extend((!scope.bounds.is_empty()).then(|| scope.bounds.clone()));
        if let Some(&most) = tally.worst.get("rounds").filter(|_| scope.is_sampled()) {
            words.push(format!("the most seen at n = {}: rounds {}", scope.n, count(most)));
        }
        words.join("; ")
    }
}

/// For each claim, the starts that met its premise and its worst case.
pub(super) fn figures<'a>(lines: impl IntoIterator<Item = &'a Line<'a>>) -> String {
    let mut text = String::new();
    for Line { name, starts, worst, .. } in lines {
        let premise = starts.map(|starts| {
            format!("met by {} of {}", count(starts.met_premise), counted(starts.tried, "start"))
        });
        let figures = [premise, worst.in_words(), worst.expectation_in_words()];
        for (label, words) in
            ["premise", "the worst case", "expected, at worst"].iter().zip(figures)
        {
            let lead = format!("  {label:<20}");
            text.extend(words.map(|words| hanging(&lead, 22, &format!("{name}: {words}"))));
        }
    }
    text
}

/// The names, corrected claims starred, with runs such as `step-1 to step-4`, or of many names
/// with one ending, drawn together.
pub(super) fn listed<'a>(lines: impl IntoIterator<Item = &'a Line<'a>>) -> String {
    fn numbered(name: &str) -> Option<(&str, u64, bool)> {
        let (stem, number) = name.trim_end_matches('*').rsplit_once('-')?;
        Some((stem, number.parse::<u32>().ok()?.into(), name.ends_with('*')))
    }
    fn ending(name: &str) -> Option<&str> {
        Some(name.rsplit_once('-').filter(|_| !name.ends_with('*'))?.1)
    }
    let follows = |a: &String, b: &String| match (numbered(a), numbered(b)) {
        (Some((stem, number, is_starred)), next) => next == Some((stem, number + 1, is_starred)),
        (None, next) => next.is_none() && ending(a).is_some() && ending(a) == ending(b),
    };
    let name = |line: &Line| line.name.to_owned() + if line.claim.corrected { "*" } else { "" };
    let names = Vec::from_iter(lines.into_iter().map(name));
    let runs = names.chunk_by(follows).map(|run| match (run, ending(&run[0])) {
        ([first, _, .., last], _) if numbered(first).is_some() => format!("{first} to {last}"),
        (_, Some(end)) if run.len() >= MANY => format!("{} claims ending in -{end}", run.len()),
        _ => run.join(", "),
    });
    joined(runs, ", ")
}
