use super::solver::ShortestPaths;
use super::table::Table;
use super::*;
use crate::base::engine::Engine;
use crate::base::testing::effort;
use crate::solvers::assignment::{Costs, Cover, RealCosts};
use fastrand::Rng;

/// Whole numbers, or infinity for a forbidden pair.
fn random_costs(rng: &mut Rng, kind: usize, rows: usize, columns: usize) -> Vec<f64> {
    let points = Vec::from_iter((0..rows + columns).map(|_| [rng.f64(), rng.f64().powi(3)]));
    let scale = 2f64.powi([3, 20, 26, 50, 53, 70, 100][rng.usize(..7)]);
    let sign = if rng.bool() { 1.0 } else { -1.0 };
    let cell = |cell: usize| {
        let (row, column) = (cell / columns, cell % columns);
        let ([a, b], [x, y]) = (points[row], points[rows + column]);
        let cost = match kind {
            0 => rng.f64() - 0.5,
            1 => f64::from(rng.u8(..3)) / 3.0,
            2 => (row * column) as f64 / (rows * columns) as f64,
            3 => (b - y).abs(),
            4 => (a - x - 2.0).hypot(b - y) / 4.0,
            5 => (a - x).hypot(b - y).min(0.1),
            6 => (-60.0 * rng.f64()).exp(),
            7 if (a - x).abs() > 0.03 => 1.0,
            7 => rng.f64() * 1e-9,
            8 if column == 0 || row == 1 => 1.0,
            8 => rng.f64() * 1e-12,
            9 if (a - x).abs() > 0.3 => f64::INFINITY,
            _ => a * x,
        };
        (sign * cost * scale).round()
    };
    (0..rows * columns).map(cell).collect()
}

fn costs_of(values: &[f64]) -> Costs<'_> {
    let finite = values.iter().filter(|value| value.is_finite());
    let largest = finite.fold(0.0, |most, value| value.abs().max(most));
    let has_forbidden = values.iter().any(|value| value.is_infinite());
    let exact = &|value| value as i128;
    Costs::real(
        RealCosts { values, has_forbidden, exact, factor: 1.0, ceiling: None },
        largest as i128,
    )
}

fn solve(matrix: &CostMatrix, control: &mut Control) -> Result<Option<Assigned>, Halt> {
    let CostMatrix { rows, columns, cost, cover } = *matrix;
    let is_left = &Vec::from_iter((0..rows + columns).map(|vertex| vertex < rows));
    let layout = Layout::Matrix { rows, columns };
    super::solve(
        &Problem { layout, is_left, cost, cover, partial: false, wants_duals: true },
        control,
    )
}

fn certify(matrix: &CostMatrix, values: &[f64], optimum: &Assigned) {
    let duals = optimum.duals.as_ref().unwrap().to_vec::<i128>().unwrap();
    let layout = Layout::Matrix { rows: matrix.rows, columns: matrix.columns };
    let reduced_cost = |cell: usize| {
        values[cell] as i128 - duals[layout.ends(cell).0] - duals[layout.ends(cell).1]
    };
    assert!((0..values.len()).all(|cell| !values[cell].is_finite() || reduced_cost(cell) >= 0));
    let mut is_matched = vec![false; duals.len()];
    for &cell in &optimum.arcs {
        assert!(values[cell].is_finite() && reduced_cost(cell) == 0);
        for end in <[usize; 2]>::from(layout.ends(cell)) {
            assert!(!std::mem::replace(&mut is_matched[end], true));
        }
    }
    for (vertex, &dual) in duals.iter().enumerate() {
        let is_required = matrix.cover.includes(vertex < matrix.rows);
        assert!(if is_matched[vertex] {
            is_required || dual <= 0
        } else {
            !is_required && dual == 0
        });
    }
}

#[test]
fn matrices_of_every_kind_come_with_a_certificate_that_no_cpu_changes() {
    let (mut rng, control) = (Rng::with_seed(1), &mut Control::new(Engine::Fast));
    for (most, count) in [(4, 4), (40, 2), (130, 1)] {
        for kind in (0..11).cycle().take(11 * count * effort(1, 50)) {
            let rows = rng.usize(most / 2 - 2..most);
            let columns = if rng.bool() { rows } else { rng.usize(most / 2 - 2..most) };
            let values = random_costs(&mut rng, kind, rows, columns);
            let cost = costs_of(&values);
            let covers = [
                (Cover::Neither, true),
                (Cover::Left, rows <= columns),
                (Cover::Right, rows >= columns),
                (Cover::Both, rows == columns),
            ];
            for (cover, _) in covers.into_iter().filter(|&(_, is_possible)| is_possible) {
                let matrix = CostMatrix { rows, columns, cost, cover };
                match solve(&matrix, control).unwrap() {
                    Some(optimum) => certify(&matrix, &values, &optimum),
                    None => assert!(kind == 9 && cover != Cover::Neither),
                }
                let [fastest, plainest] = [Level::new(), Level::baseline()].map(|level| {
                    rounded::solve(&matrix, level, control)
                        .unwrap()
                        .map(|found| (found.chosen, found.duals))
                });
                assert_eq!(fastest, plainest);
            }
        }
    }
}

/// Searches alone would scan half the rows each.
#[test]
fn costs_of_low_rank_take_few_scans() {
    for (rows, columns) in [(300, 300), (290, 300)] {
        let values = Vec::from_iter(
            (0..rows * columns).map(|cell| (cell / columns * (cell % columns)) as f64),
        );
        let cost = costs_of(&values);
        let matrix = CostMatrix { rows, columns, cost, cover: Cover::Left };
        let steps = (100 * rows * columns / solver::CELLS_PER_STEP) as u64;
        let optimum =
            Control::new(Engine::Fast).within_budget(steps, |control| solve(&matrix, control));
        certify(&matrix, &values, &optimum.unwrap().unwrap().unwrap());
    }
}

#[test]
fn searches_by_candidate_lists_end_with_prices_that_prove_the_optimum() {
    let (mut rng, control) = (Rng::with_seed(2), &mut Control::new(Engine::Fast));
    for kind in (0..11).cycle().take(effort(22, 2000)) {
        let rows = rng.usize(1..130);
        let columns = rows + rng.usize(..3) * rng.usize(..30);
        let values = random_costs(&mut rng, kind, rows, columns);
        let matrix = CostMatrix { rows, columns, cost: costs_of(&values), cover: Cover::Left };
        let exponent =
            crate::solvers::assignment::costs::bits_of(matrix.cost.largest.max(1) as f64) - 25;
        let Some(table) = Table::new(&matrix, exponent, Level::new(), control).unwrap() else {
            continue;
        };
        let mut solver = ShortestPaths::new(&table, Level::new()).unwrap();
        solver.defers = true;
        solver.solve(control).unwrap();
        let mut prices = Vec::from_iter(solver.prices());
        let net_cost = |row: u32, column: usize| table.row(row)[column] / 2 + prices[column];
        for (row, own) in solver.pairs() {
            assert!((0..columns).all(|column| net_cost(row, own) <= net_cost(row, column)));
        }
        let mut served = Vec::from_iter(solver.pairs().map(|(row, _)| row));
        served.sort_unstable();
        solver.pairs().for_each(|(_, column)| prices[column] = 0);
        assert!(served.into_iter().eq(0..rows as u32) && prices.iter().all(|&price| price == 0));
    }
}
