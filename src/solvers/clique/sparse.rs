//! The search for graphs of low density, whose cliques are small. Nearly all of its nodes fall to
//! any bound, so it uses the cheapest, on one bit matrix that it never copies.
//!
//! Vertices are numbered heaviest first, and a clique is sought from its heaviest member. One bound
//! is the weight of the candidates. Another, which pays only where they are dense, is a greedy
//! colouring in which a class weighs as much as its first member. The third is Östergård's: the
//! vertices are taken lightest first, and each gets a ceiling on the cliques among it and those
//! taken before. Exact ceilings would be dear, so they rise in steps of the heaviest weight, each
//! of which is enough to spare a whole level of branching.
//!
//! P. R. J. Östergård, "A new algorithm for the maximum-weight clique problem", Nordic Journal of
//! Computing 8, 2001.

use super::matrix::{self, LINE, Line, Matrix};
use super::progress::Progress;
use crate::base::control::Halt;
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory;
use fearless_simd::{Level, dispatch};
use std::cmp::Reverse;

/// A larger clique shows a dense part, which needs stronger bounds.
const LARGEST_CLIQUE: usize = 18;
/// Below this density, the branches of a node cost less than a colouring that would spare them.
const COLOURING_FROM: f64 = 0.42;
/// So many branches show the density of the part being searched.
const SAMPLE: usize = 1 << 14;
/// A colouring that needs more classes is given up.
const MOST_CLASSES: usize = 24;

