//! A first clique in linear time, so that even a search stopped at once has a fair answer.

use super::solution::Clique;
use crate::base::control::{Control, Halt};
use crate::base::graph::Adjacency;
use crate::base::integer::Int;
use crate::base::memory;

/// Keeps adding the candidate with the greatest product of weight and degree.
pub(super) fn search<W: Int>(
    neighbours: &Adjacency<u32>,
    weights: &[W],
    best: &mut Clique,
    control: &mut Control,
) -> Result<(), Halt> {
    let score = |&vertex: &u32| {
        let degree = neighbours.of(vertex as usize).len() as f64;
        // The bits of a float that is not negative sort as it does.
        (weights[vertex as usize].to_f64() * degree).to_bits()
    };
    let mut candidates = memory::collect(0..weights.len() as u32)?;
    let mut adjacent_members = memory::filled(weights.len(), 0u32)?;
    let mut members = Vec::new();
    while let Some(next) = candidates.iter().copied().max_by_key(score) {
        memory::push(&mut members, next)?;
        let adjacent = neighbours.of(next as usize);
        adjacent.iter().for_each(|&other| adjacent_members[other as usize] += 1);
        candidates.retain(|&other| adjacent_members[other as usize] as usize == members.len());
        control.go_on(adjacent.len())?;
    }
    let weight: W = members.iter().map(|&member| weights[member as usize]).sum();
    Ok(best.improve(weight.into(), members.into_iter(), control)?)
}
