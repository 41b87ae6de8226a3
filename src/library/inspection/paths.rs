//! Completing the names of files.

use std::path::PathBuf;

use super::completion::{Candidate, CandidateKind, Completions};
use crate::syntax::Magic;

fn takes_paths(command: &str) -> bool {
    let usage = Magic::named(command).map(Magic::usage).unwrap_or_default();
    command == "load" || usage.contains("FILE") || usage.contains("FOLDER")
}

/// Where the path that ends a line such as `%run my` begins, and the quote that it is in.
pub fn command_argument(line: &str) -> Option<(usize, Option<char>)> {
    let (command, arguments) = line.trim_start().split_once(' ')?;
    let is_code = !command.starts_with('%') && arguments.trim_start().starts_with(['(', '=', '[']);
    if !takes_paths(command) || is_code {
        return None;
    }
    let (mut start, mut quote, mut characters) = (0, None, arguments.char_indices());
    while let Some((index, character)) = characters.next() {
        match (character, quote) {
            ('\\', _) => drop(characters.next()),
            ('\'' | '"', None) => (start, quote) = (index + 1, Some(character)),
            (' ', None) => start = index + 1,
            _ if quote == Some(character) => quote = None,
            _ => {}
        }
    }
    Some((line.len() - arguments.len() + start, quote))
}

/// The text as it is written inside these quotes, or bare among a command's arguments.
pub fn escaped(text: &str, quote: Option<char>) -> String {
    let is_special = |it: char| it == '\\' || quote.map_or(" '\"".contains(it), |quote| it == quote);
    text.chars().flat_map(|it| is_special(it).then_some('\\').into_iter().chain([it])).collect()
}

fn unescaped(text: &str) -> String {
    text.split("\\\\").map(|piece| piece.replace('\\', "")).collect::<Vec<_>>().join("\\")
}

/// Completes the last part of the path that runs from `start` to the end of the text.
pub fn complete(text: &str, start: usize, quote: Option<char>) -> Completions {
    let typed = &text[start..];
    if typed == "~" {
        return Completions { start, candidates: vec![Candidate::new("~/", CandidateKind::Path)] };
    }
    let (folder, beginning) = typed.split_at(typed.rfind('/').map_or(0, |slash| slash + 1));
    let written = unescaped(folder);
    let place = match (written.strip_prefix("~/"), std::env::home_dir()) {
        (Some(rest), Some(home)) => home.join(rest),
        _ => PathBuf::from(".").join(written),
    };
    let candidates = place.read_dir().into_iter().flatten().flatten().filter_map(|entry| {
        let name = escaped(entry.file_name().to_str().filter(|name| !name.contains(char::is_control))?, quote);
        let is_offered = name.starts_with(beginning) && (!name.starts_with('.') || !beginning.is_empty());
        is_offered.then(|| Candidate::new(if entry.path().is_dir() { name + "/" } else { name }, CandidateKind::Path))
    });
    Completions::of(start + folder.len(), candidates.collect())
}
