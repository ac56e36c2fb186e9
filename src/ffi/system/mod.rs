//! What we ask of the C library, the operating system and the CPU.

pub(super) mod files;
pub(super) mod lock;
pub(super) mod modes;
pub(super) mod tables;
