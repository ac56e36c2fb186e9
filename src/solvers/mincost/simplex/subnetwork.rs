//! The part of the network on which the simplex method works, and how it grows and shrinks.
//!
//! Every arc outside it is empty.

use super::basis::Basis;
use super::dijkstra::{Dijkstra, RowArc};
use super::rows::Rows;
use super::tree::{NonTreeArc, ROOT, Tree};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::standard_form::{ResidualArc, StandardForm};

pub(super) struct Subnetwork<'a, F, C> {
    pub problem: &'a StandardForm<'a>,
    pub basis: Basis<F, C>,
    /// Whether each arc, by its number, is in the subnetwork.
    known: Vec<bool>,
    /// Whether each vertex must stay even without flow.
    pub pinned: Vec<bool>,
    /// What a typical arc can carry.
    typical_capacity: F,
    /// How much dearer than at first the artificial arcs from excesses are.
    penalty: i128,
}

impl<'a, F: Int, C: Int> Subnetwork<'a, F, C> {
    /// An empty subnetwork.
    pub fn new(problem: &'a StandardForm<'a>) -> Result<Self, OutOfMemory> {
        let mut basis = Basis::new(problem.vertex_count(), C::narrow(problem.path_cost_bound()))?;
        basis.tolerance = C::narrow(problem.typical_cost() / 5);
        Ok(Subnetwork {
            problem,
            basis,
            known: memory::filled(problem.arc_count(), false)?,
            pinned: memory::filled(problem.vertex_count(), false)?,
            typical_capacity: F::narrow(problem.typical_capacity()),
            penalty: 0,
        })
    }

    pub fn vertex_of(&self, node: usize) -> usize {
        self.basis.vertices[node] as usize
    }

    pub fn has_arc(&self, arc: usize) -> bool {
        self.known[arc]
    }

    /// Hangs a vertex from a node by an arc that carries `flow` and can take more towards it.
    pub fn hang(&mut self, vertex: usize, parent: u32, residual_arc: ResidualArc, flow: F) {
        let arc = residual_arc as usize / 2;
        let residual = self.problem.capacity::<F>(arc) - flow;
        let (up, down) = if residual_arc & 1 == 0 { (flow, residual) } else { (residual, flow) };
        let potential =
            self.basis.tree.potentials[parent as usize] - self.problem.residual_cost(residual_arc);
        self.basis.hang(vertex, parent, residual_arc, potential, up, down);
        self.known[arc] = true;
    }

    /// Adds an arc between two nodes, unless it is there already. One that is neither empty
    /// nor full goes in as two parallel arcs, an empty one and a full one.
    #[inline]
    pub fn include(&mut self, arc: usize, flow: F) -> Result<(), OutOfMemory> {
        if std::mem::replace(&mut self.known[arc], true) {
            return Ok(());
        }
        let tail = self.basis.nodes[self.problem.tails[arc] as usize];
        let head = self.basis.nodes[self.problem.heads[arc] as usize];
        let (cost, residual_arc) = (self.problem.cost.get::<C>(arc), 2 * arc as u32);
        let capacity = self.problem.capacity::<F>(arc) - flow;
        if capacity > F::ZERO {
            self.basis.pricing.insert(NonTreeArc {
                from: tail,
                to: head,
                cost,
                capacity,
                residual_arc,
            })?;
        }
        if flow > F::ZERO {
            let (cost, residual_arc) = (-cost, residual_arc + 1);
            self.basis.pricing.insert(NonTreeArc {
                from: head,
                to: tail,
                cost,
                capacity: flow,
                residual_arc,
            })?;
        }
        Ok(())
    }

    /// Fills an empty subnetwork with the whole network, at these potentials or at 0.
    pub fn include_all(
        &mut self,
        potentials: Option<Vec<C>>,
        control: &mut Control,
    ) -> Result<(), Halt> {
        for vertex in 0..self.problem.vertex_count() {
            self.basis.hang_from_root(
                vertex,
                self.problem.supply.get(vertex),
                potentials.as_ref().map_or(C::ZERO, |potentials| potentials[vertex]),
            );
        }
        self.basis.renumber(|_| true)?;
        self.known.fill(true);
        control.go_on(8 * self.problem.arc_count())?;
        let (problem, Basis { pricing, nodes, .. }) = (self.problem, &mut self.basis);
        Ok(pricing.extend(problem.arc_count(), |arc| NonTreeArc {
            from: nodes[problem.tails[arc] as usize],
            to: nodes[problem.heads[arc] as usize],
            cost: problem.cost.get(arc),
            capacity: problem.capacity(arc),
            residual_arc: 2 * arc as u32,
        })?)
    }

    /// Adds all these arcs and their ends, for good.
    pub fn include_rows(&mut self, rows: &Rows<C>, control: &mut Control) -> Result<(), Halt> {
        let potential = self.basis.tree.potentials[ROOT as usize];
        self.basis.pricing.reserve(rows.len())?;
        for tail in 0..self.basis.nodes.len() {
            control.go_on(16 * rows.of(tail).len() + 1)?;
            for place in rows.of(tail) {
                for vertex in [tail, rows.heads[place] as usize] {
                    if self.basis.nodes[vertex] == NONE {
                        self.basis.hang_from_root(vertex, F::ZERO, potential);
                    }
                    self.pinned[vertex] = true;
                }
                self.include(rows.number(place), F::ZERO)?;
            }
        }
        Ok(self.basis.renumber(|_| true)?)
    }

