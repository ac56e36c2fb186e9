//! The route that each kind of problem takes, and that any steering gives the optimum.

use super::cases::{COVERS, Case};
use crate::api::{Assignment, Goal, Options};
use crate::base::control::Control;
use crate::base::engine::Engine;
use crate::base::matrix::Matrix;
use crate::base::plan::Method as _;
use crate::base::record::Record;
use crate::base::steering::Steering;
use crate::base::testing::effort;
use crate::solvers::assignment::{Costs, Cover, Layout, Method, Problem, RealCosts, assign};
use fastrand::Rng;

fn methods(record: &Record) -> String {
    Vec::from_iter(record.methods()).join(" ")
}

/// Solves integer costs as `glp_asnprob_okalg` does, and checks the answer.
fn solve_whole(case: &Case, cover: Cover, steering: Steering) -> (Option<i128>, Record) {
    let (mut record, mut control) =
        (Record::default(), Control::new(Engine::Fast).steered(steering));
    control.record = Some(&mut record);
    let assigned = case.solve(cover, |problem| super::assign(problem, &mut control)).unwrap();
    (case.certify(cover, &assigned), record)
}

/// Nine pairs in ten have the worst cost.
fn mostly_worst(rng: &mut Rng, rows: usize, columns: usize, worst: i128) -> Case {
    Case::dense(rows, columns, |_, _| if rng.u8(..10) > 0 { worst } else { rng.i128(-99..worst) })
}

#[test]
fn each_kind_of_graph_takes_its_route_by_both_ways_in() {
    let rng = &mut Rng::with_seed(17);
    let wide = |rng: &mut Rng| rng.i128(0..1 << 52);
    // Points on a line that lie far apart: all rows want the same column.
    let hard = Case::dense(220, 220, |row, column| ((5000 + column - row) as i128).pow(2));
    let mut sparse = |cost: fn(&mut Rng) -> i128| {
        let arcs = (0..1000)
            .map(|arc| (arc % 200, if arc < 200 { arc } else { rng.usize(..200) }, cost(rng)));
        Case::new(200, 200, arcs)
    };
    for (kind, case, expected) in [
        ("sparse", sparse(|rng| rng.i128(0..1000)), "auction"),
        ("sparse, wide costs", sparse(wide), "rounded-auction"),
        ("thin", Case::band(rng, 4000, 3), "auction insertion push-relabel"),
        ("full, easy", Case::dense(100, 100, |_, _| rng.i128(0..1000)), "auction"),
        ("full, hard", hard.clone(), "auction dense-paths"),
        ("shuffled", hard.renumbered(rng).reordered(|_, _| rng.u32(..)), "auction dense-paths"),
        ("full, wide costs", Case::dense(40, 40, |_, _| wide(rng)), "dense-paths"),
        ("full, mostly worst", mostly_worst(rng, 40, 40, 1 << 40), "drop-worst auction"),
    ] {
        let (optimum, whole) = solve_whole(&case, Cover::Both, Steering::default());
        assert_eq!(methods(&whole), expected, "{kind}");

        let cost = case.costs.iter().map(|&cost| cost as f64).collect();
        let problem = Assignment { graph: case.graph, is_left: case.is_left, cost };
        let mut real = Record::default();
        let options = Options::new().engine(Engine::Fast).record(&mut real);
        assert_eq!(problem.solve_with(Goal::Minimize, options).unwrap().exact_cost, optimum);
        let [whole, real] = [whole, real].map(|record| {
            let text = record.to_string();
            (methods(&record), Vec::from_iter(text.lines().take(2).map(String::from)))
        });
        assert_eq!(whole, real, "{kind}");
    }
}

#[test]
fn each_kind_of_matrix_takes_its_route() {
    const SIDE: usize = 20;
    let banded = |other: f64| {
        let cost = |cell: usize| if cell / SIDE == cell % SIDE { cell as f64 } else { other };
        Vec::from_iter((0..SIDE * SIDE).map(cost))
    };
    let plain = Vec::from_iter((0..SIDE * SIDE).map(|cell| (cell * cell % 101) as f64));
    let mut lacking = plain.clone();
    lacking[..SIDE].fill(f64::INFINITY);
    for (costs, engine, partial, expected) in [
        (&plain, Engine::Auto, false, "dense-paths"),
        (&plain, Engine::Auto, true, "dense-paths"),
        (&plain, Engine::Classic, false, "out-of-kilter"),
        (&banded(1e6), Engine::Auto, false, "drop-worst auction"),
        (&banded(f64::INFINITY), Engine::Auto, false, "dense-paths drop-forbidden auction"),
        (&lacking, Engine::Auto, true, "dense-paths drop-forbidden push-relabel auction"),
    ] {
        let mut record = Record::default();
        let options = Options::new().engine(engine).partial(partial).record(&mut record);
        Matrix::new(SIDE, SIDE, costs).assign_with(Goal::Minimize, options).unwrap();
        assert_eq!(methods(&record), expected);
    }
}

