//! Every method, at every width, by certificate, by brute force and against the others.

use super::methods::*;
use super::networks::*;
use super::{Arc, Instance, M};
use crate::base::control::{Control, Halt};
use crate::base::engine::Engine;
use crate::base::integer::Int;
use crate::base::testing::effort;
use crate::solvers::mincost::standard_form::StandardForm;
use crate::solvers::mincost::{classic, scaling, solve};
use fastrand::Rng;
use std::time::{Duration, Instant};

#[test]
fn all_match_brute_force() {
    let mut rng = Rng::with_seed(3);
    let mut feasible = 0;
    for _ in 0..effort(300, 3000) {
        let (vertex_count, arc_count, moved) = (rng.usize(1..6), rng.usize(..7), rng.i128(0..3));
        let arcs = random_arcs(&mut rng, vertex_count, arc_count, 2, 5);
        let instance = with_supplies(&mut rng, vertex_count, &arcs, moved);
        let expected = instance.brute_force();
        feasible += usize::from(expected.is_some());
        assert_eq!(agreed_objective(&instance), expected, "{instance:?}");
        assert_eq!(objective_by_engine(Engine::Classic, &instance), expected, "{instance:?}");
    }
    assert!((effort(100, 1000)..effort(280, 2800)).contains(&feasible), "{feasible}");
}

