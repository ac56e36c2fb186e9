//! The support of a flow, that is the arcs that carry some, and the removal of its cycles.
//!
//! Programs read a flow as a shipping plan, which should send nothing in circles. A depth-first
//! search follows the flow upstream, and takes from each cycle that it closes all that it can
//! (Sleator and Tarjan, "A data structure for dynamic trees", 1983, without the dynamic trees).
//! So the time is linear in the support plus the total length of the cycles. Each cycle empties an
//! arc, which bounds that length by arcs times vertices; the solvers' flows have few and short ones.

use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, Graph, NONE};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

/// Flow into a vertex.
#[derive(Clone, Copy, Default)]
pub(crate) struct Inflow<T> {
    pub tail: u32,
    /// The caller's name for the arc.
    pub arc: u32,
    pub amount: T,
}

/// The inflows of each vertex.
pub(crate) struct Support<T>(pub Adjacency<Inflow<T>>);

impl<T: Int> Support<T> {
    /// The support of a flow on the arcs of `graph`. A negative `flow` runs against its arc.
    pub fn of_arcs(graph: &Graph, flow: impl Fn(usize) -> T) -> Result<Self, OutOfMemory> {
        let mut inflows = Vec::new();
        for (arc, (&tail, &head)) in graph.tails.iter().zip(&graph.heads).enumerate() {
            let flow = flow(arc);
            if flow != T::ZERO {
                let (tail, head) = if flow > T::ZERO { (tail, head) } else { (head, tail) };
                let inflow = Inflow { tail, arc: arc as u32, amount: flow.max(-flow) };
                memory::push(&mut inflows, (head, inflow))?;
            }
        }
        Support::of_inflows(graph.vertex_count(), inflows)
    }

    /// Each inflow comes with its head.
    pub fn of_inflows(
        vertex_count: usize,
        inflows: Vec<(u32, Inflow<T>)>,
    ) -> Result<Self, OutOfMemory> {
        let by_head = inflows.iter().map(|&(head, inflow)| (head as usize, inflow));
        Adjacency::group(vertex_count, by_head).map(Support)
    }

    /// Each arc that had flow, with the amount that is left.
    pub fn amounts(&self) -> impl Iterator<Item = (usize, T)> {
        self.0.items.iter().map(|inflow| (inflow.arc as usize, inflow.amount))
    }

    /// Lowers the amounts until no cycle is left, which changes no vertex's excess. Returns the
    /// vertices that have inflows, in an order in which all flow runs forwards.
    pub fn cancel_cycles(&mut self, control: &mut Control) -> Result<Vec<u32>, Halt> {
        /// No cycle passes through this vertex any more.
        const FINISHED: u32 = NONE - 1;
        let Adjacency { starts, items: inflows } = &mut self.0;
        // A vertex on the search path has its place there; one that waits has `NONE`.
        let mut places = memory::collect(
            starts.windows(2).map(|ends| if ends[0] == ends[1] { FINISHED } else { NONE }),
        )?;
        let mut current = memory::collect(starts.iter().copied())?;
        let mut order = memory::with_capacity(places.len().min(inflows.len()))?;
        let mut path: Vec<u32> = Vec::new();
        for root in 0..places.len() {
            if places[root] == NONE {
                places[root] = 0;
                memory::push(&mut path, root as u32)?;
            }
            while let Some(&tip) = path.last() {
                let tip = tip as usize;
                let untried = &inflows[current[tip] as usize..starts[tip + 1] as usize];
                let found = untried.iter().position(|inflow| {
                    (places[inflow.tail as usize] != FINISHED) & (inflow.amount > T::ZERO)
                });
                control.go_on(found.unwrap_or(untried.len()) + 2)?;
                let Some(skipped) = found else {
                    places[tip] = FINISHED;
                    order.extend(path.pop());
                    continue;
                };
                current[tip] += skipped as u32;
                let tail = untried[skipped].tail;
                if places[tail as usize] == NONE {
                    places[tail as usize] = path.len() as u32;
                    memory::push(&mut path, tail)?;
                    continue;
                }
                let start = places[tail as usize] as usize;
                control.go_on(path.len() - start)?;
                let cycle = path[start..].iter().map(|&vertex| current[vertex as usize] as usize);
                let (narrowest, amount) = (cycle.clone().map(|at| inflows[at].amount).enumerate())
                    .min_by_key(|&(_, amount)| amount)
                    .expect("the tip is on the cycle");
                cycle.for_each(|at| inflows[at].amount -= amount);
                // The path goes back to before the first arc that was emptied.
                for vertex in path.drain(start + narrowest + 1..) {
                    places[vertex as usize] = NONE;
                }
            }
        }
        Ok(order)
    }

    /// Cancels the cycles of a preflow, and sends each positive `excess` back upstream. A vertex
    /// must have at least as much inflow as it has excess and outflow.
    pub fn return_excess(&mut self, excess: &mut [T], control: &mut Control) -> Result<(), Halt> {
        for vertex in self.cancel_cycles(control)?.into_iter().rev().map(|vertex| vertex as usize) {
            if excess[vertex] <= T::ZERO {
                continue;
            }
            let range = self.0.range(vertex);
            control.go_on(range.len())?;
            for inflow in &mut self.0.items[range] {
                let returned = inflow.amount.min(excess[vertex]);
                inflow.amount -= returned;
                excess[vertex] -= returned;
                excess[inflow.tail as usize] += returned;
            }
            debug_assert_eq!(excess[vertex], T::ZERO, "more excess than inflow");
        }
        Ok(())
    }
}
