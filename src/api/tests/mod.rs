//! Real-valued problems against exact rational arithmetic.

mod accuracy;
mod assignment;
mod flows;
mod maxflow;
mod mincost;
mod reference;
mod tiered;
mod transport;

use super::{MaxClique, Options};
use crate::base::engine::Engine;
use crate::base::testing::{effort, seeded};
use crate::results::error::Error;
use fastrand::Rng;
use proptest::prelude::*;
use reference::{Exact, close};
use std::ops::ControlFlow;
use std::time::Duration;
use tiered::{Tiers, reading};

fn engines<'a>() -> [Options<'a>; 2] {
    [Engine::Classic, Engine::Fast].map(|engine| Options::new().engine(engine))
}

proptest! {
    #![proptest_config(seeded(effort(300, 5000)))]

    #[test]
    fn a_clique_is_the_heaviest_subset(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (tiers, count) = (Tiers::any(rng), rng.usize(0..9));
        let mut problem = MaxClique::new(count);
        (0..count).for_each(|vertex| problem.set_weight(vertex, tiers.signed(rng)));
        (0..3 * count).for_each(|_| problem.add_edge(rng.usize(..count), rng.usize(..count)));
        let joined = |a, b| a == b || problem.graph.arcs().any(|arc| arc == (a, b) || arc == (b, a));
        let is_clique = |set: &Vec<usize>| set.iter().all(|&a| set.iter().all(|&b| joined(a, b)));
        let exact = reading(problem.weights.iter().filter(|&&weight| weight > 0.0));
        let weight = |set: &Vec<usize>| set.iter().map(|&vertex| exact(problem.weights[vertex]).unwrap()).sum::<Exact>();
        let subsets = (0..1 << count).map(|bits| (0..count).filter(|vertex| bits >> vertex & 1 == 1).collect());
        let optimum = subsets.filter(is_clique).map(|set| weight(&set)).max().unwrap();
        for options in engines() {
            let best = problem.solve_with(options).unwrap();
            prop_assert!(is_clique(&best.members) && best.interrupted.is_none());
            prop_assert_eq!(&weight(&best.members), &optimum, "{:?} {:?}", best, problem);
            prop_assert!(close(best.weight, &optimum, best.weight * f64::EPSILON));
        }
    }
}

#[test]
fn an_interrupted_clique_search_gives_its_best_so_far() {
    let (rng, count) = (&mut Rng::with_seed(1), 500);
    let mut problem = MaxClique::new(count);
    for first in 0..count {
        problem.set_weight(first, 0.5);
        (0..first).filter(|_| rng.u8(0..10) > 0).for_each(|second| problem.add_edge(first, second));
    }
    let limited = problem.solve_with(Options::new().time_limit(Duration::from_millis(20))).unwrap();
    assert_eq!(limited.interrupted, Some(Error::TimeLimit));

    let mut reported = 0.0;
    let mut stop_at_five = |progress: crate::base::control::Progress| {
        reported = progress.best.unwrap_or(0.0);
        if reported >= 5.0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    let stopped = problem.solve_with(Options::new().progress(&mut stop_at_five)).unwrap();
    assert_eq!((stopped.interrupted, stopped.weight), (Some(Error::Stopped), reported));
    assert_eq!(stopped.weight, stopped.members.len() as f64 / 2.0);
}
