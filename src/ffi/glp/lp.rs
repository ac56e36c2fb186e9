//! The LP problem object and the three converters.

use super::foreign::return_if_foreign;
use crate::api::Goal;
use crate::ffi::boundary::{entry, entry_with_code, io_entry, quick_entry};
use crate::ffi::env::choices::Dialect;
use crate::ffi::env::registry;
use crate::ffi::env::sharing::{self, Host, Tie};
use crate::ffi::env::terminal::{self, Terminal};
use crate::ffi::failure::Fatal;
use crate::ffi::host::{Caller, Glpk, Routine, makers};
use crate::ffi::io::stream::FileName;
use crate::ffi::io::transfer;
use crate::ffi::marshal::arguments::{check_bipartite, distinct_terminals, goal, names_flag};
use crate::ffi::marshal::conversion::Conversion;
use crate::ffi::marshal::field::{ArcFields, Field};
use crate::ffi::storage::GraphHandle;
use crate::ffi::storage::problem::{OwnProblem, ProblemObject};
use crate::ffi::system::files::Stream;
use crate::ffi::text::StackText;
use crate::ffi::types::{glp_cpxcp, glp_graph, glp_prob};
use crate::format;
use crate::format::lp::model::{Direction, Formulation};
use std::ffi::{c_char, c_int};
use std::io::Write;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// The caller did not choose `host` by linking, and another release would misread its problem
/// objects. The warning is not repeated.
fn warn_of_other_releases(host: &Glpk) {
    static WARNED_OF: AtomicUsize = AtomicUsize::new(0);
    let other = makers::loaded().into_iter().find(|other| other.version() != host.version());
    let is_news = |other: &Glpk| {
        let version = other.version().as_ptr().addr();
        WARNED_OF.swap(version, Ordering::Relaxed) != version
    };
    if let Some(other) = other.filter(is_news) {
        let [ours, other] = [host, &other].map(|glpk| glpk.version().to_str().unwrap_or("?"));
        let warning = StackText::<256>::format(format_args!(
            "Warning: libglpk-graph makes problem objects with GLPK {ours}; \
             they must not go to GLPK {other}, which is loaded too\n"
        ));
        Terminal::of(Caller::present()).write(warning.as_c_str());
    }
}

/// The caller hid behind a tail call, so the problem object may come from another module's GLPK,
/// which that module may free. The warning is given once. It goes to standard error, because the
/// terminal may be that other module's too.
fn warn_of_unknown_maker() {
    static HAS_WARNED: AtomicBool = AtomicBool::new(false);
    if makers::loaded().len() > 1 && !HAS_WARNED.swap(true, Ordering::Relaxed) {
        let _ = Stream::standard(libc::STDERR_FILENO).write_all(
            b"Warning: libglpk-graph cannot tell which of several GLPKs a tail call of \
              glp_create_prob is meant for; compile its callers with -fno-optimize-sibling-calls\n",
        );
    }
}

fn identify(problem: *mut glp_prob, routine: &'static str) -> ProblemObject {
    quick_entry(routine, || ProblemObject::identify(problem))
}

/// # Safety
/// `problem` is what `glp_create_prob` returned, and no other thread uses it.
unsafe fn store(conversion: Conversion, problem: *mut glp_prob, routine: &'static str) {
    // SAFETY: by the contract.
    unsafe {
        match identify(problem, routine) {
            ProblemObject::Own(mut own) => {
                entry(routine, || Ok(own.as_mut().replace(conversion.to_model()?)?));
            }
            ProblemObject::Hosted(host) => conversion.store_in(&host, problem),
        }
    }
}

/// Creates an empty linear program: a real GLPK's if one is in the process.
#[unsafe(export_name = "glpk_graph_create_prob")]
pub extern "C-unwind" fn glp_create_prob() -> *mut glp_prob {
    let caller = Caller::of(Routine::CreateProb);
    let Some(Host { glpk, tie }) = sharing::host_for_new_problem(caller) else {
        return quick_entry("glp_create_prob", OwnProblem::create);
    };
    if tie != Tie::Linked {
        if caller == Caller::Unknown {
            warn_of_unknown_maker();
        }
        warn_of_other_releases(&glpk);
    }
    // SAFETY: it has no preconditions.
    let problem = unsafe { glpk.glp_create_prob()() };
    makers::note(problem.addr(), &glpk);
    problem
}

/// Makes a linear program empty.
///
/// # Safety
/// `problem` is live.
#[unsafe(export_name = "glpk_graph_erase_prob")]
pub unsafe extern "C-unwind" fn glp_erase_prob(problem: *mut glp_prob) {
    match identify(problem, "glp_erase_prob") {
        // SAFETY: by the contract.
        ProblemObject::Own(mut own) => unsafe { own.as_mut() }.erase(),
        // SAFETY: by the contract.
        ProblemObject::Hosted(host) => unsafe { host.glp_erase_prob()(problem) },
    }
}

/// Frees a linear program.
///
/// # Safety
/// `problem` is live, and is not used afterwards.
#[unsafe(export_name = "glpk_graph_delete_prob")]
pub unsafe extern "C-unwind" fn glp_delete_prob(problem: *mut glp_prob) {
    match identify(problem, "glp_delete_prob") {
        ProblemObject::Own(_) => _ = registry::release::<OwnProblem>(problem.addr()),
        ProblemObject::Hosted(host) => {
            // SAFETY: by the contract.
            let delete = || unsafe { host.glp_delete_prob()(problem) };
            makers::while_deleting(problem.addr(), &host, delete);
        }
    }
}

