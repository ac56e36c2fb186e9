//! Text formats: DIMACS and the manual's plain format both ways, CPLEX LP and DOT outwards.
//!
//! Input passes three layers: `decode` undoes gzip and UTF-16, `scan` finds lines and
//! fields, and `dimacs` or `plain` gives them meaning and feeds a `GraphSink`.

mod decode;
pub(crate) mod dimacs;
pub(crate) mod dot;
mod error;
pub(crate) mod lp;
pub(crate) mod number;
pub(crate) mod output;
pub(crate) mod plain;
mod problems;
pub(crate) mod scan;
#[cfg(test)]
mod tests;

pub use error::ReadError;
pub(crate) use error::reason;
pub use problems::Problem;

use crate::base::memory::OutOfMemory;
use std::fmt;

/// The numbers on an arc line; those that a format lacks are 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ArcValues {
    pub lower: f64,
    pub capacity: f64,
    pub cost: f64,
}

/// Takes a graph as it is read. Vertices count from 0 and are in range.
pub(crate) trait GraphSink {
    /// Called before `begin` by the DIMACS reader.
    fn set_kind(&mut self, _: dimacs::Kind) {}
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

/// What a reader says on the way.
#[derive(Clone, Copy)]
pub(crate) enum Notice<'a> {
    Size(fmt::Arguments<'a>),
    Warning { line: u64, text: fmt::Arguments<'a> },
}

/// A singular and a plural.
#[derive(Clone, Copy)]
pub(crate) struct Noun(pub &'static str, pub &'static str);

impl Noun {
    pub const ARC: Noun = Noun("arc", "arcs");
    pub const EDGE: Noun = Noun("edge", "edges");
    pub const NODE: Noun = Noun("node", "nodes");
    pub const VERTEX: Noun = Noun("vertex", "vertices");

    /// "1 arc", "2 arcs".
    pub fn count(self, count: usize) -> String {
        format!("{count} {}", if count == 1 { self.0 } else { self.1 })
    }
}
