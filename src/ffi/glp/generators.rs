//! The network generators. Each fills the graph, or prints the network if that is NULL.

use super::foreign::return_if_foreign;
use crate::base::memory::OutOfMemory;
use crate::ffi::boundary::{entry, io_entry};
use crate::ffi::env::terminal::Terminal;
use crate::ffi::failure::{Failure, Fatal, Shortage};
use crate::ffi::host::Caller;
use crate::ffi::marshal::arguments::Out;
use crate::ffi::marshal::batch::ArcBatch;
use crate::ffi::marshal::field::{ArcFields, Field, VertexField};
use crate::ffi::marshal::gather::scatter_vertices;
use crate::ffi::storage::{GraphHandle, Name};
use crate::ffi::types::glp_graph;
use crate::format::ArcValues;
use crate::generate::instance::{self, Instance};
use crate::generate::{Network, Refusal};
use std::ffi::c_int;

/// The numbers of vertices and of arcs.
type Size = (usize, usize);

struct Generator<const N: usize> {
    graph_name: &'static str,
    least_size: fn(&[i32; N]) -> Result<Size, Refusal>,
    generate: fn(&[i32; N]) -> Result<Instance, Refusal>,
}

fn check_not_null(parm: *const c_int) -> Result<(), Fatal> {
    if parm.is_null() { Err(Fatal::new("parm = NULL; invalid parameter")) } else { Ok(()) }
}

impl<const N: usize> Generator<N> {
    /// Gives the number of vertices, if a graph was filled.
    ///
    /// # Safety
    /// `graph` is NULL or a live graph; `parm` has places 1 to `N`.
    unsafe fn run(
        self,
        graph: *mut glp_graph,
        [v_rhs, a_cap, a_cost]: [c_int; 3],
        parm: *const c_int,
    ) -> Result<Option<usize>, Failure> {
        let mut target = None;
        if !graph.is_null() {
            // SAFETY: by the contract.
            let graph = unsafe { GraphHandle::new(graph) }?;
            target = Some((
                graph,
                Field::new(graph, "v_rhs", v_rhs)?,
                ArcFields::of_mincost(graph, -1, a_cap, a_cost)?,
            ));
        }
        check_not_null(parm)?;
        // SAFETY: by the contract.
        let parameters = unsafe { parm.wrapping_add(1).cast::<[c_int; N]>().read() };
        let failure = |refusal| match refusal {
            Refusal::Parameters { code, reason } => Failure::Code { code, reason: reason.into() },
            Refusal::OutOfMemory => OutOfMemory.into(),
        };
        let Some((graph, supply, fields)) = target else {
            let instance = (self.generate)(&parameters).map_err(failure)?;
            let terminal = Terminal::of(Caller::present());
            instance.print(&mut |line| terminal.say(&[line.as_bytes()]));
            return Ok(None);
        };
        // The instance is smaller than its graph, so this bounds the working memory too.
        let (vertices, arcs) = (self.least_size)(&parameters).map_err(failure)?;
        graph.admit_instead(vertices, arcs)?;
        let instance = (self.generate)(&parameters).map_err(failure)?;
        self.fill(graph, supply, fields, &instance.network).inspect_err(|_| graph.clear())?;
        Ok(Some(graph.vertex_count()))
    }

    fn fill(
        &self,
        graph: GraphHandle,
        supply: VertexField<f64>,
        fields: ArcFields,
        network: &Network,
    ) -> Result<(), Shortage> {
        graph.clear();
        graph.set_name(Name::check(Some(self.graph_name.as_bytes())).ok().flatten())?;
        graph.add_vertices(network.graph.vertex_count())?;
        scatter_vertices(graph, supply, |vertex| network.supply[vertex]);
        graph.expect_arcs(network.graph.arc_count());
        let mut arcs = ArcBatch::new(graph, fields);
        for (place, (tail, head)) in network.graph.arcs().enumerate() {
            let (capacity, cost) = (
                network.capacity[place] as f64,
                network.cost.get(place).map_or(0.0, |&cost| cost as f64),
            );
            arcs.add(tail, head, ArcValues { lower: 0.0, capacity, cost })?;
        }
        arcs.flush()
    }
}

