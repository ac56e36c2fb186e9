//! What methods hand each other, and how they end.

use crate::base::integer::Column;

/// Flows within their bounds that need not meet the supplies, and potentials.
pub(super) struct Pseudoflow {
    pub flows: Column,
    pub potentials: Column,
}

/// A feasible flow, with potentials that prove it optimal.
pub(super) struct Optimum(pub Pseudoflow);

/// How a method with a budget ends.
pub(super) enum Outcome {
    /// `None` if there is no feasible flow.
    Finished(Option<Optimum>),
    Unfinished(Pseudoflow),
}

impl Outcome {
    /// From whether a method found a feasible flow, if it came to an end.
    pub fn new(is_feasible: Option<bool>, reached: Pseudoflow) -> Self {
        match is_feasible {
            Some(is_feasible) => Outcome::Finished(is_feasible.then_some(Optimum(reached))),
            None => Outcome::Unfinished(reached),
        }
    }

    /// The result of a general method that had no budget.
    #[cfg(test)]
    pub fn finished(self) -> Option<Optimum> {
        match self {
            Outcome::Finished(optimum) => optimum,
            Outcome::Unfinished(_) => unreachable!("no budget was set"),
        }
    }
}
