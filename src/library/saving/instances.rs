//! Values that are their attributes: instances of a script's classes, and the library's records of results.

use std::rc::Rc;

use super::classes::{RECORDS, field, set_field};
use super::scripted::{Classes, Form, mismatch, module_of};
use super::tags::{Tag, entry_of};
use super::wire::{Input, Output, require};
use crate::library::scripts::original;
use crate::runtime::{Class, Instance, Result, Value, fail};

/// How many parts of a named tuple come before its items.
pub const TUPLE_SETTINGS: usize = 3;

/// Names and values in turn, without what `cached_method` keeps.
pub fn attributes(instance: &Instance) -> Vec<Value> {
    let is_cache = |(name, value): &(Value, Value)| {
        name.as_str().is_some_and(|name| name.starts_with("_cache_")) && value.type_name() == "_Memo"
    };
    instance.attributes.items().into_iter().filter(|entry| !is_cache(entry)).flat_map(<[Value; 2]>::from).collect()
}

pub fn set_attributes(instance: &Instance, items: &[Value]) -> Result<()> {
    for entry in items.chunks(2) {
        let [Value::Str(name), value] = entry else { fail!(ValueError, "an attribute lacks its name or its value") };
        instance.attributes.set_str(name, value.clone());
    }
    require(2 * instance.attributes.len() == items.len(), "an attribute occurs twice")
}

impl Output {
    pub fn class(&mut self, tag: Tag, class: &Class) -> Result<()> {
        if tag == Tag::Instance {
            self.blob(module_of(class).as_bytes())?;
            self.blob(class.name.as_bytes())?;
        } else {
            let code = RECORDS.iter().position(|entry| entry.1 == class.name.as_str());
            self.byte(code.expect("the class is that of a record") as u8);
        }
        Ok(())
    }
}

impl Input<'_> {
    /// An instance without attributes, after its tag.
    pub fn blank_instance(&mut self, tag: Tag) -> Result<Value> {
        let class = if tag == Tag::Instance {
            let (module, name) = (self.text()?, self.text()?);
            self.classes.find(module, name, Form::Plain)?.0
        } else {
            let (module, name) = entry_of(RECORDS, self.byte()?)?;
            original(module, name)?.extract::<&Rc<Class>>("a class")?.clone()
        };
        Ok(Value::Instance(Instance::new(class, None)))
    }
}

fn fields_of(class: &Rc<Class>) -> Value {
    class.lookup(&"_fields".into()).unwrap_or_default()
}

fn member_named(class: &Rc<Class>, name: &str) -> Option<Value> {
    let Value::Dict(members) = class.attributes.get_str("__members__")? else { return None };
    members.get_str(name)
}

/// Whether a value of an enumeration is one of those that it lists, and not a combination of flags.
pub fn is_listed_member(value: &Value) -> bool {
    field(value, "_name_").as_str().and_then(|name| member_named(&value.class(), name)).is_some_and(|it| it.is(value))
}

/// Of a named tuple or a member of an enumeration.
pub fn parts_of(tag: Tag, value: &Value) -> Result<Vec<Value>> {
    let class = value.class();
    let rest = match tag {
        Tag::NamedTuple => [vec![fields_of(&class)], value.plain().to_vec()?].concat(),
        _ => vec![field(value, "_name_")],
    };
    Ok([vec![module_of(&class).into(), class.name.clone().into()], rest].concat())
}

pub fn assemble(tag: Tag, parts: &[Value], classes: &mut Classes) -> Result<Value> {
    match (tag, parts) {
        (Tag::NamedTuple, [Value::Str(module), Value::Str(name), Value::Tuple(fields), items @ ..])
            if fields.len() == items.len() && fields.iter().all(|field| field.as_str().is_some()) =>
        {
            let (class, is_stand_in) = classes.find(module, name, Form::NamedTuple)?;
            if is_stand_in {
                return Ok(stand_in(class, fields.iter().filter_map(Value::as_str).zip(items)));
            }
            if !fields_of(&class).to_vec()?.iter().map(Value::as_str).eq(fields.iter().map(Value::as_str)) {
                return Err(mismatch(name, "its class now has other fields"));
            }
            Ok(Value::Instance(Instance::new(class, Some(Value::tuple(items)))))
        }
        (Tag::Member, [Value::Str(module), Value::Str(name), text @ Value::Str(member)]) => {
            match classes.find(module, name, Form::Enumeration)? {
                (class, true) => Ok(stand_in(class, [("name", text)].into_iter())),
                (class, false) => {
                    member_named(&class, member).ok_or_else(|| mismatch(name, &format!("it has no member '{member}'")))
                }
            }
        }
        _ => fail!(ValueError, "the parts of a value do not suit its tag {:#04x}", tag as u8),
    }
}

fn stand_in<'a>(class: Rc<Class>, attributes: impl Iterator<Item = (&'a str, &'a Value)>) -> Value {
    let instance = Value::Instance(Instance::new(class, None));
    attributes.for_each(|(name, value)| set_field(&instance, name, value.clone()));
    instance
}
