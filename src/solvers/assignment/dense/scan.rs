//! The vector loops over one row of a table. Each takes the first of equally good columns.

use super::table::FORBIDDEN;
use fearless_simd::i32x16;
use fearless_simd::prelude::*;
use std::hint::select_unpredictable;

/// A row's length is a multiple of this.
pub(super) const LANES: usize = 16;

/// For each lane, the least value dealt to it and the column that first had it.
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
    fn deal(&mut self, values: i32x16<S>) {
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

/// Lowers `reach` to `base + cells`. Returns the column of the least `reach + tolls`, and that sum.
#[inline(always)]
pub(super) fn relax<S: Simd>(
    simd: S,
    base: i32,
    cells: &[i32],
    tolls: &[i32],
    reach: &mut [i32],
) -> (usize, i32) {
    let mut least = Least::new(simd);
    let blocks = cells.as_chunks::<LANES>().0.iter().zip(tolls.as_chunks::<LANES>().0);
    for ((cells, tolls), reach) in blocks.zip(reach.as_chunks_mut::<LANES>().0) {
        let offered = i32x16::load_array_ref(simd, cells) + base;
        let lowered = offered.min(i32x16::load_array_ref(simd, reach));
        lowered.store_array(reach);
        least.deal(lowered + i32x16::load_array_ref(simd, tolls));
    }
    least.overall()
}

/// The same without lowering.
#[inline(always)]
pub(super) fn nearest<S: Simd>(simd: S, tolls: &[i32], reach: &[i32]) -> (usize, i32) {
    let mut least = Least::new(simd);
    for (reach, tolls) in reach.as_chunks::<LANES>().0.iter().zip(tolls.as_chunks::<LANES>().0) {
        least.deal(i32x16::load_array_ref(simd, reach) + i32x16::load_array_ref(simd, tolls));
    }
    least.overall()
}

/// The best column of a row in each lane. While prices only rise, it can stand in for the row.
#[derive(Clone, Copy)]
pub(super) struct Shortlist {
    columns: [i32; LANES],
    cells: [i32; LANES],
    /// No column that is not listed comes to less, in cell and price.
    pub floor: i32,
}

impl Shortlist {
    /// A list that promises nothing.
    pub const STALE: Self = Shortlist { columns: [0; LANES], cells: [FORBIDDEN; LANES], floor: -1 };

    #[inline(always)]
    pub fn of<S: Simd>(simd: S, cells: &[i32], prices: &[i32]) -> Self {
        let (mut least, mut seconds) = (Least::new(simd), i32x16::splat(simd, 4 * FORBIDDEN));
        for (cells, prices) in
            cells.as_chunks::<LANES>().0.iter().zip(prices.as_chunks::<LANES>().0)
        {
            let charges =
                i32x16::load_array_ref(simd, cells) + i32x16::load_array_ref(simd, prices);
            seconds = seconds.min(charges.max(least.values));
            least.deal(charges);
        }
        let (columns, mut listed) = (least.columns.to_array(), [0; LANES]);
        for lane in 0..LANES {
            listed[lane] = cells[columns[lane] as usize];
        }
        Shortlist { columns, cells: listed, floor: seconds.reduce_min() }
    }

    #[inline(always)]
    pub fn offers(&self) -> impl Iterator<Item = (usize, i32)> {
        self.columns.iter().zip(&self.cells).map(|(&column, &cell)| (column as usize, cell))
    }

    /// The cheapest column and at least how much dearer any other is, unless the list cannot tell.
    #[inline]
    pub fn choose(&self, prices: &[i32]) -> Option<(usize, i32)> {
        let (mut best, mut least, mut second) = (0, i32::MAX, self.floor);
        for (column, cell) in self.offers() {
            let charge = cell + prices[column];
            best = select_unpredictable(charge < least, column, best);
            (least, second) = (least.min(charge), second.min(least.max(charge)));
        }
        (least <= self.floor).then(|| (best, second - least))
    }
}
