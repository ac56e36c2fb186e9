//! A tree, the arcs that may enter it, and the pivots that make it optimal among them.

use super::pace::Pace;
use super::pricing::Pricing;
use super::tree::{ROOT, Tree, permute};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::standard_form::ResidualArc;
use fearless_simd::Level;

/// The steps that count for the cache misses of any pivot.
const PIVOT_STEPS: usize = 192;

/// The vertices in the tree are called nodes, and have numbers of their own that change.
pub(crate) struct Basis<F, C> {
    pub tree: Tree<F, C>,
    pub pricing: Pricing<F, C>,
    /// The vertex of each node; `NONE` for the root.
    pub vertices: Vec<u32>,
    /// The node of each vertex, or `NONE`.
    pub nodes: Vec<u32>,
    /// Entering arcs count as equally good if their reduced costs differ by no more than this.
    pub tolerance: C,
}

impl<F: Int, C: Int> Basis<F, C> {
    /// A lone root, whose potential may stray from 0 by `drift_limit` between renumberings.
    pub fn new(vertex_count: usize, drift_limit: C) -> Result<Self, OutOfMemory> {
        let mut vertices = memory::with_capacity(vertex_count + 1)?;
        vertices.push(NONE);
        Ok(Basis {
            tree: Tree::new(vertex_count + 1, drift_limit)?,
            pricing: Pricing::new(Level::new()),
            vertices,
            tolerance: C::ZERO,
            nodes: memory::filled(vertex_count, NONE)?,
        })
    }

    /// Hangs a vertex from a node. It is ready for pivots after the next `renumber`.
    pub fn hang(
        &mut self,
        vertex: usize,
        parent: u32,
        residual_arc: ResidualArc,
        potential: C,
        up: F,
        down: F,
    ) {
        self.nodes[vertex] = self.tree.add_leaf(parent, residual_arc, potential, up, down);
        self.vertices.push(vertex as u32);
    }

    /// Hangs a vertex from the root by an artificial arc that carries its supply.
    pub fn hang_from_root(&mut self, vertex: usize, supply: F, potential: C) {
        match supply > F::ZERO {
            true => self.hang(vertex, ROOT, 1, potential, F::MAX - supply, supply),
            false => self.hang(vertex, ROOT, 0, potential, -supply, F::MAX + supply),
        }
    }

    /// Numbers the nodes in preorder, keeping those that `stay`.
    #[inline(never)]
    pub fn renumber(&mut self, stays: impl Fn(usize) -> bool) -> Result<(), OutOfMemory> {
        let numbers = self.tree.renumber(stays)?;
        permute(&mut self.vertices, &numbers, self.tree.len() as u32)?;
        self.pricing.renumber(&numbers);
        for (&vertex, node) in self.vertices.iter().zip(0..).skip(1) {
            self.nodes[vertex as usize] = node;
        }
        Ok(())
    }

    /// Pivots until no arc can improve the solution; returns how often.
    #[inline(never)]
    pub fn optimise(&mut self, control: &mut Control) -> Result<usize, Halt> {
        let mut pace = Pace::new(self.pricing.len());
        // Pivots scatter the thread over memory; renumbering is worth this much of their work.
        let renumber_after = 30 * (self.tree.len() + self.pricing.len() / 16);
        let mut total = 0;
        loop {
            let entering = self.pricing.find_entering(&self.tree.potentials, pace.block);
            control.go_on(std::mem::take(&mut self.pricing.work))?;
            let Some(best) = entering else { return Ok(total) };
            let pivots = match pace.takes_batches {
                true => self.pivot_on_leaders(best),
                false => usize::from(self.pivot_if_within(best, -C::ONE)),
            };
            total += pivots;
            let work = std::mem::take(&mut self.tree.work);
            control.go_on(work + pivots * PIVOT_STEPS)?;
            pace.note(pivots, std::mem::take(&mut self.tree.nondegenerate), work);
            if self.tree.scattered_work > renumber_after {
                self.renumber(|_| true)?;
                control.go_on(renumber_after / 2)?;
            }
        }
    }

    /// Pivots on the `best` arc, and on each lane's leader that is nearly as good and stays so.
    /// Their cache misses overlap, and they share the cost of a call of pricing.
    #[inline]
    fn pivot_on_leaders(&mut self, best: usize) -> usize {
        let reduced = self.pricing.reduced_cost(best);
        let limit = reduced + (-reduced >> 2).min(self.tolerance);
        let leaders = self.pricing.leaders_within(limit);
        for slot in leaders.clone() {
            self.pricing.prefetch(slot).into_iter().for_each(|node| self.tree.prefetch(node));
        }
        let in_turn = std::iter::once(best).chain(leaders.filter(|&slot| slot != best));
        in_turn.filter(|&slot| self.pivot_if_within(slot, limit)).count()
    }

    #[inline(never)]
    fn pivot_if_within(&mut self, slot: usize, limit: C) -> bool {
        let arc = self.pricing.get(slot);
        let is_within = arc.reduced_cost(&self.tree.potentials) <= limit;
        if is_within {
            let leaving = self.tree.pivot(arc);
            self.pricing.set(slot, leaving);
        }
        is_within
    }
}
