//! The four kinds of problem, and how their lines differ.

use crate::format::noun::Noun;
use crate::format::values::ArcValues;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    MinCost,
    MaxFlow,
    Assignment,
    Edge,
}

/// A number on an arc line.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Quantity {
    Lower,
    Capacity,
    Cost,
}

impl Quantity {
    #[inline]
    pub(super) fn of(self, values: &mut ArcValues) -> &mut f64 {
        match self {
            Quantity::Lower => &mut values.lower,
            Quantity::Capacity => &mut values.capacity,
            Quantity::Cost => &mut values.cost,
        }
    }

    /// Whether a file may have this value on an arc with this lower bound. Infinity is read
    /// where it means something: no limit, or a forbidden arc.
    pub(super) fn admits(self, value: f64, lower: f64) -> bool {
        match self {
            Quantity::Lower => value >= 0.0 && value.is_finite() || value <= f64::MIN,
            Quantity::Capacity => value >= lower && value > f64::NEG_INFINITY,
            Quantity::Cost => !value.is_nan(),
        }
    }
}

impl Kind {
    /// The words that the problem line may have; we write the first.
    pub(super) fn words(self) -> &'static [&'static str] {
        match self {
            Kind::MinCost => &["min"],
            Kind::MaxFlow => &["max"],
            Kind::Assignment => &["asn"],
            Kind::Edge => &["edge", "edges", "col"],
        }
    }

    pub(super) fn named(word: &[u8]) -> Option<Kind> {
        let mut all = [Kind::MinCost, Kind::MaxFlow, Kind::Assignment, Kind::Edge].into_iter();
        all.find(|kind| kind.words().iter().any(|name| word.eq_ignore_ascii_case(name.as_bytes())))
    }

    pub(super) fn problem_layout(self) -> &'static str {
        match self {
            Kind::MinCost => "p min NODES ARCS",
            Kind::MaxFlow => "p max NODES ARCS",
            Kind::Assignment => "p asn NODES ARCS",
            Kind::Edge => "p edge VERTICES EDGES",
        }
    }

    pub(super) fn node_layout(self) -> &'static str {
        match self {
            Kind::MinCost => "n ID SUPPLY",
            Kind::MaxFlow => "n ID WHICH",
            Kind::Assignment => "n ID",
            Kind::Edge => "n ID WEIGHT",
        }
    }

    pub(super) fn arc_layout(self) -> &'static str {
        match self {
            Kind::MinCost => "a TAIL HEAD LOW CAP COST",
            Kind::MaxFlow => "a TAIL HEAD CAP",
            Kind::Assignment => "a TAIL HEAD COST",
            Kind::Edge => "e FIRST SECOND",
        }
    }

    #[inline]
    pub(super) fn arc_designator(self) -> u8 {
        if self == Kind::Edge { b'e' } else { b'a' }
    }

    /// What follows the ends on an arc line, with its name in messages.
    #[inline]
    pub(super) fn quantities(self) -> &'static [(Quantity, &'static str)] {
        match self {
            Kind::MinCost => &[
                (Quantity::Lower, "lower bound of arc flow"),
                (Quantity::Capacity, "upper bound of arc flow"),
                (Quantity::Cost, "per-unit cost of arc flow"),
            ],
            Kind::MaxFlow => &[(Quantity::Capacity, "arc capacity")],
            Kind::Assignment => &[(Quantity::Cost, "arc cost")],
            Kind::Edge => &[],
        }
    }

    /// The supply, side or weight of a vertex that has no `n` line.
    pub(super) fn default_vertex_value(self) -> f64 {
        match self {
            Kind::MinCost | Kind::MaxFlow => 0.0,
            Kind::Assignment | Kind::Edge => 1.0,
        }
    }

    pub(super) fn vertex_noun(self) -> Noun {
        if self == Kind::Edge { Noun::VERTEX } else { Noun::NODE }
    }

    pub(super) fn arc_noun(self) -> Noun {
        if self == Kind::Edge { Noun::EDGE } else { Noun::ARC }
    }
}
