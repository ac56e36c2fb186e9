//! The stated error bound, on values that span far more bits than an integer has.

use super::engines;
use super::reference::{Arc, Exact, Verdict, min_cost};
use crate::problem::scale::{Scale, Values};
use crate::testing::seeded;
use crate::{Graph, MinCostFlow};
use fastrand::Rng;
use num_traits::{Signed, Zero};
use proptest::prelude::*;

fn wild(rng: &mut Rng, decades: i32) -> f64 {
    (rng.f64() - 0.3) * 10f64.powi(rng.i32(-decades..decades))
}

fn exact(value: f64) -> Exact {
    Exact::from_float(value).unwrap()
}

/// 2^-b times the largest of the values.
fn greatest_move(values: &[f64], graph: &Graph) -> Exact {
    let size = (graph.vertex_count() + 2 * graph.arc_count() + 2) as f64;
    let bits = 116 - 2 * size.log2().ceil() as i32;
    exact(values.iter().fold(0.0, |largest, value| value.abs().max(largest)))
        * exact(0.5f64.powi(bits))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn no_value_moves_further_than_stated(seed: u64, vertices in 0..100_000_000usize) {
        let (rng, graph) = (&mut Rng::with_seed(seed), Graph::new(vertices));
        let values: Vec<f64> = (0..6).map(|_| wild(rng, [20, 308][seed as usize % 2])).collect();
        let scale = Scale::fit(&[Values::finite(&values)], &graph);
        let taken = scale.unit.to_reals(&scale.column(Values::finite(&values), 0).unwrap()).unwrap();
        prop_assert_eq!(scale.rounds, taken != values);
        for (&taken, &value) in taken.iter().zip(&values) {
            prop_assert!((exact(taken) - exact(value)).abs() <= greatest_move(&values, &graph));
        }
    }

    #[test]
    fn a_flow_with_rounded_costs_is_as_good_as_stated(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (mut problem, mut arcs) = (MinCostFlow::new(4), Vec::new());
        for _ in 0..10 {
            let (tail, head, cost) = (rng.usize(..4), rng.usize(..4), wild(rng, 60));
            problem.add_arc(tail, head, 0.0..=1.0, cost);
            arcs.push(Arc { tail, head, lower: Exact::zero(), capacity: Some(exact(1.0)), cost: exact(cost) });
        }
        let Verdict::Optimum(optimum) = min_cost(&vec![Exact::zero(); 4], &arcs) else { unreachable!() };
        for options in engines() {
            let best = problem.solve_with(options).unwrap();
            let terms = arcs.iter().zip(&best.flows).map(|(arc, &flow)| &arc.cost * exact(flow));
            let (total, magnitude) = (terms.clone().sum::<Exact>(), terms.map(|term| term.abs()).sum::<Exact>());
            prop_assert!(&total - &optimum <= greatest_move(&problem.cost, &problem.graph) * exact(arcs.len() as f64));
            prop_assert!((exact(best.cost) - total).abs() <= magnitude * exact(f64::EPSILON));
        }
    }
}
