//! From real costs, in a list or a matrix, to the integer engines and back.

use super::ceiling;
use crate::base::control::Control;
use crate::base::graph::Graph;
use crate::base::integer::Column;
use crate::base::memory;
use crate::base::slices::{any, members};
use crate::certificate::hall;
use crate::exact::bipartite::{self, BipartiteCosts, StageOptimum};
use crate::exact::scale::{Scale, Values};
use crate::exact::stages::cost_bits;
use crate::exact::sums;
use crate::results::error::{Error, Flaw, Place, check_range};
use crate::results::infeasibility::Obstacle;
use crate::results::solutions::AssignmentSolution;
use crate::solvers::assignment::dense::{self, Grid};
use crate::solvers::assignment::{self, Costs, Cover, Layout, Problem};
use std::borrow::Cow;

/// Pairs and their costs. A pair's place among those is its arc's number in the solution.
#[derive(Clone, Copy)]
pub(crate) struct Pairing<'a> {
    pub layout: Layout<'a>,
    pub is_left: &'a [bool],
    pub cost: &'a [f64],
}

/// The pairs that are not forbidden.
pub(crate) struct Allowed<'a> {
    pub graph: Cow<'a, Graph>,
    /// The place of each arc among all pairs, unless that is its number.
    pub kept: Option<Vec<usize>>,
}

/// What is asked of one solve.
#[derive(Clone, Copy)]
pub(crate) struct Terms {
    /// The costs times this are minimised.
    pub sign: f64,
    pub cover: Cover,
    pub partial: bool,
    pub wants_duals: bool,
    /// The rows and columns, if the pairs are to be solved as the matrix that they form.
    pub matrix: Option<(usize, usize)>,
}

/// The chosen pairs and, if wanted, the duals of the signed costs.
pub(crate) type Optimum = (Vec<usize>, Vec<f64>);

impl<'a> Pairing<'a> {
    pub fn solve(
        self,
        terms: Terms,
        control: &mut Control<'_>,
    ) -> Result<AssignmentSolution, Error> {
        let (sign, (mut arcs, mut duals)) = (terms.sign, self.optimize(terms, control)?);
        arcs.sort_unstable();
        // Adding 0 keeps a zero positive.
        duals.iter_mut().for_each(|dual| *dual = sign * *dual + 0.0);
        let chosen = arcs.iter().map(|&arc| self.cost[arc]);
        let exact_cost = sums::exact_total(chosen.clone().map(|cost| (Some(1), cost)));
        let cost = match exact_cost {
            Some(cost) => cost as f64,
            None => sums::total(&memory::collect(chosen)?) + 0.0,
        };
        check_range(duals.iter().chain([&cost]))?;
        Ok(AssignmentSolution { cost, exact_cost, arcs, duals })
    }

    pub fn optimize(self, terms: Terms, control: &mut Control<'_>) -> Result<Optimum, Error> {
        if let Some(best) = ceiling::solve(self, terms, control)? {
            return Ok(best);
        }
        control.go_on(self.cost.len())?;
        let scale = Scale::fit(&[Values::finite(self.cost)]);
        if scale.has_nan {
            self.check_numbers()?;
        }
        if scale.width <= cost_bits(self.is_left.len()) && scale.unit.measure(1.0).is_finite() {
            let (chosen, duals) = self.in_units(scale, terms, control)?;
            return Ok((
                chosen,
                duals.map_or(Ok(Vec::new()), |duals| scale.unit.to_reals(&duals))?,
            ));
        }
        let pairs = BipartiteCosts {
            cost: &memory::collect(self.cost.iter().map(|cost| terms.sign * cost))?,
            vertex_count: self.is_left.len(),
            ends: &|place| self.layout.ends(place),
            is_left: &|vertex| self.is_left[vertex],
            any_size: terms.cover == Cover::Neither,
        };
        let terms = Terms { sign: 1.0, wants_duals: true, ..terms };
        let (chosen, duals) = bipartite::in_stages(&pairs, control, |cost, control| {
            let scale = Scale::fit(&[Values::finite(cost)]);
            let (used, duals) = Pairing { cost, ..self }.in_units(scale, terms, control)?;
            let solution = memory::collect(used.iter().copied())?;
            Ok(StageOptimum { solution, used, duals: duals.expect("they were wanted") })
        })?;
        Ok((chosen, duals))
    }

    /// One solve, on a `scale` that is narrow enough for the engines.
    fn in_units(
        self,
        scale: Scale,
        terms: Terms,
        control: &mut Control<'_>,
    ) -> Result<(Vec<usize>, Option<Column>), Error> {
        let Terms { sign, cover, partial, wants_duals, matrix } = terms;
        let exact = &|value: f64| scale.to_integer(sign * value);
        let (factor, largest) = (sign * scale.unit.measure(1.0), scale.to_integer(scale.largest));
        if let Some((rows, columns)) = matrix {
            let grid =
                Grid { rows, columns, cost: Costs::real(self.cost, factor, exact, largest), cover };
            if let Some(best) = dense::solve(&grid, control)? {
                return Ok((best.chosen, wants_duals.then(|| best.duals.into())));
            }
        }
        control.go_on(self.cost.len())?;
        let Allowed { graph, kept } = &self.allowed()?;
        let values: Cow<[f64]> = match kept {
            Some(kept) => memory::collect(kept.iter().map(|&place| self.cost[place]))?.into(),
            None => self.cost.into(),
        };
        let cost = Costs::real(&values, factor, exact, largest);
        let problem = &Problem { graph, is_left: self.is_left, cost, cover, wants_duals };
        let assigned = if partial {
            assignment::assign_largest(problem, control)?
        } else {
            assignment::assign(problem, control)?
        };
        if !assigned.feasible {
            let must_match = |vertex: usize| self.is_left[vertex] == (cover != Cover::Right);
            let mut proof = hall::explain(graph, must_match, control)?;
            if let (Layout::Matrix { rows, .. }, Obstacle::TooFewPartners { first_column, .. }) =
                (self.layout, &mut proof.obstacle)
            {
                *first_column = Some(rows);
            }
            return Err(Error::Infeasible(proof));
        }
        let place = |&arc: &u32| kept.as_ref().map_or(arc as usize, |kept| kept[arc as usize]);
        Ok((memory::collect(assigned.arcs.iter().map(place))?, assigned.duals))
    }

    pub fn check_numbers(self) -> Result<(), Error> {
        let Some(at) = self.cost.iter().position(|cost| cost.is_nan()) else { return Ok(()) };
        let place = match self.layout {
            Layout::Matrix { columns, .. } => {
                Place::Pair { row: at / columns, column: at % columns }
            }
            Layout::Arcs(graph) => Place::of_arc(graph, at),
        };
        Err(Error::data(place, "cost", self.cost[at], Flaw::NotFinite))
    }

    pub fn allowed(self) -> Result<Allowed<'a>, Error> {
        if let Layout::Arcs(graph) = self.layout
            && !any(self.cost, f64::is_infinite)
        {
            return Ok(Allowed { graph: Cow::Borrowed(graph), kept: None });
        }
        let kept = members(self.cost.iter().map(|cost| cost.is_finite()))?;
        Ok(Allowed {
            graph: Cow::Owned(self.layout.graph_of(self.is_left.len(), &kept)?),
            kept: Some(kept),
        })
    }
}
