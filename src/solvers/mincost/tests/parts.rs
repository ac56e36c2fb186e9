//! The heap, the quantiles and the potentials, each against a plain version.

use crate::base::integer::Int;
use crate::solvers::mincost::potentials::close_gaps;
use crate::solvers::mincost::radix_heap::RadixHeap;
use crate::solvers::mincost::sample;

fn heap_gives_the_least_keys<K: Int>(key_bits: u32, ignored_bits: u32) {
    let mut rng = fastrand::Rng::with_seed(key_bits.into());
    let mut heap = RadixHeap::<K>::new().unwrap();
    heap.reset(ignored_bits);
    let (mut keys, mut waiting) = (vec![K::MAX; 2000], vec![false; 2000]);
    let (mut floor, mut batch) = (K::ZERO, Vec::new());
    for round in 0.. {
        for _ in 0..if round < 300 { 8 } else { 0 } {
            let (vertex, bits) = (rng.usize(..keys.len()), rng.u32(..key_bits));
            let key = floor + K::narrow(rng.i128(0..1 << bits));
            if key < keys[vertex] {
                (keys[vertex], waiting[vertex]) = (key, true);
                heap.push(key, vertex as u32).unwrap();
            }
        }
        let least = (0..keys.len()).filter(|&v| waiting[v]).map(|v| keys[v] >> ignored_bits).min();
        if !heap.pop_batch(&keys, &mut batch).unwrap() {
            return assert_eq!(least, None);
        }
        for &(key, vertex) in &batch {
            assert_eq!((key, Some(key >> ignored_bits)), (keys[vertex as usize], least));
            assert!(std::mem::take(&mut waiting[vertex as usize]));
            floor = key;
        }
    }
}

#[test]
fn the_heap_gives_the_least_keys() {
    heap_gives_the_least_keys::<i32>(22, 0);
    heap_gives_the_least_keys::<i32>(16, 5);
    heap_gives_the_least_keys::<i64>(54, 3);
    heap_gives_the_least_keys::<i128>(118, 0);
}

#[test]
fn closing_gaps_keeps_the_sign_of_every_reduced_cost() {
    let mut rng = fastrand::Rng::with_seed(2);
    for _ in 0..200 {
        let old: Vec<i64> = (0..12).map(|_| rng.i64(-60..60)).collect();
        let mut new = old.clone();
        close_gaps(&mut new, 4).unwrap();
        assert!(new.iter().all(|potential| (0..12 * 5).contains(potential)));
        for (tail, head, cost) in (0..144 * 9).map(|i| (i % 12, i / 12 % 12, i as i64 / 144 - 4)) {
            let sign = |potentials: &[i64]| (cost + potentials[tail] - potentials[head]).signum();
            assert_eq!(sign(&old), sign(&new));
        }
    }
}

#[test]
fn quantiles_are_close_even_on_periodic_values() {
    let value = |index: usize| (index % 1024) as i32;
    assert!((230..280).contains(&sample::of_rank(1 << 20, 1 << 18, value).unwrap()));
    assert!((230..280).contains(&sample::typical(1 << 20, |index| value(index) - 512).unwrap()));
    assert_eq!(sample::of_rank(5, 5, value), None);
    assert_eq!(sample::typical(5, |_| 0), None);
}
