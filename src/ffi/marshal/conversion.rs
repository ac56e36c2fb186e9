//! A `glp_prob` is either our own small model or a host's problem object.

use super::field::{ArcFields, VertexField};
use crate::ffi::boundary::entry;
use crate::ffi::env::ledger::Charge;
use crate::ffi::env::registry;
use crate::ffi::failure::Fatal;
use crate::ffi::host::{self, Host};
use crate::ffi::storage::GraphHandle;
use crate::ffi::text::StackText;
use crate::ffi::types::{GLP_DB, GLP_FX, GLP_LO, GLP_MAX, GLP_MIN, GLP_UP, glp_prob};
use crate::lp::{BoundKind, Bounds, Column, Direction, Formulation, LpBuilder, Model, Shape};
use crate::memory::OutOfMemory;
use std::ffi::c_int;
use std::ptr::NonNull;

pub(in crate::ffi) struct OwnProblem {
    pub model: Model,
    charge: Charge,
}

impl OwnProblem {
    pub fn create() -> Result<*mut glp_prob, Fatal> {
        Ok(registry::register(OwnProblem { model: Model::default(), charge: Charge::new() })?
            .as_ptr()
            .cast())
    }

    pub fn erase(&mut self) {
        self.model = Model::default();
        self.charge.clear();
    }
}

#[derive(Clone, Copy)]
pub(in crate::ffi) enum ProblemObject {
    Own(NonNull<OwnProblem>),
    Hosted(&'static Host, *mut glp_prob),
}

impl ProblemObject {
    /// One that was made before a host came is still ours.
    pub fn identify(problem: *mut glp_prob) -> Result<Self, Fatal> {
        match (registry::find(problem.addr()), host::find()) {
            (Some(own), _) => Ok(ProblemObject::Own(own)),
            (None, Some(host)) if !problem.is_null() => Ok(ProblemObject::Hosted(host, problem)),
            _ => Err(Fatal::new(format!(
                "P = {problem:p}; invalid problem object: it is neither ours nor a shared GLPK library's"
            ))),
        }
    }
}

/// A checked call of one of the converters.
#[derive(Clone, Copy)]
pub(in crate::ffi) struct Conversion {
    pub formulation: Formulation,
    pub graph: GraphHandle,
    pub names: bool,
    pub supply: VertexField<f64>,
    pub arc: ArcFields,
}

impl Conversion {
    /// Call this outside the boundary: a host may raise a fatal error of its own.
    ///
    /// # Safety
    /// `problem` is what `glp_create_prob` returned, and no other thread uses it.
    pub unsafe fn store_in(self, problem: *mut glp_prob, routine: &'static str) {
        match entry(routine, || ProblemObject::identify(problem)) {
            ProblemObject::Own(mut own) => entry(routine, || {
                let mut model = Model::default();
                self.build(&mut model)?;
                // SAFETY: by the contract.
                let own = unsafe { own.as_mut() };
                own.model = own.charge.replace_by_block(model.heap_bytes(), || Ok(model))?;
                Ok(())
            }),
            ProblemObject::Hosted(host, problem) => {
                // This builder reports no failure: the host raises its own.
                let _ = self.build(&mut HostBuilder {
                    host,
                    problem,
                    named_columns: false,
                    rows: 0,
                    columns: 0,
                });
            }
        }
    }

    fn build(self, builder: &mut impl LpBuilder) -> Result<(), OutOfMemory> {
        let Conversion { formulation, graph, names, supply, arc } = self;
        let shape = Shape {
            name: graph.name().filter(|_| names),
            named_columns: names,
            direction: formulation.direction(),
            rows: graph.vertex_count(),
            columns: graph.arc_count(),
        };
        let vertices = graph
            .vertices()
            .map(|vertex| (vertex.name().filter(|_| names), supply.get_or(vertex, 0.0)));
        formulation.build(shape, vertices, arc.listed(graph), builder)
    }
}

/// Fills a host's problem object by its public routines.
struct HostBuilder {
    host: &'static Host,
    problem: *mut glp_prob,
    named_columns: bool,
    rows: c_int,
    columns: c_int,
}

type NameText = StackText<256>;

fn code_of(kind: BoundKind) -> c_int {
    match kind {
        BoundKind::Lower => GLP_LO,
        BoundKind::Upper => GLP_UP,
        BoundKind::Double => GLP_DB,
        BoundKind::Fixed => GLP_FX,
    }
}

impl LpBuilder for HostBuilder {
    fn begin(&mut self, shape: Shape<'_>) -> Result<(), OutOfMemory> {
        let HostBuilder { host, problem, .. } = *self;
        self.named_columns = shape.named_columns;
        // SAFETY: the problem is the host's, and the host checks the other arguments.
        unsafe {
            (host.glp_erase_prob)(problem);
            if let Some(name) = shape.name {
                (host.glp_set_prob_name)(problem, NameText::from_bytes(name).as_ptr());
            }
            (host.glp_set_obj_dir)(
                problem,
                if shape.direction == Direction::Minimize { GLP_MIN } else { GLP_MAX },
            );
            if shape.rows > 0 {
                (host.glp_add_rows)(problem, shape.rows as c_int);
            }
            if shape.columns > 0 {
                (host.glp_add_cols)(problem, shape.columns as c_int);
            }
        }
        Ok(())
    }

    fn add_row(&mut self, name: Option<&[u8]>, bounds: Bounds) -> Result<(), OutOfMemory> {
        self.rows += 1;
        let HostBuilder { host, problem, rows: row, .. } = *self;
        // SAFETY: the problem is the host's, and has this row.
        unsafe {
            if let Some(name) = name {
                (host.glp_set_row_name)(problem, row, NameText::from_bytes(name).as_ptr());
            }
            (host.glp_set_row_bnds)(problem, row, code_of(bounds.kind), bounds.lower, bounds.upper);
        }
        Ok(())
    }

    fn add_column(&mut self, Column { tail, head, head_entry, bounds, cost }: Column) {
        self.columns += 1;
        let HostBuilder { host, problem, columns: column, .. } = *self;
        let (tail, head) = (tail as c_int + 1, head as c_int + 1);
        // SAFETY: the problem is the host's and has this column; both arrays have places 1 and 2.
        unsafe {
            if self.named_columns {
                let name = StackText::<32>::format(format_args!("x[{tail},{head}]"));
                (host.glp_set_col_name)(problem, column, name.as_ptr());
            }
            if tail != head {
                (host.glp_set_mat_col)(
                    problem,
                    column,
                    2,
                    [0, tail, head].as_ptr(),
                    [0.0, 1.0, head_entry].as_ptr(),
                );
            }
            (host.glp_set_col_bnds)(
                problem,
                column,
                code_of(bounds.kind),
                bounds.lower,
                bounds.upper,
            );
            (host.glp_set_obj_coef)(problem, column, cost);
        }
    }
}
