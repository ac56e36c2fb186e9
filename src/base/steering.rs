//! How a user changes the plans.

/// Names of methods. Each counts for every problem that has a method of that name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Steering {
    /// These run before the plan, in this order and without a budget.
    pub first: Vec<&'static str>,
    pub left_out: Vec<&'static str>,
}
