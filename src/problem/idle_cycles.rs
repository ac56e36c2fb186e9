//! Removes flow that only circles.
//!
//! An engine may leave on a cycle that costs nothing as much as its bounds allow. If those are
//! huge, that drowns the flows that matter; if they stand for "no limit", it means nothing.

use crate::Graph;
use crate::control::{Control, Halt};
use crate::graph::{Adjacency, NONE};
use crate::integer::{Column, Int, with_values};
use crate::memory;

/// Flow that an arc carries beyond what it has to, in the direction that it takes.
struct Spare {
    arc: u32,
    from: u32,
    to: u32,
    is_backward: bool,
    amount: i128,
}

/// `rest` gives the flow nearest to 0 that an arc may have, or `None` to leave it alone.
pub(super) fn cancel(
    graph: &Graph,
    flows: &mut Column,
    rest: impl Fn(usize) -> Option<i128>,
    control: &mut Control<'_>,
) -> Result<(), Halt> {
    let mut spares = Vec::new();
    for (arc, (&tail, &head)) in graph.tails.iter().zip(&graph.heads).enumerate() {
        let flow = flows.get::<i128>(arc);
        if flow != 0
            && let Some(rest) = rest(arc)
            && flow != rest
        {
            let (arc, is_backward, amount) = (arc as u32, flow < rest, (flow - rest).abs());
            let (from, to) = if is_backward { (head, tail) } else { (tail, head) };
            memory::push(&mut spares, Spare { arc, from, to, is_backward, amount })?;
        }
    }
    if drain_cycles(graph.vertex_count(), &mut spares, control)? {
        for Spare { arc, is_backward, amount, .. } in spares {
            let rest = rest(arc as usize).expect("the arc was chosen");
            let flow = if is_backward { rest - amount } else { rest + amount };
            with_values!(flows, flows => flows[arc as usize] = Int::narrow(flow));
        }
    }
    Ok(())
}

/// Whether there were any. A depth-first search takes from each cycle all that it can.
fn drain_cycles(
    vertex_count: usize,
    spares: &mut [Spare],
    control: &mut Control<'_>,
) -> Result<bool, Halt> {
    const DONE: u32 = NONE - 1;
    let by_start = spares.iter().zip(0..).map(|(spare, index)| (spare.from as usize, index));
    let outgoing: Adjacency<u32> = Adjacency::group(vertex_count, by_start)?;
    let mut next = memory::collect(outgoing.starts.iter().copied())?;
    // For a vertex on the search path: its place there.
    let mut place = memory::filled(vertex_count, NONE)?;
    let mut path: Vec<usize> = memory::with_capacity(vertex_count)?;
    let mut found = false;
    for root in 0..vertex_count {
        if place[root] == NONE {
            place[root] = 0;
            path.push(root);
        }
        while let Some(&vertex) = path.last() {
            control.go_on(1)?;
            if next[vertex] == outgoing.starts[vertex + 1] {
                place[vertex] = DONE;
                path.pop();
                continue;
            }
            let step = |member: &usize| outgoing.items[next[*member] as usize] as usize;
            let to = spares[step(&vertex)].to as usize;
            if place[to] == DONE || spares[step(&vertex)].amount == 0 {
                next[vertex] += 1;
            } else if place[to] == NONE {
                place[to] = path.len() as u32;
                path.push(to);
            } else {
                let start = place[to] as usize;
                control.go_on(path.len() - start)?;
                let mut cycle = path[start..].iter().map(step);
                let amount = cycle.clone().map(|step| spares[step].amount).min().unwrap_or(0);
                cycle.clone().for_each(|step| spares[step].amount -= amount);
                let emptied = cycle.position(|step| spares[step].amount == 0).unwrap_or(0);
                path.drain(start + emptied + 1..).for_each(|member| place[member] = NONE);
                found = true;
            }
        }
    }
    Ok(found)
}
