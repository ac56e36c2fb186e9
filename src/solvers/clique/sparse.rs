//! The search for graphs of low density, whose cliques are small. Almost any bound prunes nearly
//! all of their nodes, so it wins by using the cheapest, on one bit matrix that it never copies.
//!
//! Vertices are numbered heaviest first, and a clique is sought from its heaviest member, the root.
//! One bound is the weight of the candidates. Another, which pays only where they are dense, is a
//! greedy colouring in which a class weighs as much as its first member. The third is Östergård's
//! Russian-doll bound: roots are taken lightest first, and each gets a bound on the cliques among
//! itself and the roots before it. Exact values would be costly, so these bounds rise in steps of
//! the heaviest weight, each of which saves a whole level of branching.
//!
//! P. R. J. Östergård, "A new algorithm for the maximum-weight clique problem", Nordic Journal of
//! Computing 8, 2001.

use super::matrix::{self, LINE, Line, Matrix};
use super::state::SearchState;
use crate::base::control::Halt;
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory;
use crate::base::plan::Turn;
use fearless_simd::{Level, dispatch};
use std::cmp::Reverse;

/// Below this density, the branches of a node cost less than a colouring that would spare them.
const COLOURING_FROM: f64 = 0.42;
/// The density of the part being searched is estimated from this many branches.
const SAMPLE: usize = 1 << 14;
/// A colouring that needs more classes is given up.
const MOST_CLASSES: usize = 24;

/// The search hands over when it meets a clique of this size, or a part denser than this.
#[derive(Clone, Copy)]
pub(super) struct Limits {
    pub clique: usize,
    pub density: f64,
}

impl Limits {
    pub const NONE: Limits = Limits { clique: usize::MAX, density: f64::INFINITY };
}

/// Calls `should_go_on` before each root. That may improve the incumbent, and makes the search
/// hand over by returning `false`. Some weight is positive.
pub(super) fn search<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    limits: Limits,
    mut should_go_on: impl FnMut(&mut SearchState<W>) -> Result<bool, Halt>,
    state: &mut SearchState<W>,
) -> Result<Turn<()>, Halt> {
    if !should_go_on(state)? || state.best.members.len() > limits.clique {
        return Ok(Turn::Declined);
    }
    let mut search = RussianDollSearch::new(neighbours, weights, limits.clique, state)?;
    let (level, mut bound) = (Level::new(), W::ZERO);
    for root in (0..weights.len()).rev() {
        if !should_go_on(state)?
            || !dispatch!(level, _ => search.raise_bound(&mut bound, root, limits, state))?
        {
            return Ok(Turn::HandedOver);
        }
        debug_assert!(bound <= state.incumbent, "the last bound proves the incumbent optimal");
        search.bounds[root] = bound;
    }
    Ok(Turn::Solved(()))
}

/// An open node of the search tree.
#[derive(Clone, Copy)]
struct Node<W> {
    /// The weight of the current clique.
    weight: W,
    /// None of its remaining candidates lies before this line.
    line: usize,
    /// An upper bound on their weight, in the units of `RussianDollSearch::scale`.
    remaining: u64,
    /// The colouring is tried again when `remaining` has fallen to this.
    next_colouring: u64,
}

/// The latest branches, with the weight of the candidates before them and after.
#[derive(Default)]
struct DensitySample {
    branches: usize,
    before: u64,
    after: u64,
}

impl DensitySample {
    #[inline(always)]
    fn add(&mut self, before: u64, after: u64) {
        self.branches += 1;
        self.before = self.before.saturating_add(before);
        self.after = self.after.saturating_add(after);
    }

    /// Whether the sample is complete and shows more than this `density`. A complete one is reset.
    #[inline(always)]
    fn exceeds(&mut self, density: f64) -> bool {
        self.branches >= SAMPLE && {
            let DensitySample { before, after, .. } = std::mem::take(self);
            after as f64 > density * before as f64
        }
    }
}

