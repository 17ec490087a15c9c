//! The one error type, and helpers for its wording.

use std::fmt;

use crate::advice::Remedy;

/// Why a graph could not be read or used. It displays as one line: file, line, cause and remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    file: Option<String>,
    line: Option<usize>,
    cause: String,
    /// Options that may settle the doubt. They are shown only once they have been tried.
    pub(crate) remedies: &'static [Remedy],
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { file: None, line: None, cause: cause.into(), remedies: &[] }
    }

    pub(crate) fn with_remedies(self, remedies: &'static [Remedy]) -> Self {
        Self { remedies, ..self }
    }

    /// Adds what to do about it.
    pub(crate) fn advising(mut self, advice: &str) -> Self {
        let joint = if self.cause.ends_with('?') { " If not," } else { ";" };
        self.cause = format!("{}{joint} {advice}", self.cause);
        self
    }

    /// Sets the line, unless a more precise one is already known.
    pub(crate) fn on_line(mut self, line: usize) -> Self {
        self.line.get_or_insert(line);
        self
    }

    /// Adds a remark in brackets.
    pub(crate) fn noting(mut self, remark: &str) -> Self {
        self.cause = format!("{} ({remark})", self.cause);
        self
    }

    pub(crate) fn in_file(mut self, file: String) -> Self {
        self.file = Some(file);
        self
    }

    /// The line at fault, counted from 1, if one line is.
    pub fn line(&self) -> Option<usize> {
        self.line
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(file) = &self.file {
            write!(f, "{file}: ")?;
        }
        if let Some(line) = self.line {
            write!(f, "line {line}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}

/// Returns an [`Error`] with a formatted cause; `at LINE,` in front gives it a line, and
/// `try REMEDIES,` the options that may help.
macro_rules! bail {
    ($(at $line:expr,)? try $remedies:expr, $($cause:tt)+) => {
        return Err($crate::Error::new(format!($($cause)+)).with_remedies($remedies)$(.on_line($line))?)
    };
    (at $line:expr, $($cause:tt)+) => {
        return Err($crate::Error::new(format!($($cause)+)).on_line($line))
    };
    ($($cause:tt)+) => {
        return Err($crate::Error::new(format!($($cause)+)))
    };
}
pub(crate) use bail;

/// The user's text in quotes, shortened and with control characters escaped.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// "1 node", "2 nodes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The line, counted from 1, that holds the byte at `offset`.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
