//! Partial solutions, by two artificial vertices. An artificial sink takes the supply that is not
//! shipped, and an artificial source gives the demand that is not met. A maximum flow finds the
//! least amounts for the two. With those as their demand and supply, an ordinary problem remains.

use super::model::{Guess, Model};
use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::memory::{self, OutOfMemory};
use crate::certificate::cut::{InfeasibilityCut, Limits};
use crate::exact::sums;
use std::borrow::Cow;

/// The artificial sink and the artificial source of a graph that `extend` made.
pub(super) fn artificial_vertices(graph: &Graph) -> (usize, usize) {
    (graph.vertex_count() - 2, graph.vertex_count() - 1)
}

/// The vertices with a supply or a demand, in the order of their artificial arcs.
fn terminals(supply: &[f64]) -> impl Iterator<Item = (usize, f64)> + Clone {
    supply.iter().copied().enumerate().filter(|&(_, supply)| supply != 0.0)
}

fn joined<T: Copy>(old: &[T], new: impl Iterator<Item = T> + Clone) -> Result<Vec<T>, OutOfMemory> {
    let mut all = memory::with_capacity(old.len() + new.clone().count())?;
    all.extend_from_slice(old);
    all.extend(new);
    Ok(all)
}

/// Adds the artificial vertices, as yet without supplies, and an arc of cost 0 for each terminal.
pub(super) fn extend(model: &Model<'_>) -> Result<Model<'static>, OutOfMemory> {
    // The supplies become capacities, for which `f64::MAX` would mean no limit.
    let most = f64::MAX.next_down();
    let mut supply = joined(&model.supply, [0.0; 2].into_iter())?;
    supply.iter_mut().for_each(|supply| *supply = supply.clamp(-most, most));
    let sink = model.graph.vertex_count() as u32;
    let ends = terminals(&supply).map(|(vertex, supply)| match supply > 0.0 {
        true => (vertex as u32, sink),
        false => (sink + 1, vertex as u32),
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
    // An artificial vertex gets the greatest potential of a supply that ships something, or the
    // least of a demand that is given something. That makes its arcs optimal if the guess is.
    let threshold = |sign: f64| {
        let is_active = |&(vertex, supply): &(usize, f64)| {
            sign * supply > 0.0 && left[vertex] / supply < 1.0 - NOISE
        };
        let active = terminals(&model.supply).filter(is_active);
        let potentials = active.map(|(vertex, _)| sign * guess.potentials[vertex]);
        sign * potentials.reduce(f64::max).unwrap_or(0.0)
    };
    let artificial_flows =
        terminals(&model.supply).map(|(vertex, supply)| supply.signum() * left[vertex]);
    Ok([
        joined(guess.flows, artificial_flows)?,
        joined(guess.potentials, [threshold(1.0), threshold(-1.0)].into_iter())?,
    ])
}

/// The unused supply and the unmet demand, from the flows on the artificial arcs.
pub(super) fn left_over(supply: &[f64], artificial_flows: &[f64]) -> Result<[f64; 2], OutOfMemory> {
    let (mut unused, mut unmet) = (Vec::new(), Vec::new());
    for (&flow, (_, supply)) in artificial_flows.iter().zip(terminals(supply)) {
        memory::push(if supply > 0.0 { &mut unused } else { &mut unmet }, flow)?;
    }
    Ok([unused, unmet].map(|amounts| sums::total(&amounts).min(f64::MAX)))
}

/// The graph with the artificial source merged into the artificial sink. On it any amount may be
/// shipped, so only the bounds can make it infeasible.
pub(super) fn merged(graph: &Graph) -> Result<Graph, OutOfMemory> {
    let (sink, _) = artificial_vertices(graph);
    Ok(Graph {
        vertex_count: graph.vertex_count(),
        tails: memory::collect(graph.tails.iter().map(|&tail| tail.min(sink as u32)))?,
        heads: memory::collect(graph.heads.iter().copied())?,
    })
}

/// The least that the artificial source must give, if the artificial sink takes all that the
/// supplies then leave. The supplies must be feasible on the `merged` graph, and the artificial
/// source's must be 0.
pub(super) fn least_unmet(limits: Limits<'_>, control: &mut Control<'_>) -> Result<i128, Halt> {
    let (sink, source) = artificial_vertices(limits.graph);
    let own_arcs = limits.graph.arcs().enumerate().filter(|&(_, (tail, _))| tail == source);
    let forced: i128 = own_arcs.map(|(arc, _)| limits.lower.get::<i128>(arc)).sum();
    let mut supply = memory::collect(limits.supply.iter().copied())?;
    (supply[sink], supply[source]) = (supply[sink] - forced, forced);
    // The merged graph is feasible, so every violated cut has the artificial sink inside and the
    // artificial source outside. One more unit for the two thus lessens each violation by one, and
    // the greatest violation is what they lack.
    Ok(forced
        + InfeasibilityCut::find(Limits { supply: &supply, ..limits }, control)?.total_excess())
}
