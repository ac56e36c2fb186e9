//! The cheapest shipments for real supplies and demands, in stages if they are too wide for one
//! solve.
//!
//! The bits of a later stage move each shipment by less than their total, which is that stage's
//! reach. So the part of a shipment beyond the reach is final. The rest stays *open*: it is given
//! back to its row and its column. The next stage is then again a plain transport problem, however
//! wide the gap between the two.

use super::costs::Costs;
use super::model::Model;
use crate::base::control::Control;
use crate::base::integer::AMOUNT_BITS;
use crate::base::memory;
use crate::exact::dyadic::{Dyadic, times_two_to};
use crate::exact::scale::{Scale, Unit, Values};
use crate::exact::sums;
use crate::exact::tiers::{self, FADE, carry_bits};
use crate::results::error::Error;
use crate::solvers::mincost::transport::{Shipment, Start};

pub(super) struct Optimum {
    /// In order, those of the spare row and column included.
    pub shipments: Vec<(usize, usize, f64)>,
    pub duals: Vec<f64>,
    pub exact_cost: Option<i128>,
}

impl Optimum {
    /// From the row, the column and the exact amount of each shipment, in a unit of so many `decimals`.
    fn new(
        problem: &Model<'_>,
        amounts: impl ExactSizeIterator<Item = ((usize, usize), Dyadic)> + Clone,
        decimals: u32,
        duals: Vec<f64>,
    ) -> Result<Self, Error> {
        let matrix = problem.cost;
        let shipped = amounts
            .clone()
            .filter(|&((row, column), _)| row < matrix.rows && column < matrix.columns);
        let exact_cost =
            sums::exact_total(shipped.map(|((row, column), amount)| {
                (amount.to_whole(decimals), matrix.row(row)[column])
            }));
        let shipments =
            amounts.map(|((row, column), amount)| (row, column, amount.to_real(decimals)));
        Ok(Optimum { shipments: memory::collect(shipments)?, duals, exact_cost })
    }
}

