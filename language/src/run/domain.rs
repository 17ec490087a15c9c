//! The values that a variable may hold at a process, and the states that they make.

use std::mem::discriminant;

use kgroup_core::{Id, Network};
use smallvec::smallvec;

use super::{NONE, State, state::Form, world::World};
use crate::typed;

/// Its values are ranked from the plainest: none, and then from the first or the least.
#[derive(Clone, Copy)]
pub(super) struct Domain<'a> {
    pub(super) values: Values<'a>,
    pub(super) has_none: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Values<'a> {
    /// Both ends are included. Without an upper end, it is [`NONE`].
    Range(i64, i64),
    /// Some places, and the codes of all symbols.
    Symbols(&'a [usize], &'a [i64]),
    /// Some processes, whose identifiers are meant.
    Neighbours(&'a [usize], &'a Network),
}

impl Domain<'_> {
    pub(super) fn count(self) -> Option<u64> {
        let values = match self.values {
            Values::Range(_, NONE) => return None,
            Values::Range(low, high) => high.abs_diff(low) + 1,
            Values::Symbols(list, _) | Values::Neighbours(list, _) => list.len() as u64,
        };
        values.checked_add(self.has_none.into())
    }

    #[inline]
    pub(super) fn contains(self, value: i64) -> bool {
        match self.values {
            _ if value == NONE => self.has_none,
            Values::Range(low, high) => (low..=high).contains(&value),
            Values::Symbols(own, codes) => own.iter().any(|&at| codes[at] == value),
            Values::Neighbours(own, network) => {
                let process = value.try_into().ok().and_then(|id| network.process(id));
                process.is_some_and(|process| own.contains(&process))
            }
        }
    }

    pub(super) fn value(self, rank: u64) -> i64 {
        let Some(place) = rank.checked_sub(self.has_none.into()) else { return NONE };
        match self.values {
            Values::Range(low, _) => low.saturating_add_unsigned(place).min(NONE - 1),
            Values::Symbols(own, codes) => codes[own[place as usize]],
            Values::Neighbours(own, network) => network.id(own[place as usize]).into(),
        }
    }
}

/// Goes through every way to make a series of choices, each of which may depend on those before.
#[derive(Default)]
pub(super) struct Odometer {
    /// For each choice, the option taken and how many there are.
    digits: Vec<(u64, u64)>,
    made: usize,
}

impl Odometer {
    pub(super) fn pick(&mut self, options: u64) -> u64 {
        if self.made == self.digits.len() {
            self.digits.push((0, options));
        }
        self.made += 1;
        self.digits[self.made - 1].0
    }

    /// Prepares the same series again.
    pub(super) fn rewind(&mut self) {
        self.made = 0;
    }

    /// Prepares the next series. After the last, it returns false and is as new.
    pub(super) fn advance(&mut self) -> bool {
        self.made = 0;
        while let Some((taken, options)) = self.digits.pop() {
            if taken + 1 < options {
                self.digits.push((taken + 1, options));
                return true;
            }
        }
        false
    }
}

