//! A min-cost flow problem that the plan takes as dense transport, before its arcs are scaled.

use super::model::Model;
use crate::base::control::Control;
use crate::base::engine::Size;
use crate::base::graph::NONE;
use crate::base::matrix::Matrix;
use crate::base::memory;
use crate::base::plan::Method as _;
use crate::base::plan::Turn;
use crate::base::slices::any;
use crate::exact::transport;
use crate::results::error::Error;
use crate::results::solutions::{MinCostSolution, TransportSolution};
use crate::solvers::mincost::{self, MOST_EXCEPTIONS, transport::Layout};
use std::ops::Range;

/// `None` if the problem is of another kind, or has a fault that is better told in its own terms.
/// `start` has flows and potentials, of any length.
pub(super) fn solve(
    model: &Model<'_>,
    start: (&[f64], &[f64]),
    partial: bool,
    control: &mut Control<'_>,
) -> Result<Option<MinCostSolution>, Error> {
    if mincost::Method::starts_classic(Size::Arcs(model.graph.arc_count()), control) {
        return Ok(None);
    }
    let mut bounded = Vec::new();
    if any(&model.lower, |lower| lower != 0.0) {
        let arcs = (0..model.lower.len()).filter(|&arc| model.lower[arc] != 0.0);
        bounded.extend(arcs.take(MOST_EXCEPTIONS + 1));
    }
    if bounded.len() > MOST_EXCEPTIONS {
        return Ok(None);
    }
    let amounts = (&model.supply[..], &model.capacity[..]);
    mincost::solve_if_matrix(&model.graph, amounts, control, |layout, control| {
        if partial && (layout.has_exceptions() || !bounded.is_empty()) {
            return Ok(Turn::Declined);
        }
        solve_matrix(model, layout, &bounded, start, partial, control)
    })
}

/// `bounded` are the arcs whose lower bound is not 0.
fn solve_matrix(
    model: &Model<'_>,
    layout: &Layout,
    bounded: &[usize],
    (flows, potentials): (&[f64], &[f64]),
    partial: bool,
    control: &mut Control<'_>,
) -> Result<Turn<MinCostSolution>, Error> {
    let Model { graph, capacity, cost, .. } = model;
    let [supply, demand] = layout.amounts(&model.supply)?;
    let values = layout.arrange(cost, f64::INFINITY)?;
    let (rows, columns) = (supply.len(), demand.len());
    let problem = transport::Model {
        supply: &supply,
        demand: &demand,
        cost: Matrix { rows, columns, values: &values },
    };

    // A column's dual value is the negative of its potential.
    let members =
        || layout.rows.iter().chain(&layout.columns).map(|&vertex| vertex as usize).enumerate();
    let signed = |index: usize, value: f64| if index < rows { value } else { 0.0 - value };
    let mut indices = memory::filled(graph.vertex_count(), NONE as usize)?;
    members().for_each(|(index, vertex)| indices[vertex] = index);
    let pair = |arc: usize| {
        (indices[graph.tails[arc] as usize], indices[graph.heads[arc] as usize] - rows)
    };
    let shipments =
        problem.shipments_among(&flows[..flows.len().min(layout.extra_arcs.start)], pair)?;
    let mut duals = memory::with_capacity(rows + columns)?;
    duals.extend(
        members().map_while(|(index, vertex)| Some(signed(index, *potentials.get(vertex)?))),
    );

    let TransportSolution {
        cost: mut total,
        mut exact_cost,
        mut shipments,
        duals,
        unused_supply,
        unmet_demand,
    } = match problem.solve(&shipments, &duals, partial, control) {
        Err(Error::Data(_) | Error::Infeasible(_)) => return Ok(Turn::Declined),
        outcome => outcome?,
    };
    // The row or column that takes up a miss by rounding may have grown past a capacity.
    let bound = |row: usize, column: usize| capacity[layout.arc(row, column)];
    let is_over = |&(row, column, amount): &(usize, usize, f64)| amount > bound(row, column);
    if shipments.iter().any(is_over) {
        if !layout.narrow_arcs.is_empty() {
            return Ok(Turn::Declined);
        }
        for (row, column, amount) in &mut shipments {
            *amount = amount.min(bound(*row, *column));
        }
        (total, exact_cost) = (problem.cost_of(&shipments)?, None);
    }
    let mut flows = memory::filled(cost.len(), 0.0)?;
    shipments.iter().for_each(|&(row, column, amount)| flows[layout.arc(row, column)] = amount);
    let mut potentials = memory::filled(graph.vertex_count(), 0.0)?;
    members().for_each(|(index, vertex)| potentials[vertex] = signed(index, duals[index]));
    let is_within_bounds = |arc: usize| {
        let (lower, capacity) = model.bounds(arc);
        0.0 <= lower && lower <= flows[arc] && flows[arc] <= capacity
    };
    let exceptions = layout.narrow_arcs.iter().chain(bounded).copied();
    let is_member = |vertex: usize| indices[vertex] != NONE as usize;
    if !exceptions.chain(layout.extra_arcs.clone()).all(is_within_bounds)
        || !stay_empty(model, layout.extra_arcs.clone(), is_member, &mut potentials)
    {
        return Ok(Turn::Declined);
    }
    Ok(Turn::Solved(MinCostSolution {
        cost: total,
        exact_cost,
        flows,
        potentials,
        unused_supply,
        unmet_demand,
    }))
}

/// Whether the `arcs` have a positive reduced cost by more than rounding can explain, once the
/// vertices that are no members of the matrix have potentials to suit them.
fn stay_empty(
    model: &Model<'_>,
    mut arcs: Range<usize>,
    is_member: impl Fn(usize) -> bool,
    potentials: &mut [f64],
) -> bool {
    const MARGIN: f64 = 1e-9;
    let scale = potentials.iter().fold(0.0, |scale: f64, potential| scale.max(potential.abs()));
    let margin = |arc: usize| MARGIN * (scale + model.cost[arc].abs());
    for arc in arcs.clone().filter(|&arc| model.cost[arc].is_finite()) {
        let (tail, head) = model.graph.ends(arc);
        // A whole number keeps whole potentials whole.
        let least_rise = (2.0 * margin(arc)).ceil() - model.cost[arc];
        if !is_member(head) {
            potentials[head] = potentials[head].max(potentials[tail] + least_rise);
        } else if !is_member(tail) {
            potentials[tail] = potentials[tail].min(potentials[head] - least_rise);
        }
    }
    arcs.all(|arc| {
        let (tail, head) = model.graph.ends(arc);
        let fall = potentials[tail] - potentials[head];
        fall.is_finite() && model.cost[arc] - fall > margin(arc)
    })
}
