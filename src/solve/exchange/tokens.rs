//! The tokens of a line with a polynomial or a list of variables.

use super::is_blank;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Token<'a> {
    /// With its index, as in `x(1)` and `s[0][3]`.
    Name(&'a str),
    Number(&'a str),
    /// `+`, `*` and `^` stand for all their spellings, and `+` for minus too.
    Sign(char),
    End,
}

#[derive(Clone)]
pub struct Tokens<'a> {
    pub current: Token<'a>,
    /// The current token as it is written.
    pub spelling: &'a str,
    rest: &'a str,
}

impl<'a> Tokens<'a> {
    pub fn new(line: &'a str) -> Tokens<'a> {
        let mut tokens = Tokens { current: Token::End, spelling: "", rest: line };
        tokens.advance();
        tokens
    }

    pub fn advance(&mut self) {
        let text = self.rest.trim_start_matches(is_blank);
        let run = |belongs: fn(char) -> bool| text.find(|character| !belongs(character)).unwrap_or(text.len());
        let (token, length) = match text.chars().next() {
            None => (Token::End, 0),
            Some('0'..='9') => {
                let length = run(|character| character.is_ascii_digit());
                (Token::Number(&text[..length]), length)
            }
            Some(first) if first.is_alphabetic() || first == '_' => {
                let mut length = run(|character| character.is_alphanumeric() || character == '_');
                while let Some(more) = index_length(&text[length..]) {
                    length += more;
                }
                (Token::Name(&text[..length]), length)
            }
            Some('*') if text.starts_with("**") => (Token::Sign('^'), 2),
            Some('=') if text.starts_with("==") => (Token::Sign('='), 2),
            Some(sign @ ('-' | '−' | '⊕')) => (Token::Sign('+'), sign.len_utf8()),
            Some(sign @ ('·' | '⋅' | '×')) => (Token::Sign('*'), sign.len_utf8()),
            Some(sign) => (Token::Sign(sign), sign.len_utf8()),
        };
        self.current = token;
        (self.spelling, self.rest) = text.split_at(length);
    }

    /// The names from here to the end of the line.
    pub fn names(mut self) -> impl Iterator<Item = &'a str> {
        let tokens = std::iter::from_fn(move || {
            let token = self.current;
            self.advance();
            (token != Token::End).then_some(token)
        });
        tokens.filter_map(|token| if let Token::Name(name) = token { Some(name) } else { None })
    }

    /// Moves past the sign, if it is next.
    pub fn take(&mut self, sign: char) -> bool {
        let is_next = self.current == Token::Sign(sign);
        if is_next {
            self.advance();
        }
        is_next
    }

    /// Moves past commas and semicolons, and tells whether there were any.
    pub fn take_separators(&mut self) -> bool {
        let mut any = false;
        while self.take(',') || self.take(';') {
            any = true;
        }
        any
    }
}

/// Of an index such as `(12)` or `[1,2]` at the start of the text.
fn index_length(text: &str) -> Option<usize> {
    let closing = match text.bytes().next()? {
        b'(' => b')',
        b'[' => b']',
        _ => return None,
    };
    let inside = text.bytes().skip(1).take_while(|&byte| byte.is_ascii_digit() || byte == b',').count();
    (inside > 0 && text.as_bytes().get(inside + 1) == Some(&closing)).then_some(inside + 2)
}
