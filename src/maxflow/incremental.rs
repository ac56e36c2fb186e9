//! Incremental breadth-first search. It wins on the grids of computer vision, where excesses
//! and deficits lie close together; on long paths it is far slower than the pseudoflow method.
//!
//! Two breadth-first forests grow a level at a time, one from the excesses and one towards the
//! deficits. Where they touch, flow is sent from root to root, and the vertices cut off by it
//! (the orphans) find new parents, so that the forests are never built afresh.
//!
//! A. V. Goldberg, S. Hed, H. Kaplan, R. E. Tarjan and R. F. Werneck, "Maximum flows by
//! incremental breadth-first search", European Symposium on Algorithms, 2011.

use super::residual::{Edge, Residual};
use crate::control::{Control, Halt};
use crate::graph::NONE;
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use std::collections::VecDeque;
use std::hint::select_unpredictable;

/// A side is the sign of its labels, and of the excess of its roots.
const SOURCE: i32 = 1;
const SINK: i32 = -1;

/// Whether paths should be short and both forests bushy: excesses and deficits are common and
/// not small beside the capacities, and most edges are two-way.
pub(super) fn suits<T: Int>(residual: &Residual<T>) -> bool {
    let Residual { excess, capacity, .. } = residual;
    let positive = |amounts: &[T]| amounts.iter().filter(|&&amount| amount > T::ZERO).count();
    let deficits = excess.iter().filter(|&&amount| amount < T::ZERO).count();
    let total = |amounts: &[T]| amounts.iter().map(|&a| a.cast::<i128>().abs()).sum::<i128>();
    positive(excess).min(deficits) > excess.len() / 16
        && positive(capacity) > capacity.len() / 4 * 3
        && total(capacity) / 8 < total(excess)
}

/// Moves flow until no excess can reach a deficit. If halted, it leaves a valid pseudoflow.
pub(super) fn run<T: Int>(residual: &mut Residual<T>, control: &mut Control) -> Result<(), Halt> {
    let mut search = Search::new(residual)?;
    while search.grow::<SOURCE>(control)? && search.grow::<SINK>(control)? {}
    Ok(())
}

#[derive(Clone, Copy)]
struct Node {
    /// The side times the depth, which is 1 for a root; 0 outside both forests.
    label: i32,
    /// `NONE` for roots and orphans.
    parent: u32,
    /// The edge to the parent. The search for another starts here.
    edge: u32,
}

/// The deepest level of a forest, which is yet to be scanned.
struct Fringe {
    depth: i32,
    /// Includes some that have left since.
    vertices: Vec<u32>,
}

struct Search<'a, T> {
    residual: &'a mut Residual<T>,
    nodes: Vec<Node>,
    fringes: [Fringe; 2],
    orphans: VecDeque<u32>,
}

impl<'a, T: Int> Search<'a, T> {
    fn new(residual: &'a mut Residual<T>) -> Result<Self, OutOfMemory> {
        let count = residual.vertex_count();
        let nodes = memory::collect((0..count).map(|vertex| {
            let label = residual.excess[vertex].cmp(&T::ZERO) as i32;
            Node { label, parent: NONE, edge: residual.starts[vertex] }
        }))?;
        let roots = |side| -> Result<Fringe, OutOfMemory> {
            let mut vertices = memory::with_capacity(count)?;
            vertices.extend((0..count as u32).filter(|&v| nodes[v as usize].label == side));
            Ok(Fringe { depth: 1, vertices })
        };
        let fringes = [roots(SOURCE)?, roots(SINK)?];
        let orphans = memory::with_capacity(count)?.into();
        Ok(Search { residual, nodes, fringes, orphans })
    }

    fn fringe<const SIDE: i32>(&mut self) -> &mut Fringe {
        &mut self.fringes[usize::from(SIDE == SINK)]
    }

    /// The room that `edge` offers if its head is the parent, in the forest of `side`.
    #[inline(always)]
    fn room_as_child(&self, side: i32, edge: &Edge<T>) -> T {
        if side == SINK { edge.room } else { self.residual.edges[edge.twin as usize].room }
    }

    /// Adds a level to a forest, and says whether there is any vertex in it.
    fn grow<const SIDE: i32>(&mut self, control: &mut Control) -> Result<bool, Halt> {
        let fringe = self.fringe::<SIDE>();
        let label = fringe.depth * SIDE;
        fringe.depth += 1;
        let scanned = fringe.vertices.len();
        for place in 0..scanned {
            let vertex = self.fringe::<SIDE>().vertices[place] as usize;
            if self.nodes[vertex].label == label {
                self.scan::<SIDE>(vertex, label, control)?;
            }
        }
        let vertices = &mut self.fringe::<SIDE>().vertices;
        vertices.drain(..scanned);
        Ok(!vertices.is_empty())
    }

