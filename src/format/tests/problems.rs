//! The typed problems, written and read again.

use crate::api::{Assignment, MaxClique, MaxFlow, MinCostFlow};
use crate::format::Problem;
use std::io;

fn again(write: impl FnOnce(&mut Vec<u8>) -> io::Result<()>) -> Problem {
    let mut file = Vec::new();
    write(&mut file).unwrap();
    Problem::read_dimacs(&file[..], |_, _| {}).unwrap()
}

#[test]
fn each_kind_reads_back_as_itself() {
    let mut flow = MinCostFlow::new(3);
    flow.set_supply(2, -0.1);
    flow.add_arc(1, 2, f64::NEG_INFINITY..=-3.0, f64::INFINITY);
    flow.add_arc(0, 2, f64::MIN..=f64::MAX, 1.0 / 3.0);
    flow.add_arc(0, 2, 1.0..=f64::INFINITY, -2.0);
    assert_eq!(again(|file| flow.write_dimacs(file)), Problem::MinCostFlow(flow));

    let mut flow = MaxFlow::new(3, 2, 1);
    flow.add_arc(2, 0, 1e300);
    assert_eq!(again(|file| flow.write_dimacs(file)), Problem::MaxFlow(flow));

    let mut pairs = Assignment::new(2, 1);
    pairs.add_arc(1, 2, -7.5);
    assert_eq!(again(|file| pairs.write_dimacs(file)), Problem::Assignment(pairs));

    let mut clique = MaxClique::new(3);
    clique.set_weight(1, 0.0);
    clique.add_edge(2, 0);
    assert_eq!(again(|file| clique.write_dimacs(file)), Problem::MaxClique(clique));
}

#[test]
fn what_would_not_read_back_is_not_written() {
    for (supply, bounds, text) in [
        (f64::NAN, 0.0..=1.0, "nan as the value of vertex 1"),
        (0.0, -1.0..=1.0, "-1 as the lower bound of arc flow (arc number 0)"),
    ] {
        let (mut flow, mut file) = (MinCostFlow::new(2), Vec::new());
        flow.set_supply(1, supply);
        flow.add_arc(0, 1, bounds, 0.0);
        let error = flow.write_dimacs(&mut file).unwrap_err();
        assert!(error.to_string().ends_with(text) && file.is_empty(), "{error}");
    }
}
