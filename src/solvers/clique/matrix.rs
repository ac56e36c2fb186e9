//! A bit matrix of a whole graph, whose rows are whole cache lines.

use crate::base::memory::{self, OutOfMemory};
use std::array;

/// The vertices in one line.
pub(super) const LINE: usize = 512;

/// One cache line of a set of vertices, which is one or two vector registers.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Line(pub [u64; LINE / 64]);

impl Line {
    /// Whether `member` is in the set, given that this is the line that covers it.
    #[inline(always)]
    pub fn contains(&self, member: usize) -> bool {
        self.0[member % LINE / 64] >> (member % 64) & 1 != 0
    }
}

/// Replaces each line of `to` by what `word` makes of its words and those of `from`.
#[inline(always)]
pub(super) fn combine(to: &mut [Line], from: &[Line], word: impl Fn(u64, u64) -> u64) {
    for (to, &from) in to.iter_mut().zip(from) {
        let mut line = *to;
        for (to, from) in line.0.iter_mut().zip(from.0) {
            *to = word(*to, from);
        }
        *to = line;
        // Keeps the compiler from vectorising across the lines, which are seldom many.
        std::hint::black_box(());
    }
}

/// Makes `to` the intersection of `a` and `b`, and returns its weight. `scale` has one weight for
/// each word, which counts for every member of that word, and is below 2^32.
#[inline(always)]
pub(super) fn intersect(to: &mut [Line], a: &[Line], b: &[Line], scale: &[Line]) -> u64 {
    let mut sums = [0; LINE / 64];
    for (((to, a), b), scale) in to.iter_mut().zip(a).zip(b).zip(scale) {
        let both = Line(array::from_fn(|word| a.0[word] & b.0[word]));
        sums = array::from_fn(|word| {
            sums[word] + u64::from(both.0[word].count_ones()) * u64::from(scale.0[word] as u32)
        });
        *to = both;
        // As in `combine`.
        std::hint::black_box(());
    }
    sums.iter().sum()
}

/// A bit for each nonzero word of the first two lines. Stepping through these bits avoids the
/// branches that would keep the loads of rows from overlapping.
#[inline(always)]
pub(super) fn occupied(set: &[Line]) -> u32 {
    let of = |line: &Line| line.0.iter().rfold(0, |bits, &word| 2 * bits + u32::from(word != 0));
    of(&set[0]) | set.get(1).map_or(0, of) << 8
}

/// Writes the members from the line `first` on to `list`, in increasing order, and counts them.
/// `list` has two places to spare.
#[inline(always)]
pub(super) fn list(set: &[Line], first: usize, list: &mut [u32]) -> usize {
    let mut count = 0;
    for (index, line) in set.iter().enumerate().skip(first) {
        let mut occupied = u64::from_le_bytes(line.0.map(|word| u8::from(word != 0)));
        while occupied != 0 {
            let place = occupied.trailing_zeros() as usize / 8;
            occupied &= occupied - 1;
            let (mut word, base) = (line.0[place], (LINE * index + 64 * place) as u32);
            let end = count + word.count_ones() as usize;
            // Writes three entries even if fewer are members, so most words need no further branch.
            while count < end {
                for slot in &mut list[count..count + 3] {
                    *slot = base + word.trailing_zeros();
                    word &= word.wrapping_sub(1);
                }
                count += 3;
            }
            count = end;
        }
    }
    count
}

/// Some sets of vertices, all of one width.
pub(super) struct Matrix {
    /// The lines in a row.
    pub width: usize,
    pub lines: Vec<Line>,
}

impl Matrix {
    pub fn new(rows: usize, columns: usize) -> Result<Self, OutOfMemory> {
        let width = columns.div_ceil(LINE);
        Ok(Matrix { width, lines: memory::filled(rows * width, Line::default())? })
    }

    #[inline(always)]
    pub fn row(&self, row: usize) -> &[Line] {
        &self.lines[row * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn row_mut(&mut self, row: usize) -> &mut [Line] {
        &mut self.lines[row * self.width..][..self.width]
    }

    /// A row and the next.
    #[inline(always)]
    pub fn two_rows(&mut self, row: usize) -> (&mut [Line], &mut [Line]) {
        self.lines[row * self.width..][..2 * self.width].split_at_mut(self.width)
    }
}
