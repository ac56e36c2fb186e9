//! Hochbaum's pseudoflow method, highest label first. It wins where a front of excess has a long
//! way to go, as in layered networks: it works only at the front, which stays in the cache.
//!
//! The vertices form a forest in which only roots have an excess or a deficit. A tree whose root
//! has an excess looks for an edge with room to a vertex labelled one lower, hangs itself from
//! that edge, and pushes the excess to the other root, splitting wherever an edge is too narrow.
//! Labels are lower bounds on the distance to a deficit, and never fall going down a tree.
//!
//! D. S. Hochbaum, "The pseudoflow algorithm: a new algorithm for the maximum-flow problem",
//! Operations Research 56, 2008. B. G. Chandran and D. S. Hochbaum, "A computational study of the
//! pseudoflow and push-relabel algorithms for the maximum flow problem", ibid. 57, 2009.

use super::Residual;
use super::forest::Forest;
use super::levels::{DEAD, Search, first_labels};
use crate::control::{Control, Halt};
use crate::graph::NONE;
use crate::integer::Int;
use crate::memory::{self, prefetch};

/// A push stops after this many edges and splits the tree there. Where capacities are wide,
/// nothing else splits it, and its paths grow into long snakes that every push must follow.
const LONGEST_PUSH: usize = 100;

/// Layers are mostly numbered in the order that a front meets them. So each root starts loading
/// what lies this many vertices further on, and together they load nearly all.
const AHEAD_OF_FRONT: usize = 768;

/// The first labels.
#[derive(PartialEq)]
pub(in crate::maxflow) enum Start {
    /// 1 for an excess and else 0, which lets a front run ahead without a look at the far side.
    Flat,
    /// Distances, which keep what another method has learnt.
    Exact,
}

/// Moves flow within `region` until no excess can reach a deficit.
///
/// Exact labels slow a front down, but shorten the long climbs of time-expanded networks. So the
/// first global relabelling waits for so many `passes`' worth of scanning, and later ones for a
/// quarter of that.
pub(in crate::maxflow) fn run<T: Int>(
    residual: &mut Residual<T>,
    region: Option<&[bool]>,
    start: Start,
    passes: usize,
    control: &mut Control,
) -> Result<(), Halt> {
    let mut steps = passes * (4 * residual.vertex_count() + residual.edges.len());
    let mut labels = first_labels(residual.vertex_count(), region)?;
    if start == Start::Exact {
        Search::new(labels.len())?.label(residual, &mut labels, control)?;
    } else {
        let excesses = labels.iter_mut().zip(&residual.excess);
        excesses.for_each(|(label, &excess)| *label += u32::from(excess > T::ZERO));
    }
    let mut method = Pseudoflow::new(residual, labels)?;
    let mut period = steps / 4;
    while let Some(root) = method.take_highest_root() {
        let label = method.labels[root] as usize;
        let above_gap = label > 0 && method.levels[label - 1].size == 0;
        if above_gap || label >= method.labels.len() {
            method.retire(root, control)?;
        } else {
            method.process(root, control)?;
        }
        if method.scanned > steps {
            method.relabel_globally(control)?;
            // Each new forest forgets some work; a growing period still ensures an end.
            period += period / 32 + 1;
            steps = method.scanned + period;
        }
    }
    method.forest.write_back(method.residual, control)
}

/// The vertices with one label.
#[derive(Clone, Copy)]
struct Level {
    size: u32,
    /// The ends of the queue of roots with an excess.
    first: u32,
    last: u32,
}

const EMPTY_LEVEL: Level = Level { size: 0, first: NONE, last: NONE };

struct Pseudoflow<'a, T> {
    residual: &'a mut Residual<T>,
    forest: Forest<T>,
    labels: Vec<u32>,
    levels: Vec<Level>,
    /// No root with an excess has a higher label.
    highest: usize,
    scratch: Vec<u32>,
    /// Steps spent looking for mergers.
    scanned: usize,
}

impl<'a, T: Int> Pseudoflow<'a, T> {
    fn new(residual: &'a mut Residual<T>, labels: Vec<u32>) -> Result<Self, Halt> {
        let count = residual.vertex_count();
        let mut method = Pseudoflow {
            forest: Forest::new(residual)?,
            labels,
            levels: memory::with_capacity(count + 2)?,
            highest: 0,
            scratch: memory::with_capacity(count)?,
            scanned: 0,
            residual,
        };
        method.fill_levels();
        Ok(method)
    }

    fn fill_levels(&mut self) {
        let top = self.labels.iter().filter(|&&label| label != DEAD).max();
        self.levels.clear();
        self.levels.resize(top.map_or(0, |&top| top as usize) + 1, EMPTY_LEVEL);
        self.highest = 0;
        for vertex in 0..self.labels.len() {
            if let Some(level) = self.levels.get_mut(self.labels[vertex] as usize) {
                level.size += 1;
                if self.residual.excess[vertex] > T::ZERO {
                    self.enqueue(vertex);
                }
            }
        }
    }

    /// First in, first out lets small excesses meet and go on as one.
    #[inline(always)]
    fn enqueue(&mut self, root: usize) {
        let label = self.labels[root] as usize;
        let level = &mut self.levels[label];
        if level.first == NONE {
            level.first = root as u32;
        } else {
            self.forest.set_next_root(level.last as usize, root as u32);
        }
        level.last = root as u32;
        self.forest.set_next_root(root, NONE);
        self.highest = self.highest.max(label);
    }

