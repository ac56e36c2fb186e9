//! What a solve carries along: its engine, its count of steps, and the limits that may end it.

use super::engine::Engine;
use super::memory::OutOfMemory;
use super::record::Record;
use super::steering::Steering;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// Why a method ended without an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    OutOfMemory,
    TimeLimit,
    Stopped,
    /// Never leaves the `Control::within_budget` that set the budget.
    BudgetSpent,
}

impl From<OutOfMemory> for Halt {
    fn from(_: OutOfMemory) -> Self {
        Halt::OutOfMemory
    }
}

/// How far a solve has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// The time since the solve began.
    pub elapsed: Duration,
    /// The weight of the best clique so far; `None` for other problems.
    pub best: Option<f64>,
}

pub(crate) type Callback<'a> = &'a mut dyn FnMut(Progress) -> ControlFlow<()>;

/// Steps between looks at the clock: a few milliseconds even if each misses the cache.
const STEPS_PER_LOOK: u64 = 1 << 15;
const REPORT_EVERY: Duration = Duration::from_millis(20);

/// The state of one solve that is not the algorithm's own.
pub(crate) struct Control<'a> {
    pub(super) engine: Engine,
    pub(super) steering: Steering,
    pub record: Option<&'a mut Record>,
    steps: u64,
    next_look: u64,
    budget_end: u64,
    watch: Option<Watch<'a>>,
    /// The weight of the best clique so far, for the progress callback.
    pub best: Option<i128>,
    /// Called by the classic clique engine with each finished position and the best weight.
    pub on_level: Option<&'a mut dyn FnMut(usize, i128)>,
}

struct Watch<'a> {
    start: Instant,
    limit: Option<Duration>,
    callback: Option<Callback<'a>>,
    next_report: Duration,
    /// What an integer clique weight stands for.
    real_weight: Box<dyn Fn(i128) -> f64>,
}

impl<'a> Control<'a> {
    /// A solve that follows the usual plan to its end.
    pub fn new(engine: Engine) -> Self {
        Control {
            engine,
            steering: Steering::default(),
            record: None,
            steps: 0,
            next_look: u64::MAX,
            budget_end: u64::MAX,
            watch: None,
            best: None,
            on_level: None,
        }
    }

    /// A solve that began at `start`, and that a time limit or a callback may end.
    pub fn watched(
        engine: Engine,
        start: Instant,
        limit: Option<Duration>,
        callback: Option<Callback<'a>>,
    ) -> Self {
        let real_weight = Box::new(|weight: i128| weight as f64);
        let watch = Watch { start, limit, callback, next_report: Duration::ZERO, real_weight };
        Control { next_look: 0, watch: Some(watch), ..Control::new(engine) }
    }

    pub fn steered(self, steering: Steering) -> Self {
        Control { steering, ..self }
    }

    /// Says how the progress callback is to see the weight `best`.
    pub fn report_weights_as(&mut self, real_weight: impl Fn(i128) -> f64 + 'static) {
        if let Some(watch) = &mut self.watch {
            watch.real_weight = Box::new(real_weight);
        }
    }

    /// Counts `steps` of work, each about one look at an arc, and says whether to go on.
    #[inline]
    pub fn go_on(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps as u64;
        if self.steps < self.next_look { Ok(()) } else { self.look() }
    }

    /// All steps that this solve has counted.
    pub fn steps(&self) -> u64 {
        self.steps
    }

    #[cold]
    fn look(&mut self) -> Result<(), Halt> {
        if let Some(watch) = &mut self.watch {
            watch.check(self.best)?;
        }
        if self.steps >= self.budget_end {
            return Err(Halt::BudgetSpent);
        }
        self.next_look = self.budget_end.min(self.steps + STEPS_PER_LOOK);
        Ok(())
    }

    /// Runs `attempt`, giving `None` if it takes more than `steps`. Budgets nest.
    pub fn within_budget<T>(
        &mut self,
        steps: u64,
        attempt: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<Option<T>, Halt> {
        let outer_end = self.budget_end;
        self.budget_end = outer_end.min(self.steps.saturating_add(steps));
        self.next_look = self.next_look.min(self.budget_end);
        let outcome = attempt(self);
        self.budget_end = outer_end;
        match outcome {
            Err(Halt::BudgetSpent) if self.steps < outer_end => Ok(None),
            outcome => outcome.map(Some),
        }
    }
}

impl Watch<'_> {
    fn check(&mut self, best: Option<i128>) -> Result<(), Halt> {
        let elapsed = self.start.elapsed();
        if self.limit.is_some_and(|limit| elapsed >= limit) {
            return Err(Halt::TimeLimit);
        }
        if let Some(callback) = &mut self.callback
            && elapsed >= self.next_report
        {
            self.next_report = elapsed + REPORT_EVERY;
            if callback(Progress { elapsed, best: best.map(&self.real_weight) }).is_break() {
                return Err(Halt::Stopped);
            }
        }
        Ok(())
    }
}
