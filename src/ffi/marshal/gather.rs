//! From the C structs to flat arrays and back, in one pass over the arcs each way.

use super::field::{ArcField, Plain, VertexField};
use super::numbering::Numbering;
use crate::base::engine::{Engine, Size};
use crate::base::graph::{Adjacency, Graph};
use crate::base::memory::{self, OutOfMemory};
use crate::ffi::storage::{ArcHandle, ArcOrder, GraphHandle};
use std::ffi::c_int;

/// The arcs of a graph in a fixed order, by whose places the core knows them.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Arcs {
    pub(super) graph: GraphHandle,
    pub(super) order: ArcOrder,
}

impl Arcs {
    pub fn in_order(graph: GraphHandle, order: ArcOrder) -> Self {
        Arcs { graph, order }
    }

    /// In the order that `engine` needs: the classic one breaks ties by the order of adding.
    pub fn for_engine(graph: GraphHandle, engine: Engine) -> Self {
        let is_classic = engine.starts_classic(Size::Arcs(graph.arc_count()));
        Arcs { graph, order: if is_classic { graph.adding_order() } else { graph.any_order() } }
    }

    /// The flat graph, and `N` columns of what `values` makes of each arc.
    #[inline]
    pub fn gather<T: Copy, E: From<OutOfMemory>, const N: usize>(
        self,
        mut values: impl FnMut(ArcHandle) -> Result<[T; N], E>,
    ) -> Result<(Graph, [Vec<T>; N]), E> {
        let count = self.graph.arc_count();
        if self.order.follows_lists() {
            self.graph.preload_arcs();
        }
        let (mut tails, mut heads) =
            (memory::with_capacity::<u32>(count)?, memory::with_capacity::<u32>(count)?);
        let mut columns = [const { Vec::new() }; N];
        for column in &mut columns {
            *column = memory::with_capacity::<T>(count)?;
        }
        // Raw stores keep the lengths out of the loop, which memory would otherwise wait for.
        let (ends, starts) =
            ([tails.as_mut_ptr(), heads.as_mut_ptr()], columns.each_mut().map(Vec::as_mut_ptr));
        let (numbering, mut filled) = (Numbering::new(self.graph), 0);
        self.graph.try_each_arc(
            self.order,
            #[inline(always)]
            |arc| {
                assert!(filled < count, "the graph has more arcs than it counts");
                let ([tail, head], values) = (numbering.ends(arc), values(arc)?);
                // SAFETY: every vector has room for `count` items.
                unsafe {
                    ends[0].add(filled).write(tail);
                    ends[1].add(filled).write(head);
                    (0..N).for_each(|column| starts[column].add(filled).write(values[column]));
                }
                filled += 1;
                Ok::<(), E>(())
            },
        )?;
        // SAFETY: so many items of each were written.
        unsafe {
            [&mut tails, &mut heads].into_iter().for_each(|ends| ends.set_len(filled));
            columns.iter_mut().for_each(|column| column.set_len(filled));
        }
        Ok((Graph { vertex_count: self.graph.vertex_count(), tails, heads }, columns))
    }

    /// The flat graph alone.
    pub fn graph(self) -> Result<Graph, OutOfMemory> {
        self.gather(|_| Ok::<[(); 0], _>([])).map(|(graph, _)| graph)
    }

    #[inline]
    pub fn scatter<T: Plain>(self, field: ArcField<T>, value: impl Fn(usize) -> T) {
        if field.is_present() {
            self.graph.each_arc(self.order, |place, arc| field.set(arc, value(place)));
        }
    }
}

/// The field that gets a matching. Few arcs are chosen, and mostly few were marked before;
/// noting those while gathering saves a second pass over all.
pub(in crate::ffi) struct Marks {
    field: ArcField<c_int>,
    /// The arcs whose field is not 0, unless they are too many for its capacity.
    stale: Vec<ArcHandle>,
}

impl Marks {
    pub fn new(graph: GraphHandle, field: ArcField<c_int>) -> Result<Self, OutOfMemory> {
        Ok(Marks { field, stale: memory::with_capacity(graph.vertex_count() / 2 + 1)? })
    }

    /// Must see every arc.
    #[inline]
    pub fn note(&mut self, arc: ArcHandle) {
        if self.field.get_or(arc, 0) != 0 && self.stale.len() < self.stale.capacity() {
            self.stale.push(arc);
        }
    }

    /// Stores 1 on the `chosen` arcs and 0 on the others.
    pub fn store(self, arcs: Arcs, chosen: impl Iterator<Item = usize>) -> Result<(), OutOfMemory> {
        let Marks { field, stale } = self;
        match arcs.graph.arcs_by_place(arcs.order) {
            _ if !field.is_present() => {}
            Some(arc_at) if stale.len() < stale.capacity() => {
                stale.into_iter().for_each(|arc| field.set(arc, 0));
                chosen.for_each(|place| field.set(arc_at(place), 1));
            }
            _ => {
                let mut flags = memory::filled(arcs.graph.arc_count(), false)?;
                chosen.for_each(|place| flags[place] = true);
                arcs.scatter(field, |place| flags[place].into());
            }
        }
        Ok(())
    }
}

/// The heads of each vertex's arcs, in the order of its list or in `order`.
pub(in crate::ffi) fn successors(
    graph: GraphHandle,
    order: ArcOrder,
) -> Result<Adjacency<u32>, OutOfMemory> {
    /// Up to this many arcs, walking the lists costs less than sorting by tail.
    const FEW_ARCS: usize = 300;
    if order != ArcOrder::Lists && graph.arc_count() > FEW_ARCS {
        return Arcs::in_order(graph, order).graph()?.successors();
    }
    let mut starts = memory::with_capacity(graph.vertex_count() + 1)?;
    let mut items = memory::with_capacity(graph.arc_count())?;
    starts.push(0);
    for vertex in graph.vertices() {
        vertex.outgoing().for_each(|arc| items.push(arc.head() as u32));
        starts.push(items.len() as u32);
    }
    Ok(Adjacency { starts, items })
}

pub(in crate::ffi) fn vertex_values(
    graph: GraphHandle,
    field: VertexField<f64>,
    default: f64,
) -> Result<Vec<f64>, OutOfMemory> {
    memory::collect(graph.vertices().map(|vertex| field.get_or(vertex, default)))
}

pub(in crate::ffi) fn scatter_vertices<T: Plain>(
    graph: GraphHandle,
    field: VertexField<T>,
    value: impl Fn(usize) -> T,
) {
    if field.is_present() {
        graph.vertices().enumerate().for_each(|(index, vertex)| field.set(vertex, value(index)));
    }
}

/// Stores 1 on the `chosen` vertices and 0 on the others.
pub(in crate::ffi) fn mark_vertices(
    graph: GraphHandle,
    field: VertexField<c_int>,
    chosen: impl Iterator<Item = usize>,
) {
    scatter_vertices(graph, field, |_| 0);
    chosen.for_each(|index| field.set(graph.vertex(index), 1));
}
