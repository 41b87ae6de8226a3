//! Checks transcripts: inputs after a prompt, each followed by what it prints.
//!
//! The expected output ends at a blank line, a code fence or the next prompt. In it `...` stands for any text and
//! `<BLANKLINE>` for an empty line; an exception is written as `TypeError: its message`.

use std::sync::{Arc, Mutex, PoisonError};
use std::{fmt, io};

use super::{Console, Session, Settings, Stream};
use crate::syntax::{first_prompt, further_prompt};

/// What ends a block of code in Markdown, or a docstring.
const FENCES: [&str; 3] = ["```", "~~~", "\"\"\""];

#[derive(Default)]
pub struct Report {
    pub examples: usize,
    pub mismatches: Vec<Mismatch>,
}

pub struct Mismatch {
    example: Example,
    actual: String,
}

struct Example {
    line: usize,
    input: String,
    expected: String,
}

/// Begins with the line number, to follow a file's name and a colon.
impl fmt::Display for Mismatch {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Example { line, input, expected } = &self.example;
        let indented = |text: &str| text.trim_end().replace('\n', "\n            ");
        let (input, expected, actual) = (indented(input), indented(expected), indented(&self.actual));
        write!(formatter, "{line}:\n  input:    {input}\n  expected: {expected}\n  got:      {actual}")
    }
}

#[derive(Clone, Default)]
pub(super) struct Recorder(Arc<Mutex<String>>);

impl Recorder {
    pub(super) fn take(&self) -> String {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Console for Recorder {
    fn write(&mut self, _: Stream, text: &str) -> io::Result<()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push_str(text);
        Ok(())
    }
}

#[cfg(test)]
pub fn check(text: &str) -> Report {
    check_with(Settings::default(), text)
}

/// Runs a text's examples in order, in one fresh session.
pub fn check_with(settings: Settings, text: &str) -> Report {
    let recorder = Recorder::default();
    let mut session = Session::new(settings, Box::new(recorder.clone()));
    let mut report = Report::default();
    for example in examples(text) {
        let outcome = session.enter("<example>", &example.input, example.line - 1);
        let mut actual = recorder.take();
        actual.extend(outcome.err().map(|failure| failure.to_string()));
        report.examples += 1;
        if !fits(&normalised(&example.expected), &normalised(&actual)) {
            report.mismatches.push(Mismatch { example, actual });
        }
    }
    report
}

fn after_prompt(line: &str) -> Option<&str> {
    first_prompt(line).map(|length| line[length..].trim_start())
}

fn examples(text: &str) -> Vec<Example> {
    let (mut lines, mut examples) = (text.lines().zip(1..).peekable(), Vec::new());
    while let Some((first, line)) = lines.next() {
        let Some(code) = after_prompt(first) else { continue };
        let indent = &first[..first.len() - first.trim_start().len()];
        let (mut input, mut expected) = (format!("{code}\n"), String::new());
        // After Sage's prompt, three dots are the wildcard of the output.
        let is_python = first.trim_start().starts_with(">>>");
        let continues = |line: &str| further_prompt(line).filter(|&length| is_python || line[..length].contains(':'));
        while let Some((more, length)) = lines.peek().and_then(|&(next, _)| Some((next, continues(next)?))) {
            input.extend([&more[length..], "\n"]);
            lines.next();
        }
        let is_output = |line: &str| {
            !line.trim().is_empty()
                && !FENCES.iter().any(|fence| line.trim().starts_with(fence))
                && after_prompt(line).is_none()
        };
        while let Some((output, _)) = lines.next_if(|(next, _)| is_output(next)) {
            expected.extend([&output.strip_prefix(indent).unwrap_or(output).replace("<BLANKLINE>", ""), "\n"]);
        }
        let expected = without_traceback(&expected);
        examples.push(Example { line, input, expected });
    }
    examples
}

/// Manuals put a heading before an exception, and dots or indented frames.
fn without_traceback(output: &str) -> String {
    let Some((before, after)) = output.split_once("Traceback (most recent call last):\n") else { return output.into() };
    let exception = after.split_inclusive('\n').skip_while(|line| line.starts_with(' ') || line.trim() == "...");
    std::iter::once(before).chain(exception).collect()
}

fn normalised(output: &str) -> String {
    output.trim_end().lines().map(str::trim_end).collect::<Vec<_>>().join("\n").replace('\u{a0}', " ")
}

fn fits(pattern: &str, text: &str) -> bool {
    let Some((head, rest)) = pattern.split_once("...") else { return pattern == text };
    let (middle, tail) = rest.rsplit_once("...").unwrap_or(("", rest));
    let between = text.strip_prefix(head).and_then(|text| text.strip_suffix(tail));
    between.and_then(|text| middle.split("...").try_fold(text, |text, piece| Some(text.split_once(piece)?.1))).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn wrong_missing_and_surplus_output_is_found() {
        let report =
            check("sbx: 1 + 1\n2\nsbx: 1 + 2\n4\nsbx: 5\n\nsbx: x = 1\n1\nsbx: 'abc'\n'a...d'\nsbx: 1/0\nZero...");
        let lines: Vec<usize> = report.mismatches.iter().map(|mismatch| mismatch.example.line).collect();
        assert_eq!((report.examples, lines), (6, vec![3, 5, 7, 9]));
    }

    /// `TRANSCRIPT=ring` runs only the files with that in their name.
    #[test]
    fn the_projects_transcripts_hold() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/transcripts");
        let (mut faults, mut examples) = (String::new(), 0);
        for path in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            if path.file_name().unwrap().to_string_lossy().contains(&std::env::var("TRANSCRIPT").unwrap_or_default()) {
                let report = check(&std::fs::read_to_string(&path).unwrap());
                examples += report.examples;
                faults.extend(report.mismatches.iter().map(|mismatch| format!("{}:{mismatch}\n", path.display())));
            }
        }
        assert!(examples > 0 && faults.is_empty(), "{faults}");
    }
}
