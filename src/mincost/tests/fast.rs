//! Every method, at every width, by certificate, by brute force and against the others.

use super::{Arc, Instance, M};
use crate::control::{Control, Engine, Halt};
use crate::integer::Int;
use crate::mincost::shifted::{Optimum, Shifted};
use crate::mincost::{classic, pendant, scaling, simplex, solve};
use fastrand::Rng;
use std::time::{Duration, Instant};

type Method = fn(&Shifted, &mut Control) -> Result<Option<Optimum>, Halt>;

const SIMPLEX: Method = |problem, control| simplex::solve(problem, None, control);
const PENDANT: Method = |problem, control| pendant::solve(problem, control, SIMPLEX);
const AT_ANY_WIDTH: [Method; 5] = [
    SIMPLEX,
    PENDANT,
    scaling::solve,
    |problem, control| simplex::solve_as::<i128, i128>(problem, None, control),
    scaling::solve_as::<i128, i128>,
];
const FOR_SMALL_VALUES: [Method; 3] = [
    |problem, control| simplex::solve_as::<i32, i64>(problem, None, control),
    |problem, control| simplex::solve_as::<i64, i64>(problem, None, control),
    scaling::solve_as::<i64, i64>,
];

fn objective_by(method: Method, instance: &Instance) -> Option<i128> {
    let problem = Shifted::new(&instance.network()).unwrap();
    let optimum = method(&problem, &mut Control::new(Engine::Fast)).unwrap()?;
    instance.certify(&problem.restore(optimum).unwrap())
}

/// The objective by the fast engine, whose potentials must be small.
fn fast_objective(instance: &Instance) -> Option<i128> {
    let flow = solve(&instance.network(), &mut Control::new(Engine::Fast)).unwrap();
    let bound = instance.graph.vertex_count() as i128 * (instance.cost.max_magnitude() + 1);
    assert!(flow.potentials.max_magnitude() <= bound);
    for arc in 0..instance.graph.arc_count() {
        let (lower, capacity) = instance.bounds(arc);
        assert!((lower..=capacity).contains(&flow.flows.get(arc)));
    }
    instance.certify(&flow)
}

/// The objective on which all methods agree.
fn agreed_objective(instance: &Instance) -> Option<i128> {
    let expected = fast_objective(instance);
    let greatest = [&instance.supply, &instance.lower, &instance.capacity, &instance.cost]
        .map(|column| column.max_magnitude());
    let small = FOR_SMALL_VALUES.iter().filter(|_| greatest.iter().all(|&value| value < 1 << 16));
    for (index, &method) in AT_ANY_WIDTH.iter().chain(small).enumerate() {
        assert_eq!(objective_by(method, instance), expected, "method {index}");
    }
    expected
}

fn objective_by_engine(engine: Engine, instance: &Instance) -> Option<i128> {
    instance.certify(&solve(&instance.network(), &mut Control::new(engine)).unwrap())
}

/// Supplies that a random flow within the bounds meets, except that `moved` units are misplaced.
fn with_supplies(rng: &mut Rng, vertex_count: usize, arcs: &[Arc], moved: i128) -> Instance {
    let mut supply = vec![0; vertex_count];
    for &(tail, head, lower, capacity, _) in arcs {
        let flow = if rng.bool() { lower } else { rng.i128(lower..=capacity) };
        supply[tail] += flow;
        supply[head] -= flow;
    }
    supply[rng.usize(..vertex_count)] += moved;
    supply[rng.usize(..vertex_count)] -= moved;
    Instance::new(&supply, arcs)
}

