//! Which methods a min-cost flow problem gets, and every threshold that decides it.

use crate::base::plan::{self, Plan, UNLIMITED};
use Method::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    DenseTransport,
    SeriesParallel,
    Rounding,
    FewHubs,
    LocalPaths,
    Feasibility,
    Horizon,
    SparseSimplex,
    Simplex,
    CostScaling,
}

impl plan::Method for Method {
    const PROBLEM: &'static str = "min";
    const CLASSIC: &'static str = "out-of-kilter";
    #[rustfmt::skip]
    const ALL: &'static [(Self, &'static str, &'static str)] = &[
        (DenseTransport, "dense-transport", "simplex on a shortlist of pairs, for a matrix whose capacities cannot bind"),
        (SeriesParallel, "series-parallel", "removes vertices with one or two neighbours, for paths, ladders and trees"),
        (Rounding, "rounding", "solves the leading bits first, for costs too wide for 64 bits"),
        (FewHubs, "few-hubs", "shortest paths among the few vertices that touch every arc, as in clustering"),
        (LocalPaths, "local-paths", "successive shortest paths that end at a hub or a near deficit, as in tracking"),
        (Feasibility, "feasibility", "a maximum flow, which shows early that a large problem is infeasible"),
        (Horizon, "horizon", "a start from windows along a long network, for plans over many periods"),
        (SparseSimplex, "sparse-simplex", "simplex with column generation, where flow uses few of the arcs"),
        (Simplex, "simplex", "the network simplex method, for any network and for warm starts"),
        (CostScaling, "cost-scaling", "push-relabel with scaled costs, for large networks in which flow spreads"),
    ];
    const GENERAL: &'static [Self] = &[Simplex, CostScaling, SparseSimplex, LocalPaths];
}

/// What is known of a network. Measuring stops as soon as the plan is certain.
#[derive(Clone, Debug, Default)]
pub(super) struct Features {
    /// Those that are not isolated.
    pub vertices: usize,
    pub arcs: usize,
    /// Whether there is a warm start that is close enough to use.
    pub has_start: bool,
    /// Whether the arcs join most supply nodes to most demand nodes, and no capacity can bind.
    pub is_matrix: bool,
    /// Whether some vertex's own arcs cannot carry its supply or demand.
    pub has_blocked_vertex: Option<bool>,
    /// The vertices that series-parallel reduction removes.
    pub removable_vertices: Option<usize>,
    /// The low bits of the costs for which 64-bit potentials have no room.
    pub surplus_cost_bits: Option<u32>,
    pub shape: Option<Shape>,
    /// The depth of a breadth-first search or the longest acyclic path, without the hubs.
    pub length: Option<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shape {
    /// About how many paths and cycles an optimal flow consists of.
    pub paths: usize,
    /// Whether typical capacities, or all supplies, are 1.
    pub has_unit_flows: bool,
    pub has_negative_costs: bool,
    /// The number of vertices that together touch every arc, if there are few.
    pub cover: Option<usize>,
    /// The arcs at hubs.
    pub hub_arcs: usize,
    /// The degree of the vertex at the end of an average arc, hubs aside, over the mean degree.
    pub skew: usize,
}

/// A matrix has more arcs than this for each vertex, or a shortlist would leave out little...
pub(super) const MATRIX_DEGREE: usize = 8;
/// ...and at most this many pairs for each arc, or a list of the arcs would be quicker to read.
pub(super) const MATRIX_PAIRS_PER_ARC: usize = 4;
/// With more arcs than this for each vertex, pricing them all costs more than searching them.
pub(super) const DENSE: usize = 24;
/// Rounding must leave a typical cost this many bits, or a few huge costs would be all that it saw.
pub(super) const LEAST_ROUNDED_BITS: u32 = 6;
/// A hub has an arc to one vertex in this many, and `SKEWED` times the mean degree.
pub(super) const HUB_SHARE: usize = 16;
/// With this much skew, most local searches meet a vertex with many arcs.
pub(super) const SKEWED: usize = 8;
/// Flow reaches most vertices of a sparse network if it has a path for one vertex in this many.
const VERTICES_PER_PATH: usize = 64;
/// Below this many vertices the simplex method is done before a closer look would pay.
const LARGE: usize = 10_000;

impl Features {
    fn has_at_most(&self, arcs_per_vertex: usize) -> bool {
        self.arcs <= arcs_per_vertex * self.vertices
    }

    pub fn may_be_blocked(&self) -> bool {
        !self.has_start && self.has_at_most(DENSE)
    }

    /// The reduction cannot use a start, so it must then do nearly all the work.
    pub fn may_reduce(&self) -> bool {
        self.has_at_most(if self.has_start { 3 } else { 12 })
    }

    /// Whether to go on with a reduction, given the pairs of neighbours and the vertices that can
    /// go at once. A vertex takes at most two edges with it, so in a denser network few follow.
    pub fn is_worth_eliminating(&self, edges: usize, ready: usize) -> bool {
        2 * edges <= 5 * self.vertices || 8 * ready >= self.vertices
    }

