//! The kilter diagram of a part of a network: the pairs of a flow and a potential gap, from its
//! tail to its head, at which that part is optimal.
//!
//! They form a rising staircase. Along a tread the flow grows at one marginal cost, and along a
//! riser the gap grows at one flow. An endless riser at each end bounds the flow. Parts in series
//! add their gaps, and parts side by side their flows. So a small curve joins a large one by putting
//! its risers, or its treads, into it. The pieces are kept in a treap.

use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory};

pub(super) type Axis = usize;
pub(super) const FLOW: Axis = 0;
pub(super) const GAP: Axis = 1;

/// The piece that stands for an empty treap.
const NIL: u32 = 0;

/// A curve written out.
#[derive(Default)]
pub(super) struct Stairs<T> {
    pub least_flow: T,
    /// The cost and the length of each tread, by strictly increasing cost.
    pub treads: Vec<(T, T)>,
}

impl<T: Int> Stairs<T> {
    pub fn clear(&mut self, least_flow: T) {
        self.least_flow = least_flow;
        self.treads.clear();
    }

    /// Adds a tread that is no lower than the last.
    pub fn push(&mut self, cost: T, length: T) -> Result<(), OutOfMemory> {
        match self.treads.last_mut() {
            Some((last, run)) if *last == cost => *run += length,
            _ => memory::push(&mut self.treads, (cost, length))?,
        }
        Ok(())
    }

    pub fn greatest_flow(&self) -> T {
        self.least_flow + self.treads.iter().map(|&(_, length)| length).sum()
    }