/// The `absorber`, a row or column, takes up the difference of totals that are meant to be equal.
pub(super) fn solve(
    problem: &Model<'_>,
    absorber: Option<usize>,
    mut costs: Costs<'_>,
    mut start: Start,
    control: &mut Control<'_>,
) -> Result<Optimum, Error> {
    let groups = [Values::finite(problem.supply), Values::finite(problem.demand)];
    let (scale, rows) = (Scale::fit(&groups), problem.supply.len());
    let count = rows + problem.demand.len() + 2;
    let all = || problem.supply.iter().chain(problem.demand);
    let mut amounts = memory::filled(count - 2, 0)?;
    // One stage is enough if the sum of all amounts fits the solver.
    if scale.width + carry_bits(count) < AMOUNT_BITS {
        amounts.iter_mut().zip(all()).for_each(|(amount, &real)| *amount = scale.to_integer(real));
        absorb(&mut amounts, rows, absorber);
        let (mut shipments, duals) = costs.cheapest(amounts.split_at(rows), &start, control)?;
        shipments.sort_unstable();
        let Unit { decimals, exponent } = scale.unit;
        let exact = |&Shipment { row, column, amount }| {
            ((row, column), Dyadic { mantissa: amount, exponent })
        };
        return Optimum::new(problem, shipments.iter().map(exact), decimals, duals);
    }

    // The digits of a window of width w sum to less than `count` times 2^w, and the absorber
    // changes by as much again, so 2^(`reach_bits` + w) is more than any shipment moves. Fewer than
    // `count` shipments are open, since they form a forest. Each is at most that large and is added
    // to two amounts, so the total stays below 2^(2 `reach_bits` + w), which `AMOUNT_BITS` holds.
    let reach_bits = carry_bits(4 * count);
    let windows = tiers::windows(&groups, scale.unit, AMOUNT_BITS - 2 * reach_bits, reach_bits);
    // For each pair, the sum of what the stages ship; and the open part of the last stage's
    // shipments.
    let mut totals: Vec<((usize, usize), Dyadic)> = Vec::new();
    let (mut open, mut duals) = (Vec::<Shipment>::new(), Vec::new());
    let mut is_tail_left_out = false;
    for (stage, window) in windows.iter().enumerate() {
        for (amount, &real) in amounts.iter_mut().zip(all()) {
            *amount = scale.unit.take_apart(real).digits(&window.places);
        }
        for &Shipment { row, column, amount } in &open {
            let (supply, demand) = amounts.split_at_mut(rows);
            supply
                .get_mut(row)
                .into_iter()
                .chain(demand.get_mut(column))
                .for_each(|end| *end += amount);
        }
        absorb(&mut amounts, rows, absorber);
        let shipments;
        (shipments, duals) = costs.cheapest(amounts.split_at(rows), &start, control)?;
        add_changes(&mut totals, &shipments, &open, window.places.start)?;

        let Some(next) = windows.get(stage + 1) else { break };
        let tail = Unit { exponent: next.places.end, ..scale.unit }.to_real(1);
        let shipped = totals
            .iter()
            .filter(|((row, column), _)| *row < rows && *column < problem.demand.len());
        let largest =
            shipped.fold(0.0, |most, (_, sum)| sum.to_real(scale.unit.decimals).max(most));
        if window.fades && times_two_to(tail, FADE) <= largest {
            is_tail_left_out = true;
            break;
        }
        let reach = 1i128 << (reach_bits + next.places.len() as u32);
        let shift = (window.places.start - next.places.start) as u32;
        open = shipments;
        for Shipment { amount, .. } in &mut open {
            *amount = if *amount > reach.unbounded_shr(shift) { reach } else { *amount << shift };
        }
        start = Start {
            pairs: memory::collect(open.iter().map(|open| (open.row as u32, open.column as u32)))?,
            column_duals: memory::collect(duals[rows..].iter().copied())?,
        };
    }
    totals.retain(|(_, sum)| sum.mantissa != 0);
    let optimum = Optimum::new(problem, totals.iter().copied(), scale.unit.decimals, duals)?;
    Ok(Optimum { exact_cost: optimum.exact_cost.filter(|_| !is_tail_left_out), ..optimum })
}

fn absorb(amounts: &mut [i128], rows: usize, absorber: Option<usize>) {
    let Some(absorber) = absorber else { return };
    let surplus = amounts[..rows].iter().sum::<i128>() - amounts[rows..].iter().sum::<i128>();
    let balanced = amounts[absorber] + if absorber < rows { -surplus } else { surplus };
    if balanced >= 0 {
        amounts[absorber] = balanced;
    }
}

/// Adds to the sorted sums how a stage's `shipments` differ from those that were `open`.
fn add_changes(
    sums: &mut Vec<((usize, usize), Dyadic)>,
    shipments: &[Shipment],
    open: &[Shipment],
    exponent: i32,
) -> Result<(), Error> {
    let mut changes = memory::with_capacity(shipments.len() + open.len())?;
    for (shipments, sign) in [(shipments, 1), (open, -1)] {
        changes.extend(shipments.iter().map(|one| ((one.row, one.column), sign * one.amount)));
    }
    changes.sort_unstable();
    let known = sums.len();
    for of_pair in changes.chunk_by(|left, right| left.0 == right.0) {
        let (pair, mantissa) = (of_pair[0].0, of_pair.iter().map(|(_, change)| change).sum());
        match sums[..known].binary_search_by_key(&pair, |&(pair, _)| pair) {
            Ok(place) => sums[place].1 = sums[place].1.plus(mantissa, exponent),
            Err(_) => memory::push(sums, (pair, Dyadic { mantissa, exponent }))?,
        }
    }
    sums.sort_unstable_by_key(|&(pair, _)| pair);
    Ok(())
}
