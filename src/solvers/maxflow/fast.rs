//! The fast engine.
//!
//! 1. Fold the source and the sink into excesses and deficits (`terminals`).
//! 2. Lay out the residual network: as a `lattice` if it is one, and else in `general` form.
//! 3. Drain it: move excess until none can reach a deficit. That shows the least cut.
//! 4. Cancel the cycles of the flow, and return the excess that is left to the source.
//!
//! Draining starts with push-relabel, which needs few rounds on most networks. Where it is
//! slow, the pseudoflow method goes on from the flow that it leaves.

use super::general::{Listing, Preflow, Residual, pseudoflow};
use super::lattice::{Lattice, Sweep};
use super::rounds::{self, Outcome, Survey};
use super::stream::{Flat, Stream};
use super::{Cut, Flow, Network};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;

/// The choices of a solve. Tests make others, to try each method on every network.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub looks_for_lattice: bool,
    /// The rounds of push-relabel that come before the pseudoflow method.
    pub rounds: fn(Shape) -> usize,
    /// The passes' worth of scanning before the pseudoflow method relabels globally.
    pub passes: usize,
}

impl Plan {
    pub const USUAL: Plan = Plan { looks_for_lattice: true, rounds: usual_rounds, passes: 24 };
}

/// What is known while draining.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    vertices: usize,
    is_lattice: bool,
    /// The first.
    survey: Survey,
    /// The number of excesses, if that has stopped falling.
    stalled: Option<usize>,
}

/// The length of a long way from an excess to a deficit.
const FAR: usize = 32;
/// So many excesses may be the neighbours of the source.
const AROUND_ONE_VERTEX: usize = 16;

/// Push-relabel nearly always needs under 20 rounds. The exception is a front: a few excesses
/// that cross the whole network together, and spoil the labels as fast as they are made. One may
/// be there from the start, or show later as a stall.
fn usual_rounds(shape: Shape) -> usize {
    const PLENTY: usize = 40;
    /// Enough for the few paths that leave one vertex of a road map.
    const TRIAL: usize = 3;
    let Survey { excesses, distance, .. } = shape.survey;
    let is_few = |excesses| excesses < shape.vertices / 16;
    let is_front = match shape.is_lattice {
        // Rounds are so cheap here that only a front narrower than its way is long is too slow.
        true => excesses < distance,
        false => is_few(excesses),
    };
    // What leaves one vertex stays a front, and its way grows as the short paths fill.
    let is_from_one_vertex = excesses <= AROUND_ONE_VERTEX;
    let is_near = distance < FAR && (shape.is_lattice || !is_from_one_vertex);
    if !shape.is_lattice && shape.stalled.is_some_and(is_few) {
        0
    } else if is_near || !is_front {
        PLENTY
    } else if is_from_one_vertex {
        TRIAL
    } else {
        0
    }
}

/// In the narrowest type that is wide enough.
pub(super) fn solve(network: &Network, plan: Plan, control: &mut Control) -> Result<Flow, Halt> {
    let is_narrow = i32::slice_of(network.capacity).is_some();
    let widest = if is_narrow { 0 } else { network.capacity.max_magnitude() };
    if i32::holds(widest)
        && let Some(flow) = solve_flat::<i32>(network, plan, control)?
    {
        return Ok(flow);
    }
    if i64::holds(widest)
        && let Some(flow) = solve_flat::<i64>(network, plan, control)?
    {
        return Ok(flow);
    }
    Ok(solve_flat::<i128>(network, plan, control)?.expect("capacities are in range"))
}

/// `T` holds each capacity. Gives `None` if it does not hold their sums.
pub(super) fn solve_flat<T: Int>(
    network: &Network,
    plan: Plan,
    control: &mut Control,
) -> Result<Option<Flow>, Halt> {
    let capacity = network.capacity.view::<T>()?;
    let mut stream = Flat::new(network, &capacity);
    let cut = solve_as(&mut stream, plan, control)?;
    Ok(cut.map(|Cut { value, source_side }| Flow {
        value,
        flows: stream.flows.into(),
        source_side,
    }))
}

