//! Calls whose callee and arguments stand in adjacent registers.

use super::arguments;
use super::frame::{Frame, Registers};
use crate::runtime::compile::code::{MethodSite, Register};
use crate::runtime::{Args, Result, Text, Value};

/// Finds the method of the object in `window[1]`, and puts it before that, which spares making a bound method.
#[inline(always)]
pub fn load_method(site: &MethodSite, window: &mut [Value]) -> Result<()> {
    let [callee, object] = window else { return Ok(()) };
    match (object.native_type(), site.cached.get()) {
        (Some(native), Some((cached, builtin))) if std::ptr::eq(native, cached) => {
            callee.assign_with(|| Value::Builtin(builtin));
            Ok(())
        }
        _ => find_method(site, callee, object),
    }
}

fn find_method(site: &MethodSite, callee: &mut Value, object: &mut Value) -> Result<()> {
    let method = match (&*object, object.native_type()) {
        (Value::Instance(instance), _) if instance.attributes.index_of(&site.name).is_none() => {
            instance.class.lookup(&site.name).filter(Value::binds_as_method)
        }
        (_, Some(native)) if object.own_attributes().is_none() && !site.name.starts_with("__") => {
            let method = native.class().lookup(&site.name).filter(Value::binds_as_method);
            if let Some(Value::Builtin(builtin)) = method {
                site.cached.set(Some((native, builtin)));
            }
            method
        }
        _ => None,
    };
    match method {
        Some(method) => callee.assign(method),
        None => (*callee, *object) = (object.attribute(&site.name)?, Value::Unbound),
    }
    Ok(())
}

/// Calls what is in `base` with the `count` arguments after it, and empties those registers. A script function's
/// frame is left for the caller to run; any other result goes to `to`.
#[inline(always)]
pub fn call(
    registers: &mut Registers,
    base: Register,
    count: usize,
    names: &[Text],
    to: Register,
) -> Result<Option<Box<Frame>>> {
    let Some((callee, values)) = registers.run(base, count + 1).split_first_mut() else { return Ok(None) };
    let values = if let [Value::Unbound, values @ ..] = values { values } else { values };
    let mut result = match callee {
        Value::Builtin(builtin) => builtin.call(Args { values, names }),
        Value::Function(function) if !function.code.is_generator => {
            let frame = match names {
                [] => arguments::bind_moving(function.clone(), values)?,
                _ => arguments::bind(function.clone(), Args { values, names })?,
            };
            registers.run(base, count + 1).iter_mut().for_each(|value| value.assign_with(|| Value::None));
            return Ok(Some(frame));
        }
        _ => callee.call_with(Args { values, names }),
    };
    registers.run(base, count + 1).iter_mut().for_each(|value| value.assign_with(|| Value::None));
    if let Ok(value) = &mut result {
        registers.slot(to).assign_taken(value);
    }
    result.map(|_| None)
}
