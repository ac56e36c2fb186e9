//! The caller's plain arrays. Under `array_entry`, each fault found here is `GLP_EDATA`.

use crate::base::graph::{Graph, MAX_ARCS, MAX_VERTICES};
use crate::base::matrix::Matrix;
use crate::base::memory;
use crate::ffi::failure::Fatal;
use std::alloc::Layout;
use std::borrow::Cow;
use std::ffi::c_int;

/// A size from 0 to `most`.
pub fn size(name: &str, value: c_int, most: usize) -> Result<usize, Fatal> {
    match usize::try_from(value) {
        Ok(size) if size <= most => Ok(size),
        Ok(_) => Err(Fatal::new(format!("{name} = {value} is above {most}"))),
        Err(_) => Err(Fatal::new(format!("{name} = {value} is negative"))),
    }
}

/// A node's number, from 0.
pub fn node(name: &str, value: c_int, count: usize) -> Result<usize, Fatal> {
    usize::try_from(value).ok().filter(|&node| node < count).ok_or_else(|| {
        Fatal::new(format!("{name} = {value} is no node; there are {count}, numbered from 0"))
    })
}

/// An array that the caller may leave out.
///
/// # Safety
/// `start` is NULL, or `len` values that do not change while the slice is in use.
pub unsafe fn optional<'a, T>(
    name: &str,
    start: *const T,
    len: usize,
) -> Result<Option<&'a [T]>, Fatal> {
    if len == 0 {
        Ok(Some(&[]))
    } else if start.is_null() {
        Ok(None)
    } else if start.is_aligned() {
        // SAFETY: by the contract.
        Ok(Some(unsafe { std::slice::from_raw_parts(start, len) }))
    } else {
        Err(Fatal::new(format!("{name} is not aligned to {} bytes", align_of::<T>())))
    }
}

/// An array that may be NULL only if it is empty.
///
/// # Safety
/// As for `optional`.
pub unsafe fn required<'a, T>(name: &str, start: *const T, len: usize) -> Result<&'a [T], Fatal> {
    // SAFETY: by the contract.
    unsafe { optional(name, start, len) }?.ok_or_else(|| Fatal::new(format!("{name} is NULL")))
}

/// An array for which NULL stands for `len` times `default`.
///
/// # Safety
/// As for `optional`.
pub unsafe fn or_all<'a>(
    default: f64,
    name: &str,
    start: *const f64,
    len: usize,
) -> Result<Cow<'a, [f64]>, Fatal> {
    // SAFETY: by the contract.
    Ok(match unsafe { optional(name, start, len) }? {
        Some(values) => values.into(),
        None => memory::filled(len, default)?.into(),
    })
}

/// The graph of `n` nodes and `m` arcs.
///
/// # Safety
/// `tail` and `head` are NULL or `m` values each.
pub unsafe fn graph(
    n: c_int,
    m: c_int,
    tail: *const c_int,
    head: *const c_int,
) -> Result<Graph, Fatal> {
    let (vertex_count, arc_count) = (size("n", n, MAX_VERTICES)?, size("m", m, MAX_ARCS)?);
    let ends = |name: &str, start: *const c_int| {
        // SAFETY: by the contract.
        let ends = unsafe { required(name, start, arc_count) }?;
        let is_outside = |end: &c_int| *end as u32 >= vertex_count as u32;
        if ends.iter().fold(false, |any, end| any | is_outside(end)) {
            let arc = ends.iter().take_while(|end| !is_outside(end)).count();
            node(&format!("{name}[{arc}]"), ends[arc], vertex_count)?;
        }
        Ok::<_, Fatal>(memory::collect(ends.iter().map(|&end| end as u32))?)
    };
    Ok(Graph { vertex_count, tails: ends("tail", tail)?, heads: ends("head", head)? })
}

/// The matrix `cost`, of `rows` times `cols` values.
///
/// # Safety
/// `cost` is NULL, or so many values that do not change while the matrix is in use.
pub unsafe fn matrix<'a>(rows: c_int, cols: c_int, cost: *const f64) -> Result<Matrix<'a>, Fatal> {
    let (rows, columns) = (size("rows", rows, MAX_VERTICES)?, size("cols", cols, MAX_VERTICES)?);
    let len = rows.checked_mul(columns).filter(|&len| Layout::array::<f64>(len).is_ok());
    match len.filter(|_| rows + columns <= MAX_VERTICES) {
        // SAFETY: by the contract.
        Some(len) => Ok(Matrix { rows, columns, values: unsafe { required("cost", cost, len) }? }),
        None => {
            Err(Fatal::new(format!("a matrix of {rows} rows and {columns} columns is too large")))
        }
    }
}

/// Where to put an array of results, if the caller wants it.
#[derive(Clone, Copy)]
pub struct OutArray<T> {
    start: *mut T,
    len: usize,
}

impl<T: Copy> OutArray<T> {
    /// # Safety
    /// `start` is NULL, or valid to write `len` values. No input that overlaps it is used after.
    pub unsafe fn new(start: *mut T, len: usize) -> Self {
        OutArray { start, len: if start.is_null() { 0 } else { len } }
    }

    pub fn set(self, at: usize, value: T) {
        if at < self.len {
            // SAFETY: by the contract of `new`.
            unsafe { self.start.add(at).write_unaligned(value) };
        }
    }

    pub fn fill(self, value: impl Fn(usize) -> T) {
        // SAFETY: by the contract of `new`.
        (0..self.len).for_each(|at| unsafe { self.start.add(at).write_unaligned(value(at)) });
    }
}

impl OutArray<c_int> {
    /// Stores 1 at the `chosen` places, which are in increasing order, and 0 at the others.
    pub fn mark(self, chosen: &[usize]) {
        self.fill(|at| chosen.binary_search(&at).is_ok().into());
    }
}
