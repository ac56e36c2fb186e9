//! Pricing the arcs outside a subnetwork that has all vertices.

use super::subnetwork::Subnetwork;
use super::tree::ROOT;
use crate::base::control::{Control, Halt};
use crate::base::integer::{Int, with_values};
use crate::base::memory;

/// Listing each vertex's arcs takes as long as this many passes over all of them.
const PASSES_PER_LISTING: usize = 6;

#[derive(Default)]
pub(super) struct Outside<C> {
    /// The potentials, relative to the root's, under which no arc outside could improve; or none.
    settled: Vec<C>,
    passes: usize,
}

impl<C: Int> Outside<C> {
    /// Includes the arcs that can improve the solution or, if they are many, the best out of each
    /// vertex and into each. Says whether there were any.
    pub fn price<F: Int>(
        &mut self,
        subnetwork: &mut Subnetwork<F, C>,
        control: &mut Control,
    ) -> Result<bool, Halt> {
        let (problem, mut potentials) = (subnetwork.problem, subnetwork.potentials()?);
        let root = subnetwork.basis.tree.potentials[ROOT as usize];
        potentials.iter_mut().for_each(|potential| *potential -= root);
        let mut improving = Vec::new();
        let mut offer = |arc: usize, tail: usize, head: usize, cost: C| {
            let reduced = cost - (potentials[tail] - potentials[head]);
            match reduced < C::ZERO && !subnetwork.has_arc(arc) {
                true => memory::push(&mut improving, (reduced, arc as u32)),
                false => Ok(()),
            }
        };
        // A change can travel through a long network at one arc a pass, and touch few vertices.
        let moved = (0..self.settled.len()).filter(|&it| self.settled[it] != potentials[it]);
        let is_long = self.passes >= PASSES_PER_LISTING && !self.settled.is_empty();
        if is_long && 8 * moved.clone().count() < potentials.len() {
            let incidence = problem.incidence()?;
            for (residual_arc, _) in moved.flat_map(|it| problem.residual_arcs(incidence, it)) {
                control.go_on(4)?;
                let arc = residual_arc as usize / 2;
                let (tail, head) = (problem.tails[arc] as usize, problem.heads[arc] as usize);
                offer(arc, tail, head, problem.cost.get(arc))?;
            }
        } else {
            self.passes += 1;
            control.go_on(2 * problem.arc_count())?;
            with_values!(&*problem.cost, costs => for ((arc, tail, head), cost) in problem.arcs().zip(costs) {
                offer(arc, tail, head, cost.cast())?;
            });
        }

        let vertex_count = potentials.len();
        self.settled = potentials;
        if improving.len() > vertex_count / 2 {
            let mut least = memory::filled(vertex_count, [(C::ZERO, 0); 2])?;
            let ends =
                |arc: u32| [&problem.tails, &problem.heads].map(|ends| ends[arc as usize] as usize);
            for &found in &improving {
                for (side, end) in ends(found.1).into_iter().enumerate() {
                    least[end][side] = least[end][side].min(found);
                }
            }
            improving.retain(|&found| (0..2).any(|side| least[ends(found.1)[side]][side] == found));
            self.settled.clear();
        }
        control.go_on(vertex_count + 32 * improving.len())?;
        improving.iter().try_for_each(|&(_, arc)| subnetwork.include(arc as usize, F::ZERO))?;
        Ok(!improving.is_empty())
    }
}
