//! The source and the sink, folded into the other vertices.
//!
//! Their arcs start full, which leaves each vertex with an excess or a deficit. The methods move
//! only excesses, so a deficit never grows, and the arcs to the sink can always bear it.

use super::arcs::{Arc, Arcs, ample, batches, take};
use crate::control::{Control, Halt};
use crate::integer::Int;
use crate::memory::{self, OutOfMemory};
use std::hint::select_unpredictable;

/// The flow from the source to a vertex.
const SUPPLY: usize = 0;
/// The capacity from a vertex to the sink; after `turn_back`, the part of it that is unused.
const DEMAND: usize = 1;

pub(super) struct Terminals<T> {
    accounts: Vec<[T; 2]>,
    overflowed: bool,
}

impl<T: Int> Terminals<T> {
    pub fn new(vertex_count: usize) -> Result<Self, OutOfMemory> {
        Ok(Terminals { accounts: memory::filled(vertex_count, [T::ZERO; 2])?, overflowed: false })
    }

    /// The account of an arc that is not inner, if it either leaves the source or enters the sink.
    #[inline(always)]
    fn account(&mut self, arcs: Arcs<T>, arc: Arc<T>) -> Option<&mut T> {
        let (is_supply, is_demand) = (arc.tail == arcs.source, arc.head == arcs.sink);
        let vertex = select_unpredictable(is_supply, arc.head, arc.tail);
        let has_account = (is_supply != is_demand) & (arc.tail != arc.head);
        has_account.then(|| &mut self.accounts[vertex][usize::from(is_demand)])
    }

    /// Takes note of an arc that is not inner.
    #[inline(always)]
    pub fn add(&mut self, arcs: Arcs<T>, arc: Arc<T>) {
        match self.account(arcs, arc) {
            Some(sum) if arc.capacity <= T::MAX - *sum => *sum += arc.capacity,
            Some(_) => self.overflowed = true,
            None => {}
        }
    }

    /// What flows into each vertex less what flows out; negative for a deficit.
    pub fn excesses(&self) -> impl ExactSizeIterator<Item = T> {
        self.accounts.iter().map(|account| account[SUPPLY] - account[DEMAND])
    }

    /// Says whether `T` is wide enough, if need be after holding back the supply that could never
    /// leave its vertex. One unit of that stays, to keep the vertex on the source side.
    pub fn fit(&mut self, room_out_of: impl Fn(usize) -> i128) -> bool {
        if !self.is_small() {
            for (vertex, [supply, demand]) in self.accounts.iter_mut().enumerate() {
                if supply > demand {
                    let usable = demand.cast::<i128>() + room_out_of(vertex) + 1;
                    *supply = T::narrow(usable.min((*supply).into()));
                }
            }
            self.overflowed |= !self.is_small();
        }
        !self.overflowed
    }

    fn is_small(&self) -> bool {
        let total: i128 = self.excesses().map(|excess| excess.max(T::ZERO).into()).sum();
        total < ample::<T>().into()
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

    /// The value and the flow on each arc, given the deficits that are left once all excess has
    /// gone back. `take_room` takes up to so much of the room along an inner arc, and so parallel
    /// arcs share out what is unused in arc order.
    #[inline(always)]
    pub fn into_flows(
        mut self,
        arcs: Arcs<T>,
        excess: &[T],
        control: &mut Control,
        mut take_room: impl FnMut(Arc<T>, T) -> T,
    ) -> Result<(i128, Vec<T>), Halt> {
        let mut value = 0;
        for (account, &excess) in self.accounts.iter_mut().zip(excess) {
            account[SUPPLY] -= excess;
            value += account[SUPPLY].into();
        }
        let mut flows = memory::with_capacity(arcs.len())?;
        for batch in batches(arcs.len()) {
            control.go_on(batch.len())?;
            flows.resize(batch.end, T::ZERO);
            for (flow, arc) in flows[batch.clone()].iter_mut().zip(arcs.among(batch)) {
                if arc.is_inner {
                    let capacity = arc.capacity.min(ample());
                    *flow = capacity - take_room(arc, capacity);
                } else if let Some(account) = self.account(arcs, arc) {
                    let taken = take(account, arc.capacity);
                    *flow =
                        select_unpredictable(arc.tail == arcs.source, taken, arc.capacity - taken);
                } else if arc.tail == arcs.source && arc.head == arcs.sink {
                    *flow = arc.capacity;
                    value += arc.capacity.into();
                }
            }
        }
        Ok((value, flows))
    }
}
