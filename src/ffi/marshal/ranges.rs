//! The ranges within which GLPK's solvers take their data.

use super::field::VertexField;
use crate::base::integer::round_to_i32;
use crate::base::memory;
use crate::ffi::failure::Failure;
use crate::ffi::storage::{ArcHandle, GraphHandle};
use crate::ffi::types::GLP_EDATA;
use crate::results::error::{DataError, Flaw, Place};

/// What one routine accepts: integers up to `limit` in magnitude.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Range {
    limit: i32,
    /// The routine to recommend for other values.
    alternative: &'static str,
}

/// The least value of a quantity.
#[derive(Clone, Copy)]
pub(in crate::ffi) enum Least {
    Any,
    Zero,
    LowerBound(i32),
}

impl Range {
    pub const MINCOST: Range = Range { limit: i32::MAX, alternative: "glpx_mincost" };
    pub const RELAX4: Range = Range { limit: i32::MAX / 4, ..Range::MINCOST };
    pub const MAXFLOW: Range = Range { alternative: "glpx_maxflow", ..Range::MINCOST };
    pub const CLIQUE: Range = Range { alternative: "glpx_wclique", ..Range::MINCOST };
    pub const ASSIGNMENT: Range = Range { alternative: "glpx_asnprob", ..Range::MINCOST };

    #[inline]
    pub fn on_arc(
        self,
        arc: ArcHandle,
        quantity: &'static str,
        value: f64,
        least: Least,
    ) -> Result<i32, Failure> {
        let place = || Place::Arc { number: None, tail: arc.tail(), head: arc.head() };
        self.admit(value, least).ok_or_else(|| self.refusal(place(), quantity, value, least))
    }

    /// The values of all vertices. The sum of the positive ones must fit an `int` if it has a `total_name`.
    pub fn on_vertices(
        self,
        graph: GraphHandle,
        field: VertexField<f64>,
        (quantity, default, least): (&'static str, f64, Least),
        total_name: Option<&str>,
    ) -> Result<Vec<i32>, Failure> {
        let mut values = memory::with_capacity(graph.vertex_count())?;
        for (index, vertex) in graph.vertices().enumerate() {
            let value = field.get_or(vertex, default);
            values.push(
                self.admit(value, least)
                    .ok_or_else(|| self.refusal(Place::Vertex(index), quantity, value, least))?,
            );
        }
        let total: i64 = values.iter().map(|&value| i64::from(value.max(0))).sum();
        match total_name {
            Some(name) if total > i32::MAX.into() => {
                let reason = format!(
                    "{name} {total} is above {}; {} accepts it",
                    i32::MAX,
                    self.alternative
                );
                Err(Failure::Code { code: GLP_EDATA, reason })
            }
            _ => Ok(values),
        }
    }

    #[inline]
    fn admit(self, value: f64, least: Least) -> Option<i32> {
        let least = match least {
            Least::Any => -self.limit,
            Least::Zero => 0,
            Least::LowerBound(lower) => lower,
        };
        let integer = round_to_i32(value);
        (f64::from(integer) == value && least <= integer && integer <= self.limit)
            .then_some(integer)
    }

    #[cold]
    fn refusal(self, place: Place, quantity: &'static str, value: f64, least: Least) -> Failure {
        let flaw = match least {
            _ if !value.is_finite() => Flaw::NotFinite,
            Least::LowerBound(lower) if lower > 0 && value < lower.into() => {
                Flaw::BelowLowerBound(lower.into())
            }
            Least::Zero | Least::LowerBound(_) if value < 0.0 => Flaw::Negative,
            _ if value.trunc() != value => Flaw::NotInteger,
            _ => Flaw::TooLarge(self.limit),
        };
        let is_capacity = matches!(least, Least::LowerBound(_));
        let is_accepted_there = match flaw {
            Flaw::NotFinite if is_capacity => value == f64::INFINITY,
            Flaw::NotFinite if quantity == "lower bound" => value == f64::NEG_INFINITY,
            Flaw::NotFinite => quantity == "cost" && value.is_infinite(),
            Flaw::Negative => !is_capacity,
            Flaw::BelowLowerBound(_) | Flaw::ForcesForbidden => false,
            Flaw::NotInteger | Flaw::TooLarge(_) => true,
        };
        let mut reason = DataError { place, quantity, value, flaw }.describe(1);
        if is_accepted_there {
            reason += &format!("; {} accepts it", self.alternative);
        }
        Failure::Code { code: GLP_EDATA, reason }
    }
}
