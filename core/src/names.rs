//! Reading and printing the names of small enumerations.

/// A name that is not among the valid ones.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("unknown {kind} '{given}'; choose from: {valid}")]
pub struct UnknownName {
    kind: &'static str,
    given: String,
    valid: String,
}

impl UnknownName {
    /// Says that `given` names no `kind`, and lists what would.
    pub fn new<'a>(
        kind: &'static str,
        given: &str,
        valid: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        let valid = valid.into_iter().collect::<Vec<_>>().join(", ");
        Self { kind, given: given.escape_debug().to_string(), valid }
    }
}

/// Implements `Display` and `FromStr` for a type with `ALL` and `name`.
#[doc(hidden)]
#[macro_export]
macro_rules! named {
    ($type:ty, $kind:literal) => {
        impl std::fmt::Display for $type {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl std::str::FromStr for $type {
            type Err = $crate::UnknownName;

            fn from_str(name: &str) -> Result<Self, Self::Err> {
                let found = Self::ALL.iter().copied().find(|value| value.name() == name);
                let valid = Self::ALL.iter().map(|value| value.name());
                found.ok_or_else(|| Self::Err::new($kind, name, valid))
            }
        }
    };
}
