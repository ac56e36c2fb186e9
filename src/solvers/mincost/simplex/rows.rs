//! Arcs of a network, in one row for each tail.

use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::sample;
use crate::solvers::mincost::standard_form::{StandardForm, pick};
use std::borrow::Cow;
use std::ops::Range;

pub(super) struct Rows<'a, C: Int> {
    /// Where the row of each vertex begins and ends.
    bounds: Vec<[u32; 2]>,
    pub heads: Cow<'a, [u32]>,
    pub costs: Cow<'a, [C]>,
    /// The number of the arc in each place; `None` if that is the place itself.
    numbers: Option<Vec<u32>>,
}

impl<'a, C: Int> Rows<'a, C> {
    /// Copies nothing if the arcs of each tail stand together already.
    pub fn new(problem: &'a StandardForm) -> Result<Self, OutOfMemory> {
        let (tails, costs) = (&problem.tails[..], problem.cost.view::<C>()?);
        let mut bounds = memory::filled(problem.vertex_count(), [0; 2])?;
        let mut start = 0;
        let are_grouped = tails.chunk_by(u32::eq).all(|run| {
            let row = [start, start + run.len() as u32];
            start = row[1];
            std::mem::replace(&mut bounds[run[0] as usize], row) == [0; 2]
        });
        if are_grouped {
            return Ok(Rows { bounds, heads: Cow::from(&problem.heads[..]), costs, numbers: None });
        }
        let by_tail = tails.iter().zip(0..).map(|(&tail, arc)| (tail as usize, arc));
        let Adjacency { starts, items: order } = Adjacency::group(problem.vertex_count(), by_tail)?;
        bounds.iter_mut().zip(starts.windows(2)).for_each(|(row, ends)| *row = [ends[0], ends[1]]);
        let (heads, costs) = (pick(&problem.heads, &order)?.into(), pick(&costs, &order)?.into());
        Ok(Rows { bounds, heads, costs, numbers: Some(order) })
    }

    /// About the `count` cheapest arcs, or fewer if costs tie.
    pub fn cheapest(&self, count: usize) -> Result<Rows<'static, C>, OutOfMemory> {
        let cutoff = self.cost_of_rank(count).unwrap_or(C::MAX);
        let mut bounds = memory::with_capacity(self.bounds.len())?;
        let mut places = Vec::new();
        for tail in 0..self.bounds.len() {
            let row = self.of(tail);
            let (start, mut end) = (places.len(), places.len());
            places.try_reserve(row.len())?;
            places.resize(end + row.len(), 0);
            for (&cost, place) in self.costs[row.clone()].iter().zip(row) {
                places[end] = place as u32;
                end += usize::from(cost < cutoff);
            }
            places.truncate(end);
            bounds.push([start as u32, end as u32]);
        }
        let (heads, costs) = (pick(&self.heads, &places)?, pick(&self.costs, &places)?);
        places.iter_mut().for_each(|place| *place = self.number(*place as usize) as u32);
        Ok(Rows { bounds, heads: heads.into(), costs: costs.into(), numbers: Some(places) })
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
        let [start, end] = self.bounds[tail];
        start as usize..end as usize
    }

    #[inline]
    pub fn number(&self, place: usize) -> usize {
        self.numbers.as_ref().map_or(place, |numbers| numbers[place] as usize)
    }
}
