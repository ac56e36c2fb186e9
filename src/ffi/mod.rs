//! The C interface.

pub(crate) mod pages;
