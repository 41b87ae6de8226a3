//! Running a cell, and a notebook's cells in turn.

use std::path::Path;
use std::rc::Rc;

use super::{attached, history};
use crate::runtime::console::{self, Stream};
use crate::runtime::{Dict, Error, Exception, Mode, Result, Source, compile, error, run};
use crate::syntax::{self, Dialect, Notebook};

/// Runs a cell's statements until one fails. `Mode::LastValue` echoes only the last of them.
pub fn run_statements(name: &str, code: &str, dialect: Dialect, mode: Mode, globals: &Rc<Dict>) -> Result<()> {
    run_each(name, code, dialect, mode, globals, history::reach_line)
}

fn run_each(name: &str, code: &str, dialect: Dialect, mode: Mode, globals: &Rc<Dict>, reach: fn(usize)) -> Result<()> {
    let mut entries = syntax::cell_entries(code).into_iter().peekable();
    while let Some(syntax::Entry { text, lines_before }) = entries.next() {
        reach(lines_before);
        let is_silent =
            if entries.peek().is_none() { syntax::ends_with_semicolon(&text) } else { mode == Mode::LastValue };
        let source = Rc::new(Source { name: name.into(), text: text.into(), dialect, lines_before });
        run(compile(&source, if is_silent { Mode::Script } else { mode }, false)?, globals.clone(), None)?;
    }
    Ok(())
}

/// As the main program, each cell is an input and shows its result, as in the kernel. Otherwise they are silent.
pub(super) fn run_notebook(path: &Path, is_main: bool, globals: &Rc<Dict>) -> Result<()> {
    let name = path.to_string_lossy();
    let bytes = std::fs::read(path).map_err(|error| Error::about_file(error, &name))?;
    let Notebook { dialect, cells } = Notebook::read(&syntax::decode(&bytes))
        .map_err(|reason| error!(ValueError, "'{name}' cannot be run as a Jupyter notebook of format 4: {reason}"))?;
    for cell in cells.iter().filter(|cell| !cell.text.trim().is_empty()) {
        let (name, code) = (format!("{name}, cell {}", cell.number), syntax::cell_code(&cell.text));
        let outcome = if is_main {
            history::run_input(&code, false, globals, || {
                run_statements(&name, &code, dialect, Mode::LastValue, globals)
            })
        } else {
            run_each(&name, &code, dialect, Mode::Script, globals, |_| ())
        };
        match outcome {
            Err(error) if cell.may_fail && error.is(Exception::Exception) => {
                console::write(Stream::Errors, &attached::report(&error))?;
            }
            outcome => outcome?,
        }
    }
    Ok(())
}
