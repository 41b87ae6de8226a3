//! Operators and loops on registers: a fast case for integers, and the general one.

use std::rc::Rc;

use super::build;
use super::frame::Registers;
use crate::runtime::compile::code::{Operand, Operation};
use crate::runtime::number::{float_binary, narrow_binary, wide_binary};
use crate::runtime::{BinaryOp, Function, Handle, Iter, Result, Value};

#[inline(always)]
pub fn operate(op: BinaryOp, operation: &Operation, registers: &mut Registers) -> Result<()> {
    let (left, right) = (registers.get(operation.left), registers.get(operation.right));
    if let Some((small, kind)) = narrow_binary(op, left, right) {
        registers.slot(operation.to).assign_int(small, kind);
    } else if let Value::Native(Handle::Pooled(member)) = left
        && let Some(result) = member.apply(op, right)
    {
        registers.slot(operation.to).assign_pooled(result);
    } else if let Some((wide, kind)) = wide_binary(op, left, right) {
        registers.slot(operation.to).assign_wide(wide, kind);
    } else {
        return operate_slowly(operation, registers);
    }
    Ok(())
}

fn apply(operation: &Operation, left: &Value, right: &Value) -> Result<Value> {
    if operation.augmented { left.augmented(operation.op, right) } else { left.binary(operation.op, right) }
}

#[inline(never)]
fn operate_slowly(operation: &Operation, registers: &mut Registers) -> Result<()> {
    let Operation { op, to, left, right, .. } = *operation;
    if let Some((number, kind)) = float_binary(op, registers.get(left), registers.get(right)) {
        registers.slot(to).assign_with(|| Value::Float(number, kind));
        return Ok(());
    }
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
pub fn update_global(operation: &Operation, registers: &mut Registers, function: &Function) -> Result<()> {
    let Operation { op, to, left, right, .. } = *operation;
    let (global, globals) = (&function.code.globals[to as usize], &*function.globals);
    if let Some((wide, kind)) = wide_binary(op, registers.get(left), registers.get(right)) {
        global.store(globals, |slot| slot.assign_wide(wide, kind));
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
    let result = apply(operation, &left, &right)?;
    global.store(globals, |slot| slot.assign(result));
    Ok(())
}

pub fn start_loop(iterable: Operand, registers: &mut Registers) -> Result<Iter> {
    if iterable.is_temporary()
        && let Value::Iterator(iterator) = registers.slot(iterable.register())
        && let Some(unshared) = Rc::get_mut(iterator)
    {
        return Ok(unshared.take_walk());
    }
    let walk = registers.get(iterable).iterate();
    registers.release(iterable);
    walk
}

#[inline(always)]
pub fn next_pair(walk: &mut Iter, halves: &mut [Value]) -> Result<bool> {
    if matches!(walk, Iter::Pairs(_)) {
        return walk.advance_pair(halves);
    }
    unpack_next(walk, halves)
}

fn unpack_next(walk: &mut Iter, halves: &mut [Value]) -> Result<bool> {
    walk.advance()?.map_or(Ok(false), |item| build::unpack(&item, halves, None).map(|()| true))
}
