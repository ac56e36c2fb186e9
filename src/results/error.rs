//! Why a problem was not solved.

use super::infeasibility::{Infeasibility, Obstacle};
use crate::base::control::Halt;
use crate::base::graph::Graph;
use crate::base::memory::OutOfMemory;
use crate::base::number::Number;
use std::fmt;

/// Why a problem was not solved. It displays as a sentence with the node or arc and its values.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A value makes no sense, such as a NaN or a negative capacity.
    Data(DataError),
    /// No solution meets the constraints.
    Infeasible(Infeasibility),
    /// Arcs without a limit make the objective as good as one likes.
    Unbounded(Unboundedness),
    /// The project network has a cycle.
    Cyclic,
    /// The optimum exists, but a number in it is beyond the range of `f64`.
    Overflow,
    /// The time limit was reached.
    TimeLimit,
    /// The progress callback asked to stop.
    Stopped,
    /// Working memory could not be had.
    OutOfMemory,
}

/// A value that makes no sense, and where it stands.
#[derive(Clone, Debug, PartialEq)]
pub struct DataError {
    pub(crate) place: Place,
    pub(crate) quantity: &'static str,
    pub(crate) value: f64,
    pub(crate) flaw: Flaw,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    Vertex(usize),
    /// The arcs of a C graph have no `number`.
    Arc {
        number: Option<usize>,
        tail: usize,
        head: usize,
    },
    Row(usize),
    Column(usize),
    Pair {
        row: usize,
        column: usize,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flaw {
    NotFinite,
    Negative,
    BelowLowerBound(f64),
    /// A bound that keeps the flow from 0 on an arc of infinite cost.
    ForcesForbidden,
    NotInteger,
    /// Beyond this limit, in absolute value.
    TooLarge(i32),
}

/// Where flow can grow without end.
#[derive(Clone, Debug, PartialEq)]
pub struct Unboundedness(pub(crate) UnlimitedRoute);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum UnlimitedRoute {
    CycleThrough { arc: usize, tail: usize, head: usize },
    Path { source: usize, sink: usize },
}

impl Error {
    /// The sentence, with the first vertex called `first`: 1 gives a DIMACS file's numbers.
    pub fn describe(&self, first: usize) -> String {
        match self {
            Error::Data(error) => error.describe(first),
            Error::Infeasible(proof) => proof.describe(first),
            Error::Unbounded(Unboundedness(UnlimitedRoute::CycleThrough {
                tail, head, ..
            })) => format!(
                "arc {}->{} is on a cycle of negative cost whose capacities are all unlimited",
                tail + first,
                head + first
            ),
            Error::Unbounded(Unboundedness(UnlimitedRoute::Path { source, sink })) => format!(
                "a path whose capacities are all unlimited leads from node {} to node {}",
                source + first,
                sink + first
            ),
            Error::Cyclic => "project network is not acyclic".into(),
            Error::Overflow => "the optimum is beyond the range of a double".into(),
            Error::TimeLimit => "the time limit was reached".into(),
            Error::Stopped => "the progress callback stopped the search".into(),
            Error::OutOfMemory => "no memory available".into(),
        }
    }

    /// Whether the failure is of a kind that [`Options::partial`](crate::Options::partial) lifts.
    pub fn partial_may_help(&self) -> bool {
        match self {
            Error::Infeasible(proof) => match proof.obstacle {
                Obstacle::Forced { net, forced, capacity, .. } => net > 0.0 && forced <= capacity,
                _ => true,
            },
            _ => false,
        }
    }

    /// The sentence, and then the name of the option for `partial` solutions if that may help.
    pub(crate) fn advise(&self, first: usize, partial: &str) -> String {
        match self.partial_may_help() {
            true => format!("{}; {partial} allows a partial solution", self.describe(first)),
            false => self.describe(first),
        }
    }
}

impl Unboundedness {
    /// In a min-cost flow, an arc on a cycle of negative cost and unlimited capacity.
    pub fn arc(&self) -> Option<usize> {
        match self.0 {
            UnlimitedRoute::CycleThrough { arc, .. } => Some(arc),
            UnlimitedRoute::Path { .. } => None,
        }
    }

    /// The tail and head of that arc; in a maximum flow, the source and the sink, which a path of
    /// unlimited capacity joins.
    pub fn ends(&self) -> (usize, usize) {
        match self.0 {
            UnlimitedRoute::CycleThrough { tail, head, .. } => (tail, head),
            UnlimitedRoute::Path { source, sink } => (source, sink),
        }
    }
}

impl DataError {
    /// The value at fault.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// What the value is, as the sentence calls it: "supply", "lower bound", "cost" and so on.
    pub fn quantity(&self) -> &'static str {
        self.quantity
    }

    /// The vertex, if the value is a vertex's.
    pub fn vertex(&self) -> Option<usize> {
        if let Place::Vertex(vertex) = self.place { Some(vertex) } else { None }
    }

    /// The arc, if the value is an arc's.
    pub fn arc(&self) -> Option<usize> {
        if let Place::Arc { number, .. } = self.place { number } else { None }
    }

    /// The row of a matrix, if the value is its supply or one of its costs.
    pub fn row(&self) -> Option<usize> {
        if let Place::Row(row) | Place::Pair { row, .. } = self.place { Some(row) } else { None }
    }

    /// The column of a matrix, if the value is its demand or one of its costs.
    pub fn column(&self) -> Option<usize> {
        match self.place {
            Place::Column(column) | Place::Pair { column, .. } => Some(column),
            _ => None,
        }
    }

    pub(crate) fn describe(&self, first: usize) -> String {
        let place = match self.place {
            Place::Vertex(vertex) => format!("node {}", vertex + first),
            Place::Arc { tail, head, .. } => format!("arc {}->{}", tail + first, head + first),
            Place::Row(row) => format!("row {}", row + first),
            Place::Column(column) => format!("column {}", column + first),
            Place::Pair { row, column } => {
                format!("row {}, column {}", row + first, column + first)
            }
        };
        let flaw = match self.flaw {
            _ if self.value.is_nan() => "is not a number".into(),
            Flaw::NotFinite => "is not finite".into(),
            Flaw::Negative => "is negative".into(),
            Flaw::BelowLowerBound(lower) => format!("is below the lower bound {}", Number(lower)),
            Flaw::ForcesForbidden => "forces flow on an arc that its infinite cost forbids".into(),
            Flaw::NotInteger => "is not an integer".into(),
            Flaw::TooLarge(limit) if self.value < 0.0 => format!("is below -{limit}"),
            Flaw::TooLarge(limit) => format!("is above {limit}"),
        };
        format!("{place}: {} {} {flaw}", self.quantity, Number(self.value))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.advise(0, "Options::partial"))
    }
}

