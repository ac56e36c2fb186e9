//! The problem line.

use super::fields::{Fields, Start};
use super::kind::Kind;
use crate::base::graph::MAX_VERTICES;
use crate::format::error::ReadError;

const ANY_LAYOUT: &str = "p TYPE NODES ARCS";

/// What the problem line declares.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub kind: Kind,
    pub vertex_count: usize,
    pub arc_count: usize,
    pub line: u64,
}

impl Header {
    /// Reads up to the end of the problem line, which must be of the kind `wanted`, if any is.
    pub fn read(wanted: Option<Kind>, fields: &mut Fields<'_, '_>) -> Result<Self, ReadError> {
        let layout = wanted.map_or(ANY_LAYOUT, Kind::problem_layout);
        let expected = format_args!("the problem line '{layout}', with only comments before it");
        match fields.start_line(false)? {
            Start::Designator(b'p') => {}
            Start::EndOfFile => {
                let found = "a file that is empty, or has only comments";
                let expected = format_args!("the problem line '{layout}'");
                return Err(fields.scanner.refusal("unexpected end of file", &found, &expected));
            }
            start => {
                return Err(fields.misfit(start, "problem line missing or invalid", &expected));
            }
        }
        fields.expect(layout);
        let kind = match (Kind::named(fields.word()?), wanted) {
            (Some(kind), None) => kind,
            (Some(kind), Some(wanted)) if kind == wanted => kind,
            (found, _) => return Err(wrong_problem(found, wanted, fields)),
        };
        fields.expect(kind.problem_layout());

        let (vertices, arcs) = (kind.vertex_noun(), kind.arc_noun());
        let least = if kind == Kind::MaxFlow { 2 } else { 0 };
        let vertex_count = count(fields, vertices.1, least, i64::MAX)?;
        if vertex_count > MAX_VERTICES {
            return Err(fields.scanner.too_many_vertices());
        }
        let arc_count = count(fields, arcs.1, 0, i32::MAX.into())?;
        if kind != Kind::Assignment {
            let whole = if kind == Kind::Edge { "Graph" } else { "Flow network" };
            let (vertices, arcs) = (vertices.count(vertex_count), arcs.count(arc_count));
            fields.scanner.announce_size(format_args!("{whole} has {vertices} and {arcs}"));
        }
        Ok(Header { kind, vertex_count, arc_count, line: fields.scanner.line })
    }
}

fn count(
    fields: &mut Fields<'_, '_>,
    plural: &str,
    least: i64,
    most: i64,
) -> Result<usize, ReadError> {
    let expected = match fields.integer()? {
        Some(count) if count > most => format!("at most {most}"),
        Some(count) if count >= least => return Ok(count.try_into().unwrap_or(usize::MAX)),
        _ => format!("a whole number, {least} or more"),
    };
    Err(fields.invalid(&format!("number of {plural}"), &expected))
}

fn wrong_problem(
    found: Option<Kind>,
    wanted: Option<Kind>,
    fields: &mut Fields<'_, '_>,
) -> ReadError {
    fields.expect(ANY_LAYOUT);
    let Some(wanted) = wanted else {
        return fields.unexpected("wrong problem designator", &"min, max, asn or edge");
    };
    let (quote, word) = (fields.scanner.manner.quote, wanted.words()[0]);
    let cause = format!("wrong problem designator; {quote}{word}' expected");
    fields.unexpected(&cause, &word).remedy(match found {
        Some(Kind::MinCost) => "read it as a min-cost flow problem (glp_read_mincost)",
        Some(Kind::MaxFlow) => "read it as a maximum flow problem (glp_read_maxflow)",
        Some(Kind::Assignment) => "read it as an assignment problem (glp_read_asnprob)",
        Some(Kind::Edge) => "read it as a graph (glp_read_ccdata)",
        None => "only min, max, asn and edge can be read",
    })
}
