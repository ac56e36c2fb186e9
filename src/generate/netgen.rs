//! NETGEN: a skeleton of paths from sources to sinks makes the problem feasible, and random
//! filler arcs steer the number of arcs toward the one wanted.
//!
//! Klingman, Napier and Stutz, "NETGEN: a program for generating large scale capacitated
//! assignment, transportation, and minimum cost flow network problems", 1974. The original
//! scans all nodes for every choice; ranked sets make the same choices in logarithmic time.

mod parameters;

use super::network::{MODULUS, Network, Printer, reserve_graph};
use super::ranked_set::RankedSet;
use super::refusal::{Refusal, require};
use crate::base::graph::{Adjacency, MAX_ARCS};
use crate::base::memory::{self, OutOfMemory};
use parameters::{FAULT, TOO_MANY_ARCS};

pub(super) use parameters::Parameters;

/// The multiplicative generator of Lewis, Goodman and Miller.
struct Stream(i64);

impl Stream {
    /// A number in `low..=high`, or `high` if there is none.
    fn draw(&mut self, (low, high): (i64, i64)) -> i64 {
        self.0 = 16807 * self.0 % MODULUS;
        if low <= high { low + self.0 % (high - low + 1) } else { high }
    }

    fn up_to(&mut self, high: i64) -> i64 {
        self.draw((1, high))
    }

    fn index(&mut self, len: usize) -> usize {
        self.up_to(len as i64) as usize - 1
    }

    fn chance(&mut self, percent: i64) -> bool {
        self.up_to(100) <= percent
    }
}

#[derive(Clone, Copy)]
struct SkeletonArc {
    tail: usize,
    head: usize,
}

struct Generator {
    parameters: Parameters,
    stream: Stream,
    network: Network,
    /// The supply of each source and the demand of each sink, by node.
    amounts: Vec<i64>,
    /// The tails that have yet to get their fillers.
    tails_left: i64,
    /// Possible heads, counted from the first; full between one tail and the next.
    candidates: RankedSet,
}

pub(super) fn generate(parameters: Parameters) -> Result<Network, Refusal> {
    let room = MAX_ARCS.min(parameters.expected_arcs() as usize + 3 * parameters.nodes);
    let mut generator = Generator {
        parameters,
        stream: Stream(parameters.seed),
        network: Network {
            graph: reserve_graph(parameters.nodes, room)?,
            supply: Vec::new(),
            capacity: memory::with_capacity(room)?,
            cost: memory::with_capacity(room)?,
        },
        amounts: memory::filled(parameters.nodes, 0)?,
        tails_left: parameters.tail_count(),
        candidates: RankedSet::full(parameters.head_count() as usize)?,
    };
    if parameters.is_assignment() {
        generator.build_assignment()?;
    } else {
        generator.build_network()?;
    }
    let signed = |(node, &amount): (usize, &i64)| {
        if node < parameters.first_sink() { amount as f64 } else { -(amount as f64) }
    };
    let supply = memory::collect(generator.amounts.iter().enumerate().map(signed))?;
    Ok(Network { supply, ..generator.network })
}

impl Generator {
    fn build_assignment(&mut self) -> Result<(), Refusal> {
        let Parameters { sources, costs, .. } = self.parameters;
        self.amounts.fill(1);
        let mut unmatched = RankedSet::full(sources)?;
        for tail in 0..sources {
            let head = sources + unmatched.pick(self.stream.up_to((sources - tail) as i64));
            let cost = self.stream.draw(costs);
            self.add_arc(tail, head, 1, cost)?;
            self.add_fillers(tail, &[SkeletonArc { tail, head }], 0)?;
        }
        Ok(())
    }

    fn build_network(&mut self) -> Result<(), Refusal> {
        self.share_supply();
        let paths = self.deal_inner_nodes()?;
        let mut all_sinks = RankedSet::full(self.parameters.sinks)?;
        for source in 0..self.parameters.sources {
            let path = paths.of(source);
            let sinks = self.choose_sinks(source, path.len() - 1, &mut all_sinks)?;
            let mut skeleton = self.connect(path, &sinks)?;
            shell_sort_by_tail(&mut skeleton)?;
            self.add_skeleton(&skeleton, self.amounts[source])?;
        }
        let first_sink = self.parameters.first_sink();
        (first_sink..first_sink + self.parameters.sinks_with_out_arcs)
            .try_for_each(|sink| self.add_fillers(sink, &[], 0))
    }

