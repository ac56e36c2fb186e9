//! A network in standard form as a transport problem, if its values have 32 bits.

use super::costs::{Costs, Entries, FORBIDDEN};
use super::layout::Layout;
use super::problem::{Shipment, Start};
use super::solve::solve as solve_matrix;
use crate::base::control::{Control, Halt};
use crate::base::integer::{Column, Int};
use crate::base::memory;
use crate::solvers::mincost::outcome::{Outcome, Pseudoflow};
use crate::solvers::mincost::standard_form::StandardForm;

/// As `Layout::find`.
pub(in crate::solvers::mincost) fn layout_of(
    problem: &StandardForm,
    degree: usize,
    control: &mut Control,
) -> Result<Option<Layout>, Halt> {
    let (Column::I32(capacity), Column::I32(_)) = (&*problem.capacities, &*problem.cost) else {
        return Ok(None);
    };
    if problem.max_cost >= -i128::from(FORBIDDEN) || !i32::holds(problem.supply.max_magnitude()) {
        return Ok(None);
    }
    let ends = (&problem.tails[..], &problem.heads[..]);
    Layout::find(ends, &problem.supply.view()?, capacity, degree, control)
}

/// `None` if the matrix has no feasible flow, but the extra arcs may give one.
pub(in crate::solvers::mincost) fn solve(
    problem: &StandardForm,
    layout: &Layout,
    control: &mut Control,
) -> Result<Option<Outcome>, Halt> {
    let [supply, demand] = layout.amounts::<i32>(&problem.supply.view()?)?;
    let widen = |amounts: &[i32]| memory::collect(amounts.iter().map(|&amount| amount.into()));
    let cost = problem.cost.view()?;
    let values = layout.arrange(&cost, FORBIDDEN)?;
    let (rows, columns, largest) = (supply.len(), demand.len(), problem.max_cost);
    let costs =
        Costs { rows, columns, entries: Entries::Integers(&values), largest, are_rounded: false };
    let best = solve_matrix(costs, &widen(&supply)?, &widen(&demand)?, &Start::default(), control)?;
    let mut flows = memory::filled(problem.arc_count(), 0)?;
    for &Shipment { row, column, amount } in &best.shipments {
        if row == rows || column == columns {
            return Ok(layout.extra_arcs.is_empty().then_some(Outcome::Finished(None)));
        }
        flows[layout.arc(row, column)] = amount as i32;
    }
    let mut potentials = memory::filled(problem.vertex_count(), 0)?;
    for (index, &vertex) in layout.rows.iter().chain(&layout.columns).enumerate() {
        potentials[vertex as usize] =
            if index < rows { best.duals[index] } else { -best.duals[index] };
    }
    for &arc in &layout.narrow_arcs {
        flows[arc] = flows[arc].min(problem.capacity(arc));
    }
    let reached = Pseudoflow { flows: flows.into(), potentials: potentials.into() };
    Ok(Some(Outcome::new((!layout.has_exceptions()).then_some(true), reached)))
}
