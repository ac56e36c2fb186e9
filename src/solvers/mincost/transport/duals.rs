//! Dual values: completing those that are known with the best that they allow.

use super::costs::{Costs, LANES, whole};
use super::problem::Optimum;
use super::problem::{Problem, Shipment};
use crate::base::control::{Control, Halt};
use crate::base::memory;
use crate::solvers::mincost::potentials::close_gaps;
use fearless_simd::{Level, dispatch, f64x8, prelude::*};

/// A dual value that constrains nothing.
pub(super) const UNKNOWN: f64 = f64::NEG_INFINITY;

/// Dual values, those of the spare row and column included.
pub(super) struct Duals {
    pub rows: Vec<f64>,
    /// A `Costs::line`.
    pub columns: Vec<f64>,
}

impl Duals {
    /// Feasible values from those that are known of the columns. Rows and columns that have no
    /// amount or no partner stay unknown.
    pub fn complete(problem: &Problem, known: &[f64], control: &mut Control) -> Result<Self, Halt> {
        let has_supply = |row: usize| problem.supply[row] > 0;
        let (rows, mut columns) = sweep(&problem.costs, known, &has_supply, control)?;
        let idle = columns.iter_mut().zip(&problem.demand).filter(|(_, demand)| **demand == 0);
        idle.for_each(|(dual, _)| *dual = UNKNOWN);
        Ok(Duals { rows, columns })
    }

    /// The lower bound that these values give, which measures how good they are.
    pub fn objective(&self, problem: &Problem) -> f64 {
        let rows = self.rows.iter().zip(&problem.supply);
        let terms = rows.chain(self.columns.iter().zip(&problem.demand));
        let term = |(&dual, &amount): (&f64, &i128)| match amount {
            0 => 0.0,
            _ => dual * amount as f64,
        };
        terms.map(term).sum()
    }
}

/// The dual values of the stored rows and columns that the simplex method's `potentials` stand for.
/// The greatest of the rows' is 0; that of the columns' if only demand is left over.
pub(super) fn of_optimum(
    problem: &Problem,
    Optimum { shipments, potentials, .. }: &mut Optimum,
    control: &mut Control,
) -> Result<Vec<i128>, Halt> {
    let Problem { costs, supply, demand } = problem;
    let (rows, columns) = (0..costs.rows, supply.len()..supply.len() + costs.columns);
    let has_amount = |vertex: &usize| problem.excess(*vertex) != 0;
    let any_potential =
        (0..potentials.len()).find(has_amount).map_or(0, |vertex| potentials[vertex]);
    (0..potentials.len())
        .filter(|vertex| !has_amount(vertex))
        .for_each(|idle| potentials[idle] = any_potential);
    close_needless_gaps(costs, shipments, potentials, control)?;

    let highest =
        rows.clone().filter(has_amount).map(|row| potentials[row]).max().unwrap_or(potentials[0]);
    let lowest = columns.clone().filter(has_amount).map(|column| potentials[column]).min();
    let lowest = lowest.unwrap_or(potentials[0]);
    let only_demand_is_left = supply[costs.rows] > 0 && demand[costs.columns] == 0;
    let origin = if only_demand_is_left { lowest } else { highest };
    let mut duals = memory::with_capacity(costs.rows + costs.columns)?;
    duals.extend(rows.map(|row| if supply[row] > 0 { potentials[row] } else { highest } - origin));
    duals.extend(
        columns
            .map(|column| origin - if has_amount(&column) { potentials[column] } else { lowest }),
    );
    lower_idle(problem, &mut duals, control)?;
    Ok(duals)
}

/// A dear pair that is not in use can hold potentials far apart, and then rounding to doubles would
/// lose what the other pairs have to say.
fn close_needless_gaps(
    costs: &Costs,
    shipments: &[Shipment],
    potentials: &mut [i128],
    control: &mut Control,
) -> Result<(), Halt> {
    let in_use = shipments.iter().map(|shipment| costs.get(shipment.row, shipment.column).abs());
    let dearest = in_use.fold(0.0, f64::max);
    let span =
        potentials.iter().max().zip(potentials.iter().min()).map_or(0, |(high, low)| high - low);
    if span > potentials.len() as i128 * whole(dearest) {
        let (least, _) = sweep(costs, &costs.line(0.0)?, &|_| true, control)?;
        let gains = least.iter().filter(|&&cost| cost != UNKNOWN).map(|cost| -cost);
        close_gaps(potentials, whole(gains.fold(dearest, f64::max)))?;
    }
    Ok(())
}

