//! Branch and bound on a bit matrix of any size, until the candidates fit a narrow search.
//!
//! It bounds by weighted colour classes alone.

use super::bits;
use super::narrow::{Search, Widest};
use super::progress::Progress;
use super::subgraph::{View, refill};
use crate::base::control::Halt;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

pub(super) struct Wide<W> {
    narrow: Widest<W>,
    /// The weight and size of the clique at each open node.
    nodes: Vec<(W, usize)>,
    /// Two sets for each open node: the candidates already settled, and those to branch on.
    sets: Vec<u64>,
    candidates: Vec<u64>,
    open: Vec<u64>,
    class: Vec<usize>,
    uncovered: Vec<W>,
}

impl<W: Int> Wide<W> {
    /// For graphs of up to `most` vertices.
    pub fn new(most: usize) -> Result<Self, OutOfMemory> {
        Ok(Wide {
            narrow: Widest::new()?,
            nodes: memory::with_capacity(most)?,
            sets: Vec::new(),
            candidates: Vec::new(),
            open: memory::with_capacity(most.div_ceil(64))?,
            class: memory::with_capacity(most)?,
            uncovered: memory::with_capacity(most)?,
        })
    }

    /// Extends the current clique, of this weight, in every way that could beat the record.
    pub fn solve(
        &mut self,
        graph: View<W>,
        weight: W,
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        let words = graph.weights.len().div_ceil(64);
        refill(&mut self.candidates, words, 0)?;
        (0..graph.weights.len()).for_each(|vertex| bits::insert(&mut self.candidates, vertex));
        self.enter(graph, weight, progress)?;
        while let Some(&(weight, size)) = self.nodes.last() {
            let depth = self.nodes.len() - 1;
            progress.members.truncate(size);
            let (settled, branches) = self.sets[2 * words * depth..].split_at_mut(words);
            let Some(vertex) = bits::members(branches).next() else {
                self.nodes.pop();
                self.sets.truncate(2 * words * depth);
                continue;
            };
            let apart = &graph.apart[vertex * words..][..words];
            self.candidates.clear();
            self.candidates
                .extend(settled.iter().zip(apart).map(|(settled, apart)| settled & !apart));
            bits::remove(branches, vertex);
            bits::insert(settled, vertex);
            progress.members.push(graph.names[vertex]);
            self.enter(graph, weight + graph.weights[vertex], progress)?;
        }
        Ok(())
    }

    /// Solves the node with `self.candidates`, or opens it.
    fn enter(
        &mut self,
        graph: View<W>,
        mut weight: W,
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        while let Some(gain) = self.take_dominant(graph, progress)? {
            weight += gain;
        }
        progress.reach(weight)?;
        let words = self.candidates.len();
        progress.go_on(words)?;
        if bits::count(&self.candidates) <= Widest::<W>::CAPACITY {
            return self.narrow.solve(graph, &self.candidates, weight, progress);
        }
        self.sets.try_reserve(2 * words).map_err(OutOfMemory::from)?;
        let start = self.sets.len();
        self.sets.extend_from_slice(&self.candidates);
        self.cover(graph, progress.record - weight, progress)?;
        self.sets[start..].iter_mut().zip(&self.candidates).for_each(|(all, left)| *all &= !left);
        self.sets.extend_from_slice(&self.candidates);
        self.nodes.push((weight, progress.members.len()));
        Ok(())
    }

    /// Adds to the clique the candidates that weigh as much as all that they would exclude, and
    /// returns their weight. This alone solves many complements of sparse graphs.
    fn take_dominant(
        &mut self,
        graph: View<W>,
        progress: &mut Progress<W>,
    ) -> Result<Option<W>, Halt> {
        let Wide { candidates, open: excluded, .. } = self;
        let words = candidates.len();
        let mut gain = W::ZERO;
        for (vertex, apart) in graph.apart.chunks(words.max(1)).enumerate() {
            if !bits::contains(candidates, vertex) {
                continue;
            }
            progress.go_on(words)?;
            excluded.clear();
            excluded
                .extend(candidates.iter().zip(apart).map(|(candidates, apart)| candidates & apart));
            let mut spare = graph.weights[vertex];
            let outweighs = bits::members(excluded).all(|other| {
                spare -= graph.weights[other];
                spare >= W::ZERO
            });
            if outweighs {
                candidates
                    .iter_mut()
                    .zip(apart)
                    .for_each(|(candidates, apart)| *candidates &= !apart);
                bits::remove(candidates, vertex);
                progress.members.push(graph.names[vertex]);
                gain += graph.weights[vertex];
            }
        }
        Ok((gain > W::ZERO).then_some(gain))
    }

    /// Takes from the candidates what independent sets of total weight `allowance` can cover.
    fn cover(
        &mut self,
        graph: View<W>,
        mut allowance: W,
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        let Wide { candidates, open, class, uncovered, .. } = self;
        let words = candidates.len();
        uncovered.clear();
        uncovered.extend_from_slice(graph.weights);
        while allowance > W::ZERO {
            open.clone_from(candidates);
            class.clear();
            for index in 0..words {
                while open[index] != 0 {
                    let vertex = 64 * index + open[index].trailing_zeros() as usize;
                    let apart = &graph.apart[vertex * words..][index..words];
                    open[index..].iter_mut().zip(apart).for_each(|(open, apart)| *open &= apart);
                    class.push(vertex);
                }
            }
            let Some(least) = class.iter().map(|&vertex| uncovered[vertex]).min() else { break };
            let weight = least.min(allowance);
            allowance -= weight;
            for &vertex in class.iter() {
                uncovered[vertex] -= weight;
                if uncovered[vertex] == W::ZERO {
                    bits::remove(candidates, vertex);
                }
            }
            progress.go_on(class.len() * words)?;
        }
        Ok(())
    }
}
