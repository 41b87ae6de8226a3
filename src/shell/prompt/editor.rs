//! Reads entries with the line editor.

use std::cell::RefCell;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustyline::config::BellStyle;
use rustyline::error::ReadlineError;
use rustyline::history::MemHistory;
use rustyline::{
    Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Event, EventContext, EventHandler, RepeatCount,
};

use super::draft::{Draft, with_prompts};
use super::helper::Helper;
use super::history::KEPT_ENTRIES;
use super::keys::{Held, Keys};
use super::{Input, PROMPT, terminal};
use crate::Session;
use crate::shell::streams;

/// The line editor asks for keys and for drawings through different objects.
#[derive(Clone, Default)]
pub struct SharedKeys(Arc<Mutex<Keys>>);

impl SharedKeys {
    pub fn get(&self) -> MutexGuard<'_, Keys> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ConditionalEventHandler for SharedKeys {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        self.get().press(*event.get(0)?, context.line(), context.pos(), context.has_hint())
    }
}

pub struct Editor<'a> {
    lines: rustyline::Editor<Helper<'a>, MemHistory>,
    keys: SharedKeys,
}

impl<'a> Editor<'a> {
    pub fn new(session: &'a RefCell<&'a mut Session>, history: Vec<String>) -> io::Result<Editor<'a>> {
        let config = Config::builder().max_history_size(KEPT_ENTRIES).map_err(io::Error::other)?;
        let config = config.completion_type(CompletionType::List).completion_show_all_if_ambiguous(true);
        // The helper decides on colour, and must be asked to draw either way.
        let config = config.color_mode(ColorMode::Forced).bell_style(BellStyle::None).build();
        let entries = MemHistory::with_config(&config);
        let mut lines = rustyline::Editor::with_history(config, entries).map_err(io::Error::other)?;
        let keys = SharedKeys::default();
        lines.set_helper(Some(Helper::new(session, keys.clone())));
        lines.bind_sequence(Event::Any, EventHandler::Conditional(Box::new(keys.clone())));
        let mut editor = Editor { lines, keys };
        history.iter().for_each(|entry| editor.remember(entry));
        Ok(editor)
    }

    pub fn remember(&mut self, entry: &str) {
        // A history in memory has no errors.
        let _ = self.lines.add_history_entry(with_prompts(entry));
    }

    pub fn read(&mut self) -> io::Result<Input> {
        terminal::without_device_editing(|| self.read_entry())
    }

    fn read_entry(&mut self) -> io::Result<Input> {
        terminal::start_row()?;
        if std::mem::take(&mut *self.keys.get()).is_last {
            return Ok(Input::End);
        }
        let mut draft = Draft::default();
        let entry = loop {
            let (before, after) = draft.to_buffer();
            let typed = self.lines.readline_with_initial(PROMPT, (&before, &after));
            let mut keys = self.keys.get();
            match (typed, keys.held.take()) {
                _ if keys.is_dropped => return Ok(Input::Dropped),
                (Err(ReadlineError::Interrupted), _) => return Ok(Input::Dropped),
                // The input has paused in the middle of an entry.
                (Err(ReadlineError::Eof), Some(held)) if !held.is_complete => draft = held.draft,
                (Ok(_) | Err(ReadlineError::Eof), Some(held)) => break show_rest(held)?.text,
                (Ok(buffer), None) => break Draft::from_buffer(&buffer, 0).text,
                (Err(ReadlineError::Eof), None) => return Ok(Input::End),
                (Err(ReadlineError::Io(error)), _) if error.kind() == io::ErrorKind::InvalidData => {
                    streams::write_error("sbx: the terminal sent text that is not UTF-8, so the entry is dropped\n")?;
                    return Ok(Input::Dropped);
                }
                (Err(error), _) => return Err(io::Error::other(error)),
            }
        };
        Ok(Input::Entry(entry))
    }
}

fn show_rest(held: Held) -> io::Result<Draft> {
    let rest = with_prompts(held.draft.text.get(held.shown..).unwrap_or("").trim_end());
    if !rest.is_empty() {
        streams::write_output(&format!("{}\n", rest.trim_start_matches('\n')))?;
    }
    Ok(held.draft)
}
