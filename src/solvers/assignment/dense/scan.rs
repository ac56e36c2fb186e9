//! The vector loops over one row of a table. Each takes the first of equally good columns.

use super::table::{FORBIDDEN, LANES};
use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use std::hint::select_unpredictable;

/// For each lane, the least value that it has been given and the first column that had it.
struct Least<S: Simd> {
    values: i32x16<S>,
    columns: i32x16<S>,
    next_columns: i32x16<S>,
}

impl<S: Simd> Least<S> {
    #[inline(always)]
    fn new(simd: S) -> Self {
        let columns = i32x16::from_fn(simd, |lane| lane as i32);
        Least { values: i32x16::splat(simd, i32::MAX), columns, next_columns: columns }
    }

    #[inline(always)]
    fn add(&mut self, values: i32x16<S>) {
        self.columns = values.simd_lt(self.values).select(self.next_columns, self.columns);
        self.values = self.values.min(values);
        self.next_columns += LANES as i32;
    }

    #[inline(always)]
    fn overall(&self) -> (usize, i32) {
        let value = self.values.reduce_min();
        let columns = self.values.simd_eq(value).select(self.columns, self.next_columns);
        (columns.reduce_min() as usize, value)
    }
}

/// Lowers each label to `base` plus its cell. Returns the nearest column and its distance, which is
/// its label plus its tagged price.
#[inline(always)]
pub(super) fn relax<S: Simd>(
    simd: S,
    base: i32,
    cells: &[i32],
    tagged_prices: &[i32],
    labels: &mut [i32],
) -> (usize, i32) {
    let mut least = Least::new(simd);
    let blocks = cells.as_chunks::<LANES>().0.iter().zip(tagged_prices.as_chunks::<LANES>().0);
    for ((cells, tagged_prices), labels) in blocks.zip(labels.as_chunks_mut::<LANES>().0) {
        let through_row = i32x16::load_array_ref(simd, cells) + base;
        let lowered = through_row.min(i32x16::load_array_ref(simd, labels));
        lowered.store_array(labels);
        least.add(lowered + i32x16::load_array_ref(simd, tagged_prices));
    }
    least.overall()
}

/// The nearest column and its distance.
#[inline(always)]
pub(super) fn nearest<S: Simd>(simd: S, tagged_prices: &[i32], labels: &[i32]) -> (usize, i32) {
    let mut least = Least::new(simd);
    for (labels, tagged_prices) in
        labels.as_chunks::<LANES>().0.iter().zip(tagged_prices.as_chunks::<LANES>().0)
    {
        least.add(
            i32x16::load_array_ref(simd, labels) + i32x16::load_array_ref(simd, tagged_prices),
        );
    }
    least.overall()
}

/// The best column of a row in each lane. While prices only rise, it can stand in for the row.
#[derive(Clone, Copy)]
pub(super) struct CandidateList {
    columns: [i32; LANES],
    cells: [i32; LANES],
    /// A lower bound on cell plus price for every column that is not listed.
    pub floor: i32,
}

impl CandidateList {
    /// A list that promises nothing.
    pub const STALE: Self =
        CandidateList { columns: [0; LANES], cells: [FORBIDDEN; LANES], floor: -1 };

    #[inline(always)]
    pub fn of<S: Simd>(simd: S, cells: &[i32], prices: &[i32]) -> Self {
        let (mut least, mut seconds) = (Least::new(simd), i32x16::splat(simd, 4 * FORBIDDEN));
        for (cells, prices) in
            cells.as_chunks::<LANES>().0.iter().zip(prices.as_chunks::<LANES>().0)
        {
            let values = i32x16::load_array_ref(simd, cells) + i32x16::load_array_ref(simd, prices);
            seconds = seconds.min(values.max(least.values));
            least.add(values);
        }
        let (columns, mut listed) = (least.columns.to_array(), [0; LANES]);
        for lane in 0..LANES {
            listed[lane] = cells[columns[lane] as usize];
        }
        CandidateList { columns, cells: listed, floor: seconds.reduce_min() }
    }

    #[inline(always)]
    pub fn arcs_at(&self) -> impl Iterator<Item = (usize, i32)> {
        self.columns.iter().zip(&self.cells).map(|(&column, &cell)| (column as usize, cell))
    }

    /// The cheapest column and a lower bound on how much dearer any other is, or `None` if the
    /// cheapest may be one that is not listed.
    #[inline]
    pub fn choose(&self, prices: &[i32]) -> Option<(usize, i32)> {
        let (mut best, mut least, mut second) = (0, i32::MAX, self.floor);
        for (column, cell) in self.arcs_at() {
            let net_cost = cell + prices[column];
            best = select_unpredictable(net_cost < least, column, best);
            (least, second) = (least.min(net_cost), second.min(least.max(net_cost)));
        }
        (least <= self.floor).then(|| (best, second - least))
    }
}
