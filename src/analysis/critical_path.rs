//! The critical path method (Kelley and Walker, 1959), with jobs on the vertices.

use super::topological;
use crate::error::{Flaw, Place};
use crate::{Error, Graph, memory};

/// When the jobs of a project can start. A job is critical if its two times are equal.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Schedule {
    /// The least time in which all jobs can be done.
    pub duration: f64,
    /// The earliest start of each job.
    pub earliest: Vec<f64>,
    /// The latest start of each job that does not delay the project.
    pub latest: Vec<f64>,
}

impl Graph {
    /// Schedules jobs that take `times`, where an arc's tail must end before its head starts.
    ///
    /// # Panics
    /// If there is not one time for each vertex.
    pub fn critical_path(&self, times: &[f64]) -> Result<Schedule, Error> {
        assert_eq!(times.len(), self.vertex_count, "one time for each vertex");
        if let Some(job) = times.iter().position(|time| !(0.0..=f64::MAX).contains(time)) {
            let flaw = if times[job] < 0.0 { Flaw::Negative } else { Flaw::NotFinite };
            return Err(Error::data(Place::Vertex(job), "time", times[job], flaw));
        }
        let successors = self.successors()?;
        let order = topological::order(&successors)?;
        if order.len() < self.vertex_count {
            return Err(Error::Cyclic);
        }
        // No NaN can arise, so these are cheaper than `f64::max` and `min`.
        let max = |a: f64, b: f64| if b > a { b } else { a };
        let min = |a: f64, b: f64| if b < a { b } else { a };

        let mut earliest = memory::filled(self.vertex_count, 0.0)?;
        let mut duration = 0.0;
        for job in order.iter().map(|&job| job as usize) {
            let finish = earliest[job] + times[job];
            duration = max(duration, finish);
            for &next in successors.of(job) {
                earliest[next as usize] = max(earliest[next as usize], finish);
            }
        }
        let mut latest = memory::filled(self.vertex_count, 0.0)?;
        for job in order.iter().rev().map(|&job| job as usize) {
            let deadline =
                successors.of(job).iter().map(|&next| latest[next as usize]).fold(duration, min);
            latest[job] = max(earliest[job], deadline - times[job]);
        }
        Ok(Schedule { duration, earliest, latest })
    }
}
