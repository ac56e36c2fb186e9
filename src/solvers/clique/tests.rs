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

/// GLPK's clique, by listing all cliques and applying its rule to the letter.
fn clique_by_rule(graph: &Graph, weights: &[i128]) -> Vec<u32> {
    let adjacent = matrix(graph);
    let mut remaining: Vec<usize> = (0..weights.len()).collect();
    let mut vertex_at = Vec::new();
    while let Some(&next) = remaining.iter().max_by_key(|&&v| {
        let adjacent = remaining.iter().filter(|&&u| adjacent[v][u]).map(|&u| weights[u]);
        (weights[v], adjacent.sum::<i128>(), Reverse(v))
    }) {
        remaining.retain(|&v| v != next);
        vertex_at.insert(0, next);
    }
    let mut cliques = vec![Vec::new()];
    for position in (0..weights.len()).rev() {
        for index in 0..cliques.len() {
            if cliques[index].iter().all(|&p: &usize| adjacent[vertex_at[p]][vertex_at[position]]) {
                cliques.push([&cliques[index][..], &[position]].concat());
            }
        }
    }
    let weight = |clique: &[usize]| clique.iter().map(|&p| weights[vertex_at[p]]).sum::<i128>();
    let best = cliques.iter().max_by_key(|c| (weight(c), Reverse(c.first()), *c)).unwrap();
    let mut members: Vec<u32> = best.iter().map(|&p| vertex_at[p] as u32).collect();
    members.sort_unstable();
    members
}

#[test]
fn classic_picks_the_clique_of_the_rule() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..3000 {
        let (count, density) = (rng.usize(0..13), rng.f64());
        let graph = random_graph(&mut rng, count, density);
        let (most, unit) = (rng.i128(0..5), 1 << [0, 31, 100][rng.usize(..3)]);
        let weights: Vec<i128> = (0..count).map(|_| rng.i128(0..=most) * unit).collect();
        let clique = solve(&graph, &weights.clone().into(), &mut Control::new(Engine::Classic));
        assert_eq!(clique.unwrap().members, clique_by_rule(&graph, &weights));
    }
}

#[test]
fn classic_picks_the_same_clique_from_lists() {
    let mut rng = Rng::with_seed(2);
    for _ in 0..100 {
        let mut graph = random_graph(&mut rng, 12, 0.6);
        let mut weights: Vec<i128> = (0..12).map(|_| rng.i128(1..3)).collect();
        let expected = clique_by_rule(&graph, &weights);
        // So many isolated vertices rule out a matrix.
        graph.vertex_count = 1000;
        weights.resize(1000, 0);
        let clique = solve(&graph, &weights.into(), &mut Control::new(Engine::Classic));
        assert_eq!(clique.unwrap().members, expected);
    }
}

