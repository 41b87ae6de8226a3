//! Descriptions and examples for what has none in its own text: one-line methods, aliases, and families of functions.
//!
//! A sheet is a transcript in paragraphs. One that begins with `# Matrix sage.matrix.special` opens a section for those
//! classes and modules, and its inputs set the scene. In any other, a line `name: description` begins an entry, and
//! the last entry may have an example. The predefined names belong to `builtins`.

use std::sync::LazyLock;

use super::reading::{bound_names, statements};
use crate::syntax::{Draft, Token};

static SHEETS: &[&str] = &[
    include_str!("sheets/boolean.txt"),
    include_str!("sheets/ciphers.txt"),
    include_str!("sheets/combinatorics.txt"),
    include_str!("sheets/data_modules.txt"),
    include_str!("sheets/display.txt"),
    include_str!("sheets/fields.txt"),
    include_str!("sheets/language.txt"),
    include_str!("sheets/matrices.txt"),
    include_str!("sheets/numbers.txt"),
    include_str!("sheets/polynomials.txt"),
    include_str!("sheets/system_modules.txt"),
    include_str!("sheets/text_modules.txt"),
    include_str!("sheets/vectors.txt"),
];

const PROMPT: &str = "sbx: ";

pub struct Note {
    pub owners: Vec<&'static str>,
    pub name: &'static str,
    pub description: &'static str,
    scene: &'static str,
    example: &'static str,
}

impl Note {
    /// The example, after those inputs of the section that it needs.
    pub fn example(&self) -> String {
        let mut text = self.example.trim_end().to_owned();
        for line in self.scene.lines().rev().filter(|_| !self.example.is_empty()) {
            let code = line.strip_prefix(PROMPT).unwrap_or(line);
            let inputs = text.lines().filter_map(|it| it.strip_prefix(PROMPT).or(it.strip_prefix("....: ")));
            let used: Vec<_> =
                inputs.flat_map(|input| Draft::of(input).words).filter(|it| it.token == Token::Name).collect();
            let words = Draft::of(code).words;
            let mut bound = statements(&words).flat_map(bound_names);
            if code.ends_with('*') || bound.any(|name| used.iter().any(|word| word.text == name)) {
                text = format!("{line}\n{text}");
            }
        }
        text
    }
}

/// Splits a text before its first input.
pub fn split_at_example(text: &str) -> (&str, &str) {
    let start = if text.starts_with(PROMPT) { Some(0) } else { text.find("\nsbx: ").map(|line_end| line_end + 1) };
    text.split_at(start.unwrap_or(text.len()))
}

pub fn notes() -> &'static [Note] {
    static NOTES: LazyLock<Vec<Note>> = LazyLock::new(|| {
        let (mut notes, mut owners, mut scene) = (Vec::new(), Vec::new(), "");
        for (headings, inputs) in SHEETS.iter().flat_map(|sheet| sheet.split("\n\n")).map(split_at_example) {
            if let Some(section) = headings.strip_prefix("# ") {
                (owners, scene) = (section.split_whitespace().collect(), inputs);
                continue;
            }
            let mut entries = headings.lines().filter_map(|line| line.split_once(':')).peekable();
            while let Some((name, description)) = entries.next() {
                let example = if entries.peek().is_none() { inputs } else { "" };
                notes.push(Note { owners: owners.clone(), name, description: description.trim(), scene, example });
            }
        }
        notes
    });
    &NOTES
}

/// The notes on any of the names. Earlier owners come first, and then earlier names.
pub fn find(owners: &[String], names: &[String]) -> Vec<&'static Note> {
    let named: Vec<_> = names.iter().flat_map(|name| notes().iter().filter(move |note| note.name == name)).collect();
    owners
        .iter()
        .flat_map(|owner| named.iter().copied().filter(move |note| note.owners.contains(&owner.as_str())))
        .collect()
}
