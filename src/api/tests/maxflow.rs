//! Maximum flows against the least of all cuts, in exact arithmetic.

use super::engines;
use super::reference::{Exact, Numbers, real};
use super::tiered::{Tiers, reading};
use crate::api::{MaxFlow, Options};
use crate::base::engine::Engine;
use crate::base::testing::{effort, has_cycle, seeded};
use crate::results::error::Error;
use fastrand::Rng;
use proptest::prelude::*;

fn any_problem(rng: &mut Rng) -> MaxFlow {
    let (numbers, tiers, count) = (Numbers::any(rng), Tiers::any(rng), rng.usize(2..7));
    let (mut problem, in_tiers) = (MaxFlow::new(count, 0, count - 1), rng.u8(..3) > 0);
    for _ in 0..rng.usize(..18) {
        let capacity = match rng.u8(..8) {
            0 => f64::INFINITY,
            _ if in_tiers => tiers.positive(rng),
            _ => numbers.positive(rng),
        };
        problem.add_arc(rng.usize(..count), rng.usize(..count), capacity);
    }
    problem
}

proptest! {
    #![proptest_config(seeded(effort(300, 5000)))]

    #[test]
    fn a_flow_fills_the_least_cut(seed: u64) {
        let problem = any_problem(&mut Rng::with_seed(seed));
        let (count, exact) = (problem.graph.vertex_count(), reading(&problem.capacity));
        let cut = |side: usize| {
            let arcs = problem.graph.arcs().zip(&problem.capacity);
            let leaving = arcs.filter(|((tail, head), _)| side >> tail & 1 > side >> head & 1);
            Some((leaving.map(|(_, &capacity)| exact(capacity)).sum::<Option<Exact>>()?, side))
        };
        // Of the least cuts, the smallest side is within all others, and so comes first.
        let least = (1..1 << (count - 1)).step_by(2).filter_map(cut).min();
        for options in engines() {
            let Some((value, side)) = &least else {
                prop_assert!(matches!(problem.solve_with(options), Err(Error::Unbounded(_))));
                continue;
            };
            let best = problem.solve_with(options).unwrap();
            prop_assert_eq!(best.value, real(value));
            prop_assert!(best.exact_value.is_none_or(|exact| Exact::from_integer(exact.into()) == *value));
            prop_assert_eq!(best.source_side.iter().map(|vertex| 1 << vertex).sum::<usize>(), *side);
            let (mut excess, mut traffic) = (vec![0.0; count], vec![0.0; count]);
            (excess[0], excess[count - 1]) = (best.value, -best.value);
            for (arc, (tail, head)) in problem.graph.arcs().enumerate() {
                let (flow, capacity) = (best.flows[arc], problem.capacity[arc]);
                let allowed = match (side >> tail & 1, side >> head & 1) {
                    (1, 0) => capacity..=capacity,
                    (0, 1) => 0.0..=0.0,
                    _ => 0.0..=capacity.min(best.value),
                };
                prop_assert!(allowed.contains(&flow), "arc {}: {:?} {:?}", arc, best, problem);
                for (vertex, sign) in [(tail, -1.0), (head, 1.0)] {
                    excess[vertex] += sign * flow;
                    traffic[vertex] += flow;
                }
            }
            prop_assert!(excess.iter().zip(traffic).all(|(excess, traffic)| excess.abs() <= 1e-14 * traffic));
        }
    }

    #[test]
    fn the_sum_of_many_stages_has_no_cycle_and_keeps_its_bounds(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = MaxFlow::new(12, 0, 11);
        for _ in 0..60 {
            let capacity = (-rng.f64() * 200.0).exp() * [1.0, 1e100][rng.usize(..2)];
            problem.add_arc(rng.usize(..12), rng.usize(..12), capacity);
        }
        let flows = problem.solve_with(Options::new().engine(Engine::Fast)).unwrap().flows;
        prop_assert!(flows.iter().zip(&problem.capacity).all(|(flow, &most)| (0.0..=most).contains(flow)));
        let used = problem.graph.arcs().zip(&flows).filter(|&(_, &flow)| flow > 0.0);
        prop_assert!(!has_cycle(12, used.map(|(ends, _)| ends)));
    }
}