/// Says whether it proved the record the best; if not, it met a large clique or a part denser than
/// `densest`, or `go_on` said no. That is asked now and then, and may raise the record. Some weight
/// is positive.
pub(super) fn search<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    densest: f64,
    mut go_on: impl FnMut(&mut Progress<W>) -> Result<bool, Halt>,
    progress: &mut Progress<W>,
) -> Result<bool, Halt> {
    if progress.best.members.len() > LARGEST_CLIQUE {
        return Ok(false);
    }
    let mut search = Search::new(neighbours, weights, progress)?;
    let (level, mut ceiling) = (Level::new(), W::ZERO);
    for root in (0..weights.len()).rev() {
        if !go_on(progress)?
            || !dispatch!(level, _ => search.raise(&mut ceiling, root, densest, progress))?
        {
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
    /// None of its remaining candidates lies before this line.
    line: usize,
    /// Their weight, by `Search::scale`.
    rest: u64,
    /// At which `rest` the colouring is tried again.
    next_colouring: u64,
}

/// The latest branches, with the weight of the candidates before them and after.
#[derive(Default)]
struct Sample {
    branches: usize,
    before: u64,
    after: u64,
}

impl Sample {
    #[inline(always)]
    fn add(&mut self, before: u64, after: u64) {
        self.branches += 1;
        self.before = self.before.saturating_add(before);
        self.after = self.after.saturating_add(after);
    }

    /// Whether it is complete and shows more than this `density`. If complete, it starts anew.
    #[inline(always)]
    fn exceeds(&mut self, density: f64) -> bool {
        self.branches >= SAMPLE && {
            let Sample { before, after, .. } = std::mem::take(self);
            after as f64 > density * before as f64
        }
    }
}

struct Search<W> {
    names: Vec<u32>,
    weights: Vec<W>,
    /// No clique of a vertex and later ones is heavier.
    ceilings: Vec<W>,
    /// For each word of a set, its greatest weight, shifted right and rounded up.
    scale: Vec<Line>,
    shift: u32,
    /// The later neighbours of each vertex.
    later: Matrix,
    /// The remaining candidates of the open nodes.
    sets: Matrix,
    nodes: Vec<Node<W>>,
    sample: Sample,
    /// While colouring: the candidates, and the vertices that each class bars.
    list: Vec<u32>,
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
        let weights = memory::collect(names.iter().map(|&name| weights[name as usize]))?;
        let shift = (weights[0].into().ilog2() + 1).saturating_sub(31);
        let mut scale = memory::filled(later.width, Line::default())?;
        for (word, run) in scale.iter_mut().flat_map(|line| &mut line.0).zip(weights.chunks(64)) {
            *word = -(-run[0] >> shift).into() as u64;
        }
        Ok(Search {
            names,
            weights,
            ceilings: memory::filled(count, W::ZERO)?,
            scale,
            shift,
            later,
            sets: Matrix::new(LARGEST_CLIQUE + 1, count)?,
            sample: Sample::default(),
            nodes: memory::with_capacity(LARGEST_CLIQUE + 1)?,
            list: memory::filled(most + 3, 0)?,
            barred: Matrix::new(MOST_CLASSES, count)?,
        })
    }

    /// Raises `ceiling` until no clique that starts at `root` is heavier, or gives up.
    #[inline(always)]
    fn raise(
        &mut self,
        ceiling: &mut W,
        root: usize,
        densest: f64,
        progress: &mut Progress<W>,
    ) -> Result<bool, Halt> {
        progress.members.clear();
        let first = root / LINE;
        let (set, row) = (&mut self.sets.row_mut(0)[first..], &self.later.row(root)[first..]);
        let rest = matrix::intersect(set, row, row, &self.scale[first..]);
        let (mut vertex, mut rest, mut weight) = (root, rest, W::ZERO);
        loop {
            let depth = self.nodes.len();
            if depth == LARGEST_CLIQUE || self.sample.exceeds(densest) {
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
            // A root has so few branches that a colouring would cost more than it saves.
            let is_dense = |parent: &Node<W>| rest as f64 >= COLOURING_FROM * parent.rest as f64;
            let next_colouring = if self.nodes.last().is_some_and(is_dense) { rest } else { 0 };
            self.nodes.push(Node { weight, line: vertex / LINE, rest, next_colouring });
            loop {
                let Some(&Node { weight: above, .. }) = self.nodes.last() else { return Ok(true) };
                let mut steps = 0;
                let branch = self.next_branch(*ceiling - above, &mut steps);
                progress.go_on(steps)?;
                if let Some(branch) = branch {
                    ((vertex, rest), weight) = (branch, above);
                    break;
                }
                self.nodes.pop();
            }
        }
    }

    /// Takes the next candidate of the deepest node that may lead beyond `allowance`, and gives
    /// it with the weight of its own candidates, which it leaves in the next set.
    #[inline(always)]
    fn next_branch(&mut self, allowance: W, steps: &mut usize) -> Option<(usize, u64)> {
        let (set, child) = self.sets.two_rows(self.nodes.len() - 1);
        let (node, scale) = (self.nodes.last_mut()?, &self.scale[..set.len()]);
        let Node { mut line, mut rest, .. } = *node;
        let (mut ahead, mut occupied) = (line, 0u32);
        let scaled = |weight: W| (weight >> self.shift).into() as i64;
        let limit = scaled(allowance);
        while rest as i64 > limit {
            while occupied == 0 {
                (line, occupied) = (ahead, matrix::occupied(&set[ahead..]));
                ahead += 2;
            }
            let word = 8 * line + occupied.trailing_zeros() as usize;
            let (first, bits) = (word / 8, set[word / 8].0[word % 8]);
            let vertex = 64 * word + bits.trailing_zeros() as usize;
            if self.ceilings[vertex] <= allowance {
                break;
            }
            if rest <= node.next_colouring {
                let count = matrix::list(set, first, &mut self.list);
                *steps += count * (set.len() - first + 4);
                if !may_exceed(
                    &self.list[..count],
                    allowance,
                    &self.later,
                    &self.weights,
                    &mut self.barred,
                ) {
                    break;
                }
                node.next_colouring = rest - rest / 6;
            }
            set[first].0[word % 8] = bits & (bits - 1);
            occupied &= occupied - u32::from(bits & (bits - 1) == 0);
            rest -= scale[first].0[word % 8];
            *steps += set.len() - first + 8;
            let row = &self.later.row(vertex)[..set.len()];
            let around = matrix::intersect(
                &mut child[first..],
                &set[first..],
                &row[first..],
                &scale[first..],
            );
            self.sample.add(rest, around);
            if around as i64 > scaled(allowance - self.weights[vertex]) {
                (node.line, node.rest) = (first, rest);
                return Some((vertex, around));
            }
        }
        None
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
