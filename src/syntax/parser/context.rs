//! The state of one parse, and the wording of what it did not expect.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::syntax::indentation::Layout;
use crate::syntax::prompts::is_invisible;
use crate::syntax::token::Token;
use crate::syntax::tree::{BinaryOp, Name};
use crate::syntax::{Dialect, Span, SyntaxError};

/// The most levels of blocks, brackets, prefix operators and chained calls, taken together.
const MAX_NESTING: usize = 1000;

/// Positions are indices of tokens.
pub struct Context {
    pub text: Box<str>,
    pub dialect: Dialect,
    pub layout: Layout,
    /// The first error, which is the one reported.
    pub fault: Option<SyntaxError>,
    /// How many levels are open.
    pub depth: usize,
    /// The deepest level inside the operand being read. Each call, attribute or subscript after it adds one.
    pub deepest: usize,
    /// What `K[]` stands for, while the right side of `R.<x, y> = …` is read.
    pub generators: Option<Rc<str>>,
    names: FxHashSet<Rc<str>>,
}

impl Context {
    pub fn new(text: &str, dialect: Dialect, layout: Layout) -> Context {
        let names = FxHashSet::default();
        Context { text: text.into(), dialect, layout, fault: None, depth: 0, deepest: 0, generators: None, names }
    }

    pub fn token(&self, at: usize) -> Token {
        self.layout.tokens.get(at).copied().unwrap_or(Token::End)
    }

    pub fn span(&self, at: usize) -> Span {
        self.layout.spans[at.min(self.layout.spans.len() - 1)]
    }

    /// The span of the tokens `start..end`.
    pub fn span_of(&self, start: usize, end: usize) -> Span {
        let start = self.span(start).start;
        Span { start, end: self.span(end.saturating_sub(1)).end.max(start) }
    }

    pub fn written(&self, span: Span) -> &str {
        &self.text[span.bytes()]
    }

    /// Whether the token is this name, which is a keyword only in some places.
    pub fn is_word(&self, at: usize, word: &str) -> bool {
        self.token(at) == Token::Name && self.written(self.span(at)) == word
    }

    /// Equal names share their text: a long polynomial repeats a few names many times.
    pub fn name(&mut self, span: Span) -> Name {
        let written = &self.text[span.bytes()];
        let text = self.names.get(written).cloned().unwrap_or_else(|| {
            let text = Rc::<str>::from(written.replace(is_invisible, ""));
            self.names.insert(text.clone());
            text
        });
        Name { text, span }
    }

    /// The token that follows the partner of the bracket at `opening`.
    pub fn after_brackets(&self, opening: usize) -> Token {
        let mut depth = 0;
        let length = self.layout.tokens[opening..].iter().position(|token| {
            depth += i64::from(token.opens_bracket()) - i64::from(token.closes_bracket());
            depth == 0
        });
        length.map_or(Token::End, |length| self.token(opening + length + 1))
    }

    /// Notes that the tree has reached this level.
    pub fn reach(&mut self, level: usize, span: Span) -> Result<(), SyntaxError> {
        self.deepest = self.deepest.max(level);
        if level > MAX_NESTING {
            return Err(SyntaxError::new(format!("this is nested more than {MAX_NESTING} levels deep"), span)
                .hint("give some of the parts names of their own"));
        }
        Ok(())
    }

    /// The error for finding the token `at` where `what` should be.
    pub fn expected(&self, what: &str, at: usize) -> SyntaxError {
        let next = (at..).find(|&at| !matches!(self.token(at), Token::Indent | Token::Dedent)).unwrap_or(at);
        let span = self.span(next);
        let written = self.written(span);
        let plain = SyntaxError::new(format!("expected {what}"), span);
        let wants_line = at > 0 && matches!(self.token(at - 1), Token::Newline | Token::Dedent);
        let follows_value = at > 0 && (self.token(at - 1).begins_value() || self.token(at - 1).closes_bracket());
        match self.token(next) {
            Token::Invalid => self.layout.fault.clone().unwrap_or(plain),
            _ if self.token(at) == Token::Indent => {
                SyntaxError::new("this line is indented, but no block begins here", span).of_indentation()
            }
            _ if what.starts_with("an indented block") => {
                plain.of_indentation().unfinished_if(self.token(next) == Token::End)
            }
            Token::End => plain.unfinished_if(wants_line),
            Token::Async => SyntaxError::new("sbx does not have 'async' and 'await'", span),
            Token::Elif | Token::Else | Token::Except | Token::Finally if what == "a statement" && wants_line => {
                let opener = if matches!(written, "elif" | "else") { "if" } else { "try" };
                SyntaxError::new(format!("this '{written}' has no '{opener}' before it"), span)
            }
            Token::Assign if follows_value => {
                SyntaxError::new("'=' assigns; compare with '=='", span).hint(format!("{what} was expected here"))
            }
            Token::DotDot => plain.hint("a range such as [a..b] is Sage's, and needs its brackets"),
            Token::Bang => plain.hint("negation is written 'not', and a factorial factorial(n)"),
            Token::Operator(op @ (BinaryOp::And | BinaryOp::Or)) if at > 0 && self.token(at - 1) == self.token(at) => {
                plain.hint(if op == BinaryOp::And { "'&&' is written 'and'" } else { "'||' is written 'or'" })
            }
            found if found.begins_value() && follows_value => plain.hint("is a comma or an operator missing?"),
            found if what.contains("name") && found != Token::Name && written.starts_with(char::is_alphabetic) => {
                plain.hint(format!("'{written}' is a keyword"))
            }
            _ => plain,
        }
    }
}
