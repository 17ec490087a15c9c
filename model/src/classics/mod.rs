//! Four classic algorithms whose worst cases are known, to calibrate the engines against.
//!
//! The two ring algorithms expect identifiers that rise once around the ring.

mod hsu_huang;
mod k_state;
mod three_state;
mod unison;

pub use hsu_huang::HsuHuang;
pub use k_state::DijkstraKState;
pub use three_state::DijkstraThreeState;
pub use unison::Unison;
