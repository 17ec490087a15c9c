//! What processes and links may start with: a link, with any states of its sender.

use kgroup_core::{Network, Rng, RuleError, derive_seed, seeded};
use rand::Rng as _;
use rustc_hash::FxHashSet;
use serde_json::Value as Json;

use super::node::{COPY, IN_FLIGHT, Node, Value};
use super::{Linked, cases::overlaid};
use crate::protocol::Typed;

const MAX_LISTED: usize = 1 << 22;

/// The states that a search takes if the algorithm lists none.
pub(super) const FEW: &str = "a few starts, in which each process and copy is clean or has one \
    state drawn with seed 1";

impl Linked {
    fn values(&self, p: usize) -> Vec<Value> {
        let drawn = || self.base.random(p, &mut seeded(derive_seed(1, &[p as u64])));
        self.base.list(p).unwrap_or_else(|| vec![self.clean[p].clone(), drawn()])
    }

    /// The state that `json` gives a process or a link, if it may start in it.
    pub(crate) fn node(&self, node: usize, json: &Json) -> Result<Node, String> {
        let Some(link) = self.network.ends(node) else {
            return self.base.decode(node, json).map(Node::Process);
        };
        let (capacity, keys) = (self.links.capacity(), json.as_object().map(|it| it.len()));
        let decode = |json| self.decode_heard(link, json);
        match (json.get(COPY), json[IN_FLIGHT].as_array(), keys) {
            (Some(copy), Some(messages), Some(2)) if messages.len() <= capacity => Ok(Node::Link(
                decode(copy)?,
                messages.iter().map(decode).collect::<Result<_, _>>()?,
            )),
            _ => Err(format!("a link has a {COPY}, and a list {IN_FLIGHT} of at most {capacity}")),
        }
    }

    /// A copy or a message, which has just the variables that the receiver reads.
    fn decode_heard(&self, link: (usize, usize), json: &Json) -> Result<Value, String> {
        let whole = overlaid(self.clean[link.0].json(), json, self.is_partial);
        let heard = self.base.heard(link, &self.base.decode(link.0, &whole)?);
        let names =
            |json: &Json| json.as_object().map(|it| FxHashSet::from_iter(it.keys().cloned()));
        match heard.json() {
            due if !self.is_partial || names(&due) == names(json) => Ok(heard),
            due => Err(format!("{json} must have the variables that are read, as {due} has")),
        }
    }
}

impl Typed<Node> for Linked {
    fn count(&self, _: usize) -> Option<u128> {
        None
    }

    fn list(&self, _: &Network, node: usize) -> Vec<Node> {
        let Some(link) = self.network.ends(node) else {
            return self.values(node).into_iter().map(Node::Process).collect();
        };
        let (mut values, mut seen) = (Vec::new(), FxHashSet::default());
        values.extend(self.values(link.0).iter().map(|state| self.base.heard(link, state)));
        values.retain(|value| seen.insert(value.clone()));
        // Messages that can say only one thing change nothing.
        let capacity = if values.len() > 1 { self.links.capacity() } else { 0 };
        if values.len().saturating_pow(capacity as u32 + 1) > MAX_LISTED {
            RuleError::raise("a link has too many states to search them all; try `fuzz`");
        }
        let mut states = Vec::from_iter(values.iter().map(|copy| Node::Link(copy.clone(), vec![])));
        let mut next = 0;
        while let Some(state) = states.get(next).filter(|it| it.in_flight().len() < capacity) {
            let (copy, before) = (state.value().clone(), state.in_flight().to_vec());
            let longer = |last: &Value| [&before[..], std::slice::from_ref(last)].concat();
            states.extend(values.iter().map(|last| Node::Link(copy.clone(), longer(last))));
            next += 1;
        }
        states
    }

    fn plainest(&self, node: usize) -> Node {
        match self.network.ends(node) {
            Some(link) => Node::Link(self.base.heard(link, &self.clean[link.0]), Vec::new()),
            None => Node::Process(self.clean[node].clone()),
        }
    }

    fn random(&self, node: usize, rng: &mut Rng) -> Node {
        let Linked { base, network, links, .. } = self;
        let Some(link) = network.ends(node) else { return Node::Process(base.random(node, rng)) };
        let count = rng.random_range(0..=links.capacity());
        let mut draw = || base.heard(link, &base.random(link.0, rng));
        let copy = draw();
        let is_read = !self.is_partial || copy.json() != serde_json::json!({});
        Node::Link(copy, (0..count).filter(|_| is_read).map(|_| draw()).collect())
    }

    fn check(&self, node: usize, state: &Node) -> Result<(), String> {
        self.node(node, &serde_json::json!(state)).map(drop)
    }

    fn decode(&self, node: usize, json: &Json) -> Option<Result<Node, String>> {
        Some(self.node(node, json))
    }
}
