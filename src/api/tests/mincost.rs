//! Random flow problems against exact arithmetic. The flows themselves are checked, by the exact
//! potentials, as an objective of 1e38 hides any error.

use super::engines;
use super::reference::{Arc, Exact, Numbers, Verdict, min_cost_with_potentials, real};
use super::tiered::{Tiers, reading};
use crate::api::{MinCostFlow, Options};
use crate::base::engine::Engine;
use crate::base::testing::{effort, has_cycle, seeded};
use crate::results::error::Error;
use crate::results::solutions::MinCostSolution;
use fastrand::Rng;
use num_traits::{One, Signed, Zero};
use proptest::prelude::*;

const NO_LIMIT: f64 = f64::INFINITY;

/// Supplies that some flow meets, but for their rounding.
fn around_a_flow(rng: &mut Rng) -> MinCostFlow {
    let (amounts, costs, count) = (Numbers::any(rng), Numbers::any(rng), rng.usize(1..6));
    let mut problem = MinCostFlow::new(count);
    let mut supply = vec![Exact::zero(); count];
    for _ in 0..rng.usize(..12) {
        let (tail, head) = (rng.usize(..count), rng.usize(..count));
        let first = if rng.bool() { 0.0 } else { amounts.signed(rng) };
        let mut bounds = [first, amounts.positive(rng), amounts.positive(rng)];
        bounds.sort_by(f64::total_cmp);
        let [lower, flow, capacity] = bounds;
        supply[tail] += amounts.exact(flow);
        supply[head] -= amounts.exact(flow);
        let capacity = [NO_LIMIT, f64::MAX, capacity, capacity, capacity, capacity, flow, lower];
        problem.add_arc(tail, head, lower..=capacity[rng.usize(..8)], costs.signed(rng));
    }
    if rng.u8(..20) == 0 {
        supply[0] += amounts.exact(amounts.signed(rng));
    }
    supply.iter().enumerate().for_each(|(vertex, supply)| problem.set_supply(vertex, real(supply)));
    problem
}

/// Amounts and costs in tiers, with free, reversed and forbidden arcs.
fn in_tiers(rng: &mut Rng) -> MinCostFlow {
    let (amounts, costs, count) = (Tiers::any(rng), Tiers::any(rng), rng.usize(2..7));
    let mut problem = MinCostFlow::new(count);
    for pair in 0..count / 2 {
        let supply = amounts.signed(rng);
        problem.set_supply(2 * pair, supply);
        problem.set_supply(2 * pair + 1, -supply);
    }
    if rng.u8(..4) > 0 {
        for tail in 0..count {
            let capacity = [NO_LIMIT, 1e150][rng.usize(..2)];
            problem.add_arc(tail, (tail + 1) % count, 0.0..=capacity, costs.positive(rng));
        }
    }
    let may_circle = rng.bool();
    for _ in 0..rng.usize(..9) {
        let (tail, head, some) = (rng.usize(..count), rng.usize(..count), amounts.positive(rng));
        let (lower, capacity, cost) = match rng.u8(..if may_circle { 12 } else { 6 }) {
            0 => (0.0, some, [NO_LIMIT, -NO_LIMIT][rng.usize(..2)]),
            1 => (some, some.max(amounts.positive(rng)), costs.positive(rng)),
            2..6 => (0.0, some, costs.positive(rng)),
            6 => (-f64::MAX, NO_LIMIT, 0.0),
            7 => (-NO_LIMIT, amounts.signed(rng), costs.signed(rng)),
            8 => (-some, some, 0.0),
            _ => (-some, amounts.positive(rng), costs.signed(rng)),
        };
        problem.add_arc(tail, head, lower..=capacity, cost);
    }
    problem
}

fn any_problem(rng: &mut Rng) -> MinCostFlow {
    if rng.u8(..3) == 0 { around_a_flow(rng) } else { in_tiers(rng) }
}

/// A problem in the numbers that it is taken for.
struct Truth {
    supply: Vec<Exact>,
    arcs: Vec<Arc>,
    /// The most that the tolerance can be.
    tolerance: f64,
    verdict: Verdict,
    potentials: Vec<Exact>,
}

