//! Insertion, reoptimizing and partial assignment, each alone.

use super::cases::{COVERS, Case, assign, matched_vertices};
use super::{fast, matching};
use crate::base::control::Control;
use crate::base::engine::Engine;
use crate::base::testing::effort;
use crate::solvers::assignment::reoptimize::{Solution, reoptimize};
use crate::solvers::assignment::{self, Costs, Cover, Problem, insertion};
use fastrand::Rng;

#[test]
fn insertion_agrees_with_the_classic_engine_at_every_width() {
    let mut rng = Rng::with_seed(11);
    for max_cost in [0, 1, 3, 1000, i32::MAX.into(), 1 << 57, (1 << 59) - 1, 1 << 100] {
        let mut cases = vec![Case::strip(&mut rng, 20, 5, max_cost)];
        cases.extend((0..effort(12, 1000)).map(|_| Case::random(&mut rng, 25, max_cost)));
        for (case, cover) in cases.iter().flat_map(|case| COVERS.map(|cover| (case, cover))) {
            let assigned =
                case.solve(cover, |problem| insertion::solve(problem, &mut fast())).unwrap();
            assert_eq!(case.certify(cover, &assigned), case.optimum(cover, Engine::Classic));
        }
    }
}

#[test]
fn a_band_takes_steps_in_proportion_to_its_length() {
    let mut rng = Rng::with_seed(12);
    for count in effort(vec![4000], vec![4000, 10_000, 100_000]) {
        let case = Case::band(&mut rng, count, 3).renumbered(&mut rng);
        let steps = 100 * case.costs.len() as u64;
        let assigned = case.solve(Cover::Both, |problem| {
            fast().within_budget(steps, |control| assign(problem, control))
        });
        assert!(case.certify(Cover::Both, &assigned.unwrap().unwrap()).is_some());
    }
}

#[test]
fn reoptimizing_reaches_the_optimum_from_any_solution() {
    let mut rng = Rng::with_seed(13);
    for max_cost in [1, 1000, 1 << 52, 1 << 70, 1 << 105] {
        for _ in 0..effort(12, 500) {
            let case = match rng.u8(..10) {
                0 => Case::dense(40, 40 + rng.usize(..2), |_, _| {
                    rng.i128(0..3) * max_cost + rng.i128(0..2)
                }),
                _ => Case::random(&mut rng, 25, max_cost),
            };
            let start = matching(&case.graph, Engine::Fast);
            let is_matched = matched_vertices(&case.graph, &start);
            for cover in COVERS {
                let Some(expected) = case.optimum(cover, Engine::Classic) else { continue };
                let solution = Solution {
                    chosen: start.clone(),
                    duals: is_matched
                        .iter()
                        .map(|&is| i128::from(is) * rng.i128(-max_cost..max_cost))
                        .collect(),
                    step: 1 << rng.u32(..60),
                };
                let optimum = case.solve(cover, |problem| {
                    let problem = problem.with_cost(Costs::whole(problem.cost)).into();
                    reoptimize(&problem, solution, &mut fast()).unwrap()
                });
                assert_eq!(case.certify(cover, &optimum), Some(expected));
            }
        }
    }
}

#[test]
fn sparse_costs_in_tiers_are_exact_whether_the_dear_ones_are_used_or_not() {
    let mut rng = Rng::with_seed(14);
    for _ in 0..effort(6, 300) {
        let mut case = Case::random(&mut rng, 200, 1 << 50);
        let (dear, share) = ((1 << rng.u32(52..90)) * i128::from(rng.i8(..) | 1), rng.u8(2..40));
        case.costs.iter_mut().filter(|_| rng.u8(..share) == 0).for_each(|cost| *cost += dear);
        super::check_fast(&case);
    }
}

/// A matching of the same size leaves out as many vertices of each side, whose duals are no higher
/// than of those that this one leaves out. So it costs no less.
#[test]
fn largest_matchings_come_with_a_certificate() {
    let mut rng = Rng::with_seed(15);
    for (side, count) in [(6, 100), (40, 30), (300, 1)] {
        for _ in 0..count * effort(1, 10) {
            let max_cost = [2, 1000, 1 << 80][rng.usize(..3)];
            let case = Case::random(&mut rng, side, max_cost);
            let lefts = case.is_left.iter().filter(|&&is_left| is_left).count();
            let cover = if 2 * lefts <= case.is_left.len() { Cover::Left } else { Cover::Right };
            let engine = [Engine::Classic, Engine::Fast][usize::from(side > 40 || rng.bool())];
            let assigned = case.solve(cover, |problem| {
                let problem = problem.with_cost(Costs::whole(problem.cost)).into();
                assignment::assign(&Problem { partial: true, ..problem }, &mut Control::new(engine))
                    .unwrap()
            });
            assert_eq!(assigned.arcs.len(), matching(&case.graph, Engine::Classic).len());
            let duals = assigned.duals.unwrap().to_vec::<i128>().unwrap();
            for (arc, (tail, head)) in case.graph.arcs().enumerate() {
                let reduced_cost = case.costs[arc] - duals[tail] - duals[head];
                assert!(reduced_cost == 0 || reduced_cost > 0 && !assigned.arcs.contains(&arc));
            }
            let is_matched = matched_vertices(&case.graph, &assigned.arcs);
            for vertex in (0..duals.len()).filter(|&vertex| !is_matched[vertex]) {
                let mut side =
                    (0..duals.len()).filter(|&other| case.is_left[other] == case.is_left[vertex]);
                assert!(side.all(|other| duals[other] <= duals[vertex]));
            }
        }
    }
}
