//! A min-cost flow problem as it was given, and what is wrong with it.

use crate::base::graph::Graph;
use crate::base::memory::{self, OutOfMemory};
use crate::base::slices::any;
use crate::results::error::{Error, Flaw, Place, check_finite};
use std::borrow::Cow;

/// The columns of a problem, borrowed wherever they need no change.
#[derive(Clone)]
pub(crate) struct Model<'a> {
    pub graph: Cow<'a, Graph>,
    pub supply: Cow<'a, [f64]>,
    /// May be empty if all are 0, as they mostly are.
    pub lower: Cow<'a, [f64]>,
    pub capacity: Cow<'a, [f64]>,
    pub cost: Cow<'a, [f64]>,
}

/// Flows and potentials to start from, one for each arc and vertex. They need not be feasible or
/// even finite.
#[derive(Clone, Copy)]
pub(super) struct Guess<'a> {
    pub flows: &'a [f64],
    pub potentials: &'a [f64],
}

impl Model<'_> {
    #[inline]
    pub(super) fn bounds(&self, arc: usize) -> (f64, f64) {
        (self.lower.get(arc).copied().unwrap_or(0.0), self.capacity[arc])
    }

    /// Checks the values, and closes the arcs that an infinite cost forbids.
    pub(super) fn checked(mut self) -> Result<Self, Error> {
        check_finite(&self.supply, "supply", Place::Vertex)?;
        let has_non_finite_cost = any(&self.cost, |cost| !cost.is_finite());
        if !any(&self.lower, |lower| lower != 0.0) {
            self.lower = Cow::Borrowed(&[]);
        }
        if has_non_finite_cost
            || !self.lower.is_empty()
            || any(&self.capacity, |capacity| capacity.is_nan() | (capacity < 0.0))
        {
            (0..self.cost.len()).try_for_each(|arc| self.check_arc(arc))?;
        }
        if has_non_finite_cost {
            let closed = |values: &[f64]| -> Result<Cow<'_, [f64]>, OutOfMemory> {
                let open =
                    |(&value, cost): (&f64, &f64)| if cost.is_finite() { value } else { 0.0 };
                memory::collect(values.iter().zip(&*self.cost).map(open)).map(Cow::Owned)
            };
            (self.lower, self.capacity, self.cost) =
                (closed(&self.lower)?, closed(&self.capacity)?, closed(&self.cost)?);
        }
        Ok(self)
    }

    #[inline]
    fn check_arc(&self, arc: usize) -> Result<(), Error> {
        let ((lower, capacity), cost) = (self.bounds(arc), self.cost[arc]);
        let (quantity, value, flaw) = if lower.is_nan() || lower >= f64::MAX {
            ("lower bound", lower, Flaw::NotFinite)
        } else if cost.is_nan() {
            ("cost", cost, Flaw::NotFinite)
        } else if capacity.is_nan() || capacity < lower {
            ("capacity", capacity, Flaw::BelowLowerBound(lower))
        } else if capacity <= -f64::MAX {
            ("capacity", capacity, Flaw::NotFinite)
        } else if cost.is_infinite() && lower > 0.0 {
            ("lower bound", lower, Flaw::ForcesForbidden)
        } else if cost.is_infinite() && capacity < 0.0 {
            ("capacity", capacity, Flaw::ForcesForbidden)
        } else {
            return Ok(());
        };
        Err(Error::data(Place::of_arc(&self.graph, arc), quantity, value, flaw))
    }

    /// For each arc, the magnitude of the least flow that its bounds allow. May be empty if all are 0.
    pub(super) fn forced_flows(&self) -> impl Iterator<Item = f64> {
        let bounds = self.lower.iter().zip(&*self.capacity);
        bounds.map(|(&lower, &capacity)| lower.max(-capacity).max(0.0))
    }

    /// Whether a cycle may have a negative cost, and so carry flow that no supply or bound asks
    /// for. An arc with a negative lower bound can be used backwards, at minus its cost.
    pub(super) fn may_profit_from_cycles(&self) -> bool {
        any(&self.cost, |cost| cost < 0.0) || any(&self.lower, |lower| lower < 0.0)
    }
}
