mod classic;
mod plans;

use super::bits::Set;
use super::bound::Colouring;
use super::branch_and_bound::BranchAndBound;
use super::plan::Features;
use super::state::SearchState;
use super::subgraph::Subgraph;
use super::wide::WideSearch;
use super::*;
use crate::base::graph::Adjacency;
use crate::base::plan::{Method as _, Turn};
use crate::base::record::Record;
use crate::base::steering::Steering;
use crate::base::testing::effort;
use fastrand::Rng;
use std::cmp::Reverse;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

fn random_graph(rng: &mut Rng, count: usize, density: f64) -> Graph {
    let mut graph = Graph::new(count);
    for a in 0..count {
        for b in 0..=a {
            // Self-loops, both directions and repeats must all be ignored.
            if rng.f64() < density {
                for _ in 0..1 + usize::from(rng.u8(..8) == 0) {
                    let (tail, head) = if rng.bool() { (a, b) } else { (b, a) };
                    graph.add_arc(tail, head);
                }
            }
        }
    }
    graph
}

fn matrix(graph: &Graph) -> Vec<Vec<bool>> {
    let mut adjacent = vec![vec![false; graph.vertex_count]; graph.vertex_count];
    for (a, b) in graph.arcs().filter(|(a, b)| a != b) {
        (adjacent[a][b], adjacent[b][a]) = (true, true);
    }
    adjacent
}

/// Equal, few, many or huge weights, some of them zero.
fn random_weights(rng: &mut Rng, count: usize) -> Vec<i128> {
    let kinds = [1..=1, 0..=1, 7..=7, 0..=4, 1..=200, 1..=i32::MAX.into(), 1..=1 << 105];
    let range = rng.choice(kinds).unwrap();
    (0..count).map(|_| rng.i128(range.clone())).collect()
}

fn certify(graph: &Graph, weights: &[i128], clique: &Clique) {
    let Clique { members, .. } = clique;
    assert!(members.is_sorted_by(|a, b| a < b));
    assert_eq!(members.iter().map(|&member| weights[member as usize]).sum::<i128>(), clique.weight);
    let inside = |vertex: usize| members.binary_search(&(vertex as u32)).is_ok();
    let edges = graph.arcs().filter(|&(a, b)| a != b && inside(a) && inside(b));
    let edges: std::collections::BTreeSet<_> = edges.map(|(a, b)| (a.min(b), a.max(b))).collect();
    assert_eq!(2 * edges.len() + members.len(), members.len().pow(2), "not a clique");
}

fn optimum(graph: &Graph, weights: &[i128], engine: Engine) -> i128 {
    let control = &mut Control::new(engine);
    let clique = solve(graph, &weights.to_vec().into(), control).unwrap();
    certify(graph, weights, &clique);
    assert_eq!((clique.halted, control.best), (None, Some(clique.weight)));
    clique.weight
}

