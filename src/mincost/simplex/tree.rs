//! The basis of the network simplex method: a spanning tree, and the pivot that changes it.
//!
//! Nodes are threaded in preorder, so a subtree is a stretch of the thread (Barr, Glover and
//! Klingman, "Enhancements of spanning tree labelling procedures for network optimization",
//! 1979). The tree stays strongly feasible, in that the root can send flow to every node, which
//! rules out cycling (Cunningham, "A network simplex method", 1976).

use crate::graph::NONE;
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use crate::mincost::shifted::Crossing;

pub(super) const ROOT: u32 = 0;

/// An arc outside the tree, turned the one way in which its flow can change.
#[derive(Clone, Copy, Default)]
pub(super) struct FreeArc<F, C> {
    pub from: u32,
    pub to: u32,
    pub cost: C,
    pub capacity: F,
    pub crossing: Crossing,
}

impl<F, C: Int> FreeArc<F, C> {
    pub fn is_full(&self) -> bool {
        self.crossing & 1 == 1
    }

    pub fn reduced_cost(&self, prices: &[C]) -> C {
        self.cost + (prices[self.from as usize] - prices[self.to as usize])
    }
}

/// A node's link to its parent: all that a walk round a cycle reads.
#[derive(Clone, Copy)]
pub(super) struct Link<F> {
    pub parent: u32,
    /// The number of nodes in the subtree.
    size: u32,
    /// How much more can flow to the parent, and from it.
    pub up: F,
    pub down: F,
}

pub(super) struct Tree<F, C> {
    pub links: Vec<Link<F>>,
    /// The crossing from each node's parent to it; the arcs at the root are artificial, and
    /// all count as arc 0.
    pub crossings: Vec<Crossing>,
    /// Tree arcs have `cost + prices[from] - prices[to] == 0`.
    pub prices: Vec<C>,
    /// The thread, which is a ring, and the last node of each subtree on it.
    next: Vec<u32>,
    previous: Vec<u32>,
    last: Vec<u32>,
    /// How far the root's price may stray from 0.
    drift_limit: C,
    /// The steps that pivots have taken; a node of a cycle costs several of a subtree.
    pub work: usize,
}

/// The cycle that an entering arc closes, and the arc that limits the flow round it.
struct Cycle<F> {
    join: u32,
    amount: F,
    /// The node below the leaving arc; `NONE` if the entering arc itself is the limit.
    blocked: u32,
    blocked_above_from: bool,
}

impl<F: Int, C: Int> Tree<F, C> {
    /// A lone root, with room for `capacity` nodes in all.
    pub fn new(capacity: usize, drift_limit: C) -> Result<Self, OutOfMemory> {
        let mut tree = Tree {
            links: memory::with_capacity(capacity)?,
            crossings: memory::with_capacity(capacity)?,
            prices: memory::with_capacity(capacity)?,
            next: memory::with_capacity(capacity)?,
            previous: memory::with_capacity(capacity)?,
            last: memory::with_capacity(capacity)?,
            drift_limit,
            work: 0,
        };
        tree.add_leaf(ROOT, NONE, C::ZERO, F::ZERO, F::ZERO);
        tree.next.push(ROOT);
        Ok(tree)
    }

    pub fn len(&self) -> usize {
        self.links.len()
    }

    /// Adds a node, which is off the thread until the next `renumber`.
    pub fn add_leaf(&mut self, parent: u32, crossing: Crossing, price: C, up: F, down: F) -> u32 {
        self.links.push(Link { parent, size: 1, up, down });
        self.crossings.push(crossing);
        self.prices.push(price);
        self.len() as u32 - 1
    }

