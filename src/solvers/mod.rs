//! The algorithms, on integers. Each problem has a `plan.rs`, which chooses among its methods, and
//! then a file or a folder for each method.

pub(crate) mod analysis;
pub(crate) mod assignment;
pub(crate) mod clique;
pub(crate) mod matching;
pub(crate) mod maxflow;
pub(crate) mod mincost;
pub(crate) mod support;
