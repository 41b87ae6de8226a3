//! Reads files of polynomials: with a line of names or without, and as Bosphorus and msolve have them.

use std::collections::BTreeMap;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::cnf::distinct_names;
use super::parser::{Style, equations};
use super::tokens::{Token, Tokens};
use super::{Fault, Line, NamedSystem, lines, malformed, naming, quoted};
use crate::control;
use crate::solve::system::{Equation, System, Variable};

const EMPTY: &str = "the file has no variables and no equations";

/// `is_anf` says that the file is known to be for Bosphorus, which settles what its content leaves open.
pub fn read(text: &str, is_anf: bool) -> Result<NamedSystem, Fault> {
    let all: Vec<Line> = lines(text).collect();
    if begins_with_names(&all, is_anf) {
        return read_declared(all[0], &all[1..], Style::OneALine);
    }
    let is_comment = comment_test(&all, is_anf);
    let (comments, content): (Vec<Line>, Vec<Line>) = all.iter().partition(|line| is_comment(line.1));
    if content.first().is_some_and(|first| first.1.contains(',')) && begins_with_names(&content, is_anf) {
        return read_declared(content[0], &content[1..], Style::OneALine);
    }
    let named: BTreeMap<_, _> = comments.iter().filter_map(|line| naming(line.1)).collect();
    if content.is_empty() && named.is_empty() {
        return malformed(1, EMPTY);
    }
    read_undeclared(&content, &named, is_anf)
}

/// The names, the characteristic, and polynomials with commas between them. Field equations vanish, and are left out.
pub fn read_msolve(text: &str) -> Result<NamedSystem, Fault> {
    let all: Vec<Line> = lines(text).collect();
    let [heading, (line, characteristic), ref rest @ ..] = all[..] else {
        return malformed(1, "a file for msolve begins with a line of names and a line with the characteristic");
    };
    if characteristic != "2" {
        let found = quoted(characteristic);
        return malformed(line, format!("a Boolean system has the characteristic 2, and this file has {found}"));
    }
    let mut source = read_declared(heading, rest, Style::Msolve)?;
    source.system.equations.retain(|equation| !equation.is_zero());
    Ok(source)
}

fn read_declared((heading_line, heading): Line, rest: &[Line], style: Style) -> Result<NamedSystem, Fault> {
    let names = names_in(heading).or_else(|cause| malformed(heading_line, cause))?;
    let mut numbers = FxHashMap::default();
    for (&name, number) in names.iter().zip(0..) {
        if numbers.insert(name, number).is_some() {
            return malformed(heading_line, format!("the variable {} is listed twice", quoted(name)));
        }
    }
    let mut variable = |name: &str| {
        let unknown = || format!("{} is not among the variables of line {heading_line}", quoted(name));
        numbers.get(name).copied().ok_or_else(unknown)
    };
    let system = System { variable_count: names.len(), equations: equations(rest, style, &mut variable)? };
    Ok(NamedSystem { system, names: names.into_iter().map(String::from).collect() })
}

/// The variables are those that occur or that a comment names, in the order of their names.
fn read_undeclared(content: &[Line], named: &BTreeMap<u32, &str>, is_anf: bool) -> Result<NamedSystem, Fault> {
    let mut spellings = IndexSet::<&str, FxBuildHasher>::default();
    let style = if is_anf { Style::OneALine } else { Style::Loose };
    let found = equations(content, style, &mut |name| Ok(spellings.insert_full(name).0 as Variable))?;
    let indices: Option<Vec<Variable>> = spellings.iter().map(|name| index_in(name)).collect();
    if let Some(indices) = indices.filter(|_| is_anf || !has_rival_spellings(spellings.iter().copied())) {
        let (system, indices) = System::compact(renumbered(found, &indices)?, &Vec::from_iter(named.keys().copied()));
        return Ok(NamedSystem { system, names: distinct_names(indices.into_iter(), named) });
    }
    let meant = |name: &&str| index_in(name).filter(|_| is_anf).map_or(name.to_string(), |index| format!("x{index}"));
    let meanings: Vec<String> = spellings.iter().map(meant).collect();
    let mut names = meanings.clone();
    names.sort_by_cached_key(|name| sort_key(name));
    names.dedup();
    let places: FxHashMap<&String, Variable> = names.iter().zip(0..).collect();
    let equations = renumbered(found, &meanings.iter().map(|name| places[name]).collect::<Vec<_>>())?;
    Ok(NamedSystem { system: System { variable_count: names.len(), equations }, names })
}

