//! Reads DIMACS, with CryptoMiniSat's XOR lines.

use super::cnf::Cnf;
use super::{Fault, lines, malformed, naming, quoted, words};
use crate::control;
use crate::solve::sat::Literal;

/// The line `p cnf …`.
pub struct Heading {
    pub line: usize,
    pub variables: usize,
    pub clauses: usize,
}

/// The line `p cnf …` may be missing. If `is_strict`, the rest must agree with it, which shows up a truncated file.
pub fn read(text: &str, is_strict: bool) -> Result<Cnf, Fault> {
    let (mut cnf, mut heading) = (Cnf::default(), None::<Heading>);
    let (mut literals, mut is_xor, mut began, mut count) = (Vec::new(), false, 0, 0);
    let mut namings = Vec::new();
    for (line, mut text) in lines(text) {
        control::check()?;
        match text.as_bytes()[0] {
            b'c' => {
                namings.extend(naming(text));
                continue;
            }
            // The files of SATLIB end like this.
            b'%' => break,
            b'p' if heading.is_some() || began > 0 => {
                return malformed(line, "the line 'p cnf' comes once, before the clauses");
            }
            b'p' => {
                cnf.grow(heading.insert(read_heading(line, text)?).variables)?;
                continue;
            }
            b'x' if !literals.is_empty() || is_xor => return malformed(began, "the clause has no closing 0"),
            b'x' => (is_xor, began, text) = (true, line, &text[1..]),
            _ => {}
        }
        for word in words(text) {
            let literal = read_literal(line, word, heading.as_ref().filter(|_| is_strict))?;
            if literals.is_empty() && !is_xor {
                began = line;
            }
            if literal != 0 {
                literals.push(literal);
                continue;
            }
            if is_xor { cnf.add_xor(&literals, true) } else { cnf.add_clause(&literals) }?;
            literals.clear();
            (is_xor, count) = (false, count + 1);
        }
    }
    if !literals.is_empty() || is_xor {
        return malformed(began, "the clause has no closing 0");
    }
    // Writers differ on whether XOR lines count.
    let counts = [count, count - cnf.formula.parities.len()];
    if let Some(Heading { line, clauses, .. }) = heading.filter(|it| is_strict && !counts.contains(&it.clauses)) {
        return malformed(line, format!("'p cnf' declares {clauses} clauses, but the file has {count}"));
    }
    let known =
        namings.into_iter().filter(|&(number, _)| (1..=cnf.formula.variable_count).contains(&(number as usize)));
    cnf.named = known.map(|(number, name)| (number, name.into())).collect();
    Ok(cnf)
}

/// A literal within what the heading declares, or the closing 0.
pub fn read_literal(line: usize, word: &str, heading: Option<&Heading>) -> Result<Literal, Fault> {
    let Some(literal) = word.parse::<Literal>().ok().filter(|&literal| literal != Literal::MIN) else {
        return malformed(line, format!("expected a literal such as 3 or -3, but found {}", quoted(word)));
    };
    let variable = literal.unsigned_abs() as usize;
    match heading.map(|heading| heading.variables) {
        Some(declared) if variable > declared => {
            malformed(line, format!("variable {variable} is beyond the {declared} that 'p cnf' declares"))
        }
        _ => Ok(literal),
    }
}

pub fn read_heading(line: usize, text: &str) -> Result<Heading, Fault> {
    if let ["p", "cnf", variables, clauses] = words(text).collect::<Vec<_>>()[..]
        && let (Ok(variables @ 0..), Ok(clauses)) = (variables.parse::<Literal>(), clauses.parse())
    {
        return Ok(Heading { line, variables: variables as usize, clauses });
    }
    malformed(line, format!("expected 'p cnf VARIABLES CLAUSES', but found {}", quoted(text)))
}
