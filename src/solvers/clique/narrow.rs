//! Branch and bound on graphs whose sets of vertices take a few words.
//!
//! Nearly all the nodes of a search have few candidates, spread thinly over the words of the
//! graph. So whenever they would fit fewer words, their subgraph is copied to a narrower search.

use super::bits::{self, Set};
use super::bound::Colouring;
use super::state::SearchState;
use super::subgraph::BitGraph;
use crate::base::control::Halt;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::{Level, dispatch};

pub(super) trait FixedWidthSearch<W>: Sized {
    /// The most candidates that it takes.
    const CAPACITY: usize;

    fn new() -> Result<Self, OutOfMemory>;

    /// Extends the current clique, of this weight, in every way that could beat the incumbent.
    fn solve(
        &mut self,
        graph: BitGraph<W>,
        candidates: &[u64],
        weight: W,
        state: &mut SearchState<W>,
    ) -> Result<(), Halt>;
}

pub(super) type Widest<W> = NarrowSearch<W, 4, NarrowSearch<W, 2, NarrowSearch<W, 1, ()>>>;

/// The end of the chain, which takes only the empty set.
impl<W> FixedWidthSearch<W> for () {
    const CAPACITY: usize = 0;

    fn new() -> Result<Self, OutOfMemory> {
        Ok(())
    }

    fn solve(
        &mut self,
        _: BitGraph<W>,
        _: &[u64],
        _: W,
        _: &mut SearchState<W>,
    ) -> Result<(), Halt> {
        Ok(())
    }
}

/// An open node of the search tree.
#[derive(Clone, Copy)]
struct Node<W, const N: usize> {
    /// The weight of the current clique.
    weight: W,
    /// The candidates that the bound has pruned, or that have been branched on.
    settled: Set<N>,
    branches: Set<N>,
}

pub(super) struct NarrowSearch<W, const N: usize, Next> {
    graph: Colouring<W, N>,
    ids: Vec<u32>,
    /// The ancestors of the current node.
    stack: Vec<Node<W, N>>,
    narrower: Next,
    level: Level,
    /// While loading: where each candidate's row starts in the wider matrix, and one word of each
    /// row.
    taken: Vec<usize>,
    column: Vec<[u64; 8]>,
}

impl<W: Int, const N: usize, Next: FixedWidthSearch<W>> FixedWidthSearch<W>
    for NarrowSearch<W, N, Next>
{
    const CAPACITY: usize = 64 * N;

    fn new() -> Result<Self, OutOfMemory> {
        Ok(NarrowSearch {
            graph: Colouring::new()?,
            ids: memory::filled(64 * N, 0)?,
            stack: memory::with_capacity(64 * N)?,
            narrower: Next::new()?,
            level: Level::new(),
            taken: memory::filled(64 * N, 0)?,
            column: memory::filled(8 * N, [0; 8])?,
        })
    }

    fn solve(
        &mut self,
        graph: BitGraph<W>,
        candidates: &[u64],
        weight: W,
        state: &mut SearchState<W>,
    ) -> Result<(), Halt> {
        let count = bits::count(candidates);
        if count <= Next::CAPACITY {
            return self.narrower.solve(graph, candidates, weight, state);
        }
        dispatch!(self.level, _ => {
        self.load(graph, candidates, count);
        self.search(Set::below(count), weight, state)
        })
    }
}

impl<W: Int, const N: usize, Next: FixedWidthSearch<W>> NarrowSearch<W, N, Next> {
    /// Copies the subgraph on the `count` candidates, keeping their order.
    #[inline(always)]
    fn load(&mut self, from: BitGraph<W>, candidates: &[u64], count: usize) {
        let taken = &mut self.taken[..count];
        let (weights, ids) = (&mut self.graph.weights[..count], &mut self.ids[..count]);
        let mut place = 0;
        for (index, &word) in candidates.iter().enumerate() {
            for bit in Set([word]).members() {
                let vertex = 64 * index + bit;
                taken[place] = vertex * candidates.len();
                (weights[place], ids[place]) = (from.weights[vertex], from.ids[vertex]);
                place += 1;
            }
        }
        let (rows, column) =
            (&mut self.graph.non_neighbours[..count], &mut self.column[..count.div_ceil(8)]);
        rows.fill([0; N]);
        let mut filled = 0;
        for (index, &mask) in candidates.iter().enumerate().filter(|&(_, &mask)| mask != 0) {
            for (word, row) in column.as_flattened_mut().iter_mut().zip(&*taken) {
                *word = from.non_neighbours[row + index];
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
        state: &mut SearchState<W>,
    ) -> Result<(), Halt> {
        self.stack.clear();
        loop {
            let mut node = self.open(candidates, weight, state)?;
            while node.branches.is_empty() {
                let Some(parent) = self.stack.pop() else { return Ok(()) };
                state.members.pop();
                node = parent;
            }
            let vertex = node.branches.first();
            candidates = node.settled - Set(self.graph.non_neighbours[vertex]);
            weight = node.weight + self.graph.weights[vertex];
            node.settled = node.settled | Set::only(vertex);
            node.branches = node.branches.without_first();
            self.stack.push(node);
            state.members.push(self.ids[vertex]);
            state.update_incumbent(weight)?;
        }
    }

    /// A node that the narrower search can take is solved at once, and has no branches.
    #[inline(always)]
    fn open(
        &mut self,
        candidates: Set<N>,
        weight: W,
        state: &mut SearchState<W>,
    ) -> Result<Node<W, N>, Halt> {
        let (count, gap) = (bits::count(&candidates.0), state.incumbent - weight);
        debug_assert!(gap >= W::ZERO, "the incumbent is at least the current clique");
        let branches = if count <= Next::CAPACITY {
            let Colouring { non_neighbours, weights, .. } = &self.graph;
            let view =
                BitGraph { non_neighbours: non_neighbours.as_flattened(), weights, ids: &self.ids };
            self.narrower.solve(view, &candidates.0, weight, state)?;
            Set::EMPTY
        } else if state.unit.is_some() {
            state.go_on(4 * N * count)?;
            self.graph.unit_branches(candidates, gap.into() as usize)
        } else {
            state.go_on(16 * N * count)?;
            self.graph.weighted_branches(candidates, gap)
        };
        Ok(Node { weight, settled: candidates - branches, branches })
    }
}
