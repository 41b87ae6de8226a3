//! The tokens of a text that is still being typed: faults are skipped, and the end may lie anywhere.

use super::Dialect;
use super::lexer::Lexer;
use super::token::Token;

#[derive(Clone, Copy, Debug)]
pub struct Word<'a> {
    pub token: Token,
    pub text: &'a str,
    pub start: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Code,
    Comment,
    /// Inside a string, whose contents begin at this offset.
    Text(usize),
}

pub struct Draft<'a> {
    /// Line ends inside brackets are left out.
    pub words: Vec<Word<'a>>,
    pub ending: Ending,
}

impl Draft<'_> {
    pub fn of(text: &str) -> Draft<'_> {
        let (mut lexer, mut ending, mut resumed) = (Lexer::new(Dialect::Sage), Ending::Code, 0);
        while let Err(fault) = lexer.scan(text) {
            let place = fault.span.bytes();
            let is_string = text[place.clone()].ends_with(['\'', '"']);
            let line_end = text[place.end..].find(['\r', '\n']).map(|length| place.end + length);
            if is_string && (fault.unfinished || line_end.is_none()) {
                ending = Ending::Text(place.end);
            }
            let next = line_end.filter(|_| is_string).unwrap_or(place.end);
            if fault.unfinished || ending != Ending::Code || next <= resumed {
                break;
            }
            while lexer.lexemes.pop_if(|last| last.span.end as usize > next).is_some() {}
            resumed = next;
            lexer.restart_at(next);
        }
        let read = lexer.lexemes.last().map_or(0, |last| last.span.end as usize).max(resumed);
        if ending == Ending::Code && text[read..].rsplit(['\r', '\n']).next().is_some_and(|line| line.contains('#')) {
            ending = Ending::Comment;
        }
        let words = lexer.lexemes.iter().map(|it| Word {
            token: it.token,
            text: &text[it.span.bytes()],
            start: it.span.start as usize,
        });
        Draft { words: words.collect(), ending }
    }
}
