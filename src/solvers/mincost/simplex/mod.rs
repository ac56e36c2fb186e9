//! The primal network simplex method (Dantzig, "Application of the simplex method to a
//! transportation problem", 1951), the general method. It wins wherever pivots are cheap or few:
//! on small networks, with unit capacities, and from a good start.
//!
//! As `sparse-simplex`, and from a start, it runs on a subnetwork. A shortest-path search of the
//! rest then adds the paths that can improve the solution, until there are none: this is column generation (Ford and Fulkerson, "A
//! suggested computation for maximal multi-commodity network flows", 1958). It saves most pivots
//! where flow touches few vertices, or few of the arcs, or starts nearly optimal.
//!
//! Supplies that have no path yet go over artificial arcs, whose penalty rises in stages. So
//! supplies first go to the demands near them, and the potentials of a start stay nearly right.

pub(super) mod basis;
mod dijkstra;
mod initial_basis;
mod label_correcting;
pub(super) mod pricing;
mod rows;
mod subnetwork;
#[cfg(test)]
mod tests;
mod thread;
pub(super) mod tree;

use super::outcome::{Outcome, Pseudoflow};
use super::plan::DENSE;
use super::standard_form::StandardForm;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::OutOfMemory;
use dijkstra::Dijkstra;
use rows::Rows;
use subnetwork::Subnetwork;

/// After this many prunings, the searches have cost as much as pivots on all arcs would.
const MANY_PRUNINGS: usize = 40;
/// After this many the subnetwork only grows, which makes the method finite.
const MAX_PRUNINGS: usize = 100;

/// How the method begins.
#[derive(Clone, Copy)]
pub(super) enum Entry<'a> {
    /// With the supplies alone.
    Sparse,
    /// With all arcs.
    Whole,
    /// With a start whose potentials lie within a path's cost above 0. Reduced costs up to the given
    /// error may be 0 in truth.
    From(&'a Pseudoflow, i128),
}

pub(super) fn solve(
    problem: &StandardForm,
    entry: Entry,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    // From nothing, an artificial arc carries at most the total supply. But under a start's wrong
    // potentials, a cycle through two artificial arcs may pay, and gather any excess on them.
    let amount = match entry {
        Entry::From(start, _) if problem.total_excess(&start.flows)? > 0 => problem.excess_bound(),
        _ => problem.max_capacity.max(problem.total_supply + 1),
    };
    // A tree path is one artificial arc and one real path, so potentials lie within two paths' cost
    // of the root's. A pivot shifts them by up to four times that cost, and the root's strays by one.
    let potential = 6 * problem.path_cost_bound();
    if !i64::holds(potential) {
        solve_as::<i128, i128>(problem, entry, steps, control)
    } else if !i64::holds(amount) {
        solve_as::<i128, i64>(problem, entry, steps, control)
    } else if !i32::holds(amount) {
        solve_as::<i64, i64>(problem, entry, steps, control)
    } else if !i32::holds(potential) {
        solve_as::<i32, i64>(problem, entry, steps, control)
    } else {
        solve_as::<i32, i32>(problem, entry, steps, control)
    }
}

/// `F` holds flows, and `C` costs and potentials.
pub(super) fn solve_as<F: Int, C: Int>(
    problem: &StandardForm,
    entry: Entry,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let mut subnetwork = Subnetwork::<F, C>::new(problem)?;
    let run = |control: &mut Control| match entry {
        Entry::Sparse => generate(&mut subnetwork, control),
        Entry::Whole => {
            // If reduced costs are negative at first, a low penalty would let artificial arcs close
            // cycles that pay, and later stages would have to undo that flow.
            let potentials = match problem.has_negative_costs {
                true => label_correcting::feasible_potentials(problem, control)?,
                false => None,
            };
            let is_staged = potentials.is_some() || !problem.has_negative_costs;
            subnetwork.include_all(potentials, control)?;
            let penalty = if is_staged { 4 * problem.typical_cost() } else { i128::MAX };
            in_stages(&mut subnetwork, penalty, |subnetwork| subnetwork.basis.optimise(control))?;
            Ok(subnetwork.potentials()?)
        }
        Entry::From(start, error) => {
            let penalty = initial_basis::build(&mut subnetwork, start, error, control)?;
            let rows = Rows::new(problem)?;
            let mut search = Dijkstra::new(&rows, problem)?;
            in_stages(&mut subnetwork, penalty, |subnetwork| {
                let mut pivots = subnetwork.basis.optimise(control)?;
                while subnetwork.grow(&mut search, control)? {
                    pivots += subnetwork.basis.optimise(control)?;
                }
                Ok(pivots)
            })?;
            Ok(search.into_potentials())
        }
    };
    let proof = control.within_budget(steps, run)?;
    let is_feasible = proof.as_ref().map(|_| !subnetwork.has_excess());
    let potentials = proof.map_or_else(|| subnetwork.potentials(), Ok)?.into();
    Ok(Outcome::new(is_feasible, Pseudoflow { flows: subnetwork.flows()?.into(), potentials }))
}

/// Calls `optimise`, which counts pivots, at a rising cost of the artificial arcs, until they are
/// empty or no path costs as much.
fn in_stages<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    mut penalty: i128,
    mut optimise: impl FnMut(&mut Subnetwork<F, C>) -> Result<usize, Halt>,
) -> Result<(), Halt> {
    loop {
        let is_last = !subnetwork.raise_penalty(penalty);
        let pivots = optimise(subnetwork)?;
        if is_last || !subnetwork.has_excess() {
            return Ok(());
        }
        let is_quiet = 256 * pivots < subnetwork.basis.tree.len();
        penalty = penalty.saturating_mul(if is_quiet { 8 } else { 2 });
    }
}

/// Solves from the supplies alone, and returns the potentials.
fn generate<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    control: &mut Control,
) -> Result<Vec<C>, Halt> {
    let problem = subnetwork.problem;
    let rows = Rows::<C>::new(problem)?;
    hang_supplies(subnetwork)?;
    subnetwork.raise_penalty(i128::MAX);
    if rows.len() > DENSE * problem.non_isolated {
        let cheapest = rows.cheapest(DENSE / 2 * problem.non_isolated)?;
        generate_paths(subnetwork, &mut Dijkstra::new(&cheapest, problem)?, control)?;
    }
    let mut search = Dijkstra::new(&rows, problem)?;
    generate_paths(subnetwork, &mut search, control)?;
    Ok(search.into_potentials())
}

/// Optimises over the arcs that `search` covers.
fn generate_paths<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    search: &mut Dijkstra<C>,
    control: &mut Control,
) -> Result<(), Halt> {
    let vertex_count = subnetwork.problem.non_isolated;
    // Paths in a dense network are short, so it takes many to reach most vertices.
    let mut flow_spreads = subnetwork.problem.path_count() > vertex_count / 16;
    let mut may_include_all = search.rows.len() <= DENSE * vertex_count;
    let mut prunings = 0;
    loop {
        if flow_spreads && std::mem::take(&mut may_include_all) {
            subnetwork.include_rows(search.rows, control)?;
            subnetwork.basis.optimise(control)?;
        }
        if !subnetwork.grow(search, control)? {
            return Ok(());
        }
        // Few pivots show that the end is near, and pruning would then drop paths that are needed.
        let pivots = subnetwork.basis.optimise(control)?;
        if 50 * pivots > subnetwork.basis.tree.len() && prunings < MAX_PRUNINGS {
            subnetwork.prune()?;
            prunings += 1;
            flow_spreads =
                3 * subnetwork.basis.tree.len() > vertex_count || prunings > MANY_PRUNINGS;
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
