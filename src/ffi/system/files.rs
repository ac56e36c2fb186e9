//! Files and C's streams. A signal loses no data here, and a thread can be cancelled while it
//! waits.

use super::modes::{as_program, without_cancellation};
use libc::FILE;
use std::ffi::{CStr, c_char, c_int};
use std::io::{self, ErrorKind, Read, Write};
use std::mem::ManuallyDrop;

unsafe extern "C-unwind" {
    fn glpk_graph_open(path: *const c_char, for_writing: c_int) -> c_int;
    fn glpk_graph_read(descriptor: c_int, bytes: *mut u8, count: usize) -> isize;
    fn glpk_graph_write(descriptor: c_int, bytes: *const u8, count: usize) -> isize;
    fn glpk_graph_fread(stream: *mut FILE, bytes: *mut u8, count: usize) -> usize;
    fn glpk_graph_fwrite(stream: *mut FILE, bytes: *const u8, count: usize) -> c_int;
    safe fn glpk_graph_standard_stream(descriptor: c_int) -> *mut FILE;
}

/// Repeats a call that a signal has interrupted. It fails by a negative result and `errno`.
fn persist(mut call: impl FnMut() -> isize) -> io::Result<usize> {
    loop {
        match as_program(|| usize::try_from(call()).map_err(|_| io::Error::last_os_error())) {
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            outcome => return outcome,
        }
    }
}

fn write_to(descriptor: c_int, bytes: &[u8]) -> io::Result<usize> {
    // SAFETY: `bytes` has this many bytes.
    persist(|| unsafe { glpk_graph_write(descriptor, bytes.as_ptr(), bytes.len()) })
}

pub(in crate::ffi) struct File(c_int);

impl File {
    pub fn open(path: &CStr) -> io::Result<File> {
        File::new(path, false)
    }

    pub fn create(path: &CStr) -> io::Result<File> {
        File::new(path, true)
    }

    fn new(path: &CStr, for_writing: bool) -> io::Result<File> {
        // SAFETY: `path` is a C string.
        persist(|| unsafe { glpk_graph_open(path.as_ptr(), for_writing.into()) as isize })
            .map(|descriptor| File(descriptor as c_int))
    }

    /// A full disk may show only here.
    pub fn close(self) -> io::Result<()> {
        ManuallyDrop::new(self).close_descriptor()
    }

    /// The file is not used afterwards.
    fn close_descriptor(&mut self) -> io::Result<()> {
        // SAFETY: the descriptor is the file's own, and is closed once.
        without_cancellation(|| match unsafe { libc::close(self.0) } {
            0 => Ok(()),
            _ => Err(io::Error::last_os_error()),
        })
    }
}

impl Drop for File {
    fn drop(&mut self) {
        // Whoever needs to know of a failure calls `close`.
        let _ = self.close_descriptor();
    }
}

impl Read for File {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        // SAFETY: `bytes` has this many bytes.
        persist(|| unsafe { glpk_graph_read(self.0, bytes.as_mut_ptr(), bytes.len()) })
    }
}

impl Write for File {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        write_to(self.0, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// An open `FILE` that is not ours to close. What we write to it leaves at once.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Stream(*mut FILE);

impl Stream {
    /// `stdin`, `stdout` or `stderr`.
    pub fn standard(descriptor: c_int) -> Self {
        Stream(glpk_graph_standard_stream(descriptor))
    }

    /// # Safety
    /// `file` stays open while the result is used.
    pub unsafe fn new(file: *mut FILE) -> Self {
        Stream(file)
    }

    /// Puts back bytes that were read ahead, as far as the C library allows.
    pub fn unread(self, bytes: &[u8]) {
        // SAFETY: the stream is open.
        bytes.iter().rev().all(|&byte| unsafe { libc::ungetc(byte.into(), self.0) } != libc::EOF);
    }

    /// Not to be repeated after a failure: C drops the bytes that it could not write.
    fn put_through_buffer(self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: the stream is open, and `bytes` has this many bytes.
        as_program(|| match unsafe { glpk_graph_fwrite(self.0, bytes.as_ptr(), bytes.len()) } {
            0 => Ok(bytes.len()),
            _ => Err(io::Error::last_os_error()),
        })
        .map_err(|error| match error.kind() {
            ErrorKind::Interrupted => io::Error::other("Interrupted system call"),
            _ => error,
        })
    }
}

impl Read for Stream {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        // SAFETY: the stream is open, and `bytes` has this many bytes.
        persist(|| unsafe {
            let count = glpk_graph_fread(self.0, bytes.as_mut_ptr(), bytes.len());
            if count == bytes.len() || libc::ferror(self.0) == 0 || libc::feof(self.0) != 0 {
                return count as isize;
            }
            if io::Error::last_os_error().kind() == ErrorKind::Interrupted {
                libc::clearerr(self.0);
            }
            if count > 0 { count as isize } else { -1 }
        })
    }
}

impl Write for Stream {
    /// After the program's own pending text, ours goes past the buffer, since only then can
    /// an interrupted write go on. The buffer serves a stream that has no descriptor, and
    /// lets the program see any other failure by `ferror`.
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.flush()?;
        // SAFETY: the stream is open.
        write_to(unsafe { libc::fileno(self.0) }, bytes).or_else(|_| self.put_through_buffer(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.put_through_buffer(&[]).map(drop)
    }
}
