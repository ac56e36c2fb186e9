use super::lists::build::InnerArcs;
use super::lists::pseudoflow::{self, FirstLabels};
use super::plan::Features;
use super::stream::ArrayStream;
use super::*;
use crate::base::engine::Engine;
use crate::base::graph::Graph;
use crate::base::plan::Method as _;
use crate::base::record::Record;
use crate::base::steering::Steering;
use crate::base::testing::{effort, has_cycle};
use fastrand::Rng;
use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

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

    /// A two-way grid with a terminal arc at each cell.
    fn picture(rng: &mut Rng, width: usize, height: usize, smoothing: i128) -> Self {
        let cells = width * height;
        let mut problem = Problem::new(cells + 2, cells, cells + 1);
        for cell in 0..cells {
            let right = (cell % width + 1 < width).then_some(cell + 1);
            for next in right.into_iter().chain((cell + width < cells).then_some(cell + width)) {
                problem.add(cell, next, rng.i128(0..=smoothing));
                problem.add(next, cell, rng.i128(0..=smoothing));
            }
            let (tail, head) = if rng.bool() { (cells, cell) } else { (cell, cells + 1) };
            problem.add(tail, head, rng.i128(0..40));
        }
        problem
    }

    /// Arcs of a few random offsets, some missing, parallel or unlimited, and terminals anywhere.
    fn lattice(rng: &mut Rng, most_capacity: i128) -> Self {
        let count = rng.usize(100..effort(200, 700));
        let source = rng.usize(..count);
        let mut problem = Problem::new(count, source, (source + rng.usize(1..count)) % count);
        for _ in 0..rng.usize(1..8) {
            let reach = [2, 20, 70, count / 2][rng.usize(..4)] as isize;
            let (offset, is_unlimited) = (rng.isize(-reach..=reach), rng.u8(..5) == 0);
            for tail in 0..count {
                let head = tail.wrapping_add_signed(offset);
                if head < count && rng.u8(..10) > 0 {
                    let least = if is_unlimited { most_capacity } else { 0 };
                    problem.add(tail, head, rng.i128(least..=most_capacity));
                }
            }
        }
        for _ in 0..[3, 30, count][rng.usize(..3)] {
            problem.add(problem.source, rng.usize(..count), rng.i128(0..=most_capacity));
            problem.add(rng.usize(..count), problem.sink, rng.i128(0..=most_capacity));
        }
        problem
    }

    /// Two-way rings of wide arcs, each joined to the next by narrow ones.
    fn rings(rng: &mut Rng, length: usize, count: usize) -> Self {
        let mut problem = Problem::new(length * count, 0, length * count - 1);
        for vertex in 0..length * count {
            let first = vertex / length * length;
            problem.add(vertex, first + (vertex + 1) % length, 100 * length as i128);
            problem.add(first + (vertex + 1) % length, vertex, 100 * length as i128);
            if first + length < length * count {
                problem.add(vertex, first + length + rng.usize(..length), rng.i128(1..100));
            }
        }
        problem
    }

    fn solve(&self, engine: Engine) -> Flow {
        let flow = self.run(|network| solve(network, &mut Control::new(engine))).unwrap();
        self.certify(&flow);
        flow
    }

    /// Layers of equal width, each vertex joined to three random ones of the next layer.
    fn layers(rng: &mut Rng, width: usize, depth: usize) -> Self {
        let count = width * depth;
        let mut problem = Problem::new(count + 2, count, count + 1);
        for vertex in 0..width {
            problem.add(count, vertex, 300);
            problem.add(count - 1 - vertex, count + 1, 300);
        }
        for tail in (0..count - width).flat_map(|tail| [tail; 3]) {
            problem.add(tail, (tail / width + 1) * width + rng.usize(..width), rng.i128(1..100));
        }
        problem
    }

    /// The same network with its vertices numbered at random.
    fn shuffled(&self, rng: &mut Rng) -> Self {
        let mut number = Vec::from_iter(0..self.graph.vertex_count);
        rng.shuffle(&mut number);
        let mut problem = Problem::new(number.len(), number[self.source], number[self.sink]);
        for ((tail, head), &capacity) in self.graph.arcs().zip(&self.capacity) {
            problem.add(number[tail], number[head], capacity);
        }
        problem
    }

    /// The methods that the fast engine runs.
    fn route(&self, steering: Steering) -> Vec<&'static str> {
        let (mut record, mut control) =
            (Record::default(), Control::new(Engine::Fast).steered(steering));
        control.record = Some(&mut record);
        self.certify(&self.run(|network| solve(network, &mut control)).unwrap());
        drop(control);
        record.methods().collect()
    }

    fn is_lattice(&self) -> bool {
        let control = &mut Control::new(Engine::Fast);
        let limits = features::lattice_limits(control).unwrap();
        let read = |network: &Network| {
            lattice::network::Lattice::read(
                &ArrayStream::new(network, &self.capacity),
                limits,
                control,
            )
        };
        self.run(read).unwrap().is_some()
    }

    /// Certifies the flow under every steering, and that it has no cycle. Says whether `T` was wide
    /// enough.
    fn check_methods<T: Int>(&self) -> bool {
        T::holds(self.capacity.iter().copied().fold(0, i128::max))
            && steerings().all(|steering| {
                let control = &mut Control::new(Engine::Fast).steered(steering);
                let flow = self.run(|network| fast::solve_arrays::<T>(network, control));
                let Some(flow) = flow.unwrap() else { return false };
                self.certify(&flow);
                let used = self
                    .graph
                    .arcs()
                    .enumerate()
                    .filter(|&(arc, _)| flow.flows.get::<i128>(arc) > 0);
                assert!(!has_cycle(self.graph.vertex_count, used.map(|(_, ends)| ends)));
                true
            })
    }

    /// GLPK's flow: a fresh breadth-first search for each path, arcs by falling tail and rising number.
    fn flows_by_rule(&self) -> Vec<i128> {
        let mut flows = vec![0; self.capacity.len()];
        let mut arcs = Vec::from_iter(self.graph.arcs().enumerate());
        arcs.sort_by_key(|&(_, (tail, _))| std::cmp::Reverse(tail));
        loop {
            let mut reached_by = vec![None; self.graph.vertex_count];
            let mut queue = VecDeque::from([self.source]);
            while let Some(vertex) = queue.pop_front() {
                for &(arc, (tail, head)) in &arcs {
                    let along = (tail, head, 1, self.capacity[arc] - flows[arc]);
                    for (from, to, sign, residual) in [along, (head, tail, -1, flows[arc])] {
                        if from == vertex
                            && residual > 0
                            && to != self.source
                            && reached_by[to].is_none()
                        {
                            reached_by[to] = Some((from, arc, sign, residual));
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

fn forcing(names: &[&'static str]) -> Steering {
    Steering { first: names.to_vec(), left_out: Vec::new() }
}

fn without(names: &[&'static str]) -> Steering {
    Steering { first: Vec::new(), left_out: names.to_vec() }
}

/// The usual plan, each method forced and left out, and all of them forced and left out.
fn steerings() -> impl Iterator<Item = Steering> {
    let names = Vec::from_iter(Method::catalogue().map(|method| method.name));
    // The last two run methods for lists on a copy of a lattice.
    let several = [
        Steering::default(),
        without(&names),
        forcing(&names),
        forcing(&["greedy", "lattice"]),
        forcing(&["pseudoflow", "lattice"]),
    ];
    names.into_iter().flat_map(|name| [forcing(&[name]), without(&[name])]).chain(several)
}

const CAPACITY_LIMITS: [i128; 6] = [1, 4, 1000, i32::MAX as i128, i64::MAX as i128, 1 << 105];

#[test]
fn classic_finds_the_flow_of_the_rule() {
    let mut rng = Rng::with_seed(1);
    for most in CAPACITY_LIMITS.repeat(effort(40, 1000)) {
        let problem = Problem::random(&mut rng, 16, most);
        let flow = problem.solve(Engine::Auto);
        assert_eq!(flow.flows.to_vec::<i128>().unwrap(), problem.flows_by_rule());
    }
}

#[test]
fn each_kind_of_network_takes_its_route() {
    let rng = &mut Rng::with_seed(11);
    let picture = Problem::picture(rng, 30, 30, 20);
    let (deep, shallow) = (Problem::layers(rng, 20, 60), Problem::layers(rng, 20, 20));
    let rings = Problem::rings(rng, 30, 30);
    let usual = Steering::default;
    for (problem, steering, expected) in [
        (&picture, usual(), "lattice"),
        (&picture.shuffled(rng), usual(), "greedy push-relabel"),
        (&shallow.shuffled(rng), usual(), "greedy push-relabel"),
        (&deep.shuffled(rng), usual(), "pseudoflow"),
        (&rings, usual(), "greedy push-relabel pseudoflow"),
        (&picture, without(&["lattice"]), "greedy push-relabel"),
        (&picture, forcing(&["greedy"]), "greedy push-relabel"),
        (&picture, forcing(&["pseudoflow"]), "pseudoflow"),
        (&rings, forcing(&["push-relabel"]), "push-relabel"),
        (&deep.shuffled(rng), forcing(&["lattice"]), "lattice pseudoflow"),
    ] {
        assert_eq!(problem.route(steering).join(" "), expected);
    }
}

#[test]
fn the_plan_follows_the_excesses_and_their_distance() {
    let lists = |steps| format!("greedy, push-relabel (for {steps} steps), pseudoflow");
    let lattice = |steps| format!("lattice (for {steps} steps), pseudoflow");
    for (is_lattice, excesses, distance, expected, has_exact_labels) in [
        (false, 5000, None, lists(8_000_000), true),
        (false, 100, Some(10), lists(8_000_000), true),
        (false, 4, Some(10), lists(320_000), false),
        (false, 4, Some(100), lists(320_000), true),
        (false, 100, Some(100), "pseudoflow".into(), true),
        (true, 100, Some(100), lattice(8_000_000), true),
        (true, 4, Some(10), lattice(8_000_000), true),
        (true, 4, Some(100), lattice(320_000), true),
        (true, 50, Some(200), "pseudoflow".into(), true),
    ] {
        let features =
            Features { vertices: 10_000, residual_arcs: 40_000, is_lattice, excesses, distance };
        assert_eq!(plan::plan(&features).to_string(), expected, "{features:?}");
        assert_eq!(features.hands_over_exact_labels(), has_exact_labels, "{features:?}");
        assert_eq!(features.has_stalled(&[100, 99, 98, 97]), !is_lattice);
        assert!(!features.has_stalled(&[100, 99, 98, 80]) && !features.has_stalled(&[5000; 39]));
        assert!(features.has_stalled(&[5000; 40]));
    }
}

#[test]
fn pseudoflow_is_right_however_often_it_relabels_globally() {
    let mut rng = Rng::with_seed(12);
    for _ in 0..effort(60, 3000) {
        let problem = Problem::random(&mut rng, 40, 20);
        let control = &mut Control::new(Engine::Fast);
        let read = |network: &Network| {
            InnerArcs::read(&ArrayStream::new(network, &problem.capacity), control)
        };
        let (_, mut lists, terminals) = problem.run(read).unwrap();
        lists.excess = terminals.excesses().collect();
        pseudoflow::run(&mut lists, FirstLabels::Simple, 0, control).unwrap();
        assert_eq!(terminals.value(&lists.excess), problem.solve(Engine::Classic).value);
    }
}

#[test]
fn fast_methods_are_right_at_every_width() {
    let mut rng = Rng::with_seed(2);
    for most in CAPACITY_LIMITS.repeat(effort(10, 1000)) {
        let problem = Problem::random(&mut rng, 40, most);
        assert!(problem.check_methods::<i32>() || most > 1000);
        assert!(problem.check_methods::<i64>() || most > i32::MAX.into());
        assert!(problem.check_methods::<i128>());
        assert_eq!(problem.solve(Engine::Fast).value, problem.solve(Engine::Classic).value);
    }
}

#[test]
fn fast_methods_are_right_on_grids_layers_and_rings() {
    let mut rng = Rng::with_seed(3);
    for _ in 0..effort(2, 200) {
        let (width, height, smoothing) =
            (rng.usize(1..effort(16, 40)), rng.usize(1..40), rng.i128(1..200));
        let (length, count) = (rng.usize(2..effort(60, 400)), rng.usize(1..6));
        let picture = Problem::picture(&mut rng, width, height, smoothing);
        let layers = Problem::layers(&mut rng, width, height);
        for problem in [picture, layers, Problem::rings(&mut rng, length, count)] {
            assert!(problem.check_methods::<i32>());
            problem.solve(Engine::Fast);
        }
    }
}

#[test]
fn fast_methods_are_right_on_lattices() {
    let mut rng = Rng::with_seed(7);
    let (mut lattices, rounds) = (0, effort(1, 100));
    for most in CAPACITY_LIMITS.repeat(rounds) {
        let problem = Problem::lattice(&mut rng, most);
        lattices += usize::from(problem.is_lattice());
        assert!(
            problem.check_methods::<i32>()
                || problem.check_methods::<i64>()
                || problem.check_methods::<i128>()
        );
    }
    assert!(lattices >= 3 * rounds);
}

#[test]
fn a_picture_of_many_tiles_is_a_lattice_and_rings_are_not() {
    let mut rng = Rng::with_seed(4);
    let picture = Problem::picture(&mut rng, 80, 60, effort(8, 60));
    assert!(picture.is_lattice());
    picture.solve(Engine::Fast);
    assert!(!Problem::rings(&mut rng, 30, 30).is_lattice());
}

#[test]
fn a_direction_with_one_arc_is_not_lost() {
    for head in [37, 401, 777, 1500] {
        let mut problem = Problem::picture(&mut Rng::with_seed(9), 40, 40, 3);
        for (tail, head) in [(1600, 2), (2, head), (head, 1601)] {
            problem.add(tail, head, 10_000);
        }
        assert!(problem.is_lattice());
        assert!(problem.solve(Engine::Fast).value > 10_000);
    }
}

#[test]
fn a_large_total_needs_no_wider_type_while_each_vertex_takes_little() {
    let mut problem = Problem::picture(&mut Rng::with_seed(10), 16, 16, 30);
    problem.capacity.iter_mut().for_each(|capacity| *capacity <<= 22);
    assert!(problem.solve(Engine::Fast).value > i32::MAX.into());
    assert!(problem.check_methods::<i32>());
}

#[test]
fn unlimited_arcs_need_no_wider_type() {
    let mut problem = Problem::picture(&mut Rng::with_seed(8), 20, 20, 30);
    for ((tail, head), capacity) in problem.graph.arcs().zip(&mut problem.capacity) {
        let is_seed = (tail == 400 && head < 40) || (head == 401 && tail >= 360);
        let is_rigid = (100..300).contains(&tail) && head == tail - 20;
        if is_seed || is_rigid {
            *capacity = i32::MAX.into();
        }
    }
    assert!(problem.check_methods::<i32>());
}

#[test]
fn the_value_may_exceed_the_width_of_the_capacities() {
    let mut problem = Problem::new(4, 0, 3);
    for (tail, head) in [(0, 1), (1, 2), (2, 1), (2, 3), (0, 3), (3, 0), (1, 1)].repeat(3) {
        problem.add(tail, head, i32::MAX.into());
    }
    let capacity = &vec![i32::MAX; problem.capacity.len()].into();
    for engine in [Engine::Classic, Engine::Fast] {
        let network = Network { graph: &problem.graph, source: 0, sink: 3, capacity };
        let flow = solve(&network, &mut Control::new(engine)).unwrap();
        problem.certify(&flow);
        assert_eq!(flow.value, 6 * i128::from(i32::MAX));
    }
}

#[test]
fn a_long_path_needs_little_stack() {
    let count = effort(20_000, 200_000);
    let mut problem = Problem::new(count, 0, count - 1);
    (1..count).for_each(|head| problem.add(head - 1, head, (count - head + 1) as i128));
    let values = move || [Engine::Classic, Engine::Fast].map(|engine| problem.solve(engine).value);
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(values).unwrap();
    assert_eq!(thread.join().unwrap(), [2, 2]);
}

#[test]
fn a_limit_or_an_observer_stops_the_engines() {
    let problem = Problem::picture(&mut Rng::with_seed(5), 40, 40, 30);
    let halt = |control: &mut Control| problem.run(|network| solve(network, control)).err();
    for engine in [Engine::Classic, Engine::Fast] {
        let mut timed = Control::watched(engine, Instant::now(), Some(Duration::ZERO), None);
        assert_eq!(halt(&mut timed), Some(Halt::TimeLimit));
        let stop = &mut |_| ControlFlow::Break(());
        let mut observed = Control::watched(engine, Instant::now(), None, Some(stop));
        assert_eq!(halt(&mut observed), Some(Halt::Stopped));
    }
}

#[test]
fn each_fast_method_counts_its_steps() {
    let problem = Problem::picture(&mut Rng::with_seed(6), 40, 40, 200);
    for steering in steerings() {
        let control = &mut Control::new(Engine::Fast).steered(steering);
        // Enough to build the residual network and to store the flows, but not to find them.
        let budget = 6 * problem.capacity.len() as u64;
        let solve = |control: &mut Control| problem.run(|n| fast::solve(n, control));
        assert!(control.within_budget(budget, solve).unwrap().is_none());
    }
}
