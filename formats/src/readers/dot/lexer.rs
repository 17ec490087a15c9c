//! The tokens of the DOT language.

use std::{borrow::Cow, fmt};

use crate::prelude::*;

const KEYWORDS: [&str; 6] = ["strict", "graph", "digraph", "subgraph", "node", "edge"];
const SYMBOLS: [&str; 10] = ["--", "->", "{", "}", "[", "]", ";", ",", "=", ":"];

#[derive(Clone, Default, PartialEq)]
pub(super) enum Token<'a> {
    Name(Cow<'a, str>),
    /// A symbol, or a keyword in lower case.
    Fixed(&'static str),
    #[default]
    End,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Name(name) => f.write_str(&quote(name)),
            Self::Fixed(text) => write!(f, "`{text}`"),
            Self::End => f.write_str("the end of the file; is it cut short?"),
        }
    }
}

#[derive(Default)]
pub(super) struct Lexer<'a> {
    pub(super) rest: &'a str,
    /// The text from the latest token or comment on, for errors.
    pub(super) latest: &'a str,
}

impl<'a> Lexer<'a> {
    pub(super) fn next(&mut self) -> Result<Token<'a>> {
        let Some(rest) = skip_trivia(self.rest) else {
            self.latest = self.rest.trim_start();
            bail!("a `/*` comment is never closed");
        };
        self.rest = rest;
        let Some(first) = rest.chars().next() else { return Ok(Token::End) };
        self.latest = rest;
        if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| rest.starts_with(symbol)) {
            self.take(symbol.len());
            return Ok(Token::Fixed(symbol));
        }
        match first {
            '"' => self.joined_strings().map(|name| Token::Name(Cow::Owned(name))),
            '<' => self.html().map(|name| Token::Name(Cow::Borrowed(name))),
            _ => self.word(first),
        }
    }

    fn take(&mut self, length: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(length);
        self.rest = rest;
        taken
    }

    fn word(&mut self, first: char) -> Result<Token<'a>> {
        let sign = usize::from(first == '-');
        let length =
            self.rest[sign..].find(|c| !is_word_character(c)).unwrap_or(self.rest.len() - sign);
        if length == 0 {
            bail!("unexpected {first:?}; a name that holds it needs straight double quotes");
        }
        let word = self.take(sign + length);
        let body = &word[sign..];
        let is_numeral =
            body.bytes().all(|b| b.is_ascii_digit() || b == b'.') && body.parse::<f64>().is_ok();
        let is_identifier = sign == 0 && !first.is_ascii_digit() && !word.contains('.');
        // Graphviz would split `10.0.0.1`, `2a` or `sw-1` into several nodes.
        let runs_on =
            self.rest.strip_prefix('-').is_some_and(|after| after.starts_with(is_word_character));
        if runs_on || !(is_numeral || is_identifier) {
            bail!("the name that starts with {} needs double quotes", quote(word));
        }
        let keyword = KEYWORDS.into_iter().find(|keyword| keyword.eq_ignore_ascii_case(word));
        Ok(keyword.map_or(Token::Name(Cow::Borrowed(word)), Token::Fixed))
    }

    /// One quoted string, or several joined by `+`.
    fn joined_strings(&mut self) -> Result<String> {
        let mut name = String::new();
        loop {
            let mut characters = self.rest[1..].chars();
            loop {
                match characters.next() {
                    Some('"') => break,
                    Some('\\') => match characters.next() {
                        Some('"') => name.push('"'),
                        Some('\n') | None => {}
                        Some(other) => name.extend(['\\', other]),
                    },
                    Some(other) => name.push(other),
                    None => bail!("this quote is never closed"),
                }
            }
            self.rest = characters.as_str();
            match skip_trivia(self.rest).and_then(|rest| skip_trivia(rest.strip_prefix('+')?)) {
                Some(next) if next.starts_with('"') => self.rest = next,
                _ => return Ok(name),
            }
        }
    }

    fn html(&mut self) -> Result<&'a str> {
        let mut depth = 0;
        let end = self.rest.bytes().position(|byte| {
            depth += i64::from(byte == b'<') - i64::from(byte == b'>');
            depth == 0
        });
        let end = end.ok_or_else(|| error!("this `<` is never closed"))?;
        Ok(&self.take(end + 1)[1..end])
    }
}

/// Curly quotes and long dashes are a word processor's doing, not parts of a name.
fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric()
        || matches!(c, '_' | '.')
        || !(c.is_ascii() || c.is_whitespace() || "“”–—".contains(c))
}

/// The text after white space and comments, or `None` if a comment is never closed.
pub(crate) fn skip_trivia(mut text: &str) -> Option<&str> {
    loop {
        text = text.trim_start();
        if let Some(comment) = text.strip_prefix("/*") {
            text = comment.split_once("*/")?.1;
        } else if text.starts_with('#') || text.starts_with("//") {
            text = text.split_once('\n').unwrap_or_default().1;
        } else {
            return Some(text);
        }
    }
}
