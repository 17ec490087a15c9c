//! Links in a recorded execution, whose states are JSON.

use kgroup_core::{Move, Network, Step};
use serde_json::{Value as Json, json};

use super::node::{COPY, IN_FLIGHT};
use super::{EVENTUAL, unlinked};
use crate::{Protocol, Result, case::Case, protocol::Renaming};

/// `state`, with the variables that `copy` has taken from there.
pub(super) fn overlaid(mut state: Json, copy: &Json, is_partial: bool) -> Json {
    let (Some(all), Some(some), true) = (state.as_object_mut(), copy.as_object(), is_partial)
    else {
        return copy.clone();
    };
    all.extend(some.clone());
    state
}

/// Those variables of `state` that the `link` keeps a copy of: all, unless the rules are a file.
fn heard(is_partial: bool, state: &Json, link: &Json) -> Json {
    match link[COPY].as_object().filter(|_| is_partial) {
        Some(kept) => kept.keys().map(|name| (name, state[name].clone())).collect(),
        None => state.clone(),
    }
}

/// The configuration in which each link is empty, and has a copy of its sender as it is.
pub(crate) fn freshened(protocol: &Protocol, network: &Network, states: &[Json]) -> Vec<Json> {
    let mut fresh = states.to_vec();
    for (link, (from, _)) in network.all_ends() {
        let copy = heard(protocol.reads.is_some(), &states[from], &states[link]);
        fresh[link] = json!({ COPY: copy, IN_FLIGHT: [] });
    }
    fresh
}

/// Of the state of a link: the copy, and the messages in flight.
pub(crate) fn shown(link: &Json) -> (&Json, &[Json]) {
    (&link[COPY], link[IN_FLIGHT].as_array().map_or(&[], Vec::as_slice))
}

/// What the copy of a link would be if it were refreshed, unless it is that already.
pub(crate) fn staleness(is_partial: bool, sender: &Json, link: &Json) -> Option<Json> {
    Some(heard(is_partial, sender, link)).filter(|due| *due != link[COPY])
}

/// The processes' part of `case`.
fn without_links(case: &Case) -> Case {
    let (network, mut case) = (case.network.bare().clone(), case.clone());
    case.start.truncate(network.n());
    for steps in [&mut case.steps, &mut case.cycle] {
        steps.iter_mut().for_each(|step| step.retain(|mover| mover.process < network.n()));
        steps.retain(|step| !step.is_empty());
    }
    Case { algorithm: unlinked(&case.algorithm), network, ..case }
}

/// A `shared` case, with the fresh links of `protocol`.
fn with_links(protocol: &Protocol, shared: Case) -> Result<Case> {
    let algorithm = protocol.variants(&shared.algorithm, &shared.network).swap_remove(0);
    let case = Case { algorithm, network: protocol.wired(&shared.network), ..shared };
    let mut start = protocol.rules(&case)?.clean(&case.network);
    start[..case.start.len()].clone_from_slice(&case.start);
    Ok(Case { start: freshened(protocol, &case.network, &start), ..case })
}

/// `old` as a draft for `protocol`, which has other links. Links keep their copies and their turns.
/// If `old` has none, they start fresh and catch up after each step.
pub(crate) fn converted(protocol: &Protocol, old: &Case) -> Result<Case> {
    let mut case = if old.network.is_wired() { without_links(old) } else { old.clone() };
    if protocol.under.is_none() {
        case.claim = case.claim.map(|name| name.strip_prefix(EVENTUAL).unwrap_or(&name).into());
        return Ok(case);
    }
    let mut case = with_links(protocol, case)?;
    for (link, _) in old.network.all_ends() {
        case.start[link][COPY] = old.start[link][COPY].clone();
    }
    let catch_up = |step: &Step| {
        let has_moved = |node| step.iter().any(|mover| mover.process == node);
        let is_due = |link, from| has_moved(if old.network.is_wired() { link } else { from });
        let links = case.network.all_ends().filter(|&(link, (from, _))| is_due(link, from));
        let own = step.iter().copied().filter(|mover| old.network.ends(mover.process).is_none());
        // A link sends and then delivers. Advice that cannot be taken is passed over.
        let steps = links.flat_map(|(link, _)| [vec![link.into()], vec![link.into()]]);
        Vec::from_iter([own.collect()].into_iter().chain(steps))
    };
    let [steps, cycle] =
        [&old.steps, &old.cycle].map(|all| all.iter().flat_map(catch_up).collect());
    Ok(Case { steps, cycle, ..case })
}

/// `old` on the smaller network of `renaming`. `carry` takes a case over shared states there.
pub(crate) fn carried(
    protocol: &Protocol,
    old: &Case,
    renaming: &Renaming,
    carry: impl Fn(&Case) -> Case,
) -> Option<Case> {
    let (shared, fresh) = (without_links(old), freshened(protocol, &old.network, &old.start));
    let mut case = with_links(protocol, carry(&shared)).ok()?;
    let kept = |p: usize| renaming.old_processes.binary_search(&p).ok();
    let place = |node: usize| match old.network.ends(node) {
        Some((from, to)) => case.network.link((kept(from)?, kept(to)?)),
        None => kept(node),
    };
    // A stale value is carried as the state of its sender, which renames the identifiers in it.
    let mut waiting = vec![Vec::new(); shared.network.n()];
    for (link, (from, _)) in old.network.all_ends().filter(|&(l, _)| old.start[l] != fresh[l]) {
        let (Some(new), (copy, messages)) = (place(link), shown(&old.start[link])) else {
            continue;
        };
        waiting[from].push((new, COPY, copy));
        waiting[from].extend(messages.iter().map(|message| (new, IN_FLIGHT, message)));
    }
    for layer in 0..waiting.iter().map(Vec::len).max().unwrap_or(0) {
        let values =
            || waiting.iter().enumerate().filter_map(|(p, all)| Some((p, all.get(layer)?)));
        let mut start = shared.start.clone();
        values().for_each(|(p, (.., value))| {
            start[p] = overlaid(start[p].take(), value, protocol.reads.is_some())
        });
        let states = carry(&Case { start, ..shared.clone() }).start;
        for (from, &(link, key, _)) in values() {
            let value = heard(protocol.reads.is_some(), &states[kept(from)?], &case.start[link]);
            match &mut case.start[link][key] {
                Json::Array(messages) if key == IN_FLIGHT => messages.push(value),
                copy => *copy = value,
            }
        }
    }
    let mover = |mover: &Move| Some(Move { process: place(mover.process)?, ..*mover });
    let [steps, cycle] = [&old.steps, &old.cycle]
        .map(|all| all.iter().map(|step| step.iter().filter_map(mover).collect()).collect());
    Some(Case { steps, cycle, ..case })
}

/// Has the algorithm tidy the processes of `draft`, an edit of the start of `old`. A link that is
/// fresh by the old start stays fresh.
pub(crate) fn tidy(protocol: &Protocol, old: &Case, draft: &mut Case) {
    let (network, start) = (&old.network, &mut draft.start);
    if let Some(hints) = &protocol.shared().hooks.shrink_hints {
        let spec = if network.is_wired() { &unlinked(&old.algorithm) } else { &old.algorithm };
        hints.tidy(spec, &mut start[..network.bare().n()]);
    }
    if network.is_wired() {
        let [before, after] = [&old.start, &*start].map(|it| freshened(protocol, network, it));
        for (link, _) in network.all_ends() {
            if start[link] == before[link] {
                start[link] = after[link].clone();
            }
        }
    }
}
