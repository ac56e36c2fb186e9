//! Which methods a matching problem gets.

use crate::base::plan::{self, Plan, UNLIMITED};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    PushRelabel,
}

impl plan::Method for Method {
    const PROBLEM: &'static str = "match";
    const CLASSIC: &'static str = "depth-first";
    const ALL: &'static [(Self, &'static str, &'static str)] = &[(
        Method::PushRelabel,
        "push-relabel",
        "first-in first-out push-relabel with global relabelling; for every graph",
    )];
    const GENERAL: &'static [Self] = &[Method::PushRelabel];
}

#[derive(Debug)]
#[expect(dead_code, reason = "only the record shows them, as long as there is one method")]
pub(super) struct Features {
    pub vertices: usize,
    pub arcs: usize,
}

pub(super) fn plan(_: &Features) -> Plan<Method> {
    Plan::new().then(Method::PushRelabel, UNLIMITED)
}
