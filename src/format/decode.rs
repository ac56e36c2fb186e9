//! Turns a file's bytes into ASCII-compatible text, going by what the file itself marks.
//!
//! Only the first bytes are looked at. A clean file then passes straight through.

use flate2::bufread::GzDecoder;
use std::fmt;
use std::io::{self, BufRead, BufReader, Cursor, Read};

const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];
const UTF8_BOM: [u8; 3] = [0xEF, 0xBB, 0xBF];

/// Marks of files that we recognise but do not unpack.
const OTHER_PACKINGS: [(&[u8], &str); 5] = [
    (&GZIP_MAGIC, "gzip twice"),
    (b"BZh", "bzip2"),
    (b"\xFD7zX", "xz"),
    (b"\x28\xB5\x2F\xFD", "zstd"),
    (b"PK\x03\x04", "zip"),
];

/// Bytes that cannot be turned into text. It travels inside an `io::Error`.
#[derive(Debug)]
pub(super) struct Undecodable {
    cause: String,
    pub found: String,
    pub expected: &'static str,
}

impl fmt::Display for Undecodable {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.cause)
    }
}

impl std::error::Error for Undecodable {}

fn undecodable(cause: &str, found: &str, expected: &'static str) -> io::Error {
    io::Error::other(Undecodable { cause: cause.into(), found: found.into(), expected })
}

pub(super) struct Text<'a> {
    /// Limited only within a section.
    pub bytes: io::Take<Box<dyn Read + 'a>>,
    pub compressed: bool,
    /// Whether the text consists of the file's own bytes.
    pub verbatim: bool,
}

pub(super) fn decode<'a>(file: impl Read + 'a) -> io::Result<Text<'a>> {
    let mut bytes: Box<dyn Read + 'a> = Box::new(file);
    let mut start = read_start(&mut bytes)?;
    let compressed = start.starts_with(&GZIP_MAGIC);
    if compressed {
        let packed = BufReader::with_capacity(1 << 15, Cursor::new(start).chain(bytes));
        bytes = Box::new(Gunzip(Some(GzDecoder::new(packed))));
        start = read_start(&mut bytes)?;
    }
    if let Some((_, name)) = OTHER_PACKINGS.iter().find(|(mark, _)| start.starts_with(mark)) {
        let cause = format!("the file is packed with {name}; unpack it first");
        return Err(undecodable(&cause, &format!("the mark of {name}"), "text, plain or in gzip"));
    }
    // Without a byte-order mark, wide text shows in the zero bytes of its first character.
    let (mark, unit) = match start[..] {
        [0xFF, 0xFE, 0, 0] => (4, Some(Unit::little(4))),
        [0, 0, 0xFE, 0xFF] => (4, Some(Unit::big(4))),
        [0xFF, 0xFE, ..] => (2, Some(Unit::little(2))),
        [0xFE, 0xFF, ..] => (2, Some(Unit::big(2))),
        [1..=0x7F, 0, 1..=0x7F, 0] => (0, Some(Unit::little(2))),
        [0, 1..=0x7F, 0, 1..=0x7F] => (0, Some(Unit::big(2))),
        _ if start.starts_with(&UTF8_BOM) => (UTF8_BOM.len(), None),
        _ => (0, None),
    };
    start.drain(..mark);
    bytes = Box::new(Cursor::new(start).chain(bytes));
    if let Some(unit) = unit {
        bytes = Box::new(Narrow { wide: BufReader::new(bytes), unit });
    }
    Ok(Text { bytes: bytes.take(u64::MAX), compressed, verbatim: !compressed && unit.is_none() })
}

fn read_start(bytes: &mut dyn Read) -> io::Result<Vec<u8>> {
    let mut start = Vec::new();
    bytes.take(4).read_to_end(&mut start)?;
    Ok(start)
}

/// Joins gzip members. Zero bytes may pad the last; anything else there is damage.
struct Gunzip<R>(Option<GzDecoder<R>>);

impl<R: BufRead> Gunzip<R> {
    fn read_members(&mut self, out: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.0 {
            let count = member.read(out)?;
            if count > 0 || out.is_empty() {
                return Ok(count);
            }
            let more = skip_padding(member.get_mut())?;
            self.0 = self.0.take().filter(|_| more).map(|done| GzDecoder::new(done.into_inner()));
        }
        Ok(0)
    }
}

impl<R: BufRead> Read for Gunzip<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.read_members(out).map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            io::ErrorKind::UnexpectedEof => undecodable(
                "the gzip data are cut short",
                "the end of the file",
                "more packed data and a checksum",
            ),
            _ => undecodable(
                "the gzip data are damaged",
                &format!("'{error}' in unpacking"),
                "data that match their checksum",
            ),
        })
    }
}

/// Skips zero bytes, up to more than any tape block, and says whether other bytes follow.
fn skip_padding(packed: &mut impl BufRead) -> io::Result<bool> {
    for _ in 0..1 << 20 {
        match packed.fill_buf()?.first() {
            None => return Ok(false),
            Some(0) => packed.consume(1),
            Some(_) => break,
        }
    }
    Ok(true)
}

/// The code unit of UTF-16 or UTF-32.
#[derive(Clone, Copy)]
struct Unit {
    size: usize,
    big_endian: bool,
}

impl Unit {
    fn little(size: usize) -> Self {
        Unit { size, big_endian: false }
    }

    fn big(size: usize) -> Self {
        Unit { size, big_endian: true }
    }

    /// Only ASCII means anything in these formats, so one byte stands for all else.
    fn narrow(self, bytes: &[u8]) -> u8 {
        let append = |code: u32, byte: &u8| code << 8 | u32::from(*byte);
        let code = match self.big_endian {
            true => bytes.iter().fold(0, append),
            false => bytes.iter().rev().fold(0, append),
        };
        code.min(0x80) as u8
    }
}

/// Gives one byte for each code unit of wide text.
struct Narrow<R> {
    wide: R,
    unit: Unit,
}

impl<R: BufRead> Read for Narrow<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let Unit { size, .. } = self.unit;
        let wide = self.wide.fill_buf()?;
        if wide.is_empty() || out.is_empty() {
            return Ok(0);
        }
        let count = out.len().min(wide.len() / size);
        for (byte, unit) in out.iter_mut().zip(wide.chunks_exact(size)) {
            *byte = self.unit.narrow(unit);
        }
        self.wide.consume(count * size);
        if count > 0 {
            return Ok(count);
        }
        let straddling = &mut [0; 4][..size];
        self.wide.read_exact(straddling).map_err(|error| match error.kind() {
            io::ErrorKind::UnexpectedEof => {
                let cause = format!("the UTF-{} text ends inside a character", 8 * size);
                undecodable(&cause, "a part of a character", "a whole one")
            }
            _ => error,
        })?;
        out[0] = self.unit.narrow(straddling);
        Ok(1)
    }
}