    /// Numbers the nodes in preorder, so that the thread runs through memory in order, and
    /// brings the root's price back to 0. A node `stays` only if its parent does.
    /// Returns the new number of each node, or `NONE`.
    pub fn renumber(&mut self, stays: impl Fn(usize) -> bool) -> Result<Vec<u32>, OutOfMemory> {
        // Parents come before their children in this order.
        let mut order = memory::with_capacity(self.len())?;
        let mut node = ROOT;
        order.extend(self.next.iter().map(|_| {
            let following = self.next[node as usize];
            std::mem::replace(&mut node, following)
        }));
        order.extend(self.next.len() as u32..self.len() as u32);

        self.links.iter_mut().for_each(|link| link.size = 0);
        for &node in order[1..].iter().rev() {
            let link = &mut self.links[node as usize];
            link.size += u32::from(stays(node as usize));
            let Link { parent, size, .. } = *link;
            self.links[parent as usize].size += size;
        }
        self.links[ROOT as usize].size += 1;
        let count = self.links[ROOT as usize].size;

        let mut numbers = memory::filled(self.len(), NONE)?;
        let first_unused = &mut self.last;
        first_unused.resize(numbers.len(), 0);
        (numbers[ROOT as usize], first_unused[ROOT as usize]) = (ROOT, 1);
        for &node in &order[1..] {
            let Link { parent, size, .. } = self.links[node as usize];
            if size > 0 {
                let number = first_unused[parent as usize];
                first_unused[parent as usize] += size;
                (numbers[node as usize], first_unused[node as usize]) = (number, number + 1);
            }
        }
        drop(order);

        permute(&mut self.links, &numbers, count)?;
        permute(&mut self.crossings, &numbers, count)?;
        permute(&mut self.prices, &numbers, count)?;
        self.links.iter_mut().for_each(|link| link.parent = numbers[link.parent as usize]);
        let drift = self.prices[ROOT as usize];
        self.prices.iter_mut().for_each(|price| *price -= drift);
        self.next.clear();
        self.next.extend((1..count).chain([ROOT]));
        self.previous.clear();
        self.previous.extend([count - 1].into_iter().chain(0..count - 1));
        self.last.clear();
        self.last.extend(self.links.iter().zip(0..).map(|(link, node)| node + link.size - 1));
        Ok(numbers)
    }

    /// Sends flow round the cycle of an arc of negative reduced cost. Returns the arc that is
    /// outside the tree in its stead, unless that is artificial.
    #[inline]
    pub fn pivot(&mut self, entering: FreeArc<F, C>) -> Option<FreeArc<F, C>> {
        let FreeArc { from, to, cost, capacity, crossing } = entering;
        let Cycle { join, amount, blocked, blocked_above_from } = self.find_cycle(&entering);
        if blocked == NONE {
            self.update_path(from, join, -amount, 0);
            self.update_path(to, join, amount, 0);
            return Some(FreeArc {
                from: to,
                to: from,
                cost: -cost,
                capacity,
                crossing: crossing ^ 1,
            });
        }

        let Link { parent, size, up, down } = self.links[blocked as usize];
        let reduced = entering.reduced_cost(&self.prices);
        let (inner, outer, rise, shift, hung, link) = if blocked_above_from {
            let link = Link { parent: to, size, up: capacity - amount, down: amount };
            (from, to, -amount, -reduced, crossing ^ 1, link)
        } else {
            let link = Link { parent: from, size, up: amount, down: capacity - amount };
            (to, from, amount, reduced, crossing, link)
        };
        let leaving = (parent != ROOT).then(|| {
            let (from, to) = if blocked_above_from { (blocked, parent) } else { (parent, blocked) };
            let cost = self.prices[to as usize] - self.prices[from as usize];
            let crossing = self.crossings[blocked as usize] ^ u32::from(blocked_above_from);
            FreeArc { from, to, cost, capacity: up + down, crossing }
        });

        self.update_path(parent, join, rise, -(size as i32));
        self.update_path(outer, join, -rise, size as i32);
        self.shift_prices(blocked, shift);
        self.cut(blocked);
        let last = self.reroot(inner, blocked, rise, link, hung);
        self.graft(inner, last, outer);
        leaving
    }

