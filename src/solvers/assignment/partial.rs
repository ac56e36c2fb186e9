//! Partial assignment: the cheapest among the largest matchings.
//!
//! The left vertices that some largest matching leaves out form, with their neighbours, the
//! overdetermined part of the Dulmage-Mendelsohn decomposition. A matching is largest just if it
//! covers that part's right vertices from within the part, and all other left vertices from outside
//! it. So after dropping the arcs between the parts and swapping the sides of the overdetermined
//! one, this is an ordinary assignment that must cover its left side.
//!
//! Dulmage and Mendelsohn, "Coverings of bipartite graphs", 1958.

use super::costs::Costs;
use super::problem::{ArcProblem, Assigned, Cover};
use crate::base::control::{Control, Halt};
use crate::base::graph::{Graph, NONE};
use crate::base::integer::Column;
use crate::base::memory::{self, OutOfMemory};

/// The ordinary assignment that a partial one comes to.
pub(super) struct Decomposition {
    is_overdetermined: Vec<bool>,
    graph: Graph,
    is_left: Vec<bool>,
    cost: Column,
    /// The number of each arc in the whole graph.
    arcs: Vec<u32>,
}

impl Decomposition {
    /// `matched` are the arcs of a largest matching.
    pub fn new(
        whole: &ArcProblem<Costs>,
        matched: &[u32],
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let is_overdetermined = overdetermined_part(whole, matched, control)?;
        let (mut arcs, mut graph) = (Vec::new(), Graph::new(whole.graph.vertex_count()));
        for ((tail, head), arc) in whole.graph.arcs().zip(0u32..) {
            control.go_on(1)?;
            debug_assert!(is_overdetermined[head] || !is_overdetermined[tail]);
            if is_overdetermined[tail] == is_overdetermined[head] {
                let (tail, head) =
                    if is_overdetermined[tail] { (head, tail) } else { (tail, head) };
                memory::push(&mut graph.tails, tail as u32)?;
                memory::push(&mut graph.heads, head as u32)?;
                memory::push(&mut arcs, arc)?;
            }
        }
        let sides = whole.is_left.iter().zip(&is_overdetermined);
        let is_left = memory::collect(sides.map(|(is_left, is_swapped)| is_left != is_swapped))?;
        let costs = arcs.iter().map(|&arc| whole.cost.exact(arc as usize));
        let cost = Column::narrowest(costs, whole.cost.largest)?;
        Ok(Decomposition { is_overdetermined, graph, is_left, cost, arcs })
    }

    pub fn problem(&self, wants_duals: bool) -> ArcProblem<'_, Costs<'_>> {
        let Decomposition { graph, is_left, cost, .. } = self;
        ArcProblem { graph, is_left, cost: Costs::whole(cost), cover: Cover::Left, wants_duals }
    }

    /// Turns the answer to `problem` into the answer to `whole`.
    pub fn expand(
        &self,
        whole: &ArcProblem<Costs>,
        assigned: &mut Assigned,
    ) -> Result<(), OutOfMemory> {
        debug_assert!(assigned.feasible, "any largest matching solves it");
        assigned.arcs.iter_mut().for_each(|arc| *arc = self.arcs[*arc] as usize);
        if let Some(duals) = &mut assigned.duals {
            *duals = join(whole, &self.is_overdetermined, duals)?;
        }
        Ok(())
    }
}

/// Marks the vertices that alternating paths reach from the unmatched left vertices.
fn overdetermined_part(
    problem: &ArcProblem<Costs>,
    matched: &[u32],
    control: &mut Control,
) -> Result<Vec<bool>, Halt> {
    let (graph, successors) = (problem.graph, problem.graph.successors()?);
    let mut mates = memory::filled(graph.vertex_count(), NONE)?;
    let mut is_overdetermined = memory::collect(problem.is_left.iter().copied())?;
    for &arc in matched {
        let tail = graph.tails[arc as usize];
        (mates[graph.heads[arc as usize] as usize], is_overdetermined[tail as usize]) =
            (tail, false);
    }
    let mut pending = memory::with_capacity(graph.vertex_count())?;
    pending.extend((0..graph.vertex_count()).filter(|&vertex| is_overdetermined[vertex]));
    while let Some(tail) = pending.pop() {
        control.go_on(1 + successors.of(tail).len())?;
        for head in successors.of(tail).iter().map(|&head| head as usize) {
            if !std::mem::replace(&mut is_overdetermined[head], true) {
                is_overdetermined[mates[head] as usize] = true;
                pending.push(mates[head] as usize);
            }
        }
    }
    Ok(is_overdetermined)
}

/// The duals of the whole problem. In the overdetermined part it raises the left duals and lowers
/// the right ones by one amount, which changes no reduced cost within the part. The amount is
/// enough to give the unmatched vertices the highest duals of their side, and the dropped arcs
/// reduced costs of at least 0.
fn join(
    problem: &ArcProblem<Costs>,
    is_overdetermined: &[bool],
    duals: &Column,
) -> Result<Column, OutOfMemory> {
    let mut duals = duals.to_vec::<i128>()?;
    let between = problem
        .graph
        .arcs()
        .enumerate()
        .filter(|&(_, (tail, head))| is_overdetermined[tail] != is_overdetermined[head]);
    let overshoots =
        between.map(|(arc, (tail, head))| duals[tail] + duals[head] - problem.cost.exact(arc));
    let shift = overshoots.chain(duals.iter().copied()).max().unwrap_or(0);
    for ((dual, &is_overdetermined), &is_left) in
        duals.iter_mut().zip(is_overdetermined).zip(problem.is_left)
    {
        *dual += i128::from(is_overdetermined) * if is_left { shift } else { -shift };
    }
    Ok(duals.into())
}
