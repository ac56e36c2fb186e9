//! C strings, in and out.

use std::ffi::{CStr, c_char};
use std::fmt;

/// A C string on the stack, for frames that a hook may leave by `longjmp`. What does not
/// fit is cut off.
#[derive(Clone, Copy)]
pub(super) struct StackText<const SIZE: usize> {
    bytes: [u8; SIZE],
    length: usize,
}

impl<const SIZE: usize> StackText<SIZE> {
    pub const EMPTY: Self = StackText { bytes: [0; SIZE], length: 0 };

    pub fn from_bytes(bytes: &[u8]) -> Self {
        let mut text = Self::EMPTY;
        text.append(bytes);
        text
    }

    pub fn format(arguments: fmt::Arguments<'_>) -> Self {
        let mut text = Self::EMPTY;
        // Writing to it cannot fail.
        let _ = fmt::write(&mut text, arguments);
        text
    }

    pub fn append(&mut self, bytes: &[u8]) {
        let count = bytes.len().min(SIZE - 1 - self.length);
        self.bytes[self.length..][..count].copy_from_slice(&bytes[..count]);
        self.length += count;
        self.bytes[self.length] = 0;
    }

    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes[..self.length]
    }

    pub fn as_c_str(&self) -> &CStr {
        CStr::from_bytes_until_nul(&self.bytes).unwrap_or_default()
    }

    pub fn as_ptr(&self) -> *const c_char {
        self.bytes.as_ptr().cast()
    }
}

impl<const SIZE: usize> fmt::Write for StackText<SIZE> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.append(text.as_bytes());
        Ok(())
    }
}

/// The bytes of a string, or `None` for NULL.
///
/// # Safety
/// `text` is NULL, or a C string that stays unchanged for `'a`.
pub(super) unsafe fn optional_bytes<'a>(text: *const c_char) -> Option<&'a [u8]> {
    // SAFETY: by the contract.
    (!text.is_null()).then(|| unsafe { CStr::from_ptr(text) }.to_bytes())
}

/// A double as C's `%g` prints it.
pub(super) fn percent_g(value: f64) -> String {
    let mut text = [0u8; 32];
    // SAFETY: the format matches its argument, and the size is the buffer's.
    let length =
        unsafe { libc::snprintf(text.as_mut_ptr().cast(), text.len(), c"%g".as_ptr(), value) };
    String::from_utf8_lossy(&text[..(length.max(0) as usize).min(text.len())]).into_owned()
}
