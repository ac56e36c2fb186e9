//! Which methods a maximum-flow problem gets, and every threshold of that choice.
//!
//! Push-relabel nearly always needs under 20 rounds. The exception is a few excesses that must
//! cross the whole network together: they saturate the shortest paths as fast as global
//! relabelling finds them. That is where the pseudoflow method wins.

use crate::base::plan::{self, Plan, UNLIMITED};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Lattice,
    Greedy,
    PushRelabel,
    Pseudoflow,
}

impl plan::Method for Method {
    const PROBLEM: &'static str = "max";
    const CLASSIC: &'static str = "augmenting-paths";
    const ALL: &'static [(Self, &'static str, &'static str)] = &[
        (
            Method::Lattice,
            "lattice",
            "vectorised push-relabel, for pictures, volumes and other regularly numbered grids",
        ),
        (
            Method::Greedy,
            "greedy",
            "fills the deficits next to each excess; a start for scheduling and selection",
        ),
        (
            Method::PushRelabel,
            "push-relabel",
            "FIFO push-relabel with global relabelling, for many terminal arcs or short paths",
        ),
        (
            Method::Pseudoflow,
            "pseudoflow",
            "Hochbaum's method, for few sources far from the sink, as in layered networks",
        ),
    ];
    const GENERAL: &'static [Self] = &[Method::Pseudoflow, Method::PushRelabel];
}

/// Of the residual network in which the arcs from the source and to the sink are saturated.
#[derive(Clone, Copy, Debug)]
pub(super) struct Features {
    pub vertices: usize,
    pub residual_arcs: usize,
    pub is_lattice: bool,
    /// The vertices with an excess. On a lattice, only those that can reach a deficit.
    pub excesses: usize,
    /// The greatest distance from an excess to its nearest deficit, or just `FAR` if all are at
    /// least that far. Measured on a lattice, and where the excesses are few.
    pub distance: Option<usize>,
}

/// A network with more directions than this, or whose planes would have more entries for each
/// arc, takes less time and memory as adjacency lists than as a lattice.
pub(super) const MOST_DIRECTIONS: usize = 100;
pub(super) const MOST_SLOTS_PER_ARC: usize = 8;

/// Excesses are few if there are more vertices than this for each. A global relabelling then
/// costs far more than the pushes that it guides.
const VERTICES_PER_EXCESS: usize = 16;
/// Up to this many excesses may be just the neighbours of one source vertex.
const ONE_NEIGHBOURHOOD: usize = 16;
/// Over shorter distances, push-relabel needs few rounds even if the excesses are few.
pub(super) const FAR: usize = 32;

/// The budgets of push-relabel, in passes over the network. A round takes about two, but the first
/// relabelling of a trial is part of measuring. So the trial is three rounds, enough for the few
/// paths that leave one vertex of a road map.
const TRIAL_PASSES: u64 = 4;
const FULL_PASSES: u64 = 100;
/// A pass counts a step for each residual arc, and this many for each vertex.
const STEPS_PER_VERTEX: u64 = 4;

/// Push-relabel has stalled after this many rounds, which is twice what it normally needs.
const MOST_ROUNDS: usize = 40;
/// On lists it has also stalled if few vertices are active, and this many rounds have not lowered
/// their number by one part in `STALL_PARTS`. Rounds on a lattice are too cheap for that to matter.
const STALL_ROUNDS: usize = 3;
const STALL_PARTS: usize = 10;

/// Where the excesses lie.
#[derive(Clone, Copy, PartialEq)]
enum Excesses {
    /// There are many, or all have a deficit nearby.
    Easy,
    /// Around one vertex, near a deficit. The paths still grow long as the short ones fill.
    OneSourceNear,
    /// Around one vertex, far from the deficits.
    OneSourceFar,
    /// There are few, and some are far from the deficits.
    FewAndFar,
}

pub(super) fn plan(features: &Features) -> Plan<Method> {
    let passes = match features.classify() {
        Excesses::Easy => FULL_PASSES,
        Excesses::OneSourceNear | Excesses::OneSourceFar => TRIAL_PASSES,
        Excesses::FewAndFar => return Plan::new().then(Method::Pseudoflow, UNLIMITED),
    };
    let pass = features.residual_arcs as u64 + STEPS_PER_VERTEX * features.vertices as u64;
    Plan::new()
        .then_if(features.is_lattice, Method::Lattice, passes * pass)
        .then_if(!features.is_lattice, Method::Greedy, UNLIMITED)
        .then_if(!features.is_lattice, Method::PushRelabel, passes * pass)
        .then(Method::Pseudoflow, UNLIMITED)
}

impl Features {
    fn classify(&self) -> Excesses {
        let distance = self.distance.unwrap_or(FAR);
        let is_near = distance < FAR;
        let is_easy = match self.is_lattice {
            // Rounds are so cheap here that even one excess for each arc of the distance is enough.
            true => is_near || self.excesses >= distance,
            false => !self.are_few(self.excesses),
        };
        match (is_easy, self.has_one_source(), is_near) {
            (true, _, _) | (false, false, true) => Excesses::Easy,
            (false, true, true) => Excesses::OneSourceNear,
            (false, true, false) => Excesses::OneSourceFar,
            (false, false, false) => Excesses::FewAndFar,
        }
    }

    fn are_few(&self, excesses: usize) -> bool {
        excesses < self.vertices / VERTICES_PER_EXCESS
    }

    fn has_one_source(&self) -> bool {
        self.excesses <= ONE_NEIGHBOURHOOD
    }

    /// Whether the plan for adjacency lists depends on the distance.
    pub fn needs_distance(&self) -> bool {
        self.are_few(self.excesses)
    }

    /// Whether push-relabel would not run at all if the distance were `FAR`.
    pub fn skips_push_relabel_if_far(&self) -> bool {
        Features { distance: Some(FAR), ..*self }.classify() == Excesses::FewAndFar
    }

    /// Whether push-relabel should hand over, given how many vertices were `active` in each round.
    pub fn has_stalled(&self, active: &[usize]) -> bool {
        let is_stuck = |&now: &usize| {
            let before = active.iter().rev().nth(STALL_ROUNDS);
            self.are_few(now) && before.is_some_and(|&before| now > before - before / STALL_PARTS)
        };
        active.len() >= MOST_ROUNDS || !self.is_lattice && active.last().is_some_and(is_stuck)
    }

    /// Whether the pseudoflow method starts from exact labels when push-relabel hands over. If the
    /// short paths from one source were not enough, exact labels would only lead back into them.
    pub fn hands_over_exact_labels(&self) -> bool {
        self.classify() != Excesses::OneSourceNear
    }
}
