//! How a caller steers a solve.

use crate::control::{Control, Engine, Observer};
use crate::problem::narrowed::Worth;
use std::cell::RefCell;
use std::fmt;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// How far a solve has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the solve began.
    pub elapsed: Duration,
    /// The weight of the best clique so far; `None` for other problems.
    pub best: Option<f64>,
}

type Callback<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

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

    /// Runs `solve` under these options. It may put in the cell the worth of the
    /// integer weights that its engine reports.
    pub(crate) fn run<T>(self, solve: impl FnOnce(&mut Control<'_>, &RefCell<Worth>) -> T) -> T {
        let worth = &RefCell::default();
        if self.time_limit.is_none() && self.progress.is_none() {
            return solve(&mut Control::new(self.engine), worth);
        }
        let mut observer = self.progress.map(|callback| {
            move |elapsed, best: Option<i128>| {
                callback(Progress { elapsed, best: best.map(|best| worth.borrow().of(best)) })
            }
        });
        let observer = observer.as_mut().map(|observer| observer as Observer<'_>);
        let start = self.start.unwrap_or_else(Instant::now);
        solve(&mut Control::watched(self.engine, start, self.time_limit, observer), worth)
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
