//! The ranges that can bound the flow on an arc.

use std::ops::{RangeFrom, RangeFull, RangeInclusive, RangeToInclusive};

/// A range that includes its ends: `1.0..=5.0`, `0.0..`, `..=5.0` or `..`.
///
/// An end that is left open is no limit. So `..=5.0` allows any negative flow, which runs from the
/// head to the tail; an ordinary arc of capacity 5 has `0.0..=5.0`.
///
/// A range that excludes its end is refused, since an optimal flow mostly lies on its bounds:
///
/// ```compile_fail,E0277
/// glpk_graph::MinCostFlow::new(2).add_arc(0, 1, 0.0..5.0, 1.0);
/// ```
#[diagnostic::on_unimplemented(
    note = "bounds are `1.0..=5.0`, `0.0..`, `..=5.0` or `..`, of `f64`"
)]
pub trait Bounds: Sealed {}

/// Public in name only, so that other crates cannot implement `Bounds`.
pub trait Sealed {
    fn lower_and_capacity(self) -> (f64, f64);
}

impl Bounds for RangeInclusive<f64> {}
impl Sealed for RangeInclusive<f64> {
    fn lower_and_capacity(self) -> (f64, f64) {
        self.into_inner()
    }
}

impl Bounds for RangeFrom<f64> {}
impl Sealed for RangeFrom<f64> {
    fn lower_and_capacity(self) -> (f64, f64) {
        (self.start, f64::INFINITY)
    }
}

impl Bounds for RangeToInclusive<f64> {}
impl Sealed for RangeToInclusive<f64> {
    fn lower_and_capacity(self) -> (f64, f64) {
        (f64::NEG_INFINITY, self.end)
    }
}

impl Bounds for RangeFull {}
impl Sealed for RangeFull {
    fn lower_and_capacity(self) -> (f64, f64) {
        (f64::NEG_INFINITY, f64::INFINITY)
    }
}
