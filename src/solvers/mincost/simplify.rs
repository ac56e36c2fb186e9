//! Taking out a few arcs that hide a network's shape from the other methods.
//!
//! A super source whose arcs must all be full stands for many supplies, and a few stray arcs keep
//! a ladder from being reduced. Such arcs are fixed at a bound, and the rest gets a plan of its own.
//! If the potentials then show that a fixed arc should move, the simplex method goes on from there.

use super::network::{Network, PartSolver};
use super::outcome::{Optimum, Outcome, Pseudoflow};
use super::standard_form::{ResidualArc, StandardForm, pick};
use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::integer::{Column, Int, with_values};
use crate::base::memory::{self, OutOfMemory};

/// Arcs to fix, in rising order. Each is the residual arc that it would have: reversed if full.
pub(super) type Fixed = Vec<ResidualArc>;

/// What the capacities of each vertex's own arcs leave open.
pub(super) enum Slack {
    /// Some vertex's arcs cannot carry its supply or demand.
    Blocked,
    /// These arcs are at the same bound in every feasible flow.
    Forced(Fixed),
}

/// Reports the forced arcs only of each vertex that `is_worth` taking out.
pub(super) fn slack(
    problem: &StandardForm,
    is_worth: impl Fn(usize) -> bool,
) -> Result<Slack, OutOfMemory> {
    // A sum that saturates is above every supply.
    let amount = |value: i128| u64::try_from(value).unwrap_or(u64::MAX);
    if amount(problem.total_supply) == u64::MAX {
        return Ok(Slack::Forced(Vec::new()));
    }
    let mut sums = memory::filled(problem.vertex_count(), [0u64; 2])?;
    with_values!(&*problem.capacities, capacities => {
        for ((_, tail, head), &capacity) in problem.arcs().zip(capacities) {
            sums[tail][0] = sums[tail][0].saturating_add(amount(capacity.cast()));
            sums[head][1] = sums[head][1].saturating_add(amount(capacity.cast()));
        }
    });
    // For each vertex, whether its arcs out, or its arcs in, must be full; the others are then empty.
    let mut is_tight = memory::filled(sums.len(), [false; 2])?;
    let mut has_any = false;
    for (vertex, &[out, into]) in sums.iter().enumerate() {
        let supply: i128 = problem.supply.get(vertex);
        if supply > out.into() || -supply > into.into() {
            return Ok(Slack::Blocked);
        }
        let tight = [supply == out.into(), -supply == into.into()];
        if tight != [false; 2] && is_worth(vertex) {
            (is_tight[vertex], has_any) = (tight, true);
        }
    }
    let mut forced = Vec::new();
    for (arc, tail, head) in problem.arcs().take_while(|_| has_any) {
        let is_full = is_tight[tail][0] || is_tight[head][1];
        if is_full || is_tight[tail][1] || is_tight[head][0] {
            memory::push(&mut forced, 2 * arc as u32 + u32::from(is_full))?;
        }
    }
    Ok(Slack::Forced(forced))
}

/// `None` if the rest has no feasible flow, which for arcs that are not forced proves nothing.
pub(super) fn solve(
    problem: &StandardForm,
    fixed: &[ResidualArc],
    solve_rest: PartSolver,
    control: &mut Control,
) -> Result<Option<Outcome>, Halt> {
    control.go_on(8 * problem.arc_count())?;
    let mut flows = problem.no_flows()?;
    for &residual_arc in fixed.iter().filter(|&&residual_arc| residual_arc & 1 == 1) {
        let arc = residual_arc as usize / 2;
        flows.set(arc, problem.capacity(arc));
    }
    let supply = problem.excesses(&flows)?;
    let supply =
        &Column::narrowest((0..supply.len()).map(|v| supply.get(v)), supply.max_magnitude())?;
    let mut kept = memory::with_capacity(problem.arc_count() - fixed.len())?;
    let mut next = 0;
    for end in fixed.iter().map(|residual_arc| residual_arc / 2).chain([problem.arc_count() as u32])
    {
        kept.extend(next..end);
        next = end + 1;
    }
    let (tails, heads) = (pick(&problem.tails, &kept)?, pick(&problem.heads, &kept)?);
    let graph = &Graph { vertex_count: problem.vertex_count(), tails, heads };
    let kept_of = |column: &Column| {
        Ok::<Column, OutOfMemory>(with_values!(column, values => pick(values, &kept)?.into()))
    };
    let (capacity, cost) = (&kept_of(&problem.capacities)?, &kept_of(&problem.cost)?);
    let lower = &Column::I32(Vec::new());
    let Some(rest) = solve_rest(&Network { graph, supply, lower, capacity, cost }, control)? else {
        return Ok(None);
    };

    // The rest may leave more on a cycle of cost 0 than this problem's capacities are cut down to.
    let mut is_optimal = true;
    with_values!(&rest.flows, values => for (&arc, &flow) in kept.iter().zip(values) {
        if flow != 0 {
            is_optimal &= problem.max_capacity >= flow.cast();
            flows.set(arc as usize, problem.max_capacity.min(flow.cast()));
        }
    });
    let mut potentials = rest.potentials.to_vec::<i128>()?;
    let mut has_kept_arcs = memory::filled(potentials.len(), false)?;
    graph.tails.iter().chain(&graph.heads).for_each(|&end| has_kept_arcs[end as usize] = true);
    is_optimal &= price(problem, fixed, &has_kept_arcs, &mut potentials);
    let reached = Pseudoflow { flows, potentials: potentials.into() };
    Ok(Some(match is_optimal {
        true => Outcome::Finished(Some(Optimum(reached))),
        false => Outcome::Unfinished(reached),
    }))
}

/// Moves the potentials of vertices that have only fixed arcs to suit those. Returns whether no
/// fixed arc then has a negative reduced cost.
fn price(
    problem: &StandardForm,
    fixed: &[ResidualArc],
    has_kept_arcs: &[bool],
    potentials: &mut [i128],
) -> bool {
    let ends =
        |residual_arc: u32| (problem.head_of(residual_arc ^ 1), problem.head_of(residual_arc));
    let reduced = |residual_arc: u32, potentials: &[i128]| {
        let (from, to) = ends(residual_arc);
        problem.residual_cost::<i128>(residual_arc) - (potentials[from] - potentials[to])
    };
    for &residual_arc in fixed {
        let ((from, to), lack) = (ends(residual_arc), -reduced(residual_arc, potentials).min(0));
        if !has_kept_arcs[to] {
            potentials[to] += lack;
        } else if !has_kept_arcs[from] {
            potentials[from] -= lack;
        }
    }
    fixed.iter().all(|&residual_arc| reduced(residual_arc, potentials) >= 0)
}
