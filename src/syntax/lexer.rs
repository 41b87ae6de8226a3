//! Cuts a text into tokens, and settles what a pattern alone cannot: brackets, strings, and Sage's uses of the dot.

use logos::Logos;
use unicode_ident::{is_xid_continue, is_xid_start};

use super::magics;
use super::prompts::is_invisible;
use super::token::{Lexeme, Token};
use super::tree::BinaryOp;
use super::{Dialect, Span, SyntaxError};

/// How a string literal began.
#[derive(Clone, Copy)]
struct Quote {
    mark: &'static str,
    raw: bool,
    opening: Span,
}

/// Something that has been opened and not yet closed.
#[derive(Clone, Copy)]
enum Open {
    Bracket(Span),
    /// The text of an f-string.
    Format(Quote),
    /// The expression of a field, and its brace.
    Field(Quote, Span),
    /// The part of a field after the colon.
    Spec(Quote, Span),
}

pub struct Lexer {
    dialect: Dialect,
    position: usize,
    open: Vec<Open>,
    /// How far an unfinished string has been searched for its end, so that each of its lines is read once.
    searched: usize,
    /// Line ends inside brackets are left out.
    pub lexemes: Vec<Lexeme>,
}

impl Lexer {
    pub fn new(dialect: Dialect) -> Lexer {
        Lexer { dialect, position: 0, open: Vec::new(), searched: 0, lexemes: Vec::new() }
    }

    /// Reads to the end of `text` or to the first fault. After an unfinished text it can go on with a longer one.
    pub fn scan(&mut self, text: &str) -> Result<(), SyntaxError> {
        if u32::try_from(text.len()).is_err() {
            return Err(SyntaxError::new("a source text cannot be longer than 4 GB", Span::default()));
        }
        loop {
            match self.open.last() {
                Some(&Open::Format(quote)) => self.format_text(text, quote, None)?,
                Some(&Open::Spec(quote, brace)) => self.format_text(text, quote, Some(brace))?,
                _ if self.position < text.len() => self.token(text)?,
                _ => return self.unclosed(text).map_or(Ok(()), |error| Err(error.unfinished_if(true))),
            }
        }
    }

    /// The complaint about the innermost open bracket.
    pub fn unclosed(&self, text: &str) -> Option<SyntaxError> {
        let (Open::Bracket(span) | Open::Field(_, span) | Open::Spec(_, span)) = *self.open.last()? else {
            return None;
        };
        Some(never_closed(text, span))
    }

    /// After a fault, forgets what is open and goes on from `position`.
    pub fn restart_at(&mut self, position: usize) {
        self.open.clear();
        self.position = position;
    }

    fn push(&mut self, token: Token, start: usize, end: usize) {
        self.lexemes.push(Lexeme { token, span: Span::between(start, end) });
        self.position = end;
    }

    fn token(&mut self, text: &str) -> Result<(), SyntaxError> {
        let mut patterns = Token::lexer(&text[self.position..]);
        let Some(found) = patterns.next() else {
            self.position = text.len();
            return Ok(());
        };
        let (start, end) = (self.position + patterns.span().start, self.position + patterns.span().end);
        let span = Span::between(start, end);
        if let Some(length) = self.magic_length(&text[start..]) {
            let end = start + length;
            if text[start..].starts_with('!') && text[..end].ends_with('\\') && text[end..].trim().is_empty() {
                let backslash = Span::between(end - 1, end);
                return Err(SyntaxError::new("expected another line after '\\'", backslash).unfinished_if(true));
            }
            self.push(Token::Magic, start, end);
            return Ok(());
        }
        let Ok(token) = found else { return self.unicode_name(text, start) };
        let caret = if self.dialect == Dialect::Sage { BinaryOp::Pow } else { BinaryOp::Xor };
        match (token, self.open.last().copied()) {
            (Token::Str, _) => return self.string(text, span),
            (Token::Int | Token::Float, _) => return self.number(text, token, start, end),
            (Token::Continuation, _) if end == text.len() => {
                return Err(SyntaxError::new("expected another line after '\\'", span).unfinished_if(true));
            }
            (Token::Continuation, _) | (Token::Newline, Some(_)) => self.position = end,
            (Token::Colon | Token::Walrus, Some(Open::Field(quote, brace))) => {
                self.open.pop();
                self.open.push(Open::Spec(quote, brace));
                self.push(Token::Colon, start, start + 1);
            }
            (Token::Caret, _) => self.push(Token::Operator(caret), start, end),
            (Token::CaretAssign, _) => self.push(Token::Augmented(caret), start, end),
            (Token::Operator(BinaryOp::Xor) | Token::Augmented(BinaryOp::Xor), _) if caret == BinaryOp::Xor => {
                return Err(SyntaxError::new("'^^' is Sage's xor; in a Python file it is '^'", span));
            }
            _ if token.opens_bracket() => {
                self.open.push(Open::Bracket(span));
                self.push(token, start, end);
            }
            _ if token.closes_bracket() => {
                self.close_bracket(text, span)?;
                self.push(token, start, end);
            }
            _ if text[end..].starts_with(|next: char| !next.is_ascii())
                && text[start..].starts_with(begins_name)
                && !word(&text[end..]).is_empty() =>
            {
                return self.unicode_name(text, start);
            }
            _ => self.push(token, start, end),
        }
        Ok(())
    }

