pub(super) mod cases;
mod methods;
mod plans;

use super::Cover;
use crate::base::control::{Control, Halt};
use crate::base::engine::Engine;
use crate::base::graph::Graph;
use crate::base::testing::effort;
use crate::solvers::matching::maximum_matching;
use cases::{COVERS, Case, assign};
use fastrand::Rng;
use std::time::{Duration, Instant};

fn matching(graph: &Graph, engine: Engine) -> Vec<usize> {
    let arcs = maximum_matching(graph, &mut Control::new(engine)).unwrap();
    let mut arcs = Vec::from_iter(arcs.into_iter().map(|arc| arc as usize));
    arcs.sort_unstable();
    arcs
}

#[test]
fn small_assignments_agree_with_brute_force() {
    let mut rng = Rng::with_seed(2);
    for max_cost in [0, 2, 50, i32::MAX.into(), 1 << 50, 1 << 58, 1 << 110] {
        for _ in 0..effort(30, 200) {
            let case = Case::random(&mut rng, 5, max_cost);
            let shuffled = case.reordered(|_, _| rng.u32(..));
            for cover in COVERS {
                let expected = case.brute_force(cover);
                assert_eq!(case.optimum(cover, Engine::Classic), expected, "{case:?}");
                assert_eq!(case.optimum(cover, Engine::Fast), expected, "{case:?}");
                assert_eq!(shuffled.optimum(cover, Engine::Fast), expected, "{shuffled:?}");
            }
        }
    }
}

#[test]
fn inputs_that_glpk_gets_wrong() {
    let max = i128::from(i32::MAX);
    for engine in [Engine::Classic, Engine::Fast] {
        let case = Case::new(2, 2, [(0, 1, max), (1, 1, -1), (1, 1, -1)]);
        assert_eq!(case.optimum(Cover::Neither, engine), Some(-1));
        let case = Case::new(2, 2, [(1, 0, max), (1, 1, -max), (1, 0, -1)]);
        assert_eq!(case.optimum(Cover::Neither, engine), Some(-max));
    }
}

#[test]
fn classic_assignment_picks_the_optimum_of_glpk() {
    // The arcs that GLPK 5.0 chooses, by their places in its arc order.
    for (cover, rows, columns, arcs) in [
        (Cover::Both, 6, 6, &[5, 10, 15, 20, 25, 30][..]),
        (Cover::Both, 6, 5, &[2, 9, 13, 21, 25]),
        (Cover::Neither, 6, 6, &[10, 15, 25, 30]),
        (Cover::Neither, 4, 7, &[8, 14]),
    ] {
        let case = Case::dense(rows, columns, |row, column| -((row * (column + 1) % 3) as i128));
        let mut age = u32::MAX;
        let case = case.reordered(|_, _| {
            age -= 1;
            age
        });
        let assigned =
            case.solve(cover, |problem| assign(problem, &mut Control::new(Engine::Auto)));
        let last = case.graph.arc_count() - 1;
        assert_eq!(Vec::from_iter(assigned.unwrap().arcs.iter().map(|arc| last - arc)), arcs);
    }
}

/// Checks the fast engine by its duals, and a verdict of infeasible by the size of a matching.
fn check_fast(case: &Case) {
    let size = matching(&case.graph, Engine::Classic).len();
    for cover in COVERS {
        let required = case.is_left.iter().filter(|&&is_left| cover.includes(is_left)).count();
        let is_feasible = required <= if cover == Cover::Both { 2 * size } else { size };
        assert_eq!(case.optimum(cover, Engine::Fast).is_some(), is_feasible);
    }
}

pub(super) fn fast() -> Control<'static> {
    Control::new(Engine::Fast)
}

#[test]
fn sparse_assignments_come_with_a_certificate() {
    let mut rng = Rng::with_seed(4);
    for max_cost in [0, 3, 1000, i32::MAX.into(), 1 << 47, 1 << 94] {
        for (side, count) in effort([(40, 8), (300, 1)], [(40, 100), (1500, 6)]) {
            for _ in 0..count {
                let case = Case::random(&mut rng, side, max_cost);
                check_fast(&case);
                check_fast(&case.reordered(|_, _| rng.u32(..)));
            }
        }
        check_fast(&Case::strip(&mut rng, effort(40, 150), effort(4, 20), max_cost));
    }
}

#[test]
fn dense_assignments_come_with_a_certificate() {
    let mut rng = Rng::with_seed(5);
    let sizes = [(33, 33), (20, 9), (1, 50), (96, 96), (70, 101), (101, 70)];
    for (rows, columns) in sizes.into_iter().take(effort(3, 6)) {
        for unit in [0, 1, -1, -(1 << 32), 1 << 80] {
            let product = Case::dense(rows, columns, |row, column| (row * column) as i128 * unit);
            check_fast(&product);
            check_fast(&product.renumbered(&mut rng));
            check_fast(&Case::dense(rows, columns, |_, _| rng.i128(0..4) * unit));
            check_fast(&Case::dense(rows, columns, |_, _| rng.i128(0..10_000) * unit));
        }
    }
}

#[test]
fn long_paths_outgrow_64_bits_but_not_the_stack() {
    let (count, max) = (40_000, i128::from(i32::MAX));
    let rows = (0..count).flat_map(|row| [(row, (row + 1).min(count - 1), -max), (row, row, max)]);
    let case = Case::new(count, count, rows);
    let run = move || {
        assert_eq!(case.optimum(Cover::Both, Engine::Fast), Some((count as i128 - 2) * max));
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn limits_stop_every_engine() {
    let case = Case::strip(&mut Rng::with_seed(8), 100, 20, 1000);
    for engine in [Engine::Classic, Engine::Fast] {
        let timed = || Control::watched(engine, Instant::now(), Some(Duration::ZERO), None);
        case.solve(Cover::Both, |problem| {
            assert_eq!(assign(problem, &mut timed()).unwrap_err(), Halt::TimeLimit);
            // This much is more than setting up takes.
            let steps = 4 * case.costs.len() as u64;
            let control = &mut Control::new(engine);
            assert!(
                control.within_budget(steps, |control| assign(problem, control)).unwrap().is_none()
            );
        });
    }
}
