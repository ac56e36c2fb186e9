//! Finds the few costs that are better than the worst, where nearly all costs are the worst.

use super::layout::side_counts;
use super::plan::{COST_SAMPLES, PAIRS_PER_BETTER_PAIR};
use crate::base::control::{Control, Halt};
use crate::base::memory;

/// All distinct costs of a problem, by their places.
#[derive(Clone)]
pub(crate) struct Ceiling {
    /// One of the places that have the worst cost.
    pub worst: usize,
    /// All places that have a better one, in increasing order.
    pub better: Vec<usize>,
}

impl Ceiling {
    /// The ceiling of the costs `sign * values`, if every pair has a finite one and few are better.
    ///
    /// This needs no scale. Whoever scales the values can so fit the scale to the few distinct
    /// ones, and pass the ceiling on in `RealCosts`: one pass over the values then serves both.
    pub fn of_reals(
        values: &[f64],
        sign: f64,
        is_left: &[bool],
        control: &mut Control,
    ) -> Result<Option<Self>, Halt> {
        let (left, right) = side_counts(is_left);
        let is_full = left.checked_mul(right) == Some(values.len());
        let is_better = |value: f64, worst: f64| value.is_finite() && sign * value < sign * worst;
        match usual_place(values) {
            Some(usual) if is_full && values[usual].is_finite() => {
                Self::at(usual, values, is_better, control)
            }
            _ => Ok(None),
        }
    }

    /// The ceiling, if the values that differ from the one at `worst` are few and all better.
    pub(super) fn at<T: Copy + PartialEq>(
        worst: usize,
        values: &[T],
        is_better: impl Fn(T, T) -> bool,
        control: &mut Control,
    ) -> Result<Option<Self>, Halt> {
        let (ceiling, mut better) = (values[worst], Vec::new());
        for (chunk, first) in values.chunks(64).zip((0..).step_by(64)) {
            control.go_on(chunk.len())?;
            let mark =
                |others, (at, &value): (usize, &T)| others | u64::from(value != ceiling) << at;
            let mut others = chunk.iter().enumerate().fold(0u64, mark);
            while others != 0 {
                let place = first + others.trailing_zeros() as usize;
                if !is_better(values[place], ceiling)
                    || better.len() > values.len() / PAIRS_PER_BETTER_PAIR
                {
                    return Ok(None);
                }
                memory::push(&mut better, place)?;
                others &= others - 1;
            }
        }
        Ok(Some(Ceiling { worst, better }))
    }
}

/// A place of the value that nearly all of a sample have, if there is such a value.
pub(super) fn usual_place<T: PartialEq>(values: &[T]) -> Option<usize> {
    if values.len() <= COST_SAMPLES {
        return None;
    }
    // The stride is a large prime, since one that divides the row length would stay in a column.
    let sample =
        (0..COST_SAMPLES as u64).map(|at| (at * 2_654_435_761 % values.len() as u64) as usize);
    let most_others = COST_SAMPLES / PAIRS_PER_BETTER_PAIR;
    // If so few differ from the usual value, one more than that many must include it.
    sample.clone().take(most_others + 1).find(|&usual| {
        sample.clone().filter(|&place| values[place] != values[usual]).count() <= most_others
    })
}
