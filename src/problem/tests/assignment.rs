use super::engines;
use super::reference::{Exact, Numbers, close};
use crate::testing::seeded;
use crate::{Assignment, Error, Goal};
use fastrand::Rng;
use proptest::prelude::*;
use std::collections::BTreeSet;

fn ends(problem: &Assignment, arcs: &[usize]) -> BTreeSet<u32> {
    arcs.iter().flat_map(|&arc| [problem.graph.tails[arc], problem.graph.heads[arc]]).collect()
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

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn an_assignment_is_the_best_matching_in_exact_arithmetic(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (numbers, left, right) = (Numbers::any(rng), rng.usize(1..5), rng.usize(1..5));
        let goal = [Goal::Minimize, Goal::Maximize, Goal::MaximizeAnySize][rng.usize(..3)];
        let mut problem = Assignment::new(left, right);
        for _ in 0..rng.usize(..14) {
            let cost = if rng.u8(..6) == 0 { f64::INFINITY * f64::from(rng.i8(..) | 1) } else { numbers.signed(rng) };
            problem.add_arc(rng.usize(..left), left + rng.usize(..right), cost);
        }
        let mut matchings = all_matchings(&problem);
        prop_assert_eq!(problem.maximum_matching().unwrap().len(), matchings.iter().map(Vec::len).max().unwrap());
        matchings.retain(|arcs| goal == Goal::MaximizeAnySize || arcs.len() == left.min(right));
        let total = |arcs: &Vec<usize>| arcs.iter().map(|&arc| numbers.exact(problem.cost[arc])).sum::<Exact>();
        let (optimum, sign) = match goal {
            Goal::Minimize => (matchings.iter().map(total).min(), 1.0),
            _ => (matchings.iter().map(total).max(), -1.0),
        };
        let allowed = || problem.graph.arcs().zip(&problem.cost).filter(|(_, cost)| cost.is_finite());
        for options in engines() {
            match (problem.solve_with(goal, options), &optimum) {
                (Ok(best), Some(optimum)) => {
                    prop_assert!(matchings.contains(&best.arcs) && total(&best.arcs) == *optimum);
                    prop_assert!(close(best.cost, optimum, numbers.slack(best.cost)));
                    let slack = 1e-14 * best.duals.iter().map(|dual| dual.abs()).sum::<f64>();
                    prop_assert!(close(best.duals.iter().sum(), optimum, slack));
                    prop_assert!(allowed().all(|((i, j), cost)| sign * (best.duals[i] + best.duals[j] - cost) <= slack));
                }
                (Err(Error::Infeasible(proof)), None) => {
                    let crowd = proof.vertices();
                    let partners = allowed().flat_map(|((i, j), _)| [(i, j), (j, i)]).filter(|pair| crowd.contains(&pair.0));
                    prop_assert!(partners.map(|pair| pair.1).collect::<BTreeSet<_>>().len() < crowd.len());
                    prop_assert!(crowd.iter().all(|&vertex| (vertex < left) == (left <= right)));
                }
                (outcome, _) => prop_assert!(false, "{outcome:?} for {optimum:?}"),
            }
        }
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
