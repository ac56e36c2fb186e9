//! Branch and bound on a bit matrix of any size, until the candidates fit a narrow search.
//!
//! It bounds by weighted colour classes alone.

use super::bits;
use super::narrow::{FixedWidthSearch, Widest};
use super::state::SearchState;
use super::subgraph::{BitGraph, refill};
use crate::base::control::Halt;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

pub(super) struct WideSearch<W> {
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

impl<W: Int> WideSearch<W> {
    /// For graphs of up to `most` vertices.
    pub fn new(most: usize) -> Result<Self, OutOfMemory> {
        Ok(WideSearch {
            narrow: Widest::new()?,
            nodes: memory::with_capacity(most)?,
            sets: Vec::new(),
            candidates: Vec::new(),
            open: memory::with_capacity(most.div_ceil(64))?,
            class: memory::with_capacity(most)?,
            uncovered: memory::with_capacity(most)?,
        })
    }

    /// Extends the current clique, of this weight, in every way that could beat the incumbent.
    pub fn solve(
        &mut self,
        graph: BitGraph<W>,
        weight: W,
        state: &mut SearchState<W>,
    ) -> Result<(), Halt> {
        let words = graph.weights.len().div_ceil(64);
        refill(&mut self.candidates, words, 0)?;
        (0..graph.weights.len()).for_each(|vertex| bits::insert(&mut self.candidates, vertex));
        self.enter(graph, weight, state)?;
        while let Some(&(weight, size)) = self.nodes.last() {
            let depth = self.nodes.len() - 1;
            state.members.truncate(size);
            let (settled, branches) = self.sets[2 * words * depth..].split_at_mut(words);
            let Some(vertex) = bits::members(branches).next() else {
                self.nodes.pop();
                self.sets.truncate(2 * words * depth);
                continue;
            };
            let non_neighbours = &graph.non_neighbours[vertex * words..][..words];
            self.candidates.clear();
            self.candidates.extend(
                settled
                    .iter()
                    .zip(non_neighbours)
                    .map(|(settled, non_neighbours)| settled & !non_neighbours),
            );
            bits::remove(branches, vertex);
            bits::insert(settled, vertex);
            state.members.push(graph.ids[vertex]);
            self.enter(graph, weight + graph.weights[vertex], state)?;
        }
        Ok(())
    }

    /// Solves the node whose candidates are `self.candidates`, or pushes it on the stack for
    /// branching.
    fn enter(
        &mut self,
        graph: BitGraph<W>,
        mut weight: W,
        state: &mut SearchState<W>,
    ) -> Result<(), Halt> {
        while let Some(gain) = self.take_dominant(graph, state)? {
            weight += gain;
        }
        state.update_incumbent(weight)?;
        let words = self.candidates.len();
        state.go_on(words)?;
        if bits::count(&self.candidates) <= Widest::<W>::CAPACITY {
            return self.narrow.solve(graph, &self.candidates, weight, state);
        }
        self.sets.try_reserve(2 * words).map_err(OutOfMemory::from)?;
        let start = self.sets.len();
        self.sets.extend_from_slice(&self.candidates);
        self.cover(graph, state.incumbent - weight, state)?;
        self.sets[start..].iter_mut().zip(&self.candidates).for_each(|(all, left)| *all &= !left);
        self.sets.extend_from_slice(&self.candidates);
        self.nodes.push((weight, state.members.len()));
        Ok(())
    }

    /// Adds to the clique each candidate that weighs at least as much as its non-neighbours among
    /// the candidates, as some optimum contains it. Returns the weight added. This alone solves
    /// many complements of sparse graphs.
    fn take_dominant(
        &mut self,
        graph: BitGraph<W>,
        state: &mut SearchState<W>,
    ) -> Result<Option<W>, Halt> {
        let WideSearch { candidates, open: excluded, .. } = self;
        let words = candidates.len();
        let mut gain = W::ZERO;
        for (vertex, non_neighbours) in graph.non_neighbours.chunks(words.max(1)).enumerate() {
            if !bits::contains(candidates, vertex) {
                continue;
            }
            state.go_on(words)?;
            excluded.clear();
            excluded.extend(
                candidates
                    .iter()
                    .zip(non_neighbours)
                    .map(|(candidates, non_neighbours)| candidates & non_neighbours),
            );
            let mut spare = graph.weights[vertex];
            let outweighs = bits::members(excluded).all(|other| {
                spare -= graph.weights[other];
                spare >= W::ZERO
            });
            if outweighs {
                candidates
                    .iter_mut()
                    .zip(non_neighbours)
                    .for_each(|(candidates, non_neighbours)| *candidates &= !non_neighbours);
                bits::remove(candidates, vertex);
                state.members.push(graph.ids[vertex]);
                gain += graph.weights[vertex];
            }
        }
        Ok((gain > W::ZERO).then_some(gain))
    }

    /// Removes the candidates whose weights independent sets of total weight `gap` can cover. Only
    /// the others need branches.
    fn cover(
        &mut self,
        graph: BitGraph<W>,
        mut gap: W,
        state: &mut SearchState<W>,
    ) -> Result<(), Halt> {
        let WideSearch { candidates, open, class, uncovered, .. } = self;
        let words = candidates.len();
        uncovered.clear();
        uncovered.extend_from_slice(graph.weights);
        while gap > W::ZERO {
            open.clone_from(candidates);
            class.clear();
            for index in 0..words {
                while open[index] != 0 {
                    let vertex = 64 * index + open[index].trailing_zeros() as usize;
                    let non_neighbours = &graph.non_neighbours[vertex * words..][index..words];
                    open[index..]
                        .iter_mut()
                        .zip(non_neighbours)
                        .for_each(|(open, non_neighbours)| *open &= non_neighbours);
                    class.push(vertex);
                }
            }
            let Some(least) = class.iter().map(|&vertex| uncovered[vertex]).min() else { break };
            let weight = least.min(gap);
            gap -= weight;
            for &vertex in class.iter() {
                uncovered[vertex] -= weight;
                if uncovered[vertex] == W::ZERO {
                    bits::remove(candidates, vertex);
                }
            }
            state.go_on(class.len() * words)?;
        }
        Ok(())
    }
}
