//! Transport from a matrix of costs.

use super::options::{Run, glpx_options};
use crate::api::Transport;
use crate::base::engine::Engine;
use crate::ffi::boundary::array_entry;
use crate::ffi::env::choices::Choice;
use crate::ffi::marshal::arguments::Out;
use crate::ffi::marshal::arrays::{self, OutArray};
use std::ffi::c_int;

/// Ships the `supply` of the rows to the `demand` of the columns, neither negative, at the least
/// cost. `cost` and the amounts `x` are matrices, row after row; an infinite cost forbids its pair.
/// `pi` has the rows' dual values, then the columns': those of a pair sum to its cost if it is in
/// use, and otherwise to no more. Any output may be NULL. Options and codes are those of
/// glpx_mincost_arrays.
///
/// # Safety
/// Each array is NULL or has its length.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glpx_transport_matrix(
    options: *const glpx_options,
    rows: c_int,
    cols: c_int,
    supply: *const f64,
    demand: *const f64,
    cost: *const f64,
    sol: *mut f64,
    x: *mut f64,
    pi: *mut f64,
) -> c_int {
    array_entry("glpx_transport_matrix", || {
        let run = Run::start(options)?;
        // SAFETY: by the contract.
        let cost = unsafe { arrays::matrix(rows, cols, cost) }?;
        let (rows, columns) = (cost.rows(), cost.columns());
        let warm = |len: usize| if run.is_warm() { len } else { 0 };
        // SAFETY: by the contract. The inputs are last used before an output is stored.
        let (supply, demand, amounts, duals, (sol, x, pi)) = unsafe {
            (
                arrays::or_all(0.0, "supply", supply, rows)?,
                arrays::or_all(0.0, "demand", demand, columns)?,
                arrays::optional("x", x, warm(rows * columns))?.unwrap_or_default(),
                arrays::optional("pi", pi, warm(rows + columns))?.unwrap_or_default(),
                (
                    Out::new(sol),
                    OutArray::new(x, rows * columns),
                    OutArray::new(pi, rows + columns),
                ),
            )
        };
        let problem = Transport::new(&supply, &demand, cost);
        let shipments = problem.0.shipments_among(amounts, |at| (at / columns, at % columns))?;
        // GLPK has no such routine, so there is no choice among ties to reproduce.
        let choice = Choice::with_engine(Engine::Fast);
        let best = run.solve(choice, |options| problem.solve_from(&shipments, duals, options))?;
        sol.set(best.cost);
        x.fill(|_| 0.0);
        best.shipments
            .iter()
            .for_each(|&(row, column, amount)| x.set(row * columns + column, amount));
        pi.fill(|at| best.duals[at]);
        Ok(())
    })
}
