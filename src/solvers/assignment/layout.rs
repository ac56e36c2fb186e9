//! Which pair each cost belongs to.

use crate::base::graph::{Graph, MAX_ARCS};
use crate::base::memory::{self, OutOfMemory};
use crate::base::slices::{any, members};
use std::borrow::Cow;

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
    pub(super) fn graph_of(
        self,
        vertex_count: usize,
        places: &[usize],
    ) -> Result<Graph, OutOfMemory> {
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

    /// The numbers of rows and columns, if the left vertices come first and the arcs are all pairs,
    /// row after row. An arc's number is then its place in the matrix.
    pub(super) fn as_matrix(self, is_left: &[bool]) -> Option<(usize, usize)> {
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

/// The numbers of left and of right vertices.
pub(super) fn side_counts(is_left: &[bool]) -> (usize, usize) {
    let left = is_left.iter().filter(|&&is_left| is_left).count();
    (left, is_left.len() - left)
}

/// The graph of the pairs that are not forbidden.
pub(crate) struct Allowed<'a> {
    pub graph: Cow<'a, Graph>,
    /// The place of each arc among all pairs, unless that is its number.
    pub(super) places: Option<Vec<usize>>,
}

impl<'a> Allowed<'a> {
    /// The arcs of `graph` whose cost is not infinite. No cost may be NaN.
    pub fn by_cost(graph: &'a Graph, cost: &[f64]) -> Result<Self, OutOfMemory> {
        if !any(cost, f64::is_infinite) {
            return Ok(Allowed::all(graph));
        }
        let places = members(cost.iter().map(|cost| cost.is_finite()))?;
        Allowed::at(Layout::Arcs(graph), graph.vertex_count(), places)
    }

    pub(super) fn all(graph: &'a Graph) -> Self {
        Allowed { graph: Cow::Borrowed(graph), places: None }
    }

    pub(super) fn at(
        layout: Layout,
        vertex_count: usize,
        places: Vec<usize>,
    ) -> Result<Self, OutOfMemory> {
        let graph = Cow::Owned(layout.graph_of(vertex_count, &places)?);
        Ok(Allowed { graph, places: Some(places) })
    }

    /// The place among all pairs of an arc of `graph`.
    pub fn place_of(&self, arc: usize) -> usize {
        self.places.as_ref().map_or(arc, |places| places[arc])
    }
}
