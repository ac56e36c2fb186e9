//! NETGEN's parameters and what they must satisfy.

use crate::base::graph::MAX_ARCS;
use crate::generate::refusal::{Refusal, require};

const DEFAULT_SEED: i64 = 13_502_460;
pub(super) const FAULT: i32 = 11;
pub(super) const TOO_MANY_ARCS: &str = "parm[6] (arcs) must not lead to more than 500000000 arcs";

/// The sources are the first nodes and the sinks the last; the others are inner nodes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters {
    pub seed: i64,
    pub id: i64,
    pub nodes: usize,
    pub sources: usize,
    pub sinks: usize,
    pub arcs: i64,
    pub costs: (i64, i64),
    pub supply: i64,
    pub sources_with_in_arcs: usize,
    pub sinks_with_out_arcs: usize,
    pub percent_at_max_cost: i64,
    pub percent_capacitated: i64,
    pub capacities: (i64, i64),
}

impl Parameters {
    pub fn validate(parm: &[i32; 15]) -> Result<Self, Refusal> {
        let [seed, id, nodes, sources, sinks, arcs, min_cost, max_cost, supply, rest @ ..] =
            parm.map(i64::from);
        let [entered, exited, at_max_cost, capacitated, min_capacity, max_capacity] = rest;
        let up_to = |value, limit| (0..=limit).contains(&value);
        require((10..=100_000).contains(&nodes), 1, "parm[3] (nodes) must be 10 to 100000")?;
        require(
            sources >= 0 && sinks >= 0 && sources + sinks <= nodes,
            2,
            "parm[4] (sources) and parm[5] (sinks) must not be negative or sum to more than parm[3]",
        )?;
        require(arcs >= 0, 3, "parm[6] (arcs) must not be negative")?;
        require(min_cost <= max_cost, 4, "parm[7] (least cost) must not exceed parm[8]")?;
        require(supply >= 0, 5, "parm[9] (total supply) must not be negative")?;
        require(
            up_to(entered, sources),
            6,
            "parm[10] (transshipment sources) must be 0 to parm[4]",
        )?;
        require(up_to(exited, sinks), 7, "parm[11] (transshipment sinks) must be 0 to parm[5]")?;
        require(
            up_to(at_max_cost, 100),
            8,
            "parm[12] (percent at greatest cost) must be 0 to 100",
        )?;
        require(up_to(capacitated, 100), 9, "parm[13] (percent capacitated) must be 0 to 100")?;
        require(
            min_capacity <= max_capacity,
            10,
            "parm[14] (least capacity) must not exceed parm[15]",
        )?;
        let parameters = Parameters {
            seed: if seed > 0 { seed } else { DEFAULT_SEED },
            id,
            nodes: nodes as usize,
            sources: sources as usize,
            sinks: sinks as usize,
            arcs,
            costs: (min_cost, max_cost),
            supply,
            sources_with_in_arcs: entered as usize,
            sinks_with_out_arcs: exited as usize,
            percent_at_max_cost: at_max_cost,
            percent_capacitated: capacitated,
            capacities: (min_capacity, max_capacity),
        };
        require(
            sources > 0 && sinks > 0,
            FAULT,
            "parm[4] (sources) and parm[5] (sinks) must be positive",
        )?;
        require(
            supply > sources || parameters.is_assignment(),
            FAULT,
            "parm[9] (total supply) must exceed parm[4], except in an assignment problem",
        )?;
        require(parameters.expected_arcs() <= MAX_ARCS as i64, FAULT, TOO_MANY_ARCS)?;
        Ok(parameters)
    }

    pub fn is_assignment(&self) -> bool {
        (2 * self.sources, 2 * self.sinks) == (self.nodes, self.nodes)
            && self.sources_with_in_arcs + self.sinks_with_out_arcs == 0
            && self.supply == self.sources as i64
    }

    pub fn inner_nodes(&self) -> usize {
        self.nodes - self.sources - self.sinks
    }

    pub fn first_sink(&self) -> usize {
        self.nodes - self.sinks
    }

    /// All nodes from this one on may have in-arcs.
    pub fn first_head(&self) -> usize {
        self.sources - self.sources_with_in_arcs
    }

    pub fn head_count(&self) -> i64 {
        (self.nodes - self.first_head()) as i64
    }

    pub fn tail_count(&self) -> i64 {
        (self.first_sink() + self.sinks_with_out_arcs) as i64
    }

    pub fn expected_arcs(&self) -> i64 {
        self.arcs.min(self.tail_count() * (self.head_count() - 1))
    }
}
