//! Laying out a page of help.

use super::completion::{CandidateKind, is_offered, member_names, sorted};
use super::entry::{Entry, defined_name};
use super::signature::implementation;
use super::{peek, source};
use crate::library::modules::Module;
use crate::runtime::Value;

const WIDTH: usize = 80;
const INDENT: &str = "    ";
/// A user's module or object can have any number of members.
const MOST_NAMES: usize = 400;

/// Fills lines with the pieces, which are never broken. The lines after the first begin with `indent`.
fn filled<'a>(beginning: &str, pieces: impl Iterator<Item = &'a str>, indent: &str) -> String {
    let (mut text, mut column) = (beginning.to_owned(), beginning.chars().count());
    for (index, piece) in pieces.enumerate() {
        let length = piece.chars().count();
        if index > 0 {
            let is_full = column + 1 + length > WIDTH;
            text.extend(if is_full { ["\n", indent] } else { [" ", ""] });
            column = if is_full { indent.len() } else { column + 1 };
        }
        text.push_str(piece);
        column += length;
    }
    text
}

fn with_commas(beginning: &str, items: &[String]) -> String {
    let text = items.join(",\0");
    filled(beginning, text.split('\0'), INDENT)
}

pub fn indented(text: &str) -> String {
    let lines = text.lines().map(|line| if line.is_empty() { String::new() } else { format!("{INDENT}{line}") });
    lines.collect::<Vec<_>>().join("\n")
}

/// The library's prose is written for wider lines. Lists, tables and whatever fits are left alone.
fn reflowed(text: &str) -> String {
    let paragraphs = text.split("\n\n").map(|paragraph| {
        let is_prose = paragraph.lines().all(|line| !line.starts_with([' ', '-', '*', '|']) && !line.contains("  "));
        let is_wide = paragraph.lines().any(|line| line.chars().count() > WIDTH);
        if is_prose && is_wide { filled("", paragraph.split_whitespace(), "") } else { paragraph.into() }
    });
    paragraphs.collect::<Vec<_>>().join("\n\n")
}

fn member_lists(owner: &Value) -> Vec<String> {
    use CandidateKind::{Class, Function, Module as Submodule, Property, Variable};
    let module = owner.downcast::<Module>();
    let mut members = sorted(member_names(owner));
    // A module's own imports are not among what it offers.
    let is_inside =
        |name: &str| module.is_some_and(|it| super::importable::inside(&it.path).iter().any(|it| it == name));
    members.retain(|it| is_offered(&it.text, "") && (it.kind != Submodule || module.is_none() || is_inside(&it.text)));
    let lists: &[(&str, &[CandidateKind])] = match module {
        Some(_) => {
            &[("Functions", &[Function]), ("Classes", &[Class]), ("Values", &[Variable]), ("Modules", &[Submodule])]
        }
        None => &[("Methods", &[Function]), ("Attributes", &[Property, Variable, Class, Submodule])],
    };
    let lists = lists.iter().filter_map(|(heading, kinds)| {
        let mut names: Vec<String> =
            members.iter().filter(|it| kinds.contains(&it.kind)).map(|it| it.text.clone()).collect();
        if names.len() > MOST_NAMES {
            let left_out = names.split_off(MOST_NAMES).len();
            names.push(format!("and {left_out} more"));
        }
        (!names.is_empty()).then(|| format!("{heading}:\n{}", with_commas(INDENT, &names)))
    });
    lists.collect()
}

/// The help for a value that is known as `name`, and was read from `owner`.
pub fn page(name: &str, value: &Value, owner: Option<&Value>, with_source: bool) -> String {
    let kind = CandidateKind::of(value);
    let subject = if kind == CandidateKind::Variable { value.class().into() } else { value.clone() };
    let entry = match kind {
        CandidateKind::Variable => Entry::of(value.type_name(), &subject, None),
        _ => Entry::of(name, value, owner),
    };
    let heading = match (kind, &entry.signature) {
        (CandidateKind::Variable, _) => {
            let named = if name.is_empty() { String::new() } else { format!("{name}: ") };
            let shown = peek::literal(value).map_or(String::new(), |text| format!(" = {text}"));
            format!("{named}{}{shown}", value.type_name())
        }
        (CandidateKind::Module, _) => format!("module {}", defined_name(value).unwrap_or_default()),
        (CandidateKind::Class, None) => format!("class {}", entry.name),
        (_, None) => entry.name.clone(),
        (_, Some(signature)) => {
            let keyword = if kind == CandidateKind::Class { "class " } else { "" };
            with_commas(&format!("{keyword}{}(", entry.name), &signature.parameters) + ")"
        }
    };
    let mut parts = vec![heading];
    // A constant such as `ZZ` has help of its own.
    let constant = (kind == CandidateKind::Variable).then(|| super::help::constant(name, value, owner)).flatten();
    let Entry { description, example, .. } = constant.map_or(entry, |it| Entry::of(name, &it, owner));
    parts.push(reflowed(&description));
    parts.extend((!example.is_empty()).then(|| format!("Example:\n{}", indented(&example))));
    if kind != CandidateKind::Property && (kind != CandidateKind::Function || matches!(value, Value::Native(_))) {
        parts.extend(member_lists(value));
    }
    if with_source {
        let scripted = if let Value::Builtin(builtin) = value { implementation(builtin) } else { None };
        parts.push(source::of(&scripted.unwrap_or(subject)).unwrap_or_else(|| "There is no source to show.".into()));
    }
    parts.retain(|part| !part.is_empty());
    parts.join("\n\n") + "\n"
}
