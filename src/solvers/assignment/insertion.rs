//! Assignment by inserting the pairs of any matching one by one, keeping those inserted optimal.
//!
//! It wins on long, thin graphs whose prices must climb from one end to the other, which takes an
//! auction very long, and on a matching that is nearly optimal already. The pairs come in
//! breadth-first order, and the work does not depend on the size of the costs.
//!
//! An inserted vertex has a dual. An arc's *slack*, its cost less the duals of its ends, is never
//! negative, and is 0 if the arc is matched. A new pair is joined by a shortest alternating path,
//! searched for from both ends with equal effort. A search from one end leaves all that it covered
//! without slack, for the next one to cover again; two searches undo this for each other, and so
//! stay near the new pair.
//!
//! Pohl, "Bi-directional search", 1971; Toroslu and Üçoluk, "Incremental assignment problem", 2007.

use super::market::{Failure, far, guard};
use super::sweep;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Graph, NONE};
use crate::base::integer::{Column, Int};
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::matching::neighbours::Neighbours;
use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hint::select_unpredictable;

/// The work of taking a vertex from the heap, in looks at an arc.
const HEAP_STEPS: usize = 16;

/// A matching to improve. A dual leaves 0 only as far as it must.
pub(super) struct Task<'a> {
    pub graph: &'a Graph,
    pub is_left: &'a [bool],
    pub cost: &'a Column,
    /// The cost of leaving a vertex unmatched, if it may be. Its dual is no higher.
    pub penalty: &'a dyn Fn(usize) -> Option<i128>,
    /// The arcs of a matching that covers the vertices without a penalty.
    pub start: &'a [u32],
}

/// The arcs of an optimal matching in increasing order, and the duals that prove it.
pub(super) fn solve(task: &Task, control: &mut Control) -> Result<(Vec<u32>, Column), Halt> {
    let largest = task.cost.max_magnitude();
    let mut outcome = if i32::holds(largest) {
        solve_as::<i32, i64>(task, control)
    } else if largest < (far::<i64>() >> 2).into() {
        solve_as::<i64, i64>(task, control)
    } else {
        Err(Failure::Overflow)
    };
    if matches!(outcome, Err(Failure::Overflow)) {
        outcome = solve_as::<i128, i128>(task, control);
    }
    outcome.map_err(|failure| match failure {
        Failure::Halted(halt) => halt,
        _ => unreachable!("an insertion widens the span of the duals by one path at most"),
    })
}

fn solve_as<C: Int, T: Int>(
    task: &Task,
    control: &mut Control,
) -> Result<(Vec<u32>, Column), Failure> {
    let (graph, costs) = (task.graph, task.cost.view::<C>()?);
    let count = graph.vertex_count();
    let searches = [
        Search::new(Neighbours::new(count, &graph.tails, &graph.heads, &costs, control)?),
        Search::new(Neighbours::new(count, &graph.heads, &graph.tails, &costs, control)?),
    ];
    let neighbours = |vertex| searches.each_ref().map(|search| search.arcs.of(vertex));
    let order = sweep::order(count, neighbours, control)?;
    let penalties = (0..count).map(|vertex| {
        (task.penalty)(vertex).map_or(far(), |penalty| T::narrow(penalty.min(far::<T>().into())))
    });
    let mut method = Insertion {
        duals: memory::filled(count, absent::<T>())?,
        penalties: memory::collect(penalties)?,
        vertices: memory::filled(count, Vertex { distance: far(), mate: NONE, via: NONE })?,
        searches,
        joint: Route::NONE,
    };
    for &arc in task.start {
        method.link(graph.tails[arc as usize], graph.heads[arc as usize]);
    }
    for vertex in order {
        if method.duals[vertex as usize] == absent() {
            let mut roots = [vertex, method.vertices[vertex as usize].mate];
            roots.rotate_left(usize::from(!task.is_left[vertex as usize]));
            method.insert(roots, control)?;
        }
    }
    let Insertion { duals, mut vertices, .. } = method;
    let mut arcs = memory::with_capacity(count / 2)?;
    for (((tail, head), cost), arc) in graph.arcs().zip(&*costs).zip(0..) {
        control.go_on(1)?;
        if vertices[tail].mate == head as u32 && cost.cast::<T>() == duals[tail] + duals[head] {
            vertices[tail].mate = NONE;
            arcs.push(arc);
        }
    }
    Ok((arcs, duals.into()))
}

/// The dual of a vertex that is yet to be inserted: its arcs have too much slack to matter.
fn absent<T: Int>() -> T {
    -far::<T>() - far()
}

#[derive(Clone, Copy)]
struct Vertex<T> {
    /// From the root on its side, by way of its mate; `far()` if not reached.
    distance: T,
    mate: u32,
    /// The vertex that would take its mate.
    via: u32,
}

/// A way to rematch: `from` passes its mate on towards its root, and takes `to` if that is a vertex.
#[derive(Clone, Copy)]
struct Route<T> {
    length: T,
    from: u32,
    to: u32,
}

impl<T: Int> Route<T> {
    const NONE: Self = Route { length: T::MAX, from: NONE, to: NONE };
}

/// Dijkstra's method among the vertices of one side.
struct Search<'a, C: Int, T> {
    arcs: Neighbours<'a, C>,
    heap: BinaryHeap<Reverse<(T, u32)>>,
    reached: Vec<u32>,
    /// The best route that does without the other root: to a free vertex, or to none.
    exit: Route<T>,
    steps: usize,
}

