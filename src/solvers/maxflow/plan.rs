//! Which methods a problem gets.

use crate::base::plan;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Pseudoflow,
}

impl plan::Method for Method {
    const PROBLEM: &'static str = "max";
    const CLASSIC: &'static str = "augmenting-paths";
    const ALL: &'static [(Self, &'static str, &'static str)] =
        &[(Method::Pseudoflow, "pseudoflow", "any problem")];
    const GENERAL: &'static [Self] = &[Method::Pseudoflow];
}
