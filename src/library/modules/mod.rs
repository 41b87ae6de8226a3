//! Modules: the standard ones, Sage's import paths, and the user's own files.

pub mod absent;
mod binascii;
mod bisect;
pub mod catalogue;
mod collections;
pub mod deque;
mod functools;
mod hashlib;
mod heapq;
pub mod importing;
mod itertools;
mod json;
mod math;
mod memo;
mod memory;
mod module;
mod operator;
mod os;
mod packing;
mod parallel;
mod processes;
mod random;
mod re;
mod signal;
mod sys;
mod time;
mod twister;

use std::rc::Rc;

pub use importing::import;
pub use module::Module;
pub use signal::run_exit_functions;
pub use sys::set_main_folder;

use super::Exports;
use super::scripts::SCRIPTS;
use crate::runtime::{Dict, Value};

/// The modules written in Rust. Under `sage`, every path also has all the predefined names.
pub(super) static MODULES: &[(&str, &Exports)] = &[
    ("_branching", &super::programs::MODULE),
    ("_collections", &collections::EXPORTS),
    ("_display", &super::display::MODULE),
    ("_exchange", &super::exchange::MODULE),
    ("_fields", &super::fields::MODULE),
    ("_forking", &parallel::EXPORTS),
    ("_hashlib", &hashlib::EXPORTS),
    ("_interactive", &super::interactive::MODULE),
    ("_json", &json::EXPORTS),
    ("_multivariate", &super::multivariate::MODULE),
    ("_random", &random::EXPORTS),
    ("_saving", &super::saving::MODULE),
    ("_sbox_catalogue", &super::sboxes::catalogue::MODULE),
    ("_report", &super::report::MODULE),
    ("_systems", &super::boolean::SYSTEMS_MODULE),
    ("_sre", &re::EXPORTS),
    ("_weakref", &memory::WEAKREF),
    ("brial", &super::boolean::EXPORTS),
    ("binascii", &binascii::EXPORTS),
    ("bisect", &bisect::EXPORTS),
    ("collections", &collections::EXPORTS),
    ("functools", &functools::EXPORTS),
    ("gc", &memory::GC),
    ("heapq", &heapq::EXPORTS),
    ("itertools", &itertools::EXPORTS),
    ("operator", &operator::EXPORTS),
    ("io", &super::files::IO_MODULE),
    ("importlib", &importing::EXPORTS),
    ("math", &math::EXPORTS),
    ("os", &os::EXPORTS),
    ("sage.arith.misc", &super::numbers::primes::MODULE),
    ("sage.combinat.walks", &super::combinatorics::MODULE),
    ("sage.rings.polynomial.pbori.PyPolyBoRi", &super::boolean::POLYBORI_MODULE),
    ("sage.matrix.berlekamp_massey", &super::rings::RECURRENCE_MODULE),
    ("_effort", &super::solving::EFFORT_MODULE),
    ("sage.sat.boolean_polynomials", &super::solving::SAT_MODULE),
    ("signal", &signal::EXPORTS),
    ("struct", &packing::EXPORTS),
    ("sys", &sys::EXPORTS),
    ("time", &time::EXPORTS),
    ("_spans", &super::vectors::MODULE),
    ("sage.matrix.matrix0", &super::matrices::CLASS_MODULE),
    ("sage.structure.element", &super::matrices::CLASS_MODULE),
    // Each module has a line.
];

/// The public modules that have no script to hold a docstring.
static DESCRIPTIONS: &[(&str, &str)] = &[
    ("gc", "The collector of values that only refer to each other."),
    ("importlib", "Importing a module by its name, and running it again."),
    ("math", "The functions and constants of floats, and a few of integers."),
    ("sage.combinat.walks", "The iterators behind combinations, permutations and partitions."),
    ("sage.matrix.berlekamp_massey", "The shortest linear recurrence of a sequence."),
    ("sage.matrix.matrix0", "The class of matrices, for `isinstance`."),
    ("sage.structure.element", "The class of matrices, for `isinstance`."),
    ("sage.rings.polynomial.pbori.PyPolyBoRi", "PolyBoRi's constructors and functions."),
];

/// What a module of the library is for.
pub fn description(path: &str) -> Option<&'static str> {
    let docstring = SCRIPTS.iter().find(|script| script.path == path).and_then(|script| script.docstring());
    docstring.or_else(|| Some(DESCRIPTIONS.iter().find(|entry| entry.0 == path)?.1))
}

thread_local! {
    static IMPORTED: Rc<Dict> = Rc::default();
}

/// Gives the globals of the new session's main module.
pub fn start_session(arguments: Vec<String>) -> Rc<Dict> {
    sys::set_arguments(arguments);
    crate::control::signals::handle_with(signal::call_handler);
    let main = Module::new("__main__", None);
    let globals = main.attributes.clone();
    IMPORTED.with(|imported| imported.set_str("__main__", main.into()));
    globals
}

/// A module that a script has imported.
pub fn already_imported(path: &str) -> Option<Value> {
    IMPORTED.with(|imported| imported.get_str(path))
}

/// Of all the library's modules.
pub fn paths<'a>() -> impl Iterator<Item = &'a str> {
    MODULES.iter().map(|entry| entry.0).chain(SCRIPTS.iter().map(|script| script.path))
}
