//! Each kind of layer from all values, under every schedule.

use std::{collections::HashMap, ops::Range, sync::Mutex};

use kgroup_model::{
    Daemon, Network,
    grouping::{Grouping, State},
};
use kgroup_properties::{
    catalog::Name,
    grouping::{
        Outline,
        layers::{self, INIT, MERGE, settle},
    },
};
use kgroup_rules::PROGRAM;

use super::{
    cells::{Cell, Layer},
    shape::{self, Shape},
};
use crate::{
    error::Result,
    params::Params,
    parts::{
        iterations::{Choices, every_outline},
        rows, shortcuts,
    },
    plan::{Context, Coverage, Job, Request, Scope, Tally},
};

/// Each kind, with the last action of each of its layers. The last kind takes any new action too.
pub(super) const KINDS: [(&str, &[&str]); 8] = [
    ("domain", &["I2"]),
    ("height", &["I3"]),
    ("init-group", &["I4"]),
    ("share", &["I6", "M3", "M9", "M11", "M13"]),
    ("min", &["M1", "M2", "M5", "M7"]),
    ("distance", &["I7", "M4", "M10"]),
    ("stamp-distance", &["M6"]),
    ("local", &["I5", "I8", "I9", "M8", "M12"]),
];

const BOUNDS: &str = "one false identifier, below the real ones; other entries and earlier layers are settled, for \
    Merge on every error-free partition and choice of true stamps between near groups, with least \
    leaders and no prior group; entries that answer every probe alike share one search, which is counted for each";

/// The layers of one kind, and the shapes among them that have been found to hold.
pub(super) struct Kind {
    labels: &'static [&'static str],
    /// It only saves time: a shape's worst case is the same wherever it is searched.
    held: Option<Mutex<HashMap<(&'static str, Shape), Tally>>>,
}

pub(super) fn job(request: &Request, n: usize, (name, labels): (&str, &'static [&str])) -> Job {
    let has = |letter| labels.iter().any(|label| label.starts_with(letter));
    let claims = [(Name::Lemma12, has('I')), (Name::Lemma17, has('M')), (Name::UniqueResult, true)];
    let claims = Vec::from_iter(claims.iter().filter(|claim| claim.1).map(|claim| claim.0.text()));
    let scope = Scope {
        starts: Coverage::all("every value of one entry of one layer at a time"),
        bounds: BOUNDS.into(),
        ..rows::searched(request, &format!("layers/{name}"), n, &claims)
    };
    let (graphs, ks, kind) =
        (request.graphs(n), Vec::from_iter(request.ks(n)), Kind::new(labels, true));
    let seconds = 50f64.powi(n as i32 - 4) / (graphs.numbers() * ks.len() as u64) as f64;
    rows::each_graph(scope, graphs, ks, seconds, move |network, &k, context, tally| {
        kind.check(context.request.rules(k), network, context, tally)
    })
}

impl Kind {
    pub(super) fn new(labels: &'static [&str], shares_searches: bool) -> Self {
        Self { labels, held: shares_searches.then(Mutex::default) }
    }

    fn has(&self, label: &str) -> bool {
        let listed = KINDS.iter().find(|kind| kind.1.contains(&label));
        self.labels == listed.unwrap_or(&KINDS[KINDS.len() - 1]).1
    }

    /// Its layers on one graph, for one k.
    pub(super) fn check(
        &self,
        rules: Grouping,
        network: Network,
        context: &Context,
        tally: &mut Tally,
    ) -> Result<()> {
        let network = &rows::with_false_id(network, 0)?;
        self.climb(rules, INIT, network, rules.clean(network), context, tally)?;
        if tally.is_over() || !self.labels.iter().any(|label| label.starts_with('M')) {
            return Ok(());
        }
        let Some(initialized) = Outline::initialized(rules, network) else {
            undecided(&MERGE, "Init does not end", context, tally);
            return Ok(());
        };
        for outline in every_outline(rules, network, &initialized, Choices::LeastLeaders) {
            let start = outline.unpacked(network.n()).configuration(rules, network, &initialized);
            let Some(start) = start else {
                undecided(&MERGE, "I6 and I7 do not end", context, tally);
                return Ok(());
            };
            if !tally.is_over() && !rules.algorithm().has_error(network, &start) {
                self.climb(rules, MERGE, network, start, context, tally)?;
            }
        }
        Ok(())
    }

    /// Settles `actions` layer by layer, and searches the layers of this kind on the way.
    fn climb(
        &self,
        rules: Grouping,
        actions: Range<usize>,
        network: &Network,
        mut states: Vec<State>,
        context: &Context,
        tally: &mut Tally,
    ) -> Result<()> {
        let lemma = layers::lemma(&actions);
        if !context.request.wants(lemma) && !context.request.wants(Name::UniqueResult.text()) {
            return Ok(());
        }
        let exclusive = context.request.search_daemon() == Daemon::LocallyCentral;
        for actions in layers::split(actions) {
            let last = PROGRAM.rules().nth(actions.end - 1).expect("a layer has an action");
            let x = last.writes.expect("an action writes a variable");
            let ends = settle(rules, actions.clone(), network, &mut states);
            let layer = Layer { rules, actions, x, network, settled: &states };
            let entries = if self.has(last.label) { layer.entries() } else { vec![] };
            let held = self.held.as_ref().filter(|_| shortcuts::suit(layer.actions.clone()));
            for cells in entries {
                context.halt().inspect(|&why| tally.cut(why));
                if tally.is_over() {
                    return Ok(());
                }
                let Some(held) = held else {
                    tally.absorb(search(&layer, &cells, context)?);
                    continue;
                };
                let held = || held.lock().expect("no worker panicked");
                for (cells, shape) in shape::split(&layer, &cells, exclusive) {
                    let shape = (lemma, shape);
                    let known = held().get(&shape).cloned();
                    let found = known.map_or_else(|| search(&layer, &cells, context), Ok)?;
                    tally.absorb(found.clone());
                    if !found.is_over() {
                        held().entry(shape).or_insert(found);
                    }
                }
            }
            if self.has(last.label) && !layer.has_separate_entries() {
                let why = "a formula reads its own array at another entry, and the search varies only one";
                undecided(&layer.actions, why, context, tally);
            }
            if !ends {
                undecided(&layer.actions, "a layer does not end", context, tally);
                break;
            }
        }
        Ok(())
    }
}

fn undecided(actions: &Range<usize>, why: &'static str, context: &Context, tally: &mut Tally) {
    let claims = [layers::lemma(actions), Name::UniqueResult.text()];
    let wanted = claims.into_iter().filter(|claim| context.request.wants(claim));
    wanted.for_each(|claim| tally.undecided(claim, why));
}

fn search(layer: &Layer, cells: &[Cell], context: &Context) -> Result<Tally> {
    let mut tally = Tally::default();
    let algorithm = layer.rules.only(layer.actions.clone());
    let claims = context.request.wanted(layers::claims(layer.rules, layer.actions.clone()).into());
    let (starts, options) = (layer.starts(cells), context.search_options());
    let outcome = tally.search(&algorithm, layer.network, &starts, &claims, &options, context)?;
    if let Some(finding) = outcome.findings.first().filter(|_| !tally.is_over()) {
        tally.worst_case(finding);
    }
    Ok(tally)
}
