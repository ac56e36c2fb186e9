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
mod lanes;
mod levels;
mod sweep;

use super::arcs::{Arcs, ample, batches, take};
use super::terminals::Terminals;
use crate::control::{Control, Halt};
use crate::integer::Int;
use crate::memory;
use aligned::Aligned;
use fearless_simd::{Level, dispatch};
use lanes::bits_where;
pub(super) use sweep::Sweep;

/// The vertices in one word of bits.
const WORD: usize = 64;
/// Empty places before the first vertex and after the last. A word's run of places that holds
/// any vertex lies within the planes, wherever it starts.
const MARGIN: usize = WORD;
/// Beyond either of these, the planes would cost more time or memory than lists.
const MOST_DIRECTIONS: usize = 100;
const MOST_ROOMS_PER_ARC: usize = 8;

/// The directions of a lattice.
pub(super) struct Stencil {
    /// Opposite directions are numbered `2 * k` and `2 * k + 1`.
    offsets: Vec<isize>,
    /// By offset plus the number of vertices.
    direction_of: Vec<u8>,
    /// From one plane to the next.
    stride: usize,
}

impl Stencil {
    /// Gives `None` if the network is no lattice, which mostly shows within a few arcs.
    pub fn find<T: Int>(arcs: Arcs<T>, control: &mut Control) -> Result<Option<Self>, Halt> {
        let count = arcs.vertex_count;
        // An odd number of cache lines spreads the planes over the cache's sets.
        let stride = places(count) + 16;
        let most = MOST_DIRECTIONS.min(arcs.len().saturating_mul(MOST_ROOMS_PER_ARC) / stride);
        let mut direction_of = memory::filled(2 * count, u8::MAX)?;
        let mut offsets = memory::with_capacity(most)?;
        for batch in batches(arcs.len()) {
            control.go_on(batch.len())?;
            for arc in arcs.among(batch) {
                if arc.is_inner && direction_of[count + arc.head - arc.tail] == u8::MAX {
                    if offsets.len() + 2 > most {
                        return Ok(None);
                    }
                    for (from, to) in [(arc.tail, arc.head), (arc.head, arc.tail)] {
                        direction_of[count + to - from] = offsets.len() as u8;
                        offsets.push(to as isize - from as isize);
                    }
                }
            }
        }
        Ok(Some(Stencil { offsets, direction_of, stride }))
    }

    /// Finds where the room from one vertex to another lies.
    #[inline(always)]
    fn slots(&self) -> impl Fn(usize, usize) -> usize {
        let (directions, stride) = (&self.direction_of[..], self.stride);
        move |tail, head| {
            usize::from(directions[directions.len() / 2 + head - tail]) * stride + MARGIN + tail
        }
    }
}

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
    /// For each word and direction, the places that have room. Searching and relabelling ask
    /// no more, and so need not wait for the planes.
    open: Vec<u64>,
    excess: Aligned<T>,
}

impl<T: Int> Lattice<T> {
    /// With no flow and no excess. Gives `None` if the arcs from one vertex to another are more
    /// than ample together. The arcs that are not inner go to `terminals`.
    pub fn new(
        arcs: Arcs<T>,
        stencil: Stencil,
        terminals: &mut Terminals<T>,
        control: &mut Control,
    ) -> Result<Option<Self>, Halt> {
        let mut rooms = Aligned::filled(stencil.stride * stencil.offsets.len(), T::ZERO)?;
        let mut fits = true;
        {
            let (rooms, slot) = (&mut rooms[..], stencil.slots());
            arcs.each(
                control,
                #[inline(always)]
                |arc| {
                    if !arc.is_inner {
                        return terminals.add(arcs, arc);
                    }
                    let room = &mut rooms[slot(arc.tail, arc.head)];
                    match *room + arc.capacity.min(ample()) {
                        sum if sum <= ample() => *room = sum,
                        _ => fits = false,
                    }
                },
            )?;
        }
        let excess = Aligned::filled(places(arcs.vertex_count), T::ZERO)?;
        let (words, directions) = (excess.len() / WORD, stencil.offsets.len());
        let mut open = memory::filled(words * directions, 0)?;
        for (direction, plane) in rooms.chunks(stencil.stride).enumerate() {
            control.go_on(plane.len() / 8)?;
            let words = open[direction..].iter_mut().step_by(directions).zip(plane.as_chunks().0);
            dispatch!(Level::new(), simd => for (bits, rooms) in words {
                *bits = bits_where(simd, rooms, |room| room > T::ZERO);
            });
        }
        Ok(fits.then_some(Lattice {
            stencil,
            vertex_count: arcs.vertex_count,
            rooms,
            open,
            excess,
        }))
    }

    /// By vertex.
    pub fn excess(&mut self) -> &mut [T] {
        &mut self.excess[MARGIN..][..self.vertex_count]
    }

    /// Between two vertices that an arc joins.
    pub fn room(&self, tail: usize, head: usize) -> T {
        self.rooms[self.stencil.slots()(tail, head)]
    }

    pub fn room_out_of(&self, vertex: usize) -> i128 {
        self.rooms.chunks(self.stencil.stride).map(|plane| plane[MARGIN + vertex].into()).sum()
    }

    pub fn into_flows(
        mut self,
        arcs: Arcs<T>,
        terminals: Terminals<T>,
        control: &mut Control,
    ) -> Result<(i128, Vec<T>), Halt> {
        let (rooms, slot) = (&mut self.rooms[..], self.stencil.slots());
        terminals.into_flows(
            arcs,
            &self.excess[MARGIN..],
            control,
            #[inline(always)]
            |arc, most| take(&mut rooms[slot(arc.tail, arc.head)], most),
        )
    }
}
