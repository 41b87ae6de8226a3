//! A cell: what is typed or pasted at the prompt, or in a notebook, and then run as one input.

use super::lexer::Lexer;
use super::magics::CELL_END;
use super::splitter::{Entry, Splitter};
use super::token::Token;
use super::{Dialect, parse};

const INDENT: &str = "    ";

/// Whether it is time to run what has been typed.
#[derive(Debug, PartialEq, Eq)]
pub enum Completeness {
    Complete,
    Incomplete {
        /// Of the next line.
        indent: String,
    },
    /// No further line can make it right.
    Invalid,
}

fn margin_of(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

/// The text without its margin, its prompts and the outputs between them. Each line has its ending.
pub fn cell_code(text: &str) -> String {
    let first = text.lines().find(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
    let (margin, mut splitter, mut code) = (margin_of(first.unwrap_or_default()), Splitter::default(), String::new());
    let mut lines = text.split('\n').peekable();
    while let Some(line) = lines.next() {
        // The text that a magic takes gains no empty line at its end.
        if line.is_empty() && lines.peek().is_none() && splitter.is_text_cell() {
            break;
        }
        let is_literal = splitter.is_inside_string() && !splitter.is_text_cell();
        let line = line.strip_prefix(margin).filter(|_| !is_literal).unwrap_or(line);
        let line = format!("{}\n", line.strip_suffix('\r').unwrap_or(line));
        match splitter.take_code(&line) {
            Some(start) => code += &line[start..],
            // An output ends the block before it.
            None if splitter.has_indented_lines() && !code.ends_with("\n\n") => code.push('\n'),
            None => {}
        }
    }
    code
}

/// The statements of a cell's code. A cell magic is one, with all that follows it.
pub fn cell_entries(code: &str) -> Vec<Entry> {
    let mut splitter = Splitter::for_cell();
    let mut entries: Vec<Entry> = code.split_inclusive('\n').flat_map(|line| splitter.push(line)).collect();
    entries.extend(splitter.finish());
    entries
}

/// The last token of the text's last statement.
fn last_token(text: &str) -> Option<Token> {
    let mut lexer = Lexer::new(Dialect::Sage);
    // The tokens before a fault will do.
    let _ = lexer.scan(text);
    lexer.lexemes.iter().map(|lexeme| lexeme.token).rfind(|&token| token != Token::Newline)
}

/// Whether the statement asks not to be echoed.
pub fn ends_with_semicolon(text: &str) -> bool {
    text.contains(';') && last_token(text) == Some(Token::Semicolon)
}

/// An indented block or a cell magic goes on until its last line is empty, but `for i in a: f(i)` is complete.
pub fn completeness(text: &str) -> Completeness {
    let (code, mut splitter) = (cell_code(text), Splitter::for_cell());
    let entries: Vec<Entry> = code.split_inclusive('\n').flat_map(|line| splitter.push(line)).collect();
    let last = code.lines().next_back().unwrap_or_default();
    let is_ended = last.trim().is_empty() || last == CELL_END || splitter.is_text_cell() && text.ends_with('\n');
    let fault = parse(splitter.pending(), Dialect::Sage).err();
    let goes_on = splitter.is_inside_line()
        || !is_ended
            && (splitter.is_cell_magic()
                || fault.as_ref().map_or_else(|| splitter.has_indented_lines(), |fault| fault.unfinished));
    if goes_on {
        Completeness::Incomplete { indent: next_indent(&splitter, last, text) }
    } else if fault.is_some() || entries.iter().any(|entry| parse(&entry.text, Dialect::Sage).is_err()) {
        Completeness::Invalid
    } else {
        Completeness::Complete
    }
}

fn next_indent(splitter: &Splitter, last: &str, text: &str) -> String {
    if splitter.is_inside_string() {
        return String::new();
    }
    // A line that closes a bracket is indented as it pleases; the block goes by the statement's first line.
    let line = if splitter.is_inside_line() { last } else { splitter.last_statement() };
    let typed = text.rsplit('\n').next().unwrap_or_default();
    let margin = typed.strip_suffix(last).filter(|margin| margin.trim().is_empty()).unwrap_or_default();
    let indent = [margin, margin_of(line)].concat();
    let step = if indent.ends_with('\t') { "\t" } else { INDENT };
    let first_word = line.trim_start().split(|it: char| !it.is_alphanumeric() && it != '_').next().unwrap_or_default();
    match last_token(splitter.pending()) {
        Some(token) if !last.trim().is_empty() && (token == Token::Colon || token.opens_bracket()) => indent + step,
        _ if !splitter.is_inside_line() && ["return", "pass", "break", "continue", "raise"].contains(&first_word) => {
            indent.strip_suffix(step).unwrap_or(margin).into()
        }
        _ => indent,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn margins_prompts_and_outputs_are_taken_off() {
        for (pasted, code) in [
            ("\n  if a:\n    b\n\n    c\n  d", "\nif a:\n  b\n\n  c\nd\n"),
            ("  sage: a\r\n  1\r\n  sbx: if a:\n  ....:   b\n  2\n  3\n  >>> c", "a\nif a:\n  b\n\nc\n"),
            ("In [1]: f(1,\n   ...:   2)\nOut[1]: 3\n\nIn [2]: %who", "f(1,\n  2)\n%who\n"),
            ("  s = '''\n  sage: a\n  ....: b\n  '''\n  t", "s = '''\n  sage: a\n  ....: b\n  '''\nt\n"),
            ("sage: s = '''a\n....:\n....: b'''", "s = '''a\n\nb'''\n"),
        ] {
            assert_eq!(cell_code(pasted), code);
        }
    }

    #[test]
    fn a_text_runs_when_nothing_more_can_belong_to_it() {
        for text in ["", "for i in a: f(i)", "f(1,\n\n 2)", "if a:\n b\n ", "def f():\n b\nf()", "f?", "%%time\na\n"] {
            assert_eq!(completeness(text), Completeness::Complete, "{text}");
        }
        for text in ["if a", "1 +", "if a:\n", "if a:\n b c", "a b\nc", "'a", "%tiem a", "%cd it's\n)"] {
            assert_eq!(completeness(text), Completeness::Invalid, "{text}");
        }
    }

    #[test]
    fn an_unfinished_text_has_the_next_indentation() {
        for (text, width) in [
            ("if a: # note", 4),
            ("  if a:", 6),
            ("if a:\n  b", 2),
            ("if a:\n  f(1,\n      2)", 2),
            ("def f():\n    if a:\n        return 1", 4),
            ("a = [", 4),
            ("a = [\n  1,", 2),
            ("if a:\n  s = '''b:", 0),
            ("@a", 0),
            ("%%time", 0),
            ("%%time\na\n\nb", 0),
            ("%timeit -n 2 for i in a:", 4),
        ] {
            assert_eq!(completeness(text), Completeness::Incomplete { indent: " ".repeat(width) }, "{text}");
        }
    }
}