    /// Counts flow and gap in the other direction.
    pub fn turn(&mut self) {
        self.least_flow = -self.greatest_flow();
        self.treads.reverse();
        self.treads.iter_mut().for_each(|(cost, _)| *cost = -*cost);
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Curve<T> {
    /// Where the first piece begins.
    origin: [T; 2],
    root: u32,
}

#[derive(Clone, Copy, Default)]
struct Piece<T> {
    children: [u32; 2],
    /// The extent of this piece, which is 0 along one axis, and of its subtree.
    own: [T; 2],
    total: [T; 2],
}

/// The pieces of all curves.
pub(super) struct Curves<T> {
    pieces: Vec<Piece<T>>,
    /// The roots of treaps that are no longer used.
    spare: Vec<u32>,
}

impl<T: Int> Curves<T> {
    pub fn new() -> Result<Self, OutOfMemory> {
        Ok(Curves { pieces: memory::filled(1, Piece::default())?, spare: Vec::new() })
    }

    /// The least and the greatest coordinate of the curve's finite pieces.
    pub fn span(&self, curve: &Curve<T>, axis: Axis) -> (T, T) {
        (curve.origin[axis], curve.origin[axis] + self.pieces[curve.root as usize].total[axis])
    }

    /// The other coordinate of a point of the curve at this `position`; the one nearest to 0.
    pub fn across(&self, curve: &Curve<T>, axis: Axis, position: T) -> T {
        let reach = |is_passed: fn(T, T) -> bool| {
            let (mut piece, mut corner) = (curve.root, curve.origin);
            while piece != NIL {
                let Piece { children: [left, right], own, .. } = self.pieces[piece as usize];
                let before = self.pieces[left as usize].total;
                let start = corner[axis] + before[axis];
                if is_passed(start, position) {
                    corner = [0, 1].map(|axis| corner[axis] + before[axis] + own[axis]);
                    piece = right;
                } else {
                    piece = left;
                }
            }
            corner[1 - axis]
        };
        let low = reach(|start, position| start < position);
        if low >= T::ZERO { low } else { reach(|start, position| start <= position).min(T::ZERO) }
    }

    /// Adds the flows of a part that lies beside the curve's.
    pub fn add_beside(
        &mut self,
        curve: &mut Curve<T>,
        stairs: &Stairs<T>,
    ) -> Result<(), OutOfMemory> {
        curve.origin[FLOW] += stairs.least_flow;
        for &(cost, length) in &stairs.treads {
            if curve.root == NIL {
                curve.origin[GAP] = cost;
            }
            let (lowest, highest) = self.span(curve, GAP);
            if cost < lowest {
                let riser = self.piece(GAP, lowest - cost)?;
                (curve.root, curve.origin[GAP]) = (self.join(riser, curve.root), cost);
            } else if cost > highest {
                let riser = self.piece(GAP, cost - highest)?;
                curve.root = self.join(curve.root, riser);
            }
            self.insert(curve, GAP, cost, length)?;
        }
        Ok(())
    }

    /// Adds the gaps of a part in series with the curve's. Returns false if no flow suits both.
    pub fn add_in_series(
        &mut self,
        curve: &mut Curve<T>,
        stairs: &Stairs<T>,
    ) -> Result<bool, OutOfMemory> {
        let (own_least, own_greatest) = self.span(curve, FLOW);
        let least = own_least.max(stairs.least_flow);
        let greatest = own_greatest.min(stairs.greatest_flow());
        if least > greatest {
            return Ok(false);
        }
        if greatest < own_greatest {
            let [kept, dropped] = self.split(curve.root, FLOW, greatest - own_least)?;
            curve.root = kept;
            self.discard(dropped)?;
        }
        if least > own_least {
            let [dropped, kept] = self.split(curve.root, FLOW, least - own_least)?;
            let rise = self.pieces[dropped as usize].total[GAP];
            *curve = Curve { origin: [least, curve.origin[GAP] + rise], root: kept };
            self.discard(dropped)?;
        }
        let (mut flow, mut level) = (stairs.least_flow, T::ZERO);
        for &(cost, length) in &stairs.treads {
            if flow <= least {
                curve.origin[GAP] += cost - level;
            } else if flow < greatest {
                self.insert(curve, FLOW, flow, cost - level)?;
            }
            (flow, level) = (flow + length, cost);
        }
        Ok(true)
    }

    /// Writes a curve out, and ends its life.
    pub fn write(&mut self, curve: Curve<T>, stairs: &mut Stairs<T>) -> Result<(), OutOfMemory> {
        stairs.clear(curve.origin[FLOW]);
        self.write_pieces(curve.root, curve.origin[GAP], stairs)?;
        self.discard(curve.root)
    }

    fn write_pieces(
        &self,
        mut piece: u32,
        mut cost: T,
        stairs: &mut Stairs<T>,
    ) -> Result<(), OutOfMemory> {
        while piece != NIL {
            let Piece { children: [left, right], own, .. } = self.pieces[piece as usize];
            self.write_pieces(left, cost, stairs)?;
            cost += self.pieces[left as usize].total[GAP] + own[GAP];
            if own[FLOW] > T::ZERO {
                stairs.push(cost, own[FLOW])?;
            }
            piece = right;
        }
        Ok(())
    }

    fn discard(&mut self, root: u32) -> Result<(), OutOfMemory> {
        if root == NIL { Ok(()) } else { memory::push(&mut self.spare, root) }
    }

    fn piece(&mut self, axis: Axis, length: T) -> Result<u32, OutOfMemory> {
        let mut own = [T::ZERO; 2];
        own[axis] = length;
        let piece = Piece { children: [NIL; 2], own, total: own };
        let Some(number) = self.spare.pop() else {
            let number = u32::try_from(self.pieces.len()).map_err(|_| OutOfMemory)?;
            return memory::push(&mut self.pieces, piece).map(|()| number);
        };
        let old = std::mem::replace(&mut self.pieces[number as usize], piece);
        old.children.into_iter().try_for_each(|child| self.discard(child))?;
        Ok(number)
    }

    /// Puts a piece of this `length` in, across the axis, at a `position` along it.
    fn insert(
        &mut self,
        curve: &mut Curve<T>,
        axis: Axis,
        position: T,
        length: T,
    ) -> Result<(), OutOfMemory> {
        let [before, after] = self.split(curve.root, axis, position - curve.origin[axis])?;
        let piece = self.piece(1 - axis, length)?;
        let front = self.join(before, piece);
        curve.root = self.join(front, after);
        Ok(())
    }

    /// The pieces before and after a distance along an axis. One that spans it is cut in two.
    fn split(&mut self, root: u32, axis: Axis, distance: T) -> Result<[u32; 2], OutOfMemory> {
        let mut cut_off = T::ZERO;
        let [before, after] = self.split_at(root, axis, distance, &mut cut_off);
        let rest = if cut_off > T::ZERO { self.piece(axis, cut_off)? } else { NIL };
        Ok([before, self.join(rest, after)])
    }

    fn split_at(&mut self, piece: u32, axis: Axis, distance: T, cut_off: &mut T) -> [u32; 2] {
        if piece == NIL {
            return [NIL; 2];
        }
        let Piece { children: [left, right], own, .. } = self.pieces[piece as usize];
        let start = self.pieces[left as usize].total[axis];
        if distance <= start {
            let [before, after] = self.split_at(left, axis, distance, cut_off);
            return [before, self.adopt(piece, [after, right])];
        }
        let beyond = distance - start - own[axis];
        let [before, after] = if beyond > T::ZERO {
            self.split_at(right, axis, beyond, cut_off)
        } else {
            *cut_off = -beyond;
            self.pieces[piece as usize].own[axis] += beyond;
            [NIL, right]
        };
        [self.adopt(piece, [left, before]), after]
    }

    fn join(&mut self, first: u32, second: u32) -> u32 {
        if first == NIL || second == NIL {
            return first.max(second);
        }
        if priority(first) > priority(second) {
            let [left, right] = self.pieces[first as usize].children;
            let right = self.join(right, second);
            self.adopt(first, [left, right])
        } else {
            let [left, right] = self.pieces[second as usize].children;
            let left = self.join(first, left);
            self.adopt(second, [left, right])
        }
    }

    #[inline]
    fn adopt(&mut self, number: u32, children: [u32; 2]) -> u32 {
        let [left, right] = children.map(|child| self.pieces[child as usize].total);
        let piece = &mut self.pieces[number as usize];
        piece.children = children;
        piece.total = [0, 1].map(|axis| left[axis] + piece.own[axis] + right[axis]);
        number
    }
}

/// A hash, which keeps treaps and the recursion on them some 50 levels deep at most.
#[inline]
fn priority(piece: u32) -> u32 {
    let mixed = piece.wrapping_mul(0x9e37_79b9);
    (mixed ^ (mixed >> 15)).wrapping_mul(0x85eb_ca6b)
}
