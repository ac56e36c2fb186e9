//! Files by name, with C's own standard streams for the three special names.

use crate::ffi::failure::Fatal;
use crate::ffi::text::optional_bytes;
use flate2::{Compression, GzBuilder};
use std::ffi::{OsStr, c_char, c_int};
use std::fs::File;
use std::io::{self, Read, Write};
use std::os::fd::IntoRawFd;
use std::os::unix::ffi::OsStrExt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::ffi) enum Standard {
    Input,
    Output,
    Error,
}

unsafe extern "C" {
    safe fn glpk_graph_standard_stream(descriptor: c_int) -> *mut libc::FILE;
}

impl Standard {
    pub fn file(self) -> *mut libc::FILE {
        glpk_graph_standard_stream(self as c_int)
    }

    /// Puts back bytes that were read ahead, as far as the C library allows.
    pub fn unread(self, bytes: &[u8]) {
        // SAFETY: a standard stream is open.
        bytes
            .iter()
            .rev()
            .all(|&byte| unsafe { libc::ungetc(byte.into(), self.file()) } != libc::EOF);
    }
}

impl Read for Standard {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        // SAFETY: a standard stream is open, and `bytes` has this many bytes.
        unsafe {
            let count = libc::fread(bytes.as_mut_ptr().cast(), 1, bytes.len(), self.file());
            if count == 0 && libc::ferror(self.file()) != 0 && libc::feof(self.file()) == 0 {
                return Err(io::Error::last_os_error());
            }
            Ok(count)
        }
    }
}

impl Write for Standard {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // SAFETY: a standard stream is open, and `bytes` has this many bytes.
        let count = unsafe { libc::fwrite(bytes.as_ptr().cast(), 1, bytes.len(), self.file()) };
        if count == 0 && !bytes.is_empty() { Err(io::Error::last_os_error()) } else { Ok(count) }
    }

    fn flush(&mut self) -> io::Result<()> {
        // SAFETY: a standard stream is open.
        if unsafe { libc::fflush(self.file()) } == 0 {
            Ok(())
        } else {
            Err(io::Error::last_os_error())
        }
    }
}

/// A copy of a file name, as the original may be part of the graph that is about to be erased.
pub(in crate::ffi) struct FileName(Vec<u8>);

impl FileName {
    /// # Safety
    /// `name` is NULL or a C string.
    pub unsafe fn new(name: *const c_char) -> Result<Self, Fatal> {
        // SAFETY: by the contract.
        let name = unsafe { optional_bytes(name) }
            .ok_or_else(|| Fatal::new("fname = NULL; invalid file name"))?;
        Ok(FileName(name.to_vec()))
    }

    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    pub fn standard(&self) -> Option<Standard> {
        match self.bytes() {
            b"/dev/stdin" => Some(Standard::Input),
            b"/dev/stdout" => Some(Standard::Output),
            b"/dev/stderr" => Some(Standard::Error),
            _ => None,
        }
    }

    pub fn open(&self) -> io::Result<Box<dyn Read>> {
        Ok(match self.standard() {
            Some(stream) => Box::new(stream),
            None => Box::new(File::open(OsStr::from_bytes(&self.0))?),
        })
    }

    pub fn create(&self) -> io::Result<Destination> {
        Ok(match self.standard() {
            Some(stream) => Destination::Standard(stream),
            None => Destination::File {
                file: File::create(OsStr::from_bytes(&self.0))?,
                gzip: self.0.ends_with(b".gz"),
            },
        })
    }
}

pub(in crate::ffi) enum Destination {
    Standard(Standard),
    File { file: File, gzip: bool },
}

impl Destination {
    /// Lets `fill` write, and then sees the last byte out: a full disk may show only there.
    pub fn write<T>(self, fill: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        const UNIX: u8 = 3;
        match self {
            Destination::Standard(mut stream) => {
                let result = fill(&mut stream)?;
                stream.flush().map(|()| result)
            }
            Destination::File { mut file, gzip: false } => {
                let result = fill(&mut file)?;
                close(file).map(|()| result)
            }
            Destination::File { file, gzip: true } => {
                let mut packer =
                    GzBuilder::new().operating_system(UNIX).write(file, Compression::default());
                let result = fill(&mut packer)?;
                close(packer.finish()?).map(|()| result)
            }
        }
    }
}

fn close(file: File) -> io::Result<()> {
    // SAFETY: the descriptor was the file's own, and is closed once.
    if unsafe { libc::close(file.into_raw_fd()) } == 0 {
        Ok(())
    } else {
        Err(io::Error::last_os_error())
    }
}
