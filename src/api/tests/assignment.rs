use super::engines;
use super::reference::{Exact, Numbers, close};
use super::tiered::{Tiers, reading};
use crate::api::{Assignment, Goal, Options};
use crate::base::engine::Engine;
use crate::base::matrix::Matrix;
use crate::base::testing::{effort, seeded};
use crate::results::error::Error;
use crate::results::solutions::AssignmentSolution;
use fastrand::Rng;
use proptest::prelude::*;
use std::collections::BTreeSet;

const GOALS: [Goal; 3] = [Goal::Minimize, Goal::Maximize, Goal::MaximizeAnySize];

/// Draws ordinary costs or costs in tiers, and forbids one pair in `forbidden`.
fn any_costs(rng: &mut Rng, count: usize, forbidden: u8) -> Vec<f64> {
    let (numbers, tiers, has_tiers) = (Numbers::any(rng), Tiers::any(rng), rng.bool());
    let cost = |_| match rng.u8(..forbidden) {
        0 => f64::INFINITY * f64::from(rng.i8(..) | 1),
        _ if has_tiers => tiers.signed(rng),
        _ => numbers.signed(rng),
    };
    (0..count).map(cost).collect()
}

fn ends(problem: &Assignment, arcs: &[usize]) -> BTreeSet<usize> {
    let ends = arcs.iter().flat_map(|&arc| [problem.graph.tails[arc], problem.graph.heads[arc]]);
    ends.map(|end| end as usize).collect()
}

fn all_matchings(problem: &Assignment) -> Vec<Vec<usize>> {
    let mut matchings = vec![vec![]];
    for arc in (0..problem.cost.len()).filter(|&arc| problem.cost[arc].is_finite()) {
        let longer = matchings.iter().map(|arcs| [&arcs[..], &[arc]].concat());
        matchings.extend(
            longer.filter(|arcs| ends(problem, arcs).len() == 2 * arcs.len()).collect::<Vec<_>>(),
        );
    }
    matchings
}

fn total(problem: &Assignment, arcs: &[usize]) -> Exact {
    let exact = reading(&problem.cost);
    arcs.iter().map(|&arc| exact(problem.cost[arc]).unwrap()).sum()
}

/// The same problem as a graph, in which an arc's number is its cell's.
fn graph_of(matrix: Matrix) -> Assignment {
    let mut problem = Assignment::new(matrix.rows, matrix.columns);
    for (cell, &cost) in matrix.values.iter().enumerate() {
        problem.add_arc(cell / matrix.columns, matrix.rows + cell % matrix.columns, cost);
    }
    problem
}

fn solve_matrix(matrix: Matrix, goal: Goal, options: Options) -> Result<AssignmentSolution, Error> {
    let best = matrix.assign_with(goal, options)?;
    let cell = |(row, partner): (usize, &Option<usize>)| Some(row * matrix.columns + (*partner)?);
    let arcs = best.partners.iter().enumerate().filter_map(cell).collect();
    Ok(AssignmentSolution { cost: best.cost, exact_cost: best.exact_cost, arcs, duals: best.duals })
}

/// Checks what the documentation says of the duals, each of which is rounded once.
fn check_duals(problem: &Assignment, goal: Goal, best: &AssignmentSolution) {
    let (duals, sign) = (&best.duals, if goal == Goal::Minimize { 1.0 } else { -1.0 });
    for (arc, (tail, head)) in problem.graph.arcs().enumerate() {
        let slack = sign * (problem.cost[arc] - duals[tail] - duals[head]);
        let error = 1e-15 * (duals[tail].abs() + duals[head].abs());
        assert!(slack >= -error || problem.cost[arc].is_infinite());
        assert!(slack <= error || !best.arcs.contains(&arc));
    }
    let matched = ends(problem, &best.arcs);
    let unmatched = Vec::from_iter((0..duals.len()).filter(|vertex| !matched.contains(vertex)));
    let is_partial = goal != Goal::MaximizeAnySize
        && [true, false]
            .iter()
            .all(|side| unmatched.iter().any(|&vertex| problem.is_left[vertex] == *side));
    for &vertex in &unmatched {
        let mut side =
            (0..duals.len()).filter(|&other| problem.is_left[other] == problem.is_left[vertex]);
        assert!(side.all(|other| sign * duals[other] <= sign * duals[vertex]));
        assert!(is_partial || duals[vertex] == 0.0);
    }
}

