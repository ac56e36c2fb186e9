//! The features of a network by which methods are chosen.

use super::plain::Plain;
use crate::base::control::{Control, Halt};
use crate::base::memory::{self, OutOfMemory};

/// A hub has an arc for one vertex in this many, or more.
const HUB_SHARE: usize = 16;
/// Searches among the hubs take the square of their number, and must be short beside the work
/// that the other vertices would be.
const SPOKES_PER_HUB: usize = 32;
const MOST_HUBS: usize = 400;
/// A vertex stands out with this many times the mean number of arcs.
const SKEW: usize = 8;

/// Whether there is a path, an end or a negative arc for one vertex in `share`, so that flow is
/// going to reach most vertices.
pub(super) fn is_crowded(problem: &Plain, share: usize) -> bool {
    let enough = problem.busy_count / share;
    let ends =
        (0..problem.vertex_count()).filter(|&vertex| problem.supply.get::<i128>(vertex) != 0);
    let arcs = 0..if problem.has_negative_costs { problem.arc_count() } else { 0 };
    let negative = arcs.filter(|&arc| problem.cost.get::<i128>(arc) < 0);
    problem.total_supply / problem.typical_capacity() > enough as i128
        || ends.chain(negative).nth(enough).is_some()
}

/// Whether flow moves a unit at a time, as typical capacities or all supplies are 1.
pub(super) fn has_unit_flows(problem: &Plain) -> bool {
    problem.typical_capacity() == 1
        || (problem.supply.max_magnitude() == 1 && !problem.has_negative_costs)
}

pub(super) struct Shape<'a> {
    problem: &'a Plain<'a>,
    /// The number of arcs at each vertex.
    degrees: Vec<u32>,
    mean_degree: usize,
    hub_degree: usize,
}

impl<'a> Shape<'a> {
    pub fn measure(problem: &'a Plain<'a>) -> Result<Self, OutOfMemory> {
        let mut degrees = memory::collect(problem.starts.windows(2).map(|row| row[1] - row[0]))?;
        problem.heads.iter().for_each(|&head| degrees[head as usize] += 1);
        let mean_degree = (2 * problem.arc_count()).div_ceil(problem.busy_count.max(1));
        let hub_degree = (problem.busy_count / HUB_SHARE).max(SKEW * mean_degree);
        Ok(Shape { problem, degrees, mean_degree, hub_degree })
    }

    fn is_hub(&self, vertex: usize) -> bool {
        self.degrees[vertex] as usize > self.hub_degree
    }

    /// The vertices that touch a good share of all, unlike most.
    pub fn hubs(&self) -> Result<Vec<u32>, OutOfMemory> {
        let mut hubs = Vec::new();
        let mut found = (0..self.degrees.len()).filter(|&vertex| self.is_hub(vertex));
        found.try_for_each(|hub| memory::push(&mut hubs, hub as u32))?;
        Ok(hubs)
    }

    /// Whether most vertices have an arc to or from a hub.
    pub fn is_fed_by_hubs(&self) -> bool {
        let at_hubs = (0..self.degrees.len()).filter(|&vertex| self.is_hub(vertex));
        2 * at_hubs.map(|hub| self.degrees[hub] as usize).sum::<usize>() > self.problem.busy_count
    }

    /// Whether the vertex at the end of a typical arc, hubs aside, has far more arcs than most.
    pub fn is_skewed(&self) -> bool {
        let others = (0..self.degrees.len()).filter(|&vertex| !self.is_hub(vertex));
        let squares: u64 = others.map(|vertex| u64::from(self.degrees[vertex]).pow(2)).sum();
        squares / (SKEW * self.mean_degree).max(1) as u64 > 2 * self.problem.arc_count() as u64
    }

    /// A few vertices that touch every arc, if taking the busier end of each arc finds such.
    pub fn small_cover(&self) -> Result<Option<Vec<u32>>, OutOfMemory> {
        let most = MOST_HUBS.min(self.problem.busy_count / SPOKES_PER_HUB);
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

    /// The vertices but the hubs in breadth-first order, which runs along a thin network, and its
    /// length: the most levels that a connected part has, or the longest path if that is known.
    pub fn sweep(&self, control: &mut Control) -> Result<(Vec<u32>, usize), Halt> {
        let (problem, incoming) = (self.problem, self.problem.incoming()?);
        let mut order = memory::with_capacity(self.degrees.len())?;
        let mut is_seen =
            memory::collect((0..self.degrees.len()).map(|vertex| self.is_hub(vertex)))?;
        let mut length = 0;
        for first in 0..self.degrees.len() {
            if std::mem::replace(&mut is_seen[first], true) {
                continue;
            }
            let mut level = order.len()..order.len() + 1;
            let mut depth = 0;
            order.push(first as u32);
            while !level.is_empty() {
                for place in level.clone() {
                    let vertex = order[place] as usize;
                    control.go_on(4 * self.degrees[vertex] as usize)?;
                    problem.crossings(incoming, vertex).for_each(|(_, other)| {
                        if !std::mem::replace(&mut is_seen[other], true) {
                            order.push(other as u32);
                        }
                    });
                }
                (depth, level) = (depth + 1, level.end..order.len());
            }
            length = length.max(depth);
        }
        length = length.max(self.longest_acyclic_path(control)?);
        Ok((order, length))
    }

    /// The most vertices on a path, among those that no cycle leads to but through a hub.
    fn longest_acyclic_path(&self, control: &mut Control) -> Result<usize, Halt> {
        let problem = self.problem;
        let mut waiting = memory::filled(self.degrees.len(), 0u32)?;
        problem
            .arcs()
            .filter(|&(_, tail, _)| !self.is_hub(tail))
            .for_each(|(_, _, head)| waiting[head] += 1);
        let mut order = memory::with_capacity(waiting.len())?;
        order.extend((0..waiting.len()).filter(|&vertex| waiting[vertex] == 0));
        let (mut depth, mut level) = (0, 0..order.len());
        while !level.is_empty() {
            for place in level.clone() {
                let arcs =
                    if self.is_hub(order[place]) { 0..0 } else { problem.arcs_from(order[place]) };
                control.go_on(2 * arcs.len())?;
                for head in arcs.map(|arc| problem.heads[arc] as usize) {
                    waiting[head] -= 1;
                    order.extend((waiting[head] == 0).then_some(head));
                }
            }
            (depth, level) = (depth + 1, level.end..order.len());
        }
        Ok(depth)
    }
}
