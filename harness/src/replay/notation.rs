//! Any state as named values.

use kgroup_core::{Id, Network};
use serde::Serialize;
use serde_json::Value as Json;

use crate::{links, output::joined, picture::Look};

const BOTTOM: &str = "⊥";
const OVERLINE: char = '\u{305}';
const WIDTH: usize = 100;

/// A variable by its name in files, the index if it is an array, and the value.
#[derive(Clone, PartialEq, Serialize)]
pub(super) struct Cell(pub(super) String, pub(super) Option<Id>, pub(super) String);

/// A cell with its new value, and the old value.
#[derive(Serialize)]
pub(super) struct Change(pub(super) Cell, String);

impl Look {
    /// The values in a state. Blank array entries are left out.
    pub(super) fn cells(&self, state: &Json) -> Vec<Cell> {
        let mut cells = Vec::new();
        self.collect(None, state, &mut cells);
        cells
    }

    /// Those of a process, or of a link: its copy, and the messages in flight if there are any.
    pub(super) fn cells_at(&self, network: &Network, node: usize, state: &Json) -> Vec<Cell> {
        if network.ends(node).is_none() {
            return self.cells(state);
        }
        let (copy, messages) = links::shown(state);
        let told = |message| format!("({})", self.assignments(&self.cells(message)).join(", "));
        let in_flight = joined(messages.iter().map(told), " then ");
        let mut cells = self.cells(copy);
        cells.extend((!messages.is_empty()).then(|| Cell("in flight".into(), None, in_flight)));
        cells
    }

    /// If `node` is a link whose copy differs from its sender's state: how.
    pub(super) fn staleness(
        &self,
        network: &Network,
        node: usize,
        state: impl Fn(usize) -> Json,
    ) -> Option<String> {
        let (from, link) = (network.ends(node)?.0, state(node));
        let due = self.cells(&links::staleness(self.partial_copies, &state(from), &link)?);
        let changes = self.changes(&self.cells(links::shown(&link).0), &due);
        Some(format!("it has missed {}", joined(changes.iter().map(|it| self.change(it)), ", ")))
    }

    fn collect(&self, name: Option<&str>, json: &Json, cells: &mut Vec<Cell>) {
        let own = name.unwrap_or("value");
        let Json::Object(fields) = json else {
            return cells.push(Cell(own.into(), None, value(json, self.index == Some(own))));
        };
        for (key, field) in fields {
            match (key.parse(), name.filter(|_| !self.short_names)) {
                (Ok(u), _) => cells.push(Cell(own.into(), Some(u), value(field, false))),
                (_, Some(outer)) => self.collect(Some(&format!("{outer}.{key}")), field, cells),
                _ => self.collect(Some(key), field, cells),
            }
        }
    }

    /// What an array entry that is left out stands for.
    pub(super) fn blank(&self, name: &str) -> &'static str {
        self.arrays.iter().find(|known| known.0 == name).map_or(BOTTOM, |known| known.1)
    }

    /// What differs between two states of one process.
    pub(super) fn changes(&self, before: &[Cell], after: &[Cell]) -> Vec<Change> {
        let mut old: std::collections::BTreeMap<_, _> =
            before.iter().map(|Cell(name, u, value)| ((name, *u), value.as_str())).collect();
        let mut changes = Vec::new();
        for cell @ Cell(name, u, value) in after {
            let was = old.remove(&(name, *u)).unwrap_or_else(|| self.blank(name));
            if was != value {
                changes.push(Change(cell.clone(), was.into()));
            }
        }
        for ((name, u), was) in old {
            changes.push(Change(Cell(name.clone(), u, self.blank(name).into()), was.into()));
        }
        changes
    }

    /// A variable's name, overlined if it is a copy.
    pub(super) fn variable(&self, name: &str) -> String {
        let overlined = |name: &str| name.chars().flat_map(|c| [c, OVERLINE]).collect();
        let original = self.copy_suffix.and_then(|end| name.strip_suffix(end));
        original.map_or_else(|| name.into(), overlined)
    }

    pub(super) fn change(&self, Change(Cell(name, u, value), was): &Change) -> String {
        let index = u.map_or(String::new(), |u| format!("[{u}]"));
        format!("{}{index}: {was} → {value}", self.variable(name))
    }

    /// Each variable of a state, with the entries of an array together.
    pub(super) fn assignments(&self, cells: &[Cell]) -> Vec<String> {
        let entry = |Cell(_, u, value): &Cell| format!("{}: {value}", u.unwrap_or_default());
        let assignment = |all: &[Cell]| match all {
            [Cell(name, None, value)] => format!("{} = {value}", self.variable(name)),
            _ => {
                format!("{} = [{}]", self.variable(&all[0].0), joined(all.iter().map(entry), ", "))
            }
        };
        cells.chunk_by(|a, b| a.0 == b.0).map(assignment).collect()
    }
}

fn value(json: &Json, is_set: bool) -> String {
    match json {
        Json::Null => BOTTOM.into(),
        Json::String(text) => crate::output::plain(text),
        Json::Array(items) => {
            let all = joined(items.iter().map(|item| value(item, false)), ", ");
            if is_set { format!("{{{all}}}") } else { format!("[{all}]") }
        }
        other => other.to_string(),
    }
}

/// The items separated by commas, on as many indented lines as they need.
pub(super) fn wrapped(indent: usize, items: impl IntoIterator<Item = impl ToString>) -> String {
    let (mut text, mut column) = (String::new(), 0);
    for item in items.into_iter().map(|item| item.to_string()) {
        let width = item.chars().filter(|&c| c != OVERLINE).count();
        if column == 0 || column + 2 + width >= WIDTH {
            text += if column == 0 { "" } else { ",\n" };
            text += &" ".repeat(indent);
            column = indent + width;
        } else {
            text += ", ";
            column += 2 + width;
        }
        text += &item;
    }
    text + if column == 0 { "" } else { "\n" }
}
