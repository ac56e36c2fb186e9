//! Assignment with real costs, forbidden pairs and unequal sides.

mod model;

pub(crate) use model::{Model, check_numbers};
