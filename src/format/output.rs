//! Buffered lines of text on their way to a file.

use crate::base::number;
use std::io::{self, Write};

const BLOCK_SIZE: usize = 1 << 16;

pub(crate) struct Output<'a> {
    file: &'a mut dyn Write,
    pending: Vec<u8>,
    lines: u64,
}

impl<'a> Output<'a> {
    pub fn new(file: &'a mut dyn Write) -> io::Result<Self> {
        let mut pending = Vec::new();
        pending.try_reserve(BLOCK_SIZE + 4096)?;
        Ok(Output { file, pending, lines: 0 })
    }

    #[inline]
    pub(super) fn text(&mut self, text: impl AsRef<[u8]>) -> &mut Self {
        self.pending.extend_from_slice(text.as_ref());
        self
    }

    #[inline]
    pub(super) fn integer(&mut self, value: usize) -> &mut Self {
        self.text(itoa::Buffer::new().format(value))
    }

    #[inline]
    pub(super) fn number(&mut self, value: f64) -> &mut Self {
        number::append(&mut self.pending, value);
        self
    }

    /// The numbers, from 1, of an arc's ends.
    #[inline]
    pub(super) fn ends(&mut self, tail: usize, head: usize) -> &mut Self {
        self.integer(tail + 1).text(" ").integer(head + 1)
    }

    #[inline]
    pub(super) fn end_line(&mut self) -> io::Result<()> {
        self.pending.push(b'\n');
        self.lines += 1;
        if self.pending.len() >= BLOCK_SIZE {
            self.file.write_all(&self.pending)?;
            self.pending.clear();
        }
        Ok(())
    }

    pub(super) fn line(&mut self, text: &str) -> io::Result<()> {
        self.text(text).end_line()
    }

    /// Hands over the rest, and gives the number of lines.
    pub fn finish(self) -> io::Result<u64> {
        self.file.write_all(&self.pending)?;
        Ok(self.lines)
    }
}
