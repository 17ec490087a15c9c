//! The options of commands that make many seeded runs in parallel.

use std::time::Duration;

use super::search::{MAX_THREADS, duration};
use crate::{error::Result, run::Limits};

#[derive(clap::Args)]
pub(super) struct Campaign {
    /// The seed of everything random
    #[arg(long, value_name = "S", default_value_t = 1)]
    pub(super) seed: u64,
    /// The results do not depend on it [default: one for each core]
    #[arg(long, value_name = "T", value_parser = clap::value_parser!(u16).range(1..=MAX_THREADS))]
    threads: Option<u16>,
    /// Stop after this long and report what was finished: 90, 30s, 5m, 2h
    #[arg(long, value_name = "T", value_parser = duration)]
    time_limit: Option<Duration>,
    /// Print one JSON object instead of text
    #[arg(long)]
    pub(super) json: bool,
}

impl Campaign {
    /// Starts the threads and the clock.
    pub(super) fn begin(&self, memory_limit: Option<u64>) -> Result<Limits> {
        let threads = self.threads.map_or(0, usize::from);
        rayon::ThreadPoolBuilder::new().num_threads(threads).build_global()?;
        Ok(Limits::new(self.time_limit, memory_limit))
    }
}
