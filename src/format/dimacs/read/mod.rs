//! Reads any of the DIMACS formats, as a stream.
//!
//! GLPK stops at the last declared arc. We read to the end, so that nothing is dropped
//! in silence, but say nothing more of a file that GLPK reads rightly.

mod ending;
mod lines;
mod state;

use super::fields::{Fields, Start};
use super::header::Header;
use super::kind::{Kind, Quantity};
use super::roles::Roles;
use super::types::TypeFields;
use super::{binary, quick};
use crate::base::graph::MAX_ARCS;
use crate::base::number::Number;
use crate::format::error::ReadError;
use crate::format::number;
use crate::format::scan::Scanner;
use crate::format::sink::GraphSink;
use crate::format::values::ArcValues;
use lines::Line;
use state::{Reader, VLines, Warned};
use std::mem;

/// Reads a problem of the kind `wanted`, or without one, of any.
pub(crate) fn read(
    wanted: Option<Kind>,
    scanner: &mut Scanner<'_>,
    sink: &mut impl GraphSink,
) -> Result<(), ReadError> {
    let is_binary = binary::enter_preamble(scanner)?;
    let mut fields = Fields::new(scanner);
    let Header { kind, vertex_count, arc_count: declared_arcs, line: problem_line } =
        Header::read(wanted, &mut fields)?;
    if is_binary && kind != Kind::Edge {
        let found = "a length, as a binary file has, before a problem that is not 'p edge'";
        let cause = "line designator missing or invalid";
        return Err(ReadError::refusal(1, cause, &found, &"a comment or the problem line"));
    }
    sink.set_kind(kind);
    let begun = sink.begin(vertex_count, kind.default_vertex_value(), declared_arcs);
    let roles = begun.and_then(|()| Roles::new(vertex_count));
    let roles = roles.map_err(|_| fields.scanner.out_of_memory())?;
    fields.end_line()?;
    let mut reader = Reader {
        kind,
        fields,
        sink,
        vertex_count,
        declared_arcs,
        problem_line,
        arc_count: 0,
        roles,
        types: TypeFields::default(),
        terminals: [None; 2],
        end_of_nodes: None,
        announced_sides: false,
        v_lines: VLines::Unseen,
        warned: Warned::default(),
        foreign_among_arcs: None,
    };
    reader.body()?;
    if is_binary { reader.binary_edges() } else { reader.finish() }?;
    reader.sink.end().map_err(|_| reader.fields.scanner.out_of_memory())
}

impl<Sink: GraphSink> Reader<'_, '_, Sink> {
    fn body(&mut self) -> Result<(), ReadError> {
        loop {
            if self.arc_count > 0 && self.foreign_among_arcs.is_none() {
                // Constant arguments let the compiler unroll the line's fields.
                match self.kind {
                    Kind::MinCost if self.types.on_arcs() => {
                        self.quick_arc_lines(Kind::MinCost, true)
                    }
                    Kind::MinCost => self.quick_arc_lines(Kind::MinCost, false),
                    Kind::MaxFlow => self.quick_arc_lines(Kind::MaxFlow, false),
                    Kind::Assignment => self.quick_arc_lines(Kind::Assignment, false),
                    Kind::Edge => self.quick_arc_lines(Kind::Edge, false),
                }?;
            }
            let start = self.fields.start_line(self.arc_count >= self.declared_arcs)?;
            if matches!(start, Start::Designator(other) if other != b'n') {
                self.types.check_nodes()?;
                self.end_nodes();
            }
            let line = match start {
                Start::EndOfFile => return Ok(()),
                Start::Designator(letter) => self.classify(letter)?,
                Start::Malformed => Line::Foreign,
            };
            match line {
                Line::Node { layout } => self.node_line(layout)?,
                Line::Arc => self.arc_line()?,
                Line::Geometry => self.fields.scanner.skip_line(Scanner::check_in_comment)?,
                Line::Foreign if self.pass_foreign_line(start)? => {}
                Line::Foreign => return Ok(()),
            }
        }
    }

    #[inline(always)]
    fn quick_arc_lines(&mut self, kind: Kind, is_typed: bool) -> Result<(), ReadError> {
        while let Some(arc) = quick::arc_line(
            kind,
            is_typed,
            self.vertex_count,
            self.fields.scanner.ahead(quick::WINDOW)?,
        ) {
            if kind == Kind::Assignment {
                self.roles.pair(arc.tail, arc.head, self.fields.scanner.line)?;
            }
            self.add_arc(arc.tail, arc.head, arc.values)?;
            self.fields.scanner.take_data_line(arc.length);
        }
        Ok(())
    }

    fn node_line(&mut self, layout: &'static str) -> Result<(), ReadError> {
        self.fields.expect(layout);
        if self.arc_count > 0 && !mem::replace(&mut self.warned.late_node, true) {
            let (vertex, arcs) = (self.kind.vertex_noun().0, self.kind.arc_noun().1);
            self.fields
                .scanner
                .warn(format_args!("{vertex} descriptors after the {arcs}; all are read"));
        }
        let noun = self.kind.vertex_noun().0;
        let vertex = self.fields.vertex(noun, self.vertex_count)?;
        if self.kind == Kind::MaxFlow {
            self.terminal(vertex)?;
        } else {
            self.roles.describe(vertex, noun, self.fields.scanner.line)?;
            let value = match self.kind {
                Kind::MinCost => self.vertex_value("node supply/demand")?,
                Kind::Edge => self.vertex_value("vertex weight")?,
                _ => 0.0,
            };
            self.sink.set_vertex(vertex, value);
        }
        if self.kind == Kind::MinCost {
            self.types.end_node(&mut self.fields)?;
        }
        self.fields.end_line()
    }