fn random_arcs(rng: &mut Rng, vertices: usize, count: usize, amount: i128, cost: i128) -> Vec<Arc> {
    let least_cost = rng.choice([0, -cost / 8, -cost]).unwrap();
    let least_lower = rng.choice([None, Some(0), Some(-amount)]).unwrap();
    let mut arcs: Vec<Arc> = (0..count)
        .map(|_| {
            let lower = least_lower.map_or(0, |least| rng.i128(least..=amount / 2));
            let capacity = if rng.u8(..4) == 0 { amount } else { rng.i128(lower..=amount) };
            let cost = if rng.u8(..8) == 0 { cost } else { rng.i128(least_cost..=cost) };
            (rng.usize(..vertices), rng.usize(..vertices), lower, capacity, cost)
        })
        .collect();
    if rng.bool() {
        arcs.retain(|arc| arc.0 != arc.1 && arc.2 < arc.3);
        arcs.sort();
    }
    arcs
}

/// A grid with arcs both ways, in which `pairs` vertices send `amount` to as many others.
fn grid(rng: &mut Rng, width: usize, height: usize, pairs: usize, amount: i128) -> Instance {
    let count = width * height;
    let across = (1..count).filter(|vertex| vertex % width != 0).map(|vertex| (vertex - 1, vertex));
    let edges = across.chain((width..count).map(|vertex| (vertex - width, vertex)));
    let arcs: Vec<Arc> = edges
        .flat_map(|(a, b)| [(a, b), (b, a)])
        .map(|(tail, head)| (tail, head, 0, rng.i128(20..60), rng.i128(0..1000)))
        .collect();
    let mut supply = vec![0; count];
    for _ in 0..pairs {
        supply[rng.usize(..count)] += amount;
        supply[rng.usize(..count)] -= amount;
    }
    Instance::new(&supply, &arcs)
}

#[test]
fn all_match_brute_force() {
    let mut rng = Rng::with_seed(3);
    let mut feasible = 0;
    for _ in 0..1500 {
        let (vertex_count, arc_count, moved) = (rng.usize(1..6), rng.usize(..7), rng.i128(0..3));
        let arcs = random_arcs(&mut rng, vertex_count, arc_count, 2, 5);
        let instance = with_supplies(&mut rng, vertex_count, &arcs, moved);
        let expected = instance.brute_force();
        feasible += usize::from(expected.is_some());
        assert_eq!(agreed_objective(&instance), expected, "{instance:?}");
        assert_eq!(objective_by_engine(Engine::Classic, &instance), expected, "{instance:?}");
    }
    assert!((500..1400).contains(&feasible), "{feasible}");
}

#[test]
fn all_agree_on_values_of_every_size() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..1200 {
        let (vertex_count, arc_count) = (rng.usize(1..30), rng.usize(..120));
        let amount = rng.choice([1, 20, M / 64, M, 1 << 56, i64::MAX.into(), 1 << 110]).unwrap();
        let limit = |max: i128, factor: i128| max / factor / (vertex_count as i128 + 1) - 1;
        let near_limits = [limit(M, 5), limit(i64::MAX.into(), 5), limit(i64::MAX.into(), 64)];
        let widest = (1 << 118) / (vertex_count as i128 + 2).pow(2) - 1;
        let cost = rng.choice([[0, 1, 100, M, widest].as_slice(), &near_limits].concat()).unwrap();
        let arcs = random_arcs(&mut rng, vertex_count, arc_count, amount, cost);
        let moved = rng.choice([0, 0, amount]).unwrap();
        let instance = with_supplies(&mut rng, vertex_count, &arcs, moved);
        let objective = agreed_objective(&instance);
        assert!(objective.is_some() || moved > 0);
        assert_eq!(objective_by_engine(Engine::Auto, &instance), objective);
    }
}

