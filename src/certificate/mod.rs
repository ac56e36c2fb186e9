//! Proofs that a problem has no solution.

pub(crate) mod cut;
pub(crate) mod hall;
pub(crate) mod transport;
