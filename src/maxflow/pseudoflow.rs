//! Hochbaum's pseudoflow method, highest label first: the choice for networks in general.
//!
//! The vertices form a forest in which only roots have an excess or a deficit. A tree whose root
//! has an excess looks for an edge with room to a vertex labelled one lower, hangs itself from
//! that edge, and pushes the excess to the other root, splitting wherever an edge is too narrow.
//! Labels are lower bounds on the distance to a deficit, and never fall going down a tree.
//!
//! D. S. Hochbaum, "The pseudoflow algorithm: a new algorithm for the maximum-flow problem",
//! Operations Research 56, 2008. B. G. Chandran and D. S. Hochbaum, "A computational study of the
//! pseudoflow and push-relabel algorithms for the maximum flow problem", ibid. 57, 2009.

use super::forest::Forest;
use super::residual::{Edge, Residual};
use crate::control::{Control, Halt};
use crate::graph::NONE;
use crate::integer::Int;
use crate::memory;
use std::hint::select_unpredictable;

/// The label of a vertex that is known to reach no deficit.
const DEAD: u32 = u32::MAX - 1;

/// A push stops after this many edges and splits the tree there. Where capacities are wide,
/// nothing else splits it, and its paths grow into long snakes that every push must follow.
const LONGEST_PUSH: usize = 100;

/// Exact labels slow this method down on most networks, but shorten the long climbs of
/// time-expanded ones. So the first global relabelling waits for this many passes' worth of
/// scanning, and later ones for a quarter of that.
const PASSES_BEFORE_RELABELLING: usize = 24;

/// Moves flow until no excess can reach a deficit.
pub(super) fn run<T: Int>(residual: &mut Residual<T>, control: &mut Control) -> Result<(), Halt> {
    let pass = 4 * residual.vertex_count() + residual.edges.len();
    run_relabelling_after(PASSES_BEFORE_RELABELLING * pass, residual, control)
}

pub(super) fn run_relabelling_after<T: Int>(
    mut steps: usize,
    residual: &mut Residual<T>,
    control: &mut Control,
) -> Result<(), Halt> {
    let mut method = Pseudoflow::new(residual)?;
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
            // A retired tree may come back to life; a growing period still ensures an end.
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
    fn new(residual: &'a mut Residual<T>) -> Result<Self, Halt> {
        let count = residual.vertex_count();
        let mut method = Pseudoflow {
            forest: Forest::new(residual)?,
            labels: memory::collect(residual.excess.iter().map(|&e| u32::from(e > T::ZERO)))?,
            levels: memory::with_capacity(count + 2)?,
            highest: 0,
            scratch: memory::with_capacity(count)?,
            scanned: 0,
            residual,
        };
        method.levels.resize(2, EMPTY_LEVEL);
        (0..count).for_each(|vertex| method.enter_level(vertex));
        Ok(method)
    }

    fn enter_level(&mut self, vertex: usize) {
        self.levels[self.labels[vertex] as usize].size += 1;
        if self.residual.excess[vertex] > T::ZERO {
            self.enqueue(vertex);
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
        let mut vertex = root;
        loop {
            if let Some(edge) = self.find_merger(vertex, label, control)? {
                let excess = self.forest.nodes[root].amount;
                let turned = self.forest.hang(vertex, edge, self.residual);
                let pushes = self.push(root, excess);
                return control.go_on(turned + pushes);
            }
            let mut child = self.forest.first_child(vertex);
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
        let untried = &self.residual.edges[*current as usize..self.residual.range(vertex).end];
        let found = untried.iter().position(|edge| {
            let head_label = self.labels[edge.head as usize];
            select_unpredictable(edge.room > T::ZERO, head_label, DEAD) == label.wrapping_sub(1)
        });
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
        self.highest = 0;
        self.levels.clear();
        self.levels.push(EMPTY_LEVEL);
        self.scratch.clear();
        for (vertex, &excess) in self.residual.excess.iter().enumerate() {
            self.labels[vertex] = if excess < T::ZERO { 0 } else { DEAD };
            self.scratch.extend((excess < T::ZERO).then_some(vertex as u32));
        }
        let mut scanned = 0;
        while let Some(&vertex) = self.scratch.get(scanned) {
            scanned += 1;
            let vertex = vertex as usize;
            let label = self.labels[vertex];
            self.levels.resize(label as usize + 1, EMPTY_LEVEL);
            self.enter_level(vertex);
            let edges = &self.residual.edges;
            control.go_on(self.residual.range(vertex).len() + 1)?;
            for &Edge { head, twin, .. } in &edges[self.residual.range(vertex)] {
                if self.labels[head as usize] == DEAD && edges[twin as usize].room > T::ZERO {
                    self.labels[head as usize] = label + 1;
                    self.scratch.push(head);
                }
            }
        }
        Ok(())
    }
}
