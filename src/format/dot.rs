//! Writes a graph for Graphviz.

use super::output::Output;
use crate::base::graph::Graph;
use crate::base::number::Amount;
use std::borrow::Cow;
use std::io::{self, Write};

const ACCENT: &str = "\"#c0392b\"";

/// A picture of a graph, in Graphviz's DOT language.
///
/// ```
/// use glpk_graph::{Drawing, MaxFlow};
///
/// let mut problem = MaxFlow::new(2, 0, 1);
/// problem.add_arc(0, 1, 2.5);
/// let best = problem.solve()?;
///
/// let mut dot = Vec::new();
/// Drawing::new(problem.graph())
///     .names(["well", "town"])
///     .flows(&best.flows)
///     .capacities(&[2.5])
///     .cut(&best.source_side)
///     .write(&mut dot)?;
/// assert!(String::from_utf8(dot)?.contains("2.5/2.5"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Drawing<'a> {
    pub(crate) graph: &'a Graph,
    pub(crate) title: Option<&'a [u8]>,
    /// A vertex with no name, or an empty one, shows its number.
    pub(crate) names: Vec<&'a [u8]>,
    pub(crate) first_number: usize,
    pub(crate) flows: Option<&'a [f64]>,
    pub(crate) capacities: Option<&'a [f64]>,
    pub(crate) cut: &'a [usize],
    pub(crate) clique: Option<&'a [usize]>,
}

impl<'a> Drawing<'a> {
    /// The bare graph, its vertices showing their numbers.
    pub fn new(graph: &'a Graph) -> Self {
        let names = Vec::new();
        Drawing {
            graph,
            title: None,
            names,
            first_number: 0,
            flows: None,
            capacities: None,
            cut: &[],
            clique: None,
        }
    }

    /// Puts a heading above the picture. Any text is shown as it is.
    pub fn title(self, title: &'a str) -> Self {
        Drawing { title: Some(title.as_bytes()), ..self }
    }

    /// Names the vertices, in order. Any text is shown as it is.
    pub fn names(self, names: impl IntoIterator<Item = &'a str>) -> Self {
        Drawing { names: names.into_iter().map(str::as_bytes).collect(), ..self }
    }

    /// Labels each arc with its flow, and greys those that have none.
    pub fn flows(self, flows: &'a [f64]) -> Self {
        Drawing { flows: Some(flows), ..self }
    }

    /// Labels each arc with its capacity, after the flow if there is one.
    pub fn capacities(self, capacities: &'a [f64]) -> Self {
        Drawing { capacities: Some(capacities), ..self }
    }

    /// Marks these vertices and the arcs that leave them for others.
    pub fn cut(self, side: &'a [usize]) -> Self {
        Drawing { cut: side, ..self }
    }

    /// Marks these vertices and the edges among them, and draws no arrowheads.
    pub fn clique(self, members: &'a [usize]) -> Self {
        Drawing { clique: Some(members), ..self }
    }

    /// Writes the DOT text.
    ///
    /// # Panics
    /// If flows or capacities are fewer than the arcs, or a marked vertex does not exist.
    pub fn write(&self, mut file: impl Write) -> io::Result<()> {
        let mut out = Output::new(&mut file)?;
        self.write_to(&mut out)?;
        out.finish().map(drop)
    }

    pub(crate) fn write_to(&self, out: &mut Output<'_>) -> io::Result<()> {
        let in_cut = self.flags(self.cut)?;
        let in_clique = self.flags(self.clique.unwrap_or_default())?;
        out.line("digraph {")?;
        out.text("  graph [fontname=Helvetica, ");
        out.text(if self.clique.is_some() { "layout=neato, overlap=false" } else { "rankdir=LR" });
        if let Some(title) = self.title {
            quoted(out.text(", labelloc=t, label="), title);
        }
        out.line("];")?;
        out.line("  node [fontname=Helvetica, style=filled, fillcolor=white];")?;
        out.text("  edge [fontname=Helvetica, fontsize=11");
        out.line(if self.clique.is_some() { ", dir=none];" } else { "];" })?;
        for vertex in 0..self.graph.vertex_count() {
            self.write_vertex(vertex, in_cut[vertex] || in_clique[vertex], out)?;
        }
        for (arc, (tail, head)) in self.graph.arcs().enumerate() {
            let marked = (in_cut[tail] && !in_cut[head])
                || (in_clique[tail] && in_clique[head] && tail != head);
            out.text("  ")
                .integer(tail + self.first_number)
                .text(" -> ")
                .integer(head + self.first_number);
            self.write_arc_style(arc, marked, out)?;
        }
        out.line("}")
    }

    fn flags(&self, members: &[usize]) -> io::Result<Vec<bool>> {
        let flags = crate::base::memory::filled(self.graph.vertex_count(), false);
        let mut flags = flags.map_err(|_| io::ErrorKind::OutOfMemory)?;
        members.iter().for_each(|&vertex| flags[vertex] = true);
        Ok(flags)
    }

    fn write_vertex(&self, vertex: usize, marked: bool, out: &mut Output<'_>) -> io::Result<()> {
        out.text("  ").integer(vertex + self.first_number).text(" [label=");
        match self.names.get(vertex).filter(|name| !name.is_empty()) {
            Some(name) => quoted(out, name),
            None => _ = out.integer(vertex + self.first_number),
        }
        if marked {
            out.text(", fillcolor=\"#fadbd8\", color=").text(ACCENT);
        }
        out.line("];")
    }

    fn write_arc_style(&self, arc: usize, marked: bool, out: &mut Output<'_>) -> io::Result<()> {
        let flow = self.flows.map(|flows| flows[arc]);
        out.text(" [label=\"");
        if let Some(flow) = flow {
            out.text(Amount(flow).to_string()).text(if self.capacities.is_some() {
                "/"
            } else {
                ""
            });
        }
        match self.capacities.map(|capacities| capacities[arc]) {
            Some(capacity) if capacity >= f64::MAX => out.text("\u{221E}"),
            Some(capacity) => out.number(capacity),
            None => out,
        };
        out.text("\"");
        if marked {
            out.text(", penwidth=2.5, color=").text(ACCENT).text(", fontcolor=").text(ACCENT);
        } else if flow == Some(0.0) || self.clique.is_some() {
            out.text(", color=gray65, fontcolor=gray45");
        }
        out.line("];")
    }
}

/// Writes `text` so that Graphviz shows just that. Bytes that are not UTF-8 are taken as Latin-1.
fn quoted(out: &mut Output<'_>, text: &[u8]) {
    let latin1 = |_| Cow::Owned(text.iter().map(|&byte| char::from(byte)).collect());
    out.text("\"");
    for character in str::from_utf8(text).map_or_else(latin1, Cow::Borrowed).chars() {
        match character {
            '"' => out.text("\\\""),
            '\\' => out.text("\\\\"),
            '&' => out.text("&amp;"),
            '\n' => out.text("\\n"),
            _ if character.is_control() => out.text("\u{FFFD}"),
            _ => out.text(character.encode_utf8(&mut [0; 4])),
        };
    }
    out.text("\"");
}
