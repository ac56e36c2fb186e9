//! The source and the sink, folded into the other vertices.
//!
//! The arcs from the source and to the sink start saturated, which leaves each vertex with an
//! excess or a deficit. The methods push only from excesses, so a deficit never grows. What remains
//! of it can therefore be taken off the flow from its vertex to the sink.

use super::stream::{Arc, Header, Stream};
use crate::base::control::Control;
use crate::base::integer::Int;
use crate::base::memory;
use std::hint::select_unpredictable;

/// The index in `totals` of the flow from the source to a vertex.
const SUPPLY: usize = 0;
/// The index of the capacity from a vertex to the sink; after `prepare_return`, of its unused part.
const DEMAND: usize = 1;

/// The capacity to which larger inner arcs are lowered. It is half of `T::MAX`, so that an arc and
/// its reverse fit together. `Terminals::fit` checks that the lowering changes no minimum cut.
pub(super) fn unlimited<T: Int>() -> T {
    T::MAX >> 1
}

/// Takes as much as is `available`, up to `most`.
#[inline(always)]
pub(super) fn take<T: Int>(available: &mut T, most: T) -> T {
    let taken = most.min(*available);
    *available -= taken;
    taken
}

pub(super) struct Terminals<T> {
    header: Header,
    totals: Vec<[T; 2]>,
    /// The capacity from the source straight to the sink.
    direct: i128,
    /// Whether the capacities of some parallel arcs, terminal or inner, sum to too much for `T`.
    pub overflowed: bool,
}

/// The total to which an arc that is not inner adds, if it leaves the source or enters the sink but
/// not both.
#[inline(always)]
fn total_for<T>(totals: &mut [[T; 2]], header: Header, arc: Arc<T>) -> Option<&mut T> {
    let (is_supply, is_demand) = (arc.tail == header.source, arc.head == header.sink);
    let vertex = select_unpredictable(is_supply, arc.head, arc.tail);
    let has_total = (is_supply != is_demand) & (arc.tail != arc.head);
    has_total.then(|| &mut totals[vertex][usize::from(is_demand)])
}

impl<T: Int> Terminals<T> {
    /// Makes a pass over the arcs, and calls `visit` with the inner ones, lowered to `unlimited`.
    #[inline(always)]
    pub fn read<S: Stream<T>>(
        stream: &S,
        control: &mut Control,
        mut visit: impl FnMut(Arc<T>),
    ) -> Result<Self, S::Error> {
        let header = stream.header();
        let mut totals = memory::filled(header.vertex_count, [T::ZERO; 2])?;
        let (sums, mut direct, mut overflowed) = (&mut totals[..], 0, false);
        stream.read(
            control,
            #[inline(always)]
            |arc| {
                if header.is_inner(arc.tail, arc.head) {
                    return visit(Arc { capacity: arc.capacity.min(unlimited()), ..arc });
                }
                match total_for(sums, header, arc) {
                    Some(sum) if arc.capacity <= T::MAX - *sum => *sum += arc.capacity,
                    Some(_) => overflowed = true,
                    None if header.is_direct(arc.tail, arc.head) => direct += arc.capacity.into(),
                    None => {}
                }
            },
        )?;
        Ok(Terminals { header, totals, direct, overflowed })
    }

    /// What flows into each vertex less what flows out; negative for a deficit.
    pub fn excesses(&self) -> impl ExactSizeIterator<Item = T> {
        self.totals.iter().map(|total| total[SUPPLY] - total[DEMAND])
    }

    /// Says whether `T` is wide enough. Either of two conditions suffices.
    ///
    /// If all excesses sum to less than `unlimited`, none can grow beyond that sum. Nor is a
    /// lowered arc in a minimum cut, since cutting off the excesses is cheaper. Otherwise each
    /// vertex's supply and incoming capacity must sum to less than `unlimited`. That bounds its
    /// excess, and shows that no arc was lowered.
    ///
    /// Supply that could never leave its vertex is dropped first, except for one unit, which keeps
    /// the vertex on the source side of the cut.
    ///
    /// `capacities_at` gives the total capacity of the inner arcs out of a vertex and into it.
    pub fn fit(&mut self, capacities_at: impl Fn(usize) -> [i128; 2]) -> bool {
        if self.overflowed || self.has_small_total_excess() {
            return !self.overflowed;
        }
        let mut is_each_small = true;
        for (vertex, [supply, demand]) in self.totals.iter_mut().enumerate() {
            let [out, into] = capacities_at(vertex);
            *supply = T::narrow((demand.cast::<i128>() + out + 1).min((*supply).into()));
            is_each_small &= supply.cast::<i128>() + into < unlimited::<T>().into();
        }
        is_each_small || self.has_small_total_excess()
    }

    fn has_small_total_excess(&self) -> bool {
        let sum: i128 = self.excesses().map(|excess| excess.max(T::ZERO).into()).sum();
        sum < unlimited::<T>().into()
    }

    /// The value of the flow, given the `excess` that a maximum preflow leaves.
    pub fn value(&self, excess: &[T]) -> i128 {
        let sent = |(total, &excess): (&[T; 2], &T)| total[SUPPLY] - excess.max(T::ZERO);
        self.direct + self.totals.iter().zip(excess).map(|pair| sent(pair).into()).sum::<i128>()
    }

    /// Sets up the return of a maximum preflow's `excess` to the source. Each vertex on the source
    /// side gives back all its supply, and is left with an excess if that was too little, or a
    /// deficit if it was too much.
    pub fn prepare_return(&mut self, excess: &mut [T], source_side: &[bool]) {
        for ((total, excess), &is_inside) in self.totals.iter_mut().zip(excess).zip(source_side) {
            let returned = select_unpredictable(is_inside, total[SUPPLY], T::ZERO);
            *total = [total[SUPPLY] - returned, (-*excess).max(T::ZERO)];
            *excess = (*excess).max(T::ZERO) - returned;
        }
    }

    /// Stores the flows, given the deficits that are left once all excess has gone back.
    /// `inner_flow` gives that of an inner arc.
    #[inline(always)]
    pub fn write<S: Stream<T>>(
        mut self,
        excess: &[T],
        stream: &mut S,
        control: &mut Control,
        mut inner_flow: impl FnMut(Arc<T>) -> T,
    ) -> Result<(), S::Error> {
        let (header, totals) = (self.header, &mut self.totals[..]);
        for (total, &excess) in totals.iter_mut().zip(excess) {
            debug_assert!(excess <= T::ZERO, "all excess has returned to the source");
            total[SUPPLY] -= excess;
        }
        stream.write(
            control,
            #[inline(always)]
            |arc| {
                if header.is_inner(arc.tail, arc.head) {
                    inner_flow(Arc { capacity: arc.capacity.min(unlimited()), ..arc })
                } else if let Some(total) = total_for(totals, header, arc) {
                    let taken = take(total, arc.capacity);
                    select_unpredictable(arc.tail == header.source, taken, arc.capacity - taken)
                } else if header.is_direct(arc.tail, arc.head) {
                    arc.capacity
                } else {
                    T::ZERO
                }
            },
        )
    }
}