#[test]
fn all_agree_where_flow_touches_few_vertices() {
    let mut rng = Rng::with_seed(5);
    let mut feasible = 0;
    for round in 0..40 {
        let instance = if round % 2 == 0 {
            grid(&mut rng, 4 + round, 30, 3, 70)
        } else {
            let degree = rng.choice([3, 8, 40]).unwrap();
            let (least, greatest) = rng.choice([(0, 2), (1, 1000), (-1, 3000)]).unwrap();
            let arc = |_| {
                (rng.usize(..400), rng.usize(..400), 0, rng.i128(1..30), rng.i128(least..=greatest))
            };
            let arcs: Vec<Arc> = (0..400 * degree).map(arc).collect();
            let mut supply = [0; 400];
            supply[..6].copy_from_slice(&[25, 30, 15, -20, -20, -30]);
            Instance::new(&supply, &arcs)
        };
        feasible += usize::from(agreed_objective(&instance).is_some());
    }
    assert!((20..40).contains(&feasible), "{feasible}");
}

#[test]
fn all_agree_on_dense_transport() {
    let mut rng = Rng::with_seed(6);
    for (sources, sinks, capacity) in [(60, 60, M), (70, 90, 3), (30, 300, 1000), (1, 40, 50)] {
        let mut supply = vec![sinks as i128; sources];
        supply.resize(sources + sinks, -(sources as i128));
        let places: Vec<i128> = supply.iter().map(|_| rng.i128(0..200)).collect();
        let pairs = (0..sources * sinks).map(|pair| (pair / sinks, sources + pair % sinks));
        let arc = |(a, b): (usize, usize)| (a, b, 0, capacity, (places[a] - places[b]).pow(2));
        let instance = Instance::new(&supply, &pairs.map(arc).collect::<Vec<_>>());
        assert!(agreed_objective(&instance).is_some());
    }
}

#[test]
fn all_agree_on_trees_round_a_core() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..200 {
        let mut arcs = random_arcs(&mut rng, 5, 10, 9, 20);
        for leaf in 5..40 {
            let (stem, count) = (rng.usize(..leaf), rng.usize(1..5));
            let ends = [leaf, stem];
            let bundle = random_arcs(&mut rng, 2, count, 9, 20);
            arcs.extend(bundle.iter().map(|arc| (ends[arc.0], ends[arc.1], arc.2, arc.3, arc.4)));
        }
        let moved = rng.i128(0..2);
        agreed_objective(&with_supplies(&mut rng, 40, &arcs, moved));
    }
}

#[test]
fn all_agree_where_flow_is_everywhere() {
    let mut rng = Rng::with_seed(8);
    assert!(agreed_objective(&grid(&mut rng, 50, 50, 2500, 3)).is_some());
    assert!(agreed_objective(&grid(&mut rng, 3, 500, 300, 1)).is_some());
    for _ in 0..4 {
        let arcs = random_arcs(&mut rng, 700, 7000, 100, 10_000);
        assert!(agreed_objective(&with_supplies(&mut rng, 700, &arcs, 0)).is_some());
    }
}

#[test]
fn a_search_that_rescans_too_much_starts_again() {
    // The typical arc is dear, so all the cheap labels fall in one bucket. There each vertex of
    // the chain is improved once for every earlier one.
    let chain = (1..150).map(|vertex| (vertex - 1, vertex, 0, 1, 1));
    let jumps = (2..150).rev().map(|vertex| (0, vertex, 0, 1, 3 * vertex as i128));
    let dear = (150..2000).map(|vertex| (vertex, 0, 0, 1, 1 << 20));
    let arcs: Vec<Arc> = jumps.chain(chain).chain(dear).collect();
    let mut supply = [0; 2000];
    (supply[0], supply[149]) = (1, -1);
    assert_eq!(objective_by(SIMPLEX, &Instance::new(&supply, &arcs)), Some(149));
}

#[test]
fn scaling_survives_prices_that_outgrow_their_type() {
    let cost = 1 << 23;
    let arcs: Vec<Arc> = (1..100).map(|vertex| (vertex - 1, vertex, 0, 1, cost)).collect();
    let mut supply = [0; 100];
    (supply[0], supply[99]) = (1, -1);
    assert!(!i32::holds(4 * 99 * cost));
    let objective = objective_by(scaling::solve_as::<i32, i32>, &Instance::new(&supply, &arcs));
    assert_eq!(objective, Some(99 * cost));
}

