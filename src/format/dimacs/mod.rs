//! The four DIMACS formats, which share one reader and one writer.

mod binary;
mod fields;
mod header;
pub(super) mod kind;
mod quick;
mod read;
mod roles;
mod types;
mod write;

pub(super) use binary::is_binary;
pub(crate) use kind::Kind;
pub(crate) use read::read;
pub(crate) use write::{Listing, check, write};
