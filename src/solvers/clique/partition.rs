//! The search for dense graphs that split into hardly more independent sets than their best
//! clique has members, as those of packing problems and of planted cliques do.
//!
//! Iterated greedy colouring finds such colour classes, and tabu search then looks for a clique
//! with a member in each. If the colouring's bound is close to the incumbent, the exact search
//! takes the vertices class by class. Its own greedy colourings then find the same classes, so its
//! bounds are nearly tight.
//!
//! J. C. Culberson and F. Luo, "Exploring the k-colorable landscape with iterated greedy", 1996.
//! C.-M. Li, H. Jiang and F. Manyà, "On minimization of the number of branches in branch-and-bound
//! algorithms for the maximum clique problem", Computers & Operations Research 84, 2017.

use super::bits;
use super::plan::{PARTITION_CLOSE, PARTITION_SHARE};
use super::random::Random;
use super::state::SearchState;
use super::subgraph::BitGraph;
use super::wide::WideSearch;
use crate::base::control::{Control, Halt};
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::base::plan::Turn;
use std::cmp::Reverse;

/// A dropped vertex stays out for between this many moves and twice as many.
const TENURE: usize = 10;

/// The `budget` limits the two heuristics. If the bound is then close, or if it `must_finish`, the
/// exact search follows and runs to its end. All weights are positive.
pub(super) fn search<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    budget: u64,
    must_finish: bool,
    state: &mut SearchState<W>,
) -> Result<Turn<()>, Halt> {
    let mut ids = memory::collect(0..weights.len() as u32)?;
    ids.sort_unstable_by_key(|&vertex| (Reverse(weights[vertex as usize]), vertex));
    let graph = Complement::new(neighbours, weights, ids, state.control)?;
    let classes = graph.colour(budget / PARTITION_SHARE, state.control)?;
    let heaviest = |class| graph.weights[classes.of(class)[0] as usize];
    let bound: W = (0..classes.vertex_count()).map(heaviest).sum();
    let is_close = |incumbent: W| bound - incumbent <= incumbent / W::from(PARTITION_CLOSE);
    if bound > state.incumbent {
        let share = if is_close(state.incumbent) { 1 } else { PARTITION_SHARE };
        graph.find_transversal(&classes, budget / share, state)?;
    }
    if !must_finish && !is_close(state.incumbent) {
        return Ok(Turn::HandedOver);
    }
    let ids = memory::collect(classes.items.iter().map(|&vertex| graph.ids[vertex as usize]))?;
    let Complement { non_neighbours, weights, ids, .. } =
        &Complement::new(neighbours, weights, ids, state.control)?;
    state.members.clear();
    WideSearch::new(ids.len())?.solve(BitGraph { non_neighbours, weights, ids }, W::ZERO, state)?;
    Ok(Turn::Solved(()))
}

/// The complement of the graph, with its vertices in a new order.
struct Complement<W> {
    words: usize,
    /// For each vertex, a row of bits: the other vertices that it is not adjacent to.
    non_neighbours: Vec<u64>,
    weights: Vec<W>,
    ids: Vec<u32>,
}

impl<W: Int> Complement<W> {
    /// `ids` holds every vertex, in the new order.
    fn new(
        neighbours: &Adjacency<u32>,
        weights: &[W],
        ids: Vec<u32>,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let words = ids.len().div_ceil(64);
        let mut number_of = memory::filled(weights.len(), 0)?;
        ids.iter().enumerate().for_each(|(number, &id)| number_of[id as usize] = number);
        let mut non_neighbours = memory::filled(ids.len() * words, 0)?;
        for (row, &id) in non_neighbours.chunks_mut(words).zip(&ids) {
            control.go_on(ids.len())?;
            (0..ids.len()).for_each(|other| bits::insert(row, other));
            for &other in neighbours.of(id as usize).iter().chain([&id]) {
                bits::remove(row, number_of[other as usize]);
            }
        }
        let weights = memory::collect(ids.iter().map(|&id| weights[id as usize]))?;
        Ok(Complement { words, non_neighbours, weights, ids })
    }

    fn row(&self, vertex: u32) -> &[u64] {
        &self.non_neighbours[vertex as usize * self.words..][..self.words]
    }

    fn is_independent(&self, vertices: &[u32]) -> bool {
        let are_apart = |a: u32, b: u32| a == b || bits::contains(self.row(a), b as usize);
        vertices.iter().all(|&a| vertices.iter().all(|&b| are_apart(a, b)))
    }