#[test]
fn all_agree_on_values_of_every_size() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..effort(80, 3000) {
        let (vertex_count, arc_count) = (rng.usize(1..30), rng.usize(..120));
        let amount = rng.choice([1, 20, M / 64, M, 1 << 56, i64::MAX.into(), 1 << 110]).unwrap();
        let limit = |max: i128, factor: i128| max / factor / (vertex_count as i128 + 1) - 1;
        let near_limits = [limit(M, 6), limit(i64::MAX.into(), 6), limit(i64::MAX.into(), 64)];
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
    for round in 0..effort(2, 40) {
        let instance = if round % 2 == 0 {
            grid(&mut rng, 4 + round, 30, 3, 70)
        } else {
            let degree = rng.choice([3, 8, effort(3, 40)]).unwrap();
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
    assert!((effort(1, 20)..effort(3, 40)).contains(&feasible), "{feasible}");
}

#[test]
fn all_agree_on_dense_transport() {
    let mut rng = Rng::with_seed(6);
    for (sources, sinks, capacity) in
        [(1, 40, 50), (50, 55, 3), (60, 60, M), (15, 150, 1000)].into_iter().take(effort(2, 4))
    {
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
    for _ in 0..effort(20, 400) {
        let mut arcs = random_arcs(&mut rng, 5, 10, 9, 20);
        let stems: Vec<_> = (5..40).map(|leaf| [leaf, rng.usize(..leaf)]).collect();
        arcs.extend(bundles(&mut rng, stems.into_iter(), 9, 20));
        let moved = rng.i128(0..2);
        agreed_objective(&with_supplies(&mut rng, 40, &arcs, moved));
    }
}

#[test]
fn all_agree_where_flow_is_everywhere() {
    let (side, mut rng) = (effort(12, 50), Rng::with_seed(8));
    assert!(agreed_objective(&grid(&mut rng, side, side, side * side, 3)).is_some());
    assert!(agreed_objective(&grid(&mut rng, 3, 5 * side, 3 * side, 1)).is_some());
    for _ in 0..effort(1, 6) {
        let arcs = random_arcs(&mut rng, 8 * side, 80 * side, 100, 10_000);
        assert!(agreed_objective(&with_supplies(&mut rng, 8 * side, &arcs, 0)).is_some());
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
    assert_eq!(objective_by(SPARSE, &Instance::new(&supply, &arcs)), Some(149));
}

#[test]
fn scaling_survives_potentials_that_outgrow_their_type() {
    let cost = 1 << 23;
    let arcs: Vec<Arc> = (1..100).map(|vertex| (vertex - 1, vertex, 0, 1, cost)).collect();
    let mut supply = [0; 100];
    (supply[0], supply[99]) = (1, -1);
    assert!(!i32::holds(4 * 99 * cost));
    let objective = objective_by(
        |problem, control| scaling::solve_as::<i32, i32>(problem, u64::MAX, control),
        &Instance::new(&supply, &arcs),
    );
    assert_eq!(objective, Some(99 * cost));
}

#[test]
fn all_agree_on_rings_ladders_fans_and_trees_with_chords() {
    let mut rng = Rng::with_seed(11);
    let mut feasible = 0;
    for round in 0..effort(24, 2000) {
        let count = rng.usize(3..90);
        let mut pairs: Vec<[usize; 2]> = match round % 4 {
            0 => strip(1, count).chain([[count - 1, 0]]).collect(),
            1 => strip(2, count).collect(),
            2 => strip(1, count)
                .chain(
                    (2..count)
                        .flat_map(|vertex| [[0, vertex], [1, vertex]])
                        .step_by(rng.usize(2..4)),
                )
                .collect(),
            _ => (1..count).map(|vertex| [vertex, rng.usize(..vertex)]).collect(),
        };
        pairs.extend((0..rng.usize(..5)).map(|_| [rng.usize(..count), rng.usize(..count)]));
        let mut names: Vec<usize> = (0..count).collect();
        rng.shuffle(&mut names);
        let (amount, cost) =
            rng.choice([(3, 2), (50, 1000), (1 << 40, 1 << 30), (1 << 100, 1 << 90)]).unwrap();
        let arcs =
            bundles(&mut rng, pairs.iter().map(|ends| ends.map(|end| names[end])), amount, cost);
        let moved = rng.i128(0..2);
        feasible +=
            usize::from(agreed_objective(&with_supplies(&mut rng, count, &arcs, moved)).is_some());
    }
    assert!(feasible > effort(12, 1000) && feasible < effort(25, 2000), "{feasible}");
}

#[test]
fn all_agree_round_hubs() {
    let mut rng = Rng::with_seed(12);
    assert!(agreed_objective(&tracking(&mut rng, effort(8, 30), 20)).is_some());
    assert!(agreed_objective(&clustering(&mut rng, effort(250, 2000), 7)).is_some());
    for _ in 0..effort(2, 200) {
        let pairs: Vec<_> = (0..600).map(|pair| [rng.usize(..4), pair % 200]).collect();
        let (arcs, moved) = (bundles(&mut rng, pairs.into_iter(), 5, 100), rng.i128(0..4));
        agreed_objective(&with_supplies(&mut rng, 200, &arcs, moved));
    }
}

/// Whether the engine finds a feasible flow, which it must know after so many steps for each arc.
#[track_caller]
fn is_feasible_within(steps: u64, instance: &Instance) -> bool {
    let attempt = |control: &mut Control| solve(&instance.network(), control);
    let flow = Control::new(Engine::Fast)
        .within_budget(steps * instance.graph.arc_count() as u64, attempt);
    instance.certify(&flow.unwrap().expect("too many steps")).is_some()
}

#[test]
fn chains_and_hubs_take_linear_work() {
    let (count, mut rng) = (effort(6000, 200_000), Rng::with_seed(9));
    let mut supply: Vec<i128> = (0..count as i128).map(|vertex| vertex % 101 - 50).collect();
    supply[0] -= supply.iter().sum::<i128>();
    rng.shuffle(&mut supply);
    let ring = strip(1, count).chain([[count - 1, 0]]);
    for pairs in [strip(1, count).collect::<Vec<_>>(), ring.collect(), strip(2, count).collect()] {
        let both_ways = pairs.into_iter().flat_map(|[a, b]| [(a, b), (b, a)]);
        let arcs: Vec<Arc> = both_ways.map(|(a, b)| (a, b, 0, M, rng.i128(1..100))).collect();
        assert!(is_feasible_within(600, &Instance::new(&supply, &arcs)));
    }
    assert!(is_feasible_within(100, &tracking(&mut rng, count / 100, 50)));
    assert!(is_feasible_within(200, &clustering(&mut rng, count / 2, 8)));
}

#[test]
fn a_narrow_cut_is_found_before_any_cost_is_weighed() {
    let (width, count, mut rng) = (100, 10_000, Rng::with_seed(13));
    let capacity = |a: usize, b: usize| if (a < count / 2) == (b < count / 2) { 500 } else { 1 };
    let both_ways = strip(width, count).flat_map(|[a, b]| [(a, b), (b, a)]);
    let arcs: Vec<Arc> =
        both_ways.map(|(a, b)| (a, b, 0, capacity(a, b), rng.i128(1..100))).collect();
    let supply: Vec<i128> =
        (0..count).map(|vertex| if vertex < count / 2 { 1 } else { -1 }).collect();
    assert!(!is_feasible_within(150, &Instance::new(&supply, &arcs)));
}

/// The flow must cross a few dear arcs, but the first epsilon suits the many cheap ones.
#[test]
fn scaling_retreats_from_an_epsilon_that_is_too_fine() {
    let mut rng = Rng::with_seed(14);
    for dear in [1 << 10, 1 << 40] {
        let mut cost =
            |a: usize| if a % 50 < 3 { rng.i128(dear..2 * dear) } else { rng.i128(1..9) };
        let arcs: Vec<Arc> = strip(3, 900).map(|[a, b]| (a, b, 0, 20, cost(a))).collect();
        let mut supply = [0; 900];
        (supply[0], supply[899]) = (35, -35);
        assert!(agreed_objective(&Instance::new(&supply, &arcs)).is_some());
    }
}

#[test]
fn all_agree_on_difference_constraints() {
    let mut rng = Rng::with_seed(15);
    for _ in 0..effort(3, 200) {
        // No cycle is negative, as each cost is at least a difference of heights.
        let arc = |_| {
            let (tail, head) = (rng.usize(..60), rng.usize(..60));
            (tail, head, 0, 1000, tail as i128 - head as i128 + rng.i128(0..3))
        };
        let arcs: Vec<Arc> = (0..150).map(arc).collect();
        assert!(agreed_objective(&with_supplies(&mut rng, 60, &arcs, 0)).is_some());
    }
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
    check(
        &[3, -1, -2, -1, 1],
        &crash.map(|(a, b, residual, cost)| (a, b, 0, residual, cost)),
        Some(1),
    );
    check(&[-1, 0], &[(1, 0, 0, 2, -1), (0, 1, 0, 2, -2)], None);
    check(&[1, 0], &[(0, 1, 0, 3, 1), (1, 0, 0, 1, -2)], None);
}

#[test]
fn limits_stop_every_method() {
    let instance = grid(&mut Rng::with_seed(10), 40, 40, 800, 3);
    let network = instance.network();
    let problem = StandardForm::new(&network).unwrap();
    let expired = || Control::watched(Engine::Fast, Instant::now(), Some(Duration::ZERO), None);
    for method in AT_ANY_WIDTH {
        assert_eq!(optimum_by(method, &problem, &mut expired()).err(), Some(Halt::TimeLimit));
        let midway =
            Control::new(Engine::Fast).within_budget(50_000, |c| optimum_by(method, &problem, c));
        assert!(matches!(midway, Ok(None)));
    }
    assert_eq!(classic::solve(&network, &mut expired()).err(), Some(Halt::TimeLimit));
    assert_eq!(solve(&network, &mut expired()).err(), Some(Halt::TimeLimit));
}
