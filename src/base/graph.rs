//! The flat graph that the algorithms take.

use super::memory::{self, OutOfMemory};
use std::ops::Range;

pub(crate) const MAX_VERTICES: usize = 100_000_000;
pub(crate) const MAX_ARCS: usize = 500_000_000;

/// Stands for "no vertex" or "no arc" in arrays of numbers.
pub(crate) const NONE: u32 = u32::MAX;

/// A directed graph, with vertices and arcs numbered from 0.
///
/// Self-loops and parallel arcs are allowed.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Graph {
    pub(crate) vertex_count: usize,
    pub(crate) tails: Vec<u32>,
    pub(crate) heads: Vec<u32>,
}

impl Graph {
    /// A graph of isolated vertices.
    ///
    /// # Panics
    /// If `vertex_count` is above 100,000,000.
    pub fn new(vertex_count: usize) -> Self {
        assert!(vertex_count <= MAX_VERTICES, "{vertex_count} vertices are too many");
        Graph { vertex_count, ..Graph::default() }
    }

    /// Adds an isolated vertex and returns its number.
    ///
    /// # Panics
    /// If the graph has 100,000,000 vertices already.
    pub fn add_vertex(&mut self) -> usize {
        assert!(self.vertex_count < MAX_VERTICES, "too many vertices");
        self.vertex_count += 1;
        self.vertex_count - 1
    }

    /// Adds an arc and returns its number.
    ///
    /// # Panics
    /// If an end is not a vertex, or the graph has 500,000,000 arcs already.
    pub fn add_arc(&mut self, tail: usize, head: usize) -> usize {
        let count = self.vertex_count;
        assert!(tail.max(head) < count, "arc {tail}->{head} in a graph of {count} vertices");
        assert!(self.arc_count() < MAX_ARCS, "too many arcs");
        self.tails.push(tail as u32);
        self.heads.push(head as u32);
        self.arc_count() - 1
    }

    /// The number of vertices.
    pub fn vertex_count(&self) -> usize {
        self.vertex_count
    }

    /// The number of arcs.
    pub fn arc_count(&self) -> usize {
        self.tails.len()
    }

    /// The tail and head of an arc. Panics if there is no such arc.
    pub fn ends(&self, arc: usize) -> (usize, usize) {
        (self.tails[arc] as usize, self.heads[arc] as usize)
    }

    /// The tail and head of each arc, by arc number.
    pub fn arcs(
        &self,
    ) -> impl ExactSizeIterator<Item = (usize, usize)> + DoubleEndedIterator + Clone {
        self.tails.iter().zip(&self.heads).map(|(&tail, &head)| (tail as usize, head as usize))
    }

    /// The arcs in the order by which GLPK breaks ties, if they were added to its graph as to
    /// this one: by tail, and for each tail the newest first.
    pub(crate) fn glpk_order(&self) -> Result<Vec<u32>, OutOfMemory> {
        let newest_first = self.arcs().enumerate().rev().map(|(arc, (tail, _))| (tail, arc as u32));
        Ok(Adjacency::group(self.vertex_count, newest_first)?.items)
    }

    /// The heads of each vertex's arcs, by increasing arc number.
    pub(crate) fn successors(&self) -> Result<Adjacency<u32>, OutOfMemory> {
        Adjacency::group(self.vertex_count, self.arcs().map(|(tail, head)| (tail, head as u32)))
    }
}

/// A list of items for each vertex, all in one array.
pub(crate) struct Adjacency<T> {
    /// Vertex `v` has `items[starts[v]..starts[v + 1]]`.
    pub starts: Vec<u32>,
    pub items: Vec<T>,
}

impl<T: Copy + Default> Adjacency<T> {
    /// Groups `(vertex, item)` pairs by vertex, keeping their order within a vertex.
    pub fn group(
        vertex_count: usize,
        pairs: impl Iterator<Item = (usize, T)> + Clone,
    ) -> Result<Self, OutOfMemory> {
        // Counting two places ahead lets the fill cursors end as the starts.
        let mut starts = memory::filled(vertex_count + 2, 0u32)?;
        pairs.clone().for_each(|(vertex, _)| starts[vertex + 2] += 1);
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut items = memory::filled(total as usize, T::default())?;
        pairs.for_each(|(vertex, item)| {
            let cursor = &mut starts[vertex + 1];
            items[*cursor as usize] = item;
            *cursor += 1;
        });
        starts.pop();
        Ok(Adjacency { starts, items })
    }
}

impl<T> Adjacency<T> {
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn range(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    #[inline]
    pub fn of(&self, vertex: usize) -> &[T] {
        &self.items[self.range(vertex)]
    }
}
