//! Makes the optimum of rounded costs exact.
//!
//! The exact duals are near the rounded ones, so only pairs with little slack can matter. Those
//! few are read exactly and solved by `insertion`; of many ties, a sample will do. Pairs that
//! the new duals violate are let in until there are none, which is mostly at once.

use super::costs::Costs;
use super::insertion::{self, Task};
use super::pricing::list_below_slack;
use super::{Cover, Layout};
use crate::base::control::{Control, Halt};
use crate::base::integer::Column;
use crate::base::memory::{self, OutOfMemory};

/// How many steps of rounding a dual is expected to be off by, at most.
const FIRST_REACH: i128 = 1 << 6;
/// How many pairs at a vertex are let in at first, and what that is multiplied by.
const FIRST_QUOTA: u32 = 12;
const GROWTH: u32 = 4;
/// The rounds after which pairs of more slack are let in.
const PATIENCE: u32 = 8;

/// A matching that covers what it must, and a dual for each vertex.
pub(crate) struct Draft {
    /// The places of the pairs among the costs.
    pub chosen: Vec<usize>,
    pub duals: Vec<i128>,
    /// The step to which the costs were rounded. If 0, the duals prove the matching optimal.
    pub step: i128,
}

pub(super) struct Subject<'a> {
    pub layout: Layout<'a>,
    pub is_left: &'a [bool],
    pub cost: Costs<'a>,
    pub cover: Cover,
}

/// The optimum. Any draft gives it, but a poor one slowly.
pub(super) fn finish(
    subject: &Subject,
    mut draft: Draft,
    control: &mut Control,
) -> Result<Draft, Halt> {
    if draft.step == 0 {
        return Ok(draft);
    }
    let (mut reach, mut quota) = (draft.step.saturating_mul(FIRST_REACH), FIRST_QUOTA);
    draft.chosen.sort_unstable();
    let mut places = memory::collect(draft.chosen.iter().copied())?;
    for round in 0u32.. {
        // Violated pairs alone mostly settle it in a few rounds, but nothing says that they must.
        let looks_ahead = round % PATIENCE == 0;
        let bound = if looks_ahead { reach } else { 0 };
        let listing =
            list_below_slack(subject.layout, subject.cost, &draft.duals, bound, quota, control)?;
        // Only after a first round are the chosen pairs known to have no slack.
        if round > 0 && !listing.has_violation {
            break;
        }
        places = union(&places, &listing.places)?;
        if subject.solve_among(&places, &mut draft, control)? <= bound && !listing.is_sample {
            break;
        }
        if looks_ahead {
            (reach, quota) = (reach.saturating_mul(FIRST_REACH), quota.saturating_mul(GROWTH));
        }
    }
    Ok(Draft { step: 0, ..draft })
}

/// Merges two increasing lists into one.
fn union(first: &[usize], second: &[usize]) -> Result<Vec<usize>, OutOfMemory> {
    let (mut all, mut rest) = (memory::with_capacity(first.len() + second.len())?, second);
    for &place in first {
        while let Some(&other) = rest.first().filter(|&&other| other <= place) {
            all.extend((other < place).then_some(other));
            rest = &rest[1..];
        }
        all.push(place);
    }
    all.extend(rest);
    Ok(all)
}

impl Subject<'_> {
    /// Solves the problem of the pairs at `places`, which are in order and include those chosen.
    /// Returns the most slack that any other pair can have lost.
    fn solve_among(
        &self,
        places: &[usize],
        draft: &mut Draft,
        control: &mut Control,
    ) -> Result<i128, Halt> {
        let duals = &draft.duals;
        let graph = &self.layout.graph_of(duals.len(), places)?;
        let (mut slacks, mut largest) = (memory::with_capacity(places.len())?, 0);
        for (&place, (tail, head)) in places.iter().zip(graph.arcs()) {
            control.go_on(4)?;
            let slack = self.cost.exact(place) - duals[tail] - duals[head];
            slacks.push(slack);
            largest = slack.abs().max(largest);
        }
        let cost = &Column::narrowest(slacks.into_iter(), largest)?;
        let mut arcs = places.iter().zip(0..);
        let arc_at = |chosen| arcs.find(|&(place, _)| place == chosen).expect("it is listed").1;
        let start = &memory::collect(draft.chosen.iter().map(arc_at))?;
        let penalty =
            &|vertex: usize| (!self.cover.includes(self.is_left[vertex])).then(|| -duals[vertex]);
        let task = Task { graph, is_left: self.is_left, cost, penalty, start };
        let (arcs, rises) = insertion::solve(&task, control)?;

        draft.chosen = memory::collect(arcs.iter().map(|&arc| places[arc as usize]))?;
        let mut greatest_rises = [0; 2];
        for (vertex, (dual, &is_left)) in draft.duals.iter_mut().zip(self.is_left).enumerate() {
            let (rise, greatest) =
                (rises.get::<i128>(vertex), &mut greatest_rises[usize::from(is_left)]);
            (*dual, *greatest) = (*dual + rise, rise.max(*greatest));
        }
        Ok(greatest_rises.iter().sum())
    }
}
