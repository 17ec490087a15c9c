//! proptest strategies for graphs, identifiers, k, starts and schedules.
//!
//! ```
//! use kgroup_model::grouping::Switches;
//! use kgroup_properties::strategies::{draw, scenario};
//!
//! let drawn = draw(&scenario(6, None), 1);
//! let start = drawn.start(drawn.rules(Switches::default()));
//! assert_eq!(start.len(), drawn.network.n());
//! ```

mod error_free;
mod junk;
mod networks;
mod scenario;

#[doc(hidden)]
pub use junk::drift;
pub use networks::{connected_graph, diameter_bound, with_identifiers};
pub use scenario::{MAX_N, Origin, Scenario, Schedule, scenario, schedule};

use kgroup_model::derive_seed;
use proptest::{
    strategy::{Strategy, ValueTree},
    test_runner::{Config, RngAlgorithm, TestRng, TestRunner},
};

/// The value that `seed` gives.
///
/// # Panics
/// If the strategy filters out too many values. Those of this module filter none.
pub fn draw<S: Strategy>(strategy: &S, seed: u64) -> S::Value {
    let bytes = [0, 1].map(|half| derive_seed(seed, &[half]).to_le_bytes());
    let rng = TestRng::from_seed(RngAlgorithm::XorShift, bytes.as_flattened());
    let config = Config { failure_persistence: None, ..Config::default() };
    let tree = strategy.new_tree(&mut TestRunner::new_with_rng(config, rng));
    tree.expect("the strategy yields a value").current()
}
