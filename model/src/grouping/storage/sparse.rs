//! Tables that grow with the domain, for large networks.

use std::hash::{Hash, Hasher};

use super::{IdSet, Patch, Storage, Tables};
use crate::{
    Id,
    grouping::{
        BOTTOM, DOMAIN, FALSE, Value, Variable,
        cache::{self, Memo, Task},
        process::Place,
        variable::ARRAYS,
    },
};

const VACANT: (Id, u32) = (BOTTOM, u32::MAX);

/// Storage in proportion to the domain, for networks of any size.
#[derive(Clone, Default)]
pub struct Sparse {
    /// The identifier of each row.
    ids: Vec<Id>,
    /// Open addressing from identifier to row, at most two thirds full.
    index: Vec<(Id, u32)>,
    /// A column ends early when the rest of it is blank, so an unused one costs nothing.
    columns: [Vec<Value>; ARRAYS],
}

impl Sparse {
    /// The place of `id` in the index, or the vacant place where it would go.
    #[inline]
    fn probe(&self, id: Id) -> usize {
        let mask = self.index.len() - 1;
        // Runs of four identifiers stay together, as work lists are visited in order.
        let block = u64::from(id >> 2).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        let block = (block >> 1 >> (65 - self.index.len().trailing_zeros())) as usize;
        let mut place = (block << 2 | id as usize & 3) & mask;
        while self.index[place].0 != id && self.index[place] != VACANT {
            place = (place + 5) & mask;
        }
        place
    }

    fn reindex(&mut self) {
        self.index = vec![VACANT; (self.ids.len() * 3 / 2 + 8).next_power_of_two()];
        for (row, &id) in self.ids.iter().enumerate() {
            let place = self.probe(id);
            self.index[place] = (id, row as u32);
        }
    }

    fn add_row(&mut self, id: Id) -> usize {
        let row = self.ids.len();
        self.ids.push(id);
        if self.ids.len() * 3 > self.index.len() * 2 {
            self.reindex();
        } else {
            let place = self.probe(id);
            self.index[place] = (id, row as u32);
        }
        row
    }

    /// The rows that are not blank, in order of identifier.
    fn used_rows(&self) -> Vec<(Id, usize)> {
        let used =
            |row: usize| self.columns.iter().any(|c| c.get(row).is_some_and(|&v| v != BOTTOM));
        let mut rows: Vec<_> = self.ids.iter().copied().zip(0..).filter(|r| used(r.1)).collect();
        rows.sort_unstable();
        rows
    }

    /// The contents, whatever the order in which rows were added.
    fn contents(&self) -> impl Iterator<Item = Value> {
        self.used_rows().into_iter().flat_map(move |(id, row)| {
            std::iter::once(id).chain(Variable::all().take(ARRAYS).map(move |x| self.cell(x, row)))
        })
    }
}

impl PartialEq for Sparse {
    fn eq(&self, other: &Self) -> bool {
        self.contents().eq(other.contents())
    }
}

impl Eq for Sparse {}

impl Hash for Sparse {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.contents().for_each(|value| value.hash(state));
    }
}

impl Storage for Sparse {
    const MAX_UNIVERSE: Id = BOTTOM;
    const MAX_K: u32 = 1_000_000_000;
}

impl Tables for Sparse {
    type Ids = List;
    type Patch = Vec<(Id, Value)>;

    #[inline]
    fn row(&self, id: Id) -> usize {
        if self.index.is_empty() {
            VACANT.1 as usize
        } else {
            self.index[self.probe(id)].1 as usize
        }
    }

    #[inline]
    fn cell(&self, x: Variable, row: usize) -> Value {
        self.columns[x.index()].get(row).copied().unwrap_or(BOTTOM)
    }

    fn set(&mut self, x: Variable, id: Id, value: Value) {
        let mut row = self.row(id);
        if self.cell(x, row) == value {
            return;
        }
        if row == VACANT.1 as usize {
            row = self.add_row(id);
        }
        let column = &mut self.columns[x.index()];
        if row >= column.len() {
            column.resize(self.ids.len(), BOTTOM);
        }
        column[row] = value;
    }

    #[inline]
    fn domain(&self) -> impl Iterator<Item = (Id, usize)> {
        let rows = self.ids.iter().zip(&self.columns[DOMAIN.index()]).enumerate();
        rows.filter(|(_, (_, member))| **member != FALSE).map(|(row, (&id, _))| (id, row))
    }

    fn known(&self) -> impl Iterator<Item = Id> {
        self.ids.iter().copied()
    }

    #[inline]
    fn rows(&self) -> usize {
        self.ids.len()
    }

    fn compact(&mut self) {
        if self.domain().count() * 4 >= self.ids.len() * 3 {
            return;
        }
        let rows = self.used_rows();
        for column in self.columns.iter_mut().filter(|column| !column.is_empty()) {
            *column = rows.iter().map(|row| column.get(row.1).copied().unwrap_or(BOTTOM)).collect();
        }
        self.ids = rows.iter().map(|row| row.0).collect();
        self.reindex();
    }

    #[inline(never)]
    fn evaluate(v: Place<Self>, memo: &mut Memo<Self>, rule: usize, task: Task<Self>) -> bool {
        cache::evaluate(v, memo, rule, task)
    }
}

#[derive(Default)]
pub struct List {
    ids: Vec<Id>,
    untidy: bool,
}

impl IdSet for List {
    #[inline]
    fn insert(&mut self, id: Id) {
        self.untidy |= self.ids.last().is_some_and(|&last| last >= id);
        self.ids.push(id);
    }

    fn absorb(&mut self, other: &mut Self) {
        self.untidy |= !other.ids.is_empty();
        self.ids.append(&mut other.ids);
    }

    #[inline]
    fn clear(&mut self) {
        *self = Self::default();
    }

    #[inline]
    fn tidy(&mut self) {
        if std::mem::take(&mut self.untidy) {
            self.ids.sort();
            self.ids.dedup();
        }
    }

    fn contains(&self, id: Id) -> bool {
        self.ids.binary_search(&id).is_ok()
    }

    #[inline]
    fn pop(&mut self) -> Option<Id> {
        let id = self.ids.pop();
        // Thirty idle lists per process would otherwise hold as much memory as the tables.
        if id.is_none() && self.ids.capacity() > 16 {
            self.clear();
        }
        id
    }

    #[inline]
    fn trim(&mut self, rows: usize) -> bool {
        self.ids.len() > 2 * rows + 16 && {
            self.tidy();
            self.ids.len() > rows * 3 / 4
        }
    }
}

impl Patch<List> for Vec<(Id, Value)> {
    #[inline]
    fn push(&mut self, id: Id, value: Value) {
        Vec::push(self, (id, value));
    }

    fn entries(&self) -> impl Iterator<Item = (Id, Value)> {
        self.iter().copied()
    }

    #[inline]
    fn list(&self, ids: &mut List) {
        // A patch is built in falling order of identifier.
        self.iter().rev().for_each(|&(id, _)| ids.insert(id));
    }
}
