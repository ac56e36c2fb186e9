//! The residual network as adjacency lists, which suit any network, and the methods on them.

pub(super) mod build;
pub(super) mod fifo;
mod forest;
mod greedy;
pub(super) mod network;
pub(super) mod pseudoflow;
mod search;
