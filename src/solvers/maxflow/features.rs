//! Measures a network for the plan.

use super::lattice::stencil::Limits;
use super::lattice::sweep::Sweep;
use super::lists::fifo::Fifo;
use super::plan::{FAR, Features, MOST_DIRECTIONS, MOST_SLOTS_PER_ARC, Method};
use super::push_relabel::Labelled;
use super::residual::ResidualNetwork;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::plan::Method as _;

/// The global relabelling that measured the distance, if one did. Push-relabel can start from it
/// as long as the flow has not changed.
pub(super) enum Labels<T> {
    None,
    Lattice(Labelled<Sweep<T>>),
    Lists(Labelled<Fifo<T>>),
}

/// The limits within which to look for a lattice, or `None` if the user's choices leave no use
/// for one.
pub(super) fn lattice_limits(control: &Control) -> Option<Limits> {
    let usual = Limits { directions: MOST_DIRECTIONS, slots_per_arc: MOST_SLOTS_PER_ARC };
    if Method::Lattice.is_forced(control) {
        // The limit on directions stays, as it bounds the memory for each vertex.
        return Some(Limits { slots_per_arc: usize::MAX, ..usual });
    }
    let is_another_forced = Method::ALL.iter().any(|(method, ..)| method.is_forced(control));
    (!is_another_forced && !Method::Lattice.is_left_out(control)).then_some(usual)
}

pub(super) fn measure<T: Int>(
    network: &mut ResidualNetwork<T>,
    control: &mut Control,
) -> Result<(Features, Labels<T>), Halt> {
    let vertices = network.excess().len();
    match network {
        ResidualNetwork::Lattice(lattice) => {
            let labelled = Labelled::new(Sweep::new(lattice)?, lattice, control)?;
            let features = Features {
                vertices,
                residual_arcs: lattice.arc_count(),
                is_lattice: true,
                excesses: labelled.relabel.active,
                distance: Some(labelled.relabel.distance),
            };
            Ok((features, Labels::Lattice(labelled)))
        }
        ResidualNetwork::Lists(lists, _) => {
            let features = Features {
                vertices,
                residual_arcs: lists.arc_count(),
                is_lattice: false,
                excesses: lists.excess.iter().filter(|&&excess| excess > T::ZERO).count(),
                distance: None,
            };
            let may_push_relabel =
                !Method::PushRelabel.is_left_out(control) && !Method::Pseudoflow.is_forced(control);
            if !may_push_relabel || !features.needs_distance() {
                return Ok((features, Labels::None));
            }
            // A short search from the excesses spares a deep network the search of all of it.
            if features.skips_push_relabel_if_far() && !lists.has_path_shorter_than(FAR, control)? {
                return Ok((Features { distance: Some(FAR), ..features }, Labels::None));
            }
            let labelled = Labelled::new(Fifo::new(lists)?, lists, control)?;
            let distance = Some(labelled.relabel.distance);
            Ok((Features { distance, ..features }, Labels::Lists(labelled)))
        }
    }
}
