//! A tree, the arcs that may enter it, and the pivots that make it optimal among them.

use super::pricing::{LANES, Pricing};
use super::tree::{ROOT, Tree, permute};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::standard_form::ResidualArc;
use fearless_simd::Level;

/// Pivots between adjustments of the block size.
const PIVOTS_PER_REVIEW: usize = 64;
/// The steps that count for the cache misses of any pivot.
const PIVOT_STEPS: usize = 256;

/// The vertices in the tree are called nodes, and have numbers of their own that change.
pub(crate) struct Basis<F, C> {
    pub tree: Tree<F, C>,
    pub pricing: Pricing<F, C>,
    /// The vertex of each node; `NONE` for the root.
    pub vertices: Vec<u32>,
    /// The node of each vertex, or `NONE`.
    pub nodes: Vec<u32>,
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
        let arc_count = self.pricing.len();
        // A larger block finds better entering arcs, and so saves pivots. That is worth more where
        // pivots are dear, and where few are degenerate, as flow sent wrongly has to come back.
        let root = arc_count.isqrt();
        let block_for = |work: usize, nondegenerate: usize| {
            let arcs = root / 4 + (3 * root * nondegenerate / 4 + work / 2) / PIVOTS_PER_REVIEW;
            (arcs.min(arc_count / 8) / LANES).max(2)
        };
        // Pivots scatter the thread over memory; renumbering is worth this much of their work.
        let renumber_after = 30 * (self.tree.len() + arc_count / 16);
        let mut block = block_for(0, PIVOTS_PER_REVIEW);
        let (mut pivots, mut since_review) = (0, 0);
        loop {
            let entering = self.pricing.find_entering(&self.tree.potentials, block);
            let tree_work = std::mem::take(&mut self.tree.work);
            control.go_on(tree_work + std::mem::take(&mut self.pricing.work) + PIVOT_STEPS)?;
            let Some(slot) = entering else { return Ok(pivots) };
            let leaving = self.tree.pivot(self.pricing.get(slot));
            self.pricing.set(slot, leaving);
            pivots += 1;
            since_review += tree_work;
            if pivots % PIVOTS_PER_REVIEW == 0 {
                block = block_for(
                    std::mem::take(&mut since_review),
                    std::mem::take(&mut self.tree.nondegenerate),
                );
                if self.tree.scattered_work > renumber_after {
                    self.renumber(|_| true)?;
                    control.go_on(renumber_after / 2)?;
                }
            }
        }
    }
}
