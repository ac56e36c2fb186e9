//! The vector kernels against scalar references.

use super::dijkstra::promising;
use super::pricing::{LANES, Pricing};
use super::thread::Thread;
use super::tree::NonTreeArc;
use crate::base::integer::Int;
use fastrand::Rng;
use fearless_simd::{Level, dispatch};

fn values<C: Int>(rng: &mut Rng, count: usize, range: std::ops::Range<i32>) -> Vec<C> {
    (0..count).map(|_| C::from(rng.i32(range.clone()))).collect()
}

fn pricing_matches<C: Int>(level: Level) {
    let mut rng = Rng::with_seed(1);
    let mut pricing = Pricing::<i32, C>::new(level);
    for (cost, residual_arc) in values(&mut rng, 500, -2..40).into_iter().zip(0..) {
        let (from, to) = (rng.u32(1..50), rng.u32(1..50));
        pricing.insert(NonTreeArc { from, to, cost, capacity: 1, residual_arc }).unwrap();
    }
    let mut residual_arcs: Vec<u32> = pricing.arcs().map(|arc| arc.residual_arc).collect();
    residual_arcs.sort();
    assert!(residual_arcs.into_iter().eq(0..500));

    let (chunk_count, block) = (500usize.div_ceil(LANES), 11);
    let (mut leaders, mut cursor): ([usize; LANES], _) = (std::array::from_fn(|lane| lane), 0);
    for _ in 0..200 {
        pricing.glances = 1 << 20;
        let potentials: Vec<C> = values(&mut rng, 50, 0..20);
        let reduced = |slot: usize| match slot < 500 {
            true => pricing.get(slot).reduced_cost(&potentials).min(C::ZERO),
            false => C::ZERO,
        };
        for slot in
            (cursor..cursor + block).flat_map(|chunk| (chunk % chunk_count * LANES..).take(LANES))
        {
            if reduced(slot) < reduced(leaders[slot % LANES]) {
                leaders[slot % LANES] = slot;
            }
        }
        cursor = (cursor + block) % chunk_count;
        let expected = leaders.into_iter().min_by_key(|&slot| reduced(slot));
        assert_eq!(pricing.find_entering(&potentials, block), expected);
    }
}

fn row_scan_matches<C: Int>(level: Level) {
    let mut rng = Rng::with_seed(2);
    for round in 0..2000 {
        let (potentials, labels) = (values::<C>(&mut rng, 40, -1..30), values(&mut rng, 40, 0..20));
        let (first, len) = (rng.u32(..=24), rng.usize(1..2 * LANES).min(LANES));
        let mut heads: Vec<u32> = (first..).take(len).collect();
        if round % 2 == 0 {
            heads[rng.usize(..len)] = rng.u32(..40);
        }
        let costs = values::<C>(&mut rng, len, -5..20);
        let (potential, cutoff) = (C::from(rng.i32(0..10)), C::from(rng.i32(-8..=0)));
        let found = dispatch!(level, _ => promising(&heads, &costs, potential, cutoff, &potentials, &labels));
        let expected = heads.iter().zip(costs).rev().fold(0, |bits, (&head, cost)| {
            let (label, head) = (potential + cost, head as usize);
            bits << 1 | u32::from(label < labels[head] || label - potentials[head] < cutoff)
        });
        assert_eq!(found, expected);
    }
}

fn shift_matches<C: Int>(level: Level) {
    let mut rng = Rng::with_seed(3);
    for count in 2..200 {
        let mut order: Vec<u32> = (0..count).collect();
        for _ in 0..rng.usize(..6) {
            let stretch = &mut order[rng.usize(..count as usize)..];
            stretch.rotate_left(rng.usize(..stretch.len()));
        }
        let mut thread = Thread::new(count as usize).unwrap();
        thread.straighten(count);
        (0..order.len())
            .for_each(|place| thread.connect(order[place], order[(place + 1) % order.len()]));
        let stretch: Vec<u32> = order
            .iter()
            .copied()
            .cycle()
            .skip(rng.usize(..order.len()))
            .take(rng.usize(1..=order.len()))
            .collect();
        let mut potentials = vec![C::ZERO; order.len()];
        let (first, last) = (stretch[0], stretch[stretch.len() - 1]);
        let (nodes, _) =
            dispatch!(level, _ => thread.shift_runs(first, last, &mut potentials, C::from(3)));
        assert_eq!(
            [nodes, thread.shift_nodes(first, last, &mut potentials, C::from(-2))],
            [stretch.len(); 2]
        );
        assert!(
            (0..count)
                .all(|node| potentials[node as usize] == C::from(stretch.contains(&node).into()))
        );
    }
}

#[test]
fn kernels_match_scalar_code_on_the_best_and_the_plainest_instructions() {
    for level in [Level::new(), Level::baseline()] {
        pricing_matches::<i32>(level);
        pricing_matches::<i64>(level);
        pricing_matches::<i128>(level);
        shift_matches::<i32>(level);
        shift_matches::<i64>(level);
        row_scan_matches::<i32>(level);
        row_scan_matches::<i64>(level);
        row_scan_matches::<i128>(level);
    }
}
