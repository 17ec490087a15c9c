//! The variables of one process, and their form in JSON.
//!
//! A state is read back without its program. So its cells are in the order of the variables' names,
//! and a symbol's code follows from its name.

use std::{
    fmt,
    hash::{Hash, Hasher},
    sync::Arc,
};

use kgroup_core::Id;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_json::{Map, Value as Json};
use smallvec::{SmallVec, smallvec};

use super::NONE;

/// The variables of one process. In JSON it is an object such as `{"level": 2, "parent": null}`,
/// in which a pointer is the identifier of the neighbour.
pub struct State {
    pub(super) layout: Layout,
    /// That of a set or an array is 0. With up to three, a state is one line of the cache.
    pub(super) cells: SmallVec<[i64; 3]>,
    /// The members of sets, and the entries of arrays that are not blank: by cell and key, in order.
    pub(super) entries: Vec<((usize, Id), i64)>,
}

pub(super) type Layout = Arc<Vec<Field>>;

#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) cell: usize,
    pub(super) form: Form,
    pub(super) coding: Coding,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Form {
    One,
    Set,
    Array,
}

#[derive(Clone)]
pub(super) enum Coding {
    Number,
    Bool,
    Symbols(Vec<String>),
}

/// FNV-1a, cut short of [`NONE`].
pub(super) fn code_of(symbol: &str) -> i64 {
    (kgroup_fingerprint::fnv(symbol.as_bytes()) >> 2) as i64
}

/// The cell of each of these variables.
pub(super) fn cells<'a>(names: impl Iterator<Item = &'a String> + Clone) -> Vec<usize> {
    let mut sorted = Vec::from_iter(names.clone());
    sorted.sort_unstable();
    names.map(|name| sorted.partition_point(|&other| other < name)).collect()
}

impl Field {
    /// What an entry reads as before it is assigned.
    pub(super) fn blank(&self) -> i64 {
        if matches!(self.coding, Coding::Bool) { 0 } else { NONE }
    }

    pub(super) fn json(&self, value: i64) -> Json {
        match &self.coding {
            _ if value == NONE => Json::Null,
            Coding::Number => value.into(),
            Coding::Bool => (value != 0).into(),
            Coding::Symbols(names) => names.iter().find(|n| code_of(n) == value).cloned().into(),
        }
    }

    /// The value that `json` stands for. The coding follows the values that it meets.
    fn learn(&mut self, json: &Json, is_first: bool) -> Option<i64> {
        let (coding, value) = match json {
            Json::Null => return (self.form == Form::One).then_some(NONE),
            Json::Bool(truth) => (Coding::Bool, i64::from(*truth)),
            Json::String(name) => (Coding::Symbols(vec![name.clone()]), code_of(name)),
            _ => (Coding::Number, json.as_i64().filter(|&number| number != NONE)?),
        };
        match (&mut self.coding, coding) {
            (known, coding) if is_first => *known = coding,
            (Coding::Symbols(names), Coding::Symbols(more)) => names.extend(more),
            (Coding::Number, Coding::Number) | (Coding::Bool, Coding::Bool) => {}
            _ => return None,
        }
        Some(value)
    }
}

impl State {
    /// The same values, of the variables in `layout`.
    #[inline]
    pub(super) fn laid_out(&self, layout: &Layout) -> Self {
        let cells = SmallVec::from_slice(&self.cells);
        Self { layout: layout.clone(), cells, entries: self.entries.clone() }
    }

    pub(super) fn entry(&self, cell: usize, key: Id) -> Option<i64> {
        let at = self.entries.binary_search_by_key(&(cell, key), |entry| entry.0).ok()?;
        Some(self.entries[at].1)
    }

    pub(super) fn entries_of(&self, cell: usize) -> impl Iterator<Item = (Id, i64)> {
        let first = self.entries.partition_point(|entry| entry.0.0 < cell);
        let own = self.entries[first..].iter().take_while(move |entry| entry.0.0 == cell);
        own.map(|&((_, key), value)| (key, value))
    }

    pub(super) fn set_entry(&mut self, field: &Field, key: Id, value: i64) {
        let place = (field.cell, key);
        match (self.entries.binary_search_by_key(&place, |entry| entry.0), value == field.blank()) {
            (Ok(at), true) => drop(self.entries.remove(at)),
            (Ok(at), false) => self.entries[at].1 = value,
            (Err(at), false) => self.entries.insert(at, (place, value)),
            (Err(_), true) => {}
        }
    }

    fn read(&mut self, field: &mut Field, json: &Json) -> Option<()> {
        match json {
            Json::Array(members) => {
                (field.form, field.coding) = (Form::Set, Coding::Bool);
                for member in members {
                    self.set_entry(field, member.as_u64()?.try_into().ok()?, 1);
                }
            }
            Json::Object(entries) => {
                field.form = Form::Array;
                for (at, (key, json)) in entries.iter().enumerate() {
                    let value = field.learn(json, at == 0)?;
                    self.set_entry(field, key.parse().ok()?, value);
                }
            }
            _ => self.cells[field.cell] = field.learn(json, true)?,
        }
        Some(())
    }
}

impl Serialize for State {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.layout.iter().map(|field| {
            let entries = self.entries_of(field.cell);
            let json = match field.form {
                Form::One => field.json(self.cells[field.cell]),
                Form::Set => entries.map(|(key, _)| key).collect(),
                Form::Array => entries.map(|(key, x)| (key.to_string(), field.json(x))).collect(),
            };
            (&field.name, json)
        }))
    }
}

impl<'de> Deserialize<'de> for State {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let object = Map::deserialize(deserializer)?;
        let mut state = Self {
            layout: Layout::default(),
            cells: smallvec![0; object.len()],
            entries: Vec::new(),
        };
        let mut layout = Vec::new();
        for ((name, json), cell) in object.iter().zip(cells(object.keys())) {
            let mut field =
                Field { name: name.clone(), cell, form: Form::One, coding: Coding::Number };
            let refusal =
                || D::Error::custom(format!("no variable can hold {json}, as {name:?} does"));
            state.read(&mut field, json).ok_or_else(refusal)?;
            layout.push(field);
        }
        Ok(Self { layout: layout.into(), ..state })
    }
}

impl Clone for State {
    fn clone(&self) -> Self {
        self.laid_out(&self.layout)
    }

    /// A search does this for each configuration, so it neither allocates nor counts references.
    #[inline]
    fn clone_from(&mut self, other: &Self) {
        if !Arc::ptr_eq(&self.layout, &other.layout) {
            *self = other.clone();
        } else if let ([cell], [value]) = (&mut self.cells[..], &other.cells[..]) {
            *cell = *value;
        } else {
            self.cells.copy_from_slice(&other.cells);
        }
        if !self.entries.is_empty() || !other.entries.is_empty() {
            self.entries.clone_from(&other.entries);
        }
    }
}

impl PartialEq for State {
    fn eq(&self, other: &Self) -> bool {
        self.cells == other.cells && self.entries == other.entries
    }
}

impl Eq for State {}

impl Hash for State {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (&self.cells, &self.entries).hash(hasher);
    }
}

impl fmt::Debug for State {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let json = serde_json::to_string(self).map_err(|_| fmt::Error)?;
        let spaced = json.replace(":null", ":none").replace(':', ": ").replace(',', ", ");
        f.write_str(&spaced.replace('"', ""))
    }
}
