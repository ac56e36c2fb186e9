//! What every room builds on: graphs, integer columns, fallible memory, and the running of a plan.

pub(crate) mod control;
pub(crate) mod engine;
pub(crate) mod graph;
pub(crate) mod integer;
pub(crate) mod matrix;
pub(crate) mod memory;
pub(crate) mod number;
pub(crate) mod plan;
pub(crate) mod record;
pub(crate) mod slices;
pub(crate) mod steering;
#[cfg(test)]
pub(crate) mod testing;
