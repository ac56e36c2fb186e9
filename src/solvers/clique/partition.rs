//! The search for dense graphs that split into hardly more independent sets than their best
//! clique has members, as those of packing problems and of planted cliques do.
//!
//! Iterated greedy colouring finds such classes, and tabu search then looks for a clique with a
//! member in each. If the classes bound the record closely, the exact search runs in their order,
//! in which its own colourings find them again.
//!
//! J. C. Culberson and F. Luo, "Exploring the k-colorable landscape with iterated greedy", 1996.
//! C.-M. Li, H. Jiang and F. Manyà, "On minimization of the number of branches in branch-and-bound
//! algorithms for the maximum clique problem", Computers & Operations Research 84, 2017.

use super::bits;
use super::progress::Progress;
use super::random::Random;
use super::subgraph::View;
use super::wide::Wide;
use crate::base::control::{Control, Halt};
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use std::cmp::Reverse;

/// The part of the effort that each of the two heuristics takes, unless the bound is close.
const SHARE: u64 = 24;
/// A dropped vertex stays out for between this many moves and twice as many.
const TENURE: usize = 10;
/// The bound is close if it is above the record by less than this part of it.
const CLOSE: i32 = 8;

/// Takes a part of `effort` steps to try, and says whether it went on to prove the record the best.
pub(super) fn search<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    effort: u64,
    progress: &mut Progress<W>,
) -> Result<bool, Halt> {
    let mut names = memory::collect(0..weights.len() as u32)?;
    names.retain(|&vertex| weights[vertex as usize] > W::ZERO);
    names.sort_unstable_by_key(|&vertex| (Reverse(weights[vertex as usize]), vertex));
    let graph = Complement::new(neighbours, weights, names, progress.control)?;
    let classes = graph.colour(effort / SHARE, progress.control)?;
    let heaviest = |class| graph.weights[classes.of(class)[0] as usize];
    let bound: W = (0..classes.vertex_count()).map(heaviest).sum();
    let is_close = |record: W| bound - record <= record / W::from(CLOSE);
    if bound > progress.record {
        let share = if is_close(progress.record) { 1 } else { SHARE };
        graph.seek_transversal(&classes, effort / share, progress)?;
    }
    if !is_close(progress.record) {
        return Ok(false);
    }
    let names = memory::collect(classes.items.iter().map(|&vertex| graph.names[vertex as usize]))?;
    let Complement { apart, weights, names, .. } =
        &Complement::new(neighbours, weights, names, progress.control)?;
    progress.members.clear();
    Wide::new(names.len())?.solve(View { apart, weights, names }, W::ZERO, progress)?;
    Ok(true)
}

/// The graph on some vertices, numbered anew.
struct Complement<W> {
    words: usize,
    /// For each vertex, a row of bits: the other vertices that it is not adjacent to.
    apart: Vec<u64>,
    weights: Vec<W>,
    names: Vec<u32>,
}

impl<W: Int> Complement<W> {
    /// `names` holds every vertex that has a neighbour.
    fn new(
        neighbours: &Adjacency<u32>,
        weights: &[W],
        names: Vec<u32>,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let words = names.len().div_ceil(64);
        let mut number_of = memory::filled(weights.len(), 0)?;
        names.iter().enumerate().for_each(|(number, &name)| number_of[name as usize] = number);
        let mut apart = memory::filled(names.len() * words, 0)?;
        for (row, &name) in apart.chunks_mut(words).zip(&names) {
            control.go_on(names.len())?;
            (0..names.len()).for_each(|other| bits::insert(row, other));
            for &other in neighbours.of(name as usize).iter().chain([&name]) {
                bits::remove(row, number_of[other as usize]);
            }
        }
        let weights = memory::collect(names.iter().map(|&name| weights[name as usize]))?;
        Ok(Complement { words, apart, weights, names })
    }

    fn row(&self, vertex: u32) -> &[u64] {
        &self.apart[vertex as usize * self.words..][..self.words]
    }

    /// Colours greedily again and again, each time class by class in another order, which never
    /// needs more classes. They end largest first, each with its vertices in increasing order.
    fn colour(&self, effort: u64, control: &mut Control) -> Result<Adjacency<u32>, Halt> {
        let count = self.names.len();
        let (mut order, mut random, mut steps) =
            (memory::collect(0..count as u32)?, Random::new(effort), 0);
        let mut welcome = memory::filled(count * self.words, 0)?;
        let mut class_of = memory::filled(count, 0)?;
        loop {
            let mut used = 0;
            for &vertex in &order {
                let admits =
                    |class: &usize| bits::contains(&welcome[class * self.words..], vertex as usize);
                let class = (0..used).find(admits).unwrap_or(used);
                for (welcome, &apart) in
                    welcome[class * self.words..].iter_mut().zip(self.row(vertex))
                {
                    *welcome = if class == used { apart } else { *welcome & apart };
                }
                (class_of[vertex as usize], used) = (class, used.max(class + 1));
                control.go_on(class + self.words)?;
                steps += (class + self.words + 32) as u64;
            }
            let is_last = steps >= effort;
            let place_of =
                rearrange(&class_of, used, if is_last { 0 } else { random.below(4) }, &mut random)?;
            let members = (0..count).map(|vertex| (place_of[class_of[vertex]], vertex as u32));
            let classes = Adjacency::group(used, members)?;
            if is_last {
                return Ok(classes);
            }
            order = classes.items;
        }
    }

    /// Looks for a clique with a member in every class, by tabu search: it keeps one vertex of
    /// each, and changes the one that most lessens the pairs that are not adjacent.
    fn seek_transversal(
        &self,
        classes: &Adjacency<u32>,
        effort: u64,
        progress: &mut Progress<W>,
    ) -> Result<(), Halt> {
        let (count, mut random) = (self.names.len(), Random::new(effort));
        let first = |class| classes.of(class)[0];
        let mut members = memory::collect((0..classes.vertex_count()).map(first))?;
        // For each vertex, the members that it is not adjacent to. Each member counts itself.
        let mut conflicts = memory::filled(count, 0i32)?;
        let spread = |conflicts: &mut [i32], member: u32, change: i32| {
            bits::members(self.row(member)).for_each(|other| conflicts[other] += change);
            conflicts[member as usize] += change;
        };
        members.iter().for_each(|&member| spread(&mut conflicts, member, 1));
        let mut free_from = memory::filled(count, 0)?;
        for moves in 0..effort as usize / count {
            progress.control.go_on(count)?;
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
                progress.members.clear();
                progress.members.extend(members.clone().map(|member| self.names[member]));
                return Ok(progress.reach(members.map(|member| self.weights[member]).sum())?);
            }
            if let Some((_, class, vertex)) = best {
                let dropped = std::mem::replace(&mut members[class], vertex);
                spread(&mut conflicts, dropped, -1);
                spread(&mut conflicts, vertex, 1);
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
