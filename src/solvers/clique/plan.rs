//! Which methods a problem gets.

use crate::base::plan;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    BranchAndBound,
}

impl plan::Method for Method {
    const PROBLEM: &'static str = "edge";
    const CLASSIC: &'static str = "ostergard";
    const ALL: &'static [(Self, &'static str, &'static str)] =
        &[(Method::BranchAndBound, "branch-and-bound", "any problem")];
    const GENERAL: &'static [Self] = &[Method::BranchAndBound];
}
