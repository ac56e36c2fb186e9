//! Arcs of a network, in one row for each tail.

use crate::graph::Adjacency;
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use crate::mincost::sample;
use crate::mincost::shifted::Shifted;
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
    /// All free arcs. If they come sorted by tail, they are not copied.
    pub fn new(problem: &Shifted<'a>) -> Result<Self, OutOfMemory> {
        let (graph, cost) = (problem.network.graph, problem.network.cost);
        if graph.tails.is_sorted() && problem.all_arcs_are_free() {
            let mut start = 0;
            let starts = memory::collect((0..graph.vertex_count as u32 + 1).map(|vertex| {
                start += count_below(&graph.tails[start..], vertex);
                start as u32
            }))?;
            let heads = Cow::Borrowed(&graph.heads[..]);
            return Ok(Rows { starts, heads, costs: cost.view()?, numbers: None });
        }
        let by_tail = problem.free_arcs().map(|(arc, tail, _)| (tail, arc as u32));
        let Adjacency { starts, items: numbers } = Adjacency::group(graph.vertex_count, by_tail)?;
        let heads = memory::collect(numbers.iter().map(|&arc| graph.heads[arc as usize]))?;
        let costs = memory::collect(numbers.iter().map(|&arc| cost.get(arc as usize)))?;
        Ok(Rows { starts, heads: heads.into(), costs: costs.into(), numbers: Some(numbers) })
    }

    /// About the `count` cheapest arcs, or fewer if costs tie.
    pub fn cheapest(&self, count: usize) -> Result<Rows<'static, C>, OutOfMemory> {
        let bar = self.cost_of_rank(count).unwrap_or(C::MAX);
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
                end += usize::from(cost < bar);
            }
            places.truncate(end);
            starts.push(end as u32);
        }
        let heads = memory::collect(places.iter().map(|&place| self.heads[place as usize]))?;
        let costs = memory::collect(places.iter().map(|&place| self.costs[place as usize]))?;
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
