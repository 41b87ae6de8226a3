//! Calls whose callee and arguments stand in adjacent registers.

use super::arguments;
use super::frame::Frame;
use super::generator::Generator;
use crate::runtime::compile::code::MethodSite;
use crate::runtime::{Args, Result, Text, Value};

/// Fills `window` with a function and its receiver, which spares making a bound method.
#[inline(never)]
pub fn load_method(site: &MethodSite, object: Value, window: &mut [Value]) -> Result<()> {
    let method = match (&object, object.native_type(), site.cached.get()) {
        (_, Some(native), Some((cached, builtin))) if std::ptr::eq(native, cached) => Some(Value::Builtin(builtin)),
        (Value::Instance(instance), ..) if instance.attributes.index_of(&site.name).is_none() => {
            instance.class.lookup(&site.name).filter(Value::binds_as_method)
        }
        (_, Some(native), _) if object.own_attributes().is_none() && !site.name.starts_with("__") => {
            let method = native.class().lookup(&site.name).filter(Value::binds_as_method);
            if let Some(Value::Builtin(builtin)) = &method {
                site.cached.set(Some((native, builtin)));
            }
            method
        }
        _ => None,
    };
    let (callee, receiver) = match method {
        Some(method) => (method, object),
        None => (object.attribute(&site.name)?, Value::Unbound),
    };
    window[0].assign(callee);
    window[1].assign(receiver);
    Ok(())
}

pub enum Called {
    Finished(Value),
    Started(Frame),
}

/// `window` holds the callee and its arguments, and is left empty.
#[inline(always)]
pub fn call(window: &mut [Value], names: &[Text]) -> Result<Called> {
    let callee = std::mem::take(&mut window[0]);
    let skipped = if matches!(window.get(1), Some(Value::Unbound)) { 2 } else { 1 };
    let values = &mut window[skipped..];
    let called = match callee {
        Value::Function(function) => {
            let is_generator = function.code.is_generator;
            let frame = match names {
                [] => arguments::bind_moving(function, values)?,
                _ => arguments::bind(function, Args { values, names })?,
            };
            if is_generator { Called::Finished(Generator::suspended(frame)) } else { Called::Started(frame) }
        }
        Value::Builtin(builtin) => Called::Finished(builtin.call(Args { values, names })?),
        callee => Called::Finished(callee.call_with(Args { values, names })?),
    };
    values.iter_mut().for_each(|value| value.assign(Value::None));
    Ok(called)
}
