//! Finds blanks, line ends and fields in decoded text, in constant memory.

use super::decode::{self, Text, Undecodable};
use super::error::{Excerpt, ReadError, reason};
use super::notice::Notice;
use crate::base::graph::{MAX_ARCS, MAX_VERTICES};
use crate::base::memory;
use std::fmt::{self, Display};
use std::io::{self, Read};

const BUFFER_SIZE: usize = 1 << 16;
const MAX_FIELD: usize = 255;
/// The most text between two pieces of data, so that endless input gets an end.
const MAX_GAP: u64 = 64 << 20;
/// How far to look past a CR or a Ctrl-Z to see what it means.
const LOOKAHEAD: usize = 1024;
const CTRL_Z: u8 = 0x1A;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Next {
    Blank,
    LineEnd,
    Byte(u8),
    End,
}

/// What differs between the callers of a reader.
#[derive(Clone, Copy)]
pub(crate) struct Manner {
    /// Opens a quotation in a message; `'` closes it.
    pub quote: char,
    /// The program may read on in this stream, so what is not ours must be left to it.
    pub shared_stream: bool,
}

pub(crate) struct Scanner<'a> {
    text: Text<'a>,
    notify: &'a mut dyn FnMut(Notice<'_>),
    pub(super) manner: Manner,
    buffer: Vec<u8>,
    position: usize,
    filled: usize,
    exhausted: bool,
    /// The place in the text of `buffer[0]`.
    buffer_start: u64,
    /// The place just after the last data, and their line.
    data_end: u64,
    data_line: u64,
    /// The line of the next byte.
    pub(super) line: u64,
    at_line_start: bool,
    /// Whether the last line ended in LF, or at first, whether an LF is near.
    among_lf: bool,
    /// Whether a last line without its end deserves a warning; not so after all data.
    pub(super) expects_line_end: bool,
    pub(super) field: Vec<u8>,
}

fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0B | 0x0C | b'\r')
}

fn read_error(line: u64, error: &io::Error) -> ReadError {
    let cause = format!("read error - {}", reason(error));
    match error.get_ref().and_then(|inner| inner.downcast_ref()) {
        Some(Undecodable { found, expected, .. }) => {
            ReadError::refusal(line, &cause, found, expected)
        }
        None => ReadError::failure(line, cause),
    }
}

