//! Where the vertices of a lattice lie in its arrays.

/// The vertices in one word of bits.
pub(super) const WORD: usize = 64;
/// The empty places before the first vertex and after the last. With them, any 64 consecutive
/// places that include a vertex lie within the plane.
pub(super) const MARGIN: usize = WORD;

/// The length of a plane: whole words, and the margins.
pub(super) fn places(vertex_count: usize) -> usize {
    vertex_count.next_multiple_of(WORD) + 2 * MARGIN
}
