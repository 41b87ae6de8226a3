//! Finds where statements end in text that arrives a line at a time.

use logos::Logos;

use super::Dialect;
use super::lexer::Lexer;
use super::magics::{CELL_END, takes_text};
use super::prompts::{MASK, Prompts, first_prompt, further_prompt, is_invisible, masked};
use super::token::Token;
use super::tree::BinaryOp;

/// One statement of the top level, right or wrong, or one line of several.
#[derive(Debug, PartialEq, Eq)]
pub struct Entry {
    pub text: String,
    /// How many lines of the input came before it.
    pub lines_before: usize,
}

/// What the last line left open.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Open {
    Nothing,
    Bracket,
    String,
    Backslash,
}

/// A simple statement ends with its line, and a block at the next unindented line that does not continue it. Each line
/// is read once, and nothing is parsed, so a wrong statement ends where a right one would.
pub struct Splitter {
    /// The pending lines with their prompts masked.
    text: String,
    /// The same with their prompts.
    written: String,
    prompts: Prompts,
    lines_before: usize,
    lexer: Lexer,
    open: Open,
    /// Whether indented lines may follow.
    is_block: bool,
    /// The index of the first token of the last logical line.
    line_start: usize,
    /// Whether a cell magic goes on after an empty line.
    is_cell: bool,
}

impl Default for Splitter {
    fn default() -> Splitter {
        let lexer = Lexer::new(Dialect::Sage);
        Splitter {
            text: String::new(),
            written: String::new(),
            prompts: Prompts::default(),
            lines_before: 0,
            lexer,
            open: Open::Nothing,
            is_block: false,
            line_start: 0,
            is_cell: false,
        }
    }
}

impl Splitter {
    /// For the lines of one cell, all of which belong to a cell magic at its top.
    pub(super) fn for_cell() -> Splitter {
        Splitter { is_cell: true, ..Splitter::default() }
    }

    /// Follows a line, and says where its code begins if it is no output.
    pub(super) fn take_code(&mut self, line: &str) -> Option<usize> {
        let start = self.code_start(line);
        self.push_code(start.map_or("\n", |_| line), start.unwrap_or(0)).for_each(drop);
        start
    }

    /// Takes a line with its line end, and gives the entries that are now known to be complete.
    pub fn push(&mut self, line: &str) -> impl Iterator<Item = Entry> + use<> {
        match self.code_start(line) {
            Some(start) => self.push_code(line, start),
            None => self.push_code("\n", 0),
        }
    }

    fn code_start(&mut self, line: &str) -> Option<usize> {
        let start = self.prompts.code_start(line, self.open != Open::Nothing || self.is_text_cell())?;
        // Spaces after a prompt are indentation only where a block is open.
        let is_loose = start > 0 && self.text.is_empty();
        Some(if is_loose { line.len() - line[start..].trim_start_matches([' ', '\t', '\u{a0}']).len() } else { start })
    }

    fn push_code(&mut self, written: &str, start: usize) -> impl Iterator<Item = Entry> + use<> {
        let line = &masked(written, start);
        let first = Token::lexer(line).next().map_or(Token::Newline, |token| token.unwrap_or(Token::Invalid));
        let is_indented = is_indented(line);
        let earlier =
            if !is_indented && !self.is_cell_magic() && self.ends_before(first) { self.finish() } else { None };
        if self.text.is_empty() && first == Token::Newline {
            self.lines_before += 1;
        } else {
            self.is_block |= self.text.is_empty() && is_indented;
            self.written.push_str(written);
            self.append(line, first);
        }
        let ends_magic = || match &written[start..] {
            line if self.is_text_cell() => line.trim_end() == CELL_END,
            line => line.trim() == CELL_END || !self.is_cell && line.trim().is_empty(),
        };
        let is_ended = if self.is_cell_magic() { ends_magic() } else { !self.is_block };
        let this = if self.open == Open::Nothing && is_ended { self.finish() } else { None };
        earlier.into_iter().chain(this)
    }

