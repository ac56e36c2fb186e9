//! The NETGEN, GRIDGEN and RMFGEN network generators.
//!
//! For the same parameters they build the graphs that GLPK 4.65 builds, arc for arc. So every
//! random draw is taken, even one whose result is forced or unused. Parameters on which GLPK
//! hangs or crashes are refused. `parm[0]` here is `parm[1]` of the C interface and of messages.

mod gridgen;
mod klingman;
mod netgen;
mod ranked_set;
mod recipes;
mod rmfgen;
#[cfg(test)]
mod tests;

pub use recipes::{GenerateError, Gridgen, Netgen, Rmfgen};

use crate::base::graph::{Graph, MAX_ARCS};
use crate::base::memory::{self, OutOfMemory};
use std::fmt::{Arguments, Write};

/// 2^31 - 1, on which all three random streams rest.
const MODULUS: i64 = i32::MAX as i64;

/// Why no instance was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// The C routine's return code, and a clause that names the parameter and its requirement.
    Parameters {
        code: i32,
        reason: &'static str,
    },
    OutOfMemory,
}

impl From<OutOfMemory> for Refusal {
    fn from(_: OutOfMemory) -> Self {
        Refusal::OutOfMemory
    }
}

fn require(holds: bool, code: i32, reason: &'static str) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal::Parameters { code, reason }) }
}

/// A generated network, with its arcs in the order of adding.
#[derive(Debug)]
pub(crate) struct Instance {
    pub graph: Graph,
    /// Negative for a demand; NETGEN gives a sink without demand -0.0. Empty for RMFGEN.
    pub supply: Vec<f64>,
    pub capacity: Vec<i64>,
    /// Empty for RMFGEN.
    pub cost: Vec<i64>,
    origin: Origin,
}

/// What the printed form shows besides the network.
#[derive(Debug)]
enum Origin {
    Netgen(netgen::Parameters),
    Gridgen { parameters: gridgen::Parameters, terminals: Vec<u32> },
    Rmfgen(rmfgen::Parameters),
}

impl Instance {
    /// Gives `line` each line of the generator's own output format, with its newline.
    pub fn print(&self, line: &mut dyn FnMut(&str)) {
        let mut text = String::new();
        let print = &mut |arguments: Arguments| {
            text.clear();
            writeln!(text, "{arguments}").expect("a String takes any text");
            line(&text);
        };
        match &self.origin {
            Origin::Netgen(parameters) => netgen::print(self, parameters, print),
            Origin::Gridgen { parameters, terminals } => {
                gridgen::print(self, parameters, terminals, print)
            }
            Origin::Rmfgen(parameters) => rmfgen::print(self, parameters, print),
        }
    }

    /// The tail, head and capacity of each arc, with vertices numbered from 1.
    fn printed_arcs(&self) -> impl Iterator<Item = (usize, usize, i64)> {
        let arcs = self.graph.arcs().zip(&self.capacity);
        arcs.map(|((tail, head), &capacity)| (tail + 1, head + 1, capacity))
    }
}

/// Prints one line, given without its newline.
type Printer<'a> = &'a mut dyn FnMut(Arguments);

/// Isolated vertices, with room for `arc_count` arcs.
fn reserve_graph(vertex_count: usize, arc_count: usize) -> Result<Graph, OutOfMemory> {
    debug_assert!(arc_count <= MAX_ARCS);
    let (tails, heads) = (memory::with_capacity(arc_count)?, memory::with_capacity(arc_count)?);
    Ok(Graph { vertex_count, tails, heads })
}

/// A transportation, transshipment or assignment problem.
pub(crate) fn netgen(parm: &[i32; 15]) -> Result<Instance, Refusal> {
    netgen::generate(netgen::Parameters::validate(parm)?)
}

/// A min-cost flow problem on a grid.
pub(crate) fn gridgen(parm: &[i32; 14]) -> Result<Instance, Refusal> {
    gridgen::generate(gridgen::Parameters::validate(parm)?)
}

/// A max-flow problem from the first vertex to the last.
pub(crate) fn rmfgen(parm: &[i32; 5]) -> Result<Instance, Refusal> {
    rmfgen::generate(rmfgen::Parameters::validate(parm)?)
}

/// The vertices that `netgen` will make, and the arcs that it aims at; it may make more.
pub(crate) fn netgen_size(parm: &[i32; 15]) -> Result<(usize, usize), Refusal> {
    let parameters = netgen::Parameters::validate(parm)?;
    Ok((parameters.nodes, parameters.expected_arcs() as usize))
}

/// The vertices and arcs that `gridgen` will make.
pub(crate) fn gridgen_size(parm: &[i32; 14]) -> Result<(usize, usize), Refusal> {
    gridgen::Parameters::validate(parm).map(|parameters| parameters.size())
}

/// The vertices and arcs that `rmfgen` will make.
pub(crate) fn rmfgen_size(parm: &[i32; 5]) -> Result<(usize, usize), Refusal> {
    rmfgen::Parameters::validate(parm).map(|parameters| parameters.size())
}

/// The NETGEN parameters of a standard problem, if there is one of this number.
pub(crate) fn klingman_parameters(problem: i32) -> Option<[i32; 15]> {
    klingman::PROBLEMS.iter().find(|parm| parm[1] == problem).copied()
}
