//! Reads the files of the Fukuoka MQ challenge: some settings, then the coefficients of each quadratic and a `;`.

use super::cnf::Cnf;
use super::{Fault, Line, NamedSystem, is_blank, lines, malformed, quoted};
use crate::control;
use crate::solve::system::{Equation, System, Variable};

/// In small letters and without spaces.
fn folded(text: &str) -> String {
    text.replace(is_blank, "").to_lowercase()
}

pub fn is_first_line(line: &str) -> bool {
    line.split_once(':').is_some_and(|(key, _)| folded(key) == "galoisfield")
}

fn setting<'a>(heading: &[Line<'a>], key: &str) -> Result<Line<'a>, Fault> {
    let value = |&(line, text): &Line<'a>| {
        let (name, value) = text.split_once(':')?;
        folded(name).starts_with(&folded(key)).then_some((line, value.trim_matches(is_blank)))
    };
    heading.iter().find_map(value).map_or_else(|| malformed(1, format!("there is no line '{key} : …'")), Ok)
}

/// With its line.
fn count(heading: &[Line], key: &str) -> Result<(usize, usize), Fault> {
    let (line, text) = setting(heading, key)?;
    match text.parse::<u32>() {
        Ok(count) => Ok((line, count as usize)),
        Err(_) => malformed(line, format!("expected a number, but found {}", quoted(text))),
    }
}

/// x1², x1·x2, x2², x1·x3, x2·x3, x3² and so on, then x1 to xn, then 1.
fn monomials(count: Variable) -> impl Iterator<Item = [Option<Variable>; 2]> {
    let factor = move |index| (index < count).then_some(index);
    (0..=count).flat_map(move |high| (0..=high).map(move |low| [factor(low), factor(high)]))
}

pub fn read(text: &str) -> Result<NamedSystem, Fault> {
    let all: Vec<Line> = lines(text).filter(|(_, text)| !text.starts_with('*')).collect();
    let (heading, body) = all.split_at(all.iter().take_while(|(_, text)| text.contains(':')).count());
    let (line, field) = setting(heading, "Galois Field")?;
    if folded(field) != "gf(2)" {
        return malformed(line, format!("a Boolean system is over GF(2), and this one is over {}", quoted(field)));
    }
    let (line, order) = setting(heading, "Order")?;
    if !folded(order).starts_with("gradedreverselex") {
        return malformed(line, format!("expected the graded reverse lex order, but found {}", quoted(order)));
    }
    let (_, variable_count) = count(heading, "Number of variables")?;
    let mut variables = Cnf::default();
    variables.grow(variable_count)?;
    let equations = quadratics(body, variable_count)?;
    let (line, declared) = count(heading, "Number of polynomials")
        .or_else(|fault| count(heading, "Number of equations").or(Err(fault)))?;
    if declared != equations.len() {
        return malformed(line, format!("the file declares {declared} polynomials, but has {}", equations.len()));
    }
    Ok(NamedSystem { system: System { variable_count, equations }, names: variables.names() })
}

fn quadratics(body: &[Line], variables: usize) -> Result<Vec<Equation>, Fault> {
    let needed = (variables as u128 + 1) * (variables as u128 + 2) / 2;
    let (mut equations, mut coefficients) = (Vec::new(), Vec::new());
    for &(line, text) in body {
        for piece in text.split_inclusive(';') {
            control::check()?;
            for word in super::words(piece.trim_end_matches(';')) {
                if !matches!(word, "0" | "1") {
                    return malformed(line, format!("the constants of GF(2) are 0 and 1, not {}", quoted(word)));
                }
                coefficients.push(word == "1");
            }
            if !piece.ends_with(';') {
                continue;
            }
            if coefficients.len() as u128 != needed {
                let found = coefficients.len();
                return malformed(line, format!("the polynomial has {found} coefficients, and needs {needed}"));
            }
            let present = monomials(variables as Variable).zip(coefficients.drain(..)).filter(|term| term.1);
            let terms = present.map(|(factors, _)| factors.into_iter().flatten().collect::<Vec<_>>());
            control::push(&mut equations, Equation::sum_of(terms))?;
        }
    }
    match body.last() {
        Some(&(line, _)) if !coefficients.is_empty() => malformed(line, "the polynomial has no closing ';'"),
        _ => Ok(equations),
    }
}
