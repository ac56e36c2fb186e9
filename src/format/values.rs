//! The numbers that go with an arc.

/// The numbers on an arc line; those that a format lacks are 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ArcValues {
    pub lower: f64,
    pub capacity: f64,
    pub cost: f64,
}
