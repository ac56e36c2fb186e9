//! The search for graphs of low density, whose cliques are small. Nearly all of its nodes fall to
//! any bound, so it uses the two cheapest, on one bit matrix that it never copies.
//!
//! Vertices are numbered heaviest first, and a clique is sought from its heaviest member. One
//! bound is a greedy colouring in which a class weighs as much as its first member. The other is
//! Östergård's: the vertices are taken lightest first, and each gets a ceiling on the cliques among
//! it and those taken before. Exact ceilings would be dear, so they rise in steps of the heaviest
//! weight, each of which is enough to spare a whole level of branching.
//!
//! P. R. J. Östergård, "A new algorithm for the maximum-weight clique problem", Nordic Journal of
//! Computing 8, 2001.

use super::matrix::{self, LINE, Matrix};
use super::progress::Progress;
use crate::control::Halt;
use crate::graph::Adjacency;
use crate::integer::Int;
use crate::memory;
use fearless_simd::{Level, dispatch};
use std::cmp::Reverse;

/// A larger clique shows a dense part, which needs stronger bounds.
const LARGEST_CLIQUE: usize = 18;
/// A colouring that needs more classes is given up.
const MOST_CLASSES: usize = 24;

/// Says whether it proved the record the best; if not, the graph does not suit it. It calls
/// `improve` now and then, to look for a better record. Some weight is positive.
pub(super) fn search<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    mut improve: impl FnMut(&mut Progress<W>) -> Result<(), Halt>,
    progress: &mut Progress<W>,
) -> Result<bool, Halt> {
    improve(progress)?;
    if progress.best.members.len() > LARGEST_CLIQUE {
        return Ok(false);
    }
    let mut search = Search::new(neighbours, weights, progress)?;
    let (level, mut ceiling) = (Level::new(), W::ZERO);
    for root in (0..weights.len()).rev() {
        improve(progress)?;
        if !dispatch!(level, _ => search.raise(&mut ceiling, root, progress))? {
            return Ok(false);
        }
        search.ceilings[root] = ceiling;
    }
    Ok(true)
}

/// An open node of the search tree.
#[derive(Clone, Copy)]
struct Node<W> {
    /// Of the clique so far.
    weight: W,
    /// The place of its next candidate in `Search::lists`, and the end of them.
    next: usize,
    end: usize,
    /// From which place on the colouring is tried again.
    next_colouring: usize,
}

struct Search<W> {
    names: Vec<u32>,
    weights: Vec<W>,
    /// No clique of a vertex and later ones is heavier.
    ceilings: Vec<W>,
    /// The later neighbours of each vertex.
    later: Matrix,
    /// The candidates of the open nodes, as sets and as lists.
    sets: Matrix,
    lists: Vec<u32>,
    nodes: Vec<Node<W>>,
    /// While colouring: the vertices that each class bars.
    barred: Matrix,
}

impl<W: Int> Search<W> {
    fn new(
        neighbours: &Adjacency<u32>,
        weights: &[W],
        progress: &mut Progress<W>,
    ) -> Result<Self, Halt> {
        let count = weights.len();
        let degree = |vertex: u32| neighbours.of(vertex as usize).len();
        let mut names = memory::collect(0..count as u32)?;
        names.sort_unstable_by_key(|&name| (Reverse(weights[name as usize]), degree(name), name));
        let mut number_of = memory::filled(count, 0)?;
        (0..count).for_each(|number| number_of[names[number] as usize] = number);
        let mut later = Matrix::new(count, count)?;
        for (number, &name) in names.iter().enumerate() {
            progress.control.go_on(degree(name) + 1)?;
            let row = later.row_mut(number);
            for &other in neighbours.of(name as usize) {
                let other = number_of[other as usize];
                row[other / LINE].0[other % LINE / 64] |= u64::from(other > number) << (other % 64);
            }
        }
        let most = names.iter().map(|&name| degree(name)).fold(0, usize::max);
        Ok(Search {
            weights: memory::collect(names.iter().map(|&name| weights[name as usize]))?,
            names,
            ceilings: memory::filled(count, W::ZERO)?,
            later,
            sets: Matrix::new(LARGEST_CLIQUE + 1, count)?,
            lists: memory::filled(LARGEST_CLIQUE * most + 3, 0)?,
            nodes: memory::with_capacity(LARGEST_CLIQUE + 1)?,
            barred: Matrix::new(MOST_CLASSES, count)?,
        })
    }

