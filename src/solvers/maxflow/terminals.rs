//! The source and the sink, folded into the other vertices.
//!
//! Their arcs start full, which leaves each vertex with an excess or a deficit. The methods move
//! only excesses, so a deficit never grows, and the arcs to the sink can always bear it.

use super::stream::{Arc, Outline, Stream};
use crate::base::control::Control;
use crate::base::integer::Int;
use crate::base::memory;
use std::hint::select_unpredictable;

/// The flow from the source to a vertex.
const SUPPLY: usize = 0;
/// The capacity from a vertex to the sink; after `turn_back`, the part of it that is unused.
const DEMAND: usize = 1;

/// More than any excess can become, as `Terminals::fit` makes sure. So no least cut has an inner
/// arc this wide, and wider ones, which stand for "unlimited", can be cut down to it.
pub(super) fn ample<T: Int>() -> T {
    T::MAX >> 1
}

/// Takes from `stock` as much as there is, up to `most`.
#[inline(always)]
pub(super) fn take<T: Int>(stock: &mut T, most: T) -> T {
    let taken = most.min(*stock);
    *stock -= taken;
    taken
}

pub(super) struct Terminals<T> {
    outline: Outline,
    accounts: Vec<[T; 2]>,
    /// The capacity from the source straight to the sink.
    direct: i128,
    /// Whether parallel arcs, here or among the inner ones, are too wide together for `T`.
    pub overflowed: bool,
}

/// The account of an arc that is not inner, if it either leaves the source or enters the sink.
#[inline(always)]
fn account<T>(accounts: &mut [[T; 2]], outline: Outline, arc: Arc<T>) -> Option<&mut T> {
    let (is_supply, is_demand) = (arc.tail == outline.source, arc.head == outline.sink);
    let vertex = select_unpredictable(is_supply, arc.head, arc.tail);
    let has_account = (is_supply != is_demand) & (arc.tail != arc.head);
    has_account.then(|| &mut accounts[vertex][usize::from(is_demand)])
}

impl<T: Int> Terminals<T> {
    /// Makes a pass over the arcs, and leaves the inner ones to `visit`, cut down to `ample`.
    #[inline(always)]
    pub fn read<S: Stream<T>>(
        stream: &S,
        control: &mut Control,
        mut visit: impl FnMut(Arc<T>),
    ) -> Result<Self, S::Error> {
        let outline = stream.outline();
        let mut accounts = memory::filled(outline.vertex_count, [T::ZERO; 2])?;
        let (sums, mut direct, mut overflowed) = (&mut accounts[..], 0, false);
        stream.read(
            control,
            #[inline(always)]
            |arc| {
                if outline.is_inner(arc.tail, arc.head) {
                    return visit(Arc { capacity: arc.capacity.min(ample()), ..arc });
                }
                match account(sums, outline, arc) {
                    Some(sum) if arc.capacity <= T::MAX - *sum => *sum += arc.capacity,
                    Some(_) => overflowed = true,
                    None if outline.is_direct(arc.tail, arc.head) => direct += arc.capacity.into(),
                    None => {}
                }
            },
        )?;
        Ok(Terminals { outline, accounts, direct, overflowed })
    }

    /// What flows into each vertex less what flows out; negative for a deficit.
    pub fn excesses(&self) -> impl ExactSizeIterator<Item = T> {
        self.accounts.iter().map(|account| account[SUPPLY] - account[DEMAND])
    }

    /// Says whether `T` is wide enough, if need be after holding back the supply that could never
    /// leave its vertex. One unit of that stays, to keep the vertex on the source side.
    ///
    /// `rooms` gives the capacities of the inner arcs out of a vertex and into it.
    pub fn fit(&mut self, rooms: impl Fn(usize) -> [i128; 2]) -> bool {
        if self.overflowed || self.is_small() {
            return !self.overflowed;
        }
        let mut is_each_small = true;
        for (vertex, [supply, demand]) in self.accounts.iter_mut().enumerate() {
            let [out, into] = rooms(vertex);
            *supply = T::narrow((demand.cast::<i128>() + out + 1).min((*supply).into()));
            is_each_small &= supply.cast::<i128>() + into < ample::<T>().into();
        }
        is_each_small || self.is_small()
    }

    fn is_small(&self) -> bool {
        let total: i128 = self.excesses().map(|excess| excess.max(T::ZERO).into()).sum();
        total < ample::<T>().into()
    }

    /// The value of the flow, given the `excess` that is left at the least cut.
    pub fn value(&self, excess: &[T]) -> i128 {
        let sent = |(account, &excess): (&[T; 2], &T)| account[SUPPLY] - excess.max(T::ZERO);
        self.direct + self.accounts.iter().zip(excess).map(|pair| sent(pair).into()).sum::<i128>()
    }

    /// Takes the `excess` that is left at the least cut, and puts in its place the problem of
    /// returning it: an excess where the source cannot take all back, a deficit where it can
    /// take more.
    pub fn turn_back(&mut self, excess: &mut [T], source_side: &[bool]) {
        for ((account, excess), &is_inside) in self.accounts.iter_mut().zip(excess).zip(source_side)
        {
            let returned = select_unpredictable(is_inside, account[SUPPLY], T::ZERO);
            *account = [account[SUPPLY] - returned, (-*excess).max(T::ZERO)];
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
        let (outline, accounts) = (self.outline, &mut self.accounts[..]);
        for (account, &excess) in accounts.iter_mut().zip(excess) {
            account[SUPPLY] -= excess;
        }
        stream.write(
            control,
            #[inline(always)]
            |arc| {
                if outline.is_inner(arc.tail, arc.head) {
                    inner_flow(Arc { capacity: arc.capacity.min(ample()), ..arc })
                } else if let Some(account) = account(accounts, outline, arc) {
                    let taken = take(account, arc.capacity);
                    select_unpredictable(arc.tail == outline.source, taken, arc.capacity - taken)
                } else if outline.is_direct(arc.tail, arc.head) {
                    arc.capacity
                } else {
                    T::ZERO
                }
            },
        )
    }
}
