//! A maximum-flow problem on integers, which the fast engine reads and answers in place.

use super::field::{ArcField, ArcFields};
use super::gather::Arcs;
use super::numbering::Numbering;
use super::ranges::{Least, Range};
use crate::base::control::Control;
use crate::base::integer::{Int, round_to_i32};
use crate::ffi::failure::Failure;
use crate::ffi::storage::ArcHandle;
use crate::solvers::maxflow::stream::{Arc, Outline, Stream};

#[derive(Clone, Copy)]
pub(in crate::ffi) struct Pipes {
    arcs: Arcs,
    outline: Outline,
    numbering: Numbering,
    fields: ArcFields,
    flow: ArcField<f64>,
}

impl Pipes {
    pub fn new(
        arcs: Arcs,
        [source, sink]: [usize; 2],
        fields: ArcFields,
        flow: ArcField<f64>,
    ) -> Self {
        let (vertex_count, arc_count) = (arcs.graph.vertex_count(), arcs.graph.arc_count());
        let outline = Outline { vertex_count, arc_count, source, sink };
        Pipes { arcs, outline, numbering: Numbering::new(arcs.graph), fields, flow }
    }

    #[inline(always)]
    pub fn capacity(&self, arc: ArcHandle) -> Result<i32, Failure> {
        let capacity = self.fields.get(arc).capacity;
        Range::MAXFLOW.on_arc(arc, "capacity", capacity, Least::LowerBound(0))
    }

    #[inline(always)]
    fn arc<T: Int>(&self, arc: ArcHandle, capacity: i32) -> Arc<T> {
        let [tail, head] = self.numbering.ends(arc);
        Arc { tail: tail as usize, head: head as usize, capacity: capacity.into() }
    }
}

/// Nothing limits or watches the routine that has this problem, so passes do not ask to go on.
/// Each works on a copy of `self`, which stores cannot change and which so stays in registers.
impl<T: Int> Stream<T> for Pipes {
    type Error = Failure;

    fn outline(&self) -> Outline {
        self.outline
    }

    fn peek(&self, place: usize) -> Option<[usize; 2]> {
        let arc = self.arcs.graph.arcs_by_place(self.arcs.order)?(place);
        Some(self.numbering.ends(arc).map(|end| end as usize))
    }

    #[inline(always)]
    fn read(&self, _: &mut Control, mut visit: impl FnMut(Arc<T>)) -> Result<(), Failure> {
        let pipes = *self;
        pipes.arcs.graph.try_each_arc(
            pipes.arcs.order,
            #[inline(always)]
            |arc| {
                visit(pipes.arc(arc, pipes.capacity(arc)?));
                Ok(())
            },
        )
    }

    fn wants_flows(&self) -> bool {
        self.flow.is_present()
    }

    #[inline(always)]
    fn write(&mut self, _: &mut Control, mut flow: impl FnMut(Arc<T>) -> T) -> Result<(), Failure> {
        let pipes = *self;
        pipes.arcs.graph.each_arc(
            pipes.arcs.order,
            #[inline(always)]
            |_, arc| {
                let capacity = round_to_i32(pipes.fields.get(arc).capacity);
                pipes.flow.set(arc, flow(pipes.arc(arc, capacity)).to_f64());
            },
        );
        Ok(())
    }
}
