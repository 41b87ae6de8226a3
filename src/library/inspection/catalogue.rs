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

/// An inherited method, or a name that several modules have, comes once. Call it on a session's thread.
pub fn catalogue() -> Vec<Item> {
    let mut walk = Walk::default();
    for (name, expression) in SPECIMENS {
        let specimen = specimens::make(expression).filter(|it| it.type_name() == *name);
        let specimen = specimen.unwrap_or_else(|| panic!("{expression} gives no {name}"));
        walk.visit_members("", &specimen);
        walk.visit("", name, specimen.class().into(), None);
    }
    for name in public(global_names(&Dict::new())) {
        walk.visit("", &name, exports::global(&name).ok().flatten().expect("a listed name is defined"), None);
    }
    let mut paths: Vec<&'static str> = modules::paths().filter(|path| !path.starts_with('_')).collect();
    // Python's modules come first, and then the shortest of the paths that lead to the same things.
    paths.sort_by_key(|path| (path.starts_with("sage") || *path == "brial", path.matches('.').count(), *path));
    paths.dedup();
    for path in paths {
        let module = importable::module(path).expect("a listed module can be imported");
        let entry = Entry::of(path, &module, None);
        walk.items.push(Item { entry, kind: CandidateKind::Module, module: path, value: module.clone() });
        walk.visit_members(path, &module);
    }
    walk.items
}
