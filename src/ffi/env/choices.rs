//! The engine, the methods and the dialect in force, and the variables that choose them.

use super::{settings, sharing};
use crate::api::{Methods, Options};
use crate::base::control::Control;
use crate::base::engine::Engine;
use crate::ffi::failure::Fatal;
use crate::ffi::host::Caller;
use crate::ffi::system::modes::without_cancellation;
use crate::ffi::text::optional_bytes;
use std::ffi::CStr;
use std::sync::atomic::{AtomicBool, Ordering};

/// Lends `read` the value of an environment variable, which is empty if it is not set.
fn with_value<T>(variable: &CStr, read: impl FnOnce(&[u8]) -> T) -> T {
    // SAFETY: the value is used at once; as anywhere in C, no other thread may be setting it.
    read(unsafe { optional_bytes(libc::getenv(variable.as_ptr())) }.unwrap_or_default())
}

/// The option that an environment variable names, if it is set and not empty.
fn chosen<T: Copy>(variable: &CStr, options: &[(&str, T)]) -> Result<Option<T>, Fatal> {
    with_value(variable, |value| {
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
    })
}

/// The engine that the program asks for. Solvers take theirs from a `Choice`.
pub(in crate::ffi) fn engine() -> Result<Engine, Fatal> {
    if let Some(engine) = settings::get().engine {
        return Ok(engine);
    }
    let options = [("auto", Engine::Auto), ("classic", Engine::Classic), ("fast", Engine::Fast)];
    Ok(chosen(c"GLPK_GRAPH_ENGINE", &options)?.unwrap_or_default())
}

fn methods() -> Methods {
    with_value(c"GLPK_GRAPH_METHODS", |list| {
        if list.is_empty() {
            return Methods::default();
        }
        let methods = Methods::new(&String::from_utf8_lossy(list));
        if !methods.unknown().is_empty() {
            warn_once(methods.unknown());
        }
        methods
    })
}

/// Writes to standard error, since the program may parse the terminal's text or have turned it
/// off. It takes no lock, so a `fork` in another thread cannot leave one held.
fn warn_once(unknown: &[String]) {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    if !HAS_WARNED.swap(true, Ordering::Relaxed) {
        let names = unknown.join("' or '");
        let text =
            format!("libglpk-graph: warning: GLPK_GRAPH_METHODS: no method is called '{names}'\n");
        // SAFETY: the text has that length.
        without_cancellation(|| unsafe {
            libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len())
        });
    }
}

/// The engine and the methods for one solve. Every solver routine makes its `Control` or its
/// `Options` from this, so that all obey the same settings.
#[derive(Default)]
pub(in crate::ffi) struct Choice {
    pub engine: Engine,
    methods: Methods,
}

impl Choice {
    pub fn current() -> Result<Choice, Fatal> {
        engine().map(Choice::with_engine)
    }

    /// For a solve that cannot use the engine that the program asks for.
    pub fn with_engine(engine: Engine) -> Choice {
        Choice { engine, methods: methods() }
    }

    pub fn control<'a>(&self) -> Control<'a> {
        Control::new(self.engine).steered(self.methods.steering.clone())
    }

    pub fn options<'a>(self) -> Options<'a> {
        Options::new().engine(self.engine).methods(self.methods)
    }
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
