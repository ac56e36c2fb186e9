//! Puts an infeasibility cut in the user's numbers.

use super::{sums, tolerance};
use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::memory::{self, OutOfMemory};
use crate::base::slices::members;
use crate::certificate::cut::{Limits, Shortfall};
use crate::results::error::Error;
use crate::results::infeasibility::{Infeasibility, Obstacle};
use crate::solvers::mincost::Network;

impl Shortfall {
    /// Either side of the cut is a proof if supplies sum to 0; the smaller is the easier to read.
    pub(super) fn smaller_side(&self) -> Side<'_> {
        let count = self.stranded.iter().filter(|&&is_stranded| is_stranded).count();
        Side { stranded: &self.stranded, is_stranded: 2 * count <= self.stranded.len() }
    }
}

/// The vertices that cannot get their supply out, or else the others, whose demand is not met.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub stranded: &'a [bool],
    pub is_stranded: bool,
}

/// What a side of a cut comes to in the user's numbers.
pub(super) struct Account {
    pub proof: Infeasibility,
    /// By how much the arcs across the cut fall short.
    pub miss: f64,
    /// The slack of their bounds.
    pub slack: f64,
}

impl Side<'_> {
    pub fn account(
        self,
        graph: &Graph,
        supply: impl Fn(usize) -> f64,
        bounds: impl Fn(usize) -> (f64, f64),
    ) -> Result<Account, OutOfMemory> {
        let Side { stranded, is_stranded } = self;
        let vertices = members(stranded.iter().map(|&side| side == is_stranded))?;
        let sign = if is_stranded { 1.0 } else { -1.0 };
        let mut terms = memory::collect(vertices.iter().map(|&vertex| sign * supply(vertex)))?;
        let net = sums::total(&terms);
        let (mut against, mut along, mut by_lower_bounds) = (Vec::new(), Vec::new(), true);
        for (arc, (tail, head)) in graph.arcs().enumerate() {
            let relief = match (stranded[tail], stranded[head]) {
                (true, false) => bounds(arc).1,
                (false, true) => -bounds(arc).0,
                _ => continue,
            };
            by_lower_bounds &= relief >= 0.0 || stranded[head];
            memory::push(if relief < 0.0 { &mut against } else { &mut along }, relief.abs())?;
            memory::push(&mut terms, -relief)?;
        }
        let (forced, room) = (sums::total(&against), sums::total(&along));
        let obstacle = match is_stranded {
            _ if forced > 0.0 => {
                Obstacle::Forced { inwards: is_stranded, net, forced, room, by_lower_bounds }
            }
            true => Obstacle::Stranded { supply: net, room },
            false => Obstacle::Starved { demand: net, room },
        };
        Ok(Account {
            proof: Infeasibility { vertices, obstacle },
            miss: sums::total(&terms),
            slack: against.into_iter().chain(along).map(tolerance::slack).sum(),
        })
    }
}

/// Why `network`, which is infeasible and has whole numbers that doubles hold, is so.
pub(crate) fn explain(network: &Network<'_>, control: &mut Control<'_>) -> Result<Error, Halt> {
    let Network { graph, supply, lower, capacity, .. } = *network;
    let reals = memory::collect((0..supply.len()).map(|vertex| supply.get_f64(vertex)))?;
    if let Err(error) = tolerance::balance(&reals, 0.0) {
        return Ok(error);
    }
    let shortfall =
        Shortfall::find(Limits { graph, supply: &supply.view()?, lower, capacity }, control)?;
    let bounds = |arc| (lower.get_f64(arc), capacity.get_f64(arc));
    let account = shortfall.smaller_side().account(graph, |vertex| reals[vertex], bounds)?;
    Ok(Error::Infeasible(account.proof))
}
