//! The files that other solvers read and write.

pub mod cnf;
mod dimacs;
mod mq;
mod parser;
mod polynomials;
#[cfg(test)]
mod tests;
mod tokens;
mod wdsat;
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

/// A line's number and its text.
type Line<'a> = (usize, &'a str);

/// The lines that hold more than a `#` comment, trimmed, with their numbers.
fn lines(text: &str) -> impl Iterator<Item = Line<'_>> {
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
    Wdsat,
    Msolve,
    Mq,
}

/// What a file holds.
pub enum Content {
    Clauses(cnf::Cnf),
    Polynomials(NamedSystem),
}

impl Format {
    pub const NAMES: [(&str, Format); 6] = [
        ("plain", Format::Plain),
        ("anf", Format::Anf),
        ("dimacs", Format::Dimacs),
        ("wdsat", Format::Wdsat),
        ("msolve", Format::Msolve),
        ("mq", Format::Mq),
    ];

    /// Tells by the content. The `ending` of the file's name, in small letters, settles what that leaves open.
    pub fn of(text: &str, ending: &str) -> Format {
        let is_dimacs = |line: &str| {
            let words: Vec<&str> = words(line.trim_start_matches('x')).collect();
            match words[..] {
                ["p", kind, ..] => kind.starts_with(char::is_alphabetic),
                [_, .., "0"] => words.iter().all(|word| word.parse::<i64>().is_ok() || wdsat::is_own_word(word)),
                _ => false,
            }
        };
        // A comment can look like a list of the variable `c` and others, so DIMACS is looked for behind all of them.
        if lines(text).find(|(_, line)| !line.starts_with('c')).is_some_and(|(_, line)| is_dimacs(line)) {
            let mut sums = lines(text).filter_map(|(_, line)| line.strip_prefix('x'));
            return if sums.any(|sum| words(sum).any(wdsat::is_own_word)) { Format::Wdsat } else { Format::Dimacs };
        }
        // In a plain file 0 and 1 are polynomials, which have a comma after them if the others have.
        let is_characteristic = |line: &str, next: &str| match line {
            "0" => ending == ".ms" || next.ends_with(','),
            _ => line != "1" && line.bytes().all(|byte| byte.is_ascii_digit()),
        };
        match lines(text).map(|(_, line)| line).take(3).collect::<Vec<_>>()[..] {
            [first, ..] if mq::is_first_line(first) => Format::Mq,
            [first, second, third] if is_characteristic(second, third) && polynomials::is_list_of_names(first) => {
                Format::Msolve
            }
            _ if ending == ".anf" => Format::Anf,
            _ => Format::Plain,
        }
    }

    /// If `is_strict`, DIMACS must agree with its line `p cnf`.
    pub fn read(self, text: &str, is_strict: bool) -> Result<Content, Fault> {
        Ok(Content::Polynomials(match self {
            Format::Dimacs => return dimacs::read(text, is_strict).map(Content::Clauses),
            Format::Plain | Format::Anf => polynomials::read(text, self == Format::Anf)?,
            Format::Wdsat => wdsat::read(text)?,
            Format::Msolve => polynomials::read_msolve(text)?,
            Format::Mq => mq::read(text)?,
        }))
    }
}
