//! Creating, changing and deleting a graph. An edit that fails has changed nothing.

use super::block::Block;
use super::graph::GraphHandle;
use super::index::NameIndex;
use super::names::Name;
use super::parts::{ArcHandle, VertexHandle, get};
use super::pool::{Pool, data_offset};
use super::slots::Slots;
use crate::ffi::env::ledger::Charge;
use crate::ffi::env::registry;
use crate::ffi::failure::Shortage;
use crate::ffi::host::Caller;
use crate::ffi::text::optional_bytes;
use crate::ffi::types::{glp_arc, glp_graph, glp_vertex};
use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::{mem, ptr};

pub(in crate::ffi) const MAX_DATA_SIZE: usize = 256;
const INITIAL_NV_MAX: usize = 50;

/// One allocation, so that erasing a graph needs no memory.
#[repr(C)]
struct Whole {
    graph: glp_graph,
    initial_table: [*mut glp_vertex; INITIAL_NV_MAX + 1],
    pool: Pool,
}

/// The `v_size` that a deleted graph leaves in freed memory.
const DELETED: c_int = -1;

impl Drop for Whole {
    fn drop(&mut self) {
        // SAFETY: it is a field of `self`.
        unsafe { (&raw mut self.graph.v_size).write_volatile(DELETED) };
    }
}

thread_local! {
    static LAST_DELETED: Cell<usize> = const { Cell::new(0) };
}

/// Zeroes the data block that follows the struct in a slot; NULL if there is none.
///
/// # Safety
/// `slot` has `slot_size` bytes, which reach the data block of a `T`.
#[inline]
unsafe fn fresh_data<T>(slot: *mut T, slot_size: usize) -> *mut c_void {
    let size = slot_size - data_offset::<T>();
    // SAFETY: by the contract.
    unsafe {
        let data = slot.cast::<u8>().add(data_offset::<T>());
        // Constant sizes compile to a few stores, where the general case calls `memset`.
        match size {
            0 => return ptr::null_mut(),
            8 => data.write_bytes(0, 8),
            16..=32 => {
                [0, size - 16].into_iter().for_each(|start| data.add(start).write_bytes(0, 16))
            }
            _ => data.write_bytes(0, size),
        }
        data.cast()
    }
}

impl GraphHandle {
    pub fn create(vertex_data: usize, arc_data: usize, maker: Caller) -> Result<Self, Shortage> {
        let whole = Whole {
            // SAFETY: it has only integers and raw pointers.
            graph: unsafe { mem::zeroed() },
            initial_table: [ptr::null_mut(); INITIAL_NV_MAX + 1],
            pool: Pool::new(vertex_data, arc_data, Charge::new(), maker),
        };
        let graph = GraphHandle(registry::register_for(Some(maker), whole)?.as_ptr().cast());
        graph.reset_header(vertex_data, arc_data);
        Ok(graph)
    }

    /// False if `graph` is not a live graph of ours.
    pub fn delete(graph: *mut glp_graph) -> bool {
        let was_live = registry::release::<Whole>(graph.addr());
        if was_live {
            LAST_DELETED.set(graph.addr());
        }
        was_live
    }

    /// Tells a graph that is deleted twice from a live one of GLPK's, as far as can be done.
    ///
    /// # Safety
    /// `graph` is NULL, or readable unless it is the one that this thread deleted last.
    pub unsafe fn seems_deleted(graph: *mut glp_graph) -> bool {
        // SAFETY: by the contract.
        graph.is_null()
            || graph.addr() == LAST_DELETED.get()
            || unsafe { (*graph).v_size } == DELETED
    }

    /// Fails if the memory limit is too low for a graph of this size in place of this one.
    pub fn admit_instead(mut self, vertices: usize, arcs: usize) -> Result<(), Shortage> {
        let Pool { vertices: vertex_slots, arcs: arc_slots, charge, .. } = self.pool_mut();
        let bytes = |slots: &Slots, count: usize| slots.size().saturating_mul(count);
        charge.admit_instead(bytes(vertex_slots, vertices).saturating_add(bytes(arc_slots, arcs)))
    }

    pub fn erase(mut self, vertex_data: usize, arc_data: usize) {
        let pool = self.pool_mut();
        *pool = Pool::new(vertex_data, arc_data, pool.charge.sibling(), pool.maker);
        self.reset_header(vertex_data, arc_data);
    }

    /// Erases the graph but keeps its block sizes.
    pub fn clear(self) {
        self.erase(self.vertex_data_size(), self.arc_data_size());
    }

    fn reset_header(self, vertex_data: usize, arc_data: usize) {
        let whole = self.0.cast::<Whole>();
        // SAFETY: every graph is the first field of a `Whole`.
        unsafe {
            (*whole).graph = glp_graph {
                pool: (&raw mut (*whole).pool).cast(),
                name: ptr::null_mut(),
                nv_max: INITIAL_NV_MAX as c_int,
                nv: 0,
                na: 0,
                v: (&raw mut (*whole).initial_table).cast(),
                index: ptr::null_mut(),
                v_size: vertex_data as c_int,
                a_size: arc_data as c_int,
            };
        }
    }

