//! The degrees of the vertices, and what follows from them: hubs, a small cover, and the length.

use super::plan::{HUB_SHARE, SKEWED};
use super::standard_form::StandardForm;
use crate::base::control::{Control, Halt};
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
        let mut degrees = memory::collect(problem.starts.windows(2).map(|row| row[1] - row[0]))?;
        problem.heads.iter().for_each(|&head| degrees[head as usize] += 1);
        let mean_degree = (2 * problem.arc_count()).div_ceil(problem.non_isolated.max(1));
        let hub_degree = (problem.non_isolated / HUB_SHARE).max(SKEWED * mean_degree);
        Ok(Degrees { problem, degrees, mean_degree, hub_degree })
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

    /// All vertices but the hubs, in breadth-first order, which runs along a thin network. Also the
    /// network's length: the depth of that search or, if greater, the longest acyclic path.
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
                    problem.residual_arcs(incoming, vertex).for_each(|(_, other)| {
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

    /// The most vertices on a path, leaving out those that a cycle without a hub leads to.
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