    /// A magic stands where `%` cannot be an operator, and a question has a line to itself.
    fn magic_length(&self, rest: &str) -> Option<usize> {
        match self.lexemes.last().map_or(Token::Newline, |last| last.token) {
            _ if !self.open.is_empty() => None,
            Token::Newline if magics::is_shell_command(rest) => magics::command_length(rest),
            Token::Newline => magics::question_length(rest).or_else(|| magics::command_length(rest)),
            Token::Assign | Token::Colon | Token::Magic => magics::command_length(rest),
            _ => None,
        }
    }

    fn close_bracket(&mut self, text: &str, span: Span) -> Result<(), SyntaxError> {
        let closing = &text[span.bytes()];
        let Some(Open::Bracket(opening) | Open::Field(_, opening)) = self.open.pop() else {
            return Err(SyntaxError::new(format!("this '{closing}' closes nothing"), span));
        };
        match (&text[opening.bytes()], closing) {
            ("(", ")") | ("[", "]") | ("{", "}") => Ok(()),
            (other, _) => Err(SyntaxError::new(format!("this '{closing}' does not match the open '{other}'"), span)),
        }
    }

    fn unicode_name(&mut self, text: &str, start: usize) -> Result<(), SyntaxError> {
        match text[start..].chars().next() {
            Some(first) if !begins_name(first) => return Err(stray_character(first, start)),
            _ => self.push(Token::Name, start, start + word(&text[start..]).len()),
        }
        Ok(())
    }

    fn number(&mut self, text: &str, token: Token, start: usize, end: usize) -> Result<(), SyntaxError> {
        let (digits, rest) = (&text[start..end], &text[end..]);
        let suffix = word(rest);
        let is_sage = self.dialect == Dialect::Sage;
        let follows_value = self.lexemes.last().is_some_and(|last| {
            last.span.end as usize == start && (last.token == Token::Name || last.token.closes_bracket())
        });
        if is_sage && follows_value && digits.starts_with('.') {
            // `R.0`
            self.push(Token::Dot, start, start + 1);
            let length = text[start + 1..].bytes().take_while(u8::is_ascii_digit).count();
            self.push(Token::Int, start + 1, start + 1 + length);
            return Ok(());
        }
        let span = Span::between(start, end + suffix.len());
        match suffix {
            "j" | "J" | "jr" | "rj" => return Err(SyntaxError::new("sbx has no complex numbers", span)),
            "r" | "R" if is_sage => self.push(token, start, end + 1),
            "L" | "l" if token == Token::Int => self.push(token, start, end + 1),
            // `[1..5]` and `5.bits()`
            _ if is_sage && digits.ends_with('.') && (rest.starts_with('.') || rest.starts_with(begins_name)) => {
                self.push(Token::Int, start, end - 1)
            }
            "" | "and" | "else" | "for" | "if" | "in" | "is" | "not" | "or" => self.push(token, start, end),
            _ => {
                let error = SyntaxError::new(format!("'{}' is not a number", &text[span.bytes()]), span);
                let is_product = digits != "0" && suffix.starts_with(char::is_alphabetic);
                return Err(if is_product {
                    error.hint(format!("a product is written {digits}*{suffix}"))
                } else {
                    error
                });
            }
        }
        Ok(())
    }

    fn string(&mut self, text: &str, opening: Span) -> Result<(), SyntaxError> {
        let written = &text[opening.bytes()];
        let mark = ["\"\"\"", "'''", "\""].into_iter().find(|mark| written.ends_with(mark)).unwrap_or("'");
        let quote = Quote { mark, raw: written.contains(['r', 'R']), opening };
        let (start, inside) = (opening.start as usize, opening.end as usize);
        if written.contains(['f', 'F']) {
            self.open.push(Open::Format(quote));
            self.push(Token::FormatStart, start, inside);
            return Ok(());
        }
        let end = self.find_stop(quote, text, inside, false).map_err(|error| match self.open.last() {
            // In `f"{x"` the last quote was meant to end the f-string.
            Some(&Open::Field(outer, brace)) if outer.mark == mark => never_closed(text, brace),
            _ => error,
        })?;
        self.push(Token::Str, start, end + mark.len());
        Ok(())
    }

