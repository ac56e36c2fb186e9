//! The residual network of one phase. Each edge has one residual arc each way: its cheapest.
//!
//! A reduced cost `r` becomes the length `floor(r / epsilon) + 1`, so the phase runs on 32 bits
//! however wide the costs are. A piece's lengths in its two directions add up to 1.

use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory;
use crate::solvers::mincost::standard_form::{ResidualArc, StandardForm};
use std::ops::Range;

/// The length of an arc that has no residual capacity.
pub(super) const CLOSED: i32 = 1 << 30;
/// Longer arcs are cut to this length. That changes nothing while labels differ by less.
pub(super) const LONGEST: i32 = 1 << 26;

/// In `Arc::piece`: the arc runs from the higher end of its edge.
const DOWNWARDS: u32 = 1;
/// In `Arc::piece`: the piece is neither empty nor full, so the reverse arc is on it too.
const SHARED: u32 = 1 << 31;

#[derive(Clone, Copy, Default)]
pub(super) struct Arc<T> {
    pub head: u32,
    pub length: i32,
    /// The length of the reverse arc, which saves a backward search a cache miss.
    pub back: i32,
    pub reverse: u32,
    /// Twice the number of the piece, and the two flags.
    piece: u32,
    pub capacity: T,
}

#[derive(Clone, Copy)]
struct Piece<T> {
    /// Four times the upward length, plus 2 on the first piece of an edge and 1 on the last.
    code: i32,
    capacity: T,
}

impl<T: Int> Piece<T> {
    /// Whether no piece follows in this direction, which is 0 or `DOWNWARDS`.
    fn is_last(self, direction: u32) -> bool {
        self.code >> direction & 1 == 1
    }

    fn length(self, direction: u32) -> i32 {
        if direction == DOWNWARDS { 1 - (self.code >> 2) } else { self.code >> 2 }
    }
}

pub(super) struct Residual<T> {
    starts: Vec<u32>,
    pub arcs: Vec<Arc<T>>,
    pieces: Vec<Piece<T>>,
    /// The problem's arc for each piece, crossed upwards.
    origins: Vec<ResidualArc>,
}

impl<T: Int> Residual<T> {
    /// `rounded_cost` gives an arc's reduced cost over epsilon, rounded down, or `None` to leave the
    /// arc out. Those of negative reduced cost start full, and the others empty.
    pub fn new(
        problem: &StandardForm,
        all_pieces: &[ResidualArc],
        mut rounded_cost: impl FnMut(usize) -> Option<i32>,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        // Counting two places ahead lets the fill cursors end as the starts.
        let mut starts = memory::filled(problem.vertex_count() + 2, 0u32)?;
        let mut pieces: Vec<Piece<T>> = memory::with_capacity(all_pieces.len())?;
        let mut origins = memory::with_capacity(all_pieces.len())?;
        let mut last_ends = None;
        for &origin in all_pieces {
            control.go_on(8)?;
            let arc = origin as usize / 2;
            let Some(cost) = rounded_cost(arc) else { continue };
            let length = if origin & 1 == 0 { cost + 1 } else { -cost };
            let ends = ends_of(problem, origin);
            let is_first = last_ends.replace(ends) != Some(ends);
            match pieces.last_mut() {
                Some(previous) if !is_first => previous.code -= 1,
                _ => ends.iter().for_each(|end| starts[end + 2] += 1),
            }
            let code = 4 * length + 2 * i32::from(is_first) + 1;
            pieces.push(Piece { code, capacity: problem.capacity(arc) });
            origins.push(origin);
        }
        (1..starts.len()).for_each(|vertex| starts[vertex] += starts[vertex - 1]);

        let mut arcs = memory::filled(starts[starts.len() - 1] as usize, Arc::default())?;
        let mut first = 0;
        for edge in pieces.split_inclusive(|piece| piece.is_last(0)) {
            control.go_on(16)?;
            let [low, high] = ends_of(problem, origins[first]);
            let (up, down) = (starts[low + 1], starts[high + 1]);
            (starts[low + 1], starts[high + 1]) = (up + 1, down + 1);
            let filled = edge.iter().filter(|piece| piece.length(0) <= 0).count();
            let open = |piece: Option<&Piece<T>>, direction| {
                piece.map_or((CLOSED, T::ZERO), |piece| (piece.length(direction), piece.capacity))
            };
            let (length, capacity) = open(edge.get(filled), 0);
            let (back, back_capacity) = open(edge[..filled].last(), DOWNWARDS);
            let piece = 2 * (first + filled) as u32;
            arcs[up as usize] =
                Arc { head: high as u32, length, back, reverse: down, piece, capacity };
            arcs[down as usize] = Arc {
                head: low as u32,
                length: back,
                back: length,
                reverse: up,
                piece: piece.wrapping_sub(1) & !SHARED,
                capacity: back_capacity,
            };
            first += edge.len();
        }
        starts.pop();
        Ok(Residual { starts, arcs, pieces, origins })
    }

