//! Numbers as the command writes them, with no digit made up.

use std::fmt::{self, Display};

/// Displays a double with the fewest digits that read back as it. From 2^53 on it may have been
/// rounded, and gets an exponent rather than zeros in place of the digits that it lacks.
#[derive(Clone, Copy)]
pub struct Number(pub f64);

impl Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            value if value.abs() >= (1u64 << 53) as f64 => write!(out, "{value:e}"),
            value if value.fract() == 0.0 => write!(out, "{}", value as i64),
            value if value.abs() < 1e-6 => write!(out, "{value:e}"),
            value => write!(out, "{value}"),
        }
    }
}

/// An objective value, with all its digits if the solver knows them.
#[derive(Clone, Copy)]
pub struct Objective {
    pub rounded: f64,
    pub exact: Option<i128>,
}

impl Display for Objective {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.exact {
            Some(exact) => exact.fmt(out),
            None => Number(self.rounded).fmt(out),
        }
    }
}
