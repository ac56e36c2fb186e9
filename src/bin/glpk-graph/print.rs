//! An answer as a DIMACS solution, as JSON and as a picture. Nodes and arcs count from 1.

use crate::answer::{Answer, Kind};
use crate::number::Number;
use crate::request::Request;
use glpk_graph::Problem;
use std::fmt::Display;
use std::io::{self, Write};

pub struct Report<'a> {
    pub file: &'a str,
    pub kind: &'a Kind,
    pub problem: &'a Problem,
    pub answer: &'a Answer,
    pub request: &'a Request<'a>,
}

impl Report<'_> {
    fn cut(&self) -> Option<&Vec<usize>> {
        self.answer.cut.as_ref().filter(|_| self.request.cut)
    }

    fn duals(&self) -> Option<&Vec<f64>> {
        self.answer.duals.as_ref().filter(|_| self.request.duals)
    }

    /// The number, tail, head and flow of each arc that has flow.
    fn used_arcs(&self, flows: &[f64]) -> impl Iterator<Item = (usize, usize, usize, Number)> {
        let arcs = self.problem.graph().arcs().zip(flows).enumerate();
        arcs.filter(|(_, (_, flow))| **flow != 0.0)
            .map(|(arc, ((tail, head), &flow))| (arc + 1, tail + 1, head + 1, Number(flow)))
    }

    pub fn value(&self, out: &mut dyn Write) -> io::Result<()> {
        self.answer.value.map_or(Ok(()), |value| writeln!(out, "{value}"))
    }

    pub fn dimacs(&self, out: &mut dyn Write) -> io::Result<()> {
        let Answer { value, flows, members, .. } = self.answer;
        if let Some(value) = *value {
            writeln!(out, "s {value}")?;
        }
        for (_, tail, head, flow) in self.used_arcs(flows.as_deref().unwrap_or_default()) {
            writeln!(out, "f {tail} {head} {flow}")?;
        }
        for vertex in members.iter().chain(self.cut()).flatten() {
            writeln!(out, "v {}", vertex + 1)?;
        }
        for (vertex, &dual) in self.duals().into_iter().flatten().enumerate() {
            writeln!(out, "d {} {}", vertex + 1, Number(dual))?;
        }
        Ok(())
    }

    pub fn json(&self, out: &mut dyn Write) -> io::Result<()> {
        let Answer { value, flows, members, .. } = self.answer;
        let graph = self.problem.graph();
        write!(out, "{{\n  \"file\": {}", serde_json::to_string(self.file)?)?;
        field(out, "problem", &serde_json::to_string(self.kind.word)?)?;
        field(out, "nodes", &graph.vertex_count())?;
        field(out, "arcs", &graph.arc_count())?;
        field(out, "status", &serde_json::to_string(self.answer.status())?)?;
        if let Some(reason) = self.answer.reason() {
            field(out, "reason", &serde_json::to_string(&reason)?)?;
        }
        if let Some(value) = *value {
            field(out, "value", &value)?;
        }
        if let Some(left_over) = self.answer.left_over.filter(|_| self.request.partial) {
            field(out, "unused_supply", &Number(left_over.supply))?;
            field(out, "unmet_demand", &Number(left_over.demand))?;
        }
        if let Some(flows) = flows.as_ref().filter(|_| !self.request.value_only) {
            let objects = self.used_arcs(flows).map(|(arc, tail, head, flow)| {
                format!(r#"{{"arc": {arc}, "tail": {tail}, "head": {head}, "flow": {flow}}}"#)
            });
            list(out, "flows", objects)?;
        }
        let members = members.as_ref().filter(|_| !self.request.value_only);
        for (name, vertices) in [("members", members), ("cut", self.cut())] {
            if let Some(vertices) = vertices {
                list(out, name, vertices.iter().map(|vertex| vertex + 1))?;
            }
        }
        if let Some(duals) = self.duals() {
            list(out, "duals", duals.iter().copied().map(Number))?;
        }
        writeln!(out, "\n}}")
    }

    pub fn picture(&self, out: &mut dyn Write) -> io::Result<()> {
        let Answer { value, flows, members, cut, .. } = self.answer;
        let result = match *value {
            Some(value) => format!("{}: {value}", self.kind.objective),
            None => "No solution".into(),
        };
        let mut title = format!("{}\n{result} ({})", self.file, self.answer.status());
        if let Some(sentence) = self.answer.shortfall(self.problem).filter(|_| self.request.partial)
        {
            title = format!("{title}\n{sentence}");
        }
        let mut drawing =
            self.problem.drawing().title(&title).cut(cut.as_deref().unwrap_or_default());
        if let Some(flows) = flows {
            drawing = drawing.flows(flows);
        }
        if let Some(members) = members {
            drawing = drawing.clique(members);
        }
        drawing.write(out)
    }
}

/// Continues a JSON object.
fn field(out: &mut dyn Write, name: &str, value: &dyn Display) -> io::Result<()> {
    write!(out, ",\n  \"{name}\": {value}")
}

/// Continues a JSON object with an array, an item a line.
fn list(
    out: &mut dyn Write,
    name: &str,
    items: impl Iterator<Item = impl Display>,
) -> io::Result<()> {
    field(out, name, &"[")?;
    let (mut before, mut end) = ("", "]");
    for item in items {
        write!(out, "{before}\n    {item}")?;
        (before, end) = (",", "\n  ]");
    }
    out.write_all(end.as_bytes())
}
