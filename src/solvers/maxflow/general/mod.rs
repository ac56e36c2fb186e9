//! The residual network in general form: a list of edges for each vertex.
//!
//! All arcs between two vertices, in either direction, share one pair of edges. Searches wait
//! for memory more than they compute, and mostly ask only whether an edge has room. So the answer
//! is kept beside its head, in four bytes, and the amounts lie elsewhere.

mod build;
mod forest;
mod greedy;
mod levels;
mod preflow;
pub(super) mod pseudoflow;

use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory, prefetch};
use std::ops::Range;

pub(super) use build::Listing;
pub(super) use preflow::Preflow;

/// The head of an edge, and whether the edge and its twin have room.
#[derive(Clone, Copy, Default)]
struct Link(u32);

impl Link {
    /// The edge has room.
    const OUT: u32 = 1;
    /// Its twin has room.
    const IN: u32 = 2;

    #[inline(always)]
    fn new(head: usize, is_open_out: bool, is_open_in: bool) -> Self {
        Link((head as u32) << 2 | u32::from(is_open_in) << 1 | u32::from(is_open_out))
    }

    #[inline(always)]
    fn head(self) -> usize {
        self.0 as usize >> 2
    }

    #[inline(always)]
    fn is_open(self, way: u32) -> bool {
        self.0 & way != 0
    }
}

#[derive(Clone, Copy, Default)]
struct Edge<T> {
    /// The residual capacity.
    room: T,
    /// The edge in the other direction.
    twin: u32,
}

/// Sets the rooms of `edge`, which leads from `tail` to `head`, and of its twin.
#[inline(always)]
fn set_rooms<T: Int>(
    links: &mut [Link],
    edges: &mut [Edge<T>],
    edge: usize,
    [tail, head]: [usize; 2],
    [room, back]: [T; 2],
) {
    let twin = edges[edge].twin as usize;
    (edges[edge].room, edges[twin].room) = (room, back);
    links[edge] = Link::new(head, room > T::ZERO, back > T::ZERO);
    links[twin] = Link::new(tail, back > T::ZERO, room > T::ZERO);
}

/// A push that has left its tail. The twin of its edge lies elsewhere, and can wait to be told.
#[derive(Clone, Copy)]
struct Sent<T> {
    amount: T,
    head: u32,
    twin: u32,
    /// What the twin's link becomes.
    link: Link,
}

impl<T: Int> Sent<T> {
    /// Takes a positive `amount` from the room of `edge`, and starts loading its twin.
    #[inline(always)]
    fn new(links: &mut [Link], edges: &mut [Edge<T>], tail: usize, edge: usize, amount: T) -> Self {
        let (head, Edge { room, twin }) = (links[edge].head(), edges[edge]);
        prefetch(edges, twin as usize);
        prefetch(links, twin as usize);
        edges[edge].room = room - amount;
        links[edge] = Link::new(head, amount < room, true);
        Sent { amount, head: head as u32, twin, link: Link::new(tail, true, amount < room) }
    }

    #[inline(always)]
    fn tell_twin(self, links: &mut [Link], edges: &mut [Edge<T>]) {
        edges[self.twin as usize].room += self.amount;
        links[self.twin as usize] = self.link;
    }
}

pub(super) struct Residual<T> {
    /// Vertex `v` has the edges `starts[v]..starts[v + 1]`.
    starts: Vec<u32>,
    links: Vec<Link>,
    edges: Vec<Edge<T>>,
    pub excess: Vec<T>,
}

impl<T: Int> Residual<T> {
    fn vertex_count(&self) -> usize {
        self.excess.len()
    }

    #[inline(always)]
    fn range(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// Starts loading the first links of `vertex`.
    #[inline(always)]
    fn prefetch_links(&self, vertex: usize) {
        let first = self.starts[vertex] as usize;
        prefetch(&self.links, first);
        prefetch(&self.links, first + 12);
    }

    /// The neighbours of `tail`, each with the room towards it and the room back.
    pub fn edges_of(&self, tail: usize) -> impl Iterator<Item = (usize, [T; 2])> {
        self.range(tail).map(|edge| {
            let Edge { room, twin } = self.edges[edge];
            (self.links[edge].head(), [room, self.edges[twin as usize].room])
        })
    }

    /// The tail, the head and the room of every edge.
    pub fn rooms(&self) -> impl Iterator<Item = (usize, usize, T)> {
        (0..self.vertex_count()).flat_map(move |tail| {
            self.range(tail).map(move |edge| (tail, self.links[edge].head(), self.edges[edge].room))
        })
    }

    /// With no excess, and with blank edges: so many for each vertex.
    fn with_degrees(degrees: impl ExactSizeIterator<Item = u32>) -> Result<Self, OutOfMemory> {
        let excess = memory::filled(degrees.len(), T::ZERO)?;
        let (mut starts, mut total) = (memory::with_capacity(degrees.len() + 1)?, 0);
        starts.push(0);
        starts.extend(degrees.map(|degree| {
            total += degree;
            total
        }));
        let links = memory::filled(total as usize, Link::default())?;
        Ok(Residual {
            starts,
            links,
            edges: memory::filled(total as usize, Edge::default())?,
            excess,
        })
    }

    /// A copy of a residual network in another form, with no excess.
    pub fn copy_of<I: Iterator<Item = (usize, [T; 2])>>(
        vertex_count: usize,
        edges_of: impl Fn(usize) -> I,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let mut copy =
            Self::with_degrees((0..vertex_count).map(|tail| edges_of(tail).count() as u32))?;
        let mut cursors = memory::collect(copy.starts.iter().copied())?;
        for tail in 0..vertex_count {
            control.go_on(copy.range(tail).len() + 1)?;
            for (head, rooms) in edges_of(tail).filter(|&(head, _)| tail < head) {
                let (up, down) = (cursors[tail], cursors[head]);
                (cursors[tail], cursors[head]) = (up + 1, down + 1);
                (copy.edges[up as usize].twin, copy.edges[down as usize].twin) = (down, up);
                set_rooms(&mut copy.links, &mut copy.edges, up as usize, [tail, head], rooms);
            }
        }
        Ok(copy)
    }
}
