//! The signature, description and example of one function, class or module.

use super::signature::{Signature, entry_point, implementation};
use super::{peek, source};
use crate::library::modules::{self, Module};
use crate::runtime::Value;

/// A docstring without the indentation of its code.
fn cleaned(doc: &str) -> String {
    let first = doc.lines().next().unwrap_or_default().trim();
    format!("{first}\n{}", source::dedented(doc.lines().skip(1))).trim().into()
}

/// Splits a text before its first input.
fn split_at_example(text: &str) -> (&str, &str) {
    let start = if text.starts_with("sbx: ") { Some(0) } else { text.find("\nsbx: ").map(|line_end| line_end + 1) };
    text.split_at(start.unwrap_or(text.len()))
}

/// The help of a builtin that passes its arguments on. Both descriptions count, and the first example.
fn joined(outer: &str, inner: &str) -> String {
    let ((description, example), (details, inner_example)) = (split_at_example(outer), split_at_example(inner));
    format!(
        "{}\n\n{}\n\n{}",
        description.trim(),
        details.trim(),
        if example.is_empty() { inner_example } else { example }
    )
}

fn own_text(value: &Value) -> Option<String> {
    let stored = |doc: Option<Value>| doc?.as_str().map(cleaned);
    let text = match &peek::unwrapped(value) {
        Value::Builtin(builtin) => Some(match implementation(builtin).and_then(|inner| own_text(&inner)) {
            Some(inner) => joined(&builtin.help(), &inner),
            None => builtin.help(),
        }),
        Value::Function(function) => function.code.doc.as_ref().map(|doc| cleaned(doc)),
        class @ Value::Class(it) => stored(it.attributes.get_str("__doc__")).or_else(|| {
            let declared = || it.native?.help_text();

            let has_own =
                it.native.is_some_and(|it| it.constructor.is_some()) || it.attributes.get_str("__init__").is_some();
            entry_point(class)
                .filter(|it| has_own && !matches!(it, Value::Class(_)))
                .and_then(|it| own_text(&it))
                .or_else(declared)
        }),
        other => {
            let module = other.downcast::<Module>()?;
            let is_ours = module.attributes.get_str("__file__").is_none();
            let declared = || modules::description(&module.path).filter(|_| is_ours).map(cleaned);
            stored(module.attributes.get_str("__doc__")).or_else(declared)
        }
    };
    text.filter(|text| !text.is_empty())
}

/// The name that a function or class was defined under.
pub fn defined_name(value: &Value) -> Option<String> {
    match &peek::unwrapped(value) {
        Value::Builtin(builtin) => Some(builtin.name().into()),
        Value::Function(function) => function.code.name.as_ref().map(|name| name.to_string()),
        Value::Class(class) => Some(class.name.to_string()),
        other => Some(other.downcast::<Module>()?.path.clone()),
    }
}

pub struct Entry {
    /// With the class or module that it was read from: `SBox.inverse`.
    pub name: String,
    pub signature: Option<Signature>,
    pub description: String,
    /// A transcript.
    pub example: String,
}

/// The module, or the class and its ancestors, that members are read from.
fn owner_names(owner: &Value) -> Vec<String> {
    match defined_name(owner) {
        Some(name) if !matches!(owner, Value::Class(_)) => vec![name],
        _ => peek::class_of(owner).lineage().map(|class| class.name.to_string()).collect(),
    }
}

impl Entry {
    pub fn of(name: &str, value: &Value, owner: Option<&Value>) -> Entry {
        let text = own_text(value).unwrap_or_default();
        let (description, example) = split_at_example(&text);
        let (mut description, mut example) = (description.trim().to_owned(), example.trim().to_owned());
        // A method that overrides another is described by it.
        let class = owner.map(peek::class_of);
        for base in class.iter().flat_map(|class| &class.ancestors) {
            let text = base.attributes.get_str(name).and_then(|overridden| own_text(&overridden)).unwrap_or_default();
            let (inherited, inherited_example) = split_at_example(&text);
            description.extend(description.is_empty().then_some(inherited.trim()));
            example.extend(example.is_empty().then_some(inherited_example.trim()));
        }
        let name = match owner {
            Some(owner) => format!("{}.{name}", owner_names(owner)[0]),
            None => name.into(),
        };
        Entry { name, signature: Signature::of(value, owner), description, example }
    }
}
