//! The entry that is being typed, and the edits that know of lines and indentation.

use std::ops::Range;

use super::CONTINUATION;
use crate::syntax::{self, Completeness, Role};

const LEVEL: usize = 4;
const PARSER_STACK_BYTES: usize = 128 << 20;

/// Each word that goes on with a compound statement, and the words that it can follow.
const CLAUSES: [(&str, &[&str]); 4] = [
    ("elif", &["if", "elif"]),
    ("else", &["if", "elif", "for", "while", "except"]),
    ("except", &["try", "except"]),
    ("finally", &["try", "except", "else"]),
];

#[derive(Default)]
pub struct Draft {
    pub text: String,
    pub cursor: usize,
}

/// The line editor knows of one prompt only, so its buffer holds those of the further lines as text.
pub fn with_prompts(text: &str) -> String {
    text.replace('\n', &format!("\n{CONTINUATION}"))
}

fn without_prompts(buffer: &str) -> String {
    buffer.replace(&format!("\n{CONTINUATION}"), "\n")
}

/// Asks on a thread of its own, because the deepest nesting that the parser allows may not fit the main thread's stack.
fn completeness(text: &str) -> Completeness {
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(PARSER_STACK_BYTES);
        let parser = thread.spawn_scoped(scope, || syntax::completeness(text));
        // The session will say what is wrong.
        parser.ok().and_then(|parser| parser.join().ok()).unwrap_or(Completeness::Invalid)
    })
}

