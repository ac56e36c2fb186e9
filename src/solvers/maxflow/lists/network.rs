//! The residual network as a list of residual arcs for each vertex.
//!
//! All arcs between two vertices, in either direction, share one pair of residual arcs. Searches
//! are limited by memory, and mostly ask only whether a residual capacity is positive. So that bit
//! is stored with the head, in four bytes, and the capacities are in a separate array.

use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::{self, OutOfMemory, prefetch};
use std::ops::Range;

/// The distance label of a vertex that is known to reach no deficit.
pub(super) const INFINITE: u32 = u32::MAX - 1;

/// The head of a residual arc, above two flags. It fits because there are fewer than 2^27 vertices.
#[derive(Clone, Copy, Default)]
pub(super) struct FlaggedHead(pub u32);

impl FlaggedHead {
    /// The arc has residual capacity.
    pub(super) const FORWARD: u32 = 1;
    /// Its reverse has residual capacity.
    pub(super) const REVERSE: u32 = 2;

    #[inline(always)]
    pub(super) fn new(head: usize, forward: bool, reverse: bool) -> Self {
        FlaggedHead((head as u32) << 2 | u32::from(reverse) << 1 | u32::from(forward))
    }

    #[inline(always)]
    pub(super) fn vertex(self) -> usize {
        self.0 as usize >> 2
    }

