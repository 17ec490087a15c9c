//! Splits a table into rows and fields.
//!
//! The `csv` crate is not used: it accepts a quote that is never closed, which would silently
//! swallow the rest of a file, and it cannot split on runs of white space.

use std::borrow::Cow;

use crate::prelude::*;

/// What people draw between two names, without a direction and with one.
const LINKS: [&str; 9] = ["--", "-", "---", "<->", "<-->", "<=>", "–", "—", "↔"];
const ARROWS: [&str; 7] = ["->", "-->", "=>", "<-", "<--", "→", "←"];

pub(crate) fn is_link(word: &str) -> bool {
    LINKS.contains(&word) || ARROWS.contains(&word)
}

const OTHER_QUOTES: [(char, char); 3] = [('\'', '\''), ('“', '”'), ('‘', '’')];
/// How far to look for a closing single quote, which keeps a row of apostrophes linear.
const LONGEST_NAME: usize = 200;

#[derive(Clone)]
pub(crate) struct Row<'a> {
    pub(crate) line: usize,
    /// Trimmed and unquoted; empty fields at the end are left out.
    pub(crate) fields: Vec<Cow<'a, str>>,
    /// The number of fields, empty ones included.
    pub(crate) width: usize,
    pub(crate) has_arrow: bool,
    pub(crate) text: &'a str,
}

impl Row<'_> {
    pub(crate) fn field(&self, column: usize) -> &str {
        self.fields.get(column).map_or("", |field| field)
    }

    pub(crate) fn ends(&self, columns: [usize; 2]) -> [&str; 2] {
        columns.map(|column| self.field(column))
    }

    pub(crate) fn is_weighted_pair(&self) -> bool {
        self.fields.get(2..).is_some_and(|rest| !rest.iter().any(|cell| is_word(cell)))
    }
}

/// The rows that are neither blank nor comments. It ends after an error.
#[derive(Clone)]
pub(crate) struct Rows<'a> {
    rest: &'a str,
    line: usize,
    /// `None` stands for any run of white space.
    separator: Option<char>,
}

/// The separator that a line such as Excel's `sep=;` announces.
pub(crate) fn announced_separator(text: &str) -> Option<char> {
    let mut characters = strip_keyword(text.strip_prefix('"').unwrap_or(text), "sep=")?.chars();
    characters.next().filter(|_| matches!(characters.next(), None | Some('\n' | '"')))
}

impl<'a> Iterator for Rows<'a> {
    type Item = Result<Row<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        while !self.rest.is_empty() {
            let line = self.line;
            let row = self.row().inspect_err(|_| self.rest = "");
            if !row.as_ref().is_ok_and(|row| row.fields.is_empty()) {
                return Some(row.on_line(line));
            }
        }
        None
    }
}

impl<'a> Rows<'a> {
    pub(super) fn new(text: &'a str, separator: Option<char>) -> Self {
        Self { rest: text, line: 1, separator }
    }

    pub(crate) fn splits_on_spaces(&self) -> bool {
        self.separator.is_none()
    }

