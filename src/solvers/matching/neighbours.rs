//! The arcs at the vertices of one side, without a copy if the graph has them in order.

use crate::base::control::{Control, Halt};
use crate::base::memory;
use std::borrow::Cow;
use std::ops::Range;

/// Arcs handled between two calls of `go_on`.
const BATCH: usize = 1 << 15;

/// For each vertex, the other end and the cost of its arcs. `C` is `()` if there are no costs.
pub(crate) struct Neighbours<'a, C: Copy> {
    starts: Vec<u32>,
    others: Cow<'a, [u32]>,
    costs: Cow<'a, [C]>,
}

impl<'a, C: Copy + Default + PartialEq> Neighbours<'a, C> {
    /// Groups the arcs by `ends`, keeping their order at each vertex.
    pub fn new(
        vertex_count: usize,
        ends: &[u32],
        others: &'a [u32],
        costs: &'a [C],
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let mut starts = memory::filled(vertex_count + 2, 0)?;
        if find_runs(ends, &mut starts[1..], control)? {
            accumulate(&mut starts, u32::max);
            return Ok(Neighbours { starts, others: others.into(), costs: costs.into() });
        }
        // A counting sort. Each vertex is counted two places ahead, and its cursor is one place
        // ahead, so that after the fill each cursor has become the start of the next vertex.
        starts.fill(0);
        for batch in ends.chunks(BATCH) {
            control.go_on(batch.len())?;
            batch.iter().for_each(|&end| starts[end as usize + 2] += 1);
        }
        accumulate(&mut starts, |total, count| total + count);
        let mut grouped_others = memory::filled(ends.len(), 0)?;
        let mut grouped_costs = memory::filled(ends.len(), C::default())?;
        for ((ends, others), costs) in
            ends.chunks(BATCH).zip(others.chunks(BATCH)).zip(costs.chunks(BATCH))
        {
            control.go_on(ends.len())?;
            for ((&end, &other), &cost) in ends.iter().zip(others).zip(costs) {
                let cursor = &mut starts[end as usize + 1];
                grouped_others[*cursor as usize] = other;
                grouped_costs[*cursor as usize] = cost;
                *cursor += 1;
            }
        }
        Ok(Neighbours { starts, others: grouped_others.into(), costs: grouped_costs.into() })
    }

    #[inline]
    pub fn range(&self, vertex: u32) -> Range<usize> {
        self.starts[vertex as usize] as usize..self.starts[vertex as usize + 1] as usize
    }

    #[inline]
    pub fn of(&self, vertex: u32) -> &[u32] {
        &self.others[self.range(vertex)]
    }

    #[inline]
    pub fn costs_of(&self, vertex: u32) -> &[C] {
        &self.costs[self.range(vertex)]
    }

    /// Starts loading the lists of `vertices`. The CPU cannot look ahead across loops of varying
    /// length, so without this it would wait for each list in turn.
    #[inline]
    pub fn prefetch(&self, vertices: &[u32]) {
        for &vertex in vertices {
            std::hint::black_box(self.others.get(self.starts[vertex as usize] as usize).copied());
        }
    }

    #[inline]
    pub fn arc(&self, place: usize) -> (u32, C) {
        (self.others[place], self.costs[place])
    }

    /// The other end and the cost of each arc at `vertex`.
    #[inline]
    pub fn arcs_at(&self, vertex: u32) -> impl Iterator<Item = (u32, C)> {
        self.of(vertex).iter().copied().zip(self.costs_of(vertex).iter().copied())
    }

    /// The place among all arcs of one that is known to exist.
    pub fn place_of(&self, vertex: u32, other: u32, cost: C) -> usize {
        let places = self.range(vertex);
        // In a full matrix the first guess is right.
        let guess = places.start + other.saturating_sub(self.others[places.start]) as usize;
        let mut places = std::iter::once(guess.min(places.end - 1)).chain(places);
        let found = places.find(|&place| self.others[place] == other && self.costs[place] == cost);
        found.expect("the arc exists")
    }

    /// Whether a place is the number of its arc.
    pub fn keeps_numbers(&self) -> bool {
        matches!(self.others, Cow::Borrowed(_))
    }
}

/// Stores where the run of each vertex stops, unless `ends` turns out not to be sorted.
fn find_runs(ends: &[u32], stops: &mut [u32], control: &mut Control) -> Result<bool, Halt> {
    let (mut previous, mut stop) = (0, 0);
    for block in ends.chunks(64) {
        control.go_on(block.len())?;
        if block.iter().fold(0, |change, end| change | (end ^ previous)) == 0 {
            stop += block.len() as u32;
            stops[previous as usize] = stop;
            continue;
        }
        for &end in block {
            if end < previous {
                return Ok(false);
            }
            (previous, stop) = (end, stop + 1);
            stops[end as usize] = stop;
        }
    }
    Ok(true)
}

fn accumulate(values: &mut [u32], combine: impl Fn(u32, u32) -> u32) {
    let mut total = 0;
    for value in values {
        total = combine(total, *value);
        *value = total;
    }
}
