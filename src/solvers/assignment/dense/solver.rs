//! Solves a table by shortest augmenting paths, with one vector loop for each row reached.
//!
//! If all rows want the same columns, as with costs of low rank or clouds that lie apart, every
//! search reaches most rows. An auction with epsilon-scaling then finds prices that are nearly
//! right, and the searches start again from those. Bids, and searches in a large table, first try a
//! shortlist of the row.
//!
//! Jonker and Volgenant, "A shortest augmenting path algorithm for dense and sparse linear
//! assignment problems", 1987.

use super::scan::{Shortlist, nearest, relax};
use super::table::{Aligned, FORBIDDEN, Table};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::{Level, Simd, dispatch};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The toll of a column that a search has done with, or that is padding. Prices and distances
/// stay below `2.5 * FORBIDDEN`, and `reach` between `-3.5 * FORBIDDEN` and `FORBIDDEN`.
const CLOSED: i32 = 7 * FORBIDDEN - 1;
/// Cells of a row that take as long as one look at an arc.
pub(super) const CELLS_PER_STEP: usize = 8;
/// A larger table leaves the cache, and reading a row then costs far more than its shortlist.
const CACHED_CELLS: usize = 1 << 21;
/// The fewest rows for which the auction is ever worth its bids.
const CROWD: usize = 64;
const FIRST_EPSILON: i32 = FORBIDDEN / 64;
/// What epsilon is divided by between phases.
const DIVISOR: i32 = 4;
/// The bids for each column after which a phase is taken to be stuck among ties.
const MOST_BIDS: usize = 10;

/// A row that a search has reached by way of the column that it holds.
#[derive(Clone, Copy)]
struct Visit {
    row: u32,
    column: u32,
    /// What is added to the row's cells to give `reach`.
    base: i32,
}

pub(super) struct Solver<'a> {
    table: &'a Table,
    level: Level,
    /// Even numbers. They only rise, but for all falling alike.
    prices: Aligned,
    /// Each column's price, plus 1 if it is held: a free one then wins a tie.
    tolls: Aligned,
    /// One for each row.
    lists: Vec<Shortlist>,
    /// Whether searches, too, read a row only if its shortlist will not do.
    pub defers: bool,
    /// The rows read in full.
    scans: usize,
    /// The row that holds each column. The row of zeros may hold many.
    holders: Vec<u32>,
    /// Each column's distance in the current search, less its price.
    reach: Aligned,
    visits: Vec<Visit>,
    /// The visits that have only a shortlist to show, by the distance up to which that will do.
    deferred: BinaryHeap<Reverse<(i32, u32)>>,
}

impl<'a> Solver<'a> {
    pub fn new(table: &'a Table, level: Level) -> Result<Self, OutOfMemory> {
        let mut prices = Aligned::filled(table.stride, CLOSED)?;
        prices[..table.columns].fill(0);
        Ok(Solver {
            table,
            level,
            prices,
            defers: table.rows * table.stride > CACHED_CELLS,
            scans: 0,
            tolls: Aligned::filled(table.stride, CLOSED)?,
            lists: memory::filled(table.rows + 1, Shortlist::STALE)?,
            holders: memory::filled(table.columns, NONE)?,
            reach: Aligned::filled(table.stride, 0)?,
            visits: memory::with_capacity(table.columns + 1)?,
            deferred: memory::with_capacity(table.rows + 2)?.into(),
        })
    }

    pub fn solve(&mut self, control: &mut Control) -> Result<(), Halt> {
        let Table { rows, columns, .. } = *self.table;
        // The auction and the searches after it take as long as some 40 scans for each column, and
        // a row of zeros bids for each spare one. The last searches get longer with size, so a
        // large table is given up sooner.
        let patience = match self.defers {
            _ if rows < CROWD || columns > 2 * rows => usize::MAX,
            true => (4 * columns).max(30_000),
            false => 40 * columns,
        };
        if !self.augment_all(patience, control)? {
            self.auction(control)?;
            self.augment_all(usize::MAX, control)?;
        }
        Ok(())
    }

    /// The row and column of each pair.
    pub fn pairs(&self) -> impl Iterator<Item = (u32, usize)> + Clone {
        self.holders.iter().copied().zip(0..).filter(|&(row, _)| row < self.table.rows as u32)
    }

    /// The price of each column in steps. The least is 0, and so are those of free columns.
    pub fn prices(&self) -> impl Iterator<Item = i32> {
        let prices = self.prices[..self.table.columns].iter().map(|price| price / 2);
        let least = prices.clone().min().unwrap_or(0);
        prices.map(move |price| price - least)
    }

