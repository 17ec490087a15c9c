//! An account as text.

use std::collections::BTreeMap;
use std::fmt::{self, Write};

use super::account::{Outlook, Snapshot, Transition};
use super::notation::{Cell, wrapped};
use super::{Account, Replayed};
use crate::{Result, output, output::plain};

/// Text is printed whenever so many bytes have gathered.
const BATCH: usize = 1 << 16;

impl Account<'_> {
    /// Prints the heading, the first configuration, the steps and the last configuration.
    pub fn print(&self) -> Result<()> {
        let (f, mut round) = (&mut String::new(), 0);
        self.heading(f)?;
        self.follow(|number, now, step| {
            if let Some(step) = &step {
                self.tell(f, number, step, std::mem::replace(&mut round, step.round))?;
            }
            if step.is_none() || number == self.shown.end {
                match number {
                    0 => writeln!(f, "\nStart")?,
                    _ if number == self.replay.case.length() => writeln!(f, "\nEnd")?,
                    _ => writeln!(f, "\nAfter step {number}")?,
                }
                // An algorithm that names the variables to survey has too many to list twice.
                if step.is_none() || self.look.surveyed.is_empty() {
                    self.states(f, now)?;
                }
                self.survey(f, now)?;
            }
            if f.len() >= BATCH { output::print(std::mem::take(f)) } else { Ok(()) }
        })?;
        output::print(format_args!("{f}\n{}\n", self.replay))
    }

    fn heading(&self, f: &mut String) -> fmt::Result {
        let network = self.replay.case.network.bare();
        for (name, value) in self.facts() {
            writeln!(f, "  {name:<10} {}", plain(value))?;
        }
        let edges = network.edges().map(|(p, q)| format!("{}-{}", network.id(p), network.id(q)));
        write!(f, "  {:<10} {}", "edges", wrapped(13, edges).trim_start())?;
        if network.false_ids().next().is_some() {
            write!(f, "  {:<10} {}", "false ids", wrapped(13, network.false_ids()).trim_start())?;
        }
        writeln!(f)?;
        self.remarks().iter().try_for_each(|remark| writeln!(f, "{}", plain(remark)))?;
        self.look.key.iter().try_for_each(|key| writeln!(f, "{key}"))
    }

    fn process(&self, p: usize) -> String {
        let case = &self.replay.case;
        let name = case.names.as_ref().and_then(|names| names.get(p));
        case.network.title(p) + &name.map_or(String::new(), |name| format!(" ({})", plain(name)))
    }

    fn states(&self, f: &mut String, snapshot: &Snapshot) -> fmt::Result {
        for (p, cells) in snapshot.cells.iter().enumerate() {
            // A link that nobody reads has no values.
            if !cells.is_empty() || self.replay.case.network.ends(p).is_none() {
                write!(f, "  {}\n{}", self.process(p), wrapped(6, self.look.assignments(cells)))?;
            }
        }
        Ok(())
    }

    /// `round` is that of the step before.
    fn tell(&self, f: &mut String, number: usize, step: &Transition, round: u64) -> fmt::Result {
        let (first, last) = (self.replay.case.steps.len() + 1, self.replay.case.length());
        if number == first {
            writeln!(f, "\nThe cycle begins here.")?;
        }
        if step.round != round {
            writeln!(f, "\nRound {}", step.round)?;
        }
        writeln!(f, "  Step {number}")?;
        for (p, action, changes, causes) in &step.moves {
            let label = &self.labels[*action];
            writeln!(f, "    {}, {label}: {}", self.process(*p), self.look.action(label))?;
            causes.iter().try_for_each(|clause| writeln!(f, "        fails {clause}"))?;
            f.write_str(&wrapped(8, changes.iter().map(|change| self.look.change(change))))?;
        }
        if matches!(self.replay.verdict, Replayed::Violated(_, at) if at == number) {
            writeln!(f, "  This step shows the violation.")?;
        }
        if first <= last && number == last {
            writeln!(f, "\nThe cycle closes: steps {first} to {last} repeat for ever.")?;
        }
        Ok(())
    }

    /// Who holds which value, what is amiss and who is enabled.
    fn survey(&self, f: &mut String, snapshot: &Snapshot) -> fmt::Result {
        let network = &self.replay.case.network;
        for name in self.look.surveyed.iter().copied().chain(["value"]) {
            let mut holders: BTreeMap<_, Vec<String>> = BTreeMap::new();
            for (cells, id) in snapshot.cells.iter().zip(network.bare().ids()) {
                if let Some(Cell(_, _, value)) = cells.iter().find(|cell| cell.0 == name) {
                    holders.entry((value.len(), value)).or_default().push(id.to_string());
                }
            }
            let sets =
                holders.iter().map(|((_, value), ids)| format!("{value}: {{{}}}", ids.join(", ")));
            if !holders.is_empty() {
                write!(f, "  By {}:\n{}", self.look.variable(name), wrapped(6, sets))?;
            }
        }
        let (detector, mut enabled) = (self.look.detector.map(|it| it.0), Vec::new());
        for (p, Outlook(action, errors)) in snapshot.outlooks.iter().enumerate() {
            enabled.extend(action.map(|it| format!("{} ({})", network.name(p), self.labels[it])));
            if let (Some(_), [how]) = (network.ends(p), &errors[..]) {
                writeln!(f, "  The copy of {} is stale: {how}.", network.title(p))?;
            } else if let Some(name) = detector.filter(|_| !errors.is_empty()) {
                writeln!(f, "  {name} finds an error at {}:", self.process(p))?;
                errors.iter().try_for_each(|clause| writeln!(f, "      fails {clause}"))?;
            }
        }
        if let Some(name) = detector.filter(|_| snapshot.outlooks.iter().all(|at| at.1.is_empty()))
        {
            writeln!(f, "  {name} finds no error.")?;
        }
        match enabled[..] {
            [] => writeln!(f, "  No process is enabled."),
            _ => write!(f, "  Enabled:\n{}", wrapped(6, enabled)),
        }
    }
}
