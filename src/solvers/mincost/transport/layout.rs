//! Seeing a matrix in a network: arcs that join most sources to most sinks, and little else.
//!
//! A few arcs may follow a whole matrix, and a few capacities may be able to bind. The matrix is
//! solved without these exceptions, and the caller then checks that they do not matter.

use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::plan::{MATRIX_PAIRS_PER_ARC, MOST_EXCEPTIONS};
use std::borrow::Cow;
use std::ops::{Neg, Range};

/// A supply or a capacity, real or whole.
pub(crate) trait Amount: Copy + Default + PartialOrd + Neg<Output = Self> {}
impl Amount for f64 {}
impl Amount for i32 {}

/// The tails and the heads of the arcs.
type Ends<'a> = (&'a [u32], &'a [u32]);

pub(crate) struct Layout {
    /// The vertex of each row and of each column. Other vertices have no supply.
    pub rows: Vec<u32>,
    pub columns: Vec<u32>,
    /// The arc of each pair, or `NONE`; no list if that is the pair's place in the matrix.
    arcs: Option<Vec<u32>>,
    /// The arcs after the matrix, which are no part of it.
    pub extra_arcs: Range<usize>,
    /// The arcs of the matrix whose capacities may bind.
    pub narrow_arcs: Vec<usize>,
}

impl Layout {
    /// The matrix, if there are over `degree` arcs for each vertex.
    pub fn find<V: Amount>(
        ends: Ends,
        supply: &[V],
        capacity: &[V],
        degree: usize,
        control: &mut Control,
    ) -> Result<Option<Self>, Halt> {
        let (arc_count, zero) = (ends.0.len(), V::default());
        let sign = |supply: &V| i8::from(*supply > zero) - i8::from(*supply < zero);
        let count = |wanted| supply.iter().filter(|supply| sign(supply) == wanted).count();
        if arc_count <= degree * supply.len()
            || count(1).saturating_mul(count(-1)) > MATRIX_PAIRS_PER_ARC * arc_count
        {
            return Ok(None);
        }
        control.go_on(arc_count)?;
        let is_whole = |layout: &Layout| layout.rows.len() >= count(1);
        let found = match Layout::in_order(ends)?.filter(is_whole) {
            None => Layout::scattered(ends, supply.len())?,
            found => found,
        };
        let Some(mut layout) = found else { return Ok(None) };
        let mut sides = memory::filled(supply.len(), 0)?;
        for (members, side) in [(&layout.rows, 1), (&layout.columns, -1)] {
            if members
                .iter()
                .any(|&vertex| std::mem::replace(&mut sides[vertex as usize], side) != 0)
            {
                return Ok(None);
            }
        }
        let is_on_its_side = |(supply, side): (&V, i8)| *supply == zero || side * sign(supply) > 0;
        if !supply.iter().zip(sides).all(is_on_its_side) {
            return Ok(None);
        }
        let [supply, demand] = layout.amounts(supply)?;
        let Some(narrow_arcs) = layout.find_narrow_arcs(capacity, &supply, &demand) else {
            return Ok(None);
        };
        layout.narrow_arcs = narrow_arcs;
        Ok(Some(layout))
    }

    pub fn has_exceptions(&self) -> bool {
        !self.extra_arcs.is_empty() || !self.narrow_arcs.is_empty()
    }

    fn new(
        rows: Vec<u32>,
        columns: Vec<u32>,
        arcs: Option<Vec<u32>>,
        extra_arcs: Range<usize>,
    ) -> Self {
        Layout { rows, columns, arcs, extra_arcs, narrow_arcs: Vec::new() }
    }

    /// The supplies of the rows and the demands of the columns.
    pub fn amounts<V: Amount>(&self, supply: &[V]) -> Result<[Vec<V>; 2], OutOfMemory> {
        let magnitude = |&vertex: &u32| match supply[vertex as usize] {
            demand if demand < V::default() => -demand,
            supply => supply,
        };
        let of = |members: &[u32]| memory::collect(members.iter().map(magnitude));
        Ok([of(&self.rows)?, of(&self.columns)?])
    }

