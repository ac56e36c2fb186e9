//! The route that each kind of graph takes, under any steering, budget or limit.

use super::*;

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
