//! The cheapest shipments for real costs.
//!
//! Stages are exact for any costs, but they copy the matrix and solve several times. Two common
//! kinds of costs that are too wide for one solve are therefore first tried on the matrix as it
//! stands: huge stand-ins are taken to forbid their pairs, and the lowest bits of a few tiny costs
//! are rounded off. The result is kept if it can be proved optimal for the true costs.

use crate::base::control::Control;
use crate::base::matrix::Matrix;
use crate::base::memory;
use crate::base::slices::any;
use crate::exact::bipartite::{self, BipartiteCosts, StageOptimum};
use crate::exact::dyadic::times_two_to;
use crate::exact::scale::{Scale, Unit, Values};
use crate::results::error::{Error, Flaw, Place};
use crate::solvers::mincost::transport::{self, Conversion, Entries, Plan, Shipment, Start};

/// The solver scales decimals by multiplying doubles, which is off by up to 2^-52 of the product.
/// Below 2 to this power that is at most 1/8, so rounding gives the exact integer.
const DECIMAL_BITS: u32 = 49;
/// The bits that rounding must leave any cost in use.
const LEAST_BITS: u32 = 20;
/// With fewer pairs, stages are quick enough.
const LEAST_TO_ROUND: usize = 4096;
/// Costs within this factor of the largest are stand-ins, if `STAND_IN_GAP` parts them from the
/// rest.
const STAND_IN_SPREAD: f64 = 16.0;
/// The least factor by which all other costs lie below the largest stand-in.
const STAND_IN_GAP: f64 = 1024.0;

pub(super) struct Costs<'a> {
    matrix: Matrix<'a>,
    /// `None` once it is clear that stages are needed.
    direct: Option<CostScale>,
}

/// One way to turn the matrix into integers.
#[derive(Clone, Copy)]
struct CostScale {
    unit: Unit,
    /// The greatest magnitude of a cost that does not forbid its pair.
    largest: f64,
    forbidden_from: f64,
    rounds: bool,
}

/// The supplies and the demands.
type Amounts<'a> = (&'a [i128], &'a [i128]);

impl<'a> Costs<'a> {
    pub fn new(matrix: Matrix<'a>, control: &mut Control<'_>) -> Result<Self, Error> {
        let Matrix { rows, columns, values } = matrix;
        control.go_on(values.len())?;
        let mut scale = Scale::fit(&[Values::finite(values)]);
        if scale.has_nan {
            let at = values.iter().take_while(|value| !value.is_nan()).count();
            let place = Place::Pair { row: at / columns, column: at % columns };
            return Err(Error::data(place, "cost", f64::NAN, Flaw::NotFinite));
        }
        let bits = transport::cost_bits(rows, columns);
        let fits =
            |scale: Scale| scale.width <= if scale.unit.decimals > 0 { DECIMAL_BITS } else { bits };
        let mut forbidden_from = f64::INFINITY;
        while !fits(scale) {
            control.go_on(2 * values.len())?;
            let unlimited_from = scale.largest / STAND_IN_SPREAD;
            let rest = Scale::fit(&[Values { values, unlimited_from }]);
            if rest.largest * STAND_IN_GAP > scale.largest
                || any(values, |value| (value <= -unlimited_from) & value.is_finite())
            {
                break;
            }
            (scale, forbidden_from) = (rest, unlimited_from);
        }
        let (rounds, Scale { mut unit, largest, .. }) = (!fits(scale), scale);
        if rounds {
            unit.exponent += scale.width as i32 - bits as i32;
        }
        let cost_scale = CostScale { unit, largest, forbidden_from, rounds };
        let may_round = unit.decimals == 0 && values.len() >= LEAST_TO_ROUND;
        Ok(Costs { matrix, direct: (!rounds || may_round).then_some(cost_scale) })
    }

