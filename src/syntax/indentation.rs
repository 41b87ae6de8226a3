//! Turns indentation into `Indent` and `Dedent` tokens, and drops empty lines.

use super::prompts::{MASK, is_invisible};
use super::token::{Lexeme, Token};
use super::{Span, SyntaxError};

const TAB_STOP: usize = 8;

/// The tokens as the parser reads them. The last is `End`, or `Invalid` if there is a fault.
pub struct Layout {
    pub tokens: Vec<Token>,
    pub spans: Vec<Span>,
    pub fault: Option<SyntaxError>,
}

impl Layout {
    /// `fault` is what stopped the lexer after these lexemes.
    pub fn new(text: &str, lexemes: &[Lexeme], fault: Option<SyntaxError>) -> Layout {
        let room = lexemes.len() + 2;
        let mut layout = Layout { tokens: Vec::with_capacity(room), spans: Vec::with_capacity(room), fault: None };
        let outcome = layout.lay_out(text, lexemes, fault.is_none());
        layout.fault = outcome.err().or(fault);
        layout.mark(if layout.fault.is_some() { Token::Invalid } else { Token::End });
        layout
    }

    fn lay_out(&mut self, text: &str, lexemes: &[Lexeme], is_whole: bool) -> Result<(), SyntaxError> {
        let mut levels = Vec::new();
        let mut line_start = Some(0);
        for &Lexeme { token, span } in lexemes {
            if token == Token::Newline {
                if line_start.replace(span.end as usize).is_none() {
                    self.mark(Token::Newline);
                }
                continue;
            }
            if let Some(start) = line_start.take() {
                self.move_to(width(&text[start..span.start as usize]), &mut levels, span)?;
            }
            self.tokens.push(token);
            self.spans.push(span);
        }
        if is_whole {
            if line_start.is_none() {
                self.mark(Token::Newline);
            }
            self.move_to(0, &mut levels, Span::default())?;
        }
        Ok(())
    }

    fn move_to(&mut self, column: usize, levels: &mut Vec<usize>, first: Span) -> Result<(), SyntaxError> {
        if column > levels.last().copied().unwrap_or(0) {
            levels.push(column);
            self.mark(Token::Indent);
        } else if column > 0 && !levels.contains(&column) {
            return Err(SyntaxError::new("this line's indentation matches no block around it", first).of_indentation());
        }
        while levels.pop_if(|level| *level > column).is_some() {
            self.mark(Token::Dedent);
        }
        Ok(())
    }

    /// Adds a token of no width after the last one, so that a statement's span ends with its last word.
    fn mark(&mut self, token: Token) {
        let end = self.spans.last().map_or(0, |span| span.end);
        self.tokens.push(token);
        self.spans.push(Span { start: end, end });
    }
}

fn width(margin: &str) -> usize {
    margin.chars().take_while(|&character| character != '\\').fold(0, |column, character| match character {
        '\t' => (column / TAB_STOP + 1) * TAB_STOP,
        '\x0c' | MASK => 0,
        _ if is_invisible(character) => column,
        _ => column + 1,
    })
}