/// Compares `solve` with all matchings: by its partners, as a huge objective hides any error.
fn check_against_brute_force(
    problem: &Assignment,
    rng: &mut Rng,
    solve: impl Fn(Goal, Options) -> Result<AssignmentSolution, Error>,
) {
    let (goal, partial) = (GOALS[rng.usize(..3)], rng.bool());
    let mut matchings = all_matchings(problem);
    let largest = matchings.iter().map(Vec::len).max().unwrap();
    assert_eq!(problem.maximum_matching().unwrap().len(), largest);
    let left = problem.is_left.iter().filter(|&&is_left| is_left).count();
    let right = problem.is_left.len() - left;
    let size = if partial { largest } else { left.min(right) };
    matchings.retain(|arcs| goal == Goal::MaximizeAnySize || arcs.len() == size);
    let totals = matchings.iter().map(|arcs| total(problem, arcs));
    let optimum = if goal == Goal::Minimize { totals.min() } else { totals.max() };
    for options in engines() {
        match (solve(goal, options.partial(partial)), &optimum) {
            (Ok(best), Some(optimum)) => {
                assert!(matchings.contains(&best.arcs) && total(problem, &best.arcs) == *optimum);
                let size: f64 = best.arcs.iter().map(|&arc| problem.cost[arc].abs()).sum();
                assert!(close(best.cost, optimum, f64::EPSILON * size));
                check_duals(problem, goal, &best);
            }
            (Err(Error::Infeasible(proof)), None) => {
                let crowd = proof.vertices();
                let allowed =
                    problem.graph.arcs().zip(&problem.cost).filter(|(_, cost)| cost.is_finite());
                let pairs = allowed.flat_map(|((i, j), _)| [(i, j), (j, i)]);
                let partners = pairs.filter(|pair| crowd.contains(&pair.0)).map(|pair| pair.1);
                assert!(partners.collect::<BTreeSet<_>>().len() < crowd.len());
                assert!(crowd.iter().all(|&vertex| (vertex < left) == (left <= right)));
            }
            (outcome, _) => panic!("{outcome:?} for {optimum:?}"),
        }
    }
}

proptest! {
    #![proptest_config(seeded(effort(100, 4000)))]

    #[test]
    fn an_assignment_is_the_best_matching_in_exact_arithmetic(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (left, right, count) = (rng.usize(1..6), rng.usize(1..6), rng.usize(..14));
        let mut problem = Assignment::new(left, right);
        for cost in any_costs(rng, count, 6) {
            problem.add_arc(rng.usize(..left), left + rng.usize(..right), cost);
        }
        check_against_brute_force(&problem, rng, |goal, options| problem.solve_with(goal, options));
    }

    #[test]
    fn so_is_that_of_a_matrix(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (rows, columns, forbidden) = (rng.usize(..5), rng.usize(..5), rng.u8(2..8));
        let costs = any_costs(rng, rows * columns, forbidden);
        let matrix = Matrix::new(rows, columns, &costs);
        check_against_brute_force(&graph_of(matrix), rng, |goal, options| solve_matrix(matrix, goal, options));
    }
}

#[test]
fn larger_matrices_and_graphs_agree_with_the_classic_engine() {
    let rng = &mut Rng::with_seed(1);
    for _ in 0..effort(25, 1000) {
        let (rows, forbidden) = (rng.usize(10..40), [2, 50, 255][rng.usize(..3)]);
        let columns = if rng.bool() { rows } else { rng.usize(10..40) };
        let mut costs = any_costs(rng, rows * columns, forbidden);
        let goal = GOALS[rng.usize(..3)];
        let sign = if goal == Goal::Minimize { 1.0 } else { -1.0 };
        if let Some(&worst) = [0.0, 1.0 / 3.0, -0.5, 1e5, 1e30, f64::INFINITY].get(rng.usize(..9)) {
            costs.iter_mut().for_each(|cost| {
                if rng.u8(..12) > 0 || !(-f64::MAX..worst).contains(&(sign * *cost)) {
                    *cost = sign * worst;
                }
            });
        }
        let matrix = Matrix::new(rows, columns, &costs);
        let (problem, options) =
            (graph_of(matrix), |engine| Options::new().engine(engine).partial(true));
        let expected = problem.solve_with(goal, options(Engine::Classic)).unwrap();
        for best in [
            problem.solve_with(goal, options(Engine::Fast)),
            solve_matrix(matrix, goal, options(Engine::Auto)),
        ] {
            let best = best.unwrap();
            assert_eq!(total(&problem, &best.arcs), total(&problem, &expected.arcs));
            check_duals(&problem, goal, &best);
        }
    }
}

