//! Maximum-weight clique.

mod classic;
mod neighbours;
#[cfg(test)]
mod tests;

use crate::control::{Control, Halt};
use crate::graph::Graph;
use crate::integer::{Column, Int};
use crate::memory::{self, OutOfMemory};

/// The heaviest clique found.
pub(crate) struct Clique {
    pub weight: i128,
    /// In increasing order.
    pub members: Vec<u32>,
    /// `TimeLimit` or `Stopped` if the search ended before it proved this clique the best.
    pub halted: Option<Halt>,
}

impl Clique {
    /// Becomes the given clique if that is heavier.
    fn improve(
        &mut self,
        weight: i128,
        members: impl Iterator<Item = u32>,
        control: &mut Control,
    ) -> Result<(), OutOfMemory> {
        if weight > self.weight {
            self.replace(weight, members, control)?;
        }
        Ok(())
    }

    fn replace(
        &mut self,
        weight: i128,
        mut members: impl Iterator<Item = u32>,
        control: &mut Control,
    ) -> Result<(), OutOfMemory> {
        self.weight = weight;
        control.best = Some(weight);
        self.members.clear();
        members.try_for_each(|member| memory::push(&mut self.members, member))
    }
}

/// No weight is negative. Directions, self-loops and repeated edges are ignored.
pub(crate) fn solve(
    graph: &Graph,
    weights: &Column,
    control: &mut Control,
) -> Result<Clique, OutOfMemory> {
    let mut best = Clique { weight: 0, members: Vec::new(), halted: None };
    control.best = Some(0);
    let total = weights.total_magnitude();
    let outcome = if total == 0 {
        Ok(())
    } else if i32::holds(total) {
        search::<i32>(graph, &weights.view()?, &mut best, control)
    } else {
        search::<i128>(graph, &weights.view()?, &mut best, control)
    };
    best.members.sort_unstable();
    match outcome.err() {
        Some(Halt::OutOfMemory) => Err(OutOfMemory),
        halted => Ok(Clique { halted, ..best }),
    }
}

/// `W` holds the sum of all weights.
fn search<W: Int>(
    graph: &Graph,
    weights: &[W],
    best: &mut Clique,
    control: &mut Control,
) -> Result<(), Halt> {
    if let Some((vertex, &weight)) = weights.iter().enumerate().max_by_key(|&(_, weight)| weight) {
        best.improve(weight.into(), [vertex as u32].into_iter(), control)?;
    }
    let neighbours = neighbours::of(graph, control)?;
    classic::search(&neighbours, weights, best, control)
}
