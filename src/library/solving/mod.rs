//! Solving systems of Boolean polynomials, as scripts see it.

mod counting;
pub mod groebner;
mod hardness;
mod limits;
mod report;
mod solutions;
mod solvers;
mod stream;
mod systems;

pub use solvers::SOLVER_NAMES;
pub use systems::{IDEAL_METHODS, SEQUENCE_METHODS};

use super::Exports;

pub static EXPORTS: Exports =
    Exports { functions: &[systems::GLOBALS, counting::GLOBALS, report::GLOBALS], types: &[] };
/// The module `_effort`, on which `hardness` is built.
pub static EFFORT_MODULE: Exports = Exports { functions: &[hardness::FUNCTIONS], types: &[] };
/// The module `sage.sat.boolean_polynomials`.
pub static SAT_MODULE: Exports = Exports { functions: &[systems::SAT_FUNCTIONS], types: &[] };
