//! The classic engine: the very flow that Ford and Fulkerson's labelling method finds when it
//! searches breadth first and tries the arcs at a vertex by decreasing number.
//!
//! That method always augments along the lexicographically first shortest path, and so does a
//! depth-first search of the level graph, which shares one labelling among many paths.
//!
//! E. A. Dinic, "Algorithm for solution of a problem of maximum flow in a network with power
//! estimation", Soviet Mathematics Doklady 11, 1970.

use super::residual::Edge;
use super::{Flow, Network};
use crate::control::{Control, Halt};
use crate::graph::NONE;
use crate::integer::Int;
use crate::memory;
use std::hint::select_unpredictable;

/// `T` holds every capacity.
pub(super) fn solve<T: Int>(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let mut dinic = Dinic::<T>::new(network, control)?;
    let mut value = 0;
    while dinic.label_levels(control)? {
        value += dinic.send_blocking_flow(control)?;
    }
    let flow_on = |&edge: &u32| dinic.edges.get(edge as usize).map_or(T::ZERO, |edge| edge.room);
    let flows = memory::collect(dinic.backward.iter().map(flow_on))?.into();
    let source_side = memory::collect(dinic.vertices.iter().map(|vertex| vertex.level != NONE))?;
    Ok(Flow { value, flows, source_side })
}

#[derive(Clone, Copy, Default)]
struct Vertex {
    first: u32,
    end: u32,
    /// The first edge that may still lead to the sink in this phase.
    current: u32,
    /// The distance from the source; `NONE` if unreached, or found to be a dead end.
    level: u32,
}

struct Dinic<T> {
    source: usize,
    sink: usize,
    vertices: Vec<Vertex>,
    edges: Vec<Edge<T>>,
    /// The edge whose room is each arc's flow; `NONE` for a self-loop.
    backward: Vec<u32>,
    /// Starts with the vertices that the last labelling reached.
    queue: Vec<u32>,
    reached: usize,
    path: Vec<u32>,
}

impl<T: Int> Dinic<T> {
    fn new(network: &Network, control: &mut Control) -> Result<Self, Halt> {
        let &Network { graph, source, sink, capacity } = network;
        let unreached = Vertex { level: NONE, ..Vertex::default() };
        let mut vertices = memory::filled(graph.vertex_count, unreached)?;
        for (tail, head) in graph.arcs().filter(|(tail, head)| tail != head) {
            vertices[tail].end += 1;
            vertices[head].end += 1;
            control.go_on(1)?;
        }
        let mut total = 0;
        for vertex in &mut vertices {
            total += vertex.end;
            (vertex.first, vertex.end) = (total, total);
        }
        let mut edges = memory::filled(total as usize, Edge::default())?;
        let mut backward = memory::filled(graph.arc_count(), NONE)?;
        // Filling each list from its end orders it by decreasing arc number.
        for (arc, (tail, head)) in graph.arcs().enumerate().filter(|(_, ends)| ends.0 != ends.1) {
            vertices[tail].first -= 1;
            vertices[head].first -= 1;
            let (along, back) = (vertices[tail].first, vertices[head].first);
            edges[along as usize] = Edge { head: head as u32, twin: back, room: capacity.get(arc) };
            edges[back as usize] = Edge { head: tail as u32, twin: along, room: T::ZERO };
            backward[arc] = back;
            control.go_on(2)?;
        }
        let queue = memory::filled(graph.vertex_count + 1, 0)?;
        let path = memory::with_capacity(graph.vertex_count)?;
        Ok(Dinic { source, sink, vertices, edges, backward, queue, reached: 0, path })
    }

    /// Labels vertices with their distance from the source, and says if the sink was reached.
    fn label_levels(&mut self, control: &mut Control) -> Result<bool, Halt> {
        let (vertices, queue) = (&mut self.vertices[..], &mut self.queue[..]);
        queue[..self.reached].iter().for_each(|&vertex| vertices[vertex as usize].level = NONE);
        vertices[self.source].level = 0;
        queue[0] = self.source as u32;
        let (mut scanned, mut reached) = (0, 1);
        while scanned < reached && vertices[self.sink].level == NONE {
            let Vertex { first, end, level, .. } = vertices[queue[scanned] as usize];
            scanned += 1;
            control.go_on((end - first) as usize + 1)?;
            // Every head is written to the queue, and kept only if new: that needs no branch.
            for edge in &self.edges[first as usize..end as usize] {
                let head = &mut vertices[edge.head as usize];
                let is_new = (edge.room > T::ZERO) & (head.level == NONE);
                head.level = select_unpredictable(is_new, level + 1, head.level);
                queue[reached] = edge.head;
                reached += usize::from(is_new);
            }
        }
        for &vertex in &queue[..reached] {
            vertices[vertex as usize].current = vertices[vertex as usize].first;
        }
        self.reached = reached;
        Ok(vertices[self.sink].level != NONE)
    }

    /// Saturates every shortest path, and returns the amount sent.
    fn send_blocking_flow(&mut self, control: &mut Control) -> Result<i128, Halt> {
        let sink_level = self.vertices[self.sink].level;
        let mut sent = 0;
        let mut tip = self.source;
        loop {
            if tip == self.sink {
                control.go_on(2 * self.path.len())?;
                sent += self.augment().into();
            } else {
                let Vertex { current, end, level, .. } = self.vertices[tip];
                let admissible = |edge: &Edge<T>| {
                    let head_level = self.vertices[edge.head as usize].level;
                    select_unpredictable(edge.room > T::ZERO, head_level, NONE) == level + 1
                };
                let untried = if level < sink_level { current..end } else { end..end };
                let found = untried.clone().find(|&edge| admissible(&self.edges[edge as usize]));
                control.go_on((found.unwrap_or(end) - untried.start) as usize + 2)?;
                if let Some(edge) = found {
                    self.vertices[tip].current = edge;
                    self.path.push(edge);
                } else {
                    self.vertices[tip].level = NONE;
                    if self.path.pop().is_none() {
                        return Ok(sent);
                    }
                }
            }
            tip = self.path.last().map_or(self.source, |&e| self.edges[e as usize].head as usize);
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
