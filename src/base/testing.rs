//! What the unit tests share.

use proptest::test_runner::{Config, RngSeed};

/// How much to try: `quick`, or `thorough` if the environment variable `THOROUGH` is not empty.
pub(crate) fn effort<T>(quick: T, thorough: T) -> T {
    if std::env::var_os("THOROUGH").is_some_and(|value| !value.is_empty()) {
        thorough
    } else {
        quick
    }
}

/// A property-test configuration that tries the same cases on every run.
pub(crate) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

/// Whether these arcs contain a directed cycle.
pub(crate) fn has_cycle(vertex_count: usize, arcs: impl Iterator<Item = (usize, usize)>) -> bool {
    let mut graph = crate::base::graph::Graph::new(vertex_count);
    arcs.for_each(|(tail, head)| _ = graph.add_arc(tail, head));
    graph.topological_order().unwrap().len() < vertex_count
}
