//! Assignment from a matrix, as C calls it.

use crate::harness::*;

#[test]
fn the_matrix_routine_keeps_its_contract_in_every_engine() {
    let scratch = Scratch::new();
    let program = scratch.program("assignment_matrix.c", Link::Shared);
    for engine in ["auto", "classic", "fast"] {
        output(scratch.command(&program).env("GLPK_GRAPH_ENGINE", engine));
    }
}
