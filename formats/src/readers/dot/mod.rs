//! Graphviz DOT. Attributes and ports are skipped; subgraphs are flattened.
//!
//! `graphviz-rust` and `dot-parser` are not used: they split `10.0.0.1` silently and reject `é`.

mod lexer;

use std::{borrow::Cow, collections::HashMap, ops::Range};

pub(crate) use lexer::skip_trivia;
use lexer::{Lexer, Token};

use super::{SECOND_GRAPH, check_nesting};
use crate::prelude::*;

/// Stretches of [`Parser::mentions`]; a subgraph that is opened again has several.
type Stretches = Vec<Range<usize>>;

/// One side of an edge operator.
enum Operand {
    Nodes(Range<usize>),
    Subgraph(usize),
}

#[derive(Default)]
struct Parser<'a> {
    lexer: Lexer<'a>,
    token: Token<'a>,
    graph: Builder,
    /// Every node named so far, in order, so that nested subgraphs share their storage.
    mentions: Vec<u32>,
    subgraphs: Vec<Stretches>,
    /// Subgraphs by parent and name.
    named: HashMap<(Option<usize>, Cow<'a, str>), usize>,
    /// Mentions visited in subgraphs used as ends of edges; a short file can ask for very many.
    expanded: usize,
}

pub(crate) fn read(text: &str) -> Result<Builder> {
    let mut parser = Parser { lexer: Lexer { rest: text, latest: text }, ..Parser::default() };
    parser.file().at(text, parser.lexer.latest)?;
    Ok(parser.graph)
}

impl<'a> Parser<'a> {
    fn file(&mut self) -> Result<()> {
        self.advance()?;
        self.eat("strict")?;
        self.graph.directed = self.eat("digraph")?;
        if !self.graph.directed {
            self.expect("graph")?;
        }
        self.optional_name()?;
        self.block(None, 0)?;
        self.eat(";")?;
        match &self.token {
            Token::End => Ok(()),
            Token::Fixed("strict" | "graph" | "digraph") => bail!("{SECOND_GRAPH}"),
            other => bail!("found {other} after the closing brace of the graph"),
        }
    }

    fn block(&mut self, subgraph: Option<usize>, depth: usize) -> Result<()> {
        check_nesting(depth)?;
        self.expect("{")?;
        while !self.eat("}")? {
            if self.eat("graph")? || self.eat("node")? || self.eat("edge")? {
                if self.token != Token::Fixed("[") {
                    bail!(
                        "expected `[` after a keyword; a node called graph, node or edge needs double quotes"
                    );
                }
                self.skip_attributes()?;
            } else if !self.eat(";")? {
                self.statement(subgraph, depth)?;
            }
        }
        Ok(())
    }

    fn statement(&mut self, parent: Option<usize>, depth: usize) -> Result<()> {
        let first = self.optional_name()?;
        if first.is_some() && self.eat("=")? {
            return self.name().map(drop);
        }
        let mut left = self.operand(first, parent, depth)?;
        while let Token::Fixed(operator @ ("--" | "->")) = self.token {
            if (operator == "->") != self.graph.directed {
                bail!(
                    "a `graph` joins nodes with `--` and a `digraph` with `->`, but this one uses `{operator}`"
                );
            }
            self.advance()?;
            let first = self.optional_name()?;
            let right = self.operand(first, parent, depth)?;
            self.join(&left, &right)?;
            left = right;
        }
        self.skip_attributes()
    }

    /// A list of nodes, if its first name has been read, or else a subgraph.
    fn operand(
        &mut self,
        first: Option<Cow<'a, str>>,
        parent: Option<usize>,
        depth: usize,
    ) -> Result<Operand> {
        let start = self.mentions.len();
        let Some(mut name) = first else { return self.subgraph(parent, depth) };
        loop {
            self.mentions.push(self.graph.node(&name)? as u32);
            while self.eat(":")? {
                self.name()?;
            }
            if !self.eat(",")? {
                return Ok(Operand::Nodes(start..self.mentions.len()));
            }
            name = self.name()?;
        }
    }

    fn subgraph(&mut self, parent: Option<usize>, depth: usize) -> Result<Operand> {
        if !matches!(self.token, Token::Fixed("subgraph" | "{")) {
            bail!("expected a node, a subgraph or `}}`, found {}", self.token);
        }
        let name = if self.eat("subgraph")? { self.optional_name()? } else { None };
        let fresh = self.subgraphs.len();
        let subgraph =
            name.map_or(fresh, |name| *self.named.entry((parent, name)).or_insert(fresh));
        if subgraph == fresh {
            if fresh == MAX_NODES {
                bail!("the graph has more than the limit of {fresh} subgraphs");
            }
            self.subgraphs.push(Stretches::new());
        }
        let start = self.mentions.len();
        self.block(Some(subgraph), depth + 1)?;
        if start < self.mentions.len() {
            self.subgraphs[subgraph].push(start..self.mentions.len());
        }
        Ok(Operand::Subgraph(subgraph))
    }

    fn join(&mut self, left: &Operand, right: &Operand) -> Result<()> {
        let (left, right) = (self.members(left)?, self.members(right)?);
        check_edge_count(left.len().saturating_mul(right.len()))?;
        for &from in &left {
            for &to in &right {
                self.graph.edge(from as usize, to as usize)?;
            }
        }
        Ok(())
    }

    fn members(&mut self, operand: &Operand) -> Result<Vec<u32>> {
        let stretches = match operand {
            Operand::Nodes(range) => return Ok(self.mentions[range.clone()].to_vec()),
            Operand::Subgraph(subgraph) => &self.subgraphs[*subgraph],
        };
        let mut nodes: Vec<u32> =
            stretches.iter().flat_map(|range| &self.mentions[range.clone()]).copied().collect();
        self.expanded += nodes.len();
        check_edge_count(self.expanded / 2)?;
        nodes.sort_unstable();
        nodes.dedup();
        Ok(nodes)
    }

    fn skip_attributes(&mut self) -> Result<()> {
        while self.eat("[")? {
            while !self.eat("]")? {
                match &self.token {
                    Token::Name(_) | Token::Fixed("," | ";" | "=") => self.advance()?,
                    other => bail!("expected an attribute or `]`, found {other}"),
                }
            }
        }
        Ok(())
    }

    fn advance(&mut self) -> Result<()> {
        self.token = self.lexer.next()?;
        Ok(())
    }

    fn eat(&mut self, fixed: &'static str) -> Result<bool> {
        let found = self.token == Token::Fixed(fixed);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    fn expect(&mut self, fixed: &'static str) -> Result<()> {
        if !self.eat(fixed)? {
            bail!("expected `{fixed}`, found {}", self.token);
        }
        Ok(())
    }

    fn optional_name(&mut self) -> Result<Option<Cow<'a, str>>> {
        let Token::Name(name) = &mut self.token else { return Ok(None) };
        let name = std::mem::take(name);
        self.advance()?;
        Ok(Some(name))
    }

    fn name(&mut self) -> Result<Cow<'a, str>> {
        self.optional_name()?.ok_or_else(|| error!("expected a name, found {}", self.token))
    }
}
