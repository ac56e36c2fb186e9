//! An array that starts on a cache line, so that a run of lanes lies in as few as it can.

use crate::base::memory::{self, OutOfMemory};
use std::ops::{Deref, DerefMut};

const CACHE_LINE: usize = 64;

pub(super) struct Aligned<T> {
    values: Vec<T>,
    start: usize,
}

impl<T: Copy> Aligned<T> {
    pub fn filled(len: usize, value: T) -> Result<Self, OutOfMemory> {
        let mut values = memory::filled(len + CACHE_LINE / size_of::<T>(), value)?;
        let start = values.as_ptr().addr().wrapping_neg() % CACHE_LINE / size_of::<T>();
        values.truncate(start + len);
        Ok(Aligned { values, start })
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.values[self.start..]
    }
}

impl<T> DerefMut for Aligned<T> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.values[self.start..]
    }
}
