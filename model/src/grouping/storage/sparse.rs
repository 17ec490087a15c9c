//! Tables that grow with the domain, for large networks.

use std::hash::{Hash, Hasher};

use kgroup_rules::variable::{ARRAYS, BOTTOM, DOMAIN, FALSE, Value, Variable};

use crate::Id;

const VACANT: (Id, u32) = (BOTTOM, u32::MAX);

/// Storage in proportion to the domain, for networks of any size.
#[derive(Clone, Default)]
pub struct Sparse {
    /// The identifier of each row.
    ids: Vec<Id>,
    /// Open addressing from identifier to row, at most two thirds full. It is empty while
    /// the domain holds a good part of all identifiers: each row is then at its identifier.
    index: Vec<(Id, u32)>,
    /// A column ends early when the rest of it is blank, so an unused one costs nothing.
    columns: [Vec<Value>; ARRAYS],
}

/// Whether a row for every identifier up to `greatest` costs only a few times the `used` ones.
fn suits_direct(greatest: Id, used: usize) -> bool {
    (greatest as usize) < 5 * used + 32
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

    #[inline]
    fn is_direct(&self) -> bool {
        self.index.is_empty()
    }

    #[inline(never)]
    fn add_row(&mut self, id: Id) -> usize {
        if self.is_direct() {
            if suits_direct(id, self.domain().count()) {
                self.ids.extend(self.ids.len() as Id..=id);
                return id as usize;
            }
            self.keep_used_rows();
        }
        self.ids.push(id);
        if self.ids.len() * 3 <= self.index.len() * 2 {
            let place = self.probe(id);
            self.index[place] = (id, self.ids.len() as u32 - 1);
        } else {
            self.lay_out();
        }
        self.row(id)
    }

    /// Makes the rows findable again: by their places if they are dense enough, else by an index.
    fn lay_out(&mut self) {
        let greatest = self.ids.iter().copied().max().unwrap_or(0);
        if !suits_direct(greatest, self.ids.len()) {
            return self.reindex();
        }
        for column in self.columns.iter_mut().filter(|column| !column.is_empty()) {
            let mut spread = vec![BOTTOM; greatest as usize + 1];
            self.ids.iter().zip(&*column).for_each(|(&id, &value)| spread[id as usize] = value);
            *column = spread;
        }
        (self.ids, self.index) = ((0..=greatest).collect(), Vec::new());
    }

    /// Drops the blank rows. [`Self::lay_out`] must follow.
    fn keep_used_rows(&mut self) {
        let rows = self.used_rows();
        for column in self.columns.iter_mut().filter(|column| !column.is_empty()) {
            *column = rows.iter().map(|row| column.get(row.1).copied().unwrap_or(BOTTOM)).collect();
        }
        self.ids = rows.iter().map(|row| row.0).collect();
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

impl Sparse {
    /// Where the entries for `id` are. An absent row reads as blank.
    #[inline]
    pub(super) fn row(&self, id: Id) -> usize {
        if self.is_direct() { id as usize } else { self.index[self.probe(id)].1 as usize }
    }

    #[inline]
    pub(super) fn cell(&self, x: Variable, row: usize) -> Value {
        self.columns[x.index()].get(row).copied().unwrap_or(BOTTOM)
    }

    pub(super) fn put(&mut self, x: Variable, id: Id, value: Value) {
        let mut row = self.row(id);
        if self.cell(x, row) == value {
            return;
        }
        if row >= self.ids.len() {
            row = self.add_row(id);
        }
        let column = &mut self.columns[x.index()];
        if row >= column.len() {
            column.resize(self.ids.len(), BOTTOM);
        }
        column[row] = value;
    }

    /// The identifiers of the domain with their rows.
    #[inline]
    pub(super) fn domain(&self) -> impl Iterator<Item = (Id, usize)> {
        let rows = self.ids.iter().zip(&self.columns[DOMAIN.index()]).enumerate();
        rows.filter(|(_, (_, member))| **member != FALSE).map(|(row, (&id, _))| (id, row))
    }

    pub(super) fn ids(&self) -> impl Iterator<Item = Id> {
        self.ids.iter().copied()
    }

    #[inline]
    pub(super) fn rows(&self) -> usize {
        self.ids.len()
    }

    /// May drop blank rows.
    pub(super) fn compact(&mut self) {
        let (members, rows) = (self.domain().count(), self.ids.len());
        let wasteful = if self.is_direct() {
            !suits_direct(rows as Id / 2, members)
        } else {
            members * 4 < rows * 3
        };
        if wasteful {
            self.keep_used_rows();
            self.lay_out();
        }
    }

    /// The rows of the domain in which `x` is not blank.
    #[inline]
    pub(super) fn rows_with(&self, x: Variable) -> impl Iterator<Item = (Id, usize)> {
        const RUN: usize = 16;
        let runs = self.columns[x.index()].chunks(RUN).enumerate();
        runs.filter(|(_, run)| run.iter().fold(BOTTOM, |all, value| all & value) != BOTTOM)
            .flat_map(|(at, run)| (at * RUN..).zip(run))
            .filter(|&(row, &value)| value != BOTTOM && self.cell(DOMAIN, row) != FALSE)
            .map(|(row, _)| (self.ids[row], row))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use rand::Rng as _;

    use super::*;
    use crate::grouping::{DIST, TRUE};

    #[test]
    fn tables_keep_their_entries_as_they_change_layout() {
        let rng = &mut crate::seeded(1);
        let (mut tables, mut map, mut direct) = (Sparse::default(), BTreeMap::new(), Vec::new());
        for _ in 0..300 {
            let range = 1 << rng.random_range(0..13);
            for _ in 0..rng.random_range(0..200) {
                let (id, value) = (rng.random_range(0..range), rng.random_range(0..9));
                tables.put(DIST, id, value);
                tables.put(DOMAIN, id, TRUE);
                map.insert(id, value);
            }
            for id in map.split_off(&(1 << rng.random_range(0..13))).into_keys() {
                [DIST, DOMAIN].into_iter().for_each(|x| tables.put(x, id, BOTTOM));
            }
            tables.compact();
            direct.push(tables.is_direct());
            assert_eq!(tables.domain().count(), map.len());
            for id in 0..1 << 12 {
                assert_eq!(tables.cell(DIST, tables.row(id)), *map.get(&id).unwrap_or(&BOTTOM));
            }
        }
        assert!(direct.windows(3).any(|layouts| layouts == [true, false, true]));
    }
}
