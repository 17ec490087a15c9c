//! The engines against published figures, a brute force, each other and their limits.

mod brute_force;
mod checkpoints;
mod generated;
mod known_answers;
mod limits;
mod liveness;
mod mutant;
mod scale;
mod support;
mod tree;
mod waves;
