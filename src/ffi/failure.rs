//! The ways in which a routine fails, as values. `boundary` acts on them.

use super::text::StackText;
use super::types::{
    GLP_EDATA, GLP_EFAIL, GLP_ENODFS, GLP_ENOPFS, GLP_ERANGE, GLP_ESTOP, GLP_ETMLIM,
};
use crate::base::control::Halt;
use crate::base::memory::OutOfMemory;
use crate::results::error::Error;
use std::ffi::c_int;
use std::panic::Location;

const PARTIAL: &str = "glpx_set_partial";

pub(super) type Sentence = StackText<512>;

/// Why there is no more memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shortage {
    OverLimit,
    NoMemory,
}

impl Shortage {
    pub fn text(self) -> &'static str {
        match self {
            Shortage::OverLimit => "memory allocation limit exceeded",
            Shortage::NoMemory => "no memory available",
        }
    }
}

impl From<OutOfMemory> for Shortage {
    fn from(_: OutOfMemory) -> Self {
        Shortage::NoMemory
    }
}

/// A fault that GLPK answers with a message, the error hook and `abort`.
pub(super) struct Fatal {
    cause: Cause,
    /// The name that starts the message, if not the entry point's.
    routine: Option<&'static str>,
    place: &'static Location<'static>,
}

enum Cause {
    Text(String),
    Memory(Shortage),
}

impl Fatal {
    #[cold]
    #[track_caller]
    pub fn new(text: impl Into<String>) -> Self {
        Fatal { cause: Cause::Text(text.into()), routine: None, place: Location::caller() }
    }

    pub fn in_routine(self, routine: &'static str) -> Self {
        Fatal { routine: Some(routine), ..self }
    }

    #[cold]
    #[track_caller]
    pub fn assertion(claim: &str) -> Self {
        Fatal::new(claim).in_routine("Assertion failed")
    }

    /// The message and its place. Consumes the fault, so that nothing is left to drop.
    pub fn render(self, routine: &str) -> (Sentence, &'static Location<'static>) {
        let text = match &self.cause {
            Cause::Text(text) => text,
            Cause::Memory(shortage) => shortage.text(),
        };
        (Sentence::format(format_args!("{}: {text}", self.routine.unwrap_or(routine))), self.place)
    }
}

impl From<Shortage> for Fatal {
    #[track_caller]
    fn from(shortage: Shortage) -> Self {
        Fatal {
            cause: Cause::Memory(shortage),
            routine: Some("glp_alloc"),
            place: Location::caller(),
        }
    }
}

impl From<OutOfMemory> for Fatal {
    #[track_caller]
    fn from(_: OutOfMemory) -> Self {
        Shortage::NoMemory.into()
    }
}

/// For routines without failure codes.
impl From<Error> for Fatal {
    #[track_caller]
    fn from(error: Error) -> Self {
        if error == Error::OutOfMemory { OutOfMemory.into() } else { Fatal::new(error.describe(1)) }
    }
}

/// Why a routine with failure codes failed.
pub(super) enum Failure {
    Fatal(Fatal),
    Code {
        code: c_int,
        reason: String,
    },
    /// A solver's verdict, which is put into words once it is known how the caller numbers nodes.
    Unsolved {
        code: c_int,
        error: Error,
    },
}

impl Failure {
    /// The code and the reason, with nodes numbered from 1.
    pub fn into_code(self) -> Result<(c_int, String), Fatal> {
        match self {
            Failure::Fatal(fatal) => Err(fatal),
            Failure::Code { code, reason } => Ok((code, reason)),
            Failure::Unsolved { code, error } => Ok((code, error.advise(1, PARTIAL))),
        }
    }

    /// The failure as an array routine gives it: nodes count from 0, want of memory is
    /// `GLP_EFAIL`, and a bad argument is `GLP_EDATA`.
    pub fn for_arrays(self) -> Self {
        match self {
            Failure::Unsolved { code, error } => {
                Failure::Code { code, reason: error.advise(0, PARTIAL) }
            }
            Failure::Fatal(Fatal { cause: Cause::Text(reason), .. }) => {
                Failure::Code { code: GLP_EDATA, reason }
            }
            Failure::Fatal(Fatal { cause: Cause::Memory(shortage), .. }) => {
                Failure::Code { code: GLP_EFAIL, reason: shortage.text().into() }
            }
            code => code,
        }
    }
}

impl From<Fatal> for Failure {
    fn from(fatal: Fatal) -> Self {
        Failure::Fatal(fatal)
    }
}

impl From<Error> for Failure {
    #[track_caller]
    fn from(error: Error) -> Self {
        let code = match error {
            Error::Data(_) | Error::Cyclic => GLP_EDATA,
            Error::Infeasible(_) => GLP_ENOPFS,
            Error::Unbounded(_) => GLP_ENODFS,
            Error::Overflow => GLP_ERANGE,
            Error::TimeLimit => GLP_ETMLIM,
            Error::Stopped => GLP_ESTOP,
            Error::OutOfMemory => return OutOfMemory.into(),
        };
        Failure::Unsolved { code, error }
    }
}

impl From<Shortage> for Failure {
    #[track_caller]
    fn from(shortage: Shortage) -> Self {
        Failure::Fatal(shortage.into())
    }
}

impl From<OutOfMemory> for Failure {
    #[track_caller]
    fn from(error: OutOfMemory) -> Self {
        Failure::Fatal(error.into())
    }
}

impl From<Halt> for Failure {
    #[track_caller]
    fn from(halt: Halt) -> Self {
        Error::from(halt).into()
    }
}
