//! Cuts values that are too wide for one integer into windows of bits.
//!
//! Place p is the bit worth 2^p. A *tier* is a run of places that the values use, with a gap of
//! unused places on either side: 1e38 beside 0.29 makes two tiers. A window ends where a gap
//! begins, so it splits no value. Only a tier that is wider than a window is cut inside.

use super::scale::{Unit, Values};
use std::ops::Range;

/// The places of a double's bits run from -1074 to 1023, and scaling by 10^22 adds up to 74.
const PLACES: Range<i32> = -1074..1100;
/// Values fade away if their highest bits cover this many places, with no gap of `FADING_STEP`. The
/// tail that is then left out is 11 bits below the last of a double's 53.
pub(super) const FADE: i32 = 64;
/// A gap of this many places between magnitudes shows that the smaller values are meant to count.
const FADING_STEP: usize = 12;

pub(super) struct Window {
    pub places: Range<i32>,
    /// Whether a gap or nothing follows.
    pub ends_tier: bool,
    /// Whether what follows is only the tail of values that fade away, as a bell curve's do.
    pub fades: bool,
}

/// From the top down, windows of at most `bits` that hold every set bit of the `groups`, which
/// `unit` was fitted to. It takes `gap` empty places to part two tiers.
pub(super) fn windows(groups: &[Values<'_>], unit: Unit, bits: u32, gap: u32) -> Vec<Window> {
    // For each place, the lowest set bit of the values whose highest bit is there.
    let mut lowest_bit = vec![PLACES.end; PLACES.len()];
    let index = |place: i32| (place - PLACES.start) as usize;
    for group in groups {
        for places in group.limited().filter_map(|value| unit.take_apart(value).places()) {
            let lowest = &mut lowest_bit[index(places.end - 1)];
            *lowest = places.start.min(*lowest);
        }
    }
    let fades_to = |place: i32| {
        let above = lowest_bit.get(index(place)..index(place + FADE)).unwrap_or(&[]);
        let has_value = |step: &[i32]| step.iter().any(|&lowest| lowest < PLACES.end);
        !above.is_empty() && above.windows(FADING_STEP).all(has_value)
    };

    let (mut windows, mut lowest) = (Vec::<Window>::new(), PLACES.end);
    for place in PLACES.rev() {
        lowest = lowest.min(lowest_bit[index(place)]);
        if lowest > place {
            continue;
        }
        if let Some(last) = windows.last_mut()
            && last.places.start - place <= gap as i32
        {
            if last.places.end - place <= bits as i32 {
                last.places.start = place;
                continue;
            }
            (last.ends_tier, last.fades) = (false, fades_to(place + 1));
        }
        windows.push(Window { places: place..place + 1, ends_tier: true, fades: false });
    }
    windows
}

/// The bits that a sum of `terms` values can need beyond those of one: log2(`terms`), rounded up.
pub(super) fn carry_bits(terms: usize) -> u32 {
    terms.next_power_of_two().ilog2()
}
