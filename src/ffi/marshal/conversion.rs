//! Turns a graph into a linear program: our own model, or a real GLPK's problem object.

use super::field::{ArcFields, VertexField};
use crate::base::memory::OutOfMemory;
use crate::ffi::host::Glpk;
use crate::ffi::storage::GraphHandle;
use crate::ffi::text::StackText;
use crate::ffi::types::{GLP_DB, GLP_FR, GLP_FX, GLP_LO, GLP_MAX, GLP_MIN, GLP_UP, glp_prob};
use crate::format::lp::model::{
    BoundKind, Bounds, Column, Direction, Formulation, LpBuilder, Model, Shape,
};
use std::ffi::c_int;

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
    pub fn to_model(self) -> Result<Model, OutOfMemory> {
        let mut model = Model::default();
        self.build(&mut model).map(|()| model)
    }

    /// Call this outside the boundary: the host raises fatal errors of its own.
    ///
    /// # Safety
    /// `problem` is a live object of `host`'s, and no other thread uses it.
    pub unsafe fn store_in(self, host: &Glpk, problem: *mut glp_prob) {
        let mut builder = HostBuilder {
            host,
            problem,
            named_columns: false,
            rows: 0,
            columns: 0,
            set_mat_col: host.glp_set_mat_col(),
            set_col_bnds: host.glp_set_col_bnds(),
            set_obj_coef: host.glp_set_obj_coef(),
        };
        let outcome = self.build(&mut builder);
        debug_assert!(outcome.is_ok(), "this builder reports no failure");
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
            .zip(graph.vertex_names())
            .map(|(vertex, name)| (name.filter(|_| names), supply.get_or(vertex, 0.0)));
        formulation.build(shape, vertices, arc.listed(graph), builder)
    }
}

/// Fills a host's problem object by its public routines.
struct HostBuilder<'a> {
    host: &'a Glpk,
    problem: *mut glp_prob,
    named_columns: bool,
    rows: c_int,
    columns: c_int,
    // Every column needs these three, so they are looked up once.
    set_mat_col: unsafe extern "C-unwind" fn(*mut glp_prob, c_int, c_int, *const c_int, *const f64),
    set_col_bnds: unsafe extern "C-unwind" fn(*mut glp_prob, c_int, c_int, f64, f64),
    set_obj_coef: unsafe extern "C-unwind" fn(*mut glp_prob, c_int, f64),
}

type NameText = StackText<256>;

fn code_of(kind: BoundKind) -> c_int {
    match kind {
        BoundKind::Free => GLP_FR,
        BoundKind::Lower => GLP_LO,
        BoundKind::Upper => GLP_UP,
        BoundKind::Double => GLP_DB,
        BoundKind::Fixed => GLP_FX,
    }
}

impl LpBuilder for HostBuilder<'_> {
    fn begin(&mut self, shape: Shape<'_>) -> Result<(), OutOfMemory> {
        let HostBuilder { host, problem, .. } = *self;
        self.named_columns = shape.named_columns;
        // SAFETY: the problem is the host's, and the host checks the other arguments.
        unsafe {
            host.glp_erase_prob()(problem);
            if let Some(name) = shape.name {
                host.glp_set_prob_name()(problem, NameText::from_bytes(name).as_ptr());
            }
            host.glp_set_obj_dir()(
                problem,
                if shape.direction == Direction::Minimize { GLP_MIN } else { GLP_MAX },
            );
            if shape.rows > 0 {
                host.glp_add_rows()(problem, shape.rows as c_int);
            }
            if shape.columns > 0 {
                host.glp_add_cols()(problem, shape.columns as c_int);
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
                host.glp_set_row_name()(problem, row, NameText::from_bytes(name).as_ptr());
            }
            host.glp_set_row_bnds()(problem, row, code_of(bounds.kind), bounds.lower, bounds.upper);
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
                host.glp_set_col_name()(problem, column, name.as_ptr());
            }
            if tail != head {
                (self.set_mat_col)(
                    problem,
                    column,
                    2,
                    [0, tail, head].as_ptr(),
                    [0.0, 1.0, head_entry].as_ptr(),
                );
            }
            (self.set_col_bnds)(problem, column, code_of(bounds.kind), bounds.lower, bounds.upper);
            (self.set_obj_coef)(problem, column, cost);
        }
    }
}
