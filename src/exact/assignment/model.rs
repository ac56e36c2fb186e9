//! Scales real costs, in a list or a matrix, to integers for the solver, and its answer back.

use crate::base::control::Control;
use crate::base::integer::Column;
use crate::base::memory;
use crate::certificate::hall;
use crate::exact::bipartite::{self, BipartiteCosts, StageOptimum};
use crate::exact::scale::{Scale, Values};
use crate::exact::stages::cost_bits;
use crate::exact::sums;
use crate::results::error::{Error, Flaw, Place, check_range};
use crate::results::infeasibility::Obstacle;
use crate::results::solutions::AssignmentSolution;
use crate::solvers::assignment::{self, Ceiling, Costs, Cover, Layout, Problem, RealCosts};

/// An assignment problem as it was given. A pair's place among the costs is its arc's number in
/// the solution.
#[derive(Clone, Copy)]
pub(crate) struct Model<'a> {
    pub layout: Layout<'a>,
    pub is_left: &'a [bool],
    pub cost: &'a [f64],
    /// 1 to minimise the cost, or -1 to maximise it.
    pub sign: f64,
    pub cover: Cover,
    pub partial: bool,
    pub wants_duals: bool,
}

/// What one pass over the costs has found.
struct Survey {
    scale: Scale,
    ceiling: Option<Ceiling>,
}

impl Model<'_> {
    pub fn solve(self, control: &mut Control<'_>) -> Result<AssignmentSolution, Error> {
        let (sign, (mut arcs, mut duals)) = (self.sign, self.optimize(control)?);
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

    /// The chosen pairs and, if wanted, the duals for the costs times `sign`.
    fn optimize(self, control: &mut Control<'_>) -> Result<(Vec<usize>, Vec<f64>), Error> {
        let survey = self.survey(control)?;
        let Scale { unit, width, has_nan, .. } = survey.scale;
        if has_nan {
            check_numbers(self.layout, self.cost)?;
        }
        // The solver multiplies by the number of units in 1, which overflows for the tiniest units.
        if width <= cost_bits(self.is_left.len()) && unit.measure(1.0).is_finite() {
            let (chosen, duals) = self.in_units(&survey, control)?;
            return Ok((chosen, duals.map_or(Ok(Vec::new()), |duals| unit.to_reals(&duals))?));
        }
        let pairs = BipartiteCosts {
            cost: &memory::collect(self.cost.iter().map(|cost| self.sign * cost))?,
            vertex_count: self.is_left.len(),
            ends: &|place| self.layout.ends(place),
            is_left: &|vertex| self.is_left[vertex],
            any_size: self.cover == Cover::Neither,
        };
        bipartite::in_stages(&pairs, control, |cost, control| {
            let stage = Model { cost, sign: 1.0, wants_duals: true, ..self };
            let (used, duals) = stage.in_units(&stage.survey(control)?, control)?;
            let solution = memory::collect(used.iter().copied())?;
            Ok(StageOptimum { solution, used, duals: duals.expect("they were wanted") })
        })
    }

    /// Fits a scale to the costs. If nearly all are equal, it is enough to fit the distinct ones.
    fn survey(self, control: &mut Control<'_>) -> Result<Survey, Error> {
        let ceiling = Ceiling::of_reals(self.cost, self.sign, self.is_left, control)?;
        let scale = match &ceiling {
            Some(Ceiling { worst, better }) => {
                let better = memory::collect(better.iter().map(|&place| self.cost[place]))?;
                Scale::fit(&[Values::finite(&better), Values::finite(&[self.cost[*worst]])])
            }
            None => {
                control.go_on(self.cost.len())?;
                Scale::fit(&[Values::finite(self.cost)])
            }
        };
        Ok(Survey { scale, ceiling })
    }

    /// One solve, on a scale that is narrow enough for the solver.
    fn in_units(
        self,
        Survey { scale, ceiling }: &Survey,
        control: &mut Control<'_>,
    ) -> Result<(Vec<usize>, Option<Column>), Error> {
        let Model { layout, is_left, cost: values, sign, cover, partial, wants_duals } = self;
        let costs = RealCosts {
            values,
            has_forbidden: scale.has_unlimited,
            exact: &|value: f64| scale.to_integer(sign * value),
            factor: sign * scale.unit.measure(1.0),
            ceiling: ceiling.as_ref(),
        };
        let cost = Costs::real(costs, scale.to_integer(scale.largest));
        let problem = Problem { layout, is_left, cost, cover, partial, wants_duals };
        let assigned = assignment::assign(&problem, control)?;
        if assigned.feasible {
            return Ok((assigned.arcs, assigned.duals));
        }
        let allowed = match (&assigned.allowed, layout) {
            (Some(graph), _) | (None, Layout::Arcs(graph)) => graph,
            (None, Layout::Matrix { .. }) => unreachable!("a matrix has no graph of its own"),
        };
        let must_match = |vertex: usize| is_left[vertex] == (cover != Cover::Right);
        let mut proof = hall::explain(allowed, must_match, control)?;
        if let (Layout::Matrix { rows, .. }, Obstacle::TooFewPartners { first_column, .. }) =
            (layout, &mut proof.obstacle)
        {
            *first_column = Some(rows);
        }
        Err(Error::Infeasible(proof))
    }
}

/// Fails with the place of the first cost that is NaN.
pub(crate) fn check_numbers(layout: Layout<'_>, cost: &[f64]) -> Result<(), Error> {
    let Some(at) = cost.iter().position(|cost| cost.is_nan()) else { return Ok(()) };
    let place = match layout {
        Layout::Matrix { columns, .. } => Place::Pair { row: at / columns, column: at % columns },
        Layout::Arcs(graph) => Place::of_arc(graph, at),
    };
    Err(Error::data(place, "cost", cost[at], Flaw::NotFinite))
}
