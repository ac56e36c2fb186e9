//! The critical path method (Kelley and Walker, 1959), with jobs on the vertices.

use super::topological::topological_order;
use crate::base::graph::Adjacency;
use crate::base::memory;
use crate::results::error::{Error, Flaw, Place};
use crate::results::solutions::Schedule;

pub(crate) fn critical_path(successors: &Adjacency<u32>, times: &[f64]) -> Result<Schedule, Error> {
    if let Some(job) = times.iter().position(|time| !(0.0..=f64::MAX).contains(time)) {
        let flaw = if times[job] < 0.0 { Flaw::Negative } else { Flaw::NotFinite };
        return Err(Error::data(Place::Vertex(job), "time", times[job], flaw));
    }
    let order = topological_order(successors)?;
    if order.len() < times.len() {
        return Err(Error::Cyclic);
    }
    // No NaN can arise, so these are cheaper than `f64::max` and `min`.
    let max = |a: f64, b: f64| if b > a { b } else { a };
    let min = |a: f64, b: f64| if b < a { b } else { a };

    let mut earliest = memory::filled(times.len(), 0.0)?;
    let mut duration = 0.0;
    for job in order.iter().map(|&job| job as usize) {
        let finish = earliest[job] + times[job];
        duration = max(duration, finish);
        for &next in successors.of(job) {
            earliest[next as usize] = max(earliest[next as usize], finish);
        }
    }
    let mut latest = memory::filled(times.len(), 0.0)?;
    for job in order.iter().rev().map(|&job| job as usize) {
        let deadline =
            successors.of(job).iter().map(|&next| latest[next as usize]).fold(duration, min);
        latest[job] = max(earliest[job], deadline - times[job]);
    }
    Ok(Schedule { duration, earliest, latest })
}
