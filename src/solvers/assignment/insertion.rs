//! Assignment by inserting the pairs of any matching one by one, keeping those inserted optimal.
//!
//! It wins on long, thin graphs whose duals must climb from one end to the other, which takes an
//! auction very long, and on a matching that is nearly optimal already. The pairs are inserted in
//! breadth-first order, and the work does not depend on the size of the costs.
//!
//! Each inserted vertex has a dual. Between inserted vertices no reduced cost is negative, and
//! those of matched arcs are 0. If the duals of a new pair cannot be chosen so, it is rematched
//! along a shortest alternating path, which is searched for from both ends with equal effort. A
//! search from one end alone would leave reduced costs of 0 on its whole tree, and the next search
//! would have to cross that tree again. Searches from the two sides move the duals in opposite
//! directions, which undoes this, and so they stay near the new pair.
//!
//! Pohl, "Bi-directional search", 1971; Toroslu and Üçoluk, "Incremental assignment problem", 2007.

use super::breadth_first;
use super::failure::{Failure, check_width, infinity};
use super::problem::{ArcProblem, Assigned};
use crate::base::control::{Control, Halt};
use crate::base::graph::{Graph, NONE};
use crate::base::integer::{Column, Int};
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::matching::{self, neighbours::Neighbours};
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;

/// The work of taking a vertex from the heap, in looks at an arc.
const HEAP_STEPS: usize = 16;

/// A matching to improve. Each dual stays as near to 0 as it can, so that costs which are reduced
/// costs already get small duals.
pub(super) struct Instance<'a> {
    pub graph: &'a Graph,
    pub is_left: &'a [bool],
    pub cost: &'a Column,
    /// The cost of leaving a vertex unmatched, if that is allowed. It is an upper bound on the
    /// vertex's dual.
    pub penalty: &'a dyn Fn(usize) -> Option<i128>,
    /// The arcs of a matching that covers the vertices without a penalty.
    pub start: &'a [u32],
}

/// Solves a problem from scratch, starting with any largest matching.
pub(super) fn solve(problem: &ArcProblem, control: &mut Control) -> Result<Assigned, Halt> {
    let ArcProblem { graph, is_left, cost, cover, wants_duals } = *problem;
    let start = &matching::solve_fast(graph, control)?;
    if !problem.is_covered_by(start.len()) {
        return Ok(Assigned::INFEASIBLE);
    }
    let penalty = &|vertex: usize| (!cover.includes(is_left[vertex])).then_some(0);
    let (arcs, duals) = improve(&Instance { graph, is_left, cost, penalty, start }, control)?;
    Ok(Assigned::optimal(arcs, wants_duals.then_some(duals)))
}

/// The arcs of an optimal matching in increasing order, and the duals that prove it.
pub(super) fn improve(
    instance: &Instance,
    control: &mut Control,
) -> Result<(Vec<usize>, Column), Halt> {
    let largest = instance.cost.max_magnitude();
    let mut outcome = if i32::holds(largest) {
        solve_as::<i32, i64>(instance, control)
    } else if largest < (infinity::<i64>() >> 2).into() {
        solve_as::<i64, i64>(instance, control)
    } else {
        Err(Failure::Overflow)
    };
    if matches!(outcome, Err(Failure::Overflow)) {
        outcome = solve_as::<i128, i128>(instance, control);
    }
    // 128 bits suffice. An insertion widens the range of the duals by at most the cost of one path,
    // so all of them together by less than `largest * vertices^2`. `COST_BITS` keeps that below
    // 2^118, and `check_width` allows 2^123.
    outcome.map_err(|failure| match failure {
        Failure::Halted(halt) => halt,
        _ => unreachable!("the duals fit 128 bits"),
    })
}

fn solve_as<C: Int, T: Int>(
    instance: &Instance,
    control: &mut Control,
) -> Result<(Vec<usize>, Column), Failure> {
    let (graph, costs) = (instance.graph, instance.cost.view::<C>()?);
    let count = graph.vertex_count();
    let searches = [
        Dijkstra::new(Neighbours::new(count, &graph.tails, &graph.heads, &costs, control)?),
        Dijkstra::new(Neighbours::new(count, &graph.heads, &graph.tails, &costs, control)?),
    ];
    let neighbours = |vertex| searches.each_ref().map(|search| search.arcs.of(vertex));
    let order = breadth_first::order(count, neighbours, control)?;
    let penalties = (0..count).map(|vertex| {
        (instance.penalty)(vertex)
            .map_or(infinity(), |penalty| T::narrow(penalty.min(infinity::<T>().into())))
    });
    let mut method = Insertion {
        duals: memory::filled(count, not_inserted::<T>())?,
        penalties: memory::collect(penalties)?,
        vertices: memory::filled(count, Vertex { distance: infinity(), mate: NONE, via: NONE })?,
        searches,
        joining: Path::NONE,
    };
    for &arc in instance.start {
        method.link(graph.tails[arc as usize], graph.heads[arc as usize]);
    }
    for vertex in order {
        if method.duals[vertex as usize] == not_inserted() {
            let mut roots = [vertex, method.vertices[vertex as usize].mate];
            roots.rotate_left(usize::from(!instance.is_left[vertex as usize]));
            method.insert(roots, control)?;
        }
    }
    debug_assert!(
        method.duals.iter().zip(&method.penalties).all(|(dual, penalty)| dual <= penalty)
    );
    let Insertion { duals, mut vertices, .. } = method;
    let mut arcs = memory::with_capacity(count / 2)?;
    for (((tail, head), cost), arc) in graph.arcs().zip(&*costs).zip(0..) {
        control.go_on(1)?;
        debug_assert!(cost.cast::<T>() >= duals[tail] + duals[head], "a reduced cost is negative");
        if vertices[tail].mate == head as u32 && cost.cast::<T>() == duals[tail] + duals[head] {
            vertices[tail].mate = NONE;
            arcs.push(arc);
        }
    }
    Ok((arcs, duals.into()))
}

