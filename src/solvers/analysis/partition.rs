//! The result of a search for components.

/// `Components`, in half the memory.
pub(crate) struct Partition {
    pub count: usize,
    pub labels: Vec<u32>,
}
