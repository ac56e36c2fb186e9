//! Solves a table by shortest augmenting paths, with one vector loop for each row that is scanned.
//!
//! If all rows want the same columns, as with costs of low rank or clouds of points that lie apart,
//! every search scans most rows. An auction with epsilon-scaling then finds prices that are nearly
//! right, and the searches start again from those. Bids, and searches in a large table, try a row's
//! candidate list before the whole row.

use super::scan::{CandidateList, nearest, relax};
use super::table::{Aligned, FORBIDDEN, Table};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::{Level, Simd, dispatch};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The tagged price of a column that the search has scanned, or that is padding.
///
/// No cell exceeds `FORBIDDEN`, so a row would leave a column whose price exceeded that of a free
/// column by more than this. Prices and distances thus stay below `2.5 * FORBIDDEN`, which allows
/// for the auction's epsilon, and labels between `-3.5 * FORBIDDEN` and `FORBIDDEN`. A label plus
/// this constant is therefore above every distance, and at most `8 * FORBIDDEN - 1`, which is
/// `i32::MAX`.
const SCANNED: i32 = 7 * FORBIDDEN - 1;
const _: () = assert!(SCANNED == i32::MAX - FORBIDDEN);
/// Cells of a row that take as long as one look at an arc.
pub(super) const CELLS_PER_STEP: usize = 8;
/// A larger table leaves the cache, and reading a row then costs far more than its candidate list.
const CACHED_CELLS: usize = 1 << 21;
/// The fewest rows for which the auction is ever worth its bids.
const MIN_AUCTION_ROWS: usize = 64;
const FIRST_EPSILON: i32 = FORBIDDEN / 64;
/// What epsilon is divided by between phases.
const DIVISOR: i32 = 4;
/// The bids for each column after which a phase is taken to be stuck among ties.
const MOST_BIDS: usize = 10;

/// A row that a search has reached by way of the column assigned to it.
#[derive(Clone, Copy)]
struct Visit {
    row: u32,
    column: u32,
    /// What is added to the row's cells to give the labels of paths through it.
    base: i32,
}

pub(super) struct ShortestPaths<'a> {
    table: &'a Table,
    level: Level,
    /// Even numbers. They only rise, except that `release` lowers all by the same amount.
    prices: Aligned,
    /// Each column's price, plus 1 if it is assigned. A free column thus wins a tie, and the parity
    /// of a distance tells whether the search has ended.
    tagged_prices: Aligned,
    /// One for each row.
    lists: Vec<CandidateList>,
    /// Whether searches, too, read a row only if its candidate list will not do.
    pub defers: bool,
    /// The rows read in full.
    scans: usize,
    /// The row assigned to each column. The dummy row may have many columns.
    owners: Vec<u32>,
    /// Each column's distance in the current search, less its price.
    labels: Aligned,
    visits: Vec<Visit>,
    /// The visits of which only the candidate list has been relaxed, each with the least distance
    /// that the rest of its row could give.
    deferred: BinaryHeap<Reverse<(i32, u32)>>,
}

impl<'a> ShortestPaths<'a> {
    pub fn new(table: &'a Table, level: Level) -> Result<Self, OutOfMemory> {
        let mut prices = Aligned::filled(table.stride, SCANNED)?;
        prices[..table.columns].fill(0);
        Ok(ShortestPaths {
            table,
            level,
            prices,
            defers: table.rows * table.stride > CACHED_CELLS,
            scans: 0,
            tagged_prices: Aligned::filled(table.stride, SCANNED)?,
            lists: memory::filled(table.rows + 1, CandidateList::STALE)?,
            owners: memory::filled(table.columns, NONE)?,
            labels: Aligned::filled(table.stride, 0)?,
            visits: memory::with_capacity(table.columns + 1)?,
            deferred: memory::with_capacity(table.rows + 2)?.into(),
        })
    }

    pub fn solve(&mut self, control: &mut Control) -> Result<(), Halt> {
        let Table { rows, columns, .. } = *self.table;
        // The auction and the searches after it take as long as some 40 scans for each column. The
        // dummy row bids for every spare column, so the auction does not pay if those are many. The
        // last searches get longer with size, so in a large table the auction takes over sooner.
        let max_scans = match self.defers {
            _ if rows < MIN_AUCTION_ROWS || columns > 2 * rows => usize::MAX,
            true => (4 * columns).max(30_000),
            false => 40 * columns,
        };
        if !self.augment_all(max_scans, control)? {
            self.auction(control)?;
            self.augment_all(usize::MAX, control)?;
        }
        Ok(())
    }

