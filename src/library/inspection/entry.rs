//! The signature, description and example of one function, class or module.

use super::{examples, peek, source};
use crate::library::modules::{self, Module};
use crate::runtime::{Builtin, Function, Role, Value};

#[derive(Default)]
pub struct Signature {
    /// As a script would write them: `n`, `order='lex'`, `*args`, `/`.
    pub parameters: Vec<String>,
    /// Those that can be given by name.
    pub keywords: Vec<String>,
}

/// The script's function that does a builtin's work.
pub fn implementation(builtin: &Builtin) -> Option<Value> {
    let (module, function) = builtin.forwarded_to()?;
    peek::member(&modules::import(module).ok()?, function)
}

/// The function that runs when a class or an instance is called.
fn entry_point(value: &Value) -> Option<Value> {
    let names: &[&str] = if matches!(value, Value::Class(_)) { &["__init__", "__new__"] } else { &["__call__"] };
    peek::class_of(value).lineage().filter(|class| !class.bases.is_empty()).find_map(|class| match class.native {
        Some(native) => native.constructor.filter(|_| matches!(value, Value::Class(_))).map(Value::Builtin),
        None => names.iter().find_map(|name| class.attributes.get_str(name)).map(|it| peek::unwrapped(&it)),
    })
}

impl Signature {
    /// How `callee` is called, without a method's receiver. `owner` is what it was read from.
    pub fn of(callee: &Value, owner: Option<&Value>) -> Option<Signature> {
        let function = peek::unwrapped(callee);
        let is_inherited = owner.is_some_and(|owner| {
            let is_own = |own: &std::rc::Rc<crate::runtime::Dict>| own.items().iter().any(|it| it.1.is(callee));
            matches!(owner, Value::Class(_))
                || owner.downcast::<Module>().is_none() && !owner.own_attributes().is_some_and(is_own)
        });
        let is_bound = matches!(callee, Value::Method(_)) || is_inherited && callee.type_name() != "staticmethod";
        match &function {
            _ if peek::is_computed(callee) => None,
            Value::Builtin(_) | Value::Function(_) => Signature::of_function(&function, is_bound),
            Value::Class(_) | Value::Instance(_) => Signature::of_function(&entry_point(&function)?, true),
            _ => None,
        }
    }

    fn of_function(function: &Value, is_bound: bool) -> Option<Signature> {
        match function {
            Value::Builtin(builtin) => match implementation(builtin) {
                Some(Value::Function(function)) => Some(Signature::of_script(&function, builtin.is_method())),
                _ => Some(Signature::of_builtin(builtin)),
            },
            Value::Function(function) => Some(Signature::of_script(function, is_bound)),
            _ => None,
        }
    }

    fn add(&mut self, name: &str, default: Option<String>, can_be_named: bool) {
        self.parameters.push(default.map_or_else(|| name.into(), |default| format!("{name}={default}")));
        self.keywords.extend(can_be_named.then(|| name.into()));
    }

    fn of_builtin(builtin: &Builtin) -> Signature {
        let mut signature = Signature::default();
        for parameter in &builtin.parameters[builtin.is_method().into()..] {
            match (parameter.role, parameter.name()) {
                (Role::Rest, "arguments" | "rest") => signature.parameters.push("*args".into()),
                (Role::Rest, name) => signature.parameters.push(format!("*{name}")),
                (Role::Keywords, "keywords") => signature.parameters.push("**options".into()),
                (Role::Keywords, name) => signature.parameters.push(format!("**{name}")),
                (_, name) => signature.add(name, parameter.default_text(), true),
            }
        }
        signature
    }

    fn of_script(function: &Function, is_bound: bool) -> Signature {
        let (declared, mut signature) = (&function.code.signature, Signature::default());
        let first = usize::from(is_bound && declared.positional > 0);
        for index in first..=declared.names.len() {
            if index == declared.positional_only && index > first {
                signature.parameters.push("/".into());
            }
            if index == declared.positional && (declared.rest.is_some() || index < declared.names.len()) {
                signature.parameters.push(format!("*{}", declared.rest.as_ref().map_or("", |it| it.as_str())));
            }
            if let Some(name) = declared.names.get(index) {
                let default = function.defaults.get(index).filter(|it| !matches!(it, Value::Unbound));
                let default = default.map(|it| peek::literal(it).unwrap_or_else(|| "...".into()));
                signature.add(name, default, index >= declared.positional_only);
            }
        }
        signature.parameters.extend(declared.keywords.iter().map(|name| format!("**{name}")));
        signature
    }
}

/// A docstring without the indentation of its code.
fn cleaned(doc: &str) -> String {
    let first = doc.lines().next().unwrap_or_default().trim();
    format!("{first}\n{}", source::dedented(doc.lines().skip(1))).trim().into()
}

fn own_text(value: &Value) -> Option<String> {
    let stored = |doc: Option<Value>| doc?.as_str().map(cleaned);
    let text = match &peek::unwrapped(value) {
        Value::Builtin(builtin) => Some(builtin.help()),
        Value::Function(function) => function.code.doc.as_ref().map(|doc| cleaned(doc)),
        class @ Value::Class(it) => stored(it.attributes.get_str("__doc__")).or_else(|| {
            let has_own =
                it.native.is_some_and(|it| it.constructor.is_some()) || it.attributes.get_str("__init__").is_some();
            own_text(&entry_point(class).filter(|it| has_own && !matches!(it, Value::Class(_)))?)
        }),
        other => stored(other.downcast::<Module>()?.attributes.get_str("__doc__")),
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
        other => other.downcast::<Module>().is_none_or(|it| modules::catalogue::leads_to_library(&it.path)),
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

impl Entry {
    pub fn of(name: &str, value: &Value, owner: Option<&Value>) -> Entry {
        let classes = owner.filter(|it| it.downcast::<Module>().is_none()).map(peek::class_of);
        let classes: Vec<_> = classes.iter().flat_map(|class| class.lineage()).collect();
        // A method that overrides another is described by it.
        let overridden = || classes.iter().find_map(|class| own_text(&class.attributes.get_str(name)?));
        let text = own_text(value).or_else(overridden).unwrap_or_default();
        let prompt = if text.starts_with("sbx: ") { Some(0) } else { text.find("\nsbx: ") };
        let (description, example) = text.split_at(prompt.unwrap_or(text.len()));
        let (mut description, mut example) = (description.trim().to_owned(), example.trim().to_owned());
        let module = owner.and_then(|it| it.downcast::<Module>()).map(|module| module.path.as_str());
        let owners: Vec<&str> = classes.iter().map(|class| class.name.as_str()).chain(module).collect();
        if (description.is_empty() || example.is_empty()) && is_ours(value) {
            let mut names = vec![name.to_owned()];
            match peek::unwrapped(value) {
                Value::Builtin(builtin) => names.extend(builtin.names.iter().map(|name| name.to_string())),
                _ => names.extend(defined_name(value)),
            }
            let supplement = examples::find(&owners, &names, value);
            for (own, other) in [(&mut description, supplement.description), (&mut example, supplement.example)] {
                if own.is_empty() {
                    *own = other;
                }
            }
        }
        let name = owners.first().map_or_else(|| name.into(), |owner| format!("{owner}.{name}"));
        Entry { name, signature: Signature::of(value, owner), description, example }
    }
}