impl std::error::Error for Error {}

impl From<OutOfMemory> for Error {
    fn from(_: OutOfMemory) -> Self {
        Error::OutOfMemory
    }
}

impl From<Halt> for Error {
    fn from(halt: Halt) -> Self {
        match halt {
            Halt::OutOfMemory => Error::OutOfMemory,
            Halt::TimeLimit => Error::TimeLimit,
            Halt::Stopped => Error::Stopped,
            Halt::BudgetSpent => unreachable!("a budget is handled where it is set"),
        }
    }
}

/// Fails on the first of `values` that is NaN or infinite.
pub(crate) fn check_finite(
    values: &[f64],
    quantity: &'static str,
    place: impl Fn(usize) -> Place,
) -> Result<(), Error> {
    // Folding, unlike stopping at the first exception, compiles to vector code.
    if values.iter().fold(true, |all, value| all & (value.abs() <= f64::MAX)) {
        return Ok(());
    }
    let index = values.iter().take_while(|value| value.is_finite()).count();
    Err(Error::data(place(index), quantity, values[index], Flaw::NotFinite))
}

impl Error {
    pub(crate) fn data(place: Place, quantity: &'static str, value: f64, flaw: Flaw) -> Self {
        Error::Data(DataError { place, quantity, value, flaw })
    }
}

impl Place {
    pub(crate) fn of_arc(graph: &Graph, arc: usize) -> Place {
        let (tail, head) = graph.ends(arc);
        Place::Arc { number: Some(arc), tail, head }
    }
}

/// Fails if a number of a solution is beyond the range of a double.
pub(crate) fn check_range<'a>(results: impl IntoIterator<Item = &'a f64>) -> Result<(), Error> {
    let all_finite = results.into_iter().fold(true, |all, result| all & result.is_finite());
    if all_finite { Ok(()) } else { Err(Error::Overflow) }
}
