//! What the readers say of files that are not clean.

use super::{Format, gzip, read};
use crate::base::testing::effort;
use crate::format::dimacs::Kind;
use std::io::{self, Read};

const MIN: Format = Some(Kind::MinCost);
const MAX: Format = Some(Kind::MaxFlow);
const ASN: Format = Some(Kind::Assignment);
const EDGE: Format = Some(Kind::Edge);
const PLAIN: Format = None;

fn refusal(format: Format, file: impl Read) -> String {
    let error = read(format, file).unwrap_err();
    assert!(error.note().is_some(), "{error}");
    error.to_string()
}

#[test]
fn a_refusal_names_the_line_the_cause_and_the_remedy() {
    for (format, file, start, remedy) in [
        (MIN, "", "line 1: unexpected end of file", "empty"),
        (MIN, "n 1 2\n", "line 1: problem line missing or invalid", ""),
        (
            MIN,
            "p max 2 1\n",
            "line 1: wrong problem designator; 'min' expected",
            "glp_read_maxflow",
        ),
        (EDGE, "c\np band 2 1\n", "line 2: wrong problem designator; 'edge' expected", "'band'"),
        (
            EDGE,
            "u 50\n",
            "line 1: problem line missing",
            "found 'u 50'; expected the problem line 'p edge",
        ),
        (
            MIN,
            "p min 2 1\na 1 2 2.5\n",
            "line 2: unexpected end of line",
            "found 3 fields after 'a'; expected 5, as in 'a TAIL HEAD LOW CAP COST'",
        ),
        (
            MAX,
            "p max 2 1\na 1 2 3/4\n",
            "line 2: arc capacity missing",
            "found '3/4' as CAP in 'a TAIL HEAD CAP'; expected a number; write a fraction",
        ),
        (MAX, "p max 2 1\na 1 2 1e999\n", "line 2: arc capacity missing", "beyond the range"),
        (MAX, "p max 2 1\na 1 2 3 # pipe\n", "line 2: too many data", "found '# pipe'"),
        (MAX, "p max 2 1\nn 1 x\n", "line 2: wrong node designator", "found 'x'"),
        (
            MAX,
            "p max 2 1\na,1,2,3\n",
            "line 2: line designator missing",
            "separate fields by blanks",
        ),
        (MAX, "p max 2 1\nq \x1B[2J\u{A0}\n", "line 2: wrong line", "found 'q \\u{1b}[2J\\u{a0}'"),
        (EDGE, "# note\n", "line 1: problem line missing or invalid", "a comment starts with c"),
        (EDGE, "p edge 100000001 1\n", "line 1: too many vertices: 100000001", "100000000"),
        (EDGE, "p edge 99999999999999999999 1\n", "line 1: too many vertices", ""),
        (MAX, "p max 1 0\n", "line 1: number of nodes missing or invalid", ""),
        (EDGE, "p edge 2 -1\n", "line 1: number of edges missing or invalid", ""),
        (EDGE, "p edge 2\n", "line 1: unexpected end of line", ""),
        (EDGE, "p edge 2 1\ne 0 1\n", "line 2: first vertex number 0 out of range", "start at 1"),
        (
            EDGE,
            "p edge 2 2\ne 1 2\ne 1 3\nc padding\n",
            "line 3: second vertex number 3 out of range",
            "",
        ),
        (EDGE, "p edge 2 3\ne 1 2\n", "line 3: unexpected end of file", "found 1 edge; expected 3"),
        (EDGE, "p edge 2 2\ne 1 2\nx\ne 2 1\n", "line 3: wrong line designator; 'e' expected", ""),
        (EDGE, "p edge 2 1\ne 1 2 3 4\n", "line 2: too many data fields specified", ""),
        (EDGE, "p edge 2 1\nn 1 2\ne 1 2\nn 1 3\n", "line 4: duplicate descriptor of vertex 1", ""),
        (EDGE, "c \0\n", "line 1: invalid control character 0x00", ""),
        (EDGE, "p edge 2 1\ne 1\x1A 2\n", "line 2: invalid control character 0x1A", ""),
        (MIN, "p min 2 2\na 1 2 0 1 1\n", "line 3: unexpected end of file", "correct the count"),
        (MIN, "p min 2 1\na 1 2 0 -1 1\n", "line 2: upper bound of arc flow missing", "no limit"),
        (
            MIN,
            "p min 2 1\na 1 2 3 2 1\n",
            "line 2: upper bound of arc flow missing",
            "below the lower bound",
        ),
        (MIN, "p min 2 1\na 1 2 -1 2 1\n", "line 2: lower bound of arc flow missing", "negative"),
        (
            MIN,
            "p min 2 1\na 1 2 0 2 1,5\n",
            "line 2: per-unit cost of arc flow missing",
            "decimal point",
        ),
        (MIN, "p min 2 1\na 1 2 0 2 nan\n", "line 2: per-unit cost of arc flow missing", ""),
        (MIN, "p min 2 1\nn 1 \u{2212}1\n", "line 2: node supply/demand missing", "not ASCII"),
        (MAX, "p max 2 1\nn 2 t\na 1 2 3\n", "line 3: source node descriptor missing", ""),
        (MAX, "p max 2 1\nn 2 t\nn 2 s\n", "line 3: source and sink nodes must be distinct", ""),
        (MAX, "p max 3 1\nn 2 t\nn 3 t\n", "line 3: only one sink node allowed", ""),
        (ASN, "p asn 3 2\nn 1\na 2 3 1\na 1 3 1\n", "line 3: node 2 cannot be a starting node", ""),
        (ASN, "p asn 3 1\nn 1\nn 2\na 1 2 1\n", "line 4: node 2 cannot be an ending node", ""),
        (
            ASN,
            "p asn 2 1\nn 1\na 1 2 1\nn 2\n",
            "line 4: node 2 cannot be an ending node",
            "found an arc to node 2, and a line 'n 2'",
        ),
        (PLAIN, "2 2\n1 2\n", "line 3: unexpected end of file", "found 1 arc; expected 2"),
        (PLAIN, "2 1\n0 1\n", "line 2: tail vertex number out of range", "start at 1"),
        (PLAIN, "2 1 / 1 2\n", "line 1: invalid use of slash", ""),
        (PLAIN, "2 1 /* **/ 1 2\n", "line 2: unexpected end of file", "comment from line 1"),
        (PLAIN, "2 3000000000\n", "line 1: integer '3000000000' out of range", ""),
        (PLAIN, "2 1\n1,2\n", "line 2: cannot convert '1,2' to integer", "blanks"),
        (PLAIN, "BZh91AY", "line 1: read error - the file is packed with bzip2", "unpack"),
    ] {
        let message = refusal(format, file.as_bytes());
        assert!(message.starts_with(start) && message.contains(remedy), "{file:?} gave {message}");
    }
}