    /// Climbs from both ends of the arc to their join. Of the arcs with least room, the one
    /// to leave is the first on the way round from the join.
    #[inline]
    fn find_cycle(&mut self, entering: &FreeArc<F, C>) -> Cycle<F> {
        let (mut from, mut to) = (entering.from, entering.to);
        let (mut down, mut up) = ((entering.capacity, NONE), (entering.capacity, NONE));
        let mut length = 0;
        while from != to {
            let (above_from, above_to) = (&self.links[from as usize], &self.links[to as usize]);
            if above_from.size < above_to.size {
                if above_from.down <= down.0 {
                    down = (above_from.down, from);
                }
                from = above_from.parent;
            } else {
                if above_to.up < up.0 {
                    up = (above_to.up, to);
                }
                to = above_to.parent;
            }
            length += 1;
        }
        self.work += 8 * length + 64;
        let blocked_above_from = down.0 <= up.0;
        let (amount, blocked) = if blocked_above_from { down } else { up };
        Cycle { join: from, amount, blocked, blocked_above_from }
    }

    /// Sends `rise` from `node` up to `join`, and adds `growth` to the subtrees on the way.
    #[inline]
    fn update_path(&mut self, mut node: u32, join: u32, rise: F, growth: i32) {
        while node != join {
            let link = &mut self.links[node as usize];
            link.up -= rise;
            link.down += rise;
            link.size = link.size.wrapping_add_signed(growth);
            node = link.parent;
        }
    }

    /// Raises the prices in a subtree or, if that is less work, lowers all others.
    #[inline]
    fn shift_prices(&mut self, top: u32, shift: C) {
        let (size, last) = (self.links[top as usize].size as usize, self.last[top as usize]);
        let drift = self.prices[ROOT as usize] - shift;
        let (mut front, mut back, count, shift) =
            if 2 * size > self.len() && drift.max(-drift) <= self.drift_limit {
                (self.next[last as usize], self.previous[top as usize], self.len() - size, -shift)
            } else {
                (top, last, size, shift)
            };
        self.work += count;
        let prices = &mut self.prices[..];
        let (next, previous) = (&self.next[..prices.len()], &self.previous[..prices.len()]);
        // Each step waits for a load, so walking in from both ends takes half the time.
        for _ in 0..count / 2 {
            prices[front as usize] += shift;
            prices[back as usize] += shift;
            (front, back) = (next[front as usize], previous[back as usize]);
        }
        if count % 2 == 1 {
            prices[front as usize] += shift;
        }
    }

    #[inline]
    fn connect(&mut self, first: u32, second: u32) {
        self.next[first as usize] = second;
        self.previous[second as usize] = first;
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
        let (before, last) = (self.previous[top as usize], self.last[top as usize]);
        self.connect(before, self.next[last as usize]);
        self.replace_last(self.links[top as usize].parent, last, before);
    }

    /// Turns the subtree of `old_top` over so that it hangs from `new_top` by `link`, having sent
    /// `rise` from the new top to the old. Returns its last node.
    #[inline]
    fn reroot(
        &mut self,
        new_top: u32,
        old_top: u32,
        rise: F,
        mut link: Link<F>,
        mut crossing: Crossing,
    ) -> u32 {
        let total = link.size;
        let mut node = new_top;
        let mut end = self.last[node as usize];
        // The stretch of the old thread that is already in the new one, and its neighbours.
        let mut done_last = end;
        let (mut before, mut after) = (self.previous[node as usize], self.next[end as usize]);
        loop {
            let old = std::mem::replace(&mut self.links[node as usize], link);
            crossing = std::mem::replace(&mut self.crossings[node as usize], crossing) ^ 1;
            if node == old_top {
                break;
            }
            let size = total - old.size;
            link = Link { parent: node, size, up: old.down + rise, down: old.up - rise };
            node = old.parent;

            let (last, before_node) = (self.last[node as usize], self.previous[node as usize]);
            self.connect(end, node);
            end = std::mem::replace(&mut before, before_node);
            if last != done_last {
                self.connect(end, after);
                (end, done_last, after) = (last, last, self.next[last as usize]);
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
        self.connect(last, self.next[parent as usize]);
        self.connect(parent, top);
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
