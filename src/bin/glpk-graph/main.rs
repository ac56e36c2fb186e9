//! `glpk-graph`: solves DIMACS files and generates them, through the crate's public interface.

#![forbid(unsafe_code)]

mod answer;
mod generate;
mod methods;
mod number;
mod print;
mod request;
mod solve;
mod terminal;

use clap::Command;
use request::Request;
use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::process::ExitCode;

/// How the command ends.
#[derive(Clone, Copy)]
enum Exit {
    Success = 0,
    NoOptimum = 1,
    Trouble = 2,
}

/// Bad input or usage, or a file that could not be written: the whole message.
struct Trouble(String);

impl Trouble {
    fn new(text: impl std::fmt::Display) -> Self {
        Trouble(format!("glpk-graph: error: {text}"))
    }

    fn with_file(verb: &str, file: &Path, error: &io::Error) -> Self {
        Trouble::new(format_args!("cannot {verb} '{}': {error}", file.display()))
    }
}

/// Standard output as a file, since `io::stdout` reports success on a descriptor that is not open
/// for writing. `src/ffi/system/startup.c` makes one of those out of a closed standard output.
#[cfg(unix)]
fn stdout() -> io::Result<impl Write> {
    use std::os::fd::AsFd;
    io::stdout().as_fd().try_clone_to_owned().map(std::fs::File::from)
}

#[cfg(not(unix))]
fn stdout() -> io::Result<impl Write> {
    Ok(io::stdout().lock())
}

/// Lets `fill` write the result. A reader that has had enough, as `head` may, is no trouble.
fn to_stdout(fill: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Trouble> {
    let outcome = stdout().and_then(|stdout| {
        let mut out = BufWriter::with_capacity(1 << 16, stdout);
        fill(&mut out).and_then(|()| out.flush())
    });
    match outcome {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Trouble::new(format_args!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

fn run() -> Result<Exit, Trouble> {
    let parsed = Command::new("glpk-graph")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Solves and generates flow, assignment and clique problems in the DIMACS formats")
        .subcommands([request::command(), generate::command(), methods::command()])
        .subcommand_required(true)
        .arg_required_else_help(true)
        .after_help(
            "Example:\n  glpk-graph generate netgen --nodes 20000 | glpk-graph solve - --value",
        )
        .try_get_matches();
    let arguments = match parsed {
        Ok(arguments) => arguments,
        Err(usage) if usage.use_stderr() => usage.exit(),
        // The help or the version. The parser would not notice if it failed to write them.
        Err(text) => return to_stdout(|out| write!(out, "{text}")).map(|()| Exit::Success),
    };
    match arguments.subcommand() {
        Some(("solve", arguments)) => {
            Request::new(arguments).and_then(|request| solve::run(&request))
        }
        Some(("generate", arguments)) => generate::run(arguments),
        Some(("methods", _)) => methods::run(),
        _ => unreachable!("the parser asks for a known command"),
    }
}

fn main() -> ExitCode {
    let exit = run().unwrap_or_else(|Trouble(message)| {
        terminal::say(format_args!("{message}"));
        Exit::Trouble
    });
    ExitCode::from(exit as u8)
}
