//! Our additions. `include/glpk-graph.h` is generated from this module.

pub(super) mod options;
pub(super) mod report;
pub(super) mod transport;

pub(super) mod assignment;
pub(super) mod clique;
pub(super) mod maxflow;
pub(super) mod mincost;
