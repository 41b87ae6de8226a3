//! The session on a terminal.

mod draft;
mod editor;
mod helper;
mod history;
mod keys;
mod paint;
mod plain;
mod terminal;

use std::cell::RefCell;
use std::io;

use self::editor::Editor;
use self::history::History;
pub use self::terminal::restore as restore_terminal;
use super::{Outcome, streams};
use crate::{Session, syntax};

const PROMPT: &str = "sbx: ";
const CONTINUATION: &str = "....: ";
const BANNER: &str =
    concat!("sbx ", env!("CARGO_PKG_VERSION"), ". Type help() for help, name? for one thing, Ctrl-D to leave.\n");

/// What came of one prompt.
enum Input {
    Entry(String),
    Dropped,
    End,
}

pub fn greet() -> io::Result<()> {
    streams::write_output(BANNER)
}

pub fn run(session: &mut Session) -> io::Result<u8> {
    terminal::remember_settings();
    // The editor borrows it to complete names.
    let session = RefCell::new(session);
    let history = History::of_user();
    let mut editor = terminal::can_edit().then(|| Editor::new(&session, history.load())).transpose()?;
    loop {
        let entry = match editor.as_mut().map_or_else(plain::read, Editor::read)? {
            Input::Entry(entry) => entry,
            Input::Dropped => continue,
            Input::End => return Ok(0),
        };
        match syntax::cell_code(&entry).trim() {
            "" => continue,
            "exit" | "quit" => return Ok(0),
            code => {
                history.append(code);
                editor.iter_mut().for_each(|editor| editor.remember(code));
            }
        }
        let result = session.borrow_mut().run_cell(&entry);
        if result.is_err() {
            terminal::start_row()?;
        }
        if let Outcome::Exit(status) = Outcome::report(result) {
            return Ok(status);
        }
    }
}
