//! The residual network.

/// One direction of an arc.
#[derive(Clone, Copy, Default)]
pub(super) struct Edge<T> {
    pub head: u32,
    /// The edge in the other direction.
    pub twin: u32,
    /// The residual capacity.
    pub room: T,
}
