//! Why the auction or insertion ends without an optimum, and the check that keeps their
//! arithmetic from overflowing.

use crate::base::control::Halt;
use crate::base::integer::Int;
use crate::base::memory::OutOfMemory;

#[derive(Debug, PartialEq, Eq)]
pub(super) enum Failure {
    Infeasible,
    /// A price or a dual outgrew its type.
    Overflow,
    /// The graph is long and thin, and changes of price would have to travel its whole length.
    Thin,
    /// Rounding the costs lost too much of what the optimum depends on.
    TooCoarse,
    Halted(Halt),
}

impl From<Halt> for Failure {
    fn from(halt: Halt) -> Self {
        Failure::Halted(halt)
    }
}

impl From<OutOfMemory> for Failure {
    fn from(_: OutOfMemory) -> Self {
        Failure::Halted(Halt::OutOfMemory)
    }
}

/// A quarter of the type's range. It exceeds the sum of a cost and two prices, since
/// `check_width` keeps each below a sixteenth, and such a sum can be added to it without overflow.
pub(super) fn infinity<T: Int>() -> T {
    T::MAX >> 2
}

/// Fails unless `value` is below a sixteenth of the type's range.
///
/// A price may reach the largest cost times the number of vertices, but seldom passes the largest
/// cost itself. So the methods try a narrow type first, check every price that they raise, and
/// start again on a wider type if this fails.
#[inline(always)]
pub(super) fn check_width<T: Int>(value: T) -> Result<T, Failure> {
    if value < infinity::<T>() >> 2 { Ok(value) } else { Err(Failure::Overflow) }
}
