//! Parameters that are refused.

use crate::base::memory::OutOfMemory;

/// Why no instance was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Refusal {
    /// The C routine's return code, and a clause that names the parameter and its requirement.
    Parameters {
        code: i32,
        reason: &'static str,
    },
    OutOfMemory,
}

impl From<OutOfMemory> for Refusal {
    fn from(_: OutOfMemory) -> Self {
        Refusal::OutOfMemory
    }
}

pub(super) fn require(holds: bool, code: i32, reason: &'static str) -> Result<(), Refusal> {
    if holds { Ok(()) } else { Err(Refusal::Parameters { code, reason }) }
}
