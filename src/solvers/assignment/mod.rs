//! Assignment: a cheapest matching in a bipartite graph.
//!
//! Every pair joins a left vertex to a right vertex, and the sides may be numbered in any way.
//! `plan.rs` says which methods the fast engine uses for which problems.

mod arc_list;
mod auction;
mod breadth_first;
mod ceiling;
mod classic;
mod costs;
mod dense;
mod drop_worst;
mod failure;
mod fast;
mod features;
mod insertion;
mod layout;
mod partial;
mod plan;
mod pricing;
mod problem;
mod reoptimize;
#[cfg(test)]
mod tests;

pub(crate) use ceiling::Ceiling;
pub(crate) use costs::{Costs, RealCosts};
pub(crate) use layout::{Allowed, Layout};
pub(crate) use plan::Method;
pub(crate) use problem::{Assigned, Cover, Problem};

use crate::base::control::{Control, Halt};
use crate::base::engine::Size;
use crate::base::plan::Method as _;
use crate::base::plan::run_engine;
use crate::solvers::matching::maximum_matching;
use arc_list::ArcList;

/// Solves `problem` with the engine of `control`. Every way in to assignment leads here.
pub(crate) fn assign(problem: &Problem, control: &mut Control) -> Result<Assigned, Halt> {
    if let Some(layout) = matrix_for_fast_engine(problem, control) {
        return fast::solve(&Problem { layout, ..*problem }, control);
    }
    let list = ArcList::new(problem, maximum_matching, control)?;
    let listed = list.problem();
    let assigned = run_engine::<Method, _>(
        Size::Arcs(listed.graph.arc_count()),
        control,
        |control| classic::solve(&listed.with_cost(&*listed.cost.column(control)?), control),
        |control| fast::solve(&listed.into(), control),
    )?;
    Ok(list.expand(assigned)?)
}

/// The problem's layout as a matrix, if the fast engine is to take it so.
fn matrix_for_fast_engine(problem: &Problem, control: &Control) -> Option<Layout<'static>> {
    let (size, prefers_matrix) = match problem.layout {
        // No program relies on GLPK's choice in a matrix, so only `Engine::Classic` gets it there.
        Layout::Matrix { .. } => (usize::MAX, true),
        // An `ArcList` would copy these arcs or find a matching in them. A matrix needs neither.
        Layout::Arcs(graph) => (graph.arc_count(), problem.cost.has_forbidden() || problem.partial),
    };
    if !prefers_matrix || Method::starts_classic(Size::Arcs(size), control) {
        return None;
    }
    let (rows, columns) = problem.layout.as_matrix(problem.is_left)?;
    Some(Layout::Matrix { rows, columns })
}
