//! Subscripts on registers: a fast case for lists of small integers, and the general one.

use std::ops::Range;

use super::frame::Registers;
use crate::control;
use crate::runtime::compile::code::{Global, Operand, Register};
use crate::runtime::number::{narrow_binary, small_binary};
use crate::runtime::value::cloned;
use crate::runtime::{BinaryOp, Dict, Error, Kind, Result, Value};

#[inline(always)]
fn small_item(object: &Value, key: &Value) -> Option<(i64, Kind)> {
    let Value::Int(index, _) = *key else { return None };
    let small_in = |items: &[Value]| match items.get(index as usize) {
        Some(&Value::Int(small, kind)) => Some((small, kind)),
        _ => None,
    };
    match object {
        Value::List(list) => small_in(&list.borrow()),
        Value::Tuple(tuple) => small_in(tuple),
        _ => None,
    }
}

#[inline(always)]
pub fn item(to: Register, object: Operand, key: Operand, registers: &mut Registers) -> Result<()> {
    match small_item(registers.get(object), registers.get(key)) {
        Some((small, kind)) => registers.slot(to).assign_int(small, kind),
        None => other_item(
            to,
            |registers, held| {
                held.assign_clone(registers.get(object));
                Ok(())
            },
            key,
            registers,
        )?,
    }
    Ok(())
}

#[inline(always)]
pub fn global_item(
    to: Register,
    global: &Global,
    globals: &Dict,
    key: Operand,
    registers: &mut Registers,
) -> Result<()> {
    let small = match global.locate(globals) {
        Some(index) => small_item(&globals.value_at(index), registers.get(key)),
        None => None,
    };
    match small {
        Some((small, kind)) => registers.slot(to).assign_int(small, kind),
        None => other_item(to, |_, held| global.load(globals, held), key, registers)?,
    }
    Ok(())
}

/// `fetch` gives a hold on the object, which the result may replace in its register.
#[inline(never)]
fn other_item(
    to: Register,
    fetch: impl FnOnce(&Registers, &mut Value) -> Result<()>,
    key: Operand,
    registers: &mut Registers,
) -> Result<()> {
    let mut object = Value::None;
    fetch(registers, &mut object)?;
    let key = registers.get(key);
    if let (Value::List(list), &Value::Int(index, _)) = (&object, key)
        && let items = list.borrow()
        && let Some(item) = items.get(if index < 0 { index + items.len() as i64 } else { index } as usize)
    {
        registers.slot(to).assign_clone(item);
        return Ok(());
    }
    let mut found = match &object {
        Value::List(list) if let Some(range) = plain_slice(key, list.len())? => {
            Ok(Value::list(cloned(&list.borrow()[range])))
        }
        Value::Dict(dict) => dict.get(key)?.ok_or_else(|| Error::missing_key(key)),
        _ => object.item(key),
    };
    if let Ok(value) = &mut found {
        registers.slot(to).assign_taken(value);
    }
    found.map(drop)
}

#[inline(always)]
pub fn update_item(
    op: BinaryOp,
    object: Operand,
    key: Operand,
    right: Operand,
    registers: &mut Registers,
) -> Result<()> {
    let (object, key, right) = (registers.get(object), registers.get(key), registers.get(right));
    if let (Value::List(list), &Value::Int(index, _)) = (object, key)
        && let Some(slot) = list.borrow_mut().get_mut(index as usize)
        && let Some((small, kind)) = match op {
            BinaryOp::Add => narrow_binary(BinaryOp::Add, slot, right),
            BinaryOp::Xor => narrow_binary(BinaryOp::Xor, slot, right),
            _ => None,
        }
    {
        slot.assign_int(small, kind);
        return Ok(());
    }
    update_other_item(op, object, key, right)
}

#[inline(never)]
fn update_other_item(op: BinaryOp, object: &Value, key: &Value, right: &Value) -> Result<()> {
    // A counter or a `defaultdict` is a dict with a class around it.
    if let Value::Dict(dict) = object.plain()
        && !matches!(object, Value::Instance(instance) if instance.class.overrides_items())
        && let Some(index) = dict.find(key, key.hash()?)?
        && let Some((small, kind)) = dict.read_at(index, |value| narrow_binary(op, value, right))
    {
        dict.write_at(index, |slot| slot.assign_int(small, kind));
        return Ok(());
    }
    let old = object.item(key)?;
    let new = small_binary(op, &old, right).map_or_else(|| old.augmented(op, right), Ok)?;
    object.set_item(key, Some(new))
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
