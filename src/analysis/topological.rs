//! Topological order by Kahn's method (1962), with a stack.

use crate::graph::Adjacency;
use crate::memory::{self, OutOfMemory};
use crate::{Error, Graph};

impl Graph {
    /// The vertices in an order in which every arc leads forward. Those on a cycle, or
    /// reachable from one, are left out.
    pub fn topological_order(&self) -> Result<Vec<u32>, Error> {
        Ok(order(&self.successors()?)?)
    }
}

pub(super) fn order(successors: &Adjacency<u32>) -> Result<Vec<u32>, OutOfMemory> {
    let vertex_count = successors.starts.len() - 1;
    let mut arcs_left = memory::filled(vertex_count, 0u32)?;
    successors.items.iter().for_each(|&head| arcs_left[head as usize] += 1);
    // The order grows from the front of this array and the stack from its back.
    let mut order = memory::filled(vertex_count, 0u32)?;
    let (mut ordered, mut top) = (0, vertex_count);
    for vertex in (0..vertex_count).filter(|&vertex| arcs_left[vertex] == 0) {
        top -= 1;
        order[top] = vertex as u32;
    }
    while top < vertex_count {
        let vertex = order[top];
        top += 1;
        order[ordered] = vertex;
        ordered += 1;
        for &head in successors.of(vertex as usize) {
            arcs_left[head as usize] -= 1;
            if arcs_left[head as usize] == 0 {
                top -= 1;
                order[top] = head;
            }
        }
    }
    order.truncate(ordered);
    Ok(order)
}
