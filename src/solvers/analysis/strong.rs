//! Strong components by Tarjan's depth-first search (1972), with one number a vertex
//! as in Pearce (2016).
//!
//! The search waits for memory at every step. So each vertex has one record in a single
//! array, holding its state, the record's end and the records of its heads: one miss gets all.

use super::partition::Partition;
use crate::base::graph::Adjacency;
use crate::base::memory::{self, OutOfMemory};
use std::hint::black_box;

const HEADER: usize = 2;
const UNVISITED: u32 = 0;
/// Added to the label of a finished vertex, which so never lowers a low-link.
const FINISHED: u32 = 1 << 31;

/// A vertex on the search path. All but `low_link` are places in the records.
#[derive(Clone, Copy)]
struct Frame {
    record: u32,
    next_arc: u32,
    end: u32,
    low_link: u32,
}

pub(crate) fn strong_components(successors: Adjacency<u32>) -> Result<Partition, OutOfMemory> {
    let vertex_count = successors.vertex_count();
    let record_of = |vertex: usize| successors.starts[vertex] + (HEADER * vertex) as u32;
    let mut records = memory::with_capacity(record_of(vertex_count) as usize)?;
    for vertex in 0..vertex_count {
        records.extend([UNVISITED, record_of(vertex + 1)]);
        records.extend(successors.of(vertex).iter().map(|&head| record_of(head as usize)));
    }

    // The state of a vertex in `open` is its place there, from 1.
    let mut open: Vec<u32> = memory::with_capacity(vertex_count)?;
    let mut path: Vec<Frame> = memory::with_capacity(vertex_count)?;
    let mut count = 0;
    for root in (0..vertex_count).map(record_of) {
        if records[root as usize] != UNVISITED {
            continue;
        }
        let mut frame = enter(root, &mut records, &mut open);
        loop {
            if frame.next_arc < frame.end {
                let head = records[frame.next_arc as usize];
                frame.next_arc += 1;
                match records[head as usize] {
                    UNVISITED => {
                        path.push(frame);
                        frame = enter(head, &mut records, &mut open);
                    }
                    place => frame.low_link = frame.low_link.min(place),
                }
                continue;
            }
            let low_link = frame.low_link;
            if low_link == records[frame.record as usize] {
                for member in open.drain(low_link as usize - 1..) {
                    records[member as usize] = FINISHED + count;
                }
                count += 1;
            }
            let Some(parent) = path.pop() else { break };
            frame = Frame { low_link: parent.low_link.min(low_link), ..parent };
        }
    }
    let mut labels = open;
    labels.extend((0..vertex_count).map(|vertex| records[record_of(vertex) as usize] - FINISHED));
    Ok(Partition { count: count as usize, labels })
}

#[inline(always)]
fn enter(record: u32, records: &mut [u32], open: &mut Vec<u32>) -> Frame {
    open.push(record);
    let (low_link, next_arc, end) =
        (open.len() as u32, record + HEADER as u32, records[record as usize + 1]);
    records[record as usize] = low_link;
    // Loading the next heads together overlaps their misses.
    for place in next_arc..next_arc + 4 {
        let head = records[place.min(end - 1) as usize];
        black_box(records.get(head as usize).copied());
    }
    Frame { record, next_arc, end, low_link }
}