    fn vertex_value(&mut self, name: &str) -> Result<f64, ReadError> {
        let value = self.fields.real(f64::is_finite)?;
        value.ok_or_else(|| self.fields.invalid(name, &"a finite number"))
    }

    fn terminal(&mut self, vertex: usize) -> Result<(), ReadError> {
        let (which, name) = match self.fields.word()? {
            b"s" | b"S" => (0, "source"),
            b"t" | b"T" => (1, "sink"),
            _ => {
                let quote = self.fields.scanner.manner.quote;
                let cause = format!("wrong node designator; {quote}s' or {quote}t' expected");
                return Err(self.fields.unexpected(&cause, &"s for the source or t for the sink"));
            }
        };
        let scanner = &self.fields.scanner;
        if let Some(earlier) = self.terminals[which].replace(vertex) {
            return Err(scanner.refusal(
                &format!("only one {name} node allowed"),
                &format_args!("node {} as a second {name}", vertex + 1),
                &format_args!("none but node {}", earlier + 1),
            ));
        }
        if self.terminals[0] == self.terminals[1] {
            let found = format_args!("node {} as both", vertex + 1);
            return Err(scanner.refusal(
                "source and sink nodes must be distinct",
                &found,
                &"two nodes",
            ));
        }
        Ok(())
    }

    fn end_nodes(&mut self) {
        if self.end_of_nodes.is_some() {
            return;
        }
        self.end_of_nodes = Some(self.fields.scanner.line);
        if let [Some(source), Some(sink)] = self.terminals {
            self.sink.set_terminals(source, sink);
        }
        // Without any `n` line so far, the sides are not known yet.
        if self.roles.described > 0 {
            self.announce_sides();
        }
    }

    fn announce_sides(&mut self) {
        if self.kind == Kind::Assignment && !mem::replace(&mut self.announced_sides, true) {
            let (left, right) = (self.roles.described, self.vertex_count - self.roles.described);
            let nodes = self.kind.vertex_noun().count(self.vertex_count);
            let arcs = self.kind.arc_noun().count(self.declared_arcs);
            let scanner = &mut self.fields.scanner;
            scanner.announce_size(format_args!(
                "Assignment problem has {left} + {right} = {nodes} and {arcs}"
            ));
        }
    }

    fn arc_line(&mut self) -> Result<(), ReadError> {
        if let Some(fault) = self.foreign_among_arcs.take() {
            return Err(fault);
        }
        self.fields.expect(self.kind.arc_layout());
        let [first, second] = match self.kind {
            Kind::Edge => ["first vertex", "second vertex"],
            _ => ["starting node", "ending node"],
        };
        let tail = self.fields.vertex(first, self.vertex_count)?;
        let head = self.fields.vertex(second, self.vertex_count)?;
        if self.kind == Kind::Assignment {
            self.roles.pair(tail, head, self.fields.scanner.line)?;
        }
        let mut values = ArcValues::default();
        for &(quantity, name) in self.kind.quantities() {
            *quantity.of(&mut values) = self.quantity(quantity, name, values.lower)?;
        }
        if self.kind == Kind::Edge && self.fields.has_more()? {
            self.fields.word()?;
            if !self.fields.has_more()? && !mem::replace(&mut self.warned.third_field, true) {
                self.fields.scanner.warn(format_args!("third field on edge lines ignored"));
            }
        }
        self.types.end_arc(&mut self.fields)?;
        self.add_arc(tail, head, values)?;
        self.fields.end_line()
    }

    fn quantity(&mut self, quantity: Quantity, name: &str, lower: f64) -> Result<f64, ReadError> {
        if let Some(value) = self.fields.real(|value| quantity.admits(value, lower))? {
            return Ok(value);
        }
        let invalid = |expected: &str| self.fields.invalid(name, &expected);
        Err(match (quantity, number::parse_real(&self.fields.scanner.field)) {
            (Quantity::Lower, Some(found)) if found < 0.0 => {
                invalid("0 or more, or -inf for no limit")
                    .remedy("in place of a negative bound, add an arc the other way")
            }
            (Quantity::Lower, Some(_)) => invalid("a finite number"),
            (Quantity::Capacity, Some(found)) if found < 0.0 && lower == 0.0 => {
                invalid("0 or more")
                    .remedy("for no limit write a large capacity, such as 2147483647")
            }
            (Quantity::Capacity, Some(_)) => {
                invalid(&format!("a number not below the lower bound {}", Number(lower)))
            }
            _ => invalid("a number"),
        })
    }

    #[inline(always)]
    fn add_arc(&mut self, tail: usize, head: usize, values: ArcValues) -> Result<(), ReadError> {
        if self.arc_count == MAX_ARCS {
            return Err(self.fields.scanner.too_many_arcs());
        }
        self.arc_count += 1;
        self.sink.add_arc(tail, head, values).map_err(|_| self.fields.scanner.out_of_memory())
    }

    /// Some generators count each edge in both directions but list it once.
    fn has_all_arcs(&self) -> bool {
        self.arc_count >= self.declared_arcs
            || (self.kind == Kind::Edge && 2 * self.arc_count == self.declared_arcs)
    }
}
