//! Reads a file into a graph.

use super::arguments::Out;
use super::batch::ArcBatch;
use super::field::{ArcFields, Field, VertexField};
use crate::base::memory::OutOfMemory;
use crate::ffi::failure::Failure;
use crate::ffi::io::stream::FileName;
use crate::ffi::io::transfer;
use crate::ffi::storage::GraphHandle;
use crate::format::dimacs::Kind;
use crate::format::{ArcValues, GraphSink};
use std::ffi::c_int;

/// Stores what is read in a graph's fields.
pub(in crate::ffi) struct Filling {
    pub graph: GraphHandle,
    /// A supply or a weight.
    pub value: VertexField<f64>,
    pub side: VertexField<c_int>,
    pub arcs: ArcBatch,
    pub terminals: Option<[Out<c_int>; 2]>,
}

impl Filling {
    /// Stores no values of vertices.
    pub fn new(graph: GraphHandle, fields: ArcFields) -> Self {
        Filling {
            graph,
            value: Field::ABSENT,
            side: Field::ABSENT,
            arcs: ArcBatch::new(graph, fields),
            terminals: None,
        }
    }

    /// Reads a DIMACS file of this kind; without one, a bare graph in either format.
    pub fn read(mut self, kind: Option<Kind>, name: &FileName) -> Result<c_int, Failure> {
        transfer::read(kind, self.graph, &mut self, name)
    }
}

impl GraphSink for Filling {
    fn begin(
        &mut self,
        vertices: usize,
        value: f64,
        declared_arcs: usize,
    ) -> Result<(), OutOfMemory> {
        self.graph.add_vertices(vertices).map_err(|_| OutOfMemory)?;
        self.graph.expect_arcs(declared_arcs);
        if value != 0.0 {
            (0..vertices).for_each(|vertex| self.set_vertex(vertex, value));
        }
        Ok(())
    }

    fn set_vertex(&mut self, vertex: usize, value: f64) {
        self.value.set(self.graph.vertex(vertex), value);
        self.side.set(self.graph.vertex(vertex), value as c_int);
    }

    fn set_terminals(&mut self, source: usize, sink: usize) {
        for (place, index) in self.terminals.iter().flatten().zip([source, sink]) {
            place.set(index as c_int + 1);
        }
    }

    #[inline(always)]
    fn add_arc(&mut self, tail: usize, head: usize, values: ArcValues) -> Result<(), OutOfMemory> {
        self.arcs.add(tail, head, values).map_err(|_| OutOfMemory)
    }

    fn end(&mut self) -> Result<(), OutOfMemory> {
        self.arcs.flush().map_err(|_| OutOfMemory)
    }
}