impl<'a, C: Int, T: Int> Search<'a, C, T> {
    fn new(arcs: Neighbours<'a, C>) -> Self {
        Search { arcs, heap: BinaryHeap::new(), reached: Vec::new(), exit: Route::NONE, steps: 0 }
    }

    /// All that is nearer than this has been scanned.
    #[inline]
    fn radius(&self) -> T {
        let nearest = self.heap.peek().map_or(far(), |&Reverse((distance, _))| distance);
        nearest.min(self.exit.length)
    }

    #[inline]
    fn reach(
        &mut self,
        vertex: u32,
        state: &mut Vertex<T>,
        distance: T,
        via: u32,
    ) -> Result<(), OutOfMemory> {
        if state.distance == far() {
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
    /// `far()` for a vertex that must be matched.
    penalties: Vec<T>,
    vertices: Vec<Vertex<T>>,
    /// Of the left side and of the right.
    searches: [Search<'a, C, T>; 2],
    /// The best route from a vertex of one search to one of the other.
    joint: Route<T>,
}

impl<C: Int, T: Int> Insertion<'_, C, T> {
    /// Inserts a left and a right vertex that are mates, or an unmatched one with `NONE`.
    fn insert(&mut self, roots: [u32; 2], control: &mut Control) -> Result<(), Failure> {
        let sides = || (0..2).filter(|&side| roots[side] != NONE);
        let (mut duals, mut cost) = ([T::ZERO; 2], T::ZERO);
        for side in sides() {
            (duals[side], cost) = self.survey(side, roots[side], control)?;
        }
        let slack = cost - duals[0] - duals[1];
        if slack < T::ZERO {
            duals[1] = T::ZERO.clamp(cost - duals[0], duals[1]);
            duals[0] = cost - duals[1];
        }
        for side in sides() {
            guard(duals[side].max(-duals[side]))?;
            self.duals[roots[side] as usize] = duals[side];
        }
        if slack <= T::ZERO {
            return Ok(());
        }
        self.joint = Route { length: slack, from: roots[0], to: roots[1] };
        for (search, root) in self.searches.iter_mut().zip(roots) {
            (search.exit, search.steps) = (Route::NONE, 0);
            match self.vertices.get_mut(root as usize) {
                Some(state) => {
                    state.mate = NONE;
                    search.reach(root, state, T::ZERO, NONE)?;
                }
                None => search.exit.length = T::ZERO,
            }
        }
        let radii = self.search(control)?;
        self.move_duals(radii)?;
        if radii[0] + radii[1] == self.joint.length {
            self.follow(self.joint);
        } else {
            sides().for_each(|side| self.follow(self.searches[side].exit));
        }
        Ok(())
    }

    /// The highest dual that those inserted leave `vertex`, and the cost of the arc to its mate
    /// or, if it has none, its penalty.
    #[inline]
    fn survey(&self, side: usize, vertex: u32, control: &mut Control) -> Result<(T, T), Halt> {
        let (arcs, mate) = (&self.searches[side].arcs, self.vertices[vertex as usize].mate);
        let mut highest = self.penalties[vertex as usize];
        let mut own = if mate == NONE { highest } else { T::MAX };
        for (other, cost) in arcs.offers(vertex) {
            highest = highest.min(cost.cast::<T>() - self.duals[other as usize]);
            own = own.min(select_unpredictable(other == mate, cost.cast(), T::MAX));
        }
        control.go_on(1 + arcs.range(vertex).len())?;
        Ok((highest, own))
    }

    /// Searches until the best route is known, and returns radii that add up to its length.
    fn search(&mut self, control: &mut Control) -> Result<[T; 2], Halt> {
        loop {
            let radii = self.searches.each_ref().map(Search::radius);
            if radii[0] + radii[1] >= self.joint.length {
                let first = radii[0].min(self.joint.length);
                return Ok([first, self.joint.length - first]);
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
        if penalty < far() && base + penalty < search.exit.length {
            search.exit = Route { length: base + penalty, from, to: NONE };
        }
        let places = search.arcs.range(from);
        search.steps += HEAP_STEPS + places.len();
        control.go_on(HEAP_STEPS + places.len())?;
        for place in places {
            let (to, cost) = search.arcs.offer(place);
            let length = base + cost.cast::<T>() - self.duals[to as usize];
            if length >= self.joint.length {
                continue;
            }
            let Vertex { distance: rest, mate, .. } = self.vertices[to as usize];
            if length + rest < self.joint.length {
                self.joint = Route { length: length + rest, from, to };
            }
            if length >= search.exit.length.min(self.joint.length) {
                continue;
            }
            match self.vertices.get_mut(mate as usize) {
                Some(state) if length < state.distance => {
                    search.reach(mate, state, length, from)?
                }
                Some(_) => {}
                None => search.exit = Route { length, from, to },
            }
        }
        Ok(())
    }

    /// Takes the slack from all routes within the radii, and clears the searches.
    fn move_duals(&mut self, radii: [T; 2]) -> Result<(), Failure> {
        for (search, radius) in self.searches.iter_mut().zip(radii) {
            search.heap.clear();
            for vertex in search.reached.drain(..) {
                let state = &mut self.vertices[vertex as usize];
                let gain = radius - std::mem::replace(&mut state.distance, far());
                if gain > T::ZERO {
                    self.duals[vertex as usize] = guard(self.duals[vertex as usize] + gain)?;
                    if let Some(dual) = self.duals.get_mut(state.mate as usize) {
                        *dual = -guard(gain - *dual)?;
                    }
                }
            }
        }
        Ok(())
    }

    fn follow(&mut self, Route { from, to, .. }: Route<T>) {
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
