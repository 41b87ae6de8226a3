//! What each key does, where that is not what the line editor would do with one line of prose.
//!
//! Without bracketed paste, pasted text looks like typing. Two rules tell them apart. Text that brings its own
//! indentation gets none added. And where a paste could go on, the entry is held back from the line editor until the
//! input pauses.

use rustyline::{Cmd, KeyCode, KeyEvent, Modifiers};

use super::draft::Draft;
use super::terminal;

/// An entry of more bytes than this is not drawn again for every key.
pub const LONG_ENTRY: usize = 2000;
/// The tenths of a second without input that end a paste: after a complete entry, and in the middle of one.
const SHORT_PAUSE: u8 = 1;
const LONG_PAUSE: u8 = 5;

/// An entry with more in it than the line editor has been told.
pub struct Held {
    pub draft: Draft,
    /// How much of the text is on the screen.
    pub shown: usize,
    /// Whether it runs if no more comes.
    pub is_complete: bool,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Browsing {
    #[default]
    No,
    Everything,
    ByPrefix,
}

/// The state of the keyboard during one entry.
#[derive(Default)]
pub struct Keys {
    /// The line editor lets only a completion rewrite its buffer, so an edit waits here to be fetched as one.
    pub edited: Option<Draft>,
    pub held: Option<Held>,
    /// Ctrl-R has the keyboard.
    pub is_searching: bool,
    pub is_dropped: bool,
    /// Ctrl-D came after the entry.
    pub is_last: bool,
    /// The text so far of a bracketed paste.
    paste: Option<String>,
    /// Indentation is left to whoever is typing.
    is_verbatim: bool,
    /// The last key made a line and indented it.
    is_line_fresh: bool,
    follows_return: bool,
    browsing: Browsing,
}

/// The character that a key stands for in a paste.
fn character(key: KeyEvent) -> Option<char> {
    match key {
        KeyEvent(KeyCode::Char(character), Modifiers::NONE) => Some(character),
        KeyEvent(KeyCode::Tab, Modifiers::NONE) => Some('\t'),
        KeyEvent(KeyCode::Enter, Modifiers::NONE) | KeyEvent(KeyCode::Char('J'), Modifiers::CTRL) => Some('\n'),
        _ => None,
    }
}

/// Control keys by the names of the keys that do the same.
fn plain_name(key: KeyEvent) -> KeyEvent {
    let code = match key {
        KeyEvent(KeyCode::Char('B'), Modifiers::CTRL) => KeyCode::Left,
        KeyEvent(KeyCode::Char('F'), Modifiers::CTRL) => KeyCode::Right,
        KeyEvent(KeyCode::Char('A'), Modifiers::CTRL) => KeyCode::Home,
        KeyEvent(KeyCode::Char('E'), Modifiers::CTRL) => KeyCode::End,
        // The device turns a Ctrl-D that is typed during a computation into a zero byte.
        KeyEvent(KeyCode::Char('@'), Modifiers::CTRL) => return KeyEvent::ctrl('D'),
        _ => return key,
    };
    KeyEvent(code, Modifiers::NONE)
}

impl Keys {
    /// The command for a key, or nothing for the line editor's own.
    pub fn press(&mut self, key: KeyEvent, buffer: &str, position: usize, has_hint: bool) -> Option<Cmd> {
        self.edited = None;
        if std::mem::replace(&mut self.follows_return, key.0 == KeyCode::Enter) && key == KeyEvent::ctrl('J') {
            return Some(Cmd::Noop);
        } else if key == KeyEvent::ctrl('C') {
            // The editor's own interrupt would leave a suggestion on the screen, and lose the keys that follow.
            self.is_dropped = true;
            return Some(Cmd::AcceptLine);
        } else if let Some(paste) = self.paste.as_mut().filter(|_| key.0 != KeyCode::BracketedPasteEnd) {
            paste.extend(character(key));
            return Some(Cmd::Noop);
        } else if key.0 == KeyCode::BracketedPasteStart {
            terminal::end_input_after(None);
            self.paste = Some(String::new());
            return Some(Cmd::Noop);
        } else if self.is_searching {
            return None;
        }
        let key = plain_name(key);
        let is_fresh = std::mem::take(&mut self.is_line_fresh);
        let browsing = std::mem::take(&mut self.browsing);
        if let Some(held) = self.held.take() {
            return Some(self.press_while_held(key, held));
        }
        let is_flooded = position > LONG_ENTRY && position == buffer.len() && terminal::is_flooded();
        if !is_fresh && !is_flooded && character(key).is_some_and(|typed| !matches!(typed, '\n' | '\t' | ':')) {
            self.is_verbatim |= buffer.is_empty() && character(key) == Some(' ');
            return None;
        }
        let mut draft = Draft::from_buffer(buffer, position);
        let pasted = self.paste.take();
        let first = pasted.as_ref().map_or(character(key), |text| text.chars().next());
        if is_fresh && matches!(first, Some(' ' | '\t')) && (pasted.is_some() || !draft.has_body()) {
            draft.erase_to_line_start();
            self.is_verbatim |= pasted.is_none();
        }
        match (pasted, character(key)) {
            (Some(text), _) => draft.insert(&text),
            (_, Some(_)) if is_flooded => {
                terminal::end_input_after(Some(LONG_PAUSE));
                return Some(self.press_while_held(key, Held { shown: draft.text.len(), draft, is_complete: false }));
            }
            (_, Some('\n')) => {
                if browsing != Browsing::No {
                    draft.cursor = draft.text.len();
                }
                return Some(self.enter(draft));
            }
            (_, Some('\t')) if draft.is_in_indentation() => draft.indent(),
            (_, Some('\t')) => return Some(Cmd::Complete),
            (_, Some(typed)) => {
                draft.insert(typed.encode_utf8(&mut [0; 4]));
                if typed == ':' && !self.is_verbatim {
                    draft.align_clause();
                }
            }
            (_, None) if matches!(key, KeyEvent(KeyCode::Up | KeyCode::Down, Modifiers::NONE)) => {
                return Some(self.move_vertically(key.0 == KeyCode::Up, draft, browsing));
            }
            (_, None) => return self.edit(key, draft, has_hint),
        }
        Some(self.show(draft))
    }

