//! Answers the line editor's questions: completions, suggestions and colours.

use std::borrow::Cow;
use std::cell::{Cell, RefCell};

use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::line_buffer::LineBuffer;
use rustyline::validate::Validator;
use rustyline::{Changeset, Context};

use super::draft::Draft;
use super::editor::SharedKeys;
use super::keys::LONG_ENTRY;
use super::{paint, terminal};
use crate::Session;
use crate::shell::streams;

/// The line editor counts the rows of its list in 16 bits.
const MOST_CANDIDATES: usize = 30_000;
const LONGEST_SUGGESTION: usize = 400;

pub struct Helper<'a> {
    session: &'a RefCell<&'a mut Session>,
    keys: SharedKeys,
    has_colour: bool,
    /// The entry is drawn for the last time, so no bracket is marked.
    is_final: Cell<bool>,
}

impl<'a> Helper<'a> {
    pub fn new(session: &'a RefCell<&'a mut Session>, keys: SharedKeys) -> Helper<'a> {
        Helper { session, keys, has_colour: streams::is_colour_wanted(), is_final: Cell::new(false) }
    }

    fn is_held(&self) -> bool {
        self.keys.get().held.is_some()
    }
}

fn is_worth_redrawing(buffer: &str) -> bool {
    buffer.len() <= LONG_ENTRY && !terminal::is_flooded()
}

impl rustyline::Helper for Helper<'_> {}

impl Validator for Helper<'_> {}

impl Completer for Helper<'_> {
    type Candidate = String;

    fn complete(&self, buffer: &str, position: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        if self.keys.get().edited.is_some() {
            return Ok((position, vec![String::new()]));
        }
        let draft = Draft::from_buffer(buffer, position);
        let found = self.session.borrow_mut().complete(&draft.text, draft.cursor);
        let mut texts: Vec<_> = found.candidates.into_iter().map(|candidate| candidate.text).collect();
        if texts.len() > MOST_CANDIDATES {
            // The first and the last in order decide what all of them begin with.
            texts.sort_unstable();
            texts.drain(MOST_CANDIDATES - 1..texts.len() - 1);
        }
        Ok((position - (draft.cursor - found.start), texts))
    }

    fn update(&self, buffer: &mut LineBuffer, start: usize, chosen: &str, changes: &mut Changeset) {
        let Some(draft) = self.keys.get().edited.take() else {
            return buffer.replace(start..buffer.pos(), chosen, changes);
        };
        let (before, after) = draft.to_buffer();
        let (position, new) = (before.len(), before + &after);
        // Only what differs is replaced, for the sake of undoing it.
        let same = new.floor_char_boundary(buffer.bytes().zip(new.bytes()).take_while(|(old, new)| old == new).count());
        if buffer.as_str() != new {
            buffer.replace(same..buffer.len(), &new[same..], changes);
        }
        buffer.set_pos(position);
    }
}

impl Hinter for Helper<'_> {
    type Hint = String;

    /// The rest of the line, from the latest entry that began like this one. Without grey it would look typed.
    fn hint(&self, buffer: &str, position: usize, context: &Context) -> Option<String> {
        if !self.has_colour || !is_worth_redrawing(buffer) || self.is_held() {
            return None;
        }
        let rest = HistoryHinter::new().hint(buffer, position, context)?;
        rest.lines().next().filter(|line| line.len() <= LONGEST_SUGGESTION).map(String::from)
    }
}

impl Highlighter for Helper<'_> {
    fn highlight<'l>(&self, buffer: &'l str, position: usize) -> Cow<'l, str> {
        let cursor = Some(position).filter(|_| !self.is_final.get() && !self.is_held() && buffer.len() <= LONG_ENTRY);
        if self.has_colour { paint::entry(buffer, cursor).into() } else { buffer.into() }
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, is_ours: bool) -> Cow<'b, str> {
        self.keys.get().is_searching = !is_ours;
        if self.has_colour { paint::styled(paint::PROMPT, prompt).into() } else { prompt.into() }
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        paint::styled(paint::GREY, hint).into()
    }

    /// Whether to draw the entry again.
    fn highlight_char(&self, buffer: &str, _: usize, kind: CmdKind) -> bool {
        self.is_final.set(kind == CmdKind::ForcedRefresh);
        self.has_colour && !self.is_final.get() && is_worth_redrawing(buffer)
    }
}
