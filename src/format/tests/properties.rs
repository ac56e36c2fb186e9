//! Written files read back, however they are saved again; damaged ones do no harm.

use super::{Format, Trickle, gzip, read};
use crate::base::testing::{effort, seeded};
use crate::format::dimacs::{self, Kind, Listing};
use crate::format::output::Output;
use crate::format::{ArcValues, plain};
use fastrand::Rng;
use proptest::prelude::*;

struct Sample {
    format: Format,
    vertex_values: Vec<f64>,
    arcs: Vec<(usize, usize, ArcValues)>,
    text: String,
}

fn number(rng: &mut Rng) -> f64 {
    match rng.u8(0..40) {
        0 => f64::from_bits(rng.u64(..f64::MAX.to_bits())),
        1 => f64::MAX,
        2 => rng.f64(),
        _ => (rng.u64(..) >> rng.u32(8..64)) as f64,
    }
}

fn sample(rng: &mut Rng) -> Sample {
    let format =
        [Some(Kind::MinCost), Some(Kind::MaxFlow), Some(Kind::Assignment), Some(Kind::Edge), None]
            [rng.usize(0..5)];
    let count = 2 * rng.usize(1..60);
    let signed = |rng: &mut Rng| if rng.bool() { number(rng) } else { -number(rng) };
    let vertex_value = |vertex| match format {
        Some(Kind::Assignment) => (vertex % 2) as f64,
        Some(Kind::MinCost | Kind::Edge) => signed(rng),
        _ => 0.0,
    };
    let vertex_values: Vec<f64> = (0..count).map(vertex_value).collect();
    let arcs: Vec<_> = (0..rng.usize(0..30))
        .map(|_| {
            let (first, second) = (number(rng), number(rng));
            let capacity = if rng.u8(0..30) == 0 { f64::INFINITY } else { first.max(second) };
            let lower = [f64::NEG_INFINITY, f64::MIN].get(rng.usize(0..30)).copied();
            let cost = if rng.u8(0..30) == 0 { f64::INFINITY } else { signed(rng) };
            (
                rng.usize(0..count) & !1,
                rng.usize(0..count) | 1,
                ArcValues { lower: lower.unwrap_or(first.min(second)), capacity, cost },
            )
        })
        .collect();
    let mut text = Vec::new();
    let mut out = Output::new(&mut text).unwrap();
    match format {
        None => plain::write(count, arcs.len(), arcs.iter().map(|arc| (arc.0, arc.1)), &mut out),
        Some(kind) => {
            let (vertex_values, terminals) =
                (vertex_values.iter().copied(), (kind == Kind::MaxFlow).then_some((1, 0)));
            let name = Some("Köln %s".as_bytes());
            dimacs::write(
                kind,
                Listing {
                    name,
                    vertex_values,
                    terminals,
                    arc_count: arcs.len(),
                    arcs: arcs.iter().copied(),
                },
                &mut out,
            )
        }
    }
    .unwrap();
    out.finish().unwrap();
    Sample { format, vertex_values, arcs, text: String::from_utf8(text).unwrap() }
}

fn save_again(text: &str, rng: &mut Rng) -> Vec<u8> {
    let mut text = text.replace(' ', [" ", "\t", "   "][rng.usize(0..3)]);
    text = text.replace('\n', ["\n", "\r\n", "\r", " \n", "\r\r\n"][rng.usize(0..5)]);
    text = if rng.bool() { text.to_uppercase() } else { text } + ["", "\x1A"][rng.usize(0..2)];
    let marked = format!("{}{text}", ["", "\u{FEFF}"][rng.usize(0..2)]);
    let bytes = match rng.u8(0..5) {
        0 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => "\u{FEFF}"
            .chars()
            .chain(text.chars())
            .flat_map(|character| u32::from(character).to_le_bytes())
            .collect(),
        _ => marked.into_bytes(),
    };
    if rng.bool() { gzip(&bytes) } else { bytes }
}

proptest! {
    #![proptest_config(seeded(effort(300, 3000)))]

    #[test]
    fn writing_then_reading_is_the_identity(seed: u64) {
        let Sample { format, vertex_values, arcs, text } = sample(&mut Rng::with_seed(seed));
        let (contents, warnings) = read(format, text.as_bytes()).unwrap();
        // `%.15g` abbreviates some large whole numbers, and the reader then says what it took.
        let is_expected = |warning: &String| warning.ends_with("non-integer data detected") || warning.contains("' is rounded to");
        prop_assert!(warnings.iter().all(is_expected));
        prop_assert_eq!(contents.vertex_values, vertex_values);
        prop_assert!(contents.graph.arcs().eq(arcs.iter().map(|arc| (arc.0, arc.1))));
        let column = |kinds: &[Kind], value: fn(&ArcValues) -> f64| -> Vec<f64> {
            arcs.iter().map(|arc| value(&arc.2)).filter(|_| format.is_some_and(|kind| kinds.contains(&kind))).collect()
        };
        prop_assert_eq!(contents.lower, column(&[Kind::MinCost], |values| values.lower));
        prop_assert_eq!(contents.capacity, column(&[Kind::MinCost, Kind::MaxFlow], |values| values.capacity));
        prop_assert_eq!(contents.cost, column(&[Kind::MinCost, Kind::Assignment], |values| values.cost));
        prop_assert_eq!(contents.terminals, if format == Some(Kind::MaxFlow) { (1, 0) } else { (0, 0) });
    }

    #[test]
    fn a_file_saved_another_way_reads_the_same(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let Sample { format, text, .. } = sample(rng);
        let saved = save_again(&text, rng);
        // A warning quotes a number as it is spelt, so only their count is compared.
        let counted = |(contents, warnings): (_, Vec<String>)| (contents, warnings.len());
        let (again, first) = (read(format, Trickle(&saved, rng.fork())), read(format, text.as_bytes()));
        prop_assert_eq!(again.map(counted), first.map(counted));
    }

    /// A blank before each line keeps it off the fast path.
    #[test]
    fn a_mutated_file_reads_the_same_on_both_paths(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let Sample { format, text, .. } = sample(rng);
        let mut bytes = text.into_bytes();
        for _ in 0..rng.usize(1..4) {
            let place = rng.usize(4..=bytes.len().max(4)).min(bytes.len());
            let noise = (0..rng.usize(0..3)).map(|_| rng.choice(b"019 \t\n-+.,:/*eanc\0\xFF").copied().unwrap());
            let noise: Vec<u8> = noise.collect();
            bytes.splice(place..(place + rng.usize(0..3)).min(bytes.len()), noise);
        }
        let indented = bytes.split_inclusive(|&byte| byte == b'\n').flat_map(|line| [b" ", line].concat());
        let outcome = read(format, &bytes[..]);
        prop_assert!(outcome.as_ref().err().is_none_or(|error| error.note().is_some()));
        prop_assert_eq!(read(format, &indented.collect::<Vec<_>>()[..]), outcome);
    }
}
