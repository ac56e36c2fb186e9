use crate::base::graph::Graph;
use crate::base::testing::seeded;
use crate::results::error::Error;
use proptest::prelude::*;

fn graphs() -> impl Strategy<Value = Graph> {
    (1..9usize).prop_flat_map(|count| {
        prop::collection::vec((0..count, 0..count), 0..16)
            .prop_map(move |arcs| graph_of(count, arcs))
    })
}

fn graph_of(count: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let mut graph = Graph::new(count);
    arcs.into_iter().for_each(|(tail, head)| _ = graph.add_arc(tail, head));
    graph
}

/// Whether a path of at least one arc leads from one vertex to another.
fn closure(graph: &Graph) -> Vec<Vec<bool>> {
    let count = graph.vertex_count();
    let mut reaches = vec![vec![false; count]; count];
    graph.arcs().for_each(|(tail, head)| reaches[tail][head] = true);
    for via in 0..count {
        for (from, to) in pairs(count) {
            reaches[from][to] |= reaches[from][via] && reaches[via][to];
        }
    }
    reaches
}

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |first| (0..count).map(move |second| (first, second)))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn weak_components_are_those_of_the_closure(graph in graphs()) {
        let both_ways = graph.arcs().flat_map(|(tail, head)| [(tail, head), (head, tail)]);
        let joined = closure(&graph_of(graph.vertex_count(), both_ways));
        let components = graph.weak_components().unwrap();
        for (a, b) in pairs(graph.vertex_count()) {
            prop_assert_eq!(components.labels[a] == components.labels[b], a == b || joined[a][b]);
        }
        let mut next_new = 0;
        for &label in &components.labels {
            prop_assert!(label <= next_new);
            next_new = next_new.max(label + 1);
        }
        prop_assert_eq!(next_new, components.count);
    }

    #[test]
    fn strong_components_are_those_of_the_closure(graph in graphs()) {
        let (reaches, components) = (closure(&graph), graph.strong_components().unwrap());
        let labels = &components.labels;
        for (a, b) in pairs(graph.vertex_count()) {
            prop_assert_eq!(labels[a] == labels[b], a == b || (reaches[a][b] && reaches[b][a]));
        }
        prop_assert!(graph.arcs().all(|(tail, head)| labels[tail] >= labels[head]));
        prop_assert_eq!(*labels.iter().max().unwrap() + 1, components.count);
    }

    #[test]
    fn the_order_leaves_out_exactly_what_cycles_reach(graph in graphs()) {
        let (reaches, order) = (closure(&graph), graph.topological_order().unwrap());
        let place = |vertex: usize| order.iter().position(|&other| other == vertex);
        for vertex in 0..graph.vertex_count() {
            let behind_cycle = reaches.iter().enumerate().any(|(other, reached)| reached[other] && reached[vertex]);
            prop_assert_eq!(place(vertex).is_none(), behind_cycle);
        }
        prop_assert!(graph.arcs().all(|(tail, head)| place(head).is_none() || place(tail) < place(head)));
    }

    #[test]
    fn a_schedule_is_tight_at_both_ends(graph in graphs(), times in prop::collection::vec(0..9u8, 8)) {
        let count = graph.vertex_count();
        let graph = graph_of(count, graph.arcs().filter(|(tail, head)| tail > head));
        let times: Vec<f64> = times[..count].iter().map(|&time| time.into()).collect();
        let schedule = graph.critical_path(&times).unwrap();
        let finish = |job: usize| schedule.earliest[job] + times[job];
        prop_assert_eq!(schedule.duration, (0..count).map(finish).fold(0.0, f64::max));
        for (job, time) in times.iter().enumerate() {
            let before = graph.arcs().filter(|arc| arc.1 == job).map(|arc| finish(arc.0));
            prop_assert_eq!(schedule.earliest[job], before.fold(0.0, f64::max));
            let after = graph.arcs().filter(|arc| arc.0 == job).map(|arc| schedule.latest[arc.1]);
            prop_assert_eq!(schedule.latest[job] + time, after.fold(schedule.duration, f64::min));
        }
    }
}

#[test]
fn a_project_needs_no_cycle_and_proper_times() {
    assert_eq!(graph_of(1, [(0, 0)]).critical_path(&[1.0]), Err(Error::Cyclic));
    for time in [-1.0, f64::NAN, f64::INFINITY] {
        assert!(matches!(Graph::new(1).critical_path(&[time]), Err(Error::Data(_))));
    }
}
