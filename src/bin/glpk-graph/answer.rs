//! The four kinds of problem, and their solutions in one shape.

use glpk_graph::{Error, Goal, Options, Problem};

/// What differs between the kinds of problem, for the command.
pub struct Kind {
    /// The word on the problem line.
    pub word: &'static str,
    pub name: &'static str,
    pub objective: &'static str,
    /// Which of `SPECIAL_OPTIONS` mean something here.
    pub options: &'static [&'static str],
}

/// The options that only some kinds of problem take.
pub const SPECIAL_OPTIONS: [&str; 4] = ["partial", "form", "duals", "cut"];

impl Kind {
    pub fn of(problem: &Problem, goal: Goal) -> Kind {
        let total = if goal == Goal::Minimize { "Minimum cost" } else { "Maximum cost" };
        let (word, name, objective, options): (_, _, _, &[_]) = match problem {
            Problem::MinCostFlow(_) => {
                ("min", "min-cost flow", "Minimum cost", &["partial", "duals", "cut"])
            }
            Problem::MaxFlow(_) => ("max", "maximum flow", "Maximum flow", &["cut"]),
            Problem::Assignment(_) => ("asn", "assignment", total, &SPECIAL_OPTIONS),
            Problem::MaxClique(_) => ("edge", "clique", "Clique weight", &[]),
            _ => unreachable!("the command knows each kind of its own release"),
        };
        Kind { word, name, objective, options }
    }
}

/// All that a solve gave. Vertices count from 0.
#[derive(Default)]
pub struct Answer {
    /// Why there is no optimum. A clique search that was stopped has a value all the same.
    pub failure: Option<Error>,
    pub value: Option<f64>,
    /// One for each arc; in an assignment, 1 on those chosen.
    pub flows: Option<Vec<f64>>,
    pub members: Option<Vec<usize>>,
    pub duals: Option<Vec<f64>>,
    /// The source side of a minimum cut, or the vertices that prove infeasibility.
    pub cut: Option<Vec<usize>>,
}

impl Answer {
    pub fn find(problem: &Problem, goal: Goal, options: Options<'_>) -> Answer {
        Answer::solve(problem, goal, options).unwrap_or_else(|error| {
            let cut = match &error {
                Error::Infeasible(proof) => Some(proof.vertices().to_vec()),
                _ => None,
            };
            Answer { failure: Some(error), cut, ..Answer::default() }
        })
    }

    fn solve(problem: &Problem, goal: Goal, options: Options<'_>) -> Result<Answer, Error> {
        let flow =
            |value, flows| Answer { value: Some(value), flows: Some(flows), ..Answer::default() };
        Ok(match problem {
            Problem::MinCostFlow(problem) => {
                let best = problem.solve_with(options)?;
                Answer { duals: Some(best.potentials), ..flow(best.cost, best.flows) }
            }
            Problem::MaxFlow(problem) => {
                let best = problem.solve_with(options)?;
                Answer { cut: Some(best.source_side), ..flow(best.value, best.flows) }
            }
            Problem::Assignment(problem) => {
                let best = problem.solve_with(goal, options)?;
                let mut flows = vec![0.0; problem.graph().arc_count()];
                best.arcs.iter().for_each(|&arc| flows[arc] = 1.0);
                Answer { duals: Some(best.duals), ..flow(best.cost, flows) }
            }
            Problem::MaxClique(problem) => {
                let best = problem.solve_with(options)?;
                let (value, members) = (Some(best.weight), Some(best.members));
                Answer { failure: best.interrupted, value, members, ..Answer::default() }
            }
            _ => unreachable!("the command knows each kind of its own release"),
        })
    }

    pub fn status(&self) -> &'static str {
        match self.failure {
            None => "optimal",
            Some(Error::Infeasible(_)) => "infeasible",
            Some(Error::Unbounded(_)) => "unbounded",
            Some(Error::TimeLimit | Error::Stopped) => "stopped",
            Some(_) => "failed",
        }
    }

    /// Why there is no optimum, in the file's numbering.
    pub fn reason(&self) -> Option<String> {
        self.failure.as_ref().map(|error| match error {
            Error::Stopped => "the search was interrupted".into(),
            _ if error.partial_may_help() => {
                error.describe(1) + "; --partial allows a partial solution"
            }
            _ => error.describe(1),
        })
    }
}
