//! Finds the few candidates that a search must branch on, by showing that the others hold no clique
//! heavier than the gap: the weight of the incumbent less that of the current clique.
//!
//! A clique has at most one vertex in each independent set. So if weighted independent sets
//! (classes) cover each vertex's weight, their total bounds every clique. Vertices left over are
//! then absorbed by unit propagation: if no clique holds a vertex and a member of each of some
//! classes, then that vertex can share their weight.
//!
//! P. San Segundo, D. Rodríguez-Losada and A. Jiménez, "An exact bit-parallel algorithm for the
//! maximum clique problem", Computers & Operations Research 38, 2011. C.-M. Li, H. Jiang and
//! F. Manyà, "On minimization of the number of branches in branch-and-bound algorithms for the
//! maximum clique problem", ibid. 84, 2017. H. Jiang, C.-M. Li, Y. Liu and F. Manyà, "A two-stage
//! MaxSAT reasoning approach for the maximum weight clique problem", AAAI, 2018.

use super::bits::Set;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

/// A graph of at most `64 * N` vertices, and the space for colouring it. Each class covers at least
/// one vertex completely or uses up the gap, so `64 * N` classes are enough.
pub(super) struct Colouring<W, const N: usize> {
    /// The other vertices that each is not adjacent to.
    pub non_neighbours: Vec<[u64; N]>,
    pub weights: Vec<W>,
    uncovered: Vec<W>,
    classes: Vec<Set<N>>,
    class_weights: Vec<W>,
    /// The classes that propagation has reduced to one vertex, each with the vertices that this
    /// excluded.
    forced: Vec<(usize, Set<N>)>,
    /// The members of the class being filled.
    listed: Vec<usize>,
}

impl<W: Int, const N: usize> Colouring<W, N> {
    pub fn new() -> Result<Self, OutOfMemory> {
        Ok(Colouring {
            non_neighbours: memory::filled(64 * N, [0; N])?,
            weights: memory::filled(64 * N, W::ZERO)?,
            uncovered: memory::filled(64 * N, W::ZERO)?,
            classes: memory::filled(64 * N, Set::EMPTY)?,
            class_weights: memory::filled(64 * N, W::ZERO)?,
            forced: memory::filled(64 * N, (0, Set::EMPTY))?,
            listed: memory::filled(64 * N, 0)?,
        })
    }

    /// The candidates to branch on if all weights are 1.
    #[inline(always)]
    pub fn unit_branches(&mut self, candidates: Set<N>, gap: usize) -> Set<N> {
        let mut branches = self.colour(candidates, gap);
        let mut live = Set::below(gap);
        for vertex in branches.members() {
            if let Some(conflict) = self.find_conflict(vertex, live, gap) {
                live = live - conflict;
                branches = branches - Set::only(vertex);
            }
        }
        branches
    }

    /// Fills up to `allowed` classes greedily, and returns the vertices left over.
    #[inline(always)]
    fn colour(&mut self, candidates: Set<N>, allowed: usize) -> Set<N> {
        let (non_neighbours, classes) =
            (&self.non_neighbours[..64 * N], &mut self.classes[..64 * N]);
        let (mut left, mut open, mut before, mut count) = (candidates, candidates, candidates, 0);
        // One loop for all classes, as a branch at the end of each would be mispredicted.
        while count < allowed && !left.is_empty() {
            let vertex = open.first();
            left = left - (open - open.without_first());
            open = open & Set(non_neighbours[vertex]);
            classes[count] = before - left;
            let is_full = open.is_empty();
            count += usize::from(is_full);
            (open, before) = (Set::select(is_full, left, open), Set::select(is_full, left, before));
        }
        left
    }

    /// The candidates to branch on, for any positive weights.
    #[inline(always)]
    pub fn weighted_branches(&mut self, candidates: Set<N>, gap: W) -> Set<N> {
        let (mut branches, count) = self.cover(candidates, gap);
        self.classes[..count].iter_mut().for_each(|class| *class = *class - branches);
        let mut live = Set::below(count);
        // A failure is costly, and the vertices after it seldom fare better.
        while !branches.is_empty() && self.absorb(branches.first(), &mut live, count) {
            branches = branches.without_first();
        }
        branches
    }

