//! Runs a generator on the numbered parameters of the C interface.

use super::network::Network;
use super::refusal::Refusal;
use super::{gridgen, klingman, netgen, rmfgen};
use std::fmt::{Arguments, Write};

/// A generated network, and how it was made.
#[derive(Debug)]
pub(crate) struct Instance {
    pub network: Network,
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
            Origin::Netgen(parameters) => netgen::print(&self.network, parameters, print),
            Origin::Gridgen { parameters, terminals } => {
                gridgen::print(&self.network, parameters, terminals, print)
            }
            Origin::Rmfgen(parameters) => rmfgen::print(&self.network, parameters, print),
        }
    }
}

/// A transportation, transshipment or assignment problem.
pub(crate) fn netgen(parm: &[i32; 15]) -> Result<Instance, Refusal> {
    let parameters = netgen::Parameters::validate(parm)?;
    Ok(Instance { network: netgen::generate(parameters)?, origin: Origin::Netgen(parameters) })
}

/// A min-cost flow problem on a grid.
pub(crate) fn gridgen(parm: &[i32; 14]) -> Result<Instance, Refusal> {
    let parameters = gridgen::Parameters::validate(parm)?;
    let (network, terminals) = gridgen::generate(parameters)?;
    Ok(Instance { network, origin: Origin::Gridgen { parameters, terminals } })
}

/// A max-flow problem from the first vertex to the last.
pub(crate) fn rmfgen(parm: &[i32; 5]) -> Result<Instance, Refusal> {
    let parameters = rmfgen::Parameters::validate(parm)?;
    Ok(Instance { network: rmfgen::generate(parameters)?, origin: Origin::Rmfgen(parameters) })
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
