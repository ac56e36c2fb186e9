mod cases;
mod methods;

use super::bidding::Bidding;
use super::market::{Failure, Market, Tariff, far};
use super::shortlist::Shortlist;
use super::*;
use crate::base::engine::Engine;
use crate::base::integer::Int;
use crate::base::testing::effort;
use crate::solvers::matching::maximum_matching;
use cases::{COVERS, Case, assign, matched_vertices};
use fastrand::Rng;
use fearless_simd::Level;
use std::time::{Duration, Instant};

fn matching(graph: &Graph, engine: Engine) -> Vec<u32> {
    let mut arcs = maximum_matching(graph, &mut Control::new(engine)).unwrap();
    matched_vertices(graph, &arcs);
    arcs.sort_unstable();
    arcs
}

/// GLPK's rule for matchings, word for word.
fn literal_hall(graph: &Graph) -> Vec<u32> {
    fn arrive(graph: &Graph, tail: u32, by: &mut [Option<usize>], marked: &mut [bool]) -> bool {
        let arcs = (0..graph.arc_count()).rev().filter(|&arc| graph.tails[arc] == tail);
        let head = |arc: usize| graph.heads[arc] as usize;
        let found = arcs.clone().find(|&arc| by[head(arc)].is_none()).or_else(|| {
            arcs.clone().find(|&arc| {
                !std::mem::replace(&mut marked[head(arc)], true)
                    && arrive(graph, graph.tails[by[head(arc)].unwrap()], by, marked)
            })
        });
        found.inspect(|&arc| by[head(arc)] = Some(arc)).is_some()
    }
    let count = graph.vertex_count();
    let mut by = vec![None; count];
    for root in 0..count as u32 {
        arrive(graph, root, &mut by, &mut vec![false; count]);
    }
    let mut arcs = Vec::from_iter(by.into_iter().flatten().map(|arc| arc as u32));
    arcs.sort_unstable();
    arcs
}

#[test]
fn classic_matching_follows_the_literal_rule() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..effort(200, 2000) {
        let graph = Case::random(&mut rng, 25, 0).graph;
        assert_eq!(matching(&graph, Engine::Classic), literal_hall(&graph));
    }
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
        assert_eq!(matching(&Case::new(1, 2, [(0, 1, 0), (0, 0, 0)]).graph, engine).len(), 1);
        assert_eq!(matching(&Case::new(1, 1, [(0, 0, 0), (0, 0, 0)]).graph, engine).len(), 1);
        let case = Case::new(2, 2, [(0, 1, max), (1, 1, -1), (1, 1, -1)]);
        assert_eq!(case.optimum(Cover::Neither, engine), Some(-1));
        let case = Case::new(2, 2, [(1, 0, max), (1, 1, -max), (1, 0, -1)]);
        assert_eq!(case.optimum(Cover::Neither, engine), Some(-max));
    }
}

