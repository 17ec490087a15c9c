//! The two kinds of start that every algorithm has.

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Start {
    /// The algorithm's plainest configuration
    Clean,
    /// Every variable drawn from its range, false identifiers included
    Random,
}
