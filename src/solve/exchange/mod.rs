//! The files that other solvers read and write.

pub mod cnf;
pub mod dimacs;
pub mod polynomials;
#[cfg(test)]
mod tests;
mod tokens;
pub mod writing;

use super::system::System;
use crate::control::Stop;

/// Equations, with a distinct name for each variable.
#[derive(Debug)]
pub struct NamedSystem {
    pub system: System,
    pub names: Vec<String>,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Fault {
    /// Lines count from 1.
    Malformed {
        line: usize,
        cause: String,
    },
    Stopped(Stop),
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Fault {
        Fault::Stopped(stop)
    }
}

fn malformed<T>(line: usize, cause: impl Into<String>) -> Result<T, Fault> {
    Err(Fault::Malformed { line, cause: cause.into() })
}

/// A piece of the file, short and harmless enough for a message.
fn quoted(text: &str) -> String {
    const LONGEST: usize = 40;
    let shown: String = text.chars().take(LONGEST).collect();
    format!("'{}{}'", shown.escape_debug(), if shown.len() < text.len() { "…" } else { "" })
}

/// White space, and the invisible characters that come with pasted text.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200b}'..='\u{200d}' | '\u{feff}' | '\u{ad}' | '\u{1a}')
}

fn words(line: &str) -> impl Iterator<Item = &str> {
    line.split(is_blank).filter(|word| !word.is_empty())
}

/// The lines that hold more than a `#` comment, trimmed, with their numbers.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let contents = text.lines().map(|line| line.split('#').next().unwrap_or_default().trim_matches(is_blank));
    (1..).zip(contents).filter(|(_, content)| !content.is_empty())
}

/// The number and the name in a comment such as `c var 3 key0`.
fn naming(line: &str) -> Option<(u32, &str)> {
    match words(line).take(5).collect::<Vec<_>>()[..] {
        ["c", "var", number, name] => Some((number.parse().ok()?, name)),
        _ => None,
    }
}

/// The formats that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Plain,
    Anf,
    Dimacs,
}

impl Format {
    /// Tells by the content. A first line such as `x1` is a list of variables or an equation, and `is_named_anf`
    /// settles that where the other lines do not.
    pub fn of(text: &str, is_named_anf: bool) -> Format {
        let is_comment = |line: &str| words(line).next() == Some("c") && !polynomials::is_list_of_names(line);
        let is_dimacs = |line: &str| {
            let words: Vec<&str> = words(line.trim_start_matches('x')).collect();
            match words[..] {
                ["p", kind, ..] => kind.starts_with(char::is_alphabetic),
                [_, .., "0"] => words.iter().all(|word| word.parse::<i64>().is_ok()),
                _ => false,
            }
        };
        // A comment can look like a list of the variable `c` and others, so DIMACS is looked for behind all of them.
        if lines(text).find(|(_, line)| !line.starts_with('c')).is_some_and(|(_, line)| is_dimacs(line)) {
            return Format::Dimacs;
        }
        let Some((_, first)) = lines(text).next() else { return Format::Plain };
        let is_anf = match first {
            "c" => is_named_anf || polynomials::read_plain(text).is_err(),
            _ if is_comment(first) => true,
            _ if first.contains(',') => false,
            _ if !polynomials::is_list_of_names(first) => true,
            _ => polynomials::index_in(first).is_some() && (is_named_anf || polynomials::read_plain(text).is_err()),
        };
        if is_anf { Format::Anf } else { Format::Plain }
    }
}
