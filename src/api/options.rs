//! How a caller steers a solve.

use super::methods::Methods;
use crate::base::control::{Callback, Control, Progress};
use crate::base::engine::Engine;
use crate::base::record::Record;
use std::fmt;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// The choice of engine, a time limit, a progress callback, and whether a partial solution will do.
///
/// ```
/// use glpk_graph::{Error, MaxFlow, Options};
/// use std::ops::ControlFlow;
/// use std::time::Duration;
///
/// let mut problem = MaxFlow::new(2, 0, 1);
/// problem.add_arc(0, 1, 7.0);
/// let patient = Options::new().time_limit(Duration::from_secs(60));
/// assert_eq!(problem.solve_with(patient)?.value, 7.0);
///
/// let mut give_up = |_| ControlFlow::Break(());
/// assert_eq!(problem.solve_with(Options::new().progress(&mut give_up)), Err(Error::Stopped));
/// # Ok::<(), Error>(())
/// ```
#[derive(Default)]
pub struct Options<'a> {
    pub(crate) engine: Engine,
    time_limit: Option<Duration>,
    progress: Option<Callback<'a>>,
    pub(crate) partial: bool,
    methods: Methods,
    record: Option<&'a mut Record>,
    /// When the clock started, if before the solve.
    pub(crate) start: Option<Instant>,
}

impl<'a> Options<'a> {
    /// `Engine::Auto`, no time limit, no callback and no partial solutions.
    pub fn new() -> Self {
        Options::default()
    }

    /// Chooses the engine.
    pub fn engine(self, engine: Engine) -> Self {
        Options { engine, ..self }
    }

    /// Ends the solve after this much wall-clock time.
    pub fn time_limit(self, limit: Duration) -> Self {
        Options { time_limit: Some(limit), ..self }
    }

    /// Calls `callback` at the start and then about every 20 ms. `Break` ends the solve.
    pub fn progress(self, callback: &'a mut dyn FnMut(Progress) -> ControlFlow<()>) -> Self {
        Options { progress: Some(callback), ..self }
    }

    /// If on, unmet supply or demand is no failure. A min-cost flow is then the cheapest of those
    /// that ship the most, and an assignment the best of the matchings of largest size.
    pub fn partial(self, on: bool) -> Self {
        Options { partial: on, ..self }
    }

    /// Changes the plan of the fast engine.
    pub fn methods(self, methods: Methods) -> Self {
        Options { methods, ..self }
    }

    /// Adds to `record` what the solve measures, plans and runs.
    pub fn record(self, record: &'a mut Record) -> Self {
        Options { record: Some(record), ..self }
    }

    /// Runs `solve` under these options.
    pub(crate) fn run<T>(self, solve: impl FnOnce(&mut Control<'a>) -> T) -> T {
        let control = if self.time_limit.is_none() && self.progress.is_none() {
            Control::new(self.engine)
        } else {
            let start = self.start.unwrap_or_else(Instant::now);
            Control::watched(self.engine, start, self.time_limit, self.progress)
        };
        let mut control = control.steered(self.methods.steering);
        control.record = self.record;
        solve(&mut control)
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = out.debug_struct("Options");
        fields
            .field("engine", &self.engine)
            .field("time_limit", &self.time_limit)
            .field("partial", &self.partial)
            .finish_non_exhaustive()
    }
}