    #[inline(always)]
    pub(super) fn is_residual(self, direction: u32) -> bool {
        self.0 & direction != 0
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct ResidualArc<T> {
    /// The residual capacity. With that of the reverse it sums to the capacities of both
    /// directions, each of which is at most half of `T::MAX`.
    pub(super) residual: T,
    /// The arc in the other direction. There are fewer than 2^30 residual arcs.
    pub(super) reverse: u32,
}

/// Sets the residual capacities of `arc`, which leads from `tail` to `head`, and of its reverse.
#[inline(always)]
pub(super) fn set_residuals<T: Int>(
    heads: &mut [FlaggedHead],
    arcs: &mut [ResidualArc<T>],
    arc: usize,
    [tail, head]: [usize; 2],
    [residual, back]: [T; 2],
) {
    let reverse = arcs[arc].reverse as usize;
    (arcs[arc].residual, arcs[reverse].residual) = (residual, back);
    heads[arc] = FlaggedHead::new(head, residual > T::ZERO, back > T::ZERO);
    heads[reverse] = FlaggedHead::new(tail, back > T::ZERO, residual > T::ZERO);
}

/// A push that is applied to its arc but not yet to the reverse arc, which is likely to miss the
/// cache.
#[derive(Clone, Copy)]
pub(super) struct PendingPush<T> {
    pub(super) amount: T,
    pub(super) head: u32,
    pub(super) reverse: u32,
    /// The new head and flags of the reverse arc.
    flagged: FlaggedHead,
}

impl<T: Int> PendingPush<T> {
    /// Takes a positive `amount` from the residual capacity of `arc`, and prefetches its reverse.
    #[inline(always)]
    pub(super) fn new(
        heads: &mut [FlaggedHead],
        arcs: &mut [ResidualArc<T>],
        tail: usize,
        arc: usize,
        amount: T,
    ) -> Self {
        let (head, ResidualArc { residual, reverse }) = (heads[arc].vertex(), arcs[arc]);
        debug_assert!(T::ZERO < amount && amount <= residual);
        prefetch(arcs, reverse as usize);
        prefetch(heads, reverse as usize);
        arcs[arc].residual = residual - amount;
        heads[arc] = FlaggedHead::new(head, amount < residual, true);
        PendingPush {
            amount,
            head: head as u32,
            reverse,
            flagged: FlaggedHead::new(tail, true, amount < residual),
        }
    }

    #[inline(always)]
    pub(super) fn complete(self, heads: &mut [FlaggedHead], arcs: &mut [ResidualArc<T>]) {
        arcs[self.reverse as usize].residual += self.amount;
        heads[self.reverse as usize] = self.flagged;
    }
}

pub(crate) struct ResidualLists<T> {
    /// Vertex `v` has the arcs `starts[v]..starts[v + 1]`.
    pub(super) starts: Vec<u32>,
    pub(super) heads: Vec<FlaggedHead>,
    pub(super) arcs: Vec<ResidualArc<T>>,
    pub excess: Vec<T>,
}

impl<T: Int> ResidualLists<T> {
    pub(super) fn vertex_count(&self) -> usize {
        self.excess.len()
    }

    pub fn arc_count(&self) -> usize {
        self.arcs.len()
    }

    /// Whether deficits have the label 0, and no residual arc descends by more than one label.
    pub(super) fn are_valid(&self, labels: &[u32]) -> bool {
        let is_valid = |(tail, head, residual): (usize, usize, T)| {
            residual == T::ZERO || labels[tail] == INFINITE || labels[tail] <= labels[head] + 1
        };
        self.excess.iter().zip(labels).all(|(&excess, &label)| excess >= T::ZERO || label == 0)
            && self.residuals().all(is_valid)
    }

    #[inline(always)]
    pub(super) fn range(&self, vertex: usize) -> Range<usize> {
        self.starts[vertex] as usize..self.starts[vertex + 1] as usize
    }

    /// Prefetches the heads of the first arcs of `vertex`.
    #[inline(always)]
    pub(super) fn prefetch_heads(&self, vertex: usize) {
        let first = self.starts[vertex] as usize;
        prefetch(&self.heads, first);
        prefetch(&self.heads, first + 12);
    }

    /// The neighbours of `tail`, each with the residual capacities to it and from it.
    pub fn arcs_of(&self, tail: usize) -> impl Iterator<Item = (usize, [T; 2])> {
        self.range(tail).map(|arc| {
            let ResidualArc { residual, reverse } = self.arcs[arc];
            (self.heads[arc].vertex(), [residual, self.arcs[reverse as usize].residual])
        })
    }

    /// The tail, the head and the residual capacity of every arc.
    pub fn residuals(&self) -> impl Iterator<Item = (usize, usize, T)> {
        (0..self.vertex_count()).flat_map(move |tail| {
            self.range(tail)
                .map(move |arc| (tail, self.heads[arc].vertex(), self.arcs[arc].residual))
        })
    }

    /// A network with these degrees, whose arcs and excesses are yet to be filled in.
    pub(super) fn with_degrees(
        degrees: impl ExactSizeIterator<Item = u32>,
    ) -> Result<Self, OutOfMemory> {
        let excess = memory::filled(degrees.len(), T::ZERO)?;
        let (mut starts, mut total) = (memory::with_capacity(degrees.len() + 1)?, 0);
        starts.push(0);
        starts.extend(degrees.map(|degree| {
            total += degree;
            total
        }));
        let heads = memory::filled(total as usize, FlaggedHead::default())?;
        Ok(ResidualLists {
            starts,
            heads,
            arcs: memory::filled(total as usize, ResidualArc::default())?,
            excess,
        })
    }

    /// A copy of a residual network in another form, with no excess.
    pub fn copy_of<I: Iterator<Item = (usize, [T; 2])>>(
        vertex_count: usize,
        arcs_of: impl Fn(usize) -> I,
        control: &mut Control,
    ) -> Result<Self, Halt> {
        let mut copy =
            Self::with_degrees((0..vertex_count).map(|tail| arcs_of(tail).count() as u32))?;
        let mut cursors = memory::collect(copy.starts.iter().copied())?;
        for tail in 0..vertex_count {
            control.go_on(copy.range(tail).len() + 1)?;
            for (head, residuals) in arcs_of(tail).filter(|&(head, _)| tail < head) {
                let (up, down) = (cursors[tail], cursors[head]);
                (cursors[tail], cursors[head]) = (up + 1, down + 1);
                (copy.arcs[up as usize].reverse, copy.arcs[down as usize].reverse) = (down, up);
                set_residuals(
                    &mut copy.heads,
                    &mut copy.arcs,
                    up as usize,
                    [tail, head],
                    residuals,
                );
            }
        }
        Ok(copy)
    }
}