struct RussianDollSearch<W> {
    ids: Vec<u32>,
    weights: Vec<W>,
    /// No clique of a vertex and later ones is heavier.
    bounds: Vec<W>,
    /// For each word of a set, its greatest weight, shifted right and rounded up.
    scale: Vec<Line>,
    shift: u32,
    /// The later neighbours of each vertex.
    later: Matrix,
    /// The remaining candidates of the open nodes.
    sets: Matrix,
    nodes: Vec<Node<W>>,
    sample: DensitySample,
    /// While colouring: the candidates, and for each class the vertices adjacent to a member.
    list: Vec<u32>,
    excluded: Matrix,
}

impl<W: Int> RussianDollSearch<W> {
    fn new(
        neighbours: &Adjacency<u32>,
        weights: &[W],
        largest_clique: usize,
        state: &mut SearchState<W>,
    ) -> Result<Self, Halt> {
        let count = weights.len();
        let degree = |vertex: u32| neighbours.of(vertex as usize).len();
        let mut ids = memory::collect(0..count as u32)?;
        ids.sort_unstable_by_key(|&id| (Reverse(weights[id as usize]), degree(id), id));
        let mut number_of = memory::filled(count, 0)?;
        (0..count).for_each(|number| number_of[ids[number] as usize] = number);
        let mut later = Matrix::new(count, count)?;
        for (number, &id) in ids.iter().enumerate() {
            state.control.go_on(degree(id) + 1)?;
            let row = later.row_mut(number);
            for &other in neighbours.of(id as usize) {
                let other = number_of[other as usize];
                row[other / LINE].0[other % LINE / 64] |= u64::from(other > number) << (other % 64);
            }
        }
        let most = ids.iter().map(|&id| degree(id)).fold(0, usize::max);
        let weights = memory::collect(ids.iter().map(|&id| weights[id as usize]))?;
        let deepest = largest_clique.min(most + 1);
        // Scaled weights are at most 2^31, as `matrix::intersect` requires. There are fewer than 2^27
        // vertices, so the scaled weight of any set, and any gap, fits an `i64`.
        let shift = (weights[0].into().ilog2() + 1).saturating_sub(31);
        let mut scale = memory::filled(later.width, Line::default())?;
        for (word, run) in scale.iter_mut().flat_map(|line| &mut line.0).zip(weights.chunks(64)) {
            *word = -(-run[0] >> shift).into() as u64;
        }
        Ok(RussianDollSearch {
            ids,
            weights,
            bounds: memory::filled(count, W::ZERO)?,
            scale,
            shift,
            later,
            sets: Matrix::new(deepest + 1, count)?,
            sample: DensitySample::default(),
            nodes: memory::with_capacity(deepest + 1)?,
            list: memory::filled(most + 3, 0)?,
            excluded: Matrix::new(MOST_CLASSES, count)?,
        })
    }

    /// Raises `bound` until no clique that starts at `root` is heavier. Returns `false` if it meets
    /// one of the `limits` first.
    #[inline(always)]
    fn raise_bound(
        &mut self,
        bound: &mut W,
        root: usize,
        limits: Limits,
        state: &mut SearchState<W>,
    ) -> Result<bool, Halt> {
        state.members.clear();
        let first = root / LINE;
        let (set, row) = (&mut self.sets.row_mut(0)[first..], &self.later.row(root)[first..]);
        let remaining = matrix::intersect(set, row, row, &self.scale[first..]);
        let (mut vertex, mut remaining, mut weight) = (root, remaining, W::ZERO);
        loop {
            let depth = self.nodes.len();
            if depth == limits.clique || self.sample.exceeds(limits.density) {
                return Ok(false);
            }
            weight += self.weights[vertex];
            state.members.truncate(depth);
            state.members.push(self.ids[vertex]);
            if weight > *bound {
                state.update_incumbent(weight)?;
                let step = self.weights[0];
                *bound = state.incumbent - (state.incumbent - weight) / step * step;
            }
            // A root has so few branches that a colouring would cost more than it saves.
            let is_dense =
                |parent: &Node<W>| remaining as f64 >= COLOURING_FROM * parent.remaining as f64;
            let next_colouring =
                if self.nodes.last().is_some_and(is_dense) { remaining } else { 0 };
            self.nodes.push(Node { weight, line: vertex / LINE, remaining, next_colouring });
            loop {
                let Some(&Node { weight: above, .. }) = self.nodes.last() else { return Ok(true) };
                let mut steps = 0;
                let branch = self.next_branch(*bound - above, &mut steps);
                state.go_on(steps)?;
                if let Some(branch) = branch {
                    ((vertex, remaining), weight) = (branch, above);
                    break;
                }
                self.nodes.pop();
            }
        }
    }

