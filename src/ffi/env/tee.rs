//! Each thread's copy of the terminal in a file.

use crate::ffi::system::files::Stream;
use crate::ffi::system::modes::{OwnModes, without_cancellation};
use libc::FILE;
use std::ffi::{CStr, c_int, c_void};
use std::sync::OnceLock;
use std::{mem, ptr};

static KEY: OnceLock<Option<libc::pthread_key_t>> = OnceLock::new();

/// The destructor is C's `fclose` itself, since our code may be unloaded before a thread ends.
fn create_key() -> Option<libc::pthread_key_t> {
    let mut key = 0;
    // SAFETY: `fclose` takes one pointer, and a result may be ignored; `key` is valid to write.
    unsafe {
        let close = mem::transmute::<
            unsafe extern "C" fn(*mut FILE) -> c_int,
            unsafe extern "C" fn(*mut c_void),
        >(libc::fclose);
        (libc::pthread_key_create(&mut key, Some(close)) == 0).then_some(key)
    }
}

fn file() -> Option<(libc::pthread_key_t, *mut FILE)> {
    let key = (*KEY.get()?)?;
    // SAFETY: the key exists.
    let file = unsafe { libc::pthread_getspecific(key) };
    (!file.is_null()).then_some((key, file.cast()))
}

/// Good until the tee is closed.
pub(in crate::ffi) fn stream() -> Option<Stream> {
    // SAFETY: the key holds only open files.
    file().map(|(_, file)| unsafe { Stream::new(file) })
}

/// False if the file cannot be created. No tee is open.
pub(in crate::ffi) fn open(path: &CStr) -> bool {
    let _modes = OwnModes::begin();
    let Some(key) = *KEY.get_or_init(create_key) else { return false };
    // SAFETY: the key exists, and takes over the file or else it is closed.
    without_cancellation(|| unsafe {
        let file = libc::fopen(path.as_ptr(), c"w".as_ptr());
        let is_kept = !file.is_null() && libc::pthread_setspecific(key, file.cast()) == 0;
        if !is_kept && !file.is_null() {
            libc::fclose(file);
        }
        is_kept
    })
}

/// False if no tee is open.
pub(in crate::ffi) fn close() -> bool {
    let Some((key, file)) = file() else { return false };
    let _modes = OwnModes::begin();
    // SAFETY: the file came from `fopen`, and the key no longer refers to it.
    without_cancellation(|| unsafe {
        libc::pthread_setspecific(key, ptr::null());
        libc::fclose(file);
    });
    true
}