    #[inline(always)]
    pub fn range(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// Sends a positive amount along an arc. If that fills its piece, the next takes its place.
    #[inline(always)]
    pub fn push(&mut self, place: usize, amount: T) {
        let Arc { length, reverse, piece, capacity, .. } = self.arcs[place];
        debug_assert!(amount > T::ZERO && amount <= capacity);
        let (mut next, mut next_length, mut left) = (piece | SHARED, length, capacity - amount);
        if left == T::ZERO {
            let (number, direction) = (piece & !SHARED, piece & DOWNWARDS);
            (next, next_length) = ((number + 2).wrapping_sub(4 * direction) & !SHARED, CLOSED);
            if !self.pieces[number as usize / 2].is_last(direction) {
                let following = self.pieces[next as usize / 2];
                (next_length, left) = (following.length(direction), following.capacity);
            }
        }
        let arc = &mut self.arcs[place];
        (arc.length, arc.back, arc.piece, arc.capacity) = (next_length, 1 - length, next, left);
        // No branch depends on the reverse arc, so nothing waits for its cache miss.
        let arc = &mut self.arcs[reverse as usize];
        let before = std::hint::select_unpredictable(piece & SHARED != 0, arc.capacity, T::ZERO);
        (arc.length, arc.back, arc.capacity) = (1 - length, next_length, before + amount);
        arc.piece = ((piece & !SHARED) ^ DOWNWARDS) | (next & SHARED);
    }

    /// Starts to fetch a vertex's first arcs.
    #[inline(always)]
    pub fn prefetch(&self, vertex: usize) {
        let start = self.starts[vertex] as usize;
        for offset in [0, 3, 5] {
            memory::prefetch(&self.arcs, start + offset);
        }
    }

    /// Writes the flows of the arcs that were not left out.
    pub fn store(self, flows: &mut [T]) {
        let Residual { arcs, pieces, origins, .. } = self;
        let mut set = |number: usize, left: T| {
            let (origin, capacity) = (origins[number], pieces[number].capacity);
            flows[origin as usize / 2] = if origin & 1 == 0 { capacity - left } else { left };
        };
        // The upward arcs of the edges lie in the same order as their pieces.
        let mut number = 0;
        for arc in arcs.iter().filter(|arc| arc.piece & DOWNWARDS == 0) {
            let current = (arc.piece & !SHARED) as usize / 2;
            loop {
                let piece = pieces[number];
                let left = if number == current { arc.capacity } else { piece.capacity };
                set(number, if number < current { T::ZERO } else { left });
                number += 1;
                if piece.is_last(0) {
                    break;
                }
            }
        }
    }
}

/// The lower and the higher end of a piece.
#[inline(always)]
fn ends_of(problem: &StandardForm, piece: ResidualArc) -> [usize; 2] {
    let (tail, head) = (problem.tails[piece as usize / 2], problem.heads[piece as usize / 2]);
    [tail.min(head) as usize, tail.max(head) as usize]
}
