//! Matching a call's arguments to a script function's parameters.

use std::rc::Rc;

use super::frame::Frame;
use crate::runtime::{Args, Dict, Error, Function, Result, Value, error, fail};

/// The same as [`bind`] for positional arguments that can be moved.
#[inline(always)]
pub fn bind_moving(function: Rc<Function>, values: &mut [Value]) -> Result<Box<Frame>> {
    if !function.code.signature.is_filled_by(values.len()) {
        return bind(function, Args::new(values));
    }
    let mut frame = Frame::new(function);
    for (register, value) in frame.registers.iter_mut().zip(values) {
        register.assign_taken(value);
    }
    Ok(frame)
}

pub fn bind(function: Rc<Function>, args: Args) -> Result<Box<Frame>> {
    let mut frame = Frame::new(function.clone());
    let (function, registers) = (&*function, &mut frame.registers);
    let (signature, name) = (&function.code.signature, &function.code.qualified_name);
    let (given, surplus) = args.positional().split_at(args.positional().len().min(signature.positional));
    registers.iter_mut().zip(given).for_each(|(register, value)| register.assign_clone(value));
    if signature.rest.is_some() {
        registers[signature.names.len()] = Value::tuple(surplus);
    } else if !surplus.is_empty() {
        return Err(too_many(function, args.positional().len()));
    }
    let others = signature.keywords.as_ref().map(|_| Dict::new());
    for (keyword, value) in args.keywords() {
        match ((signature.positional_only..signature.names.len()).find(|&at| signature.names[at] == *keyword), &others)
        {
            (Some(index), _) if matches!(registers[index], Value::Unbound) => registers[index].assign_clone(value),
            (Some(_), _) => fail!(TypeError, "{name}() got multiple values for argument '{keyword}'"),
            (None, Some(others)) => others.set_text(keyword, value.clone()),
            (None, None) => {
                let known = signature.names[signature.positional_only..].iter().map(|name| name.as_str());
                return Err(Error::unexpected_keyword(name, keyword, known));
            }
        }
    }
    if let Some(others) = others {
        registers[signature.registers() - 1] = others.into();
    }
    let mut absent = Vec::new();
    for (index, register) in registers.iter_mut().enumerate().take(signature.names.len()).skip(given.len()) {
        if matches!(register, Value::Unbound) {
            match function.defaults.get(index) {
                None | Some(Value::Unbound) => absent.push(index),
                Some(default) => register.assign_clone(default),
            }
        }
    }
    if absent.is_empty() { Ok(frame) } else { Err(missing(function, &absent)) }
}

fn plural(count: usize) -> &'static str {
    if count == 1 { "" } else { "s" }
}

#[cold]
fn too_many(function: &Function, given: usize) -> Error {
    let most = function.code.signature.positional;
    let optional = function.defaults.iter().take(most).filter(|default| !matches!(default, Value::Unbound)).count();
    let takes = match optional {
        0 => format!("{most} positional argument{}", plural(most)),
        _ => format!("from {} to {most} positional arguments", most - optional),
    };
    let verb = if given == 1 { "was" } else { "were" };
    error!(TypeError, "{}() takes {takes} but {given} {verb} given", function.code.qualified_name)
}

#[cold]
fn missing(function: &Function, absent: &[usize]) -> Error {
    let signature = &function.code.signature;
    let positional = absent[0] < signature.positional;
    let alike = absent.iter().filter(|&&index| (index < signature.positional) == positional);
    let names: Vec<String> = alike.map(|&index| format!("'{}'", signature.names[index])).collect();
    let listed = match names.split_last() {
        Some((last, others @ [_, _, ..])) => format!("{}, and {last}", others.join(", ")),
        _ => names.join(" and "),
    };
    let (name, count) = (&function.code.qualified_name, names.len());
    let kind = if positional { "positional" } else { "keyword-only" };
    error!(TypeError, "{name}() missing {count} required {kind} argument{}: {listed}", plural(count))
}
