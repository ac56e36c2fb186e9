//! Bipartite matching and assignment.
