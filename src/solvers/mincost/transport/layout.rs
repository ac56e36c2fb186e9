//! Seeing a matrix in a network: arcs that join most sources to most sinks, and nothing else.

use crate::base::graph::{Graph, NONE};
use crate::base::memory::{self, OutOfMemory};
use std::borrow::Cow;

/// With fewer arcs than this for each vertex, a shortlist would leave out little.
const LEAST_DEGREE: usize = 8;
/// With more pairs than this for each arc, a list of the arcs is quicker to read than the matrix.
const MOST_PAIRS_PER_ARC: usize = 4;

pub(crate) struct Layout {
    /// The vertex of each row and of each column. Other vertices have no arcs.
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    /// The arc of each pair, or `NONE`; no list if that is the pair's place in the matrix.
    arcs: Option<Vec<u32>>,
}

impl Layout {
    /// `sign` is that of a vertex's supply.
    pub fn of(graph: &Graph, sign: &dyn Fn(usize) -> i32) -> Result<Option<Self>, OutOfMemory> {
        let vertices = 0..graph.vertex_count;
        let count = |wanted| vertices.clone().filter(|&vertex| sign(vertex) == wanted).count();
        if graph.arc_count() <= LEAST_DEGREE * graph.vertex_count
            || count(1).saturating_mul(count(-1)) > MOST_PAIRS_PER_ARC * graph.arc_count()
        {
            return Ok(None);
        }
        let layout = match Layout::in_order(graph)? {
            Some(layout) => layout,
            None => match Layout::scattered(graph)? {
                Some(layout) => layout,
                None => return Ok(None),
            },
        };
        let mut sides = memory::filled(graph.vertex_count, 0)?;
        for (members, side) in [(&layout.rows, 1), (&layout.columns, -1)] {
            if members
                .iter()
                .any(|&vertex| std::mem::replace(&mut sides[vertex as usize], side) != 0)
            {
                return Ok(None);
            }
        }
        let is_on_its_side = |vertex| sign(vertex) == 0 || sign(vertex) == sides[vertex];
        Ok(vertices.clone().all(is_on_its_side).then_some(layout))
    }

    /// The arcs come row after row, with the same heads in each.
    fn in_order(graph: &Graph) -> Result<Option<Self>, OutOfMemory> {
        let Graph { tails, heads, .. } = graph;
        let width = tails.iter().take_while(|&&tail| tail == tails[0]).count();
        let columns = &heads[..width];
        // Folding, unlike stopping at the first exception, compiles to vector code.
        let is_row = |(tails, heads): (&[u32], &[u32])| {
            heads == columns && tails.iter().fold(0, |stray, tail| stray | (tail ^ tails[0])) == 0
        };
        if !tails.chunks(width).zip(heads.chunks(width)).all(is_row) {
            return Ok(None);
        }
        let rows = memory::collect(tails.iter().copied().step_by(width))?;
        Ok(Some(Layout { rows, columns: memory::collect(columns.iter().copied())?, arcs: None }))
    }

    /// The arcs come in any order, and some pairs may have none.
    fn scattered(graph: &Graph) -> Result<Option<Self>, OutOfMemory> {
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        // Twice the number of each vertex's row, or twice that of its column plus 1.
        let mut places = memory::filled(graph.vertex_count, NONE)?;
        for (tail, head) in graph.arcs() {
            for (vertex, members, side) in [(tail, &mut rows, 0), (head, &mut columns, 1)] {
                if places[vertex] == NONE {
                    places[vertex] = 2 * members.len() as u32 + side;
                    memory::push(members, vertex as u32)?;
                } else if places[vertex] & 1 != side {
                    return Ok(None);
                }
            }
        }
        if rows.len().saturating_mul(columns.len()) > MOST_PAIRS_PER_ARC * graph.arc_count() {
            return Ok(None);
        }
        let mut arcs = memory::filled(rows.len() * columns.len(), NONE)?;
        for ((tail, head), arc) in graph.arcs().zip(0..) {
            let place = places[tail] as usize / 2 * columns.len() + places[head] as usize / 2;
            if std::mem::replace(&mut arcs[place], arc) != NONE {
                return Ok(None);
            }
        }
        Ok(Some(Layout { rows, columns, arcs: Some(arcs) }))
    }

    /// The arc of a pair that has one.
    pub fn arc(&self, row: usize, column: usize) -> usize {
        let place = row * self.columns.len() + column;
        self.arcs.as_ref().map_or(place, |arcs| arcs[place] as usize)
    }

    /// The arcs' `values` as a matrix, with `missing` for the pairs without an arc.
    pub fn arrange<'a, T: Copy>(
        &self,
        values: &'a [T],
        missing: T,
    ) -> Result<Cow<'a, [T]>, OutOfMemory> {
        let Some(arcs) = &self.arcs else { return Ok(Cow::Borrowed(values)) };
        let value = |&arc: &u32| values.get(arc as usize).copied().unwrap_or(missing);
        memory::collect(arcs.iter().map(value)).map(Cow::Owned)
    }

    /// Whether each arc's capacity is at least its row's supply or its column's demand.
    pub fn cannot_bind<T: Copy + PartialOrd>(
        &self,
        capacity: &[T],
        supply: &[T],
        demand: &[T],
    ) -> bool {
        let is_ample =
            |capacity: T, supply: T, demand: T| (capacity >= supply) | (capacity >= demand);
        supply.iter().zip((0..).step_by(demand.len())).all(|(&supply, start)| match &self.arcs {
            None => (capacity[start..].iter().zip(demand))
                .fold(true, |all, (&capacity, &demand)| all & is_ample(capacity, supply, demand)),
            Some(arcs) => (arcs[start..].iter().zip(demand)).all(|(&arc, &demand)| {
                arc == NONE || is_ample(capacity[arc as usize], supply, demand)
            }),
        })
    }
}
