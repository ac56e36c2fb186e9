//! Linear programs: the `model` that a converter builds, and its file.

pub(crate) mod model;
pub(crate) mod write;
