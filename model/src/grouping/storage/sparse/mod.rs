//! Tables that grow with the domain, for large networks.

pub(crate) mod block;
mod columns;
pub(crate) mod directory;

use std::hash::{Hash, Hasher};

use kgroup_rules::variable::{ARRAYS, BOTTOM, DOMAIN, FALSE, TRUE, Value, Variable, bar, flag};

use super::{Tables, lanes::LANES};
use crate::Id;
use block::{Lanes, Mask, locate};
use columns::Columns;
use directory::Directory;

/// Storage in proportion to the domain, for networks of any size.
#[derive(Clone, Default)]
pub struct Sparse {
    places: Directory<Place>,
    columns: Columns,
}

/// Where the entries of one block are. An identifier without a row reads as blank.
#[derive(Clone, Copy, Default)]
pub(crate) struct Place {
    first_row: u32,
    /// The lanes that have rows, which are consecutive.
    stored: Mask,
    pub(crate) domain: Mask,
}

impl Place {
    #[inline]
    fn row(self, lane: usize) -> usize {
        self.first_row as usize + (self.stored.0 % (1 << lane)).count_ones() as usize
    }
}

/// Lanes of one block that enter the domain, and others that leave it.
pub(crate) struct Turnover {
    pub(crate) block: Id,
    pub(crate) entering: Mask,
    pub(crate) leaving: Mask,
}

impl Sparse {
    #[inline]
    pub(crate) fn place(&self, block: Id) -> Place {
        self.places.get(block)
    }

    /// The blocks that meet the domain, in no particular order.
    #[inline]
    pub(crate) fn blocks(&self) -> impl Iterator<Item = (Id, Place)> {
        self.places.iter().filter(|(_, place)| place.domain.any())
    }

    #[inline(never)]
    pub(crate) fn array(&self, x: Variable, place: Place) -> Lanes {
        match x {
            DOMAIN => place.domain.pick(Lanes::all(TRUE), Lanes::all(FALSE)),
            _ => self.columns.spread(x, place.first_row as usize, place.stored),
        }
    }

    /// Something from the memory that reading these `arrays` from `block` on will need.
    #[inline]
    pub(crate) fn sample(&self, block: Id, arrays: u32) -> Id {
        let ahead = (1..7).fold(0, |all, line| all ^ self.places.sample(block + 5 * line));
        ahead ^ Id::from(self.columns.sample(arrays, self.place(block).first_row as usize))
    }

    /// Writes one value for each of `lanes`, which must have rows unless they are to be dropped.
    #[inline]
    pub(crate) fn put_block(&mut self, x: Variable, block: Id, lanes: Mask, values: &[Value]) {
        let place = self.place(block);
        let cells = lanes.lanes().zip(values).filter(|cell| place.stored.has(cell.0));
        self.columns.set(x, values, cells.map(|(lane, &value)| (place.row(lane), value)));
    }

    /// Changes the domain. With `blanks`, what leaves it loses its row.
    pub(crate) fn turn_over(&mut self, changes: &mut [Turnover], blanks: bool) {
        for change in &*changes {
            let domain = &mut self.places.entry(change.block).domain;
            *domain = *domain & !change.leaving | change.entering;
        }
        changes.sort_unstable_by_key(|change| change.block);
        let mut old: Vec<_> = self.places.iter().collect();
        old.sort_unstable_by_key(|&(block, _)| block);

        let mut changes = changes.iter().peekable();
        let mut sources = Vec::with_capacity(self.columns.rows() + LANES * changes.len());
        self.places = Directory::with_room(old.len());
        for (block, place) in old {
            let dropped = changes.next_if(|change| change.block == block).filter(|_| blanks);
            let stored =
                (place.stored | place.domain) & !dropped.map_or(Mask::default(), |c| c.leaving);
            if stored.any() {
                let first_row = sources.len() as u32;
                *self.places.entry(block) = Place { first_row, stored, ..place };
                let source =
                    |lane| if place.stored.has(lane) { place.row(lane) as u32 } else { !0 };
                sources.extend(stored.lanes().map(source));
            }
        }
        self.columns = self.columns.rearranged(&sources);
    }

    /// The entries of the domain at which the output `x` differs from its copy, block by block.
    pub(crate) fn uncopied(&self, x: Variable) -> impl Iterator<Item = (Id, Mask)> {
        let may_differ = !self.columns.are_identical(x, bar(x));
        let differing = move |(block, place): (Id, Place)| {
            (block, place.domain & !self.array(x, place).lanes_eq(self.array(bar(x), place)))
        };
        self.blocks().take_while(move |_| may_differ).map(differing).filter(|found| found.1.any())
    }

    /// x̄ ← x on the domain, for each x̄ in the mask `copies`.
    pub(crate) fn copy_outputs(&mut self, copies: u32) {
        let has_strays = self.places.iter().any(|(_, place)| place.stored != place.domain);
        for x in Variable::output_arrays().filter(|&x| copies & bar(x).bit() != 0) {
            if has_strays {
                let ids: Vec<_> = self.uncopied(x).flat_map(|(at, lanes)| lanes.ids(at)).collect();
                ids.into_iter().for_each(|id| self.set(bar(x), id, self.get(x, id)));
            } else {
                self.columns.copy(x, bar(x));
            }
        }
    }

    /// The rows that are not blank, in order of identifier.
    fn contents(&self) -> Vec<(Id, [Value; ARRAYS])> {
        let row = |id| (id, std::array::from_fn(|x| self.get(Variable::at(x), id)));
        let mut rows: Vec<_> =
            self.known().map(row).filter(|row| row.1 != [BOTTOM; ARRAYS]).collect();
        rows.sort_by_cached_key(|row| row.0);
        rows
    }
}

impl Tables for Sparse {
    fn get(&self, x: Variable, id: Id) -> Value {
        let (block, lane) = locate(id);
        let place = self.place(block);
        match x {
            DOMAIN => flag(place.domain.has(lane)),
            _ if place.stored.has(lane) => self.columns.get(x, place.row(lane)),
            _ => BOTTOM,
        }
    }

    fn set(&mut self, x: Variable, id: Id, value: Value) {
        let ((block, lane), none) = (locate(id), Mask::default());
        let only = Mask::only(lane);
        if !self.place(block).stored.has(lane) {
            if value == BOTTOM {
                return;
            }
            self.turn_over(&mut [Turnover { block, entering: only, leaving: none }], false);
            self.places.entry(block).domain.0 ^= only.0;
        }
        if x == DOMAIN {
            let domain = &mut self.places.entry(block).domain;
            *domain = *domain & !only | only & Mask::all(value != FALSE);
        } else {
            self.put_block(x, block, only, &[value]);
        }
    }

    #[inline]
    fn members(&self) -> impl Iterator<Item = Id> {
        self.blocks().flat_map(|(block, place)| place.domain.ids(block))
    }

    fn known(&self) -> impl Iterator<Item = Id> {
        self.places.iter().flat_map(|(block, place)| place.stored.ids(block))
    }
}

impl PartialEq for Sparse {
    fn eq(&self, other: &Self) -> bool {
        self.contents() == other.contents()
    }
}

impl Eq for Sparse {}

impl Hash for Sparse {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.contents().hash(state);
    }
}

#[cfg(test)]
mod tests;
