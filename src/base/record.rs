//! What a solve measured, planned and ran.

use std::fmt;
use std::time::Duration;

/// The course of a solve. It displays as a line for the features of the problem, one for the plan,
/// and one for each method that ran, with its steps, time and outcome. The text is for people,
/// and may change between releases.
///
/// ```
/// use glpk_graph::{MaxFlow, Options, Record};
///
/// let mut problem = MaxFlow::new(2, 0, 1);
/// problem.add_arc(0, 1, 7.0);
/// let mut record = Record::default();
/// problem.solve_with(Options::new().record(&mut record))?;
/// assert!(record.to_string().starts_with("max: augmenting-paths: solved"));
/// # Ok::<(), glpk_graph::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Record {
    pub(super) entries: Vec<Entry>,
    /// How many methods are running now, each within the last.
    pub(super) depth: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub depth: usize,
    pub problem: &'static str,
    pub event: Event,
}

#[derive(Clone, Debug)]
pub(super) enum Event {
    Features(String),
    Plan(String),
    Run { method: &'static str, outcome: &'static str, steps: u64, time: Duration },
}

impl Record {
    pub(super) fn add(&mut self, problem: &'static str, event: Event) {
        self.entries.push(Entry { depth: self.depth, problem, event });
    }

    /// The names of the methods that ran, in the order in which they began.
    #[cfg(test)]
    pub(crate) fn methods(&self) -> impl Iterator<Item = &'static str> {
        self.entries.iter().filter_map(|entry| match entry.event {
            Event::Run { method, .. } => Some(method),
            _ => None,
        })
    }
}

impl fmt::Display for Record {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for Entry { depth, problem, event } in &self.entries {
            write!(out, "{:indent$}{problem}: ", "", indent = 2 * depth)?;
            match event {
                Event::Features(features) => writeln!(out, "features: {features}")?,
                Event::Plan(plan) => writeln!(out, "plan: {plan}")?,
                Event::Run { method, outcome, steps, time } => {
                    let seconds = time.as_secs_f64();
                    writeln!(out, "{method}: {outcome}, {steps} steps, {seconds:.3} s")?;
                }
            }
        }
        Ok(())
    }
}
