//! Scales and sums, and the stated error bound for values that fade away.

use super::engines;
use super::reference::{Arc, Exact, Verdict, min_cost_with_potentials, real};
use super::tiered::{Tiers, reading};
use crate::api::{MaxFlow, MinCostFlow};
use crate::base::testing::{effort, seeded};
use crate::exact::scale::{Scale, Values};
use crate::exact::sums;
use fastrand::Rng;
use num_traits::Zero;
use proptest::prelude::*;

fn exact(value: f64) -> Exact {
    Exact::from_float(value).unwrap()
}

/// Values from 1 down to 2^-240, without a gap.
fn fading(rng: &mut Rng) -> Vec<f64> {
    let mut values: Vec<f64> = (0..30).map(|step| (1.0 + rng.f64()) / 256f64.powi(step)).collect();
    rng.shuffle(&mut values);
    values
}

proptest! {
    #![proptest_config(seeded(effort(300, 5000)))]

    #[test]
    fn values_come_back_as_they_were(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (tiers, factor) = (Tiers::any(rng), [1.0, 1.0, 1e200, 1e-310][rng.usize(..4)]);
        let values: Vec<f64> = (0..4).map(|_| factor * tiers.signed(rng)).collect();
        let scale = Scale::fit(&[Values::finite(&values)]);
        if scale.width <= 126 {
            let column = scale.column(Values::finite(&values), 0).unwrap();
            prop_assert_eq!(scale.unit.to_reals(&column).unwrap(), values.clone());
            prop_assert_eq!(128 - column.max_magnitude().leading_zeros(), scale.width);
        }
        for &value in &values {
            prop_assert_eq!(scale.unit.take_apart(value).to_real(scale.unit.decimals), value);
        }
    }

    #[test]
    fn a_total_is_rounded_once(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let tiers = Tiers::any(rng);
        let mut values: Vec<f64> = (0..6).map(|_| tiers.signed(rng)).collect();
        values.extend([-values[0], -values[1], -values[2]]);
        let exact = reading(&values);
        let sum: Exact = values.iter().map(|&value| exact(value).unwrap()).sum();
        prop_assert_eq!(sums::total(&values), real(&sum), "{:?}", values);
    }
}

proptest! {
    #![proptest_config(seeded(effort(12, 300)))]

    #[test]
    fn costs_that_fade_away_lose_no_more_than_stated(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (mut problem, mut arcs) = (MinCostFlow::new(5), Vec::new());
        for cost in fading(rng) {
            let (tail, head) = (rng.usize(..5), rng.usize(..5));
            let cost = if rng.u8(..8) == 0 { -cost } else { cost };
            problem.add_arc(tail, head, 0.0..=1.0, cost);
            arcs.push(Arc::new(tail, head, Some(exact(1.0)), exact(cost)));
        }
        let (verdict, _) = min_cost_with_potentials(&vec![Exact::zero(); 5], &arcs);
        let Verdict::Optimum(optimum) = verdict else { unreachable!() };
        for options in engines() {
            let best = problem.solve_with(options).unwrap();
            let terms = problem.cost.iter().zip(&best.flows).map(|(cost, flow)| cost * flow);
            let largest = terms.clone().fold(0.0, |largest, term| term.abs().max(largest));
            let loss = terms.map(exact).sum::<Exact>() - &optimum;
            prop_assert!(real(&loss) <= 30.0 * largest / 2f64.powi(64));
        }
    }

    #[test]
    fn capacities_that_fade_away_give_the_least_cut(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let mut problem = MaxFlow::new(4, 0, 3);
        let mut cuts = vec![Exact::zero(); 3];
        for capacity in fading(rng) {
            let tail = rng.usize(..3);
            problem.add_arc(tail, tail + 1, capacity);
            cuts[tail] += exact(capacity);
        }
        let least = real(cuts.iter().min().unwrap());
        prop_assert!((problem.solve().unwrap().value - least).abs() <= least * f64::EPSILON);
    }
}