impl Truth {
    fn of(problem: &MinCostFlow, partial: bool) -> Self {
        let MinCostFlow { graph, supply, lower, capacity, cost } = problem;
        let open = (0..cost.len()).filter(|&arc| cost[arc].is_finite());
        let amounts = supply.iter().chain(open.flat_map(|arc| [&lower[arc], &capacity[arc]]));
        let coarse = supply.iter().filter(|own| own.abs() > 2f64.powi(53));
        let cancel =
            coarse.clone().map(|&own| Exact::from_float(own).unwrap()).sum::<Exact>().is_zero();
        let fractions = amounts.clone().filter(|amount| amount.trunc() != **amount);
        let fractions = fractions.chain(coarse.filter(|_| !cancel));
        let tolerance = fractions.map(|amount| amount.abs()).sum::<f64>() / 2f64.powi(38);
        let (amount, price) = (reading(amounts), reading(cost));
        let arc = |(arc, (tail, head)): (usize, (usize, usize))| match price(cost[arc]) {
            Some(cost) => {
                Arc { tail, head, lower: amount(lower[arc]), capacity: amount(capacity[arc]), cost }
            }
            None => Arc::new(tail, head, Some(Exact::zero()), Exact::zero()),
        };
        let mut arcs: Vec<Arc> = graph.arcs().enumerate().map(arc).collect();
        let mut supply: Vec<Exact> = supply.iter().map(|&own| amount(own).unwrap()).collect();
        if partial {
            // Shipping from a hub pays more than any path costs.
            let reward = arcs.iter().map(|arc| arc.cost.abs()).sum::<Exact>() + Exact::one();
            let hub = supply.len();
            arcs.extend(supply.iter().enumerate().map(|(vertex, own)| match own.is_positive() {
                true => Arc::new(hub, vertex, Some(own.clone()), -&reward),
                false => Arc::new(vertex, hub, Some(-own), Exact::zero()),
            }));
            supply = vec![Exact::zero(); hub + 1];
        }
        let (verdict, potentials) = min_cost_with_potentials(&supply, &arcs);
        Truth { supply, arcs, tolerance, verdict, potentials }
    }

    /// Whether more must leave the set than can, or more must enter it than can.
    fn is_obstacle(&self, set: &[usize]) -> bool {
        let net: Exact = set.iter().map(|&vertex| &self.supply[vertex]).sum();
        [true, false].into_iter().any(|outwards| {
            let arcs = self.arcs.iter();
            let across = arcs.filter(|arc| set.contains(&arc.tail) != set.contains(&arc.head));
            let room = across.map(|arc| match set.contains(&arc.tail) == outwards {
                true => arc.capacity.clone(),
                false => arc.lower.as_ref().map(|lower| -lower),
            });
            let need = if outwards { net.clone() } else { -&net };
            room.sum::<Option<Exact>>().is_some_and(|room| need > room)
        })
    }

    /// The bound that every optimum puts an arc at, if there is one.
    fn bound_taken(&self, arc: &Arc) -> Option<f64> {
        let reduced = &arc.cost - (&self.potentials[arc.tail] - &self.potentials[arc.head]);
        let bound = if reduced.is_positive() { &arc.lower } else { &arc.capacity };
        (!reduced.is_zero()).then(|| real(bound.as_ref().unwrap()))
    }

    fn check(&self, problem: &MinCostFlow, outcome: Result<MinCostSolution, Error>) {
        let is_close = |unmet: &Exact| real(unmet) <= self.tolerance;
        match (outcome, &self.verdict) {
            (Ok(best), Verdict::Optimum(optimum)) => {
                if self.arcs.len() == best.flows.len() {
                    let exact = best.exact_cost.map(|cost| Exact::from_integer(cost.into()));
                    assert!(exact.is_none_or(|exact| exact == *optimum), "{best:?} {problem:?}");
                }
                self.check_optimal(problem, &best);
                self.check_feasible(problem, &best, 0.0);
            }
            (Ok(best), Verdict::Infeasible(unmet)) if is_close(unmet) => {
                self.check_feasible(problem, &best, self.tolerance)
            }
            (Err(Error::Unbounded(_)), Verdict::Infeasible(unmet)) if is_close(unmet) => {}
            (Err(Error::Unbounded(_)), Verdict::Unbounded) => {}
            (Err(error @ Error::Infeasible(_)), Verdict::Infeasible(_)) => {
                assert!(!error.to_string().contains(" -"), "{error}");
                let Error::Infeasible(proof) = error else { unreachable!() };
                assert!(self.is_obstacle(proof.vertices()), "{proof:?} in {problem:?}");
            }
            (outcome, verdict) => panic!("{outcome:?} for {verdict:?} in {problem:?}"),
        }
    }

