//! Topological order by Kahn's method (1962), with a stack.

use crate::base::graph::Adjacency;
use crate::base::memory::{self, OutOfMemory};

pub(crate) fn topological_order(successors: &Adjacency<u32>) -> Result<Vec<u32>, OutOfMemory> {
    let vertex_count = successors.vertex_count();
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
