//! Standard error and Ctrl-C: what passes between the command and a person.

use crate::number::Number;
use glpk_graph::Progress;
use signal_hook::consts::SIGINT;
use signal_hook::flag;
use std::io::{self, IsTerminal, Write};
use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{env, fmt};

const ERASE_LINE: &str = "\r\x1B[K";
const SHOW_EVERY: Duration = Duration::from_millis(200);

/// Writes in one piece. Unlike `eprint!` it survives a closed standard error.
fn show(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn say(line: fmt::Arguments<'_>) {
    show(&format!("{line}\n"));
}

/// While it lives, Ctrl-C stops the solve and not the process. If the command started with
/// SIGINT ignored, `src/ffi/system/startup.c` has blocked the signal, and it does neither.
pub struct Watch {
    interrupted: Arc<AtomicBool>,
    is_over: Arc<AtomicBool>,
    shows_progress: bool,
    shown_at: Duration,
}

impl Watch {
    pub fn new(quiet: bool) -> io::Result<Self> {
        let (interrupted, is_over) = (Arc::default(), Arc::default());
        flag::register_conditional_default(SIGINT, Arc::clone(&is_over))?;
        flag::register(SIGINT, Arc::clone(&interrupted))?;
        let can_erase =
            io::stderr().is_terminal() && env::var_os("TERM").is_none_or(|term| term != "dumb");
        Ok(Watch {
            interrupted,
            is_over,
            shows_progress: can_erase && !quiet,
            shown_at: Duration::ZERO,
        })
    }

    pub fn report(&mut self, Progress { elapsed, best, .. }: Progress) -> ControlFlow<()> {
        if self.shows_progress && elapsed >= self.shown_at + SHOW_EVERY {
            self.shown_at = elapsed;
            let best =
                best.map(|best| format!(", best so far {}", Number(best))).unwrap_or_default();
            let seconds = elapsed.as_secs_f64();
            show(&format!("{ERASE_LINE}Solving for {seconds:.1} s{best} (Ctrl-C stops)"));
        }
        match self.interrupted.load(Ordering::Relaxed) {
            true => ControlFlow::Break(()),
            false => ControlFlow::Continue(()),
        }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        // `timeout` sends its signal twice, and the second must not cost the answer.
        self.is_over.store(!self.interrupted.load(Ordering::Relaxed), Ordering::Relaxed);
        if !self.shown_at.is_zero() {
            show(ERASE_LINE);
        }
    }
}
