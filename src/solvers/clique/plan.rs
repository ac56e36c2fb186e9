//! Which methods a clique problem gets, and every threshold of that choice.

use crate::base::plan::{self, Plan, UNLIMITED};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Tabu,
    Sparse,
    BranchAndBound,
    Partition,
}

impl plan::Method for Method {
    const PROBLEM: &'static str = "edge";
    const CLASSIC: &'static str = "ostergard";
    const ALL: &'static [(Self, &'static str, &'static str)] = &[
        (
            Method::Tabu,
            "tabu",
            "tabu search, before and during the exact searches, for a heavy clique to prune by",
        ),
        (
            Method::Sparse,
            "sparse",
            "a search of one bit matrix with cheap bounds, for low density and small cliques",
        ),
        (
            Method::BranchAndBound,
            "branch-and-bound",
            "colouring bounds on each neighbourhood, for dense graphs and for large sparse ones",
        ),
        (
            Method::Partition,
            "partition",
            "a search by few independent sets, for dense packing problems and planted cliques",
        ),
    ];
    const GENERAL: &'static [Self] = &[Method::BranchAndBound];
}

/// Of the graph without its weightless and its isolated vertices.
#[derive(Clone, Copy, Debug)]
pub(super) struct Features {
    pub vertices: usize,
    pub edges: usize,
    /// The share of ones in the adjacency matrix.
    pub density: f64,
    /// The vertices that weigh at most half as much as the heaviest.
    pub light_vertices: usize,
}

/// What the incumbent shows of the part of the graph in which the heavy cliques lie.
pub(super) struct IncumbentFeatures {
    /// The mean weight of its members, over that of all vertices.
    pub relative_weight: f64,
    /// An estimate of the density deep in the search tree.
    pub inner_density: f64,
}

/// Tabu search starts with this many steps for each edge, so that it costs an easy graph no more
/// than reading it does, and with at most a few milliseconds' worth.
const TABU_STEPS_PER_EDGE: u64 = 8;
const MOST_TABU_STEPS: u64 = 1 << 21;
/// Later it takes one step for this many of the exact searches, which slows them by some 4%.
pub(super) const EXACT_STEPS_PER_TABU_STEP: u64 = 24;

/// Below this density, a bit matrix of the whole graph takes much more memory than its lists.
const MATRIX_FROM: f64 = 0.01;
/// A forced method still gets its matrix if that takes at most 32 MB.
const SMALL_MATRIX_VERTICES: usize = 1 << 14;

/// Above this density, stronger bounds than those of `sparse` pay.
const SPARSE_UP_TO: f64 = 0.65;
/// They pay sooner if the weights are even: if under one vertex in `VERTICES_PER_LIGHT` is light.
const SPARSE_EVEN_UP_TO: f64 = 0.3;
const VERTICES_PER_LIGHT: usize = 4;
/// Once `sparse` has begun, it hands over only in a part that is denser by this much.
const SPARSE_SLACK: f64 = 0.1;
/// It also hands over at a clique of this size, which reveals a dense part.
pub(super) const SPARSE_LARGEST_CLIQUE: usize = 18;
/// The relative weight above which a clique's members count as heavy. In the best cliques it was
/// 1.2 to 1.7 where weights were drawn at random, and 0.6 to 1.1 in auctions.
const HEAVY: f64 = 1.15;

/// Below this density, a partition seldom bounds the incumbent closely, and trying costs some 5%.
const PARTITION_FROM: f64 = 0.6;
/// The steps of branch and bound before `partition` is first tried, so that quick searches never
/// pay for it. Each later try comes when the steps have doubled.
const FIRST_PARTITION: u64 = 1 << 27;
/// The last try comes after minutes of search, when another is unlikely to fare better.
const PARTITION_TRIES: u32 = 12;
/// Each of the two heuristics of `partition` takes this part of its budget, until the bound is close.
pub(super) const PARTITION_SHARE: u64 = 24;
/// The bound is close, and `partition` searches to the end, if it exceeds the incumbent by at
/// most one part in this many.
pub(super) const PARTITION_CLOSE: i32 = 8;

pub(super) fn plan(features: &Features) -> Plan<Method> {
    let is_sparse = (MATRIX_FROM..features.sparse_up_to()).contains(&features.density);
    let mut plan = Plan::new().then(Method::Tabu, features.tabu_head_start()).then_if(
        is_sparse,
        Method::Sparse,
        UNLIMITED,
    );
    if features.density >= PARTITION_FROM {
        let mut spent = 0;
        for total in (0..PARTITION_TRIES).map(|doublings| FIRST_PARTITION << doublings) {
            plan = plan.then(Method::BranchAndBound, total - spent).then(Method::Partition, total);
            spent = total;
        }
    }
    plan.then(Method::BranchAndBound, UNLIMITED)
}

/// Branch and bound hands over only between neighbourhoods, so it may overrun a `budget` by far.
/// Later turns, its own and those of `partition`, then grow to the steps `spent` so far.
pub(super) fn after_overrun(budget: u64, spent: u64) -> u64 {
    budget.max(spent)
}

impl Features {
    pub fn tabu_head_start(&self) -> u64 {
        MOST_TABU_STEPS.min(TABU_STEPS_PER_EDGE * self.edges as u64)
    }

    fn sparse_up_to(&self) -> f64 {
        let is_even = self.light_vertices < self.vertices / VERTICES_PER_LIGHT;
        if is_even { SPARSE_EVEN_UP_TO } else { SPARSE_UP_TO }
    }

    /// The density of a part of the graph at which `sparse` hands over.
    pub fn sparse_hands_over_at(&self) -> f64 {
        self.sparse_up_to() + SPARSE_SLACK
    }

    /// Whether there may be a bit matrix of the whole graph.
    pub fn allows_matrix(&self) -> bool {
        self.density >= MATRIX_FROM || self.vertices <= SMALL_MATRIX_VERTICES
    }

    /// The steps for the heuristics of a forced `partition`: those of its first try, or fewer on
    /// a small graph.
    pub fn forced_partition_steps(&self) -> u64 {
        FIRST_PARTITION.min((self.vertices as u64).saturating_pow(3))
    }
}

impl IncumbentFeatures {
    /// Whether `sparse` should go on. If good cliques are made of heavy vertices, its order by
    /// weight suits the graph however well those are connected.
    pub fn suit_sparse(&self) -> bool {
        self.relative_weight > HEAVY || self.inner_density < SPARSE_UP_TO
    }
}
