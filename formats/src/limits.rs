//! Sizes past which input is refused. Together they bound the memory that reading takes.

/// Bytes in a file or on standard input.
pub const MAX_BYTES: usize = 256 << 20;
/// Nodes of one graph, whether declared or listed.
pub const MAX_NODES: usize = 2_000_000;
/// Edge records of one graph, parallel edges included.
pub const MAX_EDGES: usize = 20_000_000;
/// Depth of nested subgraphs, lists or elements.
pub const MAX_NESTING: usize = 100;
/// Columns in one row of an edge list.
pub const MAX_COLUMNS: usize = 100_000;
