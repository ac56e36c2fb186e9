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
use crate::solvers::mincost::{self, transport::Layout};

/// `None` if the problem is of another kind, or has a fault that is better told in its own terms.
/// `start` has flows and potentials, of any length.
pub(super) fn solve(
    model: &Model<'_>,
    start: (&[f64], &[f64]),
    partial: bool,
    control: &mut Control<'_>,
) -> Result<Option<MinCostSolution>, Error> {
    if mincost::Method::starts_classic(Size::Arcs(model.graph.arc_count()), control)
        || any(&model.lower, |lower| lower != 0.0)
    {
        return Ok(None);
    }
    let amounts = (&model.supply[..], &model.capacity[..]);
    mincost::solve_if_matrix(&model.graph, amounts, control, |layout, control| {
        solve_matrix(model, layout, start, partial, control)
    })
}

fn solve_matrix(
    model: &Model<'_>,
    layout: &Layout,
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
    let shipments = problem.shipments_among(&flows[..flows.len().min(cost.len())], pair)?;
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
    if shipments.iter().any(|&(row, column, amount)| amount > bound(row, column)) {
        for (row, column, amount) in &mut shipments {
            *amount = amount.min(bound(*row, *column));
        }
        (total, exact_cost) = (problem.cost_of(&shipments)?, None);
    }
    let mut flows = memory::filled(cost.len(), 0.0)?;
    shipments.iter().for_each(|&(row, column, amount)| flows[layout.arc(row, column)] = amount);
    let mut potentials = memory::filled(graph.vertex_count(), 0.0)?;
    members().for_each(|(index, vertex)| potentials[vertex] = signed(index, duals[index]));
    Ok(Turn::Solved(MinCostSolution {
        cost: total,
        exact_cost,
        flows,
        potentials,
        unused_supply,
        unmet_demand,
    }))
}
