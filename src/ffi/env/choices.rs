//! The engine and the dialect in force, and the variables that choose them.

use super::{settings, sharing};
use crate::base::engine::Engine;
use crate::ffi::failure::Fatal;
use crate::ffi::host::Caller;
use crate::ffi::text::optional_bytes;
use std::ffi::CStr;

/// The option that an environment variable names, if it is set and not empty.
fn chosen<T: Copy>(variable: &CStr, options: &[(&str, T)]) -> Result<Option<T>, Fatal> {
    // SAFETY: the value is used at once; as anywhere in C, no other thread may be setting it.
    let value = unsafe { optional_bytes(libc::getenv(variable.as_ptr())) }.unwrap_or_default();
    match options.iter().find(|(name, _)| value.eq_ignore_ascii_case(name.as_bytes())) {
        Some(&(_, option)) => Ok(Some(option)),
        None if value.is_empty() => Ok(None),
        None => {
            let names = options.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", ");
            let (variable, value) =
                (variable.to_string_lossy(), value[..value.len().min(64)].escape_ascii());
            Err(Fatal::new(format!("{variable} = {value}; must be one of {names}")))
        }
    }
}

pub(in crate::ffi) fn engine() -> Result<Engine, Fatal> {
    if let Some(engine) = settings::get().engine {
        return Ok(engine);
    }
    let options = [("auto", Engine::Auto), ("classic", Engine::Classic), ("fast", Engine::Fast)];
    Ok(chosen(c"GLPK_GRAPH_ENGINE", &options)?.unwrap_or_default())
}

/// The release of GLPK whose text we write: major and minor number.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(in crate::ffi) struct Dialect(u32, u32);

impl Dialect {
    const MANUAL: Dialect = Dialect(4, 45);
    const LATEST: Dialect = Dialect(5, 0);

    pub fn current() -> Result<Dialect, Fatal> {
        let of_host = |host: sharing::Host| {
            let (major, minor) = host.glpk.version().to_str().ok()?.split_once('.')?;
            Some(Dialect(major.parse().ok()?, minor.parse().ok()?))
        };
        let chosen =
            chosen(c"GLPK_GRAPH_DIALECT", &[("4.45", Dialect::MANUAL), ("5.0", Dialect::LATEST)])?;
        Ok(chosen
            .or_else(|| {
                sharing::host(Caller::present())
                    .map(|host| of_host(host).unwrap_or(Dialect::LATEST))
            })
            .unwrap_or(Dialect::MANUAL))
    }

    /// Opens a quotation in a message.
    pub fn quote(self) -> u8 {
        if self < Dialect(4, 54) { b'`' } else { b'\'' }
    }

    /// Whether `glp_write_graph` writes the plain format rather than DIMACS.
    pub fn has_plain_graphs(self) -> bool {
        self < Dialect(4, 59)
    }

    /// Starts the name of an unnamed fixed column.
    pub fn fixed_column_prefix(self) -> char {
        if self < Dialect(4, 65) { 'x' } else { 's' }
    }

    /// What `glp_term_out` calls a bad flag.
    pub fn bad_flag(self) -> &'static str {
        if self < Dialect(4, 51) { "invalid value" } else { "invalid parameter" }
    }
}
