//! The out-of-kilter method against a literal reading of GLPK's rule.

use super::{Instance, M};
use crate::base::control::Control;
use crate::base::engine::Engine;
use crate::solvers::mincost::out_of_kilter::{BoundedArc, Circulation, circulate};
use crate::solvers::mincost::solve;
use std::collections::VecDeque;

fn literal(vertex_count: usize, arcs: &[BoundedArc<i64>]) -> Circulation<i64> {
    let (mut flows, mut potentials) = (vec![0; arcs.len()], vec![0; vertex_count]);
    let ends = |a: usize| (arcs[a].tail as usize, arcs[a].head as usize);
    loop {
        let reduced: Vec<i64> = (0..arcs.len())
            .map(|a| arcs[a].cost - potentials[ends(a).0] + potentials[ends(a).1])
            .collect();
        let residual = |a: usize, sign: i64| match sign {
            1 if reduced[a] > 0 => arcs[a].lower - flows[a],
            1 => arcs[a].capacity - flows[a],
            _ if reduced[a] >= 0 => flows[a] - arcs[a].lower,
            _ => 0,
        };
        let need = |a: usize| {
            if flows[a] < arcs[a].lower || (reduced[a] < 0 && flows[a] < arcs[a].capacity) {
                Some((a, 1))
            } else {
                (reduced[a] > 0 && flows[a] > arcs[a].lower).then_some((a, -1))
            }
        };
        let residual_arc =
            |a: usize, sign| if sign == 1 { ends(a) } else { (ends(a).1, ends(a).0) };
        let Some((arc, sign)) = (0..arcs.len()).find_map(need) else {
            return Circulation { feasible: true, flows, potentials };
        };
        let (goal, origin) = residual_arc(arc, sign);
        let mut tree = vec![None; vertex_count];
        tree[origin] = Some((arc, sign));
        let mut queue = VecDeque::from([origin]);
        while let Some(vertex) = queue.pop_front() {
            for (a, sign) in (0..arcs.len()).rev().flat_map(|a| [(a, 1), (a, -1)]) {
                let (from, to) = residual_arc(a, sign);
                if from == vertex && tree[to].is_none() && residual(a, sign) > 0 {
                    tree[to] = Some((a, sign));
                    queue.push_back(to);
                }
            }
        }
        if tree[goal].is_some() {
            let before =
                |&(a, sign): &(usize, i64)| tree[residual_arc(a, sign).0].filter(|_| a != arc);
            let cycle: Vec<_> = std::iter::successors(tree[goal], before).collect();
            let amount = cycle.iter().map(|&(a, sign)| residual(a, sign)).min().unwrap();
            cycle.iter().for_each(|&(a, sign)| flows[a] += sign * amount);
            continue;
        }
        let rise = |a: usize| match (tree[ends(a).0], tree[ends(a).1]) {
            (Some(_), None) if reduced[a] > 0 => Some(reduced[a]),
            (None, Some(_)) if reduced[a] < 0 && flows[a] >= arcs[a].lower => Some(-reduced[a]),
            _ => None,
        };
        let Some(rise) = (0..arcs.len()).filter_map(rise).min() else {
            return Circulation { feasible: false, flows, potentials };
        };
        (0..vertex_count).filter(|&v| tree[v].is_none()).for_each(|v| potentials[v] -= rise);
    }
}

#[test]
fn makes_the_choices_of_the_literal_rule() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut feasible = 0;
    for _ in 0..4000 {
        let vertex_count = rng.u32(1..10);
        let max_cost = rng.choice([1, 4, 50, i32::MAX.into()]).unwrap();
        let arcs: Vec<_> = (0..rng.usize(..30))
            .map(|_| {
                let lower = if rng.u8(..4) == 0 { rng.i64(0..4) } else { 0 };
                BoundedArc {
                    tail: rng.u32(..vertex_count),
                    head: rng.u32(..vertex_count),
                    lower,
                    capacity: lower + rng.i64(0..6),
                    cost: rng.i64(-max_cost / 2..=max_cost),
                }
            })
            .collect();
        let found = circulate(vertex_count as usize, &arcs, &mut Control::new(Engine::Classic));
        let expected = literal(vertex_count as usize, &arcs);
        feasible += usize::from(expected.feasible);
        assert_eq!(found, Ok(expected), "{arcs:?}");
    }
    assert!((1000..3500).contains(&feasible), "{feasible}");
}

#[test]
fn leaves_the_flows_and_potentials_that_glpk_leaves() {
    let answer = |supply: &[i128], arcs: &[super::Arc]| {
        let instance = Instance::new(supply, arcs);
        let flow = solve(&instance.network(), &mut Control::new(Engine::Auto)).unwrap();
        let flows = flow.flows.to_vec::<i128>().unwrap();
        (flow.feasible, flows, flow.potentials.to_vec::<i128>().unwrap())
    };
    let path = [(0, 1, 0, 1, M), (1, 2, 0, 1, M)];
    assert_eq!(answer(&[1, 0, -1], &path), (true, vec![1, 1], vec![0, -M, -2 * M]));
    // Of equal arcs the search tries the oldest first.
    let parallel = [(0, 1, 0, 5, 3), (0, 1, 0, 5, 3)];
    assert_eq!(answer(&[7, -7], &parallel), (true, vec![5, 2], vec![0, -3]));
    assert_eq!(answer(&[11, -11], &parallel), (false, vec![5, 5], vec![0, -3]));
    assert!(!answer(&[2, -3], &parallel).0);
    assert!(!answer(&[3, -2], &parallel).0);
}

#[test]
fn potentials_do_not_pile_up() {
    // Under the plain rule each source lowers all other potentials by the cost of the whole path.
    let cost = 1 << 51;
    let feeds = (0..20).map(|source| (source, 20, 0, 1, 0));
    let path = (20..40).map(|vertex| (vertex, vertex + 1, 0, 50, cost));
    let mut supply = [vec![1; 20], vec![0; 20]].concat();
    supply.push(-20);
    let instance = Instance::new(&supply, &feeds.chain(path).collect::<Vec<_>>());
    let flow = solve(&instance.network(), &mut Control::new(Engine::Classic)).unwrap();
    assert_eq!(instance.certify(&flow), Some(400 * cost));
    assert!(flow.potentials.max_magnitude() <= 2 * 43 * (cost + 1));
}
