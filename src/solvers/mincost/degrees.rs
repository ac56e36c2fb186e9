//! The degrees of the vertices, and what follows from them: hubs, a small cover, and thin parts.

use super::plan::{HUB_SHARE, Neighbours, SKEWED};
use super::standard_form::StandardForm;
use crate::base::memory::{self, OutOfMemory};

pub(super) struct Degrees<'a> {
    problem: &'a StandardForm<'a>,
    /// The number of arcs at each vertex.
    degrees: Vec<u32>,
    mean_degree: usize,
    hub_degree: usize,
}

impl<'a> Degrees<'a> {
    pub fn count(problem: &'a StandardForm<'a>) -> Result<Self, OutOfMemory> {
        let mut degrees = memory::filled(problem.vertex_count(), 0u32)?;
        for (_, tail, head) in problem.arcs() {
            degrees[tail] += 1;
            degrees[head] += 1;
        }
        let mean_degree = (2 * problem.arc_count()).div_ceil(problem.non_isolated.max(1));
        let hub_degree = (problem.non_isolated / HUB_SHARE).max(SKEWED * mean_degree);
        Ok(Degrees { problem, degrees, mean_degree, hub_degree })
    }

    pub fn of(&self, vertex: usize) -> usize {
        self.degrees[vertex] as usize
    }

    pub fn is_hub(&self, vertex: usize) -> bool {
        self.degrees[vertex] as usize > self.hub_degree
    }

    /// The vertices that touch a good share of all, unlike most.
    pub fn hubs(&self) -> Result<Vec<u32>, OutOfMemory> {
        let mut hubs = Vec::new();
        let mut found = (0..self.degrees.len()).filter(|&vertex| self.is_hub(vertex));
        found.try_for_each(|hub| memory::push(&mut hubs, hub as u32))?;
        Ok(hubs)
    }

    pub fn hub_arcs(&self) -> usize {
        let hubs = (0..self.degrees.len()).filter(|&vertex| self.is_hub(vertex));
        hubs.map(|hub| self.degrees[hub] as usize).sum()
    }

    /// The degree of the vertex at the end of an average arc, hubs aside, over the mean degree.
    pub fn skew(&self) -> usize {
        let others = (0..self.degrees.len()).filter(|&vertex| !self.is_hub(vertex));
        let squares: u64 = others.map(|vertex| u64::from(self.degrees[vertex]).pow(2)).sum();
        let arc_ends = 2 * self.problem.arc_count() as u64;
        (squares / (self.mean_degree as u64 * arc_ends).max(1)) as usize
    }

    /// Looks at about 200 of the vertices that have arcs and are no hubs.
    pub fn neighbours(&self) -> Result<Neighbours, OutOfMemory> {
        let share = (u32::MAX / self.problem.non_isolated.max(1) as u32).saturating_mul(200);
        let is_sampled = |vertex: usize| (vertex as u32).wrapping_mul(0x9e37_79b9) <= share;
        let mut pairs = Vec::new();
        for (_, tail, head) in self.problem.arcs() {
            for (vertex, other) in [(tail, head), (head, tail)] {
                if is_sampled(vertex) && !self.is_hub(vertex) {
                    memory::push(&mut pairs, (vertex, other))?;
                }
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        let (mut sampled, mut total, mut leaves, mut removable) = (0, 0, 0, 0);
        for own in pairs.chunk_by(|a, b| a.0 == b.0) {
            (sampled, total) = (sampled + 1, total + own.len());
            leaves += usize::from(own.iter().filter(|pair| !self.is_hub(pair.1)).count() == 1);
            removable += usize::from(own.len() <= 2);
        }
        let percent = |count: usize| 100 * count / sampled.max(1);
        Ok(Neighbours {
            mean_neighbours_percent: percent(total),
            leaves_percent: percent(leaves),
            removable_percent: percent(removable),
        })
    }

    /// At `most` so many vertices that touch every arc, if taking the end of higher degree of
    /// each arc finds such.
    pub fn cover(&self, most: usize) -> Result<Option<Vec<u32>>, OutOfMemory> {
        let mut cover = memory::with_capacity(most)?;
        let mut is_taken = memory::filled(self.degrees.len(), false)?;
        for (_, tail, head) in self.problem.arcs() {
            if !(is_taken[tail] | is_taken[head]) {
                if cover.len() == most {
                    return Ok(None);
                }
                let busier = if self.degrees[tail] > self.degrees[head] { tail } else { head };
                is_taken[busier] = true;
                cover.push(busier as u32);
            }
        }
        Ok(Some(cover))
    }
}
