//! The binary format of the second DIMACS challenge, for graphs.
//!
//! A line gives the length of the preamble, which is text in the `p edge` format. Then each
//! vertex `i`, from 0, has a row of `i / 8 + 1` bytes, whose bit `j`, counted from the high end,
//! says whether `j <= i` is its neighbour.

use crate::format::error::ReadError;
use crate::format::noun::Noun;
use crate::format::scan::Scanner;

/// The length of the first line and that of the preamble, if `text` starts a binary file.
fn lengths(text: &[u8]) -> Option<(usize, u64)> {
    let end = text.iter().take(FIRST_LINE).position(|&byte| byte == b'\n')?;
    let preamble = str::from_utf8(text[..end].trim_ascii()).ok()?.parse().ok()?;
    matches!(text.get(end + 1), Some(b'c' | b'p' | b'C' | b'P')).then_some((end + 1, preamble))
}

/// The longest first line.
const FIRST_LINE: usize = 32;

pub(in crate::format) fn is_binary(scanner: &mut Scanner<'_>) -> Result<bool, ReadError> {
    Ok(lengths(scanner.ahead(FIRST_LINE + 1)?).is_some())
}

/// If the file is binary, makes its preamble seem the whole text, and says so.
pub(super) fn enter_preamble(scanner: &mut Scanner<'_>) -> Result<bool, ReadError> {
    let Some((first_line, preamble)) = lengths(scanner.ahead(FIRST_LINE + 1)?) else {
        return Ok(false);
    };
    scanner.take_data_line(first_line);
    scanner.begin_section(preamble);
    Ok(true)
}

/// Reads the rows that follow the preamble, and gives `add_edge` the ends of each edge.
pub(super) fn read_rows(
    scanner: &mut Scanner<'_>,
    vertex_count: usize,
    mut add_edge: impl FnMut(&Scanner<'_>, usize, usize) -> Result<(), ReadError>,
) -> Result<(), ReadError> {
    let last_line = scanner.line - 1;
    let missing = scanner.end_section()?;
    if missing > 0 {
        let found = format_args!("a preamble that lacks {missing} of its bytes");
        let expected = "as many as the first line of this binary file says";
        return Err(scanner.refusal("unexpected end of file", &found, &expected));
    }
    for row in 0..vertex_count {
        for first_column in (0..=row).step_by(8) {
            let Some(mut bits) = scanner.take_byte()? else {
                let found = Noun("whole row", "whole rows").count(row) + " of the binary matrix";
                let error = scanner.refusal("unexpected end of file", &found, &vertex_count);
                return Err(error.remedy("the file is cut short, or was copied as text"));
            };
            while bits != 0 {
                let place = bits.leading_zeros() as usize;
                bits ^= 0x80 >> place;
                if first_column + place <= row {
                    add_edge(scanner, row, first_column + place)?;
                    scanner.mark_data(last_line);
                }
            }
        }
    }
    scanner.mark_data(last_line);
    Ok(())
}
