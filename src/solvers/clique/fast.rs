//! The fast engine. It removes the vertices that cannot matter, and runs the `plan` on the rest.
//! Each method starts from the incumbent that the earlier ones left.

use super::branch_and_bound::BranchAndBound;
use super::plan::{self, Method};
use super::solution::Clique;
use super::state::SearchState;
use super::tabu::Tabu;
use super::{features, neighbours, partition, sparse};
use crate::base::control::{Control, Halt};
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory;
use crate::base::plan::{Method as _, Turn, UNLIMITED, run};

/// `best` is no lighter than any vertex, so isolated vertices cannot improve on it. They are left
/// out, with the weightless ones, so that they affect neither the plan nor the size of a matrix.
pub(super) fn search<W: Int>(
    neighbours: &mut Adjacency<u32>,
    weights: &[W],
    best: &mut Clique,
    control: &mut Control,
) -> Result<(), Halt> {
    if weights.contains(&W::ZERO) {
        neighbours::isolate(neighbours, |vertex| weights[vertex] == W::ZERO, control)?;
    }
    let ids = neighbours::remove_isolated(neighbours, control)?;
    let mut weights = memory::collect(ids.iter().map(|&id| weights[id as usize]))?;
    if weights.iter().copied().sum::<W>().into() <= best.weight {
        return Ok(());
    }
    let unit = weights.iter().all(|&weight| weight == weights[0]).then(|| weights[0].into());
    if unit.is_some() {
        weights.fill(W::ONE);
    }
    let mut members = memory::with_capacity(best.members.len())?;
    members.extend(best.members.iter().filter_map(|id| Some(ids.binary_search(id).ok()? as u32)));
    let mut found = Clique { weight: best.weight, members, halted: None };
    let outcome = run_plan(neighbours, &weights, unit, &mut found, control);
    // A search that was stopped still gives its incumbent.
    best.improve(found.weight, found.members.iter().map(|&member| ids[member as usize]), control)?;
    outcome
}

/// Every vertex has a neighbour and a positive weight, which is 1 if there is a `unit`.
fn run_plan<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    unit: Option<i128>,
    best: &mut Clique,
    control: &mut Control,
) -> Result<(), Halt> {
    let features = features::measure(neighbours, weights);
    let mean_weight = weights.iter().copied().sum::<W>().to_f64() / weights.len() as f64;
    let (mut tabu, mut branch_and_bound, mut steps) = (None, None, 0);
    run(&features, plan::plan(&features), control, |method, budget, control| {
        let is_forced = method.is_forced(control);
        let incumbent = W::narrow(best.weight / unit.unwrap_or(1));
        let members = memory::with_capacity(weights.len())?;
        let state = &mut SearchState { best, control, unit, incumbent, members, steps };
        let mut tabu_catches_up = |state: &mut SearchState<W>| match &mut tabu {
            Some(tabu) => {
                Tabu::catch_up(tabu, state.steps / plan::EXACT_STEPS_PER_TABU_STEP, state)
            }
            None => Ok(()),
        };
        let turn = match method {
            Method::Tabu => {
                // It proves nothing, so it must hand over even if it is forced.
                let head_start = budget.min(features.tabu_head_start());
                tabu.insert(Tabu::new(neighbours, weights, head_start)?).catch_up(0, state)?;
                Turn::HandedOver
            }
            Method::Sparse | Method::Partition if !features.allows_matrix() => Turn::Declined,
            Method::Sparse => {
                let limits = if is_forced {
                    sparse::Limits::NONE
                } else {
                    let density = features.sparse_hands_over_at();
                    sparse::Limits { clique: plan::SPARSE_LARGEST_CLIQUE, density }
                };
                let should_go_on = |state: &mut SearchState<W>| {
                    tabu_catches_up(state)?;
                    let (members, total) = (&state.best.members, state.incumbent.to_f64());
                    let incumbent = features::measure_incumbent(
                        neighbours,
                        &features,
                        members,
                        total / mean_weight,
                    );
                    Ok(is_forced || incumbent.suit_sparse())
                };
                sparse::search(neighbours, weights, limits, should_go_on, state)?
            }
            Method::BranchAndBound => {
                let search = match &mut branch_and_bound {
                    Some(search) => search,
                    empty => empty.insert(BranchAndBound::new(neighbours, weights, state.control)?),
                };
                search.resume(plan::after_overrun(budget, steps), tabu_catches_up, state)?
            }
            Method::Partition if budget == UNLIMITED => partition::search(
                neighbours,
                weights,
                features.forced_partition_steps(),
                true,
                state,
            )?,
            // Its budgets are justified only by the steps that branch and bound has taken.
            Method::Partition if branch_and_bound.is_none() => Turn::Declined,
            Method::Partition => partition::search(
                neighbours,
                weights,
                plan::after_overrun(budget, steps),
                false,
                state,
            )?,
        };
        steps = state.steps;
        Ok(turn)
    })
}
