//! The one network that a command works on: a file, or a member of a family.

use std::path::{Path, PathBuf};

use kgroup_core::Network;
use kgroup_formats::{GraphFile, NamedGraph, ReadOptions};

use crate::{Family, Result, bail, family::Order, output};

/// A connected graph as the user named it.
pub struct Topology {
    pub title: String,
    pub names: Vec<String>,
    pub network: Network,
}

#[derive(clap::Args)]
pub struct Input {
    /// The graph, or - for standard input
    #[arg(conflicts_with_all = ["family", "n", "ids"])]
    file: Option<PathBuf>,
    /// The same as FILE
    #[arg(long, value_name = "FILE", conflicts_with_all = ["file", "family", "n", "ids"])]
    graph: Option<PathBuf>,
    /// Keep only the largest component of the file's graph
    #[arg(long, conflicts_with = "family")]
    largest_component: bool,
    /// Generate a network of this shape instead of reading one
    #[arg(long, requires = "n")]
    pub(crate) family: Option<Family>,
    /// The size of the generated network
    #[arg(long)]
    n: Option<usize>,
    /// The order of identifiers in the generated network [default: built]
    #[arg(long, value_name = "ORDER")]
    ids: Option<Order>,
    #[command(flatten)]
    reading: ReadOptions,
}

/// Reads a graph file and shows its notices.
pub(super) fn read(path: &Path, options: &ReadOptions) -> Result<GraphFile> {
    let file = kgroup_formats::read(path, options)?;
    file.notices().iter().for_each(|notice| output::notice(format!("note: {notice}")));
    Ok(file)
}

/// The file of `--graph`, if that is given. The options for reading need it.
pub(super) fn read_if_named(path: Option<&Path>, how: &ReadOptions) -> Result<Option<GraphFile>> {
    if path.is_none() && *how != ReadOptions::default() {
        bail!("the options for reading a file apply only with --graph");
    }
    path.map(|path| read(path, how)).transpose()
}

pub(super) fn network(graph: &NamedGraph) -> Result<Network> {
    graph.require_connected()?;
    Ok(Network::new(graph.names().len(), graph.edges().iter().copied())?)
}

impl Input {
    pub fn path(&self) -> Option<&Path> {
        self.file.as_deref().or(self.graph.as_deref())
    }

    pub fn topology(&self, seed: u64) -> Result<Topology> {
        match (self.path(), self.family.zip(self.n)) {
            (Some(path), _) => self.read(path),
            (None, Some((family, n))) if self.reading == ReadOptions::default() => {
                let network =
                    self.ids.unwrap_or(Order::Built).apply(family.network(n, seed)?, seed);
                let names = (0..n).map(|p| p.to_string()).collect();
                Ok(Topology { title: format!("{family} of size {n}"), names, network })
            }
            (None, None) => bail!("name a graph FILE, or a network such as --family path --n 5"),
            _ => bail!("the options for reading a file do not apply with --family"),
        }
    }

    fn read(&self, path: &Path) -> Result<Topology> {
        let file = read(path, &self.reading)?;
        if file.graph_count() > 1 {
            output::notice(format!("note: using the first of {} graphs", file.graph_count()));
        }
        if !self.largest_component {
            file.first().require_connected()?;
        }
        let graph = file.first().largest_component();
        let (kept, all) = (graph.names().len(), file.first().names().len());
        if kept < all {
            output::notice(format!("note: kept the largest component, {kept} of {all} nodes"));
        }
        let title = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        Ok(Topology { title, names: graph.names().to_vec(), network: network(&graph)? })
    }
}
