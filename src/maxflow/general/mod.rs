//! The residual network in general form: a list of edges for each vertex.
//!
//! All arcs between two vertices, in either direction, share one pair of edges. Searches wait
//! for memory more than they compute, and mostly ask only whether an edge has room. So the answer
//! is kept beside its head, in four bytes, and the amounts lie elsewhere.

mod build;
mod forest;
mod levels;
mod preflow;
pub(super) mod pseudoflow;

use super::arcs::{Arcs, take};
use super::terminals::Terminals;
use crate::control::{Control, Halt};
use crate::integer::Int;
use crate::memory::prefetch;
use std::ops::Range;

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

pub(super) struct Residual<T> {
    /// Vertex `v` has the edges `starts[v]..starts[v + 1]`.
    starts: Vec<u32>,
    links: Vec<Link>,
    edges: Vec<Edge<T>>,
    pub excess: Vec<T>,
    /// The edge along each inner arc.
    edge_of: Vec<u32>,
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

    /// Sets the rooms of `edge`, which leads from `tail` to `head`, and of its twin.
    #[inline(always)]
    fn set_rooms(&mut self, edge: usize, (tail, head): (usize, usize), room: T, twin_room: T) {
        let twin = self.edges[edge].twin as usize;
        (self.edges[edge].room, self.edges[twin].room) = (room, twin_room);
        self.links[edge] = Link::new(head, room > T::ZERO, twin_room > T::ZERO);
        self.links[twin] = Link::new(tail, twin_room > T::ZERO, room > T::ZERO);
    }

    pub fn room_out_of(&self, vertex: usize) -> i128 {
        self.edges[self.range(vertex)].iter().map(|edge| edge.room.into()).sum()
    }

    /// Takes over a flow, given as the room from one vertex to another.
    pub fn copy_flow(
        &mut self,
        room: impl Fn(usize, usize) -> T,
        control: &mut Control,
    ) -> Result<(), Halt> {
        for tail in 0..self.vertex_count() {
            control.go_on(self.range(tail).len() + 1)?;
            for edge in self.range(tail) {
                let head = self.links[edge].head();
                if tail < head {
                    self.set_rooms(edge, (tail, head), room(tail, head), room(head, tail));
                }
            }
        }
        Ok(())
    }

    pub fn into_flows(
        self,
        arcs: Arcs<T>,
        terminals: Terminals<T>,
        control: &mut Control,
    ) -> Result<(i128, Vec<T>), Halt> {
        let Residual { mut edges, excess, edge_of, links, .. } = self;
        drop(links);
        let (edges, edge_of) = (&mut edges[..], &edge_of[..]);
        terminals.into_flows(
            arcs,
            &excess,
            control,
            #[inline(always)]
            |arc, most| {
                if let Some(&later) = edge_of.get(arc.number + 32) {
                    prefetch(edges, later as usize);
                }
                take(&mut edges[edge_of[arc.number] as usize].room, most)
            },
        )
    }
}