#[test]
fn classic_reports_each_level() {
    let mut graph = Graph::new(3);
    graph.add_arc(0, 2);
    let mut levels = Vec::new();
    let mut on_level = |level, best| levels.push((level, best));
    let mut control = Control::new(Engine::Classic);
    control.on_level = Some(&mut on_level);
    solve(&graph, &vec![5, 3, 2].into(), &mut control).unwrap();
    assert_eq!(levels, [(1, 2), (2, 3), (3, 7)]);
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

#[test]
fn large_sparse_graphs_get_no_matrix() {
    let count = 20_000;
    let mut graph = Graph::new(count);
    for vertex in 1..count {
        graph.add_arc(vertex - 1, vertex);
    }
    for (steering, expected) in [
        (Steering::default(), "tabu branch-and-bound"),
        // Either would end the plan if it did not decline.
        (forcing(&["sparse", "partition"]), "sparse partition tabu branch-and-bound"),
    ] {
        let (weight, methods, _) = route(&graph, &vec![1; count], steering);
        assert_eq!((weight, &*methods), (2, expected));
    }
}

#[test]
fn arcs_beyond_the_greedy_sample_count() {
    let mut graph = Graph::new(1000);
    let weights = vec![1; graph.vertex_count];
    for engine in [Engine::Classic, Engine::Fast] {
        assert_eq!(optimum(&Graph::new(1), &[4], engine), 4);
        assert_eq!(optimum(&graph, &weights, engine), 1);
    }
    // A star, repeated until the first greedy search sees nothing else, and then a small clique.
    for arc in 0..ARCS_BEFORE_STOPPING {
        graph.add_arc(0, arc % 900);
    }
    for pair in 0..25 {
        graph.add_arc(950 + pair / 5, 950 + pair % 5);
    }
    for engine in [Engine::Classic, Engine::Fast] {
        assert_eq!(optimum(&graph, &weights, engine), 5);
    }
}

#[test]
fn each_kind_of_graph_takes_its_route() {
    let rng = &mut Rng::with_seed(12);
    for (count, density, heaviest, steering, expected) in [
        (1000, 0.004, 200, Steering::default(), "tabu branch-and-bound"),
        (100, 0.2, 1, Steering::default(), "tabu sparse"),
        (100, 0.45, 200, Steering::default(), "tabu sparse"),
        (100, 0.45, 1, Steering::default(), "tabu branch-and-bound"),
        (50, 0.8, 200, Steering::default(), "tabu branch-and-bound"),
        (100, 0.2, 1, without(&["tabu", "sparse"]), "branch-and-bound"),
        (30, 0.95, 200, forcing(&["sparse"]), "sparse"),
        (50, 0.2, 200, forcing(&["partition"]), "partition"),
    ] {
        let weights = Vec::from_iter((0..count).map(|_| rng.i128(1..=heaviest)));
        let (_, methods, _) = route(&random_graph(rng, count, density), &weights, steering);
        assert_eq!(methods, expected, "{count} vertices, density {density}");
    }
}

#[test]
fn a_long_search_of_a_dense_graph_alternates_with_partition() {
    let features = Features { vertices: 400, edges: 72_000, density: 0.9, light_vertices: 0 };
    let plan = plan::plan(&features).to_string();
    let start = "tabu (for 576000 steps), \
        branch-and-bound (for 134217728 steps), partition (for 134217728 steps), \
        branch-and-bound (for 134217728 steps), partition (for 268435456 steps), \
        branch-and-bound (for 268435456 steps), partition (for 536870912 steps), ";
    assert!(plan.starts_with(start) && plan.ends_with("steps), branch-and-bound"), "{plan}");
}

#[test]
fn any_steering_gives_the_optimum() {
    let mut rng = Rng::with_seed(13);
    let names = Vec::from_iter(Method::catalogue().map(|method| method.name));
    for _ in 0..effort(40, 1000) {
        let (count, density) = (rng.usize(0..32), rng.f64());
        let graph = random_graph(&mut rng, count, density);
        let weights = random_weights(&mut rng, count);
        let expected = optimum(&graph, &weights, Engine::Classic);
        let single = names.iter().flat_map(|&name| [forcing(&[name]), without(&[name])]);
        for steering in single.chain([forcing(&names), without(&names)]) {
            assert_eq!(route(&graph, &weights, steering.clone()).0, expected, "{steering:?}");
        }
    }
}

#[test]
fn branch_and_bound_resumes_where_it_handed_over() {
    let rng = &mut Rng::with_seed(14);
    let graph = random_graph(rng, 60, 0.7);
    let weights = Vec::from_iter((0..60).map(|_| rng.i128(1..200)));
    let [(one_turn, steps), (many_turns, resumed_steps)] = [u64::MAX, 1].map(|budget| {
        let (mut turns, mut steps) = (1, 0);
        let found = optimum_by::<i64>(&graph, &weights, 0, |all, weights, state| {
            let mut search = BranchAndBound::new(all, weights, state.control)?;
            while let Turn::HandedOver = search.resume(budget, |_| Ok(()), state)? {
                turns += 1;
            }
            steps = state.steps;
            Ok(Turn::Solved(()))
        });
        assert_eq!(found, Some(optimum(&graph, &weights, Engine::Classic)));
        (turns, steps)
    });
    assert!(one_turn == 1 && many_turns > 10);
    assert_eq!(resumed_steps, steps);
}

#[test]
fn isolated_vertices_change_neither_the_route_nor_the_work() {
    let rng = &mut Rng::with_seed(15);
    for (density, heaviest) in [(0.8, 1), (0.8, 200), (0.2, 200)] {
        let graph = random_graph(rng, 50, density);
        let weights = Vec::from_iter((0..50).map(|_| rng.i128(1..=heaviest)));
        // Two isolated vertices follow each one, with weights unlike the others'.
        let mut padded = Graph::new(150);
        for (a, b) in graph.arcs() {
            padded.add_arc(3 * a, 3 * b);
        }
        let padded_weights = Vec::from_iter(weights.iter().flat_map(|&weight| [weight, 2, 0]));
        let (weight, methods, steps) = route(&graph, &weights, Steering::default());
        let after = route(&padded, &padded_weights, Steering::default());
        assert_eq!((after.0, after.1), (weight, methods));
        // Removing them takes two passes over the lists.
        assert!(after.2.abs_diff(steps) <= 4 * graph.arc_count() as u64 + 150);
    }
}

#[test]
fn auto_goes_on_when_classic_has_spent_its_budget() {
    // The complement of disjoint triangles is hard for classic if its order mixes the triangles.
    let mut graph = Graph::new(63);
    for pair in (0..63 * 63).filter(|pair| pair / 63 / 3 < pair % 63 / 3) {
        graph.add_arc(pair / 63, pair % 63);
    }
    let weights: Vec<i128> = (0..63).map(|vertex| 100 + vertex % 3).collect();
    let column = weights.clone().into();
    let classic = |control: &mut Control| Ok(solve(&graph, &column, control)?.halted);
    let halted = Control::new(Engine::Classic).within_budget(20_000_000, classic);
    assert_eq!(halted, Ok(Some(Some(Halt::BudgetSpent))));
    assert_eq!(optimum(&graph, &weights, Engine::Auto), 21 * 102);
}

#[test]
fn a_stopped_search_gives_a_fair_clique() {
    let graph = random_graph(&mut Rng::with_seed(7), 500, 0.9);
    let weights = vec![1; 500];
    let run = |control: &mut Control| {
        let clique = solve(&graph, &weights.clone().into(), control).unwrap();
        certify(&graph, &weights, &clique);
        assert!(clique.weight >= 40 && control.best == Some(clique.weight));
        clique
    };
    for engine in [Engine::Classic, Engine::Fast] {
        for limit in [Duration::ZERO, Duration::from_millis(30)] {
            let clique = run(&mut Control::watched(engine, Instant::now(), Some(limit), None));
            assert_eq!(clique.halted, Some(Halt::TimeLimit));
        }
        let stop = &mut |_| ControlFlow::Break(());
        let clique = run(&mut Control::watched(engine, Instant::now(), None, Some(stop)));
        assert_eq!(clique.halted, Some(Halt::Stopped));
    }
    // Greedy choices reach about 45 here, and the best cliques have about 56 vertices.
    let briefly = Control::new(Engine::Fast).within_budget(5_000_000, |control| Ok(run(control)));
    assert!(briefly.unwrap().unwrap().weight >= 52);
}