impl<'a> Scanner<'a> {
    pub fn new(
        file: impl Read + 'a,
        manner: Manner,
        notify: &'a mut dyn FnMut(Notice<'_>),
    ) -> Result<Self, ReadError> {
        let mut scanner = Scanner {
            buffer: memory::filled(BUFFER_SIZE, 0)
                .map_err(|_| ReadError::failure(1, "no memory available"))?,
            text: decode::decode(file).map_err(|error| read_error(1, &error))?,
            notify,
            manner,
            position: 0,
            filled: 0,
            exhausted: false,
            buffer_start: 0,
            data_end: 0,
            data_line: 0,
            line: 1,
            at_line_start: true,
            among_lf: false,
            expects_line_end: true,
            field: Vec::with_capacity(MAX_FIELD),
        };
        scanner.among_lf =
            scanner.ahead(LOOKAHEAD)?.iter().take(LOOKAHEAD).any(|&byte| byte == b'\n');
        Ok(scanner)
    }

    /// Ends a read, giving the line of the last data. Damaged gzip data may look like a
    /// good file or like a syntax error; only the checksum at their end tells.
    pub fn finish(&mut self, outcome: Result<(), ReadError>) -> Result<u64, ReadError> {
        let is_in_section = self.text.bytes.limit() == 0;
        if self.text.compressed && (is_in_section || !self.exhausted) {
            let enough = if outcome.is_ok() { u64::MAX } else { MAX_GAP };
            io::copy(&mut self.text.bytes.get_mut().take(enough), &mut io::sink())
                .map_err(|error| read_error(self.line, &error))?;
        }
        outcome.map(|()| self.data_line)
    }

    /// The bytes that were taken from the file after the last data, as far as still held.
    pub fn surplus(&self) -> &[u8] {
        let held = self.data_end.checked_sub(self.buffer_start);
        let start = held.map_or(self.position, |start| start as usize);
        if self.text.verbatim { &self.buffer[start..self.filled] } else { &[] }
    }

    /// The text ahead: at least `wanted` bytes of it, unless it ends sooner.
    #[inline]
    pub(super) fn ahead(&mut self, wanted: usize) -> Result<&[u8], ReadError> {
        if self.filled - self.position < wanted && !self.exhausted {
            self.refill(wanted)?;
        }
        Ok(&self.buffer[self.position..self.filled])
    }

    /// The text up to the next CR or LF, or the first `most` bytes of that.
    pub(super) fn rest_of_line(&mut self, most: usize) -> Result<&[u8], ReadError> {
        let ahead = self.ahead(most)?;
        let length =
            ahead.iter().take(most).take_while(|byte| !matches!(byte, b'\r' | b'\n')).count();
        Ok(&ahead[..length])
    }

    /// Makes the text seem to end after `length` more bytes.
    pub(super) fn begin_section(&mut self, length: u64) {
        let held = io::Cursor::new(self.buffer[self.position..self.filled].to_vec());
        let mut rest = std::mem::replace(self.text.bytes.get_mut(), Box::new(io::empty()));
        if self.exhausted {
            rest = Box::new(io::empty());
        }
        *self.text.bytes.get_mut() = Box::new(held.chain(rest));
        self.text.bytes.set_limit(length);
        (self.filled, self.exhausted) = (self.position, false);
    }

    /// Goes on after the section, and gives the number of its bytes that the text lacked.
    pub(super) fn end_section(&mut self) -> Result<u64, ReadError> {
        while !self.ahead(1)?.is_empty() {
            self.position = self.filled;
        }
        let missing = self.text.bytes.limit();
        self.text.bytes.set_limit(u64::MAX);
        self.exhausted = missing > 0;
        Ok(missing)
    }

    /// Passes a byte that is not text.
    #[inline]
    pub(super) fn take_byte(&mut self) -> Result<Option<u8>, ReadError> {
        let byte = self.ahead(1)?.first().copied();
        self.position += usize::from(byte.is_some());
        Ok(byte)
    }

    #[cold]
    fn refill(&mut self, wanted: usize) -> Result<(), ReadError> {
        let gap = self.buffer_start + self.position as u64 - self.data_end;
        if gap > MAX_GAP {
            let cause = format!("line or comment too long: no data for {} MiB", MAX_GAP >> 20);
            return Err(self.refusal(&cause, &"only comments, blanks or zeros", &"data"));
        }
        let kept = if gap < BUFFER_SIZE as u64 / 4 { gap as usize } else { 0 };
        let dropped = self.position - kept.min(self.position);
        self.buffer.copy_within(dropped..self.filled, 0);
        self.buffer_start += dropped as u64;
        self.position -= dropped;
        self.filled -= dropped;
        while self.filled - self.position < wanted && !self.exhausted {
            match self.text.bytes.read(&mut self.buffer[self.filled..]) {
                Ok(0) => self.exhausted = true,
                Ok(count) => self.filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => {
                    self.exhausted = true;
                    return Err(read_error(self.line, &error));
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub(super) fn peek(&mut self) -> Result<Next, ReadError> {
        Ok(match self.ahead(1)?.first().copied() {
            Some(b'\n') => Next::LineEnd,
            Some(b'\r') if self.cr_ends_line()? => Next::LineEnd,
            Some(CTRL_Z) if self.ctrl_z_ends_text()? => self.end_of_text(),
            Some(byte) if is_blank(byte) => Next::Blank,
            Some(byte) => Next::Byte(byte),
            None => self.end_of_text(),
        })
    }

    /// Among LF line ends a CR is a blank, as in GLPK, unless a DIMACS line plainly follows.
    fn cr_ends_line(&mut self) -> Result<bool, ReadError> {
        let (among_lf, at_line_start) = (self.among_lf, self.at_line_start);
        let ahead = self.ahead(LOOKAHEAD)?;
        let after = &ahead[1..ahead.len().min(LOOKAHEAD)];
        let blanks = after.iter().take_while(|&&byte| is_blank(byte)).count();
        Ok(match after[blanks..] {
            [b'\n', ..] => false,
            [letter, b' ' | b'\t' | b'\r', ..] if among_lf => {
                !at_line_start && b"acenpv".contains(&letter.to_ascii_lowercase())
            }
            _ => !among_lf,
        })
    }

    fn ctrl_z_ends_text(&mut self) -> Result<bool, ReadError> {
        let rest = self.ahead(LOOKAHEAD)?;
        let is_last = rest.len() < LOOKAHEAD
            && rest.iter().all(|byte| matches!(*byte, CTRL_Z | b'\r' | b'\n'));
        if is_last {
            self.filled = self.position;
        }
        Ok(is_last)
    }

    /// Supplies the end of a last line that lacks one.
    #[cold]
    fn end_of_text(&mut self) -> Next {
        if self.at_line_start {
            return Next::End;
        }
        if std::mem::take(&mut self.expects_line_end) {
            self.warn(format_args!("missing final end of line"));
        }
        Next::LineEnd
    }

    /// Passes the blank or byte that `peek` gave.
    #[inline]
    pub(super) fn advance(&mut self) {
        self.position += 1;
        self.at_line_start = false;
    }

    /// Passes the line end that `peek` gave.
    pub(super) fn end_line(&mut self) {
        if self.position < self.filled {
            self.among_lf = self.buffer[self.position] == b'\n';
            self.position += 1;
        }
        self.line += 1;
        self.at_line_start = true;
    }

    /// Passes a whole line of data, which the caller found in `ahead` to end in LF.
    #[inline]
    pub(super) fn take_data_line(&mut self, length: usize) {
        self.position += length;
        self.mark_data(self.line);
        self.line += 1;
        self.among_lf = true;
    }

    /// Records that data of `line` end here.
    #[inline]
    pub(super) fn mark_data(&mut self, line: u64) {
        self.data_end = self.buffer_start + self.position as u64;
        self.data_line = line;
    }

    #[inline]
    pub(super) fn skip_blanks(&mut self) -> Result<Next, ReadError> {
        loop {
            match self.peek()? {
                Next::Blank => self.advance(),
                next => return Ok(next),
            }
        }
    }

    /// Passes the rest of the line and its end, showing `check` its control characters.
    pub(super) fn skip_line(
        &mut self,
        check: impl Fn(&Self, u8) -> Result<(), ReadError>,
    ) -> Result<(), ReadError> {
        loop {
            let ordinary = self.ahead(1)?.iter().take_while(|&&byte| byte >= b' ').count();
            self.position += ordinary;
            self.at_line_start &= ordinary == 0;
            match self.peek()? {
                Next::End => return Ok(()),
                Next::LineEnd => break,
                Next::Byte(byte) => check(self, byte)?,
                Next::Blank => {}
            }
            self.advance();
        }
        self.end_line();
        Ok(())
    }

    /// Reads up to a blank or line end into `field`; false if that is too long for one.
    pub(super) fn read_field(&mut self) -> Result<bool, ReadError> {
        self.field.clear();
        while let Next::Byte(byte) = self.peek()? {
            self.check_in_data(byte)?;
            if self.field.len() == MAX_FIELD {
                return Ok(false);
            }
            self.field.push(byte);
            self.advance();
        }
        Ok(true)
    }

    /// The first `length` bytes of `field`, for a message.
    pub(super) fn field_start(&self, length: usize) -> String {
        String::from_utf8_lossy(&self.field[..self.field.len().min(length)]).into_owned()
    }

    #[inline]
    pub(super) fn check_in_data(&self, byte: u8) -> Result<(), ReadError> {
        if byte.is_ascii_control() { Err(self.invalid_control(byte)) } else { Ok(()) }
    }

    pub(super) fn check_in_comment(&self, byte: u8) -> Result<(), ReadError> {
        if byte == 0 { Err(self.invalid_control(byte)) } else { Ok(()) }
    }

    #[cold]
    fn invalid_control(&self, byte: u8) -> ReadError {
        let cause = format!("invalid control character 0x{byte:02X}");
        self.refusal(&cause, &format_args!("the byte 0x{byte:02X}"), &"text")
    }

    pub(super) fn refusal(
        &self,
        cause: &str,
        found: &dyn Display,
        expected: &dyn Display,
    ) -> ReadError {
        ReadError::refusal(self.line, cause, found, expected)
    }

    /// Allocates nothing, for the case that nothing is left.
    pub(super) fn out_of_memory(&self) -> ReadError {
        ReadError::failure(self.line, "no memory available for a graph of this size")
    }

    /// The cause calls the field `what`, and shows `shown` bytes of it.
    pub(super) fn field_too_long(&self, what: &str, shown: usize) -> ReadError {
        let cause = format!("{what} {}{}...' too long", self.manner.quote, self.field_start(shown));
        self.refusal(&cause, &format_args!("over {MAX_FIELD} bytes without a blank"), &"a number")
    }

    pub(super) fn too_many_vertices(&self) -> ReadError {
        let cause =
            format!("too many vertices: {}, and the limit is {MAX_VERTICES}", self.field_start(20));
        self.refusal(&cause, &Excerpt(&self.field), &format_args!("at most {MAX_VERTICES}"))
    }

    pub(super) fn too_many_arcs(&self) -> ReadError {
        let cause = format!("too many arcs: the limit is {MAX_ARCS}");
        self.refusal(&cause, &"one more", &"the end of the file")
    }

    pub(super) fn warn(&mut self, text: fmt::Arguments<'_>) {
        self.warn_at(self.line, text);
    }

    pub(super) fn warn_at(&mut self, line: u64, text: fmt::Arguments<'_>) {
        (self.notify)(Notice::Warning { line, text });
    }

    pub(super) fn announce_size(&mut self, text: fmt::Arguments<'_>) {
        (self.notify)(Notice::Size(text));
    }
}
