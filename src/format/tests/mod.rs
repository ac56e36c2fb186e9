mod messages;
mod numbers;
mod properties;

use super::dimacs::Kind;
use super::scan::{Manner, Scanner};
use super::{ReadError, plain};
use crate::problem::reading::Contents;
use std::io::Read;

/// A DIMACS kind, or the plain format.
type Format = Option<Kind>;

/// What a file holds, and its warnings as "line: text".
fn read(format: Format, file: impl Read) -> Result<(Contents, Vec<String>), ReadError> {
    let mut warnings = Vec::new();
    let mut warn = |line, text: &str| warnings.push(format!("{line}: {text}"));
    let contents = match format {
        Some(kind) => Contents::read(kind, file, warn)?,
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

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packed = Vec::new();
    flate2::read::GzEncoder::new(bytes, flate2::Compression::fast())
        .read_to_end(&mut packed)
        .unwrap();
    packed
}
