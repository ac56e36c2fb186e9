//! The out-of-kilter method for minimum-cost circulations, making GLPK's choices.
//!
//! It is the classic engine: it wins nowhere, but old test suites pin the optimum it finds.
//! Arcs are brought into kilter by increasing number, each by breadth-first searches that
//! try a vertex's arcs by decreasing number. A run of potential changes is one Dijkstra search.
//!
//! D. R. Fulkerson, "An out-of-kilter method for minimal-cost flow problems", 1961.

use super::potentials::close_gaps;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// An arc with `0 <= lower <= capacity`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BoundedArc<T> {
    pub tail: u32,
    pub head: u32,
    pub lower: T,
    pub capacity: T,
    pub cost: T,
}

/// The state in which the method ended. An arc's reduced cost is
/// `cost - potentials[tail] + potentials[head]`.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Circulation<T> {
    pub feasible: bool,
    pub flows: Vec<T>,
    pub potentials: Vec<T>,
}

/// Finds a cheapest circulation.
///
/// `T` is `i64` or `i128`, and must hold `32 * vertex_count * (max |cost| + 1)`.
pub(crate) fn circulate<T: Int>(
    vertex_count: usize,
    arcs: &[BoundedArc<T>],
    control: &mut Control,
) -> Result<Circulation<T>, Halt> {
    let mut method = OutOfKilter::new(vertex_count, arcs)?;
    let mut feasible = true;
    // An arc in kilter stays in kilter, so one pass is enough.
    for arc in 0..arcs.len() {
        feasible = method.bring_into_kilter(arc, control)?;
        if !feasible {
            break;
        }
    }
    let OutOfKilter { flows, mut potentials, offset, .. } = method;
    potentials.iter_mut().for_each(|potential| *potential -= offset);
    Ok(Circulation { feasible, flows, potentials })
}

/// Move `2 * a` raises the flow of arc `a`, crossing it from tail to head; `2 * a + 1` lowers it.
type Move = usize;

#[derive(Clone, Copy, Default)]
struct Exit {
    to: u32,
    by: u32,
}

struct OutOfKilter<'a, T> {
    arcs: &'a [BoundedArc<T>],
    exits: Adjacency<Exit>,
    flows: Vec<T>,
    /// The cost of each move: `far()` if it is impossible, `-far()` if no potential can close it.
    move_costs: Vec<T>,
    /// Each vertex's potential plus `offset`, so that lowering most of them takes no work.
    potentials: Vec<T>,
    offset: T,
    max_cost: T,
    /// The move that reached each vertex of `reached`; `NONE` elsewhere.
    reached_by: Vec<u32>,
    reached: Vec<u32>,
    /// `far()` between searches.
    distances: Vec<T>,
    heap: BinaryHeap<Reverse<(T, u32)>>,
}

/// Beyond every potential and distance.
fn far<T: Int>() -> T {
    T::MAX >> 1
}

impl<'a, T: Int> OutOfKilter<'a, T> {
    fn new(vertex_count: usize, arcs: &'a [BoundedArc<T>]) -> Result<Self, OutOfMemory> {
        let exits = arcs.iter().enumerate().rev().flat_map(|(number, arc)| {
            let by = 2 * number as u32;
            [
                (arc.tail as usize, Exit { to: arc.head, by }),
                (arc.head as usize, Exit { to: arc.tail, by: by + 1 }),
            ]
        });
        let mut method = OutOfKilter {
            arcs,
            exits: Adjacency::group(vertex_count, exits)?,
            flows: memory::filled(arcs.len(), T::ZERO)?,
            move_costs: memory::filled(2 * arcs.len(), T::ZERO)?,
            potentials: memory::filled(vertex_count, T::ZERO)?,
            offset: T::ZERO,
            max_cost: arcs.iter().fold(T::ZERO, |max, arc| max.max(arc.cost).max(-arc.cost)),
            reached_by: memory::filled(vertex_count, NONE)?,
            reached: memory::with_capacity(vertex_count)?,
            distances: memory::filled(vertex_count, far())?,
            heap: BinaryHeap::new(),
        };
        (0..arcs.len()).for_each(|arc| method.set_flow(arc, T::ZERO));
        Ok(method)
    }

