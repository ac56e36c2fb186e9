//! Assignment with real costs, forbidden pairs and unequal sides.

mod ceiling;
mod solve;

pub(crate) use solve::{Allowed, Pairing, Terms};
