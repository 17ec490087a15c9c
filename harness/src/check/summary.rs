//! A report in a screenful: what failed, or what was exhausted and what only sampled.

use std::collections::BTreeSet;

use super::{
    report::{Report, Row},
    verdict::{Line, Verdict, distinct},
};
use crate::{
    output::{count, hanging, replay_command},
    plan::{UNBOUNDED, legend::Breadth},
};

const MAX_LINES: usize = 40;
/// So many names with one ending are counted, and not listed.
const MANY: usize = 10;
/// The failures that get a line each, after the first.
const MAX_LISTED: usize = 10;

impl Report {
    /// At most [`MAX_LINES`] lines. For want of room, blank lines go first and then the coverage.
    pub fn summary(&self) -> String {
        let lines = self.lines();
        let topics = distinct(lines.iter().map(|line| line.claim.topic));
        let text = |with_coverage: bool| {
            let mut text = self.failure_list() + &self.heading();
            for topic in &topics {
                let own = Vec::from_iter(lines.iter().filter(|line| line.claim.topic == *topic));
                text += &self.topic(topic, &own, with_coverage);
            }
            text + "\n" + &self.conclusion(&lines, false)
        };
        let full = text(self.whole);
        let fits = |text: &String| text.lines().count() <= MAX_LINES;
        let tight = full.replace("\n\n", "\n");
        [full, tight].into_iter().find(fits).unwrap_or_else(|| text(false))
    }

    fn failure_list(&self) -> String {
        let Some((first, others)) = self.failures.split_first() else { return String::new() };
        let mut text = first.tell(&self.legend.command);
        for other in others.iter().take(MAX_LISTED) {
            let replay = replay_command(&self.legend.command, other.kept.file.as_deref());
            text += &format!("{}: {replay}\n", other.kept.title(&other.place()));
        }
        if others.len() > MAX_LISTED {
            text += &format!("{} more claims are violated.\n", others.len() - MAX_LISTED);
        }
        text + "\n"
    }

    fn topic(&self, topic: &str, lines: &[&Line], with_coverage: bool) -> String {
        let mut text = String::from("\n");
        let verdicts = BTreeSet::from_iter(lines.iter().map(|line| line.verdict));
        let lists = verdicts.into_iter().rev().map(|verdict| {
            let word = match verdict {
                Verdict::Holds if !self.whole => "no violation in this share",
                _ => verdict.word(),
            };
            format!("{word}: {}", listed(lines.iter().filter(|l| l.verdict == verdict).copied()))
        });
        let title = if topic.is_empty() { "Claims" } else { topic };
        text += &hanging(&format!("{title} - "), 4, &Vec::from_iter(lists).join("; "));
        if with_coverage {
            text += &self.coverage(lines);
        }
        text
    }

    /// A line for each part that finished some size, the broadest first.
    fn coverage(&self, lines: &[&Line]) -> String {
        let basic = || lines.iter().filter(|line| line.made_of.is_empty());
        let mut parts = Vec::new();
        for line in basic() {
            for reach in line.reaches.iter().filter(|reach| reach.n.is_some()) {
                let same = |(known, _): &(_, _)| known == &reach;
                match parts.iter().position(same) {
                    Some(at) => Vec::push(&mut parts[at].1, *line),
                    None => parts.push((reach, vec![*line])),
                }
            }
        }
        parts.sort_by_key(|(reach, _)| std::cmp::Reverse(reach.breadth));
        let mut text = String::new();
        for (reach, claims) in parts {
            let label = match reach.breadth {
                Breadth::AllStarts => "exhausted",
                Breadth::SomeStarts => "in part",
                Breadth::OneStart => "one start",
                Breadth::Toy => "on a toy",
                Breadth::Sampled => "sampled",
            };
            let n = reach.n.unwrap_or_default();
            let of_part = |row: &&Row| self.legend.family(&row.scope.part) == reach.family;
            let Some(row) = self.rows.iter().filter(of_part).rfind(|row| row.scope.n == n) else {
                continue;
            };
            let mut words = match self.legend.gloss(reach.family, reach.is_sampled()) {
                Some(gloss) => gloss.words.to_owned(),
                None => row.in_words(),
            };
            if claims.len() < basic().count() {
                words = format!("{}: {words}", listed(claims.into_iter()));
            }
            let size = if self.request.given.is_some() { "at" } else { "to" };
            text += &hanging(&format!("  {label:<9} {size} n = {n}  "), 22, &words);
        }
        text
    }
}

impl Row {
    /// For a row that the legend has no words for.
    fn in_words(&self) -> String {
        let scope = &self.scope;
        let mut words = vec![format!("{}, from {}", scope.schedules.of, scope.starts.of)];
        words.push(format!("on {}", scope.graphs.of));
        words.extend((!scope.bounds.is_empty()).then(|| scope.bounds.clone()));
        let worst = self.tally.worst.iter().map(|(what, &most)| format!("{what} {}", count(most)));
        if !self.tally.worst.is_empty() {
            let kind = if self.is_sampled() { "the most seen" } else { "the worst case" };
            let worst = Vec::from_iter(worst).join(", ");
            let open = self.tally.totals.contains_key(UNBOUNDED);
            let open = if open { " (in some searches only fairness bounds the steps)" } else { "" };
            words.push(format!("{kind} at n = {}: {worst}{open}", scope.n));
        }
        words.join("; ")
    }
}

/// The names, corrected claims starred, with runs such as `lemma-1 to 4`, or of many names
/// with one ending, drawn together.
pub(super) fn listed<'a>(lines: impl Iterator<Item = &'a Line<'a>>) -> String {
    let numbered = |line: &Line<'a>| {
        let (stem, number) = line.name.rsplit_once('-')?;
        Some((stem, number.parse::<u32>().ok()?))
    };
    let ending =
        |line: &Line<'a>| Some(line.name.rsplit_once('-').filter(|_| !line.claim.corrected)?.1);
    let follows = |a: &&Line<'a>, b: &&Line<'a>| match (numbered(a), numbered(b)) {
        (Some((stem, x)), Some((same, y))) => {
            stem == same && x.checked_add(1) == Some(y) && a.claim.corrected == b.claim.corrected
        }
        (None, None) => ending(a).is_some() && ending(a) == ending(b),
        _ => false,
    };
    let name =
        |line: &&Line| format!("{}{}", line.name, if line.claim.corrected { "*" } else { "" });
    let lines = Vec::from_iter(lines);
    let runs = lines.chunk_by(follows).flat_map(|run| match run {
        [first, _, .., last] if numbered(first).is_some() => {
            vec![format!("{} to {}", name(first), name(last))]
        }
        [first, ..] if run.len() >= MANY => {
            vec![format!("{} claims ending in -{}", run.len(), ending(first).unwrap_or_default())]
        }
        few => few.iter().map(name).collect(),
    });
    Vec::from_iter(runs).join(", ")
}
