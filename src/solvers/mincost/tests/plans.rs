//! The route that each kind of network takes. A change of route should show in review.

use super::methods::fast_objective;
use super::networks::*;
use super::{Arc, Instance, M};
use crate::solvers::mincost::plan::{Features, Neighbours, Shape, plan};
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
    let long: Vec<Arc> = (strip(2, 1200).flat_map(|[a, b]| [(a, b), (b, a)]))
        .map(|(a, b)| (a, b, 0, M, rng.i128(1..100)))
        .chain([(100, 700, 0, 1, M), (1100, 300, 0, 1, M)])
        .collect();
    let supply = Vec::from_iter((0..1200).map(|vertex| if vertex % 3 == 0 { 2 } else { -1 }));
    let pairs = (0..80 * 80).map(|pair| (pair / 80, 80 + pair % 80, 0, 5, rng.i128(0..999)));
    let fed = pairs.chain((0..80).flat_map(|row| [(160, row, 0, 5, 0), (80 + row, 161, 0, 5, 0)]));
    let fed = Instance::new(&[&[0; 160][..], &[400, -400]].concat(), &Vec::from_iter(fed));
    let kinds: [(&str, Instance, &[&str]); 10] = [
        ("super source", fed, &["simplify", "dense-transport"]),
        (
            "stray arcs",
            Instance::new(&supply, &long),
            &["simplify", "series-parallel", "sparse-simplex"],
        ),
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
        assert_eq!(fast_objective(&instance).is_some(), kind != "blocked vertex", "{kind}");
    }
}

#[test]
fn each_kind_of_large_network_gets_its_plan() {
    let shape = Shape { skew: 1, ..Shape::default() };
    let fed = Shape { hub_arcs: 250_000, ..shape };
    let fed_units = Shape { has_unit_capacities: true, ..fed };
    let grid = Features { vertices: 250_000, arcs: 1_000_000, ..Features::default() };
    let spread = |shape| Features { terminals: 100_000, shape: Some(shape), ..grid.clone() };
    let tree =
        Neighbours { mean_neighbours_percent: 240, leaves_percent: 30, removable_percent: 60 };
    for (kind, features, first_methods) in [
        ("few supplies", Features { terminals: 50, ..grid.clone() }, "sparse-simplex cost-scaling"),
        ("congested", Features { terminals: 50, full_arcs: 5000, ..grid.clone() }, "cost-scaling"),
        ("supplies everywhere", spread(shape), "cost-scaling"),
        ("thin", Features { arcs: 600_000, ..spread(shape) }, "simplex cost-scaling"),
        ("tree", Features { neighbours: Some(tree), ..spread(shape) }, "simplex series-parallel"),
        ("dense", Features { vertices: 10_000, ..spread(shape) }, "sparse-simplex"),
        ("production", spread(fed), "simplex cost-scaling"),
        ("tracking", spread(fed_units), "local-paths simplex"),
        (
            "unwrapping",
            spread(Shape { has_unit_supplies: true, ..shape }),
            "local-paths cost-scaling",
        ),
        ("tied", spread(Shape { has_tied_costs: true, ..fed_units }), "simplex cost-scaling"),
        ("warm start", Features { has_start: true, ..spread(shape) }, "simplex cost-scaling"),
    ] {
        let text = plan(&features).to_string();
        let names = Vec::from_iter(text.split(", ").filter_map(|step| step.split(' ').next()));
        assert!(names.join(" ").starts_with(first_methods), "{kind}: {text}");
    }
}
