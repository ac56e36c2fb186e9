//! Tells the lines after the problem line apart, and passes those that are not the problem's.

use super::state::{Reader, VLines};
use crate::format::dimacs::fields::Start;
use crate::format::dimacs::kind::Kind;
use crate::format::error::ReadError;
use crate::format::number;
use crate::format::sink::GraphSink;
use std::mem;

/// What a line after the problem line is to us.
pub(super) enum Line {
    Node { layout: &'static str },
    Arc,
    Geometry,
    Foreign,
}

impl<Sink: GraphSink> Reader<'_, '_, Sink> {
    pub(super) fn classify(&mut self, letter: u8) -> Result<Line, ReadError> {
        let is_graph = self.kind == Kind::Edge;
        Ok(match letter {
            b'v' | b'x' if self.v_lines == VLines::Coordinates => Line::Geometry,
            // After the arcs, prose may start with a word of one letter.
            _ if self.arc_count >= self.declared_arcs && !self.fields.number_follows()? => {
                Line::Foreign
            }
            b'n' => Line::Node { layout: self.kind.node_layout() },
            b'd' if is_graph => {
                self.v_lines = VLines::Coordinates;
                Line::Geometry
            }
            b'v' if is_graph && self.is_weight_line()? => {
                self.v_lines = VLines::Weights;
                Line::Node { layout: "v ID WEIGHT" }
            }
            _ if letter == self.kind.arc_designator() => Line::Arc,
            _ => Line::Foreign,
        })
    }

    /// After the edges, `v` lines of another shape may be a solution or a layout.
    fn is_weight_line(&mut self) -> Result<bool, ReadError> {
        if self.v_lines == VLines::Weights || !self.has_all_arcs() {
            return Ok(true);
        }
        let mut words = self.fields.words_ahead()?;
        Ok(words.next().and_then(number::parse_integer).is_some() && words.count() == 1)
    }

    fn wrong_designator(&mut self, start: Start) -> ReadError {
        let (quote, letter) =
            (self.fields.scanner.manner.quote, self.kind.arc_designator() as char);
        let cause = format!("wrong line designator; {quote}{letter}' expected");
        let (arc, node) = (self.kind.arc_layout(), self.kind.node_layout());
        self.fields.misfit(start, &cause, &format_args!("'{arc}', '{node}' or a comment"))
    }

    /// A line of no known kind is a fault among the arcs, and is ignored after them.
    /// Says whether to read on: another problem, or the program's own input, is not ours.
    pub(super) fn pass_foreign_line(&mut self, start: Start) -> Result<bool, ReadError> {
        let ends_problem =
            start == Start::Designator(b'p') || self.fields.scanner.manner.shared_stream;
        if self.arc_count < self.declared_arcs {
            if ends_problem || !self.has_all_arcs() {
                return Err(self.wrong_designator(start));
            }
            if self.foreign_among_arcs.is_none() {
                self.foreign_among_arcs = Some(self.wrong_designator(start));
            }
        }
        let scanner = &mut *self.fields.scanner;
        let last = self.kind.arc_noun().0;
        if ends_problem {
            scanner.warn(format_args!(
                "text after the last {last} is not part of this problem; the rest is not read"
            ));
            return Ok(false);
        }
        if !mem::replace(&mut self.warned.foreign_line, true) {
            scanner.warn(format_args!("unknown lines after the last {last} ignored"));
        }
        scanner.expects_line_end = false;
        scanner.skip_line(|_, _| Ok(())).map(|()| true)
    }
}
