//! Reduces any problem to one that the methods for arcs can take, and expands their answer.

use super::costs::{Costs, Selection};
use super::layout::{Allowed, Layout};
use super::partial::Decomposition;
use super::problem::{ArcProblem, Assigned, Problem};
use crate::base::control::{Control, Halt};
use crate::base::graph::Graph;
use crate::base::memory::OutOfMemory;
use std::borrow::Cow;

/// The allowed pairs of a problem as arcs. It copies nothing if the problem is given so already.
pub(super) struct ArcList<'a> {
    original: Problem<'a>,
    allowed: Allowed<'a>,
    /// The costs of the allowed pairs, if some pairs are forbidden.
    costs: Option<Selection>,
    /// For a partial problem in which no matching covers the sides.
    decomposition: Option<Decomposition>,
}

impl<'a> ArcList<'a> {
    /// `maximum_matching` is called only for a partial problem.
    pub fn new(
        problem: &Problem<'a>,
        maximum_matching: fn(&Graph, &mut Control) -> Result<Vec<u32>, Halt>,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let Problem { layout, is_left, cost, .. } = *problem;
        let allowed = match layout {
            Layout::Arcs(graph) if !cost.has_forbidden() => Allowed::all(graph),
            _ => {
                control.go_on(cost.len())?;
                Allowed::at(layout, is_left.len(), cost.allowed_places()?)?
            }
        };
        let select = |places: &Vec<usize>| cost.select(places.iter().copied());
        let costs = allowed.places.as_ref().map(select).transpose()?;
        let mut list = ArcList { original: *problem, allowed, costs, decomposition: None };
        if problem.partial {
            let whole = list.undecomposed();
            let matching = maximum_matching(whole.graph, control)?;
            if !whole.is_covered_by(matching.len()) {
                list.decomposition = Some(Decomposition::new(&whole, &matching, control)?);
            }
        }
        Ok(list)
    }

    pub fn problem(&self) -> ArcProblem<'_, Costs<'_>> {
        match &self.decomposition {
            Some(decomposition) => decomposition.problem(self.original.wants_duals),
            None => self.undecomposed(),
        }
    }

    fn undecomposed(&self) -> ArcProblem<'_, Costs<'_>> {
        let Problem { is_left, cost, cover, wants_duals, .. } = self.original;
        let cost = self.costs.as_ref().map_or(cost, |selection| cost.of_selection(selection));
        ArcProblem { graph: &self.allowed.graph, is_left, cost, cover, wants_duals }
    }

    /// Turns the answer to `problem` into the answer to the original problem.
    pub fn expand(self, mut assigned: Assigned) -> Result<Assigned, OutOfMemory> {
        if let Some(decomposition) = &self.decomposition {
            decomposition.expand(&self.undecomposed(), &mut assigned)?;
        }
        assigned.arcs.iter_mut().for_each(|arc| *arc = self.allowed.place_of(*arc));
        if let (false, Cow::Owned(graph)) = (assigned.feasible, self.allowed.graph) {
            assigned.allowed = Some(graph);
        }
        Ok(assigned)
    }
}
