//! A fast path for the ordinary arc line: small whole numbers, blanks, LF or CRLF.
//!
//! It never reports anything. A line that it does not take goes to the general reader.

use super::kind::Kind;
use crate::format::values::ArcValues;

/// The text to have in view, so that an ordinary line is rarely cut off.
pub(super) const WINDOW: usize = 128;

pub(super) struct ArcLine {
    pub tail: usize,
    pub head: usize,
    pub values: ArcValues,
    pub length: usize,
}

/// If the line `is_typed`, it ends in a type field of one digit.
#[inline(always)]
pub(super) fn arc_line(
    kind: Kind,
    is_typed: bool,
    vertex_count: usize,
    text: &[u8],
) -> Option<ArcLine> {
    let mut rest = text.strip_prefix(&[kind.arc_designator()])?;
    let tail = (integer(&mut rest)? as usize).wrapping_sub(1);
    let head = (integer(&mut rest)? as usize).wrapping_sub(1);
    let mut values = ArcValues::default();
    for (quantity, _) in kind.quantities() {
        *quantity.of(&mut values) = integer(&mut rest)? as f64;
    }
    if is_typed {
        let [b' ' | b'\t', b'0'..=b'9', after @ ..] = rest else { return None };
        rest = after;
    }
    while let [b' ' | b'\r', after @ ..] = rest {
        rest = after;
    }
    let valid = rest.first() == Some(&b'\n')
        && tail.max(head) < vertex_count
        && 0.0 <= values.lower
        && values.lower <= values.capacity;
    valid.then(|| ArcLine { tail, head, values, length: text.len() - rest.len() + 1 })
}

/// Takes at least one blank, then an integer of up to 15 digits.
#[inline(always)]
fn integer(rest: &mut &[u8]) -> Option<i64> {
    let [b' ' | b'\t', after @ ..] = *rest else { return None };
    *rest = after;
    while let [b' ' | b'\t', after @ ..] = *rest {
        *rest = after;
    }
    let negative = rest.first() == Some(&b'-');
    if negative {
        *rest = &rest[1..];
    }
    let (mut value, count) = digits(rest)?;
    if count == 8
        && let Some((low, count)) = digits(rest)
    {
        value = value * 10i64.pow(count) + low;
        if count == 8 {
            return None;
        }
    }
    Some(if negative { -value } else { value })
}

/// Takes one to eight digits at once, and gives their value and their count.
#[inline(always)]
fn digits(rest: &mut &[u8]) -> Option<(i64, u32)> {
    const EACH_BYTE: u64 = u64::MAX / 0xFF;
    let word = u64::from_le_bytes(*rest.first_chunk()?) ^ (EACH_BYTE * b'0' as u64);
    let above_nine = (word | word.wrapping_add(EACH_BYTE * 6)) & (EACH_BYTE * 0xF0);
    let count = above_nine.trailing_zeros() / 8;
    if count == 0 {
        return None;
    }
    *rest = &rest[count as usize..];
    // Each step joins neighbouring groups: of one digit, of two, of four.
    let ones = word << (64 - 8 * count);
    let twos = (ones.wrapping_mul(10 << 8 | 1) >> 8) & 0x00FF_00FF_00FF_00FF;
    let fours = (twos.wrapping_mul(100 << 16 | 1) >> 16) & 0x0000_FFFF_0000_FFFF;
    Some(((fours.wrapping_mul(10_000 << 32 | 1) >> 32) as i64, count))
}