    #[inline(always)]
    fn scan<const SIDE: i32>(
        &mut self,
        vertex: usize,
        label: i32,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let mut untried = self.residual.range(vertex);
        control.go_on(untried.len() + 1)?;
        while !untried.is_empty() {
            let edge = self.residual.edges[untried.start];
            let head = edge.head as usize;
            let head_label = self.nodes[head].label;
            if head_label * SIDE > 0 || self.room_as_child(-SIDE, &edge) == T::ZERO {
                untried.start += 1;
            } else if head_label == 0 {
                self.nodes[head] =
                    Node { label: label + SIDE, parent: vertex as u32, edge: edge.twin };
                memory::push(&mut self.fringe::<SIDE>().vertices, edge.head)?;
                untried.start += 1;
            } else {
                match SIDE {
                    SOURCE => self.augment(vertex, untried.start, head, control)?,
                    _ => self.augment(head, edge.twin as usize, vertex, control)?,
                }
                if self.nodes[vertex].label != label {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Sends flow from the root of `tail`, over `bridge`, to the root of `head`.
    fn augment(
        &mut self,
        tail: usize,
        bridge: usize,
        head: usize,
        control: &mut Control,
    ) -> Result<(), Halt> {
        control.go_on((self.nodes[tail].label - self.nodes[head].label) as usize)?;
        let amount = self.residual.edges[bridge].room;
        let amount = self.bottleneck::<SINK>(head, self.bottleneck::<SOURCE>(tail, amount));
        self.residual.send(bridge, amount);
        self.send_along_tree::<SOURCE>(tail, amount);
        self.send_along_tree::<SINK>(head, amount);
        self.adopt_all(control)
    }

    #[inline(always)]
    fn bottleneck<const SIDE: i32>(&self, mut vertex: usize, mut amount: T) -> T {
        loop {
            let Node { parent, edge, .. } = self.nodes[vertex];
            if parent == NONE {
                return amount.min(self.residual.excess[vertex] * T::from(SIDE));
            }
            amount = amount.min(self.room_as_child(SIDE, &self.residual.edges[edge as usize]));
            vertex = parent as usize;
        }
    }

    /// Puts the orphans that this makes at the front of the queue, the shallowest first.
    #[inline(always)]
    fn send_along_tree<const SIDE: i32>(&mut self, mut vertex: usize, amount: T) {
        let upwards = -amount * T::from(SIDE);
        loop {
            let Node { parent, edge, .. } = self.nodes[vertex];
            if parent == NONE {
                self.residual.excess[vertex] += upwards;
                if self.residual.excess[vertex] == T::ZERO {
                    self.orphans.push_front(vertex as u32);
                }
                return;
            }
            self.residual.send(edge as usize, upwards);
            if self.room_as_child(SIDE, &self.residual.edges[edge as usize]) == T::ZERO {
                self.nodes[vertex].parent = NONE;
                self.orphans.push_front(vertex as u32);
            }
            vertex = parent as usize;
        }
    }

    fn adopt_all(&mut self, control: &mut Control) -> Result<(), Halt> {
        while let Some(orphan) = self.orphans.pop_front() {
            let orphan = orphan as usize;
            control.go_on(self.residual.range(orphan).len() + 1)?;
            if self.nodes[orphan].label > 0 {
                self.adopt::<SOURCE>(orphan)?;
            } else {
                self.adopt::<SINK>(orphan)?;
            }
        }
        Ok(())
    }

    /// Finds a parent that keeps the orphan's depth, if there is one.
    #[inline(always)]
    fn adopt<const SIDE: i32>(&mut self, orphan: usize) -> Result<(), OutOfMemory> {
        let Node { label, edge: current, .. } = self.nodes[orphan];
        if label != SIDE {
            let untried = &self.residual.edges[current as usize..self.residual.range(orphan).end];
            for (index, edge) in (current..).zip(untried) {
                let is_above = self.nodes[edge.head as usize].label == label - SIDE;
                if is_above & (self.room_as_child(SIDE, edge) > T::ZERO) {
                    self.nodes[orphan] = Node { label, parent: edge.head, edge: index };
                    return Ok(());
                }
            }
        }
        self.relabel::<SIDE>(orphan)
    }

    /// Moves an orphan below its shallowest possible parent, or out of the forest if that would
    /// be below the fringe. Its children become orphans.
    #[inline(always)]
    fn relabel<const SIDE: i32>(&mut self, orphan: usize) -> Result<(), OutOfMemory> {
        // The parent's depth less one, then the edge. Other sides wrap round to huge depths.
        let mut least = u64::MAX;
        for index in self.residual.range(orphan) {
            let edge = &self.residual.edges[index];
            let Node { label, parent, .. } = self.nodes[edge.head as usize];
            let is_open = self.room_as_child(SIDE, edge) > T::ZERO;
            let depth = select_unpredictable(is_open, (label * SIDE - 1) as u32, u32::MAX);
            least = least.min(u64::from(depth) << 32 | index as u64);
            if parent == orphan as u32 {
                self.nodes[edge.head as usize].parent = NONE;
                self.orphans.push_back(edge.head);
            }
        }
        let (depth, edge) = ((least >> 32) + 2, least as u32);
        let deepest = self.fringe::<SIDE>().depth as u64;
        if depth > deepest {
            self.nodes[orphan].label = 0;
            return Ok(());
        }
        let parent = self.residual.edges[edge as usize].head;
        let label = depth as i32 * SIDE;
        let old = std::mem::replace(&mut self.nodes[orphan], Node { label, parent, edge });
        if depth == deepest && label != old.label {
            memory::push(&mut self.fringe::<SIDE>().vertices, orphan as u32)?;
        }
        Ok(())
    }
}
