//! Fixed tables of bytes, for small networks. A rule is evaluated at all entries at once.

use std::hash::{Hash, Hasher};

use kgroup_rules::variable::ARRAYS;

use super::{
    lanes::{LANES, Lanes, Mask, narrow, widen},
    tables::{Around, Patch, Storage, Tables},
};
use crate::{
    Id,
    grouping::{
        BOTTOM, DIST, DOMAIN, Value, Variable, bar,
        cache::Memo,
        rule::{COPY, Parameters, Scope},
    },
};

#[allow(unused, clippy::all, reason = "generated code")]
mod generated {
    use kgroup_rules::Switch;

    use super::*;
    use crate::tree::TreeState;

    include!(concat!(env!("OUT_DIR"), "/dense.rs"));
}

/// Storage without allocation, for at most 16 identifiers and k up to 62.
#[derive(Clone, PartialEq, Eq)]
pub struct Dense {
    cells: [[u8; LANES]; ARRAYS],
}

impl Default for Dense {
    fn default() -> Self {
        Self { cells: [[narrow(BOTTOM); LANES]; ARRAYS] }
    }
}

impl Hash for Dense {
    fn hash<H: Hasher>(&self, state: &mut H) {
        u8::hash_slice(self.cells.as_flattened(), state);
    }
}

impl Storage for Dense {
    const MAX_UNIVERSE: Id = LANES as Id;
    const MAX_K: u32 = 62;
}

impl Dense {
    #[inline]
    fn array(&self, x: Variable) -> Lanes {
        Lanes::of(self.cells[x.index()])
    }

    /// The domain.
    #[inline]
    fn known_lanes(&self) -> Mask {
        !self.array(DOMAIN).lanes_eq(Lanes::all(BOTTOM))
    }

    #[inline]
    fn blend(&mut self, x: Variable, entries: Mask, values: Lanes) {
        self.cells[x.index()] = entries.pick(values, self.array(x)).bytes();
    }
}

/// What a rule gives: whether it fires, and the whole new array or else a summary.
#[derive(Clone, Copy, Default)]
#[repr(C, align(8))]
pub struct Row {
    bytes: [u8; LANES],
    fires: bool,
}

impl Row {
    #[inline]
    fn once(fires: bool) -> Self {
        Self { fires, ..Self::default() }
    }

    #[inline]
    fn summing_up(fires: bool, summary: Value) -> Self {
        Self { bytes: u128::from(summary).to_le_bytes(), fires }
    }

    #[inline]
    fn scalar(v: Around<Dense>, x: Variable, value: Value) -> Self {
        Self::summing_up(v.state().vars.scalar(x) != value, value)
    }

    #[inline]
    fn test(v: Around<Dense>, scope: Scope, fires: Mask) -> Self {
        Self::once((entries(v, scope) & fires).any())
    }

    /// Under [`Scope::Domain`], the values outside the domain are not to be written.
    #[inline]
    fn array(v: Around<Dense>, x: Variable, scope: Scope, mut values: Lanes) -> Self {
        let (meant, old) = (entries(v, scope), v.state().vars.tables.array(x));
        if scope == Scope::Everyone {
            values = meant.pick(values, old);
        }
        Self { bytes: values.bytes(), fires: (meant & !old.lanes_eq(values)).any() }
    }

    fn copies(tables: &Dense) -> Self {
        let differs = |x| tables.known_lanes() & !tables.array(x).lanes_eq(tables.array(bar(x)));
        let copies = Variable::output_arrays().map(|x| bar(x).bit() * u32::from(differs(x).any()));
        let copies = copies.sum();
        Self::summing_up(copies != 0, copies)
    }
}

/// The entries at which a rule is evaluated.
#[inline]
fn entries(v: Around<Dense>, scope: Scope) -> Mask {
    let own = v.state().vars.tables.known_lanes();
    if scope != Scope::Everyone {
        return own;
    }
    let own = own | Lanes::identifiers().lanes_eq(Lanes::all(v.id()));
    v.neighbours().fold(own, |all, (_, w)| all | w.vars.tables.known_lanes())
}

impl Patch for Row {
    #[inline]
    fn is_empty(&self) -> bool {
        !self.fires
    }

    #[inline]
    fn summary(&self) -> Value {
        u128::from_le_bytes(self.bytes) as Value
    }
}

/// The rule that last fired, with its row: a move then need not evaluate it again.
#[derive(Default)]
pub struct Latest(usize, Row);

#[inline]
fn evaluate(v: Around<Dense>, p: Parameters, rule: usize) -> Row {
    if rule == COPY {
        Row::copies(&v.state().vars.tables)
    } else {
        generated::EVALUATORS[rule](&v, p)
    }
}

impl Tables for Dense {
    type Work = Latest;
    type Patch = Row;

    #[inline]
    fn get(&self, x: Variable, id: Id) -> Value {
        let value = widen(self.cells[x.index()][id as usize % LANES]);
        std::hint::select_unpredictable((id as usize) < LANES, value, BOTTOM)
    }

    #[inline]
    fn set(&mut self, x: Variable, id: Id, value: Value) {
        self.cells[x.index()][id as usize] = narrow(value);
    }

    #[inline]
    fn members(&self) -> impl Iterator<Item = Id> {
        self.known_lanes().bits()
    }

    fn known(&self) -> impl Iterator<Item = Id> {
        0..LANES as Id
    }

    #[inline]
    fn fires(v: Around<Self>, p: Parameters, memo: &mut Memo<Latest>, rule: usize) -> bool {
        let row = evaluate(v, p, rule);
        let fires = !row.is_empty();
        memo.learn(rule, fires);
        if fires {
            memo.work = Latest(rule, row);
        }
        fires
    }

    #[inline]
    fn effect(v: Around<Self>, p: Parameters, memo: &mut Memo<Latest>, rule: usize) -> Row {
        let is_latest = memo.work.0 == rule && memo.firing >> rule & 1 != 0;
        memo.learn(rule, false);
        if is_latest { memo.work.1 } else { evaluate(v, p, rule) }
    }

    fn effect_on_new_domain(
        v: Around<Self>,
        p: Parameters,
        memo: &mut Memo<Latest>,
        rule: usize,
        _: &Row,
    ) -> Row {
        Row { fires: true, ..Self::effect(v, p, memo, rule) }
    }

    fn loses_members(&self, domain: &Row) -> bool {
        (self.known_lanes() & Lanes::of(domain.bytes).lanes_eq(Lanes::all(BOTTOM))).any()
    }

    #[inline]
    fn write(&mut self, x: Variable, patch: &Row) {
        self.blend(x, self.known_lanes(), Lanes::of(patch.bytes));
    }

    fn write_domain(&mut self, domain: &Row, distances: &Row, blanks: bool) {
        let before = self.known_lanes();
        self.cells[DOMAIN.index()] = domain.bytes;
        if distances.fires {
            self.write(DIST, distances);
        }
        if blanks {
            let leaving = before & !self.known_lanes();
            Variable::arrays().for_each(|x| self.blend(x, leaving, Lanes::all(BOTTOM)));
        }
    }

    fn copy(&mut self, _: &Row) {
        let domain = self.known_lanes();
        Variable::output_arrays().for_each(|x| self.blend(bar(x), domain, self.array(x)));
    }
}