    /// Takes the next candidate of the deepest node that may add more than `gap` to the clique.
    /// Returns it with the weight of its own candidates, which it leaves in the next row of `sets`.
    #[inline(always)]
    fn next_branch(&mut self, gap: W, steps: &mut usize) -> Option<(usize, u64)> {
        let (set, child) = self.sets.two_rows(self.nodes.len() - 1);
        let (node, scale) = (self.nodes.last_mut()?, &self.scale[..set.len()]);
        let Node { mut line, mut remaining, .. } = *node;
        let (mut ahead, mut occupied) = (line, 0u32);
        // Candidates are rounded up and the gap down, so rounding never prunes a heavier clique.
        let scaled = |weight: W| (weight >> self.shift).into() as i64;
        let limit = scaled(gap);
        while remaining as i64 > limit {
            while occupied == 0 {
                (line, occupied) = (ahead, matrix::occupied(&set[ahead..]));
                ahead += 2;
            }
            let word = 8 * line + occupied.trailing_zeros() as usize;
            let (first, bits) = (word / 8, set[word / 8].0[word % 8]);
            let vertex = 64 * word + bits.trailing_zeros() as usize;
            if self.bounds[vertex] <= gap {
                break;
            }
            if remaining <= node.next_colouring {
                let count = matrix::list(set, first, &mut self.list);
                *steps += count * (set.len() - first + 4);
                if !may_exceed(
                    &self.list[..count],
                    gap,
                    &self.later,
                    &self.weights,
                    &mut self.excluded,
                ) {
                    break;
                }
                node.next_colouring = remaining - remaining / 6;
            }
            set[first].0[word % 8] = bits & (bits - 1);
            occupied &= occupied - u32::from(bits & (bits - 1) == 0);
            remaining -= scale[first].0[word % 8];
            *steps += set.len() - first + 8;
            let row = &self.later.row(vertex)[..set.len()];
            let child_weight = matrix::intersect(
                &mut child[first..],
                &set[first..],
                &row[first..],
                &scale[first..],
            );
            self.sample.add(remaining, child_weight);
            if child_weight as i64 > scaled(gap - self.weights[vertex]) {
                (node.line, node.remaining) = (first, remaining);
                return Some((vertex, child_weight));
            }
        }
        None
    }
}

/// Whether the colouring bound of the `candidates` exceeds `gap`.
#[inline(always)]
fn may_exceed<W: Int>(
    candidates: &[u32],
    mut gap: W,
    later: &Matrix,
    weights: &[W],
    excluded: &mut Matrix,
) -> bool {
    let (width, later, excluded) = (later.width, &later.lines[..], &mut excluded.lines[..]);
    let mut classes = 0;
    let mut remaining: W = candidates.iter().map(|&vertex| weights[vertex as usize]).sum();
    for &vertex in candidates {
        let vertex = vertex as usize;
        if remaining <= gap {
            return false;
        }
        remaining -= weights[vertex];
        let (first, mut closed) = (vertex / LINE, 0u32);
        for class in (0..classes).rev() {
            closed = 2 * closed + u32::from(excluded[class * width + first].contains(vertex));
        }
        let class = closed.trailing_ones() as usize;
        let row = &later[vertex * width..][first..width];
        let excluded = &mut excluded[class * width..][first..width];
        if class < classes {
            matrix::combine(excluded, row, |excluded, row| excluded | row);
            continue;
        }
        gap -= weights[vertex];
        classes += 1;
        if gap < W::ZERO || classes == MOST_CLASSES {
            return true;
        }
        matrix::combine(excluded, row, |_, row| row);
    }
    false
}
