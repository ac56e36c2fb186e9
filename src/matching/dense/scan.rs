//! The vector loops over one row of a table. Each takes the first of equally good columns.

use fearless_simd::i32x16;
use fearless_simd::prelude::*;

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

/// The column of the least `cells + tolls`, and how much dearer the next is.
#[inline(always)]
pub(super) fn cheapest<S: Simd>(simd: S, cells: &[i32], tolls: &[i32]) -> (usize, i32) {
    let (mut least, mut seconds) = (Least::new(simd), i32x16::splat(simd, i32::MAX));
    for (cells, tolls) in cells.as_chunks::<LANES>().0.iter().zip(tolls.as_chunks::<LANES>().0) {
        let charges = i32x16::load_array_ref(simd, cells) + i32x16::load_array_ref(simd, tolls);
        seconds = seconds.min(charges.max(least.values));
        least.deal(charges);
    }
    let (column, charge) = least.overall();
    let others = least.columns.simd_eq(column as i32).select(seconds, least.values);
    (column, others.reduce_min() - charge)
}
