//! What the tokens before a cursor say: where an expression begins, which call is open, which names are bound.

use crate::syntax::{Token, Word};

pub fn is_name_part(character: char) -> bool {
    unicode_ident::is_xid_continue(character)
}

/// Where the name that ends the text begins.
pub fn name_start(text: &str) -> usize {
    text.trim_end_matches(is_name_part).len()
}

pub fn last_token(words: &[Word]) -> Option<Token> {
    words.last().map(|word| word.token)
}

fn ends_statement(word: &Word) -> bool {
    matches!(word.token, Token::Newline | Token::Semicolon)
}

pub fn statements<'a, 'b>(words: &'a [Word<'b>]) -> impl DoubleEndedIterator<Item = &'a [Word<'b>]> {
    words.split(ends_statement)
}

/// The innermost bracket that is still open.
pub fn open_bracket(words: &[Word]) -> Option<usize> {
    let mut depth = 0;
    for (index, word) in words.iter().enumerate().rev().take_while(|(_, word)| !ends_statement(word)) {
        match word.token {
            token if token.closes_bracket() => depth += 1,
            token if token.opens_bracket() && depth == 0 => return Some(index),
            token if token.opens_bracket() => depth -= 1,
            _ => {}
        }
    }
    None
}

/// The words that lie in no bracket, with their positions. The outermost brackets themselves are among them.
pub fn outermost<'a, 'b>(words: &'a [Word<'b>]) -> impl Iterator<Item = (usize, &'a Word<'b>)> {
    let mut depth = 0usize;
    words.iter().enumerate().filter(move |(_, word)| {
        depth = depth.saturating_sub(word.token.closes_bracket().into());
        let is_outside = depth == 0;
        depth += usize::from(word.token.opens_bracket());
        is_outside
    })
}

/// The name or literal, with its attributes, subscripts and calls, that the words end in.
pub fn last_operand<'a, 'b>(words: &'a [Word<'b>]) -> Option<&'a [Word<'b>]> {
    let mut end = words.len();
    loop {
        let (last, before) = words[..end].split_last()?;
        let start = if last.token.closes_bracket() { open_bracket(before)? } else { before.len() };
        let previous = last_token(&words[..start]);
        let follows_value = previous.is_some_and(|it| matches!(it, Token::Name | Token::Str) || it.closes_bracket());
        end = match last.token {
            Token::RightParen | Token::RightBracket if follows_value => start,
            _ if previous == Some(Token::Dot) => start - 1,
            _ => return Some(&words[start..]),
        };
    }
}

/// The names that a statement binds, perhaps among a few that it only reads.
pub fn bound_names<'a>(statement: &[Word<'a>]) -> Vec<&'a str> {
    use Token::*;
    let targets_end = outermost(statement).filter(|(_, word)| word.token == Assign).last().map_or(0, |it| it.0);
    let (mut names, mut binding_until) = (Vec::new(), Option::None);
    for (index, word) in statement.iter().enumerate() {
        let (previous, next) = (last_token(&statement[..index]), statement.get(index + 1).map(|it| it.token));
        match word.token {
            For => binding_until = Some(In),
            Lambda => binding_until = Some(Colon),
            Def => binding_until = Some(RightParen),
            Import => binding_until = Some(Newline),
            Name if previous == Some(Dot) => {}
            Name if index < targets_end
                || binding_until.is_some()
                || matches!(previous, Some(As | Class))
                || next == Some(Walrus) =>
            {
                names.push(word.text)
            }
            token if binding_until == Some(token) => binding_until = Option::None,
            _ => {}
        }
    }
    names
}

pub fn joined(words: &[Word]) -> String {
    words.iter().map(|word| word.text).collect()
}
