use crate::api::MinCostFlow;
use crate::api::{Options, Transport};
use crate::base::engine::Engine;
use crate::base::matrix::Matrix;
use crate::base::testing::effort;
use crate::results::error::Error;
use crate::results::solutions::TransportSolution;
use fastrand::Rng;
use std::ops::ControlFlow;

const INF: f64 = f64::INFINITY;

#[derive(Debug)]
struct Case {
    supply: Vec<f64>,
    demand: Vec<f64>,
    cost: Vec<f64>,
}

impl Case {
    fn new(supply: &[f64], demand: &[f64], cost: &[f64]) -> Self {
        Case { supply: supply.to_vec(), demand: demand.to_vec(), cost: cost.to_vec() }
    }

    fn transport(&self) -> Transport<'_> {
        let cost = Matrix::new(self.supply.len(), self.demand.len(), &self.cost);
        Transport::new(&self.supply, &self.demand, cost)
    }

    /// With a loop, the network is not recognised as transport.
    fn network(&self, with_loop: bool) -> MinCostFlow {
        let (rows, columns) = (self.supply.len(), self.demand.len());
        let mut network = MinCostFlow::new(rows + columns);
        let net = self.supply.iter().copied().chain(self.demand.iter().map(|demand| -demand));
        net.enumerate().for_each(|(vertex, net)| network.set_supply(vertex, net));
        for (at, &cost) in self.cost.iter().enumerate() {
            network.add_arc(at / columns, rows + at % columns, 0.0..=INF, cost);
        }
        if with_loop {
            network.add_arc(0, 0, 0.0..=0.0, 0.0);
        }
        network
    }

    fn amounts(&self, best: &TransportSolution) -> Vec<f64> {
        let mut amounts = vec![0.0; self.cost.len()];
        for &(row, column, amount) in &best.shipments {
            amounts[row * self.demand.len() + column] = amount;
        }
        amounts
    }

    /// Checks the amounts and the duals, each to within its rounding.
    fn certify(&self, amounts: &[f64], duals: &[f64], partial: bool) {
        let (rows, columns) = (self.supply.len(), self.demand.len());
        let mut left: Vec<_> = self.supply.iter().chain(&self.demand).copied().collect();
        for (at, (&amount, &cost)) in amounts.iter().zip(&self.cost).enumerate() {
            let (row, column) = (at / columns, rows + at % columns);
            assert!(amount == 0.0 || (amount > 0.0 && cost.is_finite()));
            (left[row], left[column]) = (left[row] - amount, left[column] - amount);
            if cost.is_finite() {
                let noise = 1e-15 * (duals[row].abs() + duals[column].abs() + cost.abs()) + 1e-18;
                let reduced = cost - duals[row] - duals[column];
                assert!(reduced >= -noise && (amount == 0.0 || reduced <= noise), "{reduced}");
            }
        }
        for (vertex, &given) in self.supply.iter().chain(&self.demand).enumerate() {
            let noise = 1e-11 * given + 1e-13;
            assert!(left[vertex] >= -noise && (partial || left[vertex] <= noise));
            if left[vertex] > noise {
                let side = if vertex < rows { &duals[..rows] } else { &duals[rows..] };
                assert!(side.iter().all(|&dual| dual <= duals[vertex]));
            }
        }
    }
}

fn weights(rng: &mut Rng, kind: u8, count: usize) -> Vec<f64> {
    let normalised = |weights: Vec<f64>| {
        let total: f64 = weights.iter().sum();
        weights.iter().map(|weight| weight / total).collect()
    };
    let centre = rng.usize(..count) as f64;
    match kind {
        0 => vec![1.0 / count as f64; count],
        1 => normalised((0..count).map(|at| if at % 3 == 1 { 0.0 } else { rng.f64() }).collect()),
        2 => normalised((0..count).map(|at| (-0.3 * (at as f64 - centre).powi(2)).exp()).collect()),
        3 => (0..count).map(|_| f64::from(rng.u8(0..30)) / 10.0).collect(),
        _ => (0..count)
            .map(|_| [1e200, 1e30, 1.0, 1.0, 1e-40][rng.usize(..5)] * (1.0 + rng.f64()))
            .collect(),
    }
}

/// A problem, and whether its costs make the optimum unique.
fn draw(rng: &mut Rng, sizes: std::ops::Range<usize>) -> (Case, bool) {
    let (rows, columns, kind) = (rng.usize(sizes.clone()), rng.usize(sizes), rng.u8(0..5));
    let (supply, demand) = (weights(rng, kind, rows), weights(rng, kind, columns));
    let (kind, odd) =
        (rng.u8(0..5), [INF, -INF, 1e9, 1e30, f64::from(f32::MAX), -1e25][rng.usize(..6)]);
    let share = [0.0, 0.0, 0.1, 0.6][rng.usize(..4)];
    let cost = |_| match kind {
        _ if rng.f64() < share => odd,
        0 => f64::from(rng.i8(-3..9)),
        1 => f64::from(rng.u16(0..999)) / 100.0,
        2 => rng.f64() - 0.5,
        3 => rng.f64().powi(8),
        _ => rng.f64() * [1e100, 1.0, 1e-300][rng.usize(..3)],
    };
    let cost = (0..rows * columns).map(cost).collect();
    (Case { supply, demand, cost }, kind >= 2 && (share == 0.0 || odd.is_infinite()))
}

