//! Operators, subscripts and loops on registers: a fast case for integers and lists, and the general one.

use std::ops::Range;
use std::rc::Rc;

use super::build;

use super::frame::Registers;
use crate::control;
use crate::runtime::compile::code::{Operand, Operation, Register};
use crate::runtime::number::{float_binary, narrow_binary, wide_binary};
use crate::runtime::value::cloned;
use crate::runtime::{BinaryOp, Error, Function, Iter, Result, Value};

#[inline(always)]
pub fn operate(op: BinaryOp, operation: &Operation, registers: &mut Registers) -> Result<()> {
    let (left, right) = (registers.get(operation.left), registers.get(operation.right));
    if let Some((small, kind)) = narrow_binary(op, left, right) {
        registers.slot(operation.to).assign_int(small, kind);
    } else if let Value::Native(object) = left {
        let Some(result) = object.shortcut(op, right) else { return operate_slowly(operation, registers) };
        registers.slot(operation.to).assign_native(result);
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

#[inline(always)]
pub fn item(to: Register, object: Operand, key: Operand, registers: &mut Registers) -> Result<()> {
    let small_at = |items: &[Value], index: i64| match items.get(index as usize) {
        Some(&Value::Int(small, kind)) => Some((small, kind)),
        _ => None,
    };
    let small = match (registers.get(object), registers.get(key)) {
        (Value::List(list), &Value::Int(index, _)) => small_at(&list.borrow(), index),
        (Value::Tuple(tuple), &Value::Int(index, _)) => small_at(tuple, index),
        _ => None,
    };
    let Some((small, kind)) = small else { return other_item(to, object, key, registers) };
    registers.slot(to).assign_int(small, kind);
    Ok(())
}

#[inline(never)]
fn other_item(to: Register, object: Operand, key: Operand, registers: &mut Registers) -> Result<()> {
    let (object, key) = (registers.get(object), registers.get(key));
    if let (Value::List(list), &Value::Int(index, _)) = (object, key) {
        let list = list.clone();
        let items = list.borrow();
        if let Some(item) = items.get(if index < 0 { index + items.len() as i64 } else { index } as usize) {
            registers.slot(to).assign_clone(item);
            return Ok(());
        }
    }
    let value = match object {
        Value::List(list) if let Some(range) = plain_slice(key, list.len())? => {
            Value::list(cloned(&list.borrow()[range]))
        }
        Value::Dict(dict) => dict.get(key)?.ok_or_else(|| Error::missing_key(key))?,
        _ => object.item(key)?,
    };
    registers.set(to, value);
    Ok(())
}

/// The positions of a slice without a step whose bounds run no script code.
fn plain_slice(key: &Value, length: usize) -> Result<Option<Range<usize>>> {
    let Value::Slice(slice) = key else { return Ok(None) };
    let is_plain =
        slice.step.is_none() && [&slice.start, &slice.stop].iter().all(|it| matches!(it, Value::None | Value::Int(..)));
    let Some(positions) = is_plain.then(|| slice.positions(length)).transpose()? else { return Ok(None) };
    control::reserve::<Value>(positions.count)?;
    Ok(positions.contiguous())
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

#[inline(always)]
pub fn append(collection: Register, from: Operand, registers: &mut Registers) -> Result<()> {
    if let (Value::List(list), &Value::Int(small, kind)) =
        (registers.get(Operand::kept(collection)), registers.get(from))
        && let mut items = list.borrow_mut()
        && items.len() < items.capacity()
    {
        items.push(Value::Int(small, kind));
        return Ok(());
    }
    match (registers.take(from), &*registers.slot(collection)) {
        (item, Value::List(list)) => list.push(item),
        (item, Value::Set(set)) => set.insert(item),
        _ => Ok(()),
    }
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

pub fn next_pair(walk: &mut Iter, halves: &mut [Value]) -> Result<bool> {
    if matches!(walk, Iter::Pairs(_)) {
        return walk.advance_pair(halves);
    }
    walk.advance()?.map_or(Ok(false), |item| build::unpack(&item, halves, None).map(|()| true))
}
