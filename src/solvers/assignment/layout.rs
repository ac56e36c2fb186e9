//! Which pair each cost belongs to.

use crate::base::graph::{Graph, MAX_ARCS};
use crate::base::memory::{self, OutOfMemory};

/// The vertices of a matrix are its rows, which are on the left, and then its columns.
#[derive(Clone, Copy)]
pub(crate) enum Layout<'a> {
    Matrix { rows: usize, columns: usize },
    Arcs(&'a Graph),
}

impl Layout<'_> {
    /// The left and the right vertex of the pair at `place`.
    #[inline]
    pub fn ends(self, place: usize) -> (usize, usize) {
        match self {
            Layout::Matrix { rows, columns } => (place / columns, rows + place % columns),
            Layout::Arcs(graph) => (graph.tails[place] as usize, graph.heads[place] as usize),
        }
    }

    /// The graph of the pairs at `places`.
    pub fn graph_of(self, vertex_count: usize, places: &[usize]) -> Result<Graph, OutOfMemory> {
        if places.len() > MAX_ARCS {
            return Err(OutOfMemory);
        }
        let (tails, heads) =
            (memory::with_capacity(places.len())?, memory::with_capacity(places.len())?);
        let mut ends = (tails, heads);
        ends.extend(
            places
                .iter()
                .map(|&place| self.ends(place))
                .map(|(tail, head)| (tail as u32, head as u32)),
        );
        Ok(Graph { vertex_count, tails: ends.0, heads: ends.1 })
    }

    /// The rows and columns, if the vertices and pairs are numbered as those of a full matrix.
    pub fn as_matrix(self, is_left: &[bool]) -> Option<(usize, usize)> {
        let graph = match self {
            Layout::Matrix { rows, columns } => return Some((rows, columns)),
            Layout::Arcs(graph) => graph,
        };
        let rows = is_left.iter().take_while(|&&is_left| is_left).count();
        let columns = is_left.len() - rows;
        let is_row = |((tails, heads), row): ((&[u32], &[u32]), u32)| {
            let ends = tails.iter().zip(heads).zip(rows as u32..u32::MAX);
            ends.fold(0, |misses, ((tail, head), column)| misses | (tail ^ row) | (head ^ column))
                == 0
        };
        let is_full =
            rows > 0 && columns > 0 && rows.checked_mul(columns) == Some(graph.arc_count());
        (is_full
            && graph.tails.chunks(columns).zip(graph.heads.chunks(columns)).zip(0..).all(is_row))
        .then_some((rows, columns))
    }
}
