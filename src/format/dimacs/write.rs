//! Writes a graph in a DIMACS format. As in GLPK, values are written unchecked,
//! unless the caller asks `check` first.

use super::kind::Kind;
use crate::base::number::Number;
use crate::format::output::Output;
use crate::format::values::ArcValues;
use std::io;

/// A graph as a writer takes it. Vertices count from 0.
pub(crate) struct Listing<'a, Vertices, Arcs> {
    pub name: Option<&'a [u8]>,
    /// The supply, side (0 for left) or weight of each vertex.
    pub vertex_values: Vertices,
    pub terminals: Option<(usize, usize)>,
    pub arc_count: usize,
    pub arcs: Arcs,
}

/// Fails on the first value that a reader would refuse.
pub(crate) fn check(
    kind: Kind,
    vertex_values: impl Iterator<Item = f64>,
    arcs: impl Iterator<Item = (usize, usize, ArcValues)>,
) -> io::Result<()> {
    let unfit = |value: f64, place: String| {
        let text = format!("a DIMACS file cannot hold {} as the {place}", Number(value));
        Err(io::Error::new(io::ErrorKind::InvalidInput, text))
    };
    if let Some((vertex, value)) = vertex_values.enumerate().find(|(_, value)| !value.is_finite()) {
        return unfit(value, format!("value of vertex {vertex}"));
    }
    for (arc, (_, _, mut values)) in arcs.enumerate() {
        for (quantity, name) in kind.quantities() {
            let value = *quantity.of(&mut values);
            if !quantity.admits(value, values.lower) {
                return unfit(value, format!("{name} (arc number {arc})"));
            }
        }
    }
    Ok(())
}

pub(crate) fn write(
    kind: Kind,
    graph: Listing<
        '_,
        impl ExactSizeIterator<Item = f64>,
        impl Iterator<Item = (usize, usize, ArcValues)>,
    >,
    out: &mut Output<'_>,
) -> io::Result<()> {
    out.text("c ").text(graph.name.unwrap_or(b"unknown")).end_line()?;
    out.text("p ").text(kind.words()[0]).text(" ").integer(graph.vertex_values.len());
    out.text(" ").integer(graph.arc_count).end_line()?;
    if let Some((source, sink)) = graph.terminals {
        out.text("n ").integer(source + 1).line(" s")?;
        out.text("n ").integer(sink + 1).line(" t")?;
    }
    for (vertex, value) in graph.vertex_values.enumerate() {
        match kind {
            Kind::Assignment if value == 0.0 => out.text("n ").integer(vertex + 1).end_line()?,
            Kind::MinCost | Kind::Edge if value != kind.default_vertex_value() => {
                out.text("n ").integer(vertex + 1).text(" ").number(value).end_line()?
            }
            _ => {}
        }
    }
    for (tail, head, mut values) in graph.arcs {
        out.text([kind.arc_designator(), b' ']).ends(tail, head);
        for (quantity, _) in kind.quantities() {
            out.text(" ").number(*quantity.of(&mut values));
        }
        out.end_line()?;
    }
    out.line("c eof")
}
