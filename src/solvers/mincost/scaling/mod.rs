//! Cost scaling, finished by the simplex method.
//!
//! Each phase divides epsilon, the amount by which a reduced cost may be negative (Goldberg and
//! Tarjan, "Finding minimum-cost circulations by successive approximation", 1990). The late
//! phases cost as much as the early ones but change little, so the simplex method tries to finish
//! from the flow so far, which it can often do after one.
//!
//! It wins on large networks that are not long, in which flows of many units reach most vertices:
//! there pivots move large subtrees for little gain. Its time has a polynomial bound, so it also
//! takes over wherever the simplex method takes too long.

mod refine;
mod residual;

use super::plain::{HEADROOM, Outcome, Plain, State, with_sum_widths};
use super::potentials::normalise;
use super::sample;
use super::simplex::{self, Entry};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use refine::{Refine, Verdict};
use residual::Residual;

/// Epsilon falls by 2 to this power in a phase.
const STEP_BITS: u32 = 5;
/// The simplex method can try to finish once epsilon is a typical cost divided by 2 to this power.
const FINE_BITS: u32 = 4;

/// Never ends unfinished.
pub(super) fn solve(
    problem: &Plain,
    start: Option<State>,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    with_sum_widths!(problem, solve_as(problem, start, control))
}

/// `T` holds capacities and costs, `W` excesses and prices.
pub(super) fn solve_as<T: Int, W: Int>(
    problem: &Plain,
    start: Option<State>,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let mut scaling = Scaling::<T, W>::new(problem)?;
    if let Some(start) = start {
        scaling.resume(start)?;
    }
    let fine_bits = (scaling.unit_bits + problem.typical_cost().ilog2()).saturating_sub(FINE_BITS);
    let mut is_first = true;
    loop {
        // While epsilon dwarfs most costs, a phase only settles the few outliers.
        let step = match scaling.bits.saturating_sub(fine_bits) {
            0 => STEP_BITS,
            gap if gap <= 3 * STEP_BITS => gap,
            gap => (gap - STEP_BITS).min(3 * STEP_BITS),
        };
        let (verdict, work) = scaling.phase(step, is_first, control)?;
        match verdict {
            Verdict::Refined => {}
            Verdict::Infeasible => return Ok(Outcome::Infeasible),
            Verdict::OutOfRange => {
                return simplex::solve(problem, Entry::Sparse, u64::MAX, control);
            }
        }
        if scaling.bits <= fine_bits {
            let size = (problem.arc_count() + problem.vertex_count()) as u64;
            let steps = if scaling.bits == 0 { u64::MAX } else { work / 2 + 300 * size };
            let error = 1 << scaling.bits >> scaling.unit_bits;
            let outcome =
                simplex::solve(problem, Entry::From(&scaling.state()?, error), steps, control)?;
            if let Outcome::Optimal(_) = outcome {
                return Ok(outcome);
            }
        }
        is_first = false;
    }
}

struct Scaling<'a, T, W> {
    problem: &'a Plain<'a>,
    flows: Vec<T>,
    prices: Vec<W>,
    /// A unit of cost is 2 to this power in prices, and epsilon 2 to the power `bits`.
    unit_bits: u32,
    bits: u32,
}

impl<'a, T: Int, W: Int> Scaling<'a, T, W> {
    fn new(problem: &'a Plain<'a>) -> Result<Self, OutOfMemory> {
        // An epsilon below 1 / vertices means optimal. If there are not the bits for that, the
        // simplex method has a little more to do.
        let spare = (W::MAX.into() / HEADROOM / problem.path_cost_bound()).max(1);
        let unit_bits = spare.min(2 * problem.vertex_count() as i128 + 1).ilog2();
        Ok(Scaling {
            problem,
            flows: memory::filled(problem.arc_count(), T::ZERO)?,
            prices: memory::filled(problem.vertex_count(), W::ZERO)?,
            unit_bits,
            bits: unit_bits + (problem.max_cost as u128).next_power_of_two().ilog2(),
        })
    }

    /// Takes over another method's flows and prices, and goes on from their worst reduced cost.
    fn resume(&mut self, start: State) -> Result<(), OutOfMemory> {
        let problem = self.problem;
        (self.flows, self.prices) = (start.flows.to_vec()?, start.prices.to_vec()?);
        normalise(&mut self.prices, W::narrow(problem.max_cost))?;
        let bound = W::narrow(problem.path_cost_bound());
        self.prices.iter_mut().for_each(|price| *price = (*price - bound) << self.unit_bits);
        let error = |arc: usize| match self.reduced_cost(arc) {
            reduced if reduced < W::ZERO && self.flows[arc] < problem.capacity(arc) => -reduced,
            reduced if self.flows[arc] > T::ZERO => reduced,
            _ => W::ZERO,
        };
        let least = W::narrow(problem.typical_cost()) << self.unit_bits;
        let worst = (0..problem.arc_count()).map(error).fold(least, W::max);
        self.bits = self.bits.min(worst.into().ilog2() + 1);
        Ok(())
    }

    fn reduced_cost(&self, arc: usize) -> W {
        let (tail, head) = (self.problem.tails[arc] as usize, self.problem.heads[arc] as usize);
        (self.problem.cost.get::<W>(arc) << self.unit_bits)
            + (self.prices[tail] - self.prices[head])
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
            true => problem.excesses(&memory::collect(self.flows.iter().copied())?.into())?,
            false => memory::filled(vertex_count, W::ZERO)?,
        };
        self.bits = self.bits.saturating_sub(step);
        let unit = W::ONE << self.unit_bits;
        let outcome =
            Refine::new(&mut network, excess, &mut self.prices, unit, self.bits)?.run(control)?;
        network.store(&mut self.flows);
        Ok(outcome)
    }

    fn state(&self) -> Result<State, OutOfMemory> {
        let mut prices = memory::collect(self.prices.iter().map(|&price| price >> self.unit_bits))?;
        normalise(&mut prices, W::narrow(self.problem.max_cost))?;
        Ok(State {
            flows: memory::collect(self.flows.iter().copied())?.into(),
            prices: prices.into(),
        })
    }
}
