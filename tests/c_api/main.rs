//! Builds C programs against the library that `make` leaves in `build/`, and runs them.

mod harness;

mod assignment_matrix;
mod beside_glpk;
mod packaging;
mod process;
mod programs;
mod reference;
mod release;
mod values;
