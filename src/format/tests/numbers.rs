use crate::base::number::Number;
use crate::base::testing::{effort, seeded};
use crate::format::number::{is_rounded, parse_real};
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
        (70500002270000016.0, "70500002270000016"),
        (i64::MIN as f64, "-9223372036854775808"),
        (u64::MAX as f64, "18446744073709551616"),
        (1e19, "1e+19"),
        (1.23456789012345e19, "1.23456789012345e+19"),
        (1234567890123456.5, "1234567890123456.5"),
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

#[test]
fn a_whole_number_is_rounded_if_it_loses_a_digit() {
    let rounds = |text: &str| is_rounded(text.as_bytes(), parse_real(text.as_bytes()).unwrap());
    for text in [
        "9007199254740993",
        "-009007199254740993.0",
        "9.007199254740993e15",
        "90071992547409930E-1",
        "9007199254740993e3",
        "70500002270000020",
        "7.050000227000002e16",
        "9223372036854775807",
        "1000000000000000000000000000000",
        "1.0000000000000001e20",
        "1.23456789012345e19",
        "1.8446744073709552e19",
        "4503599627370497.5",
    ] {
        assert!(rounds(text), "{text}");
    }
    for text in [
        "0.1",
        "9007199254740992",
        "+9007199254740994.00",
        "9.007199254740994e15",
        "-9223372036854775808",
        "1000000000000000000",
        "1267650600228229401496703205376",
        "1e30",
        "1e19",
        "1.23456789012345e20",
        "4503599627370495.5",
        "4503599627370497",
        "1.7976931348623157e+308",
        "-inf",
    ] {
        assert!(!rounds(text), "{text}");
    }
}

proptest! {
    #![proptest_config(seeded(effort(2000, 40_000)))]

    #[test]
    fn an_integer_is_rounded_unless_a_double_holds_it(bits: u64, shift in 0..16) {
        let whole: u64 = bits >> shift;
        let value = whole as f64;
        prop_assert_eq!(is_rounded(whole.to_string().as_bytes(), value), value as u128 != whole.into());
        let written = Number(value).to_string();
        prop_assert!(written.contains('e') || written.parse() == Ok(value as u128));
        prop_assert!(written.contains('e') || !is_rounded(written.as_bytes(), value));
    }

    #[test]
    fn every_number_reads_back(bits: u64, digits in 0..1_000_000_000_000_000_000i64, exponent in -25..5) {
        for value in [f64::from_bits(bits), f64::from_bits(bits >> 12), digits as f64 * 10f64.powi(exponent)] {
            prop_assert!(value.is_nan() || parse_real(Number(value).to_string().as_bytes()) == Some(value));
        }
    }
}
