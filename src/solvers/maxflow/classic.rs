//! The classic engine: the very flow that Ford and Fulkerson's labelling method finds when it
//! searches breadth first and tries the arcs at a vertex in the reverse of GLPK's arc order.
//!
//! That method always augments along the lexicographically first shortest path. So does a search
//! that follows distance labels, as every shortest path is admissible once the source's label
//! is exact; and labels are mended locally, where the other method starts afresh.
//!
//! R. K. Ahuja and J. B. Orlin, "Distance-directed augmenting path algorithms for maximum flow
//! and parametric maximum flow problems", Naval Research Logistics 38, 1991.

use super::{Flow, Network};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory;
use std::hint::select_unpredictable;

/// `T` holds every capacity.
pub(super) fn solve<T: Int>(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let mut search = Search::<T>::new(network, control)?;
    let value = search.send_all(control)?;
    let flow_on = |&edge: &u32| search.edges.get(edge as usize).map_or(T::ZERO, |edge| edge.room);
    let flows = memory::collect(search.backward.iter().map(flow_on))?.into();
    search.label_from::<false>(network.source, control)?;
    let source_side = memory::collect(search.vertices.iter().map(|vertex| vertex.label != FAR))?;
    Ok(Flow { value, flows, source_side })
}

/// The label of a vertex that cannot reach the sink. Adding 1 to it does not overflow.
const FAR: u32 = NONE - 1;

#[derive(Clone, Copy, Default)]
struct Vertex {
    first: u32,
    end: u32,
    /// No edge before this one is admissible.
    current: u32,
    /// At most the distance to the sink.
    label: u32,
    /// How many vertices have this one's number as their label.
    peers: u32,
}

/// One direction of an arc.
#[derive(Clone, Copy, Default)]
struct Edge<T> {
    head: u32,
    /// The edge in the other direction.
    twin: u32,
    /// The residual capacity.
    room: T,
}

struct Search<T> {
    source: usize,
    sink: usize,
    vertices: Vec<Vertex>,
    edges: Vec<Edge<T>>,
    /// The edge whose room is each arc's flow; `NONE` for a self-loop.
    backward: Vec<u32>,
    /// The edges from the source to the tip of the search, or the queue of a labelling.
    path: Vec<u32>,
}

impl<T: Int> Search<T> {
    fn new(network: &Network, control: &mut Control) -> Result<Self, Halt> {
        let &Network { graph, source, sink, capacity } = network;
        let mut vertices = memory::filled(graph.vertex_count, Vertex::default())?;
        for (tail, head) in graph.arcs().filter(|(tail, head)| tail != head) {
            vertices[tail].end += 1;
            vertices[head].end += 1;
        }
        let mut total = 0;
        for vertex in &mut vertices {
            total += vertex.end;
            (vertex.first, vertex.end) = (total, total);
        }
        let mut edges = memory::filled(total as usize, Edge::default())?;
        let mut backward = memory::filled(graph.arc_count(), NONE)?;
        // Filling each list from its end reverses GLPK's order.
        for arc in graph.glpk_order()?.into_iter().map(|arc| arc as usize) {
            let (tail, head) = (graph.tails[arc] as usize, graph.heads[arc] as usize);
            if tail == head {
                continue;
            }
            vertices[tail].first -= 1;
            vertices[head].first -= 1;
            let (along, back) = (vertices[tail].first, vertices[head].first);
            edges[along as usize] = Edge { head: head as u32, twin: back, room: capacity.get(arc) };
            edges[back as usize] = Edge { head: tail as u32, twin: along, room: T::ZERO };
            backward[arc] = back;
            control.go_on(3)?;
        }
        let path = memory::with_capacity(graph.vertex_count + 1)?;
        Ok(Search { source, sink, vertices, edges, backward, path })
    }

