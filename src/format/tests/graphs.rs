//! What only `p edge` files have: `v` lines, and the binary format.

use super::{Format, Trickle, gzip, read};
use crate::base::testing::{effort, seeded};
use crate::format::dimacs::Kind;
use fastrand::Rng;
use proptest::prelude::*;

const EDGE: Format = Some(Kind::Edge);

#[test]
fn v_lines_are_weights_unless_they_are_plainly_something_else() {
    for (lines, weights, warning) in [
        ("v 1 7\nv 3 2\ne 1 2\n", [7.0, 1.0, 2.0], ""),
        ("e 1 2\nV 1 7\nn 3 2\n", [7.0, 1.0, 2.0], "after the edges"),
        ("d 2 L2\nv 1 7\nv 3 2\nx MAXLENGTH 4\nn 2 5\ne 1 2\n", [1.0, 5.0, 1.0], ""),
        ("e 1 2\nd 2 L2\nv 1 7\nv .5 2\n", [1.0; 3], ""),
        ("e 1 2\nv 1\nv 2\n", [1.0; 3], "unknown lines"),
        ("e 1 2\nv 1 0.5 0.25\nv 0.5 1\n", [1.0; 3], "unknown lines"),
    ] {
        let (contents, warnings) = read(EDGE, format!("p edge 3 1\n{lines}").as_bytes()).unwrap();
        assert_eq!(contents.vertex_values, weights, "{lines:?}");
        assert_eq!(warnings.len(), usize::from(!warning.is_empty()), "{lines:?}");
        assert!(warnings.concat().contains(warning), "{lines:?}");
    }
    for (lines, cause) in [
        ("v 1 2 3\ne 1 2\n", "after 'v ID WEIGHT'"),
        ("e 1 2\nv 4 2\n", "vertex number 4 out of range"),
        ("e 1 2\nv 1 2,5\n", "vertex weight missing"),
        ("e 1 2\nv 1 2\nv 2\n", "unexpected end of line"),
        ("n 1 2\ne 1 2\nv 1 3\n", "duplicate"),
    ] {
        let error = read(EDGE, format!("p edge 3 1\n{lines}").as_bytes()).unwrap_err();
        assert!(error.to_string().contains(cause), "{error}");
    }
}

fn binary(preamble: &str, rows: &[u8]) -> Vec<u8> {
    [format!("{}\n{preamble}", preamble.len()).as_bytes(), rows].concat()
}

/// A random graph as text, and in binary.
fn both_ways(rng: &mut Rng) -> (String, Vec<u8>) {
    let (count, mut rows, mut edges) = (rng.usize(1..40), Vec::new(), Vec::new());
    for row in 0..count {
        let mut bytes = vec![0; row / 8 + 1];
        for column in (0..=row).filter(|_| rng.u8(..3) == 0) {
            bytes[column / 8] |= 0x80 >> (column % 8);
            edges.push(format!("e {} {}\n", row + 1, column + 1));
        }
        rows.extend(bytes);
    }
    let comment = if rng.u8(..20) == 0 { "c long\n".repeat(10_000) } else { String::new() };
    let preamble = format!("{comment}p edge {count} {}\nn 1 5\n", edges.len());
    (preamble.clone() + &edges.concat(), binary(&preamble, &rows))
}

proptest! {
    #![proptest_config(seeded(effort(100, 2000)))]

    #[test]
    fn a_binary_file_reads_as_its_text_and_never_when_cut_short(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (text, bytes) = both_ways(rng);
        let whole = read(EDGE, text.as_bytes());
        prop_assert_eq!(&read(EDGE, Trickle(&bytes, rng.fork())), &whole);
        prop_assert_eq!(&read(EDGE, &gzip(&bytes)[..]), &whole);
        prop_assert!(read(EDGE, &bytes[..rng.usize(..bytes.len())]).unwrap_err().note().is_some());
    }

    #[test]
    fn a_damaged_binary_file_is_read_or_refused_with_a_note(seed: u64) {
        let rng = &mut Rng::with_seed(seed);
        let (_, mut bytes) = both_ways(rng);
        let place = rng.usize(..bytes.len().min(40));
        bytes[place] = rng.choice(*b"0179 \n\r\x1Acev\0\xFF").unwrap();
        prop_assert!(read(EDGE, &bytes[..]).err().is_none_or(|error| error.note().is_some()));
    }
}

#[test]
fn a_binary_matrix_is_judged_by_its_length() {
    let warnings = |preamble, rows| read(EDGE, &binary(preamble, rows)[..]).unwrap().1.concat();
    assert!(warnings("p edge 2 5\n", b"\0\x80").contains("declares 5 edges, but the file has 1"));
    assert!(warnings("p edge 2 1\n", b"\0\x80\n").contains("bytes after the binary matrix"));
    assert_eq!(warnings("p edge 2 1\n", b"\x40\x80"), "");

    let refusal = |format, file: &[u8]| read(format, file).unwrap_err().to_string();
    let too_long = binary("p edge 2 1\n", b"\0\0\x80");
    assert!(refusal(EDGE, &too_long).contains("binary matrix too long"));
    assert!(refusal(EDGE, &binary("p edge 2 1\n", b"\0")).contains("found 1 whole row"));
    assert!(refusal(EDGE, b"21\nc x\np edge 2 1\n").contains("lacks 6 of its bytes"));
    assert!(refusal(EDGE, &binary("p edge 100000001 1\n", b"")).contains("too many vertices"));
    assert!(refusal(Some(Kind::MinCost), &binary("p min 1 0\n", b"\0")).contains("binary file"));
}
