//! Transport between the rows and the columns of a dense matrix, without a list of its pairs.
//!
//! An optimum uses fewer pairs than there are rows and columns, and good dual values show which
//! those might be. So `coarse` guesses the duals, `pricing` reads the matrix for the pairs that
//! they favour, and the network simplex method of `mincost` pivots on that shortlist, in rounds
//! until the matrix has nothing better (Gottschlich and Schuhmacher, "The shortlist method for
//! fast computation of the earth mover's distance", 2014). That takes three to five pivots for
//! each row and column, and about ten passes over the matrix.

mod coarse;
mod costs;
mod duals;
mod initial_basis;
mod layout;
pub(super) mod network;
mod pricing;
mod problem;
mod rough;
mod simplex;
mod solve;
#[cfg(test)]
mod tests;
mod ties;

pub(crate) use costs::{Conversion, Costs, Entries};
pub(crate) use layout::{Amount, Layout};
pub(crate) use problem::{Shipment, Start};
pub(crate) use solve::{Plan, cost_bits, solve};
