//! Operators and subscripts on registers: a fast case for integers and lists, and the general one.

use super::frame::Registers;
use crate::runtime::compile::code::{Operand, Operation, Register};
use crate::runtime::number::small_binary;
use crate::runtime::{BinaryOp, Function, Result, Value};

#[inline(always)]
pub fn operate(op: BinaryOp, operation: Operation, registers: &mut Registers) -> Result<()> {
    let result = match small_binary(op, registers.get(operation.left), registers.get(operation.right)) {
        Some(Value::Int(small, kind)) => Value::Int(small, kind),
        Some(result) => result,
        None => return operate_slowly(operation, registers),
    };
    registers.set(operation.to, result);
    Ok(())
}

fn apply(operation: Operation, left: &Value, right: &Value) -> Result<Value> {
    if operation.augmented { left.augmented(operation.op, right) } else { left.binary(operation.op, right) }
}

#[inline(never)]
fn operate_slowly(operation: Operation, registers: &mut Registers) -> Result<()> {
    let Operation { op, to, left, right, .. } = operation;
    let expendable = (left.is_temporary() || left.register() == to) && left != right;
    let result = if expendable {
        let mut value = std::mem::take(registers.slot(left.register()));
        let operand = registers.get(right);
        match value.absorb(op, operand).and_then(|done| (!done).then(|| apply(operation, &value, operand)).transpose())
        {
            Ok(result) => result.unwrap_or(value),
            Err(error) => {
                registers.set(left.register(), value);
                return Err(error);
            }
        }
    } else {
        apply(operation, registers.get(left), registers.get(right))?
    };
    registers.release(right);
    registers.set(to, result);
    Ok(())
}

#[inline(never)]
pub fn update_global(operation: Operation, registers: &mut Registers, function: &Function) -> Result<()> {
    let Operation { op, to, left, right, .. } = operation;
    let (global, globals) = (&function.code.globals[to as usize], &*function.globals);
    if let Some(result) = small_binary(op, registers.get(left), registers.get(right)) {
        global.store(globals, result);
        return Ok(());
    }
    let (mut left, right) = (registers.take(left), registers.take(right));
    // Where the global still holds the value that was read, it may be the only holder once the copy is gone.
    if let Some(index) = global.locate(globals).filter(|&index| globals.read_at(index, |it| it.is(&left))) {
        left = Value::None;
        if globals.write_at(index, |value| value.absorb(op, &right))? {
            return Ok(());
        }
        globals.read_at(index, |value| left.assign_clone(value));
    }
    global.store(globals, apply(operation, &left, &right)?);
    Ok(())
}

#[inline(always)]
pub fn item(to: Register, object: Operand, key: Operand, registers: &mut Registers) -> Result<()> {
    let found = match (registers.get(object), registers.get(key)) {
        (Value::List(list), &Value::Int(index, _)) => match list.borrow().get(index as usize) {
            Some(&Value::Int(small, kind)) => Ok((small, kind)),
            other => Err(other.cloned()),
        },
        (Value::Tuple(tuple), &Value::Int(index, _)) => Err(tuple.get(index as usize).cloned()),
        _ => Err(None),
    };
    match found {
        Ok((small, kind)) => registers.set(to, Value::Int(small, kind)),
        Err(Some(value)) => registers.set(to, value),
        Err(None) => {
            let value = registers.get(object).item(registers.get(key))?;
            registers.set(to, value);
        }
    }
    Ok(())
}

#[inline(always)]
pub fn set_item(object: Operand, key: Operand, from: Operand, registers: &mut Registers) -> Result<()> {
    if let (Value::List(list), &Value::Int(index, _)) = (registers.get(object), registers.get(key))
        && let Some(slot) = list.borrow_mut().get_mut(index as usize)
    {
        slot.assign_clone(registers.get(from));
        return Ok(());
    }
    let value = registers.take(from);
    match (registers.get(object), registers.get(key)) {
        (Value::Dict(dict), key) => dict.set(key.clone(), value),
        (object, key) => object.set_item(key, Some(value)),
    }
}
