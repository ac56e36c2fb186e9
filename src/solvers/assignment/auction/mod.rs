//! Assignment by the auction algorithm with epsilon-scaling.
//!
//! It wins on sparse graphs, and on dense ones whose costs are easy, because a bid is cheap and
//! local and most bidders need only a few. `scaling.rs` has the course of an auction, `state.rs`
//! its invariants, and `rounded.rs` the variant for wide costs.
//!
//! Bertsekas, "The auction algorithm: a distributed relaxation method for the assignment
//! problem", 1988; Bertsekas and Castañon, "A forward/reverse auction algorithm for asymmetric
//! assignment problems", 1992.

mod bidding;
mod candidates;
mod paths;
mod rounded;
mod scaling;
mod state;
#[cfg(test)]
mod tests;

pub(super) use rounded::solve_rounded;
pub(super) use scaling::solve;
