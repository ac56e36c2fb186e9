use super::instance::{Instance, gridgen, klingman_parameters, netgen, rmfgen};
use super::ranked_set::RankedSet;
use super::*;

fn code(outcome: Result<Instance, Refusal>) -> i32 {
    match outcome {
        Ok(_) => 0,
        Err(Refusal::Parameters { code, .. }) => code,
        Err(Refusal::OutOfMemory) => panic!("out of memory"),
    }
}

/// The expected values are FNV-1a hashes of what GLPK 4.65 prints.
#[test]
fn printed_forms_are_those_of_glpk() {
    #[track_caller]
    fn check(outcome: Result<Instance, Refusal>, expected: u64) {
        let mut hash = 0xcbf29ce484222325;
        outcome.unwrap().print(&mut |line| {
            assert_eq!(line.find('\n'), Some(line.len() - 1));
            for byte in line.bytes() {
                hash = (hash ^ u64::from(byte)).wrapping_mul(0x100000001b3);
            }
        });
        assert_eq!(hash, expected);
    }
    check(netgen(&[12345678, 1, 10, 5, 5, 18, 1, 20, 5, 0, 0, 0, 50, 1, 4]), 0xea7331242effb497);
    check(
        netgen(&[23456789, 2, 10, 4, 6, 20, 1, 50, 100, 0, 0, 30, 60, 5, 40]),
        0xfb77a7e796f812b5,
    );
    check(
        netgen(&[34567890, 3, 12, 2, 3, 30, -5, 30, 200, 1, 2, 25, 70, 10, 80]),
        0x4b5ae757158e03c5,
    );
    check(netgen(&[45678901, 4, 10, 2, 2, 100, 1, 9, 3, 0, 1, 0, 50, 1, 9]), 0xbd157ee0224cbc63);
    check(gridgen(&[0, 123, 12, 4, 2, 2, 3, 100, 1, 1, 100, 1, 1, 50]), 0x3d8f76f55cd5a6b2);
    check(gridgen(&[1, 4567, 12, 3, 2, 3, 4, 60, 1, -20, 20, 1, 0, 30]), 0xabf040ca93e50492);
    check(gridgen(&[0, 89, 10, 5, 1, 2, 3, 40, 2, 1500, 0, 1, 8, 99]), 0x54921578388c9404);
    check(gridgen(&[0, 1011, 12, 4, 3, 1, 2, 25, 1, 1, 9, 2, 2550, 0]), 0x9e0d7d5a101f0caf);
    check(rmfgen(&[1, 1, 3, 1, 9]), 0x18ca538d35a28f55);
    check(rmfgen(&[123, 2, 2, 1, 10]), 0x76f505a6ac2866e6);
    check(rmfgen(&[4567, 2, 4, 5, 5]), 0x4f206c2340b3f8a2);
    check(rmfgen(&[2147483647, 3, 3, 0, 100]), 0x4c1013142b737cf6);
}

#[test]
fn standard_problems_have_the_published_sizes() {
    for (problem, arcs) in [(101, 25336), (106, 12870), (150, 25000)] {
        let instance = netgen(&klingman_parameters(problem).unwrap()).unwrap();
        assert_eq!(instance.network.graph.arc_count(), arcs);
        assert_eq!(instance.network.supply.iter().sum::<f64>(), 0.0);
    }
    assert_eq!(klingman_parameters(100), None);
    assert_eq!(klingman_parameters(151), None);
}

#[test]
fn parameters_on_which_glpk_fails_are_refused() {
    let max = i32::MAX;
    assert_eq!(code(netgen(&[1, 1, 10, 2, 2, 30, 1, 9, 2, 0, 0, 0, 0, 1, 9])), 11);
    assert_eq!(code(netgen(&[1, 1, 10, 0, 2, 30, 1, 9, 9, 0, 0, 0, 0, 1, 9])), 11);
    assert_eq!(code(netgen(&[1, 1, 10, max, max, 30, 1, 9, 9, 0, 0, 0, 0, 1, 9])), 2);
    assert_eq!(code(netgen(&[max, 1, 10, 2, 2, 50, 1, 9, 9, 0, 0, 0, 0, 1, 9])), 11);
    assert_eq!(code(netgen(&[1, 1, 100_000, 2, 2, max, 1, 9, 9, 0, 0, 0, 0, 1, 9])), 11);
    for seed in [1 << 30, 868_985_321] {
        assert_eq!(code(gridgen(&[0, seed, 12, 4, 2, 2, 3, 100, 1, 1, 9, 1, 1, 9])), 12);
    }
    assert_eq!(code(gridgen(&[0, 1, 12, 4, 2, 2, 3, 0, 1, 1, 9, 1, 1, 9])), 12);
    assert_eq!(code(gridgen(&[0, 1, 12, 25, 2, 2, 3, 100, 1, 1, 9, 1, 1, 9])), 12);
    assert_eq!(code(gridgen(&[0, 1, 12, 4, 2, 2, 3, 100, 2, 1, 0, 1, max, max])), 12);
    assert_eq!(code(rmfgen(&[14, 13, 44, 1, 100])), 2);
    assert_eq!(code(rmfgen(&[1, 1000, 101, 1, 100])), 2);
}

