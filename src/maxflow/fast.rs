//! The fast engine.
//!
//! 1. Fold the source and the sink into excesses and deficits (`terminals`).
//! 2. Lay out the residual network: as a `lattice` if it is one, and else in `general` form.
//! 3. Drain it: move excess until none can reach a deficit. That shows the least cut.
//! 4. Drain it again, to return the excess that is left to the source.
//!
//! Draining starts with push-relabel, which needs few rounds on most networks. Where it is
//! slow, the pseudoflow method goes on from the flow that it leaves.

use super::arcs::Arcs;
use super::general::{Preflow, Residual, pseudoflow};
use super::lattice::{Lattice, Stencil, Sweep};
use super::rounds::{self, Outcome, Survey};
use super::terminals::Terminals;
use super::{Flow, Network};
use crate::control::{Control, Halt};
use crate::integer::Int;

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

/// What is known when draining starts.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    vertices: usize,
    is_lattice: bool,
    is_return: bool,
    survey: Survey,
}

/// Push-relabel nearly always needs under 20 rounds. The exception is a front: a few excesses
/// that cross the whole network together, and spoil the labels as fast as they are made.
fn usual_rounds(shape: Shape) -> usize {
    const PLENTY: usize = 40;
    /// Enough for the few paths that leave one vertex of a road map.
    const TRIAL: usize = 3;
    const AROUND_ONE_VERTEX: usize = 16;
    const FAR: usize = 32;
    let Survey { excesses, distance, .. } = shape.survey;
    let is_front = match shape.is_lattice {
        // Rounds are so cheap here that only a front narrower than its way is long is too slow.
        true => excesses < distance,
        false => excesses < shape.vertices / 16,
    };
    // What leaves one vertex stays a front, and its way grows as the short paths fill.
    let is_from_one_vertex = excesses <= AROUND_ONE_VERTEX;
    let is_near = distance < FAR && (shape.is_lattice || !is_from_one_vertex);
    if shape.is_return || is_near || !is_front {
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
        && let Some(flow) = solve_as::<i32>(network, plan, control)?
    {
        return Ok(flow);
    }
    if i64::holds(widest)
        && let Some(flow) = solve_as::<i64>(network, plan, control)?
    {
        return Ok(flow);
    }
    Ok(solve_as::<i128>(network, plan, control)?.expect("capacities are in range"))
}

/// `T` holds each capacity. Gives `None` if it does not hold their sums.
pub(super) fn solve_as<T: Int>(
    network: &Network,
    plan: Plan,
    control: &mut Control,
) -> Result<Option<Flow>, Halt> {
    let capacity = network.capacity.view::<T>()?;
    let arcs = Arcs::new(network, &capacity);
    let Some((mut layout, mut terminals)) = Layout::new(arcs, plan, control)? else {
        return Ok(None);
    };
    layout.drain(arcs, None, plan, control)?;
    let mut source_side = layout.reached_by_excess(control)?;
    terminals.turn_back(layout.excess(), &source_side);
    if layout.excess().iter().any(|&excess| excess > T::ZERO) {
        layout.drain(arcs, Some(&source_side), plan, control)?;
    }
    source_side[network.source] = true;
    let (value, flows) = match layout {
        Layout::Lattice(lattice) => lattice.into_flows(arcs, terminals, control)?,
        Layout::General(residual) => residual.into_flows(arcs, terminals, control)?,
    };
    Ok(Some(Flow { value, flows: flows.into(), source_side }))
}

enum Layout<T> {
    Lattice(Lattice<T>),
    General(Residual<T>),
}

impl<T: Int> Layout<T> {
    fn new(
        arcs: Arcs<T>,
        plan: Plan,
        control: &mut Control,
    ) -> Result<Option<(Self, Terminals<T>)>, Halt> {
        let mut terminals = Terminals::new(arcs.vertex_count)?;
        let layout = if plan.looks_for_lattice
            && let Some(stencil) = Stencil::find(arcs, control)?
        {
            Lattice::new(arcs, stencil, &mut terminals, control)?.map(Layout::Lattice)
        } else {
            Residual::new(arcs, &mut terminals, control)?.map(Layout::General)
        };
        let Some(mut layout) = layout else { return Ok(None) };
        let fits = terminals.fit(|vertex| match &layout {
            Layout::Lattice(lattice) => lattice.room_out_of(vertex),
            Layout::General(residual) => residual.room_out_of(vertex),
        });
        layout.excess().iter_mut().zip(terminals.excesses()).for_each(|(to, from)| *to = from);
        Ok(fits.then_some((layout, terminals)))
    }

    fn excess(&mut self) -> &mut [T] {
        match self {
            Layout::Lattice(lattice) => lattice.excess(),
            Layout::General(residual) => &mut residual.excess,
        }
    }

    fn reached_by_excess(&self, control: &mut Control) -> Result<Vec<bool>, Halt> {
        match self {
            Layout::Lattice(lattice) => lattice.reached_by_excess(control),
            Layout::General(residual) => residual.reached_by_excess(control),
        }
    }

    /// Moves excess until none can reach a deficit. No edge with room leaves `region`, which
    /// holds all excesses and deficits.
    fn drain(
        &mut self,
        arcs: Arcs<T>,
        region: Option<&[bool]>,
        plan: Plan,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let (vertices, is_lattice) = (arcs.vertex_count, matches!(self, Layout::Lattice(_)));
        let is_return = region.is_some();
        let allowance = |survey| (plan.rounds)(Shape { vertices, is_lattice, is_return, survey });
        let outcome = match self {
            Layout::Lattice(lattice) => {
                rounds::run(&mut Sweep::new(lattice, region)?, allowance, control)?
            }
            Layout::General(residual) => {
                rounds::run(&mut Preflow::new(residual, region)?, allowance, control)?
            }
        };
        if outcome == Outcome::Drained {
            return Ok(());
        }
        let start = match outcome {
            Outcome::Untried => pseudoflow::Start::Flat,
            _ => pseudoflow::Start::Exact,
        };
        pseudoflow::run(self.generalise(arcs, control)?, region, start, plan.passes, control)
    }

    /// Changes to the general form, keeping the flow.
    fn generalise(
        &mut self,
        arcs: Arcs<T>,
        control: &mut Control,
    ) -> Result<&mut Residual<T>, Halt> {
        match self {
            Layout::General(residual) => Ok(residual),
            Layout::Lattice(lattice) => {
                let residual =
                    Residual::new(arcs, &mut Terminals::new(arcs.vertex_count)?, control)?;
                let mut residual = residual.expect("the lattice held the same sums");
                residual.copy_flow(|tail, head| lattice.room(tail, head), control)?;
                residual.excess.copy_from_slice(lattice.excess());
                *self = Layout::General(residual);
                self.generalise(arcs, control)
            }
        }
    }
}