    #[inline(always)]
    fn take_highest_root(&mut self) -> Option<usize> {
        while self.levels[self.highest].first == NONE {
            self.highest = self.highest.checked_sub(1)?;
        }
        let level = &mut self.levels[self.highest];
        let root = level.first as usize;
        level.first = self.forest.next_root(root);
        Some(root)
    }

    /// Searches the top of a tree, which has the root's label, for an edge to merge by, and
    /// relabels each vertex that has none in its subtree.
    #[inline(always)]
    fn process(&mut self, root: usize, control: &mut Control) -> Result<(), Halt> {
        let label = self.labels[root];
        if self.levels.len() == label as usize + 1 {
            self.levels.push(EMPTY_LEVEL);
        }
        let ahead = self.forest.nodes[root].current as usize + 8 * AHEAD_OF_FRONT;
        prefetch(&self.residual.edges, ahead);
        prefetch(&self.residual.links, ahead);
        prefetch(&self.forest.nodes, root + AHEAD_OF_FRONT);
        let mut vertex = root;
        loop {
            // The scan ends either in a merger by one of these edges or at the first child.
            let mut child = self.forest.first_child(vertex);
            prefetch(&self.residual.edges, self.forest.nodes[vertex].current as usize);
            prefetch(&self.residual.starts, child);
            prefetch(&self.forest.nodes, child);
            prefetch(&self.labels, child);
            if let Some(edge) = self.find_merger(vertex, label, control)? {
                let excess = self.forest.nodes[root].amount;
                let turned = self.forest.hang(vertex, edge, self.residual);
                let pushes = self.push(root, excess);
                return control.go_on(turned + pushes);
            }
            loop {
                let level = |&other: &usize| self.labels[other] == label;
                if let Some(next) = self.forest.siblings_from(child).find(level) {
                    vertex = next;
                    break;
                }
                self.relabel(vertex, label);
                if vertex == root {
                    self.enqueue(root);
                    return Ok(());
                }
                child = self.forest.next_sibling(vertex);
                vertex = self.forest.nodes[vertex].parent as usize;
            }
        }
    }

    /// Tree edges have stale rooms, but none leads down a label from the top of a tree.
    #[inline(always)]
    fn find_merger(
        &mut self,
        vertex: usize,
        label: u32,
        control: &mut Control,
    ) -> Result<Option<usize>, Halt> {
        let current = &mut self.forest.nodes[vertex].current;
        let untried = &self.residual.links[*current as usize..self.residual.range(vertex).end];
        let below = label.wrapping_sub(1);
        let found = untried.iter().position(|&link| link.label_beyond(&self.labels) == below);
        let passed = found.unwrap_or(untried.len());
        *current += passed as u32;
        self.scanned += passed + 3;
        control.go_on(passed + 3)?;
        Ok(found.map(|_| *current as usize))
    }

    #[inline(always)]
    fn relabel(&mut self, vertex: usize, label: u32) {
        self.labels[vertex] = label + 1;
        self.levels[label as usize].size -= 1;
        self.levels[label as usize + 1].size += 1;
        self.forest.nodes[vertex].current = self.residual.starts[vertex];
    }

    /// Sends `amount` from `vertex` towards its root, and returns the number of edges passed.
    #[inline(always)]
    fn push(&mut self, mut vertex: usize, mut amount: T) -> usize {
        let mut passed = 0;
        loop {
            let node = &mut self.forest.nodes[vertex];
            let (parent, held) = (node.parent, node.amount);
            if parent == NONE {
                node.amount += amount;
                if held <= T::ZERO && node.amount > T::ZERO {
                    self.enqueue(vertex);
                }
                return passed;
            }
            let sent = if passed < LONGEST_PUSH { amount.min(held) } else { T::ZERO };
            node.amount -= sent;
            if sent < amount {
                self.forest.split(vertex, amount - sent, self.residual);
                self.enqueue(vertex);
                if sent == T::ZERO {
                    return passed;
                }
                amount = sent;
            }
            vertex = parent as usize;
            passed += 1;
        }
    }

    /// Sets aside a tree that can reach no deficit.
    fn retire(&mut self, root: usize, control: &mut Control) -> Result<(), Halt> {
        self.scratch.clear();
        self.scratch.push(root as u32);
        while let Some(vertex) = self.scratch.pop() {
            let label = std::mem::replace(&mut self.labels[vertex as usize], DEAD);
            self.levels[label as usize].size -= 1;
            let children = self.forest.siblings_from(self.forest.first_child(vertex as usize));
            self.scratch.extend(children.map(|child| child as u32));
            control.go_on(1)?;
        }
        Ok(())
    }

    /// Starts a new forest, labelled with the exact distances to the deficits.
    fn relabel_globally(&mut self, control: &mut Control) -> Result<(), Halt> {
        self.forest.write_back(self.residual, control)?;
        self.forest.reset(self.residual);
        Search::new(self.labels.len())?.label(self.residual, &mut self.labels, control)?;
        self.fill_levels();
        Ok(())
    }
}
