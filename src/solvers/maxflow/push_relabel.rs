//! What push-relabel has in common on lists and on a lattice. It works in rounds, each a global
//! relabelling followed by about as much discharging of active vertices.
//!
//! A label is a lower bound on the distance from its vertex to a deficit. A vertex is active if
//! it has an excess and a finite label. Unlike the methods that follow trees, both halves of a
//! round know well in advance which memory they will need, and can prefetch it.
//!
//! A. V. Goldberg and R. E. Tarjan, "A new approach to the maximum-flow problem", Journal of the
//! ACM 35, 1988. B. V. Cherkassky and A. V. Goldberg, "On implementing the push-relabel method
//! for the maximum flow problem", Algorithmica 19, 1997.

use crate::base::control::{Control, Halt};
use crate::base::memory;
use crate::base::plan::{Turn, UNLIMITED};

/// What a global relabelling found.
#[derive(Clone, Copy)]
pub(crate) struct GlobalRelabel {
    /// The number of active vertices.
    pub active: usize,
    /// The highest of their labels.
    pub distance: usize,
    /// The work that it took.
    pub steps: usize,
}

pub(crate) trait PushRelabel {
    type Network;

    fn relabel_globally(
        &mut self,
        network: &mut Self::Network,
        control: &mut Control,
    ) -> Result<GlobalRelabel, Halt>;

    /// Pushes and relabels for about this many `steps`, and says whether no vertex is active.
    fn discharge(
        &mut self,
        network: &mut Self::Network,
        steps: usize,
        control: &mut Control,
    ) -> Result<bool, Halt>;
}

/// Push-relabel just after its first global relabelling. That also measures the distance for the
/// plan, and is kept so that the search need not be repeated.
pub(super) struct Labelled<P> {
    method: P,
    pub relabel: GlobalRelabel,
}

impl<P: PushRelabel> Labelled<P> {
    pub fn new(
        mut method: P,
        network: &mut P::Network,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        Ok(Labelled { relabel: method.relabel_globally(network, control)?, method })
    }

    /// Unless the `budget` is unlimited, hands over after the round that spends it, or once
    /// `has_stalled` says so of the numbers of active vertices with which the rounds began.
    pub fn run(
        self,
        network: &mut P::Network,
        budget: u64,
        has_stalled: impl Fn(&[usize]) -> bool,
        control: &mut Control,
    ) -> Result<Turn<()>, Halt> {
        let Labelled { mut method, mut relabel } = self;
        let end = control.steps().saturating_add(budget);
        let mut active = Vec::new();
        while !method.discharge(network, relabel.steps, control)? {
            if budget != UNLIMITED {
                memory::push(&mut active, relabel.active)?;
                if control.steps() >= end || has_stalled(&active) {
                    return Ok(Turn::HandedOver);
                }
            }
            relabel = method.relabel_globally(network, control)?;
        }
        Ok(Turn::Solved(()))
    }
}