    /// The arcs come row after row, with the same heads in each.
    fn in_order((tails, heads): Ends) -> Result<Option<Self>, OutOfMemory> {
        let width = tails.iter().take_while(|&&tail| tail == tails[0]).count();
        let columns = &heads[..width];
        // The fold does not stop at the first exception, and so compiles to vector code.
        let is_row = |(tails, heads): (&[u32], &[u32])| {
            heads == columns && tails.iter().fold(0, |stray, tail| stray | (tail ^ tails[0])) == 0
        };
        let whole = tails.chunks(width).zip(heads.chunks(width)).take_while(|&row| is_row(row));
        let end = width * whole.count();
        if tails.len() - end > MOST_EXCEPTIONS.min(end / 64) {
            return Ok(None);
        }
        let rows = memory::collect(tails[..end].iter().copied().step_by(width))?;
        let columns = memory::collect(columns.iter().copied())?;
        Ok(Some(Layout::new(rows, columns, None, end..tails.len())))
    }

    /// The arcs come in any order, and some pairs may have none.
    fn scattered((tails, heads): Ends, vertex_count: usize) -> Result<Option<Self>, OutOfMemory> {
        let ends = tails.iter().zip(heads).map(|(&tail, &head)| (tail as usize, head as usize));
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        // Twice the number of each vertex's row, or twice that of its column plus 1.
        let mut places = memory::filled(vertex_count, NONE)?;
        for (tail, head) in ends.clone() {
            for (vertex, members, side) in [(tail, &mut rows, 0), (head, &mut columns, 1)] {
                if places[vertex] == NONE {
                    places[vertex] = 2 * members.len() as u32 + side;
                    memory::push(members, vertex as u32)?;
                } else if places[vertex] & 1 != side {
                    return Ok(None);
                }
            }
        }
        if rows.len().saturating_mul(columns.len()) > MATRIX_PAIRS_PER_ARC * tails.len() {
            return Ok(None);
        }
        let mut arcs = memory::filled(rows.len() * columns.len(), NONE)?;
        for ((tail, head), arc) in ends.zip(0..) {
            let place = places[tail] as usize / 2 * columns.len() + places[head] as usize / 2;
            if std::mem::replace(&mut arcs[place], arc) != NONE {
                return Ok(None);
            }
        }
        Ok(Some(Layout::new(rows, columns, Some(arcs), tails.len()..tails.len())))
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
        let Some(arcs) = &self.arcs else {
            return Ok(Cow::Borrowed(&values[..self.extra_arcs.start]));
        };
        let value = |&arc: &u32| values.get(arc as usize).copied().unwrap_or(missing);
        memory::collect(arcs.iter().map(value)).map(Cow::Owned)
    }

    /// The arcs whose capacity is below both their row's supply and their column's demand, if few.
    fn find_narrow_arcs<T: Amount>(
        &self,
        capacity: &[T],
        supply: &[T],
        demand: &[T],
    ) -> Option<Vec<usize>> {
        let is_ample =
            |capacity: T, supply: T, demand: T| (capacity >= supply) | (capacity >= demand);
        let mut narrow = Vec::new();
        for (row, &supply) in supply.iter().enumerate() {
            // The fold does not stop at the first exception, and so compiles to vector code.
            if self.arcs.is_none()
                && (capacity[row * demand.len()..].iter().zip(demand))
                    .fold(true, |all, (&capacity, &demand)| {
                        all & is_ample(capacity, supply, demand)
                    })
            {
                continue;
            }
            for (column, &demand) in demand.iter().enumerate() {
                let arc = self.arc(row, column);
                if capacity.get(arc).is_some_and(|&capacity| !is_ample(capacity, supply, demand)) {
                    if narrow.len() == MOST_EXCEPTIONS {
                        return None;
                    }
                    narrow.push(arc);
                }
            }
        }
        Some(narrow)
    }
}
