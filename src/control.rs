//! Which engine runs, and the one place where its loops ask "go on?".

use crate::memory::OutOfMemory;
use std::ops::ControlFlow;
use std::time::{Duration, Instant};

/// Which method solves a problem. All give the same objective value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// `Classic` up to 1,000 arcs (cliques: 64 vertices) and a budget of steps, else `Fast`.
    #[default]
    Auto,
    /// The method of GLPK's manual, which picks the optimum that GLPK picks.
    Classic,
    /// The fastest method. It picks any optimum, but the same on every run and CPU.
    Fast,
}

/// The measure by which `Engine::Auto` chooses.
#[derive(Clone, Copy)]
pub(crate) enum Size {
    Arcs(usize),
    CliqueVertices(usize),
}

impl Engine {
    pub(crate) fn starts_classic(self, size: Size) -> bool {
        match (self, size) {
            (Engine::Auto, Size::Arcs(count)) => count <= 1000,
            (Engine::Auto, Size::CliqueVertices(count)) => count <= 64,
            _ => self == Engine::Classic,
        }
    }
}

/// Why an engine ended without an answer.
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

/// Steps that the classic engine may take under `Engine::Auto`: some 50 ms.
const CLASSIC_BUDGET: u64 = 20_000_000;
/// Steps between looks at the clock: a few milliseconds even if each misses the cache.
const STEPS_PER_LOOK: u64 = 1 << 15;
const REPORT_EVERY: Duration = Duration::from_millis(20);

/// Takes the time spent and the best clique weight so far.
pub(crate) type Observer<'a> = &'a mut dyn FnMut(Duration, Option<i128>) -> ControlFlow<()>;

/// The state of one solve that is not the algorithm's own.
pub(crate) struct Control<'a> {
    engine: Engine,
    steps: u64,
    next_look: u64,
    budget_end: u64,
    watch: Option<Watch<'a>>,
    /// The weight of the best clique so far, for the observer.
    pub best: Option<i128>,
    /// Called by the classic clique engine with each finished position and the best weight.
    pub on_level: Option<&'a mut dyn FnMut(usize, i128)>,
}

struct Watch<'a> {
    start: Instant,
    limit: Option<Duration>,
    observer: Option<Observer<'a>>,
    next_report: Duration,
}

impl<'a> Control<'a> {
    /// A solve that runs to its end.
    pub fn new(engine: Engine) -> Self {
        let (next_look, budget_end) = (u64::MAX, u64::MAX);
        Control { engine, steps: 0, next_look, budget_end, watch: None, best: None, on_level: None }
    }

    /// A solve that began at `start`, and that a time limit or an observer may end.
    pub fn watched(
        engine: Engine,
        start: Instant,
        limit: Option<Duration>,
        observer: Option<Observer<'a>>,
    ) -> Self {
        let watch = Some(Watch { start, limit, observer, next_report: Duration::ZERO });
        Control { next_look: 0, watch, ..Control::new(engine) }
    }

    /// Counts `steps` of work, each about one look at an arc, and says whether to go on.
    #[inline]
    pub fn go_on(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps as u64;
        if self.steps < self.next_look { Ok(()) } else { self.look() }
    }

    #[cfg(test)]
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

    pub fn starts_classic(&self, size: Size) -> bool {
        self.engine.starts_classic(size)
    }

    /// Runs the engine that was asked for, or that suits a problem of this size.
    pub fn run_engine<T>(
        &mut self,
        size: Size,
        classic: impl FnOnce(&mut Self) -> Result<T, Halt>,
        fast: impl FnOnce(&mut Self) -> Result<T, Halt>,
    ) -> Result<T, Halt> {
        if self.engine == Engine::Classic {
            return classic(self);
        }
        if self.engine.starts_classic(size)
            && let Some(answer) = self.within_budget(CLASSIC_BUDGET, classic)?
        {
            return Ok(answer);
        }
        fast(self)
    }
}

impl Watch<'_> {
    fn check(&mut self, best: Option<i128>) -> Result<(), Halt> {
        let elapsed = self.start.elapsed();
        if self.limit.is_some_and(|limit| elapsed >= limit) {
            return Err(Halt::TimeLimit);
        }
        if let Some(observer) = &mut self.observer
            && elapsed >= self.next_report
        {
            self.next_report = elapsed + REPORT_EVERY;
            if observer(elapsed, best).is_break() {
                return Err(Halt::Stopped);
            }
        }
        Ok(())
    }
}
