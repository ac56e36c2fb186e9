//! The part of the network on which the simplex method works, and how it grows and shrinks.
//!
//! Every arc outside it is empty. Its vertices are called nodes and have numbers of their own.

use super::pricing::{LANES, Pricing};
use super::rows::Rows;
use super::search::{RowArc, Search};
use super::tree::{FreeArc, ROOT, Tree, permute};
use crate::control::{Control, Halt};
use crate::graph::NONE;
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use crate::mincost::sample;
use crate::mincost::shifted::{Crossing, Shifted};
use fearless_simd::Level;

/// Pivots between adjustments of the block size.
const PIVOTS_PER_REVIEW: usize = 64;

pub(super) struct Subnetwork<'a, F, C> {
    pub problem: &'a Shifted<'a>,
    pub tree: Tree<F, C>,
    pub pricing: Pricing<F, C>,
    /// The vertex of each node; `NONE` for the root.
    vertices: Vec<u32>,
    /// The node of each vertex, or `NONE`.
    pub nodes: Vec<u32>,
    /// Whether each arc, by its number, is in the subnetwork.
    known: Vec<bool>,
    /// Whether each vertex must stay even without flow.
    pub pinned: Vec<bool>,
    /// What a typical arc can carry.
    pub typical_capacity: F,
}

impl<'a, F: Int, C: Int> Subnetwork<'a, F, C> {
    /// An empty subnetwork.
    pub fn new(problem: &'a Shifted<'a>) -> Result<Self, OutOfMemory> {
        let graph = problem.network.graph;
        let mut vertices = memory::with_capacity(graph.vertex_count + 1)?;
        vertices.push(NONE);
        Ok(Subnetwork {
            problem,
            tree: Tree::new(graph.vertex_count + 1, C::narrow(problem.path_cost_bound()))?,
            pricing: Pricing::new(Level::new()),
            vertices,
            nodes: memory::filled(graph.vertex_count, NONE)?,
            known: memory::filled(graph.arc_count(), false)?,
            pinned: memory::filled(graph.vertex_count, false)?,
            typical_capacity: sample::typical(graph.arc_count(), |arc| problem.capacity(arc))
                .unwrap_or(F::ONE),
        })
    }

    pub fn vertex_of(&self, node: usize) -> usize {
        self.vertices[node] as usize
    }

    /// Hangs a vertex from the root by an artificial arc that carries its supply.
    pub fn hang_from_root(&mut self, vertex: usize, supply: F, price: C) {
        self.nodes[vertex] = if supply > F::ZERO {
            self.tree.add_leaf(ROOT, 1, price, F::MAX - supply, supply)
        } else {
            self.tree.add_leaf(ROOT, 0, price, -supply, F::MAX + supply)
        };
        self.vertices.push(vertex as u32);
    }

    /// Hangs a vertex from a node by an arc that carries `flow` and can take more towards it.
    pub fn hang(&mut self, vertex: usize, parent: u32, crossing: Crossing, flow: F) {
        let arc = crossing as usize / 2;
        let room = self.problem.capacity::<F>(arc) - flow;
        let (up, down) = if crossing & 1 == 0 { (flow, room) } else { (room, flow) };
        let price = self.tree.prices[parent as usize] + self.problem.crossing_cost(crossing);
        self.nodes[vertex] = self.tree.add_leaf(parent, crossing, price, up, down);
        self.vertices.push(vertex as u32);
        self.known[arc] = true;
    }

