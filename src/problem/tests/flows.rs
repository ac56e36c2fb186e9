use super::engines;
use super::reference::{Arc, Exact, Numbers, Verdict, close, min_cost, real};
use crate::testing::seeded;
use crate::{Error, MaxFlow, MinCostFlow, MinCostSolution};
use fastrand::Rng;
use num_traits::{Signed, Zero};
use proptest::prelude::*;

const NO_LIMIT: f64 = f64::INFINITY;

fn random_problem(rng: &mut Rng, amounts: Numbers, costs: Numbers) -> MinCostFlow {
    let count = rng.usize(1..6);
    let mut problem = MinCostFlow::new(count);
    let mut supply = vec![Exact::zero(); count];
    for _ in 0..rng.usize(..12) {
        let (tail, head) = (rng.usize(..count), rng.usize(..count));
        let mut bounds = [
            if rng.bool() { 0.0 } else { amounts.signed(rng) },
            amounts.positive(rng),
            amounts.positive(rng),
        ];
        bounds.sort_by(f64::total_cmp);
        let [lower, flow, capacity] = bounds;
        supply[tail] += amounts.exact(flow);
        supply[head] -= amounts.exact(flow);
        let capacity = [NO_LIMIT, f64::MAX, capacity, capacity, capacity, capacity, flow, lower]
            [rng.usize(..8)];
        problem.add_arc(tail, head, lower..=capacity, costs.signed(rng));
    }
    if rng.u8(..20) == 0 {
        supply[0] += amounts.exact(amounts.signed(rng));
    }
    supply.iter().enumerate().for_each(|(vertex, supply)| problem.set_supply(vertex, real(supply)));
    problem
}

fn exact_arcs(problem: &MinCostFlow, amounts: Numbers, costs: Numbers) -> Vec<Arc> {
    let arc = |(arc, (tail, head)): (usize, (usize, usize))| Arc {
        tail,
        head,
        lower: amounts.exact(problem.lower[arc]),
        capacity: (problem.capacity[arc] < f64::MAX).then(|| amounts.exact(problem.capacity[arc])),
        cost: costs.exact(problem.cost[arc]),
    };
    problem.graph.arcs().enumerate().map(arc).collect()
}

/// Whether more must leave the set than can, or more must enter it than can.
fn is_obstacle(set: &[usize], supply: &[Exact], arcs: &[Arc]) -> bool {
    let net: Exact = set.iter().map(|&vertex| &supply[vertex]).sum();
    [true, false].into_iter().any(|outwards| {
        let room = arcs
            .iter()
            .filter(|arc| set.contains(&arc.tail) != set.contains(&arc.head))
            .map(|arc| {
                if set.contains(&arc.tail) == outwards {
                    arc.capacity.clone()
                } else {
                    Some(-&arc.lower)
                }
            });
        room.sum::<Option<Exact>>()
            .is_some_and(|room| if outwards { net > room } else { -&net > room })
    })
}

