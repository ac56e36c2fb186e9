//! Checks of the arguments that several entry points share, in GLPK's words.

use super::field::VertexField;
use crate::api::Goal;
use crate::ffi::failure::{Failure, Fatal};
use crate::ffi::storage::{GraphHandle, VertexHandle};
use crate::ffi::types::{GLP_ASN_MAX, GLP_ASN_MIN, GLP_ASN_MMP, GLP_OFF, GLP_ON};
use std::ffi::c_int;

/// Where to put a result, if the caller wants it.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Out<T>(*mut T);

impl<T> Out<T> {
    /// # Safety
    /// `place` is NULL, or valid to write during the call.
    pub unsafe fn new(place: *mut T) -> Self {
        Out(place)
    }

    pub fn set(&self, value: T) {
        if !self.0.is_null() {
            // SAFETY: by the contract of `new`.
            unsafe { self.0.write_unaligned(value) };
        }
    }
}

/// The index of the vertex with this number, if there is one.
#[inline]
pub(in crate::ffi) fn vertex_index(graph: GraphHandle, number: c_int) -> Option<usize> {
    Some((number as usize).wrapping_sub(1)).filter(|&index| index < graph.vertex_count())
}

/// The indices of source and sink, which may be the same. `ending` closes the sink's message.
pub(in crate::ffi) fn any_terminals(
    graph: GraphHandle,
    s: c_int,
    t: c_int,
    ending: &str,
) -> Result<(usize, usize), Fatal> {
    let source = vertex_index(graph, s)
        .ok_or_else(|| Fatal::new(format!("s = {s}; source node number out of range")))?;
    let sink = vertex_index(graph, t)
        .ok_or_else(|| Fatal::new(format!("t = {t}: sink node number out of range{ending}")))?;
    Ok((source, sink))
}

pub(in crate::ffi) fn distinct_terminals(
    graph: GraphHandle,
    s: c_int,
    t: c_int,
    ending: &str,
) -> Result<(usize, usize), Fatal> {
    let terminals = any_terminals(graph, s, t, ending)?;
    if s == t {
        return Err(Fatal::new(format!("s = t = {s}; source and sink nodes must be distinct")));
    }
    Ok(terminals)
}

#[track_caller]
pub(in crate::ffi) fn invalid_parameter(name: &str, value: impl std::fmt::Display) -> Fatal {
    Fatal::new(format!("{name} = {value}; invalid parameter"))
}

pub(in crate::ffi) fn names_flag(names: c_int) -> Result<bool, Fatal> {
    match names {
        GLP_OFF | GLP_ON => Ok(names == GLP_ON),
        _ => Err(invalid_parameter("names", names)),
    }
}

pub(in crate::ffi) fn goal(form: c_int) -> Result<Goal, Fatal> {
    match form {
        GLP_ASN_MIN => Ok(Goal::Minimize),
        GLP_ASN_MAX => Ok(Goal::Maximize),
        GLP_ASN_MMP => Ok(Goal::MaximizeAnySize),
        _ => Err(invalid_parameter("form", form)),
    }
}

/// Whether a vertex is in set R. Without indicators, an isolated vertex is not.
pub(in crate::ffi) fn is_left(set: VertexField<c_int>, vertex: VertexHandle) -> bool {
    set.get(vertex).map_or(vertex.has_outgoing(), |indicator| indicator == 0)
}

/// Fails unless all arcs lead from set R to set S, with `code` of `glp_check_asnprob`'s code.
pub(in crate::ffi) fn check_bipartite(
    graph: GraphHandle,
    set: VertexField<c_int>,
    code: fn(c_int) -> c_int,
) -> Result<(), Failure> {
    graph.vertices().try_for_each(|vertex| {
        let (fault, text) = match set.get(vertex) {
            Some(0) if vertex.has_incoming() => {
                (1, "is in set R (indicator 0), but has an incoming arc".into())
            }
            Some(1) if vertex.has_outgoing() => {
                (2, "is in set S (indicator 1), but has an outgoing arc".into())
            }
            Some(other @ (..0 | 2..)) => {
                (3, format!("has the set indicator {other}, which is neither 0 nor 1"))
            }
            None if vertex.has_incoming() && vertex.has_outgoing() => {
                (4, "has both incoming and outgoing arcs".into())
            }
            _ => return Ok(()),
        };
        Err(Failure::Code {
            code: code(fault),
            reason: format!("node {} {text}", vertex.index() + 1),
        })
    })
}
