//! Which methods a problem gets.

use crate::base::plan;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    PushRelabel,
}

impl plan::Method for Method {
    const PROBLEM: &'static str = "match";
    const CLASSIC: &'static str = "depth-first";
    const ALL: &'static [(Self, &'static str, &'static str)] =
        &[(Method::PushRelabel, "push-relabel", "any problem")];
    const GENERAL: &'static [Self] = &[Method::PushRelabel];
}