#[test]
fn fast_matching_is_as_large_as_the_classic_one() {
    let mut rng = Rng::with_seed(3);
    let mut cases = vec![Case::strip(&mut rng, 100, 20, 0), Case::dense(70, 90, |_, _| 0)];
    for (side, count) in
        effort([(3, 100), (30, 100), (2000, 2)], [(3, 500), (30, 1000), (2000, 40)])
    {
        cases.extend((0..count).map(|_| Case::random(&mut rng, side, 0)));
    }
    for case in cases {
        let size = matching(&case.graph, Engine::Classic).len();
        assert_eq!(matching(&case.graph, Engine::Fast).len(), size);
        assert_eq!(matching(&case.reordered(|_, _| rng.u32(..)).graph, Engine::Fast).len(), size);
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
        let last = case.graph.arc_count() as u32 - 1;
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

fn fast() -> Control<'static> {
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

/// Solves by `serve` alone. Epsilon never falls, so no lot is released and the sides never change.
fn solve_by<T: Int>(
    problem: &Problem,
    serve: fn(&mut Market<T, T>, &mut Control) -> Result<(), Failure>,
) -> Result<Assigned, Failure> {
    let (costs, control) = (problem.cost.view::<T>()?, &mut fast());
    let mut market = Market::new(problem, &costs, problem.cost.max_magnitude(), control)?;
    serve(&mut market, control)?;
    Ok(market.close(control)?)
}

fn by_paths<T: Int>(market: &mut Market<T, T>, control: &mut Control) -> Result<(), Failure> {
    assert!(paths::augment(market, usize::MAX / 2, control)?);
    Ok(())
}

fn by_updates<T: Int>(market: &mut Market<T, T>, control: &mut Control) -> Result<(), Failure> {
    let mut bidding = Bidding::new(market.links.len())?;
    while !market.waiting.is_empty() {
        paths::update_prices(market, control)?;
        bidding.run(market, 20, 0, control)?;
    }
    Ok(())
}

/// Narrow types make overflow common: each method must then say so, or else be right.
#[test]
fn each_method_at_each_width_agrees_with_the_classic_engine() {
    fn check<T: Int>(case: &Case, cover: Cover, expected: Option<i128>) -> usize {
        let outcomes = case.solve(cover, |problem| {
            [
                auction::solve::<T, T>(problem, problem.cost.max_magnitude(), &mut fast()),
                solve_by::<T>(problem, by_paths),
                solve_by::<T>(problem, by_updates),
            ]
        });
        let mut overflows = 0;
        for outcome in outcomes {
            match outcome {
                Ok(assigned) => assert_eq!(case.certify(cover, &assigned), expected),
                Err(Failure::Overflow) => overflows += 1,
                Err(failure) => assert_eq!((failure, expected), (Failure::Infeasible, None)),
            }
        }
        overflows
    }
    let mut rng = Rng::with_seed(6);
    let mut overflows = 0;
    for max_cost in [1, 100, 1 << 19, 1 << 21, (1 << 22) - 1, (1 << 23) - 1, i32::MAX.into()] {
        for _ in 0..effort(12, 150) {
            let case = Case::random(&mut rng, 30, max_cost);
            for cover in COVERS {
                let expected = case.optimum(cover, Engine::Classic);
                overflows += check::<i32>(&case, cover, expected);
                assert_eq!(check::<i64>(&case, cover, expected), 0);
                assert_eq!(check::<i128>(&case, cover, expected), 0);
            }
        }
    }
    assert!(overflows > 0);
}

/// Wide bands are too sparse for a matrix, and give the auction long rows.
#[test]
fn the_auction_solves_full_matrices_too() {
    let mut rng = Rng::with_seed(9);
    for (rows, columns, cover) in [(70, 70, Cover::Both), (66, 80, Cover::Left)] {
        let case =
            Case::dense(rows, columns, |row, column| (row * column) as i128 + rng.i128(0..99));
        let assigned = case.solve(cover, |problem| {
            auction::solve::<i32, i64>(problem, problem.cost.max_magnitude(), &mut fast())
        });
        assert!(case.certify(cover, &assigned.unwrap()).is_some());
    }
}

#[test]
fn long_paths_outgrow_64_bits_but_not_the_stack() {
    let (count, max) = (40_000, i128::from(i32::MAX));
    let rows = (0..count).flat_map(|row| [(row, (row + 1).min(count - 1), -max), (row, row, max)]);
    let case = Case::new(count, count, rows);
    let run = move || {
        assert_eq!(case.optimum(Cover::Both, Engine::Fast), Some((count as i128 - 2) * max));
        assert_eq!(matching(&case.graph, Engine::Classic).len(), count);
        assert_eq!(matching(&case.graph, Engine::Fast).len(), count);
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn shortlists_choose_as_a_plain_scan_does_on_every_cpu() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..effort(200, 2000) {
        let (len, max) = (rng.u32(1..150), 1 << rng.u32(..20));
        let others = Vec::from_iter(3..3 + len);
        let costs = Vec::from_iter(others.iter().map(|_| rng.i32(-max..max)));
        let mut prices = Vec::from_iter((0..3 + len).map(|_| rng.i64(0..max.into())));
        prices.push(far());
        let draw = |level| {
            let tariff = Tariff { prices: &prices, scale_bits: 2 };
            [
                Shortlist::of(level, &others, &costs, tariff),
                Shortlist::of_range(level, 3, &costs, tariff),
            ]
        };
        let lists = draw(Level::new());
        assert_eq!(lists, draw(Level::baseline()));
        for raises in 0..12 {
            let tariff = Tariff { prices: &prices, scale_bits: 2 };
            let offers = others.iter().zip(&costs);
            let mut charges =
                Vec::from_iter(offers.map(|(&other, &cost)| (tariff.charge(other, cost), other)));
            charges.push((far(), 0));
            charges.sort_unstable();
            for list in &lists {
                let Some(choice) = list.choose(tariff) else {
                    assert!(raises > 0);
                    continue;
                };
                assert_eq!(choice.cost, costs[choice.other as usize - 3]);
                assert_eq!(choice.charge, tariff.charge(choice.other, choice.cost));
                assert_eq!(choice.charge, charges[0].0);
                assert!(
                    choice.second == charges[1].0 || raises > 0 && choice.second < charges[1].0
                );
            }
            prices[charges[0].1 as usize] += rng.i64(0..max.into());
        }
    }
}

#[test]
fn limits_stop_every_engine() {
    let case = Case::strip(&mut Rng::with_seed(8), 100, 20, 1000);
    for engine in [Engine::Classic, Engine::Fast] {
        let timed = || Control::watched(engine, Instant::now(), Some(Duration::ZERO), None);
        assert_eq!(maximum_matching(&case.graph, &mut timed()), Err(Halt::TimeLimit));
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
