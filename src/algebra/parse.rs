//! Reading an element back from its printed form.

use dashu_int::IBig;

use super::{Element, Error, Result, Ring};
use crate::control;

impl Ring {
    /// Evaluates an expression in integers, the generators of this ring and of those below it, `+ - * / ^ **` and
    /// brackets.
    pub fn parse(&self, text: &str) -> Result<Element> {
        let mut parser = Parser { ring: self, text, rest: text.trim() };
        let element = parser.sum()?;
        if parser.rest.is_empty() { Ok(element) } else { Err(parser.expected("an operator")) }
    }
}

struct Parser<'a> {
    ring: &'a Ring,
    text: &'a str,
    /// What is still to read, with no space in front.
    rest: &'a str,
}

impl<'a> Parser<'a> {
    fn sum(&mut self) -> Result<Element> {
        let mut terms = vec![self.product()?];
        // A minus sign is left for `factor` to read.
        while self.accept("+") || self.rest.starts_with('-') {
            terms.push(self.product()?);
        }
        self.ring.sum(&terms.iter().collect::<Vec<_>>())
    }

    fn product(&mut self) -> Result<Element> {
        let mut product = self.factor()?;
        loop {
            if self.accept("*") {
                product = self.ring.multiply(&product, &self.factor()?)?;
            } else if self.accept("/") {
                product = self.ring.divide(&product, &self.factor()?)?;
            } else {
                return Ok(product);
            }
        }
    }

    fn factor(&mut self) -> Result<Element> {
        control::check()?;
        control::check_stack()?;
        if self.accept("-") {
            return self.ring.negate(&self.factor()?);
        }
        if self.accept("+") {
            return self.factor();
        }
        let base = self.atom()?;
        if self.accept("^") || self.accept("**") { self.ring.signed_power(&base, &self.exponent()?) } else { Ok(base) }
    }

    fn exponent(&mut self) -> Result<IBig> {
        let bracketed = self.accept("(");
        let exponent = if self.accept("-") { -self.number()? } else { self.number()? };
        if bracketed && !self.accept(")") { Err(self.expected("')'")) } else { Ok(exponent) }
    }

    fn atom(&mut self) -> Result<Element> {
        if self.accept("(") {
            let inner = self.sum()?;
            return if self.accept(")") { Ok(inner) } else { Err(self.expected("')'")) };
        }
        if !self.rest.starts_with(char::is_alphabetic) {
            return self.ring.integer(&self.number()?);
        }
        let name = self.word();
        for ring in self.ring.tower() {
            if let Some(index) = ring.position_of(name) {
                return self.ring.convert(ring, &ring.generator(index)?);
            }
        }
        Err(Error::Type(format!("name '{name}' is not a generator of {}", self.ring)))
    }

    fn number(&mut self) -> Result<IBig> {
        let start = self.rest;
        IBig::from_str_with_radix_prefix(self.word()).map(|(number, _)| number).map_err(|_| {
            self.rest = start;
            self.expected("a number")
        })
    }

    fn word(&mut self) -> &'a str {
        let end = self.rest.find(|character: char| !character.is_alphanumeric() && character != '_');
        let (word, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
        self.rest = rest.trim_start();
        word
    }

    fn accept(&mut self, symbol: &str) -> bool {
        self.rest.strip_prefix(symbol).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn expected(&self, what: &str) -> Error {
        let position = self.text.trim_end().chars().count() - self.rest.chars().count() + 1;
        let start: String = self.text.chars().take(60).collect();
        let ellipsis = if start.len() < self.text.len() { "..." } else { "" };
        Error::Type(format!(
            "cannot convert '{start}{ellipsis}' to {}: expected {what} at character {position}",
            self.ring
        ))
    }
}