impl World {
    #[inline]
    pub(super) fn domain(&self, process: usize, x: usize) -> Domain<'_> {
        let (network, variable) = (&self.network, &self.program.variables[x]);
        let values = match &variable.values {
            typed::Values::Bool | typed::Values::Ids(_) => Values::Range(0, 1),
            typed::Values::Id => Values::Range(0, i64::from(network.universe()) - 1),
            typed::Values::Symbols(own) => Values::Symbols(own, &self.symbols),
            typed::Values::Neighbour => Values::Neighbours(network.neighbours(process), network),
            typed::Values::Range(..) => {
                let (low, high) = self.ranges[x][process];
                Values::Range(low, high)
            }
        };
        Domain { values, has_none: variable.or_none }
    }

    /// The arrays that `set` holds the keys of.
    pub(super) fn arrays_of(&self, set: usize) -> impl Iterator<Item = usize> {
        (0..self.layout.len()).filter(move |&x| self.program.variables[x].keys == Some(set))
    }

    /// The state in which each value has the rank that `pick` gives, out of so many. Of a counter
    /// with no bound it is offered the first 4n values.
    pub(super) fn build_state(&self, process: usize, mut pick: impl FnMut(u64) -> u64) -> State {
        let (layout, cells) = (self.layout.clone(), smallvec![0; self.layout.len()]);
        let mut state = State { layout, cells, entries: Vec::new() };
        (0..self.layout.len()).for_each(|x| self.fill(&mut state, process, x, &mut pick));
        state
    }

    /// As [`Self::build_state`], for the variable `x` alone.
    pub(super) fn fill(
        &self,
        state: &mut State,
        process: usize,
        x: usize,
        mut pick: impl FnMut(u64) -> u64,
    ) {
        let (field, domain) = (&self.layout[x], self.domain(process, x));
        let mut value =
            || domain.value(pick(domain.count().unwrap_or(4 * self.network.n() as u64)));
        if field.form == Form::One {
            state.cells[field.cell] = value();
            return;
        }
        for key in 0..self.network.universe() {
            if self.may_have_entry(state, x, key) {
                state.set_entry(field, key, value());
            }
        }
    }

    fn may_have_entry(&self, state: &State, x: usize, key: Id) -> bool {
        let allows = |set: usize| {
            self.keeps_entries[set] || state.entry(self.layout[set].cell, key).is_some()
        };
        key < self.network.universe() && self.program.variables[x].keys.is_none_or(allows)
    }

    /// The values of the variable `x`. Those of an array count with the set that holds its keys.
    pub(super) fn count_values(&self, process: usize, x: usize) -> Option<u128> {
        let count = |x: usize| self.domain(process, x).count().map(u128::from);
        match self.layout[x].form {
            Form::One => count(x),
            Form::Array => Some(1),
            Form::Set => {
                let rows =
                    self.arrays_of(x).try_fold(1u128, |rows, x| rows.checked_mul(count(x)?))?;
                let outside = if self.keeps_entries[x] { rows } else { 1 };
                rows.checked_add(outside)?.checked_pow(self.network.universe())
            }
        }
    }

    pub(super) fn count_states(&self, process: usize) -> Option<u128> {
        let factor = |x| self.count_values(process, x);
        (0..self.layout.len()).try_fold(1u128, |states, x| states.checked_mul(factor(x)?))
    }

    pub(super) fn validate(&self, process: usize, state: &State) -> Result<(), String> {
        let is_foreign = |name: &&String| self.layout.iter().all(|field| field.name != **name);
        if let Some(name) = state.layout.iter().map(|field| &field.name).find(is_foreign) {
            return Err(format!("the rules have no variable {name:?}"));
        }
        if let Some(field) =
            self.layout.iter().find(|f| state.layout.iter().all(|g| g.name != f.name))
        {
            return Err(format!("the variable `{}` is missing", field.name));
        }
        for (x, field) in self.layout.iter().enumerate() {
            let (name, domain) = (&field.name, self.domain(process, x));
            let Some(given) = state.layout.iter().find(|given| given.name == *name) else {
                continue;
            };
            let is_alike = discriminant(&given.coding) == discriminant(&field.coding);
            let check = |value: i64| {
                if domain.contains(value) && (is_alike || value == NONE) {
                    return Ok(());
                }
                let ty = self.show_type(process, x);
                Err(format!("`{name}` is {}, outside {ty}", given.json(value)))
            };
            if given.form != field.form {
                let form = ["one value", "a list of identifiers", "an object keyed by identifier"];
                return Err(format!("`{name}` must be {}", form[field.form as usize]));
            }
            if field.form == Form::One {
                check(state.cells[field.cell])?;
            }
            for (key, value) in state.entries_of(field.cell) {
                if !self.may_have_entry(state, x, key) {
                    return Err(format!("`{name}` cannot have the key {key}"));
                }
                check(value)?;
            }
        }
        Ok(())
    }
}
