//! Solving a min-cost flow problem that is dense transport, in the 32 bits of GLPK's routines.

use super::costs::FORBIDDEN;
use super::{Costs, Entries, Layout, Shipment, Start};
use crate::base::control::{Control, Halt};
use crate::base::integer::Column;
use crate::base::memory;
use crate::solvers::mincost::potentials::normalise;
use crate::solvers::mincost::{Flow, Network};

/// `None` if the network is of another kind.
pub(crate) fn solve(network: &Network, control: &mut Control) -> Result<Option<Flow>, Halt> {
    let Network { graph, supply, lower, capacity, cost } = *network;
    let (Column::I32(capacity), Column::I32(values)) = (capacity, cost) else { return Ok(None) };
    let excess = |vertex: usize| supply.get::<i128>(vertex);
    let Some(layout) = Layout::of(graph, &|vertex| excess(vertex).signum() as i32)? else {
        return Ok(None);
    };
    control.go_on(graph.arc_count())?;
    let (least, greatest) = cost.span();
    if lower.span() != (0, 0)
        || least == FORBIDDEN.into()
        || supply.max_magnitude() > i32::MAX.into()
    {
        return Ok(None);
    }
    let amounts = |members: &[u32]| {
        memory::collect(members.iter().map(|&vertex| excess(vertex as usize).abs()))
    };
    let (supply, demand) = (amounts(&layout.rows)?, amounts(&layout.columns)?);
    let narrow = |amounts: &[i128]| memory::collect(amounts.iter().map(|&amount| amount as i32));
    if !layout.cannot_bind(capacity, &narrow(&supply)?, &narrow(&demand)?) {
        return Ok(None);
    }

    let values = layout.arrange(values, FORBIDDEN)?;
    let (rows, columns, largest) = (supply.len(), demand.len(), greatest.max(-least));
    let costs =
        Costs { rows, columns, entries: Entries::Integers(&values), largest, are_rounded: false };
    let plan = super::solve(costs, &supply, &demand, &Start::default(), control)?;
    let mut flows = memory::filled(graph.arc_count(), 0)?;
    let mut feasible = true;
    for &Shipment { row, column, amount } in &plan.shipments {
        match row < rows && column < columns {
            true => flows[layout.arc(row, column)] = amount as i32,
            false => feasible = false,
        }
    }
    let mut potentials = memory::filled(graph.vertex_count, 0)?;
    for (index, &vertex) in layout.rows.iter().chain(&layout.columns).enumerate() {
        potentials[vertex as usize] =
            if index < rows { plan.duals[index] } else { -plan.duals[index] };
    }
    normalise(&mut potentials, largest)?;
    Ok(Some(Flow { feasible, flows: flows.into(), potentials: potentials.into() }))
}
