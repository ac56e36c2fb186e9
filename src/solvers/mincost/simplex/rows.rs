//! Arcs of a network, in one row for each tail.

use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::sample;
use crate::solvers::mincost::standard_form::StandardForm;
use std::borrow::Cow;
use std::ops::Range;

pub(super) struct Rows<'a, C: Int> {
    starts: Cow<'a, [u32]>,
    pub heads: Cow<'a, [u32]>,
    pub costs: Cow<'a, [C]>,
    /// The number of the arc in each place; `None` if that is the place itself.
    numbers: Option<Vec<u32>>,
}

impl<'a, C: Int> Rows<'a, C> {
    pub fn new(problem: &'a StandardForm) -> Result<Self, OutOfMemory> {
        let (starts, heads) = (Cow::from(&problem.starts[..]), Cow::from(&problem.heads[..]));
        Ok(Rows { starts, heads, costs: problem.cost.view()?, numbers: None })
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
        let heads = memory::collect(places.iter().map(|&place| self.heads[place as usize]))?;
        let costs = memory::collect(places.iter().map(|&place| self.costs[place as usize]))?;
        places.iter_mut().for_each(|place| *place = self.number(*place as usize) as u32);
        Ok(Rows {
            starts: starts.into(),
            heads: heads.into(),
            costs: costs.into(),
            numbers: Some(places),
        })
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
