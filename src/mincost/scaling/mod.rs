//! Cost scaling, finished by the simplex method.
//!
//! Each phase divides epsilon, the amount by which a reduced cost may be negative (Goldberg and
//! Tarjan, "Finding minimum-cost circulations by successive approximation", 1990). The late
//! phases cost as much as the early ones but change little, so after each the simplex method
//! tries to finish from the flow so far, which it can usually do after the second.
//!
//! It wins on large networks in which flow reaches most vertices, and on negative cycles.

mod refine;
mod residual;

use super::potentials::normalise;
use super::shifted::{Optimum, Shifted};
use super::simplex::{self, Estimate};
use super::{Network, sample};
use crate::control::{Control, Halt};
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use refine::{Refine, Verdict};
use residual::Residual;

/// Epsilon falls by 2 to this power in a phase.
const STEP_BITS: u32 = 4;
/// Prices may sink by this many times the cost of a path before they leave their type.
const HEADROOM: i128 = 64;

/// Returns `None` if there is no feasible flow.
pub(super) fn solve(problem: &Shifted, control: &mut Control) -> Result<Option<Optimum>, Halt> {
    let arc_count = problem.network.graph.arc_count() as i128;
    let excess =
        problem.max_capacity.saturating_mul(arc_count).saturating_add(problem.total_supply);
    if !i64::holds(excess.max(HEADROOM * problem.path_cost_bound())) {
        solve_as::<i128, i128>(problem, control)
    } else if i32::holds(problem.max_capacity.max(problem.max_cost)) {
        solve_as::<i32, i64>(problem, control)
    } else {
        solve_as::<i64, i64>(problem, control)
    }
}

/// `T` holds capacities and costs, `W` excesses and prices.
pub(super) fn solve_as<T: Int, W: Int>(
    problem: &Shifted,
    control: &mut Control,
) -> Result<Option<Optimum>, Halt> {
    let Network { graph, cost, .. } = problem.network;
    let mut scaling = Scaling::<T, W>::new(problem)?;
    let typical_cost = sample::typical(graph.arc_count(), |arc| cost.get::<i128>(arc).abs());
    let typical_bits = scaling.unit_bits + typical_cost.unwrap_or(problem.max_cost + 1).ilog2();
    let mut is_first = true;
    loop {
        // While epsilon dwarfs most costs, a phase only settles the few outliers.
        let is_coarse = !is_first && scaling.bits > typical_bits + 2 * STEP_BITS;
        let step = if is_coarse { 2 * STEP_BITS } else { STEP_BITS + u32::from(is_first) };
        let (verdict, work) = scaling.phase(step, is_first, control)?;
        match verdict {
            Verdict::Refined => {}
            Verdict::Infeasible => return Ok(None),
            Verdict::OutOfRange => return simplex::solve(problem, None, control),
        }
        if scaling.bits == 0 {
            return simplex::solve(problem, Some(&scaling.estimate()?), control);
        }
        let is_exact = scaling.bits + STEP_BITS <= scaling.unit_bits;
        if is_exact || (!is_first && scaling.bits < typical_bits) {
            let steps = work / 2 + 200 * (graph.arc_count() + graph.vertex_count) as u64;
            let estimate = scaling.estimate()?;
            let finish = |control: &mut Control| simplex::solve(problem, Some(&estimate), control);
            if let Some(answer) = control.within_budget(steps, finish)? {
                return Ok(answer);
            }
        }
        is_first = false;
    }
}

struct Scaling<'a, T, W> {
    problem: &'a Shifted<'a>,
    flows: Vec<T>,
    prices: Vec<W>,
    /// A unit of cost is 2 to this power in prices, and epsilon 2 to the power `bits`.
    unit_bits: u32,
    bits: u32,
}

impl<'a, T: Int, W: Int> Scaling<'a, T, W> {
    fn new(problem: &'a Shifted<'a>) -> Result<Self, OutOfMemory> {
        let graph = problem.network.graph;
        // An epsilon below 1 / vertices means optimal. If there are not the bits for that, the
        // simplex method has a little more to do.
        let spare = (W::MAX.into() / HEADROOM / problem.path_cost_bound()).max(1);
        let unit_bits = spare.min(2 * graph.vertex_count as i128 + 1).ilog2();
        Ok(Scaling {
            problem,
            flows: memory::filled(graph.arc_count(), T::ZERO)?,
            prices: memory::filled(graph.vertex_count, W::ZERO)?,
            unit_bits,
            bits: unit_bits + (problem.max_cost as u128).next_power_of_two().ilog2(),
        })
    }

    fn reduced_cost(&self, arc: usize) -> W {
        let Network { graph, cost, .. } = self.problem.network;
        let (tail, head) = (graph.tails[arc] as usize, graph.heads[arc] as usize);
        (cost.get::<W>(arc) << self.unit_bits) + (self.prices[tail] - self.prices[head])
    }

    /// Divides epsilon by 2 to the power `step`. Also returns the steps of work that this took.
    fn phase(
        &mut self,
        step: u32,
        is_first: bool,
        control: &mut Control,
    ) -> Result<(Verdict, u64), Halt> {
        let (problem, vertex_count) = (self.problem, self.prices.len());
        // Once the flow is feasible, arcs far on the right side of optimal can sit a phase out.
        // A wrong guess is put right later. Too few arcs would let prices drift apart.
        let magnitude = |arc| self.reduced_cost(arc).max(-self.reduced_cost(arc));
        let margin = sample::of_rank(self.flows.len(), 4 * problem.busy_count, magnitude)
            .filter(|_| !is_first)
            .map(|margin| margin.max(W::from(4) << self.bits));
        let is_idle = |arc: usize| {
            margin.is_some_and(|margin| {
                let (reduced, flow) = (self.reduced_cost(arc), self.flows[arc]);
                (reduced > margin && flow == T::ZERO)
                    || (reduced < -margin && flow == problem.capacity(arc))
            })
        };
        let mut network = Residual::new(problem, &self.flows, is_idle, control)?;
        let excess = match is_first {
            true => problem.supply().to_vec()?,
            false => memory::filled(vertex_count, W::ZERO)?,
        };
        self.bits = self.bits.saturating_sub(step);
        let unit = W::ONE << self.unit_bits;
        let outcome =
            Refine::new(&mut network, excess, &mut self.prices, unit, self.bits)?.run(control)?;
        network.store(&mut self.flows);
        Ok(outcome)
    }

    fn estimate(&self) -> Result<Estimate, OutOfMemory> {
        let mut prices = memory::collect(self.prices.iter().map(|&price| price >> self.unit_bits))?;
        normalise(&mut prices, W::narrow(self.problem.max_cost))?;
        Ok(Estimate {
            flows: memory::collect(self.flows.iter().copied())?.into(),
            prices: prices.into(),
            error: 1 << self.bits.saturating_sub(self.unit_bits),
        })
    }
}
