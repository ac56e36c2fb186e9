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

use super::outcome::{Optimum, Outcome, Pseudoflow};
use super::plan::Method;
use super::potentials::normalise;
use super::sample;
use super::simplex::{self, Entry};
use super::standard_form::{HEADROOM, StandardForm, with_sum_widths};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::base::plan::{self, Turn, UNLIMITED};
use refine::{Refine, Verdict};
use residual::Residual;

/// Epsilon falls by 2 to this power in a phase.
const STEP_BITS: u32 = 5;
/// The simplex method can try to finish once epsilon is a typical cost divided by 2 to this power.
const FINE_BITS: u32 = 4;

pub(super) fn solve(
    problem: &StandardForm,
    start: Option<Pseudoflow>,
    budget: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    with_sum_widths!(problem, solve_as(problem, start, budget, control))
}

/// `T` holds capacities and costs, `W` excesses and potentials.
pub(super) fn solve_as<T: Int, W: Int>(
    problem: &StandardForm,
    start: Option<Pseudoflow>,
    budget: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let mut scaling = Scaling::<T, W>::new(problem)?;
    if let Some(start) = start {
        scaling.resume(start)?;
    }
    Ok(match control.within_budget(budget, |control| scaling.run(control))? {
        Some(optimum) => Outcome::Finished(optimum),
        None => Outcome::Unfinished(scaling.pseudoflow()?),
    })
}

/// Lets the simplex method try to finish, as a turn of its own in the record.
fn finish(
    problem: &StandardForm,
    entry: Entry,
    budget: u64,
    control: &mut Control,
) -> Result<Turn<Option<Optimum>>, Halt> {
    plan::recorded(Method::Simplex, control, |control| {
        Ok(match simplex::solve(problem, entry, budget, control)? {
            Outcome::Finished(optimum) => Turn::Solved(optimum),
            Outcome::Unfinished(_) => Turn::HandedOver,
        })
    })
}

struct Scaling<'a, T, W> {
    problem: &'a StandardForm<'a>,
    flows: Vec<T>,
    potentials: Vec<W>,
    /// A unit of cost is 2 to this power in potentials, and epsilon 2 to the power `bits`.
    unit_bits: u32,
    bits: u32,
}

impl<'a, T: Int, W: Int> Scaling<'a, T, W> {
    fn new(problem: &'a StandardForm<'a>) -> Result<Self, OutOfMemory> {
        // An epsilon below 1 / vertices makes a flow optimal. If `W` lacks the bits for so fine a
        // unit, the simplex method has a little more to do at the end.
        let spare = (W::MAX.into() / HEADROOM / problem.path_cost_bound()).max(1);
        let unit_bits = spare.min(2 * problem.vertex_count() as i128 + 1).ilog2();
        Ok(Scaling {
            problem,
            flows: memory::filled(problem.arc_count(), T::ZERO)?,
            potentials: memory::filled(problem.vertex_count(), W::ZERO)?,
            unit_bits,
            bits: unit_bits + (problem.max_cost as u128).next_power_of_two().ilog2(),
        })
    }

    fn run(&mut self, control: &mut Control) -> Result<Option<Optimum>, Halt> {
        let problem = self.problem;
        let fine_bits = (self.unit_bits + problem.typical_cost().ilog2()).saturating_sub(FINE_BITS);
        let mut is_first = true;
        loop {
            // While epsilon dwarfs most costs, a phase only settles the few outliers.
            let step = match self.bits.saturating_sub(fine_bits) {
                0 => STEP_BITS,
                gap if gap <= 3 * STEP_BITS => gap,
                gap => (gap - STEP_BITS).min(3 * STEP_BITS),
            };
            let (verdict, work) = self.phase(step, std::mem::take(&mut is_first), control)?;
            let turn = match verdict {
                Verdict::Infeasible => return Ok(None),
                Verdict::OutOfRange => finish(problem, Entry::Sparse, UNLIMITED, control)?,
                Verdict::Refined if self.bits > fine_bits => continue,
                Verdict::Refined => {
                    let size = (problem.arc_count() + problem.vertex_count()) as u64;
                    let budget = if self.bits == 0 { UNLIMITED } else { work / 2 + 300 * size };
                    let error = 1 << self.bits >> self.unit_bits;
                    finish(problem, Entry::From(&self.pseudoflow()?, error), budget, control)?
                }
            };
            if let Turn::Solved(optimum) = turn {
                return Ok(optimum);
            }
        }
    }

    /// Takes over another method's flows and potentials, and goes on from their worst reduced cost.
    fn resume(&mut self, start: Pseudoflow) -> Result<(), OutOfMemory> {
        let problem = self.problem;
        (self.flows, self.potentials) = (start.flows.to_vec()?, start.potentials.to_vec()?);
        normalise(&mut self.potentials, W::narrow(problem.max_cost))?;
        self.potentials.iter_mut().for_each(|potential| *potential = *potential << self.unit_bits);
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
            - (self.potentials[tail] - self.potentials[head])
    }

    /// Divides epsilon by 2 to the power `step`. Also returns the steps of work that this took.
    fn phase(
        &mut self,
        step: u32,
        is_first: bool,
        control: &mut Control,
    ) -> Result<(Verdict, u64), Halt> {
        let (problem, vertex_count) = (self.problem, self.potentials.len());
        // Once the flow is feasible, an arc at a bound with a large reduced cost is unlikely to
        // change, and is fixed for this phase. A later phase or the simplex method mends a wrong
        // guess. About four arcs for each vertex stay, or the potentials would drift apart.
        let magnitude = |arc| self.reduced_cost(arc).max(-self.reduced_cost(arc));
        let margin = sample::of_rank(self.flows.len(), 4 * problem.non_isolated, magnitude)
            .filter(|_| !is_first)
            .map(|margin| margin.max(W::from(4) << self.bits));
        let is_fixed = |arc: usize| {
            margin.is_some_and(|margin| {
                let (reduced, flow) = (self.reduced_cost(arc), self.flows[arc]);
                (reduced > margin && flow == T::ZERO)
                    || (reduced < -margin && flow == problem.capacity(arc))
            })
        };
        let mut network = Residual::new(problem, &self.flows, is_fixed, control)?;
        let excess = match is_first {
            true => problem.excesses(&memory::collect(self.flows.iter().copied())?.into())?,
            false => memory::filled(vertex_count, W::ZERO)?,
        };
        self.bits = self.bits.saturating_sub(step);
        let unit = W::ONE << self.unit_bits;
        let outcome = Refine::new(&mut network, excess, &mut self.potentials, unit, self.bits)?
            .run(control)?;
        network.store(&mut self.flows);
        Ok(outcome)
    }

    fn pseudoflow(&self) -> Result<Pseudoflow, OutOfMemory> {
        let mut potentials =
            memory::collect(self.potentials.iter().map(|&potential| potential >> self.unit_bits))?;
        normalise(&mut potentials, W::narrow(self.problem.max_cost))?;
        Ok(Pseudoflow {
            flows: memory::collect(self.flows.iter().copied())?.into(),
            potentials: potentials.into(),
        })
    }
}
