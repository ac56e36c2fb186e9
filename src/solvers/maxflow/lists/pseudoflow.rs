//! Hochbaum's pseudoflow method, highest label first. It wins where a few excesses are far from the
//! deficits, as in layered networks: it works only around the excesses, which stay in the cache,
//! whereas each global relabelling of push-relabel visits the whole network.
//!
//! The vertices form a forest in which only roots have an excess or a deficit. A tree whose root
//! has an excess looks for a merger arc: a residual arc to a vertex labelled one lower. It attaches
//! itself by that arc and pushes the excess towards the other root, splitting the path at each arc
//! that cannot carry it all. Labels are lower bounds on the distance to a deficit, and no child has
//! a lower label than its parent.
//!
//! D. S. Hochbaum, "The pseudoflow algorithm: a new algorithm for the maximum-flow problem",
//! Operations Research 56, 2008. B. G. Chandran and D. S. Hochbaum, "A computational study of the
//! pseudoflow and push-relabel algorithms for the maximum flow problem", ibid. 57, 2009.

use super::forest::{Forest, Node};
use super::network::{INFINITE, ResidualLists};
use super::search::BreadthFirstSearch;
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, prefetch};

/// A push stops after this many arcs and splits the tree there. Where capacities are large nothing
/// else splits trees, and they grow into long paths that every push must follow.
const LONGEST_PUSH: usize = 100;

/// Layers are mostly numbered in the order in which the flow reaches them. So each root prefetches
/// the data of the vertex this far ahead, and together the roots prefetch nearly all.
const PREFETCH_DISTANCE: usize = 768;

/// Exact labels slow the method on layered networks, but spare it many relabellings on
/// time-expanded ones. So the first global relabelling waits for this many passes over the arcs.
pub(crate) const PASSES_BEFORE_RELABELLING: usize = 24;

/// The labels with which the method starts.
#[derive(PartialEq)]
pub(crate) enum FirstLabels {
    /// 1 for an excess and 0 otherwise, which needs no search of the network.
    Simple,
    /// Distances to the deficits, which lead the excess past the arcs that another method has
    /// saturated.
    Distances,
}

/// Moves flow until no excess can reach a deficit.
///
/// The first global relabelling comes after scanning as many arcs as `passes` over the network
/// would, and later ones after a quarter of that.
pub(crate) fn run<T: Int>(
    network: &mut ResidualLists<T>,
    mut start: FirstLabels,
    passes: usize,
    control: &mut Control,
) -> Result<(), Halt> {
    let count = network.vertex_count();
    let mut steps = passes * (4 * count + network.arcs.len());
    let mut labels = memory::filled(count, 0)?;
    let (mut nodes, mut buckets) =
        (memory::with_capacity(count + 1)?, memory::with_capacity(count + 2)?);
    let mut period = steps / 4;
    loop {
        if start == FirstLabels::Distances {
            BreadthFirstSearch::new(count)?.label(network, &mut labels, control)?;
        } else {
            let excesses = labels.iter_mut().zip(&network.excess);
            excesses.for_each(|(label, &excess)| *label += u32::from(excess > T::ZERO));
        }
        nodes.clear();
        nodes.extend(Node::roots(network));
        let is_maximum =
            grow_forest(network, &mut nodes, &mut labels, &mut buckets, steps, control)?;
        debug_assert!(network.are_valid(&labels));
        if is_maximum {
            return Ok(());
        }
        // A global relabelling discards the forest. The growing period ensures that the method
        // ends.
        period += period / 32 + 1;
        (start, steps) = (FirstLabels::Distances, period);
    }
}

/// Scans for about this many `steps`, and says whether no excess can reach a deficit any more.
///
/// The state is a local variable of slices with equal lengths, so the compiler drops loads and
/// bounds checks.
#[inline(never)]
fn grow_forest<T: Int>(
    network: &mut ResidualLists<T>,
    nodes: &mut [Node<T>],
    labels: &mut [u32],
    buckets: &mut Vec<Bucket>,
    steps: usize,
    control: &mut Control,
) -> Result<bool, Halt> {
    let ResidualLists { starts, heads, arcs, excess } = network;
    let count = labels.len();
    let forest = Forest { nodes: &mut nodes[..=count], arcs: &mut arcs[..heads.len()], heads };
    let mut method =
        Pseudoflow { starts: &starts[..=count], forest, labels, buckets, highest: 0, scanned: 0 };
    method.fill_buckets();
    let mut is_maximum = true;
    while let Some(root) = method.take_highest_root() {
        let label = method.labels[root] as usize;
        let above_gap = label > 0 && method.buckets[label - 1].size == 0;
        let before = method.scanned;
        let moved = if above_gap || label >= count {
            method.remove_tree(root)
        } else {
            method.process(root)
        };
        control.go_on(moved + method.scanned - before)?;
        if method.scanned > steps {
            is_maximum = false;
            break;
        }
    }
    method.forest.write_back(excess, control)?;
    Ok(is_maximum)
}

/// The vertices with one label.
#[derive(Clone, Copy)]
struct Bucket {
    size: u32,
    /// The ends of the queue of roots with an excess.
    first: u32,
    last: u32,
}

const EMPTY_BUCKET: Bucket = Bucket { size: 0, first: NONE, last: NONE };

struct Pseudoflow<'a, T> {
    starts: &'a [u32],
    forest: Forest<'a, T>,
    labels: &'a mut [u32],
    buckets: &'a mut Vec<Bucket>,
    /// No root with an excess has a higher label.
    highest: usize,
    /// Steps spent looking for mergers.
    scanned: usize,
}

