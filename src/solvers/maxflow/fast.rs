//! The fast engine.
//!
//! 1. Fold the source and the sink into excesses and deficits (`terminals`).
//! 2. Build the residual network, as a `lattice` if it is one and otherwise as `lists`.
//! 3. Run the `plan`, until no excess can reach a deficit. That gives the minimum cut.
//! 4. Cancel the cycles of the flow, and return the remaining excess to the source.

use super::features::{self, Labels};
use super::lattice::network::Lattice;
use super::lattice::sweep::Sweep;
use super::lists::build::InnerArcs;
use super::lists::fifo::Fifo;
use super::lists::pseudoflow::{self, FirstLabels, PASSES_BEFORE_RELABELLING};
use super::plan::{Method, plan};
use super::problem::{Cut, Flow, Network};
use super::push_relabel::Labelled;
use super::residual::ResidualNetwork;
use super::stream::{ArrayStream, Stream};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::plan::{Turn, run};

/// Solves in the narrowest integer type that is wide enough.
pub(super) fn solve(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let is_narrow = i32::slice_of(network.capacity).is_some();
    let widest = if is_narrow { 0 } else { network.capacity.max_magnitude() };
    if i32::holds(widest)
        && let Some(flow) = solve_arrays::<i32>(network, control)?
    {
        return Ok(flow);
    }
    if i64::holds(widest)
        && let Some(flow) = solve_arrays::<i64>(network, control)?
    {
        return Ok(flow);
    }
    Ok(solve_arrays::<i128>(network, control)?.expect("capacities are in range"))
}

/// `T` holds each capacity. Returns `None` if it does not hold their sums.
pub(super) fn solve_arrays<T: Int>(
    network: &Network,
    control: &mut Control,
) -> Result<Option<Flow>, Halt> {
    let capacity = network.capacity.view::<T>()?;
    let mut stream = ArrayStream::new(network, &capacity);
    let cut = solve_as(&mut stream, control)?;
    Ok(cut.map(|Cut { value, source_side }| Flow {
        value,
        flows: stream.flows.into(),
        source_side,
    }))
}

/// Returns `None`, and stores nothing, if `T` does not hold the sums of the capacities.
pub(super) fn solve_as<T: Int, S: Stream<T>>(
    stream: &mut S,
    control: &mut Control,
) -> Result<Option<Cut>, S::Error> {
    let (mut network, mut terminals) = if let Some(limits) = features::lattice_limits(control)
        && let Some((lattice, terminals)) = Lattice::read(stream, limits, control)?
    {
        (ResidualNetwork::Lattice(lattice), terminals)
    } else {
        let (inner_arcs, lists, terminals) = InnerArcs::read(stream, control)?;
        (ResidualNetwork::Lists(lists, inner_arcs), terminals)
    };
    if !terminals.fit(|vertex| network.capacities_at(vertex)) {
        return Ok(None);
    }
    network.excess().iter_mut().zip(terminals.excesses()).for_each(|(to, from)| *to = from);
    find_maximum_preflow(&mut network, control)?;
    debug_assert_eq!(
        network.excess().iter().map(|&excess| excess.into()).sum::<i128>(),
        terminals.excesses().map(Into::into).sum::<i128>(),
        "pushes conserve the total excess"
    );
    let value = terminals.value(network.excess());
    let mut source_side = network.reached_by_excess(control)?;
    debug_assert!(
        network
            .excess()
            .iter()
            .zip(&source_side)
            .all(|(&left, &inside)| left >= T::ZERO || !inside),
        "no excess can reach a deficit"
    );
    if stream.wants_flows() {
        terminals.prepare_return(network.excess(), &source_side);
        network.write(terminals, stream, control)?;
    }
    source_side[stream.header().source] = true;
    Ok(Some(Cut { value, source_side }))
}

/// Pushes flow until no excess can reach a deficit. Each method goes on from the flow of the last.
fn find_maximum_preflow<T: Int>(
    network: &mut ResidualNetwork<T>,
    control: &mut Control,
) -> Result<(), Halt> {
    let (features, mut measured) = features::measure(network, control)?;
    let has_stalled = |active: &[usize]| features.has_stalled(active);
    let mut has_push_relabel_run = false;
    run(&features, plan(&features), control, |method, budget, control| match method {
        Method::Lattice => {
            let ResidualNetwork::Lattice(lattice) = network else { return Ok(Turn::Declined) };
            let labelled = match std::mem::replace(&mut measured, Labels::None) {
                Labels::Lattice(labelled) => labelled,
                _ => Labelled::new(Sweep::new(lattice)?, lattice, control)?,
            };
            has_push_relabel_run = true;
            labelled.run(lattice, budget, has_stalled, control)
        }
        Method::Greedy => {
            if network
                .with_lists(control, |lists, control| lists.fill_adjacent_deficits(control))?
            {
                measured = Labels::None;
            }
            Ok(Turn::HandedOver)
        }
        Method::PushRelabel => network.with_lists(control, |lists, control| {
            let labelled = match std::mem::replace(&mut measured, Labels::None) {
                Labels::Lists(labelled) => labelled,
                _ => Labelled::new(Fifo::new(lists)?, lists, control)?,
            };
            has_push_relabel_run = true;
            labelled.run(lists, budget, has_stalled, control)
        }),
        Method::Pseudoflow => {
            // Frees their memory, as this method has labels of its own.
            measured = Labels::None;
            let is_exact = has_push_relabel_run && features.hands_over_exact_labels();
            let labels = if is_exact { FirstLabels::Distances } else { FirstLabels::Simple };
            network.with_lists(control, |lists, control| {
                pseudoflow::run(lists, labels, PASSES_BEFORE_RELABELLING, control).map(Turn::Solved)
            })
        }
    })
}
