//! How a caller steers a solve.

use super::methods::Methods;
use crate::base::control::{Callback, Control, Progress};
use crate::base::engine::Engine;
use crate::base::record::Record;
use std::fmt;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// The part of the [`Options`] that borrows nothing, and so can be kept, cloned and sent to a thread.
///
/// ```
/// use glpk_graph::{MaxFlow, Settings};
/// use std::time::Duration;
///
/// let mut settings = Settings::default();
/// settings.time_limit = Some(Duration::from_secs(60));
///
/// let mut problem = MaxFlow::new(2, 0, 1);
/// problem.add_arc(0, 1, 7.0);
/// let worker = std::thread::spawn(move || problem.solve_with(settings.options()));
/// assert_eq!(worker.join().unwrap()?.value, 7.0);
/// # Ok::<(), glpk_graph::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// As [`Options::engine`] sets it.
    pub engine: Engine,
    /// As [`Options::time_limit`] sets it. Each solve has the whole time.
    pub time_limit: Option<Duration>,
    /// As [`Options::partial`] sets it.
    pub partial: bool,
    /// As [`Options::methods`] sets them.
    pub methods: Methods,
}

impl Settings {
    /// The options for one solve, to which a progress callback or a record can be added.
    pub fn options<'a>(&self) -> Options<'a> {
        Options { settings: self.clone(), ..Options::default() }
    }
}

/// The choice of engine, a time limit, a progress callback, and whether a partial solution will do.
/// A solve uses them up; [`Settings`] can be kept.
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
    pub(crate) settings: Settings,
    progress: Option<Callback<'a>>,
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
    pub fn engine(mut self, engine: Engine) -> Self {
        self.settings.engine = engine;
        self
    }

    /// Ends the solve after this much wall-clock time.
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.settings.time_limit = Some(limit);
        self
    }

    /// Calls `callback` at the start and then about every 20 ms. `Break` ends the solve.
    pub fn progress(self, callback: &'a mut dyn FnMut(Progress) -> ControlFlow<()>) -> Self {
        Options { progress: Some(callback), ..self }
    }

    /// If on, unmet supply or demand is no failure. A min-cost flow is then the cheapest of those
    /// that ship the most, and an assignment the best of the matchings of largest size.
    pub fn partial(mut self, on: bool) -> Self {
        self.settings.partial = on;
        self
    }

    /// Changes the plan of the fast engine.
    pub fn methods(mut self, methods: Methods) -> Self {
        self.settings.methods = methods;
        self
    }

    /// Adds to `record` what the solve measures, plans and runs.
    pub fn record(self, record: &'a mut Record) -> Self {
        Options { record: Some(record), ..self }
    }

    /// Runs `solve` under these options.
    pub(crate) fn run<T>(self, solve: impl FnOnce(&mut Control<'a>) -> T) -> T {
        let Settings { engine, time_limit, methods, .. } = self.settings;
        let control = if time_limit.is_none() && self.progress.is_none() {
            Control::new(engine)
        } else {
            let start = self.start.unwrap_or_else(Instant::now);
            Control::watched(engine, start, time_limit, self.progress)
        };
        let mut control = control.steered(methods.steering);
        control.record = self.record;
        solve(&mut control)
    }
}

impl fmt::Debug for Options<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Options").field("settings", &self.settings).finish_non_exhaustive()
    }
}