    /// The shipments and the duals.
    pub fn cheapest(
        &mut self,
        amounts: Amounts<'_>,
        start: &Start,
        control: &mut Control<'_>,
    ) -> Result<(Vec<Shipment>, Vec<f64>), Error> {
        if let Some(cost_scale) = self.direct {
            let plan = cost_scale.solve(self.matrix, amounts, start, control)?;
            let duals =
                memory::collect(plan.duals.iter().map(|&dual| cost_scale.unit.to_real(dual)))?;
            if cost_scale.is_optimal(self.matrix, &plan, &duals) {
                return Ok((plan.shipments, duals));
            }
            self.direct = None;
        }
        let Matrix { rows, columns, values } = self.matrix;
        let pairs = BipartiteCosts {
            cost: values,
            vertex_count: rows + columns,
            ends: &|pair| (pair / columns, rows + pair % columns),
            is_left: &|vertex| vertex < rows,
            any_size: false,
        };
        bipartite::in_stages(&pairs, control, |values, control| {
            let largest = Scale::fit(&[Values::finite(values)]).largest;
            let cost_scale = CostScale {
                unit: Unit::ONE,
                largest,
                forbidden_from: f64::INFINITY,
                rounds: false,
            };
            let matrix = Matrix { values, ..self.matrix };
            let Plan { shipments, duals, .. } =
                cost_scale.solve(matrix, amounts, &Start::default(), control)?;
            let mut used = memory::with_capacity(shipments.len())?;
            used.extend(places(matrix, &shipments));
            Ok(StageOptimum { solution: shipments, used, duals: duals.into() })
        })
    }
}

impl CostScale {
    fn solve(
        self,
        Matrix { rows, columns, values }: Matrix<'_>,
        (supply, demand): Amounts<'_>,
        start: &Start,
        control: &mut Control<'_>,
    ) -> Result<Plan, Error> {
        let half = self.unit.exponent / 2;
        let factors = [
            times_two_to(1.0, -half),
            Unit { exponent: self.unit.exponent - half, ..self.unit }.measure(1.0),
        ];
        let conversion = Conversion { factors, forbidden_from: self.forbidden_from };
        let costs = transport::Costs {
            rows,
            columns,
            entries: Entries::Reals(values, conversion),
            largest: conversion.apply(self.largest) as i128,
            are_rounded: self.rounds,
        };
        let start = Start {
            pairs: memory::collect(start.pairs.iter().copied())?,
            column_duals: memory::collect(
                start.column_duals.iter().map(|&dual| self.unit.measure(dual)),
            )?,
        };
        Ok(transport::solve(costs, supply, demand, &start, control)?)
    }

    /// Whether the solution for these integers is optimal for the true costs too, with duals that
    /// are accurate enough.
    fn is_optimal(self, matrix: Matrix<'_>, plan: &Plan, duals: &[f64]) -> bool {
        if self.forbidden_from < f64::INFINITY {
            // No stand-in has a negative reduced cost if it exceeds every sum of two duals.
            let greatest = |duals: &[f64]| duals.iter().copied().fold(f64::MIN, f64::max);
            let (rows, columns) = duals.split_at(matrix.rows);
            if plan.is_stuck || greatest(rows) + greatest(columns) >= self.forbidden_from {
                return false;
            }
        }
        if !self.rounds {
            return true;
        }
        // The duals are sums of the costs in use. So fewer than a quarter of those may have been
        // rounded, and each must have kept `LEAST_BITS`.
        let count_below = |bits: u32| {
            let range = f64::from_bits(1)..self.unit.to_real(1 << bits);
            let in_use = places(matrix, &plan.shipments).map(|place| matrix.values[place].abs());
            in_use.filter(|cost| range.contains(cost)).count()
        };
        !plan.is_in_doubt
            && 4 * count_below(f64::MANTISSA_DIGITS) < plan.shipments.len()
            && count_below(LEAST_BITS) == 0
    }
}

/// The places in the matrix of the pairs in use.
fn places(matrix: Matrix<'_>, shipments: &[Shipment]) -> impl Iterator<Item = usize> {
    let Matrix { rows, columns, .. } = matrix;
    let stored = shipments.iter().filter(move |one| one.row < rows && one.column < columns);
    stored.map(move |one| one.row * columns + one.column)
}