/// Each method forced, each left out, and all left out.
fn steerings() -> Vec<Steering> {
    let names = Vec::from_iter(Method::ALL.iter().map(|method| method.1));
    let both = |&name| [(vec![name], vec![]), (vec![], vec![name])];
    let lists = names.iter().flat_map(both).chain([(vec![], names.clone())]);
    lists.map(|(first, left_out)| Steering { first, left_out }).collect()
}

#[test]
fn any_steering_gives_the_optimum_of_a_graph() {
    let rng = &mut Rng::with_seed(18);
    for max_cost in [1, 1000, 1 << 45, 1 << 90].into_iter().cycle().take(effort(4, 200)) {
        let (rows, columns) = (rng.usize(6..12), rng.usize(6..12));
        let full = Case::dense(rows, columns, |_, _| rng.i128(-max_cost..max_cost));
        let mut parallel = full.clone();
        parallel.graph.add_arc(0, rows);
        parallel.costs.push(-max_cost);
        for case in [
            Case::new(rng.usize(..2), rng.usize(..2), []),
            Case::random(rng, 4, max_cost),
            Case::random(rng, 25, max_cost),
            Case::strip(rng, 20, 2, max_cost),
            mostly_worst(rng, rows, columns, max_cost),
            mostly_worst(rng, rows, rows, -1),
            parallel.renumbered(rng).reordered(|_, _| rng.u32(..)),
            full,
        ] {
            for cover in COVERS {
                let expected = case.optimum(cover, Engine::Classic);
                for steering in steerings() {
                    assert_eq!(
                        solve_whole(&case, cover, steering.clone()).0,
                        expected,
                        "{steering:?}"
                    );
                }
            }
        }
    }
}

#[test]
fn any_steering_gives_the_optimum_of_a_matrix() {
    let rng = &mut Rng::with_seed(19);
    for _ in 0..effort(40, 2000) {
        let (rows, columns, max_cost) = (rng.usize(..10), rng.usize(..10), 1 << rng.u32(..53));
        let (filler, share) = ([f64::INFINITY, max_cost as f64][rng.usize(..2)], rng.u8(..11));
        let cost =
            |_| if rng.u8(..10) < share { filler } else { rng.i64(-max_cost..max_cost) as f64 };
        let values = &Vec::from_iter((0..rows * columns).map(cost));
        let (has_forbidden, exact) = (values.contains(&f64::INFINITY), &|value| value as i128);
        let costs = RealCosts { values, has_forbidden, exact, factor: 1.0, ceiling: None };
        let problem = Problem {
            layout: Layout::Matrix { rows, columns },
            is_left: &Vec::from_iter((0..rows + columns).map(|vertex| vertex < rows)),
            cost: Costs::real(costs, max_cost.into()),
            cover: if rows <= columns { Cover::Left } else { Cover::Right },
            partial: rng.bool(),
            wants_duals: true,
        };
        let size_and_cost = |control: &mut Control| {
            let assigned = assign(&problem, control).unwrap();
            let ends = assigned.arcs.iter().map(|&cell| problem.layout.ends(cell));
            let mut ends = Vec::from_iter(ends.flat_map(<[usize; 2]>::from));
            ends.sort_unstable();
            assert!(ends.is_sorted_by(|first, second| first < second));
            let total: i128 = assigned.arcs.iter().map(|&cell| values[cell] as i128).sum();
            assigned.feasible.then_some((assigned.arcs.len(), total))
        };
        let expected = size_and_cost(&mut Control::new(Engine::Classic));
        for steering in steerings() {
            let control = &mut Control::new(Engine::Fast).steered(steering.clone());
            assert_eq!(size_and_cost(control), expected, "{steering:?}");
        }
    }
}

#[test]
fn a_forced_method_ignores_the_thresholds_for_speed_but_not_that_for_memory() {
    let rng = &mut Rng::with_seed(20);
    let diagonal = |count| Case::new(count, count, (0..count).map(|row| (row, row, 1)));
    for (name, case, expected) in [
        ("auction", Case::band(rng, 4000, 3), "auction"),
        ("rounded-auction", diagonal(30), "rounded-auction"),
        ("dense-paths", diagonal(30), "dense-paths"),
        ("dense-paths", diagonal(5000), "dense-paths auction"),
        ("drop-worst", Case::dense(4, 4, |row, _| row as i128), "drop-worst drop-worst auction"),
    ] {
        let steering = Steering { first: vec![name], left_out: vec![] };
        assert_eq!(methods(&solve_whole(&case, Cover::Both, steering).1), expected);
    }
}
