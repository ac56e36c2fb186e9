//! Guessing the dual values from a smaller problem.
//!
//! Rows that are alike merge into one, and so do columns. This is the multiscale idea of Mérigot
//! ("A multiscale approach to optimal transport", 2011) without coordinates: a row's costs in a
//! few columns stand in for them. Where costs are distances in few dimensions, the guess leaves
//! each row a handful of possible partners. Elsewhere it does no harm.

use super::costs::{Conversion, Costs, Entries};
use super::duals::{Duals, UNKNOWN};
use super::problem::Optimum;
use super::problem::{Problem, Start};
use super::simplex;
use crate::base::control::{Control, Halt};
use crate::base::memory::{self, OutOfMemory};

/// A side of at most this many rows or columns is kept whole.
const SMALL: usize = 48;
/// About so many rows or columns merge into one.
const GROUP: usize = 3;
/// A side this many times as long as the other has so many members for each partner that large
/// groups will do, alike or not.
const LONG: usize = 12;
const LANDMARKS: usize = 16;

/// Members of one side that stand for groups, and the groups' amounts. The spare one is last.
struct Sample {
    members: Vec<usize>,
    amounts: Vec<i128>,
}

/// Starts from the coarse problem's duals, or the given ones if they are better. One unit of
/// this problem's costs is `unit` of theirs.
pub(super) fn optimise(
    problem: &Problem,
    start: &Start,
    unit: f64,
    control: &mut Control,
) -> Result<Optimum, Halt> {
    let mut duals = guess(problem, control)?;
    if !start.column_duals.is_empty() {
        let mut known = problem.costs.line(UNKNOWN)?;
        for (column, dual) in start.column_duals.iter().map(|dual| dual / unit).enumerate() {
            if problem.demand[column] > 0 && dual.abs() <= problem.path_cost_bound() as f64 {
                known[column] = dual;
            }
        }
        let given = Duals::complete(problem, &known, control)?;
        if given.objective(problem) > duals.objective(problem) {
            duals = given;
        }
    }
    simplex::solve(problem, &duals, &start.pairs, control)
}

/// Feasible dual values, near the optimal ones.
fn guess(problem: &Problem, control: &mut Control) -> Result<Duals, Halt> {
    let Problem { costs, supply, demand } = problem;
    let mut known = costs.line(UNKNOWN)?;
    if costs.rows.max(costs.columns) <= SMALL {
        let wanted = known.iter_mut().zip(demand).filter(|(_, demand)| **demand > 0);
        wanted.for_each(|(dual, _)| *dual = 0.0);
        return Duals::complete(problem, &known, control);
    }
    let rows = Sample::draw(supply, demand, &|row, column| costs.get(row, column), control)?;
    let columns = Sample::draw(demand, supply, &|column, row| costs.get(row, column), control)?;
    let (row_count, column_count) = (rows.members.len() - 1, columns.members.len() - 1);
    let mut values = memory::with_capacity(row_count * column_count)?;
    for &row in &rows.members[..row_count] {
        control.go_on(4 * column_count)?;
        values.extend(columns.members[..column_count].iter().map(|&column| costs.get(row, column)));
    }
    let entries = Entries::Reals(&values, Conversion::NONE);
    let smaller = Problem {
        costs: Costs { rows: row_count, columns: column_count, entries, ..*costs },
        supply: rows.amounts,
        demand: columns.amounts,
    };
    let potentials = simplex::solve(&smaller, &guess(&smaller, control)?, &[], control)?.potentials;
    for (index, &column) in columns.members.iter().enumerate() {
        if smaller.demand[index] > 0 {
            known[column] = -potentials[smaller.supply.len() + index] as f64;
        }
    }
    Duals::complete(problem, &known, control)
}