    fn check_optimal(&self, problem: &MinCostFlow, best: &MinCostSolution) {
        let mut touched: f64 = problem.supply.iter().map(|supply| supply.abs()).sum();
        for (arc, &flow) in best.flows.iter().enumerate() {
            let bound = self.bound_taken(&self.arcs[arc]);
            assert!(bound.is_none_or(|bound| flow == bound), "arc {arc}: {best:?} {problem:?}");
            let forced = problem.lower[arc].max(-problem.capacity[arc]).max(0.0);
            touched += bound.unwrap_or(forced).abs();
        }
        assert!(best.flows.iter().all(|flow| flow.abs() <= 2.0 * touched), "{best:?} {problem:?}");
    }

    /// Whether flow that no bound asks for runs round a cycle of cost 0.
    fn has_idle_cycle(&self, problem: &MinCostFlow, flows: &[f64]) -> bool {
        let spare = problem.graph.arcs().enumerate().filter_map(|(arc, (tail, head))| {
            let least = 0f64.clamp(problem.lower[arc], problem.capacity[arc]);
            let is_spare = flows[arc] != least && self.bound_taken(&self.arcs[arc]).is_none();
            is_spare.then_some(if flows[arc] > least { (tail, head) } else { (head, tail) })
        });
        has_cycle(problem.supply.len(), spare)
    }

    /// Checks the bounds, the supplies and the potentials, to the precision of what is in use.
    fn check_feasible(&self, problem: &MinCostFlow, best: &MinCostSolution, tolerance: f64) {
        let MinCostSolution { cost, flows, potentials, .. } = best;
        let (mut shipped, mut traffic) = (vec![0.0; potentials.len()], vec![0.0; potentials.len()]);
        let open = (0..flows.len()).filter(|&arc| problem.cost[arc].is_finite());
        let matters = |&arc: &usize| {
            flows[arc] != 0.0 || problem.lower[arc] != 0.0 || problem.cost[arc] < 0.0
        };
        let noise =
            1e-12 * open.clone().filter(matters).map(|arc| problem.cost[arc].abs()).sum::<f64>();
        for (arc, (tail, head)) in problem.graph.arcs().enumerate() {
            let (flow, lower, capacity) = (flows[arc], problem.lower[arc], problem.capacity[arc]);
            let reduced = problem.cost[arc] - (potentials[tail] - potentials[head]);
            // Potentials are rounded, and those of idle parts may be above any cost in use.
            let rounding = f64::EPSILON * (potentials[tail].abs() + potentials[head].abs());
            let noise = if matters(&arc) { noise } else { noise + rounding };
            let is_right = match problem.cost[arc].is_finite() {
                true => {
                    (lower..=capacity).contains(&flow)
                        && (flow == lower || reduced <= noise)
                        && (flow == capacity || reduced >= -noise)
                }
                false => flow == 0.0,
            };
            assert!(is_right, "arc {arc}: {best:?} {problem:?}");
            for (vertex, sign) in [(tail, 1.0), (head, -1.0)].into_iter().filter(|_| tail != head) {
                shipped[vertex] += sign * flow;
                traffic[vertex] += flow.abs();
            }
        }
        let terms = open.map(|arc| flows[arc] * problem.cost[arc]);
        let size: f64 = terms.clone().map(f64::abs).sum();
        assert!((cost - terms.sum::<f64>()).abs() <= 1e-14 * size);

        let slack = |vertex: usize| tolerance + 1e-14 * traffic[vertex];
        let to_hub = &self.arcs[flows.len()..];
        for (vertex, &supply) in problem.supply.iter().enumerate() {
            let taken = to_hub.get(vertex).map(|arc| self.bound_taken(arc));
            let allowed = match taken {
                None => [supply; 2],
                Some(Some(bound)) if tolerance == 0.0 => [bound.copysign(supply); 2],
                Some(_) => [supply.min(0.0), supply.max(0.0)],
            };
            let allowed = allowed[0] - slack(vertex)..=allowed[1] + slack(vertex);
            assert!(allowed.contains(&shipped[vertex]), "vertex {vertex}: {best:?} {problem:?}");
        }
        for (idle, busy) in (0..to_hub.len()).flat_map(|a| (0..to_hub.len()).map(move |b| (a, b))) {
            let sign = problem.supply[idle].signum();
            if sign * (problem.supply[idle] - shipped[idle]) > slack(idle)
                && problem.supply[idle] * problem.supply[busy] > 0.0
                && sign * shipped[busy] > slack(busy)
            {
                assert!(
                    sign * (potentials[idle] - potentials[busy]) >= -noise,
                    "{best:?} {problem:?}"
                );
            }
        }
    }
}

