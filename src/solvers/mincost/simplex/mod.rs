//! The primal network simplex method (Dantzig, "Application of the simplex method to a
//! transportation problem", 1951), which is the method for all that no special one suits.
//!
//! It runs on a subnetwork. A shortest-path search of the rest then adds the paths that can
//! improve the solution, until there are none: this is column generation (Ford and Fulkerson, "A
//! suggested computation for maximal multi-commodity network flows", 1958). It saves most pivots
//! where flow touches few vertices, or few of the arcs, or starts nearly optimal.
//!
//! Supplies that have no way yet go over artificial arcs, whose cost rises in stages. So near
//! supplies and demands find each other first, and the prices of a start are not swept away.

pub(crate) mod basis;
mod forest;
pub(crate) mod pricing;
mod rows;
mod search;
mod subnetwork;
#[cfg(test)]
mod tests;
mod thread;
pub(crate) mod tree;

use super::plain::{Outcome, Plain, State};
use super::{potentials, shape};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::OutOfMemory;
use rows::Rows;
use search::Search;
use subnetwork::Subnetwork;

/// With more arcs than this for each vertex, the cheapest half as many are tried first.
pub(super) const DENSE: usize = 24;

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
    /// With a start whose prices lie within a path's cost above 0. Reduced costs up to the given
    /// error may be 0 in truth.
    From(&'a State, i128),
}

pub(super) fn solve(
    problem: &Plain,
    entry: Entry,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    // A start's wrong prices can draw flow onto artificial arcs, once any has some.
    let amount = match entry {
        Entry::From(start, _) if problem.total_excess(&start.flows)? > 0 => problem.excess_bound(),
        _ => problem.max_capacity.max(problem.total_supply + 1),
    };
    // Prices lie within two paths' cost of the root's, so a pivot shifts them by up to four; the
    // root's own may stray by one.
    let price = 6 * problem.path_cost_bound();
    if !i64::holds(price) {
        solve_as::<i128, i128>(problem, entry, steps, control)
    } else if !i64::holds(amount) {
        solve_as::<i128, i64>(problem, entry, steps, control)
    } else if !i32::holds(amount) {
        solve_as::<i64, i64>(problem, entry, steps, control)
    } else if !i32::holds(price) {
        solve_as::<i32, i64>(problem, entry, steps, control)
    } else {
        solve_as::<i32, i32>(problem, entry, steps, control)
    }
}

/// `F` holds flows, and `C` costs and prices.
pub(super) fn solve_as<F: Int, C: Int>(
    problem: &Plain,
    entry: Entry,
    steps: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let mut subnetwork = Subnetwork::<F, C>::new(problem)?;
    let run = |control: &mut Control| match entry {
        Entry::Sparse => generate(&mut subnetwork, control),
        Entry::Whole => {
            // Under prices that leave reduced costs negative, stages would do harm.
            let prices = match problem.has_negative_costs {
                true => potentials::feasible(problem, control)?,
                false => None,
            };
            let is_staged = prices.is_some() || !problem.has_negative_costs;
            subnetwork.include_all(prices, control)?;
            let pressure = if is_staged { 4 * problem.typical_cost() } else { i128::MAX };
            in_stages(&mut subnetwork, pressure, |subnetwork| subnetwork.basis.optimise(control))?;
            Ok(subnetwork.prices()?)
        }
        Entry::From(start, error) => {
            let pressure = forest::plant(&mut subnetwork, start, error, control)?;
            let rows = Rows::new(problem)?;
            let mut search = Search::new(&rows, problem)?;
            in_stages(&mut subnetwork, pressure, |subnetwork| {
                let mut pivots = subnetwork.basis.optimise(control)?;
                while subnetwork.grow(&mut search, control)? {
                    pivots += subnetwork.basis.optimise(control)?;
                }
                Ok(pivots)
            })?;
            Ok(search.labels)
        }
    };
    let proof = control.within_budget(steps, run)?;
    let is_feasible = proof.as_ref().map(|_| !subnetwork.has_excess());
    let prices = proof.map_or_else(|| subnetwork.prices(), Ok)?.into();
    Ok(Outcome::new(is_feasible, State { flows: subnetwork.flows()?.into(), prices }))
}

/// Calls `optimise`, which counts pivots, at a rising cost of the artificial arcs, until they are
/// empty or no path costs as much.
fn in_stages<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    mut pressure: i128,
    mut optimise: impl FnMut(&mut Subnetwork<F, C>) -> Result<usize, Halt>,
) -> Result<(), Halt> {
    loop {
        let is_last = !subnetwork.press(pressure);
        let pivots = optimise(subnetwork)?;
        if is_last || !subnetwork.has_excess() {
            return Ok(());
        }
        let is_quiet = 256 * pivots < subnetwork.basis.tree.len();
        pressure = pressure.saturating_mul(if is_quiet { 8 } else { 2 });
    }
}

/// Solves from the supplies alone, and returns the prices.
fn generate<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    control: &mut Control,
) -> Result<Vec<C>, Halt> {
    let problem = subnetwork.problem;
    let rows = Rows::<C>::new(problem)?;
    hang_supplies(subnetwork)?;
    subnetwork.press(i128::MAX);
    if rows.len() > DENSE * problem.busy_count {
        let cheapest = rows.cheapest(DENSE / 2 * problem.busy_count)?;
        generate_paths(subnetwork, &mut Search::new(&cheapest, problem)?, control)?;
    }
    let mut search = Search::new(&rows, problem)?;
    generate_paths(subnetwork, &mut search, control)?;
    Ok(search.labels)
}

/// Optimises over the arcs that `search` covers.
fn generate_paths<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    search: &mut Search<C>,
    control: &mut Control,
) -> Result<(), Halt> {
    let vertex_count = subnetwork.problem.busy_count;
    // Paths in a dense network are short, so it takes many to reach most vertices.
    let mut is_crowded = shape::is_crowded(subnetwork.problem, 16);
    let mut may_include_all = search.rows.len() <= DENSE * vertex_count;
    let mut prunings = 0;
    loop {
        if is_crowded && std::mem::take(&mut may_include_all) {
            subnetwork.include_rows(search.rows, control)?;
            subnetwork.basis.optimise(control)?;
        }
        if !subnetwork.grow(search, control)? {
            return Ok(());
        }
        // Pruning near the end would drop paths only to find them again.
        let pivots = subnetwork.basis.optimise(control)?;
        if 50 * pivots > subnetwork.basis.tree.len() && prunings < MAX_PRUNINGS {
            subnetwork.prune()?;
            prunings += 1;
            is_crowded = 3 * subnetwork.basis.tree.len() > vertex_count || prunings > MANY_PRUNINGS;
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
