//! The one error type, and helpers for its wording.

use std::fmt;

/// Why a graph could not be read or used. It displays as one line: file, line, cause and remedy.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    pub(crate) file: Option<String>,
    pub(crate) line: Option<usize>,
    pub(crate) cause: String,
    /// Options that may settle the doubt. They are shown only once they have been tried.
    pub(crate) remedies: &'static [&'static str],
}

pub(crate) type Result<T> = std::result::Result<T, Error>;
/// What was dropped, skipped or assumed, one line each.
pub(crate) type Notices = Vec<String>;

impl Error {
    pub(crate) fn new(cause: impl Into<String>) -> Self {
        Self { file: None, line: None, cause: cause.into(), remedies: &[] }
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

/// Gives the error of a result its line, unless a more precise one is already known.
pub(crate) trait Locate {
    fn on_line(self, line: usize) -> Self;

    /// The line on which `part`, a slice of `text`, starts.
    fn at(self, text: &str, part: &str) -> Self;
}

impl<T> Locate for Result<T> {
    fn on_line(self, line: usize) -> Self {
        self.map_err(|error| Error { line: error.line.or(Some(line)), ..error })
    }

    fn at(self, text: &str, part: &str) -> Self {
        let offset = part.as_ptr().addr() - text.as_ptr().addr();
        self.or_else(|error| Err(error).on_line(line_at(text, offset)))
    }
}

/// An [`Error`] with a formatted cause; `at LINE,` in front gives it a line, and `try REMEDIES,`
/// the options that may help.
macro_rules! error {
    (at $line:expr, $($rest:tt)+) => { Error { line: Some($line), ..error!($($rest)+) } };
    (try $remedies:expr, $($rest:tt)+) => { Error { remedies: $remedies, ..error!($($rest)+) } };
    ($($cause:tt)+) => { Error::new(format!($($cause)+)) };
}

macro_rules! bail {
    ($($error:tt)+) => { return Err(error!($($error)+)) };
}
pub(crate) use {bail, error};

/// The user's text in quotes, shortened and with control characters escaped.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &text[..end]),
        None => format!("{text:?}"),
    }
}

/// The notice of a line that is taken for a title.
pub(crate) fn skipped(line: usize, title: &str) -> String {
    format!("skipped line {line}, {}, as a title", quote(title))
}

/// "1 node", "2 nodes".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The line, counted from 1, that holds the byte at `offset`.
pub(crate) fn line_at(text: &str, offset: usize) -> usize {
    1 + text.bytes().take(offset).filter(|&byte| byte == b'\n').count()
}