fn options(partial: bool) -> Options<'static> {
    Options::new().partial(partial).engine(Engine::Fast)
}

fn assert_close(found: f64, expected: f64, scale: f64) {
    assert!((found - expected).abs() <= 1e-11 * scale, "{found} is not {expected}");
}

#[test]
fn a_matrix_gets_the_answer_of_its_network_from_any_start() {
    let mut solved = 0;
    for seed in 0..effort(150, 8000) {
        let rng = &mut Rng::with_seed(seed);
        let (case, is_unique) =
            draw(rng, if seed % 40 == 0 && effort(false, true) { 20..70 } else { 1..8 });
        let partial = rng.bool();
        let (best, expected) = match (
            case.transport().solve_with(options(partial)),
            case.network(true).solve_with(options(partial)),
        ) {
            (Ok(best), Ok(expected)) => (best, expected),
            (Err(Error::Infeasible(_)), Err(Error::Infeasible(_))) => continue,
            (Err(Error::Overflow), Err(Error::Overflow)) => continue,
            outcomes => panic!("seed {seed}: {outcomes:?}"),
        };
        solved += 1;
        let amounts = case.amounts(&best);
        case.certify(&amounts, &best.duals, partial);
        assert!(best.shipments.is_sorted_by_key(|&(row, column, _)| (row, column)));
        let total = expected.flows.iter().sum();
        assert_close(amounts.iter().sum(), total, total);
        let in_use = |flows: &[f64]| {
            let costs = flows.iter().zip(&case.cost).filter(|(flow, _)| **flow > 0.0);
            costs.fold(0.0, |most, (_, cost)| cost.abs().max(most))
        };
        let scale = total * in_use(&amounts).max(in_use(&expected.flows));
        assert_close(best.cost, expected.cost, scale);
        if is_unique && partial {
            for (&found, &flow) in amounts.iter().zip(&expected.flows) {
                assert!(
                    (found - flow).abs() <= 1e-15 * flow + 1e-18,
                    "seed {seed}: {found} is not {flow}"
                );
            }
        }

        let (mut shipments, mut duals) = (best.shipments, best.duals);
        if rng.bool() {
            shipments.extend([(0, 0, f64::NAN), (usize::MAX, 0, 1.0), (0, 99, 1.0)]);
            duals.iter_mut().for_each(|dual| *dual = [f64::NAN, INF, -1e308, 3.0][rng.usize(..4)]);
            duals.truncate(rng.usize(..=duals.len()));
        }
        let again = case.transport().solve_from(&shipments, &duals, options(partial)).unwrap();
        case.certify(&case.amounts(&again), &again.duals, partial);
        assert_close(again.cost, best.cost, scale);
    }
    assert!(solved > 60);
}

#[test]
fn a_dense_network_is_solved_as_transport() {
    for seed in 0..effort(4, 100) {
        let rng = &mut Rng::with_seed(seed);
        let ((case, _), partial) = (draw(rng, 20..50), rng.bool());
        let network = case.network(false);
        match (network.solve_with(options(partial)), case.transport().solve_with(options(partial)))
        {
            (Ok(best), Ok(expected)) => {
                assert_eq!((best.cost, &best.flows), (expected.cost, &case.amounts(&expected)));
                let again = network.solve_from(&best.flows, &best.potentials, options(partial));
                for mut best in [best, again.unwrap()] {
                    best.potentials[case.supply.len()..]
                        .iter_mut()
                        .for_each(|value| *value = -*value);
                    case.certify(&best.flows, &best.potentials, partial);
                }
            }
            (Err(error), Err(_)) => assert!(!error.to_string().contains("row"), "{error}"),
            outcomes => panic!("seed {seed}: {outcomes:?}"),
        }
    }
}

#[test]
fn a_stand_in_that_must_be_used_leaves_the_other_rows_exact() {
    let huge = f64::from(f32::MAX);
    let case = Case::new(&[1.0; 3], &[1.0; 3], &[huge, huge, huge, 0.3, 0.1, 0.2, 0.4, 0.1, 0.5]);
    let best = case.transport().solve().unwrap();
    assert_eq!(best.shipments, [(0, 0, 1.0), (1, 2, 1.0), (2, 1, 1.0)]);
}

