//! A greedy initial flow for push-relabel: each excess fills the deficits adjacent to it.
//!
//! Push-relabel pushes along the first admissible arc, often more than the head's deficit, and
//! spends rounds sending the surplus back. Here vertices choose in order of increasing degree, and
//! each fills its largest deficits first, so little excess is left. That saves up to 30% of the
//! time on scheduling and selection problems.

use super::network::{FlaggedHead, PendingPush, ResidualLists};
use crate::base::control::{Control, Halt};
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory::{self, prefetch};
use std::hint::select_unpredictable;

/// Degrees above this count as equal in the order.
const HIGH_DEGREE: usize = 64;
/// A vertex fills at most this many deficits, as each choice scans all its arcs.
const MOST_CHOICES: usize = 8;
/// This many pushes are left pending while their reverse arcs are prefetched.
const BATCH: usize = 64;

impl<T: Int> ResidualLists<T> {
    /// Says whether it moved any flow.
    pub fn fill_adjacent_deficits(&mut self, control: &mut Control) -> Result<bool, Halt> {
        let mut has_pushed = false;
        let tails = (0..self.vertex_count()).filter(|&vertex| self.excess[vertex] > T::ZERO);
        let by_degree = tails.map(|tail| (self.range(tail).len().min(HIGH_DEGREE), tail as u32));
        let order = Adjacency::group(HIGH_DEGREE + 1, by_degree)?.items;
        let mut pending = memory::with_capacity(BATCH + MOST_CHOICES)?;
        for (place, &tail) in order.iter().enumerate() {
            if let Some(&[soon, .., later]) = order.get(place + 8..place + 16) {
                prefetch(&self.starts, later as usize);
                prefetch(&self.excess, later as usize);
                self.prefetch_heads(soon as usize);
                prefetch(&self.arcs, self.starts[soon as usize] as usize);
                prefetch(&self.arcs, self.starts[soon as usize] as usize + 8);
            }
            control.go_on(self.range(tail as usize).len() + 1)?;
            self.fill_from(tail as usize, &mut pending);
            has_pushed |= !pending.is_empty();
            if pending.len() >= BATCH || place + 1 == order.len() {
                pending.drain(..).for_each(|push| push.complete(&mut self.heads, &mut self.arcs));
            }
        }
        Ok(has_pushed)
    }

    #[inline(always)]
    fn fill_from(&mut self, tail: usize, pending: &mut Vec<PendingPush<T>>) {
        let range = self.range(tail);
        let (heads, arcs, excess) = (&mut self.heads[..], &mut self.arcs[..], &mut self.excess[..]);
        for _ in 0..MOST_CHOICES {
            let (mut least, mut best) = (T::ZERO, 0);
            for (arc, flagged) in range.clone().zip(&heads[range.clone()]) {
                let head_excess = select_unpredictable(
                    flagged.is_residual(FlaggedHead::FORWARD),
                    excess[flagged.vertex()],
                    T::ZERO,
                );
                best = select_unpredictable(head_excess < least, arc, best);
                least = least.min(head_excess);
            }
            if least == T::ZERO {
                return;
            }
            let amount = excess[tail].min(arcs[best].residual).min(T::ZERO - least);
            excess[heads[best].vertex()] += amount;
            pending.push(PendingPush::new(heads, arcs, tail, best, amount));
            excess[tail] -= amount;
            if excess[tail] == T::ZERO {
                return;
            }
        }
    }
}
