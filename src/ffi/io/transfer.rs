//! The course of reading or writing a file, with GLPK's messages.

use super::stream::FileName;
use crate::ffi::env::choices::Dialect;
use crate::ffi::env::terminal::Terminal;
use crate::ffi::failure::Failure;
use crate::ffi::host::Caller;
use crate::ffi::storage::GraphHandle;
use crate::format::dimacs::{self, Kind};
use crate::format::output::Output;
use crate::format::scan::{Manner, Scanner};
use crate::format::{GraphSink, Notice, ReadError, plain, reason};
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

/// The messages about one file.
struct Messages<'a> {
    name: &'a FileName,
    terminal: Terminal,
    quote: u8,
    /// The plain format's messages are laid out a little differently.
    is_plain: Cell<bool>,
}

impl<'a> Messages<'a> {
    fn new(name: &'a FileName, dialect: Dialect) -> Self {
        Messages {
            name,
            terminal: Terminal::of(Caller::present()),
            quote: dialect.quote(),
            is_plain: Cell::new(false),
        }
    }

    fn quoting(&self, before: &str, after: &str) -> Vec<u8> {
        [before.as_bytes(), b" ", &[self.quote], self.name.bytes(), b"'", after.as_bytes()].concat()
    }

    fn system_failure(&self, what: &str, error: &io::Error) -> Failure {
        let text = self.quoting(what, &format!(" - {}", reason(error)));
        self.terminal.say(&[&text, b"\n"]);
        Failure::Code { code: 1, reason: String::from_utf8_lossy(&text).into_owned() }
    }

    fn at_line(&self, line: u64, label: &str, text: &str) {
        self.terminal.say(&[self.name.bytes(), format!(":{line}: {label}").as_bytes()]);
        if self.is_plain.get() {
            self.terminal.say(&[text.as_bytes(), b"\n"]);
        } else {
            self.terminal.say(&[text.as_bytes()]);
            self.terminal.say(&[b"\n"]);
        }
    }

    fn notice(&self, notice: Notice<'_>) {
        match notice {
            Notice::Size(text) => self.terminal.say(&[text.to_string().as_bytes(), b"\n"]),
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

/// Erases `graph`, and reads a file for `sink`, which fills it. After a failure it is empty.
pub(in crate::ffi) fn read(
    kind: Option<Kind>,
    graph: GraphHandle,
    sink: &mut impl GraphSink,
    name: &FileName,
) -> Result<c_int, Failure> {
    let dialect = Dialect::current()?;
    let messages = Messages::new(name, dialect);
    let dimacs_kind = kind.unwrap_or(Kind::Edge);
    graph.clear();
    messages
        .terminal
        .say(&[&messages.quoting(&format!("Reading {} from", subject(dimacs_kind)), "...\n")]);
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
            true => plain::read(&mut scanner, sink),
            false => dimacs::read(Some(dimacs_kind), &mut scanner, sink),
        };
        let lines = scanner.finish(outcome)?;
        name.standard().inspect(|stream| stream.unread(scanner.surplus()));
        Ok(lines)
    });
    graph.expect_arcs(0);
    let lines = outcome.map_err(|error| {
        graph.clear();
        messages.refusal(&error)
    })?;
    messages.terminal.say(&[format!("{lines} lines were read\n").as_bytes()]);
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
    messages.terminal.say(&[&messages.quoting(&format!("Writing {subject} to"), dots), b"\n"]);
    let destination =
        name.create().map_err(|error| messages.system_failure("Unable to create", &error))?;
    let written = destination.write(|file| {
        let mut out = Output::new(file)?;
        fill(&mut out)?;
        out.finish()
    });
    let lines = written.map_err(|error| messages.system_failure("Write error on", &error))?;
    messages.terminal.say(&[format!("{lines} lines were written\n").as_bytes()]);
    Ok(0)
}
