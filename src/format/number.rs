//! Numbers from text, the same in every locale.

use crate::base::number::{LARGEST_EXACT, Number, SAFE_DIGITS};

/// From here on every double is a whole number, so a rounded value would pass for an exact one.
const ALL_WHOLE: f64 = (1u64 << 52) as f64;

/// `[+-]?[0-9]+`, saturating.
pub(super) fn parse_integer(field: &[u8]) -> Option<i64> {
    let (value, rest) = leading_integer(field)?;
    rest.is_empty().then_some(value)
}

/// The sign and digits that `field` starts with, saturating, and what follows them.
pub(super) fn leading_integer(field: &[u8]) -> Option<(i64, &[u8])> {
    let unsigned = without_sign(field);
    let count = unsigned.iter().take_while(|byte| byte.is_ascii_digit()).count();
    let append =
        |value: i64, digit: &u8| value.saturating_mul(10).saturating_add(i64::from(digit - b'0'));
    let magnitude = unsigned[..count].iter().fold(0, append);
    (count > 0).then(|| (if field[0] == b'-' { -magnitude } else { magnitude }, &unsigned[count..]))
}

/// A decimal number within the range of a double, or a spelt-out infinity; -0 gives 0.
pub(super) fn parse_real(field: &[u8]) -> Option<f64> {
    let value: f64 = fast_float2::parse(field).ok()?;
    let spelt_out = without_sign(field).first()?.is_ascii_alphabetic();
    (value.is_finite() || (value.is_infinite() && spelt_out)).then_some(value + 0.0)
}

/// Whether `field` is a number of 2^52 or more that changed when it was read as `value`.
///
/// Above `LARGEST_EXACT`, an exponent form does not count if it only abbreviates the double, as
/// `1e30` does and as our writers do: every digit that it states would be written again.
pub(super) fn is_rounded(field: &[u8], value: f64) -> bool {
    if value.abs() < ALL_WHOLE || value.is_infinite() {
        return false;
    }
    let stated = significant_digits(field);
    let is_stated = |text: String| significant_digits(text.as_bytes()) == stated;
    let is_abbreviation = value.abs() > LARGEST_EXACT
        && field.iter().any(is_exponent_mark)
        && (stated.len() <= SAFE_DIGITS || is_stated(Number(value).to_string()));
    !is_abbreviation && !is_stated(format!("{value:.0}"))
}

/// The digits of a decimal number, from the first that is not 0 to the last.
fn significant_digits(text: &[u8]) -> Vec<u8> {
    let mantissa = text.iter().take_while(|byte| !is_exponent_mark(byte)).copied();
    let mut digits: Vec<u8> =
        mantissa.filter(u8::is_ascii_digit).skip_while(|&digit| digit == b'0').collect();
    while digits.pop_if(|digit| *digit == b'0').is_some() {}
    digits
}

fn is_exponent_mark(byte: &u8) -> bool {
    matches!(byte, b'e' | b'E')
}

fn without_sign(field: &[u8]) -> &[u8] {
    match field {
        [b'+' | b'-', rest @ ..] => rest,
        _ => field,
    }
}

/// What to do about a field that was meant as a number, if its fault is a common one.
pub(super) fn remedy_for(field: &[u8]) -> Option<&'static str> {
    if field.contains(&b',') {
        Some("write numbers with a decimal point and no comma, and separate them by blanks")
    } else if !field.is_ascii() {
        Some("a character here is not ASCII; retype minus signs and no-break spaces")
    } else if matches!(leading_integer(field), Some((_, [b'/', ..]))) {
        Some("write a fraction as a decimal, such as 0.75")
    } else if fast_float2::parse::<f64, _>(field).is_ok() && parse_real(field).is_none() {
        field.iter().any(u8::is_ascii_digit).then_some("this is beyond the range of a double")
    } else {
        None
    }
}

/// What the number of a vertex must be.
pub(super) fn vertex_range(vertex_count: usize) -> String {
    format!("a whole number from 1 to {vertex_count}")
}

/// What to do about a vertex number that is out of range, if its fault is a common one.
pub(super) fn remedy_for_vertex(number: i64) -> Option<&'static str> {
    (number == 0).then_some("vertex numbers start at 1; add 1 to each in the file")
}
