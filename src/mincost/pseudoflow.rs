//! Flows within their bounds, with prices and what they leave unbalanced: what the methods of
//! shortest paths work on.

use super::plain::{Crossing, Outcome, Plain, State};
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use std::borrow::Cow;

/// `T` holds capacities and costs, `W` excesses and prices.
pub(super) struct Pseudoflow<'a, T: Int, W> {
    pub problem: &'a Plain<'a>,
    pub costs: Cow<'a, [T]>,
    /// The room of each crossing; that of an arc's second is its flow.
    pub rooms: Vec<T>,
    pub prices: Vec<W>,
    pub excess: Vec<W>,
}

impl<'a, T: Int, W: Int> Pseudoflow<'a, T, W> {
    /// Without a start, flows and prices are 0.
    pub fn new(problem: &'a Plain<'a>, start: Option<&State>) -> Result<Self, OutOfMemory> {
        let rooms = |arc| {
            let flow = start.map_or(T::ZERO, |start| start.flows.get(arc));
            [problem.capacity::<T>(arc) - flow, flow]
        };
        let (prices, excess) = match start {
            Some(start) => (start.prices.to_vec()?, problem.excesses(&start.flows)?),
            None => (memory::filled(problem.vertex_count(), W::ZERO)?, problem.supply.to_vec()?),
        };
        let rooms = memory::collect((0..problem.arc_count()).map(rooms))?.into_flattened();
        Ok(Pseudoflow { problem, costs: problem.cost.view()?, rooms, prices, excess })
    }

    #[inline(always)]
    pub fn room(&self, crossing: Crossing) -> T {
        self.rooms[crossing as usize]
    }

    #[inline(always)]
    pub fn cost(&self, crossing: Crossing) -> T {
        let cost = self.costs[crossing as usize / 2];
        if crossing & 1 == 0 { cost } else { -cost }
    }

    #[inline]
    pub fn push(&mut self, crossing: Crossing, amount: T) {
        self.rooms[crossing as usize] -= amount;
        self.rooms[crossing as usize ^ 1] += amount;
        self.excess[self.problem.destination(crossing ^ 1)] -= amount.cast();
        self.excess[self.problem.destination(crossing)] += amount.cast();
    }

    /// Fills an arc of negative reduced cost, and empties one of positive.
    #[inline]
    pub fn make_optimal(&mut self, arc: usize) {
        let (tail, head) = (self.problem.tails[arc] as usize, self.problem.heads[arc] as usize);
        let reduced = self.costs[arc].cast::<W>() + self.prices[tail] - self.prices[head];
        let crossing = 2 * arc as u32 + u32::from(reduced > W::ZERO);
        if (reduced != W::ZERO) & (self.room(crossing) > T::ZERO) {
            self.push(crossing, self.room(crossing));
        }
    }

    /// Sends as much over a path as has room, up to `wanted`, and returns how much.
    #[inline]
    pub fn augment(&mut self, path: &[Crossing], wanted: W) -> T {
        let amount =
            path.iter().fold(wanted, |least, &crossing| least.min(self.room(crossing).cast()));
        path.iter().for_each(|&crossing| self.push(crossing, amount.cast()));
        amount.cast()
    }

    /// The caller has kept every reduced cost optimal.
    pub fn into_outcome(self) -> Result<Outcome, OutOfMemory> {
        let flows = memory::collect(self.rooms.as_chunks().0.iter().map(|&[_, flow]| flow))?;
        let state = State { flows: flows.into(), prices: self.prices.into() };
        let is_balanced = self.excess.iter().all(|&excess| excess == W::ZERO);
        Ok(if is_balanced { Outcome::Optimal(state) } else { Outcome::Unfinished(state) })
    }
}