    /// The lines of the entry that is not yet known to be complete.
    pub fn pending(&self) -> &str {
        &self.text
    }

    pub fn has_indented_lines(&self) -> bool {
        self.text.lines().any(is_indented)
    }

    /// Whether a bracket, a string or a backslash makes the next line part of the last.
    pub fn is_inside_line(&self) -> bool {
        self.open != Open::Nothing
    }

    pub(super) fn is_inside_string(&self) -> bool {
        self.open == Open::String || self.is_text_cell()
    }

    /// Whether the pending lines belong to a cell magic such as `%%writefile`, and so are not code.
    pub(super) fn is_text_cell(&self) -> bool {
        self.lexer.lexemes.first().is_some_and(|first| takes_text(&self.text[first.span.bytes()]))
    }

    pub(super) fn is_cell_magic(&self) -> bool {
        self.lexer.lexemes.first().is_some_and(|first| {
            let written = &self.text[first.span.bytes()];
            written.starts_with(CELL_END) && !written.ends_with('?')
        })
    }

    /// The pending text from the line where its last statement begins.
    pub(super) fn last_statement(&self) -> &str {
        let start = self.lexer.lexemes.get(self.line_start).map_or(0, |first| first.span.start as usize);
        &self.text[self.text[..start].rfind('\n').map_or(0, |end| end + 1)..]
    }

    /// Ends the pending entry, if there is one.
    pub fn finish(&mut self) -> Option<Entry> {
        let lines_before = self.lines_before + self.text.lines().count();
        let ended = std::mem::replace(
            self,
            Splitter { lines_before, prompts: self.prompts, is_cell: self.is_cell, ..Splitter::default() },
        );
        (!ended.text.is_empty()).then_some(Entry { text: ended.written, lines_before: ended.lines_before })
    }

    fn token(&self, index: usize) -> Token {
        self.lexer.lexemes.get(index).map_or(Token::End, |lexeme| lexeme.token)
    }

    /// Whether an unindented line that begins with `first` belongs to another statement.
    fn ends_before(&self, first: Token) -> bool {
        use Token::*;
        match self.open {
            Open::Nothing => {
                let is_decorated = self.token(self.line_start) == Operator(BinaryOp::MatMul);
                !(is_decorated || first.closes_bracket() || matches!(first, Newline | Elif | Else | Except | Finally))
            }
            // A forgotten bracket must not swallow the rest of the input. No expression could go on like this.
            Open::Bracket => {
                let last = self.lexer.lexemes.last().map_or(End, |lexeme| lexeme.token);
                matches!(first, Def | Class | While | Try | With | Import | Assert | Del)
                    || (first == Name
                        && (last.closes_bracket() || matches!(last, Name | Int | Float | Str | FormatEnd)))
            }
            Open::String | Open::Backslash => false,
        }
    }

    fn append(&mut self, line: &str, first: Token) {
        self.text.push_str(line);
        if self.is_text_cell() {
            return;
        }
        if self.open == Open::Nothing && first != Token::Newline {
            self.line_start = self.lexer.lexemes.len();
        }
        self.open = match self.lexer.scan(&self.text) {
            Ok(()) => Open::Nothing,
            Err(error) if error.unfinished => match &self.text[error.span.bytes()] {
                "(" | "[" | "{" => Open::Bracket,
                continuation if continuation.starts_with('\\') => Open::Backslash,
                _ => Open::String,
            },
            Err(_) => {
                self.is_block |= line.trim_end().ends_with([':', ',']) || self.open == Open::Bracket;
                self.lexer.restart_at(self.text.len());
                Open::Nothing
            }
        };
        self.is_block |= self.begins_block();
    }

    fn begins_block(&self) -> bool {
        use Token::*;
        let keyword = self.token(usize::from(self.token(0) == Magic));
        let count = self.lexer.lexemes.len();
        matches!(keyword, If | While | For | Try | With | Def | Class | Operator(BinaryOp::MatMul))
            || (count >= 2 && [self.token(count - 2), self.token(count - 1)] == [Colon, Newline])
    }
}

