//! The features of a network by which methods are chosen.

use super::plain::Plain;
use crate::control::{Control, Halt};
use crate::memory::{self, OutOfMemory};

/// A hub has an arc for one vertex in this many, or more.
const HUB_SHARE: usize = 16;
/// Searches among the hubs take the square of their number, and must be short beside the work
/// that the other vertices would be.
const SPOKES_PER_HUB: usize = 32;
const MOST_HUBS: usize = 400;

pub(super) struct Shape<'a> {
    problem: &'a Plain<'a>,
    /// The number of arcs at each vertex.
    degrees: Vec<u32>,
}

impl<'a> Shape<'a> {
    pub fn measure(problem: &'a Plain<'a>) -> Result<Self, OutOfMemory> {
        let mut degrees = memory::collect(problem.starts.windows(2).map(|row| row[1] - row[0]))?;
        problem.heads.iter().for_each(|&head| degrees[head as usize] += 1);
        Ok(Shape { problem, degrees })
    }

    fn mean_degree(&self) -> usize {
        (2 * self.problem.arc_count()).div_ceil(self.problem.busy_count.max(1))
    }

    fn is_hub(&self, vertex: usize) -> bool {
        self.degrees[vertex] as usize
            > (self.problem.busy_count / HUB_SHARE).max(8 * self.mean_degree())
    }

    /// The vertices that touch a good share of all, unlike most.
    pub fn hubs(&self) -> Result<Vec<u32>, OutOfMemory> {
        let mut hubs = Vec::new();
        let mut found = (0..self.degrees.len()).filter(|&vertex| self.is_hub(vertex));
        found.try_for_each(|hub| memory::push(&mut hubs, hub as u32))?;
        Ok(hubs)
    }

    /// Whether most vertices have an arc to or from one of a few hubs.
    pub fn has_ways_to(&self, hubs: &[u32]) -> bool {
        let ways: usize = hubs.iter().map(|&hub| self.degrees[hub as usize] as usize).sum();
        2 * ways > self.problem.busy_count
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

    /// The vertices from one end of the network to the other, with the hubs last, and the number of
    /// arcs that it takes to get there.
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
                length += usize::from(self.degrees[first] > 0);
                level = level.end..order.len();
            }
        }
        order.extend(self.hubs()?);
        Ok((order, length))
    }
}