#[test]
fn an_untidy_file_is_read_whole_with_a_warning() {
    for (format, untidy, clean, warning) in [
        (
            EDGE,
            "p edge 2 1\ne 1 2\nn 2 5\n",
            "p edge 2 1\nn 2 5\ne 1 2\n",
            "3: vertex descriptors after the edges",
        ),
        (
            MAX,
            "p max 2 1\na 1 2 3\nn 2 s\nn 1 t\n",
            "p max 2 1\nn 2 s\nn 1 t\na 1 2 3\n",
            "3: node descriptors after",
        ),
        (
            ASN,
            "p asn 2 1\na 2 1 3\nn 2\n",
            "p asn 2 1\nn 2\na 2 1 3\n",
            "3: node descriptors after",
        ),
        (
            EDGE,
            "p edge 2 0\ne 1 2\n",
            "p edge 2 1\ne 1 2\n",
            "1: the problem line declares 0 edges, but the file has 1",
        ),
        (
            EDGE,
            "p edge 2 2\ne 1 2\n",
            "p edge 2 1\ne 1 2\n",
            "1: the problem line declares 2 edges, but the file has 1",
        ),
        (EDGE, "p edge 2 1\ne 1 2 7\n", "p edge 2 1\ne 1 2\n", "2: third field"),
        (
            EDGE,
            "p edge 2 1\ne 1 2\nf 1\n\0\0",
            "p edge 2 1\ne 1 2\n",
            "3: unknown lines after the last edge",
        ),
        (
            EDGE,
            "p edge 2 1\ne 1 2\np edge 2 1\ne 2 1\n",
            "p edge 2 1\ne 1 2\n",
            "3: text after the last edge",
        ),
        (EDGE, "p edge 2 1\n\n\ne 1 2\n", "p edge 2 1\ne 1 2\n", "2: empty line ignored"),
        (EDGE, "p edge 2 1\ne 1 2", "p edge 2 1\ne 1 2\n", "2: missing final end of line"),
        (
            MIN,
            "p min 2 0\na word, and\nn = 2\n",
            "p min 2 0\n",
            "2: unknown lines after the last arc",
        ),
        (PLAIN, "2 1\n1 2\n2 1\n", "2 2 1 2 2 1\n", "1: the file declares 1 arc, but has 2"),
        (PLAIN, "2 1\n1 2\n2026 edition\n", "2 1 1 2\n", "3: text after the last arc"),
    ] {
        let (contents, warnings) = read(format, untidy.as_bytes()).unwrap();
        assert_eq!((contents, vec![]), read(format, clean.as_bytes()).unwrap(), "{untidy:?}");
        assert!(
            warnings.len() == 1 && warnings[0].starts_with(warning),
            "{untidy:?} gave {warnings:?}"
        );
    }
}

