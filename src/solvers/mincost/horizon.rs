//! A rolling horizon: a start for a long, thin network that is fed from hubs along its length.
//!
//! This is the network of production and storage over many periods. What is best in one period
//! hardly depends on distant ones, so windows along it are solved one after another, each with
//! the hubs as one vertex that takes or gives any amount. The flows near a window's far end, which
//! does not see what follows, are left to the next. Each window fits in the cache, and so the time
//! is linear in the length.

use super::network::{Network, PartSolver};
use super::outcome::Pseudoflow;
use super::potentials::normalise;
use super::standard_form::StandardForm;
use crate::base::control::{Control, Halt};
use crate::base::graph::{Graph, NONE};
use crate::base::integer::Column;
use crate::base::memory;

/// A window looks this share of its length beyond what it decides.
const LOOKAHEAD: usize = 4;

/// `order` runs along the network and lacks the hubs. Returns `None` if a window has no
/// feasible flow, which proves nothing.
pub(super) fn estimate(
    problem: &StandardForm,
    order: &[u32],
    stride: usize,
    solve_window: PartSolver,
    control: &mut Control,
) -> Result<Option<Pseudoflow>, Halt> {
    let incoming = problem.incoming()?;
    let mut places = memory::filled(problem.vertex_count(), NONE)?;
    order.iter().zip(0..).for_each(|(&vertex, place)| places[vertex as usize] = place);
    let mut supply = problem.supply.to_vec::<i128>()?;
    let mut potentials = memory::filled(problem.vertex_count(), 0i128)?;
    let mut flows = problem.no_flows()?;
    let mut first = 0;
    while first < order.len() {
        let end = order.len().min(first + stride + stride / LOOKAHEAD);
        let (window, decided) =
            (&order[first..end], if end == order.len() { end - first } else { stride });
        let hub = window.len() as u32;
        let number = |vertex: u32| match places[vertex as usize] {
            NONE => Some(hub),
            place => (first..end).contains(&(place as usize)).then(|| place - first as u32),
        };
        let (mut graph, mut arcs) = (Graph::new(window.len() + 1), Vec::new());
        let is_from_hub = |&arc: &usize| places[problem.tails[arc] as usize] == NONE;
        for &vertex in window {
            let from_hubs =
                incoming.of(vertex as usize).iter().map(|&arc| arc as usize).filter(is_from_hub);
            for arc in problem.arcs_from(vertex as usize).chain(from_hubs) {
                control.go_on(16)?;
                if let (Some(tail), Some(head)) =
                    (number(problem.tails[arc]), number(problem.heads[arc]))
                {
                    memory::push(&mut graph.tails, tail)?;
                    memory::push(&mut graph.heads, head)?;
                    memory::push(&mut arcs, arc)?;
                }
            }
        }
        let mut own = memory::collect(
            (0..window.len() + 1)
                .map(|place| window.get(place).map_or(0, |&vertex| supply[vertex as usize])),
        )?;
        own[hub as usize] = -own.iter().sum::<i128>();
        let network = Network {
            graph: &graph,
            supply: &own.into(),
            lower: &memory::filled(arcs.len(), 0)?.into(),
            capacity: &Column::narrowest(
                arcs.iter().map(|&arc| problem.capacity(arc)),
                problem.max_capacity,
            )?,
            cost: &Column::narrowest(
                arcs.iter().map(|&arc| problem.cost.get(arc)),
                problem.max_cost,
            )?,
        };
        let Some(best) = solve_window(&network, control)? else { return Ok(None) };

        let in_window = |place: usize| best.potentials.get::<i128>(place);
        for (place, &vertex) in window[..decided].iter().enumerate() {
            potentials[vertex as usize] = in_window(place) - in_window(hub as usize);
        }
        for (index, (&arc, (tail, head))) in arcs.iter().zip(graph.arcs()).enumerate() {
            let flow = best.flows.get::<i128>(index);
            if flow > 0 && tail.min(head) < decided {
                flows.set(arc, flow);
                supply[problem.tails[arc] as usize] -= flow;
                supply[problem.heads[arc] as usize] += flow;
            }
        }
        first += decided;
    }
    normalise(&mut potentials, problem.max_cost)?;
    Ok(Some(Pseudoflow {
        flows,
        potentials: Column::narrowest(potentials.into_iter(), problem.path_cost_bound())?,
    }))
}
