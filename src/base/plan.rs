//! A plan is a list of methods with their budgets. This is the one runner for all of them.
//!
//! Each solver measures its problem, and its `plan.rs` turns those features into a `Plan`. `run`
//! tries the methods in turn until one solves the problem, and keeps the record.

use super::control::{Control, Halt};
use super::engine::{CLASSIC_BUDGET, Engine, Size};
use super::record::Event;
use std::fmt::{self, Debug};
use std::time::{Duration, Instant};

/// The budget of a method that may take as many steps as it needs.
pub(crate) const UNLIMITED: u64 = u64::MAX;

/// The methods of one problem's fast engine.
pub(crate) trait Method: Copy + PartialEq + 'static {
    /// The problem's word, as on a DIMACS problem line.
    const PROBLEM: &'static str;
    /// The name of the classic engine's method.
    const CLASSIC: &'static str;
    /// Each method with its name and what it is for.
    const ALL: &'static [(Self, &'static str, &'static str)];
    /// Those that solve any problem if their budget is `UNLIMITED`.
    const GENERAL: &'static [Self];

    fn name(self) -> &'static str {
        Self::ALL.iter().find(|(method, ..)| *method == self).expect("all are listed").1
    }

    fn catalogue() -> impl Iterator<Item = MethodInfo> {
        let problem = Self::PROBLEM;
        Self::ALL.iter().map(move |&(_, name, purpose)| MethodInfo { problem, name, purpose })
    }

    /// Whether the classic engine has the first turn. Whoever names a method wants to see it run,
    /// so for its problem `Engine::Auto` then means the fast engine.
    fn starts_classic(size: Size, control: &Control) -> bool {
        let is_any_forced = || Self::ALL.iter().any(|(method, ..)| method.is_forced(control));
        control.engine.starts_classic(size) && (control.engine != Engine::Auto || !is_any_forced())
    }

    /// Whether the user asks to run it first.
    fn is_forced(self, control: &Control) -> bool {
        control.steering.first.iter().any(|&name| name == self.name())
    }

    /// Whether the user asks to do without it. What only it needs is then not measured either.
    fn is_left_out(self, control: &Control) -> bool {
        control.steering.left_out.iter().any(|&name| name == self.name())
    }
}

/// A method of the fast engine. Names and methods may change between releases.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct MethodInfo {
    /// `min`, `max`, `asn` or `edge` as in a DIMACS file, or `match` for a largest matching.
    pub problem: &'static str,
    /// The name by which [`Methods`](crate::Methods) knows it.
    pub name: &'static str,
    /// What it is, and where it wins.
    pub purpose: &'static str,
}

/// Methods to try in turn, each with its budget of steps.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Plan<M>(Vec<(M, u64)>);

impl<M: Method> Plan<M> {
    pub fn new() -> Self {
        Plan(Vec::new())
    }

    pub fn then(mut self, method: M, budget: u64) -> Self {
        self.0.push((method, budget));
        self
    }

    pub fn then_if(self, condition: bool, method: M, budget: u64) -> Self {
        if condition { self.then(method, budget) } else { self }
    }

    /// The plan with the user's changes. It ends in a general method without a budget, which is
    /// one that the user left out only if there is no other.
    fn steered(mut self, control: &Control) -> Self {
        self.0.retain(|(method, _)| !method.is_left_out(control) && !method.is_forced(control));
        let named = |&name: &&str| M::ALL.iter().find(|method| method.1 == name);
        let forced = control.steering.first.iter().filter_map(named);
        self.0.splice(..0, forced.map(|&(method, ..)| (method, UNLIMITED)));
        let is_sure =
            |&(method, budget): &(M, u64)| budget == UNLIMITED && M::GENERAL.contains(&method);
        if let Some(sure) = self.0.iter().position(is_sure) {
            self.0.truncate(sure + 1);
            return self;
        }
        let general = M::GENERAL.iter().find(|method| !method.is_left_out(control));
        self.then(*general.unwrap_or(&M::GENERAL[0]), UNLIMITED)
    }
}

impl<M: Method> fmt::Display for Plan<M> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (place, &(method, budget)) in self.0.iter().enumerate() {
            write!(out, "{}{}", if place > 0 { ", " } else { "" }, method.name())?;
            if budget != UNLIMITED {
                write!(out, " (for {budget} steps)")?;
            }
        }
        Ok(())
    }
}

/// How a method's turn ends.
pub(crate) enum Turn<T> {
    /// With the answer, which may be that there is no solution.
    Solved(T),
    /// It did its part or spent its budget. The next method may go on from what it reached.
    HandedOver,
    /// The problem is not of its kind.
    Declined,
}

impl<T> Turn<T> {
    /// From the result of `Control::within_budget`.
    pub fn within_budget(answer: Option<T>) -> Self {
        answer.map_or(Turn::HandedOver, Turn::Solved)
    }
}

/// Calls `take_turn` with each method and its budget, until one solves the problem. `features`
/// is a struct of those from which the plan was made.
pub(crate) fn run<M: Method, T>(
    features: &dyn Debug,
    plan: Plan<M>,
    control: &mut Control,
    mut take_turn: impl FnMut(M, u64, &mut Control) -> Result<Turn<T>, Halt>,
) -> Result<T, Halt> {
    for (method, budget) in adopt(features, plan, control).0 {
        let turn = recorded(method, control, |control| take_turn(method, budget, control))?;
        if let Turn::Solved(answer) = turn {
            return Ok(answer);
        }
    }
    unreachable!("a general method without a budget solves any problem")
}

