//! Measuring a network, no further than its plan needs.

use super::degrees::Degrees;
use super::plan::{Features, MATRIX_DEGREE, Method, Shape};
use super::series_parallel::{self, Elimination};
use super::simplify::{self, Fixed, Slack};
use super::standard_form::StandardForm;
use super::transport::{self, Layout};
use super::{rounding, sample};
use crate::base::control::{Control, Halt};
use crate::base::plan::Method as _;

/// What measuring found that a method can use.
#[derive(Default)]
pub(super) struct Findings {
    pub layout: Option<Layout>,
    pub fixed: Option<Fixed>,
    pub elimination: Option<Elimination>,
}

/// Where a problem comes from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    User,
    /// It is what `simplify` or `rounding` left, which may still be reduced.
    Simplified,
    /// It is what a reduction left, so there is nothing to remove from it.
    Method,
}

/// The arcs for each vertex above which a network may count as a matrix; `None` if none may.
pub(super) fn matrix_degree(control: &Control) -> Option<usize> {
    let method = Method::DenseTransport;
    let degree = if method.is_forced(control) { 0 } else { MATRIX_DEGREE };
    (!method.is_left_out(control)).then_some(degree)
}

pub(super) fn measure(
    problem: &StandardForm,
    has_start: bool,
    origin: Origin,
    control: &mut Control,
) -> Result<(Features, Findings), Halt> {
    let (vertices, arcs) = (problem.non_isolated, problem.arc_count());
    let (terminals, full_arcs) = (problem.terminal_count(), problem.full_arc_count());
    let mut features =
        Features { vertices, arcs, terminals, full_arcs, has_start, ..Features::default() };
    let mut findings = Findings::default();
    let is_wanted = |method: Method, control: &Control| !method.is_left_out(control);

    if let Some(degree) = matrix_degree(control).filter(|&degree| !has_start || degree == 0) {
        findings.layout = transport::network::layout_of(problem, degree, control)?;
        features.is_matrix = findings.layout.is_some();
        if features.is_matrix {
            return Ok((features, findings));
        }
    }
    if is_wanted(Method::Rounding, control) {
        features.surplus_cost_bits = rounding::surplus_bits(problem);
    }
    if !features.needs_degrees() {
        return Ok((features, findings));
    }

    let degrees = Degrees::count(problem)?;
    control.go_on(6 * arcs)?;
    let may_simplify = origin == Origin::User && !has_start && is_wanted(Method::Simplify, control);
    if origin != Origin::Method && !has_start {
        let is_worth = |vertex: usize| {
            let has_supply = problem.supply.get::<i128>(vertex) != 0;
            may_simplify
                && features.is_worth_fixing(degrees.of(vertex), degrees.is_hub(vertex), has_supply)
        };
        let slack = simplify::slack(problem, is_worth)?;
        features.has_blocked_vertex = Some(matches!(slack, Slack::Blocked));
        match slack {
            Slack::Blocked => return Ok((features, findings)),
            Slack::Forced(forced) => findings.fixed = Some(forced).filter(|it| !it.is_empty()),
        }
    }
    let may_reduce = origin != Origin::Method && features.may_reduce();
    if may_reduce && findings.fixed.is_none() && is_wanted(Method::SeriesParallel, control) {
        features.neighbours = Some(degrees.neighbours()?);
        if features.reduces_first()
            && let Some(mut found) = series_parallel::find(problem, may_simplify, control)?
        {
            features.removable_vertices = Some(found.removed_count);
            findings.fixed = found.stray_arcs.take();
            findings.elimination = features.reduces_well().then_some(found);
        }
    }
    features.fixable_arcs = findings.fixed.as_ref().map(Vec::len);
    let is_decided = features.fixable_arcs.is_some() || features.reduces_well();
    if is_decided || features.surplus_cost_bits.is_some() || !features.flow_spreads() {
        return Ok((features, findings));
    }
    let cover = match is_wanted(Method::FewHubs, control) {
        true => degrees.cover(features.largest_cover())?,
        false => None,
    };
    let cost_of_rank = |rank| sample::of_rank(arcs, rank, |arc| problem.cost.get::<i128>(arc));
    let capacity_of_rank = |rank| sample::of_rank(arcs, rank, |arc| problem.capacity::<i128>(arc));
    let typical_capacity = problem.typical_capacity();
    features.shape = Some(Shape {
        has_unit_supplies: (1..=terminals as i128).contains(&problem.total_supply),
        has_unit_capacities: typical_capacity == 1
            || (capacity_of_rank(arcs / 32) == capacity_of_rank(arcs / 8 * 7)
                && typical_capacity < problem.total_supply.max(problem.max_capacity)),
        has_tied_costs: cost_of_rank(arcs / 4) == cost_of_rank(arcs / 4 * 3),
        cover: cover.map(|cover| cover.len()).filter(|&size| size > 0),
        hub_arcs: degrees.hub_arcs(),
        skew: degrees.skew(),
    });
    Ok((features, findings))
}
