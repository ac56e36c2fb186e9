//! Flow problems whose right answers are known.

use super::engines;
use crate::api::{Goal, MaxClique, MaxFlow, MinCostFlow, Options, Transport};
use crate::base::matrix::Matrix;
use crate::base::testing::effort;
use crate::results::error::Error;
use fastrand::Rng;

const NO_LIMIT: f64 = f64::INFINITY;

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
        error.describe(0),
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
    assert_eq!(
        message(two_routes(1.0, [(1.0, f64::NAN); 2])),
        "arc 0->1: cost nan is not a number"
    );
    let mut forced = two_routes(1.0, [(1.0, NO_LIMIT); 2]);
    forced.set_bounds(1, 0.5..=1.0);
    assert_eq!(
        message(forced),
        "arc 0->1: lower bound 0.5 forces flow on an arc that its infinite cost forbids"
    );
}

#[test]
fn a_bound_that_is_not_touched_changes_nothing() {
    for far in [1e12, 1e30, f64::MAX, NO_LIMIT] {
        let third = 1.0 / 3.0;
        let mut problem = MinCostFlow::new(3);
        problem.set_supply(0, third);
        problem.set_supply(2, -third);
        problem.add_arc(1, 0, -far..=far, 0.0);
        let neck = problem.add_arc(1, 2, 0.0..=1.0, 3.0);
        assert_eq!(problem.solve().unwrap().flows, [-third, third]);
        problem.set_bounds(neck, 0.0..=third - 1e-10);
        assert!(matches!(problem.solve(), Err(Error::Infeasible(_))));
    }
}

/// The supplies, each with an arc to one more vertex that has a demand of 1.
fn gathering(supplies: &[f64]) -> MinCostFlow {
    let mut problem = MinCostFlow::new(supplies.len() + 1);
    problem.set_supply(supplies.len(), -1.0);
    for (vertex, &supply) in supplies.iter().enumerate() {
        problem.set_supply(vertex, supply);
        problem.add_arc(vertex, supplies.len(), 0.0..=1.0, 1.0);
    }
    problem
}

fn normalised(weights: Vec<f64>) -> Vec<f64> {
    let sum: f64 = weights.iter().sum();
    weights.into_iter().map(|weight| weight / sum).collect()
}

#[test]
fn normalised_weights_meet_a_demand_of_one() {
    let meets = |weights: &[f64]| {
        let flows = gathering(weights)
            .solve_with(Options::new().engine(crate::Engine::Fast))
            .unwrap()
            .flows;
        assert!(flows.iter().zip(weights).all(|(flow, weight)| (flow - weight).abs() < 1e-12));
    };
    (1..400).chain([9999]).for_each(|count| meets(&vec![1.0 / count as f64; count]));
    let rng = &mut Rng::with_seed(1);
    for count in (2..12).cycle().take(300) {
        let weights = normalised((0..count).map(|_| rng.f64()).collect());
        meets(&weights);
        meets(
            &weights
                .iter()
                .map(|weight| format!("{weight:.14e}").parse().unwrap())
                .collect::<Vec<_>>(),
        );
    }
    meets(&normalised((0..300).map(|at| (-f64::from(at * at) / 128.0).exp()).collect()));
}

#[test]
fn a_larger_miss_is_told_and_a_partial_solution_takes_it() {
    let problem = gathering(&[0.333333; 3]);
    assert_eq!(
        problem.solve().unwrap_err().to_string(),
        "total supply 0.999999 differs from total demand 1 by 1e-06; \
         Options::partial allows a partial solution"
    );
    assert_eq!(problem.solve_with(Options::new().partial(true)).unwrap().cost, 0.999999);
    let single = gathering(&[(1.0f32 / 3.0).into(); 3]).solve().unwrap_err().to_string();
    assert!(single.contains("from total demand 1 by 2.98023223876953"), "{single}");
}

#[test]
fn a_reason_names_the_bounds_that_force_flow() {
    let reason = |supply: f64, forced: (f64, f64), back: f64| {
        let mut problem = MinCostFlow::new(2);
        problem.set_supply(0, supply);
        problem.set_supply(1, -supply);
        problem.add_arc(0, 1, forced.0..=forced.1, 0.0);
        problem.add_arc(1, 0, 0.0..=back, 0.0);
        problem.add_arc(0, 0, 0.0..=1.0, 0.0);
        problem.solve().unwrap_err().to_string()
    };
    assert_eq!(
        reason(4.0, (6.5, 9.0), 1.0),
        "lower bounds force 6.5 into node 1, which has a net demand of only 4, \
         but the arcs let at most 1 out"
    );
    assert_eq!(
        reason(-4.0, (1.0, 9.0), 2.0),
        "lower bounds force 1 into node 1, which also has a net supply of 4, \
         but the arcs let at most 2 out; Options::partial allows a partial solution"
    );
    assert_eq!(
        reason(0.0, (-9.0, -2.0), 1.0),
        "the arcs' bounds force 2 into node 0, but the arcs let at most 0 out"
    );
}

