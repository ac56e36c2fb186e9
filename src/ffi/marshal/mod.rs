//! Between C's arguments and structs, and the core's flat arrays.

pub(super) mod arguments;
pub(super) mod arrays;
pub(super) mod batch;
pub(super) mod conversion;
pub(super) mod field;
pub(super) mod filling;
pub(super) mod gather;
mod numbering;
pub(super) mod ranges;
pub(super) mod stream;
