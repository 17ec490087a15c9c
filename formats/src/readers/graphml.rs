//! GraphML. Nested graphs are flattened, and no entity of a DTD is expanded or fetched.

use std::borrow::Cow;

use xmlparser::{ElementEnd, Token, Tokenizer};

use super::{PendingEdge, SECOND_GRAPH, check_nesting, unescape, with_pending};
use crate::prelude::*;

const NAMESPACE: &str = "graphml.graphdrawing.org/xmlns";

/// What an open element means for the graph.
#[derive(Clone, Copy)]
enum Role {
    Root,
    Graph { directed: bool },
    Node(usize),
    Edge,
    Label(usize),
    Ignored,
}

#[derive(Default)]
struct Reader<'a> {
    graph: Builder,
    edges: Vec<PendingEdge<'a>>,
    open: Vec<(&'a str, Role)>,
    /// The start tag being read, until its `>`.
    tag: Option<&'a str>,
    prefix: &'a str,
    attributes: Vec<(&'a str, &'a str)>,
    /// The declarations in scope: the depth of their element, the prefix and the namespace.
    namespaces: Vec<(usize, &'a str, &'a str)>,
    root_namespace: &'a str,
    /// The slice of the text at which the latest tag starts.
    start: &'a str,
    label_key: Option<Cow<'a, str>>,
    label: String,
    has_graph: bool,
}

pub(crate) fn read(text: &str) -> Result<Builder> {
    // XML allows nothing before its declaration, but people leave blank lines there.
    let xml = text.trim_start();
    let mut reader = Reader::default();
    for token in Tokenizer::from(xml) {
        let token = token.map_err(|error| {
            let cause = error.to_string().replace(char::is_control, " ");
            let line = line_at(text, text.len() - xml.len()) + error.pos().row as usize - 1;
            error!(at line, "malformed or cut-off XML: {cause}")
        })?;
        if reader.tag.is_none() {
            reader.start = token.span().as_str();
        }
        reader.accept(token).at(text, reader.start)?;
    }
    if let Some(name) = reader.tag.or(reader.open.last().map(|&(name, _)| name)) {
        bail!(at text.lines().count(), "the file ends inside the element {}; is it cut short?", quote(name));
    }
    with_pending(reader.graph, reader.edges, text)
}

impl<'a> Reader<'a> {
    fn accept(&mut self, token: Token<'a>) -> Result<()> {
        match token {
            Token::EntityDeclaration { .. } => {
                bail!("XML entity declarations are not supported; write their text in place");
            }
            Token::ElementStart { prefix, local, .. } => {
                self.prefix = prefix.as_str();
                self.namespaces.retain(|&(depth, ..)| depth < self.open.len());
                self.tag = Some(local.as_str());
                self.attributes.clear();
            }
            Token::Attribute { prefix, local, value, .. } => {
                match (prefix.as_str(), local.as_str()) {
                    ("xmlns", declared) | (declared @ "", "xmlns") => {
                        self.namespaces.push((self.open.len(), declared, value.as_str()));
                    }
                    (prefix, name) if ["", self.prefix].contains(&prefix) => {
                        self.attributes.push((name, value.as_str()));
                    }
                    _ => {}
                }
            }
            Token::ElementEnd { end: ElementEnd::Close(_, name), .. } => self.close(&name)?,
            Token::ElementEnd { end, .. } => {
                let name = self.tag.take().unwrap_or_default();
                let role = self.enter(name)?;
                if end == ElementEnd::Open {
                    self.open.push((name, role));
                    check_nesting(self.open.len())?;
                }
            }
            Token::Text { text } if self.in_label() => self.label.push_str(&unescape(&text)),
            Token::Cdata { text, .. } if self.in_label() => self.label.push_str(&text),
            _ => {}
        }
        Ok(())
    }

    fn in_label(&self) -> bool {
        matches!(self.open.last(), Some((_, Role::Label(_))))
    }

    fn enter(&mut self, name: &str) -> Result<Role> {
        let parent = self.open.last().map(|&(_, role)| role);
        // An undeclared prefix stands for a namespace of its own.
        let declared = self.namespaces.iter().rfind(|&&(_, prefix, _)| prefix == self.prefix);
        let namespace = declared.map_or(self.prefix, |&(.., namespace)| namespace);
        if parent.is_none() {
            self.root_namespace = namespace;
        }
        let is_graphml = ["", self.root_namespace].contains(&namespace)
            || namespace.trim_end_matches("/graphml").ends_with(NAMESPACE);
        Ok(match (parent, name.to_ascii_lowercase().as_str()) {
            (None, "graphml") => Role::Root,
            (None, _) => bail!(
                "this is XML with the root {}, not GraphML; export the graph as GraphML",
                quote(name)
            ),
            (Some(Role::Ignored | Role::Label(_)), _) => Role::Ignored,
            _ if !is_graphml => Role::Ignored,
            (Some(Role::Root), "key") => {
                let is_label = self.is("attr.name", "label")?
                    || (self.label_key.is_none() && self.is("attr.name", "name")?);
                if is_label && !self.is("for", "edge")? && !self.is("for", "graph")? {
                    self.label_key = self.attribute("id")?;
                }
                Role::Ignored
            }
            (Some(Role::Root), "graph") if self.has_graph => bail!("{SECOND_GRAPH}"),
            (_, "graph") => {
                self.has_graph = true;
                Role::Graph { directed: self.is("edgedefault", "directed")? }
            }
            (Some(Role::Graph { .. }), "node") => {
                Role::Node(self.graph.declare(&self.required(name, "id")?)?)
            }
            (Some(Role::Graph { directed }), "edge") => {
                self.graph.directed |=
                    self.is("directed", "true")? || (directed && !self.is("directed", "false")?);
                let ends = [self.required(name, "source")?, self.required(name, "target")?];
                self.edges.push(PendingEdge { ends, start: self.start });
                Role::Edge
            }
            (_, "node" | "edge") => bail!("this <{name}> is not directly inside a <graph>"),
            (_, "hyperedge" | "locator") => {
                bail!("<{name}> is not supported; list plain nodes and edges")
            }
            (Some(Role::Node(node)), "data")
                if self.label_key.is_some() && self.attribute("key")? == self.label_key =>
            {
                Role::Label(node)
            }
            _ => Role::Ignored,
        })
    }

    fn close(&mut self, name: &str) -> Result<()> {
        let (opened, role) = self.open.pop().unwrap_or(("", Role::Ignored));
        if !opened.eq_ignore_ascii_case(name) {
            bail!("the end tag {} does not match the open element {}", quote(name), quote(opened));
        }
        if let Role::Label(node) = role {
            self.graph.label(node, std::mem::take(&mut self.label).trim());
        }
        Ok(())
    }

    fn attribute(&self, name: &str) -> Result<Option<Cow<'a, str>>> {
        let mut values = self.attributes.iter().filter(|(key, _)| key.eq_ignore_ascii_case(name));
        match (values.next(), values.next()) {
            (first, None) => Ok(first.map(|(_, value)| unescape(value))),
            _ => bail!("the attribute `{name}` is given twice"),
        }
    }

    fn is(&self, name: &str, expected: &str) -> Result<bool> {
        Ok(self.attribute(name)?.is_some_and(|value| value.eq_ignore_ascii_case(expected)))
    }

    fn required(&self, element: &str, name: &str) -> Result<Cow<'a, str>> {
        self.attribute(name)?.ok_or_else(|| error!("this <{element}> has no `{name}` attribute"))
    }
}