#[test]
fn a_stand_in_that_must_be_used_leaves_the_other_partners_right() {
    let (rng, size) = (&mut Rng::with_seed(2), effort(30, 300));
    let mut costs = Vec::from_iter((0..size * size).map(|_| rng.f64()));
    let mut partners_with = |stand_in: f64| {
        (0..size)
            .for_each(|at| (costs[7 * size + at], costs[at * size + 9]) = (stand_in, stand_in));
        costs[7 * size + 9] = f64::INFINITY;
        Matrix::new(size, size, &costs).assign(Goal::Minimize).unwrap().partners
    };
    let expected = partners_with(0.0);
    for stand_in in [1e9, 1e18, f32::MAX.into(), -1e100, 1e307, 1e-310] {
        assert_eq!(partners_with(stand_in), expected);
    }
}

#[test]
fn a_huge_cost_does_not_drown_the_others() {
    let mut problem = Assignment::new(2, 2);
    for (left, right, cost) in
        [(0, 2, 0.02), (0, 3, 0.01), (1, 2, 0.01), (1, 3, 0.02), (1, 3, f64::MAX), (0, 2, 1e99)]
    {
        problem.add_arc(left, right, cost);
    }
    for options in engines() {
        let best = problem.solve_with(Goal::Minimize, options).unwrap();
        assert_eq!((best.cost, best.arcs), (0.02, vec![1, 2]));
    }
}

#[test]
fn the_tiniest_costs_are_told_apart() {
    let costs = [3.0, 1.0, 1.0, 2.0].map(|steps| steps * 5e-324);
    let best = Matrix::new(2, 2, &costs).assign(Goal::Minimize).unwrap();
    assert_eq!((best.cost, best.partners), (1e-323, vec![Some(1), Some(0)]));
}

#[test]
fn vertices_may_be_added_to_the_sides_in_any_order() {
    let rng = &mut Rng::with_seed(3);
    for _ in 0..effort(40, 1000) {
        let (rows, columns) = (rng.usize(1..8), rng.usize(1..8));
        let mut sides = Vec::from_iter((0..rows + columns).map(|vertex| vertex < rows));
        rng.shuffle(&mut sides);
        let (mut problem, mut members) = (Assignment::new(0, 0), [vec![], vec![]]);
        for (vertex, is_left) in sides.into_iter().enumerate() {
            assert_eq!((problem.add_vertex(is_left), problem.is_left(vertex)), (vertex, is_left));
            members[usize::from(is_left)].push(vertex);
        }
        let forbidden = [2, 255][rng.usize(..2)];
        let costs = any_costs(rng, rows * columns, forbidden);
        for (cell, &cost) in costs.iter().enumerate() {
            let arc = problem.add_arc(members[1][cell / columns], members[0][cell % columns], 0.5);
            problem.set_cost(arc, cost);
            assert_eq!(problem.cost(arc), cost);
        }
        let in_order = graph_of(Matrix::new(rows, columns, &costs));
        let (goal, partial) = (GOALS[rng.usize(..3)], rng.bool());
        let expected = in_order.solve_with(goal, Options::new().partial(partial)).ok();
        let expected = expected.map(|best| total(&in_order, &best.arcs));
        for options in engines() {
            let best = problem.solve_with(goal, options.partial(partial)).ok();
            best.iter().for_each(|best| check_duals(&problem, goal, best));
            assert!(best.map(|best| total(&problem, &best.arcs)) == expected);
        }
    }
}

#[test]
fn sides_in_any_order_survive_a_file() {
    let mut problem = Assignment::new(0, 1);
    let [left, right] = [true, false].map(|is_left| problem.add_vertex(is_left));
    problem.add_arc(left, 0, 2.0);
    problem.add_arc(left, right, 1.0);
    let mut file = Vec::new();
    problem.write_dimacs(&mut file).unwrap();
    let read = Assignment::read_dimacs(&file[..], |_, _| {}).unwrap();
    assert_eq!([0, 1, 2].map(|vertex| read.is_left(vertex)), [false, true, false]);
    assert_eq!(read.solve(Goal::Minimize).unwrap().cost, 1.0);
}