    /// Colours greedily until the `budget` is spent. Each pass takes the last one's classes in a
    /// new order, and so never needs more of them. Returns the classes largest first, each with its
    /// vertices in increasing order.
    fn colour(&self, budget: u64, control: &mut Control) -> Result<Adjacency<u32>, Halt> {
        let count = self.ids.len();
        let (mut order, mut random, mut steps) =
            (memory::collect(0..count as u32)?, Random::new(budget), 0);
        let mut admitted = memory::filled(count * self.words, 0)?;
        let mut class_of = memory::filled(count, 0)?;
        loop {
            let mut used = 0;
            for &vertex in &order {
                let admits = |class: &usize| {
                    bits::contains(&admitted[class * self.words..], vertex as usize)
                };
                let class = (0..used).find(admits).unwrap_or(used);
                for (admitted, &non_neighbours) in
                    admitted[class * self.words..].iter_mut().zip(self.row(vertex))
                {
                    *admitted =
                        if class == used { non_neighbours } else { *admitted & non_neighbours };
                }
                (class_of[vertex as usize], used) = (class, used.max(class + 1));
                control.go_on(class + self.words)?;
                steps += (class + self.words + 32) as u64;
            }
            let is_last = steps >= budget;
            let place_of =
                rearrange(&class_of, used, if is_last { 0 } else { random.below(4) }, &mut random)?;
            let members = (0..count).map(|vertex| (place_of[class_of[vertex]], vertex as u32));
            let classes = Adjacency::group(used, members)?;
            if is_last {
                debug_assert!((0..used).all(|class| self.is_independent(classes.of(class))));
                return Ok(classes);
            }
            order = classes.items;
        }
    }

    /// Looks for a clique with a member in every class, by tabu search. It holds one vertex of each
    /// class, and makes the exchange that most reduces the number of non-adjacent pairs.
    fn find_transversal(
        &self,
        classes: &Adjacency<u32>,
        budget: u64,
        state: &mut SearchState<W>,
    ) -> Result<(), Halt> {
        let (count, mut random) = (self.ids.len(), Random::new(budget));
        let first = |class| classes.of(class)[0];
        let mut members = memory::collect((0..classes.vertex_count()).map(first))?;
        // For each vertex, the number of members that it is not adjacent to. A member counts
        // itself.
        let mut conflicts = memory::filled(count, 0i32)?;
        let add_conflicts = |conflicts: &mut [i32], member: u32, change: i32| {
            bits::members(self.row(member)).for_each(|other| conflicts[other] += change);
            conflicts[member as usize] += change;
        };
        members.iter().for_each(|&member| add_conflicts(&mut conflicts, member, 1));
        let mut free_from = memory::filled(count, 0)?;
        for moves in 0..budget as usize / count {
            state.control.go_on(count)?;
            let (mut best, mut is_clique) = (None, true);
            for (class, &member) in members.iter().enumerate() {
                let present = conflicts[member as usize];
                if present == 1 {
                    continue;
                }
                is_clique = false;
                for &vertex in classes.of(class) {
                    let change = (conflicts[vertex as usize] - present, random.below(count));
                    let is_free = vertex != member && free_from[vertex as usize] <= moves;
                    if is_free && best.is_none_or(|(least, _, _)| change < least) {
                        best = Some((change, class, vertex));
                    }
                }
            }
            if is_clique {
                let members = members.iter().map(|&member| member as usize);
                state.members.clear();
                state.members.extend(members.clone().map(|member| self.ids[member]));
                return Ok(
                    state.update_incumbent(members.map(|member| self.weights[member]).sum())?
                );
            }
            if let Some((_, class, vertex)) = best {
                let dropped = std::mem::replace(&mut members[class], vertex);
                add_conflicts(&mut conflicts, dropped, -1);
                add_conflicts(&mut conflicts, vertex, 1);
                free_from[dropped as usize] = moves + TENURE + random.below(TENURE);
            }
        }
        Ok(())
    }
}

/// A new place for each class: largest first for a `way` of 0 or 1, reversed for 2, else shuffled.
fn rearrange(
    class_of: &[usize],
    count: usize,
    way: usize,
    random: &mut Random,
) -> Result<Vec<usize>, OutOfMemory> {
    let mut sizes = memory::filled(count, 0)?;
    class_of.iter().for_each(|&class| sizes[class] += 1);
    let mut order = memory::collect((0..count).rev())?;
    match way {
        0 | 1 => order.sort_unstable_by_key(|&class| Reverse((sizes[class], class))),
        2 => {}
        _ => (1..count).for_each(|place| order.swap(place, random.below(place + 1))),
    }
    let mut place_of = sizes;
    order.iter().enumerate().for_each(|(place, &class)| place_of[class] = place);
    Ok(place_of)
}
