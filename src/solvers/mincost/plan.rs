//! Which methods a min-cost flow problem gets, and every threshold that decides it.

use crate::base::plan::{self, Plan, UNLIMITED};
use Method::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    DenseTransport,
    Simplify,
    SeriesParallel,
    Rounding,
    FewHubs,
    LocalPaths,
    Feasibility,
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
        (Simplify, "simplify", "fixes the arcs of a super source or a few stray arcs, which hide a network's shape"),
        (SeriesParallel, "series-parallel", "removes vertices with one or two neighbours, for paths, ladders and trees"),
        (Rounding, "rounding", "solves the leading bits first, for costs too wide for 64 bits"),
        (FewHubs, "few-hubs", "shortest paths among the few vertices that touch every arc, as in clustering"),
        (LocalPaths, "local-paths", "successive shortest paths that end at a hub or a near deficit, as in tracking"),
        (Feasibility, "feasibility", "a maximum flow, which shows early that a large problem is infeasible"),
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
    /// The supplies, demands and negative arcs: where the paths and cycles of a flow begin and end.
    pub terminals: usize,
    /// How many arcs of typical capacity the total supply would fill.
    pub full_arcs: usize,
    /// Whether there is a warm start that is close enough to use.
    pub has_start: bool,
    /// Whether the arcs join most supply nodes to most demand nodes, and hardly a capacity can bind.
    pub is_matrix: bool,
    /// Whether some vertex's own arcs cannot carry its supply or demand.
    pub has_blocked_vertex: Option<bool>,
    /// The arcs that every flow fills or leaves empty at a busy vertex, or that block the reduction.
    pub fixable_arcs: Option<usize>,
    pub neighbours: Option<Neighbours>,
    /// The vertices that series-parallel reduction removes.
    pub removable_vertices: Option<usize>,
    /// The low bits of the costs for which 64-bit potentials have no room.
    pub surplus_cost_bits: Option<u32>,
    pub shape: Option<Shape>,
}