    /// Labels each vertex with its distance from `start`, or to it if `BACKWARDS`.
    fn label_from<const BACKWARDS: bool>(
        &mut self,
        start: usize,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let Search { vertices, edges, path: queue, .. } = self;
        for vertex in vertices.iter_mut() {
            *vertex = Vertex { current: vertex.first, label: FAR, peers: 0, ..*vertex };
        }
        vertices[start].label = 0;
        queue.resize(vertices.len() + 1, 0);
        queue[0] = start as u32;
        let (mut scanned, mut reached) = (0, 1);
        while scanned < reached {
            let Vertex { first, end, label, .. } = vertices[queue[scanned] as usize];
            scanned += 1;
            vertices[label as usize].peers += 1;
            control.go_on((end - first) as usize + 1)?;
            // Every head is written to the queue, and kept only if new: that needs no branch.
            for edge in &edges[first as usize..end as usize] {
                let room = if BACKWARDS { edges[edge.twin as usize].room } else { edge.room };
                let other = &mut vertices[edge.head as usize];
                let is_new = (room > T::ZERO) & (other.label == FAR);
                other.label = select_unpredictable(is_new, label + 1, other.label);
                queue[reached] = edge.head;
                reached += usize::from(is_new);
            }
        }
        queue.clear();
        Ok(())
    }

    /// Augments until the sink is out of reach, and returns the amount sent.
    fn send_all(&mut self, control: &mut Control) -> Result<i128, Halt> {
        let mut sent = 0;
        loop {
            // Labels rise in small steps, so after much work exact ones save more than they cost.
            self.label_from::<true>(self.sink, control)?;
            let mut relabels_left = 2 * self.vertices.len() + 16;
            let mut tip = self.source;
            while relabels_left > 0 {
                if self.vertices[self.source].label == FAR {
                    return Ok(sent);
                }
                if tip == self.sink {
                    control.go_on(2 * self.path.len())?;
                    sent += self.augment().into();
                } else if let Some(head) = self.advance(tip) {
                    tip = head;
                    continue;
                } else {
                    control.go_on(
                        2 * (self.vertices[tip].end - self.vertices[tip].first) as usize + 2,
                    )?;
                    self.relabel(tip);
                    self.path.pop();
                    relabels_left -= 1;
                }
                tip = self
                    .path
                    .last()
                    .map_or(self.source, |&edge| self.edges[edge as usize].head as usize);
            }
        }
    }

    /// Extends the path by the first admissible edge at its tip, and gives the new tip.
    #[inline]
    fn advance(&mut self, tip: usize) -> Option<usize> {
        let Vertex { current, end, label, .. } = self.vertices[tip];
        let untried = &self.edges[current as usize..end as usize];
        let place = untried.iter().position(|edge| self.label_through(edge) == label)?;
        self.vertices[tip].current = current + place as u32;
        self.path.push(current + place as u32);
        Some(untried[place].head as usize)
    }

    #[inline]
    fn label_through(&self, edge: &Edge<T>) -> u32 {
        select_unpredictable(edge.room > T::ZERO, self.vertices[edge.head as usize].label + 1, NONE)
    }

    /// Raises a label as far as is valid. If that leaves a gap, the source is cut off.
    #[inline]
    fn relabel(&mut self, vertex: usize) {
        let Vertex { first, end, label: old, .. } = self.vertices[vertex];
        let edges = self.edges[first as usize..end as usize].iter().zip(first..);
        let best = edges
            .map(|(edge, place)| u64::from(self.label_through(edge)) << 32 | u64::from(place))
            .min();
        let (label, current) = best.map_or((FAR, first), |best| ((best >> 32) as u32, best as u32));
        let label = self.vertices.get_mut(label as usize).map_or(FAR, |counter| {
            counter.peers += 1;
            label
        });
        (self.vertices[vertex].label, self.vertices[vertex].current) = (label, current);
        self.vertices[old as usize].peers -= 1;
        if self.vertices[old as usize].peers == 0 {
            self.vertices[self.source].label = FAR;
        }
    }

    /// Sends the path's bottleneck, and cuts the path back to before its first full edge.
    fn augment(&mut self) -> T {
        let (mut amount, mut kept) = (self.edges[self.path[0] as usize].room, 0);
        for (place, &edge) in self.path.iter().enumerate() {
            let room = self.edges[edge as usize].room;
            kept = select_unpredictable(room < amount, place, kept);
            amount = amount.min(room);
        }
        for &edge in &self.path {
            let edge = &mut self.edges[edge as usize];
            edge.room -= amount;
            let twin = edge.twin as usize;
            self.edges[twin].room += amount;
        }
        self.path.truncate(kept);
        amount
    }
}
