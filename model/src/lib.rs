//! The atomic-state model, loop composition and the k-grouping rules.
