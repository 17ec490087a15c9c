//! GML: nested lists of keys and values, of which only `graph`, `node` and `edge` matter.

use std::{borrow::Cow, mem::replace};

use super::{PendingEdge, SECOND_GRAPH, check_nesting, unescape, with_pending};
use crate::prelude::*;

/// Stands for a nested list where a value is expected.
const LIST: &str = "[";

#[derive(Default)]
struct Reader<'a> {
    rest: &'a str,
    /// The text from the latest token on, for errors.
    latest: &'a str,
    depth: usize,
    graph: Builder,
    edges: Vec<PendingEdge<'a>>,
}

pub(crate) fn read(text: &str) -> Result<Builder> {
    let mut reader = Reader { rest: text, latest: text, ..Reader::default() };
    reader.read_file().at(text, reader.latest)?;
    reader.graph.prefers_labels = true;
    with_pending(reader.graph, reader.edges, text)
}

impl<'a> Reader<'a> {
    fn read_file(&mut self) -> Result<()> {
        let mut found = false;
        while let Some((key, value)) = self.entry()? {
            match (key.to_ascii_lowercase().as_str(), value) {
                ("graph", LIST) if replace(&mut found, true) => bail!("{SECOND_GRAPH}"),
                ("graph", LIST) => self.read_graph()?,
                ("node" | "edge", LIST) => {
                    bail!("this {key} is outside `graph [ ... ]`; is there a `]` too many?")
                }
                _ => self.skip(value)?,
            }
        }
        if !found {
            bail!("there is no `graph [ ... ]` list");
        }
        Ok(())
    }

    fn read_graph(&mut self) -> Result<()> {
        while let Some((key, value)) = self.entry()? {
            let start = self.latest;
            match (key.to_ascii_lowercase().as_str(), value) {
                ("node", LIST) => {
                    let [id, label] = self.fields(["id", "label"])?;
                    self.latest = start;
                    let Some(id) = id else { bail!("this node has no `id`") };
                    let node = self.graph.declare(&id)?;
                    self.graph.label(node, &label.unwrap_or_default());
                }
                ("edge", LIST) => {
                    let [Some(from), Some(to)] = self.fields(["source", "target"])? else {
                        self.latest = start;
                        bail!("this edge needs both a `source` and a `target`");
                    };
                    self.edges.push(PendingEdge { ends: [from, to], start });
                }
                ("node" | "edge", _) => bail!("expected `[` after `{key}`, found {}", quote(value)),
                ("directed", "1") => self.graph.directed = true,
                _ => self.skip(value)?,
            }
        }
        Ok(())
    }

    /// Reads to the end of a node or an edge, keeping the values of two keys.
    fn fields(&mut self, keys: [&str; 2]) -> Result<[Option<Cow<'a, str>>; 2]> {
        let mut values = [None, None];
        while let Some((key, value)) = self.entry()? {
            if value == LIST && matches!(&*key.to_ascii_lowercase(), "node" | "edge") {
                bail!("this {key} is inside another node or edge; is a `]` missing above?");
            }
            match keys.iter().position(|wanted| wanted.eq_ignore_ascii_case(key)) {
                Some(index) if value != LIST => {
                    if values[index].replace(unescape(value.trim_matches('"'))).is_some() {
                        bail!("`{key}` is given twice");
                    }
                }
                _ => self.skip(value)?,
            }
        }
        Ok(values)
    }

    fn skip(&mut self, value: &str) -> Result<()> {
        let outside = self.depth - usize::from(value == LIST);
        while self.depth > outside {
            self.entry()?;
        }
        Ok(())
    }

    /// The next key and value of the current list, or `None` at its end.
    fn entry(&mut self) -> Result<Option<(&'a str, &'a str)>> {
        let key = match (self.token()?, self.depth) {
            (None, 0) => return Ok(None),
            (None, _) => bail!("the file ends inside a list; it is cut short, or a `]` is missing"),
            (Some("]"), 1..) => {
                self.depth -= 1;
                return Ok(None);
            }
            (Some(key), _) if key.starts_with(|c: char| c.is_alphabetic() || c == '_') => key,
            (Some(other), _) => bail!("expected a key, found {}", quote(other)),
        };
        let Some(value) = self.token()?.filter(|&value| value != "]") else {
            bail!(
                "the key {} has no value; the file is cut short, or text with spaces lacks quotes",
                quote(key)
            );
        };
        self.depth += usize::from(value == LIST);
        check_nesting(self.depth)?;
        Ok(Some((key, value)))
    }

    /// A bracket, a word, or a string with its quotes.
    fn token(&mut self) -> Result<Option<&'a str>> {
        self.rest = self.rest.trim_start();
        while is_comment(self.rest) {
            self.rest = self.rest.split_once('\n').unwrap_or_default().1.trim_start();
        }
        let Some(first) = self.rest.chars().next() else { return Ok(None) };
        self.latest = self.rest;
        let ends_word = |c: char| c.is_whitespace() || matches!(c, '[' | ']' | '"');
        let length = match first {
            '[' | ']' => 1,
            '"' => {
                2 + self.rest[1..].find('"').ok_or_else(|| error!("this quote is never closed"))?
            }
            _ => self.rest.find(ends_word).unwrap_or(self.rest.len()),
        };
        let (token, rest) = self.rest.split_at(length);
        self.rest = rest;
        Ok(Some(token))
    }
}
