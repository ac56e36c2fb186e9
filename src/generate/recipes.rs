//! The generators with named parameters, for Rust.

use super::instance::{self, Instance};
use super::network::Network;
use super::refusal::Refusal;
use crate::api::{MaxFlow, MinCostFlow};
use crate::base::memory::{self, OutOfMemory};
use std::fmt;

/// The parameters of NETGEN, which makes transportation and transshipment problems.
///
/// ```
/// use glpk_graph::Netgen;
///
/// let problem = Netgen { seed: 7, max_cost: 9, ..Netgen::new(500) }.generate()?;
/// assert_eq!(problem.graph().vertex_count(), 500);
///
/// let error = Netgen::new(5).generate().unwrap_err();
/// assert_eq!(error.to_string(), "nodes must be 10 to 100000");
/// # Ok::<(), glpk_graph::GenerateError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Netgen {
    /// The same parameters and seed give the same network, which is `glp_netgen`'s.
    pub seed: i32,
    /// 10 to 100,000.
    pub nodes: i32,
    /// The first nodes.
    pub sources: i32,
    /// The last nodes.
    pub sinks: i32,
    /// The number aimed at.
    pub arcs: i32,
    /// The least cost of an arc.
    pub min_cost: i32,
    /// The greatest cost of an arc.
    pub max_cost: i32,
    /// The total of all sources.
    pub supply: i32,
    /// The sources that arcs may enter.
    pub transshipment_sources: i32,
    /// The sinks that arcs may leave.
    pub transshipment_sinks: i32,
    /// Of the arcs that ensure feasibility, the share that gets `max_cost`.
    pub percent_max_cost: i32,
    /// The share of arcs that get a capacity; the others can take the whole supply.
    pub percent_capacitated: i32,
    /// The least capacity of an arc.
    pub min_capacity: i32,
    /// The greatest capacity of an arc.
    pub max_capacity: i32,
}

impl Netgen {
    /// Eight arcs a node, a source and a sink in every hundred nodes, and five units of supply
    /// a node.
    pub fn new(nodes: i32) -> Self {
        let (ends, arcs, supply) = (ends(nodes), nodes.saturating_mul(8), nodes.saturating_mul(5));
        Netgen::from_parm([1, 1, nodes, ends, ends, arcs, 1, 1000, supply, 0, 0, 0, 100, 1, 500])
    }

    /// Klingman's standard problem of this number, 101 to 150.
    pub fn klingman(number: i32) -> Option<Self> {
        instance::klingman_parameters(number).map(Netgen::from_parm)
    }

    fn from_parm(parm: [i32; 15]) -> Self {
        Netgen {
            seed: parm[0],
            nodes: parm[2],
            sources: parm[3],
            sinks: parm[4],
            arcs: parm[5],
            min_cost: parm[6],
            max_cost: parm[7],
            supply: parm[8],
            transshipment_sources: parm[9],
            transshipment_sinks: parm[10],
            percent_max_cost: parm[11],
            percent_capacitated: parm[12],
            min_capacity: parm[13],
            max_capacity: parm[14],
        }
    }

    /// Makes the problem.
    pub fn generate(&self) -> Result<MinCostFlow, GenerateError> {
        if self.min_capacity < 0 {
            return Err(GenerateError::Parameter("min_capacity must not be negative".into()));
        }
        let parameters = [
            ("seed", self.seed),
            ("problem number", 1),
            ("nodes", self.nodes),
            ("sources", self.sources),
            ("sinks", self.sinks),
            ("arcs", self.arcs),
            ("min_cost", self.min_cost),
            ("max_cost", self.max_cost),
            ("supply", self.supply),
            ("transshipment_sources", self.transshipment_sources),
            ("transshipment_sinks", self.transshipment_sinks),
            ("percent_max_cost", self.percent_max_cost),
            ("percent_capacitated", self.percent_capacitated),
            ("min_capacity", self.min_capacity),
            ("max_capacity", self.max_capacity),
        ];
        run(instance::netgen, parameters, Network::into_min_cost_flow)
    }
}

/// The parameters of GRIDGEN, which makes min-cost flow problems on a grid with random extra arcs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Gridgen {
    /// Whether neighbours in the grid are joined both ways.
    pub two_way: bool,
    /// The same parameters and seed give the same network, which is `glp_gridgen`'s.
    pub seed: i32,
    /// 10 to 40,000. It is rounded to fill the grid, and a hub is added.
    pub nodes: i32,
    /// One side of the grid.
    pub width: i32,
    /// The nodes with a supply.
    pub sources: i32,
    /// The nodes with a demand.
    pub sinks: i32,
    /// The arcs per node.
    pub degree: i32,
    /// The total of all sources.
    pub supply: i32,
    /// The least cost of an arc.
    pub min_cost: i32,
    /// The greatest cost of an arc.
    pub max_cost: i32,
    /// The least capacity of an arc.
    pub min_capacity: i32,
    /// The greatest capacity of an arc.
    pub max_capacity: i32,
    /// Draws costs and capacities exponentially, not uniformly. The middle of each range is
    /// then the mean.
    pub exponential: bool,
}

