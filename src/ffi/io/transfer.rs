//! The course of reading or writing a file, with GLPK's messages.

use super::stream::FileName;
use crate::ffi::env::choices::Dialect;
use crate::ffi::env::terminal::say;
use crate::ffi::failure::Failure;
use crate::ffi::marshal::arguments::Out;
use crate::ffi::marshal::batch::ArcBatch;
use crate::ffi::marshal::field::{ArcFields, Field, VertexField};
use crate::ffi::storage::GraphHandle;
use crate::format::dimacs::{self, Kind};
use crate::format::output::Output;
use crate::format::scan::{Manner, Scanner};
use crate::format::{ArcValues, GraphSink, Notice, ReadError, plain, reason};
use crate::memory::OutOfMemory;
use std::cell::Cell;
use std::ffi::c_int;
use std::io;

/// What a kind of file holds, in the first message about it.
pub(in crate::ffi) fn subject(kind: Kind) -> &'static str {
    match kind {
        Kind::MinCost => "min-cost flow problem data",
        Kind::MaxFlow => "maximum flow problem data",
        Kind::Assignment => "assignment problem data",
        Kind::Edge => "graph",
    }
}

/// Stores what is read in a graph's fields.
pub(in crate::ffi) struct Filling {
    pub graph: GraphHandle,
    /// A supply or a weight.
    pub value: VertexField<f64>,
    pub side: VertexField<c_int>,
    pub arcs: ArcBatch,
    pub terminals: Option<[Out<c_int>; 2]>,
}

impl Filling {
    /// Stores no values of vertices.
    pub fn new(graph: GraphHandle, fields: ArcFields) -> Self {
        Filling {
            graph,
            value: Field::ABSENT,
            side: Field::ABSENT,
            arcs: ArcBatch::new(graph, fields),
            terminals: None,
        }
    }
}

impl GraphSink for Filling {
    fn begin(
        &mut self,
        vertices: usize,
        value: f64,
        declared_arcs: usize,
    ) -> Result<(), OutOfMemory> {
        self.graph.add_vertices(vertices).map_err(|_| OutOfMemory)?;
        self.graph.expect_arcs(declared_arcs);
        if value != 0.0 {
            (0..vertices).for_each(|vertex| self.set_vertex(vertex, value));
        }
        Ok(())
    }

    fn set_vertex(&mut self, vertex: usize, value: f64) {
        self.value.set(self.graph.vertex(vertex), value);
        self.side.set(self.graph.vertex(vertex), value as c_int);
    }

    fn set_terminals(&mut self, source: usize, sink: usize) {
        for (place, index) in self.terminals.iter().flatten().zip([source, sink]) {
            place.set(index as c_int + 1);
        }
    }

    #[inline(always)]
    fn add_arc(&mut self, tail: usize, head: usize, values: ArcValues) -> Result<(), OutOfMemory> {
        self.arcs.add(tail, head, values).map_err(|_| OutOfMemory)
    }

    fn end(&mut self) -> Result<(), OutOfMemory> {
        self.arcs.flush().map_err(|_| OutOfMemory)
    }
}

/// The messages about one file.
struct Messages<'a> {
    name: &'a FileName,
    quote: u8,
    /// The plain format's messages are laid out a little differently.
    is_plain: Cell<bool>,
}

impl<'a> Messages<'a> {
    fn new(name: &'a FileName, dialect: Dialect) -> Self {
        Messages { name, quote: dialect.quote(), is_plain: Cell::new(false) }
    }

    fn quoting(&self, before: &str, after: &str) -> Vec<u8> {
        [before.as_bytes(), b" ", &[self.quote], self.name.bytes(), b"'", after.as_bytes()].concat()
    }

    fn system_failure(&self, what: &str, error: &io::Error) -> Failure {
        let text = self.quoting(what, &format!(" - {}", reason(error)));
        say(&[&text, b"\n"]);
        Failure::Code { code: 1, reason: String::from_utf8_lossy(&text).into_owned() }
    }

    fn at_line(&self, line: u64, label: &str, text: &str) {
        say(&[self.name.bytes(), format!(":{line}: {label}").as_bytes()]);
        if self.is_plain.get() {
            say(&[text.as_bytes(), b"\n"]);
        } else {
            say(&[text.as_bytes()]);
            say(&[b"\n"]);
        }
    }

    fn notice(&self, notice: Notice<'_>) {
        match notice {
            Notice::Size(text) => say(&[text.to_string().as_bytes(), b"\n"]),
            Notice::Warning { line, text } => self.at_line(line, "warning: ", &text.to_string()),
        }
    }

    fn refusal(&self, error: &ReadError) -> Failure {
        self.at_line(error.line, if self.is_plain.get() { "" } else { "error: " }, &error.cause);
        if let Some(note) = error.note() {
            self.at_line(error.line, "note: ", note);
        }
        Failure::Code {
            code: 1,
            reason: format!("{}, {error}", String::from_utf8_lossy(self.name.bytes())),
        }
    }
}

/// Reads a DIMACS file of this kind; without one, a bare graph in either format.
pub(in crate::ffi) fn read(
    kind: Option<Kind>,
    mut filling: Filling,
    name: &FileName,
) -> Result<c_int, Failure> {
    let dialect = Dialect::current()?;
    let messages = Messages::new(name, dialect);
    let dimacs_kind = kind.unwrap_or(Kind::Edge);
    filling.graph.clear();
    say(&[&messages.quoting(&format!("Reading {} from", subject(dimacs_kind)), "...\n")]);
    let file = name.open().map_err(|error| messages.system_failure("Unable to open", &error))?;

    messages.is_plain.set(kind.is_none() && dialect.has_plain_graphs());
    let manner = Manner { quote: messages.quote.into(), shared_stream: name.standard().is_some() };
    let mut notify = |notice: Notice<'_>| messages.notice(notice);
    let outcome = Scanner::new(file, manner, &mut notify).and_then(|mut scanner| {
        if kind.is_none() {
            messages
                .is_plain
                .set(plain::is_plain(&mut scanner)?.unwrap_or(messages.is_plain.get()));
        }
        let outcome = match messages.is_plain.get() {
            true => plain::read(&mut scanner, &mut filling),
            false => dimacs::read(Some(dimacs_kind), &mut scanner, &mut filling),
        };
        let lines = scanner.finish(outcome)?;
        name.standard().inspect(|stream| stream.unread(scanner.surplus()));
        Ok(lines)
    });
    filling.graph.expect_arcs(0);
    let lines = outcome.map_err(|error| {
        filling.graph.clear();
        messages.refusal(&error)
    })?;
    say(&[format!("{lines} lines were read\n").as_bytes()]);
    Ok(0)
}

/// Writes a file through `fill`. The first message is "Writing `subject` to", the name, and `dots`.
pub(in crate::ffi) fn write(
    subject: &str,
    dots: &str,
    name: &FileName,
    fill: impl FnOnce(&mut Output<'_>) -> io::Result<()>,
) -> Result<c_int, Failure> {
    let messages = Messages::new(name, Dialect::current()?);
    say(&[&messages.quoting(&format!("Writing {subject} to"), dots), b"\n"]);
    let destination =
        name.create().map_err(|error| messages.system_failure("Unable to create", &error))?;
    let written = destination.write(|file| {
        let mut out = Output::new(file)?;
        fill(&mut out)?;
        out.finish()
    });
    let lines = written.map_err(|error| messages.system_failure("Write error on", &error))?;
    say(&[format!("{lines} lines were written\n").as_bytes()]);
    Ok(0)
}