fn indentation(line: &str) -> &str {
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

fn first_word(line: &str) -> &str {
    line.trim_start().split(|character: char| !character.is_alphanumeric() && character != '_').next().unwrap_or("")
}

impl Draft {
    pub fn from_buffer(buffer: &str, position: usize) -> Draft {
        // A search of the history can leave the cursor inside a prompt.
        let line_start = buffer[..position].rfind('\n').map(|end| end + 1);
        let prompt = line_start.filter(|&start| buffer[start..].starts_with(CONTINUATION));
        let position = prompt.map_or(position, |start| position.max(start + CONTINUATION.len()));
        Draft { text: without_prompts(buffer), cursor: without_prompts(&buffer[..position]).len() }
    }

    /// The buffer before the cursor, and after it.
    pub fn to_buffer(&self) -> (String, String) {
        (with_prompts(&self.text[..self.cursor]), with_prompts(&self.text[self.cursor..]))
    }

    pub fn is_complete(&self) -> bool {
        !matches!(completeness(&self.text), Completeness::Incomplete { .. })
    }

    pub fn is_transcript(&self) -> bool {
        syntax::first_prompt(&self.text).is_some()
    }

    /// Whether lines that are pasted after this one belong with it, though it is complete: the rest of a block after
    /// an empty or a wrong line, or a transcript's output.
    pub fn may_go_on(&self) -> bool {
        let line = &self.text[self.line()];
        let is_wrong = || !indentation(line).is_empty() && completeness(&self.text) == Completeness::Invalid;
        self.is_transcript() || (self.line().start > 0 && (line.trim().is_empty() || is_wrong()))
    }

    /// Whether any line of code lies between a block's heading and the cursor's line.
    pub fn has_body(&self) -> bool {
        let lines = self.text[..self.line().start].lines().map(|line| line.split('#').next().unwrap_or("").trim());
        lines.filter(|code| !code.is_empty()).skip_while(|code| !code.ends_with(':')).nth(1).is_some()
    }

    /// The cursor's line, without its end.
    pub fn line(&self) -> Range<usize> {
        self.line_at(self.cursor)
    }

    fn line_at(&self, offset: usize) -> Range<usize> {
        let start = self.text[..offset].rfind('\n').map_or(0, |end| end + 1);
        start..self.text[offset..].find('\n').map_or(self.text.len(), |length| offset + length)
    }

    /// The cursor's line up to the cursor.
    pub fn before_cursor(&self) -> &str {
        &self.text[self.line().start..self.cursor]
    }

    pub fn is_in_indentation(&self) -> bool {
        self.before_cursor().bytes().all(|byte| byte == b' ')
    }

    /// Leaves the cursor after the new text.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        self.cursor = range.start + text.len();
        self.text.replace_range(range, text);
    }

    pub fn insert(&mut self, text: &str) {
        self.replace(self.cursor..self.cursor, text);
    }

    pub fn erase_to_line_start(&mut self) {
        self.replace(self.line().start..self.cursor, "");
    }

    /// Begins a line, indented as the code before it asks.
    pub fn break_line(&mut self) {
        let indent = match completeness(&self.text[..self.cursor]) {
            Completeness::Incomplete { indent } => indent,
            _ => indentation(self.before_cursor()).into(),
        };
        let spaces = indentation(&self.text[self.cursor..]).len();
        self.replace(self.cursor..self.cursor + spaces, &format!("\n{indent}"));
    }

    pub fn indent(&mut self) {
        self.insert(&" ".repeat(LEVEL - self.before_cursor().len() % LEVEL));
    }

    /// Takes the cursor's line back to the level before.
    pub fn dedent(&mut self) {
        let width = indentation(&self.text[self.line()]).len();
        self.set_indentation(&" ".repeat(width.saturating_sub(1) / LEVEL * LEVEL));
    }

    fn set_indentation(&mut self, new: &str) {
        let start = self.line().start;
        let old_end = start + indentation(&self.text[start..]).len();
        let column = self.cursor.saturating_sub(old_end);
        self.replace(start..old_end, new);
        self.cursor += column;
    }

    /// Puts an `else` or its like under the nearest enclosing statement that it can belong to.
    pub fn align_clause(&mut self) {
        let line = &self.text[self.line()];
        let Some((_, heads)) = CLAUSES.iter().find(|(word, _)| *word == first_word(line)) else { return };
        let mut depth = indentation(line).len();
        let word_start = self.line().start + depth;
        if !syntax::roles(&self.text).iter().any(|(span, role)| span.start == word_start && *role == Role::Keyword) {
            return;
        }
        for earlier in self.text[..self.line().start].lines().rev().filter(|line| !first_word(line).is_empty()) {
            let indent = indentation(earlier).to_owned();
            if indent.len() <= depth && heads.contains(&first_word(earlier)) {
                return self.set_indentation(&indent);
            } else if indent.len() <= depth {
                // Whatever is further up at this depth has been closed by this line.
                let Some(outer) = indent.len().checked_sub(1) else { return };
                depth = outer;
            }
        }
    }

    /// Moves to the same column of the line that holds `offset`, or to its end.
    pub fn move_to_line(&mut self, offset: usize) {
        let (column, line) = (self.before_cursor().chars().count(), self.line_at(offset));
        self.cursor = self.text[line.clone()].char_indices().nth(column).map_or(line.end, |(at, _)| line.start + at);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at_end(text: &str) -> Draft {
        Draft { text: text.into(), cursor: text.len() }
    }

    #[test]
    fn a_clause_finds_its_statement() {
        for (above, typed, aligned) in [
            ("if a:\n    b\n", "    else:", "else:"),
            ("for a in b:\n    if a:\n        c\n", "        else:", "    else:"),
            ("for a in b:\n    if a:\n        c\n", "else:", "else:"),
            ("if a:\n    if b: c\n    d\n", "    elif e:", "elif e:"),
            ("try:\n    if a:\n        b\n", "        except E:", "except E:"),
            ("if a:\n    if b:\n        c\n    else:\n        d\n", "        else:", "else:"),
            ("if a:\n    '''\n", "    else:", "    else:"),
            ("if a:\n", "    elsewhere = {1:", "    elsewhere = {1:"),
        ] {
            let mut draft = at_end(&format!("{above}{typed}"));
            draft.align_clause();
            assert_eq!((draft.cursor, &draft.text), (draft.text.len(), &format!("{above}{aligned}")));
        }
    }

    #[test]
    fn the_buffer_gives_back_the_text_and_the_cursor() {
        let text = "é\n....: a\n\n  b\n";
        for cursor in (0..=text.len()).filter(|&at| text.is_char_boundary(at)) {
            let (before, after) = Draft { text: text.into(), cursor }.to_buffer();
            let draft = Draft::from_buffer(&format!("{before}{after}"), before.len());
            assert_eq!((&*draft.text, draft.cursor), (text, cursor));
        }
    }
}