/// Generates a NETGEN min-cost flow problem, or prints it if `graph` is NULL. Returns 0, or
/// a positive code for parameters that are refused.
///
/// # Safety
/// `graph` is NULL or a live graph; `parm` has places 1 to 15.
#[unsafe(export_name = "glpk_graph_netgen")]
pub unsafe extern "C-unwind" fn glp_netgen(
    graph: *mut glp_graph,
    v_rhs: c_int,
    a_cap: c_int,
    a_cost: c_int,
    parm: *const c_int,
) -> c_int {
    return_if_foreign!(graph, glp_netgen(graph, v_rhs, a_cap, a_cost, parm));
    let generator = Generator {
        graph_name: "NETGEN",
        least_size: instance::netgen_size,
        generate: instance::netgen,
    };
    io_entry("glp_netgen", || {
        // SAFETY: by the contract.
        unsafe { generator.run(graph, [v_rhs, a_cap, a_cost], parm) }.map(|_| 0)
    })
}

/// Stores the NETGEN parameters of Klingman's standard problem `nprob`, 101 to 150.
///
/// # Safety
/// `parm` has places 1 to 15.
#[unsafe(export_name = "glpk_graph_netgen_prob")]
pub unsafe extern "C-unwind" fn glp_netgen_prob(nprob: c_int, parm: *mut c_int) {
    entry("glp_netgen_prob", || {
        let parameters = instance::klingman_parameters(nprob).ok_or_else(|| {
            Fatal::new(format!("nprob = {nprob}; invalid problem instance number"))
        })?;
        check_not_null(parm)?;
        // SAFETY: by the contract.
        unsafe { parm.wrapping_add(1).cast::<[c_int; 15]>().write(parameters) };
        Ok(())
    })
}

/// Generates a GRIDGEN min-cost flow problem, or prints it if `graph` is NULL. Returns 0, or
/// a positive code for parameters that are refused.
///
/// # Safety
/// `graph` is NULL or a live graph; `parm` has places 1 to 14.
#[unsafe(export_name = "glpk_graph_gridgen")]
pub unsafe extern "C-unwind" fn glp_gridgen(
    graph: *mut glp_graph,
    v_rhs: c_int,
    a_cap: c_int,
    a_cost: c_int,
    parm: *const c_int,
) -> c_int {
    return_if_foreign!(graph, glp_gridgen(graph, v_rhs, a_cap, a_cost, parm));
    let generator = Generator {
        graph_name: "GRIDGEN",
        least_size: instance::gridgen_size,
        generate: instance::gridgen,
    };
    io_entry("glp_gridgen", || {
        // SAFETY: by the contract.
        unsafe { generator.run(graph, [v_rhs, a_cap, a_cost], parm) }.map(|_| 0)
    })
}

/// Generates an RMFGEN maximum flow problem with its source and sink, or prints it if
/// `graph` is NULL. Returns 0, or a positive code for parameters that are refused.
///
/// # Safety
/// `graph` is NULL or a live graph; `s` and `t` are NULL or valid to write; `parm` has places 1 to 5.
#[unsafe(export_name = "glpk_graph_rmfgen")]
pub unsafe extern "C-unwind" fn glp_rmfgen(
    graph: *mut glp_graph,
    s: *mut c_int,
    t: *mut c_int,
    a_cap: c_int,
    parm: *const c_int,
) -> c_int {
    return_if_foreign!(graph, glp_rmfgen(graph, s, t, a_cap, parm));
    let generator = Generator {
        graph_name: "RMFGEN",
        least_size: instance::rmfgen_size,
        generate: instance::rmfgen,
    };
    io_entry("glp_rmfgen", || {
        // SAFETY: by the contract.
        let (vertex_count, source, sink) =
            unsafe { (generator.run(graph, [-1, a_cap, -1], parm)?, Out::new(s), Out::new(t)) };
        if let Some(vertex_count) = vertex_count {
            source.set(1);
            sink.set(vertex_count as c_int);
        }
        Ok(0)
    })
}
