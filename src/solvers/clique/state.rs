//! The current clique and the record, which all parts of the fast engine share.

use super::Clique;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::OutOfMemory;

pub(super) struct Progress<'a, 'b, W> {
    pub best: &'a mut Clique,
    pub control: &'a mut Control<'b>,
    /// If all weights are equal, that weight; the search then sees 1 for each.
    pub unit: Option<i128>,
    /// The weight of `best`, as the search sees it.
    pub record: W,
    /// The current clique. It has room for the largest possible.
    pub members: Vec<u32>,
    /// Taken by the exact search.
    pub steps: u64,
}

impl<W: Int> Progress<'_, '_, W> {
    /// Notes that the current clique weighs `weight`.
    #[inline(always)]
    pub fn reach(&mut self, weight: W) -> Result<(), OutOfMemory> {
        if weight > self.record { self.set_record(weight) } else { Ok(()) }
    }

    #[cold]
    fn set_record(&mut self, weight: W) -> Result<(), OutOfMemory> {
        self.record = weight;
        let weight = weight.into() * self.unit.unwrap_or(1);
        self.best.replace(weight, self.members.iter().copied(), self.control)
    }

    #[inline(always)]
    pub fn go_on(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps as u64;
        self.control.go_on(steps)
    }
}
