//! From the planes of a maximum preflow to the flows of the arcs.

use super::network::Lattice;
use super::places::MARGIN;
use crate::base::control::{Control, Halt};
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory;
use crate::solvers::maxflow::stream::Stream;
use crate::solvers::maxflow::terminals::{Terminals, take};
use crate::solvers::support::{Inflow, Support};

impl<T: Int> Lattice<T> {
    /// Returns the remaining excess to the source, and stores the flows. Parallel arcs are
    /// saturated in arc order.
    pub fn write<S: Stream<T>>(
        mut self,
        terminals: Terminals<T>,
        stream: &mut S,
        control: &mut Control,
    ) -> Result<(), S::Error> {
        let mut support = self.support(control)?;
        support.return_excess(self.excess(), control)?;
        let (flows, stencil) = (&mut self.residuals[..], self.stencil);
        flows.fill(T::ZERO);
        for Inflow { tail, arc: direction, amount } in support.0.items {
            flows[direction as usize * stencil.stride + MARGIN + tail as usize] = amount;
        }
        terminals.write(
            &self.excess[MARGIN..],
            stream,
            control,
            #[inline(always)]
            |arc| take(&mut flows[stencil.slot(arc.tail, arc.head)], arc.capacity),
        )
    }

    /// The arcs with flow. The `arc` of each inflow is its direction.
    fn support(&mut self, control: &mut Control) -> Result<Support<T>, Halt> {
        let stride = self.stencil.stride;
        // The net flow in each even direction; a negative one runs in the opposite direction.
        let mut net = std::mem::take(&mut self.capacities);
        for (net, residuals) in net.chunks_mut(stride).zip(self.residuals.chunks(stride).step_by(2))
        {
            control.go_on(stride / 8)?;
            net.iter_mut().zip(residuals).for_each(|(net, &residual)| *net -= residual);
        }
        let count = net.iter().filter(|&&flow| flow != T::ZERO).count();
        let mut starts = memory::with_capacity(self.vertex_count + 1)?;
        // Every candidate is stored, and kept only if it has flow, which avoids an unpredictable
        // branch.
        let (mut items, mut filled) = (memory::filled(count + 1, Inflow::default())?, 0);
        for head in 0..self.vertex_count {
            control.go_on(self.stencil.offsets.len())?;
            starts.push(filled as u32);
            for (pair, &offset) in self.stencil.offsets.iter().step_by(2).enumerate() {
                let plane = &net[pair * stride + MARGIN..][..self.vertex_count];
                let [behind, ahead] = [-offset, offset].map(|step| head.wrapping_add_signed(step));
                let along = plane.get(behind).copied().unwrap_or(T::ZERO);
                for (tail, direction, amount) in
                    [(behind, 2 * pair, along), (ahead, 2 * pair + 1, -plane[head])]
                {
                    items[filled] = Inflow { tail: tail as u32, arc: direction as u32, amount };
                    filled += usize::from(amount > T::ZERO);
                }
            }
        }
        starts.push(filled as u32);
        items.truncate(filled);
        Ok(Support(Adjacency { starts, items }))
    }
}
