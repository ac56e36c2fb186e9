//! The pieces of a DIMACS line: its designator, its fields and its end.

use crate::format::error::{Excerpt, ReadError};
use crate::format::noun::Noun;
use crate::format::number;
use crate::format::scan::{Next, Scanner};
use std::fmt::Display;

/// How a line that is neither empty nor a comment starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Start {
    /// In lower case.
    Designator(u8),
    Malformed,
    EndOfFile,
}

pub(super) struct Fields<'s, 'a> {
    pub scanner: &'s mut Scanner<'a>,
    /// The first byte of the line.
    first: u8,
    /// What the line should hold, such as `n ID SUPPLY`, and how many fields have been read.
    layout: &'static str,
    taken: usize,
    warned_of_empty_line: bool,
    warned_of_fraction: bool,
    warned_of_rounding: bool,
}

impl<'s, 'a> Fields<'s, 'a> {
    pub fn new(scanner: &'s mut Scanner<'a>) -> Self {
        Fields {
            scanner,
            first: 0,
            layout: "",
            taken: 0,
            warned_of_empty_line: false,
            warned_of_fraction: false,
            warned_of_rounding: false,
        }
    }

    /// Skips comments and empty lines. GLPK never sees those `after_data`, so they pass in silence.
    pub fn start_line(&mut self, after_data: bool) -> Result<Start, ReadError> {
        let scanner = &mut *self.scanner;
        scanner.expects_line_end = !after_data;
        self.first = loop {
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
        scanner.advance();
        self.taken = 0;
        if self.first.is_ascii_control() || matches!(scanner.peek()?, Next::Byte(_)) {
            return Ok(Start::Malformed);
        }
        Ok(Start::Designator(self.first.to_ascii_lowercase()))
    }

    /// The error for a line that was just started, and is not the `expected` one.
    pub fn misfit(&mut self, start: Start, cause: &str, expected: &dyn Display) -> ReadError {
        let line = match self.scanner.rest_of_line(Excerpt::LENGTH) {
            Ok(rest) => [&[self.first], rest].concat(),
            Err(error) => return error,
        };
        let mut cause = cause;
        if start == Start::Malformed {
            let mut checks = line.iter().take(2).map(|&byte| self.scanner.check_in_data(byte));
            if let Some(error) = checks.find_map(Result::err) {
                return error;
            }
            cause = "line designator missing or invalid";
        }
        self.scanner.refusal(cause, &Excerpt(&line), expected).remedy(remedy_for_line(&line))
    }

    /// The words that follow on the line, as far as they could be two fields; reads none.
    pub fn words_ahead(&mut self) -> Result<impl Iterator<Item = &[u8]>, ReadError> {
        let rest = self.scanner.rest_of_line(1024)?;
        Ok(rest.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()))
    }

    pub fn number_follows(&mut self) -> Result<bool, ReadError> {
        Ok(matches!(self.words_ahead()?.next(), Some([b'0'..=b'9' | b'+' | b'-', ..])))
    }

    /// Says what the line holds, for the notes on its faults.
    pub fn expect(&mut self, layout: &'static str) {
        self.layout = layout;
        self.scanner.expects_line_end = true;
    }

    pub fn word(&mut self) -> Result<&[u8], ReadError> {
        let scanner = &mut *self.scanner;
        if !matches!(scanner.skip_blanks()?, Next::Byte(_)) {
            let Fields { layout, taken, .. } = *self;
            return Err(scanner.refusal(
                "unexpected end of line",
                &format_args!("{} after '{}'", Noun("field", "fields").count(taken), &layout[..1]),
                &format_args!("{}, as in '{layout}'", layout.matches(' ').count()),
            ));
        }
        self.taken += 1;
        if !scanner.read_field()? {
            return Err(scanner.field_too_long("data field", 15));
        }
        Ok(&scanner.field)
    }

    /// Any integer, saturated, or `None` for another word.
    pub fn integer(&mut self) -> Result<Option<i64>, ReadError> {
        self.word().map(number::parse_integer)
    }

