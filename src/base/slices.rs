//! Passes over a whole array that several rooms need.

use super::memory::{self, OutOfMemory};

/// The places at which `flags` is true.
pub(crate) fn members(
    flags: impl Iterator<Item = bool> + Clone,
) -> Result<Vec<usize>, OutOfMemory> {
    let mut members = memory::with_capacity(flags.clone().filter(|&flag| flag).count())?;
    members.extend(flags.enumerate().filter(|&(_, flag)| flag).map(|(place, _)| place));
    Ok(members)
}

/// `values.iter().any(holds)`. It does not stop at the first match, and so compiles to vector code.
#[inline]
pub(crate) fn any<T: Copy>(values: &[T], holds: impl Fn(T) -> bool) -> bool {
    values.iter().fold(false, |any, &value| any | holds(value))
}
