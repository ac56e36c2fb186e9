//! Cost scaling, finished by the simplex method.
//!
//! Each phase divides epsilon, the amount by which a reduced cost may be negative (Goldberg and
//! Tarjan, "Finding minimum-cost circulations by successive approximation", 1990). A later
//! phase costs as much as the first but changes little. So the first has a small epsilon already,
//! and the simplex method tries to finish from it, which it mostly can.
//!
//! It wins on large networks in which flow reaches most vertices: there pivots move large subtrees
//! for little gain. Its phases have a polynomial bound, so it also takes over wherever the simplex
//! method takes too long. Only if potentials outgrow their type does it leave all to that method.

mod edges;
mod refine;
mod residual;

use super::outcome::{Optimum, Outcome, Pseudoflow};
use super::plan::Method;
use super::potentials::normalise;
use super::simplex::{self, Entry};
use super::standard_form::{HEADROOM, ResidualArc, StandardForm, with_sum_widths};
use super::{feasibility, label_correcting, sample};
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::base::plan::{self, Turn, UNLIMITED};
use refine::{Refine, Verdict};
use residual::{LONGEST, Residual};

/// Epsilon falls by 2 to this power in a phase.
const STEP_BITS: u32 = 5;
/// The first epsilon is a typical cost over 2 to this power.
const FINE_BITS: u32 = 4;
/// If the dearest tenth of the costs have this many bits more than a typical one, they count instead.
const SPREAD_BITS: u32 = 8;
/// A first phase is judged by how much excess it removes in its second run of this many rounds...
const TRIAL_ROUNDS: usize = 8;
/// ...and if it would need more such runs than this...
const MOST_RUNS_LEFT: i32 = 12;
/// ...it begins again, with epsilon 2 to this power greater.
const RETREAT_BITS: u32 = 3;
/// The simplex method may try to finish for as long as the phase took, and this many steps for each
/// arc and vertex.
const FINISH_STEPS: u64 = 300;
/// A first phase that takes this many rounds begins again, with a far greater epsilon.
const MOST_FIRST_ROUNDS: usize = 400;
/// A phase finds that there is no feasible flow only near its end. A maximum flow tells at the cost
/// of a few rounds, so it is asked after this many.
const ROUNDS_BEFORE_FEASIBILITY: usize = 48;

pub(super) fn solve(
    problem: &StandardForm,
    budget: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    with_sum_widths!(problem, solve_as(problem, budget, control))
}

/// `T` holds capacities and costs, `W` excesses and potentials.
pub(super) fn solve_as<T: Int, W: Int>(
    problem: &StandardForm,
    budget: u64,
    control: &mut Control,
) -> Result<Outcome, Halt> {
    let mut scaling = Scaling::<T, W>::new(problem, control)?;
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

/// Asks a maximum flow, as a turn of its own in the record.
fn is_feasible(problem: &StandardForm, control: &mut Control) -> Result<bool, Halt> {
    let turn = plan::recorded(Method::Feasibility, control, |control| {
        let is_feasible = feasibility::is_feasible(problem, control)?;
        Ok::<_, Halt>(if is_feasible { Turn::HandedOver } else { Turn::Solved(()) })
    })?;
    Ok(matches!(turn, Turn::HandedOver))
}

/// When a phase is given up as too fine.
#[derive(Clone, Copy, PartialEq)]
enum Patience {
    /// If its first rounds make little progress.
    Trial,
    /// After `MOST_FIRST_ROUNDS`.
    Long,
    /// Only if its labels would overflow.
    Endless,
}

struct Scaling<'a, T, W> {
    problem: &'a StandardForm<'a>,
    pieces: Vec<ResidualArc>,
    flows: Vec<T>,
    potentials: Vec<W>,
    /// A unit of cost is 2 to this power in potentials.
    unit_bits: u32,
    /// Whether a phase has ended, which makes the flow feasible.
    has_flow: bool,
    /// Whether a maximum flow has shown that there is a feasible one.
    is_known_feasible: bool,
}

impl<'a, T: Int, W: Int> Scaling<'a, T, W> {
    fn new(problem: &'a StandardForm<'a>, control: &mut Control) -> Result<Self, Halt> {
        // An epsilon below 1 / vertices makes a flow optimal. If `W` lacks the bits for so fine a
        // unit, the simplex method has a little more to do at the end.
        let spare = (W::MAX.into() / HEADROOM / problem.path_cost_bound()).max(1);
        let unit_bits = spare.min(2 * problem.vertex_count() as i128 + 1).ilog2();
        let potentials = match label_correcting::feasible_potentials::<W>(problem, control)? {
            Some(found) => memory::collect(found.into_iter().map(|it| it << unit_bits))?,
            None => memory::filled(problem.vertex_count(), W::ZERO)?,
        };
        Ok(Scaling {
            problem,
            pieces: edges::pieces::<T>(problem, control)?,
            flows: memory::filled(problem.arc_count(), T::ZERO)?,
            potentials,
            unit_bits,
            has_flow: false,
            is_known_feasible: false,
        })
    }

