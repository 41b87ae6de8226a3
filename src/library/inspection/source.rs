//! The text that defines a script's function or class.

use std::rc::Rc;

use super::peek;
use crate::runtime::{Function, Value};
use crate::syntax::{Draft, Token};

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |end| end + 1)
}

/// The statement that begins a text, with its indented block.
fn first_block(text: &str) -> &str {
    let words = Draft::of(text).words;
    let column = |start: usize| start - line_start(text, start);
    let (indentation, mut end) = (words.first().map_or(0, |first| column(first.start)), 0);
    for (index, word) in words.iter().enumerate().filter(|(_, word)| word.token != Token::Newline) {
        if index > 0 && words[index - 1].token == Token::Newline && column(word.start) <= indentation {
            break;
        }
        end = word.start + word.text.len();
    }
    &text[..text[end..].find(['\r', '\n']).map_or(text.len(), |rest| end + rest)]
}

/// Takes the indentation that the lines share off them.
pub fn dedented<'a>(lines: impl Iterator<Item = &'a str> + Clone) -> String {
    let depth = |line: &str| line.len() - line.trim_start_matches([' ', '\t']).len();
    let shared = lines.clone().filter(|line| !line.trim().is_empty()).map(depth).min().unwrap_or(0);
    lines.map(|line| line.get(shared..).unwrap_or_default().trim_end()).collect::<Vec<_>>().join("\n")
}

fn function_in(value: &Value) -> Option<Rc<Function>> {
    if let Value::Function(function) = peek::unwrapped(value) { Some(function) } else { None }
}

/// The source, under a line that says where it is from. A class is found through its methods.
pub fn of(value: &Value) -> Option<String> {
    let function = match value {
        Value::Class(class) => {
            let mut methods = class.attributes.items().into_iter().filter_map(|(_, member)| function_in(&member));
            methods.find(|it| it.code.qualified_name.rsplit('.').nth(1) == Some(class.name.as_str()))?
        }
        _ => function_in(value)?,
    };
    let (source, mut offset) = (&function.code.source, function.code.span.start as usize);
    let text = &*source.text;
    offset = text.floor_char_boundary(offset);
    if let Value::Class(class) = value {
        offset = text[..offset].rfind(&format!("class {}", class.name))?;
    }
    let start = line_start(text, offset);
    let line = source.lines_before + text[..start].matches('\n').count() + 1;
    Some(format!("Source ({}, line {line}):\n{}", source.name, dedented(first_block(&text[start..]).lines())))
}
