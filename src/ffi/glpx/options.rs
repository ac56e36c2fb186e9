//! The choice of engine, and the options of a solve.

#![allow(non_camel_case_types)]

use crate::api::Options;
use crate::base::control::{Halt, Progress};
use crate::base::engine::Engine;
use crate::base::graph::Graph;
use crate::base::memory::OutOfMemory;
use crate::base::number::Number;
use crate::ffi::boundary::entry;
use crate::ffi::env::choices::{self, Choice};
use crate::ffi::env::{registry, settings};
use crate::ffi::failure::Fatal;
use crate::ffi::marshal::arguments::invalid_parameter;
use crate::ffi::marshal::gather::Arcs;
use crate::ffi::storage::ArcHandle;
use crate::ffi::system::modes::without_cancellation;
use std::ffi::{c_int, c_void};
use std::ops::ControlFlow;
use std::ptr::NonNull;
use std::time::{Duration, Instant};

/// The classic engine on small problems, else the fast one.
pub const GLPX_ENGINE_AUTO: c_int = 0;
/// The manual's methods, which pick the optimum that GLPK picks.
pub const GLPX_ENGINE_CLASSIC: c_int = 1;
/// The fastest methods.
pub const GLPX_ENGINE_FAST: c_int = 2;

/// Takes the seconds since the solve began and the weight of the best clique so far, which
/// is NaN in other problems. A non-zero result stops the solve.
pub type glpx_progress_func =
    Option<unsafe extern "C" fn(info: *mut c_void, seconds: f64, best: f64) -> c_int>;

/// Options for the glpx solvers. NULL stands for the defaults: no time limit, no callback, no
/// partial solutions and no warm start.
#[derive(Clone, Copy)]
pub struct glpx_options {
    time_limit: Option<Duration>,
    progress: glpx_progress_func,
    info: *mut c_void,
    partial: bool,
    warm_start: bool,
}

const DEFAULTS: glpx_options = glpx_options {
    time_limit: None,
    progress: None,
    info: std::ptr::null_mut(),
    partial: false,
    warm_start: false,
};

fn find(options: *const glpx_options) -> Result<NonNull<glpx_options>, Fatal> {
    registry::find(options.addr())
        .ok_or_else(|| Fatal::new(format!("options = {options:p}; invalid options")))
}

/// A copy of the options for one solve, whose clock starts here.
pub(super) struct Run {
    options: glpx_options,
    start: Instant,
}

impl Run {
    pub(super) fn start(options: *const glpx_options) -> Result<Self, Fatal> {
        // SAFETY: the registry holds only live options.
        let options = if options.is_null() { DEFAULTS } else { unsafe { find(options)?.read() } };
        Ok(Run { options, start: Instant::now() })
    }

    pub(super) fn is_warm(&self) -> bool {
        self.options.warm_start
    }

    /// Like `Arcs::gather`, under the time limit and the callback: a large graph takes a while.
    #[inline]
    pub(super) fn gather<const N: usize>(
        &self,
        arcs: Arcs,
        mut values: impl FnMut(ArcHandle) -> Result<[f64; N], OutOfMemory>,
    ) -> Result<(Graph, [Vec<f64>; N]), Halt> {
        self.solve(Choice::default(), |options| {
            options.run(|control| {
                arcs.gather(
                    #[inline(always)]
                    |arc| {
                        control.go_on(1)?;
                        Ok(values(arc)?)
                    },
                )
            })
        })
    }

