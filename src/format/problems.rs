//! The typed problems from and to DIMACS files.

use super::dimacs::kind::Kind;
use super::dimacs::{self, Listing};
use super::dot::Drawing;
use super::error::ReadError;
use super::notice::Notice;
use super::output::Output;
use super::scan::{Manner, Scanner};
use super::sink::GraphSink;
use super::values::ArcValues;
use crate::api::{Assignment, MaxClique, MaxFlow, MinCostFlow};
use crate::base::graph::Graph;
use crate::base::memory::{self, OutOfMemory};
use std::io::{self, Read, Write};

/// A problem of whichever kind a DIMACS file holds.
///
/// ```
/// use glpk_graph::Problem;
///
/// let file = "p max 2 1\nn 1 s\nn 2 t\na 1 2 7.5\n";
/// let Problem::MaxFlow(problem) = Problem::read_dimacs(file.as_bytes(), |_, _| {})? else {
///     panic!("another kind of problem");
/// };
/// assert_eq!(problem.solve()?.value, 7.5);
///
/// let mut written = Vec::new();
/// problem.write_dimacs(&mut written)?;
/// assert!(String::from_utf8(written)?.contains(file));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Problem {
    /// `p min`
    MinCostFlow(MinCostFlow),
    /// `p max`
    MaxFlow(MaxFlow),
    /// `p asn`
    Assignment(Assignment),
    /// `p edge`, as text or binary
    MaxClique(MaxClique),
}

impl Problem {
    /// Reads a file of any of the four kinds, as [`MinCostFlow::read_dimacs`] does its kind.
    pub fn read_dimacs(file: impl Read, warn: impl FnMut(u64, &str)) -> Result<Self, ReadError> {
        let contents = Contents::read(None, file, warn)?;
        Ok(match contents.kind.expect("a DIMACS file has a kind") {
            Kind::MinCost => Problem::MinCostFlow(contents.into_min_cost_flow()),
            Kind::MaxFlow => Problem::MaxFlow(contents.into_max_flow()),
            Kind::Assignment => Problem::Assignment(contents.into_assignment()),
            Kind::Edge => Problem::MaxClique(contents.into_max_clique()),
        })
    }

    /// The vertices and arcs.
    pub fn graph(&self) -> &Graph {
        match self {
            Problem::MinCostFlow(problem) => problem.graph(),
            Problem::MaxFlow(problem) => problem.graph(),
            Problem::Assignment(problem) => problem.graph(),
            Problem::MaxClique(problem) => problem.graph(),
        }
    }

    /// A picture of the graph with its capacities, its vertices numbered from 1 as in a file.
    pub fn drawing(&self) -> Drawing<'_> {
        let drawing = Drawing { first_number: 1, ..Drawing::new(self.graph()) };
        match self {
            Problem::MinCostFlow(problem) => drawing.capacities(&problem.capacity),
            Problem::MaxFlow(problem) => drawing.capacities(&problem.capacity),
            Problem::Assignment(_) => drawing,
            Problem::MaxClique(_) => drawing.clique(&[]),
        }
    }
}

/// All that a file says; the columns that its kind lacks stay empty.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Contents {
    kind: Option<Kind>,
    pub graph: Graph,
    pub vertex_values: Vec<f64>,
    pub terminals: (usize, usize),
    pub lower: Vec<f64>,
    pub capacity: Vec<f64>,
    pub cost: Vec<f64>,
}

impl Contents {
    pub fn read(
        kind: Option<Kind>,
        file: impl Read,
        mut warn: impl FnMut(u64, &str),
    ) -> Result<Self, ReadError> {
        let mut contents = Contents::default();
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

    fn into_min_cost_flow(self) -> MinCostFlow {
        let Contents { graph, vertex_values, lower, capacity, cost, .. } = self;
        MinCostFlow { graph, supply: vertex_values, lower, capacity, cost }
    }

    fn into_max_flow(self) -> MaxFlow {
        let Contents { graph, terminals: (source, sink), capacity, .. } = self;
        MaxFlow { graph, source, sink, capacity }
    }

    fn into_assignment(self) -> Assignment {
        let is_left = self.vertex_values.into_iter().map(|side| side == 0.0).collect();
        Assignment { graph: self.graph, is_left, cost: self.cost }
    }

    fn into_max_clique(self) -> MaxClique {
        MaxClique { graph: self.graph, weights: self.vertex_values }
    }
}

impl GraphSink for Contents {
    fn set_kind(&mut self, kind: Kind) {
        self.kind = Some(kind);
    }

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
        match self.kind {
            Some(Kind::MinCost) => {
                memory::push(&mut self.lower, values.lower)?;
                memory::push(&mut self.capacity, values.capacity)?;
                memory::push(&mut self.cost, values.cost)
            }
            Some(Kind::MaxFlow) => memory::push(&mut self.capacity, values.capacity),
            Some(Kind::Assignment) => memory::push(&mut self.cost, values.cost),
            Some(Kind::Edge) | None => Ok(()),
        }
    }
}

