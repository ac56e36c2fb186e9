//! What the reader knows of a file so far. The other files here add its steps.

use crate::format::dimacs::fields::Fields;
use crate::format::dimacs::kind::Kind;
use crate::format::dimacs::roles::Roles;
use crate::format::dimacs::types::TypeFields;
use crate::format::error::ReadError;

/// What the `v` lines of a graph are.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum VLines {
    Unseen,
    Weights,
    /// After a `d` line. They, and the parameters on `x` lines, only tell how the graph was made.
    Coordinates,
}

/// The warnings that are given once.
#[derive(Default)]
pub(super) struct Warned {
    pub late_node: bool,
    pub third_field: bool,
    pub foreign_line: bool,
}

pub(super) struct Reader<'s, 'a, Sink> {
    pub kind: Kind,
    pub fields: Fields<'s, 'a>,
    pub sink: &'s mut Sink,
    pub vertex_count: usize,
    pub declared_arcs: usize,
    pub problem_line: u64,
    pub arc_count: usize,
    pub roles: Roles,
    pub types: TypeFields,
    pub terminals: [Option<usize>; 2],
    /// The first line after the problem line that is not an `n` line.
    pub end_of_nodes: Option<u64>,
    pub announced_sides: bool,
    pub v_lines: VLines,
    pub warned: Warned,
    /// A foreign line halfway through the declared edges: a fault if more edges follow.
    pub foreign_among_arcs: Option<ReadError>,
}
