//! Branch and bound on graphs whose sets of vertices take a few words.
//!
//! Nearly all the nodes of a search have few candidates, spread thinly over the words of the
//! graph. So whenever they would fit fewer words, their subgraph is copied to a narrower search.

use super::bits::{self, Set};
use super::bound::Colouring;
use super::progress::Progress;
use super::subgraph::View;
use crate::base::control::Halt;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::{Level, dispatch};

pub(super) trait Search<W>: Sized {
    /// The most candidates that it takes.
    const CAPACITY: usize;

    fn new() -> Result<Self, OutOfMemory>;

    /// Extends the current clique, of this weight, in every way that could beat the record.
    fn solve(
        &mut self,
        graph: View<W>,
        candidates: &[u64],
        weight: W,
        progress: &mut Progress<W>,
    ) -> Result<(), Halt>;
}

pub(super) type Widest<W> = Narrow<W, 4, Narrow<W, 2, Narrow<W, 1, ()>>>;

/// The end of the chain, which takes only the empty set.
impl<W> Search<W> for () {
    const CAPACITY: usize = 0;

    fn new() -> Result<Self, OutOfMemory> {
        Ok(())
    }

    fn solve(&mut self, _: View<W>, _: &[u64], _: W, _: &mut Progress<W>) -> Result<(), Halt> {
        Ok(())
    }
}

/// An open node of the search tree.
#[derive(Clone, Copy)]
struct Node<W, const N: usize> {
    /// Of the clique so far.
    weight: W,
    /// The candidates that need no branch, or have had theirs.
    settled: Set<N>,
    branches: Set<N>,
}

pub(super) struct Narrow<W, const N: usize, Next> {
    graph: Colouring<W, N>,
    names: Vec<u32>,
    /// The ancestors of the current node.
    stack: Vec<Node<W, N>>,
    narrower: Next,
    level: Level,
    /// While loading: where each row taken starts, and one word of each.
    taken: Vec<usize>,
    column: Vec<[u64; 8]>,
}

impl<W: Int, const N: usize, Next: Search<W>> Search<W> for Narrow<W, N, Next> {
    const CAPACITY: usize = 64 * N;

    fn new() -> Result<Self, OutOfMemory> {
        Ok(Narrow {
            graph: Colouring::new()?,
            names: memory::filled(64 * N, 0)?,
            stack: memory::with_capacity(64 * N)?,
            narrower: Next::new()?,
            level: Level::new(),
            taken: memory::filled(64 * N, 0)?,
            column: memory::filled(8 * N, [0; 8])?,
        })
    }

    fn solve(
        &mut self,
        graph: View<W>,
        candidates: &[u64],
        weight: W,
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        let count = bits::count(candidates);
        if count <= Next::CAPACITY {
            return self.narrower.solve(graph, candidates, weight, progress);
        }
        dispatch!(self.level, _ => {
        self.load(graph, candidates, count);
        self.search(Set::below(count), weight, progress)
        })
    }
}

impl<W: Int, const N: usize, Next: Search<W>> Narrow<W, N, Next> {
    /// Copies the subgraph on the `count` candidates, keeping their order.
    #[inline(always)]
    fn load(&mut self, from: View<W>, candidates: &[u64], count: usize) {
        let taken = &mut self.taken[..count];
        let (weights, names) = (&mut self.graph.weights[..count], &mut self.names[..count]);
        let mut place = 0;
        for (index, &word) in candidates.iter().enumerate() {
            for bit in Set([word]).members() {
                let vertex = 64 * index + bit;
                taken[place] = vertex * candidates.len();
                (weights[place], names[place]) = (from.weights[vertex], from.names[vertex]);
                place += 1;
            }
        }
        let (rows, column) =
            (&mut self.graph.apart[..count], &mut self.column[..count.div_ceil(8)]);
        rows.fill([0; N]);
        let mut filled = 0;
        for (index, &mask) in candidates.iter().enumerate().filter(|&(_, &mask)| mask != 0) {
            for (word, row) in column.as_flattened_mut().iter_mut().zip(&*taken) {
                *word = from.apart[row + index];
            }
            bits::compress(mask, column);
            let (low, shift) = (if N == 1 { 0 } else { filled / 64 }, filled as u32 % 64);
            for (row, word) in rows.iter_mut().zip(column.as_flattened()) {
                row[low] |= word << shift;
                if low + 1 < N {
                    row[low + 1] = word.unbounded_shr(64 - shift);
                }
            }
            filled += mask.count_ones() as usize;
        }
    }

    /// Depth first, from the node with these candidates.
    #[inline(always)]
    fn search(
        &mut self,
        mut candidates: Set<N>,
        mut weight: W,
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        self.stack.clear();
        loop {
            let mut node = self.open(candidates, weight, progress)?;
            while node.branches.is_empty() {
                let Some(parent) = self.stack.pop() else { return Ok(()) };
                progress.members.pop();
                node = parent;
            }
            let vertex = node.branches.first();
            candidates = node.settled - Set(self.graph.apart[vertex]);
            weight = node.weight + self.graph.weights[vertex];
            node.settled = node.settled | Set::only(vertex);
            node.branches = node.branches.without_first();
            self.stack.push(node);
            progress.members.push(self.names[vertex]);
            progress.reach(weight)?;
        }
    }

    /// A node that the narrower search can take is solved at once, and has no branches.
    #[inline(always)]
    fn open(
        &mut self,
        candidates: Set<N>,
        weight: W,
        progress: &mut Progress<W>,
    ) -> Result<Node<W, N>, Halt> {
        let (count, allowance) = (bits::count(&candidates.0), progress.record - weight);
        let branches = if count <= Next::CAPACITY {
            let Colouring { apart, weights, .. } = &self.graph;
            let view = View { apart: apart.as_flattened(), weights, names: &self.names };
            self.narrower.solve(view, &candidates.0, weight, progress)?;
            Set::EMPTY
        } else if progress.unit.is_some() {
            progress.go_on(4 * N * count)?;
            self.graph.unit_branches(candidates, allowance.into() as usize)
        } else {
            progress.go_on(16 * N * count)?;
            self.graph.weighted_branches(candidates, allowance)
        };
        Ok(Node { weight, settled: candidates - branches, branches })
    }
}
