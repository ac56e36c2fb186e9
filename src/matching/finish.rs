//! Makes the optimum of rounded costs exact.
//!
//! The exact duals are near the rounded ones, so only pairs with little slack can matter. Those
//! few are read exactly and solved by `insertion`; of many ties, a sample will do. More pairs are
//! let in until the duals hold for all, which is mostly at once.

use super::Cover;
use super::costs::Costs;
use super::insertion::{self, Task};
use super::pricing::{Layout, Listing, list_nearly_tight};
use crate::control::{Control, Halt};
use crate::integer::Column;
use crate::memory::{self, OutOfMemory};

/// How many steps of rounding a dual is expected to be off by, at most.
const FIRST_REACH: i128 = 1 << 6;
/// How many pairs at a vertex are let in at first.
const FIRST_QUOTA: u32 = 16;
/// What these are multiplied by when they were too little.
const GROWTH: u32 = 32;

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
    let mut reach = draft.step.saturating_mul(FIRST_REACH);
    let mut quota = FIRST_QUOTA;
    loop {
        let Listing { mut places, has_violation, is_sample } =
            list_nearly_tight(subject.layout, subject.cost, &draft.duals, reach, quota, control)?;
        // Only after a first round are the chosen pairs known to have no slack.
        if !has_violation && quota > FIRST_QUOTA {
            break;
        }
        let start = include(&mut places, &mut draft.chosen)?;
        if subject.solve_among(&places, &start, &mut draft, control)? > reach {
            reach = reach.saturating_mul(GROWTH.into());
        } else if !is_sample {
            break;
        }
        quota = quota.saturating_mul(GROWTH);
    }
    Ok(Draft { step: 0, ..draft })
}

/// Finds each of `chosen` among the sorted `places`, or appends it.
fn include(places: &mut Vec<usize>, chosen: &mut [usize]) -> Result<Vec<u32>, OutOfMemory> {
    chosen.sort_unstable();
    let (mut found, listed, mut next) = (memory::with_capacity(chosen.len())?, places.len(), 0);
    for &mut place in chosen {
        next += places[next..listed].iter().take_while(|&&other| other < place).count();
        if places[next..listed].first() == Some(&place) {
            found.push(next as u32);
        } else {
            found.push(places.len() as u32);
            memory::push(places, place)?;
        }
    }
    Ok(found)
}

impl Subject<'_> {
    /// Solves the problem of the pairs at `places`, from the matching of those at `start` among them.
    /// Returns the most slack that any other pair can have lost.
    fn solve_among(
        &self,
        places: &[usize],
        start: &[u32],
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
