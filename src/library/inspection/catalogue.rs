//! Every public function, class, method and module of the library, with its help.

use std::collections::HashSet;

use super::completion::{Candidate, CandidateKind, global_names, is_offered, member_names, sorted};
use super::entry::Entry;
use super::specimens::{self, SPECIMENS};
use super::{help, importable, peek};
use crate::library::{exports, modules};
use crate::runtime::{Dict, Value};

pub struct Item {
    pub entry: Entry,
    pub kind: CandidateKind,
    /// The module that it, or its class, is first found in; empty for what is predefined.
    pub module: &'static str,
    /// A method is unbound or bound to a specimen, and a constant is its declaration.
    pub value: Value,
}

#[derive(Default)]
struct Walk {
    items: Vec<Item>,
    /// Each name with the address of its value; for a member, with that of the class that has it.
    seen: HashSet<(String, Option<usize>)>,
}

fn public(names: Vec<Candidate>) -> impl Iterator<Item = String> {
    sorted(names).into_iter().map(|it| it.text).filter(|name| is_offered(name, ""))
}

impl Walk {
    fn visit(&mut self, module: &'static str, name: &str, value: Value, owner: Option<&Value>) {
        let kind = CandidateKind::of(&value);
        let value = match kind {
            CandidateKind::Variable => help::constant(name, &value, owner),
            CandidateKind::Module => None,
            _ => Some(value),
        };
        let Some(value) = value else { return };
        let holder = owner.filter(|it| CandidateKind::of(it) != CandidateKind::Module).map(|owner| {
            let class = peek::class_of(owner);
            Value::from(class.lineage().find(|it| it.attributes.get_str(name).is_some()).unwrap_or(&class).clone())
        });
        if self.seen.insert((name.into(), holder.unwrap_or_else(|| peek::unwrapped(&value)).address())) {
            self.items.push(Item { entry: Entry::of(name, &value, owner), kind, module, value: value.clone() });
            if kind == CandidateKind::Class
                || kind == CandidateKind::Function
                    && value.type_name() == "function"
                    && matches!(value, Value::Native(_))
            {
                self.visit_members(module, &value);
            }
        }
    }

    fn visit_members(&mut self, module: &'static str, owner: &Value) {
        for name in public(member_names(owner)) {
            if let Some(member) = peek::member(owner, &name) {
                self.visit(module, &name, member, Some(owner));
            }
        }
    }
}

/// Whether `names[key]` is a public module outside the one at `path`.
fn is_borrowed(path: &str, names: &Dict, key: &str) -> bool {
    let home = names.get_str(key);
    home.as_ref().and_then(Value::as_str).is_some_and(|home| !home.starts_with(path) && !home.starts_with('_'))
}

/// An inherited method, or a name that several modules have, comes once. Call it on a session's thread.
pub fn catalogue() -> Vec<Item> {
    let mut walk = Walk::default();
    for (name, expression) in SPECIMENS {
        let specimen = specimens::make(expression).filter(|it| it.type_name() == *name);
        let specimen = specimen.unwrap_or_else(|| panic!("{expression} gives no {name}"));
        walk.visit_members("", &specimen);
        walk.visit("", name, specimen.class().into(), None);
    }
    let mut named = Vec::new();
    for name in public(global_names(&Dict::new())) {
        named.push(("", exports::global(&name).ok().flatten().expect("a listed name is defined"), name, None));
    }
    let mut paths: Vec<&'static str> = modules::paths().filter(|path| !path.starts_with('_')).collect();
    // Python's modules come first, and then the shortest of the paths that lead to the same things.
    paths.sort_by_key(|path| (path.starts_with("sage") || *path == "brial", path.matches('.').count(), *path));
    paths.dedup();
    for path in paths {
        let module = importable::module(path).expect("a listed module can be imported");
        let entry = Entry::of(path, &module, None);
        walk.items.push(Item { entry, kind: CandidateKind::Module, module: path, value: module.clone() });
        for name in public(member_names(&module)) {
            named.extend(peek::member(&module, &name).map(|member| (path, member, name, Some(module.clone()))));
        }
    }
    // So that a name is found in the module that defines it, and a method in the class that does.
    named.sort_by_key(|(path, value, ..)| match value {
        Value::Class(class) => (is_borrowed(path, &class.attributes, "__module__"), class.ancestors.len()),
        Value::Function(function) => (is_borrowed(path, &function.globals, "__name__"), 0),
        _ => (false, 0),
    });
    for (path, value, name, module) in named {
        walk.visit(path, &name, value, module.as_ref());
    }
    walk.items
}
