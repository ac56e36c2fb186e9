//! What a reader tells its caller while it reads.

use std::fmt;

/// What a reader says on the way.
#[derive(Clone, Copy)]
pub(crate) enum Notice<'a> {
    Size(fmt::Arguments<'a>),
    Warning { line: u64, text: fmt::Arguments<'a> },
}
