//! The residual network, in whichever of its two forms it was built.

use super::lattice::network::Lattice;
use super::lists::build::InnerArcs;
use super::lists::network::ResidualLists;
use super::stream::Stream;
use super::terminals::Terminals;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;

pub(super) enum ResidualNetwork<T> {
    Lattice(Lattice<T>),
    Lists(ResidualLists<T>, InnerArcs<T>),
}

impl<T: Int> ResidualNetwork<T> {
    /// The total residual capacity out of `vertex`, and that into it.
    pub fn capacities_at(&self, vertex: usize) -> [i128; 2] {
        let add = |[out, into]: [i128; 2], (_, [forward, reverse]): (usize, [T; 2])| {
            [out + forward.into(), into + reverse.into()]
        };
        match self {
            Self::Lattice(lattice) => lattice.arcs_of(vertex).fold([0; 2], add),
            Self::Lists(lists, _) => lists.arcs_of(vertex).fold([0; 2], add),
        }
    }

    /// By vertex; negative for a deficit.
    pub fn excess(&mut self) -> &mut [T] {
        match self {
            Self::Lattice(lattice) => lattice.excess(),
            Self::Lists(lists, _) => &mut lists.excess,
        }
    }

    /// The vertices to which a residual path leads from an excess.
    pub fn reached_by_excess(&self, control: &mut Control) -> Result<Vec<bool>, Halt> {
        match self {
            Self::Lattice(lattice) => lattice.reached_by_excess(control),
            Self::Lists(lists, _) => lists.reached_by_excess(control),
        }
    }

    /// Runs a `method` that needs adjacency lists. A lattice is copied to them and back.
    pub fn with_lists<R>(
        &mut self,
        control: &mut Control,
        method: impl FnOnce(&mut ResidualLists<T>, &mut Control) -> Result<R, Halt>,
    ) -> Result<R, Halt> {
        match self {
            Self::Lists(lists, _) => method(lists, control),
            Self::Lattice(lattice) => {
                let count = lattice.excess().len();
                let mut copy =
                    ResidualLists::copy_of(count, |tail| lattice.arcs_of(tail), control)?;
                copy.excess.copy_from_slice(lattice.excess());
                let result = method(&mut copy, control)?;
                lattice.excess().copy_from_slice(&copy.excess);
                lattice.set_residuals(copy.residuals(), control)?;
                Ok(result)
            }
        }
    }

    /// Returns the remaining excess to the source, and stores the flows.
    pub fn write<S: Stream<T>>(
        self,
        terminals: Terminals<T>,
        stream: &mut S,
        control: &mut Control,
    ) -> Result<(), S::Error> {
        match self {
            Self::Lattice(lattice) => lattice.write(terminals, stream, control),
            Self::Lists(lists, inner_arcs) => inner_arcs.write(lists, terminals, stream, control),
        }
    }
}
