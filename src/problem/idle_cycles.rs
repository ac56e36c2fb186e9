//! Removes flow that only circles on unlimited arcs.
//!
//! In an optimum such a cycle costs nothing, so an engine may leave on it any amount up to
//! the large number that stood for "no limit".

use crate::graph::{Adjacency, NONE};
use crate::integer::{Column, Int, with_values};
use crate::memory::{self, OutOfMemory};
use crate::mincost::Network;

/// `unlimited` is the capacity that stands for "no limit".
pub(super) fn cancel(
    network: &Network<'_>,
    unlimited: i128,
    flows: &mut Column,
) -> Result<(), OutOfMemory> {
    with_values!(flows, flows => cancel_in(network, unlimited, flows))
}

fn cancel_in<T: Int>(
    network: &Network<'_>,
    unlimited: i128,
    flows: &mut [T],
) -> Result<(), OutOfMemory> {
    const DONE: u32 = NONE - 1;
    let graph = network.graph;
    let spare = |flows: &[T], arc: u32| {
        flows[arc as usize].into() - network.lower.get::<i128>(arc as usize)
    };
    let candidates = (0..graph.arc_count()).filter(|&arc| {
        spare(flows, arc as u32) > 0 && network.capacity.get::<i128>(arc) == unlimited
    });
    let outgoing = Adjacency::group(
        graph.vertex_count(),
        candidates.map(|arc| (graph.tails[arc] as usize, arc as u32)),
    )?;
    let mut next = memory::collect(outgoing.starts.iter().copied())?;
    // For a vertex on the search path: its place there.
    let mut place = memory::filled(graph.vertex_count(), NONE)?;
    let mut path: Vec<usize> = memory::with_capacity(graph.vertex_count())?;
    for root in 0..graph.vertex_count() {
        if place[root] == NONE {
            place[root] = 0;
            path.push(root);
        }
        while let Some(&vertex) = path.last() {
            if next[vertex] == outgoing.starts[vertex + 1] {
                place[vertex] = DONE;
                path.pop();
                continue;
            }
            let arc = outgoing.items[next[vertex] as usize];
            let head = graph.heads[arc as usize] as usize;
            if place[head] == DONE || spare(flows, arc) == 0 {
                next[vertex] += 1;
            } else if place[head] == NONE {
                place[head] = path.len() as u32;
                path.push(head);
            } else {
                let start = place[head] as usize;
                let cycle =
                    path[start..].iter().map(|&member| outgoing.items[next[member] as usize]);
                let amount = cycle.clone().map(|arc| spare(flows, arc)).min().unwrap_or(0);
                cycle.clone().for_each(|arc| {
                    flows[arc as usize] = T::narrow(flows[arc as usize].into() - amount)
                });
                let emptied = cycle.clone().position(|arc| spare(flows, arc) == 0).unwrap_or(0);
                path.drain(start + emptied + 1..).for_each(|member| place[member] = NONE);
            }
        }
    }
    Ok(())
}
