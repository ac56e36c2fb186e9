//! Push-relabel on a lattice. It wins on pictures, volumes, stacks of labels, block models and
//! time-expanded networks.
//!
//! In all these the head of an arc is its tail plus one of a few offsets, or directions. The
//! residual capacities then form one array, or plane, for each direction. That takes a third of the
//! memory of adjacency lists, is built without sorting, and lets one vector instruction push from a
//! block of consecutive vertices.
//!
//! O. Jamriška, D. Sýkora and A. Hornung, "Cache-efficient graph cuts on structured grids",
//! Computer Vision and Pattern Recognition, 2012.

mod aligned;
mod block;
mod flows;
mod lanes;
mod list;
pub(super) mod network;
mod places;
mod search;
pub(super) mod stencil;
pub(super) mod sweep;