    /// The row and column of each pair.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, usize)> + Clone {
        self.owners.iter().copied().zip(0..).filter(|&(row, _)| row < self.table.rows as u32)
    }

    /// The price of each column in steps. The least is 0, and so are those of free columns.
    pub fn prices(&self) -> impl Iterator<Item = i32> {
        let prices = self.prices[..self.table.columns].iter().map(|price| price / 2);
        let least = prices.clone().min().unwrap_or(0);
        prices.map(move |price| price - least)
    }

    /// Assigns all rows. Returns false as soon as the rest look like taking more than `max_scans`.
    fn augment_all(&mut self, max_scans: usize, control: &mut Control) -> Result<bool, Halt> {
        for ((tagged, price), &owner) in
            self.tagged_prices.iter_mut().zip(&*self.prices).zip(&self.owners)
        {
            *tagged = price + i32::from(owner != NONE);
        }
        // The scans of the last 8 searches or so.
        let mut recent = 0;
        for (row, remaining) in scattered(self.table.rows).zip((0..self.table.rows).rev()) {
            let before = self.scans;
            self.augment(row, control)?;
            recent = recent - recent / 8 + (self.scans - before) + self.visits.len() / 8;
            if recent / 8 * remaining > max_scans {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Assigns `root` by a shortest path to a free column.
    fn augment(&mut self, root: u32, control: &mut Control) -> Result<(), Halt> {
        self.labels.fill(FORBIDDEN);
        self.visits.clear();
        self.deferred.clear();
        self.visits.push(Visit { row: root, column: NONE, base: 0 });
        let (mut column, length) = dispatch!(self.level, simd => self.search(simd, control))?;
        // No predecessors are stored. Going back through the visits, a column's predecessor is the
        // first row that accounts for its label.
        self.tagged_prices[column] += 1;
        for visit in self.visits.iter().rev() {
            if visit.base + self.table.row(visit.row)[column] == self.labels[column] {
                self.owners[column] = visit.row;
                if visit.column == NONE {
                    break;
                }
                column = visit.column as usize;
            }
        }
        for column in self.visits[1..].iter().map(|visit| visit.column as usize) {
            self.prices[column] = length - self.labels[column];
            debug_assert!(
                self.prices[column] % 2 == 0 && self.prices[column] < 5 * (FORBIDDEN / 2)
            );
            self.tagged_prices[column] = self.prices[column] + 1;
        }
        Ok(())
    }

    /// Returns the nearest free column and its distance.
    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, control: &mut Control) -> Result<(usize, i32), Halt> {
        let (table, dummy_row) = (self.table, self.table.rows as u32);
        let (mut row, mut base) = (self.visits[0].row, 0);
        loop {
            control.go_on(table.stride / CELLS_PER_STEP)?;
            let (column, distance) = if self.defers {
                self.relax_lazily(simd, row, base, control)?
            } else {
                self.scans += 1;
                relax(simd, base, table.row(row), &self.tagged_prices, &mut self.labels)
            };
            if distance % 2 == 0 {
                return Ok((column, distance));
            }
            row = self.owners[column];
            base = self.labels[column] - table.row(row)[column];
            self.mark_scanned(column, base);
            if row == dummy_row {
                // All its columns are equally cheap, and so equally near.
                for other in 0..table.columns {
                    if self.owners[other] == dummy_row && other != column {
                        self.labels[other] = base;
                        self.mark_scanned(other, base);
                    }
                }
            }
        }
    }

    /// As `relax` for the last visit, but reads only those rows whose candidates will not do.
    #[inline(always)]
    fn relax_lazily<S: Simd>(
        &mut self,
        simd: S,
        row: u32,
        base: i32,
        control: &mut Control,
    ) -> Result<(usize, i32), Halt> {
        let list = &self.lists[row as usize];
        for (column, cell) in list.arcs_at() {
            self.labels[column] = self.labels[column].min(base + cell);
        }
        self.deferred.push(Reverse((base + list.floor, self.visits.len() as u32 - 1)));
        let mut next = nearest(simd, &self.tagged_prices, &self.labels);
        while let Some(&Reverse((limit, visit))) = self.deferred.peek()
            && limit < next.1
        {
            control.go_on(self.table.stride / CELLS_PER_STEP)?;
            self.deferred.pop();
            let Visit { row, base, .. } = self.visits[visit as usize];
            next = relax(simd, base, self.table.row(row), &self.tagged_prices, &mut self.labels);
            self.rebuild_list(row);
        }
        Ok(next)
    }

    #[inline(never)]
    fn rebuild_list(&mut self, row: u32) {
        self.scans += 1;
        let cells = self.table.row(row);
        self.lists[row as usize] =
            dispatch!(self.level, simd => CandidateList::of(simd, cells, &self.prices));
    }

    #[inline(always)]
    fn mark_scanned(&mut self, column: usize, base: i32) {
        self.tagged_prices[column] = SCANNED;
        self.visits.push(Visit { row: self.owners[column], column: column as u32, base });
    }

    /// Leaves all rows free, at prices that are nearly right.
    fn auction(&mut self, control: &mut Control) -> Result<(), Halt> {
        let mut epsilon = FIRST_EPSILON;
        while self.run_phase(epsilon, control)? && epsilon > 2 {
            epsilon = (epsilon / DIVISOR).max(2);
        }
        self.release();
        // The columns left over must be the cheapest, and equally cheap.
        let Table { rows, columns, .. } = *self.table;
        let mut by_price =
            memory::collect((0..columns).map(|column| (self.prices[column], column)))?;
        by_price.sort_unstable();
        for &(_, column) in &by_price[..columns - rows] {
            self.prices[column] = by_price[columns - rows - 1].0;
            self.owners[column] = rows as u32;
        }
        Ok(())
    }

    /// Takes bids until few rows are unassigned. Returns whether a lower epsilon would be worth its
    /// bids, which it is if this one exceeded the difference between the two best columns of many
    /// rows.
    fn run_phase(&mut self, epsilon: i32, control: &mut Control) -> Result<bool, Halt> {
        self.release();
        let Table { rows, columns, stride, .. } = *self.table;
        let spare = std::iter::repeat_n(rows as u32, columns - rows);
        let mut unassigned = memory::with_capacity(columns)?;
        unassigned.extend(scattered(rows).chain(spare));
        let (mut bids, mut close_calls) = (0, 0);
        // The last few rows would make most of the bids. Stopping early also leaves a column whose
        // price has not risen in this phase, which bounds the other prices.
        while unassigned.len() > 1 + rows.isqrt() / 2 {
            if bids >= MOST_BIDS * columns {
                return Ok(false);
            }
            let is_first_round = bids == 0;
            bids += unassigned.len();
            let mut kept = 0;
            for place in 0..unassigned.len() {
                control.go_on(stride / CELLS_PER_STEP)?;
                let row = unassigned[place];
                let (column, margin) = loop {
                    match self.lists[row as usize].choose(&self.prices) {
                        Some(choice) => break choice,
                        None => self.rebuild_list(row),
                    }
                };
                close_calls += usize::from(is_first_round && row < rows as u32 && margin < epsilon);
                self.prices[column] += margin + epsilon;
                unassigned[kept] = std::mem::replace(&mut self.owners[column], row);
                kept += usize::from(unassigned[kept] != NONE);
            }
            unassigned.truncate(kept);
        }
        Ok(close_calls > rows / 10)
    }

    /// Frees all columns, and lowers the prices until the least is 0.
    fn release(&mut self) {
        let prices = &mut self.prices[..self.table.columns];
        let least = prices.iter().copied().min().unwrap_or(0);
        prices.iter_mut().for_each(|price| *price -= least);
        self.lists.iter_mut().for_each(|list| list.floor = (list.floor - least).max(-1));
        self.owners.fill(NONE);
    }
}

/// The numbers below `count` in bit-reversed order, which spreads them evenly. If sorted rows came
/// in order, each augmenting path would pass through all the rows before it.
fn scattered(count: usize) -> impl Iterator<Item = u32> {
    let bits = count.next_power_of_two().ilog2();
    let reversed = move |number: u32| number.reverse_bits().unbounded_shr(32 - bits);
    (0..1 << bits).map(reversed).filter(move |&number| (number as usize) < count)
}
