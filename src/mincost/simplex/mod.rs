//! The primal network simplex method, on a subnetwork that grows as needed.
//!
//! An optimal flow seldom touches more than a fraction of a large network, and a plain simplex
//! method spends most of its pivots on the rest. So the method runs on a subnetwork; a
//! shortest-path search of the rest then adds the paths that can improve the solution, until
//! there are none. This is column generation (Ford and Fulkerson, "A suggested computation for
//! maximal multi-commodity network flows", 1958) around Dantzig's method ("Application of the
//! simplex method to a transportation problem", 1951).
//!
//! It wins while the subnetwork has up to some ten thousand vertices, and at any size from a
//! nearly optimal flow.

mod pricing;
mod rows;
mod search;
mod subnetwork;
#[cfg(test)]
mod tests;
mod tree;

use super::shifted::{Optimum, Shifted};
use crate::control::{Control, Halt};
use crate::graph::NONE;
use crate::integer::{Column, Int};
use crate::memory::OutOfMemory;
use rows::Rows;
use search::Search;
use subnetwork::Subnetwork;

/// With more arcs than this for each vertex, the cheapest half as many are tried first.
pub(super) const DENSE: usize = 24;

/// After this many prunings the subnetwork only grows, which makes the method finite.
const MAX_PRUNINGS: usize = 100;

/// A feasible flow, and prices under which it is optimal to within `error` on each arc.
pub(super) struct Estimate {
    pub flows: Column,
    pub prices: Column,
    pub error: i128,
}

/// Returns `None` if there is no feasible flow.
pub(super) fn solve(
    problem: &Shifted,
    estimate: Option<&Estimate>,
    control: &mut Control,
) -> Result<Option<Optimum>, Halt> {
    let amount = problem.max_capacity.max(problem.total_supply + 1);
    // Prices lie between one path's cost below the root's and two above, so a pivot shifts them
    // by up to three; the root's own may stray by one.
    let price = 5 * problem.path_cost_bound();
    if i32::holds(amount.max(price)) {
        solve_as::<i32, i32>(problem, estimate, control)
    } else if !i64::holds(amount.max(price)) {
        solve_as::<i128, i128>(problem, estimate, control)
    } else if i32::holds(amount) {
        solve_as::<i32, i64>(problem, estimate, control)
    } else {
        solve_as::<i64, i64>(problem, estimate, control)
    }
}

/// `F` holds flows, and `C` costs and prices.
pub(super) fn solve_as<F: Int, C: Int>(
    problem: &Shifted,
    estimate: Option<&Estimate>,
    control: &mut Control,
) -> Result<Option<Optimum>, Halt> {
    let rows = Rows::<C>::new(problem)?;
    control.go_on(rows.len())?;
    let mut subnetwork = Subnetwork::<F, C>::new(problem)?;
    let mut search;
    if let Some(estimate) = estimate {
        start_from(&mut subnetwork, estimate, control)?;
        search = Search::new(&rows, problem)?;
        subnetwork.optimise(control)?;
        while subnetwork.grow(&mut search, control)? {
            subnetwork.optimise(control)?;
        }
    } else {
        start_empty(&mut subnetwork, &rows)?;
        if rows.len() > DENSE * problem.busy_count {
            let cheapest = rows.cheapest(DENSE / 2 * problem.busy_count)?;
            generate_paths(&mut subnetwork, &mut Search::new(&cheapest, problem)?, control)?;
        }
        search = Search::new(&rows, problem)?;
        generate_paths(&mut subnetwork, &mut search, control)?;
    }
    let prices = search.labels.into();
    Ok(subnetwork.flows()?.map(|flows| Optimum { flows: flows.into(), prices }))
}

/// Optimises over the arcs that `search` covers.
fn generate_paths<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    search: &mut Search<C>,
    control: &mut Control,
) -> Result<(), Halt> {
    let vertex_count = subnetwork.problem.busy_count;
    // Where flow is going to reach most vertices, the searches only hold it up.
    let paths = subnetwork.problem.total_supply / subnetwork.typical_capacity.into();
    let mut is_crowded = 16 * paths.max(subnetwork.tree.len() as i128) > vertex_count as i128;
    let mut may_include_all = search.rows.len() <= DENSE * vertex_count;
    let mut prunings = 0;
    loop {
        if is_crowded && std::mem::take(&mut may_include_all) {
            subnetwork.include_all(search.rows, control)?;
            subnetwork.optimise(control)?;
        }
        if !subnetwork.grow(search, control)? {
            return Ok(());
        }
        // Pruning near the end would drop paths only to find them again.
        let pivots = subnetwork.optimise(control)?;
        if 50 * pivots > subnetwork.tree.len() && prunings < MAX_PRUNINGS {
            subnetwork.prune()?;
            prunings += 1;
            is_crowded = 3 * subnetwork.tree.len() > vertex_count;
        }
    }
}

/// Starts with the supplies on artificial arcs.
fn start_empty<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    rows: &Rows<C>,
) -> Result<(), OutOfMemory> {
    let problem = subnetwork.problem;
    let vertex_count = subnetwork.nodes.len();
    if problem.has_negative_costs {
        // The search cannot cross negative arcs.
        for tail in 0..vertex_count {
            for place in rows.of(tail).filter(|&place| rows.costs[place] < C::ZERO) {
                subnetwork.pinned[tail] = true;
                subnetwork.pinned[rows.heads[place] as usize] = true;
            }
        }
    }
    for vertex in 0..vertex_count {
        let supply: F = problem.supply().get(vertex);
        subnetwork.pinned[vertex] |= supply != F::ZERO;
        if subnetwork.pinned[vertex] {
            let price = if supply > F::ZERO { C::ZERO } else { subnetwork.penalty() };
            subnetwork.hang_from_root(vertex, supply, price);
        }
    }
    Ok(())
}

/// Starts from a feasible flow. The arcs strictly between their bounds give a forest, whose
/// trees hang from the root at their estimated prices. As all artificial arcs are then empty
/// and leave the root, no flow can use them, whatever they cost.
fn start_from<F: Int, C: Int>(
    subnetwork: &mut Subnetwork<F, C>,
    estimate: &Estimate,
    control: &mut Control,
) -> Result<(), Halt> {
    let problem = subnetwork.problem;
    let graph = problem.network.graph;
    let (flows, prices) = (estimate.flows.view::<F>()?, estimate.prices.view::<C>()?);
    let crossings =
        problem.crossings(|arc| flows[arc] > F::ZERO && flows[arc] < problem.capacity(arc))?;
    for top in 0..graph.vertex_count {
        if subnetwork.nodes[top] != NONE {
            continue;
        }
        // Breadth-first trees are shallow, so errors add up along short paths only.
        let mut node = subnetwork.tree.len();
        subnetwork.hang_from_root(top, F::ZERO, prices[top]);
        while node < subnetwork.tree.len() {
            control.go_on(64)?;
            for &crossing in crossings.of(subnetwork.vertex_of(node)) {
                let to = problem.destination(crossing);
                if subnetwork.nodes[to] == NONE {
                    subnetwork.hang(to, node as u32, crossing, flows[crossing as usize / 2]);
                }
            }
            node += 1;
        }
    }
    drop(crossings);
    for (arc, tail, head) in problem.free_arcs() {
        control.go_on(8)?;
        let reduced = problem.network.cost.get::<C>(arc) + (prices[tail] - prices[head]);
        if flows[arc] > F::ZERO || reduced.into() <= 4 * estimate.error {
            subnetwork.include(arc, flows[arc])?;
        }
    }
    Ok(subnetwork.renumber(|_| true)?)
}
