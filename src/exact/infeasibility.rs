//! Puts an infeasibility cut in the user's numbers.

use super::{sums, tolerance};
use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::memory::{self, OutOfMemory};
use crate::base::slices::members;
use crate::certificate::cut::{InfeasibilityCut, Limits};
use crate::results::error::Error;
use crate::results::infeasibility::{Infeasibility, Obstacle};
use crate::solvers::mincost::Network;

impl InfeasibilityCut {
    /// Either side of the cut is a proof if supplies sum to 0; the smaller is the easier to read.
    pub(super) fn smaller_side(&self) -> CutSide<'_> {
        let count = self.source_side.iter().filter(|&&is_source_side| is_source_side).count();
        CutSide {
            source_side: &self.source_side,
            is_source_side: 2 * count <= self.source_side.len(),
        }
    }
}

/// One side of an infeasibility cut: the source side, whose supply cannot all get out, or the sink
/// side, whose demand cannot all be met.
#[derive(Clone, Copy)]
pub(super) struct CutSide<'a> {
    pub source_side: &'a [bool],
    pub is_source_side: bool,
}

/// How a side of a cut violates the condition for feasibility, in the user's numbers.
pub(super) struct Violation {
    pub proof: Infeasibility,
    /// By how much its net supply or demand exceeds what the arcs across the cut allow.
    pub amount: f64,
    /// The slack of those arcs' bounds.
    pub slack: f64,
}

impl CutSide<'_> {
    pub fn violation(
        self,
        graph: &Graph,
        supply: impl Fn(usize) -> f64,
        bounds: impl Fn(usize) -> (f64, f64),
    ) -> Result<Violation, OutOfMemory> {
        let CutSide { source_side, is_source_side } = self;
        let vertices = members(source_side.iter().map(|&side| side == is_source_side))?;
        let sign = if is_source_side { 1.0 } else { -1.0 };
        let mut terms = memory::collect(vertices.iter().map(|&vertex| sign * supply(vertex)))?;
        let net = sums::total(&terms);
        let (mut against, mut along, mut by_lower_bounds) = (Vec::new(), Vec::new(), true);
        for (arc, (tail, head)) in graph.arcs().enumerate() {
            // The most that the arc can take from the source side. It is negative if flow is forced in.
            let outflow = match (source_side[tail], source_side[head]) {
                (true, false) => bounds(arc).1,
                (false, true) => -bounds(arc).0,
                _ => continue,
            };
            by_lower_bounds &= outflow >= 0.0 || source_side[head];
            memory::push(if outflow < 0.0 { &mut against } else { &mut along }, outflow.abs())?;
            memory::push(&mut terms, -outflow)?;
        }
        let (forced, capacity) = (sums::total(&against), sums::total(&along));
        let obstacle = match is_source_side {
            _ if forced > 0.0 => {
                Obstacle::Forced { inwards: is_source_side, net, forced, capacity, by_lower_bounds }
            }
            true => Obstacle::SupplyExceedsCut { supply: net, capacity },
            false => Obstacle::DemandExceedsCut { demand: net, capacity },
        };
        Ok(Violation {
            proof: Infeasibility { vertices, obstacle },
            amount: sums::total(&terms),
            slack: against.into_iter().chain(along).map(tolerance::slack).sum(),
        })
    }
}

/// The proof that `network` is infeasible. It must be so, and doubles must hold its numbers
/// exactly.
pub(crate) fn explain(network: &Network<'_>, control: &mut Control<'_>) -> Result<Error, Halt> {
    let Network { graph, supply, lower, capacity, .. } = *network;
    let reals = memory::collect((0..supply.len()).map(|vertex| supply.get_f64(vertex)))?;
    if let Err(error) = tolerance::balance(&reals, 0.0) {
        return Ok(error);
    }
    let cut = InfeasibilityCut::find(
        Limits { graph, supply: &supply.view()?, lower, capacity },
        control,
    )?;
    let bounds = |arc| (lower.get_f64(arc), capacity.get_f64(arc));
    let violation = cut.smaller_side().violation(graph, |vertex| reals[vertex], bounds)?;
    Ok(Error::Infeasible(violation.proof))
}
