//! The session on a terminal.

use std::path::PathBuf;

use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};

use super::{Outcome, streams};
use crate::Session;
use crate::syntax::{self, Dialect, Entry, Splitter};

const BANNER: &str =
    concat!("sbx ", env!("CARGO_PKG_VERSION"), ". Ctrl-C stops a computation, Ctrl-D ends the session.\n");
const HISTORY_ENTRIES: usize = 10_000;

pub fn run(session: &mut Session) -> rustyline::Result<u8> {
    let mut editor = DefaultEditor::with_config(Config::builder().max_history_size(HISTORY_ENTRIES)?.build())?;
    // A history that cannot be read or written is no reason to refuse a session.
    let history = history_file().inspect(|path| drop(editor.load_history(path)));
    streams::write_output(BANNER)?;
    streams::flush()?;
    let mut count = 0;
    loop {
        let typed = match read_statements(&mut editor) {
            Ok(typed) => typed,
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            Err(error) => return Err(error),
        };
        if typed.entries.is_empty() {
            continue;
        }
        editor.add_history_entry(typed.text.trim_end())?;
        if let Some(path) = &history {
            let _ = editor.append_history(path);
        }
        count += 1;
        for entry in typed.entries {
            match Outcome::report(session.enter(&format!("<input {count}>"), &entry.text, entry.lines_before)) {
                Outcome::Done => {}
                Outcome::Failed(_) => break,
                Outcome::Exit(status) => return Ok(status),
            }
        }
    }
}

fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|path| path.is_absolute());
    let folder = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?.join("sbx");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}

fn read_statements(editor: &mut DefaultEditor) -> rustyline::Result<Typed> {
    let mut typed = Typed::default();
    while !typed.add(&editor.readline(if typed.text.is_empty() { "sbx: " } else { "....: " })?) {}
    Ok(typed)
}

/// What has been typed or pasted since the last run.
#[derive(Default)]
struct Typed {
    text: String,
    /// The first line's indentation, which is taken off every line: listings are often pasted with a margin.
    margin: String,
    splitter: Splitter,
    entries: Vec<Entry>,
}

impl Typed {
    /// Adds a line, or the lines of a paste, and says whether it is time to run them.
    fn add(&mut self, input: &str) -> bool {
        let mut last = "";
        for line in input.split('\n') {
            if self.text.trim_start().is_empty() {
                self.margin = line[..line.len() - line.trim_start().len()].into();
            }
            last = line.strip_prefix(&self.margin).unwrap_or(line);
            let line = format!("{last}\n");
            self.entries.extend(self.splitter.push(&line));
            self.text += &line;
        }
        // An indented block goes on until an empty line, but `for i in a: f(i)` is complete.
        let is_whole = || !syntax::parse(self.splitter.pending(), Dialect::Sage).is_err_and(|error| error.unfinished);
        let is_indented = self.splitter.has_indented_lines();
        let is_complete = !self.splitter.is_inside_line() && (last.trim().is_empty() || (!is_indented && is_whole()));
        if is_complete {
            self.entries.extend(self.splitter.finish());
        }
        is_complete
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The statements that run after the last of the inputs, and after no earlier one.
    fn statements(inputs: &[&str]) -> Vec<String> {
        let mut typed = Typed::default();
        assert_eq!(inputs.iter().position(|input| typed.add(input)), Some(inputs.len() - 1), "{inputs:?}");
        typed.entries.into_iter().map(|entry| entry.text).collect()
    }

    #[test]
    fn a_line_runs_when_it_is_complete() {
        assert_eq!(statements(&["for i in a: f(i)"]), ["for i in a: f(i)\n"]);
        assert_eq!(statements(&["f(1,", "", "  2)"]), ["f(1,\n\n  2)\n"]);
        assert_eq!(statements(&["if a"]), ["if a\n"]);
    }

    #[test]
    fn a_block_runs_after_an_empty_or_unindented_line() {
        assert_eq!(statements(&["if a:", "  b", "else:", "  c", ""]), ["if a:\n  b\nelse:\n  c\n\n"]);
        assert_eq!(statements(&["@a", "def f():", "  b", "f()"]), ["@a\ndef f():\n  b\n", "f()\n"]);
    }

    #[test]
    fn a_paste_may_have_a_margin_and_empty_lines() {
        assert_eq!(statements(&["\n  if a:\n    b\n\n    c\n  d"]), ["if a:\n  b\n\n  c\n", "d\n"]);
    }
}
