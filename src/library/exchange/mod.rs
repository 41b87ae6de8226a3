//! Files for other solvers, Sage's SAT classes and `sbx solve`. They are scripts, on the module `_exchange`.

mod clauses;
mod files;
mod writing;

use super::Exports;

pub static MODULE: Exports =
    Exports { functions: &[files::FUNCTIONS, clauses::FUNCTIONS, writing::FUNCTIONS], types: &[] };
