//! What the tests of all min-cost methods share.

mod classic;
mod fast;
mod methods;
mod networks;
mod parts;
mod plans;
mod starts;

use super::network::{Flow, Network};
use crate::base::control::Control;
use crate::base::engine::Engine;
use crate::base::graph::Graph;
use crate::base::integer::{Column, Int};
use crate::base::record::Record;

const M: i128 = i32::MAX as i128;

/// Tail, head, lower bound, capacity and cost.
type Arc = (usize, usize, i128, i128, i128);

#[derive(Debug)]
struct Instance {
    graph: Graph,
    supply: Column,
    lower: Column,
    capacity: Column,
    cost: Column,
}

fn narrowest(values: impl Iterator<Item = i128>) -> Column {
    let column = Column::from(values.collect::<Vec<_>>());
    match column.max_magnitude() {
        magnitude if i32::holds(magnitude) => column.to_vec::<i32>().unwrap().into(),
        magnitude if i64::holds(magnitude) => column.to_vec::<i64>().unwrap().into(),
        _ => column,
    }
}

impl Instance {
    fn new(supply: &[i128], arcs: &[Arc]) -> Self {
        let mut graph = Graph::new(supply.len());
        for arc in arcs {
            graph.add_arc(arc.0, arc.1);
        }
        Instance {
            graph,
            supply: narrowest(supply.iter().copied()),
            lower: narrowest(arcs.iter().map(|arc| arc.2)),
            capacity: narrowest(arcs.iter().map(|arc| arc.3)),
            cost: narrowest(arcs.iter().map(|arc| arc.4)),
        }
    }

    fn network(&self) -> Network<'_> {
        let Instance { graph, supply, lower, capacity, cost } = self;
        Network { graph, supply, lower, capacity, cost }
    }

    /// The methods that the fast engine runs, those of other problems included.
    fn route(&self) -> Vec<&'static str> {
        let (mut record, mut control) = (Record::default(), Control::new(Engine::Fast));
        control.record = Some(&mut record);
        super::solve(&self.network(), &mut control).unwrap();
        drop(control);
        record.methods().collect()
    }

    fn bounds(&self, arc: usize) -> (i128, i128) {
        (self.lower.get(arc), self.capacity.get(arc))
    }

    fn conserves(&self, flows: &[i128]) -> bool {
        let mut left = self.supply.to_vec::<i128>().unwrap();
        for ((tail, head), flow) in self.graph.arcs().zip(flows) {
            left[tail] -= flow;
            left[head] += flow;
        }
        left.iter().all(|&amount| amount == 0)
    }

    /// Modulo 2 to the 128, which is enough to compare.
    fn objective(&self, flows: &[i128]) -> i128 {
        let costs = flows.iter().enumerate().map(|(arc, x)| x.wrapping_mul(self.cost.get(arc)));
        costs.fold(0, i128::wrapping_add)
    }

    /// Checks that the potentials prove the flow optimal, and returns its cost.
    #[track_caller]
    fn certify(&self, flow: &Flow) -> Option<i128> {
        let flows = flow.flows.to_vec::<i128>().unwrap();
        let potentials = flow.potentials.to_vec::<i128>().unwrap();
        assert_eq!(flows.len(), self.graph.arc_count());
        assert_eq!(potentials.len(), self.graph.vertex_count());
        if !flow.feasible {
            return None;
        }
        for (arc, (tail, head)) in self.graph.arcs().enumerate() {
            let (lower, capacity) = self.bounds(arc);
            let reduced = self.cost.get::<i128>(arc) - (potentials[tail] - potentials[head]);
            assert!((lower..=capacity).contains(&flows[arc]), "arc {arc}");
            assert!(reduced >= 0 || flows[arc] == capacity, "arc {arc}");
            assert!(reduced <= 0 || flows[arc] == lower, "arc {arc}");
        }
        assert!(self.conserves(&flows));
        Some(self.objective(&flows))
    }

    fn brute_force(&self) -> Option<i128> {
        let arcs = 0..self.graph.arc_count();
        let mut flows: Vec<i128> = arcs.clone().map(|arc| self.bounds(arc).0).collect();
        let mut best = None;
        loop {
            if self.conserves(&flows) {
                best = Some(self.objective(&flows).min(best.unwrap_or(i128::MAX)));
            }
            let Some(arc) = arcs.clone().find(|&arc| flows[arc] < self.bounds(arc).1) else {
                return best;
            };
            flows[arc] += 1;
            (0..arc).for_each(|earlier| flows[earlier] = self.bounds(earlier).0);
        }
    }
}
