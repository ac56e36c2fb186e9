//! `glpk-graph methods`: the names that `solve --methods` takes.

use crate::{Exit, Trouble, to_stdout};
use clap::Command;
use glpk_graph::Methods;

pub fn command() -> Command {
    Command::new("methods").about("List the methods of the fast engine").after_help(
        "Writes a line for each method: PROBLEM NAME, then what it is for. PROBLEM is min, max, asn\n\
         or edge as in a DIMACS file, or match for a largest matching. 'solve --methods' takes the\n\
         names, which may change between releases.",
    )
}

pub fn run() -> Result<Exit, Trouble> {
    let labels = Methods::all().map(|method| format!("{} {}", method.problem, method.name));
    let labels: Vec<_> = labels.collect();
    let width = labels.iter().map(String::len).max().unwrap_or_default();
    to_stdout(|out| {
        let mut lines = labels.iter().zip(Methods::all());
        lines.try_for_each(|(label, method)| writeln!(out, "{label:width$}  {}", method.purpose))
    })?;
    Ok(Exit::Success)
}
