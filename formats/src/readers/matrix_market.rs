//! Matrix Market: a square matrix, sparse or dense, read as an adjacency matrix.

use super::{cell_value, count, numbered_ends};
use crate::prelude::*;

/// What the `%%MatrixMarket` line says.
struct Banner {
    dense: bool,
    /// Numbers in one value: 0 for a pattern, 2 for complex.
    value_width: usize,
    /// How far below the diagonal a stored column starts, if only a triangle is stored.
    triangle: Option<usize>,
}

/// The words after `%%MatrixMarket`, if the line starts so.
pub(crate) fn banner_words(line: &str) -> Option<&str> {
    strip_keyword(line.trim().strip_prefix('%')?.trim_start_matches(['%', ' ']), "MatrixMarket")
}

fn banner(text: &str) -> Result<Banner> {
    let found = numbered_lines(text).find_map(|(number, line)| Some((number, banner_words(line)?)));
    let Some((line, words)) = found else {
        bail!(at 1, "expected a line like `%%MatrixMarket matrix coordinate pattern symmetric`");
    };
    let mut words = words.split_whitespace();
    let mut choice = |options: &[&str]| {
        let word = words.next().unwrap_or_default();
        let index = options.iter().position(|option| option.eq_ignore_ascii_case(word));
        let expected = options.join(" or ");
        index.ok_or(error!(at line, "expected {expected} in the banner, found {}", quote(word)))
    };
    choice(&["matrix"])?;
    Ok(Banner {
        dense: choice(&["coordinate", "array"])? == 1,
        value_width: [0, 1, 1, 1, 2][choice(&["pattern", "real", "double", "integer", "complex"])?],
        triangle: [None, Some(0), Some(0), Some(1)]
            [choice(&["general", "symmetric", "hermitian", "skew-symmetric"])?],
    })
}

pub(crate) fn read(text: &str) -> Result<Builder> {
    let banner = banner(text)?;
    let mut lines = content_lines(text);
    let Some((size_line, sizes)) = lines.next() else {
        bail!(at text.lines().count(), "the file ends before the size of the matrix");
    };
    let (mut graph, declared) = read_size(sizes, &banner).on_line(size_line)?;
    let size = graph.ids.len();
    let first_row = |column| banner.triangle.map_or(0, |below| column + below);
    let mut cells =
        (0..size).flat_map(|column| (first_row(column)..size).map(move |row| (row, column)));
    let (mut entries, mut zeros) = (0, 0);
    let mut read_entry = |line: &str| {
        entries += 1;
        if entries > declared {
            bail!("more entries than the {declared} that line {size_line} declares");
        }
        let mut words = line.split_whitespace();
        let (row, column) = if banner.dense {
            cells.next().unwrap_or_default()
        } else {
            numbered_ends(&graph, &mut words)?
        };
        let values = words.clone().count();
        if values < banner.value_width || (banner.dense && values > banner.value_width) {
            bail!(
                "the entry {} does not hold the one value that the banner announces",
                quote(line)
            );
        }
        let mut nonzero = banner.value_width == 0;
        for word in words.take(banner.value_width) {
            // In a coordinate file the entry is the edge, be its value infinite or NaN.
            let is_unusual = word.parse::<f64>().is_ok_and(|value| !value.is_finite());
            nonzero |= (is_unusual && !banner.dense) || cell_value(word)? != 0.0;
        }
        if nonzero || !banner.dense {
            zeros += usize::from(!nonzero && row != column);
            graph.edge(row, column)?;
        }
        Ok(())
    };
    lines.try_for_each(|(number, line)| read_entry(line).on_line(number))?;
    if entries < declared {
        bail!(at size_line, "declares {declared} entries but the file has {entries}; is it cut short?");
    }
    if zeros > 0 {
        graph.notices.push(format!("stored zeros count as edges ({zeros} found)"));
    }
    Ok(graph)
}

/// The nodes, and the number of entries that must follow.
fn read_size(line: &str, banner: &Banner) -> Result<(Builder, usize)> {
    let mut words = line.split_whitespace();
    let (rows, columns) = (count(words.next(), "rows")?, count(words.next(), "columns")?);
    if rows != columns {
        bail!(
            "the matrix has {rows} rows and {columns} columns, but an adjacency matrix is square"
        );
    }
    let mut graph = Builder::numbered(rows)?;
    graph.directed = banner.triangle.is_none();
    let entries = match (banner.dense, banner.triangle) {
        (false, _) => count(words.next(), "entries")?,
        (true, None) => rows.saturating_mul(rows),
        (true, Some(below)) => rows.saturating_mul(rows + 1) / 2 - below * rows,
    };
    Ok((graph, entries))
}
