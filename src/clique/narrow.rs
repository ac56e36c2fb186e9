//! Branch and bound on graphs whose sets of vertices take a few words.
//!
//! Nearly all the nodes of a search have few candidates, spread thinly over the words of the
//! graph. So whenever they would fit fewer words, their subgraph is copied to a narrower search.
//! Each branch adds a vertex, which keeps the depth of the recursion within the capacity.

use super::bits::{self, Set};
use super::bound::Colouring;
use super::progress::Progress;
use super::subgraph::View;
use crate::control::Halt;
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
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

pub(super) struct Narrow<W, const N: usize, Next> {
    graph: Colouring<W, N>,
    names: Vec<u32>,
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
        dispatch!(self.level, _ => self.load(graph, candidates, count));
        self.expand(Set::below(count), weight, progress)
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

    /// Runs `branch` as compiled for this CPU.
    fn expand(
        &mut self,
        candidates: Set<N>,
        weight: W,
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        dispatch!(self.level, _ => self.branch(candidates, weight, progress))
    }

    #[inline(always)]
    fn branch(
        &mut self,
        candidates: Set<N>,
        weight: W,
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        let steps_per_vertex = if progress.unit.is_some() { 4 * N } else { 16 * N };
        progress.go_on(steps_per_vertex * bits::count(&candidates.0))?;
        let allowance = progress.record - weight;
        let branches = match progress.unit {
            Some(_) => self.graph.unit_branches(candidates, allowance.into() as usize),
            None => self.graph.weighted_branches(candidates, allowance),
        };
        let mut settled = candidates - branches;
        for vertex in branches.members() {
            let next = settled - Set(self.graph.apart[vertex]);
            settled = settled | Set::only(vertex);
            let weight = weight + self.graph.weights[vertex];
            progress.members.push(self.names[vertex]);
            progress.reach(weight)?;
            if N > 1 && bits::count(&next.0) <= Next::CAPACITY {
                let Colouring { apart, weights, .. } = &self.graph;
                let view = View { apart: apart.as_flattened(), weights, names: &self.names };
                self.narrower.solve(view, &next.0, weight, progress)?;
            } else {
                self.expand(next, weight, progress)?;
            }
            progress.members.pop();
        }
        Ok(())
    }
}
