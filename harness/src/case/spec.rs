//! How a file names an algorithm.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::{Map, Value as Json};

use crate::{Result, bail, output::joined};

/// The parameter that holds the text of a `.rules` file. No file can declare one of this name.
pub const RULES_TEXT: &str = "rules-text";

/// The name of an algorithm, and the values of its parameters.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Spec {
    pub name: String,
    #[serde(flatten)]
    pub params: Map<String, Json>,
}

impl Spec {
    /// With no parameters yet.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), params: Map::new() }
    }

    #[must_use]
    pub fn with(mut self, name: &str, value: impl Serialize) -> Self {
        self.params.insert(name.into(), serde_json::json!(value));
        self
    }

    /// The value of a parameter, if it has one.
    pub fn value(&self, name: &str) -> Option<&Json> {
        self.params.get(name).filter(|value| !value.is_null())
    }

    /// The text of its `.rules` file, if it has one.
    pub fn rules_text(&self) -> Option<&str> {
        self.value(RULES_TEXT)?.as_str()
    }

    /// The value of a parameter. One that has none reads as `None`.
    pub fn get<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        match (T::deserialize(self.value(name).unwrap_or(&Json::Null)), self.value(name)) {
            (Ok(value), _) => Ok(value),
            (Err(why), Some(_)) => bail!("parameter {name}: {why}"),
            (Err(_), None) => bail!("{} has no parameter {name}", self.name),
        }
    }

    /// The parameters that say something: not those with no value or an empty list, nor the text.
    pub(crate) fn settings(&self) -> Map<String, Json> {
        let is_empty =
            |value: &Json| value.is_null() || value.as_array().is_some_and(Vec::is_empty);
        let said = self.params.iter().filter(|&(name, it)| name != RULES_TEXT && !is_empty(it));
        said.map(|(name, value)| (name.clone(), value.clone())).collect()
    }

    /// Those, each with its value in words.
    pub fn facts(&self) -> Vec<(String, String)> {
        let word = |value: &Json| value.as_str().map_or_else(|| value.to_string(), Into::into);
        let fact = |(name, value)| match value {
            Json::Array(items) => (name, joined(items.iter().map(word), " ")),
            one => (name, word(&one)),
        };
        self.settings().into_iter().map(fact).collect()
    }

    /// Those, each as `name = value`.
    pub(crate) fn in_words(&self) -> Vec<String> {
        self.facts().iter().map(|(name, value)| format!("{name} = {value}")).collect()
    }
}
