//! The typed problems from DIMACS files.

use super::{Assignment, MaxClique, MaxFlow, MinCostFlow};
use crate::format::dimacs::{self, Kind};
use crate::format::scan::{Manner, Scanner};
use crate::format::{ArcValues, GraphSink, Notice};
use crate::memory::{self, OutOfMemory};
use crate::{Graph, ReadError};
use std::io::Read;

/// All that a file says; the columns that its kind lacks stay empty.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Contents {
    keeps: [bool; 3],
    pub graph: Graph,
    pub vertex_values: Vec<f64>,
    pub terminals: (usize, usize),
    pub lower: Vec<f64>,
    pub capacity: Vec<f64>,
    pub cost: Vec<f64>,
}

impl Contents {
    pub fn read(
        kind: Kind,
        file: impl Read,
        mut warn: impl FnMut(u64, &str),
    ) -> Result<Self, ReadError> {
        let keeps = match kind {
            Kind::MinCost => [true, true, true],
            Kind::MaxFlow => [false, true, false],
            Kind::Assignment => [false, false, true],
            Kind::Edge => [false, false, false],
        };
        let mut contents = Contents { keeps, ..Contents::default() };
        let mut notify = |notice: Notice<'_>| {
            if let Notice::Warning { line, text } = notice {
                warn(line, &text.to_string());
            }
        };
        let mut scanner =
            Scanner::new(file, Manner { quote: '\'', shared_stream: false }, &mut notify)?;
        let outcome = dimacs::read(kind, &mut scanner, &mut contents);
        scanner.finish(outcome).map(|_| contents)
    }
}

impl GraphSink for Contents {
    fn begin(&mut self, vertices: usize, value: f64, _: usize) -> Result<(), OutOfMemory> {
        self.graph = Graph::new(vertices);
        self.vertex_values = memory::filled(vertices, value)?;
        Ok(())
    }

    fn set_vertex(&mut self, vertex: usize, value: f64) {
        self.vertex_values[vertex] = value;
    }

    fn set_terminals(&mut self, source: usize, sink: usize) {
        self.terminals = (source, sink);
    }

    fn add_arc(&mut self, tail: usize, head: usize, values: ArcValues) -> Result<(), OutOfMemory> {
        memory::push(&mut self.graph.tails, tail as u32)?;
        memory::push(&mut self.graph.heads, head as u32)?;
        let columns = [
            (&mut self.lower, values.lower),
            (&mut self.capacity, values.capacity),
            (&mut self.cost, values.cost),
        ];
        let mut kept = columns.into_iter().zip(self.keeps).filter(|(_, keep)| *keep);
        kept.try_for_each(|((column, value), _)| memory::push(column, value))
    }
}

impl MinCostFlow {
    /// Reads a DIMACS `p min` file, plain or gzip. Its node 1 becomes vertex 0.
    /// `warn` gets the line and text of each warning.
    ///
    /// ```
    /// let file = "p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 9 3\n";
    /// let warn = |line, text: &str| eprintln!("line {line}: {text}");
    /// let problem = glpk_graph::MinCostFlow::read_dimacs(file.as_bytes(), warn)?;
    /// assert_eq!(problem.solve()?.cost, 12.0);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn read_dimacs(file: impl Read, warn: impl FnMut(u64, &str)) -> Result<Self, ReadError> {
        let Contents { graph, vertex_values, lower, capacity, cost, .. } =
            Contents::read(Kind::MinCost, file, warn)?;
        Ok(MinCostFlow { graph, supply: vertex_values, lower, capacity, cost })
    }
}

impl MaxFlow {
    /// Reads a DIMACS `p max` file, as [`MinCostFlow::read_dimacs`] does its kind.
    pub fn read_dimacs(file: impl Read, warn: impl FnMut(u64, &str)) -> Result<Self, ReadError> {
        let Contents { graph, terminals: (source, sink), capacity, .. } =
            Contents::read(Kind::MaxFlow, file, warn)?;
        Ok(MaxFlow { graph, source, sink, capacity })
    }
}

impl Assignment {
    /// Reads a DIMACS `p asn` file, as [`MinCostFlow::read_dimacs`] does its kind.
    pub fn read_dimacs(file: impl Read, warn: impl FnMut(u64, &str)) -> Result<Self, ReadError> {
        let Contents { graph, vertex_values, cost, .. } =
            Contents::read(Kind::Assignment, file, warn)?;
        Ok(Assignment {
            graph,
            is_left: vertex_values.into_iter().map(|side| side == 0.0).collect(),
            cost,
        })
    }
}

impl MaxClique {
    /// Reads a DIMACS `p edge` file, as [`MinCostFlow::read_dimacs`] does its kind.
    pub fn read_dimacs(file: impl Read, warn: impl FnMut(u64, &str)) -> Result<Self, ReadError> {
        let Contents { graph, vertex_values, .. } = Contents::read(Kind::Edge, file, warn)?;
        Ok(MaxClique { graph, weights: vertex_values })
    }
}
