//! What we ask of the operating system and the CPU.

pub(crate) mod pages;
