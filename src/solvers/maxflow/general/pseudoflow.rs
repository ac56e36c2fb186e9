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
use super::forest::{Forest, Node};
use super::levels::{DEAD, Search};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, prefetch};

/// A push stops after this many edges and splits the tree there. Where capacities are wide,
/// nothing else splits it, and its paths grow into long snakes that every push must follow.
const LONGEST_PUSH: usize = 100;

/// Layers are mostly numbered in the order that a front meets them. So each root starts loading
/// what lies this many vertices further on, and together they load nearly all.
const AHEAD_OF_FRONT: usize = 768;

/// The first labels.
#[derive(PartialEq)]
pub(in crate::solvers::maxflow) enum Start {
    /// 1 for an excess and else 0, which lets a front run ahead without a look at the far side.
    Flat,
    /// Distances, which keep what another method has learnt.
    Exact,
}

/// Moves flow until no excess can reach a deficit.
///
/// Exact labels slow a front down, but shorten the long climbs of time-expanded networks. So the
/// first global relabelling waits for so many `passes`' worth of scanning, and later ones for a
/// quarter of that.
pub(in crate::solvers::maxflow) fn run<T: Int>(
    residual: &mut Residual<T>,
    mut start: Start,
    passes: usize,
    control: &mut Control,
) -> Result<(), Halt> {
    let count = residual.vertex_count();
    let mut steps = passes * (4 * count + residual.edges.len());
    let mut labels = memory::filled(count, 0)?;
    let (mut nodes, mut levels) =
        (memory::with_capacity(count + 1)?, memory::with_capacity(count + 2)?);
    let mut period = steps / 4;
    loop {
        if start == Start::Exact {
            Search::new(count)?.label(residual, &mut labels, control)?;
        } else {
            let excesses = labels.iter_mut().zip(&residual.excess);
            excesses.for_each(|(label, &excess)| *label += u32::from(excess > T::ZERO));
        }
        nodes.clear();
        nodes.extend(Node::roots(residual));
        if grow_forest(residual, &mut nodes, &mut labels, &mut levels, steps, control)? {
            return Ok(());
        }
        // Each new forest forgets some work; a growing period still ensures an end.
        period += period / 32 + 1;
        (start, steps) = (Start::Exact, period);
    }
}

/// Works for about so many `steps` of scanning, and says whether that was enough.
///
/// The method is a local made of slices whose lengths agree, which spares loads and checks.
#[inline(never)]
fn grow_forest<T: Int>(
    residual: &mut Residual<T>,
    nodes: &mut [Node<T>],
    labels: &mut [u32],
    levels: &mut Vec<Level>,
    steps: usize,
    control: &mut Control,
) -> Result<bool, Halt> {
    let Residual { starts, links, edges, excess } = residual;
    let count = labels.len();
    let forest = Forest { nodes: &mut nodes[..=count], edges: &mut edges[..links.len()], links };
    let mut method =
        Pseudoflow { starts: &starts[..=count], forest, labels, levels, highest: 0, scanned: 0 };
    method.fill_levels();
    let mut is_drained = true;
    while let Some(root) = method.take_highest_root() {
        let label = method.labels[root] as usize;
        let above_gap = label > 0 && method.levels[label - 1].size == 0;
        let before = method.scanned;
        let moved =
            if above_gap || label >= count { method.retire(root) } else { method.process(root) };
        control.go_on(moved + method.scanned - before)?;
        if method.scanned > steps {
            is_drained = false;
            break;
        }
    }
    method.forest.write_back(excess, control)?;
    Ok(is_drained)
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
    starts: &'a [u32],
    forest: Forest<'a, T>,
    labels: &'a mut [u32],
    levels: &'a mut Vec<Level>,
    /// No root with an excess has a higher label.
    highest: usize,
    /// Steps spent looking for mergers.
    scanned: usize,
}

