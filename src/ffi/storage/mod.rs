//! The graph object. The C structs are the one copy of the graph; they never move.

mod block;
mod edit;
mod handles;
mod index;
mod names;
mod slots;

pub(super) use block::UserBlock;
pub(super) use edit::MAX_DATA_SIZE;
pub(super) use handles::{ArcHandle, ArcOrder, GraphHandle, VertexHandle};
pub(super) use names::Name;

use super::env::ledger::Charge;
use block::Block;
use index::NameIndex;
use names::NameStore;
use slots::Slots;

/// Tells our graphs from GLPK's, whose pool starts with an aligned pointer.
const POOL_TAG: usize = 0x6772_6101;

/// The part of a graph that C does not see, behind `glp_graph.pool`.
#[repr(C)]
struct Pool {
    /// Always `POOL_TAG`.
    tag: usize,
    vertices: Slots,
    arcs: Slots,
    names: NameStore,
    /// The array `v`, once it has outgrown the one that comes with the graph.
    vertex_table: Option<Block>,
    index: Option<NameIndex>,
    charge: Charge,
}