    /// Serves all rows, unless the rest look like taking more than `patience` scans.
    fn augment_all(&mut self, patience: usize, control: &mut Control) -> Result<bool, Halt> {
        for ((toll, price), &holder) in self.tolls.iter_mut().zip(&*self.prices).zip(&self.holders)
        {
            *toll = price + i32::from(holder != NONE);
        }
        // The scans of the last 8 searches or so.
        let mut recent = 0;
        for (row, remaining) in scattered(self.table.rows).zip((0..self.table.rows).rev()) {
            let before = self.scans;
            self.augment(row, control)?;
            recent = recent - recent / 8 + (self.scans - before) + self.visits.len() / 8;
            if recent / 8 * remaining > patience {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Serves `root` by a shortest path to a free column.
    fn augment(&mut self, root: u32, control: &mut Control) -> Result<(), Halt> {
        self.reach.fill(FORBIDDEN);
        self.visits.clear();
        self.deferred.clear();
        self.visits.push(Visit { row: root, column: NONE, base: 0 });
        let (mut column, length) = dispatch!(self.level, simd => self.search(simd, control))?;
        // Going back, the first row that gives a column its reach is the one to take it.
        self.tolls[column] += 1;
        for visit in self.visits.iter().rev() {
            if visit.base + self.table.row(visit.row)[column] == self.reach[column] {
                self.holders[column] = visit.row;
                if visit.column == NONE {
                    break;
                }
                column = visit.column as usize;
            }
        }
        for column in self.visits[1..].iter().map(|visit| visit.column as usize) {
            self.prices[column] = length - self.reach[column];
            self.tolls[column] = self.prices[column] + 1;
        }
        Ok(())
    }

    /// Returns the nearest free column and its distance.
    #[inline(always)]
    fn search<S: Simd>(&mut self, simd: S, control: &mut Control) -> Result<(usize, i32), Halt> {
        let (table, no_row) = (self.table, self.table.rows as u32);
        let (mut row, mut base) = (self.visits[0].row, 0);
        loop {
            control.go_on(table.stride / CELLS_PER_STEP)?;
            let (column, distance) = if self.defers {
                self.relax_lazily(simd, row, base, control)?
            } else {
                self.scans += 1;
                relax(simd, base, table.row(row), &self.tolls, &mut self.reach)
            };
            if distance % 2 == 0 {
                return Ok((column, distance));
            }
            row = self.holders[column];
            base = self.reach[column] - table.row(row)[column];
            self.close(column, base);
            if row == no_row {
                // All its columns are equally cheap, and so equally near.
                for other in 0..table.columns {
                    if self.holders[other] == no_row && other != column {
                        self.reach[other] = base;
                        self.close(other, base);
                    }
                }
            }
        }
    }

    /// As `relax` for the last visit, but reads only those rows whose shortlists will not do.
    #[inline(always)]
    fn relax_lazily<S: Simd>(
        &mut self,
        simd: S,
        row: u32,
        base: i32,
        control: &mut Control,
    ) -> Result<(usize, i32), Halt> {
        let list = &self.lists[row as usize];
        for (column, cell) in list.offers() {
            self.reach[column] = self.reach[column].min(base + cell);
        }
        self.deferred.push(Reverse((base + list.floor, self.visits.len() as u32 - 1)));
        let mut next = nearest(simd, &self.tolls, &self.reach);
        while let Some(&Reverse((limit, visit))) = self.deferred.peek()
            && limit < next.1
        {
            control.go_on(self.table.stride / CELLS_PER_STEP)?;
            self.deferred.pop();
            let Visit { row, base, .. } = self.visits[visit as usize];
            next = relax(simd, base, self.table.row(row), &self.tolls, &mut self.reach);
            self.redraw(row);
        }
        Ok(next)
    }

    #[inline(never)]
    fn redraw(&mut self, row: u32) {
        self.scans += 1;
        let cells = self.table.row(row);
        self.lists[row as usize] =
            dispatch!(self.level, simd => Shortlist::of(simd, cells, &self.prices));
    }

    #[inline(always)]
    fn close(&mut self, column: usize, base: i32) {
        self.tolls[column] = CLOSED;
        self.visits.push(Visit { row: self.holders[column], column: column as u32, base });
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
            self.holders[column] = rows as u32;
        }
        Ok(())
    }

    /// Takes bids until few rows wait. Returns whether a lower epsilon would be worth its bids:
    /// whether this one hid the difference between the two best columns of many rows.
    fn run_phase(&mut self, epsilon: i32, control: &mut Control) -> Result<bool, Halt> {
        self.release();
        let Table { rows, columns, stride, .. } = *self.table;
        let spare = std::iter::repeat_n(rows as u32, columns - rows);
        let mut waiting = memory::with_capacity(columns)?;
        waiting.extend(scattered(rows).chain(spare));
        let (mut bids, mut close_calls) = (0, 0);
        // The last few would make most of the bids. A column left unbid also bounds the prices.
        while waiting.len() > 1 + rows.isqrt() / 2 {
            if bids >= MOST_BIDS * columns {
                return Ok(false);
            }
            let is_first_round = bids == 0;
            bids += waiting.len();
            let mut kept = 0;
            for place in 0..waiting.len() {
                control.go_on(stride / CELLS_PER_STEP)?;
                let row = waiting[place];
                let (column, margin) = loop {
                    match self.lists[row as usize].choose(&self.prices) {
                        Some(choice) => break choice,
                        None => self.redraw(row),
                    }
                };
                close_calls += usize::from(is_first_round && row < rows as u32 && margin < epsilon);
                self.prices[column] += margin + epsilon;
                waiting[kept] = std::mem::replace(&mut self.holders[column], row);
                kept += usize::from(waiting[kept] != NONE);
            }
            waiting.truncate(kept);
        }
        Ok(close_calls > rows / 10)
    }

    /// Frees all columns, and lowers the prices until the least is 0.
    fn release(&mut self) {
        let prices = &mut self.prices[..self.table.columns];
        let least = prices.iter().copied().min().unwrap_or(0);
        prices.iter_mut().for_each(|price| *price -= least);
        self.lists.iter_mut().for_each(|list| list.floor = (list.floor - least).max(-1));
        self.holders.fill(NONE);
    }
}

/// The numbers below `count`, in an order that spreads them evenly. Rows that come sorted would
/// each push along all those before them.
fn scattered(count: usize) -> impl Iterator<Item = u32> {
    let bits = count.next_power_of_two().ilog2();
    let reversed = move |number: u32| number.reverse_bits().unbounded_shr(32 - bits);
    (0..1 << bits).map(reversed).filter(move |&number| (number as usize) < count)
}
