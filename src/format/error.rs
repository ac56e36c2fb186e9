//! Why a file was refused.

use std::borrow::Cow;
use std::fmt::{self, Display};

/// A file could not be read: where, why, and what would mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub(crate) line: u64,
    /// GLPK's words, where it has any for this fault.
    pub(crate) cause: Cow<'static, str>,
    note: Option<String>,
}

impl ReadError {
    /// A fault of the file.
    #[cold]
    pub(super) fn refusal(
        line: u64,
        cause: &str,
        found: &dyn Display,
        expected: &dyn Display,
    ) -> Self {
        let note = Some(format!("found {found}; expected {expected}"));
        ReadError { line, cause: cause.to_owned().into(), note }
    }

    /// A failure of the system. With a static cause it allocates nothing.
    pub(super) fn failure(line: u64, cause: impl Into<Cow<'static, str>>) -> Self {
        ReadError { line, cause: cause.into(), note: None }
    }

    /// Adds what to do, if that is known.
    pub(super) fn remedy<'a>(mut self, remedy: impl Into<Option<&'a str>>) -> Self {
        if let (Some(note), Some(remedy)) = (&mut self.note, remedy.into()) {
            note.extend(["; ", remedy]);
        }
        self
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> u64 {
        self.line
    }

    /// What is wrong, in a few words.
    pub fn message(&self) -> &str {
        self.cause.trim_end()
    }

    /// What was found and what was expected. `None` if the system failed, not the file.
    pub fn note(&self) -> Option<&str> {
        self.note.as_deref()
    }
}

impl Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.message())?;
        self.note.iter().try_for_each(|note| write!(out, " ({note})"))
    }
}

impl std::error::Error for ReadError {}

/// The start of a piece of a file, in quotes, with all that is invisible or no text spelt out.
pub(super) struct Excerpt<'a>(pub &'a [u8]);

impl Excerpt<'_> {
    /// The bytes that are shown.
    pub const LENGTH: usize = 40;
}

impl Display for Excerpt<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = self.0.split(|byte| matches!(byte, b'\r' | b'\n')).next().unwrap_or_default();
        out.write_str("'")?;
        for chunk in line[..line.len().min(Self::LENGTH)].trim_ascii_end().utf8_chunks() {
            chunk.valid().chars().try_for_each(|character| match character {
                ' '..='~' => write!(out, "{character}"),
                _ => write!(out, "{}", character.escape_debug()),
            })?;
            write!(out, "{}", chunk.invalid().escape_ascii())?;
        }
        out.write_str(if line.len() > Self::LENGTH { "...'" } else { "'" })
    }
}

/// `strerror`'s text for an error of the system, without Rust's "(os error 2)".
pub(crate) fn reason(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
