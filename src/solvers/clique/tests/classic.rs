//! The classic engine's choice among equal cliques.

use super::*;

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
