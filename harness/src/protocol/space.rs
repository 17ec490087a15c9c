//! What the general search, fuzzer and shrinker need of an algorithm's starts.

use kgroup_core::{Adversary, Algorithm, Daemon, Network, Property};
use kgroup_search::Options;
use serde::Deserialize;
use serde_json::{Value as Json, json};

use super::setup::States;
use crate::engine::{course::Course, course::Origin, course::Stage, rules::Erased};
use crate::{Checkable, Context, Coverage, Error, Request, Result, Setup, Tally, case::encode};

/// The choices behind one sampled run.
pub struct Draw<'a> {
    pub request: &'a Request,
    pub daemon: Daemon,
    pub scheduler: Adversary,
    /// That of the start.
    pub seed: u64,
    /// The seed that reports give for the run.
    pub reported: u64,
}

pub trait Space: Send + Sync {
    /// The name of its rows in a ledger, if it is one of several.
    fn part(&self) -> Option<&'static str>;
    /// Its starts, in words that follow "from".
    fn starts(&self) -> Coverage;
    /// Refuses a claim that has no meaning.
    fn validate_claims(&self) -> Result<()>;
    /// Whether a search at this size takes every start.
    fn is_listed_at(&self, n: usize) -> bool;
    /// Searches every schedule from every start.
    fn search(&self, on: &Network, unit: &Context, how: &Options, into: &mut Tally) -> Result<()>;
    /// Makes one run, and returns the moves of each action.
    fn sample(&self, network: &Network, draw: Draw, tally: &mut Tally) -> Result<Vec<u64>>;
    /// Runs to the goal of a claim, on a network of any size.
    fn converge(&self, course: &Course, origin: Origin) -> Result<Stage>;
    /// `state` if process `p` may start in it, or else the most similar state in which it may.
    fn fit(&self, network: &Network, p: usize, state: Json) -> Json;
}

impl<A: Algorithm> Space for Erased<Setup<A>> {
    fn part(&self) -> Option<&'static str> {
        self.0.part
    }

    fn starts(&self) -> Coverage {
        if self.0.lists_all { Coverage::all(self.0.starts) } else { Coverage::only(self.0.starts) }
    }

    fn validate_claims(&self) -> Result<()> {
        self.0.claims.iter().try_for_each(Property::validate).map_err(Error::new)
    }

    fn is_listed_at(&self, n: usize) -> bool {
        !matches!(self.0.states, States::Drawn(..)) && n <= self.0.listed_to
    }

    fn search(&self, on: &Network, unit: &Context, how: &Options, into: &mut Tally) -> Result<()> {
        self.0.search(on, unit, how, into)
    }

    fn sample(&self, network: &Network, draw: Draw, tally: &mut Tally) -> Result<Vec<u64>> {
        self.0.sample(network, draw, tally)
    }

    fn converge(&self, course: &Course, origin: Origin) -> Result<Stage> {
        self.run_to_goal(course, origin, &|states| {
            for (p, state) in states.iter_mut().enumerate() {
                if self.0.validate_at(course.network, p, state).is_err() {
                    let fitted = A::State::deserialize(self.fit(course.network, p, json!(state)));
                    *state = fitted.unwrap_or_else(|_| self.0.clean[p].clone());
                }
            }
        })
    }

    fn fit(&self, network: &Network, p: usize, state: Json) -> Json {
        /// So many listed states are compared with it.
        const CANDIDATES: usize = 4096;
        let setup = &self.0;
        let is_valid = |state: A::State| setup.validate_at(network, p, &state).is_ok();
        let fits = |state: &Json| setup.decode(p, state).is_ok_and(is_valid);
        let are_few = |count: u128| count <= CANDIDATES as u128;
        let candidates = match &setup.states {
            _ if fits(&state) => return state,
            States::Listed(lists) => encode(&lists[p][..lists[p].len().min(CANDIDATES)]),
            States::Typed(own) if own.count(p).is_some_and(are_few) => {
                encode(&own.list(network, p))
            }
            _ => return with_fields_that_fit(json!(setup.clean[p]), &state, &fits),
        };
        nearest(candidates, &state)
    }
}

fn nearest(candidates: Vec<Json>, wanted: &Json) -> Json {
    let rated = candidates.into_iter().map(|candidate| (distance(&candidate, wanted), candidate));
    rated.min_by(|a, b| a.0.total_cmp(&b.0)).expect("no list is empty").1
}

/// 0 for equal values, and up to 1 for each number, flag or word in which they differ.
fn distance(a: &Json, b: &Json) -> f64 {
    match (a, b, a.as_f64().zip(b.as_f64())) {
        (Json::Object(fields), Json::Object(_), _) => {
            fields.iter().map(|(name, field)| distance(field, &b[name])).sum()
        }
        (Json::Array(items), Json::Array(_), _) => {
            items.iter().enumerate().map(|(at, item)| distance(item, &b[at])).sum()
        }
        (.., Some((x, y))) => 1.0 - 1.0 / (1.0 + (x - y).abs()),
        _ => f64::from(a != b),
    }
}

/// `plain` with as many fields of `wanted` as keep it a state that `fits`.
fn with_fields_that_fit(plain: Json, wanted: &Json, fits: &dyn Fn(&Json) -> bool) -> Json {
    let fields = wanted.as_object().filter(|_| plain.is_object()).into_iter().flatten();
    fields.fold(plain, |kept, (name, value)| {
        let mut more = kept.clone();
        more[name] = value.clone();
        if fits(&more) { more } else { kept }
    })
}
