//! The solution of each kind of problem.

use super::error::Error;

/// A cheapest flow, with the potentials that prove it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MinCostSolution {
    /// The total cost.
    pub cost: f64,
    /// The same without rounding, if the flows and their costs are whole numbers of up to 64 bits.
    pub exact_cost: Option<i128>,
    /// The flow on each arc.
    pub flows: Vec<f64>,
    /// One for each vertex. `cost - (potentials[tail] - potentials[head])` is not negative
    /// on an arc below its capacity, and not positive on one above its lower bound.
    ///
    /// In a partial solution, too. There, a vertex with supply left has no lower potential than
    /// any that ships some, and one with unmet demand no higher than any that is given some.
    pub potentials: Vec<f64>,
    /// The supply that a partial solution does not ship, up to `f64::MAX`. It is 0 in any other
    /// solution, and if the rounding of the amounts explains it.
    pub unused_supply: f64,
    /// The demand that a partial solution does not meet, under the same rules.
    pub unmet_demand: f64,
}

/// The cheapest shipments, with the dual values that prove them.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TransportSolution {
    /// The total cost.
    pub cost: f64,
    /// The same without rounding, if the amounts and their costs are whole numbers of up to 64 bits.
    pub exact_cost: Option<i128>,
    /// The row, the column and the amount of each pair in use, by row and then by column.
    pub shipments: Vec<(usize, usize, f64)>,
    /// The rows' values, then the columns'. Those of a pair sum to its cost if it is in use, and
    /// otherwise to no more. A row or column with something left has its side's greatest value.
    pub duals: Vec<f64>,
    /// The supply that a partial solution does not ship, up to `f64::MAX`. It is 0 in any other
    /// solution, and if the rounding of the amounts explains it.
    pub unused_supply: f64,
    /// The demand that a partial solution does not meet, under the same rules.
    pub unmet_demand: f64,
}

/// A maximum flow, with the cut that proves it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MaxFlowSolution {
    /// The net flow out of the source.
    pub value: f64,
    /// The same without rounding, if the flows out of the source are whole numbers of up to 64 bits.
    pub exact_value: Option<i128>,
    /// The flow on each arc.
    pub flows: Vec<f64>,
    /// The smallest source side of a minimum cut, in increasing order.
    pub source_side: Vec<usize>,
}

/// A best matching, with the duals that prove it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AssignmentSolution {
    /// The total cost.
    pub cost: f64,
    /// The same without rounding, if the chosen costs are whole numbers of up to 64 bits.
    pub exact_cost: Option<i128>,
    /// The chosen arcs, in increasing order.
    pub arcs: Vec<usize>,
    /// One for each vertex; they sum to `cost`. The duals of an arc's ends sum to its cost
    /// if it is chosen, and else to no more (when maximising, no less).
    ///
    /// If [`Options::partial`](crate::Options::partial) left vertices of both sides unmatched, only the duals of the matched
    /// ones sum to `cost`. The unmatched vertices of a side then share one value, and no dual of
    /// that side is higher (when maximising, lower).
    pub duals: Vec<f64>,
}

/// A best matching of a matrix's rows with its columns, and the duals that prove it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MatrixAssignment {
    /// The total cost.
    pub cost: f64,
    /// The same without rounding, if the chosen costs are whole numbers of up to 64 bits.
    pub exact_cost: Option<i128>,
    /// Each row's column.
    pub partners: Vec<Option<usize>>,
    /// The rows' duals, then the columns', as in [`AssignmentSolution`].
    pub duals: Vec<f64>,
}

/// The heaviest clique that was found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CliqueSolution {
    /// The sum of the members' weights.
    pub weight: f64,
    /// The same without rounding, if the weights are whole numbers of up to 64 bits.
    pub exact_weight: Option<i128>,
    /// The vertices, in increasing order.
    pub members: Vec<usize>,
    /// `TimeLimit` or `Stopped` if the search ended early, so that a heavier clique may exist.
    pub interrupted: Option<Error>,
}

/// A partition of the vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Components {
    /// The number of components.
    pub count: usize,
    /// The component of each vertex, from 0.
    pub labels: Vec<usize>,
}

/// When the jobs of a project can start. A job is critical if its two times are equal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Schedule {
    /// The least time in which all jobs can be done.
    pub duration: f64,
    /// The earliest start of each job.
    pub earliest: Vec<f64>,
    /// The latest start of each job that does not delay the project.
    pub latest: Vec<f64>,
}
