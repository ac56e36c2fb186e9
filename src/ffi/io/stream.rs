//! Files by name, with C's own standard streams for the three special names.

use crate::ffi::failure::Fatal;
use crate::ffi::system::files::{File, Stream};
use flate2::{Compression, GzBuilder};
use std::ffi::{CStr, CString, c_char};
use std::io::{self, Read, Write};

/// A copy of a file name, as the original may be part of the graph that is about to be erased.
pub(in crate::ffi) struct FileName(CString);

impl FileName {
    /// # Safety
    /// `name` is NULL or a C string.
    pub unsafe fn new(name: *const c_char) -> Result<Self, Fatal> {
        if name.is_null() {
            return Err(Fatal::new("fname = NULL; invalid file name"));
        }
        // SAFETY: by the contract.
        Ok(FileName(unsafe { CStr::from_ptr(name) }.to_owned()))
    }

    pub fn bytes(&self) -> &[u8] {
        self.0.to_bytes()
    }

    pub fn standard(&self) -> Option<Stream> {
        Some(Stream::standard(match self.bytes() {
            b"/dev/stdin" => libc::STDIN_FILENO,
            b"/dev/stdout" => libc::STDOUT_FILENO,
            b"/dev/stderr" => libc::STDERR_FILENO,
            _ => return None,
        }))
    }

    pub fn open(&self) -> io::Result<Box<dyn Read>> {
        Ok(match self.standard() {
            Some(stream) => Box::new(stream),
            None => Box::new(File::open(&self.0)?),
        })
    }

    pub fn create(&self) -> io::Result<Destination> {
        Ok(match self.standard() {
            Some(stream) => Destination::Standard(stream),
            None => Destination::File {
                file: File::create(&self.0)?,
                gzip: self.bytes().ends_with(b".gz"),
            },
        })
    }
}

pub(in crate::ffi) enum Destination {
    Standard(Stream),
    File { file: File, gzip: bool },
}

impl Destination {
    /// Lets `fill` write, and then sees the last byte out: a full disk may show only there.
    pub fn write<T>(self, fill: impl FnOnce(&mut dyn Write) -> io::Result<T>) -> io::Result<T> {
        const UNIX: u8 = 3;
        match self {
            Destination::Standard(mut stream) => fill(&mut stream),
            Destination::File { mut file, gzip: false } => {
                let result = fill(&mut file)?;
                file.close().map(|()| result)
            }
            Destination::File { file, gzip: true } => {
                let mut packer =
                    GzBuilder::new().operating_system(UNIX).write(file, Compression::default());
                let result = fill(&mut packer)?;
                packer.finish()?.close().map(|()| result)
            }
        }
    }
}
