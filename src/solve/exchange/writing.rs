//! Writes a system for another solver. Every format keeps all the variables, in their order, and the names that it can.

use super::NamedSystem;
use crate::control::{self, Stop};
use crate::solve::sat::{Literal, TABLE_VARIABLES, encode, literal};
use crate::solve::system::Equation;

/// Variable `v` of the system is `v + 1`. Each further variable is a function of those.
pub fn dimacs(source: &NamedSystem, has_xor_lines: bool) -> Result<String, Stop> {
    let mut formula = encode(&source.system, TABLE_VARIABLES)?;
    if !has_xor_lines {
        formula.cut_parities()?;
    }
    let (mut body, mut count) = (String::new(), 0);
    let mut add_line = |prefix: &str, literals: &[Literal]| {
        body += prefix;
        literals.iter().for_each(|literal| body.extend([&literal.to_string(), " "]));
        body += "0\n";
        count += 1;
        control::check()
    };
    formula.clauses().try_for_each(|clause| add_line("", clause))?;
    for parity in &formula.parities {
        // An XOR line says that its sum is odd.
        let signed = parity.variables.iter().enumerate().map(|(place, &it)| literal(it, place > 0 || parity.odd));
        match parity.variables.len() {
            0 if parity.odd => add_line("", &[])?,
            0 => {}
            length => add_line(if length > 1 { "x" } else { "" }, &signed.collect::<Vec<_>>())?,
        }
    }
    Ok(format!("{}p cnf {} {count}\n{body}", namings(source, 1), formula.variable_count))
}

pub fn plain(source: &NamedSystem) -> Result<String, Stop> {
    // The comma tells a lone variable from an equation.
    let heading = source.names.join(", ") + if source.names.len() == 1 { ",\n" } else { "\n" };
    Ok(sums(source, &source.names, " + ")?.iter().fold(heading, |text, sum| text + sum + "\n"))
}

pub fn anf(source: &NamedSystem) -> Result<String, Stop> {
    let numbered: Vec<String> = (0..source.names.len()).map(|number| format!("x({number})")).collect();
    Ok(sums(source, &numbered, " + ")?.iter().fold(namings(source, 0), |text, sum| text + sum + "\n"))
}

/// A program that prints the zeros.
pub fn magma(source: &NamedSystem) -> Result<String, Stop> {
    // Magma's own words and ours must not be taken by a variable, so the names only label the generators.
    let generators: Vec<String> = (1..=source.names.len()).map(|number| format!("B.{number}")).collect();
    let (count, names) = (generators.len(), source.names.join("\", \""));
    let equations = sums(source, &generators, " + ")?.join(",\n  ");
    Ok(format!(
        "B := BooleanPolynomialRing({count}, \"grevlex\");\nAssignNames(~B, [\"{names}\"]);\n\
         F := [B |\n  {equations}\n];\nI := ideal<B | F>;\nVariety(I);\n"
    ))
}

/// msolve knows only polynomial rings, so the field equations are added.
pub fn msolve(source: &NamedSystem) -> Result<String, Stop> {
    // A comma, as in `k(0, 1)`, would end the name or the polynomial.
    let is_simple = |name: &String| name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let numbered: Vec<String> = (0..source.names.len()).map(|number| format!("x{number}")).collect();
    let names = if source.names.iter().all(is_simple) { &source.names } else { &numbered };
    let mut equations = sums(source, names, "+")?;
    equations.retain(|sum| sum != "0");
    equations.extend(names.iter().map(|name| format!("{name}^2+{name}")));
    Ok(format!("{}\n2\n{}\n", names.join(","), equations.join(",\n")))
}

fn namings(source: &NamedSystem, first: usize) -> String {
    (first..).zip(&source.names).map(|(number, name)| format!("c var {number} {name}\n")).collect()
}

fn sums(source: &NamedSystem, names: &[String], plus: &str) -> Result<Vec<String>, Stop> {
    let sum = |equation: &Equation| {
        control::check()?;
        let mut text = String::from(if equation.is_zero() { "0" } else { "" });
        for (position, monomial) in equation.monomials().enumerate() {
            text.extend([if position > 0 { plus } else { "" }, if monomial.is_empty() { "1" } else { "" }]);
            for (position, &variable) in monomial.iter().enumerate() {
                text.extend([if position > 0 { "*" } else { "" }, &names[variable as usize]]);
            }
        }
        Ok(text)
    };
    source.system.equations.iter().map(sum).collect()
}