fn check_certificate(problem: &MinCostFlow, best: &MinCostSolution, amount_slack: f64) {
    let mut excess = problem.supply.clone();
    let cost_slack =
        1e-14 * best.potentials.iter().chain(&problem.cost).map(|value| value.abs()).sum::<f64>();
    for (arc, (tail, head)) in problem.graph.arcs().enumerate() {
        let (flow, reduced) =
            (best.flows[arc], problem.cost[arc] - (best.potentials[tail] - best.potentials[head]));
        assert!(problem.lower[arc] <= flow && flow <= problem.capacity[arc]);
        assert!(flow == problem.lower[arc] || reduced <= cost_slack);
        assert!(flow == problem.capacity[arc] || reduced >= -cost_slack);
        excess[tail] -= flow;
        excess[head] += flow;
    }
    assert!(excess.iter().all(|excess| excess.abs() <= amount_slack), "{excess:?}");
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn min_cost_flow_agrees_with_exact_arithmetic(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (amounts, costs) = (Numbers::any(rng), Numbers::any(rng));
        let problem = random_problem(rng, amounts, costs);
        let supply: Vec<Exact> = problem.supply.iter().map(|&supply| amounts.exact(supply)).collect();
        let arcs = exact_arcs(&problem, amounts, costs);
        let forced: f64 = problem.supply.iter().chain(&problem.lower).map(|amount| amount.abs()).sum();
        let size = forced + problem.capacity.iter().filter(|&&limit| limit < f64::MAX).map(|limit| limit.abs()).sum::<f64>();
        let verdict = min_cost(&supply, &arcs);
        let is_within_tolerance = |unmet: &Exact| amounts == Numbers::Arbitrary && real(unmet) <= forced / 2f64.powi(40);
        for options in engines() {
            match (problem.solve_with(options), &verdict) {
                (Ok(best), Verdict::Optimum(optimum)) => {
                    let terms = size * problem.cost.iter().map(|cost| cost.abs()).sum::<f64>();
                    prop_assert!(close(best.cost, optimum, amounts.slack(terms) + costs.slack(terms)), "{} {}", best.cost, optimum);
                    check_certificate(&problem, &best, 1e-14 * size);
                }
                (Ok(best), Verdict::Infeasible(unmet)) if is_within_tolerance(unmet) => check_certificate(&problem, &best, 1e-12 * size),
                (Err(Error::Unbounded(_)), Verdict::Infeasible(unmet)) if is_within_tolerance(unmet) => {}
                (Err(Error::Unbounded(_)), Verdict::Unbounded) => {}
                (Err(Error::Infeasible(proof)), Verdict::Infeasible(unmet)) => {
                    prop_assert!(is_obstacle(proof.vertices(), &supply, &arcs));
                    prop_assert!(!is_within_tolerance(unmet) || problem.supply.iter().all(|supply| supply.to_string().len() < 18));
                }
                (outcome, _) => prop_assert!(false, "{outcome:?} for {verdict:?}"),
            }
        }
    }

    #[test]
    fn max_flow_equals_the_least_cut_in_exact_arithmetic(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (numbers, count) = (Numbers::any(rng), rng.usize(2..7));
        let mut problem = MaxFlow::new(count, 0, count - 1);
        for _ in 0..rng.usize(..14) {
            let capacity = if rng.u8(..5) == 0 { NO_LIMIT } else { numbers.positive(rng) };
            problem.add_arc(rng.usize(..count), rng.usize(..count), capacity);
        }
        let cut = |side: usize| -> Option<Exact> {
            let leaving = problem.graph.arcs().zip(&problem.capacity).filter(|((tail, head), _)| side >> tail & 1 > side >> head & 1);
            leaving.map(|(_, &capacity)| (capacity < f64::MAX).then(|| numbers.exact(capacity))).sum()
        };
        let least = (1..1 << (count - 1)).step_by(2).filter_map(cut).min();
        for options in engines() {
            let Some(least) = &least else {
                prop_assert!(matches!(problem.solve_with(options), Err(Error::Unbounded(_))));
                continue;
            };
            let best = problem.solve_with(options).unwrap();
            prop_assert!(close(best.value, least, 0.0));
            prop_assert_eq!(cut(best.source_side.iter().map(|vertex| 1 << vertex).sum()), Some(least.clone()));
            let mut excess = vec![Exact::zero(); count];
            (excess[0], excess[count - 1]) = (least.clone(), -least);
            for ((tail, head), (&flow, &capacity)) in problem.graph.arcs().zip(best.flows.iter().zip(&problem.capacity)) {
                prop_assert!(0.0 <= flow && flow <= capacity);
                excess[tail] -= numbers.exact(flow);
                excess[head] += numbers.exact(flow);
            }
            prop_assert!(excess.iter().all(|excess| real(&excess.abs()) <= numbers.slack(best.flows.iter().sum())));
        }
    }
}

