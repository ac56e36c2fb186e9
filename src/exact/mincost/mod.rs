//! Minimum-cost flow with real values.

mod amounts;
mod costs;
mod matrix;
mod model;
mod partial;

pub(crate) use model::Model;

use crate::base::control::Control;
use crate::base::memory;
use crate::results::error::Error;
use crate::results::solutions::MinCostSolution;
use model::Guess;
use std::borrow::Cow;

impl Model<'_> {
    /// Solves, starting from these `flows` and `potentials`. Missing values are 0. If all are 0,
    /// the solve starts from scratch.
    pub fn solve(
        self,
        flows: &[f64],
        potentials: &[f64],
        partial: bool,
        control: &mut Control<'_>,
    ) -> Result<MinCostSolution, Error> {
        if let Some(best) = matrix::solve(&self, (flows, potentials), partial, control)? {
            return Ok(best);
        }
        let model = self.checked()?;
        let start = match flows.iter().chain(potentials).any(|value| value.abs() > 0.0) {
            true => {
                Some((fitted(flows, model.cost.len())?, fitted(potentials, model.supply.len())?))
            }
            false => None,
        };
        let guess = start.as_ref().map(|(flows, potentials)| Guess { flows, potentials });
        amounts::solve(&model, partial, guess, control)
    }
}

/// The first `len` values, with zeros for those that are missing.
fn fitted(values: &[f64], len: usize) -> Result<Cow<'_, [f64]>, Error> {
    Ok(match values.get(..len) {
        Some(enough) => enough.into(),
        None => memory::collect((0..len).map(|at| values.get(at).copied().unwrap_or(0.0)))?.into(),
    })
}
