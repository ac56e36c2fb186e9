//! The four kinds of problem, and their solutions in one shape.

use crate::number::{Number, Objective};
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

/// What a solution does not ship. In an assignment, each left vertex is a supply of 1 and each
/// right vertex a demand of 1.
#[derive(Clone, Copy)]
pub struct LeftOver {
    pub supply: f64,
    pub demand: f64,
}

/// All that a solve gave. Vertices count from 0.
#[derive(Default)]
pub struct Answer {
    /// Why there is no optimum. A clique search that was stopped has a value all the same.
    pub failure: Option<Error>,
    pub value: Option<Objective>,
    pub left_over: Option<LeftOver>,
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
        let flow = |rounded, exact, flows| Answer {
            value: Some(Objective { rounded, exact }),
            flows: Some(flows),
            ..Answer::default()
        };
        Ok(match problem {
            Problem::MinCostFlow(problem) => {
                let best = problem.solve_with(options)?;
                let left_over =
                    Some(LeftOver { supply: best.unused_supply, demand: best.unmet_demand });
                Answer {
                    duals: Some(best.potentials),
                    left_over,
                    ..flow(best.cost, best.exact_cost, best.flows)
                }
            }
            Problem::MaxFlow(problem) => {
                let best = problem.solve_with(options)?;
                Answer {
                    cut: Some(best.source_side),
                    ..flow(best.value, best.exact_value, best.flows)
                }
            }
            Problem::Assignment(problem) => {
                let best = problem.solve_with(goal, options)?;
                let mut flows = vec![0.0; problem.graph().arc_count()];
                best.arcs.iter().for_each(|&arc| flows[arc] = 1.0);
                let vertices = 0..problem.graph().vertex_count();
                let [supply, demand] = [true, false].map(|side| {
                    let members =
                        vertices.clone().filter(|&vertex| problem.is_left(vertex) == side);
                    (members.count() - best.arcs.len()) as f64
                });
                let left_over = Some(LeftOver { supply, demand });
                Answer {
                    duals: Some(best.duals),
                    left_over,
                    ..flow(best.cost, best.exact_cost, flows)
                }
            }
            Problem::MaxClique(problem) => {
                let best = problem.solve_with(options)?;
                let value = Some(Objective { rounded: best.weight, exact: best.exact_weight });
                Answer {
                    failure: best.interrupted,
                    value,
                    members: Some(best.members),
                    ..Answer::default()
                }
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

    /// A sentence on what is left over, if anything is.
    pub fn shortfall(&self, problem: &Problem) -> Option<String> {
        let left_over = self.left_over.filter(|left| left.supply > 0.0 || left.demand > 0.0)?;
        let (supply, demand) = (Number(left_over.supply), Number(left_over.demand));
        Some(match problem {
            Problem::Assignment(_) => {
                format!(
                    "Partial solution: unmatched nodes {supply} on the left, {demand} on the right"
                )
            }
            _ => format!("Partial solution: unused supply {supply}, unmet demand {demand}"),
        })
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
