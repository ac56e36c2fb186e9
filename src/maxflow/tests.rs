use super::*;
use crate::control::Engine;
use fastrand::Rng;
use std::collections::VecDeque;

struct Problem {
    graph: Graph,
    source: usize,
    sink: usize,
    capacity: Vec<i128>,
}

impl Problem {
    fn new(vertex_count: usize, source: usize, sink: usize) -> Self {
        Problem { graph: Graph::new(vertex_count), source, sink, capacity: Vec::new() }
    }

    fn add(&mut self, tail: usize, head: usize, capacity: i128) {
        self.graph.add_arc(tail, head);
        self.capacity.push(capacity);
    }

    fn run<R>(&self, method: impl FnOnce(&Network) -> R) -> R {
        let Problem { ref graph, source, sink, .. } = *self;
        method(&Network { graph, source, sink, capacity: &self.capacity.clone().into() })
    }

    /// With self-loops, parallel, opposite and empty arcs.
    fn random(rng: &mut Rng, most_vertices: usize, most_capacity: i128) -> Self {
        let count = rng.usize(2..=most_vertices);
        let source = rng.usize(..count);
        let mut problem = Problem::new(count, source, (source + rng.usize(1..count)) % count);
        for _ in 0..rng.usize(..6 * count) {
            let tail = if rng.u8(..10) == 0 { problem.source } else { rng.usize(..count) };
            let head = if rng.u8(..10) == 0 { problem.sink } else { rng.usize(..count) };
            problem.add(tail, head, rng.i128(0..=most_capacity));
            if rng.u8(..4) == 0 {
                problem.add(head, tail, most_capacity);
            }
        }
        problem
    }

    /// GLPK's flow: a fresh breadth-first search for each path, arcs by decreasing number.
    fn flows_by_rule(&self) -> Vec<i128> {
        let mut flows = vec![0; self.capacity.len()];
        loop {
            let mut reached_by = vec![None; self.graph.vertex_count];
            let mut queue = VecDeque::from([self.source]);
            while let Some(vertex) = queue.pop_front() {
                for (arc, (tail, head)) in self.graph.arcs().enumerate().rev() {
                    let along = (tail, head, 1, self.capacity[arc] - flows[arc]);
                    for (from, to, sign, room) in [along, (head, tail, -1, flows[arc])] {
                        if from == vertex
                            && room > 0
                            && to != self.source
                            && reached_by[to].is_none()
                        {
                            reached_by[to] = Some((from, arc, sign, room));
                            queue.push_back(to);
                        }
                    }
                }
            }
            let path = std::iter::successors(reached_by[self.sink], |step| reached_by[step.0]);
            let Some(amount) = path.clone().map(|step| step.3).min() else { return flows };
            path.for_each(|(_, arc, sign, _)| flows[arc] += sign * amount);
        }
    }

    /// Checks that `flow` is a flow, and its cut the set that the source reaches.
    fn certify(&self, flow: &Flow) {
        let count = self.graph.vertex_count;
        let flows = flow.flows.to_vec::<i128>().unwrap();
        assert_eq!(flows.len(), self.capacity.len());
        let mut surplus = vec![0; count];
        (surplus[self.source], surplus[self.sink]) = (flow.value, -flow.value);
        let mut open = vec![Vec::new(); count];
        for (arc, (tail, head)) in self.graph.arcs().enumerate() {
            assert!((0..=if tail == head { 0 } else { self.capacity[arc] }).contains(&flows[arc]));
            surplus[tail] -= flows[arc];
            surplus[head] += flows[arc];
            open[tail].extend((flows[arc] < self.capacity[arc]).then_some(head));
            open[head].extend((flows[arc] > 0).then_some(tail));
        }
        assert!(surplus.iter().all(|&amount| amount == 0), "the flow is not conserved");
        let mut reached = vec![false; count];
        let mut stack = vec![self.source];
        while let Some(vertex) = stack.pop() {
            if !std::mem::replace(&mut reached[vertex], true) {
                stack.extend(&open[vertex]);
            }
        }
        assert!(!reached[self.sink], "the flow is not maximum");
        assert!(reached == flow.source_side, "the cut is not the least");
    }
}

const CAPACITY_LIMITS: [i128; 6] = [1, 4, 1000, i32::MAX as i128, i64::MAX as i128, 1 << 105];

#[test]
fn classic_finds_the_flow_of_the_rule() {
    let mut rng = Rng::with_seed(1);
    for most in CAPACITY_LIMITS.repeat(300) {
        let problem = Problem::random(&mut rng, 16, most);
        let flow = problem.run(|network| solve(network, &mut Control::new(Engine::Auto))).unwrap();
        problem.certify(&flow);
        assert_eq!(flow.flows.to_vec::<i128>().unwrap(), problem.flows_by_rule());
    }
}
