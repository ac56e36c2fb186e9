//! The manual's plain format: two counts, then the ends of each arc, in free layout.

use super::error::{Excerpt, ReadError};
use super::noun::Noun;
use super::output::Output;
use super::scan::{Next, Scanner};
use super::sink::GraphSink;
use super::values::ArcValues;
use super::{dimacs, number};
use crate::base::graph::{MAX_ARCS, MAX_VERTICES};
use std::io;

/// Whether the text ahead is in this format rather than DIMACS, if it shows.
pub(crate) fn is_plain(scanner: &mut Scanner<'_>) -> Result<Option<bool>, ReadError> {
    if dimacs::is_binary(scanner)? {
        return Ok(Some(false));
    }
    Ok(match scanner.ahead(4096)?.trim_ascii_start().first() {
        Some(b'0'..=b'9' | b'+' | b'-' | b'/') => Some(true),
        Some(b'c' | b'C' | b'p' | b'P') => Some(false),
        _ => None,
    })
}

pub(crate) fn write(
    vertex_count: usize,
    arc_count: usize,
    mut arcs: impl Iterator<Item = (usize, usize)>,
    out: &mut Output<'_>,
) -> io::Result<()> {
    out.integer(vertex_count).text(" ").integer(arc_count).end_line()?;
    arcs.try_for_each(|(tail, head)| out.ends(tail, head).end_line())
}

pub(crate) fn read(scanner: &mut Scanner<'_>, sink: &mut impl GraphSink) -> Result<(), ReadError> {
    let vertex_count = count(scanner, "invalid number of vertices")?;
    if vertex_count > MAX_VERTICES {
        return Err(scanner.too_many_vertices());
    }
    let declared = count(scanner, "invalid number of arcs")?;
    let (vertices, arcs) = (Noun::VERTEX.count(vertex_count), Noun::ARC.count(declared));
    scanner.announce_size(format_args!("Graph has {vertices} and {arcs}"));
    let count_line = scanner.line;
    sink.begin(vertex_count, 0.0, declared).map_err(|_| scanner.out_of_memory())?;

    let mut found = 0;
    while found < declared || another_arc_follows(scanner)? {
        let mut end = |which: &str| {
            if !skip_to_item(scanner)? {
                let expected = format_args!("{declared}, as the file declares");
                let error =
                    scanner.refusal("unexpected end of file", &Noun::ARC.count(found), &expected);
                return Err(error.remedy("if the file is not cut short, correct the count"));
            }
            vertex(scanner, which, vertex_count)
        };
        let (tail, head) = (end("tail")?, end("head")?);
        if found == MAX_ARCS {
            return Err(scanner.too_many_arcs());
        }
        sink.add_arc(tail, head, ArcValues::default()).map_err(|_| scanner.out_of_memory())?;
        found += 1;
    }
    if found > declared {
        scanner.warn_at(
            count_line,
            format_args!("the file declares {arcs}, but has {found}; all are read"),
        );
    }
    sink.end().map_err(|_| scanner.out_of_memory())
}

/// Looks past the declared arcs. In a shared stream, more numbers may be the program's own.
fn another_arc_follows(scanner: &mut Scanner<'_>) -> Result<bool, ReadError> {
    scanner.expects_line_end = false;
    if !skip_to_item(scanner)
        .or_else(|error| if error.cause == STRAY_SLASH { Ok(true) } else { Err(error) })?
    {
        return Ok(false);
    }
    let shared = scanner.manner.shared_stream;
    let items = scanner.ahead(1024)?.split(u8::is_ascii_whitespace).filter(|item| !item.is_empty());
    let is_pair = items.take(2).filter_map(number::leading_integer).count() == 2;
    if shared || !is_pair {
        scanner.warn(format_args!(
            "text after the last arc is not part of this graph; the rest is not read"
        ));
        return Ok(false);
    }
    scanner.expects_line_end = true;
    Ok(true)
}

const STRAY_SLASH: &str = "invalid use of slash";

/// Passes blanks, line ends and comments; false at the end of the file.
fn skip_to_item(scanner: &mut Scanner<'_>) -> Result<bool, ReadError> {
    loop {
        match scanner.skip_blanks()? {
            Next::End => return Ok(false),
            Next::Byte(b'/') if scanner.ahead(2)?.starts_with(b"/*") => skip_comment(scanner)?,
            Next::Byte(b'/') => {
                return Err(scanner.refusal(STRAY_SLASH, &"'/' alone", &"a number or '/*'"));
            }
            Next::Byte(_) => return Ok(true),
            Next::LineEnd | Next::Blank => scanner.end_line(),
        }
    }
}

/// As in GLPK, the byte after a `*` is no `*` of its own, so `**/` does not close.
fn skip_comment(scanner: &mut Scanner<'_>) -> Result<(), ReadError> {
    let first_line = scanner.line;
    scanner.advance();
    scanner.advance();
    let mut after_star = false;
    loop {
        let next = scanner.peek()?;
        match next {
            Next::End => {
                let found = format_args!("no end of the comment from line {first_line}");
                return Err(scanner.refusal("unexpected end of file", &found, &"a blank and '*/'"));
            }
            Next::LineEnd => scanner.end_line(),
            Next::Blank => scanner.advance(),
            Next::Byte(byte) => {
                scanner.check_in_comment(byte)?;
                scanner.advance();
            }
        }
        if after_star && next == Next::Byte(b'/') {
            return Ok(());
        }
        after_star = !after_star && next == Next::Byte(b'*');
    }
}

fn count(scanner: &mut Scanner<'_>, if_negative: &str) -> Result<usize, ReadError> {
    if !skip_to_item(scanner)? {
        let expected = "the numbers of vertices and of arcs";
        return Err(scanner.refusal(
            "unexpected end of file",
            &"fewer than two numbers",
            &expected,
        ));
    }
    let count = integer(scanner)?;
    usize::try_from(count).map_err(|_| scanner.refusal(if_negative, &count, &"0 or more"))
}

fn vertex(scanner: &mut Scanner<'_>, which: &str, vertex_count: usize) -> Result<usize, ReadError> {
    let number = integer(scanner)?;
    if (1..=vertex_count as i32).contains(&number) {
        return Ok(number as usize - 1);
    }
    let cause = format!("{which} vertex number out of range");
    let error = scanner.refusal(&cause, &number, &number::vertex_range(vertex_count));
    Err(error.remedy(number::remedy_for_vertex(number.into())))
}

fn integer(scanner: &mut Scanner<'_>) -> Result<i32, ReadError> {
    if !scanner.read_field()? {
        return Err(scanner.field_too_long("data item", 31));
    }
    scanner.mark_data(scanner.line);
    let field = &scanner.field;
    let item = || format!("{}{}'", scanner.manner.quote, scanner.field_start(usize::MAX));
    let cause = match number::leading_integer(field).map(|(value, rest)| (value.try_into(), rest)) {
        Some((Ok(value), [])) => return Ok(value),
        Some((Err(_), _)) => format!("integer {} out of range", item()),
        _ => format!("cannot convert {} to integer", item()),
    };
    let expected = format_args!("a whole number up to {}", i32::MAX);
    Err(scanner.refusal(&cause, &Excerpt(field), &expected).remedy(number::remedy_for(field)))
}
