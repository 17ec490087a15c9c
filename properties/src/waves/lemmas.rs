//! Lemmas 1 to 11 and Theorem 1, for any Loop(A, E, P).

use std::sync::Arc;

use kgroup_model::{composition::Priority, tree::SpanningTree};

use super::{Costs, sets::*};
use crate::{prelude::*, tree};

/// The claims of Section 3.3 about one instance of the loop.
#[derive(Clone)]
pub struct Lemmas<L> {
    rules: L,
    costs: Arc<dyn Fn(&Network) -> Costs + Send + Sync>,
    priority: Priority,
}

impl<L: Composed> Lemmas<L> {
    /// The claims about `rules`, whose A and P cost no more than `costs` says.
    pub fn new(rules: &L, costs: impl Fn(&Network) -> Costs + Send + Sync + 'static) -> Self {
        Self { rules: rules.clone(), costs: Arc::new(costs), priority: Priority::Repaired }
    }

    /// With the constants that suit this order of the loop's lines.
    pub(crate) fn under(self, priority: Priority) -> Self {
        Self { priority, ..self }
    }

    /// Lemmas 1 to 11 in order, but for Lemma 4, which is [`Self::lemma_4`].
    pub fn lemmas(&self) -> Vec<Property<L::State>> {
        let anywhere = |_: &L, _: &Network, _: &[L::State]| true;
        let rooted = |colour: u8| move |_: &L, _: &Network, s: &[L::State]| root_has(s, &[colour]);
        vec![
            self.leads(Name::Lemma1, anywhere, |rules, network, s| {
                root_has(s, &[0]) || is_final(rules, network, s)
            }),
            self.leads(Name::Lemma2, rooted(1), |_, _, s| root_has(s, &[0, 2])),
            self.leads(Name::Lemma3, rooted(2), |_, _, s| root_has(s, &[0, 3])),
            self.leads(Name::Lemma5, rooted(3), |rules, network, s| {
                root_has(s, &[0, 4]) || is_final(rules, network, s)
            }),
            self.leads(Name::Lemma6, rooted(4), |_, _, s| root_has(s, &[0]) || is_draining(s)),
            self.leads(Name::Lemma7, |_, _, s| is_draining(s), |_, _, s| root_has(s, &[0])),
            self.lemma_8(),
            self.leads(Name::Lemma9, rooted(0), |rules, network, s| {
                is_safe_p(s) || is_safe_a(rules, network, s)
            }),
            self.leads(Name::Lemma10, |_, _, s| is_safe_p(s), is_safe_a),
            self.leads(Name::Lemma11, is_safe_a, is_final),
        ]
    }

    /// Lemma 4 for process `v`: if it has colour 2 below a 3, it soon has colour 0 or 3.
    pub fn lemma_4(&self, v: usize) -> Property<L::State> {
        let below_three = move |_: &L, network: &Network, s: &[L::State]| {
            let parent = s.get(v).filter(|own| own.colour == 2).and_then(|own| own.tree.parent);
            parent.and_then(|id| network.process(id)).is_some_and(|u| s[u].colour == 3)
        };
        self.leads(Name::Lemma4, below_three, move |_, _, s| matches!(s[v].colour, 0 | 3))
    }

    /// When the root first has colour 2 after colour 0, the current algorithm has ended.
    fn lemma_8(&self) -> Property<L::State> {
        let rules = self.rules.clone();
        Property::reaches(Name::Lemma8.text(), |_, s: &[L::State]| root_has(s, &[2]))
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
        let (rules, timer) = (self.rules.clone(), self.clone());
        Property::terminates(Name::Theorem1.text())
            .within(move |network| {
                tree::rounds(SpanningTree::Whole, network) + timer.rounds(Name::Theorem1, network)
            })
            .ensuring(move |network, end| {
                if is_final(&rules, network, end) {
                    legitimate(network, end)
                } else {
                    Err("the execution ends outside Cfinal".into())
                }
            })
    }

    /// On a finished tree, `from` leads to `to` within the claim's bound.
    fn leads(
        &self,
        name: Name,
        from: impl Fn(&L, &Network, &[L::State]) -> bool + Send + Sync + 'static,
        to: impl Fn(&L, &Network, &[L::State]) -> bool + Send + Sync + 'static,
    ) -> Property<L::State> {
        let (before, after, timer) = (self.rules.clone(), self.rules.clone(), self.clone());
        Property::reaches(name.text(), move |network, s| to(&after, network, s))
            .assuming(move |network, s| from(&before, network, s) && tree::is_built(network, s))
            .within(move |network| timer.rounds(name, network))
    }

    fn rounds(&self, claim: Name, network: &Network) -> u64 {
        (self.costs)(network).rounds(claim, network.diameter(), self.priority)
    }
}
