//! The forest of the pseudoflow method.
//!
//! Each node stores the residual capacity of the arc to its parent, so pushing along a path or
//! reversing it touches only nodes. The residual network is updated when an arc leaves the forest.

use super::network::{FlaggedHead, PendingPush, ResidualArc, ResidualLists, set_residuals};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use std::hint::select_unpredictable;

const FIRST_CHILD: usize = 0;
const NEXT: usize = 1;

#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct Node<T> {
    /// `NONE` for a root.
    pub parent: u32,
    /// A root's excess; for any other vertex, the residual capacity to its parent.
    pub amount: T,
    /// The current arc: none before it is admissible.
    pub current: u32,
    /// Twice the arc between this vertex and its parent, plus one if it leaves the parent. There
    /// are fewer than 2^30 arcs, so this fits.
    arc: u32,
    /// The sum of the residual capacities of that arc and its reverse, which pushes do not change.
    capacity: T,
    /// The first child, and the next sibling (or, for a root, the next in its queue).
    relatives: [u32; 2],
    /// The entry of `relatives` that points here: twice its vertex, plus its index.
    linked_by: u32,
}

impl<T: Int> Node<T> {
    /// A root for each vertex, then a sentinel that ends every list of children and saves a branch.
    pub fn roots(network: &ResidualLists<T>) -> impl ExactSizeIterator<Item = Self> {
        let spare = network.vertex_count() as u32;
        network.starts.iter().enumerate().map(move |(vertex, &current)| Node {
            parent: NONE,
            amount: network.excess.get(vertex).copied().unwrap_or_default(),
            current,
            arc: NONE,
            capacity: T::ZERO,
            relatives: [spare; 2],
            linked_by: NONE,
        })
    }
}

pub(super) struct Forest<'a, T> {
    pub nodes: &'a mut [Node<T>],
    pub heads: &'a mut [FlaggedHead],
    pub arcs: &'a mut [ResidualArc<T>],
}

impl<T: Int> Forest<'_, T> {
    #[inline(always)]
    pub fn first_child(&self, vertex: usize) -> usize {
        self.nodes[vertex].relatives[FIRST_CHILD] as usize
    }

    #[inline(always)]
    pub fn next_sibling(&self, vertex: usize) -> usize {
        self.nodes[vertex].relatives[NEXT] as usize
    }

    /// `first`, which came from `first_child` or `next_sibling`, and the siblings after it.
    #[inline(always)]
    pub fn siblings_from(&self, mut first: usize) -> impl Iterator<Item = usize> {
        let vertices = &self.nodes[..self.nodes.len() - 1];
        std::iter::from_fn(move || {
            let next = vertices.get(first)?.relatives[NEXT] as usize;
            Some(std::mem::replace(&mut first, next))
        })
    }

    #[inline(always)]
    pub fn next_root(&self, root: usize) -> u32 {
        self.nodes[root].relatives[NEXT]
    }

    #[inline(always)]
    pub fn set_next_root(&mut self, root: usize, next: u32) {
        self.nodes[root].relatives[NEXT] = next;
    }

    /// Makes `vertex` a child of the head of `arc`, reversing the path to its old root, whose
    /// excess is overwritten. Returns the length of that path.
    #[inline(always)]
    pub fn merge(&mut self, mut vertex: usize, arc: usize) -> usize {
        let ResidualArc { residual: first, reverse } = self.arcs[arc];
        let (mut parent, mut arc, mut residual) =
            (self.heads[arc].vertex() as u32, 2 * arc as u32, first);
        let mut capacity = residual + self.arcs[reverse as usize].residual;
        let mut turned = 0;
        loop {
            let old = self.nodes[vertex];
            if old.parent != NONE {
                self.unlink(&old);
            }
            let first_child = &mut self.nodes[parent as usize].relatives[FIRST_CHILD];
            let next = std::mem::replace(first_child, vertex as u32);
            self.nodes[next as usize].linked_by = 2 * vertex as u32 + NEXT as u32;
            let node = &mut self.nodes[vertex];
            (node.parent, node.amount, node.arc, node.capacity) = (parent, residual, arc, capacity);
            (node.relatives[NEXT], node.linked_by) = (next, 2 * parent + FIRST_CHILD as u32);
            if old.parent == NONE {
                return turned;
            }
            (parent, vertex) = (vertex as u32, old.parent as usize);
            (arc, residual, capacity) = (old.arc ^ 1, old.capacity - old.amount, old.capacity);
            turned += 1;
        }
    }

    /// If the excess of `root` exceeds the residual capacity of `arc`, saturates the arc, and
    /// returns its head and the amount that arrives there.
    #[inline(always)]
    pub fn saturate(&mut self, root: usize, arc: usize) -> Option<(usize, T)> {
        let (residual, node) = (self.arcs[arc].residual, &mut self.nodes[root]);
        (residual < node.amount).then(|| {
            (node.amount, node.current) = (node.amount - residual, node.current + 1);
            let pending = PendingPush::new(self.heads, self.arcs, root, arc, residual);
            pending.complete(self.heads, self.arcs);
            (pending.head as usize, residual)
        })
    }

    /// Makes `vertex` a root with `excess`.
    #[inline(always)]
    pub fn split(&mut self, vertex: usize, excess: T) {
        let node = self.nodes[vertex];
        self.store_residuals(vertex);
        self.unlink(&node);
        (self.nodes[vertex].parent, self.nodes[vertex].amount) = (NONE, excess);
    }

    #[inline(always)]
    fn unlink(&mut self, node: &Node<T>) {
        let (holder, index) = (node.linked_by as usize / 2, node.linked_by as usize % 2);
        self.nodes[holder].relatives[index] = node.relatives[NEXT];
        self.nodes[node.relatives[NEXT] as usize].linked_by = node.linked_by;
    }

    /// Copies the residual capacities of the tree arcs to the network, and stores each vertex's
    /// `excess`.
    #[inline(always)]
    pub fn write_back(mut self, excess: &mut [T], control: &mut Control) -> Result<(), Halt> {
        for (vertex, excess) in excess.iter_mut().enumerate() {
            if self.nodes[vertex].parent == NONE {
                *excess = self.nodes[vertex].amount;
            } else {
                *excess = T::ZERO;
                self.store_residuals(vertex);
            }
            control.go_on(1)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn store_residuals(&mut self, vertex: usize) {
        let node = &self.nodes[vertex];
        let (parent, up, down) = (node.parent as usize, node.amount, node.capacity - node.amount);
        let (ends, residuals) = select_unpredictable(
            node.arc & 1 == 0,
            ([vertex, parent], [up, down]),
            ([parent, vertex], [down, up]),
        );
        set_residuals(self.heads, self.arcs, node.arc as usize / 2, ends, residuals);
    }
}
