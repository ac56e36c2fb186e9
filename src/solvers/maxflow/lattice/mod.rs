//! The residual network as a lattice: the form for pictures, volumes, stacks of labels, block
//! models and networks repeated over time.
//!
//! In all these the head of an arc is its tail plus one of a few offsets, or directions. The
//! rooms then make one plane of numbers for each direction. That takes a third of the memory of
//! lists, is built without sorting, and lets one instruction work on a run of vertices.
//!
//! O. Jamriška, D. Sýkora and A. Hornung, "Cache-efficient graph cuts on structured grids",
//! Computer Vision and Pattern Recognition, 2012.

mod aligned;
mod block;
mod flows;
mod lanes;
mod levels;
mod list;
mod stencil;
mod sweep;

use super::stream::Stream;
use super::terminals::{Terminals, ample};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory;
use aligned::Aligned;
use fearless_simd::{Level, dispatch};
use lanes::bits_where;
use stencil::Stencil;
pub(super) use sweep::Sweep;

/// The vertices in one word of bits.
const WORD: usize = 64;
/// Empty places before the first vertex and after the last. A word's run of places that holds
/// any vertex lies within the planes, wherever it starts.
const MARGIN: usize = WORD;

/// The length of a plane: whole words, and the margins.
fn places(vertex_count: usize) -> usize {
    vertex_count.next_multiple_of(WORD) + 2 * MARGIN
}

/// Vertex `v` has the place `MARGIN + v`.
pub(super) struct Lattice<T> {
    stencil: Stencil,
    vertex_count: usize,
    /// The planes, one after another.
    rooms: Aligned<T>,
    /// The planes of the even directions as they were without flow; empty if no flows are wanted.
    capacities: Vec<T>,
    /// For each word and direction, the places that have room. Searching and relabelling ask
    /// no more, and so need not wait for the planes.
    open: Vec<u64>,
    excess: Aligned<T>,
}

impl<T: Int> Lattice<T> {
    /// With no flow and no excess. Gives `None` if the network is no lattice.
    pub fn read<S: Stream<T>>(
        stream: &S,
        control: &mut Control,
    ) -> Result<Option<(Self, Terminals<T>)>, S::Error> {
        let Some(mut stencil) = Stencil::sample(stream)? else { return Ok(None) };
        while !stencil.is_too_large() {
            let directions = stencil.offsets.len();
            let mut rooms = Aligned::filled(stencil.stride * directions, T::ZERO)?;
            let (planes, mut overflowed) = (&mut rooms[..], false);
            let mut terminals = Terminals::read(
                stream,
                control,
                #[inline(always)]
                |arc| match planes.get_mut(stencil.slot(arc.tail, arc.head)) {
                    Some(room) if *room + arc.capacity <= ample() => *room += arc.capacity,
                    Some(_) => overflowed = true,
                    None => stencil.learn(arc.tail, arc.head),
                },
            )?;
            if stencil.offsets.len() == directions {
                terminals.overflowed |= overflowed;
                let vertex_count = stream.outline().vertex_count;
                let excess = Aligned::filled(places(vertex_count), T::ZERO)?;
                let open = memory::filled(excess.len() / WORD * directions, 0)?;
                let mut capacities = Vec::new();
                if stream.wants_flows() {
                    capacities = memory::with_capacity(rooms.len() / 2)?;
                    let even = rooms.chunks(stencil.stride).step_by(2);
                    even.for_each(|plane| capacities.extend_from_slice(plane));
                }
                let mut lattice =
                    Lattice { stencil, vertex_count, rooms, capacities, open, excess };
                lattice.find_open(control)?;
                return Ok(Some((lattice, terminals)));
            }
        }
        Ok(None)
    }

    fn find_open(&mut self, control: &mut Control) -> Result<(), Halt> {
        let directions = self.stencil.offsets.len();
        for (direction, plane) in self.rooms.chunks(self.stencil.stride).enumerate() {
            control.go_on(plane.len() / 8)?;
            let words = self.open[direction..].iter_mut().step_by(directions);
            dispatch!(Level::new(), simd => for (bits, rooms) in words.zip(plane.as_chunks().0) {
                *bits = bits_where(simd, rooms, |room| room > T::ZERO);
            });
        }
        Ok(())
    }

    /// By vertex.
    pub fn excess(&mut self) -> &mut [T] {
        &mut self.excess[MARGIN..][..self.vertex_count]
    }

    /// The neighbours of `tail`, each with the room towards it and the room back.
    #[inline(always)]
    pub fn edges_of(&self, tail: usize) -> impl Iterator<Item = (usize, [T; 2])> {
        let (rooms, stride) = (&self.rooms[MARGIN.min(self.rooms.len())..], self.stencil.stride);
        self.stencil.offsets.iter().enumerate().filter_map(move |(direction, &offset)| {
            let head = tail.checked_add_signed(offset).filter(|&head| head < self.vertex_count)?;
            let both = [rooms[direction * stride + tail], rooms[(direction ^ 1) * stride + head]];
            (both != [T::ZERO; 2]).then_some((head, both))
        })
    }

    /// Takes over a flow, given as the room from each tail to each head.
    pub fn set_rooms(
        &mut self,
        rooms: impl Iterator<Item = (usize, usize, T)>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        rooms.for_each(|(tail, head, room)| self.rooms[self.stencil.slot(tail, head)] = room);
        self.find_open(control)
    }
}
