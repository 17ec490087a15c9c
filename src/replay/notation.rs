//! Any state as named values, written as the paper writes them.

use std::fmt;

use kgroup_model::{
    Id,
    grouping::{Kind, Variable},
};
use serde::Serialize;
use serde_json::Value as Json;

const BOTTOM: &str = "⊥";
const OVERLINE: char = '\u{305}';
const WIDTH: usize = 100;

/// A variable by its name in files, the index if it is an array, and the value.
#[derive(Clone, PartialEq, Serialize)]
pub(super) struct Cell(pub(super) String, pub(super) Option<Id>, pub(super) String);

/// A cell with its new value, and the old value.
#[derive(Serialize)]
pub(super) struct Change(pub(super) Cell, String);

/// The values in a state. Blank array entries are left out.
pub(super) fn cells(state: &Json) -> Vec<Cell> {
    let mut cells = Vec::new();
    collect("value", state, &mut cells);
    cells
}

fn collect(name: &str, json: &Json, cells: &mut Vec<Cell>) {
    let Json::Object(fields) = json else {
        return cells.push(Cell(name.into(), None, value(json)));
    };
    for (key, field) in fields {
        match key.parse() {
            Ok(u) => cells.push(Cell(name.into(), Some(u), value(field))),
            Err(_) => collect(key, field, cells),
        }
    }
}

fn value(json: &Json) -> String {
    match json {
        Json::Null => BOTTOM.into(),
        Json::String(text) => text.clone(),
        Json::Array(items) => format!("{{{}}}", Vec::from_iter(items.iter().map(value)).join(", ")),
        other => other.to_string(),
    }
}

/// What an array entry that is left out stands for.
pub(super) fn blank(name: &str) -> &'static str {
    let is_flag = Variable::all().any(|x| x.name() == name && x.kind() == Kind::Flag);
    if is_flag { "false" } else { BOTTOM }
}

/// What differs between two states of one process.
pub(super) fn changes(before: &[Cell], after: &[Cell]) -> Vec<Change> {
    let mut old: std::collections::BTreeMap<_, _> =
        before.iter().map(|Cell(name, u, value)| ((name, *u), value.as_str())).collect();
    let mut changes = Vec::new();
    for cell @ Cell(name, u, value) in after {
        let was = old.remove(&(name, *u)).unwrap_or_else(|| blank(name));
        if was != value {
            changes.push(Change(cell.clone(), was.into()));
        }
    }
    for ((name, u), was) in old {
        changes.push(Change(Cell(name.clone(), u, blank(name).into()), was.into()));
    }
    changes
}

/// A variable's name, overlined if it is a copy.
pub(super) fn variable(name: &str) -> String {
    let overlined = |name: &str| name.chars().flat_map(|c| [c, OVERLINE]).collect();
    name.strip_suffix("_copy").map_or_else(|| name.into(), overlined)
}

impl fmt::Display for Change {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self(Cell(name, u, value), was) = self;
        let index = u.map_or(String::new(), |u| format!("[{u}]"));
        write!(f, "{}{index}: {was} → {value}", variable(name))
    }
}

/// Each variable of a state, with the entries of an array together.
pub(super) fn assignments(cells: &[Cell]) -> impl Iterator<Item = String> {
    cells.chunk_by(|a, b| a.0 == b.0).map(|entries| match entries {
        [Cell(name, None, value)] => format!("{} = {value}", variable(name)),
        _ => {
            let entry = |Cell(_, u, value): &Cell| format!("{}: {value}", u.unwrap_or_default());
            let all = Vec::from_iter(entries.iter().map(entry)).join(", ");
            format!("{} = [{all}]", variable(&entries[0].0))
        }
    })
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