fn is_indented(line: &str) -> bool {
    let visible = line.trim_start_matches(|character| character == MASK || is_invisible(character));
    visible.starts_with(|first: char| first.is_whitespace() && !matches!(first, '\r' | '\n' | '\x0c'))
}

/// If the text has prompts outside its strings: its inputs, each at the offset that it has in the text.
pub fn transcript_inputs(text: &str) -> Option<String> {
    further_prompt(text).or_else(|| text.lines().find_map(first_prompt))?;
    let (mut splitter, mut inputs) = (Splitter::default(), String::with_capacity(text.len()));
    for line in text.split_inclusive('\n') {
        let start = splitter.take_code(line).unwrap_or(line.trim_end_matches('\n').len());
        inputs += &masked(line, start);
    }
    splitter.prompts.has_prompts.then_some(inputs)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `|` marks where entries end.
    fn assert_splits(marked: &str) {
        let (mut splitter, mut entries) = (Splitter::default(), Vec::new());
        for line in marked.replace('|', "").split_inclusive('\n') {
            entries.extend(splitter.push(line));
        }
        entries.extend(splitter.finish());
        assert_eq!(entries.iter().map(|entry| &*entry.text).collect::<Vec<_>>().join("|"), marked);
    }

    #[test]
    fn blocks_end_at_the_next_unindented_statement() {
        assert_splits("a\n|for i in a:\n  b\n\n# note\n  c\nelse: d\n|if a: b\nelif c: d\n|elsewhere = 1\n|e");
        assert_splits(
            "@a\n\n@b(1,\n2)\ndef f():\n  return [\n1]\n|try: a\nexcept: b\nfinally: c\n|%time for i in a:\n b\n",
        );
    }

    #[test]
    fn brackets_strings_and_backslashes_join_lines() {
        assert_splits(
            "a = [b,\nc\nfor b in d\n]\n|s = '''\nx (\n'''\n|t = 1 + \\\nu\n|'a\\\nb'\n|f'''{\nx}\ny'''\n|z\n",
        );
    }

    #[test]
    fn long_strings_are_read_once() {
        assert_splits(&format!("s = \"\"\"{}\"\"\"\n|t = '{}'\n", "a ''' b\n".repeat(50_000), "a\\\n".repeat(50_000)));
    }

    #[test]
    fn a_wrong_statement_takes_only_its_own_lines() {
        assert_splits("x = f(1\n|y = 'a\n|fro i in a:\n  b\n|if a\n  b\n|if a:\n|b\n|c = [1,\n $,\n 3\n]\n|d)\n|e\n");
    }

    #[test]
    fn a_program_parses_if_and_only_if_its_entries_do() {
        let lines = [
            "a\n",
            "if a:\n",
            " b\n",
            "else: c\n",
            "(a,\n",
            "b)\n",
            "'''\n",
            "a \\\n",
            "\n",
            "@a\n",
            "def f(): a\n",
            "'\n",
        ];
        let is_right = |text: &str| crate::syntax::parse(text, Dialect::Sage).is_ok();
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..5000 {
            let program: Vec<_> = (0..random.usize(1..6)).map(|_| lines[random.usize(..lines.len())]).collect();
            let mut splitter = Splitter::default();
            let mut entries: Vec<_> = program.iter().flat_map(|line| splitter.push(line)).collect();
            entries.extend(splitter.finish());
            assert_eq!(entries.iter().all(|entry| is_right(&entry.text)), is_right(&program.concat()), "{program:?}");
        }
    }

    #[test]
    fn a_simple_statement_is_given_at_once_with_its_place() {
        let mut splitter = Splitter::default();
        assert_eq!(["\n", "# note\n", "if a:\n", " b\n"].map(|line| splitter.push(line).count()), [0; 4]);
        assert_eq!(splitter.push("c\n").map(|entry| entry.lines_before).collect::<Vec<_>>(), [2, 4]);
    }
}
