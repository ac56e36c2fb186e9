//! Any start gives the optimum, and a good one gives it in few steps.

use super::methods::fast_objective;
use super::networks::{clustering, grid, random_arcs, tracking, with_supplies};
use super::{Instance, M, narrowest};
use crate::base::control::Control;
use crate::base::engine::Engine;
use crate::base::testing::effort;
use crate::solvers::mincost::network::{Flow, Start};
use crate::solvers::mincost::outcome::Pseudoflow;
use crate::solvers::mincost::potentials::normalise;
use crate::solvers::mincost::simplex::{self, Entry};
use crate::solvers::mincost::standard_form::StandardForm;
use crate::solvers::mincost::{solve, solve_from};
use fastrand::Rng;

fn optimum(instance: &Instance) -> Start {
    let Flow { flows, potentials, .. } =
        solve(&instance.network(), &mut Control::new(Engine::Fast)).unwrap();
    Start { flows, potentials }
}

/// Changes `count` costs, capacities or supplies.
fn edit(rng: &mut Rng, instance: &mut Instance, kind: usize, count: usize) {
    let column = [&mut instance.cost, &mut instance.capacity, &mut instance.supply]
        .into_iter()
        .nth(kind)
        .unwrap();
    let mut values = column.to_vec::<i128>().unwrap();
    for _ in 0..count.min(values.len()) {
        let [a, b] = [(); 2].map(|()| rng.usize(..values.len()));
        match kind {
            0 => values[a] = values[b],
            1 => values[a] = rng.i128(instance.lower.get(a)..=values[a]),
            _ => {
                values[a] += 1;
                values[b] -= 1;
            }
        }
    }
    *column = narrowest(values.into_iter());
}

#[test]
fn the_simplex_method_finishes_from_anywhere() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..effort(200, 10_000) {
        let (vertex_count, arc_count) = (rng.usize(1..30), rng.usize(..120));
        let amount = rng.choice([1, 20, M / 64, M, 1 << 56, 1 << 110]).unwrap();
        let cost = rng.choice([1, 100, M / 6 / (vertex_count as i128 + 1) - 1, 1 << 100]).unwrap();
        let (arcs, moved) =
            (random_arcs(&mut rng, vertex_count, arc_count, amount, cost), rng.i128(0..2));
        let instance = with_supplies(&mut rng, vertex_count, &arcs, moved);
        let network = instance.network();
        let problem = StandardForm::new(&network).unwrap();
        let flows =
            narrowest((0..problem.arc_count()).map(|arc| rng.i128(0..=problem.capacity(arc))));
        let mut potentials: Vec<i128> =
            (0..vertex_count).map(|_| rng.i128(0..=40 * cost)).collect();
        normalise(&mut potentials, problem.max_cost).unwrap();
        let start = Pseudoflow { flows, potentials: potentials.into() };
        let outcome = simplex::solve(
            &problem,
            Entry::From(&start, 0),
            u64::MAX,
            &mut Control::new(Engine::Fast),
        )
        .unwrap();
        let flow = outcome.finished().map(|best| problem.restore(&network, best).unwrap());
        assert_eq!(flow.and_then(|flow| instance.certify(&flow)), fast_objective(&instance));
    }
}

#[test]
fn old_optima_and_nonsense_lead_to_the_new_optimum() {
    let mut rng = Rng::with_seed(2);
    for round in 0..effort(36, 2400) {
        let mut instance = match round % 4 {
            0 => grid(&mut rng, 12, 12, 30, 5),
            1 => tracking(&mut rng, 8, 10),
            2 => clustering(&mut rng, 200, 4),
            _ => {
                let cost = rng.choice([50, 1 << 90]).unwrap();
                let arcs = random_arcs(&mut rng, 40, 300, 30, cost);
                with_supplies(&mut rng, 40, &arcs, 0)
            }
        };
        let mut start = optimum(&instance);
        let count = rng.usize(..20);
        edit(&mut rng, &mut instance, round % 3, count);
        for column in [&mut start.flows, &mut start.potentials] {
            let share = rng.choice([0, 0, 2, 100]).unwrap();
            let spoil = |value| {
                if rng.u8(..100) < share { rng.i128(1 - (1 << 120)..1 << 120) } else { value }
            };
            *column = narrowest(column.to_vec().unwrap().into_iter().map(spoil));
        }
        let flow =
            solve_from(&instance.network(), Some(&start), &mut Control::new(Engine::Fast)).unwrap();
        assert_eq!(instance.certify(&flow), fast_objective(&instance));
    }
}

#[test]
fn a_good_start_saves_most_steps() {
    let mut rng = Rng::with_seed(3);
    for kind in 0..3 {
        let mut instance = grid(&mut rng, 40, 40, 1000, 3);
        let start = optimum(&instance);
        edit(&mut rng, &mut instance, kind, 5);
        let [mut cold, mut warm] = [(); 2].map(|()| Control::new(Engine::Fast));
        let expected = instance.certify(&solve(&instance.network(), &mut cold).unwrap());
        let flow = solve_from(&instance.network(), Some(&start), &mut warm).unwrap();
        assert!(expected.is_some() && instance.certify(&flow) == expected);
        assert!(2 * warm.steps() < cold.steps(), "{} and {} steps", warm.steps(), cold.steps());
    }
}
