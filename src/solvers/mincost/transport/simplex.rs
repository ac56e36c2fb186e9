//! Rounds of the network simplex method on a shortlist of pairs.
//!
//! Supply that has not found a demand yet waits on an artificial arc, at its guessed potential plus a
//! penalty. While the penalty is low, only pairs that the guess favours are worth a pivot, and
//! trees stay small. It rises each round, until no supply waits or no path could cost more.

use super::costs::whole;
use super::duals::Duals;
use super::initial_basis::{Branch, InitialBasis};
use super::pricing::{Pair, Pricing};
use super::problem::{Optimum, Problem, Shipment};
use crate::base::control::{Control, Halt};
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::simplex::basis::Basis;
use crate::solvers::mincost::simplex::tree::{NonTreeArc, ROOT};

/// The factor by which the penalty rises in a round.
const GROWTH: i128 = 4;
/// Guessed potentials are within one path's cost of 0, and this much more penalty outweighs them all.
const GREATEST_PENALTY: i128 = 3;

/// Starts from guessed duals, and from pairs that are `likely` to be in use.
pub(super) fn solve(
    problem: &Problem,
    guess: &Duals,
    likely: &[(u32, u32)],
    control: &mut Control,
) -> Result<Optimum, Halt> {
    let mut pricing = Pricing::new(problem)?;
    let initial = InitialBasis::new(problem, guess, likely, &mut pricing, control)?;
    let (amount, potential) = (problem.amount_bound(), problem.potential_bound());
    if i32::holds(amount.max(potential)) {
        solve_as::<i32, i32>(problem, initial, pricing, control)
    } else if !i64::holds(amount.max(potential)) {
        solve_as::<i128, i128>(problem, initial, pricing, control)
    } else if i32::holds(amount) {
        solve_as::<i32, i64>(problem, initial, pricing, control)
    } else {
        solve_as::<i64, i64>(problem, initial, pricing, control)
    }
}

fn solve_as<F: Int, C: Int>(
    problem: &Problem,
    initial: InitialBasis,
    mut pricing: Pricing,
    control: &mut Control,
) -> Result<Optimum, Halt> {
    let InitialBasis { potentials, shortlist: mut found, penalty: mut rise, branches } = initial;
    let mut simplex = Simplex::<F, C>::new(problem, &branches, &potentials)?;
    let (greatest, mut penalty) = (GREATEST_PENALTY * problem.path_cost_bound(), 0);
    let (mut potentials, mut growth) = (potentials, GROWTH);
    loop {
        control.go_on(16 * (found.len() + problem.vertex_count()))?;
        simplex.prune()?;
        simplex.admit(&mut found)?;
        simplex.raise_penalty(C::narrow(rise));
        penalty += rise;
        let pivots = simplex.basis.optimise(control)?;
        simplex.read_potentials(&mut potentials);
        pricing.scan(&potentials, 0.0, &mut found, control)?;

        // Where most costs tie, the first penalty that matters can be of any size.
        growth =
            if pivots == 0 && found.is_empty() { growth.saturating_mul(growth) } else { GROWTH };
        rise = match simplex.waiting().next() {
            Some(_) => penalty.saturating_mul(growth).min(greatest) - penalty,
            None => 0,
        };
        if rise == 0 && found.is_empty() {
            return Ok(simplex.read_off(potentials)?);
        }
    }
}

/// `F` holds flows, and `C` costs and potentials.
struct Simplex<'a, F, C> {
    problem: &'a Problem<'a>,
    basis: Basis<F, C>,
    /// For each vertex, its parent in the first tree and what it adds to the parent's potential.
    /// A leaf stays out of the tree until a pair needs it. In an oblong matrix most never enter,
    /// and pivots then have few potentials to change.
    stems: Vec<(u32, C)>,
}

impl<'a, F: Int, C: Int> Simplex<'a, F, C> {
    fn new(
        problem: &'a Problem,
        branches: &[Branch],
        potentials: &[i128],
    ) -> Result<Self, OutOfMemory> {
        let basis = Basis::new(problem.vertex_count(), C::narrow(problem.path_cost_bound()))?;
        let stems = memory::filled(problem.vertex_count(), (NONE, C::ZERO))?;
        let mut simplex = Simplex { problem, basis, stems };
        for &Branch { vertex, parent, excess, is_leaf } in branches {
            let vertex = vertex as usize;
            let Some(parent) = parent else {
                simplex.basis.hang_from_root(
                    vertex,
                    F::narrow(excess),
                    C::narrow(potentials[vertex]),
                );
                continue;
            };
            let (row, column) = problem.pair(vertex, parent as usize);
            let cost = C::narrow(whole(problem.costs.get(row, column)));
            simplex.stems[vertex] = (parent, if vertex == row { cost } else { -cost });
            if !is_leaf {
                simplex.hang(vertex, F::narrow(excess));
            }
        }
        Ok(simplex)
    }