    /// Raises `ceiling` until no clique that starts at `root` is heavier, or gives up.
    #[inline(always)]
    fn raise(
        &mut self,
        ceiling: &mut W,
        root: usize,
        progress: &mut Progress<W>,
    ) -> Result<bool, Halt> {
        self.sets.row_mut(0).fill(matrix::Line([u64::MAX; 8]));
        progress.members.clear();
        let (mut vertex, mut weight) = (root, W::ZERO);
        loop {
            let depth = self.nodes.len();
            if depth == LARGEST_CLIQUE {
                return Ok(false);
            }
            weight += self.weights[vertex];
            progress.members.truncate(depth);
            progress.members.push(self.names[vertex]);
            if weight > *ceiling {
                progress.reach(weight)?;
                let step = self.weights[0];
                *ceiling = progress.record - (progress.record - weight) / step * step;
            }
            let first = vertex / LINE;
            let (parent, set) = self.sets.two_rows(depth);
            matrix::combine(&mut set[first..], &parent[first..], |_, parent| parent);
            matrix::combine(&mut set[first..], &self.later.row(vertex)[first..], |set, row| {
                set & row
            });
            let next = self.nodes.last().map_or(0, |node| node.end);
            let count = matrix::list(set, first, &mut self.lists[next..]);
            progress.go_on((count + 4) * (set.len() - first + 4))?;
            // A root has so few branches that a colouring would cost more than it saves.
            let next_colouring = if depth == 0 { usize::MAX } else { next };
            self.nodes.push(Node { weight, next, end: next + count, next_colouring });
            loop {
                let Some(&node) = self.nodes.last() else { return Ok(true) };
                if let Some(branch) = self.next_branch(*ceiling - node.weight) {
                    (vertex, weight) = (branch, node.weight);
                    break;
                }
                self.nodes.pop();
            }
        }
    }

    /// Takes the next candidate of the deepest node, unless they cannot exceed `allowance`.
    #[inline(always)]
    fn next_branch(&mut self, allowance: W) -> Option<usize> {
        let node = self.nodes.last_mut()?;
        let candidates = &self.lists[node.next..node.end];
        let vertex = *candidates.first()? as usize;
        if self.ceilings[vertex] <= allowance {
            return None;
        }
        if node.next >= node.next_colouring {
            if !may_exceed(candidates, allowance, &self.later, &self.weights, &mut self.barred) {
                return None;
            }
            node.next_colouring = node.next + candidates.len() / 8 + 1;
        }
        node.next += 1;
        Some(vertex)
    }
}

/// Whether a colouring of the `candidates` leaves room for a clique heavier than `allowance`.
#[inline(always)]
fn may_exceed<W: Int>(
    candidates: &[u32],
    mut allowance: W,
    later: &Matrix,
    weights: &[W],
    barred: &mut Matrix,
) -> bool {
    let (width, later, barred) = (later.width, &later.lines[..], &mut barred.lines[..]);
    let mut classes = 0;
    let mut rest: W = candidates.iter().map(|&vertex| weights[vertex as usize]).sum();
    for &vertex in candidates {
        let vertex = vertex as usize;
        if rest <= allowance {
            return false;
        }
        rest -= weights[vertex];
        let (first, mut closed) = (vertex / LINE, 0u32);
        for class in (0..classes).rev() {
            closed = 2 * closed + u32::from(barred[class * width + first].contains(vertex));
        }
        let class = closed.trailing_ones() as usize;
        let row = &later[vertex * width..][first..width];
        let barred = &mut barred[class * width..][first..width];
        if class < classes {
            matrix::combine(barred, row, |barred, row| barred | row);
            continue;
        }
        allowance -= weights[vertex];
        classes += 1;
        if allowance < W::ZERO || classes == MOST_CLASSES {
            return true;
        }
        matrix::combine(barred, row, |_, row| row);
    }
    false
}
