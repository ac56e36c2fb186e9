//! Text formats: DIMACS and the manual's plain format both ways, CPLEX LP and DOT outwards.
//!
//! Input passes three layers: `decode` undoes gzip and UTF-16, `scan` finds lines and
//! fields, and `dimacs` or `plain` gives them meaning and feeds a `GraphSink`.

mod decode;
pub(crate) mod dimacs;
pub(crate) mod dot;
mod error;
pub(crate) mod lp;
mod notice;
mod noun;
pub(crate) mod number;
pub(crate) mod output;
pub(crate) mod plain;
mod problems;
pub(crate) mod scan;
mod sink;
#[cfg(test)]
mod tests;
mod values;

pub use error::ReadError;
pub(crate) use error::reason;
pub(crate) use notice::Notice;
pub use problems::Problem;
pub(crate) use sink::GraphSink;
pub(crate) use values::ArcValues;
