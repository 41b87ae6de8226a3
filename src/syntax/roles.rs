//! Says what the pieces of a text are, for colouring it. The text may be unfinished or wrong.

use std::ops::Range;

use super::lexer::Lexer;
use super::token::{Lexeme, Token};
use super::{Dialect, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Keyword,
    /// The name after `def` or `class`.
    Definition,
    Number,
    Text,
    Comment,
    Magic,
    Opening,
    Closing,
}

/// The pieces that have a role, in order and without overlap.
pub fn roles(text: &str) -> Vec<(Range<usize>, Role)> {
    use Token::*;
    let (mut roles, mut done, mut previous) = (Vec::new(), 0, Newline);
    for Lexeme { token, span } in lexemes(text) {
        let span = span.bytes();
        add_comments(text, done..span.start, &mut roles);
        let role = match token {
            Magic => Some(Role::Magic),
            Name => matches!(previous, Def | Class).then_some(Role::Definition),
            Int | Float => Some(Role::Number),
            Str | FormatStart | FormatText | RawFormatText | FormatEnd => Some(Role::Text),
            _ if token.opens_bracket() => Some(Role::Opening),
            _ if token.closes_bracket() => Some(Role::Closing),
            _ => text.as_bytes()[span.start].is_ascii_alphabetic().then_some(Role::Keyword),
        };
        (done, previous) = (span.end, token);
        roles.extend(role.map(|role| (span, role)));
    }
    add_comments(text, done..text.len(), &mut roles);
    roles
}

/// All the tokens that can be made out. A string that is never closed takes the rest of its line, or of the text.
fn lexemes(text: &str) -> Vec<Lexeme> {
    let (mut lexer, mut resumed) = (Lexer::new(Dialect::Sage), 0);
    while let Err(error) = lexer.scan(text) {
        let read = lexer.lexemes.last().map_or(0, |last| last.span.end as usize).max(resumed);
        let fault = error.span.bytes();
        resumed = if text[fault.clone()].ends_with(['"', '\'']) {
            let start = read.max(fault.start);
            let line_end = text[start..].find('\n').filter(|_| !error.unfinished);
            let end = line_end.map_or(text.len(), |length| start + length);
            lexer.lexemes.push(Lexeme { token: Token::Str, span: Span::between(start, end) });
            end
        } else {
            read.max(fault.end)
        };
        if error.unfinished {
            break;
        }
        lexer.restart_at(resumed);
    }
    lexer.lexemes
}

/// The lexer skips comments, so they are in the gaps between tokens.
fn add_comments(text: &str, mut gap: Range<usize>, roles: &mut Vec<(Range<usize>, Role)>) {
    while let Some(offset) = text[gap.clone()].find('#') {
        let start = gap.start + offset;
        gap.start = text[start..gap.end].find('\n').map_or(gap.end, |length| start + length);
        roles.push((start..gap.start, Role::Comment));
    }
}

#[cfg(test)]
mod tests {
    use super::Role::*;
    use super::*;

    fn pieces(text: &str) -> Vec<(&str, Role)> {
        roles(text).into_iter().map(|(span, role)| (&text[span], role)).collect()
    }

    #[test]
    fn pieces_have_their_roles() {
        assert_eq!(pieces("def f: '#' # 1"), [("def", Keyword), ("f", Definition), ("'#'", Text), ("# 1", Comment)]);
        assert_eq!(pieces("%time a %b"), [("%time", Magic)]);
        assert_eq!(pieces("f'{1}'"), [("f'", Text), ("{", Opening), ("1", Number), ("}", Closing), ("'", Text)]);
    }

    #[test]
    fn a_fault_spoils_nothing_after_it() {
        assert_eq!(pieces("$ 1 'a 2\n3 '''\nif"), [("1", Number), ("'a 2", Text), ("3", Number), ("'''\nif", Text)]);
        assert_eq!(pieces(") 2x f'a"), [("f'", Text), ("a", Text)]);
    }
}