    /// Returns false if the arc's lower bound cannot be met.
    fn bring_into_kilter(&mut self, arc: usize, control: &mut Control) -> Result<bool, Halt> {
        while let Some(needed) = self.needed_move(arc) {
            let (goal, origin) = self.ends(needed);
            if self.search(origin, goal, needed, control)? {
                self.augment(origin, goal, needed);
            } else if !self.lower_potentials(arc, goal, control)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn set_flow(&mut self, arc: usize, flow: T) {
        let BoundedArc { lower, capacity, cost, .. } = self.arcs[arc];
        self.flows[arc] = flow;
        let raising = if flow < capacity { cost } else { far() };
        self.move_costs[2 * arc] = if flow < lower { -far::<T>() } else { raising };
        self.move_costs[2 * arc + 1] = if flow > lower { -cost } else { far() };
    }

    fn reduced_cost(&self, arc: usize) -> T {
        let BoundedArc { tail, head, cost, .. } = self.arcs[arc];
        cost - self.potentials[tail as usize] + self.potentials[head as usize]
    }

    /// The vertices that a move leaves and enters.
    fn ends(&self, step: Move) -> (usize, usize) {
        let BoundedArc { tail, head, .. } = self.arcs[step / 2];
        let (tail, head) = (tail as usize, head as usize);
        if step & 1 == 0 { (tail, head) } else { (head, tail) }
    }

    fn needed_move(&self, arc: usize) -> Option<Move> {
        let reduced = self.reduced_cost(arc);
        if self.move_costs[2 * arc] == -far::<T>() {
            Some(2 * arc)
        } else if reduced < T::ZERO {
            (self.flows[arc] < self.arcs[arc].capacity).then_some(2 * arc)
        } else {
            (reduced > T::ZERO && self.flows[arc] > self.arcs[arc].lower).then_some(2 * arc + 1)
        }
    }

    /// How far an open move can go.
    fn residual_capacity(&self, step: Move) -> T {
        let (arc, flow) = (&self.arcs[step / 2], self.flows[step / 2]);
        if step & 1 == 1 {
            flow - arc.lower
        } else if self.reduced_cost(step / 2) > T::ZERO {
            arc.lower - flow
        } else {
            arc.capacity - flow
        }
    }

    /// Searches breadth-first over open moves, and says whether it reached `goal`.
    fn search(
        &mut self,
        origin: usize,
        goal: usize,
        needed: Move,
        control: &mut Control,
    ) -> Result<bool, Halt> {
        self.reached.drain(..).for_each(|vertex| self.reached_by[vertex as usize] = NONE);
        self.reached.push(origin as u32);
        self.reached_by[origin] = needed as u32;
        let mut next = 0;
        while self.reached_by[goal] == NONE {
            let Some(&vertex) = self.reached.get(next) else { return Ok(false) };
            next += 1;
            let potential = self.potentials[vertex as usize];
            let exits = self.exits.of(vertex as usize);
            control.go_on(exits.len() + 2)?;
            for &Exit { to, by } in exits {
                let open = self.move_costs[by as usize] + self.potentials[to as usize] <= potential;
                if open && self.reached_by[to as usize] == NONE {
                    self.reached_by[to as usize] = by;
                    self.reached.push(to);
                }
            }
        }
        Ok(true)
    }

    /// Moves flow round the cycle of the needed move and the path that the search found.
    fn augment(&mut self, origin: usize, goal: usize, needed: Move) {
        let mut amount = self.residual_capacity(needed);
        let mut vertex = goal;
        while vertex != origin {
            let step = self.reached_by[vertex] as Move;
            amount = amount.min(self.residual_capacity(step));
            vertex = self.ends(step).0;
        }
        // The needed move counts as having reached the origin, which closes the cycle.
        vertex = goal;
        loop {
            let step = self.reached_by[vertex] as Move;
            let change = if step & 1 == 0 { amount } else { -amount };
            self.set_flow(step / 2, self.flows[step / 2] + change);
            vertex = self.ends(step).0;
            if vertex == goal {
                break;
            }
        }
    }

    /// After a failed search, lowers the potentials of the vertices beyond it until `goal` can
    /// be reached or `arc` is in kilter. Returns false if neither ever happens.
    fn lower_potentials(
        &mut self,
        arc: usize,
        goal: usize,
        control: &mut Control,
    ) -> Result<bool, Halt> {
        let reduced = self.reduced_cost(arc);
        let below_lower = self.flows[arc] < self.arcs[arc].lower;
        let enough = if below_lower { far() } else { reduced.max(-reduced) };
        let drop = self.settle_nearer_than(enough, goal, control)?;
        let feasible = drop < far();
        let distances = self.reached.iter().map(|&vertex| self.distances[vertex as usize]);
        self.lower_by(if feasible { drop } else { distances.fold(T::ZERO, T::max) });
        if !feasible {
            self.reached.iter().for_each(|&vertex| self.distances[vertex as usize] = T::ZERO);
            self.lower_by(self.last_drop());
        }
        self.contain_potentials()?;
        Ok(feasible)
    }

    /// Continues the failed search by Dijkstra's method. Returns the lesser of `bound` and the
    /// distance of `goal`; every nearer vertex is then in `reached` with its distance.
    fn settle_nearer_than(
        &mut self,
        mut bound: T,
        goal: usize,
        control: &mut Control,
    ) -> Result<T, Halt> {
        self.reached.iter().for_each(|&vertex| self.distances[vertex as usize] = T::ZERO);
        let mut next = 0;
        loop {
            while let Some(&vertex) = self.reached.get(next) {
                next += 1;
                let distance = self.distances[vertex as usize];
                let potential = self.potentials[vertex as usize];
                let exits = self.exits.of(vertex as usize);
                control.go_on(2 * exits.len() + 8)?;
                self.heap.try_reserve(exits.len()).map_err(OutOfMemory::from)?;
                for &Exit { to, by } in exits {
                    let move_cost = self.move_costs[by as usize];
                    let through = distance
                        + (move_cost - potential + self.potentials[to as usize]).max(T::ZERO);
                    if move_cost < far() && through < bound.min(self.distances[to as usize]) {
                        self.distances[to as usize] = through;
                        self.heap.push(Reverse((through, to)));
                        if to as usize == goal {
                            bound = through;
                        }
                    }
                }
            }
            match self.heap.peek() {
                Some(&Reverse((distance, vertex))) if distance < bound => {
                    self.heap.pop();
                    if distance == self.distances[vertex as usize] {
                        self.reached_by[vertex as usize] = 0;
                        self.reached.push(vertex);
                    }
                }
                _ => break,
            }
        }
        for Reverse((_, vertex)) in self.heap.drain() {
            if self.reached_by[vertex as usize] == NONE {
                self.distances[vertex as usize] = far();
            }
        }
        Ok(bound)
    }

    /// Takes its distance from each reached vertex's potential, and `drop` from all others.
    fn lower_by(&mut self, drop: T) {
        self.offset += drop;
        for &vertex in &self.reached {
            let distance = std::mem::replace(&mut self.distances[vertex as usize], far());
            self.potentials[vertex as usize] += drop - distance;
        }
    }

    /// GLPK gives up only when no arc across the cut can have its reduced cost brought to 0,
    /// and the potentials it has then are part of its answer.
    fn last_drop(&self) -> T {
        let inside = |vertex: u32| self.reached_by[vertex as usize] != NONE;
        let drops = self.arcs.iter().enumerate().map(|(number, arc)| {
            match (inside(arc.tail), inside(arc.head)) {
                (true, false) => self.reduced_cost(number),
                (false, true) if self.flows[number] >= arc.lower => -self.reduced_cost(number),
                _ => T::ZERO,
            }
        });
        drops.fold(T::ZERO, T::max)
    }

    /// The method puts no bound on potentials. Far beyond the range in which GLPK has an answer,
    /// they are drawn together, so that they fit `T` and, if the costs allow, a `double`.
    fn contain_potentials(&mut self) -> Result<(), OutOfMemory> {
        let needed = self.potentials.len() as i128 * (self.max_cost.into() + 1);
        if self.offset.into() > (2 * needed).max(1 << 52) {
            close_gaps(&mut self.potentials, self.max_cost)?;
            self.offset =
                self.potentials.iter().fold(T::ZERO, |max, &potential| max.max(potential));
        }
        Ok(())
    }
}
