//! Finds a real GLPK in the process.
//!
//! If there is one, our exported symbols may capture its internal calls too. The LP and
//! environment routines then forward to it, so that it keeps one environment and only
//! ever sees its own problem objects.

use crate::ffi::env::ledger::Usage;
use crate::ffi::env::settings::{self, ErrorHook, TerminalHook};
use crate::ffi::env::terminal;
use crate::ffi::text::{StackText, optional_bytes};
use crate::ffi::types::{glp_cpxcp, glp_errfunc, glp_prob};
use std::cell::Cell;
use std::ffi::{CStr, CString, c_char, c_int, c_void};
use std::mem::{self, MaybeUninit};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};

/// A routine that every GLPK has and we never will.
const LANDMARK: &CStr = c"glp_simplex";

macro_rules! host_routines {
    ($($name:ident: fn($($argument:ty),*) $(-> $result:ty)?;)*) => {
        /// The routines of a real GLPK, 4.57 or later. Any may raise a fatal error, so
        /// those that allocate or check their arguments are called from frames that own nothing.
        pub(in crate::ffi) struct Host {
            pub glp_config: Option<unsafe extern "C-unwind" fn(*const c_char) -> *const c_char>,
            $(pub $name: unsafe extern "C-unwind" fn($($argument),*) $(-> $result)?,)*
        }

        impl Host {
            fn resolve(library: &Library) -> Option<Host> {
                // SAFETY: these are GLPK's signatures for these names.
                unsafe {
                    Some(Host {
                        glp_config: library.own_routine("glp_config\0"),
                        $($name: library.own_routine(concat!(stringify!($name), "\0"))?,)*
                    })
                }
            }
        }
    };
}

host_routines! {
    glp_init_env: fn() -> c_int;
    glp_free_env: fn() -> c_int;
    glp_version: fn() -> *const c_char;
    glp_puts: fn(*const c_char);
    glp_term_out: fn(c_int) -> c_int;
    glp_term_hook: fn(Option<TerminalHook>, *mut c_void);
    glp_open_tee: fn(*const c_char) -> c_int;
    glp_close_tee: fn() -> c_int;
    glp_error_: fn(*const c_char, c_int) -> glp_errfunc;
    glp_at_error: fn() -> c_int;
    glp_error_hook: fn(Option<ErrorHook>, *mut c_void);
    glp_alloc: fn(c_int, c_int) -> *mut c_void;
    glp_realloc: fn(*mut c_void, c_int, c_int) -> *mut c_void;
    glp_free: fn(*mut c_void);
    glp_mem_limit: fn(c_int);
    glp_mem_usage: fn(*mut c_int, *mut c_int, *mut usize, *mut usize);
    glp_create_prob: fn() -> *mut glp_prob;
    glp_erase_prob: fn(*mut glp_prob);
    glp_delete_prob: fn(*mut glp_prob);
    glp_write_lp: fn(*mut glp_prob, *const glp_cpxcp, *const c_char) -> c_int;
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

/// The host, with this thread's earlier settings passed on to it.
pub(in crate::ffi) fn find() -> Option<&'static Host> {
    thread_local! {
        static HANDED_OVER: Cell<bool> = const { Cell::new(false) };
    }
    let host = locate()?;
    if !HANDED_OVER.replace(true) {
        host.adopt_settings();
    }
    Some(host)
}

/// The host, without calling it. Once found it stays; until then, each newly loaded
/// object is a reason to look again.
pub(in crate::ffi) fn locate() -> Option<&'static Host> {
    static HOST: OnceLock<Host> = OnceLock::new();
    static SEARCHED_AT: AtomicU64 = AtomicU64::new(u64::MAX);
    if HOST.get().is_none() {
        after_new_loads(&SEARCHED_AT, |hosts| {
            _ = hosts.next().map(|host| HOST.get_or_init(|| host))
        });
    }
    HOST.get()
}

/// Runs `search` over the loaded GLPKs, unless nothing was loaded since its last run.
/// No lock is held meanwhile: the loader's own may be held by a thread that calls us.
fn after_new_loads(searched_at: &AtomicU64, search: impl FnOnce(&mut dyn Iterator<Item = Host>)) {
    let loads = count_of_loads();
    if searched_at.load(Ordering::Acquire) != loads {
        search(&mut loaded_objects().iter().filter_map(|path| Host::behind(path)));
        searched_at.store(loads, Ordering::Release);
    }
}

impl Host {
    /// The GLPK that the object at `path` is, or depends on.
    fn behind(path: &CStr) -> Option<Host> {
        let (path, _) = home_of(Library::open(path)?.symbol(LANDMARK)?)?;
        let library = Library::open(&path)?;
        let host = Host::resolve(&library)?;
        // The open handle keeps the host loaded for good.
        mem::forget(library);
        Some(host)
    }

