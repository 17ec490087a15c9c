//! Lemmas 1 to 11 and Theorem 1, for any Loop(A, E, P).

use std::sync::Arc;

use kgroup_model::{
    Network,
    composition::LoopState,
    grouping::{Switch, Switches},
    tree::SpanningTree,
};

use super::sets::{is_draining, is_final, is_safe_a, is_safe_p, root_has};
use crate::{Property, requirements::Composed, tree};

/// What A and P cost on one network.
#[derive(Clone, Copy, Debug)]
pub struct Costs {
    /// T_P: the most rounds of an execution of P.
    pub init: u64,
    /// R_A: the most rounds of all iterations of A together.
    pub base: u64,
    /// L_A: the most iterations of A.
    pub iterations: u64,
    /// S, which the paper lacks: the most rounds that A and then P can go on, each from any
    /// configuration, while any set of processes stands still.
    pub stall: u64,
}

/// The claims of Section 3.3 about one instance of the loop.
#[derive(Clone)]
pub struct Lemmas<L> {
    rules: L,
    costs: Arc<dyn Fn(&Network) -> Costs + Send + Sync>,
    endless: bool,
    as_printed: Switches,
}

/// The quantities in a bound.
struct Terms {
    d: u64,
    s: u64,
    costs: Costs,
}

impl<L: Composed> Lemmas<L> {
    /// The corrected claims about `rules`, whose A and P cost no more than `costs` says.
    pub fn new(rules: &L, costs: impl Fn(&Network) -> Costs + Send + Sync + 'static) -> Self {
        let as_printed = Switches::default();
        Self { rules: rules.clone(), costs: Arc::new(costs), endless: false, as_printed }
    }

    /// Says whether A or P can go on for ever while a process stands still. Then there is no S, and
    /// the corrected claims that need one admit no start.
    pub(super) fn endless(self, endless: bool) -> Self {
        Self { endless, ..self }
    }

    /// The claims as printed: `busy-wave` puts 3D in the place of S, and `starved-wave` drops the
    /// assumption that there is an S.
    pub(super) fn undoing(self, as_printed: Switches) -> Self {
        Self { as_printed, ..self }
    }

    /// Lemmas 1 to 11 in order, but for Lemma 4, which is [`Self::lemma_4`].
    pub fn lemmas(&self) -> Vec<Property<L::State>> {
        let rooted = |colour: u8| move |_: &L, _: &Network, s: &[L::State]| root_has(s, &[colour]);
        vec![
            self.stalling(
                "lemma-1",
                |_, _, _| true,
                |rules, network, s| root_has(s, &[0]) || is_final(rules, network, s),
                |t| 6 * t.d + 3 + t.s,
            ),
            self.prompt("lemma-2", rooted(1), |_, _, s| root_has(s, &[0, 2]), |t| 3 * t.d),
            self.prompt("lemma-3", rooted(2), |_, _, s| root_has(s, &[0, 3]), |_| 2),
            self.stalling(
                "lemma-5",
                rooted(3),
                |rules, network, s| root_has(s, &[0, 4]) || is_final(rules, network, s),
                |t| 2 * t.d + 2 + t.s,
            ),
            self.stalling(
                "lemma-6",
                rooted(4),
                |_, _, s| root_has(s, &[0]) || is_draining(s),
                |t| t.d + 1 + t.s,
            ),
            self.stalling(
                "lemma-7",
                |_, _, s| is_draining(s),
                |_, _, s| root_has(s, &[0]),
                |t| 4 * t.d + t.s,
            ),
            self.lemma_8(),
            self.prompt(
                "lemma-9",
                rooted(0),
                |rules, network, s| is_safe_p(s) || is_safe_a(rules, network, s),
                |t| 2 * t.d + 6,
            ),
            self.stalling(
                "lemma-10",
                |_, _, s| is_safe_p(s),
                is_safe_a,
                |t| t.costs.init + 7 * t.d + 5 + t.s,
            ),
            self.stalling("lemma-11", is_safe_a, is_final, |t| {
                t.costs.base + t.costs.iterations * (4 * t.d + 3 + t.s)
            }),
        ]
    }