#[test]
fn any_small_parameters_give_a_balanced_network_or_a_refusal() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut built = 0;
    for _ in 0..3000 {
        let (seed, nodes, supply) = (rng.i32(1..), rng.i32(10..16), rng.i32(0..40));
        let (sources, sinks, arcs) = (rng.i32(0..9), rng.i32(0..9), rng.i32(0..150));
        let (entered, exited) = (rng.i32(0..=sources), rng.i32(0..=sinks));
        let (two_way, width, law) = (rng.i32(0..2), rng.i32(1..35), rng.i32(1..3));
        for instance in [
            netgen(&[
                seed, 1, nodes, sources, sinks, arcs, 1, 9, supply, entered, exited, 9, 9, 1, 9,
            ]),
            gridgen(&[two_way, seed, nodes, width, sources, sinks, 4, supply, law, 1, 9, 1, 1, 9]),
        ]
        .into_iter()
        .flatten()
        {
            let graph = &instance.network.graph;
            assert!(graph.arcs().all(|(tail, head)| tail != head && head < graph.vertex_count()));
            assert_eq!(instance.network.supply.iter().sum::<f64>(), 0.0);
            built += 1;
        }
    }
    assert!(built > 3000);
}

#[test]
fn named_parameters_give_the_networks_of_the_numbered_ones() {
    let same = |problem: crate::api::MinCostFlow, instance: Instance| {
        assert_eq!(
            (problem.graph, problem.supply),
            (instance.network.graph, instance.network.supply)
        );
        assert!(problem.cost.iter().map(|&cost| cost as i64).eq(instance.network.cost));
        assert!(
            problem.capacity.iter().map(|&capacity| capacity as i64).eq(instance.network.capacity)
        );
    };
    let named = Netgen::klingman(126).unwrap();
    same(named.generate().unwrap(), netgen(&klingman_parameters(126).unwrap()).unwrap());
    let named = Gridgen { two_way: true, seed: 9, sinks: 3, ..Gridgen::new(50) };
    let numbered = gridgen(&[1, 9, 50, 7, 1, 3, 8, 250, 1, 1, 1000, 1, 1, 500]);
    same(named.generate().unwrap(), numbered.unwrap());
    let numbered = gridgen(&[1, 9, 50, 7, 1, 3, 8, 250, 2, 50050, 0, 2, 25050, 0]);
    same(Gridgen { exponential: true, ..named }.generate().unwrap(), numbered.unwrap());
    let problem = Rmfgen::new(3, 4).generate().unwrap();
    assert_eq!(
        (problem.graph, problem.sink),
        (rmfgen(&[1, 3, 4, 1, 1000]).unwrap().network.graph, 35)
    );
}

#[test]
fn defaults_suit_every_size_and_refusals_use_the_names() {
    for nodes in (10..40).chain([199, 200, 1001]) {
        Netgen::new(nodes).generate().unwrap().solve().unwrap();
        Gridgen::new(nodes).generate().unwrap().solve().unwrap();
    }
    let error = Netgen { sinks: 100, ..Netgen::new(100) }.generate().unwrap_err();
    assert_eq!(
        error.to_string(),
        "sources and sinks must not be negative or sum to more than nodes"
    );
    let error = Gridgen { max_cost: 0, ..Gridgen::new(100) }.generate().unwrap_err();
    assert_eq!(error.to_string(), "min_cost must not exceed max_cost");
    assert!(Rmfgen::new(1, 1).generate().is_err() && Gridgen::new(i32::MIN).generate().is_err());
}

#[test]
fn subtractive_stream_starts_as_knuth_says() {
    assert_eq!(rmfgen::Stream::new((1 << 31) - 314_159).output(), 119_318_998);
}

#[test]
fn ranked_set_agrees_with_a_list() {
    let mut rng = fastrand::Rng::with_seed(1);
    for len in 1..70 {
        let (mut set, mut list) = (RankedSet::full(len).unwrap(), Vec::from_iter(0..len));
        while !list.is_empty() {
            let place = rng.usize(..list.len());
            assert_eq!(set.pick(place as i64 + 1), list[place]);
            set.restore(list[place]);
            set.remove(list.remove(rng.usize(..list.len())));
        }
    }
}
