//! A `glp_prob` is either our own small model or a real GLPK's problem object.

use crate::ffi::env::ledger::Charge;
use crate::ffi::env::{registry, sharing};
use crate::ffi::failure::{Fatal, Shortage};
use crate::ffi::host::Glpk;
use crate::ffi::types::glp_prob;
use crate::format::lp::model::Model;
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

    pub fn replace(&mut self, model: Model) -> Result<(), Shortage> {
        self.model = self.charge.replace_by_block(model.heap_bytes(), || Ok(model))?;
        Ok(())
    }
}

#[derive(Clone, Copy)]
pub(in crate::ffi) enum ProblemObject {
    Own(NonNull<OwnProblem>),
    Hosted(Glpk),
}

impl ProblemObject {
    /// One that was made before a host came is still ours.
    pub fn identify(problem: *mut glp_prob) -> Result<Self, Fatal> {
        let hosted = || (!problem.is_null()).then(|| sharing::maker_of_problem(problem.addr()))?;
        let own = registry::find(problem.addr()).map(ProblemObject::Own);
        own.or_else(|| hosted().map(ProblemObject::Hosted)).ok_or_else(|| {
            Fatal::new(format!(
                "P = {problem:p}; invalid problem object: it is neither ours nor a shared GLPK library's"
            ))
        })
    }
}
