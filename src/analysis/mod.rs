//! Components, topological order and critical paths. Nothing here recurses, and each
//! gives GLPK's numbering at every size.

mod critical_path;
mod strong;
#[cfg(test)]
mod tests;
mod topological;
mod weak;

pub use critical_path::Schedule;

/// A partition of the vertices.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Components {
    /// The number of components.
    pub count: usize,
    /// The component of each vertex, from 0.
    pub labels: Vec<u32>,
}