    /// The number of a vertex, returned from 0.
    pub fn vertex(&mut self, what: &str, vertex_count: usize) -> Result<usize, ReadError> {
        let number = self.integer()?;
        let cause = match number.map(i32::try_from) {
            Some(Ok(number)) if (1..=vertex_count as i32).contains(&number) => {
                return Ok(number as usize - 1);
            }
            Some(Ok(number)) => format!("{what} number {number} out of range"),
            _ => format!("{what} number missing or invalid"),
        };
        let error = self.unexpected(&cause, &number::vertex_range(vertex_count));
        Err(error.remedy(number.and_then(number::remedy_for_vertex)))
    }

    /// Any number, or `None` for another word. Warns of it only if it is `valid`.
    pub fn real(&mut self, valid: impl Fn(f64) -> bool) -> Result<Option<f64>, ReadError> {
        let Some(value) = number::parse_real(self.word()?).filter(|&value| valid(value)) else {
            return Ok(None);
        };
        if !self.warned_of_fraction && value.floor() != value {
            self.warned_of_fraction = true;
            self.scanner.warn(format_args!("non-integer data detected"));
        }
        if !self.warned_of_rounding && number::is_rounded(&self.scanner.field, value) {
            self.warned_of_rounding = true;
            let stated = Excerpt(&self.scanner.field).to_string();
            self.scanner.warn(format_args!(
                "{stated} is rounded to {value:.0}, the nearest double; \
                 later numbers are rounded without a warning"
            ));
        }
        Ok(Some(value))
    }

    /// The error for the field just read, which should have been the number `what`.
    pub fn invalid(&self, what: &str, expected: &dyn Display) -> ReadError {
        self.unexpected(&format!("{what} missing or invalid"), expected)
    }

    /// The error for the field just read.
    pub fn unexpected(&self, cause: &str, expected: &dyn Display) -> ReadError {
        let (field, layout) = (&self.scanner.field, self.layout);
        let name = layout.split(' ').nth(self.taken).unwrap_or_default();
        let found = format_args!("{} as {name} in '{layout}'", Excerpt(field));
        self.scanner.refusal(cause, &found, expected).remedy(number::remedy_for(field))
    }

    pub fn has_more(&mut self) -> Result<bool, ReadError> {
        match self.scanner.skip_blanks()? {
            Next::Byte(byte) => self.scanner.check_in_data(byte).map(|()| true),
            _ => Ok(false),
        }
    }

    /// The error for the text that `has_more` found.
    pub fn too_many_fields(&mut self) -> ReadError {
        let rest = match self.scanner.rest_of_line(Excerpt::LENGTH + 1) {
            Ok(rest) => rest.to_vec(),
            Err(error) => return error,
        };
        let error = self.scanner.refusal(
            "too many data fields specified",
            &Excerpt(&rest),
            &format_args!("the end of the line after '{}'", self.layout),
        );
        let is_comment = matches!(rest[0], b'c' | b'C' | b'#' | b'%' | b'/' | b';');
        error.remedy(is_comment.then_some("a comment needs a line of its own"))
    }

    pub fn end_line(&mut self) -> Result<(), ReadError> {
        if self.has_more()? {
            return Err(self.too_many_fields());
        }
        let line = self.scanner.line;
        self.scanner.end_line();
        self.scanner.mark_data(line);
        Ok(())
    }
}

/// What to do about a line of no known kind, if its fault is a common one.
fn remedy_for_line(line: &[u8]) -> Option<&'static str> {
    match line {
        _ if number::leading_integer(line).is_some() => Some("a DIMACS line starts with a letter"),
        [b'#' | b'%' | b'/' | b';', ..] => Some("a comment starts with c"),
        [_, b',' | b';', ..] | [b'"', _, b'"', ..] => Some("separate fields by blanks"),
        _ => number::remedy_for(&line[..line.len().min(2)]),
    }
}