    /// The borrow keeps this handle from starting another edit meanwhile. It cannot stop a copy of
    /// the handle, so an edit must make none.
    #[inline]
    fn pool_mut(&mut self) -> &mut Pool {
        let pool = get!(self, pool).cast::<Pool>();
        // SAFETY: a live graph has its pool, and no other reference to it is in use during an edit.
        unsafe { &mut *pool }
    }

    pub fn set_name(mut self, name: Option<Name<'_>>) -> Result<(), Shortage> {
        let (header, pool) = (self.0, self.pool_mut());
        let copy = pool.names.copy(name, &mut pool.charge)?;
        // SAFETY: the old name is ours, and nothing refers to it any more.
        unsafe { pool.names.release(ptr::replace(&raw mut (*header).name, copy)) };
        Ok(())
    }

    /// `name` may be the vertex's own, so it is copied first.
    pub fn set_vertex_name(
        mut self,
        vertex: VertexHandle,
        name: Option<Name<'_>>,
    ) -> Result<(), Shortage> {
        let pool = self.pool_mut();
        let copy = pool.names.copy(name, &mut pool.charge)?;
        if let Some(index) = &mut pool.index {
            // SAFETY: the copy is NULL or a C string.
            let prepared =
                unsafe { optional_bytes(copy) }.map_or(Ok(()), |name| index.prepare(name));
            if let Err(shortage) = prepared {
                // SAFETY: the copy is ours, and was never used.
                unsafe { pool.names.release(copy) };
                return Err(shortage);
            }
            index.remove(vertex);
        }
        // SAFETY: the old name is ours, and has left the index.
        unsafe { pool.names.release(ptr::replace(&raw mut (*vertex.0).name, copy)) };
        pool.index.iter_mut().for_each(|index| index.insert(vertex));
        Ok(())
    }

    pub fn create_index(mut self) -> Result<(), Shortage> {
        let (header, vertices, pool) = (self.0, self.vertices(), self.pool_mut());
        if pool.index.is_some() {
            return Ok(());
        }
        let index = pool.index.insert(NameIndex::new(pool.charge.sibling()));
        // SAFETY: the handle's invariant. C only compares this pointer with NULL.
        unsafe { (*header).index = ptr::from_mut(index).cast() };
        let mut named = vertices.filter(|vertex| vertex.name().is_some());
        let filled = index.reserve(named.clone().count()).and_then(|()| {
            named.try_for_each(|vertex| {
                index.prepare(vertex.name().unwrap_or_default()).map(|()| index.insert(vertex))
            })
        });
        filled.inspect_err(|_| self.delete_index())
    }

    pub fn delete_index(mut self) {
        if self.pool_mut().index.take().is_some() {
            // SAFETY: the handle's invariant.
            unsafe { (*self.0).index = ptr::null_mut() };
            self.vertices().for_each(|vertex| vertex.set_index_place(None));
        }
    }

    /// The caller keeps the total within the limit.
    #[inline]
    pub fn add_vertices(mut self, count: usize) -> Result<(), Shortage> {
        let (old_count, new_count) = (self.vertex_count(), self.vertex_count() + count);
        let pool = self.pool_mut();
        pool.vertices.reserve(count, &mut pool.charge)?;
        if new_count > get!(self, nv_max) as usize {
            self.grow_vertex_table(new_count)?;
        }
        let (header, pool) = (self.0, self.pool_mut());
        for number in old_count + 1..=new_count {
            let vertex = pool.vertices.take(&mut pool.charge)?.cast::<glp_vertex>();
            // SAFETY: the slot holds a vertex and its data, and the table has this place.
            unsafe {
                vertex.write(glp_vertex {
                    i: number as c_int,
                    data: fresh_data(vertex, pool.vertices.size()),
                    ..mem::zeroed()
                });
                (*header).v.add(number).write(vertex);
                (*header).nv = number as c_int;
            }
        }
        Ok(())
    }

    #[cold]
    fn grow_vertex_table(mut self, count: usize) -> Result<(), Shortage> {
        let (header, old_count, pool) = (self.0, self.vertex_count(), self.pool_mut());
        let nv_max = INITIAL_NV_MAX * count.div_ceil(INITIAL_NV_MAX).next_power_of_two();
        let size = (nv_max + 1) * size_of::<*mut glp_vertex>();
        let block = pool.charge.add_block(size, || Block::new(size))?;
        let table = block.start().cast::<*mut glp_vertex>();
        // SAFETY: both tables have places 0 to `nv`.
        unsafe {
            table.copy_from_nonoverlapping((*header).v, old_count + 1);
            ((*header).v, (*header).nv_max) = (table, nv_max as c_int);
        }
        if let Some(old) = pool.vertex_table.replace(block) {
            pool.charge.remove_block(old.size());
        }
        Ok(())
    }

    /// Says that about `count` arcs will come, which makes for fewer and larger slabs.
    pub fn expect_arcs(mut self, count: usize) {
        self.pool_mut().arcs.expect(count);
    }

