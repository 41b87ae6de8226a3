//! Calls whose callee and arguments stand in adjacent registers.

use super::arguments;
use super::frame::{Frame, Registers};
use crate::runtime::compile::code::Register;
use crate::runtime::{Args, Result, Text, Value};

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
            registers.clear(base, count + 1);
            return Ok(Some(frame));
        }
        _ => callee.call_with(Args { values, names }),
    };
    registers.clear(base, count + 1);
    if let Ok(value) = &mut result {
        registers.slot(to).assign_taken(value);
    }
    result.map(|_| None)
}