    fn run(&mut self, control: &mut Control) -> Result<Option<Optimum>, Halt> {
        let problem = self.problem;
        let bits_of = |cost: i128| self.unit_bits + cost.max(1).ilog2();
        let (count, magnitude) = (problem.arc_count(), |arc| problem.cost.get::<i128>(arc).abs());
        let dear = sample::of_rank(count, count - count / 10, magnitude).unwrap_or(0);
        let (typical_bits, top_bits) = (bits_of(problem.typical_cost()), bits_of(problem.max_cost));
        // Epsilon is 2 to this power.
        let is_spread = bits_of(dear) > typical_bits + SPREAD_BITS;
        let mut bits =
            if is_spread { bits_of(dear) } else { typical_bits }.saturating_sub(FINE_BITS);
        let mut patience = Patience::Trial;
        loop {
            if self.has_flow || bits > top_bits {
                patience = Patience::Endless;
            }
            let steps_before = control.steps();
            let turn = match self.phase(bits, patience, control)? {
                Verdict::Infeasible => return Ok(None),
                Verdict::TooFine if patience != Patience::Endless => {
                    let halfway =
                        if patience == Patience::Long { (bits + top_bits) / 2 } else { 0 };
                    (bits, patience) = (halfway.max(bits + RETREAT_BITS), Patience::Long);
                    continue;
                }
                Verdict::TooFine => finish(problem, Entry::Sparse, UNLIMITED, control)?,
                Verdict::Refined => {
                    let size = (problem.arc_count() + problem.vertex_count()) as u64;
                    let budget = (control.steps() - steps_before) + FINISH_STEPS * size;
                    let budget = if bits == 0 { UNLIMITED } else { budget };
                    let error = 1 << bits >> self.unit_bits;
                    finish(problem, Entry::From(&self.pseudoflow()?, error), budget, control)?
                }
            };
            if let Turn::Solved(optimum) = turn {
                return Ok(optimum);
            }
            bits = bits.saturating_sub(STEP_BITS);
        }
    }

    #[inline(always)]
    fn reduced_cost(&self, arc: usize) -> W {
        let (tail, head) = (self.problem.tails[arc] as usize, self.problem.heads[arc] as usize);
        (self.problem.cost.get::<W>(arc) << self.unit_bits)
            - (self.potentials[tail] - self.potentials[head])
    }

    /// Makes the flow optimal to within 2 to the power `bits`. Unless it returns `Refined`, the
    /// potentials stay as they were.
    fn phase(
        &mut self,
        bits: u32,
        patience: Patience,
        control: &mut Control,
    ) -> Result<Verdict, Halt> {
        let problem = self.problem;
        // Once the flow is feasible, an arc at a bound with a large reduced cost is unlikely to
        // change, and is left out of this phase. A later phase or the simplex method mends a wrong
        // guess. About four arcs for each vertex stay, or the potentials would drift apart.
        let magnitude = |arc| self.reduced_cost(arc).max(-self.reduced_cost(arc));
        let margin = sample::of_rank(self.flows.len(), 4 * problem.non_isolated, magnitude)
            .filter(|_| self.has_flow)
            .map_or(W::MAX, |margin| margin.max(W::from(2) << (bits + STEP_BITS)));
        let mut excess = problem.supply.to_vec::<W>()?;
        let rounded_cost = |arc: usize| {
            let reduced = self.reduced_cost(arc);
            let mut flow = T::ZERO;
            if reduced < W::ZERO {
                flow = problem.capacity(arc);
                excess[problem.tails[arc] as usize] -= flow.cast();
                excess[problem.heads[arc] as usize] += flow.cast();
            }
            let is_left_out = reduced.max(-reduced) > margin && flow == self.flows[arc];
            (!is_left_out)
                .then(|| (reduced >> bits).clamp(-W::from(LONGEST), LONGEST.into()).cast())
        };
        let mut network = Residual::new(problem, &self.pieces, rounded_cost, control)?;
        let mut refine = Refine::new(&mut network, &mut excess)?;
        let verdict = self.refine(&mut refine, patience, control)?;
        if verdict != Verdict::Refined {
            return Ok(verdict);
        }
        // With a quarter of the range each, a rise and a potential add up without overflow.
        let highest = refine.labels.iter().copied().max().unwrap_or(0);
        let limit = W::MAX >> 2;
        if W::from(highest) > limit >> bits || self.potentials.iter().any(|&it| it > limit) {
            return Ok(Verdict::TooFine);
        }
        for (potential, &label) in self.potentials.iter_mut().zip(&refine.labels) {
            *potential += W::from(label) << bits;
        }
        network.store(&mut self.flows);
        self.has_flow = true;
        Ok(verdict)
    }

    /// Runs the rounds of a phase for as long as `patience` lasts.
    fn refine(
        &mut self,
        refine: &mut Refine<T, W>,
        patience: Patience,
        control: &mut Control,
    ) -> Result<Verdict, Halt> {
        let mut excess_before = W::ZERO;
        for round in 1.. {
            if let Some(verdict) = refine.round(control)? {
                return Ok(verdict);
            }
            if round == TRIAL_ROUNDS {
                excess_before = refine.total_excess();
            } else if round == 2 * TRIAL_ROUNDS && patience == Patience::Trial {
                let excess = refine.total_excess();
                if excess / W::from(MOST_RUNS_LEFT) > excess_before - excess {
                    break;
                }
            } else if round == MOST_FIRST_ROUNDS && patience != Patience::Endless {
                break;
            } else if round == ROUNDS_BEFORE_FEASIBILITY
                && !self.has_flow
                && !self.is_known_feasible
            {
                if !is_feasible(self.problem, control)? {
                    return Ok(Verdict::Infeasible);
                }
                self.is_known_feasible = true;
            }
        }
        Ok(Verdict::TooFine)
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
