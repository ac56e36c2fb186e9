//! A field of the caller's data blocks, checked once and then used without `unsafe`.

use crate::ffi::failure::Fatal;
use crate::ffi::storage::{ArcHandle, GraphHandle, VertexHandle};
use crate::format::ArcValues;
use std::ffi::c_int;
use std::marker::PhantomData;

/// A vertex or an arc.
pub(in crate::ffi) trait Owner: Copy {
    fn data_size(graph: GraphHandle) -> usize;
    /// Always through the `data` pointer, which the program may have replaced.
    fn block(self) -> *mut u8;
}

impl Owner for VertexHandle {
    fn data_size(graph: GraphHandle) -> usize {
        graph.vertex_data_size()
    }

    #[inline]
    fn block(self) -> *mut u8 {
        self.data()
    }
}

impl Owner for ArcHandle {
    fn data_size(graph: GraphHandle) -> usize {
        graph.arc_data_size()
    }

    #[inline]
    fn block(self) -> *mut u8 {
        self.data()
    }
}

/// A type for which any bytes are a value.
pub(in crate::ffi) trait Plain: Copy {}
impl Plain for f64 {}
impl Plain for c_int {}

/// A `T` at some offset, aligned or not; or absent. Use it only with the graph it was checked for.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Field<O, T> {
    offset: Option<usize>,
    types: PhantomData<(O, T)>,
}

pub(in crate::ffi) type VertexField<T> = Field<VertexHandle, T>;
pub(in crate::ffi) type ArcField<T> = Field<ArcHandle, T>;

impl<O: Owner, T: Plain> Field<O, T> {
    pub const ABSENT: Self = Field { offset: None, types: PhantomData };

    /// A negative offset means absent.
    #[track_caller]
    pub fn new(graph: GraphHandle, name: &str, offset: c_int) -> Result<Self, Fatal> {
        Self::checked(graph, name, offset, "offset")
    }

    /// Like `new`, with another word for what is invalid.
    #[track_caller]
    pub fn checked(
        graph: GraphHandle,
        name: &str,
        offset: c_int,
        word: &str,
    ) -> Result<Self, Fatal> {
        match usize::try_from(offset) {
            Ok(start) if start + size_of::<T>() > O::data_size(graph) => {
                Err(Fatal::new(format!("{name} = {offset}; invalid {word}")))
            }
            start => Ok(Field { offset: start.ok(), types: PhantomData }),
        }
    }

    pub fn is_present(self) -> bool {
        self.offset.is_some()
    }

    #[inline]
    pub fn get(self, owner: O) -> Option<T> {
        // SAFETY: the block has the size that the offset was checked against.
        self.offset.map(|offset| unsafe { owner.block().add(offset).cast::<T>().read_unaligned() })
    }

    #[inline]
    pub fn get_or(self, owner: O, default: T) -> T {
        self.get(owner).unwrap_or(default)
    }

    /// Does nothing if the field is absent.
    #[inline]
    pub fn set(self, owner: O, value: T) {
        if let Some(offset) = self.offset {
            // SAFETY: the block has the size that the offset was checked against.
            unsafe { owner.block().add(offset).cast::<T>().write_unaligned(value) };
        }
    }
}

/// The input fields of an arc in some kind of problem.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct ArcFields {
    pub lower: ArcField<f64>,
    pub capacity: ArcField<f64>,
    pub cost: ArcField<f64>,
    default_cost: f64,
}

impl ArcFields {
    pub const NONE: Self = ArcFields {
        lower: Field::ABSENT,
        capacity: Field::ABSENT,
        cost: Field::ABSENT,
        default_cost: 0.0,
    };

    pub fn of_mincost(
        graph: GraphHandle,
        a_low: c_int,
        a_cap: c_int,
        a_cost: c_int,
    ) -> Result<Self, Fatal> {
        Ok(ArcFields {
            lower: Field::new(graph, "a_low", a_low)?,
            capacity: Field::new(graph, "a_cap", a_cap)?,
            cost: Field::new(graph, "a_cost", a_cost)?,
            default_cost: 0.0,
        })
    }

    pub fn of_maxflow(graph: GraphHandle, a_cap: c_int) -> Result<Self, Fatal> {
        Self::of_mincost(graph, -1, a_cap, -1)
    }

    pub fn of_assignment(graph: GraphHandle, a_cost: c_int) -> Result<Self, Fatal> {
        Ok(ArcFields { default_cost: 1.0, ..Self::of_mincost(graph, -1, -1, a_cost)? })
    }

    /// With the manual's defaults for absent fields.
    #[inline]
    pub fn get(self, arc: ArcHandle) -> ArcValues {
        ArcValues {
            lower: self.lower.get_or(arc, 0.0),
            capacity: self.capacity.get_or(arc, 1.0),
            cost: self.cost.get_or(arc, self.default_cost),
        }
    }

    #[inline]
    pub fn set(self, arc: ArcHandle, values: ArcValues) {
        self.lower.set(arc, values.lower);
        self.capacity.set(arc, values.capacity);
        self.cost.set(arc, values.cost);
    }

    /// The arcs in GLPK's order, as the writers and converters take them.
    pub fn listed(self, graph: GraphHandle) -> impl Iterator<Item = (usize, usize, ArcValues)> {
        graph.listed_arcs().map(move |(tail, arc)| (tail, arc.head(), self.get(arc)))
    }
}
