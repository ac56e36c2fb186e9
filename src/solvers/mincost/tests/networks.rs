//! Random networks of many shapes.

use super::{Arc, Instance};
use fastrand::Rng;

/// Supplies that a random flow within the bounds meets, except that `moved` units are misplaced.
pub fn with_supplies(rng: &mut Rng, vertex_count: usize, arcs: &[Arc], moved: i128) -> Instance {
    let mut supply = vec![0; vertex_count];
    for &(tail, head, lower, capacity, _) in arcs {
        let flow = if rng.bool() { lower } else { rng.i128(lower..=capacity) };
        supply[tail] += flow;
        supply[head] -= flow;
    }
    supply[rng.usize(..vertex_count)] += moved;
    supply[rng.usize(..vertex_count)] -= moved;
    Instance::new(&supply, arcs)
}

pub fn random_arcs(
    rng: &mut Rng,
    vertices: usize,
    count: usize,
    amount: i128,
    cost: i128,
) -> Vec<Arc> {
    let least_cost = rng.choice([0, -cost / 8, -cost]).unwrap();
    let least_lower = rng.choice([None, Some(0), Some(-amount)]).unwrap();
    let mut arcs: Vec<Arc> = (0..count)
        .map(|_| {
            let lower = least_lower.map_or(0, |least| rng.i128(least..=amount / 2));
            let capacity = if rng.u8(..4) == 0 { amount } else { rng.i128(lower..=amount) };
            let cost = if rng.u8(..8) == 0 { cost } else { rng.i128(least_cost..=cost) };
            (rng.usize(..vertices), rng.usize(..vertices), lower, capacity, cost)
        })
        .collect();
    if rng.bool() {
        arcs.retain(|arc| arc.0 != arc.1 && arc.2 < arc.3);
        arcs.sort();
    }
    arcs
}

/// A grid with arcs both ways, in which `pairs` vertices send `amount` to as many others.
pub fn grid(rng: &mut Rng, width: usize, height: usize, pairs: usize, amount: i128) -> Instance {
    let count = width * height;
    let across = (1..count).filter(|vertex| vertex % width != 0).map(|vertex| (vertex - 1, vertex));
    let edges = across.chain((width..count).map(|vertex| (vertex - width, vertex)));
    let arcs: Vec<Arc> = edges
        .flat_map(|(a, b)| [(a, b), (b, a)])
        .map(|(tail, head)| (tail, head, 0, rng.i128(20..60), rng.i128(0..1000)))
        .collect();
    let mut supply = vec![0; count];
    for _ in 0..pairs {
        supply[rng.usize(..count)] += amount;
        supply[rng.usize(..count)] -= amount;
    }
    Instance::new(&supply, &arcs)
}

/// Up to four arcs of any kind between each of these pairs of vertices, in either direction.
pub fn bundles(
    rng: &mut Rng,
    pairs: impl Iterator<Item = [usize; 2]>,
    amount: i128,
    cost: i128,
) -> Vec<Arc> {
    let mut arcs = Vec::new();
    for ends in pairs {
        let count = rng.usize(1..5);
        let bundle = random_arcs(rng, 2, count, amount, cost);
        arcs.extend(bundle.iter().map(|arc| (ends[arc.0], ends[arc.1], arc.2, arc.3, arc.4)));
    }
    arcs
}

/// The pairs of neighbours in a strip of this width.
pub fn strip(width: usize, count: usize) -> impl Iterator<Item = [usize; 2]> {
    let across =
        (1..count).filter(move |vertex| vertex % width != 0).map(|vertex| [vertex - 1, vertex]);
    across.chain((width..count).map(move |vertex| [vertex - width, vertex]))
}

/// Detections in `frames` frames, linked into tracks between a source and a sink.
pub fn tracking(rng: &mut Rng, frames: usize, per_frame: usize) -> Instance {
    let count = frames * per_frame;
    let (source, sink) = (2 * count, 2 * count + 1);
    let mut arcs = vec![(source, sink, 0, count as i128, 0)];
    for seen in 0..count {
        arcs.extend([
            (source, seen, 0, 1, 1000),
            (seen, count + seen, 0, 1, rng.i128(-500..100)),
            (count + seen, sink, 0, 1, 1000),
        ]);
        let later = (seen + per_frame..count).zip([200, 1500, 3000]);
        arcs.extend(later.map(|(next, far)| (count + seen, next, 0, 1, rng.i128(0..far))));
    }
    let mut supply = vec![0; sink + 1];
    (supply[source], supply[sink]) = (count as i128, -(count as i128));
    Instance::new(&supply, &arcs)
}

/// Points that each join one of some clusters, whose sizes are bounded by arcs to a last vertex.
pub fn clustering(rng: &mut Rng, points: usize, clusters: usize) -> Instance {
    let centres: Vec<i128> = (0..clusters).map(|_| rng.i128(0..1000)).collect();
    let (sink, size) = (points + clusters, (points / clusters) as i128);
    let mut arcs: Vec<Arc> =
        (points..sink).map(|centre| (centre, sink, size / 2, size + 1, 0)).collect();
    for point in 0..points {
        let place = rng.i128(0..1000);
        arcs.extend(
            centres
                .iter()
                .zip(points..)
                .map(|(centre, to)| (point, to, 0, 1, (centre - place).pow(2))),
        );
    }
    let mut supply = vec![1; points];
    supply.resize(sink, 0);
    supply.push(-(points as i128));
    Instance::new(&supply, &arcs)
}
