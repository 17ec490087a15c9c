//! Lists such as `2,4..6`, which stand for several values of an option.

use std::str::FromStr;

use serde_json::Value as Json;

use crate::{Error, Result, bail, case::Spec, protocol::Param};

/// The most values of one list, and the most combinations of parameters.
const MAX_VALUES: usize = 10_000;

/// The items of a list, with each range of whole numbers spelled out. A range includes both ends.
fn items(text: &str) -> Result<Vec<String>> {
    let mut all = Vec::new();
    for item in text.split(',').map(str::trim) {
        match item.split_once("..").map(|(a, b)| (a.trim().parse::<i64>(), b.trim().parse())) {
            None => all.push(item.into()),
            Some((Ok(first), Ok(last))) if first <= last => {
                all.extend((first..=last).take(MAX_VALUES + 1).map(|value| value.to_string()));
            }
            _ => {
                bail!("{item:?} is no range; write two whole numbers, the lesser first, as in 4..6")
            }
        }
        if all.len() > MAX_VALUES {
            bail!("a list has at most {MAX_VALUES} values");
        }
    }
    Ok(all)
}

/// Whether `command` reads these texts as a list of values, each for a run or a search of its own.
pub(super) fn apply(command: &str, param: &Param, texts: &[&str]) -> bool {
    let is_one_value = param.list.is_some() || texts[0].starts_with(['[', '{', '"']);
    ["table", "study"].contains(&command) && !is_one_value
}

pub(super) fn values(param: &Param, texts: &[&str]) -> Result<Vec<Json>> {
    items(&texts.join(","))?.iter().map(|item| param.parse(&[item])).collect()
}

/// `given` with each choice of one value from every list.
pub(super) fn combinations(given: Spec, lists: &[(&str, Vec<Json>)]) -> Result<Vec<Spec>> {
    let mut all = vec![given];
    for (name, values) in lists {
        if all.len() * values.len() > MAX_VALUES {
            bail!("the parameters have more than {MAX_VALUES} combinations; shorten the lists");
        }
        let with = |spec: &Spec| Vec::from_iter(values.iter().map(|x| spec.clone().with(name, x)));
        all = all.iter().flat_map(with).collect();
    }
    Ok(all)
}

/// One value of `--n`.
#[derive(Clone)]
pub struct Sizes(Vec<usize>);

impl FromStr for Sizes {
    type Err = String;

    fn from_str(text: &str) -> std::result::Result<Self, String> {
        let size =
            |item: &String| item.parse().map_err(|_| Error::new(format!("{item:?} is no size")));
        let sizes = items(text).and_then(|items| items.iter().map(size).collect());
        sizes.map(Self).map_err(|why| why.to_string())
    }
}

impl Sizes {
    pub fn all(given: &[Self]) -> Vec<usize> {
        given.iter().flat_map(|sizes| sizes.0.clone()).collect()
    }
}
