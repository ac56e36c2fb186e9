//! The spanning tree of the network simplex method, and the pivot that changes it.
//!
//! The tree stays strongly feasible, in that the root can send flow to every node, which rules
//! out cycling (Cunningham, "A network simplex method", 1976).

use super::thread::Thread;
use crate::base::graph::NONE;
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};
use crate::solvers::mincost::standard_form::ResidualArc;
use fearless_simd::{Level, dispatch};

pub(crate) const ROOT: u32 = 0;

/// How far up `try_shift_near` looks for a blocking arc, and how many nodes it may shift.
const NEAR_ARCS: usize = 8;
const SMALL_SUBTREE: i32 = 1000;
/// A subtree of fewer nodes is not searched for runs.
const FEW_NODES: i32 = 32;
/// A run takes as long to shift as this many nodes.
const RUN_STEPS: usize = 8;

/// An arc outside the tree, as its one residual arc: it is empty or full.
#[derive(Clone, Copy, Default)]
pub(crate) struct NonTreeArc<F, C> {
    pub from: u32,
    pub to: u32,
    pub cost: C,
    pub capacity: F,
    pub residual_arc: ResidualArc,
}

impl<F, C: Int> NonTreeArc<F, C> {
    pub fn is_full(&self) -> bool {
        self.residual_arc & 1 == 1
    }

    pub fn reduced_cost(&self, potentials: &[C]) -> C {
        self.cost - (potentials[self.from as usize] - potentials[self.to as usize])
    }
}

/// A node's link to its parent: all that a walk round a cycle reads.
#[derive(Clone, Copy)]
pub(crate) struct Link<F> {
    pub parent: u32,
    /// The last pivot whose walk came by.
    visit: u32,
    /// How much more can flow to the parent, and from it.
    pub up: F,
    pub down: F,
}

pub(crate) struct Tree<F, C> {
    pub links: Vec<Link<F>>,
    /// The residual arc from each node's parent to it; the arcs at the root are artificial, and
    /// all count as arc 0.
    pub residual_arcs: Vec<ResidualArc>,
    /// Tree arcs have a reduced cost of 0.
    pub potentials: Vec<C>,
    thread: Thread,
    /// The last node of each subtree on the thread.
    last: Vec<u32>,
    /// About how many nodes each subtree has. Pivots that do not walk their cycle leave these
    /// inexact, so they only ever choose between two right ways.
    sizes: Vec<i32>,
    /// The paths up from the two ends of the entering arc.
    arms: [Vec<u32>; 2],
    visit: u32,
    /// How far the root's potential may stray from 0.
    drift_limit: C,
    level: Level,
    /// The steps that recent shifts by runs have saved, and how many shifts are to go by nodes.
    saved_by_runs: isize,
    shifts_by_node: u32,
    /// The steps that pivots have taken, and those of them that renumbering would save.
    pub work: usize,
    pub scattered_work: usize,
    /// The pivots that have sent flow.
    pub nondegenerate: usize,
}

/// The arc that limits the flow round a cycle.
struct Bottleneck<F> {
    amount: F,
    /// The node below it; `NONE` for the entering arc itself.
    node: u32,
    is_above_from: bool,
}

