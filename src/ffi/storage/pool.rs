//! The memory of one graph.

use super::block::Block;
use super::index::NameIndex;
use super::names::NameStore;
use super::slots::Slots;
use crate::ffi::env::ledger::Charge;
use crate::ffi::host::Caller;
use crate::ffi::types::{glp_arc, glp_vertex};

/// Tells our graphs from GLPK's, whose pool starts with an aligned pointer.
pub(super) const POOL_TAG: usize = 0x6772_6101;

/// The part of a graph that C does not see, behind `glp_graph.pool`.
#[repr(C)]
pub(super) struct Pool {
    /// Always `POOL_TAG`.
    pub tag: usize,
    pub vertices: Slots,
    pub arcs: Slots,
    pub names: NameStore,
    /// The array `v`, once it has outgrown the one that comes with the graph.
    pub vertex_table: Option<Block>,
    pub index: Option<NameIndex>,
    pub charge: Charge,
    /// Messages and fatal errors about the graph go to its maker's host.
    pub maker: Caller,
}

/// Where the data block lies in the slot of a `T`: after it, and aligned for a double.
pub(super) const fn data_offset<T>() -> usize {
    size_of::<T>().next_multiple_of(8)
}

impl Pool {
    pub fn new(vertex_data: usize, arc_data: usize, charge: Charge, maker: Caller) -> Self {
        Pool {
            tag: POOL_TAG,
            vertices: Slots::new(data_offset::<glp_vertex>() + vertex_data),
            arcs: Slots::new(data_offset::<glp_arc>() + arc_data),
            names: NameStore::default(),
            vertex_table: None,
            index: None,
            charge,
            maker,
        }
    }
}
