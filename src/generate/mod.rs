//! The NETGEN, GRIDGEN and RMFGEN network generators.
//!
//! For the same parameters they build the graphs that GLPK 4.65 builds, arc for arc. So every
//! random draw is taken, even one whose result is forced or unused. Parameters on which GLPK
//! hangs or crashes are refused. `parm[0]` here is `parm[1]` of the C interface and of messages.

mod gridgen;
pub(crate) mod instance;
mod klingman;
mod netgen;
mod network;
mod ranked_set;
mod recipes;
mod refusal;
mod rmfgen;
#[cfg(test)]
mod tests;

pub(crate) use network::Network;
pub use recipes::{GenerateError, Gridgen, Netgen, Rmfgen};
pub(crate) use refusal::Refusal;
