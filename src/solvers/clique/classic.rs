//! The classic engine: Östergård's method, with the vertex order that makes it pick GLPK's clique.
//!
//! It solves the graphs on the first 1, 2, ... positions in turn, and bounds each search by the
//! optima of the earlier ones. It is quick on small or sparse graphs.
//!
//! P. R. J. Östergård, "A new algorithm for the maximum-weight clique problem", Nordic Journal
//! of Computing 8, 2001.

use super::solution::Clique;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

/// A graph gets an adjacency matrix if that takes at most this many bits an edge or vertex.
const MATRIX_BITS_PER_ITEM: usize = 512;

pub(super) fn search<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    best: &mut Clique,
    control: &mut Control,
) -> Result<(), Halt> {
    let vertex_at = order(neighbours, weights, control)?;
    let mut method = Ostergard {
        earlier: Earlier::new(neighbours, &vertex_at, control)?,
        weights: memory::collect(vertex_at.iter().map(|&vertex| weights[vertex as usize]))?,
        best_within: memory::with_capacity(weights.len())?,
        incumbent: W::ZERO,
        incumbent_members: Vec::new(),
        stack: Vec::new(),
        candidates: Vec::new(),
    };
    let vertex = |&position: &u32| vertex_at[position as usize];
    for position in 0..weights.len() {
        let outcome = method.solve_level(position, control);
        best.improve(
            method.incumbent.into(),
            method.incumbent_members.iter().map(vertex),
            control,
        )?;
        outcome?;
        if let Some(on_level) = &mut control.on_level {
            on_level(position + 1, method.incumbent.into());
        }
    }
    Ok(best.replace(
        method.incumbent.into(),
        method.incumbent_members.iter().map(vertex),
        control,
    )?)
}

/// The vertex at each position. The last is the heaviest, then the one with the heaviest
/// neighbourhood, then the lowest-numbered; and so on among those that remain.
fn order<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    control: &mut Control,
) -> Result<Vec<u32>, Halt> {
    let count = weights.len();
    let mut neighbourhood: Vec<W> = memory::with_capacity(count)?;
    for vertex in 0..count {
        neighbourhood
            .push(neighbours.of(vertex).iter().map(|&other| weights[other as usize]).sum());
        control.go_on(neighbours.of(vertex).len() + 1)?;
    }
    let keys =
        (0..count).map(|vertex| (weights[vertex], neighbourhood[vertex], Reverse(vertex as u32)));
    let mut heap = BinaryHeap::from(memory::collect(keys)?);
    let mut vertex_at = memory::with_capacity(count)?;
    // Keys only fall, so one need not be corrected until it comes to the top.
    while let Some(mut top) = heap.peek_mut() {
        let (weight, noted, Reverse(vertex)) = *top;
        control.go_on(8)?;
        if noted != neighbourhood[vertex as usize] {
            top.1 = neighbourhood[vertex as usize];
            continue;
        }
        PeekMut::pop(top);
        vertex_at.push(vertex);
        neighbours
            .of(vertex as usize)
            .iter()
            .for_each(|&other| neighbourhood[other as usize] -= weight);
        control.go_on(neighbours.of(vertex as usize).len())?;
    }
    vertex_at.reverse();
    Ok(vertex_at)
}

/// For each position, the adjacent positions before it.
struct Earlier {
    /// In increasing order.
    lists: Adjacency<u32>,
    /// The same as rows of `row_words` words; empty if the graph is too sparse for that.
    matrix: Vec<u64>,
    row_words: usize,
}

impl Earlier {
    fn new(
        neighbours: &Adjacency<u32>,
        vertex_at: &[u32],
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let count = vertex_at.len();
        let mut position_of = memory::filled(count, NONE)?;
        let mut starts = memory::filled(count + 1, 0)?;
        let mut total = 0;
        for (position, &vertex) in vertex_at.iter().enumerate() {
            let neighbourhood = neighbours.of(vertex as usize);
            position_of[vertex as usize] = position as u32;
            starts[position + 1] = total;
            total +=
                neighbourhood.iter().filter(|&&other| position_of[other as usize] != NONE).count()
                    as u32;
            control.go_on(neighbourhood.len() + 1)?;
        }
        let mut items = memory::filled(total as usize, 0)?;
        let dense = count.saturating_mul(count) / MATRIX_BITS_PER_ITEM <= items.len() + count;
        let row_words = if dense { count.div_ceil(64) } else { 0 };
        let mut matrix = memory::filled(count * row_words, 0)?;
        for (position, &vertex) in vertex_at.iter().enumerate() {
            let neighbourhood = neighbours.of(vertex as usize);
            let positions = neighbourhood.iter().map(|&other| position_of[other as usize] as usize);
            for later in positions.filter(|&other| other > position) {
                items[starts[later + 1] as usize] = position as u32;
                starts[later + 1] += 1;
                if dense {
                    matrix[later * row_words + position / 64] |= 1 << (position % 64);
                }
            }
            control.go_on(neighbourhood.len() + 1)?;
        }
        Ok(Earlier { lists: Adjacency { starts, items }, matrix, row_words })
    }

