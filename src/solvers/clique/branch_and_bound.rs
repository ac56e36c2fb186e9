//! The general method: branch and bound on one neighbourhood after another. It wins on large
//! sparse graphs, which never need a matrix of their own size, and on dense ones, which need its
//! strong bounds.
//!
//! Each clique is sought among the earlier neighbours of its last vertex in degeneracy order. Those
//! are few, so each neighbourhood is a small dense problem. `bound` has the papers.

use super::degeneracy::{degeneracy_order, earlier_neighbours};
use super::state::SearchState;
use super::subgraph::Subgraph;
use super::wide::WideSearch;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Adjacency, NONE};
use crate::base::integer::Int;
use crate::base::memory;
use crate::base::plan::Turn;

/// A search that can be left between two neighbourhoods and resumed.
pub(super) struct BranchAndBound<'a, W> {
    weights: &'a [W],
    order: Vec<u32>,
    /// No clique among this many vertices of `order` is heavier than the incumbent.
    finished: usize,
    earlier: Adjacency<u32>,
    colouring: GreedyColouring<W>,
    subgraph: Subgraph<W>,
    search: WideSearch<W>,
}

impl<'a, W: Int> BranchAndBound<'a, W> {
    pub fn new(
        neighbours: &Adjacency<u32>,
        weights: &'a [W],
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let order = degeneracy_order(neighbours, control)?;
        let earlier = earlier_neighbours(neighbours, &order, control)?;
        let most = (0..weights.len()).map(|vertex| earlier.of(vertex).len()).fold(0, usize::max);
        debug_assert!(most * most <= neighbours.items.len());
        Ok(BranchAndBound {
            weights,
            order,
            finished: 0,
            earlier,
            colouring: GreedyColouring::new(weights.len(), most)?,
            subgraph: Subgraph::new(weights.len(), most)?,
            search: WideSearch::new(most)?,
        })
    }

    /// Goes on until the incumbent is proved optimal, or a neighbourhood ends with the `budget`
    /// spent. Before each neighbourhood it calls `heuristic`, which may improve the incumbent.
    pub fn resume(
        &mut self,
        budget: u64,
        mut heuristic: impl FnMut(&mut SearchState<W>) -> Result<(), Halt>,
        state: &mut SearchState<W>,
    ) -> Result<Turn<()>, Halt> {
        let (end, weights) = (state.steps.saturating_add(budget), self.weights);
        while let Some(&vertex) = self.order.get(self.finished) {
            let (candidates, weight) = (self.earlier.of(vertex as usize), weights[vertex as usize]);
            state.control.go_on(candidates.len() + 1)?;
            // A vertex at which the search is resumed gets the same colour again.
            if weight + self.colouring.add(vertex, candidates, weights) > state.incumbent {
                heuristic(state)?;
                if state.steps >= end {
                    return Ok(Turn::HandedOver);
                }
                let gap = state.incumbent - weight;
                let graph = self.subgraph.induce(candidates, &self.earlier, weights, gap, state)?;
                state.members.clear();
                state.members.push(vertex);
                self.search.solve(graph, weight, state)?;
            }
            self.finished += 1;
        }
        Ok(Turn::Solved(()))
    }
}

/// A greedy colouring of the whole graph, whose bound prunes many neighbourhoods before their
/// matrices are built.
struct GreedyColouring<W> {
    of_vertex: Vec<u32>,
    /// The weight of the heaviest neighbour of each colour; zero between calls.
    heaviest: Vec<W>,
}

impl<W: Int> GreedyColouring<W> {
    fn new(vertex_count: usize, most_neighbours: usize) -> Result<Self, Halt> {
        let heaviest = memory::filled(most_neighbours + 1, W::ZERO)?;
        Ok(GreedyColouring { of_vertex: memory::filled(vertex_count, NONE)?, heaviest })
    }

    /// Colours `vertex`, and returns an upper bound on the cliques among the `adjacent` vertices,
    /// which are already coloured.
    fn add(&mut self, vertex: u32, adjacent: &[u32], weights: &[W]) -> W {
        for &other in adjacent {
            let heaviest = &mut self.heaviest[self.of_vertex[other as usize] as usize];
            *heaviest = weights[other as usize].max(*heaviest);
        }
        let taken = self.heaviest.iter().take_while(|&&weight| weight > W::ZERO).count();
        self.of_vertex[vertex as usize] = taken as u32;
        let colours = adjacent.iter().map(|&other| self.of_vertex[other as usize] as usize);
        colours.map(|colour| std::mem::take(&mut self.heaviest[colour])).sum()
    }
}