    /// The first rows, from which the kind of table is judged.
    pub(crate) fn sample(&self) -> Result<Vec<Row<'a>>> {
        self.clone().take(1000).collect()
    }

    /// One line, split as these rows are.
    pub(crate) fn split<'t>(&self, line: &'t str) -> Option<Row<'t>> {
        Rows::new(line, self.separator).next()?.ok()
    }

    /// The last comment above the first row, without its sign.
    pub(crate) fn last_opening_comment(&self) -> Option<Row<'a>> {
        let (_, comment) = opening_comments(self.rest).last()?;
        self.split(comment.trim_start_matches(['#', '%', '/']))
    }

    fn row(&mut self) -> Result<Row<'a>> {
        let (line, start) = (self.line, self.rest);
        let visible = start.trim_start_matches(|c: char| c != '\n' && c.is_whitespace());
        // A spreadsheet puts quotes around a comment that holds the separator.
        let skipped = is_comment(visible)
            || visible.starts_with("\"# ")
            || announced_separator(visible).is_some();
        let mut fields = if skipped { Vec::new() } else { self.fields()? };
        self.rest = self.rest.split_once('\n').unwrap_or_default().1;
        let text = start[..start.len() - self.rest.len()].trim();
        self.line += 1 + text.matches('\n').count();
        // Between delimiters, a dash is rather a missing value.
        let has_link = fields.len() > 2
            && is_link(&fields[1])
            && (self.splits_on_spaces() || fields[1] != "-");
        let has_arrow = has_link && ARROWS.contains(&&*fields.remove(1));
        let width = fields.len();
        while fields.last().is_some_and(|field| field.is_empty()) {
            fields.pop();
        }
        Ok(Row { line, fields, width, has_arrow, text })
    }

    /// Reads up to the end of the row, or to a comment or attributes that run to its end.
    fn fields(&mut self) -> Result<Vec<Cow<'a, str>>> {
        let mut fields = Vec::new();
        loop {
            self.rest = self.skip_padding(self.rest);
            // networkx writes attributes as a Python dictionary.
            let is_dictionary = fields.len() >= 2 && self.rest.starts_with('{');
            if self.splits_on_spaces() && (ends_row(self.rest) || is_dictionary) {
                if is_dictionary && !self.rest.lines().next().unwrap_or_default().contains('}') {
                    bail!("a `{{` is not closed on this line; keep an edge's attributes on one");
                }
                return Ok(fields);
            }
            if fields.len() == MAX_COLUMNS {
                bail!("the row has more than the limit of {MAX_COLUMNS} columns");
            }
            fields.push(self.field()?);
            if let Some(separator) = self.separator {
                match self.skip_padding(self.rest).strip_prefix(separator) {
                    Some(rest) => self.rest = rest,
                    None => return Ok(fields),
                }
            }
        }
    }

    fn field(&mut self) -> Result<Cow<'a, str>> {
        if let Some(quoted) = self.rest.strip_prefix('"') {
            return self.double_quoted(quoted);
        }
        if let Some((name, rest)) = self.other_quoted() {
            self.rest = rest;
            return Ok(Cow::Borrowed(name));
        }
        let is_end = |c: char| {
            self.separator.map_or(c.is_whitespace(), |separator| c == separator || c == '\n')
        };
        let field = &self.rest[..self.rest.find(is_end).unwrap_or(self.rest.len())];
        // "b # backup link" has a comment, but "Room # 5" does not.
        let is_remark = |&at: &usize| !field[at + 3..].starts_with(|c: char| c.is_ascii_digit());
        let comment = field.find(" # ").filter(is_remark);
        let (field, rest) = self.rest.split_at(comment.unwrap_or(field.len()));
        self.rest = rest;
        Ok(Cow::Borrowed(field.trim()))
    }

    fn double_quoted(&mut self, inside: &'a str) -> Result<Cow<'a, str>> {
        let mut quotes = inside.match_indices('"').map(|(at, _)| at);
        let end = loop {
            match quotes.next() {
                Some(at) if inside[at + 1..].starts_with('"') => quotes.next(),
                Some(at) => break at,
                None => bail!("a quote is never closed; is the file cut short?"),
            };
        };
        let name = inside[..end].trim().replace("\"\"", "\"");
        self.rest = &inside[end + 1..];
        if !self.ends_field(self.rest) {
            bail!(
                "text follows the closing quote of {}; write a quote inside a name as \"\"",
                quote(&name)
            );
        }
        Ok(Cow::Owned(name))
    }

    /// Single and curly quotes count only if they close on the same line, at the end of a field.
    fn other_quoted(&self) -> Option<(&'a str, &'a str)> {
        let &(open, close) = OTHER_QUOTES.iter().find(|(open, _)| self.rest.starts_with(*open))?;
        let inside = &self.rest[open.len_utf8()..];
        let (end, _) =
            inside.char_indices().take(LONGEST_NAME).find(|&(_, c)| c == close || c == '\n')?;
        let (name, rest) = inside.split_at(end);
        Some((name, rest.strip_prefix(close).filter(|rest| self.ends_field(rest))?))
    }

    fn ends_field(&self, text: &str) -> bool {
        let next = self.skip_padding(text);
        ends_row(next) || self.separator.map_or(next.len() < text.len(), |c| next.starts_with(c))
    }

    fn skip_padding<'t>(&self, text: &'t str) -> &'t str {
        text.trim_start_matches(|c: char| {
            c.is_whitespace() && c != '\n' && Some(c) != self.separator
        })
    }
}

fn ends_row(text: &str) -> bool {
    text.is_empty() || text.starts_with('\n') || is_comment(text)
}