fn forcing(names: &[&'static str]) -> Steering {
    Steering { first: names.to_vec(), left_out: Vec::new() }
}

fn without(names: &[&'static str]) -> Steering {
    Steering { first: Vec::new(), left_out: names.to_vec() }
}

/// The optimum that the fast engine finds, the methods that it runs, and its steps.
fn route(graph: &Graph, weights: &[i128], steering: Steering) -> (i128, String, u64) {
    let (mut record, mut control) =
        (Record::default(), Control::new(Engine::Fast).steered(steering));
    control.record = Some(&mut record);
    let clique = solve(graph, &weights.to_vec().into(), &mut control).unwrap();
    certify(graph, weights, &clique);
    let steps = control.steps();
    drop(control);
    (clique.weight, Vec::from_iter(record.methods()).join(" "), steps)
}

/// What one `method` makes of the `incumbent`, with no heuristic to hide a wrong bound; `None` if it
/// says that it gave up.
fn optimum_by<W: Int>(
    graph: &Graph,
    weights: &[i128],
    incumbent: i128,
    method: impl FnOnce(&Adjacency<u32>, &[W], &mut SearchState<W>) -> Result<Turn<()>, Halt>,
) -> Option<i128> {
    let control = &mut Control::new(Engine::Fast);
    let mut all = neighbours::of(weights.len(), graph.arcs(), control).unwrap();
    neighbours::isolate(&mut all, |vertex| weights[vertex] == 0, control).unwrap();
    let mut best = Clique { weight: incumbent, members: Vec::new(), halted: None };
    let unit = weights.iter().all(|&weight| weight == 1).then_some(1);
    let (incumbent, members) = (W::narrow(incumbent), Vec::new());
    let mut state = SearchState { best: &mut best, control, unit, incumbent, members, steps: 0 };
    let narrowed: Vec<W> = weights.iter().map(|weight| weight.cast()).collect();
    matches!(method(&all, &narrowed, &mut state).unwrap(), Turn::Solved(())).then(|| {
        best.members.sort_unstable();
        certify(graph, weights, &best);
        best.weight
    })
}

/// The general search, on the whole graph at once.
fn by_matrix<W: Int>(
    all: &Adjacency<u32>,
    weights: &[W],
    state: &mut SearchState<W>,
) -> Result<Turn<()>, Halt> {
    let count = weights.len();
    let edges = (0..count).flat_map(|v| all.of(v).iter().map(move |&other| (v, other)));
    let earlier = Adjacency::group(count, edges.filter(|&(v, other)| v > other as usize))?;
    let vertices: Vec<u32> = (0..count as u32).filter(|&v| weights[v as usize] > W::ZERO).collect();
    let mut subgraph = Subgraph::new(count, count)?;
    let view = subgraph.induce(&vertices, &earlier, weights, state.incumbent, state)?;
    WideSearch::new(count)?.solve(view, W::ZERO, state).map(Turn::Solved)
}

fn check_fast_against(expected: i128, graph: &Graph, weights: &[i128]) {
    assert_eq!(optimum(graph, weights, Engine::Fast), expected);
    assert_eq!(
        optimum_by::<i128>(graph, weights, (expected - 1).max(0), by_matrix),
        Some(expected)
    );
    if i64::holds(2 * weights.iter().sum::<i128>()) {
        assert_eq!(optimum_by::<i64>(graph, weights, 0, by_matrix), Some(expected));
    }
}

#[test]
fn fast_agrees_with_classic() {
    let mut rng = Rng::with_seed(3);
    for (cases, most, density) in [(1500, 30, 1.0), (60, 60, 0.9), (30, 130, 0.6), (12, 400, 0.25)]
    {
        for _ in 0..effort(cases / 30, cases) {
            let (count, density) = (rng.usize(0..=most), density * rng.f64().sqrt());
            let graph = random_graph(&mut rng, count, density);
            let weights = random_weights(&mut rng, count);
            check_fast_against(optimum(&graph, &weights, Engine::Classic), &graph, &weights);
        }
    }
}

#[test]
fn the_sparse_search_is_right_from_any_incumbent() {
    let mut rng = Rng::with_seed(8);
    for (cases, most, density) in [(2000, 18, 1.0), (200, 80, 0.6), (20, 1200, 0.08)] {
        for _ in 0..effort(cases / 20, cases) {
            let (count, density) = (rng.usize(most / 2..=most), density * rng.f64().sqrt());
            let graph = random_graph(&mut rng, count, density);
            let mut weights = random_weights(&mut rng, count);
            weights[0] += 1;
            let expected = optimum(&graph, &weights, Engine::Classic);
            for incumbent in [0, rng.i128(0..expected), expected - 1] {
                let found =
                    optimum_by::<i128>(&graph, &weights, incumbent, |all, weights, state| {
                        sparse::search(all, weights, sparse::Limits::NONE, |_| Ok(true), state)
                    });
                assert_eq!(found, Some(expected));
            }
        }
    }
}

#[test]
fn a_large_clique_in_a_sparse_graph_goes_to_the_general_search() {
    let mut graph = random_graph(&mut Rng::with_seed(9), 150, 0.05);
    for pair in 0..30 * 30 {
        graph.add_arc(pair / 30 * 5, pair % 30 * 5);
    }
    let found = optimum_by::<i64>(&graph, &[1; 150], 0, |all, weights, state| {
        sparse::search(
            all,
            weights,
            sparse::Limits { clique: 18, density: 1.0 },
            |_| Ok(true),
            state,
        )
    });
    assert_eq!((found, optimum(&graph, &[1; 150], Engine::Fast)), (None, 30));
}

#[test]
fn a_dense_part_with_small_cliques_goes_to_the_general_search() {
    let mut rng = Rng::with_seed(11);
    let search = |graph: &Graph| {
        optimum_by::<i64>(graph, &[1; 600], 0, |all, weights, state| {
            sparse::search(
                all,
                weights,
                sparse::Limits { clique: 18, density: 0.4 },
                |_| Ok(true),
                state,
            )
        })
    };
    let mut graph = random_graph(&mut rng, 600, 0.01);
    assert_eq!(search(&graph), Some(optimum(&graph, &[1; 600], Engine::Classic)));
    for (a, b) in (0..96).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if a % 12 != b % 12 && rng.u8(..30) > 0 {
            graph.add_arc(5 * a, 5 * b);
        }
    }
    assert_eq!(search(&graph), None);
    assert!((12..18).contains(&optimum(&graph, &[1; 600], Engine::Fast)));
}

/// The graph has so many independent sets, and a clique with a member in each.
#[test]
fn the_partition_search_proves_a_planted_clique() {
    let mut rng = Rng::with_seed(10);
    let (cases, mut proved) = (effort(6, 200), 0);
    for _ in 0..cases {
        let (classes, size) = (rng.usize(2..16), rng.usize(1..6));
        let mut ids: Vec<usize> = (0..classes * size).collect();
        rng.shuffle(&mut ids);
        let mut graph = Graph::new(ids.len());
        for (a, b) in (0..ids.len()).flat_map(|a| (0..a).map(move |b| (a, b))) {
            if a % classes != b % classes && (a < classes || rng.u8(..10) > 0) {
                graph.add_arc(ids[a], ids[b]);
            }
        }
        let weights: Vec<i128> = ids.iter().map(|_| rng.i128(100..110)).collect();
        let expected = optimum(&graph, &weights, Engine::Fast);
        let found = optimum_by::<i64>(&graph, &weights, 0, |all, weights, state| {
            partition::search(all, weights, 1 << 21, false, state)
        });
        assert!(found.is_none_or(|weight| weight == expected));
        proved += usize::from(found.is_some());
    }
    assert!(3 * proved > 2 * cases, "only {proved} were proved");
}

/// When all edges between some parts are present, the optimum is the sum of those of the parts.
#[test]
fn fast_solves_joins_of_small_graphs() {
    let mut rng = Rng::with_seed(4);
    for parts in effort(vec![8, 15], [15, 20, 30, 40, 60, 80].repeat(2)) {
        let (size, mut expected) = (5, 0);
        let mut graph = Graph::new(parts * size);
        let weights = random_weights(&mut rng, parts * size);
        for first in (0..parts * size).step_by(size) {
            let part = random_graph(&mut rng, size, if first < 10 * size { 0.6 } else { 0.0 });
            expected += optimum(&part, &weights[first..first + size], Engine::Classic);
            let across = (0..size * first).map(|pair| (first + pair % size, pair / size));
            for (a, b) in part.arcs().map(|(a, b)| (first + a, first + b)).chain(across) {
                graph.add_arc(a, b);
            }
        }
        check_fast_against(expected, &graph, &weights);
    }
}

#[test]
fn what_the_bound_settles_holds_no_heavier_clique() {
    fn check<const N: usize>(rng: &mut Rng) {
        let (count, density) = (rng.usize(1..28), rng.f64().sqrt());
        let graph = random_graph(rng, count, density);
        let most = rng.choice([1, 3, 100]).unwrap();
        let weights: Vec<i128> = (0..count).map(|_| rng.i128(1..=most)).collect();
        let place = |vertex| vertex * 64 * N / count;
        let set_of = |test: &dyn Fn(usize) -> bool| {
            (0..count)
                .filter(|&v| test(v))
                .fold(Set::<N>::EMPTY, |set, v| set | Set::only(place(v)))
        };
        let mut colouring = Colouring::<i128, N>::new().unwrap();
        for (vertex, adjacent) in matrix(&graph).iter().enumerate() {
            colouring.non_neighbours[place(vertex)] =
                set_of(&|other| other != vertex && !adjacent[other]).0;
            colouring.weights[place(vertex)] = weights[vertex];
        }
        let gap = (optimum(&graph, &weights, Engine::Classic) - rng.i128(1..=most)).max(0);
        let branches = match most {
            1 => colouring.unit_branches(set_of(&|_| true), gap as usize),
            _ => colouring.weighted_branches(set_of(&|_| true), gap),
        };
        let settled = |v| if bits::contains(&branches.0, place(v)) { 0 } else { weights[v] };
        let settled: Vec<i128> = (0..count).map(settled).collect();
        assert!(optimum(&graph, &settled, Engine::Classic) <= gap);
    }
    let mut rng = Rng::with_seed(5);
    for check in [check::<1>, check::<2>, check::<4>].repeat(600) {
        check(&mut rng);
    }
}

#[test]
fn compress_matches_a_loop_over_bits() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..500 {
        let (a, b) = (rng.u64(..), rng.u64(..));
        let mask = rng.choice([0, u64::MAX, a, a & b, a | b]).unwrap();
        let mut words = [[0; 8]; 3].map(|chunk| chunk.map(|_| rng.u64(..)));
        let selected = (0..64).rev().filter(|bit| mask >> bit & 1 == 1);
        let by_loop =
            |word: u64| selected.clone().fold(0, |kept, bit| 2 * kept + (word >> bit & 1));
        let expected = words.map(|chunk| chunk.map(by_loop));
        let mut baseline = words;
        bits::compress(mask, &mut baseline);
        fearless_simd::dispatch!(fearless_simd::Level::new(), _ => bits::compress(mask, &mut words));
        assert_eq!((words, baseline), (expected, expected));
    }
}
