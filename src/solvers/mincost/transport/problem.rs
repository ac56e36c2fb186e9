//! A balanced transport problem, and bounds on the numbers that its solve meets.

use super::costs::Costs;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Shipment {
    pub row: usize,
    pub column: usize,
    pub amount: i128,
}

/// What an earlier solve suggests. It may be nonsense, but names only pairs of the matrix.
#[derive(Default)]
pub(crate) struct Start {
    pub pairs: Vec<(u32, u32)>,
    /// In units; empty if there are none.
    pub column_duals: Vec<f64>,
}

/// Supplies and demands with the same total, the spare row's and column's last.
pub(super) struct Problem<'a> {
    pub costs: Costs<'a>,
    pub supply: Vec<i128>,
    pub demand: Vec<i128>,
}

impl Problem<'_> {
    pub fn vertex_count(&self) -> usize {
        self.supply.len() + self.demand.len()
    }

    /// A vertex's supply, or the negative of its demand.
    pub fn excess(&self, vertex: usize) -> i128 {
        self.supply.get(vertex).copied().unwrap_or_else(|| -self.demand[vertex - self.supply.len()])
    }

    /// The row and the column that are these vertices, in either order.
    pub fn pair(&self, first: usize, second: usize) -> (usize, usize) {
        (first.min(second), first.max(second) - self.supply.len())
    }

    /// More than the cost of any path, in magnitude. A path meets both sides in turn.
    pub fn path_cost_bound(&self) -> i128 {
        self.supply.len().min(self.demand.len()) as i128 * 2 * (self.costs.largest + 1)
    }

    pub fn amount_bound(&self) -> i128 {
        self.supply.iter().sum::<i128>() + 1
    }

    /// More than any potential, difference of potentials, or the root's drift on top of one.
    pub fn potential_bound(&self) -> i128 {
        12 * self.path_cost_bound()
    }

    /// The pairs that a round should have to choose from. In an oblong matrix, few members of
    /// the longer side have their partner in doubt.
    pub fn shortlist_length(&self) -> usize {
        10 * (self.supply.len() as f64 * self.demand.len() as f64).sqrt() as usize
    }
}

/// Vertices are the rows, then the columns. Pairs have `cost >= potentials[row] - potentials[column]`,
/// and equality if they are in use. Vertices without an amount have no potential that means anything.
pub(super) struct Optimum {
    pub shipments: Vec<Shipment>,
    pub potentials: Vec<i128>,
    /// The supply that forbidden pairs hold back. Unless it is 0, the rest is only a guess.
    pub stuck: i128,
}
