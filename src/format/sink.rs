//! Where a reader puts the graph.

use super::dimacs::kind::Kind;
use super::values::ArcValues;
use crate::base::memory::OutOfMemory;

/// Takes a graph as it is read. Vertices count from 0 and are in range.
pub(crate) trait GraphSink {
    /// Called before `begin` by the DIMACS reader.
    fn set_kind(&mut self, _: Kind) {}
    /// Called once, before all that follow. `declared_arcs` is only what the file claims.
    fn begin(
        &mut self,
        vertices: usize,
        value: f64,
        declared_arcs: usize,
    ) -> Result<(), OutOfMemory>;
    /// A supply, a weight, or a side (0 for left), in place of the value given to `begin`.
    fn set_vertex(&mut self, vertex: usize, value: f64);
    fn set_terminals(&mut self, source: usize, sink: usize);
    fn add_arc(&mut self, tail: usize, head: usize, values: ArcValues) -> Result<(), OutOfMemory>;
    /// Called once, last, if the file is good.
    fn end(&mut self) -> Result<(), OutOfMemory> {
        Ok(())
    }
}
