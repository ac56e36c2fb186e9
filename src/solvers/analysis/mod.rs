//! Components, topological order and critical paths. Nothing here recurses, and each
//! gives GLPK's numbering at every size.

mod critical_path;
mod partition;
mod strong;
#[cfg(test)]
mod tests;
mod topological;
mod weak;

pub(crate) use critical_path::critical_path;
pub(crate) use partition::Partition;
pub(crate) use strong::strong_components;
pub(crate) use topological::topological_order;
pub(crate) use weak::WeakComponents;
