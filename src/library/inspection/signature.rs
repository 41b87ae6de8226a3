//! How a function or a class is called.

use std::rc::Rc;

use super::peek;
use crate::library::modules;
use crate::runtime::{Builtin, Class, Function, Role, Value};

#[derive(Default)]
pub struct Signature {
    /// As a script would write them: `n`, `order='lex'`, `*args`, `/`.
    pub parameters: Vec<String>,
    /// Those that can be given by name.
    pub keywords: Vec<String>,
}

/// The function that does a builtin's work.
pub fn implementation(builtin: &Builtin) -> Option<Value> {
    let (module, function) = builtin.forwarded_to()?;
    peek::member(&modules::import(module).ok()?, function)
}

/// The function that runs when a class or an instance is called.
pub fn entry_point(value: &Value) -> Option<Value> {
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
        let holds = |class: &Rc<Class>| class.attributes.items().iter().any(|it| it.1.is(callee));
        let is_inherited = matches!(function, Value::Function(_))
            && owner.is_some_and(|owner| peek::class_of(owner).lineage().any(holds));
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
                Some(Value::Builtin(inner)) => Some(Signature::of_builtin(inner, builtin.is_method())),
                Some(inner) => Signature::of_function(&peek::unwrapped(&inner), builtin.is_method()),
                None => Some(Signature::of_builtin(builtin, builtin.is_method())),
            },
            Value::Function(function) => Some(Signature::of_script(function, is_bound)),
            _ => None,
        }
    }

    fn add(&mut self, name: &str, default: Option<String>, can_be_named: bool) {
        self.parameters.push(default.map_or_else(|| name.into(), |default| format!("{name}={default}")));
        self.keywords.extend(can_be_named.then(|| name.into()));
    }

    fn of_builtin(builtin: &Builtin, is_bound: bool) -> Signature {
        let mut signature = Signature::default();
        for parameter in builtin.parameters.iter().skip(is_bound.into()) {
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
