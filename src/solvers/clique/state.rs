//! The current clique and the incumbent, which all methods of the fast engine share.

use super::solution::Clique;
use crate::base::control::{Control, Halt};
use crate::base::integer::Int;
use crate::base::memory::OutOfMemory;

pub(super) struct SearchState<'a, 'b, W> {
    pub best: &'a mut Clique,
    pub control: &'a mut Control<'b>,
    /// If all weights are equal, that weight. The search then sees a weight of 1 for each vertex.
    pub unit: Option<i128>,
    /// The weight of `best` in units, rounded down.
    pub incumbent: W,
    /// The current clique.
    pub members: Vec<u32>,
    /// The steps of the exact searches in all turns so far, without those of the heuristics.
    pub steps: u64,
}

impl<W: Int> SearchState<'_, '_, W> {
    /// Makes the current clique, of this `weight`, the incumbent if it is heavier.
    #[inline(always)]
    pub fn update_incumbent(&mut self, weight: W) -> Result<(), OutOfMemory> {
        if weight > self.incumbent { self.replace_incumbent(weight) } else { Ok(()) }
    }

    #[cold]
    fn replace_incumbent(&mut self, weight: W) -> Result<(), OutOfMemory> {
        self.incumbent = weight;
        let weight = weight.into() * self.unit.unwrap_or(1);
        debug_assert!(weight > self.best.weight);
        self.best.replace(weight, self.members.iter().copied(), self.control)
    }

    #[inline(always)]
    pub fn go_on(&mut self, steps: usize) -> Result<(), Halt> {
        self.steps += steps as u64;
        self.control.go_on(steps)
    }
}
