//! Partial solutions. Two more vertices make up for what is not shipped: a dump takes the
//! supply that stays, and a spring gives the demand that is not met. A maximum flow finds the
//! least that they must handle, and what is left is an ordinary problem.

use super::model::{Guess, Model};
use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::memory::{self, OutOfMemory};
use crate::certificate::cut::{Limits, Shortfall};
use crate::exact::sums;
use std::borrow::Cow;

/// The dump and the spring of a graph that `extend` made.
pub(super) fn hubs(graph: &Graph) -> (usize, usize) {
    (graph.vertex_count() - 2, graph.vertex_count() - 1)
}

/// The vertices with a supply or a demand, in the order of their arcs to the hubs.
fn terminals(supply: &[f64]) -> impl Iterator<Item = (usize, f64)> + Clone {
    supply.iter().copied().enumerate().filter(|&(_, supply)| supply != 0.0)
}

fn joined<T: Copy>(old: &[T], new: impl Iterator<Item = T> + Clone) -> Result<Vec<T>, OutOfMemory> {
    let mut all = memory::with_capacity(old.len() + new.clone().count())?;
    all.extend_from_slice(old);
    all.extend(new);
    Ok(all)
}

/// Adds the hubs, without supplies, and their arcs.
pub(super) fn extend(model: &Model<'_>) -> Result<Model<'static>, OutOfMemory> {
    // As a capacity, the greatest double would be no limit.
    let most = f64::MAX.next_down();
    let mut supply = joined(&model.supply, [0.0; 2].into_iter())?;
    supply.iter_mut().for_each(|supply| *supply = supply.clamp(-most, most));
    let dump = model.graph.vertex_count() as u32;
    let ends = terminals(&supply).map(|(vertex, supply)| match supply > 0.0 {
        true => (vertex as u32, dump),
        false => (dump + 1, vertex as u32),
    });
    let zeros = terminals(&supply).map(|_| 0.0);
    Ok(Model {
        graph: Cow::Owned(Graph {
            vertex_count: supply.len(),
            tails: joined(&model.graph.tails, ends.clone().map(|ends| ends.0))?,
            heads: joined(&model.graph.heads, ends.map(|ends| ends.1))?,
        }),
        lower: match model.lower.is_empty() {
            true => Cow::Borrowed(&[]),
            false => joined(&model.lower, zeros.clone())?.into(),
        },
        capacity: joined(&model.capacity, terminals(&supply).map(|(_, own)| own.abs()))?.into(),
        cost: joined(&model.cost, zeros)?.into(),
        supply: supply.into(),
    })
}

/// The flows and potentials of the extended model that go with a guess for `model`.
pub(super) fn extend_guess(
    model: &Model<'_>,
    guess: Guess<'_>,
) -> Result<[Vec<f64>; 2], OutOfMemory> {
    /// Less than this part of a supply is taken for the rounding of the flows.
    const NOISE: f64 = 1e-9;
    let mut left = memory::collect(model.supply.iter().copied())?;
    for ((tail, head), flow) in model.graph.arcs().zip(guess.flows) {
        left[tail] -= flow;
        left[head] += flow;
    }
    let threshold = |sign: f64| {
        let is_active = |&(vertex, supply): &(usize, f64)| {
            sign * supply > 0.0 && left[vertex] / supply < 1.0 - NOISE
        };
        let active = terminals(&model.supply).filter(is_active);
        let potentials = active.map(|(vertex, _)| sign * guess.potentials[vertex]);
        sign * potentials.reduce(f64::max).unwrap_or(0.0)
    };
    let to_hubs = terminals(&model.supply).map(|(vertex, supply)| supply.signum() * left[vertex]);
    Ok([
        joined(guess.flows, to_hubs)?,
        joined(guess.potentials, [threshold(1.0), threshold(-1.0)].into_iter())?,
    ])
}

/// The supply that stays and the demand that is not met, from the flows on the arcs of the hubs.
pub(super) fn left_over(supply: &[f64], hub_flows: &[f64]) -> Result<[f64; 2], OutOfMemory> {
    let (mut unused, mut unmet) = (Vec::new(), Vec::new());
    for (&flow, (_, supply)) in hub_flows.iter().zip(terminals(supply)) {
        memory::push(if supply > 0.0 { &mut unused } else { &mut unmet }, flow)?;
    }
    Ok([unused, unmet].map(|amounts| sums::total(&amounts).min(f64::MAX)))
}

/// The graph with the spring's arcs moved to the dump. On it, any amount may be shipped.
pub(super) fn with_one_hub(graph: &Graph) -> Result<Graph, OutOfMemory> {
    let (dump, _) = hubs(graph);
    Ok(Graph {
        vertex_count: graph.vertex_count(),
        tails: memory::collect(graph.tails.iter().map(|&tail| tail.min(dump as u32)))?,
        heads: memory::collect(graph.heads.iter().copied())?,
    })
}

/// The least that the spring must give, if the dump takes all that the supplies then leave.
/// The supplies must be feasible `with_one_hub`, and the spring's 0.
pub(super) fn least_unmet(limits: Limits<'_>, control: &mut Control<'_>) -> Result<i128, Halt> {
    let (dump, spring) = hubs(limits.graph);
    let own_arcs = limits.graph.arcs().enumerate().filter(|&(_, (tail, _))| tail == spring);
    let too_little: i128 = own_arcs.map(|(arc, _)| limits.lower.get::<i128>(arc)).sum();
    let mut supply = memory::collect(limits.supply.iter().copied())?;
    (supply[dump], supply[spring]) = (supply[dump] - too_little, too_little);
    // Every cut that falls short has the dump inside and the spring outside, so each unit
    // more for the two mends each such cut by one.
    Ok(too_little + Shortfall::find(Limits { supply: &supply, ..limits }, control)?.total())
}
