//! Why a problem was not solved.

use crate::control::Halt;
use crate::format::Noun;
use crate::format::number::Number;
use crate::memory::OutOfMemory;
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
    Arc { tail: usize, head: usize },
    Row(usize),
    Column(usize),
    Pair { row: usize, column: usize },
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
pub struct Unboundedness(pub(crate) Leak);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Leak {
    CycleThrough { tail: usize, head: usize },
    Path { source: usize, sink: usize },
}

/// The proof that a problem has no solution.
#[derive(Clone, Debug, PartialEq)]
pub struct Infeasibility {
    pub(crate) vertices: Vec<usize>,
    pub(crate) obstacle: Obstacle,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Obstacle {
    Unbalanced {
        supply: f64,
        demand: f64,
        difference: f64,
    },
    /// `room` is the most that the arcs' bounds let out of the set, net.
    Stranded {
        supply: f64,
        room: f64,
    },
    Starved {
        demand: f64,
        room: f64,
    },
    /// Bounds force flow into the set, whose net supply is `net`, and the arcs let only `room`
    /// out; or the other way round, with a net demand.
    Forced {
        inwards: bool,
        net: f64,
        forced: f64,
        room: f64,
        /// If not, by negative capacities too.
        by_lower_bounds: bool,
    },
    /// Rows whose supply is more than the demand within their `reach`, or the other way round.
    Confined {
        first_column: usize,
        amount: f64,
        reach: f64,
    },
    TooFewPartners {
        /// If the vertices are those of a matrix.
        first_column: Option<usize>,
        partners: usize,
    },
}

impl Infeasibility {
    /// In a flow problem, vertices whose supply cannot get out or whose demand cannot be
    /// met. In an assignment, vertices that outnumber their neighbours. In increasing order.
    /// In a matrix, the columns are numbered after the rows.
    pub fn vertices(&self) -> &[usize] {
        &self.vertices
    }
}

impl Error {
    /// The sentence, with the first vertex called `first`: 1 gives a DIMACS file's numbers.
    pub fn describe(&self, first: usize) -> String {
        match self {
            Error::Data(error) => error.describe(first),
            Error::Infeasible(proof) => proof.describe(first),
            Error::Unbounded(Unboundedness(Leak::CycleThrough { tail, head })) => format!(
                "arc {}->{} is on a cycle of negative cost whose capacities are all unlimited",
                tail + first,
                head + first
            ),
            Error::Unbounded(Unboundedness(Leak::Path { source, sink })) => format!(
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
                Obstacle::Forced { net, forced, room, .. } => net > 0.0 && forced <= room,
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

impl DataError {
    pub(crate) fn describe(&self, first: usize) -> String {
        let place = match self.place {
            Place::Vertex(vertex) => format!("node {}", vertex + first),
            Place::Arc { tail, head } => format!("arc {}->{}", tail + first, head + first),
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

impl Infeasibility {
    fn describe(&self, first: usize) -> String {
        const SHOWN: usize = 8;
        let (node, start) = match self.obstacle {
            Obstacle::TooFewPartners { first_column: Some(first_column), .. }
            | Obstacle::Confined { first_column, .. } => {
                if self.vertices[0] < first_column {
                    ("row", 0)
                } else {
                    ("column", first_column)
                }
            }
            _ => ("node", 0),
        };
        let numbers =
            self.vertices.iter().take(SHOWN).map(|vertex| (vertex - start + first).to_string());
        let numbers = numbers.collect::<Vec<_>>().join(", ");
        let (nodes, have) = match self.vertices.len() {
            1 => (format!("{node} {numbers}"), "has"),
            ..=SHOWN => (format!("{node}s {numbers}"), "have"),
            count => (format!("{node}s {numbers} and {} more", count - SHOWN), "have"),
        };
        match self.obstacle {
            Obstacle::Unbalanced { supply, demand, difference } => format!(
                "total supply {} differs from total demand {} by {}",
                Number(supply),
                Number(demand),
                Number(difference)
            ),
            Obstacle::Forced { inwards, net, forced, room, by_lower_bounds } => {
                let bounds = if by_lower_bounds { "lower bounds" } else { "the arcs' bounds" };
                let ([into, out], [adding, taking]) = match inwards {
                    true => (["into", "out"], ["supply", "demand"]),
                    false => (["out of", "in"], ["demand", "supply"]),
                };
                let own = match net {
                    0.0 => String::new(),
                    ..0.0 => format!(", which {have} a net {taking} of only {}", Number(-net)),
                    _ => format!(", which also {have} a net {adding} of {}", Number(net)),
                };
                let (forced, room) = (Number(forced), Number(room));
                format!(
                    "{bounds} force {forced} {into} {nodes}{own}, but the arcs let at most {room} {out}"
                )
            }
            Obstacle::Stranded { supply, room } => format!(
                "{nodes} {have} a net supply of {}, but the arcs let at most {} out",
                Number(supply),
                Number(room)
            ),
            Obstacle::Starved { demand, room } => format!(
                "{nodes} {have} a net demand of {}, but the arcs let at most {} in",
                Number(demand),
                Number(room)
            ),
            Obstacle::Confined { amount, reach, .. } => {
                let (own, others, theirs) = match node {
                    "row" => ("supply", "columns", "demand"),
                    _ => ("demand", "rows", "supply"),
                };
                let (amount, reach) = (Number(amount), Number(reach));
                format!(
                    "{nodes} {have} a {own} of {amount}, but the {others} that are not forbidden \
                     have a {theirs} of {reach}"
                )
            }
            Obstacle::TooFewPartners { partners: 0, .. } => {
                format!("{nodes} {have} no possible partner")
            }
            Obstacle::TooFewPartners { partners, .. } => {
                let partners = Noun("possible partner", "possible partners").count(partners);
                format!("{nodes} {have} only {partners} between them")
            }
        }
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

impl crate::Graph {
    pub(crate) fn place_of(&self, arc: usize) -> Place {
        Place::Arc { tail: self.tails[arc] as usize, head: self.heads[arc] as usize }
    }
}
