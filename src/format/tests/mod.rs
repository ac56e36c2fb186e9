mod graphs;
mod messages;
mod numbers;
mod problems;
mod properties;
mod types;

use super::dimacs::Kind;
use super::problems::Contents;
use super::scan::{Manner, Scanner};
use super::{ReadError, plain};
use fastrand::Rng;
use std::io::{self, Read};

/// A DIMACS kind, or the plain format.
type Format = Option<Kind>;

/// What a file holds, and its warnings as "line: text".
fn read(format: Format, file: impl Read) -> Result<(Contents, Vec<String>), ReadError> {
    let mut warnings = Vec::new();
    let mut warn = |line, text: &str| warnings.push(format!("{line}: {text}"));
    let contents = match format {
        Some(_) => Contents::read(format, file, warn)?,
        None => {
            let mut notify = |notice: super::Notice<'_>| {
                if let super::Notice::Warning { line, text } = notice {
                    warn(line, &text.to_string());
                }
            };
            let mut contents = Contents::default();
            let mut scanner =
                Scanner::new(file, Manner { quote: '\'', shared_stream: false }, &mut notify)?;
            let outcome = plain::read(&mut scanner, &mut contents);
            scanner.finish(outcome).map(|_| contents)?
        }
    };
    Ok((contents, warnings))
}

/// Gives its bytes a few at a time, as a pipe may.
struct Trickle<'a>(&'a [u8], Rng);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let count = out.len().min(self.1.usize(1..8));
        self.0.read(&mut out[..count])
    }
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    flate2::read::GzEncoder::new(bytes, flate2::Compression::fast())
        .read_to_end(&mut packed)
        .unwrap();
    packed
}