    /// Adds an arc between two nodes, unless it is there already. One that is neither empty
    /// nor full goes in as two parallel arcs, an empty one and a full one.
    #[inline]
    pub fn include(&mut self, arc: usize, flow: F) -> Result<(), OutOfMemory> {
        if std::mem::replace(&mut self.known[arc], true) {
            return Ok(());
        }
        let network = &self.problem.network;
        let tail = self.nodes[network.graph.tails[arc] as usize];
        let head = self.nodes[network.graph.heads[arc] as usize];
        let (cost, crossing) = (network.cost.get::<C>(arc), 2 * arc as u32);
        let capacity = self.problem.capacity::<F>(arc) - flow;
        if capacity > F::ZERO {
            self.pricing.insert(FreeArc { from: tail, to: head, cost, capacity, crossing })?;
        }
        if flow > F::ZERO {
            let (cost, crossing) = (-cost, crossing + 1);
            self.pricing.insert(FreeArc {
                from: head,
                to: tail,
                cost,
                capacity: flow,
                crossing,
            })?;
        }
        Ok(())
    }

    /// Adds all these arcs and their ends, for good.
    pub fn include_all(&mut self, rows: &Rows<C>, control: &mut Control) -> Result<(), Halt> {
        let price = self.tree.prices[ROOT as usize] + self.penalty();
        self.pricing.reserve(rows.len())?;
        for tail in 0..self.nodes.len() {
            control.go_on(16 * rows.of(tail).len() + 1)?;
            for place in rows.of(tail) {
                for vertex in [tail, rows.heads[place] as usize] {
                    if self.nodes[vertex] == NONE {
                        self.hang_from_root(vertex, F::ZERO, price);
                    }
                    self.pinned[vertex] = true;
                }
                self.include(rows.number(place), F::ZERO)?;
            }
        }
        Ok(self.renumber(|_| true)?)
    }

    /// The cost of an artificial arc to a demand, which no path's cost reaches.
    pub fn penalty(&self) -> C {
        C::narrow(self.problem.path_cost_bound())
    }

    /// Adds paths that can improve the solution, and says whether there were any.
    pub fn grow(&mut self, search: &mut Search<C>, control: &mut Control) -> Result<bool, Halt> {
        let prices = &self.tree.prices[1..];
        let lowest = prices.iter().copied().min().unwrap_or_default();
        let members = self.vertices[1..].iter().zip(prices);
        let members = members.map(|(&vertex, &price)| (vertex as usize, price - lowest));
        // A large supply needs many arcs, and would take as many rounds to get them two at a time.
        let quota = |tail| {
            let needed = self.problem.supply().get::<F>(tail).max(F::ZERO) / self.typical_capacity;
            2 + needed.into().min(NONE.into()) as usize / 2
        };
        let found = search.run(members, &self.known, &quota, control)?;
        let mut path = Vec::new();
        for &RowArc { tail, place } in &found {
            let mut vertex = tail as usize;
            while self.nodes[vertex] == NONE {
                memory::push(&mut path, vertex as u32)?;
                vertex = search.via[vertex].tail as usize;
            }
            control.go_on(32 * (path.len() + 1))?;
            for vertex in path.drain(..).rev() {
                let RowArc { tail, place } = search.via[vertex as usize];
                let crossing = 2 * search.rows.number(place as usize) as u32;
                self.hang(vertex as usize, self.nodes[tail as usize], crossing, F::ZERO);
            }
            self.include(search.rows.number(place as usize), F::ZERO)?;
        }
        self.renumber(|_| true)?;
        Ok(!found.is_empty())
    }