    fn show(&mut self, draft: Draft) -> Cmd {
        self.edited = Some(draft);
        Cmd::Complete
    }

    fn enter(&mut self, mut draft: Draft) -> Cmd {
        self.is_verbatim |= draft.is_transcript();
        if draft.line().end < draft.text.len() || !draft.is_complete() {
            self.break_line(&mut draft);
            return self.show(draft);
        } else if !self.is_verbatim || !draft.may_go_on() {
            return Cmd::AcceptLine;
        }
        let shown = draft.text.len();
        draft.replace(shown..shown, "\n");
        self.held = Some(Held { draft, shown, is_complete: true });
        terminal::end_input_after(Some(SHORT_PAUSE));
        Cmd::Repaint
    }

    fn break_line(&mut self, draft: &mut Draft) {
        if self.is_verbatim {
            draft.insert("\n");
        } else {
            draft.break_line();
            self.is_line_fresh = true;
        }
    }

    fn press_while_held(&mut self, key: KeyEvent, mut held: Held) -> Cmd {
        let pasted = self.paste.take();
        let (draft, was_complete) = (&mut held.draft, std::mem::take(&mut held.is_complete));
        let mut command = Cmd::Noop;
        self.is_verbatim = true;
        match character(key) {
            Some('\n') => {
                // Parsing a long list again for each of its lines would take quadratic time.
                held.is_complete = !draft.text.ends_with([',', '+']) && draft.is_complete();
                if held.is_complete && !draft.may_go_on() {
                    command = Cmd::AcceptLine;
                }
                draft.insert("\n");
            }
            Some('\t') if draft.is_in_indentation() => draft.indent(),
            Some(typed) => draft.insert(typed.encode_utf8(&mut [0; 4])),
            None if was_complete && pasted.is_none() => {
                self.is_last = key == KeyEvent::ctrl('D');
                command = Cmd::AcceptLine;
            }
            None => draft.insert(&pasted.unwrap_or_default()),
        }
        let is_streaming = character(key).is_some() && (draft.text.len() > LONG_ENTRY || terminal::is_flooded());
        if command == Cmd::Noop && !held.is_complete && !is_streaming {
            terminal::end_input_after(None);
            return self.show(held.draft);
        } else if held.is_complete != was_complete {
            terminal::end_input_after(Some(if held.is_complete { SHORT_PAUSE } else { LONG_PAUSE }));
        }
        self.held = Some(held);
        command
    }

