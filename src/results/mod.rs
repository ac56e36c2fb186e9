//! What a solve gives back: solutions and errors. They are plain data, which the rooms above fill in.

pub(crate) mod error;
pub(crate) mod infeasibility;
pub(crate) mod solutions;