    /// Drops the vertices that flow does not touch, and the empty arcs least likely to enter.
    /// No arc may have been included in two parts.
    pub fn prune(&mut self) -> Result<(), OutOfMemory> {
        let Tree { links, crossings, prices, .. } = &self.tree;
        let mut needed = memory::collect((0..links.len()).map(|node| {
            let has_flow = crossings[node] & 1 == 1 || links[node].up > F::ZERO;
            node == ROOT as usize || has_flow || self.pinned[self.vertex_of(node)]
        }))?;
        for arc in self.pricing.arcs().filter(FreeArc::is_full) {
            (needed[arc.from as usize], needed[arc.to as usize]) = (true, true);
        }
        // The ancestors of a node that stays hold it in the tree.
        for mut node in 0..links.len() {
            while needed[node] && !needed[links[node].parent as usize] {
                node = links[node].parent as usize;
                needed[node] = true;
            }
        }
        for node in (0..links.len()).filter(|&node| !needed[node]) {
            self.known[crossings[node] as usize / 2] = false;
            self.nodes[self.vertices[node] as usize] = NONE;
        }

        const STRIDE: usize = 16;
        let mut sample = memory::with_capacity(self.pricing.len().div_ceil(STRIDE))?;
        let empty = self.pricing.arcs().filter(|arc| !arc.is_full());
        sample.extend(empty.step_by(STRIDE).map(|arc| arc.reduced_cost(prices)));
        let rank = 2 * links.len() / STRIDE;
        let bar = if rank < sample.len() { *sample.select_nth_unstable(rank).1 } else { C::MAX };
        self.pricing.retain(|arc| {
            let has_ends = needed[arc.from as usize] && needed[arc.to as usize];
            let stays = has_ends && (arc.is_full() || arc.reduced_cost(prices) <= bar);
            self.known[arc.crossing as usize / 2] = stays;
            stays
        });
        self.renumber(|node| needed[node])
    }

    /// Numbers the nodes in preorder, keeping those that `stay`.
    pub fn renumber(&mut self, stays: impl Fn(usize) -> bool) -> Result<(), OutOfMemory> {
        let numbers = self.tree.renumber(stays)?;
        permute(&mut self.vertices, &numbers, self.tree.len() as u32)?;
        self.pricing.renumber(&numbers);
        for (&vertex, node) in self.vertices.iter().zip(0..).skip(1) {
            self.nodes[vertex as usize] = node;
        }
        Ok(())
    }

    /// Pivots until no arc of the subnetwork can improve the solution; returns how often.
    #[inline(never)]
    pub fn optimise(&mut self, control: &mut Control) -> Result<usize, Halt> {
        let arc_count = self.pricing.len();
        // A larger block finds better pivots, which pays the more, the more a pivot costs.
        let block_for = |pivot_work: usize| {
            ((arc_count.isqrt() + pivot_work / 2).min(arc_count / 8) / LANES).max(2)
        };
        // Pivots scatter the thread over memory; renumbering is worth this much of their work.
        let renumber_after = 150 * (self.tree.len() + arc_count / 4);
        let mut block = block_for(0);
        let (mut pivots, mut since_review, mut since_renumbering) = (0, 0, 0);
        loop {
            let entering = self.pricing.find_entering(&self.tree.prices, block);
            let tree_work = std::mem::take(&mut self.tree.work);
            control.go_on(tree_work + std::mem::take(&mut self.pricing.work))?;
            let Some(slot) = entering else { return Ok(pivots) };
            let leaving = self.tree.pivot(self.pricing.get(slot));
            self.pricing.set(slot, leaving);
            pivots += 1;
            since_review += tree_work;
            if pivots % PIVOTS_PER_REVIEW == 0 {
                block = block_for(since_review / PIVOTS_PER_REVIEW);
                since_renumbering += std::mem::take(&mut since_review);
                if since_renumbering > renumber_after {
                    self.renumber(|_| true)?;
                    since_renumbering = 0;
                }
            }
        }
    }

    /// The flow of each arc, or `None` if an artificial arc has any.
    pub fn flows(&self) -> Result<Option<Vec<F>>, OutOfMemory> {
        let mut flows = memory::filled(self.known.len(), F::ZERO)?;
        for (link, &crossing) in self.tree.links.iter().zip(&self.tree.crossings).skip(1) {
            let flow = if crossing & 1 == 0 { link.up } else { link.down };
            if link.parent != ROOT {
                flows[crossing as usize / 2] += flow;
            } else if flow > F::ZERO {
                return Ok(None);
            }
        }
        for arc in self.pricing.arcs().filter(FreeArc::is_full) {
            flows[arc.crossing as usize / 2] += arc.capacity;
        }
        Ok(Some(flows))
    }
}
