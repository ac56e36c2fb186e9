//! Tabu search for heavy cliques. It proves nothing, but a good incumbent prunes the exact
//! searches, most of all on dense graphs, and is the answer if they are stopped.
//!
//! Each move pushes a vertex into the clique and drops the members not adjacent to it, which
//! then may not return for a while. Only the neighbours of one member are considered, so a move
//! costs about a degree, however large the graph.
//!
//! Y. Zhou, J.-K. Hao and A. Goëffon, "PUSH: a generalized operator for the maximum vertex weight
//! clique problem", European Journal of Operational Research 257, 2017.

use super::random::Random;
use super::state::SearchState;
use crate::base::control::Halt;
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

/// Moves between fresh starts.
const RUN_LENGTH: u64 = 1000;
/// A dropped vertex stays out for between this many moves and twice as many.
const TENURE: usize = 5;

pub(super) struct Tabu<'a, W> {
    neighbours: &'a Adjacency<u32>,
    weights: &'a [W],
    members: Vec<u32>,
    weight: W,
    /// For each vertex, the weight of the clique that pushing it would give: its own, and that of
    /// the members adjacent to it.
    weight_with: Vec<W>,
    /// The first move at which each vertex is no longer tabu; `u64::MAX` for a member.
    free_from: Vec<u64>,
    moves: u64,
    random: Random,
    steps: u64,
    head_start: u64,
}

impl<'a, W: Int> Tabu<'a, W> {
    pub fn new(
        neighbours: &'a Adjacency<u32>,
        weights: &'a [W],
        head_start: u64,
    ) -> Result<Self, OutOfMemory> {
        Ok(Tabu {
            neighbours,
            weights,
            members: Vec::new(),
            weight: W::ZERO,
            weight_with: memory::collect(weights.iter().copied())?,
            free_from: memory::filled(weights.len(), 0)?,
            moves: 0,
            random: Random::new(1),
            steps: 0,
            head_start,
        })
    }

    /// Moves until it has taken its head start and this many `further` steps in all.
    pub fn catch_up(&mut self, further: u64, state: &mut SearchState<W>) -> Result<(), Halt> {
        while self.steps < self.head_start + further {
            self.step(state)?;
        }
        Ok(())
    }

    /// Makes one move.
    fn step(&mut self, state: &mut SearchState<W>) -> Result<(), Halt> {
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
        if self.weight > state.incumbent {
            debug_assert!(
                self.members.iter().all(|&member| self.weight_with[member as usize] == self.weight),
                "each member is adjacent to all others"
            );
            state.members.clone_from(&self.members);
            state.update_incumbent(self.weight)?;
        }
        self.steps += 8;
        state.control.go_on((self.steps - before) as usize)
    }

    /// The vertex that is not tabu and gives the heaviest clique; among equals, one at random.
    fn best_move(&mut self) -> Option<u32> {
        let anchor = self.random.below(self.members.len());
        let adjacent = self.neighbours.of(self.members[anchor] as usize);
        self.steps += adjacent.len() as u64;
        let (late, early) = adjacent.split_at(self.random.below(adjacent.len()));
        let (mut best, mut most) = (None, W::ZERO);
        for part in [early, late] {
            for &vertex in part {
                let is_free = self.free_from[vertex as usize] <= self.moves;
                if is_free & (self.weight_with[vertex as usize] > most) {
                    (best, most) = (Some(vertex), self.weight_with[vertex as usize]);
                }
            }
        }
        best
    }

    fn push(&mut self, vertex: u32) -> Result<(), OutOfMemory> {
        // Weights are positive, so a member's `weight_with` stays unchanged only if it is not
        // adjacent to `vertex`.
        let before = self.weight;
        self.add_weight(vertex, self.weights[vertex as usize]);
        let mut kept = self.members.len();
        for place in (0..kept).rev() {
            if self.weight_with[self.members[place] as usize] == before {
                kept -= 1;
                self.members.swap(place, kept);
            }
        }
        self.steps += self.members.len() as u64;
        for place in kept..self.members.len() {
            let dropped = self.members[place];
            self.add_weight(dropped, -self.weights[dropped as usize]);
            self.free_from[dropped as usize] =
                self.moves + (TENURE + self.random.below(TENURE)) as u64;
        }
        self.members.truncate(kept);
        self.free_from[vertex as usize] = u64::MAX;
        memory::push(&mut self.members, vertex)
    }

    fn add_weight(&mut self, vertex: u32, weight: W) {
        self.weight += weight;
        let adjacent = self.neighbours.of(vertex as usize);
        adjacent.iter().for_each(|&other| self.weight_with[other as usize] += weight);
        self.steps += adjacent.len() as u64;
    }
}