impl<F: Int, C: Int> Tree<F, C> {
    /// A lone root, with room for `capacity` nodes in all.
    pub fn new(capacity: usize, drift_limit: C) -> Result<Self, OutOfMemory> {
        let mut tree = Tree {
            links: memory::with_capacity(capacity)?,
            residual_arcs: memory::with_capacity(capacity)?,
            potentials: memory::with_capacity(capacity)?,
            thread: Thread::new(capacity)?,
            last: memory::with_capacity(capacity)?,
            sizes: memory::with_capacity(capacity)?,
            arms: [memory::with_capacity(capacity)?, memory::with_capacity(capacity)?],
            visit: 0,
            drift_limit,
            level: Level::new(),
            saved_by_runs: 0,
            shifts_by_node: 0,
            work: 0,
            scattered_work: 0,
            nondegenerate: 0,
        };
        tree.add_leaf(ROOT, NONE, C::ZERO, F::ZERO, F::ZERO);
        Ok(tree)
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// Starts to fetch what a pivot reads of a node.
    #[inline]
    pub fn prefetch(&self, node: u32) {
        let node = node as usize;
        memory::prefetch(&self.links, node);
        memory::prefetch(&self.last, node);
        memory::prefetch(&self.sizes, node);
        memory::prefetch(&self.residual_arcs, node);
        self.thread.prefetch(node);
    }

    /// Adds a node, which is off the thread until the next `renumber`.
    pub fn add_leaf(
        &mut self,
        parent: u32,
        residual_arc: ResidualArc,
        potential: C,
        up: F,
        down: F,
    ) -> u32 {
        self.links.push(Link { parent, visit: 0, up, down });
        self.residual_arcs.push(residual_arc);
        self.potentials.push(potential);
        self.len() as u32 - 1
    }

    /// Numbers the nodes in preorder, so that the thread runs through memory in order, and
    /// brings the root's potential back to 0. A node `stays` only if its parent does.
    /// Returns the new number of each node, or `NONE`.
    #[inline(never)]
    pub fn renumber(&mut self, stays: impl Fn(usize) -> bool) -> Result<Vec<u32>, OutOfMemory> {
        // Parents come before their children in this order.
        let mut order = memory::with_capacity(self.len())?;
        let mut node = ROOT;
        order.extend((0..self.thread.len()).map(|_| {
            let following = self.thread.after(node);
            std::mem::replace(&mut node, following)
        }));
        order.extend(self.thread.len() as u32..self.len() as u32);

        let sizes = &mut self.sizes;
        sizes.clear();
        sizes.extend((0..order.len()).map(|node| i32::from(node == 0 || stays(node))));
        for &node in order[1..].iter().rev() {
            sizes[self.links[node as usize].parent as usize] += sizes[node as usize];
        }
        let count = sizes[ROOT as usize] as u32;

        let mut numbers = memory::filled(order.len(), NONE)?;
        let first_unused = &mut self.last;
        first_unused.resize(numbers.len(), 0);
        (numbers[ROOT as usize], first_unused[ROOT as usize]) = (ROOT, 1);
        for &node in &order[1..] {
            let (link, size) = (&mut self.links[node as usize], sizes[node as usize] as u32);
            if size > 0 {
                let number = first_unused[link.parent as usize];
                first_unused[link.parent as usize] += size;
                (numbers[node as usize], first_unused[node as usize]) = (number, number + 1);
                link.parent = numbers[link.parent as usize];
            }
        }
        drop(order);

        permute(&mut self.links, &numbers, count)?;
        permute(&mut self.residual_arcs, &numbers, count)?;
        permute(&mut self.potentials, &numbers, count)?;
        permute(&mut self.sizes, &numbers, count)?;
        let drift = self.potentials[ROOT as usize];
        self.potentials.iter_mut().for_each(|potential| *potential -= drift);
        self.thread.straighten(count);
        self.arms.iter_mut().for_each(|arm| arm.resize(count as usize, ROOT));
        self.last.clear();
        self.last.extend(self.sizes.iter().zip(0..).map(|(&size, node)| node + size as u32 - 1));
        (self.scattered_work, self.saved_by_runs, self.shifts_by_node) = (0, 0, 0);
        Ok(numbers)
    }

    /// Sends flow round the cycle of an arc of negative reduced cost. Returns the arc that is
    /// outside the tree in its stead, unless that is artificial.
    #[inline]
    pub fn pivot(&mut self, entering: NonTreeArc<F, C>) -> Option<NonTreeArc<F, C>> {
        let NonTreeArc { from, to, cost, capacity, residual_arc } = entering;
        let reduced = entering.reduced_cost(&self.potentials);
        debug_assert!(reduced < C::ZERO && capacity > F::ZERO);
        self.work += 64;
        let Bottleneck { amount, node: blocked, is_above_from } =
            match self.try_shift_near(&entering, reduced) {
                Some(node) => Bottleneck { amount: F::ZERO, node, is_above_from: false },
                None => {
                    let bottleneck = self.send_round_cycle(&entering);
                    self.nondegenerate += usize::from(bottleneck.amount > F::ZERO);
                    if bottleneck.node == NONE {
                        let residual_arc = residual_arc ^ 1;
                        return Some(NonTreeArc {
                            from: to,
                            to: from,
                            cost: -cost,
                            capacity,
                            residual_arc,
                        });
                    }
                    let shift = if bottleneck.is_above_from { reduced } else { -reduced };
                    self.shift_subtree(bottleneck.node, shift);
                    bottleneck
                }
            };

        let Link { parent, up, down, .. } = self.links[blocked as usize];
        let leaving = (parent != ROOT).then(|| {
            let (from, to) = if is_above_from { (blocked, parent) } else { (parent, blocked) };
            let cost = self.potentials[from as usize] - self.potentials[to as usize] - reduced;
            let residual_arc = self.residual_arcs[blocked as usize] ^ u32::from(is_above_from);
            NonTreeArc { from, to, cost, capacity: up + down, residual_arc }
        });
        let (inner, hung, link) = match is_above_from {
            true => (
                from,
                residual_arc ^ 1,
                Link { parent: to, visit: 0, up: capacity - amount, down: amount },
            ),
            false => (
                to,
                residual_arc,
                Link { parent: from, visit: 0, up: amount, down: capacity - amount },
            ),
        };
        self.cut(blocked);
        let last = self.reroot(inner, blocked, link, hung);
        self.graft(inner, last, link.parent);
        debug_assert_eq!(entering.reduced_cost(&self.potentials), C::ZERO);
        debug_assert!(link.down > F::ZERO, "the tree is not strongly feasible");
        leaving
    }

    /// Most pivots are degenerate because a tree arc just above the entering arc has no residual
    /// capacity. Their long cycle then need not be walked. That tree arc is on the cycle exactly if
    /// shifting the potentials below it makes the entering arc tight. If so, this returns the node
    /// below it, with the shift done.
    #[inline]
    fn try_shift_near(&mut self, entering: &NonTreeArc<F, C>, reduced: C) -> Option<u32> {
        let mut node = entering.to;
        for _ in 0..NEAR_ARCS {
            let link = self.links[node as usize];
            if node == entering.from || node == ROOT {
                break;
            }
            if link.up == F::ZERO {
                if self.sizes[node as usize] > SMALL_SUBTREE {
                    break;
                }
                self.shift_subtree(node, -reduced);
                if entering.reduced_cost(&self.potentials) == C::ZERO {
                    return Some(node);
                }
                self.shift_subtree(node, reduced);
                break;
            }
            node = link.parent;
        }
        None
    }

    /// Climbs from both ends of an arc in turn, until one path meets the other. Returns the number
    /// of nodes on each below the join.
    #[inline]
    fn find_arms(&mut self, from: u32, to: u32) -> [usize; 2] {
        if self.visit == u32::MAX {
            self.links.iter_mut().for_each(|link| link.visit = 0);
            self.visit = 0;
        }
        self.visit += 1;
        let (links, visit) = (&mut self.links[..], self.visit);
        let (mut tips, mut lengths) = ([from, to], [0, 0]);
        let arms = self.arms.each_mut().map(|arm| &mut arm[..]);
        while tips != [ROOT; 2] {
            for side in [0, 1] {
                let node = tips[side];
                if node == ROOT {
                    continue;
                }
                let link = &mut links[node as usize];
                if std::mem::replace(&mut link.visit, visit) == visit {
                    let overshot = &arms[1 - side][..lengths[1 - side]];
                    lengths[1 - side] =
                        overshot.iter().rposition(|&seen| seen == node).unwrap_or(0);
                    return lengths;
                }
                (arms[side][lengths[side]], tips[side]) = (node, link.parent);
                lengths[side] += 1;
            }
        }
        lengths
    }

    /// Sends all that it can round the cycle. Of the arcs with least residual capacity, the one to leave is
    /// the first on the way round from the join.
    #[inline(never)]
    fn send_round_cycle(&mut self, entering: &NonTreeArc<F, C>) -> Bottleneck<F> {
        let lengths = self.find_arms(entering.from, entering.to);
        let [down, up] = [0, 1].map(|side| &self.arms[side][..lengths[side]]);
        let (links, sizes) = (&mut self.links[..], &mut self.sizes[..]);
        self.work += 6 * (down.len() + up.len());
        let (mut amount, mut place, mut is_above_from) = (entering.capacity, None, false);
        for (index, &node) in up.iter().enumerate() {
            if links[node as usize].up < amount {
                (amount, place) = (links[node as usize].up, Some(index));
            }
        }
        for (index, &node) in down.iter().enumerate() {
            if links[node as usize].down <= amount {
                (amount, place, is_above_from) = (links[node as usize].down, Some(index), true);
            }
        }
        let (inner, outer, rise) =
            if is_above_from { (down, up, -amount) } else { (up, down, amount) };
        let (node, size) =
            place.map_or((NONE, 0), |place| (inner[place], sizes[inner[place] as usize]));
        let (stem, above) = inner.split_at(place.map_or(0, |place| place + 1));
        for (nodes, rise, growth) in
            [(stem, rise, 0), (above, rise, size.wrapping_neg()), (outer, -rise, size)]
        {
            for &node in nodes {
                let link = &mut links[node as usize];
                (link.up, link.down) = (link.up - rise, link.down + rise);
                sizes[node as usize] = sizes[node as usize].wrapping_add(growth);
            }
        }
        Bottleneck { amount, node, is_above_from }
    }

    /// Raises the potentials in a subtree or, if that is less work, lowers all others.
    #[inline]
    pub fn shift_subtree(&mut self, top: u32, shift: C) {
        let last = self.last[top as usize];
        if last == top {
            self.sizes[top as usize] = 1;
            return self.potentials[top as usize] += shift;
        }
        let drift = self.potentials[ROOT as usize] - shift;
        let is_most = self.sizes[top as usize] > self.len() as i32 / 2
            && drift.max(-drift) <= self.drift_limit;
        let (first, last, shift) = match is_most {
            true => (self.thread.after(last), self.thread.before(top), -shift),
            false => (top, last, shift),
        };
        let (thread, potentials) = (&self.thread, &mut self.potentials[..self.thread.len()]);
        // Now and then runs are tried even if they lost.
        let (nodes, work) = if self.sizes[top as usize] < FEW_NODES || self.shifts_by_node > 0 {
            self.shifts_by_node = self.shifts_by_node.saturating_sub(1);
            let nodes = thread.shift_nodes(first, last, potentials, shift);
            self.scattered_work += nodes / 2;
            (nodes, nodes)
        } else {
            let (nodes, runs) =
                dispatch!(self.level, _ => thread.shift_runs(first, last, potentials, shift));
            self.saved_by_runs +=
                nodes as isize - (RUN_STEPS * runs) as isize - self.saved_by_runs / 16;
            self.shifts_by_node = if self.saved_by_runs < 0 { 16 } else { 0 };
            self.scattered_work += RUN_STEPS * runs;
            (nodes, RUN_STEPS * runs + nodes / 16)
        };
        self.sizes[top as usize] = if is_most { self.len() - nodes } else { nodes } as i32;
        self.work += work;
    }

    /// Makes `new` the end of the subtrees, from `node` upwards, that end in `old`.
    #[inline]
    fn replace_last(&mut self, mut node: u32, old: u32, new: u32) {
        while self.last[node as usize] == old {
            self.last[node as usize] = new;
            self.work += 4;
            node = self.links[node as usize].parent;
        }
    }

    /// Takes a subtree off the thread.
    #[inline]
    fn cut(&mut self, top: u32) {
        let (before, last) = (self.thread.before(top), self.last[top as usize]);
        self.thread.connect(before, self.thread.after(last));
        self.replace_last(self.links[top as usize].parent, last, before);
    }

    /// Turns the subtree of `old_top` over so that it hangs from `new_top` by `link`. Returns its
    /// last node.
    #[inline]
    fn reroot(
        &mut self,
        new_top: u32,
        old_top: u32,
        mut link: Link<F>,
        mut residual_arc: ResidualArc,
    ) -> u32 {
        let total = self.sizes[old_top as usize];
        let (mut node, mut size) = (new_top, total);
        let mut end = self.last[node as usize];
        // The stretch of the old thread that is already in the new one, and its neighbours.
        let mut done_last = end;
        let (mut before, mut after) = (self.thread.before(node), self.thread.after(end));
        loop {
            let old = std::mem::replace(&mut self.links[node as usize], link);
            residual_arc =
                std::mem::replace(&mut self.residual_arcs[node as usize], residual_arc) ^ 1;
            size = total.wrapping_sub(std::mem::replace(&mut self.sizes[node as usize], size));
            if node == old_top {
                break;
            }
            link = Link { parent: node, visit: 0, up: old.down, down: old.up };
            node = old.parent;
            self.work += 8;

            let (last, before_node) = (self.last[node as usize], self.thread.before(node));
            self.thread.connect(end, node);
            end = std::mem::replace(&mut before, before_node);
            if last != done_last {
                self.thread.connect(end, after);
                (end, done_last, after) = (last, last, self.thread.after(last));
            }
        }
        while node != new_top {
            self.last[node as usize] = end;
            node = self.links[node as usize].parent;
        }
        self.last[new_top as usize] = end;
        end
    }

    /// Threads the stretch from `top` to `last` in as the first child of `parent`.
    #[inline]
    fn graft(&mut self, top: u32, last: u32, parent: u32) {
        self.thread.connect(last, self.thread.after(parent));
        self.thread.connect(parent, top);
        self.replace_last(parent, parent, last);
    }
}

/// Moves each item to its new number, dropping those numbered `NONE`.
pub(super) fn permute<T: Copy>(
    items: &mut Vec<T>,
    numbers: &[u32],
    count: u32,
) -> Result<(), OutOfMemory> {
    let old = memory::collect(items.iter().copied())?;
    items.truncate(count as usize);
    for (item, &number) in old.into_iter().zip(numbers) {
        if let Some(place) = items.get_mut(number as usize) {
            *place = item;
        }
    }
    Ok(())
}
