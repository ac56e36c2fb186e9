//! The fast engine: standard form, features, plan, methods, and the way back.

use super::degrees::Degrees;
use super::features::{self, Findings, Origin};
use super::network::{Flow, Network, Start};
use super::outcome::{Optimum, Outcome, Pseudoflow};
use super::plan::{Features, MOST_HUBS, Method, plan};
use super::simplex::{self, Entry};
use super::simplify::{self, Slack};
use super::standard_form::StandardForm;
use super::transport::{self, Amount, Layout};
use super::{feasibility, few_hubs, local_paths, rounding, scaling, series_parallel};
use super::{start, zero_cycles};
use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::integer::{Int, with_values};
use crate::base::memory;
use crate::base::plan::{self, Method as _, Turn};

pub(super) fn solve(
    network: &Network,
    start: Option<&Start>,
    control: &mut Control,
) -> Result<Flow, Halt> {
    let balance: i128 =
        with_values!(network.supply, supply => supply.iter().map(|b| b.cast::<i128>()).sum());
    if balance == 0
        && let Some(mut flow) = solve_network(network, start, Origin::User, control)?
    {
        zero_cycles::cancel(network, &mut flow, control)?;
        return Ok(flow);
    }
    let flows = network.lower_bounds(0)?;
    let potentials = memory::filled(network.graph.vertex_count, 0)?.into();
    Ok(Flow { feasible: false, flows, potentials })
}

/// The first step of the plan, for values that are not yet integers: if the network is a matrix,
/// `solve` may read it as it stands, which is quicker than scaling it.
pub(crate) fn solve_if_matrix<V: Amount, T, E: From<Halt>>(
    graph: &Graph,
    (supply, capacity): (&[V], &[V]),
    control: &mut Control,
    solve: impl FnOnce(&Layout, &mut Control) -> Result<Turn<T>, E>,
) -> Result<Option<T>, E> {
    let method = Method::DenseTransport;
    let comes_later =
        Method::ALL.iter().any(|other| other.0 != method && other.0.is_forced(control));
    let Some(degree) = features::matrix_degree(control).filter(|_| !comes_later) else {
        return Ok(None);
    };
    let found = Layout::find((&graph.tails, &graph.heads), supply, capacity, degree, control)?;
    let Some(layout) = found else { return Ok(None) };
    let (vertices, arcs) = (layout.rows.len() + layout.columns.len(), graph.arc_count());
    let features = Features { vertices, arcs, is_matrix: true, ..Features::default() };
    plan::adopt(&features, plan(&features), control);
    Ok(match plan::recorded(method, control, |control| solve(&layout, control))? {
        Turn::Solved(answer) => Some(answer),
        Turn::HandedOver | Turn::Declined => None,
    })
}

/// `None` if there is no feasible flow. The supplies sum to 0.
fn solve_network(
    network: &Network,
    start: Option<&Start>,
    origin: Origin,
    control: &mut Control,
) -> Result<Option<Flow>, Halt> {
    let problem = &StandardForm::new(network)?;
    control.go_on(4 * network.graph.arc_count())?;
    let start = start.map_or(Ok(None), |start| start::admit(network, problem, start))?;
    let optimum = run_plan(problem, start, origin, control)?;
    Ok(optimum.map(|optimum| problem.restore(network, optimum)).transpose()?)
}

fn run_plan(
    problem: &StandardForm,
    start: Option<Pseudoflow>,
    origin: Origin,
    control: &mut Control,
) -> Result<Option<Optimum>, Halt> {
    let (features, findings) = features::measure(problem, start.is_some(), origin, control)?;
    let mut solve =
        Solve { problem, findings, origin, is_on_trial: start.is_some(), start, start_error: 0 };
    plan::run(&features, plan(&features), control, |method, budget, control| {
        solve.take_turn(method, budget, control)
    })
}

/// What passes from one method to the next.
struct Solve<'a> {
    problem: &'a StandardForm<'a>,
    findings: Findings,
    origin: Origin,
    /// The user's start, or what an earlier method reached.
    start: Option<Pseudoflow>,
    /// Whether `start` is still the user's.
    is_on_trial: bool,
    /// The start's reduced costs of up to this magnitude may be 0 in truth.
    start_error: i128,
}

