use super::*;
use crate::control::Engine;
use fastrand::Rng;
use std::cmp::Reverse;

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

/// GLPK's clique, by listing all cliques and applying its rule to the letter.
fn clique_by_rule(graph: &Graph, weights: &[i128]) -> Vec<u32> {
    let adjacent = matrix(graph);
    let mut remaining: Vec<usize> = (0..weights.len()).collect();
    let mut vertex_at = Vec::new();
    while let Some(&next) = remaining.iter().max_by_key(|&&v| {
        let around = remaining.iter().filter(|&&u| adjacent[v][u]).map(|&u| weights[u]);
        (weights[v], around.sum::<i128>(), Reverse(v))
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
