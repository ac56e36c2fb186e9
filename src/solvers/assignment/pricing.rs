//! Finds the pairs that have little or negative slack under given duals, with vector code.
//!
//! Each dual is split in two doubles, so that slacks near 0 come out exactly. Ties, of which there
//! may be as many as pairs, can then be told from violations without reading them as integers.

use super::Layout;
use super::costs::{Costs, power_of_two};
use crate::base::control::{Control, Halt};
use crate::base::memory::{self, OutOfMemory};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f64x8};

/// The bits of a part of a dual: two parts add up without error.
const PART_BITS: u32 = 51;

/// What a pass over all pairs found.
#[derive(Default)]
pub(super) struct Listing {
    /// In increasing order.
    pub places: Vec<usize>,
    /// Whether some pair has negative slack.
    pub has_violation: bool,
    /// Whether some pair within reach was left out.
    pub is_sample: bool,
}

/// Lists the pairs with less slack than `reach`, but for those whose ends both have `quota` listed.
pub(super) fn list_below_slack(
    layout: Layout,
    cost: Costs,
    duals: &[i128],
    reach: i128,
    quota: u32,
    control: &mut Control,
) -> Result<Listing, Halt> {
    let greatest = duals.iter().fold(1, |greatest, dual| dual.abs().max(greatest));
    let low_bits = (greatest.ilog2() + 1).saturating_sub(PART_BITS);
    // Low parts too wide to be exact are within the blur, and left out.
    let low_mask = if low_bits <= PART_BITS { (1 << low_bits) - 1 } else { 0 };
    let parts = [
        memory::collect(
            duals
                .iter()
                .map(|dual| (dual >> low_bits) as i64 as f64 * power_of_two(low_bits as i32)),
        )?,
        memory::collect(duals.iter().map(|dual| (dual & low_mask) as i64 as f64))?,
    ];
    let is_sharp = cost.reads_exactly() && low_bits <= PART_BITS;
    let blur = if is_sharp { 0.0 } else { greatest as f64 * power_of_two(-48) };
    let bound = reach as f64 * 1.001 + blur;
    let (mut listing, mut near, level) = (Listing::default(), Vec::new(), Level::new());
    let mut counts = memory::filled(duals.len(), 0)?;
    cost.read_all(control, |start, slacks| {
        dispatch!(level, simd => {
            subtract(layout, &parts, start, slacks);
            list_below(simd, slacks, bound, &mut near);
        });
        let is_violated = |offset: u16| {
            slacks[usize::from(offset)] < blur && {
                let place = start + usize::from(offset);
                let (tail, head) = layout.ends(place);
                cost.exact(place) < duals[tail] + duals[head]
            }
        };
        if reach == 0 && !is_sharp {
            near.retain(|&offset| is_violated(offset));
        }
        listing.has_violation =
            listing.has_violation || near.iter().any(|&offset| is_violated(offset));
        let places = &mut listing.places;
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
        listing.is_sample |= places.len() - listed < near.len();
        let wrapped =
            places[listed..].partition_point(|&place| place >= start + usize::from(sooner[0]));
        places[listed..].rotate_left(wrapped);
        Ok(())
    })?;
    Ok(listing)
}

/// Turns the costs from `start` on into slacks.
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
