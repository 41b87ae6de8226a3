//! What is wrong with a text, and where.

use std::ops::Range;

use super::Span;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub message: String,
    pub span: Span,
    pub hint: Option<String>,
    /// Python calls it an `IndentationError`.
    pub indentation: bool,
    /// More input could complete the text.
    pub unfinished: bool,
}

impl SyntaxError {
    pub(super) fn new(message: impl Into<String>, span: Span) -> SyntaxError {
        SyntaxError { message: message.into(), span, hint: None, indentation: false, unfinished: false }
    }

    pub(super) fn hint(self, hint: impl Into<String>) -> SyntaxError {
        SyntaxError { hint: Some(hint.into()), ..self }
    }

    pub(super) fn of_indentation(self) -> SyntaxError {
        SyntaxError { indentation: true, ..self }
    }

    pub(super) fn unfinished_if(self, unfinished: bool) -> SyntaxError {
        SyntaxError { unfinished, ..self }
    }
}

impl Span {
    /// The lexer refuses texts whose offsets do not fit.
    pub(super) fn between(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    pub(super) fn bytes(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}
