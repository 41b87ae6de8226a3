//! Running other files.

use std::cell::RefCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use crate::runtime::{Dict, Mode, Result, Source, compile, run};

thread_local! {
    /// The folders of the files that are running, innermost last.
    static FOLDERS: RefCell<Vec<PathBuf>> = const { RefCell::new(Vec::new()) };
}

/// Looks from the working directory, as Sage does, and then beside the running files.
pub fn find_file(path: &Path) -> Option<PathBuf> {
    let beside: Vec<PathBuf> = FOLDERS.with_borrow(|folders| folders.iter().rev().map(|it| it.join(path)).collect());
    std::iter::once(path.to_owned()).chain(beside).find(|candidate| candidate.is_file())
}

/// The folders of the running files, outermost first.
pub fn running_folders() -> Vec<PathBuf> {
    FOLDERS.with_borrow(Vec::clone)
}

pub fn run_file(path: &Path, globals: Rc<Dict>) -> Result<()> {
    crate::library::flush_files()?;
    crate::library::saving::require_script(path)?;
    let code = compile(&Source::read(path)?, Mode::Script, false)?;
    FOLDERS.with_borrow_mut(|folders| folders.push(path.parent().unwrap_or(path).to_owned()));
    let result = run(code, globals, None);
    FOLDERS.with_borrow_mut(Vec::pop);
    result.map(drop)
}

pub fn run_main_file(path: &Path, globals: Rc<Dict>) -> Result<()> {
    globals.set_str("__file__", path.to_string_lossy().as_ref().into());
    run_file(path, globals)
}
