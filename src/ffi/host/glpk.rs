//! One loaded copy of GLPK, and its routines.

use super::elf::Symbols;
use super::loader::Identity;
use crate::ffi::types::{ErrorHook, TerminalHook, glp_errfunc, glp_prob};
use std::ffi::{CStr, c_char, c_int, c_void};
use std::{mem, ptr};

/// A routine that is part of every GLPK, even one that was linked in piecemeal, and never of us.
const LANDMARK: &CStr = c"glp_add_rows";

/// A real GLPK. We do not keep it loaded, so one that was put by must pass `is_loaded` before
/// it is used again. Any routine of its may raise a fatal error, and so is called from frames
/// that own nothing.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Glpk {
    pub(super) identity: Identity,
    symbols: Symbols,
    // These two are called too often to be looked up each time.
    pub glp_alloc: unsafe extern "C-unwind" fn(c_int, c_int) -> *mut c_void,
    pub glp_free: unsafe extern "C-unwind" fn(*mut c_void),
}

impl PartialEq for Glpk {
    fn eq(&self, other: &Self) -> bool {
        self.identity == other.identity
    }
}

/// The name of a routine as a C string.
macro_rules! symbol {
    ($name:ident) => {
        const {
            match ::std::ffi::CStr::from_bytes_with_nul(concat!(stringify!($name), "\0").as_bytes())
            {
                Ok(name) => name,
                Err(_) => unreachable!(),
            }
        }
    };
}
pub(in crate::ffi) use symbol;

macro_rules! required_routines {
    ($($name:ident: fn($($argument:ty),*) $(-> $result:ty)?;)*) => {
        const REQUIRED: &[&CStr] = &[$(symbol!($name)),*];

        impl Glpk {$(
            pub fn $name(&self) -> unsafe extern "C-unwind" fn($($argument),*) $(-> $result)? {
                // SAFETY: this is GLPK's signature for the name.
                unsafe { self.routine(symbol!($name)) }.expect("it was there when the GLPK was found")
            }
        )*}
    };
}

required_routines! {
    glp_init_env: fn() -> c_int;
    glp_free_env: fn() -> c_int;
    glp_version: fn() -> *const c_char;
    glp_puts: fn(*const c_char);
    glp_term_out: fn(c_int) -> c_int;
    glp_term_hook: fn(Option<TerminalHook>, *mut c_void);
    glp_open_tee: fn(*const c_char) -> c_int;
    glp_close_tee: fn() -> c_int;
    glp_error_: fn(*const c_char, c_int) -> glp_errfunc;
    glp_error_hook: fn(Option<ErrorHook>, *mut c_void);
    glp_realloc: fn(*mut c_void, c_int, c_int) -> *mut c_void;
    glp_mem_limit: fn(c_int);
    glp_mem_usage: fn(*mut c_int, *mut c_int, *mut usize, *mut usize);
    glp_create_prob: fn() -> *mut glp_prob;
    glp_erase_prob: fn(*mut glp_prob);
    glp_delete_prob: fn(*mut glp_prob);
    glp_set_prob_name: fn(*mut glp_prob, *const c_char);
    glp_set_obj_dir: fn(*mut glp_prob, c_int);
    glp_add_rows: fn(*mut glp_prob, c_int) -> c_int;
    glp_add_cols: fn(*mut glp_prob, c_int) -> c_int;
    glp_set_row_name: fn(*mut glp_prob, c_int, *const c_char);
    glp_set_col_name: fn(*mut glp_prob, c_int, *const c_char);
    glp_set_row_bnds: fn(*mut glp_prob, c_int, c_int, f64, f64);
    glp_set_col_bnds: fn(*mut glp_prob, c_int, c_int, f64, f64);
    glp_set_obj_coef: fn(*mut glp_prob, c_int, f64);
    glp_set_mat_col: fn(*mut glp_prob, c_int, c_int, *const c_int, *const f64);
}

/// # Safety
/// The object is loaded, and `Routine` is the type of a pointer to the routine.
unsafe fn routine<Routine: Copy>(symbols: &Symbols, name: &CStr) -> Option<Routine> {
    const { assert!(size_of::<Routine>() == size_of::<usize>()) };
    // SAFETY: by the contract.
    unsafe {
        let address = ptr::with_exposed_provenance::<c_void>(symbols.function(name)?);
        Some(mem::transmute_copy(&address))
    }
}

/// Blocks and bytes in use, now and at their peaks.
#[derive(Clone, Copy, Default)]
pub(in crate::ffi) struct Usage {
    pub blocks: usize,
    pub peak_blocks: usize,
    pub bytes: usize,
    pub peak_bytes: usize,
}

impl Glpk {
    /// The object as a GLPK, if it is one.
    ///
    /// # Safety
    /// The object is loaded.
    pub(super) unsafe fn new(
        symbols: Symbols,
        identity: impl FnOnce() -> Option<Identity>,
    ) -> Option<Glpk> {
        // SAFETY: by the contract, and these are GLPK's signatures for the names.
        unsafe {
            for name in [&LANDMARK].into_iter().chain(REQUIRED) {
                symbols.function(name)?;
            }
            Some(Glpk {
                identity: identity()?,
                symbols,
                glp_alloc: routine(&symbols, c"glp_alloc")?,
                glp_free: routine(&symbols, c"glp_free")?,
            })
        }
    }

    #[inline]
    pub fn is_loaded(&self) -> bool {
        self.identity.is_loaded()
    }

    /// A routine that not every GLPK has.
    ///
    /// # Safety
    /// `Routine` is the type of a pointer to it.
    pub unsafe fn routine<Routine: Copy>(&self, name: &CStr) -> Option<Routine> {
        // SAFETY: by the contract and the type's.
        unsafe { routine(&self.symbols, name) }
    }

    /// Its routine of the name that `_ours` has.
    ///
    /// # Safety
    /// `_ours` is a pointer to our routine of that name.
    pub unsafe fn counterpart<Routine: Copy>(
        &self,
        name: &CStr,
        _ours: Routine,
    ) -> Option<Routine> {
        // SAFETY: our routines have GLPK's signatures.
        unsafe { self.routine(name) }
    }

    pub fn version(&self) -> &CStr {
        // SAFETY: GLPK returns a static string.
        unsafe { CStr::from_ptr(self.glp_version()()) }
    }

    /// In this thread's environment.
    pub fn usage(&self) -> Usage {
        let (mut blocks, mut peak_blocks, mut bytes, mut peak_bytes) = (0, 0, 0, 0);
        // SAFETY: all four are valid to write.
        unsafe { self.glp_mem_usage()(&mut blocks, &mut peak_blocks, &mut bytes, &mut peak_bytes) };
        Usage { blocks: blocks as usize, peak_blocks: peak_blocks as usize, bytes, peak_bytes }
    }

    /// Whether it holds no memory for this thread. Asking leaves no environment behind.
    pub(super) fn is_idle(&self) -> bool {
        // SAFETY: the environment that is freed is one that was just made.
        unsafe {
            match self.glp_init_env()() {
                0 => self.glp_free_env()() == 0,
                _ => self.usage().blocks == 0,
            }
        }
    }
}
