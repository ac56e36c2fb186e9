//! The arcs of a C graph as a stream, from which the fast maximum-flow engine reads integer
//! capacities and to which it writes flows.

use super::field::{ArcField, ArcFields};
use super::gather::Arcs;
use super::numbering::Numbering;
use super::ranges::{Least, Range};
use crate::base::control::Control;
use crate::base::integer::{Int, round_to_i32};
use crate::ffi::failure::Failure;
use crate::ffi::storage::ArcHandle;
use crate::solvers::maxflow::stream::{Arc, Header, Stream};

#[derive(Clone, Copy)]
pub(in crate::ffi) struct GraphStream {
    arcs: Arcs,
    header: Header,
    numbering: Numbering,
    fields: ArcFields,
    flow: ArcField<f64>,
}

impl GraphStream {
    pub fn new(
        arcs: Arcs,
        [source, sink]: [usize; 2],
        fields: ArcFields,
        flow: ArcField<f64>,
    ) -> Self {
        let (vertex_count, arc_count) = (arcs.graph.vertex_count(), arcs.graph.arc_count());
        let header = Header { vertex_count, arc_count, source, sink };
        GraphStream { arcs, header, numbering: Numbering::new(arcs.graph), fields, flow }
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

/// The passes count no steps, so a time limit cannot end a solve while the flows are half stored.
/// Each works on a local copy of `self`, which the compiler can keep in registers because no store
/// can alias it.
impl<T: Int> Stream<T> for GraphStream {
    type Error = Failure;

    fn header(&self) -> Header {
        self.header
    }

    fn peek(&self, place: usize) -> Option<[usize; 2]> {
        let arc = self.arcs.graph.arcs_by_place(self.arcs.order)?(place);
        Some(self.numbering.ends(arc).map(|end| end as usize))
    }

    #[inline(always)]
    fn read(&self, _: &mut Control, mut visit: impl FnMut(Arc<T>)) -> Result<(), Failure> {
        let stream = *self;
        stream.arcs.graph.try_each_arc(
            stream.arcs.order,
            #[inline(always)]
            |arc| {
                visit(stream.arc(arc, stream.capacity(arc)?));
                Ok(())
            },
        )
    }

    fn wants_flows(&self) -> bool {
        self.flow.is_present()
    }

    #[inline(always)]
    fn write(&mut self, _: &mut Control, mut flow: impl FnMut(Arc<T>) -> T) -> Result<(), Failure> {
        let stream = *self;
        stream.arcs.graph.each_arc(
            stream.arcs.order,
            #[inline(always)]
            |_, arc| {
                let capacity = round_to_i32(stream.fields.get(arc).capacity);
                stream.flow.set(arc, flow(stream.arc(arc, capacity)).to_f64());
            },
        );
        Ok(())
    }
}
