//! Edge lists: one edge a row, from typed pairs to spreadsheets, SNAP and KONECT.
//!
//! Almost any text splits into rows of two words. So whatever the reader leaves out must be
//! accounted for: [`skipped`] looks at the lines, and [`ignored`] at the columns.

mod declared;
mod ignored;
mod skipped;

use declared::Declared;

use crate::advice::{Remedy, Trust};
use crate::builder::Builder;
use crate::error::{Result, bail, counted, quote};
use crate::graph::is_integer;
use crate::options::ReadOptions;
use crate::table::{self, Row, Rows, SAMPLE_ROWS, layout, layout::Layout, names};
use crate::text::number;

/// The other ways to read rows that are not plain pairs.
const OTHER_READINGS: &[Remedy] = &[Remedy::AdjacencyList, Remedy::Columns("1,2")];

struct Table<'a> {
    options: &'a ReadOptions,
    trust: Trust,
    rows: Rows<'a>,
    layout: Layout<'a>,
    /// The first rows of edges; at least one.
    sample: Vec<Row<'a>>,
    graph: Builder,
}

pub(crate) fn read(text: &str, options: &ReadOptions, trust: Trust) -> Result<Builder> {
    let rows = table::rows(text, options);
    let layout = layout::detect(&rows, options)?;
    let body = rows.clone().skip(layout.preamble.len());
    let sample = body.clone().take(SAMPLE_ROWS).collect::<Result<Vec<Row>>>()?;
    let mut table = Table { options, trust, rows, layout, sample, graph: Builder::default() };
    if table.sample.is_empty() {
        skipped::check_comments(text, &mut table)?;
        bail!("the file has no edges");
    }
    let doubts_columns = options.columns.is_none() || trust == Trust::OnTrial;
    let declared = Declared::new(text);
    if doubts_columns && !declared.has_counts() {
        ignored::check(&table)?;
    }
    let mut last = None;
    for row in body {
        let row = row?;
        table.add(&row, declared.bipartite).map_err(|error| error.on_line(row.line))?;
        if doubts_columns {
            table.check_width(&row)?;
        }
        last = Some(row);
    }
    let first = &table.sample[0];
    if let Some(last) = last.filter(|last| last.width < first.fields.len() && doubts_columns)
        && text.ends_with(last.text)
    {
        bail!(at last.line, "the last row has fewer columns than line {} and no line end; is the file cut short?", first.line);
    }
    if first.fields.len() > 2 && !table.layout.is_named && options.columns.is_none() {
        table.graph.notices.push("read columns 1 and 2 as the ends and ignored the rest".into());
    }
    skipped::check_comments(text, &mut table)?;
    skipped::check_top(&mut table)?;
    names::settle(&mut table.graph, &table.rows)?;
    declared.apply(&mut table.graph)?;
    Ok(table.graph)
}

/// Whether the text is an edge list even if its file is named as something else: a header says so,
/// or several rows do and nothing stands above them. Only numbers may follow the ends, and only if
/// `may_have_weights`.
pub(crate) fn is_evident(text: &str, options: &ReadOptions, may_have_weights: bool) -> bool {
    let rows = table::rows(text, options);
    let is_plain = |row: Row| {
        let rest = row.fields.get(2..);
        rest.is_some_and(|rest| rest.iter().all(|cell| may_have_weights && number(cell).is_some()))
    };
    layout::detect(&rows, options).is_ok_and(|layout| {
        let mut body = rows.skip(layout.preamble.len()).take(SAMPLE_ROWS).flatten();
        let is_several = body.clone().count() > 1 || (may_have_weights && !text.contains('|'));
        layout.is_named || (layout.preamble.len() < 2 && is_several && body.all(is_plain))
    })
}

impl Table<'_> {
    fn ends<'r>(&self, row: &'r Row) -> [&'r str; 2] {
        self.layout.columns.map(|column| row.field(column))
    }

    fn is_node(&self, name: &str) -> bool {
        self.graph.find(name).is_some()
    }

    fn add(&mut self, row: &Row, is_bipartite: bool) -> Result<()> {
        // Joining two files repeats the header.
        if self.layout.header().is_some_and(|header| header.fields == row.fields) {
            return Ok(());
        }
        let mut ends = [0; 2];
        for (side, name) in self.ends(row).into_iter().enumerate() {
            if name.is_empty() {
                bail!(
                    try &[Remedy::AdjacencyList],
                    "expected two node names, found {}; is a value missing, or the file cut short?",
                    quote(row.text)
                );
            }
            names::check(name, row, self.options)?;
            ends[side] = match is_bipartite {
                true => self.graph.node(&format!("{}{name}", ["L", "R"][side]))?,
                false => self.graph.node(name)?,
            };
        }
        self.graph.directed |= row.has_arrow;
        self.graph.edge(ends[0], ends[1])
    }

    /// A row of another width than the first holds a name that was split, or further neighbours.
    fn check_width(&self, row: &Row) -> Result<()> {
        let first = self.layout.header().unwrap_or(&self.sample[0]);
        let is_text = |field: &str| number(field).is_none();
        let (short, long) =
            if row.fields.len() < first.fields.len() { (row, first) } else { (first, row) };
        // Weights may be missing here and there, but a first row alone without one holds counts.
        let allows_weights = || {
            self.options.columns.is_some()
                && self.sample[1..].iter().any(|row| row.width == first.width)
        };
        let could_be_a_name = |field: &str| {
            is_text(field) || (is_integer(field) && is_integer(long.field(1)) && !allows_weights())
        };
        let is_ragged = if self.layout.header().is_some() {
            // A surplus number is an unnamed weight.
            let width = first.width + usize::from(self.layout.has_row_names);
            let surplus = row.fields.get(width..).unwrap_or_default();
            !surplus.is_empty()
                && (first.width > 2 || surplus.iter().any(|field| is_text(field)))
                && self.ends(row).into_iter().any(is_text)
        } else if self.rows.splits_on_spaces() {
            short.fields.len() < long.fields.len()
                && long.fields.iter().skip(2).any(|field| could_be_a_name(field))
        } else {
            long.fields.len() > short.width && could_be_a_name(long.field(short.width))
        };
        if is_ragged {
            bail!(
                at row.line,
                try const { &[OTHER_READINGS[0], OTHER_READINGS[1], Remedy::EITHER_HEADER[0]] },
                "{}, but line {} has {}; quote names that hold the delimiter",
                counted(row.fields.len(), "column"),
                first.line,
                first.fields.len()
            );
        }
        Ok(())
    }
}