/// Steers the plan, and records it with its features.
pub(crate) fn adopt<M: Method>(
    features: &dyn Debug,
    plan: Plan<M>,
    control: &mut Control,
) -> Plan<M> {
    let plan = plan.steered(control);
    if let Some(record) = &mut control.record {
        record.add(M::PROBLEM, Event::Features(describe(features)));
        record.add(M::PROBLEM, Event::Plan(plan.to_string()));
    }
    plan
}

/// Runs the engine that was asked for, or that suits a problem of this size.
pub(crate) fn run_engine<M: Method, T>(
    size: Size,
    control: &mut Control,
    classic: impl FnOnce(&mut Control) -> Result<T, Halt>,
    fast: impl FnOnce(&mut Control) -> Result<T, Halt>,
) -> Result<T, Halt> {
    if M::starts_classic(size, control) {
        let budget = if control.engine == Engine::Classic { UNLIMITED } else { CLASSIC_BUDGET };
        let turn = record_turn(M::PROBLEM, M::CLASSIC, control, |control| {
            control.within_budget(budget, classic).map(Turn::within_budget)
        })?;
        if let Turn::Solved(answer) = turn {
            return Ok(answer);
        }
    }
    fast(control)
}

/// The fields of a struct as "name value", without those that were not measured.
fn describe(features: &dyn Debug) -> String {
    let text = format!("{features:?}");
    // What stands before an opening brace is the name of a struct, not a field.
    let fields = text.split(", ").filter_map(|field| field.rsplit("{ ").next()?.split_once(": "));
    let known = fields.filter_map(|(name, value)| {
        let value = value.trim_start_matches("Some(").trim_end_matches([')', '}', ' ']);
        (value != "None").then(|| format!("{name} {value}"))
    });
    known.collect::<Vec<_>>().join(", ")
}

/// Runs one turn of a method and records it. A method uses this to call on another.
pub(crate) fn recorded<M: Method, T, E>(
    method: M,
    control: &mut Control,
    turn: impl FnOnce(&mut Control) -> Result<Turn<T>, E>,
) -> Result<Turn<T>, E> {
    record_turn(M::PROBLEM, method.name(), control, turn)
}

fn record_turn<T, E>(
    problem: &'static str,
    method: &'static str,
    control: &mut Control,
    turn: impl FnOnce(&mut Control) -> Result<Turn<T>, E>,
) -> Result<Turn<T>, E> {
    let steps_before = control.steps();
    // The entry is made now, so that it stands before those of any methods within this one.
    let begun = control.record.as_mut().map(|record| {
        record.add(problem, Event::Run { method, outcome: "", steps: 0, time: Duration::ZERO });
        record.depth += 1;
        (record.entries.len() - 1, Instant::now())
    });
    let result = turn(control);
    let steps = control.steps() - steps_before;
    if let Some((record, (place, start))) = control.record.as_mut().zip(begun) {
        let outcome = match result {
            Ok(Turn::Solved(_)) => "solved",
            Ok(Turn::HandedOver) => "handed over",
            Ok(Turn::Declined) => "does not apply",
            Err(_) => "stopped",
        };
        record.entries[place].event = Event::Run { method, outcome, steps, time: start.elapsed() };
        record.depth -= 1;
    }
    result
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::record::Record;
    use crate::base::steering::Steering;

    impl Method for char {
        const PROBLEM: &'static str = "toy";
        const CLASSIC: &'static str = "old";
        const ALL: &'static [(char, &'static str, &'static str)] =
            &[('s', "s", "special"), ('t', "t", "special"), ('a', "a", ""), ('b', "b", "")];
        const GENERAL: &'static [char] = &['a', 'b'];
    }

    fn usual() -> Plan<char> {
        Plan::new().then('s', 5).then('a', 10).then('b', UNLIMITED)
    }

    #[test]
    fn any_steering_leaves_a_plan_that_ends() {
        for (first, left_out, expected) in [
            (vec![], vec![], "s (for 5 steps), a (for 10 steps), b"),
            (vec!["t", "other", "s"], vec![], "t, s, a (for 10 steps), b"),
            (vec!["a"], vec![], "a"),
            (vec![], vec!["s", "a"], "b"),
            (vec![], vec!["b"], "s (for 5 steps), a (for 10 steps), a"),
            (vec![], vec!["a", "b", "s"], "a"),
        ] {
            let control = Control::new(Engine::Fast).steered(Steering { first, left_out });
            assert_eq!(usual().steered(&control).to_string(), expected);
        }
    }

    #[test]
    fn the_record_has_the_features_the_plan_and_each_turn() {
        let (mut record, mut control) = (Record::default(), Control::new(Engine::Fast));
        control.record = Some(&mut record);
        #[derive(Debug)]
        #[expect(dead_code, reason = "only `Debug` reads the fields")]
        struct Features {
            length: Option<u8>,
            inner: Option<Steering>,
            arcs: Option<u8>,
        }
        let features = Features { length: None, inner: Some(Steering::default()), arcs: Some(3) };
        let answer = run(&features, usual(), &mut control, |method, budget, control| {
            control.go_on(budget as usize)?;
            match method {
                's' => Ok(Turn::Declined),
                _ => recorded('t', control, |_| Ok(Turn::Solved(7))),
            }
        });
        assert_eq!(answer, Ok(7));
        let text = record.to_string();
        let lines = text.lines().map(|line| line.split(" steps, 0.").next().unwrap());
        let expected = [
            "toy: features: first [], left_out [], arcs 3",
            "toy: plan: s (for 5 steps), a (for 10 steps), b",
            "toy: s: does not apply, 5",
            "toy: a: solved, 10",
            "  toy: t: solved, 0",
        ];
        assert_eq!(Vec::from_iter(lines), expected);
    }
}
