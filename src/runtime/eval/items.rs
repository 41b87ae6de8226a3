//! Subscripts: the cases that run no code and cannot fail, and the general ones.

use std::cell::RefMut;

use super::frame::Registers;
use crate::runtime::compile::code::{Operand, Register};
use crate::runtime::number::{narrow_binary, small_binary};
use crate::runtime::{BinaryOp, Error, Handle, Kind, Result, Value};

/// Where `items[index]` lies; beyond the end if the index is out of range.
#[inline(always)]
pub fn offset(index: i64, length: usize) -> usize {
    if (index as usize) < length {
        return index as usize;
    }
    std::hint::cold_path();
    (index.min(0) as usize).wrapping_add(length)
}

/// The commonest case of [`plain_item`].
#[inline(always)]
pub fn small_item(object: &Value, key: &Value) -> Option<(i64, Kind)> {
    let (Value::List(list), &Value::Int(index, _)) = (object, key) else { return None };
    // A unique borrow is cheaper than a shared one, which has to count.
    match *list.try_borrow_mut().ok()?.get(index as usize)? {
        Value::Int(small, kind) => Some((small, kind)),
        _ => None,
    }
}

/// The item of a list, tuple, dict or native table under a small integer.
#[inline(never)]
pub fn plain_item(object: &Value, key: &Value) -> Option<Value> {
    let Value::Int(index, _) = *key else { return None };
    match object {
        Value::List(list) => list.try_borrow().ok().and_then(|items| items.get(offset(index, items.len())).cloned()),
        Value::Tuple(tuple) => tuple.get(offset(index, tuple.len())).cloned(),
        Value::Native(Handle::Counted(object)) => {
            let (table, kind) = object.table()?;
            table.get(index as usize).map(|&entry| Value::Int(entry.into(), kind))
        }
        _ => place_of_item(object, key).map(|item| item.clone()),
    }
}

#[inline(always)]
pub fn place_of_item<'a>(object: &'a Value, key: &Value) -> Option<RefMut<'a, Value>> {
    match (object, key) {
        (Value::List(list), &Value::Int(index, _)) => {
            let items = list.try_borrow_mut().ok()?;
            let offset = offset(index, items.len());
            RefMut::filter_map(items, |items| items.get_mut(offset)).ok()
        }
        (Value::Dict(dict), &Value::Int(small, _)) => dict.place_at(dict.find_small(small)??),
        _ => None,
    }
}

#[inline(never)]
pub fn item(object: &Value, key: &Value) -> Result<Value> {
    match object {
        Value::Dict(dict) => dict.get(key)?.ok_or_else(|| Error::missing_key(key)),
        _ => object.item(key),
    }
}

#[inline(never)]
pub fn update_item(op: BinaryOp, object: &Value, key: &Value, right: &Value) -> Result<()> {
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

#[inline(never)]
pub fn set_item(object: Operand, key: Operand, from: Operand, registers: &mut Registers) -> Result<()> {
    let value = registers.take(from);
    match (registers.get(object), registers.get(key)) {
        (Value::Dict(dict), key) => dict.set(key.clone(), value),
        (object, key) => object.set_item(key, Some(value)),
    }
}

#[inline(never)]
pub fn append(collection: Register, from: Operand, registers: &mut Registers) -> Result<()> {
    match (registers.take(from), &*registers.slot(collection)) {
        (item, Value::List(list)) => list.push(item),
        (item, Value::Set(set)) => set.insert(item),
        _ => Ok(()),
    }
}