    fn share_supply(&mut self) {
        let Parameters { sources, supply, .. } = self.parameters;
        let share = supply / sources as i64;
        for source in 0..sources {
            let kept = self.stream.up_to(share);
            self.amounts[source] += kept;
            self.amounts[self.stream.index(sources)] += share - kept;
        }
        self.amounts[self.stream.index(sources)] += supply % sources as i64;
    }

    /// Each source's path: the source itself, then the inner nodes dealt to it.
    fn deal_inner_nodes(&mut self) -> Result<Adjacency<usize>, OutOfMemory> {
        let (sources, count) = (self.parameters.sources, self.parameters.inner_nodes());
        let mut undealt = RankedSet::full(count)?;
        let mut deals = memory::with_capacity(sources + count)?;
        deals.extend((0..sources).map(|source| (source, source)));
        for turn in 0..count {
            let node = sources + undealt.pick(self.stream.up_to((count - turn) as i64));
            let in_rotation = turn < 6 * count / 10;
            let source = if in_rotation { turn % sources } else { self.stream.index(sources) };
            deals.push((source, node));
        }
        Adjacency::group(sources, deals.iter().copied())
    }

    fn choose_sinks(
        &mut self,
        source: usize,
        path_arcs: usize,
        all_sinks: &mut RankedSet,
    ) -> Result<Vec<usize>, OutOfMemory> {
        let Parameters { sources, sinks, .. } = self.parameters;
        let first_sink = self.parameters.first_sink();
        let wanted = (2 * path_arcs as u64 * sinks as u64)
            .checked_div(self.parameters.inner_nodes() as u64)
            .map_or(sinks / sources + 1, |count| count as usize);
        let count = wanted.max(2).min(sinks);
        let pick = |turn| first_sink + all_sinks.pick(self.stream.up_to((sinks - turn) as i64));
        let mut chosen = memory::collect((0..count).map(pick))?;
        if source + 1 < sources {
            chosen.iter().for_each(|sink| all_sinks.restore(sink - first_sink));
            return Ok(chosen);
        }
        for _ in count..sinks {
            let sink = first_sink + all_sinks.pick(1);
            if self.amounts[sink] == 0 {
                memory::push(&mut chosen, sink)?;
            }
        }
        Ok(chosen)
    }

    /// Shares the supply of the path's source among `sinks`, and lists the arcs that carry it.
    fn connect(
        &mut self,
        path: &[usize],
        sinks: &[usize],
    ) -> Result<Vec<SkeletonArc>, OutOfMemory> {
        let (supply, path_arcs) = (self.amounts[path[0]], path.len() - 1);
        let mut skeleton = memory::with_capacity(path_arcs + sinks.len())?;
        skeleton
            .extend(path.windows(2).rev().map(|ends| SkeletonArc { tail: ends[0], head: ends[1] }));
        let share = supply / sinks.len() as i64;
        let mut tail = path[path_arcs];
        for &head in sinks {
            skeleton.push(SkeletonArc { tail, head });
            let kept = self.stream.up_to(share);
            self.amounts[head] += kept;
            self.amounts[sinks[self.stream.index(sinks.len())]] += share - kept;
            tail = path[path.len() - self.stream.up_to(path_arcs as i64).max(1) as usize];
        }
        self.amounts[sinks[0]] += supply % sinks.len() as i64;
        Ok(skeleton)
    }

    fn add_skeleton(&mut self, skeleton: &[SkeletonArc], flow: i64) -> Result<(), Refusal> {
        let Parameters { supply, costs, capacities, .. } = self.parameters;
        for run in skeleton.chunk_by(|one, other| one.tail == other.tail) {
            for arc in run {
                let capacitated = self.stream.chance(self.parameters.percent_capacitated);
                let capacity = if capacitated { flow.max(capacities.0) } else { supply };
                let at_max_cost = self.stream.chance(self.parameters.percent_at_max_cost);
                let cost = if at_max_cost { costs.1 } else { self.stream.draw(costs) };
                self.add_arc(arc.tail, arc.head, capacity, cost)?;
            }
            self.add_fillers(run[0].tail, run, run.len() as i64)?;
        }
        Ok(())
    }

