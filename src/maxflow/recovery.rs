//! Turns a pseudoflow that has found the minimum cut into a flow.
//!
//! Excess goes back the way it came, to vertices that the source feeds. Deficits need nothing:
//! they only ever shrink, so the arcs to the sink can bear them. A little excess is simply passed
//! from vertex to vertex. If that takes long, a depth-first search cancels the cycles of the flow
//! and sorts what is left, so that each vertex passes on its whole amount at once.
//!
//! B. V. Cherkassky and A. V. Goldberg, "On implementing the push-relabel method for the maximum
//! flow problem", Algorithmica 19, 1997.

use super::residual::Residual;
use crate::control::{Control, Halt};
use crate::integer::Int;
use crate::memory;
use std::collections::VecDeque;

/// Leaves no vertex with more excess than its supply.
pub(super) fn run<T: Int>(residual: &mut Residual<T>, control: &mut Control) -> Result<(), Halt> {
    let budget = residual.size();
    let mut recovery = Recovery { residual };
    if control.within_budget(budget as u64, |control| recovery.pass_on(control))?.is_none() {
        for &vertex in recovery.sort(control)?.iter().rev() {
            recovery.discharge(vertex as usize, control, |_| {})?;
        }
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Visit {
    Open,
    OnPath,
    Sorted,
}

struct Recovery<'a, T> {
    residual: &'a mut Residual<T>,
}

impl<T: Int> Recovery<'_, T> {
    /// How much of its excess `vertex` cannot hand to the source.
    fn surplus(&self, vertex: usize) -> T {
        self.residual.excess[vertex] - self.residual.supply[vertex]
    }

    /// The flow that came in by `edge`.
    fn returnable(&self, edge: usize) -> T {
        self.residual.edges[edge].room - self.residual.capacity[edge]
    }

    /// Discharges vertices first in, first out.
    fn pass_on(&mut self, control: &mut Control) -> Result<(), Halt> {
        let count = self.residual.vertex_count();
        let mut queue = VecDeque::from(memory::with_capacity(count)?);
        queue.extend((0..count as u32).filter(|&vertex| self.surplus(vertex as usize) > T::ZERO));
        while let Some(vertex) = queue.pop_front() {
            self.discharge(vertex as usize, control, |next| queue.push_back(next))?;
        }
        Ok(())
    }

    /// Returns the surplus of `vertex`, and names each neighbour that comes to have one.
    #[inline(always)]
    fn discharge(
        &mut self,
        vertex: usize,
        control: &mut Control,
        mut on_surplus: impl FnMut(u32),
    ) -> Result<(), Halt> {
        control.go_on(self.residual.range(vertex).len() + 1)?;
        for edge in self.residual.range(vertex) {
            let amount = self.returnable(edge).min(self.surplus(vertex));
            if amount > T::ZERO {
                let head = self.residual.edges[edge].head;
                self.residual.send(edge, amount);
                self.residual.excess[vertex] -= amount;
                self.residual.excess[head as usize] += amount;
                if (T::ONE..=amount).contains(&self.surplus(head as usize)) {
                    on_surplus(head);
                }
            }
        }
        Ok(())
    }

    /// The vertices that a surplus can return to, each after those that it returns to.
    fn sort(&mut self, control: &mut Control) -> Result<Vec<u32>, Halt> {
        let count = self.residual.vertex_count();
        let mut visit = memory::filled(count, Visit::Open)?;
        let mut current = memory::collect(self.residual.starts.iter().copied())?;
        let mut sorted = memory::with_capacity(count)?;
        let mut path: Vec<u32> = memory::with_capacity(count)?;
        for root in 0..count {
            if visit[root] == Visit::Open && self.surplus(root) > T::ZERO {
                visit[root] = Visit::OnPath;
                path.push(root as u32);
            }
            while let Some(&tip) = path.last() {
                let tip = tip as usize;
                let head = |edge: usize| self.residual.edges[edge].head as usize;
                let mut untried = current[tip] as usize..self.residual.range(tip).end;
                let before = untried.len();
                let found = untried.find(|&edge| {
                    (self.returnable(edge) > T::ZERO) & (visit[head(edge)] != Visit::Sorted)
                });
                control.go_on(before - untried.len() + 1)?;
                let Some(edge) = found else {
                    visit[tip] = Visit::Sorted;
                    sorted.extend(path.pop());
                    continue;
                };
                current[tip] = edge as u32;
                let next = head(edge);
                if visit[next] == Visit::Open {
                    visit[next] = Visit::OnPath;
                    path.push(next as u32);
                } else {
                    let start = path.iter().rposition(|&vertex| vertex as usize == next);
                    let start = start.expect("the vertex is on the path");
                    control.go_on(2 * (path.len() - start))?;
                    let kept = start + self.cancel(&path[start..], &current);
                    path.drain(kept + 1..).for_each(|vertex| visit[vertex as usize] = Visit::Open);
                }
            }
        }
        Ok(sorted)
    }

    /// Cancels the flow round `cycle`, and returns the place of the first edge left without any.
    fn cancel(&mut self, cycle: &[u32], current: &[u32]) -> usize {
        let edges = cycle.iter().map(|&vertex| current[vertex as usize] as usize);
        let least = edges.clone().map(|edge| self.returnable(edge)).zip(0..).min();
        let (amount, place) = least.expect("a cycle has edges");
        edges.for_each(|edge| self.residual.send(edge, amount));
        place
    }
}
