//! Solving the trees that hang from a network, in nearly linear time.
//!
//! A vertex with one neighbour must exchange its whole supply with that neighbour, over the
//! cheapest of the arcs between them, and can then be removed. This wins on paths, stars and
//! trees with many supplies, where general methods take quadratic time. It is the singleton-row
//! rule of Andersen and Andersen, "Presolving in linear programming", 1995.

use super::Network;
use super::shifted::{Optimum, Shifted};
use crate::control::{Control, Halt};
use crate::graph::{Adjacency, NONE};
use crate::integer::{Column, Int};
use crate::memory;

/// With more arcs than this for each vertex, trees are not looked for.
const SPARSE: usize = 3;

type Method = fn(&Shifted, &mut Control) -> Result<Option<Optimum>, Halt>;

/// Solves the trees, if they make up much of the network, and the rest by `solve_core`.
pub(super) fn solve(
    problem: &Shifted,
    control: &mut Control,
    solve_core: Method,
) -> Result<Option<Optimum>, Halt> {
    let graph = problem.network.graph;
    if graph.arc_count() > SPARSE * graph.vertex_count {
        return solve_core(problem, control);
    }
    let crossings = problem.crossings(|_| true)?;
    let leaves = find_leaves(problem, &crossings, control)?;
    if 4 * leaves.len() < graph.vertex_count {
        drop((crossings, leaves));
        return solve_core(problem, control);
    }
    // A supply may gather all the others, and a price add up all the costs.
    if i64::holds(problem.max_capacity.max(problem.total_supply).max(5 * problem.path_cost_bound()))
    {
        solve_as::<i64>(problem, crossings, &leaves, control, solve_core)
    } else {
        solve_as::<i128>(problem, crossings, &leaves, control, solve_core)
    }
}

/// Vertices, each with its only neighbour once those before it are gone.
fn find_leaves(
    problem: &Shifted,
    crossings: &Adjacency<u32>,
    control: &mut Control,
) -> Result<Vec<(u32, u32)>, Halt> {
    let vertex_count = problem.network.graph.vertex_count;
    // The number of each vertex's neighbours, and their exclusive or, which names a last one.
    let mut neighbours = memory::filled(vertex_count, (0u32, 0u32))?;
    let mut last_seen_from = memory::filled(vertex_count, NONE)?;
    for (vertex, (count, all)) in neighbours.iter_mut().enumerate() {
        control.go_on(4 * crossings.of(vertex).len() + 1)?;
        for &crossing in crossings.of(vertex) {
            let other = problem.destination(crossing);
            if std::mem::replace(&mut last_seen_from[other], vertex as u32) != vertex as u32 {
                (*count, *all) = (*count + 1, *all ^ other as u32);
            }
        }
    }
    let mut leaves = Vec::new();
    for mut vertex in 0..vertex_count {
        while let (1, stem) = neighbours[vertex] {
            control.go_on(8)?;
            memory::push(&mut leaves, (vertex as u32, stem))?;
            neighbours[vertex].0 = 0;
            let (count, all) = &mut neighbours[stem as usize];
            (*count, *all) = (*count - 1, *all ^ vertex as u32);
            vertex = stem as usize;
        }
    }
    Ok(leaves)
}

fn solve_as<T: Int>(
    problem: &Shifted,
    crossings: Adjacency<u32>,
    leaves: &[(u32, u32)],
    control: &mut Control,
    solve_core: Method,
) -> Result<Option<Optimum>, Halt> {
    let arc_count = problem.network.graph.arc_count();
    let mut supply = problem.supply().to_vec::<T>()?;
    let mut capacity = memory::collect((0..arc_count).map(|arc| problem.capacity::<T>(arc)))?;
    let mut flows = memory::filled(arc_count, T::ZERO)?;
    let mut price_gaps = memory::with_capacity(leaves.len())?;
    let mut bundle = Vec::new();
    for &(leaf, stem) in leaves {
        let crossings = crossings.of(leaf as usize);
        control.go_on(32 * crossings.len())?;
        bundle.clear();
        for &crossing in crossings.iter().filter(|&&c| problem.destination(c) == stem as usize) {
            memory::push(&mut bundle, crossing)?;
            capacity[crossing as usize / 2] = T::ZERO;
        }
        let amount = std::mem::take(&mut supply[leaf as usize]);
        supply[stem as usize] += amount;
        let Some(gap) = ship(problem, &mut bundle, amount, &mut flows) else { return Ok(None) };
        price_gaps.push(gap);
    }
    drop(crossings);

    // The core keeps the network's numbering; the arcs of the trees just have no capacity.
    let lower = &Column::from(memory::filled(arc_count, 0)?);
    let (supply, capacity) = (&supply.into(), &capacity.into());
    let core = Shifted::new(&Network { supply, lower, capacity, ..problem.network })?;
    let Some(optimum) = solve_core(&core, control)? else { return Ok(None) };
    flows.iter_mut().enumerate().for_each(|(arc, flow)| *flow += optimum.flows.get(arc));
    let mut prices = optimum.prices.to_vec::<T>()?;
    for (&(leaf, stem), &gap) in leaves.iter().zip(&price_gaps).rev() {
        prices[leaf as usize] = prices[stem as usize] - gap;
    }
    Ok(Some(Optimum { flows: flows.into(), prices: prices.into() }))
}

/// Sends `amount` over parallel crossings at the least cost. Returns the cost of the last unit,
/// or `None` if there is no room.
fn ship<T: Int>(problem: &Shifted, bundle: &mut [u32], amount: T, flows: &mut [T]) -> Option<T> {
    // Start with the opposing arcs full; emptying one then sends flow, and saves its cost.
    let is_opposing = |crossing: u32| crossing & 1 == 1;
    let capacity = |crossing: u32| problem.capacity::<i128>(crossing as usize / 2);
    let opposing = bundle.iter().copied().filter(|&crossing| is_opposing(crossing));
    let mut left = amount.into() + opposing.map(capacity).sum::<i128>();
    if left < 0 {
        return None;
    }
    bundle.sort_unstable_by_key(|&c| (problem.crossing_cost::<T>(c), !is_opposing(c), c));
    let mut last = bundle[0];
    for &crossing in &*bundle {
        let sent = left.min(capacity(crossing));
        left -= sent;
        last = if sent > 0 { crossing } else { last };
        let flow = if is_opposing(crossing) { capacity(crossing) - sent } else { sent };
        flows[crossing as usize / 2] = T::narrow(flow);
    }
    (left == 0).then(|| problem.crossing_cost(last))
}