/// From a sample of the vertices.
#[derive(Clone, Copy, Debug)]
pub(super) struct Neighbours {
    /// 100 times the mean number of neighbours.
    pub mean_neighbours_percent: usize,
    /// The vertices with one neighbour beside hubs, and those with one or two in all.
    pub leaves_percent: usize,
    pub removable_percent: usize,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Shape {
    /// Whether the supplies and demands are about 1 each.
    pub has_unit_supplies: bool,
    /// Whether most capacities are equal, and can bind.
    pub has_unit_capacities: bool,
    /// Whether the middle half of the costs are equal.
    pub has_tied_costs: bool,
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
/// It may have this many arcs that do not belong, and as many whose bounds can bind.
pub(crate) const MOST_EXCEPTIONS: usize = 32;
/// With more arcs than this for each vertex, pricing them all costs more than searching them.
pub(super) const DENSE: usize = 24;
/// Rounding must leave a typical cost this many bits, or a few huge costs would be all that it saw.
pub(super) const LEAST_ROUNDED_BITS: u32 = 6;
/// A hub has an arc to one vertex in this many, and `SKEWED` times the mean degree.
pub(super) const HUB_SHARE: usize = 16;
/// With this much skew, most local searches meet a vertex with many arcs.
pub(super) const SKEWED: usize = 8;
/// Flow reaches most vertices if one in this many is a terminal...
const VERTICES_PER_TERMINAL: usize = 20;
/// ...or if it must spread over many routes: the supply fills an arc for one vertex in this many,
/// and `FULL_ARCS_PER_TERMINAL` for each terminal.
const VERTICES_PER_FULL_ARC: usize = 200;
const FULL_ARCS_PER_TERMINAL: usize = 2;
/// Fewer arcs than this at a vertex do not change the shape of a network.
const BUSY: usize = 64;
/// Below this many vertices pivots are so cheap that cost scaling wins only in a congested network.
const LARGE: usize = 5000;
/// With more arcs than this for each vertex, most cannot matter, and cost scaling scans them in vain.
const VERY_DENSE: usize = 64;

impl Features {
    fn has_at_most(&self, arcs_per_vertex: usize) -> bool {
        self.arcs <= arcs_per_vertex * self.vertices
    }

    /// Hardly more arcs than a ladder has, with its three for each vertex.
    fn is_thin(&self) -> bool {
        5 * self.arcs <= 16 * self.vertices
    }

    /// Whether capacities force the flow of few terminals onto many routes.
    fn is_congested(&self) -> bool {
        self.full_arcs > self.vertices / VERTICES_PER_FULL_ARC
            && self.full_arcs > FULL_ARCS_PER_TERMINAL * self.terminals
    }

    /// If not, the sparse simplex method is likely to be done before a closer look would be.
    pub fn flow_spreads(&self) -> bool {
        self.terminals > self.vertices / VERTICES_PER_TERMINAL || self.is_congested()
    }

    /// A single source and sink may stand for many.
    pub fn needs_degrees(&self) -> bool {
        self.flow_spreads() || (self.terminals <= 2 && self.full_arcs > 1 && !self.has_start)
    }

    /// Whether taking out a vertex whose flows are forced can change the plan: it is a super
    /// source or sink, or is there for supplies that turn out not to be left over.
    pub fn is_worth_fixing(&self, degree: usize, is_hub: bool, has_supply: bool) -> bool {
        degree >= BUSY && (is_hub || !has_supply || self.terminals <= 2)
    }

    pub fn may_reduce(&self) -> bool {
        self.has_at_most(12) && self.flow_spreads()
    }

    /// A vertex takes at most two edges with it, so in a network much denser than a ladder, few
    /// follow those that can go at once.
    fn is_reducible(&self) -> bool {
        self.neighbours
            .is_some_and(|it| it.mean_neighbours_percent <= 340 || it.removable_percent >= 25)
    }

    /// A network with many leaves is mostly a shallow tree, on which pivots are cheaper than the
    /// reduction. One without is long, and pivots take time in proportion to its length.
    pub fn reduces_first(&self) -> bool {
        self.is_reducible() && self.neighbours.is_some_and(|it| it.leaves_percent < 5)
    }

    fn reduces_later(&self) -> bool {
        match self.removable_vertices {
            Some(removable) => removable > self.vertices / 4,
            None => self.is_reducible() && !self.reduces_first(),
        }
    }

    /// The reduction cannot use a start, so it must then do nearly all the work.
    pub fn reduces_well(&self) -> bool {
        let least = if self.has_start { self.vertices / 8 * 7 } else { self.vertices / 4 };
        self.removable_vertices.is_some_and(|removable| removable > least)
    }

    /// A search among the hubs takes the square of their number, which must be small beside the
    /// work that the other vertices would be.
    pub fn largest_cover(&self) -> usize {
        MOST_HUBS.min(self.vertices / 32)
    }

    /// Whether most vertices have an arc to a hub, and nothing else is far from local.
    fn is_fed_by_hubs(&self) -> bool {
        self.shape.is_some_and(|shape| 2 * shape.hub_arcs > self.vertices && shape.skew < SKEWED)
    }

    /// A search serves one unit, and ends soon if a hub is near or no full arc turns it aside. But
    /// it must scan all that ties with its path.
    fn is_local(&self) -> bool {
        let Some(shape) = self.shape.filter(|it| it.cover.is_none() && !it.has_tied_costs) else {
            return false;
        };
        match self.is_fed_by_hubs() {
            true => shape.has_unit_supplies || shape.has_unit_capacities,
            false => {
                shape.has_unit_supplies && !self.has_start && 8 * self.full_arcs < self.terminals
            }
        }
    }

    /// Pivots are cheap if the tree is shallow, as it is below hubs. Cost scaling moves flow a few
    /// arcs at a time, which is slow on the long paths of a thin network.
    fn suits_scaling(&self) -> bool {
        (self.vertices >= LARGE || self.is_congested())
            && self.has_at_most(VERY_DENSE)
            && !self.is_thin()
            && !(self.is_fed_by_hubs() && self.has_at_most(DENSE))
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
        per_arc as u64 * (f.arcs as u64 + 1) + per_vertex as u64 * (f.vertices as u64 + 1)
    };
    // The methods for hubs get a fraction of what the simplex method takes where they lose. A trial
    // gets what cost scaling takes on most networks, a start half of that, and a long run what
    // cost scaling takes where it is slowest.
    let (for_few_hubs, for_local_paths) = (steps(400, 25), steps(64, 4));
    let for_start = steps(150, 1500);
    let (trial, long_run) = (steps(300, 3000), steps(1500, 100_000));
    let finishing = |plan: Plan<Method>| plan.then(Simplex, long_run).then(CostScaling, UNLIMITED);

    if f.is_matrix {
        return finishing(plan.then(DenseTransport, UNLIMITED));
    } else if f.has_blocked_vertex == Some(true) {
        return plan.then(Feasibility, UNLIMITED);
    } else if f.fixable_arcs.is_some() {
        return finishing(plan.then(Simplify, UNLIMITED).then_if(
            f.reduces_well(),
            SeriesParallel,
            UNLIMITED,
        ));
    } else if f.reduces_well() {
        return plan.then(SeriesParallel, UNLIMITED);
    }
    let shape = f.shape.unwrap_or_default();
    let plan = plan
        .then_if(f.surplus_cost_bits.is_some(), Rounding, UNLIMITED)
        .then_if(shape.cover.is_some(), FewHubs, for_few_hubs)
        .then_if(f.is_local(), LocalPaths, for_local_paths);
    let is_finishing = f.surplus_cost_bits.is_some();
    let plan = plan.then_if(f.has_start && !is_finishing, Simplex, for_start);
    let plan = if is_finishing {
        plan.then(Simplex, long_run)
    } else if !f.flow_spreads() {
        plan.then(SparseSimplex, trial).then_if(f.is_thin(), SeriesParallel, UNLIMITED)
    } else if f.reduces_later() {
        plan.then(Simplex, trial).then(SeriesParallel, UNLIMITED).then(Simplex, long_run)
    } else if f.suits_scaling() {
        plan
    } else {
        plan.then(if f.has_at_most(DENSE) { Simplex } else { SparseSimplex }, long_run)
    };
    // Each general method has networks on which it is very slow. Only cost scaling has a
    // polynomial bound, so it comes last.
    plan.then(CostScaling, long_run).then(Simplex, 4 * long_run).then(CostScaling, UNLIMITED)
}
