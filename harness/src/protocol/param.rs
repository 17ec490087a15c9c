//! The parameters of an algorithm.

use std::sync::Arc;

use kgroup_core::{Id, Network};
use serde::de::DeserializeOwned;
use serde_json::Value as Json;

use crate::{Result, Spec, bail};

/// The parameter that holds the root's number among the processes.
pub const ROOT: &str = "root";

/// The parameter that lists, for each process, its neighbours in the order of its ports.
pub const PORTS: &str = "ports";

/// A network and the values of all parameters: what a [`Protocol`](crate::Protocol) is built for.
pub struct Setting<'a> {
    /// The graph and its identifiers.
    pub network: &'a Network,
    #[doc(hidden)]
    pub spec: &'a Spec,
}

impl Setting<'_> {
    /// The value of a declared parameter.
    pub fn param<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        self.spec.get(name)
    }

    /// The identifier of the root of a [`rooted`](crate::Protocol::rooted) protocol.
    pub fn root(&self) -> Result<Id> {
        let (root, n): (usize, _) = (self.param(ROOT)?, self.network.n());
        match self.network.ids().get(root) {
            Some(&id) => Ok(id),
            None => bail!("root {root} is not among the {n} processes, which count from 0"),
        }
    }
}

type Values = dyn Fn(&Network) -> Vec<Json> + Send + Sync;
type ReadList = fn(&[&str]) -> Result<Json>;

/// The values that a parameter takes when the user gives none.
#[derive(Clone)]
pub enum Usual {
    /// It then has none.
    Absent,
    /// It then has none, and the algorithm works one out by this formula.
    Formula(&'static str),
    Value(Json),
    /// The one value that it may have, which files carry and users cannot set.
    Constant(Json),
    /// A search takes each of these, fuzzing draws one, and other commands take the first.
    /// The text says which they are.
    Each(Arc<Values>, String),
}

#[derive(Clone)]
pub struct Param {
    pub name: &'static str,
    pub help: &'static str,
    pub usual: Usual,
    /// Its own long option and the name of that option's value, if it has one besides `--param`.
    pub flag: Option<(&'static str, &'static str)>,
    /// Reads a list, which may be given in several pieces.
    pub list: Option<ReadList>,
    /// Whether it is a number that shrinking may lower towards 1.
    pub shrinks: bool,
}

impl Param {
    pub fn new(name: &'static str, help: &'static str, usual: Usual) -> Self {
        Self { name, help, usual, flag: None, list: None, shrinks: false }
    }

    pub(crate) fn is_settable(&self) -> bool {
        !matches!(self.usual, Usual::Constant(_))
    }

    /// The value that these texts give it. Text that is no JSON is a string.
    pub(crate) fn parse(&self, texts: &[&str]) -> Result<Json> {
        match (self.list, texts, &self.usual) {
            (Some(list), ..) => list(texts),
            (_, [text], Usual::Value(Json::String(_))) => Ok((*text).into()),
            (_, [text], Usual::Value(Json::Bool(_))) if !["true", "false"].contains(text) => {
                bail!("parameter {}: {text:?} is neither true nor false", self.name)
            }
            (_, [text], _) => Ok(serde_json::from_str(text).unwrap_or_else(|_| (*text).into())),
            _ => bail!("the parameter {} is given more than once", self.name),
        }
    }

    /// Its values on `network`: the one in `given`, or else the usual ones.
    pub(crate) fn values(&self, given: &Spec, network: &Network) -> Vec<Json> {
        match (given.value(self.name), &self.usual) {
            (Some(one), _) | (None, Usual::Value(one) | Usual::Constant(one)) => vec![one.clone()],
            (None, Usual::Each(values, _)) => values(network),
            (None, Usual::Absent | Usual::Formula(_)) => Vec::new(),
        }
    }
}
