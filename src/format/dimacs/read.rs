//! Reads any of the DIMACS formats, as a stream.
//!
//! GLPK stops at the last declared arc. We read to the end, so that nothing is dropped
//! in silence, but say nothing more of a file that GLPK reads rightly.

use super::fields::{Fields, Start, foreign_line};
use super::roles::Roles;
use super::{Kind, Quantity, quick};
use crate::format::scan::Scanner;
use crate::format::{ArcValues, GraphSink, ReadError, number};
use crate::graph::{MAX_ARCS, MAX_VERTICES};
use std::mem;

pub(crate) fn read(
    kind: Kind,
    scanner: &mut Scanner<'_>,
    sink: &mut impl GraphSink,
) -> Result<(), ReadError> {
    let mut fields = Fields::new(scanner);
    let (vertex_count, declared_arcs) = problem_line(kind, &mut fields)?;
    let begun = sink.begin(vertex_count, kind.default_vertex_value(), declared_arcs);
    let roles = begun.and_then(|()| Roles::new(vertex_count));
    let roles = roles.map_err(|_| fields.scanner.out_of_memory())?;
    let problem_line = fields.scanner.line;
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
        terminals: [None; 2],
        end_of_nodes: None,
        announced_sides: false,
        warned: Warned::default(),
        foreign_among_arcs: None,
    };
    reader.body()?;
    reader.finish()?;
    reader.sink.end().map_err(|_| reader.fields.scanner.out_of_memory())
}

/// Reads the problem line up to its end, and gives its two counts.
fn problem_line(kind: Kind, fields: &mut Fields<'_, '_>) -> Result<(usize, usize), ReadError> {
    match fields.start_line(false)? {
        Start::Designator(b'p') => {}
        Start::Designator(other) => {
            return Err(fields
                .scanner
                .error("problem line missing or invalid")
                .maybe_remedy(foreign_line(&[other])));
        }
        Start::Malformed(error) => return Err(error),
        Start::EndOfFile => {
            let error = fields.scanner.error("unexpected end of file");
            return Err(error.remedy("the file is empty, or has only comments"));
        }
    }
    if !kind.is_named(fields.word()?) {
        return Err(wrong_problem(kind, fields.scanner));
    }
    let (vertices, arcs) = (kind.vertex_noun(), kind.arc_noun());
    let mut count = |plural: &str, valid: &dyn Fn(i64) -> bool| {
        let what = || format!("number of {plural}");
        match fields.integer(what)? {
            count if !valid(count) => Err(fields.invalid(&what())),
            count if plural == vertices.1 && count > MAX_VERTICES as i64 => {
                Err(fields.scanner.too_many_vertices())
            }
            count => Ok(count as usize),
        }
    };
    let least = if kind == Kind::MaxFlow { 2 } else { 0 };
    let vertex_count = count(vertices.1, &|count| count >= least)?;
    let arc_count = count(arcs.1, &|count| (0..=i32::MAX.into()).contains(&count))?;
    if kind != Kind::Assignment {
        let whole = if kind == Kind::Edge { "Graph" } else { "Flow network" };
        let (vertices, arcs) = (vertices.count(vertex_count), arcs.count(arc_count));
        fields.scanner.announce_size(format_args!("{whole} has {vertices} and {arcs}"));
    }
    Ok((vertex_count, arc_count))
}

fn wrong_problem(kind: Kind, scanner: &Scanner<'_>) -> ReadError {
    let (quote, expected, found) = (scanner.manner.quote, kind.words()[0], scanner.field_start(15));
    let remedy = match Kind::ALL.into_iter().find(|other| other.is_named(&scanner.field)) {
        Some(Kind::MinCost) => "read it as a min-cost flow problem (glp_read_mincost)",
        Some(Kind::MaxFlow) => "read it as a maximum flow problem (glp_read_maxflow)",
        Some(Kind::Assignment) => "read it as an assignment problem (glp_read_asnprob)",
        Some(Kind::Edge) => "read it as a graph (glp_read_ccdata)",
        None => "convert it to min, max, asn or edge, the types that can be read",
    };
    let error = scanner.error(format!("wrong problem designator; {quote}{expected}' expected"));
    error.remedy(format!("the file's problem type is {quote}{found}'; {remedy}"))
}

