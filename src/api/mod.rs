//! The public problems and the options of a solve. Each problem holds its data, and lends them
//! to its `Model` in `exact`.

mod analysis;
mod assignment;
mod bounds;
mod clique;
mod maxflow;
mod methods;
mod mincost;
mod options;
#[cfg(test)]
mod tests;
mod transport;

pub use assignment::{Assignment, Goal};
pub use bounds::Bounds;
pub use clique::MaxClique;
pub use maxflow::MaxFlow;
pub use methods::Methods;
pub use mincost::MinCostFlow;
pub use options::{Options, Settings};
pub use transport::Transport;
