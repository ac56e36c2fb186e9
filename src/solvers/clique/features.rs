//! Measures a graph for the plan.

use super::plan::{Features, IncumbentFeatures};
use crate::base::graph::Adjacency;
use crate::base::integer::Int;

/// The graph has a vertex, and none is isolated.
pub(super) fn measure<W: Int>(neighbours: &Adjacency<u32>, weights: &[W]) -> Features {
    let (vertices, ends) = (weights.len(), neighbours.items.len());
    let half = weights.iter().copied().fold(W::ZERO, W::max) >> 1;
    Features {
        vertices,
        edges: ends / 2,
        density: ends as f64 / (vertices as f64 * vertices as f64),
        light_vertices: weights.iter().filter(|&&weight| weight <= half).count(),
    }
}

/// `relative_total` is the weight of the incumbent over the mean weight of a vertex.
pub(super) fn measure_incumbent(
    neighbours: &Adjacency<u32>,
    features: &Features,
    members: &[u32],
    relative_total: f64,
) -> IncumbentFeatures {
    let size = members.len().max(1) as f64;
    let degrees: usize = members.iter().map(|&member| neighbours.of(member as usize).len()).sum();
    let density = degrees as f64 / (size * features.vertices as f64);
    // The members may have more neighbours than other vertices by some factor, as small bids have
    // in an auction. Deep in the search it applies to both ends of an edge. `density` has it for
    // one end, and by measurement the bounds of `sparse` suffer from it a third time.
    let factor = density / features.density;
    IncumbentFeatures {
        relative_weight: relative_total / size,
        inner_density: density * factor * factor,
    }
}