/// Lowers the values of the rows and columns without an amount until their pairs allow them.
fn lower_idle(problem: &Problem, duals: &mut [i128], control: &mut Control) -> Result<(), Halt> {
    let Problem { costs, supply, demand } = problem;
    let largest = duals.iter().map(|dual| dual.abs()).max().unwrap_or(0);
    let lower_side = |duals: &mut [i128], amounts: &[i128], limits: &[f64]| {
        for ((dual, &amount), &limit) in duals.iter_mut().zip(amounts).zip(limits) {
            if amount == 0 && limit != UNKNOWN {
                // The margin covers the rounding of large values to doubles.
                *dual = (whole(limit) - ((whole(limit).abs() + largest) >> 50)).min(*dual);
            }
        }
    };
    let (rows, columns) = duals.split_at_mut(costs.rows);
    if demand[..costs.columns].contains(&0) {
        let (mut limits, mut line) = (costs.line(f64::INFINITY)?, costs.line(f64::INFINITY)?);
        for row in (0..costs.rows).filter(|&row| supply[row] > 0) {
            control.go_on(line.len())?;
            dispatch!(Level::new(), _ => {
                costs.read(row, &mut line);
                lower(&mut limits, &line, rows[row] as f64);
            });
        }
        limits
            .iter_mut()
            .filter(|limit| **limit == f64::INFINITY)
            .for_each(|limit| *limit = UNKNOWN);
        lower_side(columns, demand, &limits);
    }
    let mut known = costs.line(UNKNOWN)?;
    known.iter_mut().zip(&*columns).for_each(|(known, &dual)| *known = dual as f64);
    lower_side(rows, supply, &sweep(costs, &known, &|row| supply[row] == 0, control)?.0);
    Ok(())
}

/// The greatest value for each chosen row that the `known` ones of the columns allow, and then
/// the greatest for each column that those allow.
fn sweep(
    costs: &Costs,
    known: &[f64],
    is_chosen: &dyn Fn(usize) -> bool,
    control: &mut Control,
) -> Result<(Vec<f64>, Vec<f64>), Halt> {
    let mut rows = memory::filled(costs.rows + 1, UNKNOWN)?;
    let (mut columns, mut line) = (costs.line(f64::INFINITY)?, costs.line(f64::INFINITY)?);
    let level = Level::new();
    for (row, dual) in rows.iter_mut().enumerate().filter(|&(row, _)| is_chosen(row)) {
        control.go_on(line.len())?;
        dispatch!(level, simd => {
            costs.read(row, &mut line);
            let least = least_difference(simd, &line, known);
            if least < f64::INFINITY {
                *dual = least;
                lower(&mut columns, &line, least);
            }
        });
    }
    columns.iter_mut().filter(|dual| **dual == f64::INFINITY).for_each(|dual| *dual = UNKNOWN);
    Ok((rows, columns))
}

#[inline(always)]
fn least_difference<S: Simd>(simd: S, line: &[f64], duals: &[f64]) -> f64 {
    let mut least = [f64x8::splat(simd, f64::INFINITY); 2];
    for (costs, duals) in line.as_chunks::<LANES>().0.iter().zip(duals.as_chunks::<LANES>().0) {
        for (half, least) in least.iter_mut().enumerate() {
            let (costs, duals) = (&costs[8 * half..][..8], &duals[8 * half..][..8]);
            *least = least.min(f64x8::from_slice(simd, costs) - f64x8::from_slice(simd, duals));
        }
    }
    least[0].min(least[1]).reduce_min()
}

/// Lowers the columns' values to what a row of this `dual` value allows.
#[inline(always)]
fn lower(columns: &mut [f64], line: &[f64], dual: f64) {
    for (column, &cost) in columns.iter_mut().zip(line) {
        *column = if cost - dual < *column { cost - dual } else { *column };
    }
}
