//! The cheapest flow for real costs, within integer supplies and bounds.

use crate::base::control::{Control, Halt};
use crate::base::engine::Size;
use crate::base::integer::Column;
use crate::base::memory::{self, OutOfMemory};
use crate::base::plan::Method as _;
use crate::certificate::cut::Limits;
use crate::exact::scale::Values;
use crate::exact::stages::{Stages, cost_bits};
use crate::solvers::mincost::{self, zero_cycles};
use crate::solvers::mincost::{Flow, Network, Start};

/// Doubles hold the potentials of costs this narrow exactly, however large they come out.
const NARROW_COSTS: u32 = 31;

/// What to find, beyond an optimum.
#[derive(Clone, Copy)]
pub(super) struct Costs<'a> {
    pub cost: &'a [f64],
    /// Whether even the classic engine may leave no flow on cycles that cost nothing.
    pub without_idle_cycles: bool,
    /// Whether even the faintest cost must count, as it can make a problem unbounded.
    pub to_the_last_bit: bool,
}

pub(super) struct Cheapest {
    pub flows: Column,
    pub potentials: Vec<f64>,
}

impl Costs<'_> {
    /// `None` if there is no flow. A `guess` has flows in the units of the `limits`. If this flow
    /// is one of several stages', `least` gives for each arc what would bring their sum nearest to 0.
    pub fn cheapest(
        self,
        limits: Limits<'_>,
        guess: Option<(Column, &[f64])>,
        least: Option<&dyn Fn(usize) -> i128>,
        control: &mut Control<'_>,
    ) -> Result<Option<Cheapest>, Halt> {
        let Limits { graph, lower, capacity, .. } = limits;
        let (vertex_count, arc_count) = (graph.vertex_count(), graph.arc_count());
        let largest = limits.supply.iter().map(|supply| supply.abs()).max().unwrap_or(0);
        let supply = &Column::narrowest(limits.supply.iter().copied(), largest)?;
        let groups = [Values::finite(self.cost)];
        let all_stages = || Stages::of_costs(&groups, vertex_count, cost_bits(vertex_count));
        let mut stages = all_stages()?;
        let mut has_skipped = stages.skip_stand_ins();
        let (mut flows, guessed_potentials) = guess.unzip();
        loop {
            control.go_on(arc_count)?;
            let network = Network { graph, supply, lower, capacity, cost: &stages.column(0, 0)? };
            let start = match (flows, guessed_potentials) {
                (None, _) => None,
                (Some(flows), Some(guess)) => {
                    Some(Start { flows, potentials: stages.share_of(guess)? })
                }
                (Some(flows), None) => {
                    Some(Start { flows, potentials: memory::filled(vertex_count, 0i32)?.into() })
                }
            };
            control.go_on(arc_count)?;
            let mut flow = mincost::solve_from(&network, start.as_ref(), control)?;
            if !flow.feasible {
                return Ok(None);
            }
            control.go_on(arc_count)?;
            let guessed = start.filter(|_| guessed_potentials.is_some()).map(|start| start.flows);
            if std::mem::take(&mut has_skipped) && !keeps_clear(&network, &flow, stages.limit()) {
                (stages, flows) = (all_stages()?, guessed.or(Some(flow.flows)));
                continue;
            }
            if stages.scale.width > NARROW_COSTS {
                close_needless_gaps(&network, &mut flow)?;
            }
            let potential = |vertex: u32| flow.potentials.get::<i128>(vertex as usize);
            let fall = |arc: usize| potential(graph.tails[arc]) - potential(graph.heads[arc]);
            stages.deduct(0, fall);
            if stages.advance(&flow.potentials, |_| self.size_of(&flow.flows))? {
                flows = guessed.or(Some(flow.flows));
                continue;
            }
            if self.without_idle_cycles
                && mincost::Method::starts_classic(Size::Arcs(arc_count), control)
            {
                zero_cycles::cancel(&network, &mut flow, control)?;
            }
            if let Some(least) = least {
                flow.flows = flow.flows.to_vec::<i128>()?.into();
                zero_cycles::cancel_towards(&network, &mut flow, least, control)?;
            }
            let potentials = stages.results(&flow.potentials)?;
            return Ok(Some(Cheapest { flows: flow.flows, potentials }));
        }
    }

    /// The cost beside which a far smaller one does not count.
    fn size_of(self, flows: &Column) -> f64 {
        let is_in_use = |&arc: &usize| !self.to_the_last_bit && flows.get::<i128>(arc) != 0;
        (0..self.cost.len()).filter(is_in_use).map(|arc| self.cost[arc].abs()).fold(0.0, f64::max)
    }
}

/// Whether each arc whose cost was cut down to the `limit` is at the bound that its cost favours.
fn keeps_clear(network: &Network<'_>, flow: &Flow, limit: i128) -> bool {
    (0..network.graph.arc_count()).all(|arc| {
        let cost = network.cost.get::<i128>(arc);
        let bound = if cost > 0 { network.lower } else { network.capacity };
        cost.abs() < limit || flow.flows.get::<i128>(arc) == bound.get(arc)
    })
}

/// Keeps the huge cost of an unused arc out of the potentials, where it would drown the others.
///
/// Bringing potentials closer harms no such arc, and a gap that is wider than every other cost
/// gives each arc across it the same sign at any width.
fn close_needless_gaps(network: &Network<'_>, flow: &mut Flow) -> Result<(), OutOfMemory> {
    let that_matters = |arc: usize| match network.cost.get::<i128>(arc) {
        cost if flow.flows.get::<i128>(arc) == network.lower.get(arc) => -cost,
        cost => cost.abs(),
    };
    let (least, greatest) = flow.potentials.span();
    let explained_by = (greatest - least) / network.graph.vertex_count().max(1) as i128;
    let mut widest = 0;
    for cost in (0..network.graph.arc_count()).map(that_matters) {
        if cost > explained_by {
            return Ok(());
        }
        widest = cost.max(widest);
    }
    let mut potentials = flow.potentials.to_vec::<i128>()?;
    let mut order = memory::collect(0..potentials.len() as u32)?;
    order.sort_unstable_by_key(|&vertex| potentials[vertex as usize]);
    let (mut old, mut new) = (potentials.iter().copied().min().unwrap_or(0), 0);
    for vertex in order {
        let potential = &mut potentials[vertex as usize];
        new += (*potential - old).min(widest);
        old = std::mem::replace(potential, new);
    }
    flow.potentials = potentials.into();
    Ok(())
}