    /// The ends are vertices of this graph, and the caller keeps the total within the limit.
    #[inline]
    pub fn add_arc(
        mut self,
        VertexHandle(tail): VertexHandle,
        VertexHandle(head): VertexHandle,
    ) -> Result<ArcHandle, Shortage> {
        let (header, pool) = (self.0, self.pool_mut());
        let arc = pool.arcs.take(&mut pool.charge)?.cast::<glp_arc>();
        // SAFETY: the slot holds an arc and its data; the ends and their lists are live.
        unsafe {
            let (t_next, h_next) = ((*tail).out, (*head).r#in);
            let data = fresh_data(arc, pool.arcs.size());
            arc.write(glp_arc { tail, head, data, t_next, h_next, ..mem::zeroed() });
            if !t_next.is_null() {
                (*t_next).t_prev = arc;
            }
            if !h_next.is_null() {
                (*h_next).h_prev = arc;
            }
            ((*tail).out, (*head).r#in) = (arc, arc);
            (*header).na += 1;
        }
        Ok(ArcHandle(arc))
    }

    /// The arc, if both of its ends are vertices of this graph.
    ///
    /// # Safety
    /// `arc` is NULL, an arc of a live graph, or one deleted from it.
    pub unsafe fn own_arc(self, arc: *mut glp_arc) -> Option<ArcHandle> {
        let is_own = |end: *mut glp_vertex| {
            !end.is_null()
                && VertexHandle(end).index() < self.vertex_count()
                && self.vertex(VertexHandle(end).index()).0 == end
        };
        // SAFETY: by the contract. A deleted arc has no tail, so its head is not looked at.
        (!arc.is_null() && unsafe { is_own((*arc).tail) && is_own((*arc).head) })
            .then_some(ArcHandle(arc))
    }

    #[inline]
    pub fn delete_arc(mut self, ArcHandle(arc): ArcHandle) {
        // SAFETY: the arc, its ends and its neighbours in both lists are live.
        unsafe {
            let glp_arc { tail, head, t_prev, t_next, h_prev, h_next, .. } = arc.read();
            *(if t_prev.is_null() { &raw mut (*tail).out } else { &raw mut (*t_prev).t_next }) =
                t_next;
            *(if h_prev.is_null() { &raw mut (*head).r#in } else { &raw mut (*h_prev).h_next }) =
                h_next;
            if !t_next.is_null() {
                (*t_next).t_prev = t_prev;
            }
            if !h_next.is_null() {
                (*h_next).h_prev = h_prev;
            }
            (*self.0).na -= 1;
            self.pool_mut().arcs.release(arc.cast());
        }
    }

    /// Deletes vertices by number, and closes the gaps. If a number is out of range or
    /// repeated, nothing changes and its place in `numbers` is the error.
    pub fn delete_vertices(self, numbers: &[c_int]) -> Result<(), usize> {
        let count = self.vertex_count();
        let vertex_of = |number: c_int| self.vertex(number as usize - 1);
        // A negated number marks a vertex as seen, which needs no memory.
        // SAFETY: the handle's invariant.
        let flip = |vertex: VertexHandle| unsafe { (*vertex.0).i = -(*vertex.0).i };
        let mark = |number: c_int| {
            (1..=count as c_int).contains(&number) && get!(vertex_of(number), i) > 0 && {
                flip(vertex_of(number));
                true
            }
        };
        let valid = numbers.iter().take_while(|&&number| mark(number)).count();
        numbers[..valid].iter().for_each(|&number| flip(vertex_of(number)));
        if valid < numbers.len() {
            return Err(valid);
        }

        let table = get!(self, v);
        for &number in numbers {
            self.discard_vertex(vertex_of(number));
            // SAFETY: the number is a place in the table.
            unsafe { table.add(number as usize).write(ptr::null_mut()) };
        }
        let lowest = numbers.iter().min().map_or(count + 1, |&number| number as usize);
        let mut kept = lowest - 1;
        // SAFETY: places 1 to `count` hold live vertices or NULL.
        unsafe {
            for vertex in
                (lowest..=count).map(|place| *table.add(place)).filter(|vertex| !vertex.is_null())
            {
                kept += 1;
                (*vertex).i = kept as c_int;
                table.add(kept).write(vertex);
            }
            (*self.0).nv = kept as c_int;
        }
        Ok(())
    }

    fn discard_vertex(mut self, vertex: VertexHandle) {
        while vertex.has_incoming() {
            self.delete_arc(ArcHandle(get!(vertex, r#in)));
        }
        while vertex.has_outgoing() {
            self.delete_arc(ArcHandle(get!(vertex, out)));
        }
        let pool = self.pool_mut();
        pool.index.iter_mut().for_each(|index| index.remove(vertex));
        // SAFETY: both are ours, and no arc or index refers to them any more.
        unsafe {
            pool.names.release((*vertex.0).name);
            pool.vertices.release(vertex.0.cast());
        }
    }
}