    fn find_stop(&mut self, quote: Quote, text: &str, from: usize, at_braces: bool) -> Result<usize, SyntaxError> {
        let stop = quote.find_stop(text, from.max(self.searched), at_braces);
        if stop.as_ref().is_err_and(|error| error.unfinished) {
            self.searched = text.len();
        }
        stop
    }

    /// Reads one piece of an f-string's text, or of the format spec in the field that `brace` opened.
    fn format_text(&mut self, text: &str, quote: Quote, brace: Option<Span>) -> Result<(), SyntaxError> {
        let stop = self.find_stop(quote, text, self.position, true)?;
        let piece = if quote.raw { Token::RawFormatText } else { Token::FormatText };
        let rest = &text[stop..];
        if brace.is_none() && (rest.starts_with("{{") || rest.starts_with("}}")) {
            self.push(piece, self.position, stop + 1);
            self.position += 1;
            return Ok(());
        }
        if stop > self.position {
            self.push(piece, self.position, stop);
        }
        let span = Span::between(stop, stop + 1);
        match (rest.as_bytes()[0], brace) {
            (b'{', _) => {
                self.open.push(Open::Field(quote, span));
                self.push(Token::LeftBrace, stop, stop + 1);
            }
            (b'}', Some(_)) => {
                self.open.pop();
                self.push(Token::RightBrace, stop, stop + 1);
            }
            (b'}', None) => {
                return Err(SyntaxError::new("this '}' closes nothing", span).hint("an f-string shows '}}' as '}'"));
            }
            (_, Some(brace)) => return Err(never_closed(text, brace)),
            (_, None) => {
                self.open.pop();
                self.push(Token::FormatEnd, stop, stop + quote.mark.len());
            }
        }
        Ok(())
    }
}

impl Quote {
    /// The offset of the closing quote, or of an earlier brace if `at_braces`.
    fn find_stop(&self, text: &str, mut at: usize, at_braces: bool) -> Result<usize, SyntaxError> {
        let bytes = text.as_bytes();
        let is_long = self.mark.len() == 3;
        while at < bytes.len() {
            at += match &bytes[at..] {
                [b'\\', b'\r', b'\n', ..] => 3,
                [b'\\', b'N', b'{', name @ ..] if !self.raw => {
                    let length = name.iter().take_while(|byte| byte.is_ascii_alphanumeric() || b" -".contains(byte));
                    let length = length.count();
                    3 + length + usize::from(name.get(length) == Some(&b'}'))
                }
                [b'\\', next, ..] if !b"{}".contains(next) => 2,
                [b'{' | b'}', ..] if at_braces => return Ok(at),
                [b'\r' | b'\n', ..] if !is_long => break,
                rest @ [b'"' | b'\'', ..] if rest.starts_with(self.mark.as_bytes()) => return Ok(at),
                _ => 1,
            };
        }
        let goes_on = is_long || (at == bytes.len() && text.ends_with(['\r', '\n']));
        Err(SyntaxError::new("this string is never closed", self.opening).unfinished_if(goes_on))
    }
}

fn begins_name(character: char) -> bool {
    character == '_' || is_xid_start(character)
}

/// The letters, digits and underscores that `text` begins with, and what is invisible between them.
fn word(text: &str) -> &str {
    let end = text.find(|character| !is_xid_continue(character) && !is_invisible(character));
    text[..end.unwrap_or(text.len())].trim_end_matches(is_invisible)
}

fn never_closed(text: &str, bracket: Span) -> SyntaxError {
    SyntaxError::new(format!("this '{}' is never closed", &text[bracket.bytes()]), bracket)
}

fn stray_character(character: char, at: usize) -> SyntaxError {
    let span = Span::between(at, at + character.len_utf8());
    let code = u32::from(character);
    let (message, hint) = match character {
        '‘' | '’' | '“' | '”' | '„' | '‚' | '«' | '»' | '′' | '″' | '´' => {
            (format!("{character} is a typographic quote"), Some("strings take the plain quotes ' and \""))
        }
        '−' | '–' | '—' => (format!("'{character}' is a typographic dash"), Some("the minus sign is '-'")),
        '\\' => ("'\\' continues a line only as its last character".into(), None),
        '…' => ("'…' is a typographic ellipsis".into(), Some("a range is written [a..b]")),
        '×' | '·' | '∗' => {
            (format!("'{character}' is a typographic product sign"), Some("a product is written '*'"))
        }
        _ if character.is_ascii_graphic() => (format!("'{character}' is not part of the language"), None),
        _ => (format!("the character {character:?} (U+{code:04X}) is not part of the language"), None),
    };
    SyntaxError { hint: hint.map(String::from), ..SyntaxError::new(message, span) }
}
