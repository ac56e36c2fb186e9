//! Strong components by Tarjan's depth-first search (1972), with one number a vertex
//! as in Pearce (2016).

use super::Components;
use crate::{Error, Graph, memory};

const UNVISITED: u32 = 0;
/// Added to the label of a finished vertex, which so never lowers a low-link.
const FINISHED: u32 = 1 << 31;

/// A vertex on the search path.
#[derive(Clone, Copy)]
struct Frame {
    vertex: u32,
    next_arc: u32,
    end_arc: u32,
    low_link: u32,
}

impl Graph {
    /// The strong components, numbered so that no arc leads to a higher one.
    pub fn strong_components(&self) -> Result<Components, Error> {
        let successors = self.successors()?;
        // For a vertex in `open`: its place there, from 1.
        let mut state = memory::filled(self.vertex_count, UNVISITED)?;
        let mut open: Vec<u32> = memory::with_capacity(self.vertex_count)?;
        let mut path: Vec<Frame> = memory::with_capacity(self.vertex_count)?;
        let enter = |vertex: u32, state: &mut [u32], open: &mut Vec<u32>| {
            open.push(vertex);
            state[vertex as usize] = open.len() as u32;
            let arcs = successors.range(vertex as usize);
            Frame {
                vertex,
                next_arc: arcs.start as u32,
                end_arc: arcs.end as u32,
                low_link: open.len() as u32,
            }
        };
        let mut count = 0;
        for root in 0..self.vertex_count {
            if state[root] != UNVISITED {
                continue;
            }
            let mut frame = enter(root as u32, &mut state, &mut open);
            loop {
                if frame.next_arc < frame.end_arc {
                    let head = successors.items[frame.next_arc as usize];
                    frame.next_arc += 1;
                    match state[head as usize] {
                        UNVISITED => {
                            path.push(frame);
                            frame = enter(head, &mut state, &mut open);
                        }
                        place => frame.low_link = frame.low_link.min(place),
                    }
                    continue;
                }
                let low_link = frame.low_link;
                if low_link == state[frame.vertex as usize] {
                    for member in open.drain(low_link as usize - 1..) {
                        state[member as usize] = FINISHED + count;
                    }
                    count += 1;
                }
                let Some(parent) = path.pop() else { break };
                frame = Frame { low_link: parent.low_link.min(low_link), ..parent };
            }
        }
        state.iter_mut().for_each(|label| *label -= FINISHED);
        Ok(Components { count: count as usize, labels: state })
    }
}
