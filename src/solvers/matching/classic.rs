//! Maximum matching by depth-first augmentation with look-ahead, making GLPK's choices.
//!
//! It is the classic engine: quick on small graphs, quadratic on some large ones.
//!
//! I. S. Duff, "On algorithms for obtaining a maximum transversal", 1981.

use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, Graph, NONE};
use crate::base::memory;

/// The mark of a head from which no augmenting path will ever lead on.
const DEAD: u32 = u32::MAX;

#[derive(Clone, Copy, Default)]
struct OutArc {
    head: u32,
    arc: u32,
}

/// A tail on the current path, and the place of the first of its arcs that it has not tried.
#[derive(Clone, Copy)]
struct Step {
    tail: u32,
    untried: u32,
}

/// What is kept for a vertex: the first field if it is a tail, the others if it is a head.
#[derive(Clone, Copy)]
struct Vertex {
    /// The place before which all heads are matched.
    look_ahead: u32,
    mate: u32,
    arc: u32,
    /// The last search that marked it, counted from 1.
    mark: u32,
}

struct DepthFirstSearch {
    out_arcs: Adjacency<OutArc>,
    vertices: Vec<Vertex>,
    marked: Vec<u32>,
    path: Vec<Step>,
}

pub(super) fn solve(graph: &Graph, control: &mut Control) -> Result<Vec<u32>, Halt> {
    let count = graph.vertex_count();
    // GLPK lists the newest arc of a vertex first.
    let out_arcs = (graph.arcs().enumerate().rev())
        .map(|(arc, (tail, head))| (tail, OutArc { head: head as u32, arc: arc as u32 }));
    let out_arcs = Adjacency::group(count, out_arcs)?;
    let unmatched = |&start: &u32| Vertex { look_ahead: start, mate: NONE, arc: NONE, mark: 0 };
    let mut search = DepthFirstSearch {
        vertices: memory::collect(out_arcs.starts.iter().map(unmatched))?,
        out_arcs,
        marked: memory::with_capacity(count)?,
        path: memory::with_capacity(count)?,
    };
    for root in 0..count {
        if !search.out_arcs.range(root).is_empty() {
            search.augment_from(root as u32, control)?;
        }
    }
    let mut arcs = search.marked;
    arcs.clear();
    arcs.extend(search.vertices.iter().map(|vertex| vertex.arc).filter(|&arc| arc != NONE));
    Ok(arcs)
}

impl DepthFirstSearch {
    fn augment_from(&mut self, root: u32, control: &mut Control) -> Result<(), Halt> {
        self.marked.clear();
        let mut arrival = Some(root);
        while let Some(tail) = arrival {
            let places = self.out_arcs.range(tail as usize);
            control.go_on(places.len() + 2)?;
            if let Some(place) = self.find_unmatched_head(tail as usize) {
                self.path.push(Step { tail, untried: place + 1 });
                while let Some(step) = self.path.pop() {
                    let OutArc { head, arc } = self.out_arcs.items[step.untried as usize - 1];
                    let head = &mut self.vertices[head as usize];
                    (head.mate, head.arc) = (step.tail, arc);
                }
                return Ok(());
            }
            self.path.push(Step { tail, untried: places.start as u32 });
            arrival = self.advance(root + 1);
        }
        self.marked.iter().for_each(|&head| self.vertices[head as usize].mark = DEAD);
        Ok(())
    }

    fn find_unmatched_head(&mut self, tail: usize) -> Option<u32> {
        let end = self.out_arcs.starts[tail + 1];
        let found = (self.vertices[tail].look_ahead..end).find(|&place| {
            self.vertices[self.out_arcs.items[place as usize].head as usize].mate == NONE
        });
        self.vertices[tail].look_ahead = found.unwrap_or(end);
        found
    }

    /// Marks the next head, going back along the path as needed, and gives its mate.
    fn advance(&mut self, mark: u32) -> Option<u32> {
        while let Some(step) = self.path.last_mut() {
            while step.untried < self.out_arcs.starts[step.tail as usize + 1] {
                let head = self.out_arcs.items[step.untried as usize].head;
                step.untried += 1;
                let vertex = &mut self.vertices[head as usize];
                if vertex.mark < mark {
                    vertex.mark = mark;
                    self.marked.push(head);
                    return Some(vertex.mate);
                }
            }
            self.path.pop();
        }
        None
    }
}
