//! Completion and help at a cursor.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::rc::Rc;
use std::sync::mpsc;

use super::{Completions, Session};
use crate::library::inspection;
use crate::runtime::Dict;

impl Session {
    /// What could replace the text from `start` to the cursor, which counts bytes. None of the user's code runs.
    pub fn complete(&mut self, text: &str, cursor: usize) -> Completions {
        let before = text[..text.floor_char_boundary(cursor)].to_owned();
        let nothing = Completions { start: before.len(), candidates: Vec::new() };
        self.look(move |globals| inspection::complete(&before, globals)).unwrap_or(nothing)
    }

    /// The help for the name at the cursor, or else for the call around it. With `detail` it includes the source of
    /// what a script defines. None of the user's code runs.
    pub fn inspect(&mut self, text: &str, cursor: usize, detail: bool) -> Option<String> {
        let (text, cursor) = (text.to_owned(), text.floor_char_boundary(cursor));
        self.look(move |globals| inspection::inspect(&text, cursor, globals, detail))?
    }

    /// Unlike a run, it flushes nothing: `sys.stdout` may be an object of the user's.
    pub(crate) fn look<T: Send + 'static>(&mut self, work: impl FnOnce(&Rc<Dict>) -> T + Send + 'static) -> Option<T> {
        let (reply, outcome) = mpsc::sync_channel(1);
        self.control.resume();
        let job = move |globals: &Rc<Dict>| drop(reply.send(catch_unwind(AssertUnwindSafe(|| work(globals))).ok()));
        self.jobs.send(Box::new(job)).ok()?;
        outcome.recv().ok()?
    }
}