#[test]
fn long_paths_take_linear_work() {
    let (count, mut rng) = (100_000, Rng::with_seed(9));
    let both_ways = (1..count).flat_map(|vertex| [(vertex - 1, vertex), (vertex, vertex - 1)]);
    let arcs: Vec<Arc> = both_ways.map(|(a, b)| (a, b, 0, M, rng.i128(1..100))).collect();
    let mut supply: Vec<i128> = (0..count as i128).map(|vertex| vertex % 5 - 2).collect();
    rng.shuffle(&mut supply);
    let instance = Instance::new(&supply, &arcs);
    let attempt = |control: &mut Control| solve(&instance.network(), control);
    let flow = Control::new(Engine::Fast).within_budget(300 * count as u64, attempt).unwrap();
    assert!(instance.certify(&flow.unwrap()).is_some());
}

#[test]
fn has_none_of_the_faults_of_glpk() {
    const Q: i128 = M / 4;
    let check = |supply: &[i128], arcs: &[Arc], expected: Option<i128>| {
        let instance = Instance::new(supply, arcs);
        assert_eq!(objective_by_engine(Engine::Classic, &instance), expected, "{arcs:?}");
        assert_eq!(fast_objective(&instance), expected, "{arcs:?}");
        if supply.iter().sum::<i128>() == 0 {
            assert_eq!(agreed_objective(&instance), expected, "{arcs:?}");
        }
    };
    check(&[], &[], Some(0));
    check(&[0, 0], &[(1, 0, 0, 1, -M), (0, 1, 0, 1, M), (1, 0, 0, 1, M)], Some(0));
    check(&[0, 0], &[(0, 1, 0, 1, 1), (0, 1, 0, 1, -M)], Some(0));
    check(&[1, 0, -1], &[(0, 1, 0, 1, M), (1, 2, 0, 1, M)], Some(2 * M));
    check(&[1, -1], &[(0, 1, 0, 1, Q)], Some(Q));
    check(&[0, 0], &[(0, 1, 0, 2, 0), (0, 1, 0, 1, -Q), (1, 0, 0, 2, Q)], Some(0));
    check(&[0, 0], &[[(1, 0, 0, Q, -1); 4].as_slice(), &[(0, 1, 0, Q, 1); 2]].concat(), Some(0));
    check(&[0, 0], &[(0, 1, 0, 5, -1)], Some(0));
    check(&[1, -1], &[(0, 1, 0, 2, 3)], Some(3));
    let crash =
        [(0, 2, 3, 0), (4, 3, 2, 2), (0, 1, 1, 0), (2, 1, 1, -1), (1, 0, 2, 1), (1, 3, 1, -1)];
    check(&[3, -1, -2, -1, 1], &crash.map(|(a, b, room, cost)| (a, b, 0, room, cost)), Some(1));
    check(&[-1, 0], &[(1, 0, 0, 2, -1), (0, 1, 0, 2, -2)], None);
    check(&[1, 0], &[(0, 1, 0, 3, 1), (1, 0, 0, 1, -2)], None);
}

#[test]
fn limits_stop_every_method() {
    let instance = grid(&mut Rng::with_seed(10), 40, 40, 800, 3);
    let network = instance.network();
    let problem = Shifted::new(&network).unwrap();
    let expired = || Control::watched(Engine::Fast, Instant::now(), Some(Duration::ZERO), None);
    for method in AT_ANY_WIDTH {
        assert_eq!(method(&problem, &mut expired()).err(), Some(Halt::TimeLimit));
        let midway = Control::new(Engine::Fast).within_budget(500_000, |c| method(&problem, c));
        assert!(matches!(midway, Ok(None)));
    }
    assert_eq!(classic::solve(&network, &mut expired()).err(), Some(Halt::TimeLimit));
    assert_eq!(solve(&network, &mut expired()).err(), Some(Halt::TimeLimit));
}