/// Gives `None`, and stores nothing, if `T` does not hold the sums of the capacities.
pub(super) fn solve_as<T: Int, S: Stream<T>>(
    stream: &mut S,
    plan: Plan,
    control: &mut Control,
) -> Result<Option<Cut>, S::Error> {
    let (mut layout, mut terminals) = if plan.looks_for_lattice
        && let Some((lattice, terminals)) = Lattice::read(stream, control)?
    {
        (Layout::Lattice(lattice), terminals)
    } else {
        let (listing, residual, terminals) = Listing::read(stream, control)?;
        (Layout::General(residual, listing), terminals)
    };
    if !terminals.fit(|vertex| layout.rooms_at(vertex)) {
        return Ok(None);
    }
    layout.excess().iter_mut().zip(terminals.excesses()).for_each(|(to, from)| *to = from);
    layout.drain(plan, control)?;
    let value = terminals.value(layout.excess());
    let mut source_side = layout.reached_by_excess(control)?;
    if stream.wants_flows() {
        terminals.turn_back(layout.excess(), &source_side);
        match layout {
            Layout::Lattice(lattice) => lattice.write(terminals, stream, control)?,
            Layout::General(residual, listing) => {
                listing.write(residual, terminals, stream, control)?
            }
        }
    }
    source_side[stream.outline().source] = true;
    Ok(Some(Cut { value, source_side }))
}

enum Layout<T> {
    Lattice(Lattice<T>),
    General(Residual<T>, Listing<T>),
}

impl<T: Int> Layout<T> {
    /// The room out of `vertex`, and the room into it.
    fn rooms_at(&self, vertex: usize) -> [i128; 2] {
        let add = |[out, into]: [i128; 2], (_, [room, back]): (usize, [T; 2])| {
            [out + room.into(), into + back.into()]
        };
        match self {
            Layout::Lattice(lattice) => lattice.edges_of(vertex).fold([0; 2], add),
            Layout::General(residual, _) => residual.edges_of(vertex).fold([0; 2], add),
        }
    }

    fn excess(&mut self) -> &mut [T] {
        match self {
            Layout::Lattice(lattice) => lattice.excess(),
            Layout::General(residual, _) => &mut residual.excess,
        }
    }

    fn reached_by_excess(&self, control: &mut Control) -> Result<Vec<bool>, Halt> {
        match self {
            Layout::Lattice(lattice) => lattice.reached_by_excess(control),
            Layout::General(residual, _) => residual.reached_by_excess(control),
        }
    }

    /// Moves excess until none can reach a deficit.
    fn drain(&mut self, plan: Plan, control: &mut Control) -> Result<(), Halt> {
        let (vertices, is_lattice) = (self.excess().len(), matches!(self, Layout::Lattice(_)));
        let allowance =
            |survey, stalled| (plan.rounds)(Shape { vertices, is_lattice, survey, stalled });
        let outcome = match self {
            Layout::Lattice(lattice) => rounds::run(&mut Sweep::new(lattice)?, allowance, control)?,
            Layout::General(residual, _) => {
                // A look around a front spares the survey of the whole network.
                let excesses = residual.excess.iter().filter(|&&excess| excess > T::ZERO).count();
                if allowance(Survey { excesses, distance: FAR, steps: 0 }, None) == 0
                    && !residual.has_way_below(FAR, control)?
                {
                    Outcome::Untried
                } else {
                    residual.fill_nearby_deficits(control)?;
                    // The few excesses that this leaves of many are no front.
                    let allowance =
                        |survey, stalled| allowance(Survey { excesses, ..survey }, stalled);
                    rounds::run(&mut Preflow::new(residual)?, allowance, control)?
                }
            }
        };
        let start = match outcome {
            Outcome::Drained => return Ok(()),
            Outcome::Untried => pseudoflow::Start::Flat,
            // The short paths were not enough, so distances would only send the front into them.
            Outcome::Unfinished(Survey {
                excesses: ..=AROUND_ONE_VERTEX, distance: ..FAR, ..
            }) if !is_lattice => pseudoflow::Start::Flat,
            Outcome::Unfinished(_) => pseudoflow::Start::Exact,
        };
        match self {
            Layout::General(residual, _) => pseudoflow::run(residual, start, plan.passes, control),
            Layout::Lattice(lattice) => {
                let mut copy = Residual::copy_of(vertices, |tail| lattice.edges_of(tail), control)?;
                copy.excess.copy_from_slice(lattice.excess());
                pseudoflow::run(&mut copy, start, plan.passes, control)?;
                lattice.excess().copy_from_slice(&copy.excess);
                lattice.set_rooms(copy.rooms(), control)
            }
        }
    }
}
