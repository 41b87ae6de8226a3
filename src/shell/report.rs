//! Shows a failure: its class and message, then the source of each call that led to it, innermost first,
//! then the exception before it.

use std::ops::Range;
use std::sync::Arc;

use ariadne::{Color, Config, Fmt, Label, Report, ReportKind, Source};

use crate::{Failure, Frame};

/// Of a longer traceback, this many frames are shown from each end.
const FRAMES_AT_EACH_END: usize = 5;
/// How many characters are shown before a span, of it, and after it. Lines can hold megabytes.
const EXCERPT_WIDTHS: [usize; 3] = [100, 120, 40];

pub fn render(failure: &Failure, has_colour: bool) -> String {
    let class = (&failure.class).fg(has_colour.then_some(Color::Red));
    let mut text =
        if failure.message.is_empty() { format!("{class}\n") } else { format!("{class}: {}\n", failure.message) };
    let same_call = |one: &Frame, other: &Frame| one.span == other.span && Arc::ptr_eq(&one.text, &other.text);
    // A recursion, direct or not, shows each of its calls once.
    let mut runs: Vec<Vec<&Frame>> = Vec::new();
    for frame in failure.frames.iter().rev() {
        match runs.iter_mut().find(|run| same_call(run[0], frame)) {
            Some(run) => run.push(frame),
            None => runs.push(vec![frame]),
        }
    }
    let hidden = FRAMES_AT_EACH_END..runs.len().saturating_sub(FRAMES_AT_EACH_END);
    for (depth, run) in runs.iter().enumerate() {
        if !hidden.contains(&depth) {
            text += &picture(run[0], depth, has_colour);
            text.extend((run.len() > 1).then(|| format!("    … the same call, {} in all\n", run.len())));
        } else if depth == hidden.start {
            text += &format!("    … {} more calls\n", runs[hidden.clone()].iter().map(|run| run.len()).sum::<usize>());
        }
    }
    for hint in &failure.hints {
        text += &format!("{}: {hint}\n", "Help".fg(has_colour.then_some(Color::Cyan)));
    }
    if let Some(cause) = &failure.cause {
        text += &format!("It followed from {}", render(cause, has_colour));
    }
    text
}

fn picture(frame: &Frame, depth: usize, has_colour: bool) -> String {
    let excerpt = Excerpt::new(&frame.text, frame.span.clone());
    let place = if depth == 0 { "here" } else { "called from here" };
    let message = frame.function.as_ref().map_or(place.into(), |function| format!("{place}, in {function}"));
    // ariadne's own line offset does not reach the margin, so empty lines stand in for the earlier ones.
    let padding = frame.lines_before + excerpt.lines_before;
    let (source, line) = (Source::from("\n".repeat(padding) + &excerpt.text), padding + 1);
    let span = (frame.name.clone(), padding + excerpt.marked.start..padding + excerpt.marked.end);
    let label =
        Label::new(span.clone()).with_message(message).with_color(if depth == 0 { Color::Red } else { Color::Yellow });
    let report =
        Report::build(ReportKind::Error, span).with_config(Config::new().with_color(has_colour)).with_label(label);
    let mut drawn = Vec::new();
    // Writing to memory cannot fail.
    let _ = report.finish().write((frame.name.clone(), source), &mut drawn);
    // ariadne's heading is dropped for ours, and it knows only the column within the excerpt.
    let drawn = String::from_utf8_lossy(&drawn);
    let (_, picture) = drawn.split_once('\n').unwrap_or_default();
    picture.replacen(&format!(":{line}:{}", excerpt.marked.start + 1), &format!(":{line}:{}", excerpt.column + 1), 1)
}

/// The line where a span begins, cut to a width that can be read.
struct Excerpt {
    text: String,
    /// In characters of the excerpt, and never empty.
    marked: Range<usize>,
    lines_before: usize,
    column: usize,
}

impl Excerpt {
    fn new(source: &str, span: Range<usize>) -> Excerpt {
        let (earlier, rest) = source.split_at(source.floor_char_boundary(span.start));
        let before = earlier.rsplit(['\n', '\r']).next().unwrap_or_default();
        let rest = rest.split(['\n', '\r']).next().unwrap_or_default();
        let (column, length) = (before.chars().count(), rest[..rest.floor_char_boundary(span.len())].chars().count());
        let [most_before, most_marked, most_after] = EXCERPT_WIDTHS;
        let (skipped, length) = (column.saturating_sub(most_before), length.clamp(1, most_marked));

        let mut shown: Vec<char> =
            (skipped > 0).then_some('…').into_iter().chain(before.chars().skip(skipped)).collect();
        let start = shown.len();
        let mut rest = rest.chars();
        shown.extend(rest.by_ref().take(length + most_after));
        shown.push(if rest.next().is_some() { '…' } else { ' ' });
        // Control characters would act on the terminal, and ariadne takes some of them for line ends.
        let is_plain = |character: char| {
            character == '\t' || !(character.is_control() || matches!(character, '\u{2028}' | '\u{2029}'))
        };
        let text = shown.into_iter().map(|character| if is_plain(character) { character } else { '�' }).collect();
        let lines_before = earlier.matches(['\n', '\r']).count() - earlier.matches("\r\n").count();
        Excerpt { text, marked: start..start + length, lines_before, column }
    }
}