/// Writes a linear program in the CPLEX LP format. Returns 0, or 1 on failure.
///
/// # Safety
/// `problem` is live; `parm` may be NULL; `fname` is a string.
#[unsafe(export_name = "glpk_graph_write_lp")]
pub unsafe extern "C-unwind" fn glp_write_lp(
    problem: *mut glp_prob,
    parm: *const glp_cpxcp,
    fname: *const c_char,
) -> c_int {
    let own = match identify(problem, "glp_write_lp") {
        ProblemObject::Own(own) => own,
        ProblemObject::Hosted(host) => {
            let ours = glp_write_lp as unsafe extern "C-unwind" fn(_, _, _) -> _;
            // SAFETY: by the contract.
            return match unsafe { host.counterpart(c"glp_write_lp", ours) } {
                // SAFETY: by the contract.
                Some(theirs) => unsafe { theirs(problem, parm, fname) },
                None => entry("glp_write_lp", || Err(Fatal::new("the GLPK that made P lacks it"))),
            };
        }
    };
    io_entry("glp_write_lp", || {
        // SAFETY: by the contract.
        let (model, name) = unsafe { (&own.as_ref().model, FileName::new(fname)?) };
        let fixed_prefix = Dialect::current()?.fixed_column_prefix();
        transfer::write("problem data", "...", &name, |out| {
            if model.is_empty() {
                terminal::say(&[b"Warning: problem has no rows/columns\n"]);
            }
            format::lp::write::write(model, fixed_prefix, out)
        })
    })
}

/// Replaces `problem` by a min-cost flow problem: row i is vertex i, and the columns are the
/// arcs of vertex 1's out list, then vertex 2's, and so on. `names` is GLP_ON or GLP_OFF.
///
/// # Safety
/// `problem` and `graph` are live.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_mincost_lp(
    problem: *mut glp_prob,
    graph: *mut glp_graph,
    names: c_int,
    v_rhs: c_int,
    a_low: c_int,
    a_cap: c_int,
    a_cost: c_int,
) {
    return_if_foreign!(graph, glp_mincost_lp(problem, graph, names, v_rhs, a_low, a_cap, a_cost));
    const ROUTINE: &str = "glp_mincost_lp";
    let conversion = entry(ROUTINE, || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let (names, supply) = (names_flag(names)?, Field::new(graph, "v_rhs", v_rhs)?);
        let arc = ArcFields::of_mincost(graph, a_low, a_cap, a_cost)?;
        Ok(Conversion { formulation: Formulation::MinCost, graph, names, supply, arc })
    });
    // SAFETY: by the contract.
    unsafe { store(conversion, problem, ROUTINE) }
}

/// Replaces `problem` by a maximum flow problem, laid out as by glp_mincost_lp.
///
/// # Safety
/// `problem` and `graph` are live.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_maxflow_lp(
    problem: *mut glp_prob,
    graph: *mut glp_graph,
    names: c_int,
    s: c_int,
    t: c_int,
    a_cap: c_int,
) {
    return_if_foreign!(graph, glp_maxflow_lp(problem, graph, names, s, t, a_cap));
    const ROUTINE: &str = "glp_maxflow_lp";
    let conversion = entry(ROUTINE, || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let names = names_flag(names)?;
        let (source, sink) = distinct_terminals(graph, s, t, " ")?;
        let (formulation, arc) =
            (Formulation::MaxFlow { source, sink }, ArcFields::of_maxflow(graph, a_cap)?);
        Ok(Conversion { formulation, graph, names, supply: Field::ABSENT, arc })
    });
    // SAFETY: by the contract.
    unsafe { store(conversion, problem, ROUTINE) }
}

/// Replaces `problem` by an assignment problem, laid out as by glp_mincost_lp. Returns
/// glp_check_asnprob's code, and changes nothing unless that is 0.
///
/// # Safety
/// `problem` and `graph` are live.
#[unsafe(no_mangle)]
pub unsafe extern "C-unwind" fn glp_asnprob_lp(
    problem: *mut glp_prob,
    form: c_int,
    graph: *mut glp_graph,
    names: c_int,
    v_set: c_int,
    a_cost: c_int,
) -> c_int {
    return_if_foreign!(graph, glp_asnprob_lp(problem, form, graph, names, v_set, a_cost));
    const ROUTINE: &str = "glp_asnprob_lp";
    let (conversion, set) = entry(ROUTINE, || {
        // SAFETY: by the contract.
        let graph = unsafe { GraphHandle::new(graph) }?;
        let (goal, names) = (goal(form)?, names_flag(names)?);
        let (set, arc) =
            (Field::new(graph, "v_set", v_set)?, ArcFields::of_assignment(graph, a_cost)?);
        let direction =
            if goal == Goal::Minimize { Direction::Minimize } else { Direction::Maximize };
        let formulation =
            Formulation::Assignment { direction, perfect: goal != Goal::MaximizeAnySize };
        Ok((Conversion { formulation, graph, names, supply: Field::ABSENT, arc }, set))
    });
    let code = entry_with_code(ROUTINE, || {
        check_bipartite(conversion.graph, set, |code| code).map(|()| 0)
    });
    if code == 0 {
        // SAFETY: by the contract.
        unsafe { store(conversion, problem, ROUTINE) };
    }
    code
}
