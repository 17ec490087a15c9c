//! The state of a process or a link, whatever the algorithm.

use std::{
    any::Any,
    cmp::Ordering,
    fmt::{self, Debug},
    hash::{Hash, Hasher},
    sync::Arc,
};

use kgroup_core::LocalState;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};
use serde_json::{Value as Json, json};

/// The keys of a link's state in JSON.
pub(super) const COPY: &str = "copy";
pub(super) const IN_FLIGHT: &str = "in_flight";

trait AnyState: Any + Debug + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
    fn feed(&self, hasher: &mut dyn Hasher);
    fn json(&self) -> Json;
}

impl<S: LocalState> AnyState for S {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }

    fn feed(&self, mut hasher: &mut dyn Hasher) {
        self.hash(&mut hasher);
    }

    fn json(&self) -> Json {
        json!(self)
    }
}

/// The state of a process, or a copy of one.
#[derive(Clone)]
pub struct Value(Arc<dyn AnyState>);

impl Value {
    pub(super) fn new(state: impl LocalState) -> Self {
        Self(Arc::new(state))
    }

    pub(super) fn get<S: LocalState>(&self) -> &S {
        (&*self.0 as &dyn Any).downcast_ref().expect("one algorithm makes all values")
    }

    pub(super) fn json(&self) -> Json {
        AnyState::json(&*self.0)
    }
}

impl PartialEq for Value {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || AnyState::equals(&*self.0, &*other.0)
    }
}

impl Eq for Value {}

impl Hash for Value {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        AnyState::feed(&*self.0, hasher);
    }
}

/// stateright wants its messages ordered.
impl Ord for Value {
    fn cmp(&self, other: &Self) -> Ordering {
        self.json().to_string().cmp(&other.json().to_string())
    }
}

impl PartialOrd for Value {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Process(Value),
    /// The receiver's copy, and the messages on their way to it, oldest first.
    Link(Value, Vec<Value>),
}

impl Node {
    /// The state of a process, or the copy that a link has delivered.
    #[inline]
    pub(super) fn value(&self) -> &Value {
        let (Self::Process(value) | Self::Link(value, _)) = self;
        value
    }

    #[inline]
    pub(super) fn in_flight(&self) -> &[Value] {
        if let Self::Link(_, messages) = self { messages } else { &[] }
    }
}

impl Debug for Node {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Process(state) => state.fmt(f),
            Self::Link(copy, messages) => write!(f, "the copy {copy:?}, in flight {messages:?}"),
        }
    }
}

impl Serialize for Node {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let messages = Vec::from_iter(self.in_flight().iter().map(Value::json));
        match self {
            Self::Process(state) => state.json(),
            Self::Link(copy, _) => json!({ COPY: copy.json(), IN_FLIGHT: messages }),
        }
        .serialize(serializer)
    }
}

/// Only the algorithm knows the type of a value: see `Checkable::decode`.
impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Err(D::Error::custom("a state over links cannot be read without its algorithm"))
    }
}