#[test]
fn a_stand_in_that_is_not_used_leaves_the_duals_exact() {
    for seed in 0..effort(3, 200) {
        let (size, rng) = (60, &mut Rng::with_seed(seed));
        let cost = |at| {
            if at % (size + 1) == 0 || rng.u8(..20) == 0 { f64::from(rng.u8(..)) } else { 1e20 }
        };
        let case = Case::new(
            &vec![1.0; size],
            &vec![1.0; size],
            &(0..size * size).map(cost).collect::<Vec<_>>(),
        );
        let best = case.transport().solve().unwrap();
        assert!(best.duals.iter().all(|dual| dual.abs() < 1e6));
        assert_eq!(best.duals.iter().sum::<f64>(), best.cost);
    }
}

/// Two rows and two columns whose costs have bits far below those of the others.
fn with_tiny_corner(corner: [f64; 4]) -> Case {
    let (size, rng) = (70, &mut Rng::with_seed(1));
    let mut cost: Vec<_> = (0..size * size).map(|_| 0.5 + rng.f64()).collect();
    [cost[0], cost[1], cost[size], cost[size + 1]] = corner;
    let supply: Vec<_> = (0..size).map(|at| if at < 2 { 1.0 } else { rng.f64() }).collect();
    let mut demand = supply.clone();
    demand[2..].reverse();
    Case { supply, demand, cost }
}

#[test]
fn the_last_bit_of_a_tiny_cost_breaks_a_tie() {
    let tiny = 2f64.powi(-50) / 3.0;
    for (first, second, column) in [(tiny, tiny.next_up(), 0), (tiny.next_up(), tiny, 1)] {
        let best = with_tiny_corner([first, second, tiny, tiny]).transport().solve().unwrap();
        assert_eq!(best.shipments[0], (0, column, 1.0));
    }
}

#[test]
fn squared_distances_along_a_line_get_the_plan_that_keeps_their_order() {
    let (size, rng) = (150, &mut Rng::with_seed(2));
    let mut spots = [(); 2].map(|()| (0..size).map(|_| rng.f64().powi(3)).collect::<Vec<_>>());
    spots.iter_mut().for_each(|spots| spots.sort_by(f64::total_cmp));
    spots[1][0] = spots[0][0] * 1.1;
    let cost = (0..size * size).map(|at| (spots[0][at / size] - spots[1][at % size]).powi(2));
    let case =
        Case { supply: weights(rng, 1, size), demand: weights(rng, 1, size), cost: cost.collect() };
    let best = case.transport().solve().unwrap();
    assert!(best.shipments.is_sorted_by_key(|&(_, column, _)| column));
    case.certify(&case.amounts(&best), &best.duals, false);
}

#[test]
fn what_normalised_weights_miss_falls_on_one_that_is_inexact() {
    let case = Case::new(&[1.0, 1e-20], &[1.0 / 3.0; 3], &[1.0, 1.0, 1.0, 9.0, 8.0, 9.0]);
    let best = case.transport().solve().unwrap();
    assert_eq!(best.shipments.last(), Some(&(1, 1, 1e-20)));
}

#[test]
fn reasons_name_rows_and_columns() {
    let reason = |supply: &[f64], demand: &[f64], cost: &[f64]| {
        Case::new(supply, demand, cost).transport().solve().unwrap_err().describe(0)
    };
    assert_eq!(reason(&[1.0, -2.0], &[1.0], &[0.0; 2]), "row 1: supply -2 is negative");
    assert_eq!(reason(&[1.0], &[INF], &[0.0]), "column 0: demand inf is not finite");
    assert_eq!(
        reason(&[1.0], &[1.0, 0.0], &[0.0, f64::NAN]),
        "row 0, column 1: cost nan is not a number"
    );
    assert_eq!(
        reason(&[0.5], &[0.3], &[0.0]),
        "total supply 0.5 differs from total demand 0.3 by 0.2"
    );
    assert_eq!(
        reason(&[0.3, 0.3, 0.4], &[0.2, 0.4, 0.4], &[1.0, INF, INF, 1.0, 1.0, 1.0, 1.0, 1.0, 1.0]),
        "row 0 has a supply of 0.3, but the columns that are not forbidden have a demand of 0.2"
    );
    assert_eq!(
        reason(&[1.0, 1.0], &[1.0, 1.0], &[1.0, INF, 1.0, INF]),
        "column 1 has a demand of 1, but the rows that are not forbidden have a supply of 0"
    );
}

#[test]
fn a_solve_can_be_stopped() {
    let (case, mut stop) = (Case::new(&[1.0], &[1.0], &[1.0]), |_| ControlFlow::Break(()));
    assert_eq!(
        case.transport().solve_with(Options::new().progress(&mut stop)),
        Err(Error::Stopped)
    );
}
