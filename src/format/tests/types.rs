//! Firmament's type fields.

use super::read;
use crate::format::dimacs::Kind;

/// A file of two node lines and three arc lines, with these endings. The comment gives the fast
/// path enough text to look at.
fn file([first, second, third, fourth, fifth]: [&str; 5]) -> String {
    format!(
        "p min 2 3\nn 1 4{first}\nn 2 -4{second}\n\
         a 1 2 0 1 7{third}\na 1 2 0 2 8{fourth}\na 1 2 0 3 9{fifth}\nc EOI and more\n"
    )
}

#[test]
fn types_are_ignored_with_one_warning() {
    let (clean, _) = read(Some(Kind::MinCost), file([""; 5]).as_bytes()).unwrap();
    for endings in [
        [" 1", " 3", " 0", " 1", " 0"],
        [" 1", " 3", "", "", ""],
        ["\t12", "  0 ", " 1\r", " 10", "\t0\r"],
    ] {
        let (contents, warnings) = read(Some(Kind::MinCost), file(endings).as_bytes()).unwrap();
        assert_eq!(contents, clean, "{endings:?}");
        assert_eq!(warnings, ["2: extra last field ignored, as Firmament's node or arc type"]);
    }
}

#[test]
fn other_extra_fields_are_refused() {
    for (endings, line, remedy) in [
        ([" 1", "", "", "", ""], 2, "line 3 needs one too"),
        (["", " 1", "", "", ""], 3, ""),
        (["", "", " 0", " 0", " 0"], 4, ""),
        ([" 000", " 000", "", "", ""], 2, ""),
        ([" 1", " 3 0", "", "", ""], 3, ""),
        ([" 1", " 3", " 0.5", " 0.5", " 0.5"], 4, ""),
        ([" 1", " 3", " 0", " -1", " 0"], 5, ""),
        ([" 1", " 3", " 0", " 0", " 0 0"], 6, ""),
        ([" 1", " 3", "", " 0", ""], 5, ""),
        ([" 1", " 3", " 0", "", " 0"], 4, "line 5 needs one too"),
    ] {
        let error = read(Some(Kind::MinCost), file(endings).as_bytes()).unwrap_err();
        assert_eq!((error.line(), error.message()), (line, "too many data fields specified"));
        assert!(error.note().unwrap().ends_with(remedy), "{error}");
    }
    for (kind, file) in [
        (Kind::MinCost, "p min 2 0\nn 1 4 1\n"),
        (Kind::MinCost, "p min 2 1\nn 1 4 1\na 1 2 0 1 7 0\n"),
        (Kind::Assignment, "p asn 4 0\nn 1 1\nn 2 1\n"),
        (Kind::Edge, "p edge 2 0\nn 1 4 1\nn 2 4 1\n"),
    ] {
        let error = read(Some(kind), file.as_bytes()).unwrap_err();
        assert_eq!((error.line(), error.message()), (2, "too many data fields specified"));
    }
}
