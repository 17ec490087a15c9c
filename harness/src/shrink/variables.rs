//! Variables back to their clean values. This works on the JSON of any algorithm's states.

use std::collections::BTreeMap;

use serde_json::Value as Json;

use super::Edit;
use crate::{case::Case, links, protocol::Protocol};

/// One value of the start: a scalar, an entry of a table, or a member of a set.
#[derive(Clone)]
pub(super) struct Place {
    process: usize,
    is_link: bool,
    path: Vec<String>,
}

/// The clean start, in which a link is clean if it is empty and up to date with the case's own.
fn plainest(protocol: &Protocol, case: &Case) -> Vec<Json> {
    let mut plainest = protocol.clean(case);
    if case.network.is_wired() && !plainest.is_empty() {
        let processes = case.network.bare().n();
        plainest.truncate(processes);
        plainest
            .extend(links::freshened(protocol, &case.network, &case.start).split_off(processes));
    }
    plainest
}

/// The values that differ from those of the clean start.
pub(super) fn unclean(protocol: &Protocol, case: &Case) -> Vec<Place> {
    let mut places = Vec::new();
    for (process, (state, clean)) in case.start.iter().zip(plainest(protocol, case)).enumerate() {
        let is_link = case.network.ends(process).is_some();
        let paths = differences(state, &clean).into_iter();
        places.extend(paths.map(|path| Place { process, is_link, path }));
    }
    places
}

/// The paths to them.
fn differences(value: &Json, clean: &Json) -> Vec<Vec<String>> {
    let under = |(key, field): (&String, &Json)| {
        let paths = differences(field, &clean[key]).into_iter();
        Vec::from_iter(paths.map(|path| [vec![key.clone()], path].concat()))
    };
    match value {
        _ if value == clean => Vec::new(),
        Json::Object(fields) if clean.is_object() || clean.is_null() => {
            fields.iter().flat_map(under).collect()
        }
        Json::Array(members) if clean.as_array().is_some_and(Vec::is_empty) => {
            members.iter().map(|member| vec![member.to_string()]).collect()
        }
        _ => vec![Vec::new()],
    }
}

fn restore(value: &mut Json, clean: &Json, path: &[String]) {
    match (value, path) {
        (Json::Array(members), [member]) => {
            let member = member.parse::<Json>().ok();
            members.retain(|other| Some(other) != member.as_ref());
        }
        (Json::Object(fields), [key, rest @ ..]) => {
            let Some(field) = fields.get_mut(key) else { return };
            restore(field, &clean[key], rest);
            let is_blank = field.is_null() || field.as_object().is_some_and(|f| f.is_empty());
            if is_blank && clean.get(key).is_none() {
                fields.shift_remove(key);
            }
        }
        (value, _) => *value = clean.clone(),
    }
}

/// Tells which values are to be restored together.
type Key = fn(&Place) -> (Option<usize>, &[String]);

/// A variable is two levels down, as in `tree.level`.
fn prefix(place: &Place, depth: usize) -> &[String] {
    &place.path[..depth.min(place.path.len())]
}

/// All links or all processes, then everything, then each process, then each variable at all processes.
pub(super) fn coarse(protocol: &Protocol, case: &Case) -> Vec<Edit> {
    let keys: [Key; 5] = [
        |place| (Some(usize::from(place.is_link)), &[]),
        |_| (None, &[]),
        |place| (Some(place.process), &[]),
        |place| (None, prefix(place, 1)),
        |place| (None, prefix(place, 2)),
    ];
    edits(protocol, case, &keys[usize::from(!case.network.is_wired())..])
}

/// The entries for one identifier, one entry at all processes, one variable, and one value.
pub(super) fn fine(protocol: &Protocol, case: &Case) -> Vec<Edit> {
    let keys: [Key; 4] = [
        |place| (None, &place.path[prefix(place, 2).len()..]),
        |place| (None, &place.path),
        |place| (Some(place.process), prefix(place, 2)),
        |place| (Some(place.process), &place.path),
    ];
    edits(protocol, case, &keys)
}

fn edits(protocol: &Protocol, case: &Case, keys: &[Key]) -> Vec<Edit> {
    let (places, mut edits) = (unclean(protocol, case), Vec::<Edit>::new());
    for key in keys {
        let mut sets = BTreeMap::<_, Vec<Place>>::new();
        places.iter().for_each(|place| sets.entry(key(place)).or_default().push(place.clone()));
        for set in sets.into_values() {
            edits.push(Box::new(move |protocol, case| vec![restored(protocol, case, &set)]));
        }
    }
    edits
}

fn restored(protocol: &Protocol, case: &Case, places: &[Place]) -> Case {
    let (mut draft, clean) = (case.clone(), plainest(protocol, case));
    for Place { process, path, .. } in places {
        restore(&mut draft.start[*process], &clean[*process], path);
    }
    links::tidy(protocol, case, &mut draft);
    draft
}
