use super::bidding::Bidding;
use super::candidates::CandidateList;
use super::paths;
use super::scaling::solve_as;
use super::state::{AuctionState, NetCosts};
use crate::base::control::Control;
use crate::base::engine::Engine;
use crate::base::integer::Int;
use crate::base::testing::effort;
use crate::solvers::assignment::failure::{Failure, infinity};
use crate::solvers::assignment::problem::{ArcProblem, Assigned, Cover};
use crate::solvers::assignment::tests::cases::{COVERS, Case};
use crate::solvers::assignment::tests::fast;
use fastrand::Rng;
use fearless_simd::Level;

/// Solves by `assign` alone. Epsilon never falls, so no object loses its bidder and no reverse
/// auction is needed.
fn solve_by<T: Int>(
    problem: &ArcProblem,
    assign: fn(&mut AuctionState<T, T>, &mut Control) -> Result<(), Failure>,
) -> Result<Assigned, Failure> {
    let (costs, control) = (problem.cost.view::<T>()?, &mut fast());
    let mut state = AuctionState::new(problem, &costs, problem.cost.max_magnitude(), control)?;
    assign(&mut state, control)?;
    Ok(state.into_answer(control)?)
}

fn by_paths<T: Int>(state: &mut AuctionState<T, T>, control: &mut Control) -> Result<(), Failure> {
    assert!(paths::augment(state, usize::MAX / 2, control)?);
    Ok(())
}

fn by_updates<T: Int>(
    state: &mut AuctionState<T, T>,
    control: &mut Control,
) -> Result<(), Failure> {
    let mut bidding = Bidding::new(state.matched.len())?;
    while !state.unassigned.is_empty() {
        paths::update_prices(state, control)?;
        bidding.run(state, 20, 0, control)?;
    }
    Ok(())
}

/// Narrow types make overflow common: each method must then say so, or else be right.
#[test]
fn each_method_at_each_width_agrees_with_the_classic_engine() {
    fn check<T: Int>(case: &Case, cover: Cover, expected: Option<i128>) -> usize {
        let outcomes = case.solve(cover, |problem| {
            [
                solve_as::<T, T>(problem, problem.cost.max_magnitude(), false, &mut fast()),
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
            solve_as::<i32, i64>(problem, problem.cost.max_magnitude(), false, &mut fast())
        });
        assert!(case.certify(cover, &assigned.unwrap()).is_some());
    }
}

#[test]
fn candidate_lists_choose_as_a_plain_scan_does_on_every_cpu() {
    let mut rng = Rng::with_seed(7);
    for _ in 0..effort(200, 2000) {
        let (len, max) = (rng.u32(1..150), 1 << rng.u32(..20));
        let others = Vec::from_iter(3..3 + len);
        let costs = Vec::from_iter(others.iter().map(|_| rng.i32(-max..max)));
        let mut prices = Vec::from_iter((0..3 + len).map(|_| rng.i64(0..max.into())));
        prices.push(infinity());
        let build = |level| {
            let net_costs = NetCosts { prices: &prices, scale_bits: 2 };
            [
                CandidateList::of(level, &others, &costs, net_costs),
                CandidateList::of_range(level, 3, &costs, net_costs),
            ]
        };
        let lists = build(Level::new());
        assert_eq!(lists, build(Level::baseline()));
        for raises in 0..12 {
            let net_costs = NetCosts { prices: &prices, scale_bits: 2 };
            let arcs = others.iter().zip(&costs);
            let mut values =
                Vec::from_iter(arcs.map(|(&other, &cost)| (net_costs.of(other, cost), other)));
            values.push((infinity(), 0));
            values.sort_unstable();
            for list in &lists {
                let Some(choice) = list.choose(net_costs) else {
                    assert!(raises > 0);
                    continue;
                };
                assert_eq!(choice.cost, costs[choice.other as usize - 3]);
                assert_eq!(choice.net_cost, net_costs.of(choice.other, choice.cost));
                assert_eq!(choice.net_cost, values[0].0);
                assert!(choice.second == values[1].0 || raises > 0 && choice.second < values[1].0);
            }
            prices[values[0].1 as usize] += rng.i64(0..max.into());
        }
    }
}
