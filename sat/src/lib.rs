//! SAT proofs of the one-configuration claims of k-grouping.