#[test]
fn the_first_rounded_whole_number_gets_a_warning_in_any_field() {
    for (format, file, line) in [
        (MIN, "p min 2 0\nn 1 #\nn 2 -#\n", 2),
        (MIN, "p min 2 2\na 1 2 0 1 1\na 1 2 # inf 1\n", 3),
        (MIN, "p min 2 2\na 1 2 0 1 1\na 1 2 0 # #\n", 3),
        (MIN, "p min 2 3\na 1 2 0 1 1\na 1 2 0 1 #\na 1 2 0 1 #\n", 3),
        (MAX, "p max 2 2\nn 1 s\nn 2 t\na 1 2 1\na 1 2 #\n", 5),
        (ASN, "p asn 3 2\nn 1\na 1 2 1\na 1 3 #\n", 4),
        (EDGE, "p edge 2 0\nn 1 #\n", 2),
        (EDGE, "p edge 2 1\nv 1 #\ne 1 2\n", 2),
    ] {
        let read = |number| read(format, file.replace('#', number).as_bytes()).unwrap();
        let (contents, warnings) = read("9007199254740993");
        assert_eq!((contents, vec![]), read("9007199254740992"), "{file:?}");
        let start = format!("{line}: '9007199254740993' is rounded to 9007199254740992,");
        assert!(warnings.len() == 1 && warnings[0].starts_with(&start), "{file:?}: {warnings:?}");
    }
}

#[test]
fn harmless_oddities_pass_in_silence() {
    let clean = read(EDGE, "p edge 3 2\ne 1 2\ne 2 3\n".as_bytes()).unwrap();
    for file in [
        "p col 3 2\ne 1 2\ne 2 3\n\n\nc no end of line",
        "c \x07\x1B\x7F\x1A\np edges 3 2\ne 1 2\ne 2 3\n",
        "p edge 3 2\ne 1\r2\r\r\ne +2 003\n\r",
        "p edge 3 2\nc mixed line ends\re 1 2\re 2 3\r\n",
        "c stray\r in a comment\np edge 3 2\ne 1 2\ne 2 3\n",
        "c\rc\rp edge 3 2\re 1 2\rc\re 2 3\n",
        "p edge 3 2\n\re 1 2\n\re 2 3\n\r",
    ] {
        assert_eq!(read(EDGE, file.as_bytes()).unwrap(), clean, "{file:?}");
    }
}

#[test]
fn damaged_gzip_is_never_a_shorter_graph() {
    let text = "p edge 9 4\ne 1 2\ne 3 4\ne 5 6\ne 7 8\nn 9 5\n";
    let (first, second) = text.split_at(15);
    let whole = read(EDGE, text.as_bytes()).unwrap();
    let joined = [gzip(first.as_bytes()), gzip(second.as_bytes()), vec![0; 512]].concat();
    assert_eq!(read(EDGE, &joined[..]).unwrap(), whole);

    let packed = gzip(text.as_bytes());
    for length in 2..packed.len() {
        assert!(refusal(EDGE, &packed[..length]).contains("cut short"), "{length}");
    }
    for bit in 0..8 * packed.len() {
        let mut damaged = packed.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        assert!(read(EDGE, &damaged[..]).map_or(true, |contents| contents == whole), "{bit}");
    }
    let unread_rest = gzip(format!("2 1 1 2\nend{}", " ".repeat(200_000)).as_bytes());
    assert!(refusal(PLAIN, &unread_rest[..unread_rest.len() - 1]).contains("cut short"));
}

#[test]
fn endless_input_is_refused() {
    let cases = [
        (EDGE, "p edge 2 ", b'1', "line 1: data field '111111111111111...' too long"),
        (PLAIN, "2 ", b'7', "line 1: data item '7777777777777777777777777777777...' too long"),
        (PLAIN, "", 0, "line 1: invalid control character 0x00"),
        (EDGE, "c ", b'x', "line 1: line or comment too long"),
        (EDGE, "p edge 2 1\ne", b' ', "line 2: line or comment too long"),
        (EDGE, "17\np edge 1000000 1\n", 0, "line 3: line or comment too long"),
    ];
    for (format, start, byte, cause) in cases.into_iter().take(effort(4, cases.len())) {
        let message = refusal(format, start.as_bytes().chain(io::repeat(byte)));
        assert!(message.starts_with(cause), "{message}");
    }
}
