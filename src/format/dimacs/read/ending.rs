//! What is left when the text has ended: a binary file's edges, and the checks of the whole.

use super::state::Reader;
use crate::base::graph::MAX_ARCS;
use crate::format::dimacs::binary;
use crate::format::dimacs::kind::Kind;
use crate::format::error::ReadError;
use crate::format::sink::GraphSink;
use crate::format::values::ArcValues;

impl<Sink: GraphSink> Reader<'_, '_, Sink> {
    /// The matrix shows where it ends, so a wrong count is a fault only if it ends wrongly too.
    pub(super) fn binary_edges(&mut self) -> Result<(), ReadError> {
        let Reader { fields, sink, arc_count, .. } = self;
        binary::read_rows(fields.scanner, self.vertex_count, |scanner, first, second| {
            if *arc_count == MAX_ARCS {
                return Err(scanner.too_many_arcs());
            }
            *arc_count += 1;
            sink.add_arc(first, second, ArcValues::default()).map_err(|_| scanner.out_of_memory())
        })?;
        let scanner = &mut *fields.scanner;
        if !scanner.ahead(1)?.is_empty() {
            if ![*arc_count, 2 * *arc_count].contains(&self.declared_arcs) {
                let found = self.kind.arc_noun().count(*arc_count) + " and then more bytes";
                let expected = format_args!("{} and then the end", self.declared_arcs);
                let error = scanner.refusal("binary matrix too long", &found, &expected);
                return Err(error.remedy("the file is damaged, or was copied as text"));
            }
            scanner.warn(format_args!("bytes after the binary matrix are not read"));
        }
        self.warn_of_count();
        Ok(())
    }

    pub(super) fn finish(&mut self) -> Result<(), ReadError> {
        self.types.check_nodes()?;
        if !self.has_all_arcs() {
            let error = self.fields.scanner.refusal(
                "unexpected end of file",
                &self.kind.arc_noun().count(self.arc_count),
                &format_args!("{}, as the problem line declares", self.declared_arcs),
            );
            return Err(error.remedy("if the file is not cut short, correct the count"));
        }
        self.announce_sides();
        self.roles.finish()?;
        if self.kind == Kind::MaxFlow {
            let line = self.end_of_nodes.unwrap_or(self.fields.scanner.line);
            let missing = |name: &str, layout: &str| {
                let cause = format!("{name} node descriptor missing\n");
                ReadError::refusal(line, &cause, &format_args!("no {name}"), &layout)
            };
            let source = self.terminals[0].ok_or_else(|| missing("source", "a line 'n ID s'"))?;
            let sink = self.terminals[1].ok_or_else(|| missing("sink", "a line 'n ID t'"))?;
            self.sink.set_terminals(source, sink);
        }
        self.warn_of_count();
        Ok(())
    }

    fn warn_of_count(&mut self) {
        if self.arc_count != self.declared_arcs {
            let (declared, found) =
                (self.kind.arc_noun().count(self.declared_arcs), self.arc_count);
            let text = format_args!(
                "the problem line declares {declared}, but the file has {found}; all are read"
            );
            self.fields.scanner.warn_at(self.problem_line, text);
        }
    }
}
