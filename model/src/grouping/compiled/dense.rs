//! Evaluates a rule on dense tables, at all entries at once.

use super::{Around, Compiled, Storage};
use crate::{
    Id, Network, View,
    grouping::{
        BOTTOM, DIST, DOMAIN, Dense, Grouping, State, Value, Variable, bar,
        cache::Memo,
        parts::PLAIN_WRITES,
        rule::{COPY, Parameters, Scope},
        storage::{
            dense::{Lanes, Mask},
            lanes::LANES,
        },
    },
};

#[allow(unused, clippy::all, reason = "generated code")]
mod generated {
    use kgroup_rules::Switch;

    use super::*;
    use crate::{grouping::storage::Tables, tree::TreeState};

    include!(concat!(env!("OUT_DIR"), "/dense.rs"));
}

impl Storage for Dense {
    const MAX_UNIVERSE: Id = LANES as Id;
    const MAX_K: u32 = 62;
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
        Self { bytes: values.cells(), fires: (meant & !old.lanes_eq(values)).any() }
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

impl Grouping {
    /// Runs one action with the processes taking turns, and says whether it ends within this many
    /// `passes`; `None` if it writes the domain. `around` has a bit for each neighbour of each.
    #[doc(hidden)]
    pub fn exhaust(
        self,
        action: usize,
        network: &Network,
        around: &[u32],
        states: &mut [State],
        passes: usize,
    ) -> Option<bool> {
        let (x, change) = Some(PLAIN_WRITES[action]).filter(|write| write.0 != DOMAIN)?;
        let [others, own] = change.affected.map(|rules| u32::MAX * (rules >> action & 1) as u32);
        let (evaluate, mut due) = (generated::EVALUATORS[action], (1u32 << states.len()) - 1);
        Some((0..passes).any(|_| {
            // Jumping to the next bit of `due` would make each evaluation wait for the last.
            for p in 0..states.len() {
                if due >> p & 1 == 0 {
                    continue;
                }
                let row = evaluate(&View::new(network, states, p), self.parameters);
                // A row that does not fire holds the old values, so no branch need ask.
                match x.is_array() {
                    true => states[p].vars.tables.write(x, &row),
                    false => states[p].vars.set_scalar(x, u128::from_le_bytes(row.bytes) as Value),
                }
                let unsettled = around[p] & others | 1 << p & own;
                due = due & !(1 << p) | (unsettled * u32::from(row.fires));
            }
            due == 0
        }))
    }
}

impl Compiled for Dense {
    type Work = Latest;
    type Patch = Row;

    #[inline]
    fn fires(v: Around<Self>, p: Parameters, memo: &mut Memo<Latest>, rule: usize) -> bool {
        let row = evaluate(v, p, rule);
        memo.learn(rule, row.fires);
        if row.fires {
            memo.work = Latest(rule, row);
        }
        row.fires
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

    #[inline]
    fn summary(row: &Row) -> Option<Value> {
        row.fires.then_some(u128::from_le_bytes(row.bytes) as Value)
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