impl Solve<'_> {
    fn take_turn(
        &mut self,
        method: Method,
        budget: u64,
        control: &mut Control,
    ) -> Result<Turn<Option<Optimum>>, Halt> {
        let (problem, start) = (self.problem, self.start.as_ref());
        let outcome = match method {
            Method::DenseTransport => {
                let Some(layout) = &self.findings.layout else { return Ok(Turn::Declined) };
                let outcome = transport::network::solve(problem, layout, control)?;
                let Some(outcome) = outcome else { return Ok(Turn::Declined) };
                outcome
            }
            Method::Simplify => {
                let fixed = match self.findings.fixed.take() {
                    None if self.origin == Origin::User => {
                        match simplify::slack(problem, |_| true)? {
                            Slack::Forced(forced) => forced,
                            Slack::Blocked => Vec::new(),
                        }
                    }
                    fixed => fixed.unwrap_or_default(),
                };
                if fixed.is_empty() {
                    return Ok(Turn::Declined);
                }
                match simplify::solve(problem, &fixed, solve_simplified, control)? {
                    Some(outcome) => outcome,
                    None if feasibility::is_feasible(problem, control)? => {
                        return Ok(Turn::Declined);
                    }
                    None => Outcome::Finished(None),
                }
            }
            Method::SeriesParallel => {
                let found = match self.findings.elimination.take() {
                    None if self.origin != Origin::Method => {
                        series_parallel::find(problem, false, control)?
                    }
                    found => found,
                };
                let Some(found) = &found else { return Ok(Turn::Declined) };
                Outcome::Finished(series_parallel::solve(problem, found, solve_core, control)?)
            }
            Method::Rounding => {
                let Some(bits) = rounding::surplus_bits(problem) else { return Ok(Turn::Declined) };
                let origin = self.origin.max(Origin::Simplified);
                let solve_narrow = |narrow: &StandardForm, start, control: &mut Control| {
                    run_plan(narrow, start, origin, control)
                };
                self.start_error = (1 << bits) - 1;
                rounding::solve(problem, bits, self.start.take(), solve_narrow, control)?
            }
            Method::FewHubs => {
                let cover = Degrees::count(problem)?.cover(MOST_HUBS)?;
                let Some(hubs) = cover else { return Ok(Turn::Declined) };
                few_hubs::solve(problem, &hubs, start, budget, control)?
            }
            Method::LocalPaths => {
                let hubs = Degrees::count(problem)?.hubs()?;
                local_paths::solve(problem, &hubs, start, budget, control)?
            }
            Method::Feasibility => match feasibility::is_feasible(problem, control)? {
                true => return Ok(Turn::HandedOver),
                false => Outcome::Finished(None),
            },
            Method::SparseSimplex => simplex::solve(problem, Entry::Sparse, budget, control)?,
            Method::Simplex => {
                let entry =
                    start.map_or(Entry::Whole, |start| Entry::From(start, self.start_error));
                simplex::solve(problem, entry, budget, control)?
            }
            Method::CostScaling => scaling::solve(problem, budget, control)?,
        };
        match outcome {
            Outcome::Finished(optimum) => Ok(Turn::Solved(optimum)),
            Outcome::Unfinished(reached) => self.keep(method, reached).map(|()| Turn::HandedOver),
        }
    }

    /// Makes what a method reached the start of the next, if that is a help.
    fn keep(&mut self, method: Method, mut reached: Pseudoflow) -> Result<(), Halt> {
        // A start that has not led to the optimum by now would only mislead the next methods.
        if method == Method::Simplex && std::mem::take(&mut self.is_on_trial) {
            self.start = None;
            return Ok(());
        }
        // Cost scaling has no flow to show before its first phase ends.
        if method == Method::CostScaling && reached.flows.max_magnitude() == 0 {
            return Ok(());
        }
        self.problem.normalise(&mut reached.potentials)?;
        // Where a method for hubs runs out of steps, it has often gone astray.
        let is_for_hubs = matches!(method, Method::FewHubs | Method::LocalPaths);
        if !is_for_hubs || (self.start.is_none() && start::is_promising(self.problem, &reached)?) {
            (self.start, self.is_on_trial) = (Some(reached), false);
        }
        Ok(())
    }
}

fn solve_core(core: &Network, control: &mut Control) -> Result<Option<Flow>, Halt> {
    solve_network(core, None, Origin::Method, control)
}

fn solve_simplified(rest: &Network, control: &mut Control) -> Result<Option<Flow>, Halt> {
    solve_network(rest, None, Origin::Simplified, control)
}