/// The dual of a vertex that is yet to be inserted. It makes the reduced costs of the vertex's arcs
/// exceed `infinity()`, so that searches pass over them without a test.
fn not_inserted<T: Int>() -> T {
    -infinity::<T>() - infinity()
}

#[derive(Clone, Copy)]
struct Vertex<T> {
    /// The length of the alternating path from the root on its side, which ends with the arc from
    /// its mate. It is `infinity()` if the vertex has not been reached.
    distance: T,
    mate: u32,
    /// The vertex before it on that path, which would take over its mate.
    via: u32,
}

/// An alternating path, given by its one arc that is in no search tree. `from` passes its mate on
/// towards its root, and is matched with `to` instead, or left unmatched if that is `NONE`.
#[derive(Clone, Copy)]
struct Path<T> {
    length: T,
    from: u32,
    to: u32,
}

impl<T: Int> Path<T> {
    const NONE: Self = Path { length: T::MAX, from: NONE, to: NONE };
}

/// Dijkstra's method among the vertices of one side.
struct Dijkstra<'a, C: Int, T> {
    arcs: Neighbours<'a, C>,
    heap: BinaryHeap<Reverse<(T, u32)>>,
    reached: Vec<u32>,
    /// The shortest path that does not lead to the other root: it ends at an unmatched vertex, or
    /// leaves its last vertex unmatched.
    exit: Path<T>,
    steps: usize,
}

impl<'a, C: Int, T: Int> Dijkstra<'a, C, T> {
    fn new(arcs: Neighbours<'a, C>) -> Self {
        Dijkstra { arcs, heap: BinaryHeap::new(), reached: Vec::new(), exit: Path::NONE, steps: 0 }
    }

    /// Every vertex that is nearer than this has been scanned.
    #[inline]
    fn radius(&self) -> T {
        let nearest = self.heap.peek().map_or(infinity(), |&Reverse((distance, _))| distance);
        nearest.min(self.exit.length)
    }

    #[inline]
    fn set_label(
        &mut self,
        vertex: u32,
        state: &mut Vertex<T>,
        distance: T,
        via: u32,
    ) -> Result<(), OutOfMemory> {
        if state.distance == infinity() {
            memory::push(&mut self.reached, vertex)?;
        }
        (state.distance, state.via) = (distance, via);
        self.heap.try_reserve(1)?;
        self.heap.push(Reverse((distance, vertex)));
        Ok(())
    }
}

/// Costs are stored as `C`; duals are of type `T`.
struct Insertion<'a, C: Int, T> {
    duals: Vec<T>,
    /// `infinity()` for a vertex that must be matched.
    penalties: Vec<T>,
    vertices: Vec<Vertex<T>>,
    /// Of the left side and of the right.
    searches: [Dijkstra<'a, C, T>; 2],
    /// The best path from a vertex of one search to one of the other.
    joining: Path<T>,
}

