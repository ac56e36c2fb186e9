//! The forest of the pseudoflow method.
//!
//! A vertex holds the room of the edge to its parent, so pushing along a path or turning it
//! round touches nothing but the nodes. The residual network is told when an edge leaves the
//! forest.

use super::{Edge, Link, Residual, Sent, set_rooms};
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
    /// A root's excess; any other vertex's room towards its parent.
    pub amount: T,
    /// The first edge that may lead down a label.
    pub current: u32,
    /// Twice the edge between this vertex and its parent, plus one if it points down.
    edge: u32,
    /// The room of that edge and its twin together.
    width: T,
    /// The first child, and the next sibling (or, for a root, the next in its queue).
    links: [u32; 2],
    /// The link that points here: twice its vertex, plus its index.
    linked_by: u32,
}

impl<T: Int> Node<T> {
    /// A root for each vertex, then a spare that ends every list of children and saves a branch.
    pub fn roots(residual: &Residual<T>) -> impl ExactSizeIterator<Item = Self> {
        let spare = residual.vertex_count() as u32;
        residual.starts.iter().enumerate().map(move |(vertex, &current)| Node {
            parent: NONE,
            amount: residual.excess.get(vertex).copied().unwrap_or_default(),
            current,
            edge: NONE,
            width: T::ZERO,
            links: [spare; 2],
            linked_by: NONE,
        })
    }
}

pub(super) struct Forest<'a, T> {
    pub nodes: &'a mut [Node<T>],
    pub links: &'a mut [Link],
    pub edges: &'a mut [Edge<T>],
}

impl<T: Int> Forest<'_, T> {
    #[inline(always)]
    pub fn first_child(&self, vertex: usize) -> usize {
        self.nodes[vertex].links[FIRST_CHILD] as usize
    }

    #[inline(always)]
    pub fn next_sibling(&self, vertex: usize) -> usize {
        self.nodes[vertex].links[NEXT] as usize
    }

    /// `first`, which came from `first_child` or `next_sibling`, and the siblings after it.
    #[inline(always)]
    pub fn siblings_from(&self, mut first: usize) -> impl Iterator<Item = usize> {
        let vertices = &self.nodes[..self.nodes.len() - 1];
        std::iter::from_fn(move || {
            let next = vertices.get(first)?.links[NEXT] as usize;
            Some(std::mem::replace(&mut first, next))
        })
    }

    #[inline(always)]
    pub fn next_root(&self, root: usize) -> u32 {
        self.nodes[root].links[NEXT]
    }

    #[inline(always)]
    pub fn set_next_root(&mut self, root: usize, next: u32) {
        self.nodes[root].links[NEXT] = next;
    }

    /// Hangs the tree of `vertex` from the head of its `edge`, turning round the path to the old
    /// root, whose excess is overwritten. Returns the length of that path.
    #[inline(always)]
    pub fn hang(&mut self, mut vertex: usize, edge: usize) -> usize {
        let link = self.edges[edge];
        let (mut parent, mut edge, mut room) =
            (self.links[edge].head() as u32, 2 * edge as u32, link.room);
        let mut width = room + self.edges[link.twin as usize].room;
        let mut turned = 0;
        loop {
            let old = self.nodes[vertex];
            if old.parent != NONE {
                self.unlink(&old);
            }
            let first_child = &mut self.nodes[parent as usize].links[FIRST_CHILD];
            let next = std::mem::replace(first_child, vertex as u32);
            self.nodes[next as usize].linked_by = 2 * vertex as u32 + NEXT as u32;
            let node = &mut self.nodes[vertex];
            (node.parent, node.amount, node.edge, node.width) = (parent, room, edge, width);
            (node.links[NEXT], node.linked_by) = (next, 2 * parent + FIRST_CHILD as u32);
            if old.parent == NONE {
                return turned;
            }
            (parent, vertex) = (vertex as u32, old.parent as usize);
            (edge, room, width) = (old.edge ^ 1, old.width - old.amount, old.width);
            turned += 1;
        }
    }

    /// If `root` has more excess than its `edge` has room, fills that, and gives its head and the
    /// amount that must go on from there.
    #[inline(always)]
    pub fn overfill(&mut self, root: usize, edge: usize) -> Option<(usize, T)> {
        let (room, node) = (self.edges[edge].room, &mut self.nodes[root]);
        (room < node.amount).then(|| {
            (node.amount, node.current) = (node.amount - room, node.current + 1);
            let sent = Sent::new(self.links, self.edges, root, edge, room);
            sent.tell_twin(self.links, self.edges);
            (sent.head as usize, room)
        })
    }

    /// Makes `vertex` a root with `excess`.
    #[inline(always)]
    pub fn split(&mut self, vertex: usize, excess: T) {
        let node = self.nodes[vertex];
        self.store_rooms(vertex);
        self.unlink(&node);
        (self.nodes[vertex].parent, self.nodes[vertex].amount) = (NONE, excess);
    }

    #[inline(always)]
    fn unlink(&mut self, node: &Node<T>) {
        let (holder, index) = (node.linked_by as usize / 2, node.linked_by as usize % 2);
        self.nodes[holder].links[index] = node.links[NEXT];
        self.nodes[node.links[NEXT] as usize].linked_by = node.linked_by;
    }

    /// Brings all rooms up to date, and stores the `excess` of each vertex.
    #[inline(always)]
    pub fn write_back(mut self, excess: &mut [T], control: &mut Control) -> Result<(), Halt> {
        for (vertex, excess) in excess.iter_mut().enumerate() {
            if self.nodes[vertex].parent == NONE {
                *excess = self.nodes[vertex].amount;
            } else {
                *excess = T::ZERO;
                self.store_rooms(vertex);
            }
            control.go_on(1)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn store_rooms(&mut self, vertex: usize) {
        let node = &self.nodes[vertex];
        let (parent, up, down) = (node.parent as usize, node.amount, node.width - node.amount);
        let (ends, rooms) = select_unpredictable(
            node.edge & 1 == 0,
            ([vertex, parent], [up, down]),
            ([parent, vertex], [down, up]),
        );
        set_rooms(self.links, self.edges, node.edge as usize / 2, ends, rooms);
    }
}
