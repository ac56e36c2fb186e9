//! Maximum-weight clique, on integer weights.

use super::foreign::return_if_foreign;
use crate::base::engine::Engine;
use crate::ffi::boundary::{io_entry, solver_entry};
use crate::ffi::env::choices::{self, Choice};
use crate::ffi::env::terminal;
use crate::ffi::marshal::arguments::Out;
use crate::ffi::marshal::field::Field;
use crate::ffi::marshal::gather::{Arcs, mark_vertices};
use crate::ffi::marshal::ranges::{Least, Range};
use crate::ffi::storage::GraphHandle;
use crate::ffi::types::glp_graph;
use crate::solvers::clique;
use std::ffi::c_int;
use std::time::{Duration, Instant};

const REPORT_EVERY: Duration = Duration::from_secs(5);

/// Finds a heaviest clique, with the integer weights at `v_wgt` (default 1). Stores its weight
/// in `sol`, and in the int at `v_set` 1 on its vertices. Returns 0 or GLP_EDATA.
///
/// # Safety
/// `graph` is a live graph; `sol` is NULL or valid to write.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_wclique_exact(
    graph: *mut glp_graph,
    v_wgt: c_int,
    sol: *mut f64,
    v_set: c_int,
) -> c_int {
    return_if_foreign!(graph, glp_wclique_exact(graph, v_wgt, sol, v_set));
    const ROUTINE: &str = "glp_wclique_exact";
    let work = || {
        // SAFETY: by the contract.
        let (graph, sol) = unsafe { (GraphHandle::new(graph)?, Out::new(sol)) };
        let weight = Field::checked(graph, "v_wgt", v_wgt, "parameter")?;
        let member = Field::checked(graph, "v_set", v_set, "parameter")?;
        let choice = Choice::current()?;
        let range = Range::CLIQUE;
        let weights =
            range.on_vertices(graph, weight, ("weight", 1.0, Least::Zero), Some("total weight"))?;
        let flat = Arcs::in_order(graph, graph.any_order()).graph()?;

        let mut last_report = Instant::now();
        let mut report = |level: usize, best: i128| {
            if last_report.elapsed() >= REPORT_EVERY {
                last_report = Instant::now();
                terminal::say(&[format!(
                    "level = {level} ({}); best = {best}\n",
                    flat.vertex_count()
                )
                .as_bytes()]);
            }
        };
        let mut control = choice.control();
        // Only a classic search without a budget can last long enough to report.
        if choice.engine == Engine::Classic {
            control.on_level = Some(&mut report);
        }
        let best = clique::solve(&flat, &weights.into(), &mut control)?;
        sol.set(best.weight as f64);
        mark_vertices(graph, member, best.members.iter().map(|&vertex| vertex as usize));
        Ok(())
    };
    match choices::engine() {
        // The classic search prints, so the terminal hook runs within it.
        Ok(Engine::Classic) => io_entry(ROUTINE, || work().map(|()| 0)),
        _ => solver_entry(ROUTINE, work),
    }
}
