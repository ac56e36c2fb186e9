//! Maximum-weight clique with real weights.

use super::narrowed::Narrowed;
use super::sums;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Graph, NONE};
use crate::base::memory::{self, OutOfMemory};
use crate::base::slices::members;
use crate::results::error::{Error, Place, check_finite, check_range};
use crate::results::solutions::CliqueSolution;
use crate::solvers::clique;
use std::borrow::Cow;

/// A clique problem whose edges and weights are borrowed.
pub(crate) struct Model<'a> {
    pub graph: &'a Graph,
    pub weights: &'a [f64],
}

impl Model<'_> {
    pub fn solve(&self, control: &mut Control<'_>) -> Result<CliqueSolution, Error> {
        check_finite(self.weights, "weight", Place::Vertex)?;
        let (mut members, halted) = self.search(control)?;
        members.sort_unstable();
        let weight = self.weight_difference(&members, &[])?;
        check_range([&weight])?;
        let exact_weight =
            sums::exact_total(members.iter().map(|&member| (Some(1), self.weights[member])));
        Ok(CliqueSolution { weight, exact_weight, members, interrupted: halted.map(Error::from) })
    }

    /// One search is enough unless even the narrowed weights are too wide. Then it can miss a
    /// clique that wins only by the bits that were dropped. So we branch on the heaviest member
    /// found, and search once with it and once without. In both branches its weight is out of the
    /// way, which leaves more bits for the others.
    fn search(&self, control: &mut Control<'_>) -> Result<(Vec<usize>, Option<Halt>), OutOfMemory> {
        let mut best = Vec::new();
        let all = memory::collect(0..self.weights.len())?;
        let mut branches = vec![Branch { chosen: Vec::new(), candidates: all }];
        while let Some(Branch { mut chosen, mut candidates }) = branches.pop() {
            let useful = candidates.iter().map(|&vertex| self.weights[vertex].max(0.0));
            let mut narrowed = Narrowed::new(&memory::collect(useful)?)?;
            narrowed.decoder.chosen_weight = self.weight_difference(&chosen, &[])?;
            narrowed.decoder.incumbent_weight = self.weight_difference(&best, &[])?;
            let decoder = narrowed.decoder;
            control.report_weights_as(move |weight| decoder.weight_of(weight));
            let found = clique::solve(&*self.among(&candidates)?, &narrowed.weights, control)?;

            let new = found.members.iter().map(|&member| candidates[member as usize]);
            let new = new.filter(|&vertex| self.weights[vertex] >= 0.0);
            let heaviest = new.clone().max_by(|&a, &b| self.weights[a].total_cmp(&self.weights[b]));
            let mut clique = memory::with_capacity(chosen.len() + found.members.len())?;
            clique.extend(chosen.iter().copied().chain(new));
            let gain = self.weight_difference(&clique, &best)?;
            if gain >= 0.0 {
                best = clique;
            }
            if found.halted.is_some() {
                return Ok((best, found.halted));
            }
            if let (Some(error_bound), Some(heaviest)) = (narrowed.error_bound, heaviest)
                && gain + error_bound > 0.0
            {
                candidates.retain(|&vertex| vertex != heaviest);
                let neighbours = self.neighbours_among(heaviest, &candidates)?;
                let copy = memory::collect(chosen.iter().copied())?;
                memory::push(&mut branches, Branch { chosen: copy, candidates })?;
                memory::push(&mut chosen, heaviest)?;
                memory::push(&mut branches, Branch { chosen, candidates: neighbours })?;
            }
        }
        Ok((best, None))
    }

    /// By how much the vertices of `set` outweigh those of `other`.
    fn weight_difference(&self, set: &[usize], other: &[usize]) -> Result<f64, OutOfMemory> {
        let mut terms = memory::with_capacity(set.len() + other.len())?;
        terms.extend(set.iter().map(|&vertex| self.weights[vertex]));
        terms.extend(other.iter().map(|&vertex| -self.weights[vertex]));
        Ok(sums::total(&terms))
    }

    /// The graph on some vertices, which are numbered by their places in the increasing list.
    fn among(&self, vertices: &[usize]) -> Result<Cow<'_, Graph>, OutOfMemory> {
        if vertices.len() == self.graph.vertex_count() {
            return Ok(Cow::Borrowed(self.graph));
        }
        let mut place = memory::filled(self.graph.vertex_count(), NONE)?;
        vertices.iter().zip(0..).for_each(|(&vertex, at)| place[vertex] = at);
        let is_inside = |(tail, head): (usize, usize)| place[tail].max(place[head]) != NONE;
        let edges = members(self.graph.arcs().map(is_inside))?;
        let ends =
            |all: &[u32]| memory::collect(edges.iter().map(|&edge| place[all[edge] as usize]));
        let (tails, heads) = (ends(&self.graph.tails)?, ends(&self.graph.heads)?);
        Ok(Cow::Owned(Graph { vertex_count: vertices.len(), tails, heads }))
    }

    fn neighbours_among(&self, vertex: usize, some: &[usize]) -> Result<Vec<usize>, OutOfMemory> {
        let mut is_joined = memory::filled(self.graph.vertex_count(), false)?;
        for (tail, head) in self.graph.arcs() {
            is_joined[tail] |= head == vertex;
            is_joined[head] |= tail == vertex;
        }
        let mut neighbours = memory::collect(some.iter().copied())?;
        neighbours.retain(|&other| is_joined[other]);
        Ok(neighbours)
    }
}

/// The cliques that have all of `chosen`, and otherwise only `candidates`.
struct Branch {
    chosen: Vec<usize>,
    candidates: Vec<usize>,
}
