//! Measures what the plan needs to know. Nothing here reads all pairs.

use super::layout::{Layout, side_counts};
use super::plan::{Features, Method};
use super::problem::Problem;
use crate::base::control::Control;
use crate::base::plan::Method as _;

pub(super) fn measure(problem: &Problem, control: &Control) -> Features {
    let (left, right) = side_counts(problem.is_left);
    let mut features = Features {
        left,
        right,
        pairs: problem.cost.len(),
        is_matrix: matches!(problem.layout, Layout::Matrix { .. }),
        largest_cost: problem.cost.largest,
        has_usual_cost: None,
    };
    if features.is_full() && !Method::DropWorst.is_left_out(control) {
        features.has_usual_cost = Some(problem.cost.has_usual_cost());
    }
    features
}
