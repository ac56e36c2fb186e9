//! Why a file was refused.

use std::borrow::Cow;
use std::fmt;

/// A file could not be read: where, why, and what would mend it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    pub(crate) line: u64,
    /// GLPK's words, where it has any for this fault.
    pub(crate) cause: Cow<'static, str>,
    pub(crate) remedy: Option<Cow<'static, str>>,
}

impl ReadError {
    pub(super) fn new(line: u64, cause: impl Into<Cow<'static, str>>) -> Self {
        ReadError { line, cause: cause.into(), remedy: None }
    }

    pub(super) fn remedy(self, remedy: impl Into<Cow<'static, str>>) -> Self {
        ReadError { remedy: Some(remedy.into()), ..self }
    }

    pub(super) fn maybe_remedy(self, remedy: Option<&'static str>) -> Self {
        ReadError { remedy: remedy.map(Cow::Borrowed), ..self }
    }

    /// The line at fault, counted from 1.
    pub fn line(&self) -> u64 {
        self.line
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "line {}: {}", self.line, self.cause.trim_end())?;
        self.remedy.iter().try_for_each(|remedy| write!(out, " ({remedy})"))
    }
}

impl std::error::Error for ReadError {}

/// `strerror`'s text for an error of the system, without Rust's "(os error 2)".
pub(crate) fn reason(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