impl<T: Int> Pseudoflow<'_, T> {
    #[inline(always)]
    fn fill_buckets(&mut self) {
        let top = self.labels.iter().filter(|&&label| label != INFINITE).max();
        self.buckets.clear();
        self.buckets.resize(top.map_or(0, |&top| top as usize) + 1, EMPTY_BUCKET);
        for vertex in 0..self.labels.len() {
            if let Some(bucket) = self.buckets.get_mut(self.labels[vertex] as usize) {
                bucket.size += 1;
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
        let bucket = &mut self.buckets[label];
        if bucket.first == NONE {
            bucket.first = root as u32;
        } else {
            self.forest.set_next_root(bucket.last as usize, root as u32);
        }
        bucket.last = root as u32;
        self.forest.set_next_root(root, NONE);
        self.highest = self.highest.max(label);
    }

    #[inline(always)]
    fn take_highest_root(&mut self) -> Option<usize> {
        while self.buckets[self.highest].first == NONE {
            self.highest = self.highest.checked_sub(1)?;
        }
        let bucket = &mut self.buckets[self.highest];
        let root = bucket.first as usize;
        bucket.first = self.forest.next_root(root);
        Some(root)
    }

    /// Pushes the excess of `root` over a merger arc, or else relabels it. Returns the number of
    /// tree arcs passed.
    #[inline(always)]
    fn process(&mut self, root: usize) -> usize {
        let ahead = self.forest.nodes[root].current as usize + 8 * PREFETCH_DISTANCE;
        prefetch(self.forest.arcs, ahead);
        prefetch(self.forest.heads, ahead);
        prefetch(self.forest.nodes, root + PREFETCH_DISTANCE);
        if self.labels[root] == 0 {
            self.labels[root] = 1;
            self.count_relabelled(0, 1);
        }
        let (label, mut passed) = (self.labels[root], 0);
        let merger = loop {
            let Some(arc) = self.find_merger(root, label) else {
                break self.search_descendants(root, label);
            };
            // If the merger arc would be saturated, the root would split off again at once, so it
            // is not merged.
            let Some((head, amount)) = self.forest.saturate(root, arc) else {
                break Some((root, arc));
            };
            passed += self.push(head, amount);
        };
        let Some((vertex, arc)) = merger else {
            self.enqueue(root);
            return passed;
        };
        let excess = self.forest.nodes[root].amount;
        passed + self.forest.merge(vertex, arc) + self.push(root, excess)
    }

    /// Searches the descendants of `root` that have its `label` for a merger arc, and returns that
    /// with its tail. Relabels each vertex whose subtree has none.
    #[inline(always)]
    fn search_descendants(&mut self, root: usize, label: u32) -> Option<(usize, usize)> {
        let (mut vertex, mut child, mut relabelled) = (root, self.forest.first_child(root), 0);
        let merger = loop {
            let has_label = |&other: &usize| self.labels[other] == label;
            let next = self.forest.siblings_from(child).find(has_label);
            if let Some(next) = next {
                // The next thing needed is either one of these arcs or the first child.
                (vertex, child) = (next, self.forest.first_child(next));
                prefetch(self.forest.arcs, self.forest.nodes[vertex].current as usize);
                prefetch(self.starts, child);
                prefetch(self.forest.nodes, child);
                if let Some(arc) = self.find_merger(vertex, label) {
                    break Some((vertex, arc));
                }
                continue;
            }
            self.labels[vertex] = label + 1;
            self.forest.nodes[vertex].current = self.starts[vertex];
            relabelled += 1;
            if vertex == root {
                break None;
            }
            child = self.forest.next_sibling(vertex);
            vertex = self.forest.nodes[vertex].parent as usize;
        };
        self.count_relabelled(label as usize, relabelled);
        merger
    }

    #[inline(always)]
    fn count_relabelled(&mut self, from: usize, count: u32) {
        if self.buckets.len() == from + 1 {
            self.buckets.push(EMPTY_BUCKET);
        }
        self.buckets[from].size -= count;
        self.buckets[from + 1].size += count;
    }

    /// The flags of tree arcs are out of date, but that is harmless: every tree neighbour of
    /// `vertex` has at least its `label`, so none is taken for a merger.
    #[inline(always)]
    fn find_merger(&mut self, vertex: usize, label: u32) -> Option<usize> {
        let current = &mut self.forest.nodes[vertex].current;
        let untried = &self.forest.heads[*current as usize..self.starts[vertex + 1] as usize];
        let found =
            untried.iter().position(|&flagged| flagged.head_label(self.labels) == label - 1);
        let passed = found.unwrap_or(untried.len());
        *current += passed as u32;
        self.scanned += passed + 3;
        found.map(|_| *current as usize)
    }

    /// Sends `amount` from `vertex` towards its root, and returns the number of arcs passed.
    #[inline(always)]
    fn push(&mut self, mut vertex: usize, mut amount: T) -> usize {
        let mut passed = 0;
        loop {
            let node = &mut self.forest.nodes[vertex];
            let (parent, stored) = (node.parent, node.amount);
            if parent == NONE {
                node.amount += amount;
                if stored <= T::ZERO && node.amount > T::ZERO {
                    self.enqueue(vertex);
                }
                return passed;
            }
            let sent = if passed < LONGEST_PUSH { amount.min(stored) } else { T::ZERO };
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

    /// Gives infinite labels to a tree that can reach no deficit, and returns its size.
    #[inline(always)]
    fn remove_tree(&mut self, root: usize) -> usize {
        let (mut vertex, mut size) = (root, 0);
        loop {
            let label = std::mem::replace(&mut self.labels[vertex], INFINITE);
            self.buckets[label as usize].size -= 1;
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
