//! The neighbourhood of one vertex as a bit matrix, in an order that suits colouring.

use super::bits;
use super::state::SearchState;
use crate::base::control::Halt;
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use std::hint::{black_box, select_unpredictable};

/// A graph as the bit matrix of its complement.
#[derive(Clone, Copy)]
pub(super) struct BitGraph<'a, W> {
    /// For each vertex, a row of bits: the other vertices that it is not adjacent to.
    pub non_neighbours: &'a [u64],
    pub weights: &'a [W],
    /// The number of each vertex in the whole graph.
    pub ids: &'a [u32],
}

pub(super) struct Subgraph<W> {
    non_neighbours: Vec<u64>,
    weights: Vec<W>,
    ids: Vec<u32>,
    /// The place of each vertex of the whole graph, if it is inside.
    place_of: Vec<u32>,
    /// A bit for each vertex that is inside. Unlike `place_of`, these stay in the cache. None is
    /// set between calls.
    inside: Vec<u64>,
    /// The adjacency matrix before ordering.
    adjacent: Vec<u64>,
    /// The weight of each vertex's remaining neighbours.
    neighbourhood_weight: Vec<W>,
    /// Scratch space, and in the end the order.
    places: Vec<u32>,
}

/// Makes `items` hold `len` copies of `value`.
pub(super) fn refill<T: Clone>(
    items: &mut Vec<T>,
    len: usize,
    value: T,
) -> Result<(), OutOfMemory> {
    items.clear();
    items.try_reserve(len)?;
    items.resize(len, value);
    Ok(())
}

impl<W: Int> Subgraph<W> {
    /// For subgraphs of up to `most` vertices, in a graph of `vertex_count`.
    pub fn new(vertex_count: usize, most: usize) -> Result<Self, OutOfMemory> {
        Ok(Subgraph {
            non_neighbours: Vec::new(),
            weights: memory::with_capacity(most)?,
            ids: memory::with_capacity(most)?,
            place_of: memory::filled(vertex_count, 0)?,
            inside: memory::filled(vertex_count.div_ceil(64), 0)?,
            adjacent: Vec::new(),
            neighbourhood_weight: memory::with_capacity(most)?,
            places: memory::with_capacity(most)?,
        })
    }

    /// The graph on `vertices`, less those that can be in no clique heavier than `gap`.
    /// `earlier` lists each edge at one of its ends.
    pub fn induce(
        &mut self,
        vertices: &[u32],
        earlier: &Adjacency<u32>,
        weights: &[W],
        gap: W,
        state: &mut SearchState<W>,
    ) -> Result<BitGraph<'_, W>, Halt> {
        self.gather(vertices, earlier, weights, state)?;
        self.sort(gap, state)?;
        self.permute(vertices, weights, state)?;
        Ok(BitGraph {
            non_neighbours: &self.non_neighbours,
            weights: &self.weights,
            ids: &self.ids,
        })
    }

    fn gather(
        &mut self,
        vertices: &[u32],
        earlier: &Adjacency<u32>,
        weights: &[W],
        state: &mut SearchState<W>,
    ) -> Result<(), Halt> {
        let words = vertices.len().div_ceil(64);
        refill(&mut self.adjacent, vertices.len() * words, 0)?;
        self.weights.clear();
        self.weights.extend(vertices.iter().map(|&vertex| weights[vertex as usize]));
        refill(&mut self.neighbourhood_weight, vertices.len(), W::ZERO)?;
        for (place, &vertex) in (0..).zip(vertices) {
            self.place_of[vertex as usize] = place;
            bits::insert(&mut self.inside, vertex as usize);
            // Touching the lists here lets their cache misses overlap.
            let list = earlier.of(vertex as usize);
            black_box((list.first().copied(), list.last().copied()));
        }
        for (place, &vertex) in vertices.iter().enumerate() {
            let list = earlier.of(vertex as usize);
            state.go_on(list.len() + 1)?;
            refill(&mut self.places, list.len(), 0)?;
            let mut found = 0;
            for &other in list {
                self.places[found] = other;
                found += usize::from(bits::contains(&self.inside, other as usize));
            }
            let mut neighbourhood_weight = W::ZERO;
            for &other in &self.places[..found] {
                let other = self.place_of[other as usize] as usize;
                bits::insert(&mut self.adjacent[place * words..], other);
                bits::insert(&mut self.adjacent[other * words..], place);
                neighbourhood_weight += self.weights[other];
                self.neighbourhood_weight[other] += self.weights[place];
            }
            self.neighbourhood_weight[place] += neighbourhood_weight;
        }
        vertices.iter().for_each(|&vertex| bits::remove(&mut self.inside, vertex as usize));
        Ok(())
    }

    /// Repeatedly removes the vertex with the lightest neighbourhood, and leaves `places` with the
    /// last removed first. Heavy vertices are removed a little earlier, as they raise a colouring's
    /// bound most. Those removed before any could be in a clique heavier than `gap` are dropped.
    fn sort(&mut self, gap: W, state: &mut SearchState<W>) -> Result<(), Halt> {
        let Subgraph { adjacent, neighbourhood_weight, places, weights, .. } = self;
        let (count, words) = (weights.len(), weights.len().div_ceil(64));
        places.clear();
        places.extend(0..count as u32);
        let mut useful = 0;
        let (mut removed, mut removed_weight) = (0, W::ZERO);
        for left in (1..=count).rev() {
            state.go_on(left)?;
            let row = &adjacent[removed * words..][..words];
            let (mut least, mut least_key) = (0, W::MAX);
            for (index, &place) in places[..left].iter().enumerate() {
                let place = place as usize;
                neighbourhood_weight[place] -=
                    select_unpredictable(bits::contains(row, place), removed_weight, W::ZERO);
                let key = neighbourhood_weight[place] - (weights[place] << 1);
                least = select_unpredictable(key <= least_key, index, least);
                least_key = least_key.min(key);
            }
            places[least..left].rotate_left(1);
            removed = places[left - 1] as usize;
            removed_weight = weights[removed];
            if neighbourhood_weight[removed] + removed_weight > gap {
                useful = useful.max(left);
            }
        }
        places.truncate(useful);
        Ok(())
    }

    fn permute(
        &mut self,
        vertices: &[u32],
        weights: &[W],
        state: &mut SearchState<W>,
    ) -> Result<(), Halt> {
        let (old_words, words) = (vertices.len().div_ceil(64), self.places.len().div_ceil(64));
        self.ids.clear();
        self.ids.extend(self.places.iter().map(|&place| vertices[place as usize]));
        self.weights.clear();
        self.weights.extend(self.ids.iter().map(|&vertex| weights[vertex as usize]));
        refill(&mut self.non_neighbours, self.places.len() * words, 0)?;
        for (place, &old) in self.places.iter().enumerate() {
            state.go_on(self.places.len())?;
            let old_row = &self.adjacent[old as usize * old_words..][..old_words];
            let row = &mut self.non_neighbours[place * words..][..words];
            for (word, others) in row.iter_mut().zip(self.places.chunks(64)) {
                let is_non_neighbour =
                    |other: u32| u64::from(!bits::contains(old_row, other as usize));
                *word = others.iter().rfold(0, |word, &other| 2 * word + is_non_neighbour(other));
            }
            bits::remove(row, place);
        }
        Ok(())
    }
}
