//! Numbers as text for files and messages, the same in every locale.

use std::fmt;
use std::io::Write;

/// The decimal digits that survive in any double, and that GLPK writes.
pub(crate) const SAFE_DIGITS: usize = 15;

/// Whole numbers up to this one, 2^64, are meant to their last digit. A larger one is a stand-in
/// such as 1e30.
pub(crate) const LARGEST_EXACT: f64 = (1u128 << 64) as f64;

/// Appends `%.15g`, as GLPK does, where that reads back as `value`. Otherwise it appends a whole
/// number up to `LARGEST_EXACT` in full, and any other with the fewest digits that read back.
pub(crate) fn append(text: &mut Vec<u8>, value: f64) {
    let magnitude = value.abs();
    if value.is_sign_negative() {
        text.push(b'-');
    }
    if magnitude < 1e15 && magnitude as i64 as f64 == magnitude {
        text.extend_from_slice(itoa::Buffer::new().format(magnitude as i64).as_bytes());
    } else if magnitude.is_finite() {
        append_general(text, magnitude);
    } else {
        text.extend_from_slice(if value.is_nan() { b"nan" } else { b"inf" });
    }
}

/// The layout of `%g`, with a precision of 15 or as many more digits as are needed.
fn append_general(text: &mut Vec<u8>, magnitude: f64) {
    let mut buffer = [0u8; 32];
    let mut rest = &mut buffer[..];
    // Only a subnormal's first 15 digits can read back and yet not be the shortest that do.
    let written =
        if magnitude.is_subnormal() && format!("{magnitude:.14e}").parse() == Ok(magnitude) {
            write!(rest, "{magnitude:.14e}")
        } else {
            write!(rest, "{magnitude:e}")
        };
    written.expect("a double has at most 24 characters");
    let length = 32 - rest.len();
    let marker = buffer.iter().position(|&byte| byte == b'e').expect("an exponent");
    let exponent = String::from_utf8_lossy(&buffer[marker + 1..length]);
    let exponent: i64 = exponent.parse().expect("a whole number");
    let first = buffer[0];
    let mut others = buffer.get(2..marker).unwrap_or_default();
    while let [significant @ .., b'0'] = others {
        others = significant;
    }

    if others.len() >= SAFE_DIGITS
        && (1e15..=LARGEST_EXACT).contains(&magnitude)
        && magnitude.fract() == 0.0
    {
        text.extend_from_slice(itoa::Buffer::new().format(magnitude as u128).as_bytes());
    } else if exponent < -4 || exponent > others.len().max(SAFE_DIGITS - 1) as i64 {
        text.push(first);
        append_fraction(text, others);
        write!(text, "e{exponent:+03}").expect("a vector takes all");
    } else if exponent < 0 {
        text.extend_from_slice(&b"0.000"[..(1 - exponent) as usize]);
        text.push(first);
        text.extend_from_slice(others);
    } else {
        // Whole numbers never come here, so no zeros need adding.
        let (whole, fraction) = others.split_at(exponent as usize);
        text.push(first);
        text.extend_from_slice(whole);
        append_fraction(text, fraction);
    }
}

fn append_fraction(text: &mut Vec<u8>, digits: &[u8]) {
    if !digits.is_empty() {
        text.push(b'.');
        text.extend_from_slice(digits);
    }
}

/// Displays a double as the files have it.
#[derive(Clone, Copy)]
pub(crate) struct Number(pub f64);

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = Vec::with_capacity(24);
        append(&mut text, self.0);
        out.write_str(&String::from_utf8_lossy(&text))
    }
}

/// Displays a computed amount. From 2^53 on it may have been rounded, so it gets an exponent and
/// only the digits that tell it from other doubles.
#[derive(Clone, Copy)]
pub(crate) struct Amount(pub f64);

impl fmt::Display for Amount {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.abs() >= (1u64 << 53) as f64 {
            true => out.write_str(&format!("{:e}", self.0).replace('e', "e+")),
            false => Number(self.0).fmt(out),
        }
    }
}
