//! Tabu search for heavy cliques. It proves nothing, but an early record prunes the exact
//! search, and is the answer if that is stopped.
//!
//! Each move pushes a vertex into the clique and drops the members not adjacent to it, which
//! then may not return for a while. Only the neighbours of one member are considered, so a move
//! costs about a degree, however large the graph.
//!
//! Y. Zhou, J.-K. Hao and A. Goëffon, "PUSH: a generalized operator for the maximum vertex weight
//! clique problem", European Journal of Operational Research 257, 2017.

use super::progress::Progress;
use super::random::Random;
use crate::base::control::Halt;
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

/// The exact search takes this many steps for each of these.
const EXACT_STEPS_PER_STEP: u64 = 24;
/// The most steps that are taken before the exact search begins.
const HEAD_START: u64 = 1 << 21;
/// Moves between fresh starts.
const RUN_LENGTH: u64 = 1000;
/// A dropped vertex stays out for between this many moves and twice as many.
const TENURE: usize = 5;

pub(super) struct Tabu<'a, W> {
    neighbours: &'a Adjacency<u32>,
    weights: &'a [W],
    members: Vec<u32>,
    weight: W,
    /// For each vertex, its weight and that of the members adjacent to it.
    worth: Vec<W>,
    /// The move from which each vertex may be pushed.
    free_from: Vec<u64>,
    moves: u64,
    random: Random,
    steps: u64,
}

impl<'a, W: Int> Tabu<'a, W> {
    pub fn new(neighbours: &'a Adjacency<u32>, weights: &'a [W]) -> Result<Self, OutOfMemory> {
        Ok(Tabu {
            neighbours,
            weights,
            members: Vec::new(),
            weight: W::ZERO,
            worth: memory::collect(weights.iter().copied())?,
            free_from: memory::filled(weights.len(), 0)?,
            moves: 0,
            random: Random::new(1),
            steps: 0,
        })
    }

    /// Takes its head start, and its share of the steps that the exact search has taken.
    pub fn catch_up(&mut self, progress: &mut Progress<W>) -> Result<(), Halt> {
        let head_start = HEAD_START.min(4 * self.neighbours.items.len() as u64);
        while self.steps < head_start + progress.steps / EXACT_STEPS_PER_STEP {
            self.step(progress)?;
        }
        Ok(())
    }

    /// Makes one move.
    fn step(&mut self, progress: &mut Progress<W>) -> Result<(), Halt> {
        let before = self.steps;
        let chosen = if self.moves.is_multiple_of(RUN_LENGTH) { None } else { self.best_move() };
        // The end of a random edge is likely to lie where the graph is dense.
        let vertex = chosen.unwrap_or_else(|| {
            self.neighbours.items[self.random.below(self.neighbours.items.len())]
        });
        self.moves += 1;
        if self.free_from[vertex as usize] != u64::MAX {
            self.push(vertex)?;
        }
        if self.weight > progress.record {
            progress.members.clone_from(&self.members);
            progress.reach(self.weight)?;
        }
        self.steps += 8;
        progress.control.go_on((self.steps - before) as usize)
    }

    /// The free vertex that gives the heaviest clique; among equals, one at random.
    fn best_move(&mut self) -> Option<u32> {
        let anchor = self.random.below(self.members.len());
        let around = self.neighbours.of(self.members[anchor] as usize);
        self.steps += around.len() as u64;
        let (late, early) = around.split_at(self.random.below(around.len()));
        let (mut best, mut most) = (None, W::ZERO);
        for part in [early, late] {
            for &vertex in part {
                let is_free = self.free_from[vertex as usize] <= self.moves;
                if is_free & (self.worth[vertex as usize] > most) {
                    (best, most) = (Some(vertex), self.worth[vertex as usize]);
                }
            }
        }
        best
    }

    fn push(&mut self, vertex: u32) -> Result<(), OutOfMemory> {
        // The members whose worth this leaves unchanged are the ones not adjacent to it.
        let before = self.weight;
        self.spread(vertex, self.weights[vertex as usize]);
        let mut kept = self.members.len();
        for place in (0..kept).rev() {
            if self.worth[self.members[place] as usize] == before {
                kept -= 1;
                self.members.swap(place, kept);
            }
        }
        self.steps += self.members.len() as u64;
        for place in kept..self.members.len() {
            let dropped = self.members[place];
            self.spread(dropped, -self.weights[dropped as usize]);
            self.free_from[dropped as usize] =
                self.moves + (TENURE + self.random.below(TENURE)) as u64;
        }
        self.members.truncate(kept);
        self.free_from[vertex as usize] = u64::MAX;
        memory::push(&mut self.members, vertex)
    }

    fn spread(&mut self, vertex: u32, weight: W) {
        self.weight += weight;
        let around = self.neighbours.of(vertex as usize);
        around.iter().for_each(|&other| self.worth[other as usize] += weight);
        self.steps += around.len() as u64;
    }
}
