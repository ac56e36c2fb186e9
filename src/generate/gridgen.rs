//! GRIDGEN: a grid with random extra arcs, and a costly hub that makes the problem feasible.
//!
//! Lee and Orlin's generator from the first DIMACS Implementation Challenge, 1991.

use super::network::{MODULUS, Network, Printer, reserve_graph};
use super::refusal::{Refusal, require};
use crate::base::graph::{Graph, MAX_ARCS};
use crate::base::memory;

const FAULT: i32 = 12;

#[derive(Clone, Copy, Debug)]
enum Law {
    Uniform { min: i64, max: i64 },
    Exponential { hundredths: i64 },
}

impl Law {
    fn new(kind: i64, first: i64, second: i64) -> Option<Law> {
        match kind {
            1 => Some(Law::Uniform { min: first, max: second }),
            2 => Some(Law::Exponential { hundredths: first }),
            _ => None,
        }
    }

    fn is_valid(self, least: i64) -> bool {
        match self {
            Law::Uniform { min, max } => least <= min && min <= max,
            Law::Exponential { hundredths } => hundredths >= 1,
        }
    }

    fn arguments(self) -> (f64, f64) {
        match self {
            Law::Uniform { min, max } => (min as f64, max as f64),
            Law::Exponential { hundredths } => (hundredths as f64 / 100.0, 0.0),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Parameters {
    two_way: bool,
    seed: u32,
    columns: usize,
    rows: usize,
    sources: usize,
    sinks: usize,
    degree: usize,
    supply: i64,
    cost_law: Law,
    capacity_law: Law,
}

impl Parameters {
    pub fn validate(parm: &[i32; 14]) -> Result<Self, Refusal> {
        let [two_way, seed, nodes, width, sources, sinks, degree, supply, laws @ ..] =
            parm.map(i64::from);
        require((0..=1).contains(&two_way), 1, "parm[1] (two-way grid) must be 0 or 1")?;
        require(seed >= 1, 2, "parm[2] (seed) must be positive")?;
        require((10..=40_000).contains(&nodes), 3, "parm[3] (nodes) must be 10 to 40000")?;
        require((1..=40_000).contains(&width), 4, "parm[4] (width) must be 1 to 40000")?;
        require(
            sources >= 0 && sinks >= 0 && sources + sinks <= nodes,
            5,
            "parm[5] (sources) and parm[6] (sinks) must not be negative or sum to more than parm[3]",
        )?;
        require((1..=nodes).contains(&degree), 6, "parm[7] (average degree) must be 1 to parm[3]")?;
        require(supply >= 0, 7, "parm[8] (total supply) must not be negative")?;
        let cost_law = Law::new(laws[0], laws[1], laws[2])
            .ok_or(Refusal::Parameters { code: 8, reason: "parm[9] (cost law) must be 1 or 2" })?;
        let reason = match cost_law {
            Law::Uniform { .. } => "parm[10] (least cost) must not exceed parm[11]",
            Law::Exponential { .. } => "parm[10] (mean cost) must be positive",
        };
        require(cost_law.is_valid(i64::MIN), 9, reason)?;
        let capacity_law = Law::new(laws[3], laws[4], laws[5]).ok_or(Refusal::Parameters {
            code: 10,
            reason: "parm[12] (capacity law) must be 1 or 2",
        })?;
        let reason = match capacity_law {
            Law::Uniform { .. } => "parm[13] (least capacity) must be 0 to parm[14]",
            Law::Exponential { .. } => "parm[13] (mean capacity) must be positive",
        };
        require(capacity_law.is_valid(0), 11, reason)?;

        let height = (2 * nodes + width) / (2 * width);
        let (columns, rows) =
            if width * width >= nodes { (width, height) } else { (height, width) };
        require(
            sources > 0 && sinks > 0,
            FAULT,
            "parm[5] (sources) and parm[6] (sinks) must be positive",
        )?;
        require(supply > 0, FAULT, "parm[8] (total supply) must be positive")?;
        require(
            sources + sinks <= columns * rows,
            FAULT,
            "parm[4] (width) must give a grid with room for the sources and sinks",
        )?;
        require(
            (columns * rows + 1) * degree <= MAX_ARCS as i64,
            FAULT,
            "parm[7] (average degree) must not lead to more than 500000000 arcs",
        )?;
        Ok(Parameters {
            two_way: two_way == 1,
            seed: seed as u32,
            columns: columns as usize,
            rows: rows as usize,
            sources: sources as usize,
            sinks: sinks as usize,
            degree: degree as usize,
            supply,
            cost_law,
            capacity_law,
        })
    }

    /// The last vertex, which follows the grid's.
    /// The vertices and the arcs.
    pub fn size(&self) -> (usize, usize) {
        let vertices = self.hub() + 1;
        (vertices, (self.grid_arcs() + self.sources + self.sinks).max(vertices * self.degree))
    }

    fn hub(&self) -> usize {
        self.columns * self.rows
    }

    fn grid_arcs(&self) -> usize {
        (2 * self.hub() - self.columns - self.rows) * if self.two_way { 2 } else { 1 }
    }
}

/// A multiplicative generator whose product wraps at 32 bits. It may fall to 0 and stay there.
struct Stream(u32);

impl Stream {
    fn fraction(&mut self) -> f64 {
        let magnitude = (self.0.wrapping_mul(16807) as i32).unsigned_abs();
        self.0 = if i64::from(magnitude) == MODULUS { 0 } else { magnitude };
        f64::from(self.0) * 4.6566128752459e-10
    }

    fn uniform(&mut self, (low, high): (f64, f64)) -> i64 {
        ((high - low) * self.fraction() + low + 0.5) as i64
    }

    fn exponential(&mut self, mean: f64) -> Result<i64, Refusal> {
        let value = (-mean * libm::log(self.fraction()) + 0.5).trunc();
        require(self.0 != 0, FAULT, "parm[2] (seed) must give a stream that does not fall to 0")?;
        require(
            value <= MODULUS as f64,
            FAULT,
            "parm[10] and parm[13] must keep exponential values within 2147483647",
        )?;
        Ok(value as i64)
    }

    fn grid_node(&mut self, grid_nodes: usize) -> usize {
        self.uniform((0.9, (grid_nodes + 1) as f64 - 0.99)) as usize - 1
    }

    /// Repeats `attempt` until it succeeds, unless the stream is found to go round in a circle.
    fn retry<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Option<T>) -> Result<T, Refusal> {
        let first_state = self.0;
        loop {
            let state = self.0;
            if let Some(item) = attempt(self) {
                return Ok(item);
            }
            let is_new = state != 0 && self.0 != first_state;
            require(is_new, FAULT, "parm[2] (seed) must give a stream with a longer period")?;
        }
    }
}

/// The network, and its sources and sinks.
pub(super) fn generate(parameters: Parameters) -> Result<(Network, Vec<u32>), Refusal> {
    let hub = parameters.hub();
    let mut stream = Stream(parameters.seed);
    let terminals = choose_terminals(&parameters, &mut stream)?;
    let (sources, sinks) = terminals.split_at(parameters.sources);

    let hub_arcs = parameters.grid_arcs()..parameters.grid_arcs() + terminals.len();
    let (vertex_count, arc_count) = parameters.size();
    let mut graph = reserve_graph(vertex_count, arc_count)?;
    add_grid(&parameters, &mut graph);
    for &source in sources {
        graph.add_arc(source as usize, hub);
    }
    for &sink in sinks {
        graph.add_arc(hub, sink as usize);
    }
    while graph.arc_count() < arc_count {
        let (tail, head) = stream.retry(|stream| {
            Some((stream.grid_node(hub), stream.grid_node(hub))).filter(|(tail, head)| tail != head)
        })?;
        graph.add_arc(tail, head);
    }

    let mut draw_column = |law: Law| -> Result<Vec<i64>, Refusal> {
        let mut values = memory::filled(arc_count, 0)?;
        for arc in (0..hub_arcs.start).chain(hub_arcs.end..arc_count) {
            // As in GLPK, the cost law chooses the function for the capacities too.
            values[arc] = match parameters.cost_law {
                Law::Uniform { .. } => stream.uniform(law.arguments()),
                Law::Exponential { .. } => stream.exponential(law.arguments().0)?,
            };
        }
        Ok(values)
    };
    let mut cost = draw_column(parameters.cost_law)?;
    let mut capacity = draw_column(parameters.capacity_law)?;
    let hub_cost = 2 * cost[..hub_arcs.start].iter().copied().fold(0, i64::max);
    cost[hub_arcs.clone()].fill(hub_cost);
    capacity[hub_arcs].fill(parameters.supply);

    let mut supply = memory::filled(hub + 1, 0.0)?;
    share(parameters.supply, sources, 1, &mut supply, &mut stream)?;
    share(parameters.supply, sinks, -1, &mut supply, &mut stream)?;
    Ok((Network { graph, supply, capacity, cost }, terminals))
}

/// The sources, then the sinks.
fn choose_terminals(parameters: &Parameters, stream: &mut Stream) -> Result<Vec<u32>, Refusal> {
    let mut is_chosen = memory::filled(parameters.hub(), false)?;
    let mut terminals = memory::filled(parameters.sources + parameters.sinks, 0)?;
    for terminal in &mut terminals {
        let node = stream.retry(|stream| {
            Some(stream.grid_node(parameters.hub())).filter(|&node| !is_chosen[node])
        })?;
        is_chosen[node] = true;
        *terminal = node as u32;
    }
    Ok(terminals)
}

fn add_grid(parameters: &Parameters, graph: &mut Graph) {
    let Parameters { columns, rows, two_way, .. } = *parameters;
    for row in 0..rows {
        for node in row * columns..(row + 1) * columns - 1 {
            if two_way || row % 2 == 0 {
                graph.add_arc(node, node + 1);
            }
            if two_way || row % 2 == 1 {
                graph.add_arc(node + 1, node);
            }
        }
    }
    for column in 0..columns {
        for node in (0..rows - 1).map(|row| row * columns + column) {
            if two_way {
                graph.add_arc(node + columns, node);
            }
            graph.add_arc(node, node + columns);
        }
    }
}

/// Shares `total` at random among `nodes`, leaving the first of them something.
fn share(
    total: i64,
    nodes: &[u32],
    sign: i64,
    supply: &mut [f64],
    stream: &mut Stream,
) -> Result<(), Refusal> {
    let most = 2.0 * total as f64 / nodes.len() as f64;
    stream.retry(|stream| {
        let mut rest = total;
        for &node in &nodes[1..] {
            let amount = stream.uniform((0.0, most));
            supply[node as usize] = (sign * amount) as f64;
            rest -= amount;
        }
        supply[nodes[0] as usize] = (sign * rest) as f64;
        (rest > 0).then_some(())
    })
}

pub(super) fn print(network: &Network, parameters: &Parameters, terminals: &[u32], print: Printer) {
    let graph = &network.graph;
    print(format_args!("c generated by GRIDGEN"));
    print(format_args!("c seed {}", parameters.seed));
    print(format_args!("c nodes {}", graph.vertex_count()));
    print(format_args!("c grid size {} X {}", parameters.columns, parameters.rows));
    print(format_args!("c sources {} sinks {}", parameters.sources, parameters.sinks));
    print(format_args!("c avg. degree {}", parameters.degree));
    print(format_args!("c supply {}", parameters.supply));
    match parameters.cost_law {
        Law::Uniform { min, max } => {
            print(format_args!("c arc costs: UNIFORM distr. min {min} max {max}"))
        }
        Law::Exponential { hundredths } => {
            print(format_args!("c arc costs: EXPONENTIAL distr. lambda {}", hundredths / 100))
        }
    }
    match parameters.capacity_law {
        Law::Uniform { min, max } => {
            print(format_args!("c arc caps :  UNIFORM distr. min {min} max {max}"))
        }
        Law::Exponential { hundredths } => {
            print(format_args!("c arc caps :  EXPONENTIAL distr. {0} lambda {0}", hundredths / 100))
        }
    }
    print(format_args!("p min {} {}", graph.vertex_count(), graph.arc_count()));
    for &node in terminals {
        print(format_args!("n {} {}", node + 1, network.supply[node as usize] as i64));
    }
    for ((tail, head, capacity), cost) in network.printed_arcs().zip(&network.cost) {
        print(format_args!("a {tail} {head} 0 {capacity} {cost}"));
    }
}
