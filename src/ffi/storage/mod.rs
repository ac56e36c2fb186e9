//! The graph object. The C structs are the one copy of the graph; they never move.

mod block;
mod edit;
mod handles;
mod index;
mod names;
mod slots;

pub(super) use block::UserBlock;
pub(super) use edit::MAX_DATA_SIZE;
pub(super) use handles::{Arc, ArcOrder, GraphHandle, Vertex};
pub(super) use names::Name;

use super::env::ledger::Charge;
use block::Block;
use index::NameIndex;
use names::NameStore;
use slots::Slots;

/// The part of a graph that C does not see, behind `glp_graph.pool`.
struct Pool {
    vertices: Slots,
    arcs: Slots,
    names: NameStore,
    /// The array `v`, once it has outgrown the one that comes with the graph.
    vertex_table: Option<Block>,
    index: Option<NameIndex>,
    charge: Charge,
}
