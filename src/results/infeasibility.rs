//! Why a problem has no solution, as data and in words.

use crate::base::number::Amount;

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
    /// `capacity` is the most that the arcs' bounds let out of the set, net.
    SupplyExceedsCut {
        supply: f64,
        capacity: f64,
    },
    DemandExceedsCut {
        demand: f64,
        capacity: f64,
    },
    /// If `inwards`, bounds force flow into the set, whose net supply is `net`, and the arcs let
    /// only `capacity` out. Otherwise they force flow out of a set whose net demand is `net`, and
    /// the arcs let only `capacity` in.
    Forced {
        inwards: bool,
        net: f64,
        forced: f64,
        capacity: f64,
        /// Whether lower bounds alone force the flow. Negative capacities can do so too.
        by_lower_bounds: bool,
    },
    /// Rows whose supply is more than the demand of all columns that they may serve, or columns
    /// whose demand is more than the supply of all rows that may serve them.
    ForbiddenPairs {
        first_column: usize,
        amount: f64,
        reachable: f64,
    },
    /// A Hall violator.
    TooFewPartners {
        /// In a matrix, the number of the first column among the vertices.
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

    /// What the [`vertices`](Self::vertices) must send or receive: their net supply or demand, with
    /// any flow that bounds force on them. In an assignment, it is their number. If total supply and
    /// total demand differ, it is the greater.
    pub fn required(&self) -> f64 {
        self.required_and_available().0
    }

    /// The most that can be had of what is [`required`](Self::required): the capacity of the cut,
    /// the number of possible partners, or the smaller total. Both numbers are rounded to doubles.
    pub fn available(&self) -> f64 {
        self.required_and_available().1
    }

    fn required_and_available(&self) -> (f64, f64) {
        match self.obstacle {
            Obstacle::Unbalanced { supply, demand, .. } => (supply.max(demand), supply.min(demand)),
            Obstacle::SupplyExceedsCut { supply, capacity } => (supply, capacity),
            Obstacle::DemandExceedsCut { demand, capacity } => (demand, capacity),
            Obstacle::Forced { net, forced, capacity, .. } => (net + forced, capacity),
            Obstacle::ForbiddenPairs { amount, reachable, .. } => (amount, reachable),
            Obstacle::TooFewPartners { partners, .. } => {
                (self.vertices.len() as f64, partners as f64)
            }
        }
    }

    pub(super) fn describe(&self, first: usize) -> String {
        const SHOWN: usize = 8;
        let (node, start) = match self.obstacle {
            Obstacle::TooFewPartners { first_column: Some(first_column), .. }
            | Obstacle::ForbiddenPairs { first_column, .. } => {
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
                Amount(supply),
                Amount(demand),
                Amount(difference)
            ),
            Obstacle::Forced { inwards, net, forced, capacity, by_lower_bounds } => {
                let bounds = if by_lower_bounds { "lower bounds" } else { "the arcs' bounds" };
                let ([into, out], [adding, taking]) = match inwards {
                    true => (["into", "out"], ["supply", "demand"]),
                    false => (["out of", "in"], ["demand", "supply"]),
                };
                let own = match net {
                    0.0 => String::new(),
                    ..0.0 => format!(", which {have} a net {taking} of only {}", Amount(-net)),
                    _ => format!(", which also {have} a net {adding} of {}", Amount(net)),
                };
                let (forced, capacity) = (Amount(forced), Amount(capacity));
                format!(
                    "{bounds} force {forced} {into} {nodes}{own}, but the arcs let at most {capacity} {out}"
                )
            }
            Obstacle::SupplyExceedsCut { supply, capacity } => format!(
                "{nodes} {have} a net supply of {}, but the arcs let at most {} out",
                Amount(supply),
                Amount(capacity)
            ),
            Obstacle::DemandExceedsCut { demand, capacity } => format!(
                "{nodes} {have} a net demand of {}, but the arcs let at most {} in",
                Amount(demand),
                Amount(capacity)
            ),
            Obstacle::ForbiddenPairs { amount, reachable, .. } => {
                let (own, others, theirs) = match node {
                    "row" => ("supply", "columns", "demand"),
                    _ => ("demand", "rows", "supply"),
                };
                let (amount, reachable) = (Amount(amount), Amount(reachable));
                format!(
                    "{nodes} {have} a {own} of {amount}, but the {others} that are not forbidden \
                     have a {theirs} of {reachable}"
                )
            }
            Obstacle::TooFewPartners { partners: 0, .. } => {
                format!("{nodes} {have} no possible partner")
            }
            Obstacle::TooFewPartners { partners, .. } => {
                let plural = if partners == 1 { "" } else { "s" };
                format!("{nodes} {have} only {partners} possible partner{plural} between them")
            }
        }
    }
}