    pub fn reduces_well(&self) -> bool {
        let least = if self.has_start { self.vertices / 8 * 7 } else { self.vertices / 4 };
        self.removable_vertices.is_some_and(|removable| removable > least)
    }

    /// A search among the hubs takes the square of their number, which must be small beside the
    /// work that the other vertices would be.
    pub fn largest_cover(&self) -> usize {
        MOST_HUBS.min(self.vertices / 32)
    }

    fn flow_spreads(&self) -> bool {
        self.shape.is_some_and(|shape| shape.paths > self.vertices / VERTICES_PER_PATH)
    }

    fn is_fed_by_hubs(&self) -> bool {
        self.shape.is_some_and(|shape| 2 * shape.hub_arcs > self.vertices)
    }

    /// The slowest kind: large and sparse, with flow nearly everywhere.
    fn is_hard(&self) -> bool {
        !self.has_start && self.flow_spreads() && self.has_at_most(DENSE) && self.vertices >= LARGE
    }

    /// With unit capacities most simplex pivots are degenerate and cheap, so the simplex method
    /// beats cost scaling.
    fn may_scale(&self) -> bool {
        self.is_hard() && self.shape.is_some_and(|shape| !shape.has_unit_flows)
    }

    fn has_windows(&self) -> bool {
        self.is_hard() && self.is_fed_by_hubs() && self.vertices > 4 * self.window()
    }

    pub fn needs_length(&self) -> bool {
        let is_for_hubs = self.shape.is_some_and(|it| it.cover.is_some() || it.has_unit_flows);
        !is_for_hubs && (self.may_scale() || self.has_windows())
    }

    /// The vertices in one window of a rolling horizon: it fits the cache, and is 256 arcs long.
    pub fn window(&self) -> usize {
        32_000.max(self.length.map_or(0, |length| self.vertices / length.max(1) * 256))
    }

    /// Cost scaling moves flow a few arcs at a time, so it is slow on a network much longer than a
    /// square grid. With negative costs it needs a shorter one still.
    fn is_short(&self) -> bool {
        let has_negative_costs = self.shape.is_some_and(|shape| shape.has_negative_costs);
        let longest = if has_negative_costs { 16 } else { (8 * self.vertices).isqrt() };
        self.length.is_some_and(|length| length <= longest)
    }
}

/// `few-hubs` keeps a heap for each pair of them.
pub(super) const MOST_HUBS: usize = 400;
/// A start may leave this share of its flow unbalanced, and be wrong by this share of its costs.
/// From a worse one, the simplex method is slower than from nothing.
pub(super) const MOST_UNBALANCED: f64 = 0.25;
pub(super) const MOST_WRONG: f64 = 0.25;

pub(super) fn plan(features: &Features) -> Plan<Method> {
    let (f, plan) = (features, Plan::new());
    let steps = |per_arc: usize, per_vertex: usize| {
        per_arc as u64 * f.arcs as u64 + per_vertex as u64 * f.vertices as u64
    };
    // The methods for hubs get a fraction of what the simplex method takes where they lose. The
    // general ones get about what cost scaling takes on long networks, where it is slowest.
    let (for_few_hubs, for_local_paths) = (steps(400, 25), steps(64, 4));
    let general = steps(1500, 100_000);

    if f.is_matrix {
        return plan.then(DenseTransport, UNLIMITED);
    } else if f.has_blocked_vertex == Some(true) {
        return plan.then(Feasibility, UNLIMITED);
    } else if f.reduces_well() {
        return plan.then(SeriesParallel, UNLIMITED);
    }
    let shape = f.shape.unwrap_or_default();
    let is_local = f.flow_spreads() && f.is_fed_by_hubs() && shape.skew < SKEWED;
    let plan = plan
        .then_if(f.surplus_cost_bits.is_some(), Rounding, UNLIMITED)
        .then_if(shape.cover.is_some(), FewHubs, for_few_hubs)
        .then_if(shape.cover.is_none() && is_local, LocalPaths, for_local_paths)
        .then_if(f.is_hard(), Feasibility, UNLIMITED);
    let plan = if f.has_start || f.surplus_cost_bits.is_some() {
        plan.then(Simplex, general)
    } else if !f.flow_spreads() || !f.has_at_most(DENSE) {
        plan.then(SparseSimplex, general)
    } else if f.has_windows() && f.length.is_some() {
        plan.then(Horizon, UNLIMITED).then(Simplex, general)
    } else {
        plan.then_if(!f.is_short(), Simplex, general)
    };
    // Each general method has networks on which it is very slow. Only cost scaling has a
    // polynomial bound, so it comes last.
    plan.then(CostScaling, general).then(Simplex, 4 * general).then(CostScaling, UNLIMITED)
}
