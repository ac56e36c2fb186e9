//! The classic engine: the very flow that Ford and Fulkerson's labelling method finds when it
//! searches breadth first and tries the arcs at a vertex in the reverse of GLPK's arc order.
//!
//! That method always augments along the lexicographically first shortest path. So does a search
//! that follows distance labels, as every shortest path is admissible once the source's label is
//! exact. Relabelling is local, and so much cheaper than a new search for each path.
//!
//! R. K. Ahuja and J. B. Orlin, "Distance-directed augmenting path algorithms for maximum flow
//! and parametric maximum flow problems", Naval Research Logistics 38, 1991.

use super::problem::{Flow, Network};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory;
use std::hint::select_unpredictable;

/// `T` holds every capacity. That is enough, as each arc has its own pair of residual arcs, whose
/// capacities sum to its own; only the value of the flow needs more.
pub(super) fn solve<T: Int>(network: &Network, control: &mut Control) -> Result<Flow, Halt> {
    let mut method = AugmentingPaths::<T>::new(network, control)?;
    let value = method.augment_all(control)?;
    let flow_on = |&arc: &u32| method.arcs.get(arc as usize).map_or(T::ZERO, |arc| arc.residual);
    let flows = memory::collect(method.backward.iter().map(flow_on))?.into();
    method.label_from::<false>(network.source, control)?;
    let source_side =
        memory::collect(method.vertices.iter().map(|vertex| vertex.label != INFINITE))?;
    Ok(Flow { value, flows, source_side })
}

/// The label of a vertex that cannot reach the sink. Adding 1 to it does not overflow.
const INFINITE: u32 = NONE - 1;

#[derive(Clone, Copy, Default)]
struct Vertex {
    first: u32,
    end: u32,
    /// The current arc: none before it is admissible.
    current: u32,
    /// At most the distance to the sink.
    label: u32,
    /// For the gap heuristic: how many vertices have this vertex's number as their label.
    label_count: u32,
}

/// One direction of an arc.
#[derive(Clone, Copy, Default)]
struct ResidualArc<T> {
    head: u32,
    /// The arc in the other direction.
    reverse: u32,
    /// The residual capacity.
    residual: T,
}

struct AugmentingPaths<T> {
    source: usize,
    sink: usize,
    vertices: Vec<Vertex>,
    arcs: Vec<ResidualArc<T>>,
    /// For each arc, the residual arc whose capacity is its flow; `NONE` for a self-loop.
    backward: Vec<u32>,
    /// The admissible path from the source, or the queue of a breadth-first search.
    path: Vec<u32>,
}

impl<T: Int> AugmentingPaths<T> {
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
        let mut arcs = memory::filled(total as usize, ResidualArc::default())?;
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
            arcs[along as usize] =
                ResidualArc { head: head as u32, reverse: back, residual: capacity.get(arc) };
            arcs[back as usize] =
                ResidualArc { head: tail as u32, reverse: along, residual: T::ZERO };
            backward[arc] = back;
            control.go_on(3)?;
        }
        let path = memory::with_capacity(graph.vertex_count + 1)?;
        Ok(AugmentingPaths { source, sink, vertices, arcs, backward, path })
    }

    /// Labels each vertex with its distance from `start`, or to it if `BACKWARDS`.
    fn label_from<const BACKWARDS: bool>(
        &mut self,
        start: usize,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let AugmentingPaths { vertices, arcs, path: queue, .. } = self;
        for vertex in vertices.iter_mut() {
            *vertex = Vertex { current: vertex.first, label: INFINITE, label_count: 0, ..*vertex };
        }
        vertices[start].label = 0;
        queue.resize(vertices.len() + 1, 0);
        queue[0] = start as u32;
        let (mut scanned, mut reached) = (0, 1);
        while scanned < reached {
            let Vertex { first, end, label, .. } = vertices[queue[scanned] as usize];
            scanned += 1;
            vertices[label as usize].label_count += 1;
            control.go_on((end - first) as usize + 1)?;
            // Every head is written to the queue, and kept only if new: that needs no branch.
            for arc in &arcs[first as usize..end as usize] {
                let residual =
                    if BACKWARDS { arcs[arc.reverse as usize].residual } else { arc.residual };
                let other = &mut vertices[arc.head as usize];
                let is_new = (residual > T::ZERO) & (other.label == INFINITE);
                other.label = select_unpredictable(is_new, label + 1, other.label);
                queue[reached] = arc.head;
                reached += usize::from(is_new);
            }
        }
        queue.clear();
        Ok(())
    }

    /// Augments until the sink is out of reach, and returns the amount sent.
    fn augment_all(&mut self, control: &mut Control) -> Result<i128, Halt> {
        let mut sent = 0;
        loop {
            // Labels rise in small steps, so after many relabellings a global one saves more than
            // it costs.
            self.label_from::<true>(self.sink, control)?;
            let mut relabels_left = 2 * self.vertices.len() + 16;
            let mut tip = self.source;
            while relabels_left > 0 {
                if self.vertices[self.source].label == INFINITE {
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
                    .map_or(self.source, |&arc| self.arcs[arc as usize].head as usize);
            }
        }
    }

    /// Extends the path by the first admissible arc at its tip, and returns the new tip.
    #[inline]
    fn advance(&mut self, tip: usize) -> Option<usize> {
        let Vertex { current, end, label, .. } = self.vertices[tip];
        let untried = &self.arcs[current as usize..end as usize];
        let place = untried.iter().position(|arc| self.label_through(arc) == label)?;
        self.vertices[tip].current = current + place as u32;
        self.path.push(current + place as u32);
        Some(untried[place].head as usize)
    }

    #[inline]
    fn label_through(&self, arc: &ResidualArc<T>) -> u32 {
        select_unpredictable(
            arc.residual > T::ZERO,
            self.vertices[arc.head as usize].label + 1,
            NONE,
        )
    }

    /// Raises a label as far as is valid. If that leaves a gap, the source is cut off.
    #[inline]
    fn relabel(&mut self, vertex: usize) {
        let Vertex { first, end, label: old, .. } = self.vertices[vertex];
        let arcs = self.arcs[first as usize..end as usize].iter().zip(first..);
        let best = arcs
            .map(|(arc, place)| u64::from(self.label_through(arc)) << 32 | u64::from(place))
            .min();
        let (label, current) =
            best.map_or((INFINITE, first), |best| ((best >> 32) as u32, best as u32));
        let label = self.vertices.get_mut(label as usize).map_or(INFINITE, |counter| {
            counter.label_count += 1;
            label
        });
        (self.vertices[vertex].label, self.vertices[vertex].current) = (label, current);
        self.vertices[old as usize].label_count -= 1;
        if self.vertices[old as usize].label_count == 0 {
            self.vertices[self.source].label = INFINITE;
        }
    }

    /// Augments by the path's bottleneck, and cuts the path back to before its first saturated arc.
    fn augment(&mut self) -> T {
        let (mut amount, mut kept) = (self.arcs[self.path[0] as usize].residual, 0);
        for (place, &arc) in self.path.iter().enumerate() {
            let residual = self.arcs[arc as usize].residual;
            kept = select_unpredictable(residual < amount, place, kept);
            amount = amount.min(residual);
        }
        for &arc in &self.path {
            let arc = &mut self.arcs[arc as usize];
            arc.residual -= amount;
            let reverse = arc.reverse as usize;
            self.arcs[reverse].residual += amount;
        }
        self.path.truncate(kept);
        amount
    }
}