impl<T: Int> Pseudoflow<'_, T> {
    #[inline(always)]
    fn fill_levels(&mut self) {
        let top = self.labels.iter().filter(|&&label| label != DEAD).max();
        self.levels.clear();
        self.levels.resize(top.map_or(0, |&top| top as usize) + 1, EMPTY_LEVEL);
        for vertex in 0..self.labels.len() {
            if let Some(level) = self.levels.get_mut(self.labels[vertex] as usize) {
                level.size += 1;
                if self.forest.nodes[vertex].amount > T::ZERO {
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

    /// Moves the excess of `root` down a label, or else relabels it. Returns the edges passed.
    #[inline(always)]
    fn process(&mut self, root: usize) -> usize {
        let ahead = self.forest.nodes[root].current as usize + 8 * AHEAD_OF_FRONT;
        prefetch(self.forest.edges, ahead);
        prefetch(self.forest.links, ahead);
        prefetch(self.forest.nodes, root + AHEAD_OF_FRONT);
        if self.labels[root] == 0 {
            self.labels[root] = 1;
            self.count_lifted(0, 1);
        }
        let (label, mut passed) = (self.labels[root], 0);
        let merger = loop {
            let Some(edge) = self.find_merger(root, label) else {
                break self.search_top(root, label);
            };
            // A root that would split off again at once need not hang itself.
            let Some((head, amount)) = self.forest.overfill(root, edge) else {
                break Some((root, edge));
            };
            passed += self.push(head, amount);
        };
        let Some((vertex, edge)) = merger else {
            self.enqueue(root);
            return passed;
        };
        let excess = self.forest.nodes[root].amount;
        passed + self.forest.hang(vertex, edge) + self.push(root, excess)
    }

    /// Searches the descendants of `root` that have its `label` for a vertex and an edge to merge
    /// by, and relabels each vertex that has none in its subtree.
    #[inline(always)]
    fn search_top(&mut self, root: usize, label: u32) -> Option<(usize, usize)> {
        let (mut vertex, mut child, mut lifted) = (root, self.forest.first_child(root), 0);
        let merger = loop {
            let is_level = |&other: &usize| self.labels[other] == label;
            let next = self.forest.siblings_from(child).find(is_level);
            if let Some(next) = next {
                // The scan ends either in a merger by one of these edges or at the first child.
                (vertex, child) = (next, self.forest.first_child(next));
                prefetch(self.forest.edges, self.forest.nodes[vertex].current as usize);
                prefetch(self.starts, child);
                prefetch(self.forest.nodes, child);
                if let Some(edge) = self.find_merger(vertex, label) {
                    break Some((vertex, edge));
                }
                continue;
            }
            self.labels[vertex] = label + 1;
            self.forest.nodes[vertex].current = self.starts[vertex];
            lifted += 1;
            if vertex == root {
                break None;
            }
            child = self.forest.next_sibling(vertex);
            vertex = self.forest.nodes[vertex].parent as usize;
        };
        self.count_lifted(label as usize, lifted);
        merger
    }

    #[inline(always)]
    fn count_lifted(&mut self, from: usize, count: u32) {
        if self.levels.len() == from + 1 {
            self.levels.push(EMPTY_LEVEL);
        }
        self.levels[from].size -= count;
        self.levels[from + 1].size += count;
    }

    /// Tree edges have stale rooms, but none leads down a label from the top of a tree.
    #[inline(always)]
    fn find_merger(&mut self, vertex: usize, label: u32) -> Option<usize> {
        let current = &mut self.forest.nodes[vertex].current;
        let untried = &self.forest.links[*current as usize..self.starts[vertex + 1] as usize];
        let found = untried.iter().position(|&link| link.label_beyond(self.labels) == label - 1);
        let passed = found.unwrap_or(untried.len());
        *current += passed as u32;
        self.scanned += passed + 3;
        found.map(|_| *current as usize)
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
                self.forest.split(vertex, amount - sent);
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

    /// Sets aside a tree that can reach no deficit, and returns its size.
    #[inline(always)]
    fn retire(&mut self, root: usize) -> usize {
        let (mut vertex, mut size) = (root, 0);
        loop {
            let label = std::mem::replace(&mut self.labels[vertex], DEAD);
            self.levels[label as usize].size -= 1;
            size += 1;
            let mut next = self.forest.first_child(vertex);
            while next == self.labels.len() {
                if vertex == root {
                    return size;
                }
                next = self.forest.next_sibling(vertex);
                vertex = self.forest.nodes[vertex].parent as usize;
            }
            vertex = next;
        }
    }
}
