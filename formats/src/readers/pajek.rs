//! Pajek networks: vertices, then edges and arcs as pairs, lists or a matrix.

use super::{cell_value, count, first_word, numbered_ends};
use crate::prelude::*;

#[derive(Clone, Copy, Default, PartialEq)]
enum Section {
    #[default]
    Start,
    Vertices,
    Pairs,
    Lists,
    Matrix,
    /// A partition or vector of a project file, which has a `*Vertices` line of its own.
    Attachment,
}

#[derive(Default)]
struct Reader {
    graph: Builder,
    section: Section,
    in_arcs: bool,
    /// The size of the first mode of a two-mode network, or else 0.
    first_mode: usize,
    /// How many numbers of the matrix have been read.
    cells: usize,
    described: Vec<bool>,
}

pub(crate) fn read(text: &str) -> Result<Builder> {
    let mut reader = Reader::default();
    for (number, line) in content_lines(text) {
        match line.strip_prefix('*') {
            Some(heading) => reader.start_section(heading).on_line(number)?,
            None => reader.read_row(line).on_line(number)?,
        }
    }
    let last_line = text.lines().count();
    if matches!(reader.section, Section::Start | Section::Vertices) {
        bail!(at last_line, "the file ends before any *Edges, *Arcs or *Matrix section; is it cut short?");
    }
    reader.check_matrix_is_whole().on_line(last_line)?;
    reader.graph.prefers_labels = true;
    Ok(reader.graph)
}

impl Reader {
    fn start_section(&mut self, heading: &str) -> Result<()> {
        self.check_matrix_is_whole()?;
        let mut words = heading.split_whitespace();
        let keyword = words.next().unwrap_or_default().to_ascii_lowercase();
        (self.in_arcs, self.cells) = (keyword.starts_with("arcs"), 0);
        self.section = match (keyword.as_str(), self.section) {
            ("network", Section::Start) | ("vertices", Section::Attachment) => self.section,
            ("vertices", Section::Start) => {
                let nodes = count(words.next(), "vertices")?;
                self.graph = Builder::numbered(nodes)?;
                self.described = vec![false; nodes];
                let first_mode = words.next().and_then(|word| word.parse().ok());
                self.first_mode = first_mode.filter(|&size| size < nodes).unwrap_or(0);
                Section::Vertices
            }
            ("network" | "vertices", _) => {
                bail!("a second network starts here; keep one network in a file")
            }
            (_, Section::Start) => {
                bail!("expected `*Vertices COUNT` before the section {}", quote(heading))
            }
            ("edges" | "arcs", _) => Section::Pairs,
            ("edgeslist" | "arcslist", _) => Section::Lists,
            ("matrix", _) => Section::Matrix,
            ("partition" | "vector" | "permutation" | "cluster", _) => Section::Attachment,
            _ => bail!(
                "unknown section {}; expected *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix",
                quote(heading)
            ),
        };
        Ok(())
    }

    fn read_row(&mut self, line: &str) -> Result<()> {
        let mut words = line.split_whitespace();
        match self.section {
            Section::Start => bail!("expected `*Vertices COUNT`, found {}", quote(line)),
            Section::Vertices => self.read_vertex(line)?,
            Section::Pairs => {
                let (from, to) = numbered_ends(&self.graph, &mut words)?;
                if words.take(2).filter(|word| number(word).is_some()).count() == 2 {
                    bail!(
                        "an edge has two ends and one weight; rows of neighbours belong under *Edgeslist"
                    );
                }
                self.graph.directed |= self.in_arcs;
                self.graph.edge(from, to)?;
            }
            Section::Lists => {
                let from = self.graph.numbered_node(words.next().unwrap_or_default())?;
                for word in words {
                    self.graph.directed |= self.in_arcs;
                    self.graph.edge(from, self.graph.numbered_node(word)?)?;
                }
            }
            Section::Matrix => {
                let (rows, columns) = self.matrix_shape();
                for word in words {
                    if self.cells == rows.saturating_mul(columns) {
                        bail!("the matrix has more than {rows} rows of {columns} numbers");
                    } else if cell_value(word)? != 0.0 {
                        self.graph
                            .edge(self.cells / columns, self.first_mode + self.cells % columns)?;
                    }
                    self.cells += 1;
                }
                self.graph.directed |= self.first_mode == 0;
            }
            Section::Attachment => {}
        }
        Ok(())
    }

    fn read_vertex(&mut self, line: &str) -> Result<()> {
        let (id, rest) = first_word(line);
        let node = self.graph.numbered_node(id)?;
        if std::mem::replace(&mut self.described[node], true) {
            bail!("vertex {id} is listed twice; is a line such as `*Edges` missing above?");
        }
        let label = match rest.strip_prefix('"').map(|quoted| quoted.split_once('"')) {
            Some(Some((label, _))) => label,
            Some(None) => bail!("the quote around the label of vertex {id} is never closed"),
            None => first_word(rest).0,
        };
        self.graph.label(node, label);
        Ok(())
    }

    fn matrix_shape(&self) -> (usize, usize) {
        let nodes = self.graph.ids.len();
        (if self.first_mode == 0 { nodes } else { self.first_mode }, nodes - self.first_mode)
    }

    fn check_matrix_is_whole(&self) -> Result<()> {
        let (cells, (rows, columns)) = (self.cells, self.matrix_shape());
        if self.section == Section::Matrix && cells < rows.saturating_mul(columns) {
            bail!("the matrix ends after {cells} numbers, short of {rows} rows of {columns}");
        }
        Ok(())
    }
}
