//! Reads a polynomial a line: after a line of variable names, or in the numbered variables of Bosphorus.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::cnf::distinct_names;
use super::tokens::{Token, Tokens};
use super::{Fault, NamedSystem, lines, malformed, naming, quoted, words};
use crate::control::{self, Stop};
use crate::solve::system::{Equation, System, Variable};

const EMPTY: &str = "the file has no variables and no equations";

pub fn read_plain(text: &str) -> Result<NamedSystem, Fault> {
    let mut lines = lines(text);
    let Some((heading_line, heading)) = lines.next() else { return malformed(1, EMPTY) };
    let names = names_in(heading).or_else(|cause| malformed(heading_line, cause))?;
    let mut numbers = FxHashMap::default();
    for (&name, number) in names.iter().zip(0..) {
        if numbers.insert(name, number).is_some() {
            return malformed(heading_line, format!("the variable {} is listed twice", quoted(name)));
        }
    }
    let variable = |name: &str| {
        let unknown = || format!("{} is not among the variables of line {heading_line}", quoted(name));
        numbers.get(name).copied().ok_or_else(unknown)
    };
    let equations = lines.map(|(line, text)| equation(line, text, &variable)).collect::<Result<_, _>>()?;
    let system = System { variable_count: names.len(), equations };
    Ok(NamedSystem { system, names: names.into_iter().map(String::from).collect() })
}

/// The variables are those that occur or that a comment names, in the order of their numbers.
pub fn read_anf(text: &str) -> Result<NamedSystem, Fault> {
    let variable = |name: &str| {
        index_in(name).ok_or_else(|| {
            format!(
                "{} is not like x1 or x(1); other names need a first line that lists them with commas",
                quoted(name)
            )
        })
    };
    let (mut equations, mut named) = (Vec::new(), BTreeMap::new());
    for (line, text) in lines(text) {
        if words(text).next() == Some("c") {
            named.extend(naming(text));
        } else {
            equations.push(equation(line, text, &variable)?);
        }
    }
    if equations.is_empty() && named.is_empty() {
        return malformed(1, EMPTY);
    }
    let (system, indices) = System::compact(equations, &named.keys().copied().collect::<Vec<_>>());
    Ok(NamedSystem { system, names: distinct_names(indices.into_iter(), &named) })
}

/// The number in `x7` or `x(7)`.
pub fn index_in(name: &str) -> Option<Variable> {
    let rest = name.strip_prefix(['x', 'X'])?;
    let digits = rest.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')).unwrap_or(rest);
    digits.parse().ok().filter(|&index| index < Variable::MAX)
}

pub fn is_list_of_names(line: &str) -> bool {
    names_in(line).is_ok()
}

fn names_in(line: &str) -> Result<Vec<&str>, String> {
    let (mut tokens, mut names) = (Tokens::new(line), Vec::new());
    while let Token::Name(name) = tokens.current {
        names.push(name);
        tokens.advance();
        if !tokens.take_separators() {
            break;
        }
    }
    match tokens.current {
        Token::End => Ok(names),
        _ => Err(format!(
            "expected the variables' names with commas between them, but found {}",
            quoted(tokens.spelling)
        )),
    }
}

type Lookup<'a> = &'a dyn Fn(&str) -> Result<Variable, String>;

fn equation(line: usize, text: &str, variable: Lookup) -> Result<Equation, Fault> {
    let mut parser = Parser { tokens: Tokens::new(text), line, variable };
    let mut terms = Equation::default();
    parser.sum(&mut terms)?;
    if parser.tokens.take('=') {
        parser.sum(&mut terms)?;
    }
    if parser.tokens.take_separators() && parser.tokens.current != Token::End {
        return malformed(line, "a line holds one polynomial, but this one goes on after a comma or semicolon");
    }
    match parser.tokens.current {
        Token::End => Ok(Equation::sum_of(terms.monomials())),
        _ => parser.expected("'+', '*' or the end of the line"),
    }
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    line: usize,
    variable: Lookup<'a>,
}

impl Parser<'_> {
    fn expected<T>(&self, what: &str) -> Result<T, Fault> {
        match self.tokens.current {
            Token::End => malformed(self.line, format!("expected {what}, but the line ends")),
            _ => malformed(self.line, format!("expected {what}, but found {}", quoted(self.tokens.spelling))),
        }
    }

    /// Appends the monomials as they come, for `Equation::sum_of` to tidy.
    fn sum(&mut self, terms: &mut Equation) -> Result<(), Fault> {
        control::check_stack()?;
        if self.tokens.spelling == "-" {
            self.tokens.advance();
        }
        let mut monomial = Vec::new();
        loop {
            control::check()?;
            monomial.clear();
            match self.term(&mut monomial)? {
                None => terms.push(monomial.iter().copied()),
                Some(rest) => rest.monomials().for_each(|other| terms.push(other.iter().chain(&monomial).copied())),
            }
            if !self.tokens.take('+') {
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
                Token::Number(other) => {
                    return malformed(self.line, format!("the constants of GF(2) are 0 and 1, not {}", quoted(other)));
                }
                Token::Sign('(') => {
                    self.tokens.advance();
                    let mut inner = Equation::default();
                    self.sum(&mut inner)?;
                    if self.tokens.current != Token::Sign(')') {
                        return self.expected("'+', '*' or ')'");
                    }
                    rest = Some(if let Some(rest) = rest { product(&rest, &inner)? } else { inner });
                }
                _ => return self.expected("a variable, 0, 1 or '('"),
            }
            self.tokens.advance();
            if self.tokens.take('^') {
                // A positive power changes nothing, since x² = x.
                if !matches!(self.tokens.current, Token::Number(digits) if digits.bytes().any(|digit| digit != b'0')) {
                    return self.expected("a positive exponent ('^' is a power, and '+' is xor)");
                }
                self.tokens.advance();
            }
            if !self.tokens.take('*') {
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