impl Sample {
    /// `cost` takes a member of this side and one of the other.
    fn draw(
        amounts: &[i128],
        others: &[i128],
        cost: &dyn Fn(usize, usize) -> f64,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let (mut members, partners) = (with_amount(amounts)?, with_amount(others)?);
        let size = match members.len() {
            ..=SMALL => 1,
            count if count > LONG * partners.len() => LONG,
            _ => GROUP,
        };
        if size > 1 && !partners.is_empty() {
            put_alike_together(&mut members, &partners, size, cost, control)?;
        }
        // Groups are shorter where amounts are large, since that is where errors count.
        let mean = members.iter().map(|&member| amounts[member]).sum::<i128>() as f64
            / members.len() as f64;
        let mut sample = Sample { members: Vec::new(), amounts: Vec::new() };
        let (mut filled, mut total, mut chosen) = (0.0, 0, 0);
        for (&member, place) in members.iter().zip(1..) {
            let amount = amounts[member] as f64;
            total += amounts[member];
            if spread(place) * total as f64 <= amount {
                chosen = member;
            }
            filled += (1.0 + amount / mean) / 2.0;
            if filled >= size as f64 || size == 1 || place == members.len() {
                filled %= size as f64;
                sample.push(chosen, std::mem::take(&mut total))?;
            }
        }
        sample.push(amounts.len() - 1, amounts[amounts.len() - 1])?;
        Ok(sample)
    }

    fn push(&mut self, member: usize, amount: i128) -> Result<(), OutOfMemory> {
        memory::push(&mut self.members, member)?;
        memory::push(&mut self.amounts, amount)
    }
}

/// The members of a side that have an amount, but for the spare one.
fn with_amount(amounts: &[i128]) -> Result<Vec<usize>, OutOfMemory> {
    let mut members = memory::with_capacity(amounts.len())?;
    members.extend((0..amounts.len() - 1).filter(|&member| amounts[member] > 0));
    Ok(members)
}

/// Numbers in `0.0..1.0` that spread evenly, and fall into step with no grid.
fn spread(index: usize) -> f64 {
    f64::from((index as u32).wrapping_mul(0x9e37_79b9)) / (1u64 << 32) as f64
}

/// Orders `members` as the leaves of a k-d tree over their costs with a few `partners`.
fn put_alike_together(
    members: &mut [usize],
    partners: &[usize],
    size: usize,
    cost: &dyn Fn(usize, usize) -> f64,
    control: &mut Control,
) -> Result<(), Halt> {
    /// Beyond any cost, and its sums still fit single precision.
    const FORBIDDEN: f64 = 1e32;
    let landmarks: [usize; LANDMARKS] =
        std::array::from_fn(|index| partners[(spread(index + 1) * partners.len() as f64) as usize]);
    let mut positions = memory::with_capacity(members.len())?;
    for &member in &*members {
        control.go_on(8 * LANDMARKS)?;
        // A constant added to a row changes nothing, and must not set it apart.
        let costs = landmarks.map(|landmark| cost(member, landmark).min(FORBIDDEN));
        let mean = costs.iter().sum::<f64>() / LANDMARKS as f64;
        positions.push(costs.map(|cost| (cost - mean) as f32));
    }
    let mut leaves = memory::collect((0..members.len() as u32).map(|index| (0.0, index)))?;
    split(&mut leaves, &positions, size, control)?;
    let ordered = memory::collect(leaves.iter().map(|&(_, index)| members[index as usize]))?;
    members.copy_from_slice(&ordered);
    Ok(())
}

/// Halves `leaves`, which index `positions`, along their widest axis, again and again.
fn split(
    leaves: &mut [(f32, u32)],
    positions: &[[f32; LANDMARKS]],
    size: usize,
    control: &mut Control,
) -> Result<(), Halt> {
    if leaves.len() <= size {
        return Ok(());
    }
    control.go_on(4 * leaves.len())?;
    let (mut low, mut high) = ([f32::MAX; LANDMARKS], [f32::MIN; LANDMARKS]);
    for &(_, index) in leaves.iter().step_by(leaves.len().div_ceil(16)) {
        for (axis, &value) in positions[index as usize].iter().enumerate() {
            (low[axis], high[axis]) = (low[axis].min(value), high[axis].max(value));
        }
    }
    let width = |axis: usize| high[axis] - low[axis];
    let axis =
        (0..LANDMARKS).fold(0, |best, axis| if width(axis) > width(best) { axis } else { best });
    leaves.iter_mut().for_each(|(key, index)| *key = positions[*index as usize][axis]);
    let half = (leaves.len() / 2).next_multiple_of(size);
    leaves.select_nth_unstable_by(half, |left, right| left.0.total_cmp(&right.0));
    let (first, second) = leaves.split_at_mut(half);
    split(first, positions, size, control)?;
    split(second, positions, size, control)
}
