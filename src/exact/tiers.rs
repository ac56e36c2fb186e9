//! Cuts values that are too wide for one integer into windows of bits.
//!
//! A window ends where a gap begins, so that 1e38 beside 0.29 makes two windows that split no
//! value. Only a tier wider than a window is cut inside.

use super::scale::{Unit, Values};
use std::ops::Range;

/// The places of a double's bits, also when it is scaled by 10^22.
const PLACES: Range<i32> = -1074..1100;
/// Values fade away if their magnitudes fall through so many places...
pub(super) const FADE: i32 = 64;
/// ...in steps of at most this many.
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
    // For each place, the lowest that is reached by a value whose highest bit is there.
    let mut reach = vec![PLACES.end; PLACES.len()];
    let index = |place: i32| (place - PLACES.start) as usize;
    for group in groups {
        for places in group.limited().filter_map(|value| unit.take_apart(value).places()) {
            let lowest = &mut reach[index(places.end - 1)];
            *lowest = places.start.min(*lowest);
        }
    }
    let fades_to = |place: i32| {
        let above = reach.get(index(place)..index(place + FADE)).unwrap_or(&[]);
        let has_leader = |step: &[i32]| step.iter().any(|&lowest| lowest < PLACES.end);
        !above.is_empty() && above.windows(FADING_STEP).all(has_leader)
    };

    let (mut windows, mut lowest) = (Vec::<Window>::new(), PLACES.end);
    for place in PLACES.rev() {
        lowest = lowest.min(reach[index(place)]);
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

/// The places that a sum of `terms` values can take beyond those of one.
pub(super) fn carry_bits(terms: usize) -> u32 {
    terms.next_power_of_two().ilog2()
}
