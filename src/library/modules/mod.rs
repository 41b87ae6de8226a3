//! Modules: the standard ones, Sage's import paths, and the user's own files.

mod bisect;
mod collections;
mod deque;
mod functools;
mod hashlib;
mod heapq;
mod itertools;
mod math;
mod memo;
mod module;
mod operator;
mod os;
mod processes;
mod random;
mod re;
mod sys;
mod time;
mod twister;

use std::path::PathBuf;
use std::rc::Rc;

pub use module::Module;

use super::Exports;
use super::language::programs::{find_file, run_main_file};
use super::scripts::SCRIPTS;
use crate::runtime::{Dict, Result, Value, error};

/// The modules written in Rust. Under `sage`, every path also has all the predefined names.
pub(super) static MODULES: &[(&str, &Exports)] = &[
    ("_hashlib", &hashlib::EXPORTS),
    ("_random", &random::EXPORTS),
    ("_sre", &re::EXPORTS),
    ("brial", &super::boolean::EXPORTS),
    ("bisect", &bisect::EXPORTS),
    ("collections", &collections::EXPORTS),
    ("functools", &functools::EXPORTS),
    ("heapq", &heapq::EXPORTS),
    ("itertools", &itertools::EXPORTS),
    ("operator", &operator::EXPORTS),
    ("io", &super::files::IO_MODULE),
    ("math", &math::EXPORTS),
    ("os", &os::EXPORTS),
    ("sage.arith.misc", &super::numbers::primes::MODULE),
    ("sage.combinat.walks", &super::combinatorics::MODULE),
    ("sage.sat.boolean_polynomials", &super::solving::SAT_MODULE),
    ("sys", &sys::EXPORTS),
    ("time", &time::EXPORTS),
    // Each module has a line.
];

thread_local! {
    static IMPORTED: Rc<Dict> = Rc::default();
}

/// Gives the globals of the new session's main module.
pub fn start_session(arguments: Vec<String>) -> Rc<Dict> {
    sys::set_arguments(arguments);
    let main = Module::new("__main__", None);
    let globals = main.attributes.clone();
    IMPORTED.with(|imported| imported.set_str("__main__", main.into()));
    globals
}

/// Of all the library's modules.
fn paths<'a>() -> impl Iterator<Item = &'a str> {
    MODULES.iter().map(|entry| entry.0).chain(SCRIPTS.iter().map(|script| script.path))
}

pub fn import(path: &str) -> Result<Value> {
    try_import(path)?.ok_or_else(|| error!(ModuleNotFoundError, "No module named '{path}'").suggesting(path, paths()))
}

fn try_import(path: &str) -> Result<Option<Value>> {
    let imported = IMPORTED.with(Rc::clone);
    if let Some(module) = imported.get_str(path) {
        return Ok(Some(module));
    }
    let exports = MODULES.iter().find(|entry| entry.0 == path).map(|entry| entry.1);
    let module = Module::new(path, exports);
    let script = SCRIPTS.iter().find(|script| script.path == path);
    let is_ours = exports.is_some() || script.is_some() || module.is_sage();
    let file = if is_ours { None } else { local_file(path) };
    let is_package = || paths().any(|known| known.strip_prefix(path).is_some_and(|rest| rest.starts_with('.')));
    if !is_ours && file.is_none() && !is_package() {
        return Ok(None);
    }
    let (globals, module) = (module.attributes.clone(), Value::from(module));
    // It is listed before it runs, so that files may import each other.
    imported.set_str(path, module.clone());
    let outcome = match (script, file) {
        (Some(script), _) => script.run(globals),
        (None, Some(file)) => run_main_file(&file, globals),
        (None, None) => Ok(()),
    };
    outcome.inspect_err(|_| drop(imported.remove(&path.into())))?;
    Ok(Some(module))
}

fn local_file(path: &str) -> Option<PathBuf> {
    let stem = path.trim_start_matches('.').replace('.', "/");
    [".py", ".sbx", ".sage", "/__init__.py"].iter().find_map(|ending| find_file(format!("{stem}{ending}").as_ref()))
}