fn renumbered(equations: Vec<Equation>, numbers: &[Variable]) -> Result<Vec<Equation>, Fault> {
    let image = |monomial: &[Variable]| monomial.iter().map(|&old| numbers[old as usize]).collect::<Vec<_>>();
    equations
        .into_iter()
        .map(|it| Ok(control::check().map(|()| Equation::sum_of(it.monomials().map(image)))?))
        .collect()
}

/// Puts `k2` before `k10`.
fn sort_key(name: &str) -> (Vec<(usize, Vec<u8>)>, String) {
    let runs = name.as_bytes().chunk_by(|left, right| left.is_ascii_digit() == right.is_ascii_digit());
    (runs.map(|run| (if run[0].is_ascii_digit() { run.len() } else { 0 }, run.to_vec())).collect(), name.into())
}

/// Whether names such as `x1`, `X1` and `x01` occur together. Only Bosphorus takes them for one variable.
fn has_rival_spellings<'a>(mut names: impl Iterator<Item = &'a str>) -> bool {
    let mut seen = FxHashMap::default();
    names.any(|name| {
        let bare = name.replace(['(', ')'], "");
        seen.insert(index_in(name), bare.clone()).is_some_and(|other| other != bare)
    })
}

/// A lone name is an equation if other variables follow, or if Bosphorus would read it as one or as a comment.
fn begins_with_names(lines: &[Line], is_anf: bool) -> bool {
    let Some(((_, first), rest)) = lines.split_first() else { return false };
    match names_in(first).as_deref() {
        Ok([only]) if !first.contains([',', ';']) => {
            !(is_anf && (*only == "c" || index_in(only).is_some()))
                && rest.iter().all(|line| Tokens::new(line.1).names().all(|name| name == *only))
        }
        names => names.is_ok(),
    }
}

/// Bosphorus skips every line that begins with `c`, but elsewhere that may be a variable.
fn comment_test(lines: &[Line], is_anf: bool) -> impl Fn(&str) -> bool + use<> {
    let others = || lines.iter().filter(|line| !line.1.starts_with('c')).flat_map(|line| Tokens::new(line.1).names());
    let has_candidates = lines.iter().any(|line| line.1.starts_with('c'));
    let is_numbered = has_candidates && others().all(|name| index_in(name).is_some());
    let uses_c = |&(_, line): &Line| match after_c(line) {
        Some(rest) => is_operation(rest.clone()) && rest.spelling != "-",
        None => Tokens::new(line).names().any(|name| name == "c"),
    };
    let is_free = has_candidates && !lines.iter().any(uses_c);
    move |line| {
        if is_anf && is_numbered {
            return line.starts_with('c');
        }
        let is_polynomial =
            |rest: Tokens| matches!(rest.current, Token::End | Token::Sign(',' | ';' | ']')) || is_operation(rest);
        is_free && after_c(line).is_some_and(|rest| is_numbered || !is_polynomial(rest))
    }
}

/// The rest of a line that begins with the word `c`.
fn after_c(line: &str) -> Option<Tokens<'_>> {
    let mut tokens = Tokens::new(line);
    (tokens.current == Token::Name("c")).then(|| {
        tokens.advance();
        tokens
    })
}

/// Whether an operator and an operand come next.
fn is_operation(mut tokens: Tokens) -> bool {
    ['+', '*', '^', '='].into_iter().any(|sign| tokens.take(sign))
        && matches!(tokens.current, Token::Name(_) | Token::Number(_) | Token::Sign('(') | Token::End)
}

/// The number in `x7` or `x(7)`.
fn index_in(name: &str) -> Option<Variable> {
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
