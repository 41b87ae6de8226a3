//! Reading attributes and items as they are stored. No hook, property or comparison of the user's is called.

use std::rc::Rc;

use super::specimens;
use crate::library::modules::Module;
use crate::runtime::{BuiltinKind, Class, Dict, Object, Value};

/// The keys that are strings, with their values.
pub fn named_items(dict: &Dict) -> impl Iterator<Item = (String, Value)> + use<> {
    dict.items().into_iter().filter_map(|(key, value)| Some((key.as_str()?.to_owned(), value)))
}

/// The value's class, or the value if it is one.
pub fn class_of(value: &Value) -> Rc<Class> {
    if let Value::Class(class) = value { class.clone() } else { value.class() }
}

fn inherited(class: &Rc<Class>, name: &str) -> Option<Value> {
    class.lineage().find_map(|class| class.attributes.get_str(name))
}

/// Whether, as a member of a class, it stands for a value that is computed on reading.
pub fn is_computed(member: &Value) -> bool {
    match member {
        Value::Builtin(builtin) => builtin.kind == BuiltinKind::Property,
        Value::Native(object) => object.is_data_descriptor(),
        Value::Instance(it) => it.class.special("__get__").is_some() && it.class.special("__call__").is_none(),
        _ => false,
    }
}

/// The native object that has attributes beyond those of the value's class. A specimen speaks for a class.
fn native_part(value: &Value) -> Option<Value> {
    let part = match value {
        Value::Class(class) => class.lineage().find_map(specimens::of_class)?,
        _ => value.plain().clone(),
    };
    // `super()` reads the properties of its receiver.
    (matches!(part, Value::Native(_)) && part.type_name() != "super").then_some(part)
}

/// The attribute, unbound. A property is given in place of its value.
pub fn member(value: &Value, name: &str) -> Option<Value> {
    if let Some(module) = value.downcast::<Module>() {
        let computed = || module.attribute(value, &name.into()).ok()?;
        return if module.has_foreign_hook() { module.attributes.get_str(name) } else { computed() };
    }
    let of_class = inherited(&class_of(value), name);
    let hides_own = |it: &Value| matches!(it, Value::Native(object) if object.is_data_descriptor());
    let own = value.own_attributes().filter(|_| !of_class.as_ref().is_some_and(hides_own));
    own.and_then(|own| own.get_str(name)).or(of_class).or_else(|| {
        // Wrappers pass special names on to what they wrap.
        let part = native_part(value).filter(|_| !name.starts_with("__"))?;
        let Value::Native(object) = &part else { return None };
        object.attribute(&part, &name.into()).ok()?
    })
}

/// The attribute's value, where that can be known.
pub fn attribute(value: &Value, name: &str) -> Option<Value> {
    let member = member(value, name)?;
    match (&member, value) {
        (Value::Builtin(_), _) if name == "__class__" => Some(value.class().into()),
        _ if !is_computed(&member) => Some(member),
        (Value::Builtin(_), Value::Range(_) | Value::Slice(_)) => value.attribute(&name.into()).ok(),
        // A transpose takes time to make, and has the same methods.
        (Value::Builtin(_), Value::Native(_)) if name == "T" => Some(value.clone()),
        _ => None,
    }
}

/// Each name, in no order and with repeats, and the member if it is at hand.
pub fn members(value: &Value) -> Vec<(String, Option<Value>)> {
    let stored = |dict: &Dict| named_items(dict).map(|(name, member)| (name, Some(member)));
    if let Some(module) = value.downcast::<Module>() {
        let listed = if module.has_foreign_hook() { Vec::new() } else { module.attribute_names() };
        let native = |name: &str| module.exports()?.find(name).ok()?;
        let listed = listed.into_iter().map(|name| (native(&name), name)).map(|(member, name)| (name, member));
        return stored(&module.attributes).chain(listed).collect();
    }
    let class = class_of(value);
    let dicts = value.own_attributes().into_iter().chain(class.lineage().map(|class| &class.attributes));
    let mut found: Vec<_> = dicts.flat_map(|dict| stored(dict)).collect();
    if let Some(part @ Value::Native(object)) = &native_part(value) {
        found.extend(object.attribute_names().into_iter().map(|name| (name.clone(), member(part, &name))));
    }
    found
}

/// The container that a subscript reads, unless the user's class has a say.
pub fn container(value: &Value) -> Option<&Value> {
    let Value::Instance(instance) = value else { return Some(value) };
    match instance.class.special("__getitem__") {
        Some(Value::Function(function)) if !function.code.source.is_library() => None,
        None | Some(Value::Function(_) | Value::Builtin(_)) => instance.payload(),
        Some(_) => None,
    }
}

pub fn item_at(value: &Value, index: i64) -> Option<Value> {
    match container(value)? {
        Value::Dict(dict) => {
            dict.items().into_iter().find(|(key, _)| matches!(key, Value::Int(it, _) if *it == index)).map(|it| it.1)
        }
        native @ (Value::List(_) | Value::Tuple(_) | Value::Str(_) | Value::Native(_)) => {
            native.item(&Value::int(index)).ok()
        }
        _ => None,
    }
}

pub fn item_named(value: &Value, key: &str) -> Option<Value> {
    if let Value::Dict(dict) = container(value)? { dict.get_str(key) } else { None }
}

/// The function inside a bound method, a property or a decorator; any other value itself.
pub fn unwrapped(value: &Value) -> Value {
    const MOST_LAYERS: usize = 16;
    let inner = |value: &Value| match value {
        Value::Method(method) => Some(method.function.clone()),
        Value::Native(object) => {
            let name = match value.type_name() {
                "property" => "fget",
                "_Memo" | "staticmethod" | "classmethod" | "function" => "__wrapped__",
                _ => return None,
            };
            object.attribute(value, &name.into()).ok()?.filter(|it| !it.is_none())
        }
        _ => value.own_attributes()?.get_str(match value.type_name() {
            "_CachedMethod" => "method",
            "cached_property" => "func",
            _ => "__wrapped__",
        }),
    };
    std::iter::successors(Some(value.clone()), inner).take(MOST_LAYERS).last().unwrap_or_default()
}

/// How a small constant is written; `None` for anything else.
pub fn literal(value: &Value) -> Option<String> {
    const LONGEST: usize = 60;
    let is_scalar = |value: &Value| match value {
        Value::Str(text) => text.len() <= LONGEST,
        Value::Bytes(bytes) => bytes.data.borrow().len() <= LONGEST,
        _ => value.address().is_none(),
    };
    let is_small = |items: &[Value]| items.len() <= LONGEST && items.iter().all(is_scalar);
    let is_plain = match value {
        Value::Builtin(builtin) => return Some(builtin.name().into()),
        Value::Class(class) => return Some(class.name.to_string()),
        Value::Tuple(items) => is_small(items),
        Value::List(list) => list.len() <= LONGEST && is_small(&list.to_vec()),
        Value::Dict(dict) => dict.is_empty(),
        _ => is_scalar(value),
    };
    is_plain.then(|| value.repr().ok())?.filter(|text| text.len() <= LONGEST)
}
