//! From the lines of a file to its polynomials.

use super::tokens::{Token, Tokens};
use super::{Fault, Line, malformed, quoted};
use crate::control::{self, Stop};
use crate::solve::system::{Equation, Variable};

/// How polynomials are kept apart outside a list in brackets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Style {
    OneALine,
    /// By the ends of lines and by commas.
    Loose,
    /// By commas alone. The coefficients are any integers.
    Msolve,
}

/// The number of a variable, or why the name is none.
pub type Lookup<'a, 'b> = &'b mut dyn FnMut(&'a str) -> Result<Variable, String>;

pub fn equations<'a: 'b, 'b>(
    lines: &'b [Line<'a>],
    style: Style,
    variable: Lookup<'a, 'b>,
) -> Result<Vec<Equation>, Fault> {
    let mut parser = Parser { tokens: Tokens::new(""), line: 1, lines, spans_lines: false, style, variable };
    let mut equations = Vec::new();
    while let Some((&(line, text), rest)) = parser.lines.split_first() {
        (parser.tokens, parser.line, parser.lines) = (Tokens::new(text), line, rest);
        parser.entry(&mut equations)?;
    }
    Ok(equations)
}

struct Parser<'a, 'b> {
    tokens: Tokens<'a>,
    line: usize,
    /// Those after the current one.
    lines: &'b [Line<'a>],
    spans_lines: bool,
    style: Style,
    variable: Lookup<'a, 'b>,
}

impl Parser<'_, '_> {
    /// Moves on from the end of a line, where a polynomial may span several.
    fn settle(&mut self) {
        while self.tokens.current == Token::End
            && self.spans_lines
            && let Some((&(line, text), rest)) = self.lines.split_first()
        {
            (self.tokens, self.line, self.lines) = (Tokens::new(text), line, rest);
        }
    }

    fn advance(&mut self) {
        self.tokens.advance();
        self.settle();
    }

    fn take(&mut self, sign: char) -> bool {
        let is_taken = self.tokens.take(sign);
        self.settle();
        is_taken
    }

    fn take_separators(&mut self) -> bool {
        let mut any = false;
        while self.take(',') || self.take(';') {
            any = true;
        }
        any
    }

    /// The polynomials of one line, or of the list that begins on it.
    fn entry(&mut self, equations: &mut Vec<Equation>) -> Result<(), Fault> {
        let closing = self.list_opening();
        let (began, end) = (self.line, closing.map_or(Token::End, Token::Sign));
        self.spans_lines = closing.is_some() || self.style == Style::Msolve;
        self.settle();
        while self.tokens.current != end {
            if self.tokens.current == Token::End {
                return malformed(began, "the list that begins here is not closed");
            }
            control::push(equations, self.equation()?)?;
            let is_separated = self.take_separators();
            if self.tokens.current == end || self.tokens.current == Token::End {
                continue;
            }
            if !is_separated {
                return self.expected(if self.spans_lines {
                    "'+', '*' or ','"
                } else {
                    "'+', '*' or the end of the line"
                });
            }
            if !self.spans_lines && self.style == Style::OneALine {
                return malformed(
                    self.line,
                    "a line holds one polynomial, but this one goes on after a comma or semicolon",
                );
            }
        }
        self.spans_lines = false;
        self.advance();
        // msolve ends its answer with a colon.
        self.take(':');
        self.take_separators();
        if self.tokens.current == Token::End { Ok(()) } else { self.expected("nothing more after the list") }
    }

    /// Moves past `[`, `{` or `F = [`, and gives the closing bracket.
    fn list_opening(&mut self) -> Option<char> {
        let mut ahead = self.tokens.clone();
        if matches!(ahead.current, Token::Name(_)) {
            ahead.advance();
            ahead.take(':');
            ahead.take('=').then_some(())?;
        }
        let (_, closing) = [('[', ']'), ('{', '}')].into_iter().find(|&(opening, _)| ahead.take(opening))?;
        self.tokens = ahead;
        Some(closing)
    }

    fn equation(&mut self) -> Result<Equation, Fault> {
        let mut terms = Equation::default();
        self.sum(&mut terms)?;
        if self.take('=') {
            self.sum(&mut terms)?;
        }
        Ok(Equation::sum_of(terms.monomials()))
    }

    fn expected<T>(&self, what: &str) -> Result<T, Fault> {
        match self.tokens.current {
            Token::End => malformed(self.line, format!("expected {what}, but the line ends")),
            _ => malformed(self.line, format!("expected {what}, but found {}", quoted(self.tokens.spelling))),
        }
    }

    /// Appends the monomials as they come, for `Equation::sum_of` to tidy.
    fn sum(&mut self, terms: &mut Equation) -> Result<(), Fault> {
        control::check_stack()?;
        if self.tokens.spelling == "-" || self.style == Style::Msolve && self.tokens.spelling == "+" {
            self.advance();
        }
        let mut monomial = Vec::new();
        loop {
            control::check()?;
            monomial.clear();
            match self.term(&mut monomial)? {
                None => terms.push(monomial.iter().copied()),
                Some(rest) => rest.monomials().for_each(|other| terms.push(other.iter().chain(&monomial).copied())),
            }
            if !self.take('+') {
                return Ok(());
            }
        }
    }

    /// Puts the factors that are variables in `monomial`, and gives the product of any others.
    fn term(&mut self, monomial: &mut Vec<Variable>) -> Result<Option<Equation>, Fault> {
        let mut rest: Option<Equation> = None;
        loop {
            match self.tokens.current {
                Token::Name(name) => monomial.push((self.variable)(name).or_else(|cause| malformed(self.line, cause))?),
                Token::Number("1") => {}
                Token::Number("0") => rest = Some(Equation::default()),
                Token::Number(digits) if self.style == Style::Msolve => {
                    if digits.ends_with(['0', '2', '4', '6', '8']) {
                        rest = Some(Equation::default());
                    }
                }
                Token::Number(other) => {
                    return malformed(self.line, format!("the constants of GF(2) are 0 and 1, not {}", quoted(other)));
                }
                Token::Sign('(') => {
                    self.advance();
                    let mut inner = Equation::default();
                    self.sum(&mut inner)?;
                    if self.tokens.current != Token::Sign(')') {
                        return self.expected("'+', '*' or ')'");
                    }
                    rest = Some(if let Some(rest) = rest { product(&rest, &inner)? } else { inner });
                }
                _ => return self.expected("a variable, 0, 1 or '('"),
            }
            self.advance();
            if self.take('^') {
                // A positive power changes nothing, since x² = x.
                if !matches!(self.tokens.current, Token::Number(digits) if digits.bytes().any(|digit| digit != b'0')) {
                    return self.expected("a positive exponent ('^' is a power, and '+' is xor)");
                }
                self.advance();
            }
            if !self.take('*') {
                return Ok(rest);
            }
        }
    }
}

pub(super) fn product(left: &Equation, right: &Equation) -> Result<Equation, Stop> {
    // A monomial is held twice while they are sorted, with a slice that points to it.
    let size = |one: &Equation, other: &Equation| {
        (2 * one.factors().len() + 4 * one.monomials().len()).saturating_mul(other.monomials().len())
    };
    control::reserve::<Variable>(size(left, right).saturating_add(size(right, left)))?;
    control::check()?;
    Ok(Equation::sum_of(left.monomials().flat_map(|one| right.monomials().map(move |other| [one, other].concat()))))
}
