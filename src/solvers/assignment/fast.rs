//! The fast engine: it measures a problem, and gives each method of the plan its turn.

use super::arc_list::ArcList;
use super::costs::Costs;
use super::failure::Failure;
use super::layout::Layout;
use super::plan::{Method, plan};
use super::problem::{ArcProblem, Assigned, Problem};
use super::{auction, dense, drop_worst, features, insertion};
use crate::base::control::{Control, Halt};
use crate::base::plan::{Method as _, Turn, run};
use crate::solvers::matching;

/// Only a matrix may be partial or have forbidden pairs.
pub(super) fn solve(problem: &Problem, control: &mut Control) -> Result<Assigned, Halt> {
    let features = features::measure(problem, control);
    debug_assert!(features.is_matrix || !problem.partial && !problem.cost.has_forbidden());
    // Once an auction has found the graph thin, another would only find the same.
    let mut is_thin = false;
    run(&features, plan(&features), control, |method, budget, control| {
        let or_declined = |answer: Option<Assigned>| answer.map_or(Turn::Declined, Turn::Solved);
        let take_turn = |control: &mut Control| match method {
            Method::Auction | Method::RoundedAuction if is_thin => Ok(Turn::Declined),
            Method::Auction | Method::RoundedAuction => {
                on_arcs(problem, control, |arcs, control| {
                    auction_turn(method, arcs, &mut is_thin, control)
                })
            }
            Method::DensePaths if !features.matrix_fits_memory() => Ok(Turn::Declined),
            Method::DensePaths => dense::solve(problem, control).map(or_declined),
            Method::DropWorst => drop_worst::solve(problem, solve, control).map(or_declined),
            Method::DropForbidden => match problem.layout {
                Layout::Arcs(_) => Ok(Turn::Declined),
                Layout::Matrix { .. } => on_arcs(problem, control, |arcs, control| {
                    solve(&(*arcs).into(), control).map(Turn::Solved)
                }),
            },
            Method::Insertion => on_arcs(problem, control, |arcs, control| {
                insertion::solve(&arcs.with_cost(&*arcs.cost.column(control)?), control)
                    .map(Turn::Solved)
            }),
        };
        Ok(control.within_budget(budget, take_turn)?.unwrap_or(Turn::HandedOver))
    })
}

/// Runs a method that needs a list of arcs. That costs nothing unless the problem is a matrix.
fn on_arcs(
    problem: &Problem,
    control: &mut Control,
    method: impl FnOnce(&ArcProblem<Costs>, &mut Control) -> Result<Turn<Assigned>, Halt>,
) -> Result<Turn<Assigned>, Halt> {
    let list = ArcList::new(problem, matching::solve_fast, control)?;
    let turn = method(&list.problem(), control)?;
    Ok(if let Turn::Solved(assigned) = turn { Turn::Solved(list.expand(assigned)?) } else { turn })
}

fn auction_turn(
    method: Method,
    problem: &ArcProblem<Costs>,
    is_thin: &mut bool,
    control: &mut Control,
) -> Result<Turn<Assigned>, Halt> {
    let stops_if_thin = !method.is_forced(control) && !Method::Insertion.is_left_out(control);
    let outcome = match method {
        Method::RoundedAuction => auction::solve_rounded(problem, stops_if_thin, control),
        _ => auction::solve(problem, stops_if_thin, control),
    };
    *is_thin = matches!(outcome, Err(Failure::Thin));
    match outcome {
        Ok(assigned) => Ok(Turn::Solved(assigned)),
        Err(Failure::Infeasible) => Ok(Turn::Solved(Assigned::INFEASIBLE)),
        Err(Failure::Thin | Failure::Overflow | Failure::TooCoarse) => Ok(Turn::HandedOver),
        Err(Failure::Halted(halt)) => Err(halt),
    }
}
