//! Column generation (Ford and Fulkerson, "A suggested computation for maximal multi-commodity
//! network flows", 1958).
//!
//! The subnetwork begins as the supplies and demands. A shortest-path search of the rest adds the
//! paths that can improve its solution, until there are none. That saves most pivots where flow
//! touches few vertices, or few of the arcs.

use super::dijkstra::Dijkstra;
use super::rows::Rows;
use super::subnetwork::Subnetwork;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::OutOfMemory;
use crate::solvers::mincost::plan::DENSE;

/// After this many prunings, the searches have cost as much as pivots on all arcs would.
const MANY_PRUNINGS: usize = 40;
/// After this many the subnetwork only grows, which makes the method finite.
const MAX_PRUNINGS: usize = 100;

/// Solves on an empty subnetwork, and returns the potentials.
pub(super) fn solve<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    control: &mut Control,
) -> Result<Vec<C>, Halt> {
    let problem = subnetwork.problem;
    let rows = Rows::<C>::new(problem)?;
    hang_supplies(subnetwork)?;
    // A search goes no farther than the penalty, so a low one keeps it near the terminals.
    let mut penalty =
        if problem.has_negative_costs { i128::MAX } else { 4 * problem.typical_cost() };
    if rows.len() > DENSE * problem.non_isolated {
        let cheapest = rows.cheapest(DENSE / 2 * problem.non_isolated)?;
        subnetwork.raise_penalty(penalty);
        Generator::new(&cheapest, subnetwork)?.optimise(subnetwork, control)?;
    }
    let mut generator = Generator::new(&rows, subnetwork)?;
    loop {
        let (is_last, steps_before) = (!subnetwork.raise_penalty(penalty), control.steps());
        generator.optimise(subnetwork, control)?;
        if is_last || !subnetwork.has_excess() {
            return Ok(generator.search.into_potentials());
        }
        // Once the searches cover the network, further stages would only repeat them.
        let is_local = control.steps() - steps_before <= 2 * rows.len() as u64;
        penalty = if is_local { penalty.saturating_mul(4) } else { i128::MAX };
    }
}

struct Generator<'a, C: Int> {
    search: Dijkstra<'a, C>,
    prunings: usize,
    flow_spreads: bool,
    /// Whether the arcs are few enough to be included all at once, and have not been yet.
    may_include_all: bool,
}

impl<'a, C: Int> Generator<'a, C> {
    fn new<F: Int>(rows: &'a Rows<C>, subnetwork: &Subnetwork<F, C>) -> Result<Self, OutOfMemory> {
        let problem = subnetwork.problem;
        let paths = problem.terminal_count().max(problem.full_arc_count());
        Ok(Generator {
            search: Dijkstra::new(rows, problem)?,
            prunings: 0,
            // Paths in a dense network are short, so it takes many to reach most vertices.
            flow_spreads: paths > problem.non_isolated / 16,
            may_include_all: rows.len() <= DENSE * problem.non_isolated,
        })
    }

    /// Optimises over the arcs that the search covers.
    fn optimise<F: Int>(
        &mut self,
        subnetwork: &mut Subnetwork<F, C>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        // The search skips the subnetwork's own arcs, so they must be optimal before it.
        subnetwork.basis.optimise(control)?;
        loop {
            if self.flow_spreads && std::mem::take(&mut self.may_include_all) {
                subnetwork.include_rows(self.search.rows, control)?;
                subnetwork.basis.optimise(control)?;
            }
            if !subnetwork.grow(&mut self.search, control)? {
                return Ok(());
            }
            // Few pivots show that the end is near, and pruning would then drop paths that are needed.
            let pivots = subnetwork.basis.optimise(control)?;
            if 50 * pivots > subnetwork.basis.tree.len() && self.prunings < MAX_PRUNINGS {
                subnetwork.prune()?;
                self.prunings += 1;
                self.flow_spreads = self.prunings > MANY_PRUNINGS
                    || 3 * subnetwork.basis.tree.len() > subnetwork.problem.non_isolated;
            }
        }
    }
}

/// Puts the supplies on artificial arcs.
fn hang_supplies<F: Int, C: Int>(subnetwork: &mut Subnetwork<F, C>) -> Result<(), OutOfMemory> {
    let problem = subnetwork.problem;
    if problem.has_negative_costs {
        // The search cannot cross negative arcs.
        for (_, tail, head) in
            problem.arcs().filter(|&(arc, ..)| problem.cost.get::<C>(arc) < C::ZERO)
        {
            (subnetwork.pinned[tail], subnetwork.pinned[head]) = (true, true);
        }
    }
    for vertex in 0..problem.vertex_count() {
        let supply: F = problem.supply.get(vertex);
        subnetwork.pinned[vertex] |= supply != F::ZERO;
        if subnetwork.pinned[vertex] {
            subnetwork.basis.hang_from_root(vertex, supply, C::ZERO);
        }
    }
    subnetwork.basis.renumber(|_| true)
}