#[test]
fn huge_supplies_are_forgiven_only_their_own_rounding() {
    let mut masses = gathering(&[1e30 / 3.0; 3]);
    masses.set_supply(3, -1e30);
    (0..3).for_each(|arc| masses.set_bounds(arc, 0.0..=NO_LIMIT));
    assert_eq!(masses.solve().unwrap().flows, [1e30 / 3.0; 3]);
    masses.supply = vec![1e30, 0.0, 512.0, -1e30];
    let reason = masses.solve().unwrap_err().describe(0);
    assert_eq!(reason, "total supply 1e+30 differs from total demand 1e+30 by 512");
}

#[test]
fn an_amount_that_may_be_rounded_is_shown_with_an_exponent() {
    let half = (1u64 << 53) as f64;
    let mut problem = MinCostFlow::new(5);
    problem.supply = vec![half, half, 1.0, -half, -half];
    assert_eq!(
        problem.solve().unwrap_err().describe(0),
        "total supply 1.8014398509481984e+16 differs from total demand 1.8014398509481984e+16 by 1"
    );

    problem.add_arc(0, 3, 0.0..=NO_LIMIT, 0.0);
    let mut dot = Vec::new();
    let drawing = crate::Drawing::new(problem.graph()).flows(&[70500002270000016.0]);
    drawing.capacities(&[70500002270000016.0]).write(&mut dot).unwrap();
    let dot = String::from_utf8(dot).unwrap();
    assert!(dot.contains("\"7.050000227000002e+16/70500002270000016\""), "{dot}");
}

#[test]
fn rounding_is_not_left_over() {
    let left_over = |supply: &[f64], demand: &[f64], cost: &[f64]| {
        let (rows, columns) = (supply.len(), demand.len());
        let mut network = MinCostFlow::new(rows + columns);
        network.supply = supply.iter().copied().chain(demand.iter().map(|own| -own)).collect();
        for (pair, &cost) in cost.iter().enumerate() {
            network.add_arc(pair / columns, rows + pair % columns, 0.0..=NO_LIMIT, cost);
        }
        let flow = network.solve_with(Options::new().partial(true)).unwrap();
        let matrix = Transport::new(supply, demand, Matrix::new(rows, columns, cost));
        let plan = matrix.solve_with(Options::new().partial(true)).unwrap();
        assert_eq!(
            (flow.unused_supply, flow.unmet_demand),
            (plan.unused_supply, plan.unmet_demand)
        );
        (flow.unused_supply, flow.unmet_demand)
    };
    let thirds = [1.0 / 3.0; 3];
    assert_eq!(left_over(&[1.0], &thirds, &[1.0; 3]), (0.0, 0.0));
    assert_eq!(left_over(&thirds, &[1.0], &[1.0; 3]), (0.0, 0.0));
    assert_eq!(left_over(&thirds, &[1.0, 5.0], &[1.0, NO_LIMIT].repeat(3)).0, 0.0);
    assert_eq!(left_over(&[1.0], &[0.333333; 3], &[1.0; 3]), (1e-6, 0.0));
    assert_eq!(left_over(&[1e15], &[1e15 - 1.0], &[1.0]), (1.0, 0.0));
    assert_eq!(left_over(&[1e15 + 0.5], &[1.0, 2.0], &[1.0, NO_LIMIT]).1, 2.0);

    let mut narrow = two_routes(1.0, [(1.0 / 3.0, 1.0); 2]);
    narrow.add_arc(0, 1, 0.0..=1.0 / 3.0, 1.0);
    let best = narrow.solve_with(Options::new().partial(true)).unwrap();
    assert_eq!((best.unused_supply, best.unmet_demand), (0.0, 0.0));
}

#[test]
fn demands_that_miss_by_rounding_overfill_no_arc_of_a_dense_transport() {
    let (rows, columns) = (40, 43);
    let mut problem = MinCostFlow::new(rows + columns);
    (0..rows).for_each(|row| problem.set_supply(row, 10_000.0));
    for column in 0..columns {
        let demand = [10_000.0, 9999.0, 1.0 / 3.0][column.clamp(38, 40) - 38];
        problem.set_supply(rows + column, -demand);
        (0..rows).for_each(|row| _ = problem.add_arc(row, rows + column, 0.0..=demand, 1.0));
    }
    let flows = problem.solve().unwrap().flows;
    assert!(flows.iter().zip(&problem.capacity).all(|(flow, capacity)| flow <= capacity));
}

