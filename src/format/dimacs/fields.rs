//! The pieces of a DIMACS line: its designator, its fields and its end.

use crate::format::scan::{Next, Scanner};
use crate::format::{ReadError, number};

/// How a line that is neither empty nor a comment starts.
pub(super) enum Start {
    /// In lower case.
    Designator(u8),
    Malformed(ReadError),
    EndOfFile,
}

pub(super) struct Fields<'s, 'a> {
    pub scanner: &'s mut Scanner<'a>,
    warned_of_empty_line: bool,
    warned_of_fraction: bool,
}

impl<'s, 'a> Fields<'s, 'a> {
    pub fn new(scanner: &'s mut Scanner<'a>) -> Self {
        Fields { scanner, warned_of_empty_line: false, warned_of_fraction: false }
    }

    /// Skips comments and empty lines. GLPK never sees those `after_data`, so they pass in silence.
    pub fn start_line(&mut self, after_data: bool) -> Result<Start, ReadError> {
        let scanner = &mut *self.scanner;
        scanner.expects_line_end = !after_data;
        let first = loop {
            match scanner.skip_blanks()? {
                Next::End => return Ok(Start::EndOfFile),
                Next::Byte(b'c' | b'C') if after_data => scanner.skip_line(|_, _| Ok(()))?,
                Next::Byte(b'c' | b'C') => scanner.skip_line(Scanner::check_in_comment)?,
                Next::Byte(first) => break first,
                Next::LineEnd | Next::Blank => {
                    if !after_data && !std::mem::replace(&mut self.warned_of_empty_line, true) {
                        scanner.warn(format_args!("empty line ignored"));
                    }
                    scanner.end_line();
                }
            }
        };
        let remedy =
            if first.is_ascii_alphabetic() { None } else { foreign_line(scanner.ahead(64)?) };
        scanner.advance();
        let second = if let Next::Byte(second) = scanner.peek()? { Some(second) } else { None };
        let control =
            [first].into_iter().chain(second).find_map(|byte| scanner.check_in_data(byte).err());
        Ok(match (control, second) {
            (Some(error), _) => Start::Malformed(error),
            (None, Some(second)) => Start::Malformed(
                scanner.error("line designator missing or invalid").maybe_remedy(remedy.or_else(
                    || number::remedy_for(&[second]).filter(|_| first.is_ascii_alphabetic()),
                )),
            ),
            (None, None) => Start::Designator(first.to_ascii_lowercase()),
        })
    }

    pub fn word(&mut self) -> Result<&[u8], ReadError> {
        let scanner = &mut *self.scanner;
        if !matches!(scanner.skip_blanks()?, Next::Byte(_)) {
            return Err(scanner.error("unexpected end of line"));
        }
        if !scanner.read_field()? {
            let (quote, start) = (scanner.manner.quote, scanner.field_start(15));
            return Err(scanner.error(format!("data field {quote}{start}...' too long")));
        }
        Ok(&scanner.field)
    }

    /// Any integer, saturated; `what` names it in a message.
    pub fn integer(&mut self, what: impl Fn() -> String) -> Result<i64, ReadError> {
        number::parse_integer(self.word()?).ok_or_else(|| self.invalid(&what()))
    }

    /// The number of a vertex, returned from 0.
    pub fn vertex(&mut self, what: &str, vertex_count: usize) -> Result<usize, ReadError> {
        let number = self.integer(|| format!("{what} number"))?;
        if (1..=vertex_count as i64).contains(&number) {
            return Ok(number as usize - 1);
        }
        if i32::try_from(number).is_err() {
            return Err(self.invalid(&format!("{what} number")));
        }
        let remedy = number::remedy_for_vertex(number);
        Err(self.scanner.error(format!("{what} number {number} out of range")).maybe_remedy(remedy))
    }

    /// A number that is `valid`.
    pub fn real(&mut self, what: &str, valid: impl Fn(f64) -> bool) -> Result<f64, ReadError> {
        let value = number::parse_real(self.word()?).filter(|&value| valid(value));
        let value = value.ok_or_else(|| self.invalid(what))?;
        if !self.warned_of_fraction && value.floor() != value {
            self.warned_of_fraction = true;
            self.scanner.warn(format_args!("non-integer data detected"));
        }
        Ok(value)
    }

    /// The error for the field just read.
    pub fn invalid(&self, what: &str) -> ReadError {
        let error = self.scanner.error(format!("{what} missing or invalid"));
        error.maybe_remedy(number::remedy_for(&self.scanner.field))
    }

    pub fn number_follows(&mut self) -> Result<bool, ReadError> {
        Ok(matches!(self.scanner.skip_blanks()?, Next::Byte(b'0'..=b'9' | b'+' | b'-')))
    }

    pub fn has_more(&mut self) -> Result<bool, ReadError> {
        match self.scanner.skip_blanks()? {
            Next::Byte(byte) => self.scanner.check_in_data(byte).map(|()| true),
            _ => Ok(false),
        }
    }

    pub fn end_line(&mut self) -> Result<(), ReadError> {
        if self.has_more()? {
            return Err(self.scanner.error("too many data fields specified"));
        }
        let line = self.scanner.line;
        self.scanner.end_line();
        self.scanner.mark_data(line);
        Ok(())
    }
}

/// What to do about a line that starts with `text`, if that is no letter.
pub(super) fn foreign_line(text: &[u8]) -> Option<&'static str> {
    match number::leading_integer(text) {
        Some((_, [b'\n', b'c' | b'p', ..])) => Some(BINARY_DIMACS),
        Some(_) => Some("a DIMACS line starts with a letter: c, p, n, a or e"),
        None if matches!(text, [b'#' | b'%' | b'/' | b';', ..]) => Some("a comment starts with c"),
        None => number::remedy_for(&text[..1]),
    }
}

pub(in crate::format) const BINARY_DIMACS: &str =
    "this looks like binary DIMACS; convert it to text first, for example with bin2asc";