    fn is_excess(&self, node: usize) -> bool {
        self.basis.tree.links[node].parent == ROOT && self.basis.tree.residual_arcs[node] == 1
    }

    /// Whether any supply still goes over an artificial arc.
    pub fn has_excess(&self) -> bool {
        (1..self.basis.tree.len()).any(|node| self.is_excess(node))
    }

    /// Raises the cost of the artificial arcs from excesses to `penalty` above what it was at first.
    /// Returns false if each now costs more than any path, so that a higher one changes nothing.
    pub fn raise_penalty(&mut self, penalty: i128) -> bool {
        let bound = self.problem.path_cost_bound();
        let rise = penalty - std::mem::replace(&mut self.penalty, penalty);
        let mut can_rise = false;
        for node in 1..self.basis.tree.len() {
            if self.is_excess(node) {
                let potentials = &self.basis.tree.potentials;
                let below_bound = bound - (potentials[node] - potentials[ROOT as usize]).into();
                self.basis.tree.shift_subtree(node as u32, C::narrow(rise.min(below_bound)));
                can_rise |= rise < below_bound;
            }
        }
        can_rise
    }

    /// Adds paths that can improve the solution, and says whether there were any.
    pub fn grow(&mut self, search: &mut Dijkstra<C>, control: &mut Control) -> Result<bool, Halt> {
        let potentials = &self.basis.tree.potentials[1..];
        let highest = potentials.iter().copied().max().unwrap_or_default();
        let members = self.basis.vertices[1..].iter().zip(potentials);
        let members = members.map(|(&vertex, &potential)| (vertex as usize, highest - potential));
        // A large supply needs many arcs, and would take as many rounds to get them two at a time.
        let quota = |tail| {
            let needed = self.problem.supply.get::<F>(tail).max(F::ZERO) / self.typical_capacity;
            2 + needed.into().min(NONE.into()) as usize / 2
        };
        let found = search.run(members, &self.known, &quota, control)?;
        let mut path = Vec::new();
        for &RowArc { tail, place } in &found {
            let mut vertex = tail as usize;
            while self.basis.nodes[vertex] == NONE {
                memory::push(&mut path, vertex as u32)?;
                vertex = search.via[vertex].tail as usize;
            }
            control.go_on(32 * (path.len() + 1))?;
            for vertex in path.drain(..).rev() {
                let RowArc { tail, place } = search.via[vertex as usize];
                let residual_arc = 2 * search.rows.number(place as usize) as u32;
                self.hang(vertex as usize, self.basis.nodes[tail as usize], residual_arc, F::ZERO);
            }
            self.include(search.rows.number(place as usize), F::ZERO)?;
        }
        self.basis.renumber(|_| true)?;
        Ok(!found.is_empty())
    }

    /// Drops the vertices that flow does not touch, and the empty arcs least likely to enter.
    /// No arc may have been included in two parts.
    pub fn prune(&mut self) -> Result<(), OutOfMemory> {
        let Tree { links, residual_arcs, potentials, .. } = &self.basis.tree;
        let mut needed = memory::collect((0..links.len()).map(|node| {
            let has_flow = residual_arcs[node] & 1 == 1 || links[node].up > F::ZERO;
            node == ROOT as usize || has_flow || self.pinned[self.vertex_of(node)]
        }))?;
        for arc in self.basis.pricing.arcs().filter(NonTreeArc::is_full) {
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
            self.known[residual_arcs[node] as usize / 2] = false;
            self.basis.nodes[self.basis.vertices[node] as usize] = NONE;
        }

        const STRIDE: usize = 16;
        let mut sample = memory::with_capacity(self.basis.pricing.len().div_ceil(STRIDE))?;
        let empty = self.basis.pricing.arcs().filter(|arc| !arc.is_full());
        sample.extend(empty.step_by(STRIDE).map(|arc| arc.reduced_cost(potentials)));
        let rank = 2 * links.len() / STRIDE;
        let cutoff = if rank < sample.len() { *sample.select_nth_unstable(rank).1 } else { C::MAX };
        self.basis.pricing.retain(|arc| {
            let has_ends = needed[arc.from as usize] && needed[arc.to as usize];
            let stays = has_ends && (arc.is_full() || arc.reduced_cost(potentials) <= cutoff);
            self.known[arc.residual_arc as usize / 2] = stays;
            stays
        });
        self.basis.renumber(|node| needed[node])
    }

    /// The flow of each real arc.
    pub fn flows(&self) -> Result<Vec<F>, OutOfMemory> {
        let Tree { links, residual_arcs, .. } = &self.basis.tree;
        let mut flows = memory::filled(self.known.len(), F::ZERO)?;
        for (link, &residual_arc) in
            links.iter().zip(residual_arcs).filter(|(link, _)| link.parent != ROOT)
        {
            flows[residual_arc as usize / 2] +=
                if residual_arc & 1 == 0 { link.up } else { link.down };
        }
        for &(capacity, residual_arc) in self.basis.pricing.details() {
            if residual_arc & 1 == 1 {
                flows[residual_arc as usize / 2] += capacity;
            }
        }
        Ok(flows)
    }

    /// The potential of each vertex; the lowest for those outside.
    pub fn potentials(&self) -> Result<Vec<C>, OutOfMemory> {
        let potentials = &self.basis.tree.potentials;
        let lowest = potentials.iter().copied().min().unwrap_or_default();
        memory::collect(
            self.basis
                .nodes
                .iter()
                .map(|&node| potentials.get(node as usize).copied().unwrap_or(lowest)),
        )
    }
}