impl<C: Int, T: Int> Insertion<'_, C, T> {
    /// Inserts a left and a right vertex that are mates, or an unmatched one with `NONE`.
    fn insert(&mut self, roots: [u32; 2], control: &mut Control) -> Result<(), Failure> {
        let sides = || (0..2).filter(|&side| roots[side] != NONE);
        let (mut duals, mut cost) = ([T::ZERO; 2], T::ZERO);
        for side in sides() {
            (duals[side], cost) = self.highest_dual(side, roots[side], control)?;
        }
        let reduced_cost = cost - duals[0] - duals[1];
        if reduced_cost < T::ZERO {
            duals[1] = T::ZERO.clamp(cost - duals[0], duals[1]);
            duals[0] = cost - duals[1];
        }
        for side in sides() {
            check_width(duals[side].max(-duals[side]))?;
            self.duals[roots[side] as usize] = duals[side];
        }
        if reduced_cost <= T::ZERO {
            return Ok(());
        }
        self.joining = Path { length: reduced_cost, from: roots[0], to: roots[1] };
        for (search, root) in self.searches.iter_mut().zip(roots) {
            (search.exit, search.steps) = (Path::NONE, 0);
            match self.vertices.get_mut(root as usize) {
                Some(state) => {
                    state.mate = NONE;
                    search.set_label(root, state, T::ZERO, NONE)?;
                }
                None => search.exit.length = T::ZERO,
            }
        }
        let radii = self.search(control)?;
        self.move_duals(radii)?;
        if radii[0] + radii[1] == self.joining.length {
            self.augment(self.joining);
        } else {
            sides().for_each(|side| self.augment(self.searches[side].exit));
        }
        Ok(())
    }

    /// The highest dual that `vertex` can have, given the duals of the inserted vertices; and the
    /// cost of the arc to its mate or, if it has no mate, its penalty.
    #[inline]
    fn highest_dual(
        &self,
        side: usize,
        vertex: u32,
        control: &mut Control,
    ) -> Result<(T, T), Halt> {
        let (arcs, mate) = (&self.searches[side].arcs, self.vertices[vertex as usize].mate);
        let mut highest = self.penalties[vertex as usize];
        let mut own = if mate == NONE { highest } else { T::MAX };
        for (other, cost) in arcs.arcs_at(vertex) {
            highest = highest.min(cost.cast::<T>() - self.duals[other as usize]);
            own = own.min(select_unpredictable(other == mate, cost.cast(), T::MAX));
        }
        control.go_on(1 + arcs.range(vertex).len())?;
        Ok((highest, own))
    }

    /// Searches until the best path is known, and returns radii that add up to its length.
    fn search(&mut self, control: &mut Control) -> Result<[T; 2], Halt> {
        loop {
            let radii = self.searches.each_ref().map(Dijkstra::radius);
            if radii[0] + radii[1] >= self.joining.length {
                let first = radii[0].min(self.joining.length);
                return Ok([first, self.joining.length - first]);
            }
            let [left, right] = &self.searches;
            let side = match (radii[0] < left.exit.length, radii[1] < right.exit.length) {
                (false, false) => return Ok(radii),
                (true, true) => usize::from(right.steps < left.steps),
                (_, can_go_right) => usize::from(can_go_right),
            };
            let Reverse((distance, vertex)) = self.searches[side].heap.pop().expect("a radius");
            if distance == self.vertices[vertex as usize].distance {
                self.scan(side, vertex, distance, control)?;
            }
        }
    }

    #[inline]
    fn scan(
        &mut self,
        side: usize,
        from: u32,
        distance: T,
        control: &mut Control,
    ) -> Result<(), Halt> {
        let search = &mut self.searches[side];
        let (base, penalty) = (distance - self.duals[from as usize], self.penalties[from as usize]);
        if penalty < infinity() && base + penalty < search.exit.length {
            search.exit = Path { length: base + penalty, from, to: NONE };
        }
        let places = search.arcs.range(from);
        search.steps += HEAP_STEPS + places.len();
        control.go_on(HEAP_STEPS + places.len())?;
        for place in places {
            let (to, cost) = search.arcs.arc(place);
            let length = base + cost.cast::<T>() - self.duals[to as usize];
            if length >= self.joining.length {
                continue;
            }
            let Vertex { distance: rest, mate, .. } = self.vertices[to as usize];
            if length + rest < self.joining.length {
                self.joining = Path { length: length + rest, from, to };
            }
            if length >= search.exit.length.min(self.joining.length) {
                continue;
            }
            match self.vertices.get_mut(mate as usize) {
                Some(state) if length < state.distance => {
                    search.set_label(mate, state, length, from)?
                }
                Some(_) => {}
                None => search.exit = Path { length, from, to },
            }
        }
        Ok(())
    }

    /// Changes the duals so that the shortest paths within the radii get reduced costs of 0, and
    /// clears the searches.
    fn move_duals(&mut self, radii: [T; 2]) -> Result<(), Failure> {
        for (search, radius) in self.searches.iter_mut().zip(radii) {
            search.heap.clear();
            for vertex in search.reached.drain(..) {
                let state = &mut self.vertices[vertex as usize];
                let gain = radius - std::mem::replace(&mut state.distance, infinity());
                if gain > T::ZERO {
                    self.duals[vertex as usize] = check_width(self.duals[vertex as usize] + gain)?;
                    if let Some(dual) = self.duals.get_mut(state.mate as usize) {
                        *dual = -check_width(gain - *dual)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn augment(&mut self, Path { from, to, .. }: Path<T>) {
        for mut vertex in [from, to].into_iter().filter(|&vertex| vertex != NONE) {
            let mut given = std::mem::replace(&mut self.vertices[vertex as usize].mate, NONE);
            while given != NONE {
                vertex = self.vertices[vertex as usize].via;
                let taken = std::mem::replace(&mut given, self.vertices[vertex as usize].mate);
                self.link(vertex, taken);
            }
        }
        if from != NONE && to != NONE {
            self.link(from, to);
        }
    }

    fn link(&mut self, vertex: u32, mate: u32) {
        self.vertices[vertex as usize].mate = mate;
        self.vertices[mate as usize].mate = vertex;
    }
}