fn edit(rng: &mut Rng, problem: &mut MinCostFlow) {
    let (count, arcs) = (problem.supply.len(), problem.cost.len());
    let (first, second) = (rng.usize(..count), rng.usize(..count));
    match (rng.u8(..4), rng.choice(0..arcs)) {
        (0, Some(arc)) if problem.cost[arc].is_finite() => {
            problem.set_cost(arc, rng.u8(..9).into())
        }
        (1, Some(arc)) => problem.set_bounds(arc, 0.0..=rng.u8(..9).into()),
        (2, _) => problem.supply.swap(first, second),
        _ => _ = problem.add_arc(first, second, 0.0..=2.5, rng.i8(-2..5).into()),
    }
}

proptest! {
    #![proptest_config(seeded(effort(200, 4000)))]

    #[test]
    fn a_flow_is_the_cheapest(seed: u64) {
        let problem = any_problem(&mut Rng::with_seed(seed));
        let truth = Truth::of(&problem, false);
        engines().into_iter().for_each(|options| truth.check(&problem, problem.solve_with(options)));
    }

    #[test]
    fn no_flow_circles_for_nothing(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = any_problem(rng);
        problem.cost.iter_mut().filter(|_| rng.u8(..4) > 0).for_each(|cost| *cost = 0.0);
        let truth = Truth::of(&problem, false);
        let outcome = problem.solve_with(Options::new().engine(Engine::Fast));
        if let (Ok(best), Verdict::Optimum(_)) = (outcome, &truth.verdict) {
            prop_assert!(!truth.has_idle_cycle(&problem, &best.flows), "{:?} {:?}", best, problem);
        }
    }

    #[test]
    fn a_partial_flow_is_the_cheapest_of_the_largest(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = any_problem(rng);
        let (vertex, supplies) = (rng.usize(..problem.supply.len()), Tiers::any(rng));
        problem.set_supply(vertex, supplies.signed(rng));
        let truth = Truth::of(&problem, true);
        for options in engines() {
            truth.check(&problem, problem.solve_with(options.partial(true)));
        }
    }

    #[test]
    fn any_start_leads_to_the_optimum(seed: u64, partial: bool) {
        let rng = &mut Rng::with_seed(seed);
        let options = || Options::new().engine(Engine::Fast).partial(partial);
        let mut problem = any_problem(rng);
        let before = problem.solve_with(options());
        (0..rng.usize(..3)).for_each(|_| edit(rng, &mut problem));
        let truth = Truth::of(&problem, partial);
        if let Ok(MinCostSolution { flows, potentials, .. }) = before {
            truth.check(&problem, problem.solve_from(&flows, &potentials, options()));
        }
        let odd = [f64::NAN, NO_LIMIT, -f64::MAX, 5e-324, 1.0, -7.5, 3e9, 1e19];
        let mut nonsense = || (0..rng.usize(..20)).map(|_| odd[rng.usize(..8)]).collect::<Vec<_>>();
        truth.check(&problem, problem.solve_from(&nonsense(), &nonsense(), options()));
    }
}
