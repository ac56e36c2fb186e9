//! Pricing out: finds the pairs of small or negative reduced cost, with vector code.
//!
//! Each dual is split into two doubles, so that reduced costs near 0 come out exactly. There may be
//! as many ties as pairs, and this tells them from violations without reading their costs as
//! integers.

use super::costs::{Costs, power_of_two};
use super::layout::Layout;
use crate::base::control::{Control, Halt};
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

/// The bits of a part of a dual. The sum of two parts has at most 52, which a double holds exactly.
const PART_BITS: u32 = 51;

/// What a pass over all pairs found.
#[derive(Default)]
pub(super) struct Candidates {
    /// In increasing order.
    pub places: Vec<usize>,
    /// Whether some pair has a negative reduced cost.
    pub has_violation: bool,
    /// Whether the quota kept out some pair below the threshold.
    pub is_sample: bool,
}

/// Lists the pairs whose reduced cost is below `threshold`, and perhaps some just above it. It
/// skips a pair if both its ends are in `quota` listed pairs already.
pub(super) fn price_out(
    layout: Layout,
    cost: Costs,
    duals: &[i128],
    threshold: i128,
    quota: u32,
    control: &mut Control,
) -> Result<Candidates, Halt> {
    let greatest = duals.iter().fold(1, |greatest, dual| dual.abs().max(greatest));
    let low_bits = (greatest.ilog2() + 1).saturating_sub(PART_BITS);
    // Low parts that are too wide for a double are left out, and `max_error` covers them.
    let low_mask = if low_bits <= PART_BITS { (1 << low_bits) - 1 } else { 0 };
    let parts = [
        memory::collect(
            duals
                .iter()
                .map(|dual| (dual >> low_bits) as i64 as f64 * power_of_two(low_bits as i32)),
        )?,
        memory::collect(duals.iter().map(|dual| (dual & low_mask) as i64 as f64))?,
    ];
    let is_exact = cost.reads_exactly() && low_bits <= PART_BITS;
    // A pair whose reduced cost is near 0 costs about `2 * greatest` at most. Reading that is off
    // by `greatest * 2^-51`, and each low part that is left out by `greatest * 2^-50`. The
    // subtractions round results that are smaller still, so all errors sum to less than this.
    let max_error = if is_exact { 0.0 } else { greatest as f64 * power_of_two(-48) };
    // The factor covers the errors that grow with the reduced cost itself.
    let bound = threshold as f64 * 1.001 + max_error;
    let (mut candidates, mut near, level) = (Candidates::default(), Vec::new(), Level::new());
    let mut counts = memory::filled(duals.len(), 0)?;
    cost.read_all(control, |start, reduced_costs| {
        dispatch!(level, simd => {
            subtract(layout, &parts, start, reduced_costs);
            list_below(simd, reduced_costs, bound, &mut near);
        });
        let is_violated = |offset: u16| {
            reduced_costs[usize::from(offset)] < max_error && {
                let place = start + usize::from(offset);
                let (tail, head) = layout.ends(place);
                cost.exact(place) < duals[tail] + duals[head]
            }
        };
        if threshold == 0 && !is_exact {
            near.retain(|&offset| is_violated(offset));
        }
        candidates.has_violation =
            candidates.has_violation || near.iter().any(|&offset| is_violated(offset));
        let places = &mut candidates.places;
        places.try_reserve(near.len()).map_err(OutOfMemory::from)?;
        // Rows that are alike must not all spend their quota on the same columns.
        let scattered = (start as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32;
        let (later, sooner) = near.split_at(((scattered * near.len() as u64) >> 32) as usize);
        let listed = places.len();
        for offsets in [sooner, later] {
            for place in offsets.iter().map(|&offset| start + usize::from(offset)) {
                let (tail, head) = layout.ends(place);
                if counts[tail].min(counts[head]) < quota {
                    counts[tail] += 1;
                    counts[head] += 1;
                    places.push(place);
                }
            }
        }
        candidates.is_sample |= places.len() - listed < near.len();
        let wrapped =
            places[listed..].partition_point(|&place| place >= start + usize::from(sooner[0]));
        places[listed..].rotate_left(wrapped);
        Ok(())
    })?;
    Ok(candidates)
}

/// Turns the costs from `start` on into reduced costs.
#[inline(always)]
fn subtract(layout: Layout, [high, low]: &[Vec<f64>; 2], start: usize, mut costs: &mut [f64]) {
    match layout {
        Layout::Matrix { rows, .. } => {
            let (mut row, mut first) = layout.ends(start);
            while !costs.is_empty() {
                let (part, rest) = costs.split_at_mut(costs.len().min(high.len() - first));
                let (own_high, own_low) = (high[row], low[row]);
                for ((cost, high), low) in part.iter_mut().zip(&high[first..]).zip(&low[first..]) {
                    *cost = (*cost - (own_high + high)) - (own_low + low);
                }
                (costs, row, first) = (rest, row + 1, rows);
            }
        }
        Layout::Arcs(graph) => {
            for ((cost, &tail), &head) in
                costs.iter_mut().zip(&graph.tails[start..]).zip(&graph.heads[start..])
            {
                let (tail, head) = (tail as usize, head as usize);
                *cost = (*cost - (high[tail] + high[head])) - (low[tail] + low[head]);
            }
        }
    }
}

/// Replaces `offsets` by those of the `values` below `bound`.
#[inline(always)]
fn list_below<S: Simd>(simd: S, values: &[f64], bound: f64, offsets: &mut Vec<u16>) {
    offsets.clear();
    for (values, first) in values.chunks(64).zip((0..).step_by(64)) {
        let (blocks, rest) = values.as_chunks::<8>();
        let mut below = rest.iter().rfold(0, |below, &value| below << 1 | u64::from(value < bound));
        for block in blocks.iter().rev() {
            below = below << 8 | f64x8::load_array_ref(simd, block).simd_lt(bound).to_bitmask();
        }
        offsets.extend((0..below.count_ones()).map(|_| {
            let offset = first + below.trailing_zeros() as u16;
            below &= below - 1;
            offset
        }));
    }
}
