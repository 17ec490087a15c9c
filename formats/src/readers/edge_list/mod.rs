//! Edge lists: one edge a row, from typed pairs to spreadsheets, SNAP and KONECT.
//!
//! Almost any text splits into rows of two words, so splitting proves nothing. A table is accepted
//! if every row has the same shape, the lines left out are no part of the graph ([`margins`]), and
//! no other reading fits as well ([`rivals`]).

mod declared;
mod margins;
mod rivals;

use declared::Declared;

use crate::prelude::*;
use crate::table::{self, Row, Rows, layout, layout::Layout, names};

struct Table<'a> {
    options: &'a ReadOptions,
    rows: Rows<'a>,
    layout: Layout,
    /// Titles and the header.
    above: &'a [Row<'a>],
    /// The first rows of edges.
    sample: &'a [Row<'a>],
    graph: Builder,
}

pub(crate) fn read(text: &str, options: &ReadOptions, trust: Trust) -> Result<Builder> {
    let rows = table::rows(text, options);
    let sample = rows.sample()?;
    let layout = layout::detect(&rows, &sample, options)?;
    let (above, sample) = sample.split_at(layout.above);
    let doubts_columns = options.columns.is_none() || trust == Trust::OnTrial;
    let mut table = Table { options, rows, layout, above, sample, graph: Builder::default() };
    let Some(first) = sample.first() else {
        margins::check_comments(text, &mut table)?;
        bail!("the file has no edges");
    };
    let declared = Declared::new(text);
    if doubts_columns && declared.counts.is_none() {
        rivals::check(&table, trust).on_line(first.line)?;
    }
    let mut body = table.rows.clone().skip(above.len()).peekable();
    while let Some(row) = body.next().transpose()? {
        // Joining two files repeats the header.
        if above.last().is_some_and(|header| header.fields == row.fields && header.width > 1) {
            continue;
        }
        table.add(&row, declared.bipartite).on_line(row.line)?;
        if doubts_columns {
            table.check_shape(&row, body.peek().is_none() && text.ends_with(row.text))?;
        }
    }
    if first.fields.len() > 2 && table.layout.named_width.is_none() && options.columns.is_none() {
        let [from, to] = table.layout.columns.map(|column| column + 1);
        let notice = format!("read columns {from} and {to} as the ends and ignored the rest");
        table.graph.notices.push(notice);
    }
    margins::check_comments(text, &mut table)?;
    if doubts_columns && options.header.is_none() && table.layout.named_width.is_none() {
        margins::check_first_edge(&mut table)?;
    }
    margins::check_top(&mut table, trust)?;
    names::settle(&mut table.graph, &table.rows)?;
    declared.apply(&mut table.graph)?;
    Ok(table.graph)
}

/// Whether the text is an edge list even if its file is named as something else: a header says so,
/// or several rows do. Only numbers may follow the ends, and only if `may_have_weights`.
pub(crate) fn is_evident(text: &str, options: &ReadOptions, may_have_weights: bool) -> bool {
    let rows = table::rows(text, options);
    let sample = rows.sample().unwrap_or_default();
    let Ok(layout) = layout::detect(&rows, &sample, options) else { return false };
    let body = &sample[layout.above..];
    let is_plain =
        |row: &Row| row.fields.len() == 2 || (may_have_weights && row.is_weighted_pair());
    let is_several = body.len() > 1 || (may_have_weights && !text.contains('|'));
    layout.named_width.is_some() || (layout.above < 2 && is_several && body.iter().all(is_plain))
}

impl Table<'_> {
    fn ends<'r>(&self, row: &'r Row) -> [&'r str; 2] {
        row.ends(self.layout.columns)
    }

    fn is_node(&self, name: &str) -> bool {
        self.graph.find(name).is_some()
    }

    fn add(&mut self, row: &Row, is_bipartite: bool) -> Result<()> {
        let ends = self.ends(row);
        if ends.contains(&"") {
            bail!(try AS_LISTS, "expected two node names, found {}; is a value missing, or the file cut short?", quote(row.text));
        }
        ends.iter().try_for_each(|name| names::check(name, row, self.options))?;
        let [from, to] = match is_bipartite {
            true => {
                [format!("L{}", ends[0]), format!("R{}", ends[1])].map(|id| self.graph.node(&id))
            }
            false => ends.map(|id| self.graph.node(id)),
        };
        self.graph.directed |= row.has_arrow;
        self.graph.edge(from?, to?)
    }

    /// Rows may differ in length only by numbers that are neither a part of a name nor a neighbour.
    fn check_shape(&self, row: &Row, lacks_line_end: bool) -> Result<()> {
        let first = &self.sample[0];
        let (short, long) = if row.width < first.width { (row, first) } else { (first, row) };
        // A weight may be missing here and there, but a first row alone without one holds counts.
        let allows_weights = || {
            let is_usual = self.sample[1..].iter().any(|row| row.width == first.width);
            self.options.columns.is_some() && long.width == 3 && is_usual
        };
        let could_be_a_name = |at: usize| {
            (is_word(long.field(at)) && (self.rows.splits_on_spaces() || !is_word(short.field(at))))
                || (is_integer(long.field(at)) && is_integer(long.field(1)) && !allows_weights())
        };
        let is_ragged = match self.layout.named_width {
            Some(2) if row.is_weighted_pair() => false,
            Some(width) => row.fields.len() > width && self.ends(row).into_iter().any(is_word),
            None => long.fields.len() > short.width && (2..long.width).any(could_be_a_name),
        };
        if is_ragged {
            let model = self.layout.named_width.and(self.above.last()).unwrap_or(first);
            let (found, expected) = (counted(row.fields.len(), "column"), model.fields.len());
            bail!(at row.line, try &["--adjacency-list", "--columns 1,2", "--header yes"], "{found}, but line {} has {expected}; quote names that hold the delimiter", model.line);
        } else if row.width < first.fields.len() && lacks_line_end {
            bail!(at row.line, "the last row has fewer columns than line {} and no line end; is the file cut short?", first.line);
        }
        Ok(())
    }
}
