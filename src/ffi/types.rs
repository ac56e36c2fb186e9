//! GLPK's structs and constants.

#![allow(non_camel_case_types)]

use std::ffi::{c_char, c_int, c_void};

/// Switches something off.
pub const GLP_OFF: c_int = 0;
/// Switches something on.
pub const GLP_ON: c_int = 1;

/// Minimisation.
pub const GLP_MIN: c_int = 1;
/// Maximisation.
pub const GLP_MAX: c_int = 2;

/// No bounds.
pub const GLP_FR: c_int = 1;
/// A lower bound.
pub const GLP_LO: c_int = 2;
/// An upper bound.
pub const GLP_UP: c_int = 3;
/// Both bounds.
pub const GLP_DB: c_int = 4;
/// A fixed value.
pub const GLP_FX: c_int = 5;

/// The cheapest perfect matching.
pub const GLP_ASN_MIN: c_int = 1;
/// The dearest perfect matching.
pub const GLP_ASN_MAX: c_int = 2;
/// The dearest matching of any size.
pub const GLP_ASN_MMP: c_int = 3;

/// An internal error.
pub const GLP_EFAIL: c_int = 5;
/// The time limit was reached.
pub const GLP_ETMLIM: c_int = 9;
/// There is no feasible solution.
pub const GLP_ENOPFS: c_int = 10;
/// The problem is unbounded.
pub const GLP_ENODFS: c_int = 11;
/// The program stopped the search.
pub const GLP_ESTOP: c_int = 13;
/// The data are invalid or out of range.
pub const GLP_EDATA: c_int = 18;
/// The result is out of range.
pub const GLP_ERANGE: c_int = 19;

/// A linear program.
pub struct glp_prob {}

/// Options of the LP format; there are none.
#[repr(C)]
pub struct glp_cpxcp {
    pub reserved: [f64; 20],
}

/// A function like printf that raises a fatal error.
pub type glp_errfunc = unsafe extern "C-unwind" fn(format: *const c_char, ...);

pub(super) type TerminalHook = unsafe extern "C-unwind" fn(*mut c_void, *const c_char) -> c_int;
pub(super) type ErrorHook = unsafe extern "C-unwind" fn(*mut c_void);

/// A directed graph. Read its fields; change them only through the routines.
#[repr(C)]
pub struct glp_graph {
    /// Private.
    pub pool: *mut c_void,
    /// The name, or NULL.
    pub name: *mut c_char,
    /// The room in v.
    pub nv_max: c_int,
    /// The number of vertices.
    pub nv: c_int,
    /// The number of arcs.
    pub na: c_int,
    /// The vertices, in places 1 to nv. Adding vertices may move this array.
    pub v: *mut *mut glp_vertex,
    /// Private; NULL exactly when there is no name index.
    pub index: *mut c_void,
    /// The size of each vertex's data block.
    pub v_size: c_int,
    /// The size of each arc's data block.
    pub a_size: c_int,
}

/// A vertex. It never moves.
#[repr(C)]
pub struct glp_vertex {
    /// Its number, from 1.
    pub i: c_int,
    /// The name, or NULL.
    pub name: *mut c_char,
    /// Private; NULL unless the vertex is in the name index.
    pub entry: *mut c_void,
    /// Its data block, or NULL if v_size is 0. The program may point it elsewhere.
    pub data: *mut c_void,
    /// For the program's own use.
    pub temp: *mut c_void,
    /// The newest incoming arc, or NULL.
    pub r#in: *mut glp_arc,
    /// The newest outgoing arc, or NULL.
    pub out: *mut glp_arc,
}

/// An arc. It never moves.
#[repr(C)]
pub struct glp_arc {
    /// The vertex it leaves.
    pub tail: *mut glp_vertex,
    /// The vertex it enters.
    pub head: *mut glp_vertex,
    /// Its data block, or NULL if a_size is 0. The program may point it elsewhere.
    pub data: *mut c_void,
    /// For the program's own use.
    pub temp: *mut c_void,
    /// The next newer arc with this tail, or NULL.
    pub t_prev: *mut glp_arc,
    /// The next older arc with this tail, or NULL.
    pub t_next: *mut glp_arc,
    /// The next newer arc with this head, or NULL.
    pub h_prev: *mut glp_arc,
    /// The next older arc with this head, or NULL.
    pub h_next: *mut glp_arc,
}

macro_rules! assert_layout {
    ($type:ty, $size:literal, $($field:ident: $offset:literal),*) => {
        #[cfg(target_pointer_width = "64")]
        const _: () = {
            assert!(size_of::<$type>() == $size);
            $(assert!(std::mem::offset_of!($type, $field) == $offset);)*
        };
    };
}
assert_layout!(glp_graph, 56, pool: 0, name: 8, nv_max: 16, nv: 20, na: 24, v: 32, index: 40, v_size: 48, a_size: 52);
assert_layout!(glp_vertex, 56, i: 0, name: 8, entry: 16, data: 24, temp: 32, r#in: 40, out: 48);
assert_layout!(glp_arc, 64, tail: 0, head: 8, data: 16, temp: 24, t_prev: 32, t_next: 40, h_prev: 48, h_next: 56);