impl Gridgen {
    /// A square grid, and otherwise as [`Netgen::new`].
    pub fn new(nodes: i32) -> Self {
        Gridgen {
            two_way: false,
            seed: 1,
            nodes,
            width: nodes.max(1).isqrt(),
            sources: ends(nodes),
            sinks: ends(nodes),
            degree: 8,
            supply: nodes.saturating_mul(5),
            min_cost: 1,
            max_cost: 1000,
            min_capacity: 1,
            max_capacity: 500,
            exponential: false,
        }
    }

    /// Makes the problem.
    pub fn generate(&self) -> Result<MinCostFlow, GenerateError> {
        // An exponential law is given by its mean, in hundredths.
        let first = |min: i32, max: i32| match self.exponential {
            true => min.saturating_add(max).saturating_mul(50),
            false => min,
        };
        let [cost_name, capacity_name] = match self.exponential {
            true => ["min_cost + max_cost", "min_capacity + max_capacity"],
            false => ["min_cost", "min_capacity"],
        };
        let law = ("exponential", 1 + i32::from(self.exponential));
        let parameters = [
            ("two_way", self.two_way.into()),
            ("seed", self.seed),
            ("nodes", self.nodes),
            ("width", self.width),
            ("sources", self.sources),
            ("sinks", self.sinks),
            ("degree", self.degree),
            ("supply", self.supply),
            law,
            (cost_name, first(self.min_cost, self.max_cost)),
            ("max_cost", self.max_cost),
            law,
            (capacity_name, first(self.min_capacity, self.max_capacity)),
            ("max_capacity", self.max_capacity),
        ];
        run(instance::gridgen, parameters, Network::into_min_cost_flow)
    }
}

/// The parameters of RMFGEN, which makes maximum flow problems on a stack of square grids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rmfgen {
    /// The same parameters and seed give the same network, which is `glp_rmfgen`'s.
    pub seed: i32,
    /// The side of a grid, 1 to 1000.
    pub side: i32,
    /// The number of grids, 1 to 1000.
    pub frames: i32,
    /// The least capacity of an arc between grids.
    pub min_capacity: i32,
    /// The greatest capacity of an arc between grids, at most 1000.
    pub max_capacity: i32,
}

impl Rmfgen {
    /// Capacities of 1 to 1000.
    pub fn new(side: i32, frames: i32) -> Self {
        Rmfgen { seed: 1, side, frames, min_capacity: 1, max_capacity: 1000 }
    }

    /// Makes the problem, whose source is the first vertex and whose sink the last.
    pub fn generate(&self) -> Result<MaxFlow, GenerateError> {
        if (self.side, self.frames) == (1, 1) {
            return Err(GenerateError::Parameter("side or frames must be above 1".into()));
        }
        let parameters = [
            ("seed", self.seed),
            ("side", self.side),
            ("frames", self.frames),
            ("min_capacity", self.min_capacity),
            ("max_capacity", self.max_capacity),
        ];
        run(instance::rmfgen, parameters, |Network { graph, capacity, .. }| {
            let (sink, capacity) = (graph.vertex_count() - 1, reals(capacity)?);
            Ok(MaxFlow { graph, source: 0, sink, capacity })
        })
    }
}

/// Why a generator made no problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GenerateError {
    /// The sentence names the parameter and what it must be.
    Parameter(String),
    /// Memory for the network could not be had.
    OutOfMemory,
}

impl fmt::Display for GenerateError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            GenerateError::Parameter(sentence) => out.write_str(sentence),
            GenerateError::OutOfMemory => crate::results::error::Error::OutOfMemory.fmt(out),
        }
    }
}

impl std::error::Error for GenerateError {}

/// How many sources, and how many sinks, suit so many nodes.
fn ends(nodes: i32) -> i32 {
    (nodes / 100).max(1)
}

fn run<const N: usize, T>(
    generate: fn(&[i32; N]) -> Result<Instance, Refusal>,
    parameters: [(&str, i32); N],
    convert: fn(Network) -> Result<T, OutOfMemory>,
) -> Result<T, GenerateError> {
    match generate(&parameters.map(|(_, value)| value)).and_then(|made| Ok(convert(made.network)?))
    {
        Ok(problem) => Ok(problem),
        Err(Refusal::OutOfMemory) => Err(GenerateError::OutOfMemory),
        Err(Refusal::Parameters { reason, .. }) => {
            Err(GenerateError::Parameter(with_names(reason, &parameters.map(|(name, _)| name))))
        }
    }
}

/// Puts names for C's `parm[3]` and `parm[3] (nodes)`.
fn with_names(reason: &str, names: &[&str]) -> String {
    let mut pieces = reason.split("parm[");
    let mut sentence = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let (place, rest) = piece.split_once(']').expect("a closed bracket");
        let after_gloss = rest.strip_prefix(" (").and_then(|gloss| gloss.split_once(')'));
        sentence += names[place.parse::<usize>().expect("a place") - 1];
        sentence += after_gloss.map_or(rest, |(_, after)| after);
    }
    sentence
}

fn reals(values: Vec<i64>) -> Result<Vec<f64>, OutOfMemory> {
    memory::collect(values.into_iter().map(|value| value as f64))
}

impl Network {
    fn into_min_cost_flow(self) -> Result<MinCostFlow, OutOfMemory> {
        let Network { graph, supply, capacity, cost } = self;
        let lower = memory::filled(graph.arc_count(), 0.0)?;
        Ok(MinCostFlow { graph, supply, lower, capacity: reals(capacity)?, cost: reals(cost)? })
    }
}
