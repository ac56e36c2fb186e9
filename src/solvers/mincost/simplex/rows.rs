//! Arcs of a network, in one row for each tail.

use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::sample;
use crate::solvers::mincost::standard_form::{StandardForm, pick};
use std::borrow::Cow;
use std::ops::Range;

pub(super) struct Rows<'a, C: Int> {
    starts: Vec<u32>,
    pub heads: Cow<'a, [u32]>,
    pub costs: Cow<'a, [C]>,
    /// The number of the arc in each place; `None` if that is the place itself.
    numbers: Option<Vec<u32>>,
}

impl<'a, C: Int> Rows<'a, C> {
    /// Copies nothing if the arcs are sorted by tail.
    pub fn new(problem: &'a StandardForm) -> Result<Self, OutOfMemory> {
        let (tails, costs) = (&problem.tails[..], problem.cost.view::<C>()?);
        let is_sorted = tails.chunks(256).zip(tails.get(1..).unwrap_or_default().chunks(256)).all(
            |(tails, next)| {
                tails.iter().zip(next).fold(true, |all, (tail, next)| all & (tail <= next))
            },
        );
        if is_sorted {
            let mut start = 0;
            let starts = memory::collect((0..problem.vertex_count() as u32 + 1).map(|vertex| {
                start += count_below(&tails[start..], vertex);
                start as u32
            }))?;
            return Ok(Rows { starts, heads: Cow::from(&problem.heads[..]), costs, numbers: None });
        }
        let by_tail = tails.iter().zip(0..).map(|(&tail, arc)| (tail as usize, arc));
        let Adjacency { starts, items: order } = Adjacency::group(problem.vertex_count(), by_tail)?;
        let (heads, costs) = (pick(&problem.heads, &order)?.into(), pick(&costs, &order)?.into());
        Ok(Rows { starts, heads, costs, numbers: Some(order) })
    }

    /// About the `count` cheapest arcs, or fewer if costs tie.
    pub fn cheapest(&self, count: usize) -> Result<Rows<'static, C>, OutOfMemory> {
        let cutoff = self.cost_of_rank(count).unwrap_or(C::MAX);
        let mut starts = memory::with_capacity(self.starts.len())?;
        let mut places = Vec::new();
        starts.push(0);
        for tail in 0..self.starts.len() - 1 {
            let row = self.of(tail);
            let mut end = places.len();
            places.try_reserve(row.len())?;
            places.resize(end + row.len(), 0);
            for (&cost, place) in self.costs[row.clone()].iter().zip(row) {
                places[end] = place as u32;
                end += usize::from(cost < cutoff);
            }
            places.truncate(end);
            starts.push(end as u32);
        }
        let (heads, costs) = (pick(&self.heads, &places)?, pick(&self.costs, &places)?);
        places.iter_mut().for_each(|place| *place = self.number(*place as usize) as u32);
        Ok(Rows { starts, heads: heads.into(), costs: costs.into(), numbers: Some(places) })
    }

    /// The cost that about `rank` arcs are below, if there are more arcs than that.
    pub fn cost_of_rank(&self, rank: usize) -> Option<C> {
        sample::of_rank(self.len(), rank, |place| self.costs[place])
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    /// The places of the arcs from `tail`.
    #[inline]
    pub fn of(&self, tail: usize) -> Range<usize> {
        self.starts[tail] as usize..self.starts[tail + 1] as usize
    }

    #[inline]
    pub fn number(&self, place: usize) -> usize {
        self.numbers.as_ref().map_or(place, |numbers| numbers[place] as usize)
    }
}

/// How many of the sorted `tails` are below `vertex`.
fn count_below(tails: &[u32], vertex: u32) -> usize {
    let skipped = tails.chunks_exact(16).take_while(|chunk| chunk[15] < vertex).count() * 16;
    skipped + tails[skipped..].iter().take(16).filter(|&&tail| tail < vertex).count()
}
