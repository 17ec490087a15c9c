//! Edge lists: one edge a row, from hand-typed pairs to spreadsheets, SNAP and KONECT.

mod declared;
mod delimiter;
mod integers;
mod layout;
mod lookalikes;
mod rows;

use declared::Declared;
use layout::Layout;
use rows::{Row, Rows};

use crate::builder::Builder;
use crate::error::{Result, bail, counted, quote};
use crate::options::ReadOptions;

struct Reader<'a> {
    options: &'a ReadOptions,
    layout: Layout<'a>,
    declared: Declared,
    graph: Builder,
}

pub(crate) fn read(text: &str, options: &ReadOptions) -> Result<Builder> {
    let rows = Rows::new(text, options.delimiter.unwrap_or_else(|| delimiter::detect(text)));
    let checks_shape = options.columns.is_none() && !options.adjacency_list;
    if checks_shape {
        lookalikes::refuse_matrix(&rows)?;
    }
    let layout = layout::detect(&rows, options)?;
    let mut reader =
        Reader { options, layout, declared: Declared::new(text), graph: Builder::default() };
    let mut body = rows.clone().skip(reader.layout.preamble.len());
    let Some(first) = body.next().transpose()? else { bail!("the file has no edges") };
    reader.add(&first).map_err(|error| error.on_line(first.line))?;
    let mut last = None;
    for row in body {
        let row = row?;
        reader.add(&row).map_err(|error| error.on_line(row.line))?;
        if checks_shape && !reader.layout.is_named {
            lookalikes::refuse_ragged(&row, &first, rows.splits_on_spaces())
                .map_err(|error| error.on_line(row.line))?;
        }
        last = Some(row);
    }
    if let Some(last) = last
        .filter(|last| checks_shape && last.width < first.fields.len() && text.ends_with(last.text))
    {
        bail!(at last.line, "the last row has fewer columns than line {} and no line end; is the file cut short?", first.line);
    }
    if checks_shape && options.header.is_none() && reader.layout.preamble.is_empty() {
        lookalikes::refuse_count_row(&first, &reader.graph)?;
    }
    lookalikes::refuse_commented_node(text, &reader.graph)?;
    reader.check_preamble()?;
    if checks_shape && reader.layout.preamble.is_empty() && rows.splits_on_spaces() {
        lookalikes::refuse_nodes_in_later_columns(&rows, &reader.graph)?;
    }
    integers::settle(&mut reader.graph, &rows, reader.layout.columns)?;
    reader.finish(&first)
}

impl Reader<'_> {
    fn add(&mut self, row: &Row) -> Result<()> {
        self.graph.directed |= row.has_arrow;
        if self.options.adjacency_list {
            let from = self.node(row.field(0).trim_end_matches(':'), 0, row)?;
            for name in row.fields[1..].iter().filter(|name| !name.is_empty()) {
                let to = self.node(name, 1, row)?;
                self.graph.edge(from, to)?;
            }
            return Ok(());
        }
        if let Some(header) = self.layout.preamble.last().filter(|_| self.layout.is_named) {
            if row.fields == header.fields {
                // Joining two files repeats the header.
                return Ok(());
            }
            // A surplus number is an unnamed weight; surplus text is part of a name that was split.
            let surplus = row.fields.get(header.width..).unwrap_or_default();
            let is_split = row.fields.len() > header.width
                && (header.width > 2 || surplus.iter().any(|field| super::number(field).is_none()))
                && self
                    .layout
                    .columns
                    .iter()
                    .any(|&column| super::number(row.field(column)).is_none());
            if is_split && self.options.columns.is_none() {
                let columns = counted(row.fields.len(), "column");
                bail!(
                    "{columns}, but the header has {}; quote names that hold the delimiter, or pass --columns",
                    header.width
                );
            }
        }
        let [from, to] = self.layout.columns.map(|column| row.field(column));
        let (from, to) = (self.node(from, 0, row)?, self.node(to, 1, row)?);
        self.graph.edge(from, to)
    }

    fn node(&mut self, name: &str, side: usize, row: &Row) -> Result<usize> {
        if name.is_empty() {
            bail!(
                "expected two node names, found {}; if the row is whole, pass --adjacency-list for nodes without edges, or --delimiter or --columns",
                quote(row.text)
            );
        }
        if name.contains('\n') {
            bail!(
                "the name {} runs over the end of the line; is a closing quote missing?",
                quote(name)
            );
        }
        if self.options.delimiter.is_none() {
            lookalikes::refuse_stray_punctuation(name, row)?;
        }
        if self.declared.bipartite {
            return self.graph.node(&format!("{}{name}", ["L", "R"][side]));
        }
        self.graph.node(name)
    }

    /// What was skipped for lying above a header must not look like an edge after all.
    fn check_preamble(&self) -> Result<()> {
        let Some(header) = self.layout.preamble.last().filter(|_| self.layout.is_named) else {
            return Ok(());
        };
        let is_node = |row: &Row, column: usize| self.graph.find(row.field(column)).is_some();
        let is_edge = |row: &&Row| {
            row.fields.len() == header.fields.len()
                && self.layout.columns.iter().any(|&column| is_node(row, column))
        };
        match self.layout.preamble.iter().find(is_edge) {
            Some(row) if self.options.header.is_none() => bail!(
                at row.line,
                "{} names a node, but line {} looks like a header; pass --header yes or --header no",
                quote(row.text),
                header.line
            ),
            _ => Ok(()),
        }
    }

    fn finish(mut self, first: &Row) -> Result<Builder> {
        let Layout { preamble, is_named, .. } = &self.layout;
        let notices = &mut self.graph.notices;
        for row in &preamble[..preamble.len() - usize::from(*is_named)] {
            notices.push(format!(
                "skipped line {}, {}, as a title or header",
                row.line,
                quote(row.text)
            ));
        }
        if first.fields.len() > 2
            && !is_named
            && self.options.columns.is_none()
            && !self.options.adjacency_list
        {
            notices.push(
                "read columns 1 and 2 as the ends and ignored the rest; --columns chooses others"
                    .into(),
            );
        }
        if self.declared.bipartite {
            notices.push("bipartite: nodes of the first column are named L1, L2, ..., those of the second R1, R2, ...".into());
        }
        self.graph.directed |= self.declared.directed;
        self.declared.check(&mut self.graph)?;
        Ok(self.graph)
    }
}