/// The warnings that are given once.
#[derive(Default)]
struct Warned {
    late_node: bool,
    third_field: bool,
    foreign_line: bool,
}

struct Reader<'s, 'a, Sink> {
    kind: Kind,
    fields: Fields<'s, 'a>,
    sink: &'s mut Sink,
    vertex_count: usize,
    declared_arcs: usize,
    problem_line: u64,
    arc_count: usize,
    roles: Roles,
    terminals: [Option<usize>; 2],
    /// The first line after the problem line that is not an `n` line.
    end_of_nodes: Option<u64>,
    announced_sides: bool,
    warned: Warned,
    /// A foreign line halfway through the declared edges: a fault if more edges follow.
    foreign_among_arcs: Option<ReadError>,
}

impl<Sink: GraphSink> Reader<'_, '_, Sink> {
    fn body(&mut self) -> Result<(), ReadError> {
        loop {
            if self.arc_count > 0 && self.foreign_among_arcs.is_none() {
                // A constant kind lets the compiler unroll the line's fields.
                match self.kind {
                    Kind::MinCost => self.quick_arc_lines(Kind::MinCost),
                    Kind::MaxFlow => self.quick_arc_lines(Kind::MaxFlow),
                    Kind::Assignment => self.quick_arc_lines(Kind::Assignment),
                    Kind::Edge => self.quick_arc_lines(Kind::Edge),
                }?;
            }
            let start = self.fields.start_line(self.arc_count >= self.declared_arcs)?;
            if matches!(start, Start::Designator(other) if other != b'n') {
                self.end_nodes();
            }
            let is_problem_line = matches!(start, Start::Designator(b'p'));
            let fault = match start {
                Start::EndOfFile => return Ok(()),
                // After the arcs, prose may start with a word of one letter.
                Start::Designator(_)
                    if self.arc_count >= self.declared_arcs && !self.fields.number_follows()? =>
                {
                    Some(self.wrong_designator())
                }
                Start::Designator(b'n') => self.node_line().map(|()| None)?,
                Start::Designator(letter) if letter == self.kind.arc_designator() => {
                    self.arc_line().map(|()| None)?
                }
                Start::Designator(other) => {
                    Some(self.wrong_designator().maybe_remedy(foreign_line(&[other])))
                }
                Start::Malformed(error) => Some(error),
            };
            if let Some(fault) = fault
                && !self.pass_foreign_line(fault, is_problem_line)?
            {
                return Ok(());
            }
        }
    }

    #[inline(always)]
    fn quick_arc_lines(&mut self, kind: Kind) -> Result<(), ReadError> {
        while let Some(arc) =
            quick::arc_line(kind, self.vertex_count, self.fields.scanner.ahead(quick::WINDOW)?)
        {
            if kind == Kind::Assignment {
                self.roles.pair(arc.tail, arc.head, self.fields.scanner.line)?;
            }
            self.add_arc(arc.tail, arc.head, arc.values)?;
            self.fields.scanner.take_data_line(arc.length);
        }
        Ok(())
    }