    /// Fills classes of total weight up to `gap`, each as heavy as its lightest member.
    /// Returns the vertices not wholly covered, and the number of classes.
    #[inline(always)]
    fn cover(&mut self, candidates: Set<N>, mut gap: W) -> (Set<N>, usize) {
        let (non_neighbours, uncovered) =
            (&self.non_neighbours[..64 * N], &mut self.uncovered[..64 * N]);
        uncovered.copy_from_slice(&self.weights[..64 * N]);
        let (mut left, mut count) = (candidates, 0);
        while gap > W::ZERO && !left.is_empty() {
            let (mut open, mut class, mut weight) = (left, Set::EMPTY, gap);
            let mut size = 0;
            while !open.is_empty() {
                let vertex = open.first();
                class = class | (open - open.without_first());
                open = open & Set(non_neighbours[vertex]);
                weight = weight.min(uncovered[vertex]);
                self.listed[size] = vertex;
                size += 1;
            }
            for &vertex in &self.listed[..size] {
                uncovered[vertex] -= weight;
                left = left - Set::only(vertex).when(uncovered[vertex] == W::ZERO);
            }
            (self.classes[count], self.class_weights[count]) = (class, weight);
            count += 1;
            gap -= weight;
        }
        (left, count)
    }

    /// Tries to cover the weight of `vertex` by adding it to classes, and then by conflicts, which
    /// use up the weight of their classes. After a failure the classes are no longer valid.
    #[inline(always)]
    fn absorb(&mut self, vertex: usize, live: &mut Set<N>, count: usize) -> bool {
        let mut needed = self.weights[vertex];
        let non_neighbours = Set(self.non_neighbours[vertex]);
        let joined = *live & self.classes_where(count, |class| (class - non_neighbours).is_empty());
        for class in joined.members() {
            needed -= self.class_weights[class];
            self.classes[class] = self.classes[class] | Set::only(vertex);
        }
        while needed > W::ZERO {
            let Some(conflict) = self.find_conflict(vertex, *live - joined, count) else {
                return false;
            };
            let shared =
                conflict.members().map(|class| self.class_weights[class]).fold(needed, W::min);
            needed -= shared;
            for class in conflict.members() {
                self.class_weights[class] -= shared;
                *live = *live - Set::only(class).when(self.class_weights[class] == W::ZERO);
            }
        }
        true
    }

    /// Those of the first `count` classes that pass `test`.
    #[inline(always)]
    fn classes_where(&self, count: usize, test: impl Fn(Set<N>) -> bool) -> Set<N> {
        let mut passed = Set::EMPTY;
        for (word, classes) in passed.0.iter_mut().zip(self.classes[..count].chunks(64)) {
            for (bit, &class) in classes.iter().enumerate() {
                *word |= u64::from(test(class)) << bit;
            }
        }
        passed
    }

    /// Some of the `live` classes such that no clique holds `vertex` and a member of each.
    #[inline(always)]
    fn find_conflict(&mut self, vertex: usize, mut live: Set<N>, count: usize) -> Option<Set<N>> {
        let mut excluded = Set(self.non_neighbours[vertex]);
        let mut depth = 0;
        loop {
            let short = live
                & self.classes_where(count, |class| (class - excluded).without_first().is_empty());
            if short.is_empty() {
                return None;
            }
            live = live - short;
            for class in short.members() {
                let open = self.classes[class] - excluded;
                if open.is_empty() {
                    return Some(self.explain(class, depth));
                }
                let non_neighbours = Set(self.non_neighbours[open.first()]);
                self.forced[depth] = (class, non_neighbours - excluded);
                excluded = excluded | non_neighbours;
                depth += 1;
            }
        }
    }

    /// The `emptied` class, and those of the first `depth` forced ones that helped to empty it.
    #[inline(always)]
    fn explain(&self, emptied: usize, depth: usize) -> Set<N> {
        let (mut conflict, mut involved) = (Set::only(emptied), self.classes[emptied]);
        for &(class, newly_excluded) in self.forced[..depth].iter().rev() {
            let helped = !(involved & newly_excluded).is_empty();
            conflict = conflict | Set::only(class).when(helped);
            involved = involved | self.classes[class].when(helped);
        }
        conflict
    }
}
