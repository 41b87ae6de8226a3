//! Tells the inputs of a pasted transcript from its prompts and outputs.
//!
//! What is not input is overwritten with [`MASK`] rather than removed, so every span still fits the text as written.

/// The lexer skips it, indentation is counted from it, and strings leave it out. Python allows it in no source text.
pub const MASK: char = '\0';

/// How the lines begin that a terminal or a manual shows before the first prompt.
const BANNERS: [&str; 12] =
    ["┌", "│", "└", "┏", "┃", "┗", "$ ", "Python 2.", "Python 3.", "Type \"", "EXAMPLES:", "sbx 0."];

/// The length of the prompt that begins an input, with its margin and the space after it.
pub fn first_prompt(line: &str) -> Option<usize> {
    let numbered = || {
        let rest = line.trim_start().strip_prefix("In [")?.trim_start_matches(|digit: char| digit.is_ascii_digit());
        Some(line.len() - rest.len() + prompt(rest, &["]:"])?)
    };
    prompt(line, &["sage:", "sbx:", ">>>"]).or_else(numbered)
}

/// The same for the prompt of an input's further lines.
pub fn further_prompt(line: &str) -> Option<usize> {
    prompt(line, &["....:", "...:", "..."])
}

fn prompt(line: &str, prompts: &[&str]) -> Option<usize> {
    let start = line.trim_start_matches(|character: char| character.is_whitespace() || is_invisible(character));
    let rest = prompts.iter().find_map(|prompt| start.strip_prefix(prompt))?;
    let code = rest.strip_prefix([' ', '\t', '\u{a0}']).or(rest.trim().is_empty().then_some(rest))?;
    Some(line.len() - code.len())
}

/// Characters of no width, which come along with text copied from web pages and papers.
pub fn is_invisible(character: char) -> bool {
    matches!(character, '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}')
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Last {
    #[default]
    Plain,
    Input,
    Output,
}

/// Follows a text line by line.
#[derive(Clone, Copy, Default)]
pub struct Prompts {
    last: Last,
    /// The text began as a program, so outputs end at an empty line and the program goes on.
    has_code: bool,
    pub has_prompts: bool,
}

impl Prompts {
    /// Where the line's code begins, if it is no output. `is_inside` says that a bracket or a string is open.
    pub fn code_start(&mut self, line: &str, is_inside: bool) -> Option<usize> {
        // A cell's later statements reach the compiler one by one, and then a text begins with such a prompt.
        let begins_cell = self.last == Last::Plain && !self.has_code && line.trim() != "...";
        if (self.last == Last::Input || begins_cell)
            && let Some(length) = further_prompt(line)
        {
            (self.last, self.has_prompts) = (Last::Input, true);
            return Some(length);
        }
        // A docstring's examples, or a dict's key or a field that is named `sage`.
        let is_program = self.has_code && self.last == Last::Plain && (is_inside || line.starts_with([' ', '\t']));
        if !is_program && let Some(length) = first_prompt(line) {
            (self.last, self.has_prompts) = (Last::Input, true);
            return Some(length);
        }
        let content = line.trim();
        if is_inside {
            return Some(0);
        } else if content.is_empty() && self.has_code {
            self.last = Last::Plain;
        } else if self.last != Last::Plain {
            self.last = Last::Output;
            return None;
        } else if !self.has_code && BANNERS.iter().any(|banner| content.starts_with(banner)) {
            return None;
        }
        self.has_code |= !content.is_empty() && !content.starts_with('#');
        Some(0)
    }
}

/// The line with its first `length` bytes masked.
pub fn masked(line: &str, length: usize) -> String {
    std::iter::repeat_n(MASK, length).chain(line[length..].chars()).collect()
}
