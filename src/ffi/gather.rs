//! From the C structs to flat arrays and back, in one pass over the arcs each way.

use super::boundary::Fatal;
use super::env::choices;
use super::field::{ArcField, Plain, VertexField};
use super::storage::{Arc, ArcOrder, GraphHandle};
use crate::control::Size;
use crate::memory::{self, OutOfMemory};
use crate::{Engine, Graph};
use std::ffi::c_int;

/// The arcs of a graph in a fixed order, by whose places the core knows them.
#[derive(Clone, Copy)]
pub(super) struct Arcs {
    graph: GraphHandle,
    order: ArcOrder,
}

impl Arcs {
    pub fn in_order(graph: GraphHandle, order: ArcOrder) -> Self {
        Arcs { graph, order }
    }

    /// The engine in force, and the arcs in the order that it needs: a classic engine
    /// breaks ties by GLPK's.
    pub fn for_engine(graph: GraphHandle) -> Result<(Self, Engine), Fatal> {
        let engine = choices::engine()?;
        let is_classic = engine.starts_classic(Size::Arcs(graph.arc_count()));
        Ok((
            Arcs { graph, order: if is_classic { ArcOrder::Lists } else { graph.any_order() } },
            engine,
        ))
    }

    /// The flat graph, and `N` columns of what `values` makes of each arc.
    #[inline]
    pub fn gather<T: Copy, E: From<OutOfMemory>, const N: usize>(
        self,
        mut values: impl FnMut(Arc) -> Result<[T; N], E>,
    ) -> Result<(Graph, [Vec<T>; N]), E> {
        let count = self.graph.arc_count();
        let (mut tails, mut heads) = (memory::with_capacity(count)?, memory::with_capacity(count)?);
        let mut columns = [const { Vec::new() }; N];
        for column in &mut columns {
            *column = memory::with_capacity(count)?;
        }
        self.graph.try_each_arc(self.order, |arc| {
            tails.push(arc.tail() as u32);
            heads.push(arc.head() as u32);
            columns.iter_mut().zip(values(arc)?).for_each(|(column, value)| column.push(value));
            Ok::<(), E>(())
        })?;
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

    /// Stores 1 on the `chosen` arcs and 0 on the others. Few are chosen, so if the field
    /// is known to be `all_zero`, a second pass over the arcs is saved.
    pub fn mark(
        self,
        field: ArcField<c_int>,
        chosen: impl Iterator<Item = usize>,
        all_zero: bool,
    ) -> Result<(), OutOfMemory> {
        match self.graph.arcs_by_place(self.order) {
            _ if !field.is_present() => {}
            Some(arc_at) if all_zero => chosen.for_each(|place| field.set(arc_at(place), 1)),
            _ => {
                let mut flags = memory::filled(self.graph.arc_count(), false)?;
                chosen.for_each(|place| flags[place] = true);
                self.scatter(field, |place| flags[place].into());
            }
        }
        Ok(())
    }
}

pub(super) fn vertex_values(
    graph: GraphHandle,
    field: VertexField<f64>,
    default: f64,
) -> Result<Vec<f64>, OutOfMemory> {
    memory::collect(graph.vertices().map(|vertex| field.get_or(vertex, default)))
}

pub(super) fn scatter_vertices<T: Plain>(
    graph: GraphHandle,
    field: VertexField<T>,
    value: impl Fn(usize) -> T,
) {
    if field.is_present() {
        graph.vertices().enumerate().for_each(|(index, vertex)| field.set(vertex, value(index)));
    }
}

/// Stores 1 on the `chosen` vertices and 0 on the others.
pub(super) fn mark_vertices(
    graph: GraphHandle,
    field: VertexField<c_int>,
    chosen: impl Iterator<Item = usize>,
) {
    scatter_vertices(graph, field, |_| 0);
    chosen.for_each(|index| field.set(graph.vertex(index), 1));
}