    /// Moves within a block, and from its edge through the history.
    fn move_vertically(&mut self, is_up: bool, mut draft: Draft, browsing: Browsing) -> Cmd {
        let (line, length) = (draft.line(), draft.text.len());
        let neighbour = if is_up { line.start.checked_sub(1) } else { Some(line.end + 1).filter(|&at| at <= length) };
        if let Some(offset) = neighbour.filter(|_| browsing != Browsing::ByPrefix) {
            draft.move_to_line(offset);
            return self.show(draft);
        }
        let has_prefix = is_up && length > 0 && draft.cursor == length;
        self.browsing = match browsing {
            Browsing::No if has_prefix => Browsing::ByPrefix,
            Browsing::No => Browsing::Everything,
            begun => begun,
        };
        match (self.browsing, is_up) {
            (Browsing::ByPrefix, true) => Cmd::HistorySearchBackward,
            (Browsing::ByPrefix, false) => Cmd::HistorySearchForward,
            (_, true) => Cmd::PreviousHistory,
            (_, false) => Cmd::NextHistory,
        }
    }

    /// The keys that type nothing. At the edge of a line they step over the prompt that the buffer holds.
    fn edit(&mut self, key: KeyEvent, mut draft: Draft, has_hint: bool) -> Option<Cmd> {
        use KeyCode::*;
        let (line, cursor) = (draft.line(), draft.cursor);
        let follows_break = cursor == line.start && cursor > 0;
        let precedes_break = cursor == line.end && cursor < draft.text.len();
        match (key.0, key.1) {
            (Enter, Modifiers::ALT) => return Some(Cmd::AcceptLine),
            (Char('D'), Modifiers::CTRL) if draft.text.is_empty() => return Some(Cmd::EndOfFile),
            (Right | End, Modifiers::NONE) if has_hint && cursor == draft.text.len() => return Some(Cmd::CompleteHint),
            (Char('O'), Modifiers::CTRL) => self.break_line(&mut draft),
            (BackTab, _) => draft.dedent(),
            (Home, _) => draft.cursor = line.start,
            (Left, Modifiers::NONE) if follows_break => draft.cursor -= 1,
            (Right, Modifiers::NONE) if precedes_break => draft.cursor += 1,
            (Backspace, _) | (Char('U' | 'W'), Modifiers::CTRL) if follows_break => {
                draft.replace(cursor - 1..cursor, "")
            }
            (Delete, _) | (Char('D' | 'K'), Modifiers::CTRL) if precedes_break => draft.replace(cursor..cursor + 1, ""),
            (Backspace, _) if cursor > line.start && draft.is_in_indentation() => draft.dedent(),
            (Char('U'), Modifiers::CTRL) if line.start > 0 => draft.erase_to_line_start(),
            (Char('W'), Modifiers::CTRL) if draft.is_in_indentation() => draft.erase_to_line_start(),
            (Char('T'), Modifiers::CTRL) if line.start > 0 && cursor <= line.start + 1 || precedes_break => {}
            _ => return None,
        }
        Some(self.show(draft))
    }
}