/// A typed problem as the writer takes it. A column that is empty holds zeros.
struct Columns<'a> {
    graph: &'a Graph,
    vertex_value: &'a dyn Fn(usize) -> f64,
    terminals: Option<(usize, usize)>,
    lower: &'a [f64],
    capacity: &'a [f64],
    cost: &'a [f64],
}

impl<'a> Columns<'a> {
    fn new(graph: &'a Graph, vertex_value: &'a dyn Fn(usize) -> f64) -> Self {
        Columns { graph, vertex_value, terminals: None, lower: &[], capacity: &[], cost: &[] }
    }

    fn write(&self, kind: Kind, name: &str, file: &mut dyn Write) -> io::Result<()> {
        let vertex_values = (0..self.graph.vertex_count()).map(self.vertex_value);
        let arcs = self.graph.arcs().enumerate().map(|(arc, (tail, head))| {
            let [lower, capacity, cost] = [self.lower, self.capacity, self.cost]
                .map(|column| column.get(arc).copied().unwrap_or(0.0));
            (tail, head, ArcValues { lower, capacity, cost })
        });
        dimacs::check(kind, vertex_values.clone(), arcs.clone())?;
        let (name, terminals, arc_count) = (Some(name.as_bytes()), self.terminals, arcs.len());
        let mut out = Output::new(file)?;
        dimacs::write(kind, Listing { name, vertex_values, terminals, arc_count, arcs }, &mut out)?;
        out.finish()?;
        file.flush()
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
        Contents::read(Some(Kind::MinCost), file, warn).map(Contents::into_min_cost_flow)
    }

    /// Writes a DIMACS `p min` file that reads back as this problem, arc for arc.
    ///
    /// # Errors
    /// Besides those of `file`: `InvalidInput`, with nothing written, for a value that the format
    /// cannot hold, such as a NaN or a lower bound that is negative yet a limit.
    pub fn write_dimacs(&self, mut file: impl Write) -> io::Result<()> {
        let supply = |vertex: usize| self.supply[vertex];
        let (lower, capacity, cost) = (&self.lower, &self.capacity, &self.cost);
        let columns = Columns { lower, capacity, cost, ..Columns::new(&self.graph, &supply) };
        columns.write(Kind::MinCost, "min-cost flow problem", &mut file)
    }
}

impl MaxFlow {
    /// Reads a DIMACS `p max` file, as [`MinCostFlow::read_dimacs`] does its kind.
    pub fn read_dimacs(file: impl Read, warn: impl FnMut(u64, &str)) -> Result<Self, ReadError> {
        Contents::read(Some(Kind::MaxFlow), file, warn).map(Contents::into_max_flow)
    }

    /// Writes a DIMACS `p max` file, as [`MinCostFlow::write_dimacs`] does its kind.
    pub fn write_dimacs(&self, mut file: impl Write) -> io::Result<()> {
        let (terminals, capacity) = (Some((self.source, self.sink)), &self.capacity);
        let columns = Columns { terminals, capacity, ..Columns::new(&self.graph, &|_| 0.0) };
        columns.write(Kind::MaxFlow, "maximum flow problem", &mut file)
    }
}

impl Assignment {
    /// Reads a DIMACS `p asn` file, as [`MinCostFlow::read_dimacs`] does its kind.
    pub fn read_dimacs(file: impl Read, warn: impl FnMut(u64, &str)) -> Result<Self, ReadError> {
        Contents::read(Some(Kind::Assignment), file, warn).map(Contents::into_assignment)
    }

    /// Writes a DIMACS `p asn` file, as [`MinCostFlow::write_dimacs`] does its kind.
    pub fn write_dimacs(&self, mut file: impl Write) -> io::Result<()> {
        let side = |vertex: usize| f64::from(!self.is_left[vertex]);
        let columns = Columns { cost: &self.cost, ..Columns::new(&self.graph, &side) };
        columns.write(Kind::Assignment, "assignment problem", &mut file)
    }
}

impl MaxClique {
    /// Reads a DIMACS `p edge` file, as text or binary, as [`MinCostFlow::read_dimacs`] does its kind.
    pub fn read_dimacs(file: impl Read, warn: impl FnMut(u64, &str)) -> Result<Self, ReadError> {
        Contents::read(Some(Kind::Edge), file, warn).map(Contents::into_max_clique)
    }

    /// Writes a DIMACS `p edge` file, as [`MinCostFlow::write_dimacs`] does its kind.
    pub fn write_dimacs(&self, mut file: impl Write) -> io::Result<()> {
        let weight = |vertex: usize| self.weights[vertex];
        Columns::new(&self.graph, &weight).write(Kind::Edge, "clique problem", &mut file)
    }
}