/// Two parallel arcs from vertex 0 to vertex 1, each as (capacity, cost).
fn two_routes(supply: f64, routes: [(f64, f64); 2]) -> MinCostFlow {
    let mut problem = MinCostFlow::new(2);
    problem.set_supply(0, supply);
    problem.set_supply(1, -supply);
    routes.into_iter().for_each(|(capacity, cost)| _ = problem.add_arc(0, 1, 0.0..=capacity, cost));
    problem
}

#[test]
fn integers_are_exact_up_to_two_to_the_53() {
    let top = 2f64.powi(53);
    let best = two_routes(top, [(top - 1.0, top - 1.0), (top, top)]).solve().unwrap();
    assert_eq!(best.flows, [top - 1.0, 1.0]);
}

#[test]
fn huge_stand_ins_do_not_drown_small_values() {
    for options in engines() {
        let mut problem = two_routes(0.3, [(0.1, 0.01), (1e300, 0.02)]);
        problem.add_arc(0, 1, 0.0..=1e30, 1e200);
        let best = problem.solve_with(options).unwrap();
        assert_eq!((best.cost, best.flows), (0.005, vec![0.1, 0.2, 0.0]));
    }
    let mut problem = MaxFlow::new(3, 0, 2);
    for (tail, capacity) in [(0, 1e300), (0, 1e150), (1, 0.1), (1, 0.2)] {
        problem.add_arc(tail, tail + 1, capacity);
    }
    assert_eq!(problem.solve().unwrap().value, 0.3);
}

#[test]
fn a_huge_value_that_matters_is_kept() {
    let mut problem = two_routes(0.0, [(1e300, -1.0), (0.5, 1.0)]);
    problem.add_arc(1, 0, 0.0..=NO_LIMIT, 0.0);
    assert_eq!(problem.solve().unwrap().cost, -1e300);
    assert_eq!(two_routes(2.0, [(1.0, 0.01), (5.0, 1e200)]).solve().unwrap().cost, 1e200);
    assert_eq!(two_routes(1e200, [(NO_LIMIT, 1e200), (0.0, 0.0)]).solve(), Err(Error::Overflow));
}

#[test]
fn rounding_is_forgiven_but_a_short_decimal_is_not() {
    let third = 1.0 / 3.0;
    assert!(two_routes(1.0, [(third, 1.0), (2.0 * third, 1.0)]).solve().is_ok());
    let error =
        two_routes(1.0, [(0.33333333333333, 1.0), (0.66666666666666, 1.0)]).solve().unwrap_err();
    assert_eq!(
        error.to_string(),
        "node 0 has a net supply of 1, but the arcs let at most 0.99999999999999 out"
    );
    assert!(matches!(
        two_routes(1.0, [(third, 1.0), (2.0 * third - 1e-11, 1.0)]).solve(),
        Err(Error::Infeasible(_))
    ));
}

#[test]
fn no_flow_circles_for_nothing_on_unlimited_arcs() {
    let mut problem = two_routes(1.0, [(NO_LIMIT, -2.0), (0.0, 0.0)]);
    problem.add_arc(1, 0, 0.0..=NO_LIMIT, 2.0);
    problem.add_arc(1, 1, 0.0..=NO_LIMIT, 0.0);
    for options in engines() {
        assert_eq!(problem.solve_with(options).unwrap().flows, [1.0, 0.0, 0.0, 0.0]);
    }
}

#[test]
fn nonsense_is_named() {
    let message = |problem: MinCostFlow| problem.solve().unwrap_err().to_string();
    assert_eq!(
        message(two_routes(f64::NAN, [(1.0, 1.0); 2])),
        "node 0: supply nan is not a number"
    );
    assert_eq!(
        message(two_routes(1.0, [(-1.0, 1.0); 2])),
        "arc 0->1: capacity -1 is below the lower bound 0"
    );
    assert_eq!(message(two_routes(1.0, [(1.0, NO_LIMIT); 2])), "arc 0->1: cost inf is not finite");
}