    pub(super) fn solve<T>(&self, choice: Choice, solve: impl FnOnce(Options<'_>) -> T) -> T {
        let glpx_options { time_limit, progress, info, partial, .. } = self.options;
        let mut callback = progress.map(|progress| {
            move |Progress { elapsed, best }| {
                // SAFETY: the program gave this function to be called with this `info`.
                let stop = without_cancellation(|| unsafe {
                    progress(info, elapsed.as_secs_f64(), best.unwrap_or(f64::NAN))
                });
                if stop != 0 { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            }
        });
        let mut options = choice.options().partial(partial);
        options.start = Some(self.start);
        if let Some(limit) = time_limit {
            options = options.time_limit(limit);
        }
        if let Some(callback) = &mut callback {
            options = options.progress(callback);
        }
        solve(options)
    }
}

/// Chooses the engine of this thread's glp and glpx solvers, whatever GLPK_GRAPH_ENGINE says.
/// Returns the one that was in force.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glpx_set_engine(engine: c_int) -> c_int {
    const ENGINES: [(c_int, Engine); 3] = [
        (GLPX_ENGINE_AUTO, Engine::Auto),
        (GLPX_ENGINE_CLASSIC, Engine::Classic),
        (GLPX_ENGINE_FAST, Engine::Fast),
    ];
    entry("glpx_set_engine", || {
        let (_, new) = ENGINES
            .into_iter()
            .find(|&(code, _)| code == engine)
            .ok_or_else(|| invalid_parameter("engine", engine))?;
        let old = choices::engine().unwrap_or_default();
        settings::update(|settings| settings.engine = Some(new));
        Ok(ENGINES
            .into_iter()
            .find(|&(_, engine)| engine == old)
            .map_or(GLPX_ENGINE_AUTO, |(code, _)| code))
    })
}

/// Creates the default options. Like a graph, they are freed by glp_free_env at the latest.
#[unsafe(no_mangle)]
pub extern "C-unwind" fn glpx_create_options() -> *mut glpx_options {
    entry("glpx_create_options", || Ok(registry::register(DEFAULTS)?.as_ptr()))
}

/// Frees options. NULL is ignored.
///
/// # Safety
/// `options` is not used afterwards.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_delete_options(options: *mut glpx_options) {
    if !options.is_null() {
        entry("glpx_delete_options", || {
            find(options).map(|_| registry::release::<glpx_options>(options.addr()))
        });
    }
}

/// Ends each solve with GLP_ETMLIM after so many seconds of wall-clock time. DBL_MAX or
/// infinity is no limit.
///
/// # Safety
/// No other thread is using `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_set_time_limit(options: *mut glpx_options, seconds: f64) {
    entry("glpx_set_time_limit", || {
        let mut options = find(options)?;
        if seconds < 0.0 || seconds.is_nan() {
            return Err(invalid_parameter("seconds", Number(seconds)));
        }
        // SAFETY: by the contract.
        unsafe { options.as_mut() }.time_limit = Duration::try_from_secs_f64(seconds.abs()).ok();
        Ok(())
    })
}

/// Calls `progress` at the start of each solve and then about every 20 ms; if it returns
/// non-zero, the solve ends with GLP_ESTOP. NULL removes the callback.
///
/// # Safety
/// No other thread is using `options`. `progress` returns, and leaves the graph alone.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_set_progress(
    options: *mut glpx_options,
    progress: glpx_progress_func,
    info: *mut c_void,
) {
    entry("glpx_set_progress", || {
        // SAFETY: by the contract.
        let options = unsafe { find(options)?.as_mut() };
        (options.progress, options.info) = (progress, info);
        Ok(())
    })
}

/// If `on` is non-zero, unmet supply or demand is no failure. In a min-cost flow or transport
/// problem each node then ships or takes at most its own amount, and the result is the cheapest
/// of the flows that ship the most; lower bounds still hold. In the forms GLP_ASN_MIN and
/// GLP_ASN_MAX it is the best of the matchings of largest size.
///
/// # Safety
/// No other thread is using `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_set_partial(options: *mut glpx_options, on: c_int) {
    entry("glpx_set_partial", || {
        // SAFETY: by the contract.
        unsafe { find(options)?.as_mut() }.partial = on != 0;
        Ok(())
    })
}

/// If `on` is non-zero, glpx_mincost, glpx_mincost_arrays and glpx_transport_matrix first read the
/// flows and potentials from where they are about to store them, and start there. Any values give
/// the optimum, NaNs included; those of a similar problem give it sooner. A solve that fails
/// leaves them alone.
///
/// # Safety
/// No other thread is using `options`.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_set_warm_start(options: *mut glpx_options, on: c_int) {
    entry("glpx_set_warm_start", || {
        // SAFETY: by the contract.
        unsafe { find(options)?.as_mut() }.warm_start = on != 0;
        Ok(())
    })
}
