//! The graph object. The C structs are the one copy of the graph; they never move.

mod block;
mod edit;
mod graph;
mod index;
mod names;
mod parts;
mod pool;
pub(super) mod problem;
mod slots;

pub(super) use edit::MAX_DATA_SIZE;
pub(super) use graph::{ArcOrder, GraphHandle};
pub(super) use names::Name;
pub(super) use parts::{ArcHandle, VertexHandle};
