//! The neighbourhood of one vertex as a bit matrix, in an order that suits colouring.

use super::bits;
use super::progress::Progress;
use crate::base::control::Halt;
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use std::hint::{black_box, select_unpredictable};

/// A graph as the searches see it.
#[derive(Clone, Copy)]
pub(super) struct View<'a, W> {
    /// For each vertex, a row of bits: the other vertices that it is not adjacent to.
    pub apart: &'a [u64],
    pub weights: &'a [W],
    /// The number of each vertex in the whole graph.
    pub names: &'a [u32],
}

pub(super) struct Subgraph<W> {
    apart: Vec<u64>,
    weights: Vec<W>,
    names: Vec<u32>,
    /// The place of each vertex of the whole graph, if it is inside.
    place_of: Vec<u32>,
    /// Unlike `place_of`, these bits stay in the cache. None is set between calls.
    inside: Vec<u64>,
    /// The adjacency matrix before ordering.
    adjacent: Vec<u64>,
    /// The weight of each vertex's remaining neighbours.
    around: Vec<W>,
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
    /// For up to `most` of `vertex_count` vertices.
    pub fn new(vertex_count: usize, most: usize) -> Result<Self, OutOfMemory> {
        Ok(Subgraph {
            apart: Vec::new(),
            weights: memory::with_capacity(most)?,
            names: memory::with_capacity(most)?,
            place_of: memory::filled(vertex_count, 0)?,
            inside: memory::filled(vertex_count.div_ceil(64), 0)?,
            adjacent: Vec::new(),
            around: memory::with_capacity(most)?,
            places: memory::with_capacity(most)?,
        })
    }

    /// The graph on `vertices`, less those that can be in no clique heavier than `allowance`.
    /// `earlier` lists each edge at one of its ends.
    pub fn induce(
        &mut self,
        vertices: &[u32],
        earlier: &Adjacency<u32>,
        weights: &[W],
        allowance: W,
        progress: &mut Progress<W>,
    ) -> Result<View<'_, W>, Halt> {
        self.gather(vertices, earlier, weights, progress)?;
        self.sort(allowance, progress)?;
        self.permute(vertices, weights, progress)?;
        Ok(View { apart: &self.apart, weights: &self.weights, names: &self.names })
    }

    fn gather(
        &mut self,
        vertices: &[u32],
        earlier: &Adjacency<u32>,
        weights: &[W],
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        let words = vertices.len().div_ceil(64);
        refill(&mut self.adjacent, vertices.len() * words, 0)?;
        self.weights.clear();
        self.weights.extend(vertices.iter().map(|&vertex| weights[vertex as usize]));
        refill(&mut self.around, vertices.len(), W::ZERO)?;
        for (place, &vertex) in (0..).zip(vertices) {
            self.place_of[vertex as usize] = place;
            bits::insert(&mut self.inside, vertex as usize);
            // Touching the lists here lets their cache misses overlap.
            let list = earlier.of(vertex as usize);
            black_box((list.first().copied(), list.last().copied()));
        }
        for (place, &vertex) in vertices.iter().enumerate() {
            let list = earlier.of(vertex as usize);
            progress.go_on(list.len() + 1)?;
            refill(&mut self.places, list.len(), 0)?;
            let mut found = 0;
            for &other in list {
                self.places[found] = other;
                found += usize::from(bits::contains(&self.inside, other as usize));
            }
            let mut around = W::ZERO;
            for &other in &self.places[..found] {
                let other = self.place_of[other as usize] as usize;
                bits::insert(&mut self.adjacent[place * words..], other);
                bits::insert(&mut self.adjacent[other * words..], place);
                around += self.weights[other];
                self.around[other] += self.weights[place];
            }
            self.around[place] += around;
        }
        vertices.iter().for_each(|&vertex| bits::remove(&mut self.inside, vertex as usize));
        Ok(())
    }

    /// Takes away the vertex with the lightest neighbourhood again and again, and leaves `places`
    /// with the last to go first. Heavy vertices go a little early, being costly to colour.
    fn sort(&mut self, allowance: W, progress: &mut Progress<W>) -> Result<(), Halt> {
        let Subgraph { adjacent, around, places, weights, .. } = self;
        let (count, words) = (weights.len(), weights.len().div_ceil(64));
        places.clear();
        places.extend(0..count as u32);
        let mut useful = 0;
        let (mut gone, mut gone_weight) = (0, W::ZERO);
        for left in (1..=count).rev() {
            progress.go_on(left)?;
            let row = &adjacent[gone * words..][..words];
            let (mut least, mut least_key) = (0, W::MAX);
            for (index, &place) in places[..left].iter().enumerate() {
                let place = place as usize;
                around[place] -=
                    select_unpredictable(bits::contains(row, place), gone_weight, W::ZERO);
                let key = around[place] - (weights[place] << 1);
                least = select_unpredictable(key <= least_key, index, least);
                least_key = least_key.min(key);
            }
            places[least..left].rotate_left(1);
            gone = places[left - 1] as usize;
            gone_weight = weights[gone];
            if around[gone] + gone_weight > allowance {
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
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        let (old_words, words) = (vertices.len().div_ceil(64), self.places.len().div_ceil(64));
        self.names.clear();
        self.names.extend(self.places.iter().map(|&place| vertices[place as usize]));
        self.weights.clear();
        self.weights.extend(self.names.iter().map(|&vertex| weights[vertex as usize]));
        refill(&mut self.apart, self.places.len() * words, 0)?;
        for (place, &old) in self.places.iter().enumerate() {
            progress.go_on(self.places.len())?;
            let old_row = &self.adjacent[old as usize * old_words..][..old_words];
            let row = &mut self.apart[place * words..][..words];
            for (word, others) in row.iter_mut().zip(self.places.chunks(64)) {
                let is_apart = |other: u32| u64::from(!bits::contains(old_row, other as usize));
                *word = others.iter().rfold(0, |word, &other| 2 * word + is_apart(other));
            }
            bits::remove(row, place);
        }
        Ok(())
    }
}