    /// Only one GLPK can be the host, and another release would misread its problem objects.
    pub fn warn_of_other_releases(&self) {
        static CHECKED_AT: AtomicU64 = AtomicU64::new(u64::MAX);
        let mut other = None;
        after_new_loads(&CHECKED_AT, |hosts| {
            other = hosts.map(|host| host.version()).find(|&version| version != self.version());
        });
        if let Some(other) = other {
            let (ours, other) = (self.version().to_string_lossy(), other.to_string_lossy());
            let warning = format_args!(
                "Warning: libglpk-graph makes problem objects with GLPK {ours}; \
                 they must not go to GLPK {other}, which is loaded too\n"
            );
            let warning = StackText::<256>::format(warning);
            terminal::write(warning.as_c_str());
        }
    }

    fn adopt_settings(&self) {
        let settings = settings::get();
        // SAFETY: these take what the program gave to our routines of the same names.
        unsafe {
            if !settings.terminal_on {
                (self.glp_term_out)(0);
            }
            if let Some((hook, info)) = settings.terminal_hook {
                (self.glp_term_hook)(Some(hook), info);
            }
            if let Some((hook, info)) = settings.error_hook {
                (self.glp_error_hook)(Some(hook), info);
            }
            if let Some(limit) = settings::existing_ledger().and_then(|ledger| ledger.limit()) {
                (self.glp_mem_limit)((limit >> 20) as c_int);
            }
        }
    }

    pub fn usage(&self) -> Usage {
        let (mut blocks, mut peak_blocks, mut bytes, mut peak_bytes) = (0, 0, 0, 0);
        // SAFETY: all four are valid to write.
        unsafe { (self.glp_mem_usage)(&mut blocks, &mut peak_blocks, &mut bytes, &mut peak_bytes) };
        Usage { blocks: blocks as usize, peak_blocks: peak_blocks as usize, bytes, peak_bytes }
    }

    pub fn version(&self) -> &'static CStr {
        // SAFETY: GLPK returns a static string, and stays loaded.
        unsafe { CStr::from_ptr((self.glp_version)()) }
    }
}

/// A handle on an object that was already loaded.
struct Library(*mut c_void);

impl Library {
    fn open(path: &CStr) -> Option<Library> {
        // SAFETY: with RTLD_NOLOAD nothing is loaded and no code runs.
        found(unsafe { libc::dlopen(path.as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) })
            .map(Library)
    }

    /// Looks in the object, then in those it depends on.
    fn symbol(&self, name: &CStr) -> Option<*mut c_void> {
        // SAFETY: the handle is open.
        found(unsafe { libc::dlsym(self.0, name.as_ptr()) })
    }

    /// A routine that is defined beside the landmark, and so is not our own of that name.
    ///
    /// # Safety
    /// `Routine` is the routine's type.
    unsafe fn own_routine<Routine>(&self, name: &str) -> Option<Routine> {
        let address = self.symbol(CStr::from_bytes_with_nul(name.as_bytes()).ok()?)?;
        let is_own = home_of(address)?.1 == home_of(self.symbol(LANDMARK)?)?.1;
        // SAFETY: a function pointer is an address, and its type is the caller's promise.
        is_own.then(|| unsafe { mem::transmute_copy(&address) })
    }
}

impl Drop for Library {
    fn drop(&mut self) {
        // SAFETY: the handle is open, and is not used again.
        unsafe { libc::dlclose(self.0) };
    }
}

/// Leaves no failure of ours for the program's `dlerror`.
fn found(pointer: *mut c_void) -> Option<*mut c_void> {
    if pointer.is_null() {
        // SAFETY: it has no preconditions.
        unsafe { libc::dlerror() };
    }
    (!pointer.is_null()).then_some(pointer)
}

/// The path and base of the object that holds `address`.
fn home_of(address: *mut c_void) -> Option<(CString, usize)> {
    let mut info = MaybeUninit::<libc::Dl_info>::uninit();
    // SAFETY: on success `dladdr` fills `info`, whose path is a C string.
    unsafe {
        (libc::dladdr(address, info.as_mut_ptr()) != 0).then(|| {
            let info = info.assume_init();
            (CStr::from_ptr(info.dli_fname).to_owned(), info.dli_fbase.addr())
        })
    }
}

/// Shows `visit` the loaded objects until it returns false.
fn each_object(mut visit: &mut dyn FnMut(&libc::dl_phdr_info) -> bool) {
    unsafe extern "C" fn step(
        info: *mut libc::dl_phdr_info,
        _: usize,
        visit: *mut c_void,
    ) -> c_int {
        // SAFETY: the loader passes a valid record, and the pointer given to it below.
        let (visit, info) =
            unsafe { (&mut *visit.cast::<&mut dyn FnMut(&libc::dl_phdr_info) -> bool>(), &*info) };
        c_int::from(!visit(info))
    }
    // SAFETY: `visit` outlives the call.
    unsafe { libc::dl_iterate_phdr(Some(step), (&raw mut visit).cast()) };
}

fn count_of_loads() -> u64 {
    let mut loads = 0;
    each_object(&mut |object| {
        loads = object.dlpi_adds;
        false
    });
    loads
}

fn loaded_objects() -> Vec<CString> {
    let mut paths = Vec::new();
    each_object(&mut |object| {
        // SAFETY: the name is NULL or a C string, valid during this step.
        let path = unsafe { optional_bytes(object.dlpi_name) };
        paths.extend(path.filter(|path| !path.is_empty()).and_then(|path| CString::new(path).ok()));
        true
    });
    paths
}