    /// Copies the `candidates` adjacent to `position` into `kept`. Returns their number, and
    /// the steps taken.
    #[inline]
    fn select(&self, position: usize, candidates: &[u32], kept: &mut [u32]) -> (usize, usize) {
        let mut count = 0;
        if self.row_words > 0 {
            let row = &self.matrix[position * self.row_words..][..self.row_words];
            for &candidate in candidates {
                kept[count] = candidate;
                count += (row[candidate as usize / 64] >> (candidate % 64)) as usize & 1;
            }
            return (count, candidates.len() / 2);
        }
        let list = self.lists.of(position);
        let (short, long) =
            if list.len() < candidates.len() { (list, candidates) } else { (candidates, list) };
        for &item in short {
            kept[count] = item;
            count += usize::from(long.binary_search(&item).is_ok());
        }
        (count, 4 * short.len())
    }
}

/// A member of the current clique, and the candidates for the next.
#[derive(Clone, Copy)]
struct Frame<W> {
    member: u32,
    /// The weight of the clique up to this member.
    weight: W,
    /// The untried candidates are `candidates[start..end]`, and weigh `untried` together.
    start: usize,
    end: usize,
    untried: W,
}

/// Vertices are named by their positions throughout.
struct Ostergard<W> {
    earlier: Earlier,
    weights: Vec<W>,
    /// The optimum of the graph up to each finished position.
    best_within: Vec<W>,
    incumbent: W,
    incumbent_members: Vec<u32>,
    stack: Vec<Frame<W>>,
    candidates: Vec<u32>,
}

impl<W: Int> Ostergard<W> {
    /// Searches the cliques whose highest position is `top`.
    fn solve_level(&mut self, top: usize, control: &mut Control) -> Result<(), Halt> {
        let upper_bound = self.incumbent + self.weights[top];
        let count = self.earlier.lists.of(top).len();
        self.reserve(count)?;
        self.candidates[..count].copy_from_slice(self.earlier.lists.of(top));
        self.stack.clear();
        self.enter(top, self.weights[top], 0, count)?;
        control.go_on(count + 1)?;
        while self.incumbent < upper_bound
            && let Some(frame) = self.stack.last_mut()
        {
            // A frame without candidates fails this test too: `incumbent` is at least its weight.
            if frame.weight + frame.untried <= self.incumbent {
                self.stack.pop();
                continue;
            }
            frame.end -= 1;
            let next = self.candidates[frame.end] as usize;
            if frame.weight + self.best_within[next] <= self.incumbent {
                self.stack.pop();
                continue;
            }
            frame.untried -= self.weights[next];
            let Frame { weight, start, end, .. } = *frame;
            self.reserve(2 * end - start)?;
            let (used, free) = self.candidates.split_at_mut(end);
            let (count, steps) = self.earlier.select(next, &used[start..], free);
            self.enter(next, weight + self.weights[next], end, end + count)?;
            control.go_on(steps + 6)?;
        }
        self.best_within.push(self.incumbent);
        Ok(())
    }

    /// Adds `member` to the clique, leaving `candidates[start..end]`.
    #[inline]
    fn enter(&mut self, member: usize, weight: W, start: usize, end: usize) -> Result<(), Halt> {
        let untried = self.candidates[start..end].iter().map(|&c| self.weights[c as usize]).sum();
        if weight + untried > self.incumbent {
            let frame = Frame { member: member as u32, weight, start, end, untried };
            memory::push(&mut self.stack, frame)?;
            if start == end {
                self.incumbent = weight;
                self.incumbent_members.clear();
                self.incumbent_members
                    .try_reserve(self.stack.len())
                    .map_err(|_| Halt::OutOfMemory)?;
                self.incumbent_members.extend(self.stack.iter().map(|frame| frame.member));
            }
        }
        Ok(())
    }

    #[inline]
    fn reserve(&mut self, len: usize) -> Result<(), memory::OutOfMemory> {
        if self.candidates.len() < len {
            let len = (2 * len).max(256);
            self.candidates.try_reserve_exact(len - self.candidates.len())?;
            self.candidates.resize(len, 0);
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::engine::Engine;
    use crate::solvers::clique::neighbours;

    #[test]
    fn only_small_or_dense_graphs_get_a_matrix() {
        let control = &mut Control::new(Engine::Classic);
        for (count, degree, has_matrix) in [(100, 1, true), (3000, 1, false), (3000, 8, true)] {
            let edges = (0..count * degree).map(|at| (at % count, (at + 1 + at / count) % count));
            let neighbours = neighbours::of(count, edges, control).unwrap();
            let order = Vec::from_iter(0..count as u32);
            let earlier = Earlier::new(&neighbours, &order, control).unwrap();
            assert_eq!(
                !earlier.matrix.is_empty(),
                has_matrix,
                "{count} vertices of degree {degree}"
            );
        }
    }
}