    fn node_line(&mut self) -> Result<(), ReadError> {
        self.fields.scanner.expects_line_end = true;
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
                Kind::MinCost => self.fields.real("node supply/demand", f64::is_finite)?,
                Kind::Edge => self.fields.real("vertex weight", f64::is_finite)?,
                _ => 0.0,
            };
            self.sink.set_vertex(vertex, value);
        }
        self.fields.end_line()
    }

    fn terminal(&mut self, vertex: usize) -> Result<(), ReadError> {
        let (which, name) = match self.fields.word()? {
            b"s" | b"S" => (0, "source"),
            b"t" | b"T" => (1, "sink"),
            _ => {
                let quote = self.fields.scanner.manner.quote;
                let cause = format!("wrong node designator; {quote}s' or {quote}t' expected");
                return Err(self.fields.scanner.error(cause));
            }
        };
        if self.terminals[which].replace(vertex).is_some() {
            return Err(self.fields.scanner.error(format!("only one {name} node allowed")));
        }
        if self.terminals[0] == self.terminals[1] {
            return Err(self.fields.scanner.error("source and sink nodes must be distinct"));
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
        self.fields.scanner.expects_line_end = true;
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
        self.add_arc(tail, head, values)?;
        self.fields.end_line()
    }

    /// Infinity is read where it means something: no limit, or a forbidden arc.
    fn quantity(&mut self, quantity: Quantity, name: &str, lower: f64) -> Result<f64, ReadError> {
        let value = self.fields.real(name, |value| match quantity {
            Quantity::Lower => value >= 0.0 && value.is_finite() || value <= f64::MIN,
            Quantity::Capacity => value >= lower && value > f64::NEG_INFINITY,
            Quantity::Cost => true,
        });
        value.map_err(|error| {
            let is_about_value = error.cause.starts_with(name);
            match (quantity, number::parse_real(&self.fields.scanner.field)) {
                (Quantity::Capacity, Some(found)) if is_about_value && found < 0.0 => error
                    .remedy("a capacity cannot be negative; for no limit write a large one, such as 2147483647"),
                (Quantity::Capacity, Some(_)) if is_about_value => error.remedy("it is below the lower bound"),
                (Quantity::Lower, Some(found)) if is_about_value && found < 0.0 => {
                    error.remedy("a lower bound cannot be negative; add an arc the other way")
                }
                _ => error,
            }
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

    fn wrong_designator(&self) -> ReadError {
        let (quote, expected) =
            (self.fields.scanner.manner.quote, self.kind.arc_designator() as char);
        self.fields.scanner.error(format!("wrong line designator; {quote}{expected}' expected"))
    }

    /// Some generators count each edge in both directions but list it once.
    fn has_all_arcs(&self) -> bool {
        self.arc_count >= self.declared_arcs
            || (self.kind == Kind::Edge && 2 * self.arc_count == self.declared_arcs)
    }

    /// A line of no known kind is a `fault` among the arcs, and is ignored after them.
    /// Says whether to read on: another problem, or the program's own input, is not ours.
    fn pass_foreign_line(
        &mut self,
        fault: ReadError,
        is_problem_line: bool,
    ) -> Result<bool, ReadError> {
        if !self.has_all_arcs() {
            return Err(fault);
        }
        let halfway = self.arc_count < self.declared_arcs;
        let scanner = &mut *self.fields.scanner;
        let last = self.kind.arc_noun().0;
        if is_problem_line || scanner.manner.shared_stream {
            if halfway {
                return Err(fault);
            }
            scanner.warn(format_args!(
                "text after the last {last} is not part of this problem; the rest is not read"
            ));
            return Ok(false);
        }
        if halfway {
            self.foreign_among_arcs.get_or_insert(fault);
        }
        if !mem::replace(&mut self.warned.foreign_line, true) {
            scanner.warn(format_args!("unknown lines after the last {last} ignored"));
        }
        scanner.expects_line_end = false;
        scanner.skip_line(|_, _| Ok(())).map(|()| true)
    }

    fn finish(&mut self) -> Result<(), ReadError> {
        let arcs = self.kind.arc_noun();
        let mismatch = || {
            let (declared, found) = (arcs.count(self.declared_arcs), self.arc_count);
            format!("the problem line declares {declared}, but the file has {found}")
        };
        if !self.has_all_arcs() {
            let error = self.fields.scanner.error("unexpected end of file");
            return Err(error.remedy(mismatch() + "; if it is not cut short, correct the count"));
        }
        let mismatch = (self.arc_count != self.declared_arcs).then(mismatch);
        self.announce_sides();
        self.roles.finish()?;
        if self.kind == Kind::MaxFlow {
            let line = self.end_of_nodes.unwrap_or(self.fields.scanner.line);
            let missing =
                |name: &str| ReadError::new(line, format!("{name} node descriptor missing\n"));
            let source = self.terminals[0].ok_or_else(|| missing("source"))?;
            let sink = self.terminals[1].ok_or_else(|| missing("sink"))?;
            self.sink.set_terminals(source, sink);
        }
        if let Some(mismatch) = mismatch {
            self.fields
                .scanner
                .warn_at(self.problem_line, format_args!("{mismatch}; all are read"));
        }
        Ok(())
    }
}
