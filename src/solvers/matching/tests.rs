use super::{Method, maximum_matching};
use crate::base::control::{Control, Halt};
use crate::base::engine::Engine;
use crate::base::graph::Graph;
use crate::base::plan::Method as _;
use crate::base::record::Record;
use crate::base::steering::Steering;
use crate::base::testing::effort;
use fastrand::Rng;
use std::time::{Duration, Instant};

const ENGINES: [Engine; 2] = [Engine::Classic, Engine::Fast];

fn graph_of(count: usize, arcs: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let mut graph = Graph::new(count);
    arcs.into_iter().for_each(|(tail, head)| _ = graph.add_arc(tail, head));
    graph
}

/// Up to `side` vertices a side, numbered in any way. Half of the graphs have sorted arcs.
fn random(rng: &mut Rng, side: usize) -> Graph {
    let left = rng.usize(1..=side);
    let count = left + if rng.bool() { left } else { rng.usize(1..=side) };
    let mut numbers = Vec::from_iter(0..count);
    rng.shuffle(&mut numbers);
    let arcs = 0..rng.usize(..=3 * count);
    let mut arcs =
        Vec::from_iter(arcs.map(|_| (numbers[rng.usize(..left)], numbers[rng.usize(left..count)])));
    if rng.bool() {
        arcs.sort_by_key(|&(tail, _)| tail);
    }
    graph_of(count, arcs)
}

/// A path with `count` vertices a side. Each tail's first or last arc is in the perfect matching.
fn path(count: usize, is_first: bool) -> Graph {
    let arcs = (0..count).flat_map(|tail| {
        let next = (tail + 1).min(count - 1);
        if is_first { [tail, next] } else { [next, tail] }.map(|head| (tail, count + head))
    });
    graph_of(2 * count, arcs)
}

/// The sorted arcs of the answer, which is checked to be a matching.
fn matching_with(graph: &Graph, control: &mut Control) -> Vec<u32> {
    let mut arcs = maximum_matching(graph, control).unwrap();
    let mut is_matched = vec![false; graph.vertex_count()];
    for end in arcs.iter().flat_map(|&arc| [graph.tails[arc as usize], graph.heads[arc as usize]]) {
        assert!(!std::mem::replace(&mut is_matched[end as usize], true), "{end} is matched twice");
    }
    arcs.sort_unstable();
    arcs
}

fn matching(graph: &Graph, engine: Engine) -> Vec<u32> {
    matching_with(graph, &mut Control::new(engine))
}

/// GLPK's rule for matchings, word for word.
fn literal_hall(graph: &Graph) -> Vec<u32> {
    fn arrive(graph: &Graph, tail: u32, by: &mut [Option<usize>], marked: &mut [bool]) -> bool {
        let arcs = (0..graph.arc_count()).rev().filter(|&arc| graph.tails[arc] == tail);
        let head = |arc: usize| graph.heads[arc] as usize;
        let found = arcs.clone().find(|&arc| by[head(arc)].is_none()).or_else(|| {
            arcs.clone().find(|&arc| {
                !std::mem::replace(&mut marked[head(arc)], true)
                    && arrive(graph, graph.tails[by[head(arc)].unwrap()], by, marked)
            })
        });
        found.inspect(|&arc| by[head(arc)] = Some(arc)).is_some()
    }
    let count = graph.vertex_count();
    let mut by = vec![None; count];
    for root in 0..count as u32 {
        arrive(graph, root, &mut by, &mut vec![false; count]);
    }
    let mut arcs = Vec::from_iter(by.into_iter().flatten().map(|arc| arc as u32));
    arcs.sort_unstable();
    arcs
}

#[test]
fn the_classic_engine_follows_the_literal_rule() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..effort(200, 2000) {
        let graph = random(&mut rng, 25);
        assert_eq!(matching(&graph, Engine::Classic), literal_hall(&graph));
    }
}

#[test]
fn any_steering_gives_a_matching_as_large_as_the_classic_one() {
    let mut rng = Rng::with_seed(3);
    let full = graph_of(160, (0..70 * 90).map(|cell| (cell / 90, 70 + cell % 90)));
    let mut graphs = vec![Graph::new(0), Graph::new(3), full, path(500, true), path(500, false)];
    for (side, count) in
        effort([(3, 100), (30, 100), (2000, 3)], [(3, 500), (30, 1000), (2000, 40)])
    {
        graphs.extend((0..count).map(|_| random(&mut rng, side)));
    }
    for graph in graphs {
        let size = matching(&graph, Engine::Classic).len();
        for &(_, name, _) in Method::ALL {
            for (first, left_out) in [(vec![], vec![]), (vec![name], vec![]), (vec![], vec![name])]
            {
                let control = &mut Control::new(Engine::Fast).steered(Steering { first, left_out });
                assert_eq!(matching_with(&graph, control).len(), size);
            }
        }
    }
}

#[test]
fn each_kind_of_graph_takes_its_route() {
    for (engine, count, expected) in [
        (Engine::Auto, 500, "depth-first"),
        (Engine::Auto, 501, "push-relabel"),
        (Engine::Fast, 2, "push-relabel"),
        (Engine::Classic, 501, "depth-first"),
    ] {
        let (mut record, mut control) = (Record::default(), Control::new(engine));
        control.record = Some(&mut record);
        matching_with(&path(count, true), &mut control);
        assert_eq!(Vec::from_iter(record.methods()), [expected]);
    }
}

#[test]
fn inputs_that_glpk_gets_wrong() {
    for engine in ENGINES {
        assert_eq!(matching(&graph_of(3, [(0, 2), (0, 1)]), engine).len(), 1);
        assert_eq!(matching(&graph_of(2, [(0, 1), (0, 1)]), engine).len(), 1);
    }
}

#[test]
fn long_paths_do_not_outgrow_the_stack() {
    let run = || {
        for (engine, is_first) in ENGINES.into_iter().flat_map(|e| [(e, true), (e, false)]) {
            assert_eq!(matching(&path(40_000, is_first), engine).len(), 40_000);
        }
    };
    std::thread::Builder::new().stack_size(256 << 10).spawn(run).unwrap().join().unwrap();
}

#[test]
fn a_time_limit_stops_every_engine() {
    for engine in ENGINES {
        let control = &mut Control::watched(engine, Instant::now(), Some(Duration::ZERO), None);
        assert_eq!(maximum_matching(&path(100, true), control), Err(Halt::TimeLimit));
    }
}
