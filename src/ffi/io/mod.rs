//! C's streams, file names, and the messages about files.

pub(super) mod stream;
pub(super) mod transfer;
