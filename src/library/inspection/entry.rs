//! The signature, description and example of one function, class or module.

use super::signature::{Signature, entry_point, implementation};
use super::{peek, sheets, source};
use crate::library::modules::{self, Module};
use crate::library::scripts::SCRIPTS;
use crate::library::{Exports, exports};
use crate::runtime::Value;

/// A docstring without the indentation of its code.
fn cleaned(doc: &str) -> String {
    let first = doc.lines().next().unwrap_or_default().trim();
    format!("{first}\n{}", source::dedented(doc.lines().skip(1))).trim().into()
}

fn own_text(value: &Value) -> Option<String> {
    let stored = |doc: Option<Value>| doc?.as_str().map(cleaned);
    let text = match &peek::unwrapped(value) {
        Value::Builtin(builtin) => Some(match implementation(builtin).and_then(|inner| own_text(&inner)) {
            Some(inner) => format!("{}\n\n{}", builtin.help(), sheets::split_at_example(&inner).0),
            None => builtin.help(),
        }),
        Value::Function(function) => function.code.doc.as_ref().map(|doc| cleaned(doc)),
        class @ Value::Class(it) => stored(it.attributes.get_str("__doc__")).or_else(|| {
            let has_own =
                it.native.is_some_and(|it| it.constructor.is_some()) || it.attributes.get_str("__init__").is_some();
            own_text(&entry_point(class).filter(|it| has_own && !matches!(it, Value::Class(_)))?)
        }),
        other => {
            let module = other.downcast::<Module>()?;
            let script = SCRIPTS.iter().find(|script| script.path == module.path && is_ours(other));
            stored(module.attributes.get_str("__doc__")).or_else(|| script?.docstring().map(cleaned))
        }
    };
    text.filter(|text| !text.is_empty())
}

/// Whether the library, and not the user, has defined it.
fn is_ours(value: &Value) -> bool {
    match &peek::unwrapped(value) {
        Value::Function(function) => function.code.source.is_library(),
        Value::Class(class) => {
            let module = class.attributes.get_str("__module__");
            module
                .as_ref()
                .and_then(Value::as_str)
                .is_none_or(|it| it == "builtins" || modules::catalogue::leads_to_library(it))
        }
        other => other.downcast::<Module>().is_none_or(|it| it.attributes.get_str("__file__").is_none()),
    }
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

/// The module whose text or table has the function or class.
fn home(value: &Value) -> Option<String> {
    let name = match &peek::unwrapped(value) {
        Value::Function(function) => function.globals.get_str("__name__"),
        Value::Class(class) => class.attributes.get_str("__module__"),
        Value::Builtin(builtin) => {
            let has_it =
                |exports: &Exports| exports.builtins().any(|it| it.names == builtin.names && it.doc == builtin.doc);
            return modules::MODULES.iter().find(|entry| has_it(entry.1)).map(|entry| entry.0.into());
        }
        _ => None,
    };
    name?.as_str().map(String::from)
}

/// The module, or the class and its ancestors, that members are read from.
fn owner_names(owner: &Value) -> Vec<String> {
    match defined_name(owner) {
        Some(name) if !matches!(owner, Value::Class(_)) => vec![name],
        _ => peek::class_of(owner).lineage().map(|class| class.name.to_string()).collect(),
    }
}

/// What the sheets say about a name, or about another name for the same thing.
fn notes(name: &str, value: &Value, owner: Option<&Value>) -> Vec<&'static sheets::Note> {
    let function = peek::unwrapped(value);
    let mut names = vec![name.to_owned()];
    match &function {
        Value::Builtin(builtin) => names.extend(builtin.names.iter().map(|name| name.to_string())),
        _ => names.extend(defined_name(value)),
    }
    let is_member = owner.is_some_and(|it| it.downcast::<Module>().is_none());
    if let (Some(owner), Value::Function(_), true) = (owner, &function, is_member) {
        let is_same = |member: &Value| peek::unwrapped(member).is(&function);
        names.extend(peek::members(owner).into_iter().filter(|it| it.1.as_ref().is_some_and(is_same)).map(|it| it.0));
    }
    let receiver = if let Value::Method(method) = value { Some(&method.receiver) } else { None };
    let mut owners: Vec<String> = owner.into_iter().chain(receiver).flat_map(owner_names).collect();
    if !is_member {
        owners.extend(home(value));
        let is_predefined = exports::global(name).ok().flatten().is_some_and(|it| it.is(value));
        let is_native_class = matches!(value, Value::Class(class) if class.native.is_some());
        owners.extend((owner.is_none() || is_predefined || is_native_class).then(|| "builtins".into()));
    }
    sheets::find(&owners, &names)
}

impl Entry {
    pub fn of(name: &str, value: &Value, owner: Option<&Value>) -> Entry {
        let text = own_text(value).unwrap_or_default();
        let (description, example) = sheets::split_at_example(&text);
        let (mut description, mut example) = (description.trim().to_owned(), example.trim().to_owned());
        if (description.is_empty() || example.is_empty()) && is_ours(value) {
            for note in notes(name, value, owner) {
                description.extend(description.is_empty().then_some(note.description));
                example.extend(example.is_empty().then(|| note.example()));
            }
        }
        // A method that overrides another is described by it.
        let class = owner.map(peek::class_of);
        for base in class.iter().flat_map(|class| &class.ancestors) {
            let text = base.attributes.get_str(name).and_then(|overridden| own_text(&overridden)).unwrap_or_default();
            let (inherited, inherited_example) = sheets::split_at_example(&text);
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
