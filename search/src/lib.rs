//! Explicit-state search with fair cycles for self-stabilizing algorithms.
