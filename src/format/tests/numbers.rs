use crate::format::number::{Number, parse_real};
use crate::testing::{effort, seeded};
use proptest::prelude::*;

#[test]
fn numbers_print_as_percent_g_or_longer_where_needed() {
    for (value, text) in [
        (0.0, "0"),
        (-0.0, "-0"),
        (1e15, "1e+15"),
        (999999999999999.0, "999999999999999"),
        (1e-5, "1e-05"),
        (0.0001, "0.0001"),
        (-12.5, "-12.5"),
        (1.5e300, "1.5e+300"),
        (1234567890123456.0, "1234567890123456"),
        (1234567890123450.0, "1.23456789012345e+15"),
        (0.1 + 0.2, "0.30000000000000004"),
        (f64::MAX, "1.7976931348623157e+308"),
        (5e-324, "4.94065645841247e-324"),
        (f64::NEG_INFINITY, "-inf"),
        (f64::NAN, "nan"),
    ] {
        assert_eq!(Number(value).to_string(), text);
    }
}

#[test]
fn only_decimal_numbers_and_infinity_are_read() {
    for (text, value) in
        [("+.5", 0.5), ("5.", 5.0), ("1E3", 1000.0), ("-1e-999", 0.0), ("inf", f64::INFINITY)]
    {
        assert_eq!(parse_real(text.as_bytes()).map(f64::to_bits), Some(value.to_bits()), "{text}");
    }
    for text in ["", ".", "-", "1e", "e1", "1e999", "nan", "0x10", "1,5", "1_000", "--1"] {
        assert_eq!(parse_real(text.as_bytes()), None, "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(effort(2000, 40_000)))]

    #[test]
    fn every_number_reads_back(bits: u64, digits in 0..1_000_000_000_000_000_000i64, exponent in -25..5) {
        for value in [f64::from_bits(bits), f64::from_bits(bits >> 12), digits as f64 * 10f64.powi(exponent)] {
            prop_assert!(value.is_nan() || parse_real(Number(value).to_string().as_bytes()) == Some(value));
        }
    }
}
