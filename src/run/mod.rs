//! What `run` and `study` measure of k-grouping, and how they judge it.

mod phases;
mod room;
mod stage;

use kgroup_formats::NamedGraph;
use kgroup_harness::engine::course::{Course, Origin, Stage, Stream};
use kgroup_harness::engine::{Start, faults::Damage};
use kgroup_harness::{Result, bail, protocol::Runner};
use kgroup_model::grouping::{Grouping, Sparse, State};
use kgroup_model::{Network, seeded};
use kgroup_properties::{Subject, grouping::random_state};

use crate::{params, study::fewest_groups};
use stage::Partition;

type States = Vec<State<Sparse>>;

/// The diameter, without the search from every process that `Network::diameter` makes.
pub(crate) fn diameter(network: &Network) -> u32 {
    let names = (0..network.n()).map(|p| p.to_string()).collect();
    NamedGraph::new(names, network.edges()).expect("a network is a graph").diameter() as u32
}

fn rules(course: &Course) -> Result<Grouping<Sparse>> {
    Ok(Grouping::new(course.spec.get(params::K)?, params::printed(course.spec))?)
}

/// Runs to silence, and has the oracle judge the groups.
pub(crate) struct ToSilence;

impl Runner for ToSilence {
    fn false_ids(&self, n: usize) -> usize {
        n / 8 + 2
    }

    fn admit(&self, course: &Course) -> Result<()> {
        if course.claim.is_some() {
            bail!("--claim does not apply: k-grouping runs to silence");
        }
        room::require_room(course.limits, course.network, rules(course)?.k())
    }

    fn converge(&self, course: &Course, origin: Origin) -> Result<Stage> {
        let (rules, network) = (rules(course)?, course.network);
        let (start, before) = match origin {
            Origin::Fresh(Start::Clean) => (rules.clean(network), None),
            Origin::Fresh(Start::Random) => {
                let rng = &mut seeded(Stream::Start.of(course.seed));
                (rules.algorithm().random(network, rng), None)
            }
            Origin::Given(_) => bail!("--start-from does not apply to k-grouping"),
            Origin::Struck(before, damage) => {
                let before = before.end::<Partition>();
                (struck(rules, course, before.states.take(), damage), Some(before))
            }
        };
        Ok(stage::stabilize(rules, course, start, before))
    }

    fn columns(&self, course: &Course, stage: &Stage) -> Vec<(&'static str, Option<u64>)> {
        let (keys, network) = (&stage.keys, course.network);
        let same = |name| (name, keys[name].as_u64());
        let groups = keys["groups"].as_array().map(|groups| groups.len() as u64);
        let minimum = keys["k"].as_u64().and_then(|k| fewest_groups(network, k as u32));
        vec![
            same("diameter"),
            ("false_identifiers", Some(u64::from(network.universe()) - network.n() as u64)),
            same("rounds"),
            same("round_bound"),
            ("tree_rounds", keys["phases"]["tree"].as_u64()),
            ("init_rounds", keys["phases"]["init"].as_u64()),
            ("merge_rounds", keys["phases"]["merge"].as_u64()),
            same("steps"),
            same("moves"),
            same("iterations"),
            ("groups", groups.filter(|&groups| groups > 0)),
            same("group_bound"),
            ("minimum_groups", minimum.map(|groups| groups as u64)),
            same("peak_bits"),
        ]
    }
}

fn struck(rules: Grouping<Sparse>, course: &Course, mut states: States, damage: &Damage) -> States {
    let network = course.network;
    // A pointer ranges over the neighbours, so one along a lost link has to let go.
    for (p, q) in damage.removed.iter().flat_map(|&(p, q)| [(p, q), (q, p)]) {
        let (tree, lost) = (&mut states[p].tree, network.id(q));
        if tree.par == lost {
            tree.par = network.id(p);
        }
        tree.parent.take_if(|parent| *parent == lost);
    }
    let rng = &mut seeded(Stream::Corruption.of(course.seed));
    for &p in &damage.corrupted {
        states[p] = random_state(rules, network, p, rng);
    }
    states
}