    /// Lemma 4 for process `v`: if it has colour 2 below a 3, it soon has colour 0 or 3.
    pub fn lemma_4(&self, v: usize) -> Property<L::State> {
        let below_three = move |_: &L, network: &Network, s: &[L::State]| {
            let parent = s.get(v).filter(|own| own.colour == 2).and_then(|own| own.tree.parent);
            parent.and_then(|id| network.process(id)).is_some_and(|u| s[u].colour == 3)
        };
        self.prompt("lemma-4", below_three, move |_, _, s| matches!(s[v].colour, 0 | 3), |_| 2)
    }

    /// When the root first has colour 2 after colour 0, the current algorithm has ended.
    fn lemma_8(&self) -> Property<L::State> {
        let rules = self.rules.clone();
        Property::reaches("lemma-8", |_, s: &[L::State]| root_has(s, &[2]))
            .if_at_all()
            .assuming(|network, s| root_has(s, &[0]) && tree::is_built(network, s))
            .ensuring(move |network, s| {
                let mode = s[0].mode;
                let lags = |s: &LoopState<_>| s.colour != 2 || s.reset || s.mode != mode;
                if let Some(p) = s.iter().position(lags) {
                    let id = network.id(p);
                    Err(format!("process {id} differs from the root in colour, mode or flag"))
                } else if rules.is_busy(mode, network, s) {
                    Err(format!("the root has colour 2 while {mode:?} is still enabled"))
                } else {
                    Ok(())
                }
            })
    }

    /// From any configuration, every execution ends in time, in Cfinal, and passes `legitimate`.
    pub fn theorem_1(
        &self,
        legitimate: impl Fn(&Network, &[L::State]) -> Result<(), String> + Send + Sync + 'static,
    ) -> Property<L::State> {
        let (rules, timer, applies) = (self.rules.clone(), self.clone(), self.applies());
        Property::terminates("theorem-1")
            .assuming(move |_, _| applies)
            .within(move |network| {
                let Terms { d, s, costs } = timer.terms(network);
                tree::rounds(SpanningTree::Whole, network)
                    + costs.init
                    + costs.base
                    + (costs.iterations + 2) * (4 * d + 3 + s)
            })
            .ensuring(move |network, end| {
                if is_final(&rules, network, end) {
                    legitimate(network, end)
                } else {
                    Err("the execution ends outside Cfinal".into())
                }
            })
    }

    /// On a finished tree, `from` leads to `to` within `rounds`, however busy A and P are.
    fn prompt(
        &self,
        name: &'static str,
        from: impl Fn(&L, &Network, &[L::State]) -> bool + Send + Sync + 'static,
        to: impl Fn(&L, &Network, &[L::State]) -> bool + Send + Sync + 'static,
        rounds: fn(Terms) -> u64,
    ) -> Property<L::State> {
        let (before, after, timer) = (self.rules.clone(), self.rules.clone(), self.clone());
        Property::reaches(name, move |network, s| to(&after, network, s))
            .assuming(move |network, s| from(&before, network, s) && tree::is_built(network, s))
            .within(move |network| rounds(timer.terms(network)))
    }

    /// As [`Self::prompt`], for a wave that A or P can hold up.
    fn stalling(
        &self,
        name: &'static str,
        from: impl Fn(&L, &Network, &[L::State]) -> bool + Send + Sync + 'static,
        to: impl Fn(&L, &Network, &[L::State]) -> bool + Send + Sync + 'static,
        rounds: fn(Terms) -> u64,
    ) -> Property<L::State> {
        let applies = self.applies();
        self.prompt(name, move |rules, network, s| applies && from(rules, network, s), to, rounds)
    }

    fn applies(&self) -> bool {
        !self.endless || self.as_printed.contains(Switch::StarvedWave)
    }

    fn terms(&self, network: &Network) -> Terms {
        let (d, costs) = (u64::from(network.diameter()), (self.costs)(network));
        let s = if self.as_printed.contains(Switch::BusyWave) { 3 * d } else { costs.stall };
        Terms { d, s, costs }
    }
}
