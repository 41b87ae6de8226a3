//! Values on their way between a session and its forked workers.
//!
//! A message is the body of a saved file, with two more tags. Both ends run the same program, so it may name code. What
//! the format has no tag for goes through the courier, an object of the module `_messages`.

use std::rc::Rc;

use super::classes::tag_of;
use super::instances::{attributes, set_attributes};
use super::scripted::is_scripts;
use super::tags::Tag;
use super::{reader, writer};
use crate::runtime::{Bytes, Class, Instance, Result, Value, builtins, fail};

/// The tag for all instances of this one's class.
pub fn tag_of_instance(courier: &Value, value: &Value) -> Result<Tag> {
    let class = value.class();
    let own = if is_scripts(&class) { None } else { tag_of(value)? };
    Ok(match own.filter(|tag| !matches!(tag, Tag::DefaultDict | Tag::Solution)) {
        Some(tag) => tag,
        None if courier.call_method("is_plain", &[class.into()])?.truth()? => Tag::Object,
        None => Tag::Reduced,
    })
}

/// The parts that a value is made from, and the contents that it gets later.
pub fn take_apart(courier: &Value, tag: Tag, value: &Value) -> Result<(Vec<Value>, Vec<Value>)> {
    if let (Tag::Object, Value::Instance(instance)) = (tag, value) {
        let parts = [value.class().into()].into_iter().chain(instance.payload().cloned());
        return Ok((parts.collect(), attributes(instance)));
    }
    match &courier.call_method("reduce", std::slice::from_ref(value))?.to_vec()?[..] {
        [parts, contents] => Ok((parts.to_vec()?, contents.to_vec()?)),
        _ => fail!(TypeError, "a value reduces to its parts and its contents"),
    }
}

pub fn assemble(courier: &Value, tag: Tag, parts: &[Value]) -> Result<Value> {
    match (tag, parts) {
        (Tag::Object, [Value::Class(class), payload @ ..]) => Ok(blank(class, payload.first())),
        _ => courier.call_method("rebuild", parts),
    }
}

/// Gives an instance its attributes. Any other contents may need the whole message, and are left for `restore`.
pub fn fill(tag: Tag, value: Value, contents: Vec<Value>, waiting: &mut Vec<Vec<Value>>) -> Result<()> {
    match (tag, &value) {
        (Tag::Object, Value::Instance(instance)) => return set_attributes(instance, &contents),
        _ if contents.is_empty() => {}
        _ => waiting.push([vec![value], contents].concat()),
    }
    Ok(())
}

/// What lies deepest comes first, as it does in Python.
pub fn restore(courier: &Value, waiting: &[Vec<Value>]) -> Result<()> {
    waiting.iter().rev().try_for_each(|arguments| courier.call_method("restore", arguments).map(drop))
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The message for a value.
    fn _pack(value: &Value, courier: &Value) -> Result<Value> {
        writer::encode_message(value, courier).map(Value::bytes)
    }

    /// The value in a message.
    fn _unpack(message: &Bytes, courier: &Value) -> Result<Value> {
        reader::decode_message(&message.data.borrow(), courier)
    }

    /// An instance without attributes, made without running any of the class's code.
    #[name("_blank")]
    fn blank(class: &Rc<Class>, payload: Option<&Value>) -> Value {
        Value::Instance(Instance::new(class.clone(), payload.cloned()))
    }

    /// The native value inside an instance, if there is one.
    fn _payload(value: &Value) -> Option<Value> {
        if let Value::Instance(instance) = value { instance.payload().cloned() } else { None }
    }

    /// The global variables of a function or method that a script has defined.
    fn _globals_of(value: &Value) -> Option<Value> {
        match if let Value::Method(method) = value { &method.function } else { value } {
            Value::Function(it) if !it.code.source.is_library() => Some(Value::Dict(it.globals.clone())),
            _ => None,
        }
    }

    /// Whether the value is an instance of a class that is written in the language.
    fn _is_instance(value: &Value) -> bool {
        matches!(value, Value::Instance(_))
    }
);
