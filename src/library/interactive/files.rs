//! Running a file, which is a script or a notebook.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::cells::run_notebook;
use crate::library::language::programs;
use crate::library::{flush_files, modules, saving};
use crate::runtime::{Dict, Result};

thread_local! {
    /// The folders of the notebooks that are running, innermost last.
    static FOLDERS: RefCell<Vec<PathBuf>> = const { RefCell::new(Vec::new()) };
}

/// Looks from the working directory, and then beside the running scripts and notebooks.
pub fn find_file(path: &Path) -> Option<PathBuf> {
    let beside = || FOLDERS.with_borrow(|folders| folders.iter().rev().map(|it| it.join(path)).find(|it| it.is_file()));
    programs::find_file(path).or_else(beside)
}

/// The folders of the running files.
pub fn running_folders() -> Vec<PathBuf> {
    [FOLDERS.with_borrow(Vec::clone), programs::running_folders()].concat()
}

/// The path as it will still be right after the script has changed the working directory.
pub fn anchored(path: &Path) -> PathBuf {
    std::path::absolute(path).unwrap_or_else(|_| path.to_owned())
}

fn is_notebook(path: &Path) -> bool {
    path.extension().is_some_and(|it| it == "ipynb")
}

pub fn run_file(path: &Path, globals: Rc<Dict>) -> Result<()> {
    if is_notebook(path) { run_cells(path, false, &globals) } else { programs::run_file(path, globals) }
}

/// Runs the session's main program, and tells it where it is.
pub fn run_main_file(path: &Path, globals: Rc<Dict>) -> Result<()> {
    let whole = anchored(path);
    // As in Python, modules are sought beside the file that a link leads to.
    let real = whole.canonicalize().unwrap_or_else(|_| whole.clone());
    modules::set_main_folder(real.parent().unwrap_or(&real))?;
    if !is_notebook(path) {
        return programs::run_main_file(&whole, globals);
    }
    globals.set_str("__file__", whole.to_string_lossy().as_ref().into());
    run_cells(path, true, &globals)
}

fn run_cells(path: &Path, is_main: bool, globals: &Rc<Dict>) -> Result<()> {
    flush_files()?;
    saving::require_script(path)?;
    let whole = anchored(path);
    FOLDERS.with_borrow_mut(|folders| folders.push(whole.parent().unwrap_or(&whole).to_owned()));
    let outcome = run_notebook(path, is_main, globals);
    FOLDERS.with_borrow_mut(Vec::pop);
    outcome
}
