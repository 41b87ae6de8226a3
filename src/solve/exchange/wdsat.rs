//! Reads WDSat's form of DIMACS, whose XOR lines also have products: `x T .2 1 2 3 0` is 1 + x1·x2 + x3 = 1.

use super::cnf::{Cnf, product_of};
use super::dimacs::{Heading, read_heading, read_literal};
use super::{Fault, NamedSystem, lines, malformed, quoted, words};
use crate::control;
use crate::solve::sat::Literal;
use crate::solve::system::{Equation, System};

/// Whether the word is the constant or announces a product.
pub fn is_own_word(word: &str) -> bool {
    word == "T" || degree_in(word).is_some()
}

fn degree_in(word: &str) -> Option<usize> {
    word.strip_prefix('.')?.parse().ok()
}

pub fn read(text: &str) -> Result<NamedSystem, Fault> {
    let mut reader = Reader { heading: None, variables: Cnf::default() };
    let (mut equations, mut clauses) = (Vec::new(), 0);
    for (line, text) in lines(text).filter(|(_, text)| !text.starts_with('c')) {
        control::check()?;
        if text.starts_with('p') && equations.is_empty() && reader.heading.is_none() {
            reader.variables.grow(reader.heading.insert(read_heading(line, text)?).variables)?;
            continue;
        }
        let items: Vec<&str> = words(text.strip_prefix('x').unwrap_or(text)).collect();
        let [items @ .., "0"] = &items[..] else { return malformed(line, "the line has no closing 0") };
        let equation = if text.starts_with('x') {
            reader.sum(line, items)?
        } else {
            clauses += 1;
            product_of(reader.literals(line, items)?.iter().map(|literal| -literal))?
        };
        control::push(&mut equations, equation)?;
    }
    let count = equations.len();
    // As in DIMACS, the XOR lines need not count, but then there must be clauses that do.
    let is_wrong = |it: &Heading| it.clauses != count && (it.clauses != clauses || clauses == 0);
    if let Some(Heading { line, clauses, .. }) = reader.heading.filter(is_wrong) {
        return malformed(line, format!("'p cnf' declares {clauses} equations, but the file has {count}"));
    }
    let names = reader.variables.names();
    Ok(NamedSystem { system: System { variable_count: names.len(), equations }, names })
}

struct Reader {
    heading: Option<Heading>,
    /// It has no clauses.
    variables: Cnf,
}

impl Reader {
    fn literals(&mut self, line: usize, words: &[&str]) -> Result<Vec<Literal>, Fault> {
        let literals = words.iter().map(|word| read_literal(line, word, self.heading.as_ref()));
        let literals = literals.collect::<Result<Vec<_>, _>>()?;
        if literals.contains(&0) {
            return malformed(line, "the line goes on after its closing 0");
        }
        self.variables.include(&literals)?;
        Ok(literals)
    }

    /// The polynomial that is zero where the terms add up to 1.
    fn sum(&mut self, line: usize, mut words: &[&str]) -> Result<Equation, Fault> {
        let mut terms = Equation::default();
        terms.push([]);
        while let [first, rest @ ..] = words {
            let split = match degree_in(first) {
                Some(degree) => rest.split_at_checked(degree),
                None if *first == "T" => Some((&[][..], rest)),
                None => Some(words.split_at(1)),
            };
            let Some((factors, rest)) = split else {
                return malformed(line, format!("the line ends within the product {}", quoted(first)));
            };
            let term = product_of(self.literals(line, factors)?.iter().copied())?;
            term.monomials().for_each(|monomial| terms.push(monomial.iter().copied()));
            words = rest;
        }
        Ok(Equation::sum_of(terms.monomials()))
    }
}