#[test]
fn whole_optima_are_given_without_rounding() {
    let exact = |supply, routes| two_routes(supply, routes).solve().unwrap().exact_cost;
    let routes = [(NO_LIMIT, 470_000_012.0), (0.5, 1e30)];
    assert_eq!(exact(150_000_001.0, routes), Some(70_500_002_270_000_012));
    assert_eq!(exact(2f64.powi(60), [(1.0, 2.0), (1e300, -3.0)]), Some(-3 << 60));
    assert_eq!(exact(2f64.powi(60), [(1.0, 2.0), (NO_LIMIT, 3.0)]), Some((3 << 60) - 1));
    assert_eq!(exact(0.5, routes), None);
    assert_eq!(exact(1.0, [(1.0, 1e30); 2]), None);

    let huge = [2f64.powi(60), 1.0];
    let total = Some((1 << 60) + 1);
    let (mut pipes, mut pair) = (MaxFlow::new(2, 0, 1), MaxClique::new(2));
    pair.add_edge(0, 1);
    for (vertex, value) in huge.into_iter().enumerate() {
        pipes.add_arc(0, 1, value);
        pair.set_weight(vertex, value);
    }
    assert_eq!(pipes.solve().unwrap().exact_value, total);
    assert_eq!(pair.solve().unwrap().exact_weight, total);
    let costs = [huge[0], NO_LIMIT, NO_LIMIT, huge[1]];
    let costs = Matrix::new(2, 2, &costs);
    assert_eq!(costs.assign(Goal::Minimize).unwrap().exact_cost, total);
    assert_eq!(Transport::new(&[1.0; 2], &[1.0; 2], costs).solve().unwrap().exact_cost, total);
}

#[test]
fn a_partial_solution_says_what_it_leaves() {
    let partial = || Options::new().partial(true);
    let mut problem = two_routes(0.7, [(0.1, 1.0), (0.2, 1.0)]);
    problem.set_supply(1, -0.5);
    let best = problem.solve_with(partial()).unwrap();
    assert_eq!((best.unused_supply, best.unmet_demand), (0.4, 0.2));

    let costs = [1.0, NO_LIMIT, 2.0, NO_LIMIT];
    let problem = Transport::new(&[3.0, 4.0], &[5.0, 6.0], Matrix::new(2, 2, &costs));
    let best = problem.solve_with(partial()).unwrap();
    assert_eq!((best.unused_supply, best.unmet_demand), (2.0, 6.0));
}

/// A matrix is solved without its few exceptions, which must then be found to matter or not.
#[test]
fn a_matrix_with_a_few_exceptions_gets_the_optimum() {
    const SIDE: usize = 36;
    let mut routes = [0; 2];
    for seed in 0..effort(60, 2000) {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = MinCostFlow::new(2 * SIDE + 2);
        for row in 0..SIDE {
            problem.set_supply(row, 4.0);
            problem.set_supply(SIDE + row, -4.0);
            for column in SIDE..2 * SIDE {
                problem.add_arc(row, column, 0.0..=4.0, rng.u8(..).into());
            }
        }
        for _ in 0..rng.usize(1..3) {
            let (arc, vertex) = (rng.usize(..SIDE * SIDE), rng.usize(..2 * SIDE));
            let (other, cost) = (rng.usize(..2 * SIDE + 2), rng.i16(-40..200).into());
            match rng.u8(..5) {
                0 => problem.set_bounds(arc, f64::from(rng.i8(-1..=1))..=1.0),
                1 => {
                    problem.set_bounds(arc, 0.0..=1.0);
                    problem.set_cost(arc, 0.0);
                }
                2 => _ = problem.add_arc(vertex, 2 * SIDE, 0.0..=3.0, cost),
                3 => _ = problem.add_arc(other, vertex, 0.0..=3.0, cost),
                _ => _ = problem.add_arc(vertex, other, f64::from(rng.i8(-1..=0))..=3.0, cost),
            }
        }
        let mut record = crate::Record::default();
        let best = problem.solve_with(Options::new().record(&mut record)).unwrap();
        let general = Options::new().methods(crate::Methods::new("-dense-transport"));
        assert_eq!(best.cost, problem.solve_with(general).unwrap().cost, "seed {seed}");
        for (arc, (tail, head)) in problem.graph().arcs().enumerate() {
            let (flow, bounds) = (best.flows[arc], problem.bounds(arc));
            let reduced = problem.cost(arc) - (best.potentials[tail] - best.potentials[head]);
            let bound = if reduced > 0.0 { bounds.start() } else { bounds.end() };
            assert!(bounds.contains(&flow) && (reduced == 0.0 || flow == *bound), "seed {seed}");
        }
        routes[usize::from(record.methods().eq(["dense-transport"]))] += 1;
    }
    assert!(routes.iter().all(|&count| count > 5), "{routes:?}");
}