    /// Adds random arcs from `tail` that repeat none of `run`, of which `counted` are allowed for.
    fn add_fillers(
        &mut self,
        tail: usize,
        run: &[SkeletonArc],
        counted: i64,
    ) -> Result<(), Refusal> {
        let Parameters { supply, costs, capacities, .. } = self.parameters;
        let quota = self.filler_quota(counted)?;
        self.tails_left -= 1;
        if quota == 0 {
            return Ok(());
        }
        let first_head = self.parameters.first_head();
        let excluded = run.iter().map(|arc| arc.head).chain([tail]);
        let excluded = excluded.filter_map(|node| node.checked_sub(first_head));
        excluded.clone().for_each(|head| self.candidates.remove(head));
        let first_filler = self.network.graph.arc_count();
        for filler in 1..=quota {
            let choices = self.parameters.head_count() - counted - filler;
            let rank = self.stream.up_to(choices);
            if choices <= 0 {
                break;
            }
            let head = first_head + self.candidates.pick(rank);
            let capacitated = self.stream.chance(self.parameters.percent_capacitated);
            let capacity = if capacitated { self.stream.draw(capacities) } else { supply };
            let cost = self.stream.draw(costs);
            self.add_arc(tail, head, capacity, cost)?;
        }
        let picked = self.network.graph.heads[first_filler..].iter();
        let picked = picked.map(|&head| head as usize - first_head);
        excluded.chain(picked).for_each(|head| self.candidates.restore(head));
        Ok(())
    }

    fn filler_quota(&mut self, counted: i64) -> Result<i64, Refusal> {
        let (tails, heads) = (self.tails_left, self.parameters.head_count());
        let missing = self.parameters.arcs - self.network.graph.arc_count() as i64;
        if missing < 2 * tails - 1 {
            return Ok(0);
        }
        if missing + counted >= tails * (heads - 1) {
            return Ok(heads);
        }
        let most = 2 * (missing / tails - 1);
        let mut quota = self.stream.up_to(most);
        if tails == 1 {
            return Ok(missing);
        }
        let least = missing - (tails - 1) * (heads - 1);
        require(most >= least, FAULT, "parm[6] (arcs) cannot be spread over so few heads")?;
        while quota < least {
            require(self.stream.0 != 0, FAULT, "parm[1] (seed) must be below 2147483647")?;
            quota = self.stream.up_to(most);
        }
        Ok(quota)
    }

    fn add_arc(
        &mut self,
        tail: usize,
        head: usize,
        capacity: i64,
        cost: i64,
    ) -> Result<(), Refusal> {
        let network = &mut self.network;
        require(network.graph.arc_count() < MAX_ARCS, FAULT, TOO_MANY_ARCS)?;
        memory::push(&mut network.graph.tails, tail as u32)?;
        memory::push(&mut network.graph.heads, head as u32)?;
        memory::push(&mut network.capacity, capacity)?;
        Ok(memory::push(&mut network.cost, cost)?)
    }
}

/// Leaves ties as Shell's sort with halving gaps does, without its quadratic insertions.
fn shell_sort_by_tail(arcs: &mut [SkeletonArc]) -> Result<(), OutOfMemory> {
    let mut strand = memory::with_capacity(arcs.len())?;
    let mut gap = arcs.len() / 2;
    while gap > 0 {
        for first in 0..gap {
            let places = (first..arcs.len()).step_by(gap);
            strand.extend(places.clone().map(|place| (arcs[place].tail, place, arcs[place].head)));
            strand.sort_unstable();
            for (place, (tail, _, head)) in places.zip(strand.drain(..)) {
                arcs[place] = SkeletonArc { tail, head };
            }
        }
        gap /= 2;
    }
    Ok(())
}

pub(super) fn print(network: &Network, parameters: &Parameters, print: Printer) {
    let Parameters { seed, id, nodes, sources, sinks, arcs, costs, supply, .. } = *parameters;
    let print_amounts = |nodes: std::ops::Range<usize>, print: Printer| {
        for node in nodes {
            print(format_args!("{:12}{:28}", node + 1, network.supply[node].abs() as i64));
        }
    };
    print(format_args!("BEGIN"));
    print(format_args!("NETGEN PROBLEM{id:8}{nodes:20} NODES AND{arcs:10} ARCS"));
    print(format_args!(
        "USER:{seed:11}{sources:11}{sinks:11}{:11}{:11}{supply:11}",
        costs.0, costs.1
    ));
    print(format_args!(
        "DATA:{:11}{:11}{:11}{:11}{:11}{:11}",
        parameters.sources_with_in_arcs,
        parameters.sinks_with_out_arcs,
        parameters.percent_at_max_cost,
        parameters.percent_capacitated,
        parameters.capacities.0,
        parameters.capacities.1
    ));
    print(format_args!("SUPPLY"));
    print_amounts(0..sources, print);
    print(format_args!("ARCS"));
    for ((tail, head, capacity), cost) in network.printed_arcs().zip(&network.cost) {
        print(format_args!("{tail:12}{head:6}  {cost:10}{capacity:10}"));
    }
    print(format_args!("DEMAND"));
    print_amounts(parameters.first_sink()..nodes, print);
    print(format_args!("END"));
}