    /// Hangs a vertex from its stem, which carries the `excess` of its subtree.
    fn hang(&mut self, vertex: usize, excess: F) {
        let (parent, step) = self.stems[vertex];
        let parent = self.basis.nodes[parent as usize];
        let potential = self.basis.tree.potentials[parent as usize] + step;
        match excess > F::ZERO {
            true => self.basis.hang(vertex, parent, 1, potential, F::MAX - excess, excess),
            false => self.basis.hang(vertex, parent, 0, potential, -excess, F::MAX + excess),
        }
    }

    /// If the shortlist has grown long, drops the pairs least likely to enter.
    fn prune(&mut self) -> Result<(), OutOfMemory> {
        const STRIDE: usize = 16;
        let Basis { tree, pricing, .. } = &mut self.basis;
        let length = self.problem.shortlist_length();
        if 2 * pricing.len() <= 3 * length {
            return Ok(());
        }
        let mut sample = memory::with_capacity(pricing.len().div_ceil(STRIDE))?;
        sample.extend(pricing.arcs().step_by(STRIDE).map(|arc| arc.reduced_cost(&tree.potentials)));
        let rank = length / STRIDE;
        let cutoff = if rank < sample.len() { *sample.select_nth_unstable(rank).1 } else { C::MAX };
        let mut ties = 0;
        pricing.retain(|arc| {
            let reduced = arc.reduced_cost(&tree.potentials);
            ties += usize::from(reduced == cutoff);
            reduced < cutoff || (reduced == cutoff && ties <= length)
        });
        Ok(())
    }

    /// Moves the best pairs that were `found` to the shortlist.
    fn admit(&mut self, found: &mut Vec<Pair>) -> Result<(), OutOfMemory> {
        Pair::keep_best(found, self.problem.shortlist_length());
        self.basis.pricing.reserve(found.len())?;
        for Pair { row, column, cost, .. } in found.drain(..) {
            let ends = [row as usize, self.problem.supply.len() + column as usize];
            let [from, to] = ends.map(|vertex| {
                if self.basis.nodes[vertex] == NONE {
                    self.hang(vertex, F::narrow(self.problem.excess(vertex)));
                }
                self.basis.nodes[vertex]
            });
            let cost = C::narrow(whole(cost));
            self.basis.pricing.insert(NonTreeArc {
                from,
                to,
                cost,
                capacity: F::MAX,
                residual_arc: 0,
            })?;
        }
        self.basis.renumber(|_| true)
    }

    /// Whether an artificial arc takes supply from this node to the root.
    fn is_waiting(&self, node: usize) -> bool {
        self.basis.tree.links[node].parent == ROOT && self.basis.tree.residual_arcs[node] & 1 == 1
    }

    fn waiting(&self) -> impl Iterator<Item = usize> {
        (1..self.basis.tree.len()).filter(|&node| self.is_waiting(node))
    }

    fn raise_penalty(&mut self, rise: C) {
        for node in 1..self.basis.tree.len() {
            if self.is_waiting(node) {
                self.basis.tree.shift_subtree(node as u32, rise);
            }
        }
    }

    fn read_potentials(&self, potentials: &mut [i128]) {
        let Basis { tree, nodes, .. } = &self.basis;
        for (vertex, potential) in potentials.iter_mut().enumerate() {
            let (holder, step) = match nodes[vertex] {
                NONE => self.stems[vertex],
                _ => (vertex as u32, C::ZERO),
            };
            *potential = (tree.potentials[nodes[holder as usize] as usize] + step).into();
        }
    }

    fn read_off(&self, potentials: Vec<i128>) -> Result<Optimum, OutOfMemory> {
        let Basis { tree, nodes, vertices, .. } = &self.basis;
        let mut shipments = memory::with_capacity(nodes.len())?;
        for (vertex, &node) in nodes.iter().enumerate() {
            let (parent, amount) = match tree.links.get(node as usize) {
                Some(link) => {
                    let points_up = tree.residual_arcs[node as usize] & 1 == 1;
                    (
                        vertices[link.parent as usize],
                        if points_up { link.down } else { link.up }.into(),
                    )
                }
                None => (self.stems[vertex].0, self.problem.excess(vertex).abs()),
            };
            if parent != NONE && amount > 0 {
                let (row, column) = self.problem.pair(vertex, parent as usize);
                shipments.push(Shipment { row, column, amount });
            }
        }
        let stuck = self.waiting().map(|node| tree.links[node].down.into()).sum();
        Ok(Optimum { shipments, potentials, stuck })
    }
}
