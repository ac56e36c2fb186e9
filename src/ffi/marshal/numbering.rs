//! The index of a vertex from its address alone.
//!
//! Reading it from the struct costs more than all else in a gather. But vertices that were added
//! together, as by a reader, lie evenly spaced in the order of their numbers.

use crate::ffi::storage::{ArcHandle, GraphHandle};

/// A smaller graph's vertices stay in the cache.
const LEAST_VERTICES: usize = 4096;

/// A run of `count` evenly spaced vertices, which may be empty.
#[derive(Clone, Copy, Default)]
pub(super) struct Numbering {
    first_index: usize,
    first_address: usize,
    count: usize,
    /// The spacing is an odd number times two to the power `shift`; this times that number is 1.
    inverse: usize,
    shift: u32,
}

impl Numbering {
    /// Finds the run that holds the middle vertex. It is valid until the graph changes.
    pub fn new(graph: GraphHandle) -> Self {
        let total = graph.vertex_count();
        if total < LEAST_VERTICES {
            return Numbering::default();
        }
        let address = |index: usize| graph.vertex(index).address();
        let gap_before = |index: usize| address(index).wrapping_sub(address(index - 1));
        let spacing = gap_before(total / 2);
        let is_break = |&index: &usize| gap_before(index) != spacing;
        let first_index = (1..total / 2).rev().find(is_break).unwrap_or(0);
        let count = (total / 2..total).find(is_break).unwrap_or(total) - first_index;
        let shift = spacing.trailing_zeros();
        let odd = spacing >> shift;
        // An odd number is its own inverse to three bits, and each step doubles those.
        let refine = |inverse: usize, _| {
            inverse.wrapping_mul(2usize.wrapping_sub(odd.wrapping_mul(inverse)))
        };
        let (first_address, inverse) = (address(first_index), (0..5).fold(odd, refine));
        Numbering { first_index, first_address, count, inverse, shift }
    }

    /// The indices of the tail and the head.
    #[inline(always)]
    pub fn ends(self, arc: ArcHandle) -> [u32; 2] {
        arc.ends().map(|vertex| {
            let distance = vertex.address().wrapping_sub(self.first_address);
            // The quotient if the spacing divides the distance, and else a huge number.
            let place = distance.wrapping_mul(self.inverse).rotate_right(self.shift);
            (if place < self.count { self.first_index + place } else { vertex.index() }) as u32
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ffi::host::Caller;

    #[test]
    fn ends_are_right_inside_and_outside_the_run() {
        for vertex_data in [0, 8, 24, 64] {
            let Ok(graph) = GraphHandle::create(vertex_data, 0, Caller::Stranger) else {
                panic!("no memory")
            };
            assert!(
                [2, LEAST_VERTICES, 300].iter().all(|&count| graph.add_vertices(count).is_ok())
            );
            assert!(graph.delete_vertices(&[100, 4000]).is_ok() && graph.add_vertices(3).is_ok());
            let (numbering, last) = (Numbering::new(graph), graph.vertex_count() - 1);
            assert!((3800..3900).contains(&numbering.count));
            for tail in 0..=last {
                let arc = graph.add_arc(graph.vertex(tail), graph.vertex(last - tail));
                let ends = arc.ok().map(|arc| numbering.ends(arc));
                assert_eq!(ends, Some([tail as u32, (last - tail) as u32]));
            }
            GraphHandle::delete(graph.as_ptr());
        }
    }
}
