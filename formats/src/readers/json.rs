//! Node-link JSON, as networkx, D3 and vis.js write it.
//!
//! Values are handled as slices of the text: no tree is built, and every error has a line.

use std::{borrow::Cow, collections::HashMap};

use serde::de::IgnoredAny;

use crate::prelude::*;

pub(crate) fn read(text: &str) -> Result<Builder> {
    let text = &*without_python_floats(text);
    if let Err(error) = serde_json::from_str::<IgnoredAny>(text) {
        let cause = if error.is_eof() { "the JSON is cut short" } else { "malformed JSON" };
        bail!(at error.line(), "{cause}: {error}");
    }
    let root = text.trim();
    let (nodes, links, directed) = top_level(root).at(text, root)?;
    let mut reader = Reader { declares_nodes: nodes.is_some(), ..Reader::default() };
    for node in children(nodes.unwrap_or("[]")) {
        reader.add_node(node).at(text, node)?;
    }
    for link in children(links) {
        reader.add_link(link).at(text, link)?;
    }
    reader.graph.directed = directed;
    reader.graph.prefers_labels = reader.has_ids == Some(false);
    Ok(reader.graph)
}

/// Python writes `NaN` and `Infinity`, which JSON lacks. Outside strings they become `null`.
fn without_python_floats(text: &str) -> Cow<'_, str> {
    let (mut mended, mut copied) = (String::new(), 0);
    let (mut in_string, mut escaped) = (false, false);
    for (at, byte) in text.bytes().enumerate() {
        if in_string {
            (in_string, escaped) = (escaped || byte != b'"', !escaped && byte == b'\\');
        } else if byte == b'"' {
            in_string = true;
        } else if at >= copied
            && let Some(word) = ["NaN", "Infinity", "-Infinity"]
                .iter()
                .find(|word| text.as_bytes()[at..].starts_with(word.as_bytes()))
        {
            mended.extend([&text[copied..at], "null"]);
            copied = at + word.len();
        }
    }
    if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(mended + &text[copied..]) }
}

/// The list of nodes, if there is one, the list of links, and whether they are directed.
fn top_level(root: &str) -> Result<(Option<&str>, &str, bool)> {
    let [nodes, links, directed] =
        members(root, [&["nodes", "vertices"], &["links", "edges"], &["directed"]])?;
    let are_lists = [nodes, links].iter().flatten().all(|value| value.starts_with('['));
    let Some(links) = links.filter(|_| are_lists) else {
        bail!(
            r#"expected node-link JSON: an object with a list "nodes" and a list "links" or "edges""#
        )
    };
    Ok((nodes, links, directed == Some("true")))
}

#[derive(Default)]
struct Reader {
    graph: Builder,
    declares_nodes: bool,
    /// Whether nodes carry ids; without them, a node's id is its position.
    has_ids: Option<bool>,
    has_numeric_id: bool,
    /// The position of the node with each name, or `None` if several share it.
    by_name: HashMap<String, Option<usize>>,
}

impl Reader {
    fn add_node(&mut self, value: &str) -> Result<()> {
        let [id, name, label] = if value.starts_with('{') {
            members(value, [&["id"], &["name"], &["label"]])?
        } else {
            [Some(value), None, None]
        };
        if *self.has_ids.get_or_insert(id.is_some()) != id.is_some() {
            bail!(r#"some nodes have an "id" and some do not; give every node one"#);
        }
        let id = id.map_or_else(|| Ok(self.graph.ids.len().to_string()), name_of)?;
        self.has_numeric_id |= is_integer(&id);
        let node = self.graph.declare(&id)?;
        if let Some(name) = name.or(label).and_then(|name| name_of(name).ok()) {
            self.graph.label(node, &name);
            if self.has_ids == Some(false) {
                self.by_name.entry(name).and_modify(|shared| *shared = None).or_insert(Some(node));
            }
        }
        Ok(())
    }

    fn add_link(&mut self, value: &str) -> Result<()> {
        let ends = if value.starts_with('[') {
            let mut items = children(value);
            [items.next(), items.next()]
        } else {
            members(value, [&["source", "from"], &["target", "to"]])?
        };
        let [Some(from), Some(to)] = ends else {
            bail!(r#"this link needs both a "source" and a "target""#)
        };
        let (from, to) = (self.end(from)?, self.end(to)?);
        self.graph.edge(from, to)
    }

    fn end(&mut self, value: &str) -> Result<usize> {
        // D3 replaces the ends of a link with the node objects.
        let [id, index] = members(value, [&["id"], &["index"]])?;
        let value = id.or(index).unwrap_or(value);
        let name = name_of(value)?;
        if !self.declares_nodes {
            return self.graph.node(&name);
        }
        let position =
            value.parse().ok().filter(|&position: &usize| position < self.graph.ids.len());
        match (self.by_name.get(&name), position) {
            (Some(&Some(named)), _) if position.is_none_or(|position| position == named) => {
                Ok(named)
            }
            (Some(_), _) => {
                bail!(r#"{} could mean more than one node; give every node an "id""#, quote(&name))
            }
            (None, Some(position)) if !self.has_numeric_id => Ok(position),
            (None, _) => self.graph.declared(&name),
        }
    }
}

/// A string, a number, or a list, which is how networkx writes a tuple.
fn name_of(value: &str) -> Result<String> {
    match value.as_bytes().first() {
        Some(b'"') => {
            serde_json::from_str(value).map_err(|_| error!("a name is not valid Unicode"))
        }
        Some(b'[') => Ok(format!("({})", children(value).collect::<Vec<_>>().join(", "))),
        Some(b'-' | b'0'..=b'9') => Ok(value.to_owned()),
        _ => bail!("expected a string or a number to name a node, found {}", quote(value)),
    }
}

/// The value of each wanted key, given with its synonyms. Anything but an object has none.
fn members<'a, const N: usize>(
    object: &'a str,
    wanted: [&[&str]; N],
) -> Result<[Option<&'a str>; N]> {
    let mut values = [None; N];
    let mut items = children(if object.starts_with('{') { object } else { "{}" });
    while let (Some(key), Some(value)) = (items.next(), items.next()) {
        let key = key.trim_matches('"');
        let slot =
            wanted.iter().position(|names| names.iter().any(|n| n.eq_ignore_ascii_case(key)));
        if let Some(slot) = slot.filter(|&slot| values[slot].replace(value).is_some()) {
            bail!("this object has more than one key `{}`; keep one", wanted[slot].join("` or `"));
        }
    }
    Ok(values)
}

/// The items of a well-formed list, or the keys and values of an object in turn.
fn children(container: &str) -> impl Iterator<Item = &str> {
    let mut rest = &container[1..];
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([',', ':', ' ', '\t', '\n']);
        if rest.starts_with([']', '}']) {
            return None;
        }
        let mut stream = serde_json::Deserializer::from_str(rest).into_iter::<IgnoredAny>();
        stream.next()?.ok()?;
        let (child, after) = rest.split_at(stream.byte_offset());
        rest = after;
        Some(child)
    })
}
