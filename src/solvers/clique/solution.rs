//! The answer to a clique problem.

use crate::base::control::{Control, Halt};
use crate::base::memory::{self, OutOfMemory};

/// The heaviest clique found.
pub(crate) struct Clique {
    pub weight: i128,
    /// In increasing order.
    pub members: Vec<u32>,
    /// `TimeLimit` or `Stopped` if the search ended before it proved this clique the best.
    pub halted: Option<Halt>,
}

impl Clique {
    /// Becomes the given clique if that is heavier.
    pub(super) fn improve(
        &mut self,
        weight: i128,
        members: impl Iterator<Item = u32>,
        control: &mut Control,
    ) -> Result<(), OutOfMemory> {
        if weight > self.weight {
            self.replace(weight, members, control)?;
        }
        Ok(())
    }

    pub(super) fn replace(
        &mut self,
        weight: i128,
        mut members: impl Iterator<Item = u32>,
        control: &mut Control,
    ) -> Result<(), OutOfMemory> {
        self.weight = weight;
        control.best = Some(weight);
        self.members.clear();
        members.try_for_each(|member| memory::push(&mut self.members, member))
    }
}
