//! The route that each kind of network takes. A change of route should show in review.

use super::networks::*;
use super::{Arc, Instance, M};
use crate::solvers::mincost::plan::{Features, Shape, plan};
use fastrand::Rng;

#[test]
fn each_kind_of_small_network_takes_its_route() {
    let rng = &mut Rng::with_seed(1);
    let pairs = (0..40 * 40).map(|pair| (pair / 40, 40 + pair % 40, 0, 5, rng.i128(0..999)));
    let matrix = Instance::new(&[[5; 40], [-5; 40]].concat(), &Vec::from_iter(pairs));
    let rungs = strip(2, 200).flat_map(|[a, b]| [(a, b), (b, a)]);
    let ladder: Vec<Arc> = rungs.map(|(a, b)| (a, b, 0, M, rng.i128(1..100))).collect();
    let mut wide = grid(rng, 20, 20, 200, 3);
    wide.cost = Vec::from_iter((0..wide.cost.len()).map(|_| rng.i128(1 << 80..1 << 81))).into();
    let kinds: [(&str, Instance, &[&str]); 8] = [
        ("matrix", matrix, &["dense-transport"]),
        ("ladder", with_supplies(rng, 200, &ladder, 0), &["series-parallel", "sparse-simplex"]),
        ("blocked vertex", Instance::new(&[2, -2], &[(0, 1, 0, 1, 0)]), &["feasibility"]),
        ("wide costs", wide, &["rounding", "simplex", "simplex"]),
        ("clustering", clustering(rng, 400, 5), &["few-hubs"]),
        ("tracking", tracking(rng, 20, 20), &["local-paths"]),
        ("few supplies", grid(rng, 40, 40, 3, 10), &["sparse-simplex"]),
        ("supplies everywhere", grid(rng, 20, 20, 200, 3), &["simplex"]),
    ];
    for (kind, instance, route) in kinds {
        assert_eq!(instance.route(), route, "{kind}");
    }
}

#[test]
fn each_kind_of_large_network_gets_its_plan() {
    let shape = Shape { paths: 100_000, skew: 1, ..Shape::default() };
    let grid = Features { vertices: 250_000, arcs: 1_000_000, ..Features::default() };
    let (fed, unit) =
        (Shape { hub_arcs: 250_000, ..shape }, Shape { has_unit_flows: true, ..shape });
    for (kind, shape, length, has_start, first_methods) in [
        ("square grid", shape, Some(1000), false, "feasibility cost-scaling"),
        ("strip", shape, Some(50_000), false, "feasibility simplex"),
        ("unit capacities", unit, None, false, "feasibility simplex"),
        ("production", fed, Some(50_000), false, "local-paths feasibility horizon simplex"),
        ("warm start", shape, None, true, "simplex cost-scaling"),
    ] {
        let features = Features { shape: Some(shape), length, has_start, ..grid.clone() };
        let text = plan(&features).to_string();
        let names = Vec::from_iter(text.split(", ").filter_map(|step| step.split(' ').next()));
        assert!(names.join(" ").starts_with(first_methods), "{kind}: {text}");
    }
}
